//! What follows a `(` in a dialect.

use super::refusals::{
    BRANCH_RESET, CANONICAL, EXTENDED_CLASSES, LOCALES, NON_ATOMIC, UNICODE_IN_BYTES,
};
use crate::syntax::Dialect::{self, Java, JavaScript, Pcre, Python};
use crate::syntax::hints::{CONDITIONALS, RECURSION, VERBS};
use crate::syntax::options::Flag;
use crate::syntax::parser::{Opening, Parser, Purpose};
use crate::syntax::{Error, Kind, letters};

impl<'a> Parser<'a, '_> {
    /// Reads on from the `(` at `start`.
    #[inline(never)]
    pub fn dialect_opening(&mut self, start: u32, dialect: Dialect) -> Result<Opening<'a>, Error> {
        if dialect == Java {
            self.skip_verbose();
        }
        let refused = match (dialect, self.cursor.rest().as_bytes()) {
            (Pcre | Python, [b'?', b'(', ..]) => Some((2, &CONDITIONALS)),
            (Pcre, [b'?', b'0'..=b'9' | b'R' | b'&', ..]) => Some((2, &RECURSION)),
            (Pcre, [b'?', b'+' | b'-', b'0'..=b'9', ..] | [b'?', b'P', b'>', ..]) => {
                Some((3, &RECURSION))
            }
            (Pcre, [b'?', b'C', ..]) => Some((2, &VERBS)),
            (Pcre, [b'?', b'*', ..]) => Some((2, &NON_ATOMIC)),
            (Pcre, [b'?', b'<', b'*', ..]) => Some((3, &NON_ATOMIC)),
            (Pcre, [b'?', b'[', ..]) => Some((2, &EXTENDED_CLASSES)),
            (Pcre, [b'?', b'|', ..]) if self.purpose == Purpose::Analysis => {
                Some((2, &BRANCH_RESET))
            }
            (Pcre, [b'*', next, ..]) if next.is_ascii_alphabetic() || *next == b':' => {
                return self.starred(start);
            }
            _ => None,
        };
        if let Some((len, refusal)) = refused {
            self.cursor.eat(&self.cursor.rest()[..len]);
            return self.refuse(start, refusal);
        }
        if !self.cursor.eat("?") {
            let captures = !self.cursor.has(Flag::NamedOnly);
            return Ok(Opening::Group { index: captures.then(|| self.captures.add()) });
        }
        let has_p_forms = matches!(dialect, Pcre | Python);
        if let Some(look) = self.lookaround() {
            Ok(look)
        } else if dialect != JavaScript && self.cursor.eat(">") {
            Ok(Opening::Atomic)
        } else if dialect == Pcre && self.cursor.eat("|") {
            Ok(Opening::BranchReset)
        } else if has_p_forms && self.cursor.eat("P=") {
            self.reference_by_name(start, ')').map(Opening::Whole)
        } else if has_p_forms && self.cursor.eat("P<") || dialect != Python && self.cursor.eat("<")
        {
            self.dialect_named_group('>')
        } else if dialect == Pcre && self.cursor.eat("'") {
            self.dialect_named_group('\'')
        } else {
            self.dialect_flags(start, dialect)
        }
    }

    fn dialect_named_group(&mut self, close: char) -> Result<Opening<'a>, Error> {
        let start = self.cursor.offset();
        let name = self.dialect_name(close)?;
        let index = self.captures.add();
        // In a branch reset, the group may have its name from an earlier branch.
        let own = self.captures.names[index as usize - 1];
        if own.is_some_and(|own| own != name) {
            return self.fail(start, "an earlier group with this number has another name");
        }
        // JavaScript lets groups in different branches share a name.
        let is_apart = |offset| self.earlier_branches.iter().any(|them| them.contains(&offset));
        let is_taken = self.captures.named(name).is_some_and(|named| !is_apart(named.offset));
        if is_taken && own.is_none() && !self.cursor.has(Flag::SharedNames) {
            return self.fail(start, "an earlier group has this name");
        }
        self.captures.name(name, start);
        Ok(Opening::Group { index: Some(index) })
    }

    /// Reads `i-s:` or `i-s)`, and sets the flags.
    fn dialect_flags(&mut self, start: u32, dialect: Dialect) -> Result<Opening<'a>, Error> {
        let resets = dialect == Pcre && self.cursor.eat("^");
        if resets {
            self.cursor.flags = "imnrsx"
                .chars()
                .fold(self.cursor.flags, |all, c| letters::set(Pcre, all, c, false));
        }
        let (first, mut on) = (self.cursor.offset(), true);
        let end = loop {
            if dialect == Java {
                self.skip_verbose();
            }
            match self.cursor.take().ok_or_else(|| self.unclosed_group(start))? {
                ':' => break ':',
                ')' if dialect != JavaScript => break ')',
                '-' if on && !resets => on = false,
                'a' if dialect == Pcre => {
                    let which = self.cursor.take_if(|c| "DSWPT".contains(c));
                    letters::ascii_only(which).iter().for_each(|&flag| self.cursor.set(flag, on));
                }
                'u' | 'U' if on && self.reads_bytes() && matches!(dialect, Python | Java) => {
                    return self.refuse(start, &UNICODE_IN_BYTES);
                }
                'c' if dialect == Java => return self.refuse(start, &CANONICAL),
                'L' if dialect == Python && self.purpose == Purpose::Search => {
                    return self.refuse(start, &LOCALES);
                }
                letter if letters::known(dialect).1.contains(letter) => {
                    self.cursor.flags = letters::set(dialect, self.cursor.flags, letter, on);
                }
                _ => return self.fail(start, &format!("{dialect} has no such group or flag")),
            }
        };
        let letters = self.cursor.text_from(first).trim_end_matches(end);
        if let Some(message) = misuse(dialect, letters, end == ')') {
            return self.fail(start, message);
        }
        // PCRE's `xx` holds wherever it stands among the letters, unless an `x` is turned off.
        if dialect == Pcre && letters.contains("xx") {
            self.cursor.set(Flag::VerboseClasses, self.cursor.has(Flag::Verbose));
        }
        if end == ':' {
            return Ok(Opening::Group { index: None });
        }
        if dialect == Python && start != self.leading_flags_end {
            return self.fail(start, "such flags must be turned on at the start of the pattern");
        }
        self.leading_flags_end = self.cursor.offset();
        Ok(Opening::Whole(Kind::Empty))
    }
}

/// What Python or JavaScript finds wrong with the `letters` of `(?i-s:`, or of `(?i)` if `is_bare`.
fn misuse(dialect: Dialect, letters: &str, is_bare: bool) -> Option<&'static str> {
    let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
    let has_twice = |letters: &str| "ims".chars().any(|c| letters.matches(c).nth(1).is_some());
    Some(match dialect {
        Python if is_bare && on != letters => "a flag can be turned off only for a group",
        Python if letters.ends_with('-') || is_bare && letters.is_empty() => "expected a flag",
        Python if "aLu".chars().filter(|&c| on.contains(c)).count() > 1 => {
            "only one of the flags `a`, `L` and `u` may be given"
        }
        Python if off.contains(['a', 'L', 'u']) => {
            "the flags `a`, `L` and `u` cannot be turned off"
        }
        Python if "imsx".chars().any(|c| on.contains(c) && off.contains(c)) => {
            "a flag is turned both on and off"
        }
        JavaScript if letters == "-" => "expected a flag",
        JavaScript if has_twice(letters) => "a flag is given twice",
        _ => return None,
    })
}
