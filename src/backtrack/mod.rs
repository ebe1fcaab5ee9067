//! The reference backtracker: slow, obvious, and the judge of every other engine here.
//!
//! It sees only the tree and decodes the text itself, so it shares no mistake with the automaton.

mod backtracker;
mod budget;
mod program;
#[cfg(test)]
mod tests;
mod text;

pub use backtracker::{Backtracker, GroupRanges};
pub(crate) use budget::Budget;
pub use budget::OutOfBudget;
pub(crate) use program::{GROUP_REGISTERS, MAX_BOUND, Op, Program};
pub(crate) use text::{Member, contains, read};
