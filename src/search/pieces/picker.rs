//! The matches that are chosen one for each start, in a text that arrives in pieces.
//!
//! The run that keeps the open starts finds them, and begins again after each. That may read the same
//! text many times, as the searches of a whole text may, so the counters or liveness take over here too.
//! Those read backward, from the end of the piece to the first open start. They get their turn only as
//! often as new text pays for that.

use std::collections::VecDeque;

use super::open_starts::OpenStarts;
use crate::search::dfa::{Cut, Driver, Repeats, Start, Token};
use crate::search::leftmost::{Iteration, Mode, OPEN, Place, Search, Span};
use crate::search::lookaround::Context;
use crate::search::overlap::{Found, horizon};
use crate::search::plan::{Anchor, Credit};

/// What finds the next match of the piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    /// An iteration over the piece as if it were the whole text. No start before this is open.
    Whole(usize),
    Forward,
    /// An iteration by counters or liveness that knows that the text goes on. It began at this start.
    Backward(usize),
    #[default]
    Done,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Picker {
    mode: Mode,
    /// No match to come starts before this.
    pub(crate) place: Place,
    phase: Phase,
    run: OpenStarts,
    /// The run of the counters from the first open start is alive, and has had no match. That start is
    /// then sure to be open still.
    waits: bool,
    /// The offset of the text at hand in the whole, and the last end that the piece settles.
    base: u64,
    limit: usize,
    /// The meters: the bytes read forward, and the nodes that liveness has visited for open starts.
    read: u64,
    steps: u64,
    /// The ends of pieces may need counters where the rest does not, so each has an automaton of its
    /// own. This is the one that is not in use.
    spare: Repeats,
    ready: VecDeque<Found>,
}

impl Picker {
    pub(crate) fn new(mode: Mode, spare: Repeats) -> Picker {
        Picker { mode, spare, ..Picker::default() }
    }

    /// Sets out on the text from `last`, the limit of the piece before, to `limit`. The text ends there
    /// unless there is `credit`.
    #[inline]
    pub(crate) fn begin_piece(
        &mut self,
        (search, iteration): (&mut Search<'_>, &mut Iteration),
        [last, limit]: [usize; 2],
        credit: Option<&mut Credit>,
    ) {
        (self.limit, self.phase) = (limit, Phase::Done);
        let Some(credit) = credit else {
            return self.iterate(search, iteration, Phase::Whole(usize::MAX));
        };
        let (at, meters) =
            (search.context.align(self.place.at.min(limit)), search.context.plan.meters);
        let old = last.saturating_sub(at);
        let is_long = match self.runs_forward(search) {
            true => meters.scans_piece(limit - last, old),
            false if self.reads_back(search, old, credit) => meters.scans_piece(limit - at, 0),
            false => return,
        };
        let bound = if is_long { horizon(&mut search.context, search.dfas, limit, at) } else { at };
        if bound > self.place.at.max(at.midpoint(limit)) {
            self.iterate(search, iteration, Phase::Whole(bound));
        } else {
            self.find_open_start(search, iteration);
        }
    }

    #[inline]
    fn runs_forward(&self, Search { context, .. }: &mut Search<'_>) -> bool {
        let read = self.read + self.limit.saturating_sub(self.place.at) as u64;
        let is_spent = context.plan.meters.ends_forward_runs(context.program, read, self.len());
        !context.counts()
            && self.run.pays(context, self.limit)
            && (self.run.cursor.is_some() || !is_spent)
    }

    fn len(&self) -> u64 {
        self.base + self.limit as u64
    }

    /// Whether to read the `old` bytes back to the first open start, and if so pays for that.
    fn reads_back(&mut self, search: &mut Search<'_>, old: usize, credit: &mut Credit) -> bool {
        self.waits = self.waits && self.stays_open(search);
        !self.waits && credit.pays(old)
    }

    /// Takes the run of the first open start to the limit. Returns whether it surely lives on with no match.
    fn stays_open(&self, Search { context, dfas, .. }: &mut Search<'_>) -> bool {
        let (dfa, mut matches) = (&mut dfas.counted(context.program).forward, false);
        dfa.run::<false>(context, self.limit, |_, _| {
            matches = true;
            true
        });
        context.scratch.goes_on = true;
        let stays = !matches && dfa.reads_on(context) && !dfa.has_full_counter(context.program);
        context.scratch.goes_on = false;
        stays
    }

    /// Chooses the way through the end of the piece.
    #[inline]
    fn find_open_start(&mut self, search: &mut Search<'_>, iteration: &mut Iteration) {
        if self.place.at > self.limit {
            self.phase = Phase::Done;
        } else if self.runs_forward(search) {
            self.phase = Phase::Forward;
        } else if search.context.plan.meters.allows_open_steps(self.steps, self.len()) {
            self.iterate(search, iteration, Phase::Backward(self.place.at));
        } else {
            (self.phase, self.run.cursor) = (Phase::Done, None);
        }
    }

    #[inline(never)]
    fn iterate(&mut self, search: &mut Search<'_>, iteration: &mut Iteration, phase: Phase) {
        let Search { context, candidates, counting, liveness, batch, .. } = search;
        self.restart_meter(context, matches!(phase, Phase::Whole(_)));
        batch.forget();
        candidates.chunk.forget();
        counting.iter_mut().for_each(|counting| counting.forget());
        iteration.begin(context.program, self.mode, Anchor::None, self.place);
        (self.phase, self.run.cursor, self.waits, **liveness) = (phase, None, false, None);
    }

    /// Counts the bytes read from 0 again, and perhaps `swaps` the automata.
    fn restart_meter(&mut self, Context { scratch, plan, .. }: &mut Context<'_>, swaps: bool) {
        let read = std::mem::take(&mut scratch.read);
        if scratch.repeats != Repeats::Counted {
            scratch.repeats = plan.meters.debt(scratch.repeats, read);
        }
        if swaps {
            std::mem::swap(&mut scratch.repeats, &mut self.spare);
        }
    }

    /// The next match, if it has been found already.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Found> {
        self.ready.pop_front()
    }

    /// Finds the next few matches that are final. Returns whether all of the piece have been taken.
    #[inline]
    pub(crate) fn fill(&mut self, search: &mut Search<'_>, iteration: &mut Iteration) -> bool {
        while self.phase != Phase::Done && self.ready.len() < search.context.plan.meters.picks() {
            let context = &mut search.context;
            context.scratch.goes_on = !matches!(self.phase, Phase::Whole(_));
            context.end = if context.scratch.goes_on { self.limit } else { context.text.len() };
            match self.phase {
                Phase::Forward => self.step_forward(search, iteration),
                _ => self.step_iteration(search, iteration),
            }
        }
        search.context.scratch.goes_on = false;
        self.ready.is_empty()
    }

    #[inline]
    fn step_forward(&mut self, search: &mut Search<'_>, iteration: &mut Iteration) {
        let Search { context, dfas, .. } = search;
        let cut = if self.mode == Mode::Longest { Cut::Later } else { Cut::LessPreferred };
        let (table, read) = (dfas.by_start(context.program, cut), context.scratch.read);
        if self.run.cursor.is_none() {
            self.place.skip_to(
                context.plan.skip_to_first_byte(&context.text[..self.limit], self.place.at),
            );
            if self.place.at == self.limit && context.program.length.min > 0 {
                return self.phase = Phase::Done;
            }
            self.run.begin(context, table, context.align(self.place.at), self.place.retries);
        }
        let outcome = context.unless_counting(|context| self.run.run(context, table, self.limit));
        self.read += context.scratch.read - read;
        match outcome {
            Some(Ok(found)) => {
                let [start, end] = [found.start, found.end].map(|at| (at - self.base) as usize);
                if self.place.pass(context, self.mode, Span { start, end }) {
                    self.ready.push_back(found);
                }
            }
            Some(Err(open)) => {
                self.place.skip_to((open - self.base) as usize);
                self.run.cursor.take_if(|_| self.place.at == self.limit);
                return self.phase = Phase::Done;
            }
            None => self.run.cursor = None,
        }
        self.find_open_start(search, iteration);
    }

    #[inline(never)]
    fn step_iteration(&mut self, search: &mut Search<'_>, iteration: &mut Iteration) {
        let bound = if let Phase::Whole(bound) = self.phase { bound } else { self.limit + 1 };
        let is_final = |start: usize, end: usize| start < bound && end != OPEN;
        let open = loop {
            let has_more = search.batch.waiting() == 0 && iteration.place.at <= search.context.end;
            let token = match has_more.then(|| iteration.next_or_batch(search)).flatten() {
                Some(Span { start, end }) if !is_final(start, end) => break start.min(bound),
                Some(span @ Span { start, end }) => {
                    Token { start, end, pattern: iteration.pattern_of(search, span) }
                }
                None => match search.batch.pop().filter(|token| is_final(token.start, token.end)) {
                    Some(token) => token,
                    None => break bound,
                },
            };
            self.place.pass(
                &search.context,
                self.mode,
                Span { start: token.start, end: token.end },
            );
            let [start, end] = [token.start, token.end].map(|at| self.base + at as u64);
            self.ready.push_back(Found { start, end, pattern: token.pattern as u32 });
            if self.ready.len() >= search.context.plan.meters.picks() {
                return;
            }
        };
        self.place.skip_to(open);
        let liveness = search.liveness.take();
        let Phase::Backward(began) = self.phase else {
            self.restart_meter(&mut search.context, true);
            return self.find_open_start(search, iteration);
        };
        (self.phase, self.steps) = (Phase::Done, self.steps + liveness.map_or(0, |it| it.steps()));
        let Search { context, dfas, .. } = search;
        if context.program.has_counters && self.place.at == began {
            let dfa = &mut dfas.counted(context.program).forward;
            dfa.start::<false, _>(context, context.align(began), Start::Anchored);
            self.waits = self.stays_open(search);
        }
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(crate) fn trim(&mut self, Search { context, dfas, .. }: &mut Search<'_>, bytes: usize) {
        (self.base, self.place.at) = (self.base + bytes as u64, self.place.at - bytes);
        self.run.trim(bytes);
        if self.waits {
            dfas.counted(context.program).forward.trim(bytes);
        }
    }
}
