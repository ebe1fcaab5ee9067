//! How the dialects spell backreferences.

use crate::syntax::Dialect::{Java, JavaScript, Pcre, Python};
use crate::syntax::captures::Captures;
use crate::syntax::hints::RECURSION;
use crate::syntax::options::Flag;
use crate::syntax::parser::Parser;
use crate::syntax::{Error, Kind};

impl<'a> Parser<'a, '_> {
    pub(super) fn has_named_groups(&mut self) -> bool {
        self.all_captures().is_some_and(Captures::has_names)
    }

    /// Reads the digits after a `\`, unless they are an octal code. Each dialect has its own rule.
    pub(super) fn numbered_reference(
        &mut self,
        start: u32,
        in_class: bool,
    ) -> Result<Option<Kind<'a>>, Error> {
        let (digits, before) = (self.cursor.rest().as_bytes(), self.cursor);
        if in_class || digits[0] == b'0' {
            return Ok(None);
        }
        let octals = digits.iter().take(3).take_while(|digit| (b'0'..b'8').contains(digit)).count();
        let opened = self.captures.latest;
        let most_digits = match self.options.dialect {
            Some(Python) => 2,
            Some(Java) => 1,
            _ => 10,
        };
        let mut number = self.number(10, most_digits).unwrap_or(0);
        // Java takes digits for as long as they name a group that has begun.
        let mut end = self.cursor;
        while self.is(Java)
            && let Some(digit) = self.spaced_digit(10)
            && 10 * number + digit <= opened
        {
            (number, end) = (10 * number + digit, self.cursor);
        }
        self.cursor = end;
        let is_reference = match self.options.dialect {
            Some(JavaScript) => {
                self.cursor.has(Flag::Strict)
                    || self.all_captures().is_none_or(|all| number <= all.len())
            }
            Some(Pcre) => number < 10 || octals == 0 || number <= opened,
            Some(Python) => octals < 3,
            _ => true,
        };
        if !is_reference {
            self.cursor = before;
            return Ok(None);
        }
        self.reference(start, number).map(Some)
    }

    /// Reads what follows PCRE's `\g`.
    pub(super) fn g_reference(&mut self, start: u32) -> Result<Kind<'a>, Error> {
        if self.cursor.take_if(|c| c == '<' || c == '\'').is_some() {
            return self.refuse(start, &RECURSION);
        }
        let braced = self.cursor.eat("{");
        if braced {
            self.skip_padding();
        }
        let sign = self.cursor.take_if(|c| c == '-' || c == '+');
        let (number, opened) = (self.number(10, 10), self.captures.latest);
        if braced {
            self.skip_padding();
        }
        match number {
            None if braced && sign.is_none() => self.reference_by_name(start, '}'),
            Some(n @ 1..) if !braced || self.cursor.eat("}") => match sign {
                Some('-') => self.reference(start, (opened + 1).saturating_sub(n)),
                Some(_) => self.reference(start, opened.saturating_add(n)),
                None => self.reference(start, n),
            },
            _ => self.fail(start, "expected a group, as in `\\g{1}`"),
        }
    }

    /// Reads what follows `\k`.
    pub(super) fn k_reference(&mut self, start: u32) -> Result<Kind<'a>, Error> {
        match self.cursor.take() {
            Some('<') => self.reference_by_name(start, '>'),
            Some('{') if self.is(Pcre) => self.reference_by_name(start, '}'),
            Some('\'') if self.is(Pcre) => self.reference_by_name(start, '\''),
            _ => self.fail(start, "expected a name, as in `\\k<name>`"),
        }
    }

    pub(super) fn reference_by_name(&mut self, start: u32, close: char) -> Result<Kind<'a>, Error> {
        let name = self.dialect_name(close)?;
        self.named_reference(start, name)
    }
}
