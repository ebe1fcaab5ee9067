//! Patterns that compete, where an empty match that is not printed must not win.
//!
//! As one alternation, `x*|b` never gives the `b`, since `x*` matches at every offset. So the list is
//! split after each pattern that may match empty. Each part gives its preferred match at each start,
//! and of those that are not empty, the first part's wins.

use std::ops::Range;

use glushkov::bytes::Regex;
use glushkov::{Dialect, Error};

use super::args::{Args, Mode};
use super::patterns::Patterns;
use super::reading::Reading;

/// Neighbouring patterns as one alternation.
pub struct Part {
    pub regex: Regex,
    /// The index of its first pattern.
    pub first: usize,
}

/// At least one part, and only one unless an empty match could hide another pattern's.
pub fn parts(
    patterns: &Patterns,
    reading: Reading,
    mode: Mode,
    args: &Args,
) -> Result<Vec<Part>, Error> {
    let may_hide = match mode {
        _ if args.empty || patterns.texts.len() < 2 => false,
        // After an empty match, these engines look for a longer one at the same offset.
        Mode::First => !matches!(args.dialect, Some(Dialect::Pcre | Dialect::Python)),
        Mode::PerStart => true,
        Mode::All | Mode::PerEnd | Mode::Longest => false,
    };
    let part =
        |first, texts: &[String]| Ok(Part { regex: reading.alternation(texts)?.build()?, first });
    if !may_hide {
        return Ok(vec![part(0, &patterns.texts)?]);
    }
    let (mut parts, mut first, mut texts) = (Vec::new(), 0, Vec::new());
    for (index, text) in patterns.texts.iter().enumerate() {
        // A blank line has no match to print, and need not cost a part.
        if text.is_empty() {
            continue;
        } else if texts.is_empty() {
            first = index;
        }
        texts.push(text.clone());
        if patterns.may_match_empty(index) {
            parts.push(part(first, &std::mem::take(&mut texts))?);
        }
    }
    if !texts.is_empty() || parts.is_empty() {
        parts.push(part(first, &texts)?);
    }
    Ok(parts)
}

/// Chooses among the matches of several parts, which come by start and then by part.
#[derive(Clone, Copy)]
pub struct Winners {
    may_overlap: bool,
    /// No winner to come starts before this offset.
    from: u64,
}

impl Winners {
    /// `None` for a single part, whose own matches in `mode` are the winners.
    pub fn among(parts: &[Part], mode: Mode) -> Option<Winners> {
        (parts.len() > 1).then_some(Winners { may_overlap: mode == Mode::PerStart, from: 0 })
    }

    /// Whether the next match wins. It must not be empty.
    pub fn admit(&mut self, Range { start, end }: Range<u64>) -> bool {
        let wins = start >= self.from;
        if wins {
            self.from = if self.may_overlap { start + 1 } else { end };
        }
        wins
    }
}
