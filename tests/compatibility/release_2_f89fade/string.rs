//! The root of the crate.

use glushkov as api;

#[path = "text.rs"]
mod text;

type Text = str;
