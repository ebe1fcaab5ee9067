//! A compiled pattern with its plan and its caches: what the public types wrap.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::cache::Cache;
use super::dfa::{Accept, Driver, Halt};
use super::leftmost::{PatternSet, Search, Span};
use super::plan::{Anchor, Plan, Query, Tuning, Window, sizes};
use super::pool::{Pool, thread_number};
use crate::automaton::{Crossing, Program, Purpose};
use crate::syntax::{self, Groups};

#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    pub(crate) syntax: syntax::Options,
    /// In bytes, for each lazy DFA. By default it follows the size of the pattern.
    pub(crate) cache_limit: Option<usize>,
    pub(crate) tuning: Tuning,
}

#[derive(Debug)]
pub(crate) struct Engine {
    compiled: Arc<Compiled>,
    pool: Arc<Pool<Cache>>,
}

/// A clone shares the compiled pattern, and has a pool with an owner of its own.
impl Clone for Engine {
    fn clone(&self) -> Engine {
        Engine { compiled: Arc::clone(&self.compiled), pool: Arc::new(Pool::clone(&self.pool)) }
    }
}

#[derive(Debug)]
struct Compiled {
    program: Program,
    /// Made by the first search, so that a pattern that is never used costs little.
    plan: OnceLock<Plan>,
    /// Serves until the searches have had this many bytes.
    minimal_plan: OnceLock<Option<Box<Plan>>>,
    unplanned: AtomicUsize,
    crossing: OnceLock<Crossing>,
    /// Copies of the groups, if some have names, by the number of the thread.
    names: Option<Box<[OnceLock<Arc<Groups>>; sizes::NAME_COPIES]>>,
    cache_limit: usize,
    tuning: Tuning,
}

impl Engine {
    pub(crate) fn new(pattern: &str, config: &Config) -> Result<Engine, syntax::Error> {
        Engine::new_set(&[pattern], config, Purpose::Groups)
    }

    pub(crate) fn new_set(
        patterns: &[impl AsRef<str>],
        &Config { ref syntax, cache_limit, tuning }: &Config,
        purpose: Purpose,
    ) -> Result<Engine, syntax::Error> {
        let program = Program::new(patterns, syntax, purpose, tuning.counter_limits())?;
        let cache_limit = cache_limit.unwrap_or_else(|| sizes::cache_limit(&program));
        let (plan, minimal_plan, unplanned, crossing) = Default::default();
        let names = program.groups.names().iter().any(Option::is_some).then(Box::default);
        let compiled = Arc::new(Compiled {
            program,
            plan,
            minimal_plan,
            unplanned,
            crossing,
            names,
            cache_limit,
            tuning,
        });
        Ok(Engine { compiled, pool: Arc::new(Pool::new()) })
    }

    /// The same engine with the same pool, for a search that outlives the borrow.
    pub(crate) fn share(&self) -> Engine {
        Engine { compiled: Arc::clone(&self.compiled), pool: Arc::clone(&self.pool) }
    }

    pub(crate) fn groups(&self) -> &Groups {
        &self.compiled.program.groups
    }

    /// What a match takes with it to look up its groups by name. Threads count their references
    /// apart, since one counter for all would have them wait on each other for every match.
    #[inline]
    pub(crate) fn names(&self) -> Option<Arc<Groups>> {
        let copy = &self.compiled.names.as_ref()?[thread_number() as usize % sizes::NAME_COPIES];
        Some(Arc::clone(copy.get_or_init(|| Arc::new(self.groups().clone()))))
    }

    pub(crate) fn describe_plan(&self) -> Vec<String> {
        self.plan().describe(&self.compiled.program)
    }

    pub(crate) fn stays_within_lines(&self) -> bool {
        matches!(self.crossing(), Crossing::None)
    }

    pub(crate) fn can_cut_between(&self, line: &[u8], next: &[u8]) -> bool {
        self.crossing().spares(&self.compiled.program, line, next)
    }

    /// Whether a match can begin with each byte. That takes far less than a plan.
    #[cfg(feature = "bindings")]
    pub(crate) fn first_bytes(&self) -> [bool; 256] {
        let first = Plan::first_bytes_of(self.program(), self.compiled.tuning);
        std::array::from_fn(|byte| first.contains(byte as u8))
    }

    pub(crate) fn lookbehind_len(&self) -> Option<usize> {
        super::pieces::lookbehind_len(self.program())
    }

    /// Whether the groups of a span of `len` bytes should wait until they are asked for.
    #[inline]
    pub(crate) fn defers_groups(&self, len: usize) -> bool {
        self.compiled.tuning.meters.defers_groups(len) && self.groups().len() > 1
    }

    fn crossing(&self) -> &Crossing {
        self.compiled.crossing.get_or_init(|| Crossing::new(&self.compiled.program))
    }

    /// The query for matches up to `end`, or `None` if there can be none.
    #[inline]
    pub(crate) fn query<'h>(
        &self,
        text: &'h [u8],
        end: usize,
        anchor: Anchor,
    ) -> Option<Query<'h>> {
        let aligned = self.program().alphabet.floor(text, end);
        (aligned == end || anchor != Anchor::Both).then_some(Query { text, end: aligned, anchor })
    }

    pub(crate) fn is_match(&self, text: &[u8], at: usize) -> bool {
        let plan = self.plan_for(text.len());
        if plan.is_anchored() {
            return plan.can_match_from_start(Query::whole(text), at)
                && self.run_from_edge::<false, true>(plan, text).is_some();
        } else if plan.is_anchored_at_end(text) && at == 0 {
            return text.len() >= plan.min_text
                && self.run_from_edge::<true, true>(plan, text).is_some();
        }
        self.has_match(plan, text, at)
    }

    #[inline(never)]
    fn has_match(&self, plan: &Plan, text: &[u8], at: usize) -> bool {
        let query = Query::whole(text);
        let Some((start, window)) =
            plan.first_candidate(self.program(), query, at, &mut Default::default())
        else {
            return false;
        };
        self.settle::<true>(text, window).is_some()
            || self
                .with_cache(plan, query, start, window, |search, at| search.earliest_end(at))
                .is_some()
    }

    /// The `NEAREST` end of a match at the start of a scanner's window, or else the preferred one, if
    /// the scanner or a few steps show it. Most hits of a prefilter are matches.
    #[inline(always)]
    fn settle<const NEAREST: bool>(&self, text: &[u8], window: Option<Window>) -> Option<usize> {
        let Window { first, end, .. } = window?;
        end.or_else(|| self.glance::<NEAREST>(text, first))
    }

    #[inline(never)]
    fn glance<const NEAREST: bool>(&self, text: &[u8], start: usize) -> Option<usize> {
        let (mut cache, mut end) = (self.take_cache(), Accept::<NEAREST>::NONE);
        let table = cache.dfas.for_ends(false, NEAREST);
        let is_over = table.is_used()
            && table.glance::<false>(self.program(), text, start, sizes::SHORT_RUN, &mut end).1;
        self.put_cache(cache);
        end.get().filter(|_| is_over)
    }

    pub(crate) fn earliest_end(&self, text: &[u8], at: usize) -> Option<usize> {
        let plan = self.plan_for(text.len());
        if plan.is_anchored() {
            return plan
                .can_match_from_start(Query::whole(text), at)
                .then(|| self.run_from_edge::<false, true>(plan, text))?;
        }
        self.once(plan, Query::whole(text), at, |_| None, |search, at| search.earliest_end(at))
    }

    /// The other end of a match from the start of the text, or with `BACK` from its end: the `NEAREST`,
    /// or else that of the preferred match. Checking a field takes so few steps that a search is set up
    /// only if they do not settle it.
    #[inline(never)]
    fn run_from_edge<const BACK: bool, const NEAREST: bool>(
        &self,
        plan: &Plan,
        text: &[u8],
    ) -> Option<usize> {
        if plan.always_counts(text.len()) {
            return self.search_from_edge(plan, text, BACK, NEAREST);
        }
        let (program, mut cache, mut end) =
            (self.program(), self.take_cache(), Accept::<NEAREST>::NONE);
        let (at, limit) = if BACK { (text.len(), 0) } else { (0, text.len()) };
        let table = cache.dfas.for_ends(BACK, NEAREST);
        let (mut cursor, is_over) =
            table.glance::<BACK>(program, text, at, sizes::first_stride(text.len()), &mut end);
        if !is_over {
            cache.begin(plan, text.len(), false, None);
            let Search { mut context, dfas, .. } =
                cache.leftmost(program, plan, Query::whole(text));
            let table = dfas.for_ends(BACK, NEAREST);
            let is_done = context.unless_counting(|context| {
                if context.run_on::<BACK, _>(table, &mut cursor, limit, true, &mut end)
                    == Halt::Limit
                {
                    context.finish::<BACK>(table, &mut cursor, &mut end);
                }
            });
            if is_done.is_none() {
                self.put_cache(cache);
                return self.search_from_edge(plan, text, BACK, NEAREST);
            }
        }
        self.put_cache(cache);
        end.get()
    }

    /// The same by a whole search, which counters need. Backward, the start may not be the nearest.
    #[inline(never)]
    fn search_from_edge(
        &self,
        plan: &Plan,
        text: &[u8],
        back: bool,
        nearest: bool,
    ) -> Option<usize> {
        self.with_cache(plan, Query::whole(text), 0, None, |search, at| match back {
            false if nearest => search.earliest_end(at),
            _ => locate(search, at).map(|span| if back { span.start } else { span.end }),
        })
    }

    /// The first match of a pattern that is anchored at an edge of the text. `None` for any other.
    #[inline(always)]
    pub(super) fn find_at_edge(&self, plan: &Plan, text: &[u8]) -> Option<Option<Span>> {
        if plan.is_anchored() {
            Some(self.run_from_edge::<false, false>(plan, text).map(|end| Span { start: 0, end }))
        } else if plan.is_anchored_at_end(text) {
            Some(
                self.run_from_edge::<true, false>(plan, text)
                    .map(|start| Span { start, end: text.len() }),
            )
        } else {
            None
        }
    }

    #[inline(always)]
    pub(crate) fn find(&self, query: Query<'_>, at: usize) -> Option<Span> {
        match query.is_whole() {
            true => self.find_in_whole(query.text, at),
            false => self.find_in_range(query, at),
        }
    }

    fn find_in_whole(&self, text: &[u8], at: usize) -> Option<Span> {
        let (plan, query) = (self.plan_for(text.len()), Query::whole(text));
        let (start, window) =
            plan.first_candidate(self.program(), query, at, &mut Default::default())?;
        if let Some(end) = self.settle::<false>(text, window) {
            return Some(Span { start, end });
        } else if start == 0
            && let Some(found) = self.find_at_edge(plan, text)
        {
            return found;
        }
        self.with_cache(plan, query, start, window, locate)
    }

    fn find_in_range(&self, query: Query<'_>, at: usize) -> Option<Span> {
        self.once(self.plan_for(query.text.len()), query, at, Some, locate)
    }

    /// Writes two slots for each group if there is a match.
    pub(crate) fn captures(
        &self,
        query: Query<'_>,
        at: usize,
        slots: &mut [usize],
    ) -> Option<Span> {
        if let [start, end] = slots {
            return self.find(query, at).inspect(|span| (*start, *end) = (span.start, span.end));
        }
        self.once(
            self.plan_for(query.text.len()),
            query,
            at,
            |_| None,
            |search, at| {
                if search.anchor == Anchor::None && search.context.plan.is_anchored() {
                    search.anchor = Anchor::Start;
                }
                let located = search.locate::<true>(at, slots)?;
                search.fill_groups(located, slots);
                Some(located.span)
            },
        )
    }

    /// Adds each pattern that matches. Returns the size that the table has grown to, if it was used.
    pub(super) fn which(&self, query: Query<'_>, at: usize, matched: &mut PatternSet) -> usize {
        let work = |search: &mut Search<'_>, at| {
            search.which(at, matched);
            Some(search.dfas.forward.size())
        };
        self.once(self.plan_for(query.text.len()), query, at, |_| None, work).unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn program(&self) -> &Program {
        &self.compiled.program
    }

    #[inline]
    pub(super) fn plan(&self) -> &Plan {
        self.compiled.plan.get_or_init(|| Plan::new(&self.compiled.program, self.compiled.tuning))
    }

    /// The plan for a search of a text of `len` bytes.
    #[inline(always)]
    pub(super) fn plan_for(&self, len: usize) -> &Plan {
        self.compiled.plan.get().unwrap_or_else(|| self.early_plan(len))
    }

    #[cold]
    fn early_plan(&self, len: usize) -> &Plan {
        let Compiled { program, minimal_plan, unplanned, tuning, .. } = &*self.compiled;
        let cost = len.min(tuning.meters.unplanned_bytes()) + sizes::UNPLANNED_CALL;
        let is_early = unplanned.fetch_add(cost, Relaxed) + cost <= tuning.meters.unplanned_bytes();
        let minimal = || {
            minimal_plan.get_or_init(|| Plan::minimal(program, *tuning).map(Box::new)).as_deref()
        };
        is_early.then(minimal).flatten().unwrap_or_else(|| self.plan())
    }

    #[cold]
    fn new_cache(&self) -> Box<Cache> {
        Box::new(Cache::new(&self.compiled.program, self.compiled.cache_limit))
    }

    #[inline(always)]
    pub(super) fn take_cache(&self) -> Box<Cache> {
        self.pool.take().unwrap_or_else(|| self.new_cache())
    }

    #[inline(always)]
    pub(super) fn put_cache(&self, cache: Box<Cache>) {
        self.pool.put(cache);
    }

    /// One search. If the prefilter is sure of the first match, `settle` may answer from that alone.
    #[inline(always)]
    fn once<T>(
        &self,
        plan: &Plan,
        query: Query<'_>,
        at: usize,
        settle: impl FnOnce(Span) -> Option<T>,
        work: impl FnOnce(&mut Search<'_>, usize) -> Option<T>,
    ) -> Option<T> {
        let (at, window) =
            plan.first_candidate(self.program(), query, at, &mut Default::default())?;
        if let Some(answer) = window.and_then(|window| settle(Span { start: at, end: window.end? }))
        {
            return Some(answer);
        }
        self.with_cache(plan, query, at, window, work)
    }

    #[inline(always)]
    fn with_cache<T>(
        &self,
        plan: &Plan,
        query: Query<'_>,
        at: usize,
        window: Option<Window>,
        work: impl FnOnce(&mut Search<'_>, usize) -> Option<T>,
    ) -> Option<T> {
        let mut cache = self.take_cache();
        cache.begin(plan, query.end - at, query.is_cut(), window);
        let answer = work(&mut cache.leftmost(&self.compiled.program, plan, query), at);
        self.put_cache(cache);
        answer
    }
}

#[inline(always)]
fn locate(search: &mut Search<'_>, at: usize) -> Option<Span> {
    Some(search.locate::<false>(at, &mut [])?.span)
}
