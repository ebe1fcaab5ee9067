//! A part of a text as the engine reads it.

use std::ops::Range;

use pyo3::prelude::*;

use crate::program::{Chosen, Program, Variant};
use crate::text::{Text, Units, with_units};
use crate::utf8::{self, Encoded, Indices};

/// The characters in which to search, and the forms of the text that are at hand.
#[derive(Clone)]
pub struct Part<'a> {
    pub units: Units<'a>,
    /// All of the text as UTF-8.
    pub kept: Option<&'a [u8]>,
    pub range: Range<usize>,
}

impl<'a> Part<'a> {
    #[inline]
    pub fn new(py: Python<'_>, text: &'a Text, range: Range<usize>) -> Part<'a> {
        Part { units: text.units(), kept: text.kept_utf8(py, range.len()), range }
    }
}

/// A part, after as much of the text before it as a match can depend on.
pub struct Haystack<'a> {
    pub regex: Chosen<'a>,
    pub bytes: &'a [u8],
    /// Where the part begins in those.
    pub at: usize,
    pub indices: Indices<'a>,
}

impl<'a> Haystack<'a> {
    /// Converts the text into `room` if need be. A search that takes no range starts at 0, so with
    /// `is_fenced` the regex itself keeps matches within the part.
    #[inline(always)]
    pub fn new(
        program: &'a Program,
        Part { units, kept, range }: Part<'a>,
        is_fenced: bool,
        room: &'a mut Encoded,
    ) -> PyResult<Haystack<'a>> {
        let (first, end) = (range.start.saturating_sub(program.behind), range.end);
        let (chars, context) = (end - first, range.start - first);
        let mut surrogates_at = None;
        let bytes = if let Some(bytes) = units.direct() {
            &bytes[first..end]
        } else if let Some(kept) = kept {
            let rest = &kept[utf8::len_of(kept, first)..];
            if end == units.len() { rest } else { &rest[..utf8::len_of(rest, chars)] }
        } else {
            while !with_units!(units, |units| utf8::encode(
                &units[first..end],
                surrogates_at,
                room
            ))? {
                surrogates_at = Some(program.unused_block()?);
            }
            room
        };
        let variant = Variant {
            surrogates_at,
            is_empty: end == 0,
            context: if is_fenced { context } else { 0 },
        };
        Ok(Haystack {
            regex: program.choose(variant)?,
            bytes,
            at: if bytes.len() == chars { context } else { utf8::len_of(bytes, context) },
            indices: Indices::new(bytes, chars, first),
        })
    }
}
