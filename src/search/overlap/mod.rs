//! Overlapping matches: their ends, and their starts.

mod cluster;
mod counted;
mod ends;
mod horizon;
mod output;
mod parked;
mod reverse;
mod row_table;
mod search;
mod spans;
mod starts;
mod table_matcher;

pub(super) use horizon::horizon;
pub(crate) use output::{Found, Report};
pub(super) use search::Search;
pub(super) use spans::Overlaps;
