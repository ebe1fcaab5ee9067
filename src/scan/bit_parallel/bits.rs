//! The 2,048 bits of a stream: in memory, and in vectors while they are worked on.

use std::ops::{BitAnd, BitOr, BitXor, Deref, DerefMut, Not, Shl, Shr};

use crate::scan::vector::Vector;

pub(super) const WORDS: usize = 32;
/// The blocks of a whole stream.
pub(super) const WHOLE: usize = WORDS / 8;

/// Aligned, so that no vector of it lies across two cache lines.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Bits(pub(super) [u64; WORDS]);

impl Bits {
    /// As `array::from_fn`, which is not always inlined and then runs without vectors.
    #[inline(always)]
    pub(super) fn of(word: impl FnMut(usize) -> u64) -> Bits {
        Bits::of_first::<WHOLE>(word)
    }

    /// The same for the words of the first few blocks.
    #[inline(always)]
    pub(super) fn of_first<const BLOCKS: usize>(mut word: impl FnMut(usize) -> u64) -> Bits {
        let mut bits = Bits::default();
        for (i, slot) in bits[..8 * BLOCKS].iter_mut().enumerate() {
            *slot = word(i);
        }
        bits
    }
}

impl Deref for Bits {
    type Target = [u64; WORDS];

    #[inline(always)]
    fn deref(&self) -> &[u64; WORDS] {
        &self.0
    }
}

impl DerefMut for Bits {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64; WORDS] {
        &mut self.0
    }
}

/// The first blocks of a stream, in vectors. Its operators treat each word on its own.
#[derive(Clone, Copy)]
pub(super) struct Loaded<V: Vector, const BLOCKS: usize> {
    pub(super) v: V,
    blocks: [V::Block; BLOCKS],
}

/// Evaluates `block` for each index. A closure would be compiled without the instructions.
macro_rules! blocks {
    ($v:expr, |$i:ident| $block:expr) => {{
        let mut blocks = [$v.splat(0); BLOCKS];
        for ($i, block) in blocks.iter_mut().enumerate() {
            *block = $block;
        }
        Loaded { v: $v, blocks }
    }};
}

impl<V: Vector, const BLOCKS: usize> Loaded<V, BLOCKS> {
    #[inline(always)]
    pub(super) fn new(v: V, bits: &Bits) -> Self {
        blocks!(v, |i| v.load_words(&bits.as_chunks().0[i]))
    }

    #[inline(always)]
    pub(super) fn splat(v: V, word: u64) -> Self {
        Loaded { v, blocks: [v.load_words(&[word; 8]); BLOCKS] }
    }

    /// For each index, the bits from it downward, as `Vector::windows` has them.
    #[inline(always)]
    pub(super) fn windows(v: V, bits: &Bits, indices: &Bits) -> Self {
        let upward: Self = blocks!(v, |i| v.windows(bits, &indices.as_chunks().0[i]));
        upward.reverse_words()
    }

    #[inline(always)]
    pub(super) fn reverse_words(self) -> Self {
        blocks!(self.v, |i| self.v.reverse_words(self.blocks[i]))
    }

    #[inline(always)]
    pub(super) fn reversed(self) -> Self {
        blocks!(self.v, |i| self.v.reverse(self.blocks[BLOCKS - 1 - i]))
    }

    #[inline(always)]
    pub(super) fn store(self) -> Bits {
        let mut bits = Bits::default();
        self.store_in(&mut bits);
        bits
    }

    #[inline(always)]
    pub(super) fn store_in(self, bits: &mut Bits) {
        for (i, words) in bits.as_chunks_mut().0[..BLOCKS].iter_mut().enumerate() {
            *words = self.v.words(self.blocks[i]);
        }
    }

    #[inline(always)]
    pub(super) fn wrapping_add(self, other: Self) -> Self {
        blocks!(self.v, |i| self.v.add(self.blocks[i], other.blocks[i]))
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Loaded<V, 1> {
        Loaded { v: self.v, blocks: [self.blocks[index]] }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, block: Loaded<V, 1>) {
        self.blocks[index] = block.blocks[0];
    }
}

impl<V: Vector> Loaded<V, WHOLE> {
    /// Only the widest vectors shift each word by a distance of its own, so this slides over a table.
    #[inline(always)]
    pub(super) fn ones_from(v: V, index: usize) -> Self {
        const BLOCKS: usize = WHOLE;
        const BYTES: usize = 8 * WORDS;
        static STEP: [[u8; BYTES + 1]; 2] = [[0; BYTES + 1], [u8::MAX; BYTES + 1]];
        let bytes = &STEP.as_flattened()[BYTES - (index / 8).min(BYTES)..][..BYTES + 1];
        let (after, from) = (bytes.as_chunks().0, bytes[1..].as_chunks().0);
        let part = v.splat(u8::MAX << (index % 8));
        blocks!(v, |i| v.or(v.load(&after[i]), v.and(v.load(&from[i]), part)))
    }
}

impl<V: Vector> Loaded<V, 1> {
    #[inline(always)]
    pub(super) fn block(v: V, bits: &Bits, index: usize) -> Self {
        Loaded { v, blocks: [v.load_words(&bits.as_chunks().0[index])] }
    }

    /// Each word's predecessor, where `before` is the block before this one.
    #[inline(always)]
    pub(super) fn below(self, before: Self) -> Self {
        Loaded { v: self.v, blocks: [self.v.slide(before.blocks[0], self.blocks[0])] }
    }

    #[inline(always)]
    pub(super) fn is_zero(self) -> bool {
        self.v.is_zero(self.blocks[0])
    }

    #[inline(always)]
    pub(super) fn store_block(self, bits: &mut Bits, index: usize) {
        bits.as_chunks_mut().0[index] = self.v.words(self.blocks[0]);
    }
}

impl<V: Vector, const BLOCKS: usize> Not for Loaded<V, BLOCKS> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Loaded::splat(self.v, u64::MAX)
    }
}

macro_rules! operators {
    ($($trait:ident::$name:ident($other:ident: $type:ty) = $op:ident(|$i:ident| $operand:expr);)*) => {$(
        impl<V: Vector, const BLOCKS: usize> $trait<$type> for Loaded<V, BLOCKS> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, $other: $type) -> Self {
                blocks!(self.v, |$i| self.v.$op(self.blocks[$i], $operand))
            }
        }
    )*};
}

operators! {
    BitAnd::bitand(other: Self) = and(|i| other.blocks[i]);
    BitOr::bitor(other: Self) = or(|i| other.blocks[i]);
    BitXor::bitxor(other: Self) = xor(|i| other.blocks[i]);
    Shl::shl(by: u32) = shift_left(|i| by);
    Shr::shr(by: u32) = shift_right(|i| by);
}
