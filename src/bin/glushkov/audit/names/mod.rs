//! What the names of a source file refer to, and where their values are used.

mod bindings;
mod order;
pub mod scope;
pub mod uses;
