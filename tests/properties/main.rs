//! The engine against its judges. `generate` and `check` are shared with the fuzz targets.

mod check;
mod exhaustive;
mod fancy;
mod generate;
mod known_answers;
mod linearity;
mod regressions;
mod runner;

use check::Verdict;
use generate::Case;
use runner::{Tally, run};

/// Runs a check on one case, and fails with the case in view.
#[track_caller]
fn expect(check: fn(&Case) -> Verdict, case: &Case) {
    match check(case) {
        Ok(check::Outcome::Checked { .. }) => {}
        Ok(check::Outcome::Discarded) => panic!("the judge had no answer\n{case:?}"),
        Err(error) => panic!("{error}\n{case:?}"),
    }
}

/// A property shows little if its cases are thrown away, match nothing or are all short.
#[track_caller]
fn assert_telling(tally: Tally, most_discarded: f64) {
    let Tally { discarded, found, past_a_block, past_a_chunk } = tally;
    assert!(discarded <= most_discarded, "{tally:?}");
    assert!(found > 0.4 && past_a_block > 0.3 && past_a_chunk > 0.06, "{tally:?}");
}

#[test]
fn spans_counts_and_streams_are_the_backtrackers() {
    assert_telling(run(1500, check::spans_against_backtracker), 0.02);
}

#[test]
fn matches_groups_modes_and_sets_are_the_backtrackers() {
    assert_telling(run(1500, check::matches_against_backtracker), 0.02);
}

#[test]
fn forced_plans_agree_with_the_plain_one() {
    assert_telling(run(500, check::plans_against_plain), 0.0);
}

#[test]
#[ignore = "runs the regex crate"]
fn matches_groups_and_sets_are_those_of_regex() {
    assert_telling(run(3000, check::matches_against_regex), 0.3);
}

#[test]
#[ignore = "runs the regex crate"]
fn the_backtracker_agrees_with_regex() {
    assert_telling(run(3000, check::backtracker_against_regex), 0.3);
}

#[test]
#[ignore = "runs the regex crate"]
fn the_parser_accepts_what_regex_accepts() {
    let tally = run(30_000, check::parser_against_regex);
    assert!(tally.found > 0.15 && tally.found < 0.85, "{tally:?}");
}
