//! Which repeats get counters, and when those take over.
//!
//! Written out, a repeat runs on the plain DFA, and nothing is faster while that meets its states
//! again. So it is a shortcut for modest counts, and its meter counts the threads stepped for new ones.

use super::meters::{Allowance, Meters};
use super::sizes::Size;
use crate::automaton::{CounterLimits, Program};

/// So few rounds make a state of so few threads that even a new one for each byte is bearable.
const WRITTEN_ROUNDS: Size = Size { normal: 16, small: 1 };
/// A counter with fewer mandatory rounds would keep the blocks of its DFA too short to pay.
const WRITTEN_MIN: Size = Size { normal: 8, small: 2 };
/// A repeat of this many positions is written out in a few microseconds, whatever the text.
const ALWAYS_WRITTEN: Size = Size { normal: 1024, small: 3 };
/// A longer one needs this many bytes of text for each position to pay for that.
const TEXT_PER_POSITION: usize = 32;
/// With more positions, even a state for each would crowd the table.
const MAX_WRITTEN: Size = Size { normal: 16 * 1024, small: 5 };
/// Where matches are dense, counters take as long as reading the text this many times.
const WRITTEN_PASSES: u64 = 6;
/// An iteration starts as if it had passed this many of the longest matches.
const WRITTEN_HEAD_START: usize = 4;
/// Asking a region about a counter takes as long as reading this many bytes.
pub(crate) const GUARD_COST: u64 = 3;
/// A table may step one thread for this many bytes, which adds a fraction to what counters would take.
const STEP_COST: u64 = 16;
/// Making a state takes as long as stepping this many threads.
const STATE_STEPS: Size = Size { normal: 16, small: 1 };
/// The threads that a cache may step before it has read anything, so that a table warms up.
const STEP_SLACK: Size = Size { normal: 48 * 1024, small: 48 };

/// The first region of a search holds most tokens and fields.
const FIRST_REGION: Size = Size { normal: 64, small: 3 };
/// A region of this size stays in the processor's cache between the two passes over it.
const LARGE_REGION: Size = Size { normal: 64 * 1024, small: 12 };
/// The end of a region is read again for the next, so it grows to this many times that end.
const REGION_PER_OVERLAP: usize = 8;
/// The bits of a region may take this many bytes, or as many as the text has. Liveness needs fewer.
const REGION_ROOM: Size = Size { normal: 16 << 20, small: 64 };
/// The marks that are kept for the groups of one match. With more, repeats are written out.
const MAX_MARKS: Size = Size { normal: 1 << 17, small: 24 };

/// With shorter blocks, liveness would spend more on its checkpoints than it saves.
const MIN_LIVENESS_BLOCK: Size = Size { normal: 4096, small: 4 };

/// Renumbering a range of starts costs about as much as copying it this many times.
const RENUMBERING_COST: u64 = 16;
/// Spares the few starts of most searches any renumbering.
const RENUMBERING_SLACK: Size = Size { normal: 4096, small: 0 };
/// What a new entry in the ledger counts for. It keeps the ledger to a few times what is alive.
pub(crate) const LEDGER_COST: usize = 4;

impl Meters {
    pub(crate) fn counter_limits(self) -> CounterLimits {
        CounterLimits {
            written_rounds: self.size(WRITTEN_ROUNDS) as u32,
            written_min: self.size(WRITTEN_MIN) as u32,
        }
    }

    /// Whether repeats of up to `longest` positions are counted from the start of a text of `len` bytes.
    pub(crate) fn always_counts(self, longest: usize, len: usize) -> bool {
        let is_plain = cfg!(feature = "testing") && self.allowance == Allowance::Spent;
        let most =
            (len / TEXT_PER_POSITION).clamp(self.size(ALWAYS_WRITTEN), self.size(MAX_WRITTEN));
        longest > if is_plain { 0 } else { most }
    }

    /// Whether a run may set out from all positions of a repeat that has this many.
    pub(crate) fn runs_from_anywhere(self, positions: usize) -> bool {
        positions <= self.size(STEP_SLACK).isqrt()
    }

    /// Whether counters should take over from an iteration that has `read` bytes and `passed` some, in a
    /// text of `len`.
    pub(crate) fn ends_rereading(
        self,
        program: &Program,
        read: u64,
        passed: usize,
        len: usize,
    ) -> bool {
        let head_start =
            program.length.max.saturating_mul(WRITTEN_HEAD_START).max(self.size(FIRST_REGION));
        self.is_over(read / WRITTEN_PASSES, (passed.min(len) + head_start.min(len / 2)) as u64)
    }

    /// Whether counters should take over from tables that have `stepped` threads for `read` bytes.
    #[inline(always)]
    pub(crate) fn ends_writing_out(self, stepped: usize, read: u64) -> bool {
        stepped as u64 > self.size(STEP_SLACK) as u64 + read / STEP_COST
    }

    /// What the next search owes of the threads that this one has `stepped`, after it has `read` bytes.
    /// So a table that thrashes on short texts is filled no faster than on a long one.
    pub(crate) fn debt(self, stepped: usize, read: u64) -> usize {
        let stepped = if stepped == usize::MAX { self.size(STEP_SLACK) } else { stepped };
        (stepped as u64).saturating_sub(read / STEP_COST) as usize
    }

    /// What a transition from a state of this many threads counts for.
    pub(crate) fn transition_steps(self, threads: usize) -> usize {
        threads + self.size(STATE_STEPS)
    }

    /// What threads stepped count for, on a meter of bytes.
    pub(crate) fn steps_as_bytes(self, stepped: usize) -> u64 {
        (stepped as u64).saturating_mul(STEP_COST)
    }

    /// The least size of a region, before any has proved too small.
    pub(crate) fn first_region(self, program: &Program) -> usize {
        self.size(FIRST_REGION).saturating_add(program.length.min)
    }

    /// The size of the region that begins `gap` bytes after one of `size`.
    pub(crate) fn next_region(self, size: usize, least: usize, gap: usize) -> usize {
        let large = self.size(LARGE_REGION).max(least.saturating_mul(REGION_PER_OVERLAP));
        if gap < least { size.saturating_mul(2).clamp(least, large) } else { least }
    }

    /// Whether there is room for two bits for each counter and each of `size` bytes.
    pub(crate) fn allows_region(self, size: usize, counters: usize, len: usize) -> bool {
        (size as u64).saturating_mul(counters as u64) / 4 <= self.size(REGION_ROOM).max(len) as u64
    }

    pub(crate) fn max_marks(self) -> usize {
        self.size(MAX_MARKS)
    }

    /// The bytes between checkpoints of liveness that have this many entries. All checkpoints of a text
    /// of `len` bytes then take about as much room as the matches of one block.
    pub(crate) fn liveness_block(self, entries: usize, len: usize) -> usize {
        self.size(MIN_LIVENESS_BLOCK)
            .max((entries as u64).saturating_mul(len as u64).isqrt() as usize)
    }

    /// Whether to renumber starts that were in `kept` ranges, after this much `work` on them.
    pub(crate) fn renumbers(self, work: usize, kept: usize) -> bool {
        self.is_over(
            work as u64,
            RENUMBERING_COST * kept as u64 + self.size(RENUMBERING_SLACK) as u64,
        )
    }
}
