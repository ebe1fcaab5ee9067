//! One match.

use std::fmt;
use std::ops::{Deref, Range};

use super::{DEBUG_FIELD, Text, quoted};
use crate::search::Span;

/// A stretch of a haystack that matched. Offsets count bytes.
///
/// ```
#[doc = given!(r"\d+", text = "route 66")]
/// let found = re.find(text).unwrap();
/// assert_eq!((found.start(), found.end(), found.len()), (6, 8, 2));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    haystack: &'h Text,
    span: Span,
}

impl<'h> Match<'h> {
    #[inline]
    pub(super) fn new(haystack: &'h Text, span: Span) -> Match<'h> {
        Match { haystack, span }
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.span.start
    }

    /// The offset just past the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.span.end
    }

    /// Whether the match has length zero.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start() == self.end()
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.end() - self.start()
    }

    /// `start()..end()`.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline]
    pub(super) fn text(&self) -> &'h Text {
        &self.haystack[self.range()]
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start())
            .field("end", &self.end())
            .field(DEBUG_FIELD, &quoted(self.text()))
            .finish()
    }
}

impl<'h> From<Match<'h>> for &'h Text {
    #[inline]
    fn from(found: Match<'h>) -> &'h Text {
        found.text()
    }
}

impl From<Match<'_>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_>) -> Range<usize> {
        found.range()
    }
}

/// A [`Match`], to which it dereferences, and the pattern of a set that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatternMatch<'h> {
    pub(super) pattern: usize,
    pub(super) found: Match<'h>,
}

impl PatternMatch<'_> {
    /// The index of the pattern in its set.
    #[inline]
    pub fn pattern(&self) -> usize {
        self.pattern
    }
}

impl<'h> Deref for PatternMatch<'h> {
    type Target = Match<'h>;

    #[inline]
    fn deref(&self) -> &Match<'h> {
        &self.found
    }
}
