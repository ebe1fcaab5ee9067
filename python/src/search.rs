//! One search of a text, with offsets in characters.
//!
//! The engine reads UTF-8, and a lexer calls it at each token. Converting all of the text each time
//! would be quadratic. So a search converts a *window* at its start, and takes a longer one only if
//! the engine says that the rest could change its answer.

use std::ops::Range;

use glushkov::Anchor;
use glushkov::bindings::{self, UNSET};
use glushkov::bytes::Regex;
use pyo3::prelude::*;

use crate::gil;
use crate::haystack::{Haystack, Part};
use crate::program::Program;
use crate::text::Text;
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
    match text.units().direct() {
        Some(bytes) if range.end > 0 => gil::run(py, || {
            Ok(captures(&program.regex, &bytes[..range.end], range.start, anchor, slots))
        }),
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
    let (room, units) = (&mut Encoded::new(), text.units());
    let cost = match text.may_keep(range.len()) {
        true => range.len().min(text.len() / KEPT_SPEED),
        false => range.len(),
    };
    let mut size = FIRST_WINDOW;
    loop {
        let is_window = size * 2 < cost;
        let part = match is_window {
            true => Part { units, kept: None, range: range.start..range.start + size },
            false => Part::new(py, text, range.clone()),
        };
        let settled = gil::run(py, || {
            let Haystack { regex, bytes, at, mut indices } =
                Haystack::new(program, part, false, room)?;
            let found = match is_window {
                true => bindings::captures_in_prefix(&regex, bytes, at, anchor, slots),
                false => Some(captures(&regex, bytes, at, anchor, slots)),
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
fn captures(regex: &Regex, bytes: &[u8], at: usize, anchor: Anchor, slots: &mut [usize]) -> bool {
    if bytes.len() - at >= gil::LONG_SCAN && anchor == Anchor::None {
        release_unless_near(regex, bytes, at);
    }
    bindings::captures(regex, bytes, at..bytes.len(), anchor, slots)
}

/// A loop of searches with a match on each line should not give up the GIL for each.
#[cold]
fn release_unless_near(regex: &Regex, bytes: &[u8], at: usize) {
    if !regex.is_match_at(&bytes[..at + gil::SHORT_SCAN], at) {
        gil::release();
    }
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
    let mut slots = vec![UNSET; program.slots()];
    let mut last = None;
    if end <= text.len() {
        let part = Part::new(py, text, span.start..end);
        gil::run(py, || {
            let room = &mut Encoded::new();
            let Haystack { regex, bytes, at, mut indices } =
                Haystack::new(program, part.clone(), false, room)?;
            let len = match part.units.direct() {
                Some(_) => span.len(),
                None => utf8::len_of(&bytes[at..], span.len()),
            };
            if bindings::captures(&regex, bytes, at..at + len, Anchor::Both, &mut slots) {
                indices.convert(&mut slots);
                last =
                    wants_last.then(|| bindings::last_group(&regex, bytes, at..at + len)).flatten();
            }
            Ok(())
        })?;
    }
    (slots[0], slots[1]) = (span.start, span.end);
    Ok((slots, last))
}
