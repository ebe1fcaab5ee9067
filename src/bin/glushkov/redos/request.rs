//! A pattern to analyse, and the names of its dialect and call.

use glushkov::redos::{Call, Dialect, Options};

pub const CALLS: [(&str, Call); 4] =
    [("search", Call::Search), ("prefix", Call::Prefix), ("full", Call::Full), ("all", Call::All)];

/// A pattern, and how it is used.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Request {
    pub pattern: String,
    pub dialect: Dialect,
    pub flags: String,
    pub call: Call,
    pub budget: Option<u64>,
    /// It is for Python's `bytes`, and so are the texts that it can be given.
    pub is_bytes: bool,
}

impl Request {
    pub fn options(&self) -> Options {
        let options = Options::new().dialect(self.dialect).flags(&self.flags).call(self.call);
        self.budget.into_iter().fold(options, Options::budget)
    }

    pub fn is_pcre_on_bytes(&self) -> bool {
        self.dialect == Dialect::Pcre
            && !self.flags.contains('u')
            && !self.pattern.starts_with("(*UTF")
    }
}
