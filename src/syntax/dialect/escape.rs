//! What follows a backslash in a dialect.

use super::definitions::definition;
use super::grapheme::grapheme;
use super::refusals::{CHARACTER_NAMES, CODE_UNITS, GRAPHEME_BOUNDARIES};
use super::units::{SURROGATES, paired};
use crate::syntax::Dialect::{self, Java, JavaScript, Pcre, Python};
use crate::syntax::hints::{LAST_END, NEW_START};
use crate::syntax::options::Flag;
use crate::syntax::parser::{Parser, Purpose};
use crate::syntax::{Class, Error, Kind, Node};

pub(super) enum Escape<'a> {
    /// A character that stands for itself.
    Char(char),
    /// The code of a character, a surrogate or a byte.
    Code(u32),
    Class(&'a Class<'a>),
    /// It stands for this pattern.
    Defined(&'static Node<'static>),
    Other(Kind<'a>),
}

impl<'a> Parser<'a, '_> {
    /// Reads on from the backslash at `start`.
    pub(super) fn dialect_escape(
        &mut self,
        start: u32,
        in_class: bool,
    ) -> Result<Escape<'a>, Error> {
        let escape = self.any_escape(start, in_class)?;
        match escape {
            Escape::Code(0x100..) if self.reads_bytes() => {
                self.fail(start, "this pattern reads bytes, and no byte has this code")
            }
            Escape::Code(code) if self.is(Pcre) && SURROGATES.contains(&code) => {
                self.fail(start, "no Unicode character has this code")
            }
            _ => Ok(escape),
        }
    }

    fn any_escape(&mut self, start: u32, in_class: bool) -> Result<Escape<'a>, Error> {
        let Some((dialect, c)) = self.options.dialect.zip(self.cursor.peek()) else {
            return self.fail(start, "the pattern ends in a lone `\\`");
        };
        if c.is_ascii_digit() {
            return match self.numbered_reference(start, in_class)? {
                Some(reference) => Ok(Escape::Other(reference)),
                None => self.octal_code(start).map(Escape::Code),
            };
        }
        let before = self.cursor;
        self.cursor.take();
        let (strict, lenient) = (self.cursor.has(Flag::Strict), self.is_lenient());
        if dialect == Java && matches!(c, 'x' | 'p' | 'P') {
            self.skip_verbose();
        }
        let is_braced = self.cursor.peek() == Some('{');
        let code = match (c, dialect) {
            // Before it was a class, Java's `\v` was a character, which can still begin a range.
            ('v', Java) if in_class && self.cursor.peek() == Some('-') => Some(0x0B),
            ('d' | 'D' | 's' | 'S' | 'w' | 'W', _) | ('h' | 'H' | 'v' | 'V', Pcre | Java) => {
                return self.named_class(start, c).map(Escape::Class);
            }
            ('p' | 'P', Pcre | Java | JavaScript) if !lenient => {
                return self.dialect_property(start, c == 'P').map(Escape::Class);
            }
            ('f', _) => Some(0x0C),
            ('n', _) => Some(0x0A),
            ('r', _) => Some(0x0D),
            ('t', _) => Some(0x09),
            ('v', _) => Some(0x0B),
            ('a', Pcre | Python | Java) => Some(0x07),
            ('e', Pcre | Java) => Some(0x1B),
            ('b', Pcre | Python | JavaScript) if in_class => Some(0x08),
            ('c', JavaScript) => {
                let extra = |c: char| lenient && in_class && (c.is_ascii_digit() || c == '_');
                let letter = self.cursor.take_if(|c| c.is_ascii_alphabetic() || extra(c));
                if letter.is_none() && lenient {
                    self.cursor = before;
                    return Ok(Escape::Code('\\'.into()));
                }
                letter.map(|letter| u32::from(letter) % 32)
            }
            ('c', Pcre) => self
                .cursor
                .take_if(|c| matches!(c, ' '..='~'))
                .map(|c| u32::from(c.to_ascii_uppercase()) ^ 64),
            ('c', Java) => {
                self.skip_verbose();
                self.cursor.take().map(|c| u32::from(c) ^ 64)
            }
            ('x', Pcre | Java) if is_braced => self.braced_code("", 16),
            ('x', Pcre) => Some(self.number(16, 2).unwrap_or(0)),
            ('x', _) => self.hex_digits(2),
            ('o', Pcre) => self.braced_code("", 8),
            ('u', JavaScript) if strict && is_braced => self.braced_code("", 16),
            ('u', JavaScript | Java) if !self.reads_units() => {
                self.hex_digits(4).map(|unit| self.with_low_surrogate(unit))
            }
            ('u' | 'U' | 'N', Python) if self.reads_bytes() => None,
            ('u', JavaScript | Python) => self.hex_digits(4),
            ('U', Python) => self.hex_digits(8).filter(|&code| code <= char::MAX.into()),
            ('g' | 'k', Pcre) if in_class => Some(c.into()),
            ('N', Python | Java) if is_braced => return self.refuse(start, &CHARACTER_NAMES),
            ('N', Pcre) if is_braced && !self.is_at_count()? => {
                self.braced_code("U+", 16).filter(|_| !self.reads_bytes())
            }
            ('k', JavaScript) if lenient && !self.has_named_groups() => None,
            ('k', JavaScript) if in_class => {
                return self.fail(start, "this cannot stand in a class");
            }
            (c, _) if c.is_ascii_alphabetic() && !in_class => {
                match self.lettered(start, c, dialect)? {
                    Some(escape) => return Ok(escape),
                    None => None,
                }
            }
            (c, JavaScript) if strict => {
                let in_sets = self.cursor.has(Flag::Sets) && "&!#%,:;<=>@`~".contains(c);
                (r"^$\.*+?()[]{}|/".contains(c) || in_class && (c == '-' || in_sets))
                    .then_some(c.into())
            }
            (c, _) if !c.is_ascii_alphabetic() => return Ok(Escape::Char(c)),
            _ => None,
        };
        match code.or(lenient.then_some(c.into())) {
            Some(code) => Ok(Escape::Code(code)),
            None => self.fail(start, &format!("{dialect} has no such escape")),
        }
    }

    fn is_at_count(&mut self) -> Result<bool, Error> {
        let before = self.cursor;
        let is_count = self.quantifier()?.is_some();
        self.cursor = before;
        Ok(is_count)
    }

    /// The escapes that cannot stand in a class.
    fn lettered(
        &mut self,
        start: u32,
        letter: char,
        dialect: Dialect,
    ) -> Result<Option<Escape<'a>>, Error> {
        let defined = |pattern| Ok(Some(Escape::Defined(definition(pattern))));
        let is_search = self.purpose == Purpose::Search;
        Ok(Some(Escape::Other(match (letter, dialect) {
            ('b', Java) if self.cursor.eat("{g}") => {
                return self.refuse(start, &GRAPHEME_BOUNDARIES);
            }
            ('b' | 'B', _) => self.word_boundary(letter == 'B')?,
            ('G', Pcre | Java) if is_search => return self.refuse(start, &LAST_END),
            ('K', Pcre) if is_search => return self.refuse(start, &NEW_START),
            ('A', Pcre | Python | Java) | ('G', Pcre | Java) => self.text_start()?,
            ('z', Pcre | Python | Java) | ('Z', Python) => self.text_end()?,
            ('Z', Pcre | Java) => self.last_line_end()?,
            // It moves the start of the match, and changes no step.
            ('K', Pcre) => Kind::Empty,
            ('N', Pcre) => return defined(r"[^\n]"),
            ('R', Pcre) if self.cursor.has(Flag::CrlfBreaks) => return defined(r"(?>\r\n|[\n\r])"),
            ('R', Pcre) => return defined(r"(?>\r\n|[\n-\r\x85\u2028\u2029])"),
            ('R', Java) => return defined(r"(?:\r\n|[\n-\r\x85\u2028\u2029])"),
            ('X', Pcre | Java) if is_search => return Ok(Some(Escape::Defined(grapheme(dialect)))),
            ('X', Pcre | Java) => return Err(Error::Unsupported("grapheme clusters")),
            ('C', Pcre) if self.reads_bytes() => return defined(r"\p{Any}"),
            ('C', Pcre) => return self.refuse(start, &CODE_UNITS),
            ('g', Pcre) => self.g_reference(start)?,
            ('k', Pcre | Java | JavaScript) => self.k_reference(start)?,
            _ => return Ok(None),
        })))
    }

    /// Reads digits that are no backreference.
    fn octal_code(&mut self, start: u32) -> Result<u32, Error> {
        let digits = self.cursor.rest().as_bytes();
        let code = match self.options.dialect {
            Some(JavaScript) if self.cursor.has(Flag::Strict) => {
                self.cursor.take();
                (digits[0] == b'0' && !digits.get(1).is_some_and(u8::is_ascii_digit)).then_some(0)
            }
            Some(JavaScript | Pcre) if digits[0] > b'7' => self.cursor.take().map(u32::from),
            Some(JavaScript) => self.number(8, if digits[0] < b'4' { 3 } else { 2 }),
            Some(Java) if self.cursor.eat("0") => {
                self.skip_verbose();
                let most = if self.cursor.peek() < Some('4') { 3 } else { 2 };
                self.number(8, most)
            }
            Some(Java) => None,
            _ => self.number(8, 3).filter(|&code| code < 256 || self.is(Pcre)),
        };
        code.map_or_else(|| self.fail(start, "this is no valid octal code"), Ok)
    }

    /// Reads what follows `\u` in a group's name, where JavaScript has every form under any flags.
    pub(super) fn escape_in_name(&mut self) -> Option<char> {
        let code = match self.cursor.peek()? {
            '{' => self.braced_code("", 16),
            _ => self.hex_digits(4).map(|unit| self.with_low_surrogate(unit)),
        };
        char::from_u32(code?)
    }

    /// Reads exactly `count` digits, or none.
    fn hex_digits(&mut self, count: usize) -> Option<u32> {
        let before = self.cursor;
        let code = (0..count).try_fold(0, |code, _| Some(code << 4 | self.spaced_digit(16)?));
        if code.is_none() {
            self.cursor = before;
        }
        code
    }

    /// Reads `{`, the `prefix`, digits and `}`.
    fn braced_code(&mut self, prefix: &str, radix: u32) -> Option<u32> {
        self.cursor.take_if(|c| c == '{')?;
        self.skip_padding();
        let code = self.cursor.eat(prefix).then(|| self.number(radix, usize::MAX))??;
        self.skip_padding();
        (self.cursor.eat("}") && code <= char::MAX.into()).then_some(code)
    }

    /// Joins `\uD83D\uDE00` into one character.
    fn with_low_surrogate(&mut self, high: u32) -> u32 {
        let before = self.cursor;
        let low = self.cursor.eat(r"\u").then(|| self.hex_digits(4)).flatten();
        low.and_then(|low| paired(high, low)).map(u32::from).unwrap_or_else(|| {
            self.cursor = before;
            high
        })
    }
}
