//! The starts of the matches at 32 ends at once.
//!
//! Each end gets a lane: one word, in which bit `n` stands for the offset `n` units before it. The
//! pattern's operations, read backward, move a marker from bit 0 onto the length of every match.

use super::bits::{Bits, Loaded, WORDS};
use super::classify::Units;
use super::compile::Circuit;
use super::ops::{Apart, evaluate};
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
}

/// The ends in a chunk, and their starts.
#[derive(Debug, Default)]
pub(super) struct Endings {
    /// From the chunk's first byte. Both lists have room to spare after `len`.
    ends: Vec<u16>,
    /// Bit 0 says that some match may start out of reach.
    starts: Vec<Bits>,
    len: usize,
    passed: usize,
}

impl Endings {
    /// Passes the ends before `end`.
    #[inline]
    pub(super) fn seek(&mut self, end: usize) {
        let rest = self.ends[self.passed..self.len].iter();
        self.passed += rest.take_while(|&&other| usize::from(other) < end).count();
    }

    /// The next ending, if it is whole and not after `limit`.
    #[inline(always)]
    pub(super) fn next(&mut self, base: usize, limit: usize) -> Option<Ending> {
        let index = Some(self.passed).filter(|&index| index < self.len)?;
        let end = base + usize::from(self.ends[index]);
        let starts = self.starts[index / WORDS][index % WORDS];
        (starts & 1 == 0 && end <= limit).then(|| {
            self.passed += 1;
            Ending { end, starts }
        })
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.len, self.passed) = (0, 0);
    }

    #[inline(always)]
    fn list(&mut self, ends: &Bits) {
        self.len = ends.iter().map(|word| word.count_ones() as usize).sum();
        self.ends.resize(self.ends.len().max(self.len + WORDS), 0);
        self.starts.resize(self.starts.len().max(self.len.div_ceil(WORDS)), Bits::default());
        let mut filled = 0;
        for (mut word, base) in ends.iter().copied().zip((0..).step_by(64)) {
            // Writing four whether or not there are that many saves a branch that is hard to predict.
            let fours = self.ends[filled..].as_chunks_mut::<4>().0;
            filled += word.count_ones() as usize;
            for four in fours {
                for end in four {
                    *end = base + word.trailing_zeros() as u16;
                    word &= word.wrapping_sub(1);
                }
                if word == 0 {
                    break;
                }
            }
        }
    }
}

#[derive(Debug)]
pub(super) enum Lanes {
    /// Every match has this many units.
    Fixed(u32),
    Backward(Circuit),
}

/// A chunk, sorted into classes.
#[derive(Clone, Copy)]
pub(super) struct Sorted<'a> {
    pub(super) units: &'a Units,
    pub(super) classes: &'a [Bits],
}

impl Lanes {
    /// Lists `ends`, with their starts.
    #[inline(always)]
    pub(super) fn recover<V: Vector>(
        &self,
        v: V,
        sorted: Sorted<'_>,
        ends: &Bits,
        registers: &mut [Bits],
        endings: &mut Endings,
    ) {
        endings.list(ends);
        let batches = endings.ends.as_chunks::<WORDS>().0.iter().zip(&mut endings.starts);
        for (ends, starts) in batches.take(endings.len.div_ceil(WORDS)) {
            *starts = self.starts(v, sorted, &Bits::of(|i| ends[i].into()), registers);
        }
    }

    #[inline(always)]
    fn starts<V: Vector>(
        &self,
        v: V,
        Sorted { units, classes }: Sorted<'_>,
        bytes: &Bits,
        registers: &mut [Bits],
    ) -> Bits {
        let ends = units.ranks_of(bytes);
        // As elsewhere, anything is possible from the edge of the chunk on.
        let beyond = Bits::of(|i| u64::MAX << ends[i].min(63));
        let marker = match self {
            Lanes::Fixed(len) => Bits([1 << len; WORDS]),
            Lanes::Backward(circuit) => {
                for inputs in circuit.inputs.chunk_by(|a, b| a.class == b.class) {
                    let class = v.windows(&classes[inputs[0].class], &ends);
                    let class = Loaded::new(v, &Bits::of(|i| class[i].reverse_bits()));
                    for input in inputs {
                        let members = class ^ Loaded::splat(v, input.flip);
                        let shift = u32::from(input.side == Direction::Backward);
                        registers[usize::from(input.register)] =
                            (members >> shift | Loaded::new(v, &beyond)).store();
                    }
                }
                evaluate::<Apart, V>(v, &circuit.ops, registers)
            }
        };
        let mut lengths = marker;
        let mut lost =
            Bits::of(|i| marker[i] & beyond[i] | u64::from(ends[i] == units.count as u64));
        if let Some(offsets) = &units.offsets {
            let offsets = v.windows(offsets, bytes);
            let offsets = Bits::of(|i| offsets[i].reverse_bits());
            for i in 0..WORDS {
                lengths[i] = v.deposit(marker[i], offsets[i]);
                lost[i] |= marker[i].unbounded_shr(offsets[i].count_ones());
            }
        }
        Bits::of(|i| lengths[i].reverse_bits() | u64::from(lost[i] != 0))
    }
}
