//! What a text that arrives in pieces may cost beyond the whole.

use super::counters::WRITTEN_PASSES;
use super::meters::{ITERATION_PASSES, ITERATION_SLACK, Meters};
use super::sizes::{self, Size};
use crate::automaton::Program;

/// Each piece pays for reading this many bytes of earlier ones again, and one and a half times its own.
/// A search that waits has one more piece to read again, so with less it would never catch up.
const CREDIT_PER_PIECE: u64 = 8;
/// A few milliseconds, so that the first lines of a slow pipe never wait for later ones to pay.
const FIRST_CREDIT: Size = Size { normal: 1 << 20, small: 256 };
/// Liveness may visit this many nodes for each byte, to tell which starts are open. The run forward may
/// step as many threads for new states.
const OPEN_STEPS: u64 = 4;
const OPEN_SLACK: Size = Size { normal: 1 << 20, small: 1 << 14 };

/// The bytes of earlier pieces that may still be read again.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Credit(u64);

impl Credit {
    #[inline]
    pub(crate) fn earn(&mut self, piece: usize) {
        self.0 += CREDIT_PER_PIECE + 3 * piece as u64 / 2;
    }

    /// Takes `bytes`, unless that is more than there is.
    #[inline]
    pub(crate) fn pays(&mut self, bytes: usize) -> bool {
        self.0.checked_sub(bytes as u64).inspect(|&left| self.0 = left).is_some()
    }
}

impl Meters {
    pub(crate) fn first_credit(self) -> Credit {
        Credit(self.size(FIRST_CREDIT) as u64)
    }

    /// Whether `new` bytes pay for setting the scanners up, and for reading `old` ones again.
    #[inline]
    pub(crate) fn scans_piece(self, new: usize, old: usize) -> bool {
        new >= self.size(sizes::LONG_PIECE) && old <= new
    }

    /// The same for a scanner alone, which reads several times as fast.
    #[inline]
    pub(crate) fn scans_again(self, new: usize, old: usize) -> bool {
        self.scans_piece(new, old / 4)
    }

    /// Whether runs forward, which would then have `read` bytes of a text of `len` so far, should yield
    /// to the counters or to liveness.
    #[inline]
    pub(crate) fn ends_forward_runs(self, program: &Program, read: u64, len: u64) -> bool {
        let passes = if program.has_counters { WRITTEN_PASSES } else { ITERATION_PASSES };
        self.exceeds(read, passes, len, ITERATION_SLACK)
    }

    /// Whether a way to find the first open start may go on, after so many `steps` in `len` bytes.
    #[inline]
    pub(crate) fn allows_open_steps(self, steps: u64, len: u64) -> bool {
        steps <= OPEN_STEPS * len + self.size(OPEN_SLACK) as u64
    }

    /// How many matches of a piece are found at a time.
    pub(crate) fn picks(self) -> usize {
        self.size(sizes::PICKS)
    }

    /// Whether a stream keeps so much text that it should run the table matcher.
    #[inline]
    pub(crate) fn ends_keeping(self, kept: usize) -> bool {
        self.is_over(kept as u64, self.size(sizes::MAX_KEPT) as u64)
    }

    /// Whether a stream keeps the text for a lookbehind of this many units.
    pub(crate) fn keeps_behind(self, units: usize) -> bool {
        units <= self.size(sizes::MAX_KEPT_BEHIND)
    }
}
