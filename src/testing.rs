//! What the tests, fuzz targets and benchmarks need from inside the crate. Not a stable interface.

use crate::automaton::{Direction, Program};
pub use crate::backtrack::{Backtracker, GroupRanges, OutOfBudget};
pub use crate::search::{Tuning, take_work};

/// The parser and its tree.
pub mod syntax {
    pub use bumpalo::Bump;

    pub use crate::syntax::*;
}

/// The size of the automata of `patterns` and their lookarounds, if they compile.
pub fn automaton_nodes(patterns: &[String], options: &syntax::Options) -> Option<usize> {
    let program = Program::new(patterns, options, false).ok()?;
    Some(program.parts().map(|part| program.automaton(part, Direction::Forward).nodes.len()).sum())
}
