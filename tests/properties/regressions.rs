//! Cases that have gone wrong, or that sit on an edge, under every plan.

use glushkov::Regex;
use glushkov::testing::take_work;

use crate::generate::Case;
use crate::{check, expect};

#[test]
fn starts_on_either_side_of_the_reach_of_a_lane() {
    for (pattern, unit) in [("xa{0,70}y", "a"), ("x[aé]+y", "é"), (r"\bx\w{31,33}y", "é")] {
        let lengths = (29..35).chain(58..66);
        let text: String = lengths.map(|len| format!("x{}y ", unit.repeat(len))).collect();
        expect(check::every_plan_against_backtracker, &Case::new(pattern, text.as_bytes()));
    }
}

#[test]
fn words_that_overlap_and_hold_one_another() {
    let text = "ushers, aaaaaaaaaaaaaaaaaaaa, she sells hishershe; это что-то. ".repeat(3);
    let many = "adacf|b1|b2|b3|b4|b5|b6|b7|b8|b9|c1|c2|c3|he|a";
    for pattern in ["he|she|his|hers", "aa|a|aaa", "что|то|это", "ushers, aaa|s, a|s", many]
    {
        expect(check::every_plan_against_backtracker, &Case::new(pattern, text.as_bytes()));
    }
}

#[test]
fn characters_of_three_bytes_and_their_invalid_neighbours() {
    let piece =
        ["漢字 한글 देव".as_bytes(), b"\xE0\x80\x80\xED\xA0\x80\xE6\xBC", "字€".as_bytes()].concat();
    for pattern in [r"\p{Han}+", r"\w{2}", "(?s).[^字]", r"\B\pL"] {
        let mut case = Case::new(pattern, b"");
        case.options.utf8 = false;
        expect(check::every_plan_against_backtracker, &case.with_text(&piece.repeat(9)));
    }
}

#[test]
fn lookarounds_in_bit_streams_reach_past_a_chunk() {
    let text = format!("{0}1234567 a{0}{0}z 12 1234", " ".repeat(1020));
    for pattern in [r"(?<=\d)(?=(?:\d{3})+\b)", "a(?= *z)", "(?<=a *)z", "(?<=1(?<! 1)2|z )[13]"] {
        expect(check::every_plan_against_backtracker, &Case::new(pattern, text.as_bytes()));
    }
}

/// The probes fire all along such a text, so their window never ends.
#[test]
fn a_long_fixed_gap_is_not_read_again_from_each_end() {
    let mut random = fastrand::Rng::with_seed(1);
    let text: String = (0..200_000).map(|_| random.char('a'..='b')).collect();
    let pairs = text.as_bytes().windows(1002).filter(|w| w[0] == b'a' && w[1001] == b'b').count();
    let regex = Regex::new("a.{1000}b").unwrap();
    assert_eq!(regex.find_overlapping_iter(&text).fold(0, |count, _| count + 1), pairs);
    assert!(take_work() < 2 * text.len() as u64);
}
