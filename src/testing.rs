//! What the tests, fuzz targets and benchmarks need from inside the crate. Not a stable interface.

pub use crate::backtrack::{Backtracker, GroupRanges, OutOfBudget};

/// The parser and its tree.
pub mod syntax {
    pub use bumpalo::Bump;

    pub use crate::syntax::*;
}
