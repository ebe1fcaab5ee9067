//! How an engine drives a pattern over a text.

use crate::redos::{Call, Options};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drive {
    /// Where no match starts, it tries the next offset.
    pub(crate) scans: bool,
    /// After a match, it looks for another.
    pub(crate) iterates: bool,
    /// A match must end where the text does.
    pub(crate) is_whole: bool,
}

impl Drive {
    pub(crate) fn of(Options { call, flags, .. }: &Options) -> Drive {
        // JavaScript's `y` and PCRE's `A` keep a search from moving on.
        let scans = matches!(call, Call::Search | Call::All) && !flags.contains(['y', 'A']);
        Drive { scans, iterates: *call == Call::All, is_whole: *call == Call::Full }
    }
}
