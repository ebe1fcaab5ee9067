//! Converts between offsets and numbers of units, since a counter counts characters.

use std::ops::Range;

use crate::automaton::{Alphabet, Direction};
use crate::scan::ones;

#[derive(Clone, Debug, Default)]
pub(super) struct Ruler {
    origin: usize,
    /// For each 64 offsets: the units before them, and a bit for each at which a unit begins. Empty if
    /// each byte is a unit.
    words: Vec<(usize, u64)>,
}

impl Ruler {
    /// Measures a stretch of `text` that has this many units.
    pub(super) fn measure(
        &mut self,
        alphabet: &Alphabet,
        text: &[u8],
        stretch: Range<usize>,
        units: usize,
    ) {
        self.origin = stretch.start;
        self.words.clear();
        if units == stretch.len() {
            return;
        }
        let (mut at, mut before) = (stretch.start, 0);
        for base in (stretch.start..=stretch.end).step_by(64) {
            let mut bits: u64 = 0;
            if text.get(base..base + 64).is_some_and(<[u8]>::is_ascii) {
                (bits, at) = (u64::MAX, base + 64);
            }
            while at < base + 64 {
                bits |= 1 << (at - base);
                at = alphabet.read(Direction::Forward, text, at).1.max(at + 1);
            }
            self.words.push((before, bits));
            before += bits.count_ones() as usize;
        }
    }

    /// The units of the stretch before `at`.
    #[inline]
    pub(super) fn units(&self, at: usize) -> usize {
        let bytes = at - self.origin;
        let Some(&(before, bits)) = self.words.get(bytes / 64) else { return bytes };
        before + (bits & !(u64::MAX << (bytes % 64))).count_ones() as usize
    }

    /// The offset after this many units of the stretch.
    #[inline]
    pub(super) fn offset(&self, units: usize) -> usize {
        let Some(index) = self.words.partition_point(|word| word.0 <= units).checked_sub(1) else {
            return self.origin + units;
        };
        let (before, bits) = self.words[index];
        let bit = if bits == u64::MAX { None } else { ones(bits).nth(units - before) };
        self.origin + 64 * index + bit.unwrap_or(units - before)
    }
}
