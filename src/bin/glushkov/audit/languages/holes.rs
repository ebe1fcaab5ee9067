//! Chooses what stands in for the parts of a pattern that are not known.
//!
//! A fault that is found should not be the stand-in's doing. So a stand-in is a character that the
//! rest of the pattern does not name, and as a rule one that is in none of `\w`, `\d` and `\s`. One
//! for an unknown part is kept out of negated classes too: in `(?:[^"\\]|%s)*` the hole is likely
//! to start with what the class leaves out.

use std::collections::HashMap;
use std::ops::Range;

use glushkov::bytes::regex;

use super::constant::{Constant, Origin, Way};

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
    let is_open = tokens(constant.bytes()).any(
        |token| matches!(constant.origins()[token.clone()], [ref origin] if is_unknown(origin)),
    );
    let constant = &merge_negated_classes(constant);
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
    let is_repeat =
        |token: Range<usize>| matches!(filled.bytes()[token], [b'*' | b'+'] | [b'{', _, ..]);
    if is_open && !tokens(filled.bytes()).any(is_repeat) {
        return None;
    }
    let unknown = holes.iter().filter(|hole| hole.kind == HoleKind::Unknown);
    let signs: Vec<u8> =
        unknown.flat_map(|it| it.stand_in.bytes()).filter(|it| SIGNS.contains(it)).collect();
    Some((keep_out(&signs, &filled), holes))
}

/// Escapes, classes, counts and single bytes.
fn tokens(pattern: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let token = regex!(r"(?s-u)\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\{[\d,]+\}|.");
    token.find_iter(pattern).map(|it| it.range())
}

fn is_unknown(origin: &Origin) -> bool {
    origin.way == Way::Hole { is_escaped: false }
}

/// Nothing is known of what `[^…]` matches if an unknown part is in it, so all of it is the hole.
fn merge_negated_classes<'t>(constant: &Constant<'t>) -> Constant<'t> {
    let mut merged = constant.emptied();
    for token in tokens(constant.bytes()) {
        let origins = &constant.origins()[token.clone()];
        match origins.iter().find(|it| is_unknown(it)) {
            Some(hole) if constant.bytes()[token.clone()].starts_with(b"[^") => {
                let class = origins[0].range.start..origins[origins.len() - 1].range.end;
                let is_around = class.contains(&hole.range.start);
                merged.append(Constant::hole(
                    if is_around { class } else { hole.range.clone() },
                    false,
                ));
            }
            _ => merged.copy(constant, token),
        }
    }
    merged
}

/// With these signs added to each negated class.
fn keep_out<'t>(signs: &[u8], constant: &Constant<'t>) -> Constant<'t> {
    let mut all = constant.emptied();
    for token in tokens(constant.bytes()) {
        // A `-` is itself only at the start. So is a `]`, where it does not end the class.
        let at = match constant.bytes()[token.clone()] {
            [b'[', b'^', b'-', ..] => token.start + 3,
            [b'[', b'^', first, ..] if first != b']' => token.start + 2,
            _ => {
                all.copy(constant, token);
                continue;
            }
        };
        all.copy(constant, token.start..at);
        all.push(signs, Origin { way: Way::Computed, ..constant.origins()[at - 1].clone() });
        all.copy(constant, at..token.end);
    }
    all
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
