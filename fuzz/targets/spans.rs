//! All spans, counts and streams against the backtracker.

#![no_main]

use glushkov_fuzz::generate::Case;
use glushkov_fuzz::{check, expect};

libfuzzer_sys::fuzz_target!(|case: Case| expect(check::spans_against_backtracker(&case)));
