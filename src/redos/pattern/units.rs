//! What a pattern reads: characters, or in JavaScript without `u` the units of UTF-16.

use std::borrow::Cow;
use std::ops::Range;

use crate::syntax::{STAND_INS, Tree, from_units, to_units};

/// The characters that stand in for the two kinds of surrogate.
pub(crate) const HIGH: Range<u32> = STAND_INS..STAND_INS + 0x400;
pub(crate) const LOW: Range<u32> = HIGH.end..HIGH.end + 0x400;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Units {
    #[default]
    Characters,
    Utf16,
    /// Characters, of which those from here on stand in for lone surrogates.
    WithSurrogates(u32),
}

impl Units {
    pub(crate) fn of(tree: &Tree<'_>) -> Units {
        if tree.reads_units {
            Units::Utf16
        } else {
            tree.surrogates_at.map_or(Units::Characters, Units::WithSurrogates)
        }
    }

    /// One past the last.
    pub(crate) fn end(self) -> u32 {
        if self == Units::Utf16 { LOW.end } else { u32::from(char::MAX) + 1 }
    }

    pub(crate) fn encode(self, text: &str) -> Cow<'_, str> {
        match self {
            Units::Characters => text.into(),
            Units::Utf16 => to_units(text),
            Units::WithSurrogates(first) => {
                text.chars().filter_map(|c| char::from_u32(u32::from(c).min(first - 1))).collect()
            }
        }
    }

    /// `None` if a surrogate lacks its partner.
    pub(crate) fn decode(self, text: &str) -> Option<String> {
        match self {
            Units::Utf16 => from_units(text),
            Units::WithSurrogates(first) if text.chars().any(|c| u32::from(c) >= first) => None,
            _ => Some(text.to_owned()),
        }
    }
}

/// Gives each surrogate that lacks one a partner from `pair`.
pub(crate) fn completed(units: &str, [high, low]: [char; 2]) -> String {
    let (mut text, mut is_open) = (String::new(), false);
    for c in units.chars() {
        match (is_open, LOW.contains(&c.into())) {
            (true, false) => text.push(low),
            (false, true) => text.push(high),
            _ => {}
        }
        text.push(c);
        is_open = HIGH.contains(&c.into());
    }
    text.extend(is_open.then_some(low));
    text
}
