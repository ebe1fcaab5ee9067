//! Overlapping matches of a pattern with counters.
//!
//! The counting DFA finds the ends. If all matches have one length, or differ only in the rounds of one
//! counter, its signals tell the starts too. Otherwise the table matcher reads the text before each end,
//! with the starts that are in a counter parked in its queue.

mod gap;
mod spans;

pub(super) use spans::CountedSpans;
