//! Patterns that are only a word, or a choice of words, found by `memchr` and `aho-corasick`.

use std::ops::Range;
use std::sync::OnceLock;

use aho_corasick::{AhoCorasick, Input, MatchKind};
use memchr::memmem;

use super::probes::first_bytes;
use crate::automaton::{Expr, Program, Unit};

/// Up to this many words are compared one by one.
const FEW: usize = 12;

#[derive(Debug, Default)]
pub(crate) struct Words {
    /// All words, one after another, the preferred first.
    bytes: Vec<u8>,
    ranges: Vec<Range<u32>>,
    /// Of each word, if they are few.
    heads: Vec<Head>,
    /// Slow to build, and most searches are served by other scanners.
    finder: OnceLock<Option<Finder>>,
}

/// Up to eight bytes with which a word begins.
#[derive(Debug)]
struct Head {
    bytes: u64,
    mask: u64,
}

impl Head {
    fn of(word: &[u8]) -> Head {
        Head {
            bytes: first_bytes(word) as u64,
            mask: !u64::MAX.unbounded_shl(8 * word.len() as u32),
        }
    }
}

#[derive(Debug)]
enum Finder {
    One(Box<memmem::Finder<'static>>),
    Many(AhoCorasick),
}

impl Words {
    pub(crate) fn new(program: &Program) -> Option<Words> {
        let mut words = Words::default();
        let usable =
            program.length.min > 0 && program.patterns.iter().all(|p| words.add(program, p));
        if usable && words.ranges.len() <= FEW && words.bytes.len() <= 512 {
            words.heads = words.iter().map(Head::of).collect();
        }
        usable.then_some(words)
    }

    fn add(&mut self, program: &Program, expr: &Expr) -> bool {
        if let Expr::Alternation(branches) = expr.ungrouped() {
            return branches.iter().all(|branch| self.add(program, branch));
        }
        let start = self.bytes.len() as u32;
        let is_word = self.spell(program, expr).is_some();
        self.ranges.push(start..self.bytes.len() as u32);
        is_word
    }

    fn spell(&mut self, program: &Program, expr: &Expr) -> Option<()> {
        match expr.ungrouped() {
            Expr::Concat(items) => items.iter().try_for_each(|item| self.spell(program, item))?,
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

    fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.ranges.iter().map(|range| &self.bytes[range.start as usize..range.end as usize])
    }

    /// Whether `prefixes_of` is quicker than an automaton.
    #[inline(always)]
    pub(crate) fn are_few(&self) -> bool {
        !self.heads.is_empty()
    }

    /// The lengths of the words with which `text` begins, the preferred first. They must be few.
    #[inline(always)]
    pub(crate) fn prefixes_of(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        let first = first_bytes(text) as u64;
        let fitting = self
            .heads
            .iter()
            .zip(&self.ranges)
            .filter(move |(head, _)| first & head.mask == head.bytes);
        let words = fitting.map(|(_, range)| &self.bytes[range.start as usize..range.end as usize]);
        words
            .filter(|word| word.len() <= text.len().min(8) || text.starts_with(word))
            .map(<[u8]>::len)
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
