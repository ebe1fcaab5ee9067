//! `glushkov check` and `glushkov fix`, and the parts of them that `audit` uses too.

mod args;
mod batch;
pub mod check;
mod delimiters;
pub mod fix;
pub mod literal;
pub mod repair;
pub mod report;
pub mod request;
mod surrogates;
