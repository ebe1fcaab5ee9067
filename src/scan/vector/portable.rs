//! The vector operations in plain Rust, on eight words at a time.

use std::array::from_fn;
use std::convert::Infallible;

use super::{BLOCK, Buckets, Classes, Kernel, Vector};
use crate::scan::ByteSet;

#[derive(Clone, Copy)]
struct Portable;

type Block = [u64; 8];

/// The lowest bit of each byte, and the highest.
const LOWS: u64 = u64::MAX / 255;
const TOPS: u64 = LOWS << 7;

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
}

#[inline(always)]
fn map_bytes(block: Block, f: impl Fn(u8) -> u8) -> Block {
    let mut bytes = [[0; 8]; 8];
    for (eight, word) in bytes.iter_mut().zip(block) {
        *eight = word.to_le_bytes();
    }
    for byte in bytes.as_flattened_mut() {
        *byte = f(*byte);
    }
    from_fn(|i| u64::from_le_bytes(bytes[i]))
}

impl Vector for Portable {
    type Block = Block;
    type Pext = Infallible;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Block {
        from_fn(|i| u64::from_le_bytes(bytes.as_chunks().0[i]))
    }

    fn load_short(self, bytes: &[u8]) -> Block {
        let (mut padded, len) = ([0; BLOCK], bytes.len().min(BLOCK));
        padded[..len].copy_from_slice(&bytes[..len]);
        self.load(&padded)
    }

    #[inline(always)]
    fn load_each<const N: usize>(self, bytes: &[u8], skips: &[usize; N]) -> [Block; N] {
        let (mut padded, len) = ([0; BLOCK + 16], bytes.len().min(BLOCK + 16));
        padded[..len].copy_from_slice(&bytes[..len]);
        from_fn(|i| self.load(&padded[skips[i] % 16..].as_chunks().0[0]))
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Block {
        [LOWS * u64::from(byte); 8]
    }

    #[inline(always)]
    fn and(self, a: Block, b: Block) -> Block {
        from_fn(|i| a[i] & b[i])
    }

    #[inline(always)]
    fn or(self, a: Block, b: Block) -> Block {
        from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn xor(self, a: Block, b: Block) -> Block {
        from_fn(|i| a[i] ^ b[i])
    }

    fn buckets(self, block: Block, table: &Buckets) -> Block {
        map_bytes(block, |byte| table.of(byte))
    }

    #[inline(always)]
    fn zeros(self, block: Block) -> u64 {
        // The sum carries into the top bit of a byte that has any of the other seven.
        !self.high(from_fn(|i| ((block[i] & !TOPS) + !TOPS) | block[i]))
    }

    #[inline(always)]
    fn is_zero(self, block: Block) -> bool {
        block.iter().fold(0, |all, word| all | word) == 0
    }

    #[inline(always)]
    fn rare_zeros(self, block: Block) -> u64 {
        let borrows = block.iter().fold(0, |all, &word| all | word.wrapping_sub(LOWS) & !word);
        if borrows & TOPS == 0 { 0 } else { self.zeros(block) }
    }

    #[inline(always)]
    fn high(self, block: Block) -> u64 {
        // The product gathers the eight top bits in the last byte.
        let gather = |word: u64| (word & TOPS).wrapping_mul(0x0002_0408_1020_4081) >> 56;
        block.iter().rev().fold(0, |bits, &word| bits << 8 | gather(word))
    }

    fn members(self, block: Block, set: &ByteSet) -> u64 {
        self.high(map_bytes(block, |byte| u8::from(set.contains(byte)) << 7))
    }

    /// One look-up for each byte serves eight classes.
    #[inline(always)]
    fn sort<T>(
        self,
        block: Block,
        classes: &Classes,
        places: &mut [T],
        visit: impl Fn(&mut T, u64),
    ) {
        for (places, table) in places.chunks_mut(8).zip(classes.tables()) {
            let sorted = map_bytes(block, |byte| table[usize::from(byte)]);
            for (bit, place) in (0..).zip(places) {
                visit(place, self.high(self.shift_left(sorted, 7 - bit)));
            }
        }
    }

    fn pext(self) -> Option<Infallible> {
        None
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> Block {
        *words
    }

    #[inline(always)]
    fn words(self, block: Block) -> [u64; 8] {
        block
    }

    #[inline(always)]
    fn add(self, a: Block, b: Block) -> Block {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn shift_left(self, block: Block, by: u32) -> Block {
        from_fn(|i| block[i] << by)
    }

    #[inline(always)]
    fn shift_right(self, block: Block, by: u32) -> Block {
        from_fn(|i| block[i] >> by)
    }

    #[inline(always)]
    fn slide(self, before: Block, block: Block) -> Block {
        from_fn(|i| if i == 0 { before[7] } else { block[i - 1] })
    }
}
