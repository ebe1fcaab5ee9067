//! Packs the bits that a mask selects into the low end of each word, and spreads them out again.
//!
//! Where the processor has no quick instruction for that, each bit moves down by 1, 2, 4 and so on up
//! to 32 places, as far as the binary digits of its distance say. Which bits take each of those six
//! moves depends on the mask alone, so all streams of a chunk share the work. A block whose mask is full
//! needs no move, and in Western text most are.

use super::bits::{Bits, Loaded};
use crate::scan::ones;
use crate::scan::vector::{Pext, Vector};

/// Room for the bits that take each move.
pub(super) type Moves = [Bits; 6];

/// For the first `N` blocks of a stream.
#[derive(Clone, Copy)]
pub(super) struct Packing<'a, const N: usize> {
    pub(super) masks: &'a Bits,
    moves: &'a Moves,
    /// A bit for each block whose mask has a gap.
    gapped: u8,
}

impl<'a, const N: usize> Packing<'a, N> {
    #[inline(always)]
    pub(super) fn new<V: Vector>(v: V, masks: &'a Bits, moves: &'a mut Moves) -> Self {
        let mut gapped = 0;
        for block in 0..if v.pext().is_some() { 0 } else { N } {
            let mut mask = Loaded::block(v, masks, block);
            if (!mask).is_zero() {
                continue;
            }
            gapped |= 1 << block;
            let mut gaps = !mask << 1;
            for (digit, moving) in (0..).zip(moves.iter_mut()) {
                // The bits with an odd number of the remaining gaps below them.
                let mut is_odd = gaps;
                for by in [1, 2, 4, 8, 16, 32] {
                    is_odd = is_odd ^ is_odd << by;
                }
                let moved = mask & is_odd;
                moved.store_block(moving, block);
                (mask, gaps) = (mask ^ moved | moved >> (1 << digit), gaps ^ gaps & is_odd);
            }
        }
        Packing { masks, moves, gapped }
    }

    #[inline(always)]
    pub(super) fn pack<V: Vector>(self, v: V, bits: &mut Bits) {
        if let Some(pext) = v.pext() {
            for i in 0..8 * N {
                bits[i] = pext.extract(bits[i], self.masks[i]);
            }
            return;
        }
        for block in ones(self.gapped.into()).map(|block| block % N) {
            let mut all = Loaded::block(v, bits, block) & Loaded::block(v, self.masks, block);
            for (digit, moving) in (0..).zip(self.moves) {
                let moved = all & Loaded::block(v, moving, block);
                all = all ^ moved | moved >> (1 << digit);
            }
            all.store_block(bits, block);
        }
    }

    #[inline(always)]
    pub(super) fn spread<V: Vector>(self, v: V, bits: &mut Bits) {
        if let Some(pext) = v.pext() {
            for i in 0..8 * N {
                bits[i] = pext.deposit(bits[i], self.masks[i]);
            }
            return;
        }
        for block in ones(self.gapped.into()).map(|block| block % N) {
            let mut all = Loaded::block(v, bits, block);
            for (digit, moving) in self.moves.iter().enumerate().rev() {
                all = all ^ (all ^ all << (1 << digit)) & Loaded::block(v, moving, block);
            }
            (all & Loaded::block(v, self.masks, block)).store_block(bits, block);
        }
    }
}
