//! What `text/` needs to know about `str`.

macro_rules! module {
    () => {
        "glushkov"
    };
}

macro_rules! literal {
    ($text:literal) => {
        stringify!($text)
    };
}

#[path = "text/mod.rs"]
mod text;

pub use text::*;

type Text = str;
type Buffer = String;

const UTF8: bool = true;
const DEBUG_FIELD: &str = "string";

#[inline]
fn as_bytes(text: &str) -> &[u8] {
    text.as_bytes()
}

#[inline]
fn append(buffer: &mut String, text: &str) {
    buffer.push_str(text);
}

/// Whether a match may start at this offset.
#[inline]
fn is_boundary(text: &str, at: usize) -> bool {
    text.is_char_boundary(at)
}

fn quoted(text: &str) -> impl std::fmt::Debug {
    text
}

impl<'h> Match<'h> {
    /// The text that matched.
    #[inline]
    pub fn as_str(&self) -> &'h str {
        (*self).into()
    }
}
