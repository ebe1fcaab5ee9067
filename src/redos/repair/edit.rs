//! A change to the text of a pattern, and the list to which the rules add theirs.

use std::ops::Range;

use super::equivalence::Equivalence;
use super::printer::ClassPrinter;
use super::sets;
use crate::redos::pattern::ranges::{Ranges, merged};
use crate::syntax::{Kind, Node, Repeat};

/// How much an edit would surprise a reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Penalty {
    /// As much as this many added characters.
    Chars(usize),
    /// It may delete what ordinary texts use, or accept far more. So whatever the promise, the
    /// patterns before and after it must be proved to have this in common.
    NeedsProof(Equivalence, usize),
    /// It is worth its length only if it keeps the matches.
    Elaborate,
    /// It bounds a repeat.
    LastResort,
}

pub(super) const PLAIN: Penalty = Penalty::Chars(0);
pub(super) const ODD: Penalty = Penalty::Chars(12);

#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub(super) range: Range<usize>,
    pub(super) with: String,
    pub(super) penalty: Penalty,
}

impl Edit {
    pub(super) fn apply(&self, pattern: &str) -> String {
        format!("{}{}{}", &pattern[..self.range.start], self.with, &pattern[self.range.end..])
    }

    /// Where a range lies after this edit, if the edit is not inside it.
    pub(super) fn shift(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let moved = |at: usize| at + self.with.len() - self.range.len();
        let after = (self.range.end <= range.start).then(|| moved(range.start)..moved(range.end));
        after.or((range.end <= self.range.start).then(|| range.clone()))
    }
}

pub(super) struct Edits<'p> {
    pub(super) pattern: &'p str,
    pub(super) printer: &'p ClassPrinter,
    pub(super) found: Vec<Edit>,
}

impl<'p> Edits<'p> {
    pub(super) fn text(&self, node: &Node<'_>) -> &'p str {
        &self.pattern[node.span.range()]
    }

    pub(super) fn replace(&mut self, range: Range<usize>, with: &str, penalty: Penalty) {
        self.found.push(Edit { range, with: with.to_owned(), penalty });
    }

    pub(super) fn insert(&mut self, at: u32, text: &str, penalty: Penalty) {
        self.replace(at as usize..at as usize, text, penalty);
    }

    /// Gives a repeat another quantifier, and keeps it lazy if it was.
    pub(super) fn requantify(
        &mut self,
        node: &Node<'_>,
        repeat: &Repeat<'_>,
        min: u32,
        max: Option<u32>,
        penalty: Penalty,
    ) {
        let written =
            self.pattern[repeat.body.span.range().end..node.span.range().end].trim_start();
        let lazy = if written.len() > 1 && written.ends_with('?') { "?" } else { "" };
        let quantifier = match (min, max) {
            (1, Some(1)) => String::new(),
            (0, Some(1)) => format!("?{lazy}"),
            (0, None) => format!("*{lazy}"),
            (1, None) => format!("+{lazy}"),
            (_, None) => format!("{{{min},}}{lazy}"),
            (_, Some(max)) if max == min => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min},{max}}}{lazy}"),
        };
        self.replace(repeat.body.span.range().end..node.span.range().end, &quantifier, penalty);
    }

    /// A class of all that `items` read, as the pattern spells it if it has that class.
    pub(super) fn class(&self, items: &[Node<'_>]) -> String {
        let members = merged(items.iter().flat_map(sets::members).collect());
        let mut leaves = items.iter().flat_map(sets::leaves);
        match leaves.find(|leaf| sets::members(leaf) == members) {
            Some(leaf) => self.text(&leaf).to_owned(),
            None => self.printer.class(&members),
        }
    }

    /// The class `leaf` with `others` taken out, if that leaves some and takes some.
    pub(super) fn narrowed(&self, leaf: &Node<'_>, others: &Ranges) -> Option<String> {
        self.printer.narrowed(self.text(leaf), &sets::of_leaf(leaf)?, others)
    }

    pub(super) fn narrow(&mut self, leaf: &Node<'_>, others: &Ranges, penalty: Penalty) {
        if let Some(class) = self.narrowed(leaf, others) {
            self.replace(leaf.span.range(), &class, penalty);
        }
    }

    /// The text of some items, with no group that captures.
    pub(super) fn uncaptured(&self, items: &[Node<'_>]) -> String {
        let of_one = |item: &Node<'_>| {
            // The parentheses of all but a choice are of no use in a copy.
            let item = match item.kind {
                Kind::Group(group)
                    if !matches!(group.body.kind, Kind::Alternation(_))
                        && group.index.is_some() =>
                {
                    &group.body
                }
                _ => item,
            };
            let (mut text, mut at) = (String::new(), item.span.range().start);
            item.walk(&mut |node| {
                if let Kind::Group(group) = node.kind
                    && group.index.is_some()
                {
                    text = format!("{text}{}(?:", &self.pattern[at..node.span.range().start]);
                    at = group.body.span.range().start;
                }
            });
            text + &self.pattern[at..item.span.range().end]
        };
        items.iter().map(of_one).collect()
    }
}
