//! Every kind of search, on bytes.
//!
//! The simulator and liveness are the guarantee of linear time. All else is a shortcut with a meter,
//! and hands over to them when it stops paying.

mod cache;
mod candidates;
mod cluster;
mod ends;
mod engine;
mod groups;
mod leftmost;
mod liveness;
mod looks;
mod matches;
mod overlaps;
mod plan;
mod pool;
mod reader;
mod recovery;
mod simulator;
mod starts;
mod stream;
mod subsets;
mod tuning;

pub(crate) use engine::{Config, Engine};
pub(crate) use matches::{Matches, Mode};
pub(crate) use overlaps::{Found, Report, Spans};
pub(crate) use stream::Stream;
#[cfg(feature = "testing")]
pub use tuning::{Tuning, take_work};

/// In the slots of a group that took no part in the match.
pub(crate) const UNSET: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}
