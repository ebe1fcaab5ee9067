//! A regex engine built on the Glushkov position automaton.

mod automaton;
#[cfg(feature = "testing")]
mod backtrack;
mod scan;
mod search;
pub mod syntax;
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing;
