//! Looks for a row of edits that makes a pattern linear and keeps a given promise.
//!
//! Each step takes the worst fault of the pattern so far. Edits that change the answer on a known
//! text, or do not make the attack cheaper, are dropped at little cost. The best of the rest go to
//! the proof, and a text on which one fails it becomes a known text.

use std::collections::{HashMap, HashSet, VecDeque};

use bumpalo::Bump;

use super::corpus::Corpus;
use super::edit::{Edit, Edits, PLAIN, Penalty};
use super::equivalence::{Comparison, Equivalence, compare};
use super::fault::{Fault, has_same_fault};
use super::goal::{Concession, Goal};
use super::printer::ClassPrinter;
use super::quirks;
use super::stack::{self, Risk};
use crate::redos::budget::{Budget, Budgeted, Stages};
use crate::redos::growth::ambiguity::Order;
use crate::redos::growth::verdict::Verdict;
use crate::redos::pattern::matcher::Matcher;
use crate::redos::pattern::prepared::Prepared;
use crate::redos::{Attack, Options};

const MAX_EDITS: usize = 24;
/// The edits in a row against a wrong example that may leave as many wrong.
const MAX_STALLS: usize = 2;
/// Of the edits to one pattern, this many are analysed, and the best of those followed up.
const SHORTLIST: usize = 5;
const BRANCHING: usize = 2;
/// Bounded repeats are linear in theory. A repair must also take no more steps for each character
/// of an old attack than this. At 200, Node can spend 100 ms on 200,000 characters.
const MAX_RATE: u64 = 150;
/// An edit that takes more of the engine's stack counts as this many added characters.
const DEEPER: usize = 40;
/// A repair that has to be reviewed may be twice as long as the original, and these bytes more.
const SLACK: usize = 80;
/// What it costs the budget to parse a pattern, for each byte.
const PARSE_WORK: usize = 40;
/// The budget of `check` is divided by these for one proof, and for dropping needless edits.
const PROOF: u64 = 5;
const PRUNING: u64 = 3;

/// What an edit achieves. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// It was to mend an example, and as many are wrong as before.
    has_stalled: bool,
    is_last_resort: bool,
    lost: usize,
    wrong_examples: usize,
    /// That of the growth that is left on the attack.
    power: u32,
    flipped: usize,
    moved: usize,
    cost: usize,
    len: usize,
}

struct Candidate {
    score: Score,
    edit: Edit,
    edited: String,
}

/// The edits on the way to a pattern: all, and the last that have mended no example.
#[derive(Clone, Copy, Default)]
struct Depth {
    edits: usize,
    stalls: usize,
}

pub(super) struct Search<'s, 'a> {
    pattern: &'s str,
    original: &'s Prepared<'a>,
    options: &'s Options,
    printer: ClassPrinter,
    pub(super) corpus: Corpus<'s, 'a>,
    comparisons: HashMap<String, Comparison>,
    /// The promise sought, the patterns tried for it, and the attacks on the way to the last.
    goal: Goal,
    visited: HashSet<String>,
    attacks: Vec<Attack>,
    /// The edits that led to a repair, from the last, each with the text that it replaced.
    made: Vec<(Edit, String)>,
}

impl<'s, 'a> Search<'s, 'a> {
    pub(super) fn new(
        pattern: &'s str,
        original: &'s Prepared<'a>,
        options: &'s Options,
        corpus: Corpus<'s, 'a>,
    ) -> Self {
        let (comparisons, visited, attacks, made) = Default::default();
        let (printer, goal) = (ClassPrinter::new(options), Goal::of(Equivalence::Matches));
        Search {
            pattern,
            original,
            options,
            printer,
            corpus,
            comparisons,
            goal,
            visited,
            attacks,
            made,
        }
    }

    /// A linear pattern that has `goal` in common with the original, or with `Unproved` its examples.
    pub(super) fn run(
        &mut self,
        goal: Goal,
        verdict: &Verdict,
        budget: &mut Budget,
    ) -> Option<String> {
        (self.goal, self.visited, self.attacks) = (goal, HashSet::new(), Vec::new());
        let repaired = self.descend(self.pattern, verdict, Depth::default(), budget).ok()??;
        Some(self.pruned(repaired, &mut Budget(self.options.budget / PRUNING)))
    }

    fn parse<'b>(
        &self,
        arena: &'b Bump,
        pattern: &str,
        budget: &mut Budget,
    ) -> Option<(Prepared<'b>, Matcher<'b>)> {
        let prepared = Prepared::new(arena, pattern, self.options).ok()?;
        Matcher::charged(&prepared, budget).map(|matcher| (prepared, matcher))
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
        let edit = Edit { range: 0..0, with: String::new(), penalty: PLAIN };
        self.score(pattern, &edit, None, 0, budget).is_some()
            && self.is_proved(pattern, budget)
            && self.is_linear(pattern, &self.verdict(pattern, budget), budget)
    }

    fn descend(
        &mut self,
        pattern: &str,
        verdict: &Verdict,
        depth: Depth,
        budget: &mut Budget,
    ) -> Budgeted<Option<String>> {
        let arena = Bump::new();
        let Some((prepared, mut matcher)) = self.parse(&arena, pattern, budget) else {
            return Ok(None);
        };
        let mut edits = Edits { pattern, printer: &self.printer, found: Vec::new() };
        let wrong = self.corpus.wrong_examples(&prepared, &mut matcher, budget);
        let mut fault: Option<Fault> = None;
        match (wrong.first(), &verdict.worst) {
            (None, None) => {
                return Ok(self.is_linear(pattern, verdict, budget).then(|| pattern.to_owned()));
            }
            _ if depth.edits == MAX_EDITS || depth.stalls > MAX_STALLS => {}
            (Some(&(text, true)), _) => edits.including(&prepared.written.root, text),
            (Some(&(text, false)), _) => edits.excluding(&prepared.written.root, text),
            (None, Some(finding)) => {
                edits.against(&prepared.written.root, finding);
                fault = Some(Fault::new(&mut matcher, finding.attack.clone(), budget));
            }
        }
        let ranked = self.rank(pattern, edits.found, fault.as_ref(), wrong.len(), budget)?;
        let mut shortlist = self.shortlist(&prepared, ranked, budget)?;
        // An edit that spoils one attack may leave the same fault open to another character.
        shortlist.sort_by_key(|(Candidate { score, edit, .. }, after)| {
            let order = after.worst.as_ref().map(|worst| worst.measured.order);
            let is_same = has_same_fault(verdict, edit, after);
            (
                score.has_stalled,
                score.is_last_resort,
                score.lost,
                score.wrong_examples,
                order,
                is_same,
            )
        });

        let outer_attacks = self.attacks.len();
        for (Candidate { score, edit, edited }, verdict) in shortlist.into_iter().take(BRANCHING) {
            self.visited.insert(edited.clone());
            self.attacks.truncate(outer_attacks);
            self.attacks.extend(fault.as_ref().map(|fault| fault.attack.clone()));
            let stalls = if score.has_stalled { depth.stalls + 1 } else { 0 };
            let depth = Depth { edits: depth.edits + 1, stalls };
            if let Some(repaired) = self.descend(&edited, &verdict, depth, budget)? {
                let old = pattern[edit.range.clone()].to_owned();
                self.made.push((edit, old));
                return Ok(Some(repaired));
            }
        }
        Ok(None)
    }

    /// The edits that are of some use, from the best.
    fn rank(
        &self,
        pattern: &str,
        edits: Vec<Edit>,
        fault: Option<&Fault>,
        wrong_before: usize,
        budget: &mut Budget,
    ) -> Budgeted<Vec<Candidate>> {
        let mut ranked: Vec<Candidate> = Vec::new();
        let mut distinct: HashSet<String> = HashSet::from([pattern.to_owned()]);
        for edit in edits {
            let edited = edit.apply(pattern);
            if !self.visited.contains(&edited) && distinct.insert(edited.clone()) {
                budget.spend(PARSE_WORK * (edited.len() + 50))?;
                if let Some(score) = self.score(&edited, &edit, fault, wrong_before, budget) {
                    ranked.push(Candidate { score, edit, edited });
                }
            }
        }
        ranked.sort_by_key(|candidate| candidate.score);
        Ok(ranked)
    }

    /// The first few that are proved to keep the promise, with their verdicts.
    fn shortlist(
        &mut self,
        before: &Prepared<'_>,
        ranked: Vec<Candidate>,
        budget: &mut Budget,
    ) -> Budgeted<Vec<(Candidate, Verdict)>> {
        let mut shortlist: Vec<(Candidate, Verdict)> = Vec::new();
        for candidate in ranked {
            budget.spend(1)?;
            let most = if candidate.score.is_last_resort { BRANCHING } else { SHORTLIST };
            let is_done = |(last, verdict): &(Candidate, Verdict)| {
                last.score.wrong_examples == 0 && verdict.worst.is_none()
            };
            if shortlist.len() >= most || shortlist.last().is_some_and(is_done) {
                break;
            } else if self.is_proved(&candidate.edited, budget)
                && self.is_harmless(before, &candidate, budget)
            {
                let verdict = self.verdict(&candidate.edited, budget);
                if verdict.worst.is_some() || verdict.bound == Some(Order::LINEAR) {
                    shortlist.push((candidate, verdict));
                }
            }
        }
        Ok(shortlist)
    }

    /// Just what `check` says, so it has the same budget, whatever is left here.
    fn verdict(&self, pattern: &str, budget: &mut Budget) -> Verdict {
        let arena = Bump::new();
        let Ok(prepared) = Prepared::new(&arena, pattern, self.options) else {
            return Verdict::default();
        };
        let mut left = Budget(self.options.budget);
        let verdict = prepared.verdict(&mut left);
        budget.0 = budget.0.saturating_sub(self.options.budget - left.0);
        verdict
    }

    fn is_linear(&self, pattern: &str, verdict: &Verdict, budget: &mut Budget) -> bool {
        let arena = Bump::new();
        let Some((_, mut matcher)) = self.parse(&arena, pattern, budget) else { return false };
        let is_quick = |attack: &Attack| {
            let text = attack.text(attack.pumps_for(2000));
            let most = MAX_RATE * text.len() as u64;
            matcher.steps(&text, 8 * most, budget).is_some_and(|steps| steps <= most)
        };
        verdict.worst.is_none()
            && verdict.bound == Some(Order::LINEAR)
            && self.attacks.iter().all(is_quick)
    }

    /// `None` for an edit that is of no use.
    fn score(
        &self,
        edited: &str,
        edit: &Edit,
        fault: Option<&Fault>,
        wrong_before: usize,
        budget: &mut Budget,
    ) -> Option<Score> {
        if self.goal.equivalence < Equivalence::Matches
            && edited.len() > 2 * self.pattern.len() + SLACK
        {
            return None;
        }
        let is_last_resort = edit.penalty == Penalty::LastResort;
        let mut surprise = match edit.penalty {
            Penalty::Chars(surprise) | Penalty::NeedsProof(_, surprise) => surprise,
            Penalty::LastResort if self.goal.concession == Some(Concession::LongRuns) => 0,
            Penalty::Elaborate if self.goal.equivalence == Equivalence::Matches => 24,
            Penalty::LastResort | Penalty::Elaborate => return None,
        };
        let arena = Bump::new();
        let (prepared, mut matcher) = self.parse(&arena, edited, budget)?;
        if prepared.written.groups.names() != self.original.written.groups.names() {
            return None;
        }
        let [old, new] = [(self.pattern, &self.original.written), (edited, &prepared.written)];
        if quirks::adds_unsafe_lookbehind(old, new) {
            return None;
        }
        match stack::risk(old, new) {
            Risk::None => {}
            Risk::Deeper => surprise += DEEPER,
            Risk::Overflow => return None,
        }
        let power = match fault {
            Some(fault) if !is_last_resort => fault.power_left(&mut matcher, budget)?,
            _ => 0,
        };
        let changes = self.corpus.changes(&mut matcher, self.goal, budget)?;
        let wrong_examples = self.corpus.wrong_examples(&prepared, &mut matcher, budget).len();
        (wrong_examples <= wrong_before).then_some(Score {
            has_stalled: wrong_examples == wrong_before && wrong_before > 0,
            wrong_examples,
            power,
            is_last_resort,
            lost: changes.lost,
            flipped: changes.flipped,
            moved: changes.moved,
            cost: surprise + edit.with.len().saturating_sub(edit.range.len()),
            len: edited.len(),
        })
    }

    fn is_proved(&mut self, edited: &str, budget: &mut Budget) -> bool {
        let wanted = self.goal.equivalence;
        wanted == Equivalence::Unproved || self.comparison(edited, budget).equivalence >= wanted
    }

    fn is_harmless(
        &self,
        before: &Prepared<'_>,
        candidate: &Candidate,
        budget: &mut Budget,
    ) -> bool {
        match candidate.edit.penalty {
            Penalty::NeedsProof(needed, _) if needed > self.goal.equivalence => {
                self.compare(before, &candidate.edited, budget).equivalence >= needed
            }
            _ => true,
        }
    }

    fn compare(&self, before: &Prepared<'_>, edited: &str, budget: &mut Budget) -> Comparison {
        let arena = Bump::new();
        let compared = Prepared::new(&arena, edited, self.options).ok().and_then(|edited| {
            let most = quirks::most_provable(before).min(quirks::most_provable(&edited));
            let trees = [&before.strict, &edited.strict];
            let found = Stages { budget, share: self.options.budget / PROOF }
                .run(|left| compare(trees, edited.drive, left))??;
            Some(if found.equivalence > most {
                Comparison { equivalence: most, differs_on: None }
            } else {
                found
            })
        });
        compared.unwrap_or(Comparison { equivalence: Equivalence::Unproved, differs_on: None })
    }

    pub(super) fn comparison(&mut self, edited: &str, budget: &mut Budget) -> Comparison {
        if let Some(comparison) = self.comparisons.get(edited) {
            return comparison.clone();
        }
        let comparison = self.compare(self.original, edited, budget);
        if let Some(text) = &comparison.differs_on {
            self.corpus.learn(text.clone(), None, budget);
        }
        self.comparisons.insert(edited.to_owned(), comparison.clone());
        comparison
    }

    /// A text on which only one of the two patterns succeeds, if a known one or an attack shows one.
    pub(super) fn known_difference(&mut self, edited: &str, budget: &mut Budget) -> Option<String> {
        let arena = Bump::new();
        let (_, mut matcher) = self.parse(&arena, edited, budget)?;
        let attacks = self.attacks.iter().flat_map(|attack| [1, 2, 3].map(|n| attack.text(n)));
        self.corpus.difference(&mut matcher, attacks, budget)
    }
}
