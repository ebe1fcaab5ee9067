//! The scanners: loops that pass over text faster than a DFA reads it.
//!
//! A scanner may point at places where no match is, but never misses one. The constants here are
//! those of the kernels. What can be tuned comes from the plan, as limits.

mod bit_parallel;
mod byte_set;
mod first_bytes;
mod prefilter;
mod skip;
mod vector;

pub(crate) use bit_parallel::{BitParallel, BitParallelLimits, CHUNK, Chunk, Ending};
pub(crate) use byte_set::{ByteSet, ones};
pub(crate) use first_bytes::FirstBytes;
pub(crate) use prefilter::{
    Encodings, Literal, LiteralLimits, LiteralSet, MAX_BEHIND, Prefilter, PrefilterLimits,
    Required, Turns, Word, WordLimits, Words, required_bytes,
};
pub(crate) use skip::{MIN_SKIPPED_TEXT, Skipper, Skipping, run_skipping, span};
pub(crate) use vector::{Level, Width};
