//! Follows the preferred path from one start, and jumps over each counter.
//!
//! A thread may enter a counter only if it can leave it for a match. Entering is thus as good as
//! matching, and ends the threads after it. If none before it does better, the path goes on from the exit.

use super::region::{Exit, Region};
use crate::automaton::{Counter, LookId, Part, Program, Signal, marks_on};
use crate::scan::Level;
use crate::search::dfa::{
    Cursor, Driver, Halt, LastAccept, LazyDfa, Scratch, Start, State, Visitor,
};
use crate::search::lookaround::Context;
use crate::search::plan::counters::GUARD_COST;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// The end of the match, if there is one.
    Sure(Option<usize>),
    /// The region is too small to tell.
    Unsure,
    /// A meter has run out.
    Spent,
}

/// The bytes that the search had read when some work began, and the bytes that the work covers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub(super) read: u64,
    pub(super) len: usize,
}

impl Budget {
    pub(super) fn is_spent(self, context: &Context<'_>) -> bool {
        context.plan.meters.ends_searches(context.scratch.read - self.read, self.len)
            || context.scratch.is_stopped()
    }
}

/// The encoded tags on a path, in order, each with its offset.
#[derive(Clone, Debug, Default)]
pub(super) struct Path {
    pub(super) tags: Vec<(usize, usize)>,
    /// The tagged steps since the last counter.
    steps: Vec<(State, usize)>,
}

/// A driver that answers the guards of counters from a region.
pub(super) struct Walk<'w, 'a> {
    context: &'w mut Context<'a>,
    region: &'w Region,
    counters: &'a [Counter],
    /// The last counter and offset that were asked about.
    asked: Option<(usize, usize, Exit)>,
}

/// Keeps the last accepting step, and with `TRACE` up to `room` tagged ones.
struct Recorder<'p, const TRACE: bool> {
    accept: Option<(State, usize)>,
    steps: &'p mut Vec<(State, usize)>,
    room: usize,
}

impl<const TRACE: bool> Visitor for Recorder<'_, TRACE> {
    #[inline(always)]
    fn visit(&mut self, _: &LazyDfa, state: State, at: usize) -> bool {
        if state.accepts() {
            self.accept = Some((state, at));
        }
        if TRACE && state.is_tagged() {
            self.steps.push((state, at));
        }
        TRACE && self.steps.len() > self.room
    }

    fn can_skip(state: State) -> bool {
        !(TRACE && state.is_tagged())
    }
}

impl<'w, 'a> Walk<'w, 'a> {
    pub(super) fn new(context: &'w mut Context<'a>, region: &'w Region) -> Walk<'w, 'a> {
        let counters = &context.program.counted(Part::Patterns).counters;
        Walk { context, region, counters, asked: None }
    }

    /// With `TRACE`, it writes the tags to `path`.
    pub(super) fn run<const TRACE: bool>(
        &mut self,
        table: &mut LazyDfa,
        (mut at, start): (usize, Start),
        budget: Budget,
        path: &mut Path,
    ) -> Outcome {
        let (limit, mut left) = (self.region.end, None);
        path.tags.clear();
        while !budget.is_spent(self.context) {
            let mut cursor = self.set_out(table, at, start, left);
            let flushes = table.flushes;
            path.steps.clear();
            let room = self.context.plan.meters.max_marks().saturating_sub(path.tags.len());
            let mut recorder = Recorder::<TRACE> { accept: None, steps: &mut path.steps, room };
            match self.run_to(table, &mut cursor, limit, &mut recorder) {
                _ if self.context.scratch.is_stopped() => break,
                (Halt::Stopped(_), _) => break,
                (_, Some(last)) if self.region.is_open && !table.key(last).threads().is_empty() => {
                    return Outcome::Unsure;
                }
                _ => {}
            }
            let Some((mut accept, end)) = recorder.accept else {
                return if left.is_some() { Outcome::Unsure } else { Outcome::Sure(None) };
            };
            if table.flushes != flushes {
                let mut cursor = self.set_out(table, at, start, left);
                match self.run_to(table, &mut cursor, end, &mut { LastAccept::NONE }) {
                    (_, Some(renamed)) if !TRACE && !self.context.scratch.is_stopped() => {
                        accept = renamed
                    }
                    _ => break,
                }
            }
            if TRACE {
                path.add_tags(table, accept, end);
            }
            let Signal::Enter(counter) = Signal::decode(table.key(accept).patterns()[0]) else {
                return Outcome::Sure(Some(end));
            };
            let Exit::At(time) = self.exit(counter, end) else { return Outcome::Unsure };
            (at, left) = (self.region.offset_at(time), Some(counter));
        }
        Outcome::Spent
    }

    /// At the start of the match, or after the counter that it has `left`.
    #[inline]
    fn set_out(&self, table: &mut LazyDfa, at: usize, start: Start, left: Option<usize>) -> Cursor {
        let Some(counter) = left else { return self.start::<false>(table, at, start) };
        let start = self.start::<false>(table, at, Start::Anchored).state;
        Cursor { state: table.after_counter(self.program(), start, counter), at }
    }

    /// Also gives the state after the step out of `limit`, if the run gets that far.
    #[inline(always)]
    fn run_to(
        &mut self,
        table: &mut LazyDfa,
        cursor: &mut Cursor,
        limit: usize,
        visitor: &mut impl Visitor,
    ) -> (Halt, Option<State>) {
        let halt = Driver::run::<false, _>(self, table, cursor, limit, visitor);
        let last = (halt == Halt::Limit).then(|| self.step_ahead(table, cursor)).flatten();
        (halt, last.inspect(|&state| _ = visitor.visit(table, state, limit)))
    }

    #[inline]
    fn exit(&mut self, counter: usize, at: usize) -> Exit {
        let known = self.asked.filter(|asked| (asked.0, asked.1) == (counter, at));
        let exit =
            known.map_or_else(|| self.region.exit(&self.counters[counter], at), |asked| asked.2);
        self.asked = Some((counter, at, exit));
        exit
    }
}

impl Path {
    /// Follows the links back from the step that accepted at `end`.
    fn add_tags(&mut self, table: &LazyDfa, accept: State, end: usize) {
        let (first, mut thread) = (self.tags.len(), table.key(accept).threads().len());
        let earlier = self.steps.iter().rev().skip_while(|step| step.1 >= end);
        for &(state, at) in [(accept, end)].iter().chain(earlier) {
            let links = table.links(state);
            let [parent, trail] = links[thread];
            self.tags.extend(marks_on(links, trail).map(|tag| (tag, at)));
            thread = parent as usize;
        }
        self.tags[first..].reverse();
    }
}

impl<'a> Driver<'a> for Walk<'_, 'a> {
    const STRIDE: usize = Context::STRIDE;
    const MAX_STRIDE: usize = Context::MAX_STRIDE;

    fn first_stride(len: usize) -> usize {
        Context::first_stride(len)
    }

    fn program(&self) -> &'a Program {
        self.context.program
    }

    fn text(&self) -> &'a [u8] {
        self.context.text
    }

    fn level(&self) -> Level {
        self.context.level()
    }

    fn scratch(&mut self) -> &mut Scratch {
        self.context.scratch
    }

    fn goes_on(&self) -> bool {
        self.context.goes_on()
    }

    fn counts(&mut self) -> bool {
        true
    }

    fn charge(&mut self, _: usize) {}

    fn ask(&mut self, look: LookId, at: usize) -> bool {
        match (look as usize).checked_sub(self.context.program.looks.len()) {
            Some(counter) => {
                self.context.scratch.read += GUARD_COST;
                self.exit(counter, at) != Exit::Nowhere
            }
            None => self.context.ask(look, at),
        }
    }
}
