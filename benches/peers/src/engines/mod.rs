//! The engines that are timed.

mod automata;
mod backtrackers;
mod drop_in;
mod each;
mod engine;
mod entrant;
mod filtered;
mod hyperscan;
mod resharp;
mod variants;

pub use engine::Engine;
pub use entrant::{Entrant, Task};
