//! Finds a few needles by testing some bytes, at fixed distances, of 64 offsets at once.
//!
//! Each such test is a *probe*. One needle is tested by comparison. More are put in eight buckets, as
//! in Teddy, and each probe looks up the buckets that allow its byte: an offset fires if some bucket
//! passes every probe.

use super::frequency::share;
use super::hit::{Hit, MAX_MISSES, MaskedNeedle, agreed_bits};
use super::needle::{ByteClass, MAX_NEEDLE_LEN, Needle};
use crate::scan::ByteSet;
use crate::scan::byte_set::ones;
use crate::scan::vector::{BLOCK, Buckets, Kernel, Level, Vector, first_bytes};

const MAX_PROBES: usize = 6;
/// The bytes that the probes of one block can touch.
const REACH: usize = BLOCK + MAX_NEEDLE_LEN;
/// So few, as in the line break after a last match, are checked before a kernel would be set up.
const FEW_OFFSETS: usize = 2;

#[derive(Debug)]
pub(super) struct Probes {
    /// From the start of the needles. The first `count` are used.
    distances: [u8; MAX_PROBES],
    count: usize,
    /// A table for each probe. Empty if there is only `first` to compare with.
    tables: Vec<Buckets>,
    first: MaskedNeedle,
    pub(super) buckets: Vec<Vec<MaskedNeedle>>,
    shares_buckets: bool,
    /// Each probe of `first` allows one byte.
    are_plain: bool,
}

impl Probes {
    pub(super) fn new(needles: &[Needle]) -> Probes {
        let (distances, count) = choose_distances(needles);
        let (probed, first) = (&distances[..count], MaskedNeedle::new(&needles[0]));
        let is_exact = |set: ByteSet| set.iter().count() == 1 << agreed_bits(&set).0.count_zeros();
        let (tables, buckets) = match needles {
            [only] if probed.iter().all(|&distance| is_exact(class_at(only, distance).set)) => {
                (Vec::new(), vec![vec![first]])
            }
            _ => assign_buckets(needles, probed),
        };
        let are_plain = probed.iter().all(|&distance| first.mask[distance] == u8::MAX);
        let distances = distances.map(|distance| distance as u8);
        Probes {
            distances,
            count,
            tables,
            first,
            buckets,
            shares_buckets: needles.len() > 8,
            are_plain,
        }
    }

    /// Whether it only compares, which is several times as fast as looking up.
    pub(super) fn compares(&self) -> bool {
        self.tables.is_empty()
    }

    #[inline(always)]
    pub(super) fn find(&self, level: Level, text: &[u8], at: usize) -> Hit {
        match self.count {
            _ if text.len() <= at + FEW_OFFSETS => self.find_among_few(text, at),
            2 => level.run(Scan::<2> { probes: self, text, at }),
            3 => level.run(Scan::<3> { probes: self, text, at }),
            4 => level.run(Scan::<4> { probes: self, text, at }),
            _ => level.run(Scan::<MAX_PROBES> { probes: self, text, at }),
        }
    }

    #[inline(never)]
    fn find_among_few(&self, text: &[u8], at: usize) -> Hit {
        Hit { hit: (at..text.len()).find(|&at| self.begins(&text[at..])), misses: 0 }
    }

    /// Whether a needle stands at the start of `rest`.
    pub(super) fn begins(&self, rest: &[u8]) -> bool {
        self.confirms(rest, &self.distances.map(usize::from)[..self.count])
    }

    #[inline(always)]
    fn confirms(&self, rest: &[u8], probed: &[usize]) -> bool {
        let bytes = first_bytes(rest);
        if self.compares() {
            return self.first.fits(bytes);
        }
        let passed =
            probed.iter().zip(&self.tables).map(|(d, t)| t.of(rest.get(*d).copied().unwrap_or(0)));
        let fired = passed.fold(u8::MAX, |all, buckets| all & buckets);
        ones(fired.into())
            .any(|bucket| self.buckets[bucket].iter().any(|masked| masked.fits(bytes)))
    }
}

/// Past its end a needle allows anything.
fn class_at(needle: &Needle, distance: usize) -> ByteClass {
    needle.classes.get(distance).copied().unwrap_or(ByteClass { set: ByteSet::FULL, share: 1.0 })
}

/// Adds the most telling probe until few offsets would fire. Shared buckets need more probes.
fn choose_distances(needles: &[Needle]) -> ([usize; MAX_PROBES], usize) {
    let (fewest, most) = match needles.len() {
        ..=8 => (2, 4),
        9..=24 => (4, 4),
        _ => (MAX_PROBES, MAX_PROBES),
    };
    let longest = needles.iter().map(|needle| needle.classes.len()).max().unwrap_or(1);
    let mut distances: [usize; MAX_PROBES] = [0; MAX_PROBES];
    let mut rates: Vec<f32> = vec![1.0; needles.len()];
    let mut count = 0;
    while count < fewest.min(longest).max(2)
        || (count < most.min(longest) && rates.iter().sum::<f32>() > 1e-4)
    {
        let chosen = &distances[..count];
        let rate_with = |distance: usize| {
            let rate =
                needles.iter().zip(&rates).map(|(n, rate)| rate * class_at(n, distance).share);
            // Neighbours tend to come together.
            let adjacent = chosen.iter().any(|&other| other.abs_diff(distance) == 1);
            rate.sum::<f32>() * if adjacent { 2.0 } else { 1.0 }
        };
        let unused = (0..longest).filter(|distance| !chosen.contains(distance));
        let best = unused.map(|d| (d, rate_with(d))).min_by(|a, b| a.1.total_cmp(&b.1));
        let distance = best.map_or(0, |best| best.0);
        needles.iter().zip(&mut rates).for_each(|(n, rate)| *rate *= class_at(n, distance).share);
        distances[count] = distance;
        count += 1;
    }
    // There is no kernel for five, and a sixth probe does no harm.
    (distances, if count == 5 { MAX_PROBES } else { count })
}

/// Puts each needle in the bucket that it makes fire least more.
fn assign_buckets(needles: &[Needle], probed: &[usize]) -> (Vec<Buckets>, Vec<Vec<MaskedNeedle>>) {
    let empty = ByteClass { set: ByteSet::EMPTY, share: 0.0 };
    let mut allowed = [[empty; MAX_PROBES]; 8];
    let mut buckets: Vec<Vec<MaskedNeedle>> = vec![Vec::new(); 8];
    let rate =
        |classes: &[ByteClass]| classes[..probed.len()].iter().map(|s| s.share).product::<f32>();
    for (index, needle) in needles.iter().enumerate() {
        let widened = |bucket: usize| {
            let mut classes = allowed[bucket];
            for (old, &distance) in classes.iter_mut().zip(probed) {
                let new = class_at(needle, distance);
                let added = new.set.minus(&old.set);
                let more = if added == new.set { new.share } else { share(&added) };
                *old = ByteClass { set: old.set.union(&added), share: (old.share + more).min(1.0) };
            }
            (bucket, classes, rate(&classes) - rate(&allowed[bucket]))
        };
        let choices = if index < buckets.len() { index..index + 1 } else { 0..buckets.len() };
        if let Some((bucket, classes, _)) = choices.map(widened).min_by(|a, b| a.2.total_cmp(&b.2))
        {
            allowed[bucket] = classes;
            buckets[bucket].push(MaskedNeedle::new(needle));
        }
    }
    let tables = (0..probed.len())
        .map(|probe| Buckets::new(allowed.iter().map(|classes| classes[probe].set)));
    (tables.collect(), buckets)
}

struct Scan<'a, const PROBES: usize> {
    probes: &'a Probes,
    text: &'a [u8],
    at: usize,
}

impl<const PROBES: usize> Kernel for Scan<'_, PROBES> {
    type Output = Hit;

    #[inline(always)]
    fn run<V: Vector>(self, v: V) -> Hit {
        match self.probes.tables.first_chunk::<PROBES>() {
            // Wide vectors wait for their loads, whatever they do with them.
            None if !V::IS_WIDE && self.probes.are_plain => {
                self.scan(v, &Plain(&self.probes.first))
            }
            None => self.scan(v, &self.probes.first),
            Some(tables) if matches!(PROBES, 3 | 4) && !self.probes.shares_buckets => {
                self.scan(v, &Unshared(tables))
            }
            Some(tables) => self.scan(v, tables),
        }
    }
}

/// Tells which offsets of a block fire, given the block at each probe's distance.
trait Filter<const PROBES: usize> {
    fn fires<V: Vector>(&self, v: V, blocks: &[V::Block; PROBES], at: &[usize; PROBES]) -> u64;
}

impl<const PROBES: usize> Filter<PROBES> for MaskedNeedle {
    #[inline(always)]
    fn fires<V: Vector>(&self, v: V, blocks: &[V::Block; PROBES], at: &[usize; PROBES]) -> u64 {
        let mut wrong = v.splat(0);
        for i in 0..PROBES {
            let bits = v.and(blocks[i], v.splat(self.mask[at[i]]));
            wrong = v.or(wrong, v.xor(bits, v.splat(self.value[at[i]])));
        }
        v.rare_zeros(wrong)
    }
}

/// A needle whose probes need no mask.
struct Plain<'a>(&'a MaskedNeedle);

impl<const PROBES: usize> Filter<PROBES> for Plain<'_> {
    #[inline(always)]
    fn fires<V: Vector>(&self, v: V, blocks: &[V::Block; PROBES], at: &[usize; PROBES]) -> u64 {
        let mut wrong = v.splat(0);
        for i in 0..PROBES {
            wrong = v.or(wrong, v.xor(blocks[i], v.splat(self.0.value[at[i]])));
        }
        v.rare_zeros(wrong)
    }
}

impl<const PROBES: usize> Filter<PROBES> for [Buckets; PROBES] {
    #[inline(always)]
    fn fires<V: Vector>(&self, v: V, blocks: &[V::Block; PROBES], _: &[usize; PROBES]) -> u64 {
        let mut all = v.splat(u8::MAX);
        for i in 0..PROBES {
            all = v.and(all, v.buckets(blocks[i], &self[i]));
        }
        v.rare_nonzeros(all)
    }
}

/// Tables with one needle in a bucket. Few offsets pass its two best probes, so the rest may be rough.
struct Unshared<'a, const PROBES: usize>(&'a [Buckets; PROBES]);

impl<const PROBES: usize> Filter<PROBES> for Unshared<'_, PROBES> {
    #[inline(always)]
    fn fires<V: Vector>(&self, v: V, blocks: &[V::Block; PROBES], _: &[usize; PROBES]) -> u64 {
        let mut all = v.splat(u8::MAX);
        #[expect(clippy::needless_range_loop, reason = "with iterators the blocks go to memory")]
        for i in 0..PROBES {
            let (block, table) = (blocks[i], &self.0[i]);
            all = v.and(
                all,
                if i < 2 { v.buckets(block, table) } else { v.rough_buckets(block, table) },
            );
        }
        v.rare_nonzeros(all)
    }
}

impl<const PROBES: usize> Scan<'_, PROBES> {
    #[inline(always)]
    fn scan<V: Vector>(&self, v: V, filter: &impl Filter<PROBES>) -> Hit {
        let Scan { probes, text, mut at } = *self;
        let mut distances = [0; PROBES];
        for (distance, &stored) in distances.iter_mut().zip(&probes.distances) {
            *distance = usize::from(stored) % MAX_NEEDLE_LEN;
        }
        let mut blocks = [v.splat(0); PROBES];
        let mut misses = 0;
        while at < text.len() {
            let mut fired = 0;
            let mut rest = &text[at..];
            // From the second block on, the first probe's load stays within one cache line.
            let mut step = BLOCK - (rest.as_ptr().addr() + distances[0]) % BLOCK;
            while let Some(window) = rest.first_chunk::<REACH>() {
                for i in 0..PROBES {
                    blocks[i] = v.load(&window[distances[i]..].as_chunks().0[0]);
                }
                v.prefetch(window, 16 * BLOCK);
                fired = filter.fires(v, &blocks, &distances);
                if fired != 0 {
                    break;
                }
                rest = &rest[std::mem::replace(&mut step, BLOCK)..];
            }
            at = text.len() - rest.len();
            if fired == 0 {
                blocks = v.load_each(rest, &distances);
                let beyond = u64::MAX.unbounded_shl(rest.len() as u32);
                fired = filter.fires(v, &blocks, &distances) & !beyond;
            }
            for hit in ones(fired).map(|bit| at + bit) {
                if misses == MAX_MISSES || probes.confirms(&text[hit..], &distances) {
                    return Hit { hit: Some(hit), misses };
                }
                misses += 1;
            }
            at += BLOCK;
        }
        Hit { hit: None, misses }
    }
}
