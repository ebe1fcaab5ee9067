//! Ordinary matches, which a backtracking engine would choose, and their groups.

mod batch;
mod counted;
mod exits;
mod groups;
mod iteration;
mod liveness;
mod pattern_set;
mod recorder;
mod search;
mod span;
mod trace;

pub(super) use batch::Batch;
pub(super) use counted::{Counting, Lead};
pub(crate) use iteration::Mode;
pub(super) use iteration::{Iteration, Place};
pub(super) use liveness::Liveness;
pub(crate) use pattern_set::PatternSet;
pub(super) use search::{Located, Search};
pub(crate) use span::{OPEN, Span, UNSET, unset};
pub(super) use trace::Trace;
