//! The sets of characters in a pattern, and how to write new ones as its author would.

use bumpalo::Bump;

use crate::redos::Options;
use crate::redos::net::Ranges;
use crate::redos::spell::{self, complement};
use crate::redos::symbols::merged;
use crate::syntax::{Dialect, Kind, Node, parse_dialect};

pub(super) fn minus(set: &Ranges, other: &Ranges) -> Ranges {
    complement(&merged([complement(set), other.clone()].concat()))
}

pub(super) fn of_char(c: char) -> Ranges {
    vec![(c.into(), c.into())]
}

/// The members of a character or a class.
pub(super) fn of_leaf(node: &Node<'_>) -> Option<Ranges> {
    match node.kind {
        Kind::Char(c) => Some(of_char(c)),
        Kind::Class(class) => Some(merged(class.ranges.to_vec())),
        _ => None,
    }
}

/// The characters and classes that `node` reads, but not those that it only looks at.
pub(super) fn leaves<'a>(node: &Node<'a>) -> Vec<Node<'a>> {
    match node.kind {
        Kind::Char(_) | Kind::Class(_) => vec![*node],
        Kind::Look(_) => Vec::new(),
        _ => node.children().iter().flat_map(leaves).collect(),
    }
}

/// All that `node` can read.
pub(super) fn members(node: &Node<'_>) -> Ranges {
    merged(leaves(node).iter().filter_map(of_leaf).flatten().collect())
}

/// What a row of nodes can read first.
pub(super) fn first(nodes: &[Node<'_>]) -> Ranges {
    let nullable = nodes.iter().take_while(|node| node.width().min == 0).count();
    let of_one = |node: &Node<'_>| match node.kind {
        Kind::Look(_) => Vec::new(),
        Kind::Alternation(branches) => branches.chunks(1).flat_map(first).collect(),
        _ => of_leaf(node).unwrap_or_else(|| first(node.children())),
    };
    merged(nodes.iter().take(nullable + 1).flat_map(of_one).collect())
}

/// Writes classes in a dialect, with its shorthands.
pub(super) struct Speller {
    pub(super) dialect: Dialect,
    /// From the largest.
    shorthands: Vec<(&'static str, Ranges)>,
}

impl Speller {
    pub(super) fn new(options: &Options) -> Speller {
        let arena = Bump::new();
        let meaning = |name: &'static str| {
            Some((
                name,
                of_leaf(&parse_dialect(&arena, name, options.dialect, &options.flags).ok()?.root)?,
            ))
        };
        let shorthands = [".", r"\D", r"\S", r"\W", r"\w", r"\s", r"\d"]
            .into_iter()
            .filter_map(meaning)
            .collect();
        Speller { dialect: options.dialect, shorthands }
    }

    pub(super) fn class(&self, set: &Ranges) -> String {
        let exact = self
            .shorthands
            .iter()
            .find(|shorthand| shorthand.1 == *set)
            .map(|shorthand| shorthand.0.to_owned());
        let brackets = [("", set), ("^", &complement(set))].map(|(negation, set)| {
            (!set.is_empty()).then(|| format!("[{negation}{}]", self.list(set)))
        });
        let all = [Some(spell::class(set, Some(self.dialect)))].into_iter().chain(brackets);
        exact.or_else(|| all.flatten().min_by_key(String::len)).unwrap_or_default()
    }

    /// What stands between the brackets.
    pub(super) fn list(&self, set: &Ranges) -> String {
        let plain = |set: &Ranges| spell::list(set, Some(self.dialect));
        let (mut names, mut rest) = (String::new(), set.clone());
        for (name, members) in &self.shorthands[1..] {
            let fewer = minus(&rest, members);
            if minus(members, set).is_empty()
                && name.len() + plain(&fewer).len() < plain(&rest).len()
            {
                (names, rest) = (names + name, fewer);
            }
        }
        names + &plain(&rest)
    }

    /// The class that was `written`, with `others` taken out.
    pub(super) fn narrowed(&self, written: &str, set: &Ranges, others: &Ranges) -> Option<String> {
        let rest = Some(minus(set, others)).filter(|rest| !rest.is_empty() && rest != set)?;
        let open =
            written.strip_suffix(']').filter(|open| open.starts_with("[^") && !open.ends_with('-'));
        let appended = open.map(|open| format!("{open}{}]", self.list(&minus(set, &rest))));
        appended.into_iter().chain([self.class(&rest)]).min_by_key(String::len)
    }
}
