//! The starts that one cohort of the table matcher holds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::search::dfa::count_steps;

/// Evenly spaced starts. `(?:..)*` keeps every other offset alive, in one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    first: u64,
    last: u64,
    step: u64,
}

/// The starts `first + n`, for each bit `n`. Those of `A.*Z` have no spacing, and take two bits for
/// each byte of the text this way.
#[derive(Clone, Copy, Debug)]
struct Word {
    first: u64,
    bits: u64,
}

/// The starts that no longer grow.
#[derive(Clone, Debug, Default)]
struct Older {
    runs: Vec<Run>,
    words: Vec<Word>,
}

impl Older {
    fn add(&mut self, run: Run) {
        if run.last - run.first >= 64 {
            return self.runs.push(run);
        }
        let offsets = (0..=run.last - run.first).step_by(run.step.max(1) as usize);
        let bits = offsets.fold(0, |bits, offset| bits | 1 << offset);
        match self.words.last_mut() {
            Some(word) if word.first <= run.first && run.last - word.first < 64 => {
                word.bits |= bits << (run.first - word.first);
            }
            _ => self.words.push(Word { first: run.first, bits }),
        }
    }

    /// The shorter list moves, so an item moves at most a logarithmic number of times.
    fn append(&mut self, other: &mut Older) {
        fn join<T>(ours: &mut Vec<T>, theirs: &mut Vec<T>) {
            if theirs.len() > ours.len() {
                std::mem::swap(ours, theirs);
            }
            ours.append(theirs);
        }
        join(&mut self.runs, &mut other.runs);
        join(&mut self.words, &mut other.words);
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Starts {
    pub(crate) count: u64,
    pub(crate) leftmost: u64,
    /// The run that new starts extend. It is apart so that a lone start allocates nothing.
    latest: Run,
    older: Option<Box<Older>>,
}

impl Starts {
    #[inline]
    pub(crate) fn one(start: u64) -> Starts {
        let latest = Run { first: start, last: start, step: 0 };
        Starts { count: 1, leftmost: start, latest, older: None }
    }

    /// Starts that cannot be listed. None is before `leftmost`.
    pub(crate) fn counted(count: u64, leftmost: u64) -> Starts {
        Starts { count, ..Starts::one(leftmost) }
    }

    /// Takes in the starts of `other`. Unless they are to be `listed`, only the totals are kept.
    #[inline]
    pub(crate) fn merge(&mut self, other: &mut Starts, listed: bool) {
        self.count += other.count;
        self.leftmost = self.leftmost.min(other.leftmost);
        if !listed {
            return;
        }
        if let Some(mut theirs) = other.older.take() {
            self.older.get_or_insert_default().append(&mut theirs);
        }
        let (old, new) = (self.latest.min(other.latest), self.latest.max(other.latest));
        let gap = new.first.wrapping_sub(old.last);
        let fits = |run: Run| run.first == run.last || run.step == gap;
        if new.first > old.last && fits(old) && fits(new) {
            self.latest = Run { first: old.first, last: new.last, step: gap };
        } else {
            self.older.get_or_insert_default().add(old);
            self.latest = new;
        }
    }
}

/// The starts that follow the one at the head of a run or a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Rest {
    Run {
        last: u64,
        step: u64,
    },
    /// Bit 0 is the head.
    Bits(u64),
}

/// The starts of several cohorts, each with a pattern, to be taken in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Queue(BinaryHeap<Reverse<(u64, u32, Rest)>>);

impl Queue {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn add(&mut self, starts: &Starts, pattern: u32) {
        let of_run =
            |&Run { first, last, step }| Reverse((first, pattern, Rest::Run { last, step }));
        self.0.push(of_run(&starts.latest));
        if let Some(older) = &starts.older {
            count_steps(older.runs.len() + older.words.len());
            let of_word = |word: &Word| Reverse((word.first, pattern, Rest::Bits(word.bits)));
            self.0.extend(older.runs.iter().map(of_run).chain(older.words.iter().map(of_word)));
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(u64, u32)> {
        let mut top = self.0.peek_mut()?;
        let (start, pattern, rest) = top.0;
        match rest {
            Rest::Run { last, step } if start < last => top.0.0 += step,
            Rest::Bits(bits @ 2..) => {
                let gap = (bits - 1).trailing_zeros();
                top.0 = (start + u64::from(gap), pattern, Rest::Bits(bits >> gap));
            }
            _ => _ = std::collections::binary_heap::PeekMut::pop(top),
        }
        Some((start, pattern))
    }
}
