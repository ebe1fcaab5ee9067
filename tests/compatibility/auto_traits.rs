//! The traits that a type gets from its fields, and so can lose with no change to its signature.

use std::panic::{RefUnwindSafe, UnwindSafe};

pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}
