//! The vector operations in AVX2 and AVX-512.

use std::arch::x86_64::*;
use std::mem::transmute;
use std::sync::LazyLock;

use super::narrow::{self, NIBBLE_BITS, Registers, SLIDE};
use super::ssse3::{Ssse3, opaque};
use super::{BLOCK, Buckets, Kernel, PAIRS, Pext, Vector, first_bytes};
use crate::scan::ByteSet;

/// Declares a type that only its `detect` can make, and the way to run a kernel with it.
macro_rules! instruction_set {
    ($name:ident: $($feature:tt),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $name { has_quick_pext: bool }

        impl $name {
            pub(super) fn detect() -> Option<$name> {
                ($(is_x86_feature_detected!($feature))&&+).then(|| $name { has_quick_pext: has_quick_pext() })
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
// GFNI would reverse bits a little sooner, but could not be tested: Bochs 2.7 inverts its results.
instruction_set!(Avx512: "avx2", "avx512bw", "avx512vbmi", "avx512vbmi2", "bmi1", "bmi2", "lzcnt", "popcnt");

/// AMD's processors before Zen 3, which is family 25, take up to 300 cycles for `pext` and `pdep`.
fn has_quick_pext() -> bool {
    // In a virtual machine, asking takes longer than compiling a pattern.
    static IS_QUICK: LazyLock<bool> = LazyLock::new(|| {
        #[allow(unused_unsafe, reason = "older compilers ask for it")]
        // SAFETY: every x86-64 has `cpuid`, with these two leaves.
        let (vendor, version) = unsafe { (__cpuid(0).ebx, __cpuid(1).eax) };
        let family = (version >> 8 & 0xF) + (version >> 20 & 0xFF);
        !matches!(&vendor.to_le_bytes(), b"Auth" | b"Hygo") || family >= 25
    });
    *IS_QUICK
}

/// The 16 bytes of `table` from `at`.
#[inline(always)]
fn lane(table: &[u8], at: usize) -> __m128i {
    // SAFETY: the slice has 16 bytes, and every x86-64 has SSE2.
    unsafe { _mm_loadu_si128(table[at..at + 16].as_ptr().cast()) }
}

type Pair = [__m256i; 2];

impl Avx2 {
    /// The same with the other way to pack bits, so that tests run both.
    #[cfg(feature = "testing")]
    pub(super) fn with_other_packing(self) -> Avx2 {
        Avx2 { has_quick_pext: !self.has_quick_pext }
    }

    #[inline(always)]
    fn ssse3(self) -> Ssse3 {
        // SAFETY: `self` proves `popcnt`, and AVX2 includes SSSE3.
        unsafe { Ssse3::assumed() }
    }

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

    /// The bytes whose entry of a `ByteSet` has the bit of their high nibble.
    #[inline(always)]
    fn listed(self, block: Pair, entries: Pair) -> u64 {
        let bits = self.shuffle(lane(&NIBBLE_BITS, 0), self.high_nibbles(block));
        let [a, b] = self.and(entries, bits);
        // SAFETY: `self` proves AVX2.
        self.high(unsafe { [_mm256_cmpeq_epi8(a, bits[0]), _mm256_cmpeq_epi8(b, bits[1])] })
    }

    /// Four of `windows`. Gathers are slow, so each pair of words is loaded on its own.
    #[inline(always)]
    fn four_windows(self, bits: &[u64; 32], indices: &[u64; 4]) -> __m256i {
        let pair = |i: usize| {
            let word = (indices[i] as usize / 64 % 32).max(1);
            // SAFETY: any 16 bytes are a valid vector.
            unsafe { transmute::<[u64; 2], __m128i>([bits[word - 1], bits[word]]) }
        };
        // SAFETY: `self` proves AVX2, and any 32 bytes are a valid vector.
        unsafe {
            let (even, odd) =
                (_mm256_set_m128i(pair(2), pair(0)), _mm256_set_m128i(pair(3), pair(1)));
            let (low, high) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
            let indices = transmute::<[u64; 4], __m256i>(*indices);
            let is_first = _mm256_cmpgt_epi64(_mm256_set1_epi64x(64), indices);
            let up = _mm256_andnot_si256(indices, _mm256_set1_epi64x(63));
            let down = _mm256_sub_epi64(_mm256_set1_epi64x(64), up);
            let high = _mm256_blendv_epi8(high, low, is_first);
            _mm256_or_si256(_mm256_sllv_epi64(high, up), _mm256_srlv_epi64(low, down))
        }
    }
}

impl Pext for Avx2 {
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
}

impl Vector for Avx2 {
    type Block = Pair;
    type Pext = Avx2;
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Pair {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Pair {
        if let Some(block) = bytes.first_chunk() {
            return self.load(block);
        }
        if bytes.len() < 16 {
            let bytes = first_bytes(bytes);
            return self.load_words(&[bytes as u64, (bytes >> 64) as u64, 0, 0, 0, 0, 0, 0]);
        }
        // Lengths are hard to predict, so there is no other branch on them.
        // SAFETY: `self` proves AVX2.
        unsafe {
            [
                _mm256_set_m128i(self.ssse3().load_padded(bytes, 16), lane(bytes, 0)),
                _mm256_set_m128i(
                    self.ssse3().load_padded(bytes, 48),
                    self.ssse3().load_padded(bytes, 32),
                ),
            ]
        }
    }

    #[inline(always)]
    fn load_each<const N: usize>(self, bytes: &[u8], skips: &[usize; N]) -> [Pair; N] {
        let block @ [a, b] = self.load_short(bytes);
        let after = if bytes.len() > BLOCK { first_bytes(&bytes[BLOCK..]) } else { 0 };
        // SAFETY: `self` proves AVX2, and any 16 bytes are a valid vector.
        let next = unsafe {
            let after = _mm256_zextsi128_si256(transmute::<u128, __m128i>(after));
            [_mm256_permute2x128_si256(a, b, 0x21), _mm256_permute2x128_si256(b, after, 0x21)]
        };
        let mut blocks = [block; N];
        for i in 0..N {
            // SAFETY: `self` proves AVX2.
            unsafe {
                let own = _mm256_broadcastsi128_si256(lane(&SLIDE, 16 + skips[i] % 16));
                let other = _mm256_broadcastsi128_si256(lane(&SLIDE, skips[i] % 16));
                blocks[i] = self.or(
                    [_mm256_shuffle_epi8(a, own), _mm256_shuffle_epi8(b, own)],
                    [_mm256_shuffle_epi8(next[0], other), _mm256_shuffle_epi8(next[1], other)],
                );
            }
        }
        blocks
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
        let high = self.shuffle(lane(&table.by_high_nibble, 0), self.high_nibbles(block));
        self.and(self.rough_buckets(block, table), high)
    }

    #[inline(always)]
    fn rough_buckets(self, block: Pair, table: &Buckets) -> Pair {
        self.shuffle(lane(&table.by_low_nibble, 0), self.and(block, self.splat(15)))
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
        opaque(u64::from(a as u32) | u64::from(b as u32) << 32)
    }

    #[inline(always)]
    fn members(self, block: Pair, set: &ByteSet) -> u64 {
        let ascii = self.shuffle(lane(&set.0, 0), block);
        let others = self.shuffle(lane(&set.0, 16), self.xor(block, self.splat(0x80)));
        self.listed(block, self.or(ascii, others))
    }

    #[inline(always)]
    fn half_members(self, bytes: &[u8; BLOCK / 2], set: &ByteSet) -> u32 {
        // SAFETY: `self` proves AVX2, and any 32 bytes are a valid vector.
        unsafe {
            let half = [transmute::<[u8; 32], __m256i>(*bytes); 2];
            let others = self.shuffle(lane(&set.0, 16), self.xor(half, self.splat(0x80)));
            let [entries, _] = self.or(self.shuffle(lane(&set.0, 0), half), others);
            let [bits, _] = self.shuffle(lane(&NIBBLE_BITS, 0), self.high_nibbles(half));
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(entries, bits), bits)) as u32
        }
    }

    #[inline(always)]
    fn ascii_members(self, block: Pair, set: &ByteSet) -> u64 {
        self.listed(block, self.shuffle(lane(&set.0, 0), block))
    }

    #[inline(always)]
    fn pext(self) -> Option<Avx2> {
        self.has_quick_pext.then_some(self)
    }

    #[inline(always)]
    fn shift_or(
        self,
        masks: &[u64; PAIRS],
        pairs: [Pair; 2],
        words: usize,
        carried: &mut u64,
        stop: impl FnMut(usize, u64) -> bool,
    ) -> bool {
        narrow::shift_or(self, self.ssse3(), masks, pairs, words, carried, stop)
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> Pair {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { transmute(*words) }
    }

    #[inline(always)]
    fn words(self, block: Pair) -> [u64; 8] {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { transmute(block) }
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
    fn windows(self, bits: &[u64; 32], indices: &[u64; 8]) -> Pair {
        let fours = indices.as_chunks().0;
        [self.four_windows(bits, &fours[0]), self.four_windows(bits, &fours[1])]
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], index: usize) {
        self.ssse3().prefetch(bytes, index);
    }
}

impl Avx512 {
    /// Its features include those of AVX2.
    #[inline(always)]
    fn avx2(self) -> Avx2 {
        Avx2 { has_quick_pext: self.has_quick_pext }
    }

    #[inline(always)]
    fn join(self, halves: Pair) -> __m512i {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { transmute(halves) }
    }
}

impl Vector for Avx512 {
    type Block = __m512i;
    type Pext = Avx2;
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the array has 64 bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> __m512i {
        self.join(self.avx2().load_short(bytes))
    }

    #[inline(always)]
    fn load_each<const N: usize>(self, bytes: &[u8], skips: &[usize; N]) -> [__m512i; N] {
        let (pairs, mut blocks) = (self.avx2().load_each(bytes, skips), [self.splat(0); N]);
        for i in 0..N {
            blocks[i] = self.join(pairs[i]);
        }
        blocks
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
    fn half_members(self, bytes: &[u8; BLOCK / 2], set: &ByteSet) -> u32 {
        self.avx2().half_members(bytes, set)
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
    fn pext(self) -> Option<Avx2> {
        Some(self.avx2())
    }

    #[inline(always)]
    fn shift_or(
        self,
        masks: &[u64; PAIRS],
        pairs: [__m512i; 2],
        words: usize,
        carried: &mut u64,
        stop: impl FnMut(usize, u64) -> bool,
    ) -> bool {
        narrow::shift_or(self, self.avx2().ssse3(), masks, pairs, words, carried, stop)
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> __m512i {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { transmute(*words) }
    }

    #[inline(always)]
    fn words(self, block: __m512i) -> [u64; 8] {
        // SAFETY: both types are 64 bytes in which any bits are valid.
        unsafe { transmute(block) }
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
        self.avx2().prefetch(bytes, index);
    }

    #[inline(always)]
    fn windows(self, bits: &[u64; 32], indices: &[u64; 8]) -> __m512i {
        // SAFETY: `self` proves AVX-512 with VBMI2, and the types that are transmuted have 256
        // bytes in which any bits are valid.
        unsafe {
            let [a, b, c, d]: [__m512i; 4] = transmute(*bits);
            let indices = self.load_words(indices);
            let word = _mm512_srli_epi64(indices, 6);
            let mut pair = [word, _mm512_sub_epi64(word, _mm512_set1_epi64(1))];
            for word in &mut pair {
                *word = _mm512_mask_blend_epi64(
                    _mm512_test_epi64_mask(*word, _mm512_set1_epi64(16)),
                    _mm512_permutex2var_epi64(a, *word, b),
                    _mm512_permutex2var_epi64(c, *word, d),
                );
            }
            _mm512_shldv_epi64(pair[0], pair[1], self.xor(indices, self.splat(63)))
        }
    }
}
