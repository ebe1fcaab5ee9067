//! When each shortcut ends. Costs are in the bytes that a DFA would read in the same time.
//!
//! Every allowance is linear in the text and the output, and that is why every search is. Costs
//! have 64 bits everywhere. With 32, twelve passes over a large text would not fit, and with 64 no
//! search runs long enough to overflow.

use super::sizes::{self, Size};

/// Leaving the prefilter's loop at a needle, and setting a DFA up there.
pub(super) const HIT_COST: u64 = 16;
/// Checking an offset that passed the probes and has no needle.
pub(super) const FALSE_HIT_COST: u64 = 4;
/// Trying a candidate at which no match is.
pub(super) const MISS_COST: u64 = 8;
/// Setting out on a run backward from an end.
pub(super) const REVERSE_COST: u64 = 16;
/// Setting out to compare the words of a cluster. Each of its bytes is then compared about twice.
pub(super) const CLUSTER_COST: u64 = 16;

/// A search for one match, beyond reading it. A batch reads every byte instead.
pub(super) const MATCH_COST: u64 = 14;
/// The same where a scanner gives whole matches.
pub(super) const SCANNED_MATCH_COST: u64 = 3;
/// A batch may begin with this many stops before they count against it.
pub(crate) const FEW_STOPS: usize = 4;
/// Leaving a batch's loop for a search of one match, and coming back.
pub(crate) const STOP_COST: u64 = 40;

/// Keeps one burst of hits from ending a scanner's turn.
const SCANNER_SLACK: Size = Size { normal: 16 * 1024, small: 64 };
/// Lets the first anchored attempts of a search fail far from their start.
const ATTEMPT_SLACK: Size = Size { normal: 4096, small: 8 };
/// How many times over the searches of an iteration may read the text. Liveness costs about as much.
pub(super) const ITERATION_PASSES: u64 = 12;
/// On a short text, building liveness costs more than this much rereading.
pub(super) const ITERATION_SLACK: Size = Size { normal: 1024, small: 0 };
/// Runs backward may read this many bytes for each byte of text and each span listed. A step of the
/// table matcher costs about as much.
const REVERSE_PASSES: u64 = 8;
/// Lets the first matches of a text be long.
const REVERSE_SLACK: Size = Size { normal: 512, small: 0 };
/// How many times over a lookaround's own runs may read the text. Tabulating it reads the text once,
/// and all of it, which a search that ends early would not.
const LOOKAROUND_PASSES: u64 = 2;
/// On a short text, a second DFA for tabulating costs more than this much rereading.
const LOOKAROUND_SLACK: Size = Size { normal: 256, small: 0 };

/// How much waste the meters allow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "testing"), expect(dead_code))]
pub(super) enum Allowance {
    #[default]
    Normal,
    /// None: every search runs on the table matcher or on liveness.
    Spent,
    /// So little that shortcuts end in the middle of short texts.
    Tiny,
    Endless,
}

/// Without the feature `testing`, the fields are never read and every size is a constant.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Meters {
    pub(super) allowance: Allowance,
    /// Each size is its small stand-in.
    pub(super) small: bool,
}

impl Meters {
    #[inline(always)]
    pub(super) fn size(self, size: Size) -> usize {
        if self.is_small() { size.small } else { size.normal }
    }

    #[inline(always)]
    pub(super) fn is_small(self) -> bool {
        cfg!(feature = "testing") && self.small
    }

    #[inline(always)]
    pub(super) fn is_over(self, spent: u64, allowed: u64) -> bool {
        match if cfg!(feature = "testing") { self.allowance } else { Allowance::Normal } {
            Allowance::Normal => spent > allowed,
            Allowance::Spent => true,
            Allowance::Tiny => spent > allowed / 128,
            Allowance::Endless => false,
        }
    }

    #[inline(always)]
    pub(super) fn exceeds(self, spent: u64, passes: u64, bytes: u64, slack: Size) -> bool {
        self.is_over(spent, bytes * passes + self.size(slack) as u64)
    }

    /// Whether a scanner that has cost `spent` on `passed` bytes should yield to a way that is
    /// `speedup` times as fast as a DFA.
    #[inline(always)]
    pub(super) fn ends_scanner(self, spent: u64, speedup: u64, passed: u64) -> bool {
        self.exceeds(spent * speedup, 1, passed, SCANNER_SLACK)
    }

    /// Whether anchored attempts should yield to one unanchored run, which with its run backward
    /// reads the text twice.
    #[inline(always)]
    pub(crate) fn ends_attempts(self, wasted: u64, passed: usize) -> bool {
        self.exceeds(wasted, 2, passed as u64, ATTEMPT_SLACK)
    }

    /// Whether the searches of an iteration over `len` bytes should yield to liveness.
    #[inline(always)]
    pub(crate) fn ends_searches(self, read: u64, len: usize) -> bool {
        self.exceeds(read, ITERATION_PASSES, len as u64, ITERATION_SLACK)
    }

    /// Whether runs backward from each end should yield to the table matcher. `earned` counts the
    /// bytes passed and the spans listed.
    #[inline(always)]
    pub(crate) fn ends_reverse_runs(self, read: u64, earned: u64) -> bool {
        self.is_over(read, (earned + self.size(REVERSE_SLACK) as u64) * REVERSE_PASSES)
    }

    /// Whether they may come back. They need half their allowance, or the two would take turns.
    #[inline(always)]
    pub(crate) fn resumes_reverse_runs(self, read: u64, earned: u64) -> bool {
        !self.ends_reverse_runs(2 * read, earned)
    }

    /// Whether a lookaround's own runs in a text of `len` bytes should yield to tabulating it.
    #[inline(always)]
    pub(crate) fn ends_lookaround_runs(self, read: u64, len: u64) -> bool {
        self.exceeds(read, LOOKAROUND_PASSES, len, LOOKAROUND_SLACK)
    }

    /// The bytes that the first searches of a pattern may have before its scanners are planned.
    pub(crate) fn unplanned_bytes(self) -> usize {
        self.size(sizes::UNPLANNED_BYTES)
    }

    /// The bytes that one batch of dense matches covers.
    pub(crate) fn batch_block(self) -> usize {
        self.size(sizes::BATCH_BLOCK)
    }

    /// After how many matches an iteration first looks at their density.
    #[inline(always)]
    pub(crate) fn first_density_sample(self) -> usize {
        self.size(sizes::DENSITY_SAMPLE)
    }

    /// Whether groups may be read off a trace, and not found by liveness.
    #[inline(always)]
    pub(crate) fn allows_trace(self) -> bool {
        !self.is_over(0, 0)
    }

    /// The distance between the checkpoints with which liveness first covers `distance` bytes. Each has
    /// to copy about this many `exits` of counters.
    pub(crate) fn checkpoint_stride(self, distance: usize, exits: usize) -> usize {
        let stride = self.size(sizes::CHECKPOINT_STRIDE);
        let is_far = self.is_over(distance as u64, 4 * stride as u64)
            && distance > sizes::MIN_CHECKPOINT_DISTANCE.max(4 * exits);
        if is_far { stride.min(distance / 4) } else { 1 }
    }

    /// Whether a level of `count` checkpoints in `bytes` bytes is too large for a text of `len`.
    pub(crate) fn thins_checkpoints(self, count: usize, bytes: usize, len: usize) -> bool {
        let room = self.size(sizes::CHECKPOINT_ROOM).max(len / sizes::TEXT_PER_CHECKPOINT_BYTE);
        count >= sizes::MIN_CHECKPOINTS && self.is_over(bytes as u64, room as u64)
    }

    /// Whether the groups of an overlapping match of `len` bytes should wait until they are asked for.
    #[inline(always)]
    pub(crate) fn defers_groups(self, len: usize) -> bool {
        len > self.size(sizes::MAX_EAGER_SPAN)
    }

    pub(crate) fn row_stride(self) -> usize {
        self.size(sizes::ROW_STRIDE)
    }

    /// Whether to take `bytes` for the way back to a start, and not read them.
    pub(crate) fn is_short_way_back(self, bytes: usize) -> bool {
        bytes <= self.size(sizes::SHORT_WAY_BACK)
    }
}
