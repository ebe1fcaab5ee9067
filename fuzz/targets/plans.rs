//! Forced scanners, vector widths, tiny caches and meters against the plain simulator.

#![no_main]

use glushkov_fuzz::generate::Case;
use glushkov_fuzz::{check, expect};

libfuzzer_sys::fuzz_target!(|case: Case| expect(check::plans_against_plain(&case)));
