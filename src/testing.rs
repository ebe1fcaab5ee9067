//! What the tests, fuzz targets and benchmarks need from inside the crate. Not a stable interface.

pub use crate::backtrack::{Backtracker, GroupRanges, OutOfBudget};
pub use crate::search::{Tuning, take_work};

/// The parser and its tree.
pub mod syntax {
    pub use bumpalo::Bump;

    pub use crate::syntax::*;
}
