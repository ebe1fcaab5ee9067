//! The steps, attacks and repairs of `redos` against the backtracker.

#![no_main]

use glushkov_fuzz::claims::{Case, repair_holds, verdict_holds};

libfuzzer_sys::fuzz_target!(|case: Case| {
    verdict_holds(&case);
    repair_holds(&case);
});
