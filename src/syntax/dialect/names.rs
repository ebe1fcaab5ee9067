//! How the dialects spell the names of groups.

use super::definitions::defined_class;
use crate::syntax::Dialect::{Java, JavaScript, Python};
use crate::syntax::Error;
use crate::syntax::parser::Parser;

impl<'p> Parser<'_, 'p> {
    /// Reads a name and the character that closes it.
    pub(super) fn dialect_name(&mut self, close: char) -> Result<&'p str, Error> {
        if close == '}' {
            self.skip_padding();
        }
        let (start, mut name) = (self.cursor.offset(), String::new());
        while let Some(c) = self.name_character(name.is_empty())? {
            name.push(c);
        }
        if name.is_empty() {
            return Err(self.cursor.error_here("a group's name must start with a letter"));
        }
        let written = self.cursor.text_from(start);
        if close == '}' {
            self.skip_padding();
        }
        if self.cursor.take_if(|c| c == close).is_none() {
            return Err(self
                .cursor
                .error_here(format!("expected `{close}` after the group's name")));
        }
        Ok(if name == written { written } else { self.arena.alloc_str(&name) })
    }

    /// Reads the next character of a name, which in JavaScript may be an escape.
    fn name_character(&mut self, is_first: bool) -> Result<Option<char>, Error> {
        let start = self.cursor.offset();
        if !(self.is(JavaScript) && self.cursor.eat(r"\u")) {
            let next = self.cursor.peek().filter(|&c| self.is_in_name(c, is_first));
            return Ok(next.and_then(|_| self.cursor.take()));
        }
        match self.escape_in_name() {
            Some(c) if self.is_in_name(c, is_first) => Ok(Some(c)),
            _ => self.fail(start, "this spells no character that a group's name may have here"),
        }
    }

    fn is_in_name(&self, c: char, is_first: bool) -> bool {
        let [first, later] = match (self.options.dialect, c) {
            (_, 'A'..='Z' | 'a'..='z') => return true,
            (_, '0'..='9') => return !is_first,
            (Some(Java), _) => return false,
            (_, '_') | (Some(JavaScript), '$') => return true,
            _ if c.is_ascii() => return false,
            (Some(JavaScript), _) => [r"\p{ID_Start}", r"\p{ID_Continue}"],
            _ if self.reads_bytes() => return false,
            (Some(Python), _) => [r"\p{XID_Start}", r"\p{XID_Continue}"],
            _ => [r"\pL", r"[\pL\d]"],
        };
        defined_class(if is_first { first } else { later }, false).contains(c.into())
    }
}
