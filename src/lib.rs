//! A regex engine built on the Glushkov position automaton.

pub mod syntax;
