//! Searches within a range that have gone wrong, or that sit on an edge, under every plan.

use glushkov::testing::syntax::Dialect::{Java, JavaScript, Pcre, Python};

use crate::generate::Case;
use crate::{check, expect};

#[test]
fn a_set_stops_skipping_at_the_end_of_its_range() {
    let text = "~".repeat(100);
    for len in [1, 2, 50] {
        let mut case = Case { window: (0, len), ..Case::new("", text.as_bytes()) };
        case.patterns.push("a".into());
        expect(check::every_plan_against_backtracker, &case);
    }
}

#[test]
fn an_anchored_set_reads_on_for_a_pattern_that_has_not_matched() {
    let text = format!("'a' {}'é! 'b'?", "é".repeat(70));
    let patterns = ["(?s)'.*?'", "'.*!", r"'.*\?", "'.*#"].map(String::from).to_vec();
    let case = Case { patterns, ..Case::new("", text.as_bytes()) };
    expect(check::every_plan_against_backtracker, &case);
}

/// The first pattern reads bytes, since it is all ASCII, and the second reads characters.
#[test]
fn a_dialect_steps_over_a_character_or_a_stray_byte_after_an_empty_match() {
    for dialect in [Pcre, Python, Java, JavaScript] {
        for pattern in [r"\b", "é?"] {
            for seed in [0, 1] {
                let mut case = Case { seed, ..Case::new(pattern, b"a\xC3\xA9b\x80c\xE4\xB8d") };
                case.options.dialect = Some(dialect);
                expect(check::all_against_backtracker, &case);
            }
        }
    }
}

#[test]
fn a_set_finds_nothing_in_a_range_within_one_character() {
    let patterns = ["中{1,3}", r"\w\w"].map(String::from).to_vec();
    let case = Case { patterns, at: 1, window: (0, 1), ..Case::new("", "中中".as_bytes()) };
    expect(check::every_plan_against_backtracker, &case);
}

/// Otherwise a loop of Python's `fullmatch` would convert the rest of its text at each call.
#[test]
fn a_prefix_settles_a_full_match_once_no_path_is_left() {
    let regex = glushkov::bytes::Regex::new(r"(\w+?)!?").unwrap();
    let settled = |prefix: &str| {
        let (anchor, slots) = (glushkov::Anchor::Both, &mut [0; 4]);
        glushkov::bindings::captures_in_prefix(&regex, prefix.as_bytes(), 0, anchor, slots)
    };
    assert_eq!(["ab", "ab!", "ab c", "ab!cd"].map(settled), [None, None, Some(false), Some(false)]);
}
