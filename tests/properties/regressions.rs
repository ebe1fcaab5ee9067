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
