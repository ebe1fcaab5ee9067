//! Whether a pattern reads characters or bytes.

use super::assertion;
use super::class::Range;
use crate::syntax::{self, Extension, Kind, LineEnding};

/// What one position reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Byte,
    /// A character, or a byte that is part of none.
    Char,
}

impl Unit {
    /// Characters keep classes such as `\w` to one position. Bytes are quicker to read, and are the
    /// only way to match part of a character.
    pub(super) fn of<'a>(
        roots: impl Iterator<Item = &'a syntax::Node<'a>>,
        options: &syntax::Options,
    ) -> Unit {
        let (mut needs, utf8) = (Needs::default(), options.whole_characters());
        for root in roots {
            needs.add(root);
            if (utf8 || !options.drops_empty) && can_split_character(root) {
                *(if utf8 { &mut needs.chars } else { &mut needs.bytes }) = true;
            }
        }
        if needs.chars && !needs.bytes { Unit::Char } else { Unit::Byte }
    }
}

#[derive(Default)]
struct Needs {
    bytes: bool,
    chars: bool,
}

impl Needs {
    fn add(&mut self, node: &syntax::Node<'_>) {
        use syntax::Assertion::{LineEnd, LineStart, Word};
        match node.kind {
            Kind::Char(c) => self.chars |= !c.is_ascii(),
            Kind::Class(class) if class.raw => self.bytes = true,
            Kind::Class(class) => self.chars |= !is_ascii(class.ranges),
            Kind::Assertion(Word { unicode, .. }) => self.chars |= unicode,
            Kind::Assertion(LineStart(LineEnding::Byte(end)) | LineEnd(LineEnding::Byte(end))) => {
                self.bytes |= !end.is_ascii();
            }
            Kind::Extension(Extension::Atomic(body) | &Extension::Test(body)) => self.add(body),
            Kind::Extension(Extension::Backreference { comparison, .. }) => {
                // The Kelvin sign is a case of `k`, and the long s of `s`.
                self.chars |=
                    !"ks".chars().flat_map(|c| comparison.equals(c)).all(|c| c.is_ascii());
            }
            Kind::Empty | Kind::Assertion(_) => {}
            Kind::Repeat(syntax::Repeat { body, .. })
            | Kind::Group(syntax::Group { body, .. })
            | Kind::Look(syntax::Look { body, .. }) => self.add(body),
            Kind::Concat(parts) | Kind::Alternation(parts) => {
                parts.iter().for_each(|p| self.add(p))
            }
        }
    }
}

pub(super) fn is_ascii(ranges: &[Range]) -> bool {
    ranges.last().is_none_or(|&(_, high)| high < 0x80)
}

/// Whether `node` may match the empty string between two bytes of a character.
pub(super) fn can_split_character(node: &syntax::Node<'_>) -> bool {
    match node.kind {
        Kind::Empty => true,
        Kind::Char(_) | Kind::Class(_) => false,
        Kind::Assertion(assertion) => assertion::can_split_character(assertion),
        Kind::Repeat(repeat) => repeat.min == 0 || can_split_character(&repeat.body),
        Kind::Group(group) => can_split_character(&group.body),
        Kind::Extension(Extension::Atomic(body)) => can_split_character(body),
        Kind::Look(_) | Kind::Extension(_) => true,
        Kind::Concat(items) => items.iter().all(can_split_character),
        Kind::Alternation(branches) => branches.iter().any(can_split_character),
    }
}
