//! Pattern text to a tree, kept as it was written.
//!
//! `parser`, `opening`, `escape` and `bracket` know how the dialect is spelled. `classes`, `set`
//! and `tables` know only what a class means, so another dialect can share them.

mod bracket;
mod classes;
mod cursor;
mod error;
mod escape;
mod groups;
mod opening;
mod options;
mod parser;
mod set;
mod tables;
mod tree;

pub use error::Error;
pub use groups::Groups;
pub use options::Options;
pub use parser::{Tree, parse};
pub use tables::word_ranges;
pub use tree::*;
