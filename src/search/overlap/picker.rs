//! The matches that are chosen one for each start, in a text that arrives in pieces.
//!
//! Each piece is searched as if the text ended there. A start is *open* if its run is still alive at
//! the end of the piece, with a thread that the mode would prefer to any match so far. The matches
//! before the first open start are final. That start's run is kept, and until it ends no new text is
//! searched. One run backward shows that all but the last few starts cannot be open.

use std::collections::VecDeque;

use super::reach::peeks;
use crate::automaton::{Direction, Follow, Node, Part, utf8};
use crate::search::dfa::{Cursor, Dfas, Driver, Halt, LastAccept, LazyDfa, Start};
use crate::search::leftmost::{Iteration, Mode, Search, Span};
use crate::search::lookaround::Context;
use crate::search::plan::Anchor;

#[derive(Debug)]
pub(crate) struct Picker {
    mode: Mode,
    /// No match to come starts before this.
    pub(crate) at: usize,
    /// The last match ended at `at`.
    touches: bool,
    /// The run of `at`, if that start is known to be open.
    open: Option<Cursor>,
    /// No start before this is open in the piece at hand. `None` if the text ends with that.
    tail: Option<usize>,
    /// The bytes read in earlier pieces, and the length of the whole text so far.
    spent: u64,
    earned: u64,
    follow: Follow,
    /// The next matches, and whether they are the last that the piece settles.
    ready: VecDeque<Span>,
    is_done: bool,
}

impl Picker {
    pub(crate) fn new(mode: Mode) -> Picker {
        let (follow, ready) = Default::default();
        Picker {
            mode,
            at: 0,
            touches: false,
            open: None,
            tail: None,
            spent: 0,
            earned: 0,
            follow,
            ready,
            is_done: true,
        }
    }

    /// Sets out on the piece that ends where `search` does, `base` bytes into the text. Returns
    /// whether it is worth searching.
    pub(crate) fn begin_piece(
        &mut self,
        search: &mut Search<'_>,
        iteration: &mut Iteration,
        base: u64,
        is_last: bool,
    ) -> bool {
        let limit = search.context.end;
        self.earned = base + limit as u64;
        let stays_open = self.open.take().is_some_and(|run| !is_last && self.is_open(search, run));
        if stays_open || limit < self.at || !is_last && self.is_spent(search) {
            return false;
        }
        let Search { context, dfas, candidates, batch, counting, .. } = search;
        self.tail = (!is_last).then(|| first_open_start(context, dfas, self.at));
        batch.forget();
        counting.iter_mut().for_each(|counting| counting.forget());
        candidates.begin(context.plan, limit - self.at, limit < context.text.len(), None);
        iteration.begin(context.program, self.mode, Anchor::None, self.at);
        self.is_done = false;
        true
    }

    /// The next match, if it has been found already.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Span> {
        self.ready.pop_front()
    }

    /// Finds the next few matches of the piece that are final. Returns whether there is one.
    pub(crate) fn fill(&mut self, search: &mut Search<'_>, iteration: &mut Iteration) -> bool {
        while !self.is_done && self.ready.len() < search.context.plan.meters.picks() {
            match self.next(search, iteration) {
                Some(span) => self.ready.push_back(span),
                None => self.is_done = true,
            }
        }
        !self.ready.is_empty()
    }

    #[inline]
    fn next(&mut self, search: &mut Search<'_>, iteration: &mut Iteration) -> Option<Span> {
        loop {
            let found = next_in_piece(search, iteration);
            let touches = self.touches && found.is_some_and(|span| span.end == self.at);
            let is_final = self.pass(search, found.map_or(usize::MAX, |span| span.start));
            let span = found.filter(|_| is_final)?;
            if self.mode != Mode::PerStart && span.end >= self.at {
                self.at = span.end;
                // Whoever began this iteration did not know of the match before it.
                self.touches = search.context.program.dialect.is_none();
            }
            if !touches {
                return Some(span);
            }
        }
    }

    pub(crate) fn end_piece(&mut self, search: &Search<'_>, iteration: &mut Iteration) {
        self.spent = self.spent.saturating_add(search.context.scratch.read);
        iteration.end();
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(crate) fn trim(&mut self, bytes: usize) {
        self.at -= bytes;
        self.open.iter_mut().for_each(|run| run.at -= bytes);
    }

    /// Moves on to the first open start, or else just past `last`. Returns whether it got there.
    #[inline]
    fn pass(&mut self, search: &mut Search<'_>, last: usize) -> bool {
        while self.at <= last {
            let tail = self.tail;
            let next = match tail {
                None => last.min(search.context.end) + 1,
                Some(tail) if self.at < tail => tail.min(last.saturating_add(1)),
                Some(_) if self.may_be_open(search) => return false,
                Some(_) => {
                    let (context, stop) = (&search.context, last.saturating_add(1));
                    context
                        .plan
                        .skip_to_first_byte(&context.text[..context.end.min(stop)], self.at + 1)
                }
            };
            if next > search.context.end {
                (self.at, self.touches) = (next, false);
                return true;
            }
            (self.at, self.touches) = (search.context.align(next), false);
        }
        true
    }

    fn may_be_open(&mut self, search: &mut Search<'_>) -> bool {
        if self.at == search.context.end || self.is_spent(search) {
            return true;
        }
        let dialect = search.context.program.dialect;
        let retries = self.mode == Mode::First
            && dialect.is_some_and(|dialect| dialect.retries_after_empty_match());
        let start = if retries { Start::NonEmpty } else { Start::Anchored };
        let run = search.context.start::<false>(self.table(search.dfas), self.at, start);
        self.is_open(search, run)
    }

    /// Takes a run to the end of the piece, and keeps it if it is open there.
    fn is_open(&mut self, search: &mut Search<'_>, mut run: Cursor) -> bool {
        let (context, table) = (&mut search.context, self.table(search.dfas));
        let (program, limit) = (context.program, context.end);
        if context.run::<false, _>(table, &mut run, limit, &mut { LastAccept::NONE }) == Halt::Dead
        {
            return false;
        }
        let automaton = program.automaton(Part::Patterns, Direction::Forward);
        let sides = [Direction::Backward, Direction::Forward].map(|to| context.symbol(to, limit).0);
        let mut passes = |_, node| match node {
            Node::Sink { .. } => self.mode != Mode::Longest,
            node if limit == context.text.len() && peeks(program, node) => true,
            node => context.passes(node, limit, sides.into()),
        };
        self.follow.reset(automaton);
        table.key(run.state).threads().iter().rev().for_each(|&thread| self.follow.open(thread));
        let first = self.follow.next(automaton, &mut passes).map(|(id, _)| automaton.node(id));
        self.open = first.filter(|node| !matches!(node, Node::Sink { .. })).map(|_| run);
        self.open.is_some()
    }

    fn table<'d>(&self, dfas: &'d mut Dfas) -> &'d mut LazyDfa {
        if self.mode == Mode::Longest { &mut dfas.forward } else { &mut dfas.ordered }
    }

    /// Whether the matches have to wait until more text has paid for the reading so far.
    fn is_spent(&self, Search { context, .. }: &Search<'_>) -> bool {
        let spent = self.spent.saturating_add(context.scratch.read);
        context.plan.meters.ends_settling(spent, self.earned)
    }
}

/// An offset from `floor` on before which no start is open. Each start after it costs a run, so a
/// bound of four bytes for each character of a long count would be far too loose.
fn first_open_start(context: &mut Context<'_>, dfas: &mut Dfas, floor: usize) -> usize {
    let limit = context.end;
    let horizon = super::search::horizon(context, dfas, limit, floor);
    let longest = context.program.length.max;
    if limit - horizon <= longest {
        return horizon;
    }
    context.spend(limit - horizon);
    let mut units = (horizon..limit).rev().filter(|&at| !utf8::is_continuation(context.text[at]));
    units.nth(longest).unwrap_or(horizon)
}

#[inline]
fn next_in_piece(search: &mut Search<'_>, iteration: &mut Iteration) -> Option<Span> {
    if search.batch.waiting() == 0
        && iteration.at <= search.context.end
        && let Some(span) = iteration.next_or_batch(search)
    {
        return Some(span);
    }
    search.batch.pop().map(|token| Span { start: token.start, end: token.end })
}
