//! The texts on which edits are tried before any proof: the examples, those drawn from the pattern,
//! and those on which a proof has failed.

use std::ops::Range;

use super::equivalence::Equivalence;
use super::examples::Examples;
use super::goal::{Concession, Goal};
use super::samples::{self, Sample};
use crate::backtrack::GroupRanges;
use crate::redos::budget::Budget;
use crate::redos::model::nfa::OrderedNfa;
use crate::redos::pattern::matcher::Matcher;
use crate::redos::pattern::prepared::Prepared;
use crate::syntax::{Kind, Node};

/// The moves of the backtracker on one text.
pub(super) const MAX_MOVES: u64 = 30_000;
/// The matches of a search that are compared.
const MAX_MATCHES: usize = 6;

/// A text, and what the original pattern finds in it.
struct Text {
    text: String,
    matches: Vec<GroupRanges>,
    sample: Option<Sample>,
}

impl Text {
    fn is_example(&self) -> bool {
        matches!(self.sample, Some(Sample::Plain | Sample::Everyday | Sample::Escape))
            || self.sample == Some(Sample::Near) && self.matches.is_empty()
    }
}

/// The known texts on which an edited pattern differs from the original.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Changes {
    /// Likely texts that lose a match, or gain their first.
    pub(super) lost: usize,
    /// Any on which the call now succeeds or fails.
    pub(super) flipped: usize,
    /// Any with other spans or groups.
    pub(super) moved: usize,
}

pub(super) struct Corpus<'s, 'a> {
    original: Matcher<'a>,
    given: &'s Examples,
    /// The original gets every given example right.
    pub(super) fits: bool,
    texts: Vec<Text>,
    /// The groups that a program is likely to use. One in a loop holds only its last round.
    useful: Vec<usize>,
}

impl<'s, 'a> Corpus<'s, 'a> {
    pub(super) fn new(
        prepared: &Prepared<'a>,
        given: &'s Examples,
        budget: &mut Budget,
    ) -> Option<Self> {
        let mut useful = vec![0];
        outside_loops(&prepared.written.root, &mut useful);
        let (original, texts) = (Matcher::new(prepared)?, Vec::new());
        let mut corpus = Corpus { original, given, fits: true, texts, useful };
        corpus.fits =
            corpus.wrong_examples(prepared, &mut Matcher::new(prepared)?, budget).is_empty();
        for (sample, text) in samples::draw(&prepared.written) {
            // Of a pattern that is wrong, only the plainest matches are likely to be meant.
            if corpus.fits || sample == Sample::Plain {
                corpus.learn(text, Some(sample), budget);
            }
        }
        Some(corpus)
    }

    pub(super) fn learn(&mut self, text: String, sample: Option<Sample>, budget: &mut Budget) {
        let Some(matches) = self.original.matches(&text, MAX_MATCHES, MAX_MOVES, budget) else {
            return;
        };
        let is_whole = matches.first().is_some_and(|groups| groups[0] == Some(0..text.len()));
        match sample {
            Some(Sample::Escape) if !is_whole => return,
            Some(Sample::Escape) => self.learn(format!("{text} {text}"), Some(Sample::Row), budget),
            _ => {}
        }
        self.texts.push(Text { text, matches, sample });
    }

    /// The examples that were given, or else those that were drawn.
    pub(super) fn examples(&self) -> Examples {
        let drawn = self.texts.iter().filter(|known| known.is_example() && self.given.is_empty());
        drawn.fold(self.given.clone(), |all, Text { text, matches, .. }| {
            if matches.is_empty() { all.reject(text) } else { all.accept(text) }
        })
    }

    /// The given examples that a pattern is not seen to get right, each with whether it should match.
    pub(super) fn wrong_examples(
        &self,
        prepared: &Prepared<'_>,
        matcher: &mut Matcher<'_>,
        budget: &mut Budget,
    ) -> Vec<(&'s str, bool)> {
        let mut succeeds = |text: &str| {
            if let Some(matches) = matcher.matches(text, 1, 10 * MAX_MOVES, budget) {
                return Some(!matches.is_empty());
            }
            // An example may be the very attack.
            let nfa = OrderedNfa::new(&[&prepared.strict], prepared.drive, budget)
                .ok()
                .filter(|nfa| nfa.exact)?;
            budget.spend(nfa.nodes.len().saturating_mul(text.len())).ok()?;
            Some(nfa.count_steps(text, 0.0)?.succeeds)
        };
        self.given.all().filter(|&(text, wanted)| succeeds(text) != Some(wanted)).collect()
    }

    /// `None` if a known text rules the edited pattern out for this goal.
    pub(super) fn changes(
        &self,
        edited: &mut Matcher<'_>,
        goal: Goal,
        budget: &mut Budget,
    ) -> Option<Changes> {
        let mut changes = Changes::default();
        for known @ Text { text, matches: old, sample } in self.texts.iter().rev() {
            let new = &edited.matches(text, MAX_MATCHES, 2 * MAX_MOVES, budget)?;
            let is_ordinary = !matches!(sample, None | Some(Sample::Near | Sample::Varied));
            let is_spoilt =
                is_ordinary && new != old && !self.used(new, goal).eq(self.used(old, goal));
            let flips = new.is_empty() != old.is_empty();
            let span = |matches: &[GroupRanges]| matches.first().map(|groups| groups[0].clone());
            let is_ruled_out = match goal.equivalence {
                Equivalence::Matches => new != old,
                Equivalence::FirstMatch => new.first() != old.first() || is_spoilt,
                Equivalence::Language => flips || is_spoilt,
                Equivalence::Unproved => {
                    let fails = known.is_example() && span(new) != span(old);
                    self.given.is_empty() && (fails || is_spoilt)
                }
            };
            if is_ruled_out {
                return None;
            }
            changes.lost +=
                usize::from(sample.is_some_and(|it| it != Sample::Varied) && flips || is_spoilt);
            changes.flipped += usize::from(flips && self.fits);
            changes.moved += usize::from(new != old);
        }
        Some(changes)
    }

    /// What a program is likely to use of these matches. Empty ones after the first are of no use.
    fn used<'m>(
        &'m self,
        matches: &'m [GroupRanges],
        goal: Goal,
    ) -> impl Iterator<Item = &'m Option<Range<usize>>> {
        let later = matches.iter().skip(1).filter(move |groups| {
            goal.concession != Some(Concession::LaterMatches)
                && groups[0].as_ref().is_some_and(|span| !span.is_empty())
        });
        matches
            .first()
            .into_iter()
            .chain(later)
            .flat_map(|groups| self.useful.iter().map(|&group| &groups[group]))
    }

    /// The shortest text at hand on which only one of the two patterns succeeds.
    pub(super) fn difference(
        &mut self,
        edited: &mut Matcher<'_>,
        others: impl Iterator<Item = String>,
        budget: &mut Budget,
    ) -> Option<String> {
        let known = self.texts.iter().map(|known| known.text.as_str());
        let mut texts: Vec<String> = others.collect();
        for text in known.chain(self.given.all().map(|example| example.0)) {
            // Doubling one character of a match puts it where a narrowed set may lack it.
            let doubled = |(at, c): (usize, char)| format!("{}{c}{}", &text[..at], &text[at..]);
            texts.extend(text.char_indices().take(40).map(doubled).chain([text.to_owned()]));
        }
        texts.sort_by_key(String::len);
        texts.into_iter().find(|text| {
            let mut count = |matcher: &mut Matcher<'_>| {
                Some(matcher.matches(text, 1, MAX_MOVES, budget)?.len())
            };
            count(&mut self.original).zip(count(edited)).is_some_and(|(old, new)| old != new)
        })
    }
}

fn outside_loops(node: &Node<'_>, groups: &mut Vec<usize>) {
    match node.kind {
        Kind::Repeat(repeat) if repeat.max != Some(1) => return,
        Kind::Group(group) => groups.extend(group.index.map(|index| index as usize)),
        _ => {}
    }
    node.children().iter().for_each(|child| outside_loops(child, groups));
}
