//! Searches `&[u8]`, which need not be UTF-8.
//!
//! The types and calls are those of the crate root, with three differences:
//!
//! - Under `(?-u)` a pattern may match any byte: `(?-u:\xFF)` is the byte 255, and `(?-u:.)` is
//!   any byte but `\n`.
//! - With Unicode on, as it is by default, no class matches a byte that is not part of a valid
//!   character. The search goes on around it.
//! - An empty match may fall inside a character.
//!
//! ```
//! use glushkov::bytes::Regex;
//!
//! let field = Regex::new(r"(?<key>\w+)=(?<value>(?-u:[^\x00])*)").unwrap();
//! let record = field.captures(b"\xFE\xFEname=caf\xE9\x00").unwrap();
//! assert_eq!(&record["key"], b"name");
//! assert_eq!(&record["value"], b"caf\xE9");
//! ```

use std::fmt;

macro_rules! module {
    () => {
        "glushkov::bytes"
    };
}

macro_rules! literal {
    ($text:literal) => {
        concat!("&b", stringify!($text), "[..]")
    };
}

#[expect(clippy::duplicate_mod, reason = "compiled once for each type of text")]
#[macro_use]
#[path = "text/mod.rs"]
mod text;

#[doc(inline)]
pub use crate::__bytes_regex as regex;
pub use text::*;

type Text = [u8];
type Buffer = Vec<u8>;

const UTF8: bool = false;
const DEBUG_FIELD: &str = "bytes";

#[inline]
fn as_bytes(text: &[u8]) -> &[u8] {
    text
}

#[inline]
fn append(buffer: &mut Vec<u8>, text: &[u8]) {
    buffer.extend_from_slice(text);
}

/// Whether a match may start at this offset.
#[inline]
fn is_boundary(text: &[u8], at: usize) -> bool {
    at <= text.len()
}

fn quoted(text: &[u8]) -> impl fmt::Debug {
    Quoted(text)
}

/// Shows bytes as a string literal, with the escapes that the `regex` crate chooses.
struct Quoted<'a>(&'a [u8]);

impl fmt::Debug for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            for c in chunk.valid().chars() {
                if c.is_ascii_control() && !matches!(c, '\0' | '\x1a'..='\x1f') {
                    write!(f, "{}", (c as u8).escape_ascii())?;
                } else {
                    write!(f, "{}", c.escape_debug())?;
                }
            }
            write!(f, "{}", chunk.invalid().escape_ascii())?;
        }
        f.write_str("\"")
    }
}

impl<'h> Match<'h> {
    /// The bytes that matched.
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        (*self).into()
    }
}

template_replacer!([u8; N], const N: usize);
template_replacer!(&[u8; N], const N: usize);
