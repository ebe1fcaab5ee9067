//! The repeats after an atom of a dialect.

use crate::syntax::Dialect::{Java, JavaScript, Pcre, Python};
use crate::syntax::options::Flag;
use crate::syntax::parser::{Parser, Subtree};
use crate::syntax::{Error, Extension, Group, Kind, Node, Repeat};

const MAX_PCRE_COUNT: u32 = 65_535;

/// The fewest rounds, and the most.
type Counts = (u32, Option<u32>);

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn repeats(&mut self, mut part: Subtree<'a>) -> Result<Subtree<'a>, Error> {
        let mut repeated = false;
        loop {
            let end = self.cursor;
            self.skip_unread()?;
            let at = self.cursor.offset();
            let is_idle = |this: &Self| repeated || !this.can_repeat(&part.node);
            if self.is(Java) && is_idle(self) && self.skip_idle_count()? {
                continue;
            }
            let Some(counts) = self.quantifier()? else {
                // What was skipped is not part of this piece.
                self.cursor = end;
                return Ok(part);
            };
            if is_idle(self) {
                return self.fail(at, "nothing to repeat");
            }
            (part, repeated) = (self.dialect_repeat(part, counts)?, true);
        }
    }

    /// Reads the `?` or `+` after the counts, if there is one, and makes the repeat.
    fn dialect_repeat(
        &mut self,
        mut body: Subtree<'a>,
        (min, max): Counts,
    ) -> Result<Subtree<'a>, Error> {
        let (start, mark) = (body.node.span.start, self.modifier()?);
        let possessive = mark == Some('+');
        let greedy = possessive || mark.is_some() == self.cursor.has(Flag::SwapGreed);
        // Python and Java never go back into a round of a possessive repeat. That shows only when
        // a later round has to be made.
        let is_one_step = matches!(body.node.kind, Kind::Char(_) | Kind::Class(_));
        let mut has_atomic_rounds = possessive && min > 1 && !is_one_step && !self.is(Pcre);

        // Java has a simpler loop for a body in which it sees no choice, though `\R` has one.
        let is_branch = (min, max) == (0, Some(1)) && !self.is_line_break(&body.node);
        let mut has_line_break = false;
        if self.is(Java) && !is_branch && self.has_no_choice(&body.node, &mut has_line_break) {
            has_atomic_rounds |= has_line_break;
            // That loop does not set its group in an empty round that it did not have to make.
            if let Kind::Group(&group) = body.node.kind
                && min == 0
                && !possessive
                && body.node.width().max == 0
            {
                body.node.kind = Kind::Group(self.arena.alloc(Group { index: None, ..group }));
            }
        }
        if has_atomic_rounds {
            let span = body.node.span;
            body = self.atomic(start, body)?;
            body.node.span = span;
        }
        let repeat = self.arena.alloc(Repeat { body: body.node, min, max, greedy });
        let repeat = self.node(start, Kind::Repeat(repeat), body.height + 1)?;
        if possessive { self.atomic(start, repeat) } else { Ok(repeat) }
    }

    /// Reads the `?` that makes a repeat lazy, or the `+` that makes it possessive.
    fn modifier(&mut self) -> Result<Option<char>, Error> {
        let before = self.cursor;
        if self.is(Pcre) || self.is(Java) {
            self.skip_unread()?;
        }
        let (quoted, has_possessive) = (self.cursor.has(Flag::Quoted), !self.is(JavaScript));
        let mark = self.cursor.take_if(|c| !quoted && (c == '?' || c == '+' && has_possessive));
        if mark.is_none() {
            self.cursor = before;
        }
        Ok(mark)
    }

    fn is_line_break(&self, node: &Node<'_>) -> bool {
        self.cursor.text(node.span) == r"\R"
    }

    /// Whether Java takes `node` to match in one way only. Notes if it meets a `\R`.
    pub fn has_no_choice(&self, node: &Node<'_>, has_line_break: &mut bool) -> bool {
        match node.kind {
            _ if self.is_line_break(node) => {
                *has_line_break = true;
                true
            }
            Kind::Look(_) => true,
            Kind::Alternation(_) => false,
            Kind::Repeat(repeat) if repeat.max != Some(repeat.min) => false,
            _ => node.children().iter().all(|child| self.has_no_choice(child, has_line_break)),
        }
    }

    /// Java takes a count that has nothing to repeat, as in `{2}a` or `a*{2}`, and ignores it.
    pub(super) fn skip_idle_count(&mut self) -> Result<bool, Error> {
        let is_count =
            self.is(Java) && self.cursor.peek() == Some('{') && self.quantifier()?.is_some();
        if is_count {
            self.modifier()?;
        }
        Ok(is_count)
    }

    fn can_repeat(&self, node: &Node<'_>) -> bool {
        match node.kind {
            Kind::Empty => false,
            Kind::Assertion(_) | Kind::Extension(Extension::Test(_)) => self.is(Java),
            Kind::Look(look) => !self.is(JavaScript) || self.is_lenient() && !look.behind,
            Kind::Class(_) => !self.cursor.text(node.span).starts_with("(*"),
            _ => true,
        }
    }

    /// Reads `*`, `+`, `?` or counts in braces. A brace that begins no counts is left unread.
    #[inline]
    pub(super) fn quantifier(&mut self) -> Result<Option<Counts>, Error> {
        let counts = match self.cursor.rest().as_bytes() {
            _ if self.cursor.has(Flag::Quoted) => return Ok(None),
            [b'*', ..] => (0, None),
            [b'+', ..] => (1, None),
            [b'?', ..] => (0, Some(1)),
            [b'{', ..] => return self.braced_counts(),
            _ => return Ok(None),
        };
        self.cursor.take();
        Ok(Some(counts))
    }

    fn braced_counts(&mut self) -> Result<Option<Counts>, Error> {
        let (start, before) = (self.cursor.offset(), self.cursor);
        self.cursor.take();
        if self.is(Pcre) {
            self.skip_padding();
        }
        // Java wants a digit right after the brace.
        let has_min = self.cursor.peek().is_some_and(|c| c.is_ascii_digit());
        let min = if has_min { self.padded_number() } else { None };
        let has_comma = self.cursor.eat(",");
        self.skip_padding();
        let max = if has_comma { self.padded_number() } else { min };
        let may_lack_min = self.is(Python) && has_comma || self.is(Pcre) && max.is_some();
        if !self.cursor.eat("}") || min.is_none() && !may_lack_min {
            self.cursor = before;
            return Ok(None);
        }
        let min = min.unwrap_or(0);
        let most = match self.options.dialect {
            Some(Pcre) => MAX_PCRE_COUNT,
            Some(Java) => i32::MAX as u32,
            Some(Python) => u32::MAX - 1,
            _ => u32::MAX,
        };
        if max.is_some_and(|max| max < min) {
            self.fail(start, "the first count is above the second")
        } else if max.unwrap_or(min) > most {
            self.fail(start, &format!("a count may be at most {most}"))
        } else {
            Ok(Some((min, max)))
        }
    }

    fn padded_number(&mut self) -> Option<u32> {
        let number = self.number(10, usize::MAX)?;
        self.skip_padding();
        Some(number)
    }
}
