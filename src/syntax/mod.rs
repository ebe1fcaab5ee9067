//! Pattern text to a tree, kept as it was written.

mod tree;

pub use tree::*;
