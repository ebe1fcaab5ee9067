//! What the tests, fuzz targets and benchmarks need from inside the crate. Not a stable interface.

use crate::automaton::{Direction, Program, Purpose};
pub use crate::backtrack::{Backtracker, GroupRanges, OutOfBudget};
pub use crate::search::{Tuning, take_steps, take_work};

/// The parser and its tree.
pub mod syntax {
    pub use bumpalo::Bump;

    pub use crate::syntax::*;
}

/// The size of the automata of `patterns` and their lookarounds.
pub fn automaton_nodes(
    patterns: &[String],
    options: &syntax::Options,
) -> Result<usize, syntax::Error> {
    let program = Program::new(patterns, options, Purpose::Spans, None)?;
    Ok(program.parts().map(|part| program.automaton(part, Direction::Forward).nodes.len()).sum())
}
