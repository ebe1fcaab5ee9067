//! Repairs a slow pattern, and proves what the repair keeps.

mod edits;
mod equivalence;
mod holes;
mod samples;
mod search;
mod sets;

use std::fmt;

use bumpalo::Bump;

use super::{Budget, Growth, Options, Report};
use equivalence::{Comparison, Likeness};
use search::Search;

/// The promises in the order in which they are sought, and the budgets of `check` that each gets.
const GOALS: [(Likeness, f64); 4] = [
    (Likeness::Matches, 0.3),
    (Likeness::FirstMatch, 0.2),
    (Likeness::Language, 0.8),
    (Likeness::Unproved, 2.5),
];

/// Texts on which the call must succeed, and texts on which it must not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Examples {
    accepted: Vec<String>,
    rejected: Vec<String>,
}

impl Examples {
    /// None. If a repair needs some, it draws them from the pattern.
    pub fn new() -> Examples {
        Examples::default()
    }

    /// Adds a text on which the call must succeed.
    #[must_use]
    pub fn accept(mut self, text: &str) -> Examples {
        self.accepted.push(text.to_owned());
        self
    }

    /// Adds a text on which it must not.
    #[must_use]
    pub fn reject(mut self, text: &str) -> Examples {
        self.rejected.push(text.to_owned());
        self
    }

    /// Each text, with whether the call must succeed on it.
    pub fn all(&self) -> impl Iterator<Item = (&str, bool)> {
        let accepted = self.accepted.iter().map(|text| (text.as_str(), true));
        accepted.chain(self.rejected.iter().map(|text| (text.as_str(), false)))
    }

    fn is_empty(&self) -> bool {
        self.all().next().is_none()
    }
}

/// What a repair is proved to have in common with the original.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keeps {
    /// The same spans and groups on every text, for each match of a search in turn.
    Matches,
    /// The call succeeds on the same texts.
    Language,
    /// The examples hold.
    Examples,
}

/// A pattern that [`check`](super::check) proves linear. Made by [`fix`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// In the same dialect, with the same groups. It is the original if that needed no repair.
    pub pattern: String,
    /// The strongest promise that was proved.
    pub keeps: Keeps,
    /// A short text on which the call succeeds with only one of the two, if one is known.
    pub differs_on: Option<String>,
    /// With [`Keeps::Language`], a short text in which they find other spans or groups.
    pub matches_differ_on: Option<String>,
    /// With [`Keeps::Examples`], those that were given or drawn.
    pub examples: Examples,
}

/// Why there is no repair.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FixError {
    /// The dialect does not accept the pattern, for this reason.
    Invalid(String),
    /// This text is to be both accepted and rejected.
    Contradiction(String),
    /// Nothing was found that could be proved, for this reason.
    NotFound(String),
}

impl fmt::Display for FixError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FixError::Invalid(reason) | FixError::NotFound(reason) => f.write_str(reason),
            FixError::Contradiction(text) => {
                write!(f, "the example {text:?} is both to accept and to reject")
            }
        }
    }
}

impl std::error::Error for FixError {}

/// Finds a close pattern that is linear in a backtracking engine.
///
/// ```
/// use glushkov::redos::{Examples, Keeps, Options, fix};
///
/// let repair = fix(r"^\d+\.?\d*$", &Options::new(), &Examples::new()).unwrap();
/// assert_eq!((&repair.pattern[..], repair.keeps), (r"^\d+(?:\.\d*)?$", Keeps::Matches));
/// ```
pub fn fix(pattern: &str, options: &Options, examples: &Examples) -> Result<Repair, FixError> {
    if let Some(text) = examples.accepted.iter().find(|text| examples.rejected.contains(text)) {
        return Err(FixError::Contradiction(text.clone()));
    }
    let share = |part: f64| Budget((part * options.budget as f64) as u64);
    let report = Report::new(pattern, options, &mut share(1.0));
    let (arena, reason) = (Bump::new(), report.reason().unwrap_or_default());
    let original = match (report.growth(), options.subject(&arena, pattern)) {
        (Growth::Invalid, _) => return Err(FixError::Invalid(reason.to_owned())),
        (Growth::Unknown, _) | (_, Err(_)) => {
            return Err(FixError::NotFound(format!("no fault is known, since {reason}")));
        }
        (_, Ok(subject)) => subject,
    };
    let unchanged = Repair {
        pattern: pattern.to_owned(),
        keeps: Keeps::Matches,
        differs_on: None,
        matches_differ_on: None,
        examples: Examples::new(),
    };
    let mut search = Search::new(pattern, &original, options, examples, &mut share(0.1));
    let fits = original
        .judge(None)
        .is_none_or(|mut judge| search.wrong_examples(&mut judge, &mut share(0.1)).is_empty());
    if fits && report.growth() == Growth::Linear {
        return Ok(unchanged);
    }

    let mut ran_out = false;
    let repaired = GOALS.into_iter().filter(|goal| fits || goal.0 == Likeness::Unproved).find_map(
        |(goal, part)| {
            let mut budget = share(part);
            let found = search.run(goal, &mut budget);
            ran_out = budget.0 < options.budget / 100;
            found
        },
    );
    let pattern = repaired.ok_or_else(|| {
        let why = if ran_out {
            "the budget ran out before any edit"
        } else {
            "none of the edits that were tried"
        };
        FixError::NotFound(format!("{why} made it linear and kept its examples"))
    })?;
    let Comparison { likeness, differs_on } = search.comparison(&pattern, &mut share(0.2));
    Ok(match likeness {
        Likeness::Matches => Repair { pattern, ..unchanged },
        Likeness::FirstMatch | Likeness::Language => {
            Repair { pattern, keeps: Keeps::Language, matches_differ_on: differs_on, ..unchanged }
        }
        Likeness::Unproved => {
            let differs_on =
                differs_on.or_else(|| search.known_difference(&pattern, &mut share(0.1)));
            Repair {
                pattern,
                keeps: Keeps::Examples,
                differs_on,
                examples: search.examples(),
                ..unchanged
            }
        }
    })
}
