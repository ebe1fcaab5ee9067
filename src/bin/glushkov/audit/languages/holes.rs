//! Chooses what stands in for the parts of a pattern that are not known.
//!
//! A stand-in is a character that the rest of the pattern does not name, and as a rule one that is
//! in none of `\w`, `\d` and `\s`. So a fault that is found is seldom the stand-in's doing.

use std::collections::HashMap;

use super::constant::{Constant, Way};

const SIGNS: &[u8] = b"~@;%`\x01\x02\x03\x04\x05\x06\x07\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17";
/// For a group's name, and beside `\b`, where the hole is surely a word.
const LETTERS: &[u8] = b"qzjkxvyQZJKXVY";
/// The least count that is a repeat.
const COUNT: u32 = 2;
/// How far from a hole the syntax is looked at that decides its stand-in.
const NEAR: usize = 32;
/// The characters of an expression that a message shows.
const MAX_QUOTE: usize = 60;

pub struct Hole<'t> {
    pub kind: HoleKind,
    /// The expression, or the field of a format, as it is written.
    pub source: &'t str,
    pub stand_in: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HoleKind {
    Escaped,
    Unknown,
    /// The flags of a lexer. Its source is the base class in another file, if that is known.
    Flags,
}

impl Hole<'_> {
    /// What was assumed, in a sentence without its full stop.
    pub fn assumption(&self) -> String {
        let words: Vec<&str> = self.source.split_whitespace().collect();
        let mut source = words.join(" ");
        if let Some((at, _)) = source.char_indices().nth(MAX_QUOTE) {
            source.replace_range(at.., "…");
        }
        let stand_in = &self.stand_in;
        match self.kind {
            HoleKind::Escaped => {
                format!("`{source}` is escaped text, and is taken to be `{stand_in}`")
            }
            HoleKind::Unknown => {
                format!("`{source}` is not known, and is taken to be `{stand_in}`")
            }
            HoleKind::Flags if source.is_empty() => {
                format!(
                    "the flags of this rule's lexer are not known, and are taken to be `{stand_in}`"
                )
            }
            HoleKind::Flags => {
                format!("the flags of `{source}` are not known, and are taken to be `{stand_in}`")
            }
        }
    }
}

/// `None` if the known part has no repeat, so that all which could be slow is in the holes.
pub fn fill<'t>(constant: &Constant<'t>, source: &'t str) -> Option<(Constant<'t>, Vec<Hole<'t>>)> {
    if constant.is_exact() {
        return Some((constant.clone(), Vec::new()));
    }
    let bytes = constant.bytes();
    let unused = |all: &'static [u8]| all.iter().filter(|it| !bytes.contains(it)).cycle();
    let (mut signs, mut letters) = (unused(SIGNS), unused(LETTERS));
    let (mut filled, mut holes, mut chosen) = (constant.emptied(), Vec::new(), HashMap::new());
    for (at, origin) in constant.origins().iter().enumerate() {
        let Way::Hole { is_escaped } = origin.way else {
            filled.copy(constant, at..at + 1);
            continue;
        };
        let text = &source[origin.range.clone()];
        let before = &filled.bytes()[filled.bytes().len().saturating_sub(NEAR)..];
        let place = Place::new(before, &bytes[at + 1..bytes.len().min(at + 1 + NEAR)]);
        // One expression gives one text, but two fields that are both `%s` need not.
        let field = matches!(text, "%s" | "%d" | "{}").then_some(origin.range.start);
        let stand_in = chosen.entry((text, field, place)).or_insert_with(|| {
            let stand_in = match place {
                Place::Count(least) => least.max(COUNT).to_string(),
                Place::Word => char::from(*letters.next().unwrap_or(&LETTERS[0])).to_string(),
                Place::Other => char::from(*signs.next().unwrap_or(&SIGNS[0])).to_string(),
            };
            let kind = if is_escaped { HoleKind::Escaped } else { HoleKind::Unknown };
            holes.push(Hole { kind, source: text, stand_in: stand_in.clone() });
            stand_in
        });
        filled.push(stand_in.as_bytes(), origin.clone());
    }
    let is_open = holes.iter().any(|hole| hole.kind == HoleKind::Unknown);
    (!is_open || has_repeat(filled.bytes())).then_some((filled, holes))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Between the braces of a repeat, after this lower bound.
    Count(u32),
    Word,
    Other,
}

impl Place {
    fn new(before: &[u8], after: &[u8]) -> Place {
        use glushkov::bytes::regex;
        if let Some(count) = regex!(r"(?-u)(?:\A|[^\\])(?:\\\\)*\{(?:(\d*),)?\z").captures(before)
            && matches!(after.first(), Some(b'}' | b','))
        {
            let least =
                count.get(1).and_then(|it| str::from_utf8(it.as_bytes()).ok()?.parse().ok());
            return Place::Count(least.unwrap_or(0));
        }
        let is_word = regex!(r"(?-u)(?:\(\?P?<|\(\?P=|\\k<)\w*\z|\\b(?:\((?:\?:)?)*\z")
            .is_match(before)
            || regex!(r"(?-u)\A\)*\\b").is_match(after);
        if is_word { Place::Word } else { Place::Other }
    }
}

fn has_repeat(pattern: &[u8]) -> bool {
    let tokens = glushkov::bytes::regex!(r"(?s-u)\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|[*+]|\{[\d,]+\}");
    tokens.find_iter(pattern).any(|token| matches!(token.as_bytes()[0], b'*' | b'+' | b'{'))
}
