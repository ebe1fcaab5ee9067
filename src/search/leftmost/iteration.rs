//! Iterates over matches that are chosen one for each start.
//!
//! One search may read far past its match, and the next then reads that again: `.*[^A-Z]|[A-Z]` on
//! `AAA…` is quadratic that way. So the searches share a meter, and liveness takes over.

use super::liveness::{Goal, Liveness};
use super::search::{Located, Search};
use super::span::Span;
use crate::automaton::{Direction, Part, Program};
use crate::search::dfa::{Driver, Start};
use crate::search::lookaround::Context;
use crate::search::plan::sizes::MAX_DENSITY_SAMPLE;
use crate::search::plan::{Anchor, Plan};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
// As wide as an offset, so that an iterator has no padding to stall its copies.
#[repr(usize)]
pub(crate) enum Mode {
    /// Leftmost-first, without overlap.
    #[default]
    First,
    /// The preferred match at every start.
    PerStart,
    /// Leftmost-longest, without overlap.
    Longest,
}

#[derive(Debug, Default)]
pub(crate) struct Iteration {
    mode: Mode,
    /// Matches are leftmost-first, not anchored and never empty, so each search begins at the last end.
    is_plain: bool,
    /// The next start to try. Past the text when done.
    pub(crate) at: usize,
    /// The first, from which the meter counts the text.
    origin: usize,
    /// In our own syntax, an empty match here would touch the last match, and is passed over.
    last_end: Option<usize>,
    /// There was an empty match at `at`, and the dialect looks for a longer one there.
    retries: bool,
    liveness: Option<Box<Liveness>>,
    /// The matches are dense, and come in batches.
    is_dense: bool,
    /// Otherwise their density is sampled: from which offset, how many so far, and how many in all.
    sample: (usize, usize, usize),
}

impl Iteration {
    #[inline]
    pub(crate) fn begin(&mut self, program: &Program, mode: Mode, anchor: Anchor, at: usize) {
        let is_plain = mode == Mode::First && anchor == Anchor::None && program.length.min > 0;
        *self = Iteration {
            mode,
            is_plain,
            at,
            origin: at,
            sample: (at, 0, 0),
            ..Iteration::default()
        };
    }

    /// Lets go of what is as large as the text.
    #[inline]
    pub(crate) fn end(&mut self) {
        self.liveness = None;
    }

    /// The next match, or none if it has put the next ones in the batch.
    #[inline(always)]
    pub(crate) fn next_or_batch(&mut self, search: &mut Search<'_>) -> Option<Span> {
        if (self.is_dense || search.candidates.has_starts(self.at)) && self.fill_batch(search) {
            return None;
        }
        if !self.is_plain || self.is_spent(search) {
            return self.next_of_any_kind(search);
        }
        let Some(Located { span, .. }) = search.locate::<false>(self.at, &mut []) else {
            self.at = usize::MAX;
            return None;
        };
        let is_last = search.context.end - span.end < search.context.program.length.min;
        self.at = if is_last { usize::MAX } else { span.end };
        self.count(search.context.plan, 1);
        Some(span)
    }

    #[inline(never)]
    fn next_of_any_kind(&mut self, search: &mut Search<'_>) -> Option<Span> {
        Some(self.next::<false>(search, &mut [])?.span)
    }

    /// Adds to the sample of the density of the matches.
    #[inline(always)]
    fn count(&mut self, plan: &Plan, matches: usize) {
        let (from, count, size) = &mut self.sample;
        *count += matches;
        if *count >= plan.meters.first_density_sample().max(*size) {
            self.is_dense = plan.batches_pay((self.at - *from) as u64, *count, 0);
            self.sample = (self.at, 0, (*count).min(MAX_DENSITY_SAMPLE));
        }
    }

    /// Returns whether the batch has a match.
    #[inline(never)]
    fn fill_batch(&mut self, search: &mut Search<'_>) -> bool {
        if self.is_spent(search) || search.context.scratch.is_stopped() {
            return false;
        }
        let Search { context, dfas, candidates, batch, anchor, .. } = search;
        if self.is_dense {
            self.is_dense =
                self.at < context.end && batch.fill(context, &mut dfas.ordered, &mut self.at);
            let size = if self.is_dense { 0 } else { (2 * self.sample.2).min(MAX_DENSITY_SAMPLE) };
            self.sample = (self.at, 0, size);
            return batch.waiting() > 0;
        }
        // If all matches are empty, each start has one, and the rules for what follows do not matter.
        let each_start = self.mode == Mode::PerStart || context.program.length.max == 0;
        if self.is_plain || each_start && *anchor == Anchor::None {
            batch.fill_from_chunk(context, &mut dfas.ordered, candidates, each_start, &mut self.at);
            if self.is_plain {
                self.count(context.plan, batch.waiting());
            }
        }
        batch.waiting() > 0
    }

    #[inline(always)]
    pub(crate) fn next<const TRACE: bool>(
        &mut self,
        search: &mut Search<'_>,
        slots: &mut [usize],
    ) -> Option<Located> {
        let (len, program) = (search.context.end, search.context.program);
        while len.checked_sub(self.at).is_some_and(|left| left >= program.length.min) {
            if std::mem::take(&mut self.retries) {
                if let Some(found) = self.retry(search) {
                    self.at = found.span.end;
                    return Some(found);
                }
                self.at = program.after_character(search.context.text, self.at);
                continue;
            }
            let at =
                if search.anchor == Anchor::None { search.context.align(self.at) } else { self.at };
            let found = match self.is_spent(search) {
                false => {
                    search.locate::<TRACE>(at, slots).and_then(|found| self.lengthen(search, found))
                }
                true => self.by_liveness(search, at),
            };
            let Some(found @ Located { span: Span { start, end }, .. }) = found else { break };
            self.at = match program.dialect {
                _ if search.anchor == Anchor::Both => usize::MAX,
                _ if self.mode == Mode::PerStart => start + 1,
                _ if start < end => end,
                Some(dialect)
                    if dialect.retries_after_empty_match()
                        && self.mode == Mode::First
                        && program.length.max > 0 =>
                {
                    self.retries = true;
                    start
                }
                Some(_) => program.after_character(search.context.text, start),
                None => start + 1,
            };
            let touches = self.last_end.replace(end) == Some(end);
            if !touches || self.mode == Mode::PerStart || program.dialect.is_some() {
                return Some(found);
            }
        }
        self.at = usize::MAX;
        None
    }

    /// The preferred match at `at` among those that are not empty.
    #[inline(never)]
    fn retry(&mut self, search: &mut Search<'_>) -> Option<Located> {
        let (at, is_spent) = (self.at, self.is_spent(search));
        if !is_spent {
            return search.non_empty(at);
        } else if search.context.program.has_counters {
            return search.counted_from(at, Start::NonEmpty, Goal::Preferred);
        }
        let end = self.liveness(search).non_empty_end_from(&mut search.context, at)?;
        Some(Located::at(at, end))
    }

    #[inline(always)]
    fn lengthen(&self, search: &mut Search<'_>, found: Located) -> Option<Located> {
        if self.mode != Mode::Longest {
            return Some(found);
        }
        let (context, Span { start, end }) = (&mut search.context, found.span);
        let table = &mut search.dfas.forward;
        match context
            .unless_counting(|context| context.farthest::<false>(table, start, context.end))
        {
            Some(longest) => Some(Located::at(start, longest.unwrap_or(end))),
            None => {
                // What counters know so far is of preferred matches.
                *search.counting = None;
                search.counted_from(start, Start::Anchored, Goal::Longest)
            }
        }
    }

    #[inline(never)]
    fn by_liveness(&mut self, search: &mut Search<'_>, mut at: usize) -> Option<Located> {
        if search.context.program.has_counters {
            return search.counted_match(at, self.goal());
        }
        // That is one search, which is linear as it is.
        if search.anchor == Anchor::Both {
            return search.locate::<false>(at, &mut []);
        }
        let (liveness, context) = (self.liveness(search), &mut search.context);
        let last = if search.anchor == Anchor::None { context.end } else { at };
        at = context.align(at);
        while at <= last && !context.scratch.is_stopped() {
            if let Some(end) = liveness.end_from(context, at) {
                return Some(Located::at(at, end));
            }
            at = context.align(at + 1);
        }
        None
    }

    fn goal(&self) -> Goal {
        if self.mode == Mode::Longest { Goal::Longest } else { Goal::Preferred }
    }

    fn liveness(&mut self, Search { context, .. }: &mut Search<'_>) -> &mut Liveness {
        let goal = self.goal();
        self.liveness.get_or_insert_with(|| {
            Box::new(Liveness::new(context, Part::Patterns, Direction::Forward, goal, context.end))
        })
    }

    #[inline(always)]
    fn is_spent(&self, Search { context, .. }: &Search<'_>) -> bool {
        context.plan.meters.ends_searches(context.scratch.read, context.end - self.origin)
            || context.plan.has_counters() && self.needs_counters(context)
    }

    #[inline]
    fn needs_counters(&self, Context { program, plan, scratch, end, .. }: &Context<'_>) -> bool {
        plan.meters.ends_writing_out(scratch.stepped, scratch.read)
            || plan.meters.ends_rereading(
                program,
                scratch.read,
                self.at - self.origin,
                end - self.origin,
            )
    }
}
