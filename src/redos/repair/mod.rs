//! Repairs a slow pattern, and proves what the repair keeps.

mod corpus;
mod edit;
mod equivalence;
mod examples;
mod fault;
mod goal;
mod guards;
mod holes;
mod printer;
mod quirks;
mod rules;
mod samples;
mod search;
mod sets;
mod sites;
mod stack;

use std::fmt;

use bumpalo::Bump;

use super::budget::Budget;
use super::pattern::prepared::Prepared;
use super::{Growth, Keeps, Options, Report};
use corpus::Corpus;
use equivalence::{Comparison, Equivalence};
pub use examples::Examples;
use goal::{Concession, Goal};
use search::Search;

/// The goals in the order in which they are sought, and the budgets of `check` that each gets.
const GOALS: [(Goal, f64); 6] = [
    (Goal::of(Equivalence::Matches), 0.5),
    (Goal::of(Equivalence::FirstMatch), 0.2),
    (Goal::of(Equivalence::Language), 0.4),
    (Goal::of(Equivalence::Unproved), 1.0),
    (Goal::of(Equivalence::Language).conceding(Concession::LaterMatches), 0.2),
    (Goal::of(Equivalence::Unproved).conceding(Concession::LongRuns), 1.0),
];
/// The same for the work before and after the search.
const ASIDE: f64 = 0.2;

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
    if let Some(text) = examples.contradiction() {
        return Err(FixError::Contradiction(text.clone()));
    }
    let share = |part: f64| Budget((part * options.budget as f64) as u64);
    let report = Report::new(pattern, options, &mut share(1.0));
    let (arena, reason) = (Bump::new(), report.reason().unwrap_or_default());
    let (original, verdict) =
        match (report.growth(), Prepared::new(&arena, pattern, options), &report.verdict) {
            (Growth::Invalid, ..) => return Err(FixError::Invalid(reason.to_owned())),
            (growth, Ok(prepared), Ok(verdict)) if growth != Growth::Unknown => (prepared, verdict),
            _ => return Err(FixError::NotFound(format!("no fault is known, since {reason}"))),
        };
    let unchanged = Repair {
        pattern: pattern.to_owned(),
        keeps: Keeps::Matches,
        differs_on: None,
        matches_differ_on: None,
        examples: Examples::new(),
    };
    let corpus = Corpus::new(&original, examples, &mut share(ASIDE));
    let fits = corpus.as_ref().map_or(examples.is_empty(), |corpus| corpus.fits);
    if fits && report.growth() == Growth::Linear {
        return Ok(unchanged);
    }

    let corpus = corpus
        .ok_or_else(|| FixError::NotFound("its counts are too large to try edits on".to_owned()))?;
    let (mut search, mut ran_out) = (Search::new(pattern, &original, options, corpus), false);
    let (weakest, kept) = match options.keep {
        Keeps::Matches => (Equivalence::Matches, "matches"),
        Keeps::Language => (Equivalence::Language, "language"),
        Keeps::Examples => (Equivalence::Unproved, "examples"),
    };
    let mut goals = GOALS.into_iter().filter(|(goal, _)| {
        goal.equivalence >= weakest
            && !(original.drive.iterates && goal.concession == Some(Concession::LaterMatches))
            && (fits || goal.equivalence == Equivalence::Unproved)
    });
    let repaired = goals.find_map(|(goal, part)| {
        let mut budget = share(part);
        let found = search.run(goal, verdict, &mut budget);
        ran_out = budget.0 < options.budget / 100;
        found
    });
    let pattern = repaired.ok_or_else(|| {
        let why = if ran_out {
            "the budget ran out before any edit"
        } else {
            "none of the edits that were tried"
        };
        FixError::NotFound(format!("{why} made it linear and kept its {kept}"))
    })?;
    let Comparison { equivalence, differs_on } = search.comparison(&pattern, &mut share(ASIDE));
    Ok(match equivalence {
        Equivalence::Matches => Repair { pattern, ..unchanged },
        Equivalence::FirstMatch | Equivalence::Language => {
            Repair { pattern, keeps: Keeps::Language, matches_differ_on: differs_on, ..unchanged }
        }
        Equivalence::Unproved => {
            let differs_on =
                differs_on.or_else(|| search.known_difference(&pattern, &mut share(ASIDE)));
            Repair {
                pattern,
                keeps: Keeps::Examples,
                differs_on,
                examples: search.corpus.examples(),
                ..unchanged
            }
        }
    })
}
