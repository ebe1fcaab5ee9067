//! The registers of NEON, on 64-bit ARM.
//!
//! No instruction gathers a bit from each byte. A narrowing shift tells whether a mask has any set,
//! which is all that a scan asks of most blocks. Pairwise sums give the bits themselves.

use std::arch::aarch64::*;
use std::mem::transmute;

use super::Kernel;
use super::narrow::{NIBBLE_BITS, Narrow, Registers};
use crate::scan::ByteSet;

/// This file is compiled only for a target that has NEON.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neon;

impl Neon {
    #[inline(never)]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(Narrow(self))
    }

    /// Two bits in each byte: those of two neighbouring bytes of the masks.
    #[inline(always)]
    fn bit_pairs(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        let bits = self.load(&NIBBLE_BITS);
        // SAFETY: the target has NEON.
        unsafe { vpaddq_u8(self.and(a, bits), self.and(b, bits)) }
    }
}

impl Registers for Neon {
    type Register = uint8x16_t;

    #[inline(always)]
    fn load(self, bytes: &[u8; 16]) -> uint8x16_t {
        // SAFETY: both types are 16 bytes in which any bits are valid.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn words(self, a: uint8x16_t) -> [u64; 2] {
        // SAFETY: both types are 16 bytes in which any bits are valid.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn load_words(self, words: [u64; 2]) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vreinterpretq_u8_u64(vcombine_u64(vcreate_u64(words[0]), vcreate_u64(words[1]))) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vdupq_n_u8(byte) }
    }

    #[inline(always)]
    fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vandq_u8(a, b) }
    }

    #[inline(always)]
    fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vorrq_u8(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { veorq_u8(a, b) }
    }

    #[inline(always)]
    fn min(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vminq_u8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vceqq_u8(a, b) }
    }

    #[inline(always)]
    fn high_nibbles(self, a: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vshrq_n_u8(a, 4) }
    }

    #[inline(always)]
    fn look_up(self, table: uint8x16_t, indices: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vqtbl1q_u8(table, indices) }
    }

    /// One look-up covers both halves of the set. Its indices depend on the bytes alone.
    #[inline(always)]
    fn entries(self, set: &ByteSet, bytes: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe {
            let table = uint8x16x2_t(self.load_at(&set.0, 0), self.load_at(&set.0, 16));
            vqtbl2q_u8(table, vsliq_n_u8(bytes, vshrq_n_u8(bytes, 7), 4))
        }
    }

    #[inline(always)]
    fn has_bit(self, a: uint8x16_t, bits: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vtstq_u8(a, bits) }
    }

    #[inline(always)]
    fn any(self, mask: uint8x16_t) -> bool {
        // SAFETY: the target has NEON.
        unsafe {
            vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(mask), 4)), 0) != 0
        }
    }

    #[inline(always)]
    fn is_zero(self, a: uint8x16_t) -> bool {
        // SAFETY: the target has NEON.
        unsafe { self.words(vpmaxq_u8(a, a))[0] == 0 }
    }

    #[inline(always)]
    fn half_bits(self, [a, b]: [uint8x16_t; 2]) -> u32 {
        // SAFETY: the target has NEON.
        unsafe {
            let pairs = self.bit_pairs(a, b);
            let nibbles = vpaddq_u8(pairs, pairs);
            self.words(vpaddq_u8(nibbles, nibbles))[0] as u32
        }
    }

    #[inline(always)]
    fn bits(self, [a, b, c, d]: [uint8x16_t; 4]) -> u64 {
        // SAFETY: the target has NEON.
        unsafe {
            let nibbles = vpaddq_u8(self.bit_pairs(a, b), self.bit_pairs(c, d));
            self.words(vpaddq_u8(nibbles, nibbles))[0]
        }
    }

    #[inline(always)]
    fn high(self, a: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vcltzq_s8(vreinterpretq_s8_u8(a)) }
    }

    #[inline(always)]
    fn mirror(self, a: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vrbitq_u8(a) }
    }

    #[inline(always)]
    fn shift_bytes(self, a: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vextq_u8(self.splat(0), a, 15) }
    }

    #[inline(always)]
    fn add(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vreinterpretq_u8_u64(vaddq_u64(vreinterpretq_u64_u8(a), vreinterpretq_u64_u8(b))) }
    }

    #[inline(always)]
    fn shift_left(self, a: uint8x16_t, by: u32) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vreinterpretq_u8_u64(vshlq_u64(vreinterpretq_u64_u8(a), vdupq_n_s64(by.into()))) }
    }

    #[inline(always)]
    fn shift_right(self, a: uint8x16_t, by: u32) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe {
            vreinterpretq_u8_u64(vshlq_u64(vreinterpretq_u64_u8(a), vdupq_n_s64(-i64::from(by))))
        }
    }

    #[inline(always)]
    fn slide(self, before: uint8x16_t, a: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vextq_u8(before, a, 8) }
    }
}
