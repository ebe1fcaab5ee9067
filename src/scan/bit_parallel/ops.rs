//! The operations on a marker, and the two ways in which its words can be laid out.

use super::bits::{Bits, Loaded, WHOLE};
use crate::scan::vector::Vector;

/// An index into the streams of a chunk: the inputs, and then what the operations store.
pub(super) type Register = u8;

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    /// The marker goes on every offset from which reading can set out.
    Begin,
    Load(Register),
    Store(Register),
    And(Register),
    Or(Register),
    /// Moves the marker this far, onto offsets that the register has.
    Step(Register, u8),
    /// The same, and it may also stay.
    Maybe(Register, u8),
    /// Any number of steps of one.
    Star(Register),
}

type Block<V> = Loaded<V, 1>;

/// What the bits of a marker stand for. Reading always moves them up.
pub(super) trait Layout {
    const BEGIN: u64;

    /// Moves each bit of a block up by 1 to 32 places. The first block has ones `before` it.
    fn shift<V: Vector>(before: Block<V>, bits: Block<V>, by: u32) -> Block<V>;

    #[inline(always)]
    fn step<V: Vector>(before: Block<V>, bits: Block<V>) -> Block<V> {
        Self::shift(before, bits, 1)
    }

    /// Any number of steps onto `runs`. A carry spreads each seed upward through its run of ones.
    fn star<V: Vector, const N: usize>(marker: &mut Loaded<V, N>, runs: &Bits);
}

/// The bits that `sum`, of `seeds` and `runs`, has reached.
#[inline(always)]
fn spread<V: Vector, const N: usize>(
    seeds: Loaded<V, N>,
    runs: Loaded<V, N>,
    sum: Loaded<V, N>,
) -> Loaded<V, N> {
    seeds | runs & !sum
}

/// One long number, with a bit for each offset of a chunk. Ones come in from beyond its edge.
pub(super) struct Contiguous;

impl Contiguous {
    /// Moves each bit of a stream up by one place.
    #[inline(always)]
    pub(super) fn stepped<V: Vector, const N: usize>(mut bits: Loaded<V, N>) -> Loaded<V, N> {
        let mut before = Block::splat(bits.v, u64::MAX);
        for i in 0..N {
            let block = bits.get(i);
            bits.set(i, Contiguous::step(before, block));
            before = block;
        }
        bits
    }

    /// As `star`, but a carry goes only into the next word. Returns whether none had to go further.
    #[inline(always)]
    fn short_star<V: Vector, const N: usize>(marker: &mut Loaded<V, N>, runs: &Bits) -> bool {
        let v = marker.v;
        let [mut before, mut carried, mut lost] =
            [Block::splat(v, u64::MAX), Block::splat(v, 0), Block::splat(v, 0)];
        for i in 0..N {
            let (bits, runs) = (marker.get(i), Block::block(v, runs, i));
            let seeds = Contiguous::step(before, bits) & runs;
            let own = seeds.wrapping_add(runs);
            let carries = spread(seeds, runs, own) >> 63;
            let sum = own.wrapping_add(carries.below(carried));
            marker.set(i, bits | spread(seeds, runs, sum));
            (before, carried, lost) = (bits, carries, lost | own & !sum);
        }
        (lost >> 63).is_zero()
    }
}

impl Layout for Contiguous {
    const BEGIN: u64 = u64::MAX;

    #[inline(always)]
    fn shift<V: Vector>(before: Block<V>, bits: Block<V>, by: u32) -> Block<V> {
        bits << by | bits.below(before) >> (64 - by)
    }

    #[inline(always)]
    fn star<V: Vector, const N: usize>(marker: &mut Loaded<V, N>, runs: &Bits) {
        // Few runs fill a word, and only wide vectors compare words as the whole sum needs.
        if !V::IS_WIDE && Contiguous::short_star(marker, runs) {
            return;
        }
        let (v, b) = (marker.v, runs);
        let runs = Loaded::new(v, runs);
        let seeds = Contiguous::stepped(*marker) & runs;
        let a = seeds.store();
        // Which words make a carry and which pass one on is itself a sum, of a bit for each word.
        let (mut makes, mut passes): (u64, u64) = (0, 0);
        for (i, (&a, &b)) in a.iter().zip(b.iter()).enumerate() {
            makes |= u64::from(a > !b) << i;
            passes |= u64::from(a == !b) << i;
        }
        let carries = ((makes << 1) + passes) ^ passes;
        let sum = Bits::of(|i| a[i].wrapping_add(b[i]).wrapping_add(carries >> i & 1));
        *marker = *marker | spread(seeds, runs, Loaded::new(v, &sum));
    }
}

/// Each word on its own, setting out from bit 0. If a match can be `LONG` enough to leave the word,
/// the top bit keeps whatever goes further.
pub(super) struct PerLane<const LONG: bool>;

const TOP: u64 = 1 << 63;

impl<const LONG: bool> Layout for PerLane<LONG> {
    const BEGIN: u64 = 1;

    #[inline(always)]
    fn shift<V: Vector>(_: Block<V>, bits: Block<V>, by: u32) -> Block<V> {
        if !LONG {
            return bits << by;
        }
        let gone = (bits >> (63 - by)).wrapping_add(Loaded::splat(bits.v, !TOP));
        bits << by | gone & Loaded::splat(bits.v, TOP)
    }

    #[inline(always)]
    fn step<V: Vector>(_: Block<V>, bits: Block<V>) -> Block<V> {
        if LONG { bits << 1 | bits & Loaded::splat(bits.v, TOP) } else { bits << 1 }
    }

    #[inline(always)]
    fn star<V: Vector, const N: usize>(marker: &mut Loaded<V, N>, runs: &Bits) {
        // A marker on the top bit stays there, as it may take no step at all.
        let runs = Loaded::new(marker.v, runs);
        let seeds = *marker << 1 & runs;
        *marker = *marker | spread(seeds, runs, seeds.wrapping_add(runs));
    }
}

/// The first `N` blocks of the marker after `ops`.
#[inline(always)]
pub(super) fn evaluate<L: Layout, V: Vector, const N: usize>(
    v: V,
    ops: &[Op],
    registers: &mut [Bits],
) -> Loaded<V, N> {
    let marker = &mut Loaded::<V, N>::splat(v, L::BEGIN);
    // A marker that does not fit in registers is best left in memory, and changed block by block.
    let marker = if V::IS_WIDE || N < WHOLE { marker } else { std::hint::black_box(marker) };
    for &op in ops {
        macro_rules! update {
            ($register:expr, |$before:pat_param, $bits:ident, $other:ident| $new:expr) => {{
                let register = &registers[usize::from($register)];
                let mut before = Block::splat(v, u64::MAX);
                for i in 0..N {
                    let ($bits, $other) = (marker.get(i), Block::block(v, register, i));
                    let $before = std::mem::replace(&mut before, $bits);
                    marker.set(i, $new);
                }
            }};
        }
        match op {
            Op::Begin => *marker = Loaded::splat(v, L::BEGIN),
            Op::Load(from) => update!(from, |_, _bits, other| other),
            Op::Store(to) => {
                let register = &mut registers[usize::from(to)];
                for i in 0..N {
                    marker.get(i).store_block(register, i);
                }
            }
            Op::And(other) => update!(other, |_, bits, other| bits & other),
            Op::Or(other) => update!(other, |_, bits, other| bits | other),
            // The commonest step. By one place, a shift is an addition, which more units can do.
            Op::Step(onto, 1) => update!(onto, |before, bits, onto| L::step(before, bits) & onto),
            Op::Step(onto, by) => {
                update!(onto, |before, bits, onto| L::shift(before, bits, by.into()) & onto);
            }
            Op::Maybe(onto, by) => {
                update!(onto, |before, bits, onto| bits | L::shift(before, bits, by.into()) & onto);
            }
            Op::Star(onto) => L::star(marker, &registers[usize::from(onto)]),
        }
    }
    *marker
}
