//! A repeat of a fixed row of classes that is counted, and not written out.

use super::ClassId;

/// The most classes in a row.
pub(crate) const MAX_ROW: usize = 256;

/// Reads `row` from `min` to `max` times, and at least once.
///
/// Threads that entered a whole number of rounds apart read the same class at each offset, so they
/// fail together. They make up a *lane*, and a counter has one for each class of its row.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Counter {
    pub(crate) row: Box<[ClassId]>,
    pub(crate) min: u32,
    pub(crate) max: u32,
    pub(crate) greedy: bool,
    /// The lanes of the counters before it.
    pub(crate) first_lane: usize,
}

impl Counter {
    /// The lane of the threads that begin a round when `clock` units have been read.
    #[inline(always)]
    pub(crate) fn lane(&self, clock: u64) -> usize {
        self.first_lane + if self.row.len() == 1 { 0 } else { (clock % self.units(1)) as usize }
    }

    /// How many classes of their round the threads of `lane` have read at that time.
    #[inline(always)]
    pub(crate) fn phase(&self, lane: usize, clock: u64) -> usize {
        let begins = self.lane(clock);
        if begins >= lane { begins - lane } else { begins + self.row.len() - lane }
    }

    /// The positions that it has when it is written out.
    pub(super) fn positions(&self) -> usize {
        self.row.len().saturating_mul(self.max as usize)
    }

    /// The whole rounds in `units` units.
    #[inline(always)]
    pub(crate) fn rounds(&self, units: usize) -> usize {
        if self.row.len() == 1 { units } else { units / self.row.len() }
    }

    #[inline(always)]
    pub(crate) fn units(&self, rounds: u32) -> u64 {
        self.row.len() as u64 * u64::from(rounds)
    }
}

/// What a sink says, in an automaton with counters. Codes sort in the order of the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    /// This pattern has matched.
    Match(u32),
    /// A thread enters this counter.
    Enter(usize),
    /// The threads that have read this many classes of a counter's round cannot read the next.
    Break(usize, usize),
}

impl Signal {
    const COUNTER: u32 = 1 << 31;
    const PHASES: u32 = 2 * MAX_ROW as u32;

    pub(crate) fn encode(self) -> u32 {
        match self {
            Signal::Match(pattern) => pattern,
            Signal::Enter(counter) => Signal::COUNTER | (counter as u32 * Signal::PHASES),
            Signal::Break(counter, phase) => Signal::Enter(counter).encode() + 1 + phase as u32,
        }
    }

    #[inline(always)]
    pub(crate) fn decode(code: u32) -> Signal {
        let counter = ((code & !Signal::COUNTER) / Signal::PHASES) as usize;
        match code % Signal::PHASES {
            _ if code < Signal::COUNTER => Signal::Match(code),
            0 => Signal::Enter(counter),
            phase => Signal::Break(counter, phase as usize - 1),
        }
    }
}
