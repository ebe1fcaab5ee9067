//! The few vector operations that the kernels are written in.

use std::convert::Infallible;
use std::sync::OnceLock;

use crate::scan::ByteSet;

/// Kernels read this many bytes at a time and get a bit for each.
pub(in crate::scan) const BLOCK: usize = 64;

/// The values that a pair of bytes can have for `shift_or`.
pub(in crate::scan) const PAIRS: usize = 1 << 12;

pub(in crate::scan) trait Pext: Copy {
    /// Packs the bits that `mask` selects into the low end.
    fn extract(self, bits: u64, mask: u64) -> u64;
    /// The reverse: spreads the low bits over `mask`.
    fn deposit(self, bits: u64, mask: u64) -> u64;
}

/// For an instruction set that has none.
impl Pext for Infallible {
    fn extract(self, _: u64, _: u64) -> u64 {
        match self {}
    }

    fn deposit(self, _: u64, _: u64) -> u64 {
        match self {}
    }
}

/// An instruction set. Holding a value of the type proves that the processor has it.
pub(in crate::scan) trait Vector: Copy {
    type Block: Copy;
    type Pext: Pext;
    /// A block takes at most two registers, so that several fit in them at once.
    const IS_WIDE: bool = false;
    /// The bits that each of `windows` is sure to have.
    const WINDOW: u64 = 64;

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block;

    /// Loads up to a block, and pads it with zeros. It addresses no byte outside `bytes`, not even
    /// under a mask: an emulator would fault on it.
    fn load_short(self, bytes: &[u8]) -> Self::Block;

    /// `load_short` after skipping each of several numbers of bytes, all under 16.
    fn load_each<const N: usize>(self, bytes: &[u8], skips: &[usize; N]) -> [Self::Block; N];

    fn splat(self, byte: u8) -> Self::Block;
    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn or(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block;

    /// Each byte's buckets, and perhaps some more.
    fn buckets(self, block: Self::Block, table: &Buckets) -> Self::Block;

    /// The same with yet more, where that is quicker.
    #[inline(always)]
    fn rough_buckets(self, block: Self::Block, table: &Buckets) -> Self::Block {
        self.buckets(block, table)
    }

    /// The bytes that are zero.
    fn zeros(self, block: Self::Block) -> u64;

    #[inline(always)]
    fn is_zero(self, block: Self::Block) -> bool {
        self.zeros(block) == u64::MAX
    }

    /// The `zeros`, where most blocks have none.
    #[inline(always)]
    fn rare_zeros(self, block: Self::Block) -> u64 {
        self.zeros(block)
    }

    /// The bytes that are not zero, where most blocks have none.
    #[inline(always)]
    fn rare_nonzeros(self, block: Self::Block) -> u64 {
        !self.zeros(block)
    }

    /// The bytes whose bits under `mask` are those of `value`.
    #[inline(always)]
    fn like(self, block: Self::Block, mask: u8, value: u8) -> u64 {
        self.zeros(self.xor(self.and(block, self.splat(mask)), self.splat(value)))
    }

    /// The bytes that are not ASCII.
    fn high(self, block: Self::Block) -> u64;
    /// The bytes that are in `set`.
    fn members(self, block: Self::Block, set: &ByteSet) -> u64;

    /// The same for a set that has only ASCII.
    #[inline(always)]
    fn ascii_members(self, block: Self::Block, set: &ByteSet) -> u64 {
        self.members(block, set)
    }

    /// Shows `visit` each of `places` with the `members` of its class.
    #[inline(always)]
    fn sort<T>(
        self,
        block: Self::Block,
        classes: &Classes,
        places: &mut [T],
        visit: impl Fn(&mut T, u64),
    ) {
        let sets = places.iter_mut().zip(&classes.sets);
        if classes.is_ascii {
            for (place, set) in sets {
                visit(place, self.ascii_members(block, set));
            }
        } else {
            for (place, set) in sets {
                visit(place, self.members(block, set));
            }
        }
    }

    /// `members` for half a block, which answers sooner.
    #[inline(always)]
    fn half_members(self, bytes: &[u8; BLOCK / 2], set: &ByteSet) -> u32 {
        self.members(self.load_short(bytes), set) as u32
    }

    #[inline(always)]
    fn count_ones(self, bits: u64) -> u32 {
        bits.count_ones()
    }

    /// The instructions that pack bits, if the processor has quick ones.
    fn pext(self) -> Option<Self::Pext>;

    /// Looks up a mask for each pair of bytes, shifts it up by a byte more than the one before, and ors
    /// them all with `carried`. The pairs are the low twelve bits of each 16 of `even` and `odd`, in
    /// turn. Shows `stop` the clear bits of each of the first `words` words that has some, and returns
    /// whether it said yes.
    #[inline(always)]
    fn shift_or(
        self,
        masks: &[u64; PAIRS],
        [even, odd]: [Self::Block; 2],
        words: usize,
        carried: &mut u64,
        mut stop: impl FnMut(usize, u64) -> bool,
    ) -> bool {
        let pairs = [self.words(even), self.words(odd)];
        (0..words.min(8)).any(|word| {
            let mask = |i: usize| masks[(pairs[i % 2][word] >> (16 * (i / 2))) as usize % PAIRS];
            let all =
                (0..8).fold(u128::from(*carried), |all, i| all | u128::from(mask(i)) << (8 * i));
            *carried = (all >> 64) as u64;
            all as u64 != u64::MAX && stop(word, !all as u64)
        })
    }

    // A block is also eight words.

    fn load_words(self, words: &[u64; 8]) -> Self::Block;
    fn words(self, block: Self::Block) -> [u64; 8];
    fn add(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn shift_left(self, block: Self::Block, by: u32) -> Self::Block;
    fn shift_right(self, block: Self::Block, by: u32) -> Self::Block;
    /// The last word of `before`, and then all but the last of `block`.
    fn slide(self, before: Self::Block, block: Self::Block) -> Self::Block;

    /// Reverses the bits of each word.
    #[inline(always)]
    fn reverse_words(self, block: Self::Block) -> Self::Block {
        let mut words = self.words(block);
        for word in &mut words {
            *word = word.reverse_bits();
        }
        self.load_words(&words)
    }

    /// Reverses all bits.
    #[inline(always)]
    fn reverse(self, block: Self::Block) -> Self::Block {
        let [a, b, c, d, e, f, g, h] = self.words(block);
        self.reverse_words(self.load_words(&[h, g, f, e, d, c, b, a]))
    }

    /// For each index, the 64 bits of which it is the highest. Those before bit 0 are arbitrary, and all
    /// but the highest `WINDOW` may be left zero.
    #[inline(always)]
    fn windows(self, bits: &[u64; 32], indices: &[u64; 8]) -> Self::Block {
        let mut windows = *indices;
        for window in &mut windows {
            let (word, bit) = (*window as usize / 64, *window % 64);
            *window = bits[word % 32] << (63 - bit) | bits[word.wrapping_sub(1) % 32] >> 1 >> bit;
        }
        self.load_words(&windows)
    }

    /// Starts loading the byte at `index`, which may lie past the end, into the cache.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8], _index: usize) {}
}

/// The first 16 bytes, padded with zeros. Copying them to pad them would stall the load.
#[inline(always)]
pub(in crate::scan) fn first_bytes(rest: &[u8]) -> u128 {
    if let Some(bytes) = rest.first_chunk() {
        u128::from_le_bytes(*bytes)
    } else if let Some((low, high)) = rest.first_chunk().zip(rest.last_chunk()) {
        let [low, high] = [low, high].map(|half| u64::from_le_bytes(*half));
        u128::from(low) | u128::from(high.unbounded_shr(128 - 8 * rest.len() as u32)) << 64
    } else if let Some((low, high)) = rest.first_chunk().zip(rest.last_chunk()) {
        let [low, high] = [low, high].map(|half| u64::from(u32::from_le_bytes(*half)));
        (low | high << (8 * (rest.len() - 4))).into()
    } else {
        rest.iter().rev().fold(0, |bytes, &byte| bytes << 8 | u64::from(byte)).into()
    }
}

/// An algorithm written once for all instruction sets. `run` and all that it calls with the vector
/// must be `#[inline(always)]`, or they are compiled without the instructions.
pub(in crate::scan) trait Kernel {
    type Output;
    fn run<V: Vector>(self, v: V) -> Self::Output;
}

/// Sets of bytes into which the same blocks are sorted.
#[derive(Debug)]
pub(in crate::scan) struct Classes {
    pub(in crate::scan) sets: Box<[ByteSet]>,
    is_ascii: bool,
    /// Boxed, or a loop would have to read the other fields again after each store.
    tables: Box<OnceLock<Box<[[u8; 256]]>>>,
}

impl Classes {
    /// For each eight sets, their bits for each byte. Only a processor without vectors needs them.
    #[inline]
    pub(super) fn tables(&self) -> &[[u8; 256]] {
        let table = |sets: &[ByteSet]| {
            let mut table = [0; 256];
            for (bit, set) in sets.iter().enumerate() {
                set.iter().for_each(|byte| table[usize::from(byte)] |= 1 << bit);
            }
            table
        };
        self.tables.get_or_init(|| self.sets.chunks(8).map(table).collect())
    }
}

impl FromIterator<ByteSet> for Classes {
    fn from_iter<I: IntoIterator<Item = ByteSet>>(sets: I) -> Classes {
        let sets: Box<[ByteSet]> = sets.into_iter().collect();
        let is_ascii = sets.iter().all(|set| set.0[16..] == [0; 16]);
        Classes { sets, is_ascii, tables: Box::default() }
    }
}

/// Eight sets of bytes, as a bit in each entry of the tables that shuffles can index.
#[derive(Clone, Debug)]
#[repr(C, align(32))]
pub(in crate::scan) struct Buckets {
    pub(super) by_seven_bits: [u8; 128],
    pub(super) by_low_nibble: [u8; 16],
    pub(super) by_high_nibble: [u8; 16],
}

impl Buckets {
    pub(in crate::scan) fn new(sets: impl Iterator<Item = ByteSet>) -> Buckets {
        let mut table =
            Buckets { by_seven_bits: [0; 128], by_low_nibble: [0; 16], by_high_nibble: [0; 16] };
        for (bucket, set) in sets.enumerate() {
            for byte in set.iter().map(usize::from) {
                table.by_seven_bits[byte % 128] |= 1 << bucket;
                table.by_low_nibble[byte % 16] |= 1 << bucket;
                table.by_high_nibble[byte / 16] |= 1 << bucket;
            }
        }
        table
    }

    #[inline(always)]
    pub(in crate::scan) fn of(&self, byte: u8) -> u8 {
        self.by_seven_bits[usize::from(byte % 128)]
    }
}
