//! Every kind of search, on bytes.
//!
//! The table matcher and liveness are the guarantee of linear time. All else is a shortcut with a
//! meter, and hands over to them when it stops paying.
//!
//! The folders import only from those before them in this order: `dfa`, `plan`, `lookaround`,
//! `leftmost`, `overlap`, `pieces`. The files here join them to a compiled pattern and its caches.

mod cache;
mod dfa;
mod engine;
mod guard;
mod inspector;
mod leftmost;
mod lookaround;
mod matches;
mod overlap;
mod pieces;
mod plan;
mod pool;
#[cfg(feature = "bindings")]
mod prefix;
mod rules;
mod set;
mod set_spans;
mod sliding;
mod spans;
mod stream;

#[cfg(feature = "bindings")]
pub use dfa::on_progress;
pub(crate) use engine::{Config, Engine};
pub(crate) use inspector::Inspector;
pub(crate) use leftmost::{Mode, PatternSet, Span, UNSET, unset};
pub(crate) use matches::Matches;
pub(crate) use overlap::{Found, Report};
pub use plan::Anchor;
pub(crate) use plan::Query;
pub(crate) use set::Set;
pub(crate) use set_spans::SetSpans;
pub(crate) use sliding::{Kept, Sliding, Wanted};
pub(crate) use spans::Spans;
pub(crate) use stream::Stream;
#[cfg(feature = "testing")]
pub use {dfa::take_steps, dfa::take_work, plan::Tuning};
