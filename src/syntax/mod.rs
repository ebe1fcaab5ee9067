//! Pattern text to a tree, kept as it was written.
//!
//! `parser`, `opening`, `escape` and `bracket` know how our own syntax is spelled, and `dialect`
//! how those of backtracking engines are. `classes`, `set` and `tables` know what a class means.

mod bracket;
mod classes;
mod cursor;
mod dialect;
mod error;
mod escape;
mod groups;
mod opening;
mod options;
mod parser;
mod set;
mod tables;
mod tree;

pub use dialect::{Dialect, STAND_INS, from_units, parse_dialect, to_units};
pub use error::Error;
pub use groups::Groups;
pub use options::Options;
pub use parser::{Tree, parse};
pub use tables::word_ranges;
pub use tree::*;
