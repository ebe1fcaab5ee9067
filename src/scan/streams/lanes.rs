//! The starts of the matches at 32 ends at once.
//!
//! Each end gets a lane: one word, in which bit `n` stands for the offset `n` units before it. The
//! pattern's operations, read backward, move a marker from bit 0 onto the length of every match.

use super::classify::Units;
use super::compile::Circuit;
use super::ops::{Apart, Bits, WORDS, evaluate, words};
use crate::automaton::Direction;
use crate::scan::vector::Vector;

/// The matches at one end, if none is longer than `Ending::REACH` bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ending {
    pub(crate) end: usize,
    /// Bit `63 - n` is the start `n` bytes before the end, so the leftmost is the lowest.
    pub(crate) starts: u64,
}

impl Ending {
    pub(crate) const REACH: usize = 62;

    /// Bit 0 says that some match may start out of reach.
    #[inline(always)]
    pub(super) fn is_whole(&self) -> bool {
        self.starts & 1 == 0
    }
}

#[derive(Debug)]
pub(super) enum Lanes {
    /// Every match has this many units.
    Fixed(u32),
    Backward(Circuit),
}

/// A chunk, sorted into classes.
pub(super) struct Sorted<'a> {
    /// The offset of its first byte.
    pub(super) base: usize,
    pub(super) units: &'a Units,
    pub(super) classes: &'a [Bits],
}

impl Lanes {
    /// Fills in the starts of up to 32 ends.
    #[inline(always)]
    pub(super) fn recover<V: Vector>(
        &self,
        v: V,
        &Sorted { base, units, classes }: &Sorted<'_>,
        registers: &mut [Bits],
        endings: &mut [Ending],
    ) {
        let mut bytes = [0; WORDS];
        for (byte, ending) in bytes.iter_mut().zip(&*endings) {
            *byte = (ending.end - base) as u64;
        }
        let mut ends = bytes;
        if units.offsets.is_some() {
            ends.iter_mut()
                .take(endings.len())
                .for_each(|end| *end = units.rank(*end as usize) as u64);
        }
        // As elsewhere, anything is possible from the edge of the chunk on.
        let beyond = words(|i| u64::MAX << ends[i].min(63));
        let marker = match self {
            Lanes::Fixed(len) => [1 << len; WORDS],
            Lanes::Backward(circuit) => {
                for inputs in circuit.inputs.chunk_by(|a, b| a.class == b.class) {
                    let class = v.windows(&classes[inputs[0].class], &ends);
                    let class = words(|i| class[i].reverse_bits());
                    for input in inputs {
                        let shift = u32::from(input.side == Direction::Backward);
                        registers[usize::from(input.register)] =
                            words(|i| (class[i] ^ input.flip) >> shift | beyond[i]);
                    }
                }
                evaluate::<Apart, V>(v, &circuit.ops, registers)
            }
        };
        let mut lengths = marker;
        let mut lost = words(|i| marker[i] & beyond[i] | u64::from(ends[i] == units.count as u64));
        if let Some(offsets) = &units.offsets {
            let offsets = v.windows(offsets, &bytes);
            let offsets = words(|i| offsets[i].reverse_bits());
            for i in 0..endings.len().min(WORDS) {
                lengths[i] = v.deposit(marker[i], offsets[i]);
                lost[i] |= u64::from(lengths[i].count_ones() != marker[i].count_ones());
            }
        }
        let starts = words(|i| lengths[i].reverse_bits() | u64::from(lost[i] != 0));
        for (ending, starts) in endings.iter_mut().zip(starts) {
            ending.starts = starts;
        }
    }
}
