//! Passes over a run of bytes from one set.

use memchr::{memchr2, memrchr2};

use super::ByteSet;
use super::vector::{BLOCK, Kernel, Level, Vector};

/// A span this long is worth a look for a quicker way to its end.
const LONG_SPAN: usize = 4 * BLOCK;

/// So few bytes are tested before a kernel would have loaded them.
const FEW_BYTES: usize = 3;

/// The number of bytes at the start of `bytes`, or at its end, that are members.
#[inline]
pub(crate) fn span<const BACK: bool>(set: &ByteSet, level: Level, bytes: &[u8]) -> usize {
    if bytes.len() <= FEW_BYTES {
        count_members::<BACK>(set, bytes)
    } else if level.has_vectors() {
        level.run(Span::<BACK> { set, bytes })
    } else {
        span_by_bytes::<BACK>(set, bytes)
    }
}

#[inline(always)]
fn count_members<const BACK: bool>(set: &ByteSet, bytes: &[u8]) -> usize {
    let member = |byte: &&u8| set.contains(**byte);
    match BACK {
        true => bytes.iter().rev().take_while(member).count(),
        false => bytes.iter().take_while(member).count(),
    }
}

fn span_by_bytes<const BACK: bool>(set: &ByteSet, bytes: &[u8]) -> usize {
    let count = |bytes| count_members::<BACK>(set, bytes);
    let (near, far) = match BACK {
        true => {
            let (far, near) = bytes.split_at(bytes.len().saturating_sub(LONG_SPAN));
            (near, far)
        }
        false => bytes.split_at(bytes.len().min(LONG_SPAN)),
    };
    match count(near) {
        LONG_SPAN => LONG_SPAN + span_by_exits::<BACK>(set, far).unwrap_or_else(|| count(far)),
        run => run,
    }
}

/// The same by `memchr`, if no more than two bytes can end the span, as for `.*=`.
#[inline(never)]
fn span_by_exits<const BACK: bool>(set: &ByteSet, bytes: &[u8]) -> Option<usize> {
    let exits = ByteSet::FULL.minus(set);
    let mut exits = exits.iter();
    let (a, b) = (exits.next()?, exits.next());
    let b = exits.next().is_none().then_some(b.unwrap_or(a))?;
    let run = match BACK {
        true => memrchr2(a, b, bytes).map(|at| bytes.len() - 1 - at),
        false => memchr2(a, b, bytes),
    };
    Some(run.unwrap_or(bytes.len()))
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
                && let Some(run) = span_by_exits::<BACK>(self.set, rest)
            {
                return LONG_SPAN + run;
            }
        }
        // A block that overlaps the last one is quicker to load than a short one.
        if let Some(block) = if BACK { self.bytes.first_chunk() } else { self.bytes.last_chunk() } {
            let members = v.members(v.load(block), self.set);
            let run = if BACK { members.leading_ones() } else { members.trailing_ones() };
            return self.bytes.len() - BLOCK + run as usize;
        }
        let members = v.members(v.load_short(rest), self.set);
        let run = match BACK {
            true => members.unbounded_shl((BLOCK - rest.len()) as u32).leading_ones(),
            false => members.trailing_ones(),
        };
        rest.len().min(run as usize)
    }
}

/// The fewest bytes in a text for a `Skipping` loop.
pub(crate) const MIN_SKIPPED_TEXT: usize = BLOCK / 2;

/// A loop that skips so often that a call for each skip would cost more than it saves. Its `run`
/// must be `#[inline(always)]`, since it is compiled once for each instruction set.
pub(crate) trait Skipping {
    type Output;
    fn run(self, skipper: impl Skipper) -> Self::Output;
}

pub(crate) trait Skipper: Copy {
    /// The first offset from `at` on whose byte is not in `set`, or the end of `text`.
    fn skip(self, set: &ByteSet, text: &[u8], at: usize) -> usize;
}

impl<V: Vector> Skipper for V {
    #[inline(always)]
    fn skip(self, set: &ByteSet, text: &[u8], mut at: usize) -> usize {
        loop {
            // Near the end, the last half block is loaded and the bits before `at` are dropped.
            let from = at.min(text.len() - MIN_SKIPPED_TEXT);
            let members = u64::from(self.half_members(&text[from..].as_chunks().0[0], set));
            let run = (members >> (at - from)).trailing_ones() as usize;
            at += run;
            if run < MIN_SKIPPED_TEXT {
                return at;
            }
        }
    }
}

/// Skips nothing.
impl Skipper for () {
    #[inline(always)]
    fn skip(self, _: &ByteSet, _: &[u8], at: usize) -> usize {
        at
    }
}

#[inline]
pub(crate) fn run_skipping<S: Skipping>(level: Level, work: S) -> S::Output {
    struct Adapter<S>(S);

    impl<S: Skipping> Kernel for Adapter<S> {
        type Output = S::Output;

        #[inline(always)]
        fn run<V: Vector>(self, v: V) -> S::Output {
            self.0.run(v)
        }
    }
    level.run(Adapter(work))
}
