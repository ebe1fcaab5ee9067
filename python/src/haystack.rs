//! A part of a text as the engine reads it.

use std::ops::Range;

use pyo3::prelude::*;

use crate::program::{Chosen, Program, Variant};
use crate::text::{Units, with_units};
use crate::utf8::{self, Encoded, Indices};

/// The characters in which to search, and the forms of the text that are at hand.
pub struct Part<'a> {
    pub units: Units<'a>,
    /// All of the text as UTF-8.
    pub kept: Option<&'a [u8]>,
    pub range: Range<usize>,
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
        let (padded, len) = if let Some(bytes) = units.direct() {
            (&bytes[first..], chars)
        } else if let Some(kept) = kept {
            let rest = &kept[utf8::len_of(kept, first)..];
            (rest, if end == units.len() { rest.len() } else { utf8::len_of(rest, chars) })
        } else {
            while !with_units!(units, |units| utf8::encode(
                &units[first..end],
                surrogates_at,
                room
            ))? {
                surrogates_at = Some(program.unused_block()?);
            }
            (&room[..], room.len() - utf8::NEAR)
        };
        let at = match surrogates_at {
            _ if len == chars => context,
            None => with_units!(units, |units| utf8::len_of_units(&units[first..range.start])),
            Some(_) => utf8::len_of(padded, context),
        };
        let variant = Variant {
            surrogates_at,
            is_empty: end == 0,
            context: if is_fenced { context } else { 0 },
            ..Variant::default()
        };
        let indices = Indices::new(if len == chars { &[] } else { padded }, first, (at, context));
        Ok(Haystack { regex: program.choose(variant)?, bytes: &padded[..len], at, indices })
    }
}
