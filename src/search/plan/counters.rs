//! Which repeats get counters, and when those take over.
//!
//! Written out, a repeat runs on the plain DFA, and nothing is faster while that meets its states
//! again. So it is a shortcut for modest counts, and its meter counts the threads stepped for new ones.

use super::meters::{Allowance, Meters};
use super::sizes::Size;
use crate::automaton::{CounterLimits, Program};
use crate::search::dfa::Repeats;

/// So few rounds make a state of so few threads that even a new one for each byte is bearable.
const WRITTEN_ROUNDS: Size = Size { normal: 16, small: 1 };
/// A counter with fewer mandatory rounds would keep the blocks of its DFA too short to pay.
const WRITTEN_MIN: Size = Size { normal: 8, small: 2 };
/// A repeat of this many positions is written out in a few microseconds, whatever the text.
const ALWAYS_WRITTEN: Size = Size { normal: 1024, small: 3 };
/// A longer one needs this many bytes of text for each position to pay for that.
const TEXT_PER_POSITION: usize = 8;
/// With more positions, even a state for each would crowd the table.
const MAX_WRITTEN: Size = Size { normal: 16 * 1024, small: 5 };
/// Where matches are dense, counters take as long as reading the text this many times.
pub(super) const WRITTEN_PASSES: u64 = 6;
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
/// With counters, the table matcher reads this many bytes in about four times as long as that slack takes.
pub(super) const RETRY_AFTER: Size = Size { normal: 32 * 1024, small: 24 };
/// A step of the table matcher with counters takes as long as one with this many cohorts and none.
const FREE_COHORTS: Size = Size { normal: 12, small: 2 };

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

/// Renumbering a range of starts costs about as much as copying it this many times.
pub(crate) const RENUMBERING_COST: u64 = 16;
/// Spares the few starts of most searches any renumbering.
const RENUMBERING_SLACK: Size = Size { normal: 1024, small: 0 };
/// What a new entry in the ledger counts for. It keeps the ledger to a few times what is alive.
pub(crate) const LEDGER_COST: usize = 4;
/// A set of starts that renumbering leaves in more ranges than this is scattered for good.
const RANGES_PER_SET: u64 = 8;
/// Scattered starts may cost this much for each unit, or as much as the count if that is less. Written
/// out, there would be about a cohort for each round.
const SCATTERED_WORK: usize = 256;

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

    /// Whether counters are in charge, or should take over, after `read` bytes.
    #[inline(always)]
    pub(crate) fn ends_writing_out(self, repeats: Repeats, read: u64) -> bool {
        match repeats {
            Repeats::Written { stepped } => {
                stepped > self.size(STEP_SLACK) as u64 + read / STEP_COST
            }
            Repeats::Counted => true,
        }
    }

    /// What the next search owes of the threads that this one has stepped, after it has `read` bytes.
    /// So a table that thrashes on short texts is filled no faster than on a long one.
    pub(crate) fn debt(self, repeats: Repeats, read: u64) -> Repeats {
        let stepped = match repeats {
            Repeats::Written { stepped } => stepped,
            Repeats::Counted => self.size(STEP_SLACK) as u64,
        };
        Repeats::Written { stepped: stepped.saturating_sub(self.bytes_as_steps(read)) }
    }

    /// The threads that may be stepped for this many bytes.
    pub(crate) fn bytes_as_steps(self, bytes: u64) -> u64 {
        bytes / STEP_COST
    }

    /// What a transition from a state of this many threads counts for.
    pub(crate) fn transition_steps(self, threads: usize) -> usize {
        threads + self.size(STATE_STEPS)
    }

    /// What the threads that were stepped count for, on a meter of bytes.
    pub(crate) fn steps_as_bytes(self, repeats: Repeats) -> u64 {
        match repeats {
            Repeats::Written { stepped } => stepped.saturating_mul(STEP_COST),
            Repeats::Counted => u64::MAX,
        }
    }

    /// What a row of the table matcher with this many cohorts counts for.
    #[inline]
    pub(crate) fn row_steps(self, cohorts: usize) -> usize {
        cohorts.saturating_sub(self.size(FREE_COHORTS))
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

    /// Whether to renumber starts that were in `kept` ranges, after this much `work` on them.
    pub(crate) fn renumbers(self, work: usize, kept: usize) -> bool {
        self.is_over(
            work as u64,
            RENUMBERING_COST * kept as u64 + self.size(RENUMBERING_SLACK) as u64,
        )
    }

    /// Whether `sets` of starts, which renumbering has left in this many `ranges`, take too much room.
    pub(crate) fn ends_parking(self, ranges: usize, sets: usize) -> bool {
        ranges as u64 > RANGES_PER_SET * sets as u64 + self.size(RENUMBERING_SLACK) as u64
    }

    /// Whether `work` on the starts in counters, over this many `units`, is more than the cohorts
    /// would take that stand for their `classes` when a count of `positions` is written out.
    pub(crate) fn ends_tickets(
        self,
        work: usize,
        units: u64,
        classes: usize,
        positions: usize,
    ) -> bool {
        let cohorts = self.size(FREE_COHORTS) + positions.min(SCATTERED_WORK) + 2 * classes;
        work as u64 > units.saturating_mul(cohorts as u64) + self.size(RENUMBERING_SLACK) as u64
    }
}
