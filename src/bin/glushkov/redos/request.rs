//! A pattern to analyse, and the names of its dialect and call.

use glushkov::redos::{Call, Dialect, Options};
use glushkov::{RegexBuilder, bytes, regex};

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

    /// Whether our own engine takes the pattern as it stands.
    pub fn runs_here(&self) -> bool {
        let has = |flag: char| self.flags.contains(flag);
        macro_rules! builds {
            ($builder:ty) => {{
                let mut builder = <$builder>::new(&self.pattern);
                builder.dialect(self.dialect).case_insensitive(has('i')).multi_line(has('m'));
                builder.dot_matches_new_line(has('s')).ignore_whitespace(has('x'));
                match self.dialect {
                    Dialect::Python if has('a') => builder.unicode(false),
                    Dialect::JavaScript | Dialect::Pcre if has('u') => builder.unicode(true),
                    Dialect::Java if has('U') => builder.unicode(true),
                    _ => &mut builder,
                }
                .build()
                .is_ok()
            }};
        }
        // No option of ours stands for JavaScript's `v`, or for Python's `L`.
        !has('v')
            && !has('L')
            && if self.is_bytes { builds!(bytes::RegexBuilder) } else { builds!(RegexBuilder) }
    }

    pub fn is_pcre_on_bytes(&self) -> bool {
        self.dialect == Dialect::Pcre
            && !self.flags.contains('u')
            && !regex!(r"^(?:\(\*[A-Z_0-9=]+\))*\(\*UTF8?\)").is_match(&self.pattern)
    }
}
