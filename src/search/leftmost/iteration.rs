//! Iterates over matches that are chosen one for each start.
//!
//! One search may read far past its match, and the next then reads that again: `.*[^A-Z]|[A-Z]` on
//! `AAA…` is quadratic that way. So the searches share a meter, and liveness takes over.

use super::search::{Located, Search};
use super::span::{Goal, Span};
use crate::automaton::Program;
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

/// Where an iteration stands between two matches.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    /// The next start to try. Past the text when done.
    pub(crate) at: usize,
    /// In our own syntax, an empty match here would touch the last match, and is passed over.
    touches: bool,
    /// There was an empty match here, and the dialect looks for a longer one.
    pub(crate) retries: bool,
}

impl Place {
    pub(crate) fn at(at: usize) -> Place {
        Place { at, touches: false, retries: false }
    }

    /// Moves past the match that was found from here. Returns whether that is reported.
    #[inline(always)]
    pub(crate) fn pass(
        &mut self,
        context: &Context<'_>,
        mode: Mode,
        Span { start, end }: Span,
    ) -> bool {
        let (program, is_reported) = (context.program, !self.touches || end > self.at);
        *self = match program.dialect {
            _ if mode == Mode::PerStart => Place::at(start + 1),
            _ if start < end => Place { touches: program.dialect.is_none(), ..Place::at(end) },
            Some(dialect)
                if dialect.retries_after_empty_match()
                    && mode == Mode::First
                    && program.length.max > 0 =>
            {
                Place { retries: true, ..Place::at(start) }
            }
            Some(_) => Place::at(program.after_character(context.text, start)),
            None => Place::at(start + 1),
        };
        is_reported
    }

    /// No match is left that starts before `at`.
    pub(crate) fn skip_to(&mut self, at: usize) {
        if at > self.at {
            *self = Place::at(at);
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Iteration {
    mode: Mode,
    /// Matches are leftmost-first, not anchored and never empty, so each search begins at the last end.
    is_plain: bool,
    pub(crate) place: Place,
    /// The first start, from which the meter counts the text.
    origin: usize,
    /// The matches are dense, and come in batches.
    is_dense: bool,
    /// Otherwise their density is sampled: from which offset, how many so far, and how many in all.
    sample: (usize, usize, usize),
}

impl Iteration {
    #[inline]
    pub(crate) fn begin(&mut self, program: &Program, mode: Mode, anchor: Anchor, place: Place) {
        let is_plain = mode == Mode::First && anchor == Anchor::None && program.length.min > 0;
        let (origin, sample) = (place.at, (place.at, 0, 0));
        *self = Iteration { mode, is_plain, place, origin, is_dense: false, sample };
    }

    /// The pattern of a set to which the last match belongs.
    pub(crate) fn pattern_of(&self, search: &mut Search<'_>, span: Span) -> usize {
        search.pattern_of(span, self.goal())
    }

    /// The next match, or none if it has put the next ones in the batch.
    #[inline(always)]
    pub(crate) fn next_or_batch(&mut self, search: &mut Search<'_>) -> Option<Span> {
        if (self.is_dense || search.candidates.has_starts(self.place.at)) && self.fill_batch(search)
        {
            return None;
        }
        if !self.is_plain || self.is_spent(search) {
            return self.next_of_any_kind(search);
        }
        let Some(Located { span, .. }) = search.locate::<false>(self.place.at, &mut []) else {
            self.place.at = usize::MAX;
            return None;
        };
        let is_last = search.context.end - span.end < search.context.program.length.min;
        self.place.at = if is_last { usize::MAX } else { span.end };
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
            self.is_dense = plan.batches_pay((self.place.at - *from) as u64, *count, 0);
            self.sample = (self.place.at, 0, (*count).min(MAX_DENSITY_SAMPLE));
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
            self.is_dense = self.place.at < context.end
                && batch.fill(context, &mut dfas.ordered, &mut self.place.at);
            let size = if self.is_dense { 0 } else { (2 * self.sample.2).min(MAX_DENSITY_SAMPLE) };
            self.sample = (self.place.at, 0, size);
            return batch.waiting() > 0;
        }
        // If all matches are empty, each start has one, and the rules for what follows do not matter.
        let each_start = self.mode == Mode::PerStart || context.program.length.max == 0;
        if self.is_plain || each_start && *anchor == Anchor::None {
            batch.fill_from_chunk(
                context,
                &mut dfas.ordered,
                candidates,
                each_start,
                &mut self.place.at,
            );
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
        let Context { program, text, end, .. } = search.context;
        let least = if search.context.scratch.goes_on { 0 } else { program.length.min };
        while end.checked_sub(self.place.at).is_some_and(|left| left >= least) {
            let Place { at, retries, .. } = self.place;
            let at = if search.anchor == Anchor::None { search.context.align(at) } else { at };
            let found = match (retries, self.is_spent(search)) {
                (false, false) => {
                    search.locate::<TRACE>(at, slots).and_then(|found| self.lengthen(search, found))
                }
                (false, true) => search.sure_match(at, self.goal()),
                (true, false) => search.non_empty(at),
                (true, true) => search.sure_match_from(at, Start::NonEmpty, Goal::Preferred),
            };
            match found {
                Some(found) => {
                    let is_reported = self.place.pass(&search.context, self.mode, found.span);
                    if search.anchor == Anchor::Both {
                        self.place.at = usize::MAX;
                    }
                    if is_reported {
                        return Some(found);
                    }
                }
                None if retries => self.place = Place::at(program.after_character(text, at)),
                None => break,
            }
        }
        self.place.at = usize::MAX;
        None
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
                (*search.counting, *search.liveness) = (None, None);
                search.sure_match_from(start, Start::Anchored, Goal::Longest)
            }
        }
    }

    fn goal(&self) -> Goal {
        if self.mode == Mode::Longest { Goal::Longest } else { Goal::Preferred }
    }

    #[inline(always)]
    fn is_spent(&self, Search { context, .. }: &Search<'_>) -> bool {
        context.plan.meters.ends_searches(context.scratch.read, context.end - self.origin)
            || context.scratch.goes_on
            || context.plan.has_counters() && self.needs_counters(context)
    }

    #[inline]
    fn needs_counters(&self, Context { program, plan, scratch, end, .. }: &Context<'_>) -> bool {
        plan.meters.ends_writing_out(scratch.repeats, scratch.read)
            || plan.meters.ends_rereading(
                program,
                scratch.read,
                self.place.at - self.origin,
                end - self.origin,
            )
    }
}
