//! Pattern text to a tree, kept as it was written.
//!
//! `structure` reads the branches and groups of every syntax. `piece`, `opening`, `escape` and
//! `bracket` know how our own syntax is spelled, and `dialect` how those of backtracking engines
//! are. `classes`, `set`, `case` and `tables` know what a class means.

mod bracket;
mod captures;
mod case;
mod classes;
mod cursor;
mod dialect;
mod error;
mod escape;
mod groups;
mod hints;
mod letters;
mod lookaround;
#[cfg(feature = "cli")]
mod obstacle;
mod opening;
mod options;
mod parse;
mod parser;
mod piece;
mod references;
mod rewrite;
mod set;
mod structure;
mod tables;
mod tree;
mod unicode;
mod warnings;

pub use case::{Case, Comparison};
pub use dialect::{STAND_INS, from_units, to_units};
pub use error::Error;
pub use groups::Groups;
#[cfg(feature = "cli")]
pub use obstacle::obstacle;
pub use options::{Dialect, Nucleotides, Options};
pub use parse::{EmptyRounds, Tree, parse, parse_dialect};
pub use tables::word_ranges;
pub use tree::*;
pub use warnings::warnings;
