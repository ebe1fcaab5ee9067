//! Prepares a pattern's tree for the analysis, and runs it on the reference backtracker.

pub(super) mod counts;
pub(super) mod drive;
pub(super) mod lookbehinds;
pub(super) mod matcher;
pub(super) mod prepared;
pub(super) mod print;
pub(super) mod ranges;
pub(super) mod references;
pub(super) mod rewrite;
pub(super) mod units;
