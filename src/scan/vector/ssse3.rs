//! The registers of SSSE3, for an x86-64 without AVX2. Nothing later is assumed.

use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::transmute;

use super::Kernel;
use super::narrow::{Narrow, Registers};

#[derive(Clone, Copy, Debug)]
pub(super) struct Ssse3 {
    has_popcnt: bool,
}

impl Ssse3 {
    pub(super) fn detect() -> Option<Ssse3> {
        let has_popcnt = is_x86_feature_detected!("popcnt");
        is_x86_feature_detected!("ssse3").then_some(Ssse3 { has_popcnt })
    }

    /// # Safety
    ///
    /// The processor must have SSSE3 and `popcnt`.
    #[inline(always)]
    pub(super) unsafe fn assumed() -> Ssse3 {
        Ssse3 { has_popcnt: true }
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        // Some targets have SSSE3 throughout, and would inline every kernel into its callers.
        #[inline(never)]
        #[target_feature(enable = "ssse3")]
        fn enabled<K: Kernel>(r: Ssse3, kernel: K) -> K::Output {
            kernel.run(Narrow(r))
        }
        // SAFETY: `self` proves SSSE3.
        unsafe { enabled(self, kernel) }
    }
}

/// LLVM would see through to a vector of truth values, and carry that round loops byte by byte.
#[inline(always)]
pub(super) fn opaque(mut bits: u64) -> u64 {
    // SAFETY: there are no instructions.
    unsafe { asm!("/* {} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags)) };
    bits
}

impl Registers for Ssse3 {
    type Register = __m128i;

    #[inline(always)]
    fn load(self, bytes: &[u8; 16]) -> __m128i {
        // SAFETY: both types are 16 bytes in which any bits are valid.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn words(self, a: __m128i) -> [u64; 2] {
        // SAFETY: both types are 16 bytes in which any bits are valid.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn load_words(self, words: [u64; 2]) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_set_epi64x(words[1] as i64, words[0] as i64) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn and(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_and_si128(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_or_si128(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_xor_si128(a, b) }
    }

    #[inline(always)]
    fn min(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_min_epu8(a, b) }
    }

    #[inline(always)]
    fn equal(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_cmpeq_epi8(a, b) }
    }

    #[inline(always)]
    fn high_nibbles(self, a: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { self.and(_mm_srli_epi16(a, 4), self.splat(15)) }
    }

    #[inline(always)]
    fn look_up(self, table: __m128i, indices: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_shuffle_epi8(table, indices) }
    }

    #[inline(always)]
    fn look_up_ascii(self, table: __m128i, bytes: __m128i) -> __m128i {
        self.look_up(table, bytes)
    }

    #[inline(always)]
    fn any(self, mask: __m128i) -> bool {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_movemask_epi8(mask) != 0 }
    }

    #[inline(always)]
    fn is_zero(self, a: __m128i) -> bool {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_movemask_epi8(self.equal(a, self.splat(0))) == 0xFFFF }
    }

    #[inline(always)]
    fn half_bits(self, [a, b]: [__m128i; 2]) -> u32 {
        // SAFETY: `self` proves SSSE3.
        let (a, b) = unsafe { (_mm_movemask_epi8(a), _mm_movemask_epi8(b)) };
        a as u32 | (b as u32) << 16
    }

    #[inline(always)]
    fn bits(self, [a, b, c, d]: [__m128i; 4]) -> u64 {
        opaque(u64::from(self.half_bits([a, b])) | u64::from(self.half_bits([c, d])) << 32)
    }

    #[inline(always)]
    fn shift_bytes(self, a: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_bslli_si128(a, 1) }
    }

    #[inline(always)]
    fn add(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_add_epi64(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, a: __m128i, by: u32) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_sll_epi64(a, _mm_cvtsi32_si128(by as i32)) }
    }

    #[inline(always)]
    fn shift_right(self, a: __m128i, by: u32) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_srl_epi64(a, _mm_cvtsi32_si128(by as i32)) }
    }

    #[inline(always)]
    fn slide(self, before: __m128i, a: __m128i) -> __m128i {
        // SAFETY: `self` proves SSSE3.
        unsafe { _mm_alignr_epi8(a, before, 8) }
    }

    /// All but the oldest have the instruction. A branch for it spares a second copy of each kernel.
    #[inline(always)]
    fn count_ones(self, mut bits: u64) -> u32 {
        if !self.has_popcnt {
            return bits.count_ones();
        }
        // SAFETY: the processor has it. Without `pure`, it cannot be moved before the branch.
        unsafe { asm!("popcnt {0}, {0}", inout(reg) bits, options(nomem, nostack)) };
        bits as u32
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], index: usize) {
        // SAFETY: every x86-64 has SSE, and a prefetch of any address is harmless.
        unsafe { _mm_prefetch(bytes.as_ptr().wrapping_add(index).cast(), _MM_HINT_T0) }
    }
}
