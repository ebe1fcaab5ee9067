//! Test cases from raw bytes, whether a fuzzer or a seeded generator supplies them.

mod case;
mod counts;
mod dice;
mod foreign;
mod limits;
mod pattern;
mod scale;
mod spelling;
mod template;
mod text;
mod texts_of_groups;
mod vocabulary;

pub use case::{Case, ForRegex, Large, count};
pub use counts::{Costly, Counted};
pub use foreign::Foreign;
pub use spelling::Spelling;
pub use template::Replacement;
