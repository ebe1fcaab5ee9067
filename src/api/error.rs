//! Why a pattern was refused.

use std::fmt;

use crate::syntax;

/// Why a pattern could not be compiled. A search never fails.
///
/// ```
/// use glushkov::{Error, Regex};
///
/// assert!(matches!(Regex::new("(a"), Err(Error::Syntax(_))));
/// assert!(matches!(Regex::new("a{4000000000}"), Err(Error::CompiledTooBig(_))));
/// ```
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is invalid. The message shows the place and says what is wrong there.
    Syntax(String),
    /// The compiled pattern would pass the size limit, which is given in bytes.
    CompiledTooBig(usize),
}

impl Error {
    pub(crate) fn new(error: syntax::Error) -> Error {
        match error {
            syntax::Error::TooBig(limit) => Error::CompiledTooBig(limit),
            invalid => Error::Syntax(invalid.to_string()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(message) => f.pad(message),
            // Worded as in `regex`, because programs match on it.
            Error::CompiledTooBig(limit) => {
                write!(f, "Compiled regex exceeds size limit of {limit} bytes.")
            }
        }
    }
}

/// Keeps the lines of a message apart, so that its carets still line up after an `unwrap`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(message) => write!(f, "Syntax(\n{0:~<79}\n{message}\n{0:~<79}\n)", ""),
            Error::CompiledTooBig(limit) => f.debug_tuple("CompiledTooBig").field(limit).finish(),
        }
    }
}

impl std::error::Error for Error {
    fn description(&self) -> &str {
        match self {
            Error::Syntax(message) => message,
            Error::CompiledTooBig(_) => "compiled program too big",
        }
    }
}
