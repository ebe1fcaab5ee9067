//! Answers lookarounds.
//!
//! At first each question gets a run of its own from the offset, which suits `^(?=.*\d)` and lets a
//! search end early. When those runs have read the text a few times over, one pass from the other
//! side gives a bit for every offset.

mod answers;
mod context;

pub(super) use answers::{LookTables, Looks};
pub(super) use context::Context;
