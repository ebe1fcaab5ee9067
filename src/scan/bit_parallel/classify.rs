//! Turns a chunk of text into a bit stream for each class, with one bit for each unit.

use std::hint::select_unpredictable;
use std::sync::OnceLock;

use super::bits::{Bits, Loaded, WHOLE, WORDS};
use super::packing::{Moves, Packing};
use crate::automaton::{Alphabet, Direction, SymbolSet, Unit, utf8};
use crate::scan::ByteSet;
use crate::scan::byte_set::ones;
use crate::scan::vector::{BLOCK, Classes, Vector};

#[derive(Debug)]
pub(super) struct Classifier {
    /// The symbols of each class, which but for the edge fit in a byte.
    symbols: Classes,
    /// The bytes that are a member of each class on their own.
    bytes: Classes,
    /// For each lead of a two-byte character and each class, the low bits that complete a member.
    pairs: Vec<OnceLock<Box<Classes>>>,
}

/// Where the units of a chunk lie among its bytes.
pub(super) struct Units<'a> {
    pub(super) count: usize,
    /// The offsets between units, unless all are.
    pub(super) offsets: Option<Packing<'a, WHOLE>>,
    /// How many of those come before each word.
    ranks: [u16; WORDS],
}

impl Classifier {
    pub(super) fn new(alphabet: &Alphabet, classes: Vec<SymbolSet>) -> Classifier {
        let members = |class: &SymbolSet| {
            (0..=255).filter(|&b| alphabet.of_byte(b).is_some_and(|s| class.contains(s))).collect()
        };
        let leads = if alphabet.unit() == Unit::Char { 32 } else { 0 };
        let pairs = (0..leads).map(|_| OnceLock::new()).collect();
        let symbols = |class: &SymbolSet| (0..=255).filter(|&s| class.contains(s.into())).collect();
        Classifier {
            bytes: classes.iter().map(members).collect(),
            symbols: classes.iter().map(symbols).collect(),
            pairs,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.symbols.sets.len()
    }

    /// Bits past the last unit are left as they fall.
    #[inline(always)]
    pub(super) fn classify<'a, V: Vector>(
        &self,
        v: V,
        alphabet: &Alphabet,
        text: &[u8],
        streams: &mut [Bits],
        offsets: &'a mut Bits,
        moves: &'a mut Moves,
    ) -> Units<'a> {
        let mut any = v.splat(0);
        let (blocks, tail) = text.as_chunks();
        for (word, bytes) in blocks.iter().enumerate() {
            // The processor's own prefetching lapses while the operations run.
            v.prefetch(bytes, WORDS * BLOCK);
            any = v.or(any, self.classify_block(v, v.load(bytes), word, streams));
        }
        any = v.or(any, self.classify_block(v, v.load_short(tail), blocks.len(), streams));
        if alphabet.unit() == Unit::Byte || v.high(any) == 0 {
            return Units { count: text.len(), offsets: None, ranks: [0; WORDS] };
        }

        *offsets = self.classify_wide(v, alphabet, text, streams);
        let beyond = Loaded::ones_from(v, text.len() + 1).store();
        let (mut count, mut ranks) = (0, [0; WORDS]);
        for word in 0..WORDS {
            ranks[word] = count as u16;
            offsets[word] &= !beyond[word];
            count += v.count_ones(offsets[word]) as usize;
        }
        let packing = Packing::new(v, offsets, moves);
        for stream in streams {
            packing.pack(v, stream);
            // `open` is the word being filled, which is never ahead of the one being read.
            let mut open = 0;
            for word in 0..WORDS {
                let (to, shift) = (usize::from(ranks[word]) / 64, u32::from(ranks[word]) % 64);
                let packed = stream[word];
                open |= packed << shift;
                stream[to % WORDS] = open;
                let is_full = shift + v.count_ones(offsets[word]) >= 64;
                open = select_unpredictable(is_full, packed >> 1 >> (63 - shift), open);
            }
            if count < 64 * WORDS {
                stream[count / 64] = open;
            }
        }
        Units { count: count - 1, offsets: Some(packing), ranks }
    }

    #[inline(always)]
    fn classify_block<V: Vector>(
        &self,
        v: V,
        block: V::Block,
        word: usize,
        streams: &mut [Bits],
    ) -> V::Block {
        v.sort(block, &self.bytes, streams, |stream, members| stream[word % WORDS] = members);
        block
    }

    /// Puts the bit of each non-ASCII unit on its first byte, and returns the first bytes.
    #[inline(always)]
    fn classify_wide<V: Vector>(
        &self,
        v: V,
        alphabet: &Alphabet,
        text: &[u8],
        streams: &mut [Bits],
    ) -> Bits {
        let mut firsts = Bits([u64::MAX; WORDS]);
        // The bytes inside characters, in this block and the next.
        let mut inner: u128 = 0;
        for (word, at) in (0..WORDS).zip((0..text.len()).step_by(BLOCK)) {
            let block = v.load_short(&text[at..]);
            let high = v.high(block);
            inner >>= 64;
            if high == 0 {
                continue;
            }
            // A script of two-byte characters has few leads, so take them one lead at a time.
            let second = v.load_short(&text[at + 1..]);
            let continued = v.like(second, 0xC0, 0x80);
            let low_bits = v.and(second, v.splat(0x3F));
            let (mut left, mut pairs) = (v.like(block, 0xE0, 0xC0) & continued, 0);
            while left != 0 {
                let lead = text[at + left.trailing_zeros() as usize];
                let same = v.like(block, u8::MAX, lead) & left;
                // The two lowest would be overlong.
                if lead >= 0xC2 {
                    pairs |= same;
                    let seconds = self.seconds(alphabet, lead);
                    v.sort(low_bits, seconds, streams, |stream, members| {
                        stream[word] |= members & same
                    });
                }
                left &= !same;
            }
            inner |= u128::from(pairs) << 1;
            // Those of three bytes are looked up one by one, but none waits for the one before.
            let mut triples = v.like(block, 0xF0, 0xE0) & continued;
            if triples != 0 {
                triples &= v.like(v.load_short(&text[at + 2..]), 0xC0, 0x80);
                triples = self.classify_triples(v, alphabet, &text[at..], triples, word, streams);
                inner |= u128::from(triples) << 1 | u128::from(triples) << 2;
            }
            for bit in ones(high & !pairs & !triples & !(inner as u64)) {
                if inner >> bit & 1 == 0 {
                    let (symbol, end) = alphabet.read_wide(Direction::Forward, text, at + bit);
                    inner |= ((1 << (end - at - bit)) - 2) << bit;
                    for (stream, class) in streams.iter_mut().zip(&self.symbols.sets) {
                        stream[word] |= u64::from(class.contains(symbol as u8)) << bit;
                    }
                }
            }
            firsts[word] = !(inner as u64);
        }
        firsts
    }

    /// Returns those of `triples` that are valid.
    #[inline(always)]
    fn classify_triples<V: Vector>(
        &self,
        v: V,
        alphabet: &Alphabet,
        text: &[u8],
        mut triples: u64,
        word: usize,
        streams: &mut [Bits],
    ) -> u64 {
        let mut symbols = [0; BLOCK];
        for bit in ones(triples) {
            match text[bit..].first_chunk().and_then(|&bytes| utf8::of_triple(bytes)) {
                Some(point) => symbols[bit % BLOCK] = alphabet.of_wide(point) as u8,
                None => triples &= !(1 << bit),
            }
        }
        v.sort(v.load(&symbols), &self.symbols, streams, |stream, members| {
            stream[word] |= members & triples
        });
        triples
    }

    #[inline]
    fn seconds(&self, alphabet: &Alphabet, lead: u8) -> &Classes {
        self.pairs[usize::from(lead % 32)].get_or_init(move || {
            let symbol = |low: u8| alphabet.read_wide(Direction::Forward, &[lead, 0x80 | low], 0).0;
            let members =
                |c: &ByteSet| (0..64).filter(|&low| c.contains(symbol(low) as u8)).collect();
            Box::new(self.symbols.sets.iter().map(members).collect())
        })
    }
}

impl Units<'_> {
    /// The number of units before each byte offset in the first `N` blocks.
    #[inline(always)]
    pub(super) fn ranks_of<V: Vector, const N: usize>(&self, v: V, bytes: &Bits) -> Bits {
        let Some(Packing { masks: offsets, .. }) = self.offsets else { return *bytes };
        Bits::of_first::<N>(|i| {
            let word = bytes[i] as usize / 64 % WORDS;
            let below = offsets[word] & !(u64::MAX << (bytes[i] % 64));
            u64::from(self.ranks[word]) + u64::from(v.count_ones(below))
        })
    }

    /// From a bit for each offset between units to a bit for each byte offset.
    #[inline(always)]
    pub(super) fn spread<V: Vector>(&self, v: V, packed: Bits) -> Bits {
        let Some(packing) = self.offsets else { return packed };
        let mut spread = Bits::default();
        for (word, rank) in spread.iter_mut().zip(self.ranks) {
            let (from, shift) = (usize::from(rank) / 64 % WORDS, rank % 64);
            *word = packed[from] >> shift | packed[(from + 1) % WORDS] << 1 << (63 - shift);
        }
        packing.spread(v, &mut spread);
        spread
    }
}
