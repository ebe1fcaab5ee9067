//! The searches of one text with counters: which regions they fill, and when they give up.

use super::lead::Lead;
use super::region::Region;
use super::walk::{Budget, Outcome, Path, Walk};
use crate::automaton::{Part, Signal};
use crate::search::dfa::{Dfas, Driver, Start};
use crate::search::leftmost::span::{Goal, OPEN, Span};
use crate::search::lookaround::Context;
use crate::search::plan::Candidates;
use crate::search::plan::sizes::KEPT_LOOK_WORDS;

#[derive(Clone, Debug, Default)]
pub(crate) struct Counting {
    region: Region,
    /// The size of the last region, the largest so far, and the least that matches have needed.
    size: usize,
    largest: usize,
    least: usize,
    /// The scanners have nothing to add before this offset.
    asked_to: usize,
    /// Set by the first search.
    budget: Option<Budget>,
    path: Path,
}

/// The meter has run out.
pub(crate) struct Spent;

impl Counting {
    /// Prepares for another text, and lets go of what is as large as the last.
    pub(crate) fn forget(&mut self) {
        if self.largest > 64 * KEPT_LOOK_WORDS {
            *self = Counting::default();
        }
        (self.region.covered, self.region.end, self.size, self.least) = (0..0, 0, 0, 0);
        (self.asked_to, self.budget) = (0, None);
    }

    /// The leftmost match from `at` on, or with `start` the one at `at`.
    pub(crate) fn locate(
        &mut self,
        context: &mut Context<'_>,
        dfas: &mut Dfas,
        candidates: &mut Candidates,
        (mut at, start): (usize, Start),
        goal: Goal,
    ) -> Result<Option<Span>, Spent> {
        let (read, len, goes_on) =
            (context.scratch.read, context.end - at, context.scratch.goes_on);
        let budget = *self.budget.get_or_insert(Budget { read, len });
        if goes_on {
            // The scanners see only whole matches, and the last region will have to reach the end.
            (self.asked_to, self.least) = (usize::MAX, len);
        }
        let is_anchored = start != Start::Unanchored;
        while at <= context.end {
            if budget.is_spent(context) {
                return Err(Spent);
            }
            if goes_on && at == context.end {
                return Ok(Some(Span { start: at, end: OPEN }));
            } else if !self.region.covered.contains(&at) {
                if !is_anchored && at >= self.asked_to {
                    let Some(window) = candidates.next(context, at) else { break };
                    (at, self.asked_to) = (window.first, window.last + 1);
                }
                self.fill_region(context, dfas, at)?;
                candidates.overread((self.region.end - at) as u64);
            }
            if !is_anchored {
                let Some(next) = self.region.next_start(at) else {
                    at = self.region.covered.end;
                    continue;
                };
                at = next;
            }
            let table = &mut dfas.counted(context.program).ordered;
            let from = (at, if is_anchored { start } else { Start::Anchored });
            match Walk::new(context, &self.region).run::<false>(table, from, budget, &mut self.path)
            {
                Outcome::Sure(Some(mut end)) if goal == Goal::Longest => {
                    Counting::each_end_from(context, dfas, at, context.end, |_, at| end = at);
                    let is_open =
                        goes_on && dfas.counted(context.program).forward.reads_on(context);
                    return Ok(Some(Span { start: at, end: if is_open { OPEN } else { end } }));
                }
                Outcome::Sure(Some(end)) => return Ok(Some(Span { start: at, end })),
                Outcome::Sure(None) if is_anchored => break,
                Outcome::Sure(None) => at = context.align(at + 1),
                Outcome::Unsure if goes_on && self.region.end == context.end => {
                    return Ok(Some(Span { start: at, end: OPEN }));
                }
                Outcome::Unsure => {
                    debug_assert!(self.region.is_open, "a closed region is exact");
                    // A start that the scanners have not vouched for is theirs to try first.
                    if is_anchored || at < self.asked_to {
                        self.least = self.least.max(2 * (self.region.end - at));
                    }
                    self.region.covered = 0..0;
                }
                Outcome::Spent => return Err(Spent),
            }
        }
        Ok(None)
    }

    fn fill_region(
        &mut self,
        context: &mut Context<'_>,
        dfas: &mut Dfas,
        at: usize,
    ) -> Result<(), Spent> {
        let (program, meters) = (context.program, context.plan.meters);
        self.least = self.least.max(meters.first_region(program));
        self.size = meters.next_region(self.size, self.least, at.saturating_sub(self.region.end));
        let end = context.align(context.end.min(at.saturating_add(self.size)));
        if !self.has_room(context, end - at) {
            return Err(Spent);
        }
        let is_open = end < context.end || context.scratch.goes_on;
        self.region.fill(context, &mut dfas.counted(program).backward, at..end, is_open);
        Ok(())
    }

    fn has_room(&mut self, context: &Context<'_>, size: usize) -> bool {
        let counters = context.program.counted(Part::Patterns).counters.len();
        self.largest = self.largest.max(size);
        context.plan.meters.allows_region(size, counters, context.text.len())
    }

    /// The encoded tags on the preferred path of a match, in order, each with its offset. `None` if
    /// they are too costly to find this way, or if a shorter match is preferred.
    pub(crate) fn tags(
        &mut self,
        context: &mut Context<'_>,
        dfas: &mut Dfas,
        span: Span,
    ) -> Option<&[(usize, usize)]> {
        let dfas = dfas.counted(context.program);
        let from =
            (span.start, if span.start < span.end { Start::NonEmpty } else { Start::Anchored });
        let mut leads_to_end = |context: &mut Context<'_>, counting: &mut Counting, budget| {
            let mut walk = Walk::new(context, &counting.region);
            walk.run::<true>(&mut dfas.traced, from, budget, &mut counting.path)
                == Outcome::Sure(Some(span.end))
        };
        let budget = self.budget.filter(|_| self.region.covered.contains(&span.start));
        if budget.is_some_and(|budget| leads_to_end(context, self, budget)) {
            return Some(&self.path.tags);
        }
        let len = span.end - span.start;
        self.has_room(context, len).then_some(())?;
        self.region.fill(context, &mut dfas.backward, span.start..span.end, false);
        self.region.covered = 0..0;
        let budget = Budget { read: context.scratch.read, len: len + 1 };
        leads_to_end(context, self, budget).then_some(&self.path.tags)
    }

    /// Shows `visit` each pattern and end, up to `limit`, of the matches from `start`.
    pub(crate) fn each_end_from(
        context: &mut Context<'_>,
        dfas: &mut Dfas,
        start: usize,
        limit: usize,
        mut visit: impl FnMut(u32, usize),
    ) {
        let dfa = &mut dfas.counted(context.program).forward;
        dfa.start::<false, _>(context, start, Start::Anchored);
        dfa.run::<false>(context, limit, |pattern, end| {
            visit(pattern, end);
            false
        });
    }

    /// The same for all matches from `at` on, in order of their ends and until `stop` says so.
    pub(crate) fn each_end(
        context: &mut Context<'_>,
        dfas: &mut Dfas,
        candidates: &mut Candidates,
        at: usize,
        mut stop: impl FnMut(u32, usize) -> bool,
    ) {
        let (dfa, mut stops) = (&mut dfas.counted(context.program).forward, false);
        let mut lead = Lead { asked_to: at };
        dfa.start::<false, _>(context, at, Start::Unanchored);
        while !stops
            && lead.skip(context, dfa, candidates)
            && Lead::advance(context, dfa, candidates, context.end, |signal, end, _| {
                if let Signal::Match(pattern) = signal {
                    stops = stops || stop(pattern, end);
                }
            })
        {}
    }
}
