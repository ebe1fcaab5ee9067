//! Holds each contestant to the real engine's answers.

use crate::case::{Case, shown};
use crate::contestants::{Contestant, Outcome};
use crate::differences;
use crate::engine::{self, Answer};

/// Fails unless all agree, and each was compared on at least half of the texts.
pub fn judge(cases: Vec<Case>) {
    judge_among(cases, &Contestant::ALL);
}

/// The same, for patterns that the analyser does not cover.
pub fn searches(cases: Vec<Case>) {
    judge_among(cases, &[Contestant::Reference, Contestant::Linear]);
}

/// The same, where only the reading of a pattern is in doubt.
pub fn readings(cases: Vec<Case>) {
    judge_among(cases, &[Contestant::Reference, Contestant::Analyser]);
}

fn judge_among(cases: Vec<Case>, contestants: &[Contestant]) {
    // A pattern that is too slow for our backtracker might stall the real engine.
    let runs = |case: Case| {
        let outcomes: Vec<Outcome> = contestants.iter().map(|it| it.run(&case)).collect();
        (!outcomes.iter().any(|it| matches!(it, Outcome::TooSlow))).then_some((case, outcomes))
    };
    let (cases, outcomes): (Vec<Case>, Vec<_>) = cases.into_iter().filter_map(runs).unzip();
    let answers = engine::ask(&cases);
    let texts: usize = cases.iter().map(|case| case.texts.len()).sum();

    let mut faults = Vec::new();
    for (index, contestant) in contestants.iter().copied().enumerate() {
        let mut compared = 0;
        for ((case, outcomes), answer) in cases.iter().zip(&outcomes).zip(&answers) {
            match compare(contestant, case, &outcomes[index], answer) {
                Ok(texts) => compared += texts,
                Err(fault) => faults.push(format!("{contestant:?}: {case} {fault}")),
            }
        }
        println!("{}, {contestant:?}: {compared} of {texts} texts", cases[0].dialect);
        if 2 * compared < texts {
            faults.push(format!("{contestant:?}: only {compared} of {texts} texts were compared"));
        }
    }
    report(faults);
}

/// Fails with the shortest of the `faults`, if there are any.
pub fn report(mut faults: Vec<String>) {
    faults.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    faults.dedup();
    let shown: Vec<String> =
        faults.iter().take(30).map(|it| it.chars().take(400).collect()).collect();
    assert!(faults.is_empty(), "{} differences:\n{}", faults.len(), shown.join("\n"));
}

/// The number of texts on which the two agree, or the first difference.
fn compare(
    contestant: Contestant,
    case: &Case,
    outcome: &Outcome,
    answer: &Answer,
) -> Result<usize, String> {
    let (ours, theirs) = match (outcome, answer) {
        (Outcome::Declined | Outcome::TooSlow, _) => return Ok(0),
        (Outcome::Invalid(_), None) => return Ok(case.texts.len()),
        _ if differences::in_pattern(contestant, case, answer.is_some()) => return Ok(0),
        (Outcome::Invalid(message), _) => {
            return Err(format!("is valid, but for us: {}", message.lines().last().unwrap()));
        }
        (Outcome::Found(_), None) => return Err("is invalid".to_owned()),
        (Outcome::Found(ours), Some(theirs)) => (ours, theirs),
    };
    let mut agreed = 0;
    for ((text, ours), theirs) in case.texts.iter().zip(ours).zip(theirs) {
        match theirs {
            Some(theirs) if ours == theirs => agreed += 1,
            Some(theirs) if !differences::in_matches(contestant, case, text, ours, theirs) => {
                let same = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
                let [ours, theirs] =
                    [ours, theirs].map(|all| all.get(same).map_or("missing".into(), shown));
                let text: String = text.chars().take(40).collect();
                return Err(format!("on {text:?}: match {same} is {theirs}, not {ours}"));
            }
            _ => {}
        }
    }
    Ok(agreed)
}
