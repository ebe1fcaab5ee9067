//! A program at work on one text, with its lookarounds answered on demand or from a table.

use super::answers::{LookTables, Looks};
use crate::automaton::{Direction, Look, LookId, Node, Part, Program, Symbol, word_boundary_at};
use crate::scan::Level;
use crate::search::dfa::{Accept, Cursor, Driver, Repeats, Scratch, Start, State};
use crate::search::plan::{Plan, Planned, sizes};

pub(crate) struct Context<'a> {
    pub(crate) program: &'a Program,
    pub(crate) plan: &'a Plan,
    pub(crate) text: &'a [u8],
    /// No match goes past this. Assertions and lookarounds see the whole text.
    pub(crate) end: usize,
    pub(crate) scratch: &'a mut Scratch,
    pub(crate) looks: &'a mut Looks,
}

impl<'a> Driver<'a> for Context<'a> {
    const STRIDE: usize = sizes::STRIDE;
    const MAX_STRIDE: usize = sizes::MAX_STRIDE;

    #[inline(always)]
    fn first_stride(len: usize) -> usize {
        sizes::first_stride(len)
    }

    #[inline(always)]
    fn program(&self) -> &'a Program {
        self.program
    }

    #[inline(always)]
    fn text(&self) -> &'a [u8] {
        self.text
    }

    #[inline(always)]
    fn level(&self) -> Level {
        self.plan.level
    }

    #[inline(always)]
    fn scratch(&mut self) -> &mut Scratch {
        self.scratch
    }

    #[inline(always)]
    fn goes_on(&self) -> bool {
        self.scratch.goes_on
    }

    #[inline(always)]
    fn counts(&mut self) -> bool {
        let counts = self.plan.meters.ends_writing_out(self.scratch.repeats, self.scratch.read);
        if counts {
            self.scratch.repeats = Repeats::Counted;
        }
        counts
    }

    fn charge(&mut self, threads: usize) {
        self.scratch.charge(self.plan.meters.transition_steps(threads));
    }

    fn ask(&mut self, id: LookId, at: usize) -> bool {
        let look = match &self.program.looks[id as usize] {
            Look::Around(look) => look,
            &Look::Word(boundary) => return word_boundary_at(boundary, self.text, at),
        };
        let (len, base) = (self.text.len(), self.looks.base);
        let state = &mut self.looks.states[id as usize];
        if at >= state.known {
            if state.is_streamed {
                // Only a start that is still open gets here, and its match will be looked for again.
                return false;
            } else if !self.plan.meters.ends_lookaround_runs(state.spent, base + len as u64) {
                if let Some(matches) = self.matches_nearby(id, look.direction, at) {
                    return matches != look.negated;
                }
                let matches = self.with_look(id, |context, tables| match look.direction {
                    Direction::Forward => context.matches_from::<false>(tables, at, len),
                    Direction::Backward => context.matches_from::<true>(tables, at, 0),
                });
                return matches != look.negated;
            }
            self.tabulate(id, look.direction, len, None);
        }
        let bits = &self.looks.states[id as usize].bits;
        (bits[at / 64] >> (at % 64) & 1 != 0) != look.negated
    }
}

impl<'a> Planned<'a> for Context<'a> {
    #[inline(always)]
    fn plan(&self) -> &'a Plan {
        self.plan
    }

    #[inline(always)]
    fn searched(&self) -> &'a [u8] {
        &self.text[..self.end]
    }
}

impl Context<'_> {
    /// Whether the edges through `node` can be taken at `at`, between these symbols.
    #[inline]
    pub(crate) fn passes(&mut self, node: Node, at: usize, sides: (Symbol, Symbol)) -> bool {
        match node {
            Node::Assertion { index, .. } => self.program.holds(index, sides.0, sides.1),
            _ if sides.1 == self.program.alphabet.unknown() && self.program.peeks(node) => true,
            Node::Look { look, .. } => self.ask(look, at),
            _ => true,
        }
    }

    /// The result of runs with repeats written out, unless counters take over before they are done.
    #[inline(always)]
    pub(crate) fn unless_counting<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.begin_shortcut()?;
        let result = work(self);
        self.end_shortcut(result)
    }

    /// The two halves of that, for work that needs more than a context.
    #[inline(always)]
    pub(crate) fn begin_shortcut(&mut self) -> Option<()> {
        self.scratch.may_give_up = !self.counts();
        self.scratch.may_give_up.then_some(())
    }

    #[inline(always)]
    pub(crate) fn end_shortcut<T>(&mut self, result: T) -> Option<T> {
        self.scratch.may_give_up = false;
        (self.scratch.repeats != Repeats::Counted).then_some(result)
    }

    /// Whether the body of a look matches from `at`, if a few steps through known cells tell. It has a
    /// frame of its own, since that of `ask` is on the stack once for each lookaround around this one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches_nearby(&mut self, id: LookId, direction: Direction, at: usize) -> Option<bool> {
        let (program, text, mut end) = (self.program, self.text, Accept::<true>::NONE);
        let state = &mut self.looks.states[id as usize];
        let table =
            state.tables.as_mut().map(|tables| &mut tables.outward).filter(|it| it.is_used())?;
        let (read, is_over) = match direction {
            Direction::Forward => {
                table.glance::<false>(program, text, at, sizes::SHORT_RUN, &mut end)
            }
            Direction::Backward => {
                table.glance::<true>(program, text, at, sizes::SHORT_RUN, &mut end)
            }
        };
        state.spent = state.spent.saturating_add(1 + read.at.abs_diff(at) as u64);
        if is_over && read.at == text.len() {
            self.note_end();
        }
        is_over.then_some(end.get().is_some())
    }

    /// Whether the body of a look matches from `at` toward `limit`.
    #[inline]
    fn matches_from<const BACK: bool>(
        &mut self,
        tables: &mut LookTables,
        at: usize,
        limit: usize,
    ) -> bool {
        let nearest = |context: &mut Self| context.nearest::<BACK>(&mut tables.outward, at, limit);
        self.unless_counting(nearest).map_or_else(
            || {
                let (dfa, mut matches) =
                    (tables.counting(self.program, Direction::of(BACK)), false);
                self.note_end();
                dfa.start::<BACK, _>(self, at, Start::Anchored);
                dfa.run::<BACK>(self, limit, |_, _| {
                    matches = true;
                    true
                });
                matches
            },
            |end| end.is_some(),
        )
    }

    /// Lends out a look's tables, and puts what is read meanwhile on that look's own meter.
    #[inline]
    pub(crate) fn with_look<T>(
        &mut self,
        id: LookId,
        work: impl FnOnce(&mut Self, &mut LookTables) -> T,
    ) -> T {
        let looks = &mut self.looks;
        let limit = looks.table_limit;
        let mut tables = (looks.states[id as usize].tables.take())
            .unwrap_or_else(|| LookTables::new(self.program, id, limit));
        let meters = self.plan.meters;
        let Scratch { read, repeats, may_give_up, .. } = *self.scratch;
        let always_counts =
            meters.always_counts(self.program.longest_count(Part::Look(id)), self.text.len());
        self.scratch.repeats = if always_counts { Repeats::Counted } else { Repeats::default() };
        (self.scratch.read, self.scratch.may_give_up) = (0, false);
        let result = work(self, &mut tables);
        let steps = if always_counts { 0 } else { meters.steps_as_bytes(self.scratch.repeats) };
        let state = &mut self.looks.states[id as usize];
        state.spent = state.spent.saturating_add(self.scratch.read).saturating_add(steps);
        (self.scratch.read, self.scratch.repeats) = (read, repeats);
        self.scratch.may_give_up = may_give_up;
        state.tables = Some(tables);
        result
    }

    /// Makes the bits known from the text up to `limit`: all, or in a stream those up to `settled`.
    #[inline(never)]
    pub(crate) fn tabulate(
        &mut self,
        id: LookId,
        direction: Direction,
        limit: usize,
        settled: Option<usize>,
    ) {
        let state = &mut self.looks.states[id as usize];
        let (mut bits, known, mut pass) =
            (std::mem::take(&mut state.bits), state.known, state.pass);
        bits.resize(limit / 64 + 1, 0);
        self.note_end();
        self.with_look(id, |context, tables| match direction {
            Direction::Forward => {
                let first = context.align(known).min(limit);
                context.record::<true>(tables, &mut None, [limit, first], &mut bits);
            }
            Direction::Backward => {
                // Counters could not take over later, when the start of the stream is gone.
                if settled.is_some() && tables.inward.could_count(context.program) {
                    context.scratch.repeats = Repeats::Counted;
                }
                context.record::<false>(tables, &mut pass, [0, limit], &mut bits);
            }
        });
        let state = &mut self.looks.states[id as usize];
        (state.bits, state.known, state.pass) = (bits, settled.unwrap_or(limit) + 1, pass);
    }

    /// Sets the bit of each offset at which a pass from `origin` to `limit` accepts. It goes on from
    /// `pass`, if it has begun.
    fn record<const BACK: bool>(
        &mut self,
        tables: &mut LookTables,
        pass: &mut Option<Cursor>,
        [origin, limit]: [usize; 2],
        bits: &mut [u64],
    ) {
        let mut record = |accepts: bool, at: usize| {
            bits[at / 64] |= u64::from(accepts) << (at % 64);
            false
        };
        let (inward, resumed) = (&mut tables.inward, *pass);
        *pass = self.unless_counting(|context| {
            let mut cursor =
                resumed.unwrap_or_else(|| context.start::<BACK>(inward, origin, Start::Unanchored));
            let mut record = |state: State, at| record(state.accepts(), at);
            context.run_through::<BACK>(inward, &mut cursor, limit, &mut record);
            cursor
        });
        if pass.is_none() {
            let dfa = tables.counting(self.program, Direction::of(BACK));
            dfa.cursor = resumed;
            if resumed.is_none() {
                dfa.start::<BACK, _>(self, origin, Start::Unanchored);
            }
            dfa.run::<BACK>(self, limit, |_, at| record(true, at));
            *pass = dfa.cursor;
        }
    }
}
