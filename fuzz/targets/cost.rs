//! The work of every call, beside that with repeats written out and that on a whole text.

#![no_main]

use glushkov_fuzz::generate::Costly;
use glushkov_fuzz::{check, expect};

libfuzzer_sys::fuzz_target!(|case: Costly| {
    expect(check::counters_cost_little(&case.0));
    expect(check::pieces_cost_little(&case.0));
});
