//! Our ways to run a dialect, which the real engines judge.

use glushkov::testing::Backtracker;
use glushkov::testing::syntax::{Bump, Error, Tree, parse, parse_dialect, to_units};

use crate::case::{Case, Matches, converted, offsets};

const BUDGET: u64 = 300_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contestant {
    /// The backtracker, on the tree that a search has.
    Reference,
    /// The backtracker, on the tree that the analyser has.
    Analyser,
    /// The linear engine, as a builder makes it.
    Linear,
}

pub enum Outcome {
    /// The pattern is malformed, for this reason.
    Invalid(String),
    /// It has a flag or a construct that the contestant does not claim.
    Declined,
    /// The backtracker ran out of budget.
    TooSlow,
    /// The matches in each text, with offsets as the real engine counts them.
    Found(Vec<Matches>),
}

impl Outcome {
    fn of_error(message: String) -> Outcome {
        if ["a search cannot run", "this backreference is to", "at most 1000 lookarounds"]
            .iter()
            .any(|it| message.contains(it))
        {
            Outcome::Declined
        } else {
            Outcome::Invalid(message)
        }
    }
}

impl Contestant {
    pub const ALL: [Contestant; 3] =
        [Contestant::Reference, Contestant::Analyser, Contestant::Linear];

    pub fn tree<'a>(self, arena: &'a Bump, case: &Case) -> Result<Tree<'a>, Outcome> {
        match self {
            Contestant::Analyser if case.has('b') => return Err(Outcome::Declined),
            Contestant::Analyser => parse_dialect(arena, &case.pattern, case.dialect, case.flags),
            _ => parse(arena, &case.pattern, &case.options().ok_or(Outcome::Declined)?),
        }
        .map_err(|error| match error {
            Error::Invalid(message) => Outcome::of_error(message.to_string()),
            _ => Outcome::Declined,
        })
    }

    pub fn run(self, case: &Case) -> Outcome {
        if self == Contestant::Linear {
            return linear(case);
        }
        match self.tree(&Bump::new(), case) {
            Ok(tree) => backtrack(case, &tree).map_or(Outcome::TooSlow, Outcome::Found),
            Err(outcome) => outcome,
        }
    }
}

fn backtrack(case: &Case, tree: &Tree<'_>) -> Option<Vec<Matches>> {
    let mut backtracker = Backtracker::new(tree, !case.has('b'), BUDGET).ok()?;
    let matches = |text: &String| {
        let text = if tree.reads_units { to_units(text) } else { text.into() };
        backtracker.replace_budget(BUDGET + 100 * text.len() as u64);
        let offsets = offsets(&text, |c| if tree.reads_units { 1 } else { case.len_of(c) });
        Some(converted(backtracker.find_all(text.as_bytes()).ok()?, |at| offsets[at]))
    };
    case.texts.iter().map(matches).collect()
}

fn linear(case: &Case) -> Outcome {
    let Some(options) = case.options() else { return Outcome::Declined };
    macro_rules! run {
        ($builder:ty) => {{
            let mut builder = <$builder>::new(&case.pattern);
            builder
                .dialect(case.dialect)
                .case_insensitive(options.case_insensitive)
                .multi_line(options.multi_line)
                .dot_matches_new_line(options.dot_matches_new_line)
                .ignore_whitespace(options.ignore_whitespace)
                .swap_greed(options.swap_greed);
            options.unicode.map(|yes| builder.unicode(yes));
            builder.build().map(|regex| {
                let matches = |text: &String| {
                    let all = regex.captures_iter(text.as_ref());
                    let all: Matches = all
                        .map(|groups| groups.iter().map(|it| Some(it?.range())).collect())
                        .collect();
                    let spans = regex.find_iter(text.as_ref()).map(|found| Some(found.range()));
                    assert!(
                        spans.eq(all.iter().map(|groups| groups[0].clone())),
                        "{case} on {text:?}"
                    );
                    let offsets = offsets(text, |c| case.len_of(c));
                    converted(all, |at| offsets[at])
                };
                case.texts.iter().map(matches).collect()
            })
        }};
    }
    let found = if options.utf8 {
        run!(glushkov::RegexBuilder)
    } else {
        run!(glushkov::bytes::RegexBuilder)
    };
    match found {
        Ok(matches) => Outcome::Found(matches),
        Err(glushkov::Error::Syntax(message)) => Outcome::of_error(message),
        Err(_) => Outcome::Declined,
    }
}
