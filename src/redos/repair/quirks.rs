//! Where a real engine departs from the model, so that a proof on the model would promise too much.

use super::equivalence::Equivalence;
use super::sets;
use crate::backtrack::MAX_BOUND;
use crate::redos::pattern::lookbehinds::{depends_on_direction, is_unbounded};
use crate::redos::pattern::prepared::Prepared;
use crate::syntax::{Dialect, Extension, Kind, Node, Tree};

/// A pattern's text, and its tree.
pub(super) type Written<'p, 'a> = (&'p str, &'p Tree<'a>);

/// The most that a proof about this pattern says of its engine.
pub(super) fn most_provable(
    Prepared { written, forward_lookbehinds, .. }: &Prepared<'_>,
) -> Equivalence {
    let mut stale: Vec<u32> = Vec::new();
    if written.dialect == Some(Dialect::Java) {
        stale_groups(&written.root, Around::default(), &mut stale);
    }
    let mut is_misread =
        forward_lookbehinds.iter().any(|body| is_unbounded(body) || depends_on_direction(body));
    written.root.walk(&mut |node| match node.kind {
        Kind::Repeat(repeat) => is_misread |= repeat.max > Some(MAX_BOUND),
        Kind::Extension(Extension::Backreference { group, .. }) => {
            is_misread |= stale.contains(group)
        }
        _ => {}
    });
    match (is_misread, stale.is_empty()) {
        (true, _) => Equivalence::Unproved,
        (false, false) => Equivalence::Language,
        (false, true) => Equivalence::Matches,
    }
}

/// Java steps back by UTF-16 units, so a lookbehind of several characters can begin inside one. PCRE2
/// takes one of varying length only since 10.43, which many a PHP lacks.
pub(super) fn adds_unsafe_lookbehind(
    (old, _): Written<'_, '_>,
    (new, tree): Written<'_, '_>,
) -> bool {
    let is_unsafe = |body: &Node<'_>| match tree.dialect {
        Some(Dialect::Java) => body.width().max > 1 && sets::has_two_units(&sets::members(body)),
        Some(Dialect::Pcre) => body.width().min < body.width().max,
        _ => false,
    };
    let mut found = false;
    tree.root.walk(&mut |node| {
        found |= matches!(node.kind, Kind::Look(look) if look.behind && is_unsafe(&look.body))
            && !old.contains(&new[node.span.range()]);
    });
    found
}

/// Whether Java takes `node` to match in one way only, and so repeats it without backtracking into it.
pub(super) fn has_no_choice(node: &Node<'_>) -> bool {
    match node.kind {
        Kind::Look(_) => true,
        Kind::Alternation(_) => false,
        Kind::Repeat(repeat) if repeat.max != Some(repeat.min) => false,
        _ => node.children().iter().all(has_no_choice),
    }
}

/// What encloses a node.
#[derive(Clone, Copy, Default)]
struct Around {
    /// A part that Java matches apart from the rest, and whose groups stay set when the rest fails.
    is_apart: bool,
    /// A match need not pass through the node.
    is_optional: bool,
    is_repeated: bool,
    /// A repeat around the part that is apart, whose last round may be given up.
    is_redone: bool,
}

/// The groups in which Java may report a text from a path that failed. Which paths fail is just what
/// a repair changes. A group is safe if every match sets it after all such paths.
fn stale_groups(node: &Node<'_>, mut around: Around, stale: &mut Vec<u32>) {
    let mut children = node.children();
    let is_stale = |around: Around| around.is_apart && (around.is_optional || around.is_redone);
    match node.kind {
        Kind::Group(group) => stale.extend(group.index.filter(|_| is_stale(around))),
        Kind::Alternation(_) => around.is_optional = true,
        Kind::Look(_) | Kind::Extension(Extension::Atomic(_)) => {
            around.is_optional |= matches!(node.kind, Kind::Look(look) if look.negated);
            (around.is_apart, around.is_redone) = (true, around.is_repeated);
        }
        Kind::Repeat(repeat) => {
            around.is_optional |= repeat.min == 0;
            if let Kind::Group(group) = repeat.body.kind
                && (repeat.min, repeat.max) != (0, Some(1))
                && has_no_choice(&group.body)
            {
                // Such a repeat sets its own group last of all, over what an outer round has set.
                let is_wrong =
                    is_stale(around) || around.is_repeated || group.body.width().min == 0;
                stale.extend(group.index.filter(|_| is_wrong));
                around.is_redone |= around.is_repeated || repeat.max != Some(repeat.min);
                (children, around.is_apart) = (repeat.body.children(), true);
            }
            around.is_repeated |= repeat.max != Some(1);
        }
        _ => {}
    }
    children.iter().for_each(|child| stale_groups(child, around, stale));
}
