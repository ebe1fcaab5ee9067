//! Holds each vector operation against its definition, byte by byte. It is no `#[test]`, so that it
//! can also run where there is no test harness.

use std::array::from_fn;
use std::fmt::Debug;

use super::{BLOCK, Buckets, Classes, Kernel, Level, PAIRS, Pext, Vector};
use crate::scan::{ByteSet, ones};

impl Level {
    /// Tries every operation once, on inputs made from the words of `random`.
    pub(crate) fn check(self, random: &mut dyn FnMut() -> u64) -> Result<(), String> {
        self.run(Check(random))
    }
}

struct Check<'a>(&'a mut dyn FnMut() -> u64);

impl Check<'_> {
    fn below(&mut self, end: usize) -> usize {
        (self.0() % end as u64) as usize
    }

    /// Some have no zero, some have one, and some are all zero but for one byte or none.
    fn bytes<const N: usize>(&mut self) -> [u8; N] {
        let (keep, set) =
            [(0xFF, 0), (0xFF, 1), (0xFF, 0x80), (0x81, 0), (0, 0), (0, 0xFF)][self.below(6)];
        let mut bytes = from_fn(|_| self.0() as u8 & keep | set);
        if let Some(byte) = bytes.get_mut(self.below(N + N / 4)) {
            *byte = [0, 1 << self.below(8)][self.below(2)];
        }
        bytes
    }

    fn set(&mut self) -> ByteSet {
        (0..1 << self.below(9)).map(|_| self.0() as u8).collect()
    }
}

fn words(bytes: &[u8]) -> [u64; 8] {
    let padded: [u8; BLOCK] = from_fn(|i| bytes.get(i).copied().unwrap_or(0));
    from_fn(|i| u64::from_le_bytes(padded.as_chunks().0[i]))
}

fn bits(bytes: &[u8], test: &dyn Fn(u8) -> bool) -> u64 {
    bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(test(byte)))
}

/// Not inlined, or it might use the very instruction that is being checked.
#[inline(never)]
fn reversed(word: u64) -> u64 {
    word.reverse_bits()
}

#[inline(never)]
fn same<T: PartialEq + Debug>(name: &str, got: T, expected: T) -> Result<(), String> {
    if got == expected {
        Ok(())
    } else {
        Err(format!("`{name}` gives {got:x?}, not {expected:x?}"))
    }
}

impl Kernel for Check<'_> {
    type Output = Result<(), String>;

    #[inline(always)]
    fn run<V: Vector>(mut self, v: V) -> Result<(), String> {
        self.loads(v)?;
        self.masks(v)?;
        self.sort(v)?;
        self.buckets(v)?;
        self.arithmetic(v)?;
        self.windows(v)?;
        self.shift_or(v)?;
        v.pext().map_or(Ok(()), |pext| self.packing(pext))
    }
}

impl Check<'_> {
    #[inline(always)]
    fn loads<V: Vector>(&mut self, v: V) -> Result<(), String> {
        let all: [u8; 96] = from_fn(|_| self.0() as u8);
        let (bytes, skips) = (&all[..self.below(all.len())], [self.below(16), self.below(16)]);
        same("load", v.words(v.load(&all.as_chunks().0[0])), words(&all))?;
        same("load_words", v.words(v.load_words(&words(&all))), words(&all))?;
        same("splat", v.words(v.splat(all[0])), words(&[all[0]; BLOCK]))?;
        same("load_short", v.words(v.load_short(bytes)), words(bytes))?;
        for (block, skip) in v.load_each(bytes, &skips).into_iter().zip(skips) {
            same("load_each", v.words(block), words(bytes.get(skip..).unwrap_or_default()))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn masks<V: Vector>(&mut self, v: V) -> Result<(), String> {
        let (bytes, set, mask) = (self.bytes::<BLOCK>(), self.set(), self.0() as u8);
        let (block, zeros) = (v.load(&bytes), bits(&bytes, &|byte| byte == 0));
        same("zeros", v.zeros(block), zeros)?;
        same("is_zero", v.is_zero(block), zeros == u64::MAX)?;
        same("rare_zeros", v.rare_zeros(block), zeros)?;
        same("rare_nonzeros", v.rare_nonzeros(block), !zeros)?;
        same("high", v.high(block), bits(&bytes, &|byte| !byte.is_ascii()))?;
        let value = bytes[0] & mask;
        same("like", v.like(block, mask, value), bits(&bytes, &|byte| byte & mask == value))?;
        let members = bits(&bytes, &|byte| set.contains(byte));
        same("members", v.members(block, &set), members)?;
        same("half_members", v.half_members(&bytes.as_chunks().0[0], &set), members as u32)?;
        let ascii = set.minus(&ByteSet::range(0x80, 0xFF));
        same("ascii_members", v.ascii_members(block, &ascii), bits(&bytes, &|b| ascii.contains(b)))
    }

    #[inline(always)]
    fn sort<V: Vector>(&mut self, v: V) -> Result<(), String> {
        let left_out = [ByteSet::EMPTY, ByteSet::range(0x80, 0xFF)][self.below(2)];
        let (bytes, sets) = (self.bytes::<BLOCK>(), [(); 11].map(|()| self.set().minus(&left_out)));
        let mut sorted = [0; 11];
        v.sort(v.load(&bytes), &Classes::from_iter(sets), &mut sorted, |place, bits| *place = bits);
        same("sort", sorted, sets.map(|set| bits(&bytes, &|byte| set.contains(byte))))
    }

    /// A byte gets its own buckets, and none but those of a byte with its low nibble.
    #[inline(always)]
    fn buckets<V: Vector>(&mut self, v: V) -> Result<(), String> {
        let (bytes, sets) = (self.bytes::<BLOCK>(), [(); 8].map(|()| self.set()));
        let table = Buckets::new(sets.into_iter());
        let own = |byte: u8| (0..8).map(|i| u8::from(sets[i].contains(byte)) << i).sum::<u8>();
        let near = |byte: u8| (0..16).fold(0, |all, high| all | own(high << 4 | byte & 15));
        let (least, most) = (words(&bytes.map(own)), words(&bytes.map(near)));
        let block = v.load(&bytes);
        for got in [v.words(v.buckets(block, &table)), v.words(v.rough_buckets(block, &table))] {
            same("buckets", got, from_fn(|i| got[i] & most[i] | least[i]))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn arithmetic<V: Vector>(&mut self, v: V) -> Result<(), String> {
        let [a, b] = [(); 2].map(|()| words(&self.bytes::<BLOCK>()));
        let (x, y, by) = (v.load_words(&a), v.load_words(&b), self.below(64) as u32);
        same("count_ones", v.count_ones(a[0]), ones(a[0]).count() as u32)?;
        same("and", v.words(v.and(x, y)), from_fn(|i| a[i] & b[i]))?;
        same("or", v.words(v.or(x, y)), from_fn(|i| a[i] | b[i]))?;
        same("xor", v.words(v.xor(x, y)), from_fn(|i| a[i] ^ b[i]))?;
        same("add", v.words(v.add(x, y)), from_fn(|i| a[i].wrapping_add(b[i])))?;
        same("shift_left", v.words(v.shift_left(x, by)), a.map(|word| word << by))?;
        same("shift_right", v.words(v.shift_right(x, by)), a.map(|word| word >> by))?;
        same("slide", v.words(v.slide(x, y)), from_fn(|i| if i == 0 { a[7] } else { b[i - 1] }))?;
        same("reverse_words", v.words(v.reverse_words(x)), a.map(reversed))?;
        same("reverse", v.words(v.reverse(x)), from_fn(|i| reversed(a[7 - i])))
    }

    #[inline(always)]
    fn windows<V: Vector>(&mut self, v: V) -> Result<(), String> {
        let all: [u64; 32] = from_fn(|_| self.0());
        let indices: [u64; 8] = from_fn(|i| self.0() % if i % 3 == 0 { 130 } else { 2048 });
        for (window, index) in v.words(v.windows(&all, &indices)).into_iter().zip(indices) {
            let first = index.saturating_sub(63);
            let bit = |at: u64| (all[at as usize / 64] >> (at % 64) & 1) << (at - first);
            let (known, unknown) = ((first..=index).map(bit).sum::<u64>(), 63 - (index - first));
            let (got, expected) = (window >> unknown << unknown, known << unknown);
            // The zeros that it may leave are all below the bits that it has.
            let zeros = got.trailing_zeros().min(64 - V::WINDOW as u32);
            same("windows", got, expected >> zeros << zeros)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn shift_or<V: Vector>(&mut self, v: V) -> Result<(), String> {
        let (seed, before, count) = (self.0() | 1, self.0() >> 8, self.below(10));
        // With fewer ones no word would come out full, and with more they all would.
        let mask = |pair: usize| (pair as u64).wrapping_mul(seed) & seed.rotate_left(pair as u32);
        let masks: Box<[u64; PAIRS]> = Box::new(from_fn(mask));
        let halves = [self.bytes::<BLOCK>(), self.bytes::<BLOCK>()];
        let mut ored = [0; BLOCK + 8];
        ored[..8].copy_from_slice(&before.to_le_bytes());
        for at in 0..8 * count.min(8) {
            let pair = u16::from_le_bytes(halves[at % 2].as_chunks().0[at / 2]);
            let mask = masks[usize::from(pair) % PAIRS].to_le_bytes();
            ored[at..].iter_mut().zip(mask).for_each(|(byte, more)| *byte |= more);
        }
        let clear = words(&ored).map(|word| !word).into_iter().enumerate().take(count);
        let (mut shown, mut carried) = (Vec::new(), before);
        let pairs = [v.load(&halves[0]), v.load(&halves[1])];
        let stopped = v.shift_or(&masks, pairs, count, &mut carried, |word, clear| {
            shown.push((word, clear));
            false
        });
        let expected = Vec::from_iter(clear.filter(|word| word.1 != 0));
        same("shift_or", (stopped, &shown), (false, &expected))?;
        same("shift_or's carry", carried, words(&ored[8 * count.min(8)..])[0])?;
        let stopped = v.shift_or(&masks, pairs, count, &mut { before }, |_, _| true);
        same("shift_or's stop", stopped, !expected.is_empty())
    }

    fn packing(&mut self, pext: impl Pext) -> Result<(), String> {
        let (all, mask) = (self.0(), self.0());
        let chosen = (0..64).filter(|bit| mask >> bit & 1 != 0).enumerate();
        let packed = chosen.map(|(to, from)| (all >> from & 1) << to).sum();
        same("extract", pext.extract(all, mask), packed)?;
        same("deposit", pext.deposit(packed, mask), all & mask)
    }
}
