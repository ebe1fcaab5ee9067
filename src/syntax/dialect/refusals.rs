//! What is valid in a dialect, but has no meaning here.

use crate::syntax::Error;
use crate::syntax::hints::Refusal;
use crate::syntax::parser::{Parser, Purpose};

pub(super) const BRANCH_RESET: Refusal =
    Refusal { what: "branch reset groups", instead: "write `(?:` and look at each group" };
pub(super) const NON_ATOMIC: Refusal =
    Refusal { what: "non-atomic lookaround", instead: "write `(?=…)` or `(?<=…)`" };
pub(super) const SCRIPT_RUNS: Refusal = Refusal {
    what: "script runs",
    instead: r"write a branch for each script, as in `\p{Latin}+|\p{Greek}+`",
};
pub(super) const NEWLINES: Refusal = Refusal {
    what: "PCRE's other newline conventions",
    instead: r"spell the line ends out, as in `[^\r\n]` and `(?=\r?\n|\z)`",
};
pub(super) const SUBSTRING_SCANS: Refusal = Refusal {
    what: "scans of a group's text",
    instead: "put a lookahead at the start of the group, or search its text with a second pattern",
};
pub(super) const NOT_EMPTY: Refusal = Refusal {
    what: "PCRE's options against empty matches",
    instead: "make the pattern read a character, as `a+` does for `a*`",
};
pub(super) const TURKISH_CASING: Refusal =
    Refusal { what: "Turkish rules for case", instead: "write `(?-i:[iİ])` and `(?-i:[ıI])`" };
pub(super) const LIMITS: Refusal =
    Refusal { what: "PCRE's limits on a search", instead: "leave the limit out" };
pub(super) const EXTENDED_CLASSES: Refusal = Refusal {
    what: "extended classes",
    instead: r"write a lookahead before a class, as in `(?![aeiou])[a-z]`",
};
pub(super) const UNICODE_IN_BYTES: Refusal = Refusal {
    what: "Unicode modes in a pattern that reads bytes",
    instead: "leave the option `unicode` unset",
};
pub(super) const LOCALES: Refusal =
    Refusal { what: "locales", instead: "list the bytes that are meant in a class" };
pub(super) const CANONICAL: Refusal = Refusal {
    what: "canonical equivalence",
    instead: "bring the pattern and the text into one normal form first",
};
pub(super) const CHARACTER_NAMES: Refusal =
    Refusal { what: "characters given by name", instead: "write the character, or its code" };
pub(super) const CODE_UNITS: Refusal = Refusal {
    what: "single code units",
    instead: "search bytes with the option `unicode` turned off",
};
pub(super) const GRAPHEME_BOUNDARIES: Refusal =
    Refusal { what: "grapheme boundaries", instead: r"match whole graphemes with `\X`" };
pub(super) const STRINGS: Refusal = Refusal {
    what: "strings in a class",
    instead: "write them as branches, the longest first, as in `(?:abc|[x-z])`",
};
pub(super) const STRING_PROPERTIES: Refusal = Refusal {
    what: "properties of strings",
    instead: r"build on `\p{Extended_Pictographic}` and `\p{Emoji_Component}`",
};
pub(super) const BIDI_CLASSES: Refusal =
    Refusal { what: "bidirectional classes", instead: r"write a script, such as `\p{Arabic}`" };
pub(super) const TRIPLE_AMPERSAND: Refusal =
    Refusal { what: "classes with `&&&`", instead: r"write `\&` for the character" };

impl Parser<'_, '_> {
    /// Refuses what was written from `start` to here.
    pub fn refuse<T>(&self, start: u32, refusal: &Refusal) -> Result<T, Error> {
        match self.purpose {
            Purpose::Search => self.fail(start, &refusal.message()),
            Purpose::Analysis => Err(Error::Unsupported(refusal.what)),
        }
    }
}
