//! Each fault that a property or a fuzz target has found, at its smallest.
