//! A pattern on the linear engine, with the variants of it that unusual texts need.

use std::ops::Deref;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glushkov::Dialect;
use glushkov::bindings::{self, Refusal, UNSET};
use glushkov::bytes::{Regex, RegexBuilder};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::flags::{ASCII, DOTALL, IGNORECASE, LOCALE, MULTILINE, VERBOSE};
use crate::translate::{Source, Translation};

const KEPT_VARIANTS: usize = 8;
/// The deepest nesting that the engine takes, which is about where `re` runs out of stack.
const NEST_LIMIT: u32 = 500;
/// A block has room for the surrogates, and for a character that takes the place of their stand-ins.
const BLOCK: u32 = 0x1000;

pub struct Program {
    pub regex: Regex,
    /// A match depends on at most this many characters before it.
    pub behind: usize,
    /// Its last search had to let go of the GIL.
    pub was_long: AtomicBool,
    first_bytes: OnceLock<[bool; 256]>,
    pub translation: Translation,
    is_bytes: bool,
    minor: u8,
    variants: Mutex<Vec<(Variant, Arc<Regex>)>>,
}

/// What is unusual about a text.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variant {
    /// Its surrogates, which UTF-8 lacks, have become the characters from here on.
    pub surrogates_at: Option<u32>,
    pub is_empty: bool,
    /// No match may start in this many characters at its beginning.
    pub context: usize,
    /// It is many texts, with a line break after each.
    pub is_lines: bool,
}

pub enum Chosen<'a> {
    Usual(&'a Regex),
    Variant(Arc<Regex>),
}

impl Deref for Chosen<'_> {
    type Target = Regex;

    fn deref(&self) -> &Regex {
        match self {
            Chosen::Usual(regex) => regex,
            Chosen::Variant(regex) => regex,
        }
    }
}

impl Program {
    /// The offset of a refusal is an index into the source.
    pub fn new(source: &Source<'_>) -> Result<Program, Refusal> {
        let Source { is_bytes, minor, .. } = *source;
        let translation = source.translate();
        if let Some(offset) = translation.needs_locale.filter(|_| translation.flags & LOCALE != 0) {
            let reason =
                "a search cannot follow the locale; list the bytes that are meant in a class";
            return Err(Refusal { offset, reason: reason.to_owned() });
        }
        let (prefix, pattern) = (ascii_prefix(translation.flags, is_bytes), &translation.pattern);
        let regex = build(
            &[prefix, pattern].concat(),
            translation.flags,
            is_bytes,
            minor,
            Variant::default(),
        )
        .map_err(|Refusal { offset, reason }| Refusal {
            offset: source.origin(offset.saturating_sub(prefix.len())),
            reason,
        })?;
        Ok(Program {
            behind: bindings::lookbehind_len(&regex).unwrap_or(usize::MAX),
            regex,
            was_long: AtomicBool::new(false),
            first_bytes: OnceLock::new(),
            translation,
            is_bytes,
            minor,
            variants: Mutex::default(),
        })
    }

    /// The number of slots of a match.
    #[inline]
    pub fn slots(&self) -> usize {
        2 * self.translation.groups.len() + 2
    }

    /// Whether a match can begin with this byte of UTF-8.
    #[inline]
    pub fn can_begin(&self, byte: u8) -> bool {
        self.first_bytes.get_or_init(|| bindings::first_bytes(&self.regex))[usize::from(byte)]
    }

    #[inline]
    pub fn choose(&self, mut variant: Variant) -> PyResult<Chosen<'_>> {
        // Before Python 3.14, an empty text has no `\B`.
        variant.is_empty &= self.minor < 14 && !self.translation.non_boundaries.is_empty();
        match variant == Variant::default() {
            true => Ok(Chosen::Usual(&self.regex)),
            false => self.variant(variant).map(Chosen::Variant),
        }
    }

    #[cold]
    fn variant(&self, variant: Variant) -> PyResult<Arc<Regex>> {
        let mut variants = self.variants.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, regex)) = variants.iter().find(|(known, _)| *known == variant) {
            return Ok(Arc::clone(regex));
        }
        let Translation { pattern, flags, non_boundaries, .. } = &self.translation;
        let mut pattern = pattern.clone();
        if variant.is_empty {
            // `\b` holds nowhere in an empty text.
            non_boundaries.iter().for_each(|&at| pattern.replace_range(at..at + 2, r"\b"));
        }
        if variant.context > 0 {
            pattern = format!("(?<=(?s:.){{{}}})(?:{pattern})", variant.context);
        }
        pattern.insert_str(0, ascii_prefix(*flags, self.is_bytes));
        let regex = build(&pattern, *flags, self.is_bytes, self.minor, variant)
            .map(Arc::new)
            .map_err(|refusal| PyValueError::new_err(refusal.reason))?;
        variants.truncate(KEPT_VARIANTS - 1);
        variants.insert(0, (variant, Arc::clone(&regex)));
        Ok(regex)
    }

    /// The start of a block of characters that the pattern cannot tell apart: they are unassigned or
    /// private, and it names none of them.
    pub fn unused_block(&self) -> PyResult<u32> {
        let mut blocks = (0x4_0000..0xE_0000).chain(0xF_0000..0x11_0000).step_by(BLOCK as usize);
        let named = &self.translation.astral;
        blocks.find(|&start| named.iter().all(|code| code / BLOCK != start / BLOCK)).ok_or_else(|| {
            PyValueError::new_err(
                "the pattern lists too many unassigned characters to search a text with lone surrogates",
            )
        })
    }

    /// The group that was closed last, or 0 for none. `None` if only the match's path can tell.
    pub fn last_group(&self, slots: &[usize]) -> Option<usize> {
        let groups = (1..).zip(&self.translation.groups);
        let set = groups.filter(|&(number, _)| slots[2 * number] != UNSET);
        match set.clone().max_by_key(|(_, group)| group.end) {
            Some((number, group)) => (!group.is_in_loop || set.count() == 1).then_some(number),
            None => Some(0),
        }
    }
}

/// The builder's own option would make the pattern read bytes too.
fn ascii_prefix(flags: i64, is_bytes: bool) -> &'static str {
    if flags & ASCII != 0 && !is_bytes { "(?a)" } else { "" }
}

fn build(
    pattern: &str,
    flags: i64,
    is_bytes: bool,
    minor: u8,
    variant: Variant,
) -> Result<Regex, Refusal> {
    let mut builder = RegexBuilder::new(pattern);
    builder
        .dialect(Dialect::Python)
        .unicode(!is_bytes)
        .case_insensitive(flags & IGNORECASE != 0)
        .multi_line(flags & MULTILINE != 0)
        .dot_matches_new_line(flags & DOTALL != 0)
        .ignore_whitespace(flags & VERBOSE != 0)
        .within_lines(variant.is_lines)
        .nest_limit(NEST_LIMIT);
    bindings::build(&mut builder, minor, variant.surrogates_at)
}
