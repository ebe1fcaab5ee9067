//! How a pattern is used: its dialect, its flags and the kind of call.

use crate::syntax::Dialect;

/// What a program asks of its pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Call {
    /// The first match anywhere in the text.
    #[default]
    Search,
    /// A match at the start, as Python's `match` finds.
    Prefix,
    /// A match of the whole text, as Java's `matches` finds.
    Full,
    /// Every match in turn, as a global replace or a split finds them.
    All,
}

/// What a repair is proved to have in common with the original.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keeps {
    /// The same spans and groups on every text, for each match of a search in turn.
    Matches,
    /// The call succeeds on the same texts.
    Language,
    /// The examples hold.
    Examples,
}

/// How a pattern is used. By default it is PCRE, without flags, in a search.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    pub(super) dialect: Dialect,
    pub(super) flags: String,
    pub(super) call: Call,
    pub(super) budget: u64,
    pub(super) keep: Keeps,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            dialect: Dialect::default(),
            flags: String::new(),
            call: Call::default(),
            budget: Options::DEFAULT_BUDGET,
            keep: Keeps::Examples,
        }
    }
}

impl Options {
    /// The [`budget`](Options::budget) unless another is set.
    pub const DEFAULT_BUDGET: u64 = 150_000_000;

    /// The defaults.
    pub fn new() -> Options {
        Options::default()
    }

    /// Whose syntax and meaning the pattern has.
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Options {
        Options { dialect, ..self }
    }

    /// The dialect's flags as letters, such as `"im"`.
    #[must_use]
    pub fn flags(self, flags: &str) -> Options {
        Options { flags: flags.to_owned(), ..self }
    }

    /// The kind of call.
    #[must_use]
    pub fn call(self, call: Call) -> Options {
        Options { call, ..self }
    }

    /// The steps of work that an analysis may take. They are not seconds,
    /// so a result is the same on every machine.
    #[must_use]
    pub fn budget(self, budget: u64) -> Options {
        Options { budget, ..self }
    }

    /// The weakest promise that a repair may make. By default any will do. [`check`](super::check)
    /// ignores it.
    #[must_use]
    pub fn keep(self, keep: Keeps) -> Options {
        Options { keep, ..self }
    }
}
