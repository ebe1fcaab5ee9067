//! What the second release added: dialects, ranges, groups in every mode, sequences and baselines.

#[cfg(unix)]
mod baseline;
mod bytes;
#[cfg(unix)]
pub mod command;
mod explain;
mod redos;
mod string;
