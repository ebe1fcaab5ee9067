//! Patterns that are only a word, or a choice of words, found by `memchr` and `aho-corasick`.

use std::ops::Range;
use std::sync::OnceLock;

use aho_corasick::{AhoCorasick, Input, MatchKind};
use memchr::memmem;

use crate::automaton::{Expr, Program, Unit};

/// Up to this many words are compared one by one.
const FEW: usize = 8;

#[derive(Debug)]
pub(crate) struct Words {
    /// All words, one after another, the preferred first.
    bytes: Vec<u8>,
    ranges: Vec<Range<u32>>,
    /// Slow to build, and most searches are served by other scanners.
    finder: OnceLock<Option<Finder>>,
}

#[derive(Debug)]
enum Finder {
    One(Box<memmem::Finder<'static>>),
    Many(AhoCorasick),
}

impl Words {
    pub(crate) fn new(program: &Program) -> Option<Words> {
        let mut words = Words { bytes: Vec::new(), ranges: Vec::new(), finder: OnceLock::new() };
        let usable =
            program.length.min > 0 && program.patterns.iter().all(|p| words.add(program, p));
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

    /// Whether `prefix_of` is quicker than an automaton.
    pub(crate) fn are_few(&self) -> bool {
        self.ranges.len() <= FEW && self.bytes.len() <= 64 * FEW
    }

    /// Whether they are few and none lies in another, so that they end in the order of their starts.
    pub(crate) fn are_apart(&self) -> bool {
        let holders = |word: &[u8]| {
            self.iter().filter(|other| other.windows(word.len()).any(|part| part == word)).count()
        };
        self.are_few() && self.iter().all(|word| holders(word) == 1)
    }

    /// The length of the preferred word with which `text` begins.
    #[inline(always)]
    pub(crate) fn prefix_of(&self, text: &[u8]) -> Option<usize> {
        let begins = |word: &&[u8]| text.first() == word.first() && text.starts_with(word);
        self.iter().find(begins).map(<[u8]>::len)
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
