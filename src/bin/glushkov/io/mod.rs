//! What all commands share: finding and decoding their inputs, named choices, threads, and the terminal.

pub mod choices;
pub mod compression;
pub mod encoding;
pub mod parallel;
pub mod replace;
pub mod terminal;
pub mod walk;
