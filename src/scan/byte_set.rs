//! Sets of bytes, and the search for their members.

use memchr::{memchr2, memrchr2};

use super::vector::{BLOCK, Kernel, Level, Vector};

/// A span this long is worth a look for a quicker way to its end.
const LONG_SPAN: usize = 4 * BLOCK;

/// Laid out for shuffles: a byte's top bit and low nibble pick an entry, and the rest pick a bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ByteSet(pub(super) [u8; 32]);

impl ByteSet {
    pub(crate) const EMPTY: ByteSet = ByteSet([0; 32]);
    pub(crate) const FULL: ByteSet = ByteSet([0xFF; 32]);

    pub(crate) const fn range(low: u8, high: u8) -> ByteSet {
        let mut set = ByteSet::EMPTY;
        let mut byte = low as usize;
        while byte <= high as usize {
            set.insert(byte as u8);
            byte += 1;
        }
        set
    }

    const fn place(byte: u8) -> (usize, u8) {
        ((byte >> 7 << 4 | byte & 15) as usize, 1 << (byte >> 4 & 7))
    }

    pub(crate) const fn insert(&mut self, byte: u8) {
        let (entry, bit) = ByteSet::place(byte);
        self.0[entry] |= bit;
    }

    #[inline]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        let (entry, bit) = ByteSet::place(byte);
        self.0[entry] & bit != 0
    }

    pub(crate) fn union(&self, other: &ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }

    pub(crate) fn minus(&self, other: &ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|i| self.0[i] & !other.0[i]))
    }

    /// The members, in no useful order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = u8> {
        (0..).zip(self.0.as_chunks::<8>().0).flat_map(|(index, word): (u8, _)| {
            ones(u64::from_le_bytes(*word)).map(move |bit| {
                let entry = 8 * index + bit as u8 / 8;
                entry >> 4 << 7 | (bit as u8 % 8) << 4 | entry & 15
            })
        })
    }

    /// The number of bytes at the start of `bytes`, or at its end, that are members.
    #[inline]
    pub(crate) fn span<const BACK: bool>(&self, level: Level, bytes: &[u8]) -> usize {
        match level.has_vectors() {
            true => level.run(Span::<BACK> { set: self, bytes }),
            false => self.span_by_bytes::<BACK>(bytes),
        }
    }

    fn span_by_bytes<const BACK: bool>(&self, bytes: &[u8]) -> usize {
        let member = |byte: &&u8| self.contains(**byte);
        let count = |bytes: &[u8]| match BACK {
            true => bytes.iter().rev().take_while(member).count(),
            false => bytes.iter().take_while(member).count(),
        };
        let (near, far) = match BACK {
            true => {
                let (far, near) = bytes.split_at(bytes.len().saturating_sub(LONG_SPAN));
                (near, far)
            }
            false => bytes.split_at(bytes.len().min(LONG_SPAN)),
        };
        match count(near) {
            LONG_SPAN => LONG_SPAN + self.span_by_exits::<BACK>(far).unwrap_or_else(|| count(far)),
            run => run,
        }
    }

    /// The same by `memchr`, if no more than two bytes can end the span, as for `.*=`.
    #[inline(never)]
    fn span_by_exits<const BACK: bool>(&self, bytes: &[u8]) -> Option<usize> {
        let exits = ByteSet::FULL.minus(self);
        let mut exits = exits.iter();
        let (a, b) = (exits.next()?, exits.next());
        let b = exits.next().is_none().then_some(b.unwrap_or(a))?;
        let run = match BACK {
            true => memrchr2(a, b, bytes).map(|at| bytes.len() - 1 - at),
            false => memchr2(a, b, bytes),
        };
        Some(run.unwrap_or(bytes.len()))
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> ByteSet {
        let mut set = ByteSet::EMPTY;
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

/// The indices of the set bits, from the lowest.
#[inline(always)]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        index
    })
}

struct Span<'a, const BACK: bool> {
    set: &'a ByteSet,
    bytes: &'a [u8],
}

impl<const BACK: bool> Kernel for Span<'_, BACK> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self, v: V) -> usize {
        let mut rest = self.bytes;
        while let Some((block, others)) = match BACK {
            true => rest.split_last_chunk().map(|(others, block)| (block, others)),
            false => rest.split_first_chunk(),
        } {
            let members = v.members(v.load(block), self.set);
            if members != u64::MAX {
                let run = if BACK { members.leading_ones() } else { members.trailing_ones() };
                return self.bytes.len() - rest.len() + run as usize;
            }
            rest = others;
            if self.bytes.len() - rest.len() == LONG_SPAN
                && let Some(run) = self.set.span_by_exits::<BACK>(rest)
            {
                return LONG_SPAN + run;
            }
        }
        let members = v.members(v.load_short(rest), self.set);
        let run = match BACK {
            true => members.unbounded_shl((BLOCK - rest.len()) as u32).leading_ones(),
            false => members.trailing_ones(),
        };
        self.bytes.len() - rest.len() + rest.len().min(run as usize)
    }
}
