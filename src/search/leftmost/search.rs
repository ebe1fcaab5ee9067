//! One search: whether there is a match, which patterns match, and the leftmost-first match.
//!
//! Each reads the text a bounded number of times. Only iterating them needs a further meter.

use super::batch::{self, Batch};
use super::counted::Counting;
use super::liveness::Liveness;
use super::pattern_set::PatternSet;
use super::span::{Goal, Span, unset};
use super::trace::Trace;
use crate::automaton::{Direction, Node, Part, Signal};
use crate::search::dfa::{Cursor, Dfas, Driver, Halt, LastAccept, LazyDfa, Repeats, Start, State};
use crate::search::lookaround::Context;
use crate::search::plan::sizes::{FIRST_REVIEW, MAX_ATTEMPTS};
use crate::search::plan::{Anchor, Candidates};

/// What a search for ordinary matches works with.
pub(crate) struct Search<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) dfas: &'a mut Dfas,
    pub(crate) candidates: &'a mut Candidates,
    pub(crate) trace: &'a mut Trace,
    pub(crate) counting: &'a mut Option<Box<Counting>>,
    pub(crate) liveness: &'a mut Option<Box<Liveness>>,
    pub(crate) batch: &'a mut Batch,
    pub(crate) anchor: Anchor,
}

/// A match, and whether the trace holds its groups.
#[derive(Clone, Copy)]
pub(crate) struct Located {
    pub(crate) span: Span,
    pub(crate) traced: Traced,
}

/// As wide as an offset. Copying the padding after a `bool` stalled every match on a store.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
pub(crate) enum Traced {
    No,
    Yes,
}

impl Located {
    #[inline(always)]
    pub(crate) fn at(start: usize, end: usize) -> Located {
        Located { span: Span { start, end }, traced: Traced::No }
    }
}

impl Search<'_> {
    /// The first offset at which a match that starts from `at` on ends.
    #[inline]
    pub(crate) fn earliest_end(&mut self, at: usize) -> Option<usize> {
        match self.context.program.has_counters {
            true => self.earliest_end_or_count(at),
            false => self.written_earliest_end(at),
        }
    }

    #[inline(never)]
    fn earliest_end_or_count(&mut self, at: usize) -> Option<usize> {
        self.unless_counting(|search| search.written_earliest_end(at)).unwrap_or_else(|| {
            let (at, mut end) = (self.first_start(at), None);
            let Search { context, dfas, candidates, .. } = self;
            Counting::each_end(context, dfas, candidates, at, |_, at| end.replace(at).is_none());
            end
        })
    }

    #[inline(always)]
    fn written_earliest_end(&mut self, at: usize) -> Option<usize> {
        let Search { context, dfas, .. } = self;
        if let Some(distance) = context.plan.from_end {
            let ends = last_ends(context, distance, at);
            return ends
                .filter(|&end| context.nearest::<true>(&mut dfas.backward, end, at).is_some())
                .last();
        }
        let mut end = None;
        self.each_end(at, |_, at| end.replace(at).is_none());
        end
    }

    /// Adds each pattern that matches from `at` on.
    pub(crate) fn which(&mut self, at: usize, matched: &mut PatternSet) {
        if self.unless_counting(|search| search.written_which(at, matched)).is_none() {
            self.counted_which(at, matched);
        }
    }

    #[inline(never)]
    fn counted_which(&mut self, at: usize, matched: &mut PatternSet) {
        let Search { context, dfas, candidates, anchor, .. } = self;
        let (total, limit) = (context.program.patterns.len(), context.end);
        let least = if *anchor == Anchor::Both { limit } else { at };
        let note = |matched: &mut PatternSet, pattern, end| {
            if end >= least {
                matched.insert(pattern);
            }
            matched.len() == total
        };
        if *anchor == Anchor::None {
            return Counting::each_end(context, dfas, candidates, at, |pattern, end| {
                note(matched, pattern, end)
            });
        } else if context.align(at) != at {
            return;
        }
        let dfa = &mut dfas.counted(context.program).forward;
        dfa.start::<false, _>(context, at, Start::Anchored);
        let mut pause = least;
        loop {
            pause = context.align(limit.min(pause + FIRST_REVIEW.max(pause - at)));
            dfa.run::<false>(context, pause, |pattern, end| note(matched, pattern, end));
            let is_new = |code| matches!(Signal::decode(code), Signal::Match(pattern) if !matched.contains(pattern as usize));
            let goes_on = |cursor: Cursor| {
                cursor.at == pause && can_reach(context, dfa.table(), cursor.state, is_new)
            };
            if pause == limit || !dfa.cursor.is_some_and(goes_on) {
                return;
            }
        }
    }

    #[inline(always)]
    fn written_which(&mut self, at: usize, matched: &mut PatternSet) {
        let total = self.context.program.patterns.len();
        let note = |matched: &mut PatternSet, patterns: &[u32]| {
            patterns.iter().for_each(|&pattern| matched.insert(pattern));
            matched.len() == total
        };
        if self.anchor == Anchor::None {
            self.each_end(at, |patterns, _| note(matched, patterns));
        } else if self.context.align(at) == at {
            let (context, table) = (&mut self.context, &mut self.dfas.forward);
            let mut cursor = context.start::<false>(table, at, Start::Anchored);
            let least = if self.anchor == Anchor::Both { context.end } else { at };
            // The threads of `(?s)".*?"` live on after its match, and a lexer would follow them to
            // the end of the text for each token. So the run pauses each time its length doubles.
            let mut pause = least;
            loop {
                pause = context.align(context.end.min(pause + FIRST_REVIEW.max(pause - at)));
                let mut note = |patterns: &[u32], end| end >= least && note(matched, patterns);
                each_end_in(context, table, &mut cursor, usize::MAX, pause, &mut note);
                let is_new = |pattern: u32| !matched.contains(pattern as usize);
                if cursor.at < pause
                    || pause == context.end
                    || !can_reach(context, table, cursor.state, is_new)
                {
                    break;
                }
            }
        }
    }

    /// Shows `stop` the patterns that match at the first end, and wherever they change.
    #[inline(always)]
    fn each_end(&mut self, mut at: usize, mut stop: impl FnMut(&[u32], usize) -> bool) {
        let Search { context, dfas, candidates, .. } = self;
        while let Some(window) = candidates.next(context, at) {
            let mut cursor =
                context.start::<false>(&mut dfas.forward, window.first, Start::Unanchored);
            let (last, limit) = (window.last, context.end);
            if each_end_in(context, &mut dfas.forward, &mut cursor, last, limit, &mut stop) {
                return;
            }
            candidates.missed();
            candidates.overread((cursor.at - window.first) as u64);
            at = cursor.at;
        }
    }

    /// The leftmost-first match from `at` on. With `TRACE`, it is traced where that is free, and
    /// may then have written some `slots`.
    #[inline(always)]
    pub(crate) fn locate<const TRACE: bool>(
        &mut self,
        at: usize,
        slots: &mut [usize],
    ) -> Option<Located> {
        match self.context.program.has_counters {
            true => self.locate_or_count::<TRACE>(at, slots),
            false => self.written_match::<TRACE>(at, slots),
        }
    }

    #[inline(never)]
    fn locate_or_count<const TRACE: bool>(
        &mut self,
        at: usize,
        slots: &mut [usize],
    ) -> Option<Located> {
        self.unless_counting(|search| search.written_match::<TRACE>(at, slots))
            .unwrap_or_else(|| self.sure_match(at, Goal::Preferred))
    }

    /// The result of a search with repeats written out, unless counters take over before it is done.
    #[inline(always)]
    pub(super) fn unless_counting<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.context.begin_shortcut()?;
        let result = work(self);
        self.context.end_shortcut(result)
    }

    /// The leftmost match from `at` on, by what takes over from the runs of a table: the counters, or
    /// else liveness. They stay in charge for the rest of the text.
    #[inline(never)]
    pub(super) fn sure_match(&mut self, at: usize, goal: Goal) -> Option<Located> {
        let (first, end) = (self.first_start(at), self.context.end);
        match self.anchor {
            Anchor::None => self.sure_match_from(first, Start::Unanchored, goal),
            _ if self.context.align(at) != at => None,
            Anchor::Start => self.sure_match_from(at, Start::Anchored, goal),
            // That is one search, which is linear as it is.
            Anchor::Both if !self.context.program.has_counters => self.filling(at),
            Anchor::Both => {
                let Search { context, dfas, .. } = self;
                let mut fills = false;
                Counting::each_end_from(context, dfas, at, end, |_, at| fills = at == end);
                fills.then_some(Located::at(at, end))
            }
        }
    }

    pub(super) fn sure_match_from(
        &mut self,
        at: usize,
        start: Start,
        goal: Goal,
    ) -> Option<Located> {
        let Search { context, dfas, candidates, counting, liveness, .. } = self;
        if at > context.end {
            return None;
        } else if context.program.has_counters && liveness.is_none() {
            context.scratch.repeats = Repeats::Counted;
            let counting = counting.get_or_insert_default();
            if let Ok(found) = counting.locate(context, dfas, candidates, (at, start), goal) {
                return found.map(|span| Located::at(span.start, span.end));
            }
        }
        let (part, origin) = ((Part::Patterns, Direction::Forward), context.end);
        let liveness =
            liveness.get_or_insert_with(|| Box::new(Liveness::new(context, part, goal, origin)));
        liveness.next(context, at, start).map(|(start, end)| Located::at(start, end))
    }

    /// The first offset from `at` on from which a match can get as near to the end of the text as it must.
    fn first_start(&self, at: usize) -> usize {
        let Context { program, plan, text, end, .. } = self.context;
        let reach =
            plan.from_end.map(|units| program.max_bytes(program.length.max.saturating_add(units)));
        self.context.align(at.max(text.len().saturating_sub(reach.unwrap_or(usize::MAX)).min(end)))
    }

    #[inline(always)]
    fn written_match<const TRACE: bool>(
        &mut self,
        mut at: usize,
        slots: &mut [usize],
    ) -> Option<Located> {
        let (plan, text) = (self.context.plan, &self.context.text[..self.context.end]);
        if self.anchor != Anchor::None {
            return self.anchored::<TRACE>(at, slots);
        }
        if let Some(distance) = plan.from_end {
            return self.backward_from_end(distance, at);
        }
        // Trying one start at a time finds the start for free, but may read a stretch many times.
        let (origin, mut wasted) = (at, 0);
        while at <= text.len() {
            let window = self.candidates.next(&mut self.context, at)?;
            if let Some(end) = window.end {
                return Some(Located::at(window.first, end));
            }
            at = window.first;
            let last = window.last.min(text.len());
            let before = self.context.scratch.read;
            for _ in 0..MAX_ATTEMPTS {
                if at < last {
                    at = plan.skip_to_first_byte(&text[..last], at);
                }
                at = self.context.align(at);
                if at > last || plan.meters.ends_attempts(wasted, at - origin) {
                    break;
                }
                let read = self.context.scratch.read;
                if let Some(found) = self.attempt::<TRACE>(at, slots) {
                    return Some(found);
                }
                wasted += self.context.scratch.read - read;
                self.candidates.wasted(self.context.scratch.read - read);
                at += 1;
            }
            at = self.context.align(at);
            if at <= last {
                match self.unanchored(at, window.last) {
                    Ok(found) => return found,
                    Err(idle) => at = idle,
                }
            }
            self.candidates.missed();
            self.candidates.overread(self.context.scratch.read - before);
        }
        None
    }

    /// A match that has to start at `start`, and perhaps to end where the range does.
    #[inline(never)]
    fn anchored<const TRACE: bool>(
        &mut self,
        start: usize,
        slots: &mut [usize],
    ) -> Option<Located> {
        let end = self.context.end;
        let found =
            (self.context.align(start) == start).then(|| self.attempt::<TRACE>(start, slots))??;
        if self.anchor == Anchor::Start || found.span.end == end {
            return Some(found);
        }
        self.filling(start)
    }

    /// Some match from `start` to the end of the range, which need not be the preferred one from there.
    fn filling(&mut self, start: usize) -> Option<Located> {
        let end = self.context.end;
        let longest = self.context.farthest::<false>(&mut self.dfas.forward, start, end);
        (longest == Some(end)).then_some(Located::at(start, end))
    }

    /// The leftmost-first match from `at` on, by runs alone. Unlike a scanner, they note whether they
    /// have seen the end of the text. `None` if counters take over.
    #[cfg(feature = "bindings")]
    #[inline]
    pub(crate) fn locate_by_runs(
        &mut self,
        at: usize,
        slots: &mut [usize],
    ) -> Option<Option<Located>> {
        self.unless_counting(|search| match (search.anchor, slots.len()) {
            (Anchor::None, _) => search.unanchored(at, usize::MAX).ok()?,
            (Anchor::Both, _) => search.filling(at),
            (_, ..=2) => search.attempt::<false>(at, slots),
            _ => search.attempt::<true>(at, slots),
        })
    }

    /// The preferred one among the matches from `start` that are not empty.
    #[inline(never)]
    pub(super) fn non_empty(&mut self, start: usize) -> Option<Located> {
        let Search { context, dfas, .. } = self;
        let mut cursor = context.start::<false>(&mut dfas.ordered, start, Start::NonEmpty);
        let mut end = LastAccept::NONE;
        context.run_through::<false>(&mut dfas.ordered, &mut cursor, context.end, &mut end);
        Some(Located::at(start, end.get()?))
    }

    /// The pattern of a set to which a match that was just located belongs.
    pub(super) fn pattern_of(&mut self, Span { start, end }: Span, goal: Goal) -> usize {
        let Search { context, dfas, anchor, liveness, .. } = self;
        if context.program.patterns.len() == 1 {
            return 0;
        } else if let Some(liveness) = liveness {
            return liveness.pattern;
        } else if context.scratch.repeats == Repeats::Counted {
            let mut lowest = None;
            Counting::each_end_from(context, dfas, start, end, |pattern, at| {
                lowest = lowest.or((at == end).then_some(pattern as usize));
            });
            return lowest.unwrap_or(0);
        }
        // A match that is longer than the preferred one may be one that the ordered DFA drops.
        let table = if *anchor == Anchor::Both || goal == Goal::Longest {
            &mut dfas.forward
        } else {
            &mut dfas.ordered
        };
        batch::pattern_of(context, table, start, end)
    }

    /// The leftmost match of a pattern that ends within `distance` units of the end of the text.
    fn backward_from_end(&mut self, distance: usize, at: usize) -> Option<Located> {
        let (mut leftmost, mut is_tied) = (None::<Span>, false);
        for end in last_ends(&self.context, distance, at) {
            let Some(start) = self.start_of(end, at) else { continue };
            if leftmost.is_none_or(|other| start <= other.start) {
                is_tied =
                    leftmost.replace(Span { start, end }).is_some_and(|other| other.start == start);
            }
        }
        let Span { start, end } = leftmost?;
        if is_tied { self.attempt::<false>(start, &mut []) } else { Some(Located::at(start, end)) }
    }

    /// The preferred match that starts at `start`.
    #[inline(always)]
    fn attempt<const TRACE: bool>(&mut self, start: usize, slots: &mut [usize]) -> Option<Located> {
        let Search { context, dfas, trace, .. } = self;
        let len = context.end;
        if TRACE {
            unset(slots);
            slots[0] = start;
            let end = trace.run::<false>(context, &mut dfas.traced, start, len, slots)?;
            return Some(Located { span: Span { start, end }, traced: Traced::Yes });
        }
        Some(Located::at(start, context.farthest::<false>(&mut dfas.ordered, start, len)?))
    }

    /// Tries all starts from `at` on in one pass, and then reads back for the one that won. The
    /// error is an offset after `last` before which no match starts.
    #[inline(never)]
    fn unanchored(&mut self, at: usize, last: usize) -> Result<Option<Located>, usize> {
        let (context, table) = (&mut self.context, &mut self.dfas.ordered);
        let mut cursor = context.start::<false>(table, at, Start::Unanchored);
        let mut end = LastAccept::NONE;
        match context.run_window(table, &mut cursor, last, context.end, &mut end) {
            None => return Err(cursor.at),
            Some(Halt::Limit) => _ = context.finish::<false>(table, &mut cursor, &mut end),
            Some(_) => {}
        }
        Ok(end.get().and_then(|end| Some(Located::at(self.start_of(end, at)?, end))))
    }

    /// The leftmost start, from `at` on, of a match that ends at `end`.
    fn start_of(&mut self, end: usize, at: usize) -> Option<usize> {
        self.context.farthest::<true>(&mut self.dfas.backward, end, at)
    }
}

/// Whether some text could lead from `state` to the sink of a `wanted` pattern.
fn can_reach(
    context: &mut Context<'_>,
    table: &LazyDfa,
    state: State,
    wanted: impl Fn(u32) -> bool,
) -> bool {
    let automaton = table.automaton(context.program);
    let follow = &mut context.scratch.follow;
    follow.reset(automaton);
    table.key(state).threads().iter().for_each(|&thread| follow.open(thread));
    while let Some((id, _)) = follow.next(automaton, |_, _| true) {
        match automaton.node(id) {
            Node::Sink { pattern } if wanted(pattern) => return true,
            Node::Sink { pattern } => {
                if let Signal::Enter(counter) | Signal::Break(counter, _) = Signal::decode(pattern)
                {
                    follow.open(automaton.ports[counter].follow);
                }
            }
            node => node.successors().for_each(|next| follow.open(next)),
        }
    }
    false
}

/// The offsets from `at` on and within the range that are at most `distance` units before the end of
/// the text, the last first.
fn last_ends<'a>(
    context: &Context<'a>,
    distance: usize,
    at: usize,
) -> impl Iterator<Item = usize> + use<'a> {
    let Context { program, text, end, .. } = *context;
    let before =
        move |&at: &usize| (at > 0).then(|| program.alphabet.read(Direction::Backward, text, at).1);
    let ends = std::iter::successors(Some(text.len()), before).take(distance + 1);
    ends.filter(move |offset| (at..=end).contains(offset))
}

/// Shows `stop` the patterns that match at the first end from the cursor on, and wherever they change.
/// Returns whether the search is over, as it is at `limit`.
/// If not, the cursor is past `last` with no match under way.
#[inline(always)]
fn each_end_in(
    context: &mut Context<'_>,
    table: &mut LazyDfa,
    cursor: &mut Cursor,
    last: usize,
    limit: usize,
    stop: &mut impl FnMut(&[u32], usize) -> bool,
) -> bool {
    let mut accepts = |state: State, _| state.accepts();
    while let Some(halt) = context.run_window(table, cursor, last, limit, &mut accepts) {
        match halt {
            Halt::Stopped(end) if stop(table.key(cursor.state).patterns(), end) => return true,
            // While the state stays, the same patterns match.
            Halt::Stopped(_) => cursor.at += context.skip::<false>(table, *cursor, limit),
            Halt::Dead => return true,
            Halt::Limit => {
                let next = context.peek::<false>(table, cursor).map(|next| next.state);
                _ = next.is_some_and(|s| s.accepts() && stop(table.key(s).patterns(), limit));
                return true;
            }
        }
    }
    false
}
