//! The iterator over the ordinary matches of a text.

use super::dfa::Token;
use super::engine::Engine;
use super::guard::CacheGuard;
use super::leftmost::{Batch, Iteration, Mode, Place, Search, Span};
use super::plan::{Query, Scanning, Window};

/// It is small, since on a short text making and moving it is much of the work. Once it has a cache,
/// that holds the rest of its state.
#[derive(Debug)]
pub(crate) struct Matches<'r, 'h> {
    guard: CacheGuard<'r>,
    query: Query<'h>,
    mode: Mode,
    /// Until there is a cache: the next start to try, which is past the text when done, and the
    /// scanner's meter.
    at: usize,
    scanning: Scanning,
}

impl<'r, 'h> Matches<'r, 'h> {
    #[inline]
    pub(crate) fn new(
        engine: &'r Engine,
        query: Query<'h>,
        at: usize,
        mode: Mode,
    ) -> Matches<'r, 'h> {
        let guard = CacheGuard::new(engine, query.text.len());
        Matches { guard, query, mode, at, scanning: Scanning::default() }
    }

    /// The next match, with its groups in `slots`.
    pub(crate) fn next_captures(&mut self, slots: &mut [usize]) -> Option<Span> {
        if let [start, end] = slots {
            return self.next().inspect(|span| (*start, *end) = (span.start, span.end));
        }
        if self.guard.cache.is_none() {
            self.open::<false>();
        }
        let (mut search, iteration) = self.iterating()?;
        let located = iteration.next::<true>(&mut search, slots)?;
        search.fill_groups(located, slots);
        Some(located.span)
    }

    /// The next match of a set, and its pattern.
    #[inline]
    pub(crate) fn next_named(&mut self) -> Option<(Span, usize)> {
        let token = self.batch().and_then(Batch::pop).or_else(|| self.search_named())?;
        Some((span_of(token), token.pattern))
    }

    fn search_named(&mut self) -> Option<Token> {
        if self.guard.cache.is_none() {
            self.open::<false>();
        }
        let Some(span @ Span { start, end }) = self.search() else { return self.batch()?.pop() };
        let (mut search, iteration) = self.iterating()?;
        Some(Token { start, end, pattern: iteration.pattern_of(&mut search, span) })
    }

    #[inline(always)]
    fn batch(&mut self) -> Option<&mut Batch> {
        Some(&mut self.guard.cache.as_mut()?.batch)
    }

    #[inline(always)]
    fn iterating(&mut self) -> Option<(Search<'_>, &mut Iteration)> {
        let CacheGuard { engine, plan, cache } = &mut self.guard;
        Some(cache.as_mut()?.iterating(engine.program(), plan, self.query))
    }

    /// With `SETTLE`, the next match for as long as a scanner alone is sure of each. Otherwise it takes
    /// a cache, if the text has a candidate.
    #[inline(never)]
    fn open<const SETTLE: bool>(&mut self) -> Option<Span> {
        let (program, plan) = (self.guard.engine.program(), self.guard.plan);
        let at = std::mem::replace(&mut self.at, usize::MAX);
        let (start, window) = plan.first_candidate(program, self.query, at, &mut self.scanning)?;
        if let Some(Window { end: Some(end), .. }) = window
            && SETTLE
            && self.mode == Mode::First
            && plan.stays_without_cache(self.scanning.spent, start)
        {
            self.at = if end < self.query.end { end } else { usize::MAX };
            return Some(Span { start, end });
        }
        if SETTLE && start == 0 && self.mode == Mode::First && self.query.is_whole() {
            // A dialect may find a longer match after an empty one, or an empty one at the end.
            let is_last =
                |span: Span| span.start < span.end && (plan.is_anchored() || plan.min_text > 0);
            if let Some(found) = self.guard.engine.find_at_edge(plan, self.query.text)
                && found.is_none_or(is_last)
            {
                return found;
            }
        }
        self.begin(start, window);
        None
    }

    #[inline(never)]
    fn begin(&mut self, start: usize, window: Option<Window>) {
        let program = self.guard.engine.program();
        let cache = self.guard.begin(self.query, start, window);
        cache.iteration.begin(program, self.mode, self.query.anchor, Place::at(start));
    }

    /// The next match, or none if the batch has the next ones.
    #[inline(never)]
    fn search(&mut self) -> Option<Span> {
        let (mut search, iteration) = self.iterating()?;
        iteration.next_or_batch(&mut search)
    }
}

#[inline(always)]
fn span_of(Token { start, end, .. }: Token) -> Span {
    Span { start, end }
}

impl Iterator for Matches<'_, '_> {
    type Item = Span;

    #[inline(always)]
    fn next(&mut self) -> Option<Span> {
        if self.guard.cache.is_none()
            && self.at <= self.query.end
            && let Some(span) = self.open::<true>()
        {
            return Some(span);
        }
        let cache = self.guard.cache.as_mut()?;
        if cache.batch.waiting() == 0
            && cache.iteration.place.at <= self.query.end
            && let Some(span) = self.search()
        {
            return Some(span);
        }
        self.batch()?.pop().map(span_of)
    }

    /// Goes through a batch in a loop of its own.
    #[inline]
    fn fold<B, F: FnMut(B, Span) -> B>(mut self, mut all: B, mut f: F) -> B {
        while let Some(span) = self.next() {
            all = f(all, span);
            if let Some(batch) = self.batch() {
                all = batch.drain().iter().fold(all, |all, &token| f(all, span_of(token)));
            }
        }
        all
    }
}
