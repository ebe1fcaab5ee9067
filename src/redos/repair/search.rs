//! Looks for a row of edits that makes a pattern linear and keeps a given promise.
//!
//! Each step takes the worst fault of the pattern so far. Edits that change the answer on a known
//! text, or do not make the attack cheaper, are dropped at little cost. The best of the rest go to
//! the proof, and a text on which one fails it becomes a known text.

use std::collections::{HashMap, HashSet, VecDeque};
use std::ops::Range;

use bumpalo::Bump;

use super::edits::{Edit, Edits, Tact};
use super::equivalence::{Comparison, Likeness, compare};
use super::sets::Speller;
use super::{Examples, samples};
use crate::backtrack::GroupRanges;
use crate::redos::ambiguity::Order;
use crate::redos::budget::Stages;
use crate::redos::confirm::Judge;
use crate::redos::verdict::{Subject, Verdict};
use crate::redos::{Attack, Budget, Budgeted, Options, OutOfBudget};

const MAX_EDITS: usize = 24;
/// Of the edits to one pattern, this many are analysed, and the best of those followed up.
const SHORTLIST: usize = 5;
const BRANCHING: usize = 2;
/// The moves of the backtracker on one known text.
const SHORT_RUN: u64 = 30_000;
/// An attack is pumped until it takes this many steps, and edits are compared there.
const TELLING: u64 = 1200;
/// Bounded repeats are linear on paper. A repair must also take no more steps for each character
/// of an old attack than this.
const MAX_RATE: u64 = 250;
/// What it costs the budget to parse a pattern, for each byte.
const PARSE_WORK: usize = 40;

type Answer = Option<GroupRanges>;

/// A text, and what the original pattern finds in it.
struct Known {
    text: String,
    answer: Answer,
    /// It was drawn as an example. The others only speed up the proofs.
    is_example: bool,
}

/// What an edit achieves. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    wrong_examples: usize,
    is_last_resort: bool,
    /// That of the growth that is left on the attack.
    power: u32,
    /// The known texts on which it changes whether there is a match, and which.
    changes: (usize, bool),
    cost: usize,
    len: usize,
}

pub(super) struct Search<'s, 'a> {
    pattern: &'s str,
    original: &'s Subject<'a>,
    options: &'s Options,
    given: &'s Examples,
    speller: Speller,
    known: Vec<Known>,
    comparisons: HashMap<String, Comparison>,
    /// The promise sought, the patterns tried for it, and the attacks on the way to the last.
    goal: Likeness,
    visited: HashSet<String>,
    attacks: Vec<Attack>,
    /// The edits that led to a repair, from the last, each with the text that it replaced.
    made: Vec<(Edit, String)>,
}

/// What `judge` finds in `text`.
fn answer(judge: &mut Judge<'_, '_>, text: &str, budget: &mut Budget) -> Option<Answer> {
    Stages { budget, share: SHORT_RUN }.run(|left| judge.find(text, left))
}

impl<'s, 'a> Search<'s, 'a> {
    pub(super) fn new(
        pattern: &'s str,
        original: &'s Subject<'a>,
        options: &'s Options,
        given: &'s Examples,
        budget: &mut Budget,
    ) -> Self {
        let (known, comparisons, visited, attacks, made) = Default::default();
        let mut search = Search {
            pattern,
            original,
            options,
            given,
            speller: Speller::new(options),
            known,
            comparisons,
            goal: Likeness::Matches,
            visited,
            attacks,
            made,
        };
        let [drawn, near] = samples::draw(&original.written);
        drawn.into_iter().for_each(|text| search.learn(text, |_| true, budget));
        near.into_iter().for_each(|text| search.learn(text, Option::is_none, budget));
        search
    }

    fn learn(&mut self, text: String, is_example: fn(&Answer) -> bool, budget: &mut Budget) {
        let answer =
            self.original.judge(None).and_then(|mut judge| answer(&mut judge, &text, budget));
        self.known.extend(answer.map(|answer| Known {
            is_example: is_example(&answer) && self.given.is_empty(),
            text,
            answer,
        }));
    }

    /// The examples that were drawn from the pattern, if none were given.
    pub(super) fn examples(&self) -> Examples {
        let drawn = self.known.iter().filter(|known| known.is_example);
        drawn.fold(self.given.clone(), |all, known| {
            if known.answer.is_some() { all.accept(&known.text) } else { all.reject(&known.text) }
        })
    }

    /// The given examples that a pattern gets wrong, each with whether it should match.
    pub(super) fn wrong_examples(
        &self,
        judge: &mut Judge<'_, '_>,
        budget: &mut Budget,
    ) -> Vec<(&'s str, bool)> {
        let is_wrong = |&(text, wanted): &(&str, bool)| {
            let found =
                Stages { budget, share: 100 * SHORT_RUN }.run(|left| judge.find(text, left));
            found.is_some_and(|found| found.is_some() != wanted)
        };
        self.given.all().filter(is_wrong).collect()
    }

    /// A linear pattern that has `goal` in common with the original, or with `Unproved` its examples.
    pub(super) fn run(&mut self, goal: Likeness, budget: &mut Budget) -> Option<String> {
        (self.goal, self.visited, self.attacks) = (goal, HashSet::new(), Vec::new());
        let verdict = self.verdict(self.pattern, budget);
        let repaired = self.descend(self.pattern, verdict, 0, budget).ok()??;
        Some(self.pruned(repaired, &mut Budget(self.options.budget / 3)))
    }

    /// A later edit may have made an earlier one needless.
    fn pruned(&mut self, mut pattern: String, budget: &mut Budget) -> String {
        // What leads from the pattern after the edit at hand to `pattern`.
        let mut since: VecDeque<Edit> = VecDeque::new();
        for (edit, old) in std::mem::take(&mut self.made) {
            let place = edit.range.start..edit.range.start + edit.with.len();
            let place = since.iter().try_fold(place, |place, later| later.shift(&place));
            let undo =
                place.filter(|_| !since.is_empty()).map(|range| Edit { range, with: old, ..edit });
            since.push_front(edit);
            if let Some(undo) = undo.filter(|undo| self.is_repair(&undo.apply(&pattern), budget)) {
                pattern = undo.apply(&pattern);
                since.push_back(undo);
            }
        }
        pattern
    }

    fn is_repair(&mut self, pattern: &str, budget: &mut Budget) -> bool {
        let edit = Edit { range: 0..0, with: String::new(), tact: Tact::Fair(0) };
        self.merit(pattern, &edit, None, budget).is_some_and(|merit| merit.wrong_examples == 0)
            && self.is_proved(pattern, budget)
            && self.is_linear(pattern, &self.verdict(pattern, budget), budget)
    }

    fn descend(
        &mut self,
        pattern: &str,
        verdict: Verdict,
        depth: usize,
        budget: &mut Budget,
    ) -> Budgeted<Option<String>> {
        let arena = Bump::new();
        let subject = self.options.subject(&arena, pattern).map_err(|_| OutOfBudget)?;
        let mut judge = subject.judge(None).ok_or(OutOfBudget)?;
        let mut edits = Edits { pattern, speller: &self.speller, found: Vec::new() };
        let wrong = self.wrong_examples(&mut judge, budget);
        let mut fault: Option<Fault> = None;
        match (wrong.first(), &verdict.worst) {
            (None, None) => {
                return Ok(self.is_linear(pattern, &verdict, budget).then(|| pattern.to_owned()));
            }
            _ if depth == MAX_EDITS => {}
            (Some(&(text, true)), _) => edits.including(&subject.written.root, text),
            (Some(&(text, false)), _) => edits.excluding(&subject.written.root, text),
            (None, Some(finding)) => {
                edits.against(&subject.written.root, finding);
                fault = Some(Fault::new(&mut judge, finding.attack.clone(), budget));
            }
        }
        let mut ranked: Vec<(Merit, String, Edit)> = Vec::new();
        let mut distinct: HashSet<String> = HashSet::from([pattern.to_owned()]);
        for edit in edits.found {
            let edited = edit.apply(pattern);
            if !self.visited.contains(&edited) && distinct.insert(edited.clone()) {
                budget.spend(PARSE_WORK * (edited.len() + 50))?;
                let merit = self.merit(&edited, &edit, fault.as_ref(), budget);
                ranked.extend(
                    merit
                        .filter(|merit| merit.wrong_examples <= wrong.len())
                        .map(|merit| (merit, edited, edit)),
                );
            }
        }
        ranked.sort_by_key(|candidate| candidate.0);

        let mut shortlist: Vec<(Merit, String, Edit, Verdict)> = Vec::new();
        for (merit, edited, edit) in ranked {
            budget.spend(1)?;
            let is_over =
                |last: &(_, _, _, Verdict)| shortlist.len() == SHORTLIST || last.3.worst.is_none();
            if shortlist.last().is_some_and(is_over)
                || merit.is_last_resort && shortlist.len() >= BRANCHING
            {
                break;
            } else if self.is_proved(&edited, budget) {
                let verdict = self.verdict(&edited, budget);
                shortlist.extend(
                    (verdict.worst.is_some() || verdict.bound == Some(Order::LINEAR))
                        .then_some((merit, edited, edit, verdict)),
                );
            }
        }
        // An edit that spoils one attack may leave the same fault open to another character.
        shortlist.sort_by_key(|(merit, _, edit, after)| {
            let order = after.worst.as_ref().map(|worst| worst.seen.order);
            (
                merit.wrong_examples,
                merit.is_last_resort,
                order,
                has_same_fault(&verdict, edit, after),
            )
        });
        let outer_attacks = self.attacks.len();
        for (_, edited, edit, verdict) in shortlist.into_iter().take(BRANCHING) {
            self.visited.insert(edited.clone());
            self.attacks.truncate(outer_attacks);
            self.attacks.extend(fault.as_ref().map(|fault| fault.attack.clone()));
            if let Some(repaired) = self.descend(&edited, verdict, depth + 1, budget)? {
                let old = pattern[edit.range.clone()].to_owned();
                self.made.push((edit, old));
                return Ok(Some(repaired));
            }
        }
        Ok(None)
    }

    /// Just what `check` says, so it has the same budget, whatever is left here.
    fn verdict(&self, pattern: &str, budget: &mut Budget) -> Verdict {
        let arena = Bump::new();
        let Ok(subject) = self.options.subject(&arena, pattern) else { return Verdict::default() };
        let mut left = Budget(self.options.budget);
        let verdict = subject.verdict(&mut left);
        budget.0 = budget.0.saturating_sub(self.options.budget - left.0);
        verdict
    }

    fn is_linear(&self, pattern: &str, verdict: &Verdict, budget: &mut Budget) -> bool {
        let arena = Bump::new();
        let judge =
            self.options.subject(&arena, pattern).ok().and_then(|subject| subject.judge(None));
        let Some(mut judge) =
            judge.filter(|_| verdict.worst.is_none() && verdict.bound == Some(Order::LINEAR))
        else {
            return false;
        };
        self.attacks.iter().all(|attack| {
            let text = attack.text(attack.pumps_for(2000) as usize);
            let most = MAX_RATE * text.len() as u64;
            judge.run(&text, 8 * most, budget).is_some_and(|steps| steps <= most)
        })
    }

    /// `None` for an edit that is of no use.
    fn merit(
        &self,
        edited: &str,
        edit: &Edit,
        fault: Option<&Fault>,
        budget: &mut Budget,
    ) -> Option<Merit> {
        let arena = Bump::new();
        let subject = self.options.subject(&arena, edited).ok()?;
        let mut judge = subject
            .judge(None)
            .filter(|_| subject.written.groups.names() == self.original.written.groups.names())?;
        let is_last_resort = edit.tact == Tact::LastResort;
        let surprise = match (edit.tact, self.goal) {
            (Tact::Fair(surprise), _) => surprise,
            (Tact::LastResort, Likeness::Unproved) => 0,
            (Tact::LastResort, _) | (Tact::Sweeping, Likeness::Unproved) => return None,
            (Tact::Sweeping, _) => 0,
        };
        let cost = surprise + edit.with.len().saturating_sub(edit.range.len());
        let mut changes = (0, false);
        for known in self.known.iter().rev() {
            let answer = answer(&mut judge, &known.text, budget)?;
            let (flips, differs) =
                (answer.is_some() != known.answer.is_some(), answer != known.answer);
            let whole = |answer: &Answer| answer.as_ref().map(|groups| groups[0].clone());
            let is_allowed = match self.goal {
                Likeness::Unproved => !known.is_example || whole(&answer) == whole(&known.answer),
                Likeness::Language => !flips,
                Likeness::FirstMatch | Likeness::Matches => !differs,
            };
            changes =
                is_allowed.then_some((changes.0 + usize::from(flips), changes.1 || differs))?;
        }
        let power =
            fault.map_or(Some(0), |fault| fault.power_left(&mut judge, is_last_resort, budget))?;
        let wrong_examples = self.wrong_examples(&mut judge, budget).len();
        // Given examples say that the pattern may be wrong, so its own answers count for little.
        let changes = if self.given.is_empty() || self.goal > Likeness::Unproved {
            changes
        } else {
            (0, changes.1)
        };
        Some(Merit { wrong_examples, is_last_resort, power, changes, cost, len: edited.len() })
    }

    fn is_proved(&mut self, edited: &str, budget: &mut Budget) -> bool {
        self.goal == Likeness::Unproved || self.comparison(edited, budget).likeness >= self.goal
    }

    pub(super) fn comparison(&mut self, edited: &str, budget: &mut Budget) -> Comparison {
        if let Some(comparison) = self.comparisons.get(edited) {
            return comparison.clone();
        }
        let arena = Bump::new();
        let compared = Stages { budget, share: self.options.budget / 5 }.run(|left| {
            let edited = self.options.subject(&arena, edited).map_err(|_| OutOfBudget)?;
            compare([&self.original.strict, &edited.strict], edited.call, left)
        });
        let comparison =
            compared.unwrap_or(Comparison { likeness: Likeness::Unproved, differs_on: None });
        comparison.differs_on.iter().for_each(|text| self.learn(text.clone(), |_| false, budget));
        self.comparisons.insert(edited.to_owned(), comparison.clone());
        comparison
    }

    /// The shortest known text, or example, on which only one of the two patterns succeeds.
    pub(super) fn known_difference(&self, edited: &str, budget: &mut Budget) -> Option<String> {
        let arena = Bump::new();
        let subject = self.options.subject(&arena, edited).ok()?;
        let mut judges = [self.original.judge(None)?, subject.judge(None)?];
        let attacks =
            self.attacks.iter().flat_map(|attack| [1, 2, 3].map(|pumps| attack.text(pumps)));
        let mut texts: Vec<String> = self
            .known
            .iter()
            .map(|known| known.text.as_str())
            .chain(self.given.all().map(|example| example.0))
            .map(str::to_owned)
            .collect();
        // Doubling one character of a match puts it where a narrowed set may lack it.
        let doubled = |text: &String| -> Vec<String> {
            text.char_indices()
                .take(40)
                .map(|(at, c)| format!("{}{c}{}", &text[..at], &text[at..]))
                .collect()
        };
        texts.extend(texts.iter().flat_map(doubled).chain(attacks).collect::<Vec<_>>());
        texts.sort_by_key(String::len);
        texts.into_iter().find(|text| {
            let [old, new] = judges
                .each_mut()
                .map(|judge| answer(judge, text, budget).map(|found| found.is_some()));
            old.zip(new).is_some_and(|(old, new)| old != new)
        })
    }
}

/// Whether about the same repeats are blamed after an edit as before it.
fn has_same_fault(before: &Verdict, edit: &Edit, after: &Verdict) -> bool {
    let Some((old, new)) = before.worst.as_ref().zip(after.worst.as_ref()) else { return false };
    let stays = |(old, new): (&Range<usize>, &Range<usize>)| {
        edit.shift(old).map_or(old.start == new.start, |old| old == *new)
    };
    let (old, new) = (&old.blame, &new.blame);
    old.search == new.search
        && old.hotspots.len() == new.hotspots.len()
        && old.hotspots.iter().zip(&new.hotspots).all(stays)
}

/// An attack, at a size at which it tells edits apart.
struct Fault {
    attack: Attack,
    pumps: usize,
    steps: u64,
}

impl Fault {
    fn new(judge: &mut Judge<'_, '_>, attack: Attack, budget: &mut Budget) -> Fault {
        let mut fault = Fault { attack, pumps: 2, steps: u64::MAX / 16 };
        for pumps in [2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128] {
            let text = fault.attack.text(pumps);
            let Some(steps) = judge.run(&text, 30 * SHORT_RUN, budget) else { break };
            (fault.pumps, fault.steps) = (pumps, steps);
            if steps >= TELLING.max(12 * text.len() as u64) && pumps > 2 {
                break;
            }
        }
        fault
    }

    /// The power with which an edited pattern's steps grow, if they are fewer than before.
    fn power_left(
        &self,
        judge: &mut Judge<'_, '_>,
        is_bounded: bool,
        budget: &mut Budget,
    ) -> Option<u32> {
        if is_bounded {
            return Some(0);
        }
        let most = (6 * self.steps).min(30 * SHORT_RUN);
        let steps = judge
            .run(&self.attack.text(self.pumps), most, budget)
            .filter(|&steps| steps < self.steps - self.steps / 32)?;
        let half = judge.run(&self.attack.text(self.pumps / 2), most, budget)?;
        Some(((steps as f64 / half.max(1) as f64).log2() + 0.6).max(1.0) as u32)
    }
}
