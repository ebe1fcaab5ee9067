//! One atom of a dialect.

use smallvec::{SmallVec, smallvec};

use super::escape::Escape;
use super::units::{FIRST_LOW_SURROGATE, paired, unit_char};
use crate::syntax::Dialect::{Java, Pcre};
use crate::syntax::options::Flag;
use crate::syntax::parser::{Parser, Subtree};
use crate::syntax::{Error, Kind};

/// What it costs to make one range of characters from surrogates, and to sort it in.
const PAIR_WORK: usize = 32;

impl<'a> Parser<'a, '_> {
    /// Reads an atom and its repeats. Returns `None` at the end of a concatenation.
    pub fn dialect_piece(&mut self, depth: u32) -> Result<Option<Subtree<'a>>, Error> {
        let start = self.piece_start()?;
        let quoted = self.cursor.has(Flag::Quoted);
        let atom = match self.cursor.take_if(|c| quoted || c != '|' && c != ')') {
            None => return Ok(None),
            Some('(') if !quoted => self.group(start, depth + 1)?,
            Some(c) => self.dialect_atom(start, c, depth)?,
        };
        self.repeats(atom).map(Some)
    }

    // Not inlined, so that the frames of the recursion stay small.
    #[inline(never)]
    fn piece_start(&mut self) -> Result<u32, Error> {
        let is_leading = self.cursor.offset() == self.leading_flags_end;
        self.skip_unread()?;
        while self.skip_idle_count()? {
            self.skip_unread()?;
        }
        let start = self.cursor.offset();
        if is_leading {
            self.leading_flags_end = start;
        }
        if self.quantifier()?.is_some() { self.fail(start, "nothing to repeat") } else { Ok(start) }
    }

    #[inline(never)]
    fn dialect_atom(&mut self, start: u32, c: char, depth: u32) -> Result<Subtree<'a>, Error> {
        self.surrogates.clear();
        let atom = self.atom_or_half(start, c, depth)?;
        if self.surrogates.is_empty() { Ok(atom) } else { self.with_low_half(start, atom) }
    }

    fn atom_or_half(&mut self, start: u32, c: char, depth: u32) -> Result<Subtree<'a>, Error> {
        let strict = self.cursor.has(Flag::Strict);
        let kind = match c {
            c if self.cursor.has(Flag::Quoted) => self.written(start, c)?,
            '[' if self.is(Pcre) && self.cursor.eat("[:<:]]") => {
                return self.word_edge(start, "(?=");
            }
            '[' if self.is(Pcre) && self.cursor.eat("[:>:]]") => {
                return self.word_edge(start, "(?<=");
            }
            '[' => {
                // Classes in a class share the stack, and so the limit, with the groups around them.
                let set = self.dialect_bracket(start, depth.max(1))?;
                Kind::Class(self.store(start, set)?)
            }
            '.' => Kind::Class(self.dot(start)?),
            '^' => self.caret()?,
            '$' => self.dollar()?,
            '{' if strict || self.is(Java) => return self.fail(start, "write `\\{` for a brace"),
            '}' | ']' if strict => return self.fail(start, "under the flag `u` this needs a `\\`"),
            '\\' => match self.dialect_escape(start, false)? {
                Escape::Char(c) => self.written(start, c)?,
                Escape::Code(code) => self.literal(start, code)?,
                Escape::Class(class) => Kind::Class(class),
                Escape::Defined(definition) => return self.expand(start, definition),
                Escape::Other(kind) => kind,
            },
            c => self.written(start, c)?,
        };
        self.node(start, kind, 0)
    }

    /// What the engine sees of a character of the pattern: itself, its units or its bytes.
    pub(super) fn codes(&self, c: char) -> SmallVec<[u32; 4]> {
        if self.reads_bytes() {
            c.encode_utf8(&mut [0; 4]).bytes().map(u32::from).collect()
        } else if self.reads_units() {
            c.encode_utf16(&mut [0; 2]).iter().map(|&unit| unit.into()).collect()
        } else {
            smallvec![c.into()]
        }
    }

    /// A character that stands in the pattern. A repeat after it takes only its last code.
    fn written(&mut self, start: u32, c: char) -> Result<Kind<'a>, Error> {
        if c.is_ascii() {
            return self.literal(start, c.into());
        }
        let mut last = None;
        for code in self.codes(c) {
            if let Some(kind) = last {
                let earlier = self.node(start, kind, 0)?;
                self.siblings.push(earlier.node);
            }
            last = Some(match char::from_u32(code) {
                Some(_) => self.literal(start, code)?,
                None => Kind::Char(unit_char(code)),
            });
        }
        Ok(last.unwrap_or(Kind::Empty))
    }

    /// Makes one class of characters of JavaScript's `\uD83D[\uDE00-\uDE4F]`, whose first half
    /// has been read. A surrogate with no such partner matches nothing.
    fn with_low_half(&mut self, start: u32, half: Subtree<'a>) -> Result<Subtree<'a>, Error> {
        let is_bare = |atom: Subtree<'_>| matches!(atom.node.kind, Kind::Class(class) if class.ranges.is_empty());
        let (highs, before) = (std::mem::take(&mut self.surrogates), self.cursor);
        let is_high = is_bare(half) && highs.iter().all(|range| range.1 < FIRST_LOW_SURROGATE);
        let is_next = self.cursor.rest().starts_with(r"\u") || self.cursor.peek() == Some('[');
        if let Some(c) = self.cursor.take_if(|_| is_high && is_next)
            && is_bare(self.atom_or_half(before.offset(), c, 0)?)
            && self.surrogates.iter().map(|range| range.0).min() >= Some(FIRST_LOW_SURROGATE)
        {
            let (highs, lows) =
                (highs.iter().flat_map(|range| range.0..=range.1), &self.surrogates);
            self.classes.spend(highs.clone().count().saturating_mul(lows.len() * PAIR_WORK))?;
            let pairs = highs.flat_map(|high| {
                lows.iter().filter_map(move |low| paired(high, low.0).zip(paired(high, low.1)))
            });
            let class = self.store(start, pairs.collect())?;
            return self.node(start, Kind::Class(class), 0);
        }
        self.cursor = before;
        Ok(half)
    }
}
