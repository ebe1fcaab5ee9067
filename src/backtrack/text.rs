//! Characters and assertions at an offset of the text, straight from their definitions.

use crate::syntax::{Assertion, Boundary, Class, LineEnding, word_ranges};

/// What a step may read.
#[derive(Clone, Copy)]
pub(crate) enum Member<'a> {
    Char(char),
    Of(&'a Class<'a>),
}

/// The offset on the far side of `member`, if it stands next to `at`.
#[inline]
pub(crate) fn read(text: &[u8], at: usize, member: Member<'_>, backward: bool) -> Option<usize> {
    let (code, len) = match member {
        Member::Of(Class { raw: true, .. }) => (u32::from(byte_beside(text, at, backward)?), 1),
        _ => char_beside(text, at, backward).map(|c| (u32::from(c), c.len_utf8()))?,
    };
    let found = match member {
        Member::Char(c) => code == u32::from(c),
        Member::Of(class) => contains(class.ranges, code),
    };
    found.then(|| if backward { at - len } else { at + len })
}

/// A stray continuation byte is a part of no character.
pub(super) fn is_inside_character(text: &[u8], at: usize) -> bool {
    let spans_it =
        |start| char_beside(text, start, false).is_some_and(|c| start + c.len_utf8() > at);
    text.get(at).is_some_and(|byte| byte & 0xC0 == 0x80) && (at.saturating_sub(3)..at).any(spans_it)
}

pub(super) fn holds(text: &[u8], at: usize, assertion: Assertion) -> bool {
    let (before, after) = (byte_beside(text, at, true), byte_beside(text, at, false));
    let inside_crlf = before == Some(b'\r') && after == Some(b'\n');
    let ends_line = |byte: Option<u8>, ending| match (byte, ending) {
        (None, _) => true,
        (Some(byte), LineEnding::Byte(terminator)) => byte == terminator,
        (Some(byte), LineEnding::Crlf) => matches!(byte, b'\r' | b'\n') && !inside_crlf,
    };
    match assertion {
        Assertion::TextStart => before.is_none(),
        Assertion::TextEnd => after.is_none(),
        Assertion::LineStart(ending) => ends_line(before, ending),
        Assertion::LineEnd(ending) => ends_line(after, ending),
        Assertion::Word { boundary, unicode } => {
            let (left, right) = (side(text, at, true, unicode), side(text, at, false, unicode));
            match boundary {
                Boundary::Either => (left == Side::Word) != (right == Side::Word),
                Boundary::Neither => left == right && left != Side::Invalid,
                Boundary::Start => left != Side::Word && right == Side::Word,
                Boundary::End => left == Side::Word && right != Side::Word,
                Boundary::StartHalf => left == Side::Other,
                Boundary::EndHalf => right == Side::Other,
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Word,
    /// Any other character, or the edge of the text.
    Other,
    /// An invalid byte, or a part of a character.
    Invalid,
}

fn side(text: &[u8], at: usize, backward: bool, unicode: bool) -> Side {
    let word = match (byte_beside(text, at, backward), char_beside(text, at, backward)) {
        (None, _) => false,
        (Some(byte), _) if !unicode => byte.is_ascii_alphanumeric() || byte == b'_',
        (_, Some(c)) => contains(word_ranges(), c.into()),
        (_, None) => return Side::Invalid,
    };
    if word { Side::Word } else { Side::Other }
}

pub(crate) fn contains(ranges: &[(u32, u32)], code: u32) -> bool {
    let first_not_below = ranges.partition_point(|&(_, high)| high < code);
    ranges.get(first_not_below).is_some_and(|&(low, _)| low <= code)
}

pub(super) fn byte_beside(text: &[u8], at: usize, backward: bool) -> Option<u8> {
    text.get(if backward { at.checked_sub(1)? } else { at }).copied()
}

#[inline]
pub(super) fn char_beside(text: &[u8], at: usize, backward: bool) -> Option<char> {
    let byte = byte_beside(text, at, backward)?;
    if byte.is_ascii() { Some(byte.into()) } else { wide_char_beside(text, at, backward) }
}

/// The shortest valid stretch that ends or starts at `at` is one character.
fn wide_char_beside(text: &[u8], at: usize, backward: bool) -> Option<char> {
    (2..=4).find_map(|len| {
        let start = if backward { at.checked_sub(len)? } else { at };
        str::from_utf8(text.get(start..start + len)?).ok()?.chars().next()
    })
}
