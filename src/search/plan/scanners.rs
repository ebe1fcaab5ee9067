//! What the scanners are built with, and how fast they are taken to be.

use super::meters::Meters;
use super::sizes::Size;
use crate::automaton::{Alphabet, Unit};
use crate::scan::{
    BitParallel, BitParallelLimits, CHUNK, PrefilterLimits, Width, WordLimits, Words,
};

const PREFILTER: PrefilterLimits = PrefilterLimits {
    // Letters are commoner than this in any text, but digits or capitals may be all but absent.
    max_rate: 1.0 / 4.0,
    // One more needle slows the scan as much as this rate of hits would.
    needle_cost: 4e-6,
    // Half of that: a longer needle could not pay for a second one.
    rare_enough: 2e-6,
    // A scan for many needles is a third as fast as one for few, which is worth this rate of hits.
    rare_with_lead: 1e-2,
    // Enough for every spelling of five letters in either case.
    max_variants: 32,
    // With more than five needles in each of their eight buckets, most offsets would pass the probes.
    probed_needles: 40,
    looks_up: true,
    // A search that ends within this many bytes could not make up for a try that fails.
    memchr_after: 2048,
    // A call of `memchr` costs what it saves on this many bytes.
    memchr_gaps: [256, 1024],
    // The guess at which is the rarest is often wrong, and a common one is found at once.
    required_bytes: 4,
    // A long pattern has a rare needle early, if it has any.
    max_starts: 64,
    // Keeps planning within milliseconds for a pattern of any size.
    budget: 200_000,
};

/// The probes take twice as long with half the width, and the shift-or hardly longer.
const NARROW_PREFILTER: PrefilterLimits = PrefilterLimits { probed_needles: 24, ..PREFILTER };

/// Plain code can compare eight bytes at once, but look up only one. The shift-or needs no vectors,
/// though `memchr` beats it on much commoner bytes.
const SCALAR_PREFILTER: PrefilterLimits =
    PrefilterLimits { probed_needles: 1, looks_up: false, memchr_gaps: [48, 256], ..PREFILTER };

pub(super) fn prefilter_limits(width: Width, meters: Meters) -> &'static PrefilterLimits {
    const SMALL: PrefilterLimits =
        PrefilterLimits { probed_needles: 3, memchr_after: 8, memchr_gaps: [2, 4], ..PREFILTER };
    match width {
        _ if meters.is_small() => &SMALL,
        Width::Scalar => &SCALAR_PREFILTER,
        Width::Narrow => &NARROW_PREFILTER,
        Width::Wide => &PREFILTER,
    }
}

/// A hit costs as much as reading 16 bytes, so a commoner factor waits until a text proves to lack it.
pub(super) const RARE: f32 = 1.0 / 16.0;

/// A pattern like `^.*\.php` has its DFA read about this many bytes, or more, before it can fail. On
/// a line, a look for its needle is then quicker.
pub(super) const MIN_REJECTING_EFFORT: f32 = 24.0;
/// On a shorter text, and on a longer one, that look would be the slower way.
pub(super) const MIN_REJECTED_TEXT: Size = Size { normal: 32, small: 2 };
pub(super) const MAX_REJECTED_TEXT: Size = Size { normal: 512, small: 16 };

/// On a shorter text, looking for each required byte would cost more than it can save.
pub(super) const MIN_SIFTED_TEXT: Size = Size { normal: 8192, small: 24 };

/// Comparing more words, or longer ones, at each hit is slower than a DFA.
pub(super) const FEW_WORDS: WordLimits = WordLimits { words: 12, bytes: 512 };

/// Without vectors, `memchr` and `aho-corasick` get plain words at once. With more than this many, the
/// latter takes a look-up for each byte that waits for the one before, and the shift-or is faster.
const CRATE_WORDS: usize = 64;

pub(super) fn leaves_to_crates(words: &Words, width: Width) -> bool {
    width == Width::Scalar && words.count() <= CRATE_WORDS
}

/// A whole chunk makes the most of each operation.
const CHUNK_LEN: Size = Size { normal: CHUNK, small: 47 };
/// Longer than most lines, so that few matches cross it, and under a tenth of a chunk.
const MARGIN: Size = Size { normal: 192, small: 12 };

pub(super) fn bit_parallel_limits(meters: Meters) -> BitParallelLimits {
    BitParallelLimits {
        chunk: meters.size(CHUNK_LEN),
        margin: meters.size(MARGIN),
        // By the costs below, these two leave the scanner three times as fast as a DFA.
        ops: 192,
        classes: 12,
        // Wider alternations, and deeper nests, would use up the operations for little gain.
        branches: 12,
        depth: 8,
        // A longer run of one class is so rare that a star in its place adds few candidates.
        optional: 256,
    }
}

/// No bit-parallel scanner is more times as fast as a DFA, so none is built until the prefilter
/// would lose to one this fast.
pub(super) const MAX_SPEEDUP: u64 = 32;
/// The same for words that need no DFA: the bit-parallel scanner wins from one word in 128 bytes.
pub(super) const WORD_SPEEDUP: u64 = 8;

// Processor cycles: for a byte in a DFA, and for one chunk with each of its parts, in wide vectors.
const DFA_BYTE_CYCLES: usize = 5;
const CHUNK_CYCLES: usize = 450;
const CLASS_CYCLES: usize = 45;
const INPUT_CYCLES: usize = 15;
const OP_CYCLES: usize = 10;
/// Packing the streams of a chunk that has characters of several bytes, and each quarter that has some.
const PACKING_CYCLES: usize = 500;
const QUARTER_CYCLES: usize = 250;
/// Looking up a character of three bytes or more.
const LOOK_UP_CYCLES: usize = 12;
/// Without vectors, looking each byte of a chunk up.
const SORTING_CYCLES: usize = 2000;

/// What takes `cycles` in wide vectors. Much of a chunk's work is scalar in any case.
fn at_width(width: Width, cycles: usize) -> usize {
    match width {
        Width::Wide => cycles,
        Width::Narrow => cycles * 3 / 2,
        Width::Scalar => cycles * 3 + SORTING_CYCLES,
    }
}

/// About how many times as fast as a DFA the scanner is on text like `sample`.
pub(super) fn speedup(
    scanner: &BitParallel,
    width: Width,
    alphabet: &Alphabet,
    sample: &[u8],
) -> u64 {
    // If much of the pattern was left out, the DFA will have to try many bits in vain.
    if scanner.is_coarse() {
        return 1;
    }
    let [classes, inputs, ops] = scanner.size();
    let plain = CHUNK_CYCLES + CLASS_CYCLES * classes + INPUT_CYCLES * inputs + OP_CYCLES * ops;
    let wide_cycles = |chunk: &[u8]| {
        if alphabet.unit() == Unit::Byte || chunk.is_ascii() {
            return 0;
        }
        let count = |least: u8| chunk.iter().filter(|&&byte| byte >= least).count();
        let quarters = chunk.chunks(CHUNK.div_ceil(4)).filter(|part| !part.is_ascii()).count();
        let packing = PACKING_CYCLES + QUARTER_CYCLES * quarters + count(0x80);
        at_width(width, packing) + LOOK_UP_CYCLES * count(0xE0)
    };
    let chunks = sample.chunks(CHUNK);
    let wide = chunks.clone().map(wide_cycles).sum::<usize>() / chunks.len().max(1);
    (DFA_BYTE_CYCLES * CHUNK).div_ceil(at_width(width, plain) + wide) as u64
}
