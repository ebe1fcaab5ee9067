//! The vector operations for every processor with vectors of 128 bits. A block is four of those.

use std::convert::Infallible;
use std::mem::transmute;

use super::{BLOCK, Buckets, PAIRS, Vector, first_bytes};
use crate::scan::ByteSet;

/// For each high nibble, its bit in an entry of a `ByteSet`.
pub(super) const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
/// Any 16 entries in a row make a shuffle that slides bytes and fills in zeros.
pub(super) const SLIDE: [u8; 48] = {
    let (mut slide, mut i) = ([0x80; 48], 0);
    while i < 16 {
        slide[16 + i] = i as u8;
        i += 1;
    }
    slide
};

/// An instruction set with registers of 16 bytes. Holding a value proves that the processor has it.
///
/// A *mask* is a register whose bytes are each all ones or zero.
pub(super) trait Registers: Copy {
    type Register: Copy;

    fn load(self, bytes: &[u8; 16]) -> Self::Register;
    fn load_words(self, words: [u64; 2]) -> Self::Register;
    fn words(self, a: Self::Register) -> [u64; 2];
    fn splat(self, byte: u8) -> Self::Register;
    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn or(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn xor(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn min(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn equal(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn high_nibbles(self, a: Self::Register) -> Self::Register;

    /// The entry at each index under 16, and zero for one from 128 on. Processors differ in between.
    fn look_up(self, table: Self::Register, indices: Self::Register) -> Self::Register;

    /// The entry for the low nibble of each ASCII byte, and zero for any other byte.
    #[inline(always)]
    fn look_up_ascii(self, table: Self::Register, bytes: Self::Register) -> Self::Register {
        self.look_up(table, self.and(bytes, self.splat(0x8F)))
    }

    /// The entry of `set` for each byte.
    #[inline(always)]
    fn entries(self, set: &ByteSet, bytes: Self::Register) -> Self::Register {
        let ascii = self.look_up_ascii(self.load_at(&set.0, 0), bytes);
        let others = self.xor(bytes, self.splat(0x80));
        self.or(ascii, self.look_up_ascii(self.load_at(&set.0, 16), others))
    }

    /// The mask of the bytes that have the one bit that is set in their byte of `bits`.
    #[inline(always)]
    fn has_bit(self, a: Self::Register, bits: Self::Register) -> Self::Register {
        self.equal(self.and(a, bits), bits)
    }

    /// Whether a mask has any byte set.
    fn any(self, mask: Self::Register) -> bool;
    fn is_zero(self, a: Self::Register) -> bool;
    /// A bit for each byte of two masks.
    fn half_bits(self, masks: [Self::Register; 2]) -> u32;

    #[inline(always)]
    fn bits(self, [a, b, c, d]: [Self::Register; 4]) -> u64 {
        u64::from(self.half_bits([a, b])) | u64::from(self.half_bits([c, d])) << 32
    }

    /// What `bits` takes for the mask of the bytes that are not ASCII. Most read only the top bits.
    #[inline(always)]
    fn high(self, a: Self::Register) -> Self::Register {
        a
    }

    /// Reverses the bits of each byte.
    #[inline(always)]
    fn mirror(self, a: Self::Register) -> Self::Register {
        const NIBBLES: u128 =
            u128::from_le_bytes([0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15]);
        let low =
            self.look_up(self.load(&(NIBBLES << 4).to_le_bytes()), self.and(a, self.splat(15)));
        self.or(low, self.look_up(self.load(&NIBBLES.to_le_bytes()), self.high_nibbles(a)))
    }

    /// Moves each byte up by one place.
    fn shift_bytes(self, a: Self::Register) -> Self::Register;

    // A register is also two words.

    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn shift_left(self, a: Self::Register, by: u32) -> Self::Register;
    fn shift_right(self, a: Self::Register, by: u32) -> Self::Register;
    /// The last word of `before`, and the first of `a`.
    fn slide(self, before: Self::Register, a: Self::Register) -> Self::Register;

    #[inline(always)]
    fn count_ones(self, bits: u64) -> u32 {
        bits.count_ones()
    }

    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _index: usize) {}

    /// The 16 bytes from `at`.
    #[inline(always)]
    fn load_at(self, bytes: &[u8], at: usize) -> Self::Register {
        self.load(&bytes[at..at + 16].as_chunks().0[0])
    }

    /// The 16 bytes from `from` of at least 16 `bytes`, padded with zeros. Near the end it loads the
    /// last 16 and slides them down. A masked load would address bytes beyond the slice.
    #[inline(always)]
    fn load_padded(self, bytes: &[u8], from: usize) -> Self::Register {
        let at = from.min(bytes.len() - 16);
        self.look_up(self.load_at(bytes, at), self.load_at(&SLIDE, 16 + (from - at).min(16)))
    }

    #[inline(always)]
    fn load_first(self, bytes: &[u8]) -> Self::Register {
        let bytes = first_bytes(bytes);
        self.load_words([bytes as u64, (bytes >> 64) as u64])
    }
}

/// The instruction set whose blocks are four registers of `R`.
#[derive(Clone, Copy)]
pub(super) struct Narrow<R>(pub(super) R);

/// Evaluates `register` for each of the four. A closure would be compiled without the instructions.
macro_rules! each {
    (|$i:ident| $register:expr) => {
        each!(|$i| $register, 0 1 2 3)
    };
    (|$i:ident| $register:expr, $($index:literal)*) => {
        [$({ let $i: usize = $index; $register }),*]
    };
}

impl<R: Registers> Narrow<R> {
    /// The mask of the bytes whose entry of a `ByteSet` has the bit of their high nibble.
    #[inline(always)]
    fn listed(self, bytes: R::Register, entries: R::Register) -> R::Register {
        let r = self.0;
        r.has_bit(entries, r.look_up(r.load(&NIBBLE_BITS), r.high_nibbles(bytes)))
    }
}

impl<R: Registers> Vector for Narrow<R> {
    type Block = [R::Register; 4];
    type Pext = Infallible;
    const WINDOW: u64 = 57;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        each!(|i| self.0.load_at(bytes, 16 * i))
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::Block {
        let (r, zero) = (self.0, self.0.splat(0));
        match bytes.first_chunk() {
            Some(block) => self.load(block),
            None if bytes.len() < 16 => [r.load_first(bytes), zero, zero, zero],
            // Lengths are hard to predict, so there is no other branch on them.
            None => {
                each!(|i| if i == 0 { r.load_at(bytes, 0) } else { r.load_padded(bytes, 16 * i) })
            }
        }
    }

    #[inline(always)]
    fn load_each<const N: usize>(self, bytes: &[u8], skips: &[usize; N]) -> [Self::Block; N] {
        let (r, block) = (self.0, self.load_short(bytes));
        let after = if bytes.len() > BLOCK { r.load_first(&bytes[BLOCK..]) } else { r.splat(0) };
        let next = [block[1], block[2], block[3], after];
        let mut blocks = [block; N];
        for (skipped, skip) in blocks.iter_mut().zip(skips) {
            let (own, other) = (r.load_at(&SLIDE, 16 + skip % 16), r.load_at(&SLIDE, skip % 16));
            *skipped = each!(|i| r.or(r.look_up(block[i], own), r.look_up(next[i], other)));
        }
        blocks
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Block {
        [self.0.splat(byte); 4]
    }

    #[inline(always)]
    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block {
        each!(|i| self.0.and(a[i], b[i]))
    }

    #[inline(always)]
    fn or(self, a: Self::Block, b: Self::Block) -> Self::Block {
        each!(|i| self.0.or(a[i], b[i]))
    }

    #[inline(always)]
    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block {
        each!(|i| self.0.xor(a[i], b[i]))
    }

    #[inline(always)]
    fn buckets(self, block: Self::Block, table: &Buckets) -> Self::Block {
        let r = self.0;
        let (low, high) = (r.load(&table.by_low_nibble), r.load(&table.by_high_nibble));
        each!(|i| r.and(
            r.look_up(low, r.and(block[i], r.splat(15))),
            r.look_up(high, r.high_nibbles(block[i]))
        ))
    }

    #[inline(always)]
    fn rough_buckets(self, block: Self::Block, table: &Buckets) -> Self::Block {
        let r = self.0;
        each!(|i| r.look_up(r.load(&table.by_low_nibble), r.and(block[i], r.splat(15))))
    }

    #[inline(always)]
    fn zeros(self, block: Self::Block) -> u64 {
        let r = self.0;
        r.bits(each!(|i| r.equal(block[i], r.splat(0))))
    }

    #[inline(always)]
    fn rare_zeros(self, block @ [a, b, c, d]: Self::Block) -> u64 {
        let r = self.0;
        let least = r.min(r.min(a, b), r.min(c, d));
        if r.any(r.equal(least, r.splat(0))) { self.zeros(block) } else { 0 }
    }

    #[inline(always)]
    fn is_zero(self, [a, b, c, d]: Self::Block) -> bool {
        let r = self.0;
        r.is_zero(r.or(r.or(a, b), r.or(c, d)))
    }

    #[inline(always)]
    fn rare_nonzeros(self, block: Self::Block) -> u64 {
        if self.is_zero(block) { 0 } else { !self.zeros(block) }
    }

    #[inline(always)]
    fn like(self, block: Self::Block, mask: u8, value: u8) -> u64 {
        let r = self.0;
        r.bits(each!(|i| r.equal(r.and(block[i], r.splat(mask)), r.splat(value))))
    }

    #[inline(always)]
    fn high(self, block: Self::Block) -> u64 {
        self.0.bits(each!(|i| self.0.high(block[i])))
    }

    #[inline(always)]
    fn members(self, block: Self::Block, set: &ByteSet) -> u64 {
        self.0.bits(each!(|i| self.listed(block[i], self.0.entries(set, block[i]))))
    }

    #[inline(always)]
    fn ascii_members(self, block: Self::Block, set: &ByteSet) -> u64 {
        let (r, table) = (self.0, self.0.load_at(&set.0, 0));
        r.bits(each!(|i| self.listed(block[i], r.look_up_ascii(table, block[i]))))
    }

    #[inline(always)]
    fn half_members(self, bytes: &[u8; BLOCK / 2], set: &ByteSet) -> u32 {
        let r = self.0;
        let (a, b) = (r.load_at(bytes, 0), r.load_at(bytes, 16));
        r.half_bits([self.listed(a, r.entries(set, a)), self.listed(b, r.entries(set, b))])
    }

    #[inline(always)]
    fn count_ones(self, bits: u64) -> u32 {
        self.0.count_ones(bits)
    }

    #[inline(always)]
    fn pext(self) -> Option<Infallible> {
        None
    }

    #[inline(always)]
    fn shift_or(
        self,
        masks: &[u64; PAIRS],
        [even, odd]: [Self::Block; 2],
        words: usize,
        carried: &mut u64,
        stop: impl FnMut(usize, u64) -> bool,
    ) -> bool {
        shift_or(self, self.0, masks, [even, odd], words, carried, stop)
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> Self::Block {
        // SAFETY: both types are 64 bytes in which any bits are valid, and bytes need no alignment.
        self.load(unsafe { transmute::<&[u64; 8], &[u8; BLOCK]>(words) })
    }

    #[inline(always)]
    fn words(self, block: Self::Block) -> [u64; 8] {
        // SAFETY: both types are eight words in a row.
        unsafe { transmute::<[[u64; 2]; 4], [u64; 8]>(each!(|i| self.0.words(block[i]))) }
    }

    #[inline(always)]
    fn add(self, a: Self::Block, b: Self::Block) -> Self::Block {
        each!(|i| self.0.add(a[i], b[i]))
    }

    #[inline(always)]
    fn shift_left(self, block: Self::Block, by: u32) -> Self::Block {
        each!(|i| self.0.shift_left(block[i], by))
    }

    #[inline(always)]
    fn shift_right(self, block: Self::Block, by: u32) -> Self::Block {
        each!(|i| self.0.shift_right(block[i], by))
    }

    #[inline(always)]
    fn slide(self, before: Self::Block, block: Self::Block) -> Self::Block {
        let below = [before[3], block[0], block[1], block[2]];
        each!(|i| self.0.slide(below[i], block[i]))
    }

    #[inline(always)]
    fn reverse_words(self, block: Self::Block) -> Self::Block {
        let r = self.0;
        let order = r.load(&[7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8]);
        each!(|i| r.mirror(r.look_up(block[i], order)))
    }

    #[inline(always)]
    fn reverse(self, block: Self::Block) -> Self::Block {
        let r = self.0;
        let order = r.load(&[15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]);
        each!(|i| r.mirror(r.look_up(block[3 - i], order)))
    }

    /// One load of the eight bytes that end with that of the index. Joining two words takes three times
    /// the instructions.
    #[inline(always)]
    fn windows(self, bits: &[u64; 32], indices: &[u64; 8]) -> Self::Block {
        // SAFETY: both types are 256 bytes in which any bits are valid, and bytes need no alignment.
        let bytes = unsafe { transmute::<&[u64; 32], &[u8; 256]>(bits) };
        let window = |i: usize| {
            let index = indices[i] as usize % 2048;
            let first = (index / 8).saturating_sub(7);
            u64::from_le_bytes(bytes[first..first + 8].as_chunks().0[0]) << (63 + 8 * first - index)
        };
        each!(|i| self.0.load_words([window(2 * i), window(2 * i + 1)]))
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], index: usize) {
        self.0.prefetch(bytes, index);
    }
}

/// `Vector::shift_or`. A word's masks fill one register, so wider vectors do it this way too.
#[inline(always)]
pub(super) fn shift_or<V: Vector, R: Registers>(
    v: V,
    r: R,
    masks: &[u64; PAIRS],
    [even, odd]: [V::Block; 2],
    words: usize,
    carried: &mut u64,
    mut stop: impl FnMut(usize, u64) -> bool,
) -> bool {
    let range = v.load_words(&[0x0001_0001_0001_0001 * (PAIRS as u64 - 1); 8]);
    let pairs = [v.words(v.and(even, range)), v.words(v.and(odd, range))];
    // From memory, one instruction gets each index. Left in registers, it takes three.
    let pairs = std::hint::black_box(&pairs);
    // SAFETY: both types are 128 bytes in which any bits are valid, and the second is less aligned.
    let [even, odd] = unsafe { transmute::<&[[u64; 8]; 2], &[[[u16; 4]; 8]; 2]>(pairs) };
    let mut rest = r.load_words([*carried, 0]);
    for (word, (even, odd)) in even.iter().zip(odd).enumerate().take(words) {
        let mut all = r.splat(0);
        macro_rules! add {
            ($($i:literal)*) => {$(
                // SAFETY: `range` keeps each index below `PAIRS`.
                let mask = unsafe { *masks.get_unchecked(usize::from([even, odd][$i % 2][$i / 2])) };
                let mask = r.load_words([mask, 0]);
                all = if $i == 7 { mask } else { r.or(r.shift_bytes(all), mask) };
            )*};
        }
        add!(7 6 5 4 3 2 1 0);
        all = r.or(all, rest);
        let [failed, _] = r.words(all);
        if failed != u64::MAX && stop(word, !failed) {
            return true;
        }
        rest = r.slide(all, r.splat(0));
    }
    *carried = r.words(rest)[0];
    false
}
