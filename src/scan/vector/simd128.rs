//! The registers of WebAssembly's simd128. A module cannot ask for them at run time, so this file is
//! compiled only with `-C target-feature=+simd128`.

use std::arch::wasm32::*;
use std::mem::transmute;

use super::Kernel;
use super::narrow::{Narrow, Registers};

#[derive(Clone, Copy, Debug)]
pub(super) struct Simd128;

impl Simd128 {
    #[inline(never)]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(Narrow(self))
    }
}

impl Registers for Simd128 {
    type Register = v128;

    #[inline(always)]
    fn load(self, bytes: &[u8; 16]) -> v128 {
        // SAFETY: both types are 16 bytes in which any bits are valid.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn words(self, a: v128) -> [u64; 2] {
        // SAFETY: both types are 16 bytes in which any bits are valid.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn load_words(self, words: [u64; 2]) -> v128 {
        u64x2(words[0], words[1])
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> v128 {
        u8x16_splat(byte)
    }

    #[inline(always)]
    fn and(self, a: v128, b: v128) -> v128 {
        v128_and(a, b)
    }

    #[inline(always)]
    fn or(self, a: v128, b: v128) -> v128 {
        v128_or(a, b)
    }

    #[inline(always)]
    fn xor(self, a: v128, b: v128) -> v128 {
        v128_xor(a, b)
    }

    #[inline(always)]
    fn min(self, a: v128, b: v128) -> v128 {
        u8x16_min(a, b)
    }

    #[inline(always)]
    fn equal(self, a: v128, b: v128) -> v128 {
        u8x16_eq(a, b)
    }

    /// x86 has no shift of bytes, and an engine would build the mask anew for each.
    #[inline(always)]
    fn high_nibbles(self, a: v128) -> v128 {
        self.and(u16x8_shr(a, 4), self.splat(15))
    }

    #[inline(always)]
    fn look_up(self, table: v128, indices: v128) -> v128 {
        u8x16_swizzle(table, indices)
    }

    #[inline(always)]
    fn any(self, mask: v128) -> bool {
        v128_any_true(mask)
    }

    #[inline(always)]
    fn is_zero(self, a: v128) -> bool {
        !v128_any_true(a)
    }

    #[inline(always)]
    fn half_bits(self, [a, b]: [v128; 2]) -> u32 {
        u32::from(u8x16_bitmask(a)) | u32::from(u8x16_bitmask(b)) << 16
    }

    #[inline(always)]
    fn shift_bytes(self, a: v128) -> v128 {
        u8x16_shuffle::<15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30>(
            self.splat(0),
            a,
        )
    }

    #[inline(always)]
    fn add(self, a: v128, b: v128) -> v128 {
        u64x2_add(a, b)
    }

    #[inline(always)]
    fn shift_left(self, a: v128, by: u32) -> v128 {
        u64x2_shl(a, by)
    }

    #[inline(always)]
    fn shift_right(self, a: v128, by: u32) -> v128 {
        u64x2_shr(a, by)
    }

    #[inline(always)]
    fn slide(self, before: v128, a: v128) -> v128 {
        u64x2_shuffle::<1, 2>(before, a)
    }
}
