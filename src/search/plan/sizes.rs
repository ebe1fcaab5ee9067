//! The sizes of caches and blocks, and the lengths at which a search changes its way.

use crate::automaton::{Direction, Part, Program};

/// A number of bytes, and its stand-in with which tests make a short text cross it.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(super) normal: usize,
    pub(super) small: usize,
}

/// On fewer bytes, the DFA is done before a chunk of the bit-parallel scanner would be.
pub(super) const SHORT_TEXT: Size = Size { normal: 160, small: 8 };
/// A search for one match gives the DFA these bytes before it computes a chunk, since a caller that
/// loops over dense matches would otherwise pay for a chunk with each.
pub(super) const PRELUDE: Size = Size { normal: 24, small: 3 };
/// The bytes from which the speed of the bit-parallel scanner on a text is estimated.
pub(super) const SAMPLE: Size = Size { normal: 16 * 1024, small: 32 };
/// If a match can start no further back than this, reading back for its start would gain nothing.
pub(super) const SHORT_WAY_BACK: Size = Size { normal: 24, small: 2 };

/// A search from the end of the text tries each end within this many units. The `$` of Java needs two.
pub(super) const MAX_END_DISTANCE: usize = 2;

/// A batch of matches from this many bytes stays in the fastest cache, and hides the cost of a call.
pub(super) const BATCH_BLOCK: Size = Size { normal: 1024, small: 16 };
/// Fewer matches than this would not pay for the table of a batch.
pub(super) const DENSITY_SAMPLE: Size = Size { normal: 16, small: 1 };
/// The sample doubles whenever batches fail, up to this, so that trying them costs next to nothing.
pub(crate) const MAX_DENSITY_SAMPLE: usize = 1024;

/// In words, a letter is seldom further away than this.
pub(super) const NEAR_FIRST_BYTE: usize = 3;

/// Searches of this many bytes in all take about as long as planning the scanners would.
pub(super) const UNPLANNED_BYTES: Size = Size { normal: 2048, small: 0 };
/// Each search counts as this many bytes more, so that a few dozen are enough.
pub(crate) const UNPLANNED_CALL: usize = 64;
/// A text whose first candidate is this far off lacks what the pattern needs, however common that
/// was taken to be.
pub(super) const FAR_FIRST_BYTE: Size = Size { normal: 128, small: 4 };

/// Most runs of a DFA are over within this many bytes, before a look for a way to skip would pay.
pub(crate) const STRIDE: usize = 16;
/// A run that has no more bytes before it than this would not make up for that look.
pub(crate) const SHORT_RUN: usize = 40;
/// Where skipping keeps failing, a look this seldom costs next to nothing.
pub(crate) const MAX_STRIDE: usize = 256;

/// In a wide window, failed starts tend to come in rows, and one unanchored run settles them all.
pub(crate) const MAX_ATTEMPTS: usize = 2;
/// An anchored set reads this far before it first asks whether another pattern can still match. Most
/// tokens are shorter.
pub(crate) const FIRST_REVIEW: usize = 32;
/// A cluster of words with more ends is left to the DFA, which reads it only once.
pub(crate) const MAX_CLUSTER_ENDS: usize = 8;

/// The first distance between checkpoints of liveness. The rows in between fit a processor's cache.
pub(super) const CHECKPOINT_STRIDE: Size = Size { normal: 512, small: 8 };
/// Up to this many bytes, checkpoints would save no room.
pub(super) const MIN_CHECKPOINT_DISTANCE: usize = 16;
/// One level of checkpoints may take this, or its share of the text if that is more.
pub(super) const CHECKPOINT_ROOM: Size = Size { normal: 1 << 20, small: 256 };
/// With at most four levels, all checkpoints take a quarter of the text.
pub(super) const TEXT_PER_CHECKPOINT_BYTE: usize = 16;
/// With fewer checkpoints in a level, there would be too many levels.
pub(super) const MIN_CHECKPOINTS: usize = 8;

/// The groups of a span up to this long are worked out at once, which costs about as much as putting
/// that off. Overlapping spans that are longer could add up to the square of the text.
pub(super) const MAX_EAGER_SPAN: Size = Size { normal: 64, small: 3 };

/// The table of rows takes over after this many steps of the table matcher, which pays for filling
/// it. It then runs this far at a time, so that the table matcher can hand back in between.
pub(super) const ROW_STRIDE: Size = Size { normal: 2048, small: 6 };
/// The most cohorts in a row of that table. Most patterns that need the table matcher have two or three.
pub(crate) const ROW_WIDTH: usize = 8;
/// Its cells then take 200 KB, and stay in the second-level cache.
pub(crate) const MAX_ROW_CELLS: usize = 4096;

/// A text in pieces has its matches found this many at a time, which spreads the cost of setting out.
pub(super) const PICKS: Size = Size { normal: 256, small: 3 };
/// In a shorter piece of a text, setting the scanners up would cost more than they save.
pub(super) const LONG_PIECE: Size = Size { normal: 192, small: 6 };

/// Rather than keep more text than this, a stream runs the table matcher, which needs none.
pub(super) const MAX_KEPT: Size = Size { normal: 12 << 20, small: 48 };
/// Rather than keep the text that a longer lookbehind may read, a stream answers it at every offset.
pub(super) const MAX_KEPT_BEHIND: Size = Size { normal: 1 << 16, small: 8 };

/// Between texts a lookaround keeps this many words of bits. More would tie the size of one large
/// text to the regex for good.
pub(crate) const KEPT_LOOK_WORDS: usize = 64;
/// The most idle caches that a regex keeps, which is as many threads as most machines run at once.
pub(crate) const SPARE_CACHES: usize = 64;

/// With this many copies of the names of groups, few threads write to the same reference count.
pub(crate) const NAME_COPIES: usize = 16;

/// A list of words has about as many states as its automaton has nodes, and a row takes this much.
const CACHE_PER_NODE: usize = 256;
/// Holds the few thousand states of an everyday pattern.
const MIN_CACHE: usize = 2 << 20;
/// Beyond this a look-up waits on memory about as long as computing the transition would take.
const MAX_CACHE: usize = 32 << 20;

/// The bytes for each lazy DFA, unless the user sets them.
pub(crate) fn cache_limit(program: &Program) -> usize {
    let nodes = program.outline(Part::Patterns, Direction::Forward).nodes.len();
    nodes.saturating_mul(CACHE_PER_NODE).clamp(MIN_CACHE, MAX_CACHE)
}

/// The bytes before the first pause of a run that has `len` bytes before it.
#[inline(always)]
pub(crate) fn first_stride(len: usize) -> usize {
    if len <= SHORT_RUN { SHORT_RUN } else { STRIDE }
}
