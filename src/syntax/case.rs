//! Which characters are cases of one another. The engines disagree on a few dozen.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use smallvec::{SmallVec, smallvec};

/// Unicode's folding pairs only the first two. Python and Java take all four for one letter.
pub(super) const DOTTED_AND_DOTLESS: [char; 4] = ['I', 'i', 'İ', 'ı'];

/// A rule for comparing characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    /// A character equals only itself.
    Exact,
    /// Only ASCII letters have cases.
    Ascii,
    /// Unicode's simple case folding.
    Unicode,
    /// The same, but never between ASCII and the rest: PCRE's flag `r`.
    Restricted,
    /// JavaScript without the flag `u`: the same capital in one UTF-16 unit, and as `Restricted`.
    JavaScript,
    /// Python's letters and classes.
    Python,
    /// The same small letter: Python's backreferences.
    Lowercase,
    /// The same small letter of the capital: Java's flag `u`.
    Java,
}

impl Case {
    /// The characters that stand for `c`, which is among them.
    pub fn equals(self, c: char) -> impl Iterator<Item = char> + use<> {
        let mut cases: SmallVec<[char; 4]> = match self {
            Case::Exact => smallvec![c],
            Case::Ascii => smallvec![c.to_ascii_uppercase(), c.to_ascii_lowercase()],
            Case::Python | Case::Lowercase | Case::Java if DOTTED_AND_DOTLESS.contains(&c) => {
                DOTTED_AND_DOTLESS.into()
            }
            _ => {
                let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
                class.case_fold_simple();
                class.iter().flat_map(|range| range.start()..=range.end()).collect()
            }
        };
        cases.dedup();
        cases.into_iter().filter(move |&other| other == c || self.keeps(c, other))
    }

    /// Whether this rule agrees that two different cases of a letter are equal.
    fn keeps(self, a: char, b: char) -> bool {
        match self {
            Case::Restricted => a.is_ascii() == b.is_ascii(),
            Case::JavaScript => {
                let [x, y] = [a, b].map(|c| only(c.to_uppercase()).unwrap_or(c));
                x == y && a.is_ascii() == b.is_ascii() && a.len_utf16() == 1
            }
            Case::Lowercase => lower(a) == lower(b),
            Case::Java => lower(upper(a)) == lower(upper(b)),
            _ => true,
        }
    }
}

/// How a backreference compares a character with that of its group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// Which cases are equal.
    pub case: Case,
    /// The letters are bases, so `T` equals `U`.
    pub of_bases: bool,
}

impl Comparison {
    /// A character equals only itself.
    pub const EXACT: Comparison = Comparison { case: Case::Exact, of_bases: false };

    /// The characters that stand for `c`, which is among them.
    pub fn equals(self, c: char) -> impl Iterator<Item = char> + use<> {
        let same_base = match c {
            _ if !self.of_bases => None,
            'T' => Some('U'),
            'U' => Some('T'),
            't' => Some('u'),
            'u' => Some('t'),
            _ => None,
        };
        [c].into_iter().chain(same_base).flat_map(move |c| self.case.equals(c))
    }
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.len() == 0)
}

/// Unicode's simple mapping. Only `İ` has a longer one, which begins with it.
pub(super) fn lower(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

/// Unicode's simple mapping, which the standard library lacks where the full one is longer: the
/// capital of `ᾳ` is `ᾼ`, and `ß` has none.
pub(super) fn upper(c: char) -> char {
    let titled = || Case::Unicode.equals(c).find(|&t| t != c && c != 'ß' && lower(t) == c);
    only(c.to_uppercase()).or_else(titled).unwrap_or(c)
}
