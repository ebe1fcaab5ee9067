//! What a state of a lazy DFA stands for.
//!
//! A state is a list of threads, each the follow list of a position just read, and the kind of the
//! symbol just read. Assertions need the next symbol too, so they are tested, and matches noticed,
//! on the step out of a state: one symbol late.

use crate::automaton::{NodeId, Symbol};

/// Beside the kind in a key: the step out of this state reaches no sink.
pub(super) const NO_SINK: u32 = 1 << 31;
/// The same: the run has had a match, and may yet fall back to it.
pub(super) const HAS_MATCHED: u32 = 1 << 30;

/// The thread of the state before that an edge came from, and the marks on the edge.
pub(crate) type Link = [u32; 2];

/// A header, the threads, the patterns that matched, and then the links or the cohorts.
#[derive(Clone, Copy)]
pub(crate) struct Key<'k>(pub(super) &'k [u32]);

impl<'k> Key<'k> {
    /// Its own length, the kind, and the numbers of threads and of patterns.
    pub(super) const HEADER: usize = 4;

    pub(super) fn at(keys: &'k [u32], offset: u32) -> Key<'k> {
        let rest = &keys[offset as usize..];
        Key(&rest[..rest[0] as usize])
    }

    pub(super) fn kind(self) -> Symbol {
        (self.0[1] & !NO_SINK & !HAS_MATCHED) as Symbol
    }

    pub(crate) fn threads(self) -> &'k [NodeId] {
        &self.0[Key::HEADER..][..self.0[2] as usize]
    }

    /// The patterns that matched.
    pub(crate) fn patterns(self) -> &'k [u32] {
        &self.0[Key::HEADER + self.0[2] as usize..][..self.0[3] as usize]
    }

    /// Where its links begin.
    pub(super) fn links_at(self) -> usize {
        Key::HEADER + (self.0[2] + self.0[3]) as usize
    }

    /// For a table that keeps its threads by start.
    #[inline(always)]
    pub(crate) fn cohorts(self) -> Cohorts<'k> {
        let [matched, opens, ended, rest @ ..] = &self.0[self.links_at()..] else {
            return Cohorts::default();
        };
        let (ended, of_threads) = rest.split_at(*ended as usize);
        Cohorts { matched: *matched as usize, opens: *opens != 0, ended, of_threads }
    }
}

/// What a step did to the cohorts. They are numbered from the earliest start, and the one that could
/// open at the step comes after those that were there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cohorts<'k> {
    /// The one that has matched, if the state accepts.
    pub(crate) matched: usize,
    /// A start at the step is alive after it.
    pub(crate) opens: bool,
    /// Those that have no thread left, in order.
    pub(crate) ended: &'k [u32],
    /// The new number of the cohort of each thread but the Σ-loop.
    pub(crate) of_threads: &'k [u32],
}

impl Cohorts<'_> {
    #[inline(always)]
    pub(super) fn has_changed(self) -> bool {
        self.opens || !self.ended.is_empty()
    }
}
