//! The members of the dialects' classes, and their cases.

use super::definitions::defined_class;
use super::units::{SURROGATES, unit_char};
use crate::syntax::Dialect::{Java, JavaScript, Pcre, Python};
use crate::syntax::case::{lower, upper};
use crate::syntax::classes::Stored;
use crate::syntax::options::Flag;
use crate::syntax::parser::Parser;
use crate::syntax::set::{Operator, Set};
use crate::syntax::{Case, Error, Kind, tables};

pub(super) const ASCII_WORD: &str = "[0-9A-Z_a-z]";
pub(super) const PCRE_WORD: &str = r"[\pL\pN\p{Mn}\p{Pc}]";
pub(super) const PCRE_SPACE: &str = r"[\s\u180E]";
const HORIZONTAL: &str = r"[\t \xA0\u1680\u180E\u2000-\u200A\u202F\u205F\u3000]";
const VERTICAL: &str = r"[\n-\r\x85\u2028\u2029]";
/// The `\w` of Python 3.15: that of our tables, and the letters and numbers that Unicode 17 adds.
const UNICODE_17_WORD: &str = concat!(
    r"[\pL\pN_\u{88F}\u{C5C}\u{CDC}\u{A7CE}-\u{A7CF}\u{A7D2}\u{A7D4}\u{A7F1}",
    r"\u{10940}-\u{10959}\u{10EC5}-\u{10EC7}\u{11DB0}-\u{11DDB}\u{11DE0}-\u{11DE9}",
    r"\u{16EA0}-\u{16EB8}\u{16EBB}-\u{16ED3}\u{16FF2}-\u{16FF6}\u{187F8}-\u{187FF}",
    r"\u{18D09}-\u{18D1E}\u{18D80}-\u{18DF2}\u{1E6C0}-\u{1E6DE}\u{1E6E0}-\u{1E6E2}",
    r"\u{1E6E4}-\u{1E6E5}\u{1E6E7}-\u{1E6ED}\u{1E6F0}-\u{1E6F4}\u{1E6FE}-\u{1E6FF}",
    r"\u{2B73A}-\u{2B73F}\u{2CEA2}-\u{2CEAD}\u{323B0}-\u{33479}]",
);

impl<'a> Parser<'a, '_> {
    /// The class `members` of our own syntax or its complement, as written from `start` to here.
    pub(super) fn defined(
        &mut self,
        start: u32,
        members: &'static str,
        negated: bool,
    ) -> Stored<'a> {
        let class = defined_class(members, negated);
        if self.reads_bytes() { self.store(start, Set::of(class)) } else { Ok(class) }
    }

    pub(super) fn store(&mut self, start: u32, set: Set) -> Stored<'a> {
        self.classes.once(&self.cursor, start, |_| Ok(set))
    }

    pub(super) fn dot(&mut self, start: u32) -> Stored<'a> {
        match self.cursor.has(Flag::DotAll) {
            true => self.defined(start, r"[\x00-\u{10FFFF}]", false),
            false => self.defined(start, self.line_break(), true),
        }
    }

    /// Whether a class goes beyond ASCII, unless the flag `ascii` holds it back.
    fn is_wide(&self, ascii: Flag) -> bool {
        self.cursor.has(Flag::WideClasses) && !self.cursor.has(ascii)
    }

    /// The classes `\d` and `\w` under the Unicode of the Python that is meant.
    fn python_classes(&self) -> [&'static str; 2] {
        match self.options.python_minor {
            Some(..=10) => [r"[\d&&\p{Age=13.0}]", r"[\pL\pN_&&\p{Age=13.0}]"],
            Some(11) => [r"[\d&&\p{Age=14.0}]", r"[\pL\pN_&&\p{Age=14.0}]"],
            Some(12) => [r"[\d&&\p{Age=15.0}]", r"[\pL\pN_&&\p{Age=15.0}]"],
            Some(13) => [r"[\d&&\p{Age=15.1}]", r"[\pL\pN_&&\p{Age=15.1}]"],
            Some(15..) => [r"[\d\u{11DE0}-\u{11DE9}]", UNICODE_17_WORD],
            _ => [r"\d", r"[\pL\pN_]"],
        }
    }

    /// The class `\w`.
    pub(super) fn word_class(&self) -> &'static str {
        match self.options.dialect {
            Some(JavaScript) if self.case() == Case::Unicode => r"[0-9A-Z_a-zſ\u212A]",
            _ if !self.is_wide(Flag::AsciiWord) => ASCII_WORD,
            Some(Python) => self.python_classes()[1],
            Some(Pcre) => PCRE_WORD,
            _ => r"\w",
        }
    }

    /// `\d`, `\s`, `\w`, `\h` or `\v`, or with a capital the complement.
    pub(super) fn named_class(&mut self, start: u32, letter: char) -> Stored<'a> {
        let members = match (letter.to_ascii_lowercase(), self.options.dialect) {
            ('d', Some(Python)) if self.is_wide(Flag::AsciiDigit) => self.python_classes()[0],
            ('d', _) if self.is_wide(Flag::AsciiDigit) => r"\d",
            ('d', _) => "[0-9]",
            ('s', Some(JavaScript)) if !self.cursor.has(Flag::AsciiSpace) => r"[[\s\uFEFF]--\x85]",
            ('s', _) if !self.is_wide(Flag::AsciiSpace) => r"[\t-\r ]",
            ('s', Some(Python)) => r"[\s\x1C-\x1F]",
            ('s', Some(Pcre)) => PCRE_SPACE,
            ('s', _) => r"\s",
            ('h', _) => HORIZONTAL,
            ('v', _) => VERTICAL,
            _ => self.word_class(),
        };
        self.defined(start, members, letter.is_ascii_uppercase())
    }

    /// The members of PCRE's `[:name:]`, if there is such a class.
    pub(super) fn posix_class(&self, name: &str) -> Option<Set> {
        let wide = match name {
            _ if !self.is_wide(Flag::AsciiPosix) => None,
            "digit" | "xdigit" if !self.is_wide(Flag::AsciiPosixDigit) => None,
            "alnum" => Some(r"[\pL\pN]"),
            "alpha" => Some(r"\pL"),
            "blank" => Some(HORIZONTAL),
            "cntrl" => Some(r"\p{Cc}"),
            "digit" => Some(r"\d"),
            "graph" => Some(r"[\pL\pM\pN\pP\pS\p{Cf}--\u061C\u180E\u2066-\u2069]"),
            "lower" => Some(r"\p{Ll}"),
            "print" => Some(r"[\pL\pM\pN\pP\pS\p{Cf}\p{Zs}--\u061C\u2066-\u2069]"),
            "punct" => Some(r"[\pP[\pS&&[:ascii:]]]"),
            "space" => Some(PCRE_SPACE),
            "upper" => Some(r"\p{Lu}"),
            "word" => Some(PCRE_WORD),
            "xdigit" => Some(r"\p{Hex_Digit}"),
            _ => None,
        };
        match wide {
            Some(members) => Some(Set::of(defined_class(members, false))),
            None => {
                let any_case =
                    self.cursor.has(Flag::IgnoreCase) && matches!(name, "lower" | "upper");
                let ranges = tables::posix(if any_case { "alpha" } else { name })?;
                Some(ranges.iter().copied().collect())
            }
        }
    }

    /// How letters are compared here.
    pub fn case(&self) -> Case {
        match self.options.dialect {
            _ if !self.cursor.has(Flag::IgnoreCase) => Case::Exact,
            _ if self.cursor.has(Flag::AsciiCase) => Case::Ascii,
            _ if self.cursor.has(Flag::RestrictedCase) => Case::Restricted,
            _ if self.is_lenient() => Case::JavaScript,
            Some(Python) => Case::Python,
            Some(Java) => Case::Java,
            _ => Case::Unicode,
        }
    }

    /// The character, unit or byte `code` outside a class.
    pub(super) fn literal(&mut self, start: u32, code: u32) -> Result<Kind<'a>, Error> {
        let case = self.case();
        let Some(c) = char::from_u32(code) else {
            let set = self.range_of(code, code)?;
            return self.store(start, set).map(Kind::Class);
        };
        if self.reads_bytes() && !c.is_ascii() {
            // The bytes of one character have one spelling, so that cannot be their key.
            return self.classes.store(&Set::from_iter([(c, c)]), false).map(Kind::Class);
        }
        if case == Case::Exact || !c.is_alphabetic() {
            return Ok(Kind::Char(c));
        }
        // The rules agree on most ASCII letters, which are too common to hash.
        if c.is_ascii() && !(matches!(case, Case::Python | Case::Java) && "Ii".contains(c)) {
            let has_third_cases = matches!(case, Case::Unicode | Case::Python | Case::Java);
            return self.classes.letter(c, has_third_cases).map(Kind::Class);
        }
        let cases = |_: &mut _| Ok(case.equals(c).map(|c| (c, c)).collect());
        self.classes.once(&self.cursor, start, cases).map(Kind::Class)
    }

    /// The character, unit or byte `code` in a class, with its other cases.
    pub(super) fn single(&mut self, code: u32) -> Result<Set, Error> {
        match char::from_u32(code) {
            Some(c) => Ok(self.case().equals(c).map(|c| (c, c)).collect()),
            None => self.range_of(code, code),
        }
    }

    /// The characters, units or bytes from `low` to `high`, with their other cases.
    pub(super) fn range_of(&mut self, low: u32, high: u32) -> Result<Set, Error> {
        let (first, last) = (SURROGATES.start, SURROGATES.end - 1);
        let as_set = |parts: &[(u32, u32)]| -> Set {
            let parts = parts.iter().filter(|(low, high)| low <= high);
            parts.map(|&(low, high)| (unit_char(low), unit_char(high))).collect()
        };
        let set = as_set(&[(low, high.min(first - 1)), (low.max(last + 1), high)]);
        let mut set = match self.case() {
            // Java asks whether a character's capital, or the small letter of that, is in range.
            Case::Java => self.classes.with_cases(set, |set, c| {
                set.contains(upper(c)) || set.contains(lower(upper(c)))
            })?,
            case => self.classes.folded_by(set, case)?,
        };
        let surrogates = (low.max(first), high.min(last));
        if let Some(base) = self.options.surrogates_at {
            set.apply(Operator::Difference, &as_set(&[(base, base + (last - first))]));
            if surrogates.0 <= surrogates.1 {
                set.union(as_set(&[(surrogates.0 - first + base, surrogates.1 - first + base)]));
            }
        } else if self.reads_units() {
            set.union(as_set(&[surrogates]));
        } else if self.is_lenient() && surrogates.0 <= surrogates.1 {
            self.surrogates.push(surrogates);
        }
        Ok(set)
    }
}
