//! The members of the dialects' classes.

use super::Dialect::{Java, JavaScript, Pcre, Python};
use super::{SURROGATES, unit_char, unsupported};
use crate::syntax::classes::Stored;
use crate::syntax::options::Flag;
use crate::syntax::parser::Parser;
use crate::syntax::set::{Operator, Set};
use crate::syntax::{Error, Kind, tables};

const HORIZONTAL: &str = r"[\t \xA0\u1680\u180E\u2000-\u200A\u202F\u205F\u3000]";
pub(super) const VERTICAL: &str = r"[\n-\r\x85\u2028\u2029]";

/// Java's names for properties that Unicode names otherwise.
const JAVA_NAMES: [(&str, &str); 10] = [
    ("javaLowerCase", "Lowercase"),
    ("javaUpperCase", "Uppercase"),
    ("javaWhitespace", "White_Space"),
    ("javaDigit", "Nd"),
    ("javaLetter", "L"),
    ("javaAlphabetic", "Alphabetic"),
    ("javaISOControl", "Cc"),
    ("javaSpaceChar", "Z"),
    ("IsDigit", "Nd"),
    ("IsControl", "Cc"),
];

impl<'a> Parser<'a, '_> {
    /// The members of a class in our own syntax.
    fn members(&mut self, class: &str) -> Result<Set, Error> {
        Ok(match self.definition(class.to_owned())?.kind {
            Kind::Class(class) => Set::of(class),
            _ => Set::default(),
        })
    }

    pub(super) fn dot(&mut self, start: u32) -> Stored<'a> {
        let all = self.cursor.has(Flag::DotAll);
        let mut set = if all { Set::default() } else { self.members(self.line_break())? };
        set.negate(true);
        self.store(start, set)
    }

    /// `\d`, `\s`, `\w`, `\h` or `\v`, or with a capital the complement.
    pub(super) fn named_class(&mut self, letter: char) -> Result<Set, Error> {
        let wide = self.cursor.has(Flag::WideClasses);
        let mut set = self.members(match (letter.to_ascii_lowercase(), self.dialect) {
            ('d', _) if wide => r"\d",
            ('d', _) => "[0-9]",
            ('s', Some(JavaScript)) => r"[[\s\uFEFF]--\x85]",
            ('s', Some(Python)) if wide => r"[\s\x1C-\x1F]",
            ('s', Some(Pcre)) if wide => r"[\s\u180E]",
            ('s', _) if wide => r"\s",
            ('s', _) => r"[\t-\r ]",
            ('h', _) => HORIZONTAL,
            ('v', _) => VERTICAL,
            _ => self.word_class(),
        })?;
        if letter.is_ascii_uppercase() {
            set.negate(true);
        }
        Ok(set)
    }

    /// The members of `[:name:]`, if there is such a class.
    pub(super) fn posix_class(&mut self, name: &str) -> Result<Option<Set>, Error> {
        let wide = match name {
            _ if !self.cursor.has(Flag::WideClasses) => None,
            "alnum" => Some(r"[\pL\pN]"),
            "alpha" => Some(r"\pL"),
            "digit" => Some(r"\d"),
            "lower" => Some(r"\p{Ll}"),
            "space" => Some(r"\s"),
            "upper" => Some(r"\p{Lu}"),
            "word" => Some(self.word_class()),
            _ => None,
        };
        let narrow = || tables::posix(name).map(|ranges| ranges.iter().copied().collect());
        let set = wide.map(|class| self.members(class)).transpose()?.or_else(narrow);
        set.map(|set| self.folded(set)).transpose()
    }

    /// The members of `\p{name}`, or of `\P{name}`.
    pub(super) fn property_class(
        &mut self,
        start: u32,
        name: &str,
        negated: bool,
    ) -> Result<Set, Error> {
        let mut set = self.property_members(start, name)?;
        // With `u`, JavaScript folds the complement. In PCRE a property keeps its case.
        let folds_last = self.is(JavaScript) && !self.cursor.has(Flag::Sets);
        if !folds_last && !self.is(Pcre) {
            set = self.classes.folded(set, &self.cursor)?;
        }
        if negated {
            set.negate(true);
        }
        if folds_last { self.folded(set) } else { Ok(set) }
    }

    fn property_members(&mut self, start: u32, name: &str) -> Result<Set, Error> {
        let is_of_strings =
            name.starts_with("RGI_") || matches!(name, "Basic_Emoji" | "Emoji_Keycap_Sequence");
        if is_of_strings && self.cursor.has(Flag::Sets) {
            return super::unsupported("properties of strings");
        }
        let mut name = if name == "L&" { "LC" } else { name };
        if self.is(Java) {
            let is_posix = name.starts_with(char::is_uppercase);
            if let Some(set) = self.posix_class(&name.to_lowercase())?.filter(|_| is_posix) {
                return Ok(set);
            }
            let renamed = JAVA_NAMES.iter().find(|names| names.0 == name).map(|names| names.1);
            name = renamed.or(name.strip_prefix("Is")).unwrap_or(name);
            if ["In", "blk=", "block=", "java"].iter().any(|prefix| name.starts_with(prefix)) {
                return unsupported("Unicode blocks and some of Java's own classes");
            }
        }
        match (self.dialect, name) {
            // No text has a surrogate for a character.
            (_, "Cs" | "Surrogate" | "gc=Cs" | "gc=Surrogate") => Ok(Set::default()),
            (Some(Pcre), "Xan") => self.members(r"[\pL\pN]"),
            (Some(Pcre), "Xsp" | "Xps") => self.members(r"\s"),
            (Some(Pcre), "Xwd") => self.members(r"[\pL\pN\p{Mn}\p{Pc}]"),
            _ => self.classes.named(&self.cursor, start, name),
        }
    }

    /// The characters, or units, from `low` to `high`, with their other cases under the flag `i`.
    pub(super) fn range_of(&mut self, low: u32, high: u32) -> Result<Set, Error> {
        let (first, last) = (SURROGATES.start, SURROGATES.end - 1);
        let mut parts = vec![(low, high.min(first - 1)), (low.max(last + 1), high)];
        parts.extend(self.reads_units().then_some((low.max(first), high.min(last))));
        let parts = parts.into_iter().filter(|(low, high)| low <= high);
        self.folded(parts.map(|(low, high)| (unit_char(low), unit_char(high))).collect())
    }

    fn folded(&mut self, mut set: Set) -> Result<Set, Error> {
        if !self.cursor.has(Flag::IgnoreCase) {
            return Ok(set);
        }
        if self.cursor.has(Flag::AsciiCase) {
            set.fold(false);
            return Ok(set);
        }
        if !self.reads_units() {
            return self.classes.folded(set, &self.cursor);
        }
        // Without the flag `u`, JavaScript folds nothing into ASCII or out of it, and no surrogate.
        let basic = Set::from_iter([('\u{80}', '\u{FFFF}')]);
        let mut wide = Set::from_iter([('\u{80}', '\u{FFFF}')]);
        wide.apply(Operator::Intersection, &set);
        let mut wide = self.classes.folded(wide, &self.cursor)?;
        wide.apply(Operator::Intersection, &basic);
        set.fold(false);
        set.union(wide);
        Ok(set)
    }

    pub(super) fn store(&mut self, start: u32, set: Set) -> Stored<'a> {
        self.classes.once(&self.cursor, start, |_| Ok(set))
    }
}
