//! A regex engine built on the Glushkov position automaton.

#[cfg(feature = "testing")]
mod backtrack;
pub mod syntax;
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing;
