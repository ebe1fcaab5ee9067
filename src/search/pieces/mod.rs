//! Texts that arrive in pieces.
//!
//! A start is *open* if the text to come can still change what matches there. All before the first open
//! start is final. A run forward keeps the open starts from one piece to the next. A long piece is
//! searched as a whole text is, and only its end is left to that run.

mod open_starts;
mod picker;
mod reach;
mod spans;

pub(super) use picker::Picker;
pub(super) use reach::{Reach, lookbehind_len};
pub(super) use spans::StreamedSpans;
