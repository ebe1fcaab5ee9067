//! `check`, and what it found.

use std::fmt;
use std::num::Saturating;
use std::ops::Range;
use std::sync::OnceLock;

use bumpalo::Bump;

use super::Options;
use super::attack::family::Attack;
use super::attack::language::Language;
use super::budget::Budget;
use super::growth::ambiguity::Order;
use super::growth::verdict::{Finding, Verdict};
use super::model::Model;
use super::model::contexts::Precision;
use super::model::nfa::OrderedNfa;
use super::pattern::matcher::Matcher;
use super::pattern::prepared::Prepared;
use crate::syntax::Error;

const MAX_LANGUAGE_LEN: usize = 10_000;
/// The budget is divided by these for the attack language. A plain one is already a sound filter,
/// so a finer one and its pattern are worth less.
const PLAIN_LANGUAGE: u64 = 5;
const FINE_LANGUAGE: u64 = 50;
const LANGUAGE_PATTERN: u64 = 75;

/// How the steps of a backtracking engine grow with the length of the text, at worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Growth {
    /// Proved for every text.
    Linear,
    /// With the power [`Report::degree`].
    Polynomial,
    /// Each few characters multiply the steps.
    Exponential,
    /// Neither proved linear nor seen to be worse. [`Report::reason`] says why.
    Unknown,
    /// The dialect does not accept the pattern. [`Report::reason`] says where and why.
    Invalid,
}

/// Finds how the steps of a backtracking engine grow on `pattern`, and a text that shows it.
pub fn check(pattern: &str, options: &Options) -> Report {
    Report::new(pattern, options, &mut Budget(options.budget))
}

/// The verdict on one pattern, with its evidence. Made by [`check`].
pub struct Report {
    pattern: String,
    options: Options,
    pub(super) verdict: Result<Verdict, Error>,
    reason: Option<String>,
    /// Made when they are first asked for.
    nfa: OnceLock<Option<OrderedNfa>>,
    language: OnceLock<Option<Language>>,
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("pattern", &self.pattern)
            .field("growth", &self.growth())
            .field("degree", &self.degree())
            .field("attack", &self.attack())
            .field("reason", &self.reason)
            .finish_non_exhaustive()
    }
}

impl Report {
    pub(super) fn new(pattern: &str, options: &Options, budget: &mut Budget) -> Report {
        let arena = Bump::new();
        let verdict =
            Prepared::new(&arena, pattern, options).map(|prepared| prepared.verdict(budget));
        let (pattern, options) = (pattern.to_owned(), options.clone());
        let mut report = Report {
            pattern,
            options,
            verdict,
            reason: None,
            nfa: OnceLock::new(),
            language: OnceLock::new(),
        };
        report.reason = match &report.verdict {
            Err(error) => Some(error.to_string()),
            Ok(verdict) => {
                (report.growth() == Growth::Unknown).then(|| verdict.why_unknown.to_owned())
            }
        };
        report
    }

    pub(super) fn finding(&self) -> Option<&Finding> {
        self.verdict.as_ref().ok()?.worst.as_ref()
    }

    /// The worst growth.
    pub fn growth(&self) -> Growth {
        match (&self.verdict, self.finding().map(|finding| finding.measured.order)) {
            (_, Some(Order::Exponential)) => Growth::Exponential,
            (_, Some(Order::Power(_))) => Growth::Polynomial,
            (Ok(Verdict { bound: Some(Order::LINEAR), .. }), None) => Growth::Linear,
            (Err(Error::Invalid(_)), None) => Growth::Invalid,
            (_, None) => Growth::Unknown,
        }
    }

    /// For polynomial growth its power: 2 is quadratic.
    pub fn degree(&self) -> Option<u32> {
        match self.finding()?.measured.order {
            Order::Power(degree) => Some(degree),
            Order::Exponential => None,
        }
    }

    /// Whether it is also proved that no text is worse than the attack. Backreferences, large
    /// counts, or a pattern too large for the budget can leave that open.
    pub fn is_worst_case(&self) -> bool {
        let Ok(verdict) = &self.verdict else { return false };
        let measured = self.finding().map_or(Order::LINEAR, |finding| finding.measured.order);
        let is_bounded = self.finding().is_some_and(|finding| finding.measured.is_bounded);
        measured >= verdict.bound.filter(|_| !is_bounded).unwrap_or(Order::Exponential)
    }

    /// Texts on which the reference backtracker was seen to grow so.
    pub fn attack(&self) -> Option<&Attack> {
        Some(&self.finding()?.attack)
    }

    /// About how many characters of the attack take a billion steps, unless a count ends its
    /// growth before.
    pub fn billion_steps_at(&self) -> Option<u64> {
        self.finding()?.measured.billion
    }

    /// The `n` at which the attack takes about a billion steps, or else as many as it can.
    pub fn pumps(&self) -> Option<usize> {
        Some(self.finding()?.measured.pumps)
    }

    /// The repeats to blame, as byte ranges of the pattern.
    pub fn hotspots(&self) -> &[Range<usize>] {
        self.finding().map_or(&[], |finding| &finding.blame.hotspots)
    }

    /// One sentence on why the attack is slow.
    pub fn explanation(&self) -> Option<String> {
        let Finding { measured, blame, .. } = self.finding()?;
        let why = match (measured.order, blame.search, blame.hotspots.len()) {
            (Order::Exponential, ..) => {
                "This repeat can read the same text in more than one way, and each round multiplies the ways to try"
            }
            _ if blame.lookbehind => {
                "The engine tries this lookbehind from each earlier offset, and reads forward from there"
            }
            (_, _, ..=1) if blame.matches => {
                "The search starts again after each match, and this repeat then reads the same text again"
            }
            (_, true, ..=1) => {
                "The search starts again at each offset, and this repeat then reads the same text again"
            }
            (_, true, _) => {
                "The search starts again at each offset, and then tries every way to share the same text among these repeats"
            }
            (_, false, ..=1) => {
                "This repeat reads the same text again from each offset that it has passed"
            }
            (_, false, _) => {
                "These repeats can read the same text, and every way to share it among them is tried"
            }
        };
        Some(format!("{why}{}.", if measured.is_bounded { ", until a count ends it" } else { "" }))
    }

    /// Why the growth is unknown, or the pattern invalid.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// The character tests that the reference backtracker makes on `text`, up to `u64::MAX`.
    ///
    /// They are worked out in time linear in the text. The backtracker itself runs, within the
    /// budget, only for a backreference to a group with many possible texts, or a lookbehind that
    /// its engine tries in many ways from left to right. `None` means that
    /// the budget ran out, that the pattern is invalid or not covered, or that it has more than 16
    /// lookbehinds and the text is too long to keep their results.
    pub fn steps(&self, text: &str) -> Option<u64> {
        let (arena, mut budget) = (Bump::new(), Budget(self.options.budget));
        let prepared = || Prepared::new(&arena, &self.pattern, &self.options).ok();
        let nfa = self
            .nfa
            .get_or_init(|| {
                let Prepared { written, drive, forward_lookbehinds, .. } = prepared()?;
                let nfa = OrderedNfa::new(&[&written], drive, &mut budget).ok()?;
                Some(OrderedNfa { exact: nfa.exact && forward_lookbehinds.is_empty(), ..nfa })
            })
            .as_ref()?;

        if nfa.exact {
            return Some(nfa.count_steps(text, Saturating(1))?.steps.0);
        }
        Matcher::new(&prepared()?)?.steps(text, u64::MAX, &mut Budget(self.options.budget))
    }

    /// Whether `text` is in the attack language. No text outside it is exponential, so a service
    /// can refuse just these. It takes time linear in the text. `None` means that it is not known.
    pub fn in_attack_language(&self, text: &str) -> Option<bool> {
        if self.rules_out_exponential() {
            Some(false)
        } else {
            Some(self.language()?.contains(text))
        }
    }

    /// The attack language of an exponential pattern, as a pattern for [`Regex`](crate::Regex), if
    /// that fits in 10,000 characters.
    pub fn attack_language(&self) -> Option<String> {
        let language = (self.growth() == Growth::Exponential).then(|| self.language())??;
        let pattern = language
            .pattern(MAX_LANGUAGE_LEN, &mut Budget(self.options.budget / LANGUAGE_PATTERN))?;
        crate::Regex::new(&pattern).is_ok().then_some(pattern)
    }

    fn rules_out_exponential(&self) -> bool {
        matches!(self.verdict, Ok(Verdict { bound: Some(Order::Power(_)), .. }))
            && self.growth() != Growth::Exponential
    }

    fn language(&self) -> Option<&Language> {
        let build = || {
            self.verdict.as_ref().ok().filter(|verdict| verdict.is_covered)?;
            let arena = Bump::new();
            let prepared = Prepared::new(&arena, &self.pattern, &self.options).ok()?;
            // The relaxed copy's outcomes are not the pattern's, so it goes without liveness.
            let (tree, precisions): (_, &[Precision]) = match &prepared.relaxed {
                relaxed if self.finding().is_some_and(|finding| finding.measured.is_bounded) => {
                    (relaxed.as_ref().unwrap_or(&prepared.strict), &[Precision::Plain])
                }
                _ => (&prepared.strict, &[Precision::Full, Precision::Partial, Precision::Plain]),
            };
            let share = |part: u64| Budget(self.options.budget / part);
            let model = Model::new(&[tree], prepared.drive, &mut share(PLAIN_LANGUAGE)).ok()?;
            precisions.iter().find_map(|&precision| {
                let mut budget = share(if precision == Precision::Plain {
                    PLAIN_LANGUAGE
                } else {
                    FINE_LANGUAGE
                });
                Language::new(&model.product(precision, &mut budget).ok()?, &mut budget).ok()
            })
        };
        self.language.get_or_init(build).as_ref()
    }
}
