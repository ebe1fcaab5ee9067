//! The searches against each of their judges.

use glushkov::testing::OutOfBudget;
use glushkov::testing::syntax::Tree;

use super::answers::Answers;
use super::plan::{Built, Plan, QUADRATIC_TEXT};
use super::reference::{self, within_budget};
use super::verdict::{Outcome, Verdict};
use super::{ours, peer, ranges};
use crate::generate::Case;

/// Our answers to some calls.
type Calls = fn(&Case, &Built) -> Result<Answers, String>;
/// The backtracker's.
type Judge = fn(&Case, &[Tree<'_>]) -> Result<Answers, OutOfBudget>;

const ALL_CALLS: &[Calls] = &[ours::overlapping, ours::shared, ours::modes, ranges::ours];
const ALL_JUDGED: Judge =
    |case, trees| Ok(reference::overlapping(case, trees)?.and(reference::picking(case, trees)?));

/// Every span, count and stream is the backtracker's.
pub fn spans_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(
        case,
        &[ours::overlapping],
        reference::overlapping,
        &Plan::some(case, case.scale.plans.0),
    )
}

/// Matches, groups, the other modes and sets are the backtracker's.
pub fn matches_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(
        case,
        &[ours::shared, ours::modes, ranges::ours],
        reference::picking,
        &Plan::some(case, case.scale.plans.0),
    )
}

/// Every call gives the backtracker's answer, with and without the scanners.
pub fn all_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(case, ALL_CALLS, ALL_JUDGED, &[Plan::normal(), Plan::plain()])
}

/// The same where every repeat of a row has a counter: with jumps, with liveness, and by chance.
pub fn counters_against_backtracker(case: &Case) -> Verdict {
    let plans = [Plan::normal(), Plan::plain()].into_iter().chain(Plan::some(case, 2));
    let small = plans.map(|plan| Plan { tuning: plan.tuning.small(), ..plan });
    against_backtracker(case, ALL_CALLS, ALL_JUDGED, &Vec::from_iter(small))
}

/// Every call gives the backtracker's answer under every plan there is.
pub fn every_plan_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(case, ALL_CALLS, ALL_JUDGED, &Plan::all())
}

/// Forced plans agree with the plain one. It takes texts that are too costly for the backtracker.
pub fn plans_against_plain(case: &Case) -> Verdict {
    against_plain(case, &Plan::some(case, case.scale.plans.1))
}

/// The same for some of the plans that run the kernels of one level.
pub fn level_against_plain(case: &Case, level: &str, plans: Option<usize>) -> Verdict {
    against_plain(case, &Plan::of_level(case, level, plans))
}

fn against_plain(case: &Case, plans: &[Plan]) -> Verdict {
    let expected = ask(case, ALL_CALLS, Plan::plain())?;
    compare(case, ALL_CALLS, plans, "the plain plan", &expected)
}

/// Matches, groups and sets are those of the `regex` crate.
pub fn matches_against_regex(case: &Case) -> Verdict {
    let case = &case.with_text(&case.text[..case.text.len().min(QUADRATIC_TEXT)]);
    let Some(expected) = peer::answers(case) else { return Ok(Outcome::Discarded) };
    compare(case, &[ours::shared], &[Plan::normal()], "`regex`", &expected)
}

/// The backtracker itself agrees with the `regex` crate.
pub fn backtracker_against_regex(case: &Case) -> Verdict {
    let Some((case, expected)) = within_budget(case, reference::picking) else {
        return Ok(Outcome::Discarded);
    };
    let Some(answers) = peer::answers(&case) else { return Ok(Outcome::Discarded) };
    answers.agree_with("the backtracker", &expected)?;
    Ok(Outcome::checked(answers.found_text(), case.text.len()))
}

fn against_backtracker(case: &Case, calls: &[Calls], judge: Judge, plans: &[Plan]) -> Verdict {
    let Some((case, expected)) = within_budget(case, judge) else { return Ok(Outcome::Discarded) };
    compare(&case, calls, plans, "the backtracker", &expected)
}

fn compare(
    case: &Case,
    calls: &[Calls],
    plans: &[Plan],
    judge: &str,
    expected: &Answers,
) -> Verdict {
    let len = case.text.len();
    for &plan in plans {
        ask(case, calls, plan)
            .and_then(|answers| answers.agree_with(judge, expected))
            .map_err(|error| format!("{error}\non the first {len} bytes, under {plan:?}"))?;
    }
    Ok(Outcome::checked(expected.found_text(), len))
}

fn ask(case: &Case, calls: &[Calls], plan: Plan) -> Result<Answers, String> {
    let built = plan.build(case)?;
    // Any of the calls may be the one that finds the caches empty.
    let mut in_turn = calls.iter().cycle().skip(case.seed as usize % calls.len()).take(calls.len());
    in_turn.try_fold(Answers::default(), |all, calls| Ok(all.and(calls(case, &built)?)))
}
