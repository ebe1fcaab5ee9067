//! How backtracking engines spell their patterns. The structure is read by the one parser.
//!
//! The dialects are those of PCRE2 10.47, ECMAScript 2025 with its annex B, Python 3.14 and Java 25.

mod assertions;
mod bracket;
mod definitions;
mod derived;
mod escape;
mod grapheme;
mod ignored;
mod java_lookbehind;
mod members;
mod names;
mod opening;
mod piece;
mod properties;
mod references;
mod refusals;
mod repeat;
mod starred;
mod units;

pub use units::{STAND_INS, from_units, to_units};
