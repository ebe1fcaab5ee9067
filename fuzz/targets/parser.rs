//! The parser on any text: no panic, and the same verdict as the `regex` crate.

#![no_main]

use glushkov_fuzz::generate::Spelling;
use glushkov_fuzz::{check, expect};

libfuzzer_sys::fuzz_target!(|spelling: Spelling| expect(check::parser_against_regex(&spelling)));
