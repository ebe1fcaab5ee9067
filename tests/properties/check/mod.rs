//! The checks that the properties and the fuzz targets share.

mod answers;
mod calls;
mod ours;
mod parser;
mod peer;
mod reference;
mod work;

pub use parser::parser_against_regex;
pub use work::linear;

use glushkov::testing::automaton_nodes;

use crate::generate::Case;
use answers::Answers;
use ours::Plan;

/// The error says what went wrong.
pub type Verdict = Result<Outcome, String>;

/// How much a check that passed has shown.
pub enum Outcome {
    /// The judge had no answer.
    Discarded,
    /// `found`: there was a match, or the pattern was valid. `len` is that of the text.
    Checked { found: bool, len: usize },
}

impl Outcome {
    fn checked(found: bool, len: usize) -> Outcome {
        Outcome::Checked { found, len }
    }
}

type Calls = fn(&Case, Plan) -> Result<Answers, String>;

const ALL_CALLS: &[Calls] = &[ours::overlapping, ours::shared, ours::modes];

/// The longest text for a search that can be quadratic: one of `regex`, or ours without meters.
const QUADRATIC_TEXT: usize = 5000;

/// Every span, count and stream is the backtracker's.
pub fn spans_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(case, &[ours::overlapping], &some_plans(case, 2))
}

/// Matches, groups, the other modes and sets are the backtracker's.
pub fn matches_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(case, &[ours::shared, ours::modes], &some_plans(case, 2))
}

/// Every call gives the backtracker's answer, with and without the scanners.
pub fn all_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(case, ALL_CALLS, &[Plan::normal(), Plan::plain()])
}

/// Every call gives the backtracker's answer under every plan there is.
pub fn every_plan_against_backtracker(case: &Case) -> Verdict {
    against_backtracker(case, ALL_CALLS, &Plan::all())
}

/// Forced plans agree with the plain one. It takes far longer texts than the backtracker.
pub fn plans_against_plain(case: &Case) -> Verdict {
    // For each byte, the plain plan steps every position and looks at every node. A pattern that
    // reads bytes has thousands of nodes for a class such as `\pL`.
    let nodes = automaton_nodes(&case.patterns, &case.options).unwrap_or(1);
    let affordable = case.text.len().min(300_000 / case.positions().max(1)).min(3_000_000 / nodes);
    let case = &case.with_text(&case.text[..affordable]);
    let expected = ask(case, ALL_CALLS, Plan::plain())?;
    compare(case, ALL_CALLS, &some_plans(case, 4), "the plain plan", &expected)
}

/// Matches, groups and sets are those of the `regex` crate.
pub fn matches_against_regex(case: &Case) -> Verdict {
    let case = &case.with_text(&case.text[..case.text.len().min(QUADRATIC_TEXT)]);
    let Some(expected) = peer::answers(case) else { return Ok(Outcome::Discarded) };
    compare(case, &[ours::shared], &[Plan::normal()], "`regex`", &expected)
}

/// The backtracker itself agrees with the `regex` crate.
pub fn backtracker_against_regex(case: &Case) -> Verdict {
    let Some((case, expected)) = within_budget(case) else { return Ok(Outcome::Discarded) };
    let Some(answers) = peer::answers(&case) else { return Ok(Outcome::Discarded) };
    answers.agree_with("the backtracker", &expected)?;
    Ok(Outcome::checked(answers.found_text(), case.text.len()))
}

/// The plan that a user gets, then others by chance.
fn some_plans(case: &Case, count: usize) -> Vec<Plan> {
    let mut plans = Plan::all();
    // Without a cache, `a{300}` steps 300 groups anew for each byte, and one case takes minutes.
    if case.positions().saturating_pow(2).saturating_mul(case.text.len()) > 2_000_000 {
        plans.retain(|plan| plan.cache_limit == Plan::normal().cache_limit);
    }
    if case.text.len() > QUADRATIC_TEXT {
        plans.retain(|plan| !plan.tuning.is_unmetered());
    }
    fastrand::Rng::with_seed(case.seed).shuffle(&mut plans);
    [Plan::normal()].into_iter().chain(plans).take(count).collect()
}

fn against_backtracker(case: &Case, calls: &[Calls], plans: &[Plan]) -> Verdict {
    let Some((case, expected)) = within_budget(case) else { return Ok(Outcome::Discarded) };
    compare(&case, calls, plans, "the backtracker", &expected)
}

/// The backtracker's answers, on a text cut down until its budget suffices.
fn within_budget(case: &Case) -> Option<(Case, Answers)> {
    match reference::answers(case) {
        Ok(answers) => Some((case.clone(), answers)),
        Err(_) if case.text.len() < 6 => None,
        Err(_) => within_budget(&case.with_text(&case.text[..case.text.len() / 3])),
    }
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
    calls.iter().try_fold(Answers::default(), |all, calls| Ok(all.and(calls(case, plan)?)))
}
