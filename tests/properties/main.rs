//! The engine against its judges. `generate` and `check` are shared with the fuzz targets.

mod check;
mod costs;
mod exhaustive;
mod fancy;
mod generate;
mod known_answers;
mod level;
mod linearity;
mod ranges;
mod regressions;
mod runner;

use check::Verdict;
use generate::{Case, Counted, ForRegex, Large};
use glushkov::testing::Tuning;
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

/// Runs a check on so many short cases and so many large ones.
#[track_caller]
fn holds(check: fn(&Case) -> Verdict, [short, large]: [u64; 2], most_discarded: f64) {
    show_enough(run(short, check), run(large, move |Large(case)| check(case)), most_discarded);
}

/// The same in the syntax of the `regex` crate.
#[track_caller]
fn holds_for_regex(check: fn(&Case) -> Verdict, [short, large]: [u64; 2]) {
    let short = run(short, move |ForRegex(case)| check(case));
    show_enough(short, run(large, move |ForRegex(Large(case))| check(case)), 0.1);
}

/// A property shows little if its cases are thrown away, match nothing or cross no block.
#[track_caller]
fn show_enough(short: Tally, large: Tally, most_discarded: f64) {
    for tally in [short, large] {
        assert!(tally.discarded <= most_discarded, "{tally:?}");
        assert!(tally.found > 0.4 && tally.past_a_block > 0.2, "{tally:?}");
    }
    assert!(large.past_a_chunk > 0.08, "{large:?}");
}

#[test]
fn spans_counts_and_streams_are_the_backtrackers() {
    holds(check::spans_against_backtracker, [2000, 600], 0.02);
}

#[test]
fn matches_groups_modes_and_sets_are_the_backtrackers() {
    holds(check::matches_against_backtracker, [2000, 600], 0.02);
}

#[test]
fn counters_agree_with_the_backtracker() {
    let tally = run(400, |Counted(case)| check::counters_against_backtracker(case));
    assert!(tally.discarded < 0.03 && tally.found > 0.6 && tally.past_a_block > 0.15, "{tally:?}");
}

#[test]
fn every_way_finds_the_same_first_open_start() {
    let tally = run(600, |Counted(case)| check::all_ways_settle_alike(case));
    assert!(tally.discarded < 0.8 && tally.found > 0.15, "{tally:?}");
}

#[test]
fn forced_plans_agree_with_the_plain_one() {
    holds(check::plans_against_plain, [600, 200], 0.0);
}

#[test]
fn each_vector_operation_is_its_definition() {
    for name in Tuning::levels() {
        assert_eq!(level::operations(name, 200), Ok(()), "{name}");
    }
}

/// `GLUSHKOV_LEVEL` names the level, which is otherwise the widest.
#[test]
#[ignore = "for .ci/levels"]
fn one_level_passes() {
    let name = std::env::var("GLUSHKOV_LEVEL").unwrap_or(Tuning::levels()[0].to_owned());
    assert!(Tuning::levels().contains(&&*name), "this processor lacks {name}");
    println!("\n{}", level::all(&name).unwrap_or_else(|error| panic!("{error}")));
}

#[test]
fn accessors_show_what_the_backtracker_found() {
    let tally = run(1000, check::accessors_against_backtracker);
    assert!(tally.discarded < 0.02 && tally.found > 0.4, "{tally:?}");
}

#[test]
fn the_table_of_explain_has_the_backtrackers_spans() {
    let tally = run(1000, check::table_against_backtracker);
    assert!(tally.discarded < 0.5 && tally.found > 0.3, "{tally:?}");
}

#[test]
fn replace_and_split_follow_the_backtrackers_matches() {
    let tally = run(1000, check::replace_against_backtracker);
    assert!(tally.discarded < 0.02 && tally.found > 0.4, "{tally:?}");
}

#[test]
fn the_dialects_give_sound_trees_and_errors() {
    let tally = run(3000, check::dialects_are_consistent);
    assert!(tally.found > 0.15 && tally.found < 0.85, "{tally:?}");
}

#[test]
#[ignore = "runs the regex crate"]
fn matches_groups_and_sets_are_those_of_regex() {
    holds_for_regex(check::matches_against_regex, [1500, 1500]);
}

#[test]
#[ignore = "runs the regex crate"]
fn the_backtracker_agrees_with_regex() {
    holds_for_regex(check::backtracker_against_regex, [1500, 1500]);
}

#[test]
#[ignore = "runs the regex crate"]
fn the_parser_accepts_what_regex_accepts() {
    let tally = run(30_000, check::parser_against_regex);
    assert!(tally.found > 0.15 && tally.found < 0.85, "{tally:?}");
}
