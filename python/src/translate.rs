//! Rewrites a Python pattern as the Rust string that the engine's Python dialect reads.
//!
//! The dialect is that of the newest Python, and forgives more than `re`. So this pass also notes
//! whatever the running Python might refuse or warn of, and `re` then has the last word on it.

use std::fmt::Write;
use std::ops::Range;

use crate::flags::{self, DEBUG, IGNORECASE, TEMPLATE, VERBOSE};

/// Takes the place of what is dropped, so that its neighbours do not join into one token.
const COMMENT: &str = "(?#)";
/// A count that `re` finds too large has this many digits.
const COUNT_DIGITS: usize = 10;

/// A pattern as Python has it.
pub struct Source<'a> {
    pub codes: &'a [u32],
    pub is_bytes: bool,
    pub flags: i64,
    /// That of the running Python 3.
    pub minor: u8,
    /// Gives the character of a name in `\N{…}`.
    pub lookup: &'a dyn Fn(&str) -> Option<u32>,
}

#[derive(Default)]
pub struct Translation {
    pub pattern: String,
    /// With those that the pattern sets for all of itself, which are no longer in it.
    pub flags: i64,
    /// `re` may refuse it, or warn of it.
    pub is_doubtful: bool,
    /// From group 1 on.
    pub groups: Vec<Group>,
    /// A match may depend on more than the two characters after it.
    pub looks_ahead: bool,
    /// It has `^`, `$`, `\A` or `\Z`.
    pub has_anchor: bool,
    /// Where the new pattern has `\B`.
    pub non_boundaries: Vec<usize>,
    /// The characters beyond U+FFFF that it names.
    pub astral: Vec<u32>,
    /// Where the source first has something that the flag `L` would change.
    pub needs_locale: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Group {
    /// Where its `)` stands.
    pub end: usize,
    /// It lies inside something that is repeated.
    pub is_in_loop: bool,
}

/// What holds inside a pair of parentheses.
#[derive(Clone, Copy, Default)]
struct Scope {
    group: Option<usize>,
    /// The index of the first group inside.
    inner: usize,
    is_verbose: bool,
    is_behind: bool,
}

struct Reader<'a> {
    source: &'a Source<'a>,
    at: usize,
    out: Translation,
    scope: Scope,
    outer: Vec<Scope>,
    /// The groups inside the parentheses that a repeat here would take.
    repeatable: Range<usize>,
    /// Only flags and comments have been read.
    is_leading: bool,
}

impl Source<'_> {
    pub fn translate(&self) -> Translation {
        let first = self.read(self.flags, usize::MAX).out;
        // Python 3.10 lets a late `(?x)` reach back.
        match first.is_doubtful && (first.flags ^ self.flags) & VERBOSE != 0 {
            true => {
                Translation { is_doubtful: true, ..self.read(self.flags | VERBOSE, usize::MAX).out }
            }
            false => first,
        }
    }

    /// The index in the source of what stands at `offset` in the translation.
    pub fn origin(&self, offset: usize) -> usize {
        self.read(self.flags, offset).at
    }

    /// Stops before the token that would be written at `limit`.
    fn read(&self, flags: i64, limit: usize) -> Reader<'_> {
        let pattern = String::with_capacity(self.codes.len() + 8);
        let mut reader = Reader {
            source: self,
            at: 0,
            out: Translation { pattern, flags, ..Translation::default() },
            scope: Scope { is_verbose: flags & VERBOSE != 0, ..Scope::default() },
            outer: Vec::new(),
            repeatable: 0..0,
            is_leading: true,
        };
        while reader.at < self.codes.len() && reader.out.pattern.len() < limit {
            reader.token();
        }
        let out = &mut reader.out;
        out.is_doubtful |=
            out.flags & (DEBUG | TEMPLATE) != 0 || flags::conflict(out.flags, self.is_bytes);
        out.needs_locale = out.needs_locale.or((out.flags & IGNORECASE != 0).then_some(0));
        reader
    }
}

impl Reader<'_> {
    /// The character this far ahead. A surrogate is as plain as U+FFFD.
    fn peek(&self, ahead: usize) -> Option<char> {
        let code = *self.source.codes.get(self.at + ahead)?;
        Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn ahead(&self, from: usize) -> impl Iterator<Item = char> {
        (from..).map_while(|ahead| self.peek(ahead))
    }

    fn sees(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(ahead, c)| self.peek(ahead) == Some(c))
    }

    fn doubt(&mut self, yes: bool) {
        self.out.is_doubtful |= yes;
    }

    fn copy(&mut self, count: usize) {
        for &code in self.source.codes[self.at..].iter().take(count) {
            self.at += 1;
            match char::from_u32(code) {
                Some(c) if code < if self.source.is_bytes { 0x80 } else { 0x1_0000 } => {
                    self.out.pattern.push(c);
                }
                Some(c) if !self.source.is_bytes => {
                    self.out.astral.push(code);
                    self.out.pattern.push(c);
                }
                _ => self.write_code(code),
            }
        }
    }

    fn write_code(&mut self, code: u32) {
        self.out.astral.extend((code > 0xFFFF).then_some(code));
        _ = match code {
            ..=0xFF => write!(self.out.pattern, r"\x{code:02x}"),
            _ => write!(self.out.pattern, r"\U{code:08x}"),
        };
    }

    fn token(&mut self) {
        if self.skip_ignored() {
            return;
        }
        let repeated = std::mem::take(&mut self.repeatable);
        self.is_leading = false;
        match self.peek(0) {
            Some('\\') => self.escape(false),
            Some('[') => self.class(),
            Some('(') => self.open(),
            Some(')') => {
                let Scope { group, inner, .. } = self.scope;
                group.inspect(|&group| self.out.groups[group].end = self.at);
                self.repeatable = inner..self.out.groups.len();
                self.scope = self.outer.pop().unwrap_or(self.scope);
                self.copy(1);
            }
            Some(c @ ('*' | '+' | '?' | '{' | '}' | '|')) => {
                if matches!(c, '*' | '+' | '{') {
                    self.out.groups[repeated].iter_mut().for_each(|group| group.is_in_loop = true);
                }
                if c == '{' {
                    let count = self.ahead(1).take_while(|c| matches!(c, '0'..='9' | ',')).count();
                    self.doubt(count >= COUNT_DIGITS);
                } else if c != '|' && self.peek(1) == Some('+') {
                    self.note_atomic();
                }
                // `re` wants a lookbehind to have one length.
                self.doubt(self.scope.is_behind);
                self.copy(1);
            }
            other => {
                self.out.has_anchor |= matches!(other, Some('^' | '$'));
                self.copy(1);
            }
        }
    }

    fn note_atomic(&mut self) {
        self.out.looks_ahead = true;
        self.doubt(self.source.minor < 11);
    }

    /// Passes a blank, a comment, or the flags of the whole pattern.
    fn skip_ignored(&mut self) -> bool {
        match self.peek(0) {
            Some(' ' | '\t'..='\r') if self.scope.is_verbose => self.copy(1),
            Some('#') if self.scope.is_verbose => {
                self.skip_past('\n');
                self.out.pattern.push(' ');
            }
            Some('(') if self.sees("(?#") => {
                let is_closed = self.skip_past(')');
                self.doubt(!is_closed);
                self.out.pattern.push_str(COMMENT);
            }
            Some('(') if self.sees("(?") => {
                let (flags, len) = self.letters(2);
                if len == 0 || self.peek(2 + len) != Some(')') {
                    return false;
                }
                self.doubt(!self.is_leading);
                self.out.flags |= flags;
                self.scope.is_verbose |= flags & VERBOSE != 0;
                self.at += len + 3;
                self.out.pattern.push_str(COMMENT);
            }
            _ => return false,
        }
        true
    }

    /// Returns whether there was such an `end`. An escaped one does not count.
    fn skip_past(&mut self, end: char) -> bool {
        while let Some(c) = self.peek(0) {
            self.at += if c == '\\' { 2 } else { 1 };
            if c == end {
                return true;
            }
        }
        self.doubt(self.at > self.source.codes.len());
        self.at = self.source.codes.len();
        false
    }

    /// The flags that are spelled this far ahead, and the number of their letters.
    fn letters(&self, ahead: usize) -> (i64, usize) {
        let flags = self.ahead(ahead).map_while(flags::of_letter);
        flags.fold((0, 0), |(all, len), flag| (all | flag, len + 1))
    }

    fn open(&mut self) {
        let mut scope = Scope { group: None, ..self.scope };
        let is_named = self.sees("(?P<");
        if is_named || self.sees("(?P=") {
            let is_plain = self.ahead(4).find(|&c| !c.is_ascii() || ">)(".contains(c));
            self.doubt(is_plain.is_some_and(|c| !c.is_ascii()) || !is_named && scope.is_behind);
        }
        if is_named || !self.sees("(?") {
            scope.group = Some(self.out.groups.len());
            self.out.groups.push(Group::default());
        } else if self.sees("(?>") {
            self.note_atomic();
        } else {
            self.out.looks_ahead |= self.sees("(?=") || self.sees("(?!");
            scope.is_behind |= self.sees("(?<");
            let (on, len) = self.letters(2);
            let off = if self.peek(2 + len) == Some('-') { self.letters(3 + len).0 } else { 0 };
            scope.is_verbose = (scope.is_verbose || on & VERBOSE != 0) && off & VERBOSE == 0;
            if on & IGNORECASE != 0 {
                self.out.needs_locale.get_or_insert(self.at);
            }
        }
        scope.inner = self.out.groups.len();
        self.outer.push(std::mem::replace(&mut self.scope, scope));
        self.copy(if self.sees("(?") { 2 } else { 1 });
    }

    fn class(&mut self) {
        self.doubt(self.sees("[["));
        self.copy(if self.sees("[^") { 2 } else { 1 });
        let first = self.at;
        while let Some(c) = self.peek(0) {
            match c {
                ']' if self.at > first => return self.copy(1),
                '\\' => self.escape(true),
                _ => {
                    // `re` warns that these may become operators.
                    self.doubt(matches!(c, '-' | '&' | '~' | '|') && self.peek(1) == Some(c));
                    self.copy(1);
                }
            }
        }
    }

    fn escape(&mut self, in_class: bool) {
        match self.peek(1) {
            Some(c) if !c.is_ascii() => self.at += 1,
            letter => {
                match letter {
                    Some('N') if !self.source.is_bytes && self.sees(r"\N{") => {
                        let name: String = self.ahead(3).take_while(|&c| c != '}').collect();
                        let len = name.chars().count() + 4;
                        match self.peek(len - 1).and_then(|_| (self.source.lookup)(&name)) {
                            Some(code) => {
                                self.at += len;
                                return self.write_code(code);
                            }
                            // The engine refuses it.
                            None => return self.copy(len),
                        }
                    }
                    Some('U') => {
                        let digits: String = self.ahead(2).take(8).collect();
                        self.out.astral.extend(u32::from_str_radix(&digits, 16));
                    }
                    Some(c @ ('w' | 'W' | 'b' | 'B')) => {
                        self.out.needs_locale.get_or_insert(self.at);
                        self.out
                            .non_boundaries
                            .extend((c == 'B').then_some(self.out.pattern.len()));
                    }
                    Some(c @ ('A' | 'Z' | 'z')) => {
                        self.out.has_anchor = true;
                        self.doubt(c == 'z' && self.source.minor < 14);
                    }
                    Some('1'..='9') => self.doubt(self.scope.is_behind && !in_class),
                    _ => {}
                }
                self.copy(1);
            }
        }
        self.copy(1);
    }
}
