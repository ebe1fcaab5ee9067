//! One search of a text, with offsets in characters.
//!
//! The engine reads UTF-8, and a lexer calls it at each token. Converting all of the text each time
//! would be quadratic. So a search converts a *window* at its start, and takes a longer one only if
//! the engine says that the rest could change its answer.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use glushkov::Anchor;
use glushkov::bindings::{self, UNSET};
use glushkov::bytes::Regex;
use pyo3::prelude::*;

use crate::gil;
use crate::haystack::{Haystack, Part};
use crate::program::Program;
use crate::text::{Content, Text, Units};
use crate::utf8::{self, Encoded};

/// In characters. Most tokens are shorter.
const FIRST_WINDOW: usize = 28;
const GROWTH: usize = 4;
/// Finding a place in kept UTF-8 is about this many times as fast as converting the text up to it.
const KEPT_SPEED: usize = 32;

/// Writes the slots if there is a match in `range`.
#[inline(always)]
pub fn find(
    py: Python<'_>,
    program: &Program,
    text: &Text<'_>,
    range: Range<usize>,
    anchor: Anchor,
    slots: &mut [usize],
) -> PyResult<bool> {
    match text.content() {
        Content::Immutable(Units::Bytes(bytes) | Units::Ascii(bytes)) if range.end > 0 => {
            let bytes = &bytes[..range.end];
            gil::run(py, &program.was_long, || {
                captures(&program.regex, bytes, range.start, anchor, slots)
            })
        }
        _ => convert_and_find(py, program, text, range, anchor, slots),
    }
}

fn convert_and_find(
    py: Python<'_>,
    program: &Program,
    text: &Text<'_>,
    range: Range<usize>,
    anchor: Anchor,
    slots: &mut [usize],
) -> PyResult<bool> {
    let (room, first_time) = (&mut Encoded::new(), AtomicBool::new(false));
    let cost = match text.may_keep(range.len()) {
        _ if text.is_direct() => 0,
        true => range.len().min(text.len() / KEPT_SPEED),
        false => range.len(),
    };
    let mut size = FIRST_WINDOW;
    loop {
        let is_window = size * 2 < cost;
        let (end, kept, was_long) = match is_window {
            true => (range.start + size, None, &first_time),
            false => (range.end, text.kept_utf8(py, range.len()), &program.was_long),
        };
        let settled = text.search(py, end, was_long, |units| {
            let part = Part { units, kept, range: range.start..end };
            let Haystack { regex, bytes, at, mut indices } =
                Haystack::new(program, part, false, room)?;
            let found = match is_window {
                true => bindings::captures_in_prefix(&regex, bytes, at, anchor, slots),
                false => Some(captures(&regex, bytes, at, anchor, slots)?),
            };
            if found == Some(true) {
                indices.convert(slots);
            }
            Ok(found)
        })?;
        if let Some(found) = settled {
            return Ok(found);
        }
        size *= GROWTH;
    }
}

#[inline(always)]
fn captures(
    regex: &Regex,
    bytes: &[u8],
    at: usize,
    anchor: Anchor,
    slots: &mut [usize],
) -> PyResult<bool> {
    if bytes.len() - at >= gil::LONG_SCAN && anchor == Anchor::None {
        // A loop of searches with a match on each line should not give up the GIL for each.
        gil::give_up_if(|| !regex.is_match_at(&bytes[..at + gil::SHORT_SCAN], at))?;
    }
    Ok(bindings::captures(regex, bytes, at..bytes.len(), anchor, slots))
}

/// Looks again at a match in a text that ends at `end`. Returns its slots and the group that it closes
/// last, if `wants_last`. A buffer that has changed may no longer have the match.
pub fn inspect(
    py: Python<'_>,
    program: &Program,
    text: &Text<'_>,
    span: Range<usize>,
    end: usize,
    wants_last: bool,
) -> PyResult<(Vec<usize>, Option<usize>)> {
    // `$` looks past a line break.
    let end = if program.translation.looks_ahead { end } else { end.min(span.end + 2) };
    let unset = || (vec![UNSET; program.slots()], None);
    let kept = text.kept_utf8(py, end.saturating_sub(span.start));
    let look = |units: Units<'_>| {
        let (part, room) = (Part { units, kept, range: span.start..end }, &mut Encoded::new());
        let Haystack { regex, bytes, at, mut indices } = Haystack::new(program, part, false, room)?;
        let len = match units.direct() {
            Some(_) => span.len(),
            None => utf8::len_of(&bytes[at..], span.len()),
        };
        let (mut slots, _) = unset();
        if !bindings::captures(&regex, bytes, at..at + len, Anchor::Both, &mut slots) {
            return Ok(unset());
        }
        indices.convert(&mut slots);
        Ok((slots, wants_last.then(|| bindings::last_group(&regex, bytes, at..at + len)).flatten()))
    };
    let (mut slots, last) = match end <= text.len() {
        true => text.search(py, end, &AtomicBool::new(false), look)?,
        false => unset(),
    };
    (slots[0], slots[1]) = (span.start, span.end);
    Ok((slots, last))
}
