//! What the Python package needs beyond the public API. Not a stable interface.
//!
//! *Slots* are two offsets for each group, or for group 0 alone. Those of a group that took no part
//! are [`UNSET`].

use std::ops::Range;

use crate::api::bytes::{Anchor, Regex, RegexBuilder};
pub use crate::search::on_progress;
use crate::search::{Engine, Inspector, Span};
use crate::syntax::Error;

/// The slots of a group that took no part.
pub const UNSET: usize = crate::search::UNSET;

/// Why a pattern was not built.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The first byte of the construct.
    pub offset: usize,
    /// What is wrong with it.
    pub reason: String,
}

/// Builds with the `\d` and `\w` of that minor version of Python 3. The 2,048 characters from
/// `surrogates_at` on stand in for the surrogates.
pub fn build(
    builder: &mut RegexBuilder,
    python_minor: u8,
    surrogates_at: Option<u32>,
) -> Result<Regex, Refusal> {
    let RegexBuilder { pattern, config } = builder;
    (config.syntax.python_minor, config.syntax.surrogates_at) = (Some(python_minor), surrogates_at);
    match Engine::new(pattern, config) {
        Ok(engine) => Ok(Regex::of(engine, pattern)),
        Err(Error::Invalid(fault)) => {
            Err(Refusal { offset: fault.offset as usize, reason: fault.reason().to_owned() })
        }
        Err(error) => Err(Refusal { offset: 0, reason: error.to_string() }),
    }
}

/// Whether a match can begin with each byte. All can if a match may be empty.
pub fn first_bytes(regex: &Regex) -> [bool; 256] {
    regex.engine.first_bytes()
}

/// A bound on the bytes before a match on which it depends, if there is one.
pub fn lookbehind_len(regex: &Regex) -> Option<usize> {
    regex.engine.lookbehind_len()
}

/// [`Regex::search_captures`], into slots.
#[inline]
pub fn captures(
    regex: &Regex,
    text: &[u8],
    range: Range<usize>,
    anchor: Anchor,
    slots: &mut [usize],
) -> bool {
    let query = regex.engine.query(text, range.end, anchor);
    query.and_then(|query| regex.engine.captures(query, range.start, slots)).is_some()
}

/// The same from `at` on, for every text that begins with `prefix`. `None` if the rest may matter.
/// `at` and the end of `prefix` lie between characters.
#[inline]
pub fn captures_in_prefix(
    regex: &Regex,
    prefix: &[u8],
    at: usize,
    anchor: Anchor,
    slots: &mut [usize],
) -> Option<bool> {
    regex.engine.captures_in_prefix(prefix, at, anchor, slots)
}

/// The group that is closed last by the preferred way to match exactly `span`, which there must be.
pub fn last_group(regex: &Regex, text: &[u8], span: Range<usize>) -> Option<usize> {
    Inspector::new(&regex.engine, text).last_group(Span { start: span.start, end: span.end })
}
