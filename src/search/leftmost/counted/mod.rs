//! Ordinary matches of a pattern with counters.
//!
//! The preferred match need not step through a count. One pass backward over a *region* of the text
//! finds the offsets at which leaving each counter leads to a match. A greedy counter then jumps to the
//! last of those in its range, and a lazy one to the first. Between counters the ordered DFA runs as
//! usual. It may read a stretch many times, so it has a meter, and liveness takes over.

mod counting;
mod lead;
mod offsets;
mod region;
mod ruler;
mod walk;

pub(crate) use counting::Counting;
pub(crate) use lead::Lead;
