//! `replace`, `split`, the accessors and `explain` against the backtracker.

#![no_main]

use glushkov_fuzz::generate::Replacement;
use glushkov_fuzz::{check, expect};

libfuzzer_sys::fuzz_target!(|replacement: Replacement| {
    expect(check::replace_against_backtracker(&replacement));
    expect(check::accessors_against_backtracker(&replacement.case));
    expect(check::table_against_backtracker(&replacement.case));
});
