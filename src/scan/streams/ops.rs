//! The operations on a marker, and the two ways in which its words can be laid out.

use crate::scan::vector::Vector;

pub(super) const WORDS: usize = 32;

pub(super) type Bits = [u64; WORDS];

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

/// What the bits of a marker stand for. Reading always moves them up.
pub(super) trait Layout {
    const BEGIN: u64;

    /// Moves each bit up by 1 to 32 places.
    fn shift<V: Vector>(v: V, bits: &Bits, by: u8) -> Bits;

    fn add(a: &Bits, b: &Bits) -> Bits;
}

/// One long number, with a bit for each offset of a chunk. Ones come in from beyond its edge.
pub(super) struct Joined;

impl Layout for Joined {
    const BEGIN: u64 = u64::MAX;

    #[inline(always)]
    fn shift<V: Vector>(v: V, bits: &Bits, by: u8) -> Bits {
        let below = v.below(bits);
        words(|i| bits[i] << (by % 64) | below[i] >> (by.wrapping_neg() % 64))
    }

    #[inline(always)]
    fn add(a: &Bits, b: &Bits) -> Bits {
        let mut carry = 0;
        words(|i| {
            let sum = u128::from(a[i]) + u128::from(b[i]) + carry;
            carry = sum >> 64;
            sum as u64
        })
    }
}

/// Each word on its own, setting out from bit 0. The top bit keeps whatever goes further.
pub(super) struct Apart;

impl Layout for Apart {
    const BEGIN: u64 = 1;

    #[inline(always)]
    fn shift<V: Vector>(_: V, bits: &Bits, by: u8) -> Bits {
        words(|i| bits[i] << (by % 64) | (bits[i] >> (63 - by % 64)).wrapping_neg() & 1 << 63)
    }

    #[inline(always)]
    fn add(a: &Bits, b: &Bits) -> Bits {
        words(|i| a[i].wrapping_add(b[i]))
    }
}

/// The marker after `ops`.
#[inline(always)]
pub(super) fn evaluate<L: Layout, V: Vector>(v: V, ops: &[Op], registers: &mut [Bits]) -> Bits {
    let mut marker = [L::BEGIN; WORDS];
    for &op in ops {
        let read = |register: Register| &registers[usize::from(register)];
        marker = match op {
            Op::Begin => [L::BEGIN; WORDS],
            Op::Load(from) => *read(from),
            Op::Store(to) => {
                registers[usize::from(to)] = marker;
                marker
            }
            Op::And(other) => and(&marker, read(other)),
            Op::Or(other) => or(&marker, read(other)),
            Op::Step(onto, by) => and(&L::shift(v, &marker, by), read(onto)),
            Op::Maybe(onto, by) => or(&marker, &and(&L::shift(v, &marker, by), read(onto))),
            Op::Star(onto) => {
                // A carry spreads each seed upward through its run of ones.
                let runs = read(onto);
                let seeds = and(&L::shift(v, &marker, 1), runs);
                let sums = L::add(&seeds, runs);
                words(|i| marker[i] | seeds[i] | (sums[i] ^ runs[i]) & runs[i])
            }
        };
    }
    marker
}

/// As `array::from_fn`, which is not always inlined and then runs without vectors.
#[inline(always)]
pub(super) fn words(mut word: impl FnMut(usize) -> u64) -> Bits {
    let mut bits = [0; WORDS];
    for (i, slot) in bits.iter_mut().enumerate() {
        *slot = word(i);
    }
    bits
}

#[inline(always)]
fn and(a: &Bits, b: &Bits) -> Bits {
    words(|i| a[i] & b[i])
}

#[inline(always)]
fn or(a: &Bits, b: &Bits) -> Bits {
    words(|i| a[i] | b[i])
}

#[inline(always)]
pub(super) fn reverse(bits: &Bits) -> Bits {
    words(|i| bits[WORDS - 1 - i].reverse_bits())
}

#[inline(always)]
pub(super) fn ones_from(index: usize) -> Bits {
    words(|i| u64::MAX.unbounded_shl(index.saturating_sub(64 * i) as u32))
}
