//! Counters cost a fixed multiple of repeats that are written out, and pieces of a whole text.

use crate::check::{Verdict, counters_cost_little, pieces_cost_little};
use crate::generate::{Case, Costly};
use crate::{expect, run};

#[test]
fn random_counts_cost_little_beside_the_same_written_out() {
    let tally = run(150, |Costly(case)| counters_cost_little(case));
    assert!(tally.found > 0.6 && tally.past_a_block > 0.9, "{tally:?}");
}

#[test]
fn random_pieces_cost_little_beside_the_whole() {
    let tally = run(150, |Costly(case)| pieces_cost_little(case));
    assert!(tally.found > 0.5 && tally.past_a_block > 0.9, "{tally:?}");
}

/// Runs a check with small sizes and with normal ones, between which the seed decides.
fn holds(check: fn(&Case) -> Verdict, pattern: &str, text: &[u8], pieces: &[usize]) {
    for seed in [1, 0] {
        let case = Case { chunks: pieces.to_vec(), seed, ..Case::new(pattern, text) };
        expect(check, &case.measured().expect("it is within the scale"));
    }
}

fn random(words: &[&str], len: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    std::iter::repeat_with(|| random.choice(words).unwrap().bytes()).flatten().take(len).collect()
}

#[test]
fn a_loop_scatters_the_starts_that_enter_a_counter() {
    for pattern in ["(?:aa)+a{0,200}", "(?:aa)*a{100,200}", "a.{20}(?:..)+.{150}a"] {
        holds(counters_cost_little, pattern, &random(&["a"], 900), &[1]);
    }
    holds(counters_cost_little, "(?:...)+.{0,100}TAA", &random(&["A", "C", "G", "T"], 3000), &[1]);
}

#[test]
fn a_long_match_stays_open_over_many_pieces() {
    let words = [["x = 12", "f(y)", "    ", "\n"].repeat(30), vec!["\"", "\\", ";"]].concat();
    let code = random(&words, 30_000);
    for pattern in [r#"\d+[^"]*[^;]{33,2000}""#, r#""(?:[^"\\]|\\.){0,1000}""#, "(?s)x.*?!"] {
        for piece in [16, 4096] {
            holds(pieces_cost_little, pattern, &code, &[piece]);
        }
    }
}

#[test]
fn each_start_stays_open_for_long() {
    let patterns =
        ["a.{0,300}x|a", "a(?:.|bc){0,100}x|a", "a.{300}x", "a(?=.{300}x)", "(?<=x.{300})a"];
    for pattern in patterns {
        holds(pieces_cost_little, pattern, &random(&["a", "a", "b"], 3000), &[1]);
    }
}

/// The scanners take the long pieces, and the table has to catch up for each short one.
#[test]
fn long_and_short_pieces_take_turns_while_a_start_stays_open() {
    holds(pieces_cost_little, r"\w[^;]*;", &random(&["a", "b", " "], 200_000), &[200, 10]);
}
