//! The checks that the properties and the fuzz targets share.

mod accessors;
mod answers;
mod calls;
mod compare;
mod cost;
mod dialects;
mod explain;
mod ours;
mod parser;
mod peer;
mod plan;
mod prefixes;
mod promptness;
mod ranges;
mod reference;
mod replace;
mod tree;
mod verdict;
mod work;

pub use accessors::accessors_against_backtracker;
pub use compare::*;
pub use cost::{counters_cost_little, pieces_cost_little};
pub use dialects::dialects_are_consistent;
pub use explain::table_against_backtracker;
pub use parser::parser_against_regex;
pub use promptness::all_ways_settle_alike;
pub use replace::replace_against_backtracker;
pub use verdict::{Outcome, Verdict};
pub use work::linear;
