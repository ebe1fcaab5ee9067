//! Holds what `check` and `fix` claim against the reference backtracker. A fuzz target shares this.

mod generate;

use glushkov::redos::{Call, Examples, Growth, Keeps, Report, check, fix};
use glushkov::testing::syntax::{Bump, parse_dialect, to_units};
use glushkov::testing::{Backtracker, GroupRanges};

pub use generate::{Case, DIALECTS};

/// The matches that the backtracker finds, and its steps.
pub fn backtrack(case: &Case, call: Call, text: &str) -> Option<(Vec<GroupRanges>, u64)> {
    let arena = Bump::new();
    let tree = parse_dialect(&arena, &case.pattern, case.dialect, case.flags)
        .unwrap_or_else(|error| panic!("{error}\n{case:?}"));
    let text = if tree.reads_units { to_units(text) } else { text.into() };
    let mut matcher = Backtracker::new(&tree, true, 300_000).ok()?;
    if call == Call::Full {
        matcher.require_whole();
    }
    let found = match call {
        Call::All => matcher.find_all(text.as_bytes()),
        Call::Search => matcher.find_at(text.as_bytes(), 0).map(Vec::from_iter),
        _ => matcher.match_at(text.as_bytes(), 0).map(Vec::from_iter),
    };
    Some((found.ok()?, matcher.steps()))
}

pub fn verdict_holds(case: &Case) -> Growth {
    let report = check(&case.pattern, &case.options());
    let attacks = report.attack().into_iter().flat_map(|attack| [1, 3, 8].map(|n| attack.text(n)));
    let language = report.attack_language().map(|pattern| glushkov::Regex::new(&pattern).unwrap());
    for text in case.texts.iter().cloned().chain(attacks) {
        if let Some(((_, counted), predicted)) =
            backtrack(case, case.call, &text).zip(report.steps(&text))
        {
            assert_eq!(predicted, counted, "steps on {text:?}\n{case:?}");
        }
        if let Some(language) = &language {
            assert_eq!(
                report.in_attack_language(&text),
                Some(language.is_match(&text)),
                "{language} on {text:?}\n{case:?}"
            );
        }
    }
    attack_grows_as_claimed(case, &report);
    nothing_grows_faster(case, &report);
    report.growth()
}

/// The power by which the steps grow from `n` pumps to twice as many. `None` if they are too many.
fn power(report: &Report, n: usize, text: impl Fn(usize) -> String) -> Option<f64> {
    let [few, more] = [n, 2 * n].map(|n| report.steps(&text(n)).filter(|&steps| steps < u64::MAX));
    Some(((more? + 20) as f64 / (few? + 20) as f64).log2())
}

fn attack_grows_as_claimed(case: &Case, report: &Report) {
    let Some(attack) = report.attack() else { return };
    if report.explanation().unwrap().ends_with("until a count ends it.") {
        let text = attack.text(report.pumps().unwrap());
        let is_ruinous = report.steps(&text).is_none_or(|steps| steps > 10_000 * text.len() as u64);
        return assert!(is_ruinous, "{attack:?}\n{case:?}");
    }
    // Six times a number, for the loops that take two or three pumps a round.
    let seen = power(report, 96, |n| attack.text(n));
    let least = report.degree().map_or(12.0, |degree| f64::from(degree) - 0.6);
    assert!(
        seen.is_none_or(|seen| seen > least),
        "{attack:?} has the power {seen:?}, not {least}\n{case:?}"
    );
    assert!(
        report.hotspots().iter().all(|spot| case.pattern.get(spot.clone()).is_some())
            && !report.hotspots().is_empty(),
        "{report:?}"
    );
    if report.growth() == Growth::Exponential {
        assert_ne!(
            report.in_attack_language(&attack.text(12)),
            Some(false),
            "{attack:?}\n{case:?}"
        );
    }
}

fn nothing_grows_faster(case: &Case, report: &Report) {
    let most = match (report.growth(), report.degree()) {
        (Growth::Linear, _) => 1.4,
        (_, Some(degree)) if report.is_worst_case() => f64::from(degree) + 0.6,
        (Growth::Exponential, _) => 14.0,
        _ => return,
    };
    for prefix in ["", "a", "b"] {
        for pump in ["a", "b", " ", "ab", "a ", "ac", "aab", "a\n"] {
            for suffix in ["", "c", "\n!"] {
                let text = |n: usize| format!("{prefix}{}{suffix}", pump.repeat(n));
                if report.in_attack_language(&text(72)) == Some(false) {
                    // A backreference is run on the backtracker, and may then run out of budget.
                    let unpriced = if case.pattern.contains('\\') { 0.0 } else { 64.0 };
                    let at = |n: usize| power(report, n, text).unwrap_or(unpriced);
                    // A high degree looks higher still until the text dwarfs the pattern.
                    let seen = [72, 144]
                        .into_iter()
                        .fold(at(36), |seen, n| if seen < most { seen } else { seen.min(at(n)) });
                    assert!(
                        seen < most,
                        "{:?} has the power {seen}, over {most}\n{case:?}",
                        text(2)
                    );
                }
            }
        }
    }
}

/// Each match of a search in turn, or the one match of another call.
fn matches(case: &Case, text: &str) -> Option<Vec<GroupRanges>> {
    let call = if case.call == Call::Search { Call::All } else { case.call };
    Some(backtrack(case, call, text)?.0)
}

pub fn repair_holds(case: &Case) -> Option<Keeps> {
    let repair = fix(&case.pattern, &case.options(), &Examples::new())
        .ok()
        .filter(|repair| repair.pattern != case.pattern)?;
    let repaired = Case { pattern: repair.pattern.clone(), ..case.clone() };
    assert_eq!(
        check(&repair.pattern, &case.options()).growth(),
        Growth::Linear,
        "{repair:?}\n{case:?}"
    );
    let both = |text: &str| matches(case, text).zip(matches(&repaired, text));
    let short = (0..4usize.pow(4))
        .map(|code| (0..4).map(|place| ["a", "b", " ", ""][code >> (2 * place) & 3]).collect());
    for text in case.texts.iter().cloned().chain(short) {
        let holds = both(&text).is_none_or(|(old, new)| match repair.keeps {
            Keeps::Matches => old == new,
            Keeps::Language => old.is_empty() == new.is_empty(),
            _ => old.first().zip(new.first()).is_none_or(|(old, new)| old.len() == new.len()),
        });
        assert!(holds, "on {text:?}: {repair:?}\n{case:?}");
    }
    for (text, wanted) in repair.examples.all() {
        assert!(
            both(text).is_none_or(|(_, new)| new.is_empty() != wanted),
            "on {text:?}: {repair:?}\n{case:?}"
        );
    }
    let (flips, differs) = (
        repair.differs_on.as_deref().and_then(both),
        repair.matches_differ_on.as_deref().and_then(both),
    );
    assert!(
        flips.is_none_or(|(old, new)| old.is_empty() != new.is_empty()),
        "{repair:?}\n{case:?}"
    );
    assert!(differs.is_none_or(|(old, new)| old != new), "{repair:?}\n{case:?}");
    Some(repair.keeps)
}
