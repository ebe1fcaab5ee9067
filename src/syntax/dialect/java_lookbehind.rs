//! What Java makes of a lookbehind, for the analyser. A search takes any, and reads whole characters.

use crate::syntax::parser::Parser;
use crate::syntax::set::Set;
use crate::syntax::{Error, Extension, Kind, Node};

const FIRST_OF_TWO_UNITS: char = '\u{1_0000}';

impl<'a> Parser<'a, '_> {
    /// Whether Java works out a greatest length for `body`.
    pub fn has_java_length(&self, body: &Node<'_>) -> bool {
        self.java_length(body, 0, false).is_some()
    }

    /// The length `before` with that of `node` added, as Java's `study` adds them. Its sums wrap
    /// round, and only a counted or lazy repeat notices.
    fn java_length(&self, node: &Node<'_>, before: i32, is_possessive: bool) -> Option<i32> {
        match node.kind {
            Kind::Char(_) | Kind::Class(_) => Some(before.wrapping_add(1)),
            Kind::Look(_) => Some(before),
            Kind::Extension(Extension::Backreference { .. }) => None,
            Kind::Extension(Extension::Atomic(body)) => self.java_length(
                body,
                before,
                matches!(body.kind, Kind::Repeat(_)) && body.span.start == node.span.start,
            ),
            Kind::Alternation(branches) => {
                let longest =
                    |most: i32, branch| Some(most.max(self.java_length(branch, 0, false)?));
                Some(before.wrapping_add(branches.iter().try_fold(-1, longest)?))
            }
            Kind::Repeat(repeat) => {
                let round = self.java_length(&repeat.body, 0, false)?;
                let sum = before.wrapping_add(
                    round.wrapping_mul(repeat.max.map_or(i32::MAX, |max| max as i32)),
                );
                let is_run = repeat.max.is_none()
                    && repeat.greedy
                    && !is_possessive
                    && repeat.body.children().is_empty();
                let is_atomic = matches!(repeat.body.kind, Kind::Extension(Extension::Atomic(_)));
                let is_simple =
                    is_possessive || is_atomic || self.has_no_choice(&repeat.body, &mut false);
                (is_run || (repeat.min, repeat.max) == (0, Some(1)) || is_simple && sum >= before)
                    .then_some(sum)
            }
            _ => node
                .children()
                .iter()
                .try_fold(before, |sum, child| self.java_length(child, sum, false)),
        }
    }

    /// Java steps back by UTF-16 units, unless a character of two units is written in or after the
    /// lookbehind. Of such a character in the text, a class then sees only a surrogate.
    pub fn as_java_steps_back(&mut self, start: u32, body: Node<'a>) -> Result<Node<'a>, Error> {
        let mut written = self.cursor.text_from(start).chars().chain(self.cursor.rest().chars());
        let Kind::Class(class) = body.kind else { return Ok(body) };
        let is_narrow = class.ranges.last().is_none_or(|last| last.1 < FIRST_OF_TWO_UNITS.into());
        if is_narrow || written.any(|c| c >= FIRST_OF_TWO_UNITS) {
            return Ok(body);
        }
        let narrow = class.ranges.iter().filter_map(|&(low, high)| {
            char::from_u32(low)
                .zip(char::from_u32(high.min(0xFFFF)))
                .filter(|(low, high)| low <= high)
        });
        // A class has the surrogates if it is a complement, and then has these two as well.
        let has_surrogates = class.contains(0xE000) && class.contains(char::MAX.into());
        let set: Set =
            narrow.chain(has_surrogates.then_some((FIRST_OF_TWO_UNITS, char::MAX))).collect();
        Ok(Node { kind: Kind::Class(self.classes.store(&set, true)?), ..body })
    }
}
