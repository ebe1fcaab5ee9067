//! The starts of the matches at up to 32 ends at once.
//!
//! Each end gets a lane: one word, in which bit `n` stands for the offset `n` units before it. The
//! pattern's operations, read backward, move a marker from bit 0 onto the length of every match.

use super::bits::{Bits, Loaded, WHOLE, WORDS};
use super::classify::Units;
use super::compile::Circuit;
use super::ops::{PerLane, evaluate};
use super::packing::{Moves, Packing};
use crate::automaton::Direction;
use crate::scan::byte_set::ones;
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
#[derive(Clone, Debug, Default)]
pub(super) struct Endings {
    /// From the chunk's first byte. Both lists have room to spare after `len`.
    ends: Vec<u16>,
    /// Bit 0 says that some match may start out of reach.
    starts: Vec<u64>,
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
        let starts = self.starts[index];
        (starts & 1 == 0 && end <= limit).then(|| {
            self.passed += 1;
            Ending { end, starts }
        })
    }

    /// Takes the next endings for as long as they are whole.
    #[inline(always)]
    pub(super) fn fold<B>(
        &mut self,
        base: usize,
        mut all: B,
        mut f: impl FnMut(B, Ending) -> B,
    ) -> B {
        let mut passed = self.passed;
        for (&end, &starts) in self.ends[passed..self.len].iter().zip(&self.starts[passed..]) {
            if starts & 1 != 0 {
                break;
            }
            all = f(all, Ending { end: base + usize::from(end), starts });
            passed += 1;
        }
        self.passed = passed;
        all
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.len, self.passed) = (0, 0);
    }

    #[inline(always)]
    fn list<V: Vector>(&mut self, v: V, ends: &Bits) {
        self.ends.resize(65 * WORDS, 0);
        let in_use = ends.iter().enumerate().map(|(i, &word)| u64::from(word != 0) << i).sum();
        let mut filled = 0;
        for index in ones(in_use) {
            let (mut word, base) = (ends[index % WORDS], 64 * index as u16);
            // Writing four whether or not there are that many saves a branch that is hard to predict.
            let fours = self.ends[filled..].as_chunks_mut::<4>().0;
            filled += v.count_ones(word) as usize;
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
        self.len = filled;
        self.starts.resize(self.starts.len().max(filled + WORDS), 0);
    }
}

#[derive(Debug)]
pub(super) enum Lanes {
    /// Every match has this many units.
    Fixed(u32),
    /// If a match can have more than `Ending::REACH` units, it `is_long`.
    Backward { circuit: Circuit, is_long: bool },
}

/// A chunk, sorted into classes.
#[derive(Clone, Copy)]
pub(super) struct Classified<'a> {
    pub(super) units: &'a Units<'a>,
    pub(super) classes: &'a [Bits],
    /// In bytes.
    pub(super) len: usize,
}

impl Lanes {
    /// Lists `ends`, with their starts.
    #[inline(always)]
    pub(super) fn recover<V: Vector>(
        &self,
        v: V,
        classified: Classified<'_>,
        ends: &Bits,
        (registers, moves): (&mut [Bits], &mut Moves),
        endings: &mut Endings,
    ) {
        endings.list(v, ends);
        let mut done = 0;
        while done < endings.len {
            let (ends, starts) = (&endings.ends[done..], &mut endings.starts[done..]);
            // A few ends do not pay for all lanes, and narrow registers have room for only half.
            done += match endings.len - done {
                9.. if !V::IS_WIDE => {
                    self.batch::<V, 2>(v, classified, ends, registers, moves, starts)
                }
                17.. if V::IS_WIDE => {
                    self.batch::<V, WHOLE>(v, classified, ends, registers, moves, starts)
                }
                _ => self.batch::<V, 1>(v, classified, ends, registers, moves, starts),
            };
        }
        // Nothing is known of what follows the chunk.
        if let Some(last) = endings.len.checked_sub(1) {
            endings.starts[last] |= u64::from(usize::from(endings.ends[last]) == classified.len);
        }
    }

    /// Writes the starts of the first ends, and returns for how many.
    #[inline(always)]
    fn batch<V: Vector, const N: usize>(
        &self,
        v: V,
        Classified { units, classes, .. }: Classified<'_>,
        bytes: &[u16],
        registers: &mut [Bits],
        moves: &mut Moves,
        starts: &mut [u64],
    ) -> usize {
        let (bytes, starts) = (&bytes[..8 * N], &mut starts[..8 * N]);
        let bytes = Bits::of_first::<N>(|i| bytes[i].into());
        let ends = units.ranks_of::<V, N>(v, &bytes);
        // As elsewhere, anything is possible from the edge of the chunk on. So it is past a window.
        let reach = if matches!(self, Lanes::Fixed(_)) { 63 } else { V::WINDOW - 1 };
        let beyond = match ends[0] >= reach {
            true => Loaded::<V, N>::splat(v, u64::MAX << reach),
            false => Loaded::new(v, &Bits::of_first::<N>(|i| u64::MAX << ends[i].min(reach))),
        };
        let marker = match self {
            Lanes::Fixed(len) => Loaded::splat(v, 1 << len),
            Lanes::Backward { circuit, is_long } => {
                for inputs in circuit.inputs.chunk_by(|a, b| a.class == b.class) {
                    let class = Loaded::<V, N>::windows(v, &classes[inputs[0].class], &ends);
                    for input in inputs {
                        let members = class ^ Loaded::splat(v, input.flip);
                        let members =
                            if input.side == Direction::Backward { members >> 1 } else { members };
                        (members | beyond).store_in(&mut registers[usize::from(input.register)]);
                    }
                }
                match is_long {
                    true => evaluate::<PerLane<true>, V, N>(v, &circuit.ops, registers),
                    false => evaluate::<PerLane<false>, V, N>(v, &circuit.ops, registers),
                }
            }
        };
        let (mut lengths, mut lost) = (marker, marker & beyond);
        if let Some(Packing { masks: offsets, .. }) = units.offsets {
            let offsets = Loaded::<V, N>::windows(v, offsets, &bytes).store();
            let (mut spread, marker) = (marker.store(), marker.store());
            Packing::<N>::new(v, &offsets, moves).spread(v, &mut spread);
            let far = Bits::of_first::<N>(|i| marker[i].unbounded_shr(v.count_ones(offsets[i])));
            (lengths, lost) = (Loaded::new(v, &spread), lost | Loaded::new(v, &far));
        }
        // The sum has its top bit set if any other was.
        let is_lost = (lost | lost.wrapping_add(Loaded::splat(v, u64::MAX >> 1))) >> 63;
        starts.copy_from_slice(&(lengths.reverse_words() | is_lost).store()[..8 * N]);
        8 * N
    }
}
