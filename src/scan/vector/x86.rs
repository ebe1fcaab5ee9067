//! The vector operations in AVX2 and AVX-512.

use std::arch::x86_64::*;

use super::{BLOCK, Buckets, ByteSet, Kernel, Vector};

/// For each high nibble, its bit in an entry of a `ByteSet`.
const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// Declares a type that only its `detect` can make, and the way to run a kernel with it.
macro_rules! instruction_set {
    ($name:ident: $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $name(());

        impl $name {
            pub(super) fn detect() -> Option<$name> {
                ($(is_x86_feature_detected!($feature))&&+).then_some($name(()))
            }

            #[inline]
            pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
                $(#[target_feature(enable = $feature)])+
                fn enabled<K: Kernel>(v: $name, kernel: K) -> K::Output {
                    kernel.run(v)
                }
                // SAFETY: `self` proves that the processor has these features.
                unsafe { enabled(self, kernel) }
            }
        }
    };
}

instruction_set!(Avx2: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
instruction_set!(Avx512: "avx512bw", "avx512vbmi", "avx512vbmi2", "gfni", "bmi1", "bmi2", "lzcnt", "popcnt");

/// The 16 bytes of `table` from `at`.
#[inline(always)]
fn lane(table: &[u8], at: usize) -> __m128i {
    // SAFETY: the slice has 16 bytes, and every x86-64 has SSE2.
    unsafe { _mm_loadu_si128(table[at..at + 16].as_ptr().cast()) }
}

#[inline(always)]
fn prefetch(bytes: &[u8], index: usize) {
    // SAFETY: every x86-64 has SSE, and a prefetch of any address is harmless.
    unsafe { _mm_prefetch(bytes.as_ptr().wrapping_add(index).cast(), _MM_HINT_T0) }
}

type Pair = [__m256i; 2];

impl Avx2 {
    /// Looks each byte's low nibble up in `table`. A byte with its top bit set gets zero.
    #[inline(always)]
    fn shuffle(self, table: __m128i, [a, b]: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let table = _mm256_broadcastsi128_si256(table);
            [_mm256_shuffle_epi8(table, a), _mm256_shuffle_epi8(table, b)]
        }
    }

    #[inline(always)]
    fn high_nibbles(self, [a, b]: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        self.and(unsafe { [_mm256_srli_epi16(a, 4), _mm256_srli_epi16(b, 4)] }, self.splat(15))
    }
}

impl Vector for Avx2 {
    type Block = Pair;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Pair {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { std::mem::transmute(*bytes) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Pair {
        // SAFETY: `self` proves AVX2.
        [unsafe { _mm256_set1_epi8(byte as i8) }; 2]
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn xor(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_xor_si256(a[0], b[0]), _mm256_xor_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn buckets(self, block: Pair, table: &Buckets) -> Pair {
        let low = self.shuffle(lane(&table.by_low_nibble, 0), self.and(block, self.splat(15)));
        self.and(low, self.shuffle(lane(&table.by_high_nibble, 0), self.high_nibbles(block)))
    }

    #[inline(always)]
    fn zeros(self, [a, b]: Pair) -> u64 {
        let [zero, _] = self.splat(0);
        // SAFETY: `self` proves AVX2.
        self.high(unsafe { [_mm256_cmpeq_epi8(a, zero), _mm256_cmpeq_epi8(b, zero)] })
    }

    #[inline(always)]
    fn high(self, [a, b]: Pair) -> u64 {
        // SAFETY: `self` proves AVX2.
        let (a, b) = unsafe { (_mm256_movemask_epi8(a), _mm256_movemask_epi8(b)) };
        u64::from(a as u32) | u64::from(b as u32) << 32
    }

    #[inline(always)]
    fn members(self, block: Pair, set: &ByteSet) -> u64 {
        let ascii = self.shuffle(lane(&set.0, 0), block);
        let others = self.shuffle(lane(&set.0, 16), self.xor(block, self.splat(0x80)));
        let bit = self.shuffle(lane(&NIBBLE_BITS, 0), self.high_nibbles(block));
        !self.zeros(self.and(self.or(ascii, others), bit))
    }

    #[inline(always)]
    fn extract(self, bits: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pext_u64(bits, mask) }
    }

    #[inline(always)]
    fn deposit(self, bits: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(bits, mask) }
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> Pair {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { std::mem::transmute(*words) }
    }

    #[inline(always)]
    fn words(self, block: Pair) -> [u64; 8] {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { std::mem::transmute(block) }
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_left(self, [a, b]: Pair, by: u32) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let by = _mm256_set1_epi64x(by.into());
            [_mm256_sllv_epi64(a, by), _mm256_sllv_epi64(b, by)]
        }
    }

    #[inline(always)]
    fn shift_right(self, [a, b]: Pair, by: u32) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let by = _mm256_set1_epi64x(by.into());
            [_mm256_srlv_epi64(a, by), _mm256_srlv_epi64(b, by)]
        }
    }

    #[inline(always)]
    fn slide(self, [_, before]: Pair, [a, b]: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            [
                _mm256_alignr_epi8(a, _mm256_permute2x128_si256(before, a, 0x21), 8),
                _mm256_alignr_epi8(b, _mm256_permute2x128_si256(a, b, 0x21), 8),
            ]
        }
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], index: usize) {
        prefetch(bytes, index);
    }
}

impl Vector for Avx512 {
    type Block = __m512i;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the array has 64 bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> __m512i {
        let len = bytes.len().min(BLOCK) as u32;
        // SAFETY: `self` proves AVX-512 and BMI2, and the mask selects only bytes of the slice.
        unsafe { _mm512_maskz_loadu_epi8(_bzhi_u64(u64::MAX, len), bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn buckets(self, block: __m512i, table: &Buckets) -> __m512i {
        let halves = table.by_seven_bits.as_chunks().0;
        // SAFETY: `self` proves AVX-512 with VBMI.
        unsafe { _mm512_permutex2var_epi8(self.load(&halves[0]), block, self.load(&halves[1])) }
    }

    #[inline(always)]
    fn zeros(self, block: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_testn_epi8_mask(block, block) }
    }

    #[inline(always)]
    fn high(self, block: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_movepi8_mask(block) }
    }

    #[inline(always)]
    fn members(self, block: __m512i, set: &ByteSet) -> u64 {
        // SAFETY: `self` proves AVX-512 with VBMI, and the set has 32 bytes.
        unsafe {
            // The indices depend on the block alone, so several sets share them.
            let top = self.and(_mm512_srli_epi16(block, 3), self.splat(16));
            let entry = self.or(self.and(block, self.splat(15)), top);
            let nibble_bits = _mm512_broadcast_i32x4(lane(&NIBBLE_BITS, 0));
            let bit = _mm512_permutexvar_epi8(_mm512_srli_epi16(block, 4), nibble_bits);
            let entries = _mm512_zextsi256_si512(_mm256_loadu_si256(set.0.as_ptr().cast()));
            _mm512_test_epi8_mask(_mm512_permutexvar_epi8(entry, entries), bit)
        }
    }

    #[inline(always)]
    fn extract(self, bits: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pext_u64(bits, mask) }
    }

    #[inline(always)]
    fn deposit(self, bits: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(bits, mask) }
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> __m512i {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { std::mem::transmute(*words) }
    }

    #[inline(always)]
    fn words(self, block: __m512i) -> [u64; 8] {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { std::mem::transmute(block) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, block: __m512i, by: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_sllv_epi64(block, _mm512_set1_epi64(by.into())) }
    }

    #[inline(always)]
    fn shift_right(self, block: __m512i, by: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_srlv_epi64(block, _mm512_set1_epi64(by.into())) }
    }

    #[inline(always)]
    fn slide(self, before: __m512i, block: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_alignr_epi64(block, before, 7) }
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], index: usize) {
        prefetch(bytes, index);
    }

    #[inline(always)]
    fn windows(self, bits: &[u64; 32], indices: &[u64; 32]) -> [u64; 32] {
        // SAFETY: `self` proves AVX-512 with VBMI2, and the types that are transmuted have 256
        // bytes in which any bits are valid.
        unsafe {
            let [a, b, c, d]: [__m512i; 4] = std::mem::transmute(*bits);
            let mut windows: [__m512i; 4] = std::mem::transmute(*indices);
            for window in &mut windows {
                let word = _mm512_srli_epi64(*window, 6);
                let mut pair = [word, _mm512_sub_epi64(word, _mm512_set1_epi64(1))];
                for word in &mut pair {
                    *word = _mm512_mask_blend_epi64(
                        _mm512_test_epi64_mask(*word, _mm512_set1_epi64(16)),
                        _mm512_permutex2var_epi64(a, *word, b),
                        _mm512_permutex2var_epi64(c, *word, d),
                    );
                }
                *window = _mm512_shldv_epi64(pair[0], pair[1], self.xor(*window, self.splat(63)));
            }
            std::mem::transmute(windows)
        }
    }
}
