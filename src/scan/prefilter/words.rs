//! Patterns that are only a word, or a choice of words, found by `memchr` and `aho-corasick`.

use std::ops::Range;
use std::sync::OnceLock;

use aho_corasick::{AhoCorasick, Input, MatchKind};
use memchr::memmem;

use super::limits::WordLimits;
use crate::automaton::{Expr, Program, Unit};
use crate::scan::vector::first_bytes;

#[derive(Debug, Default)]
pub(crate) struct Words {
    /// All words, one after another, the preferred first.
    bytes: Vec<u8>,
    ranges: Vec<Range<u32>>,
    /// Of each word, if they are few.
    heads: Vec<Head>,
    /// For each of a few words, a bit for each offset inside it at which a word can begin.
    inner_starts: OnceLock<Box<[u64]>>,
    /// Slow to build, and most searches are served by other scanners.
    finder: OnceLock<Option<Finder>>,
}

/// Up to 16 bytes with which a word begins.
#[derive(Debug)]
struct Head {
    bytes: [u64; 2],
    mask: [u64; 2],
    len: usize,
}

impl Head {
    fn of(word: &[u8]) -> Head {
        let mask = !u128::MAX.unbounded_shl(8 * word.len() as u32);
        let [bytes, mask] = [first_bytes(word), mask].map(|all| [all as u64, (all >> 64) as u64]);
        Head { bytes, mask, len: word.len() }
    }
}

/// One of a few words.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    index: usize,
    pub(crate) len: usize,
}

#[derive(Debug)]
enum Finder {
    One(Box<memmem::Finder<'static>>),
    Many(AhoCorasick),
}

impl Words {
    pub(crate) fn new(program: &Program, few: WordLimits) -> Option<Words> {
        let mut words = Words::default();
        let usable =
            program.length.min > 0 && program.patterns.iter().all(|p| words.add(program, p));
        if usable && words.ranges.len() <= few.words && words.bytes.len() <= few.bytes {
            words.heads = words.iter().map(Head::of).collect();
        }
        usable.then_some(words)
    }

    fn add(&mut self, program: &Program, expr: &Expr) -> bool {
        if let Expr::Alternation(branches) = expr.ungrouped() {
            return branches.iter().all(|branch| self.add(program, branch));
        }
        let start = self.bytes.len() as u32;
        let is_word = self.encode(program, expr).is_some();
        self.ranges.push(start..self.bytes.len() as u32);
        is_word
    }

    fn encode(&mut self, program: &Program, expr: &Expr) -> Option<()> {
        match expr.ungrouped() {
            Expr::Concat(items) => items.iter().try_for_each(|item| self.encode(program, item))?,
            &Expr::Class(class) => match (program.classes.get(class), program.alphabet.unit()) {
                (&[(low, high)], Unit::Byte) if low == high => self.bytes.push(low as u8),
                (&[(low, high)], Unit::Char) if low == high => {
                    self.bytes.extend(char::from_u32(low)?.encode_utf8(&mut [0; 4]).bytes());
                }
                _ => return None,
            },
            _ => return None,
        }
        Some(())
    }

    fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.ranges[index].start as usize..self.ranges[index].end as usize]
    }

    fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.ranges.len()).map(|index| self.get(index))
    }

    pub(crate) fn count(&self) -> usize {
        self.ranges.len()
    }

    /// Whether `prefix_of` is quicker than an automaton.
    #[inline(always)]
    pub(crate) fn are_few(&self) -> bool {
        !self.heads.is_empty()
    }

    /// The preferred word with which `text` begins, or the next one `after` that. They must be few.
    #[inline(always)]
    pub(crate) fn prefix_of(&self, text: &[u8], after: Option<Word>) -> Option<Word> {
        let first = first_bytes(text);
        for index in after.map_or(0, |word| word.index + 1)..self.heads.len() {
            let Head { bytes, mask, len } = self.heads[index];
            if first as u64 & mask[0] == bytes[0]
                && (first >> 64) as u64 & mask[1] == bytes[1]
                && (len <= text.len().min(16) || text.starts_with(self.get(index)))
            {
                return Some(Word { index, len });
            }
        }
        None
    }

    /// A bit for each of the first 64 offsets of `word` at which another can begin, but not bit 0.
    #[inline(always)]
    pub(crate) fn inner_starts(&self, word: Word) -> u64 {
        let of_word = |word: &[u8]| {
            let agrees =
                |at: usize, other: &[u8]| word[at..].iter().zip(other).all(|(a, b)| a == b);
            let inner = (1..word.len().min(64)).filter(|&at| self.iter().any(|o| agrees(at, o)));
            inner.map(|at| 1 << at).sum::<u64>()
        };
        self.inner_starts.get_or_init(|| self.iter().map(of_word).collect())[word.index]
    }

    fn finder(&self) -> Option<&Finder> {
        let build = || match self.ranges.len() {
            1 => Some(Finder::One(Box::new(memmem::Finder::new(&self.bytes).into_owned()))),
            _ => {
                let built =
                    AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(self.iter());
                built.ok().map(Finder::Many)
            }
        };
        self.finder.get_or_init(build).as_ref()
    }

    /// Whether `find` can be used: `aho-corasick` has limits of its own.
    pub(crate) fn can_find(&self) -> bool {
        self.finder().is_some()
    }

    /// The leftmost word from `at` on.
    pub(crate) fn find(&self, text: &[u8], at: usize) -> Option<Range<usize>> {
        match self.finder()? {
            Finder::One(finder) => {
                finder.find(&text[at..]).map(|i| at + i..at + i + self.bytes.len())
            }
            Finder::Many(finder) => finder.find(Input::new(text).range(at..)).map(|m| m.range()),
        }
    }
}
