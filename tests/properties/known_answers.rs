//! Answers that are written down, so that a mistake shared with the backtracker would show.

use std::ops::Range;

use glushkov::{Match, Regex};

use crate::generate::Case;
use crate::{check, expect};

fn ranges<'h>(matches: impl Iterator<Item = Match<'h>>) -> Vec<Range<usize>> {
    matches.map(|m| m.range()).collect()
}

#[test]
fn every_span() {
    for (pattern, text, spans) in [
        ("(aa|aaa)(aaa|aa)", "aaaaabaaaaa", &[0..4, 0..5, 1..5, 6..10, 6..11, 7..11][..]),
        ("a.*b|a.*bc", "aabc", &[0..3, 1..3, 0..4, 1..4]),
        (r"\d{2}", "x789y", &[1..3, 2..4]),
        ("a*", "ba", &[0..0, 1..1, 1..2, 2..2]),
        (r"\bé+\b", "éé é", &[0..4, 5..7]),
        ("[a-z]{2,3}", "abcde", &[0..2, 0..3, 1..3, 1..4, 2..4, 2..5, 3..5]),
        (r"(?<=\$)\d+(?!0)", "$102 3", &[1..3, 1..4]),
    ] {
        let regex = Regex::new(pattern).unwrap();
        assert_eq!(ranges(regex.find_overlapping_iter(text)), spans, "{pattern}");
        assert_eq!(regex.count_overlapping(text), spans.len() as u128, "{pattern}");
        let mut case = Case::new(pattern, text.as_bytes());
        case.options.utf8 = true;
        expect(check::every_plan_against_backtracker, &case);
    }
}

#[test]
fn one_match_of_several() {
    let regex = |pattern| Regex::new(pattern).unwrap();
    assert_eq!(ranges(regex("a?|b").find_iter("abbba")), [0..1, 2..2, 3..3, 4..5]);
    assert_eq!(ranges(regex("a?|b").find_longest_iter("abbba")), [0..1, 1..2, 2..3, 3..4, 4..5]);
    assert_eq!(ranges(regex(r"\w+").find_per_start_iter("abc")), [0..3, 1..3, 2..3]);
    assert_eq!(ranges(regex(r"\w+").find_per_end_iter("abc")), [0..1, 0..2, 0..3]);
}

/// Random cases leave to chance which plan meets which edge. Here every plan meets each.
#[test]
fn a_match_is_found_across_the_edge_of_any_block() {
    for (pattern, sample) in [
        ("abé", "abé"),
        (r"\b[a-c]{2,}\d", "abc1"),
        ("(foo|bé|ba+z)$", "baaz\n"),
        (r"(?<=a)\pL+!", "aéb!"),
    ] {
        for edge in [64, 512, 2047] {
            for before in edge - sample.len()..=edge {
                let text = format!("{}{sample}{}", " ".repeat(before), " ".repeat(70));
                let case = Case::new(&format!("(?m){pattern}"), text.as_bytes());
                expect(check::every_plan_against_backtracker, &Case { chunks: vec![edge], ..case });
            }
        }
    }
}
