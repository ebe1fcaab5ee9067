//! Why a pattern was refused.

use std::fmt;
use std::ops::Deref;

use super::Span;

/// The most characters shown before the faulty place, inside it, and after it.
const WINDOW: usize = 32;

/// Why a pattern was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The pattern is malformed, or has something that no search can run.
    Invalid(Fault),
    /// The pattern needs more than this size limit allows.
    TooBig(usize),
    /// The pattern is in a dialect, and has this construct, whose meaning is not worked out here.
    Unsupported(&'static str),
}

/// A message that quotes a pattern, marks a place and says what is wrong there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    text: Box<str>,
    /// The first byte of the pattern that is marked.
    pub offset: u32,
    /// The length of the quote, after which the text says what is wrong.
    quote_len: u32,
}

impl Fault {
    /// What is wrong, without the quote.
    #[cfg(feature = "bindings")]
    pub fn reason(&self) -> &str {
        &self.text[self.quote_len as usize..]
    }
}

/// A message about the pattern as a whole.
impl From<String> for Fault {
    fn from(text: String) -> Fault {
        Fault { text: text.into(), offset: 0, quote_len: 0 }
    }
}

impl Deref for Fault {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}

impl Error {
    /// An error about `span`, which must lie on character boundaries of `pattern`.
    #[cold]
    pub fn at(pattern: &str, span: Span, message: impl Into<String>) -> Error {
        let (before, rest) = pattern.split_at(span.start as usize);
        let lead = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.lines().next().unwrap_or_default();
        let (fault, trail) = rest.split_at(rest.len().min((span.end - span.start) as usize));

        let (lead, shown) = (keep_end(lead), keep_start(fault));
        let trail = if shown == fault { keep_start(trail) } else { String::new() };
        let quote: String = format!("{lead}{shown}{trail}").chars().map(visible).collect();
        let indent = " ".repeat(lead.chars().count());
        let carets = "^".repeat(shown.chars().count().max(1));
        let line = match pattern.contains('\n') {
            true => format!(" on line {}", before.matches('\n').count() + 1),
            false => String::new(),
        };
        let quote = format!("regex parse error{line}:\n    {quote}\n    {indent}{carets}\nerror: ");
        let (offset, quote_len) = (span.start, quote.len() as u32);
        Error::Invalid(Fault { text: (quote + &message.into()).into(), offset, quote_len })
    }
}

fn keep_start(text: &str) -> String {
    match text.char_indices().nth(WINDOW) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

fn keep_end(text: &str) -> String {
    match text.char_indices().nth_back(WINDOW) {
        Some((cut, c)) => format!("…{}", &text[cut + c.len_utf8()..]),
        None => text.to_owned(),
    }
}

/// A control character would move the carets, or drive the terminal that shows the error.
fn visible(c: char) -> char {
    match c {
        '\t' => ' ',
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Invalid(text) => f.write_str(text),
            Error::Unsupported(what) => write!(f, "the analysis does not cover {what}"),
            Error::TooBig(limit) => {
                write!(f, "the pattern needs more than the size limit of {limit} bytes")
            }
        }
    }
}

impl std::error::Error for Error {}
