//! Every call on patterns full of counters, against the backtracker.

#![no_main]

use glushkov_fuzz::generate::Counted;
use glushkov_fuzz::{check, expect};

libfuzzer_sys::fuzz_target!(|case: Counted| expect(check::counters_against_backtracker(&case.0)));
