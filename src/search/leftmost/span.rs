//! Where a match or a group lies, and which match is wanted.

use std::cmp::Reverse;

use crate::automaton::NodeId;

/// In the slots of a group that took no part in the match.
pub(crate) const UNSET: usize = usize::MAX;
/// In place of the end of a match, in a text that goes on: what is to come may decide it.
pub(crate) const OPEN: usize = usize::MAX - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Preferred,
    Longest,
    /// Any match that ends where liveness sets out.
    Origin,
}

/// Where a match ends, and its pattern. Of two, the greater is the better for `Goal::Longest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct End {
    pub(super) at: usize,
    pub(super) pattern: Reverse<u32>,
}

impl End {
    pub(super) const OPEN: End = End { at: OPEN, pattern: Reverse(0) };
}

/// A position that reads the next unit and then leads to a match, and the end of that match.
pub(super) type Live = (NodeId, End);

/// Unsets all groups. Whoever sets one sets slot 0 too, so most calls have nothing to do.
#[inline(always)]
pub(crate) fn unset(slots: &mut [usize]) {
    if slots[0] != UNSET {
        slots.fill(UNSET);
    }
}
