//! The loops that record a traced run.

use std::hint::select_unpredictable as select;

use crate::automaton::{Alphabet, Direction};
use crate::scan::{self, Skipper, Skipping};
use crate::search::dfa::{
    Action, Cell, Cursor, Driver, Halt, LazyDfa, RECORDS, SKIPS, State, Visitor,
};
use crate::search::lookaround::Context;
use crate::search::plan::sizes::MAX_STRIDE;

/// Keeps the tagged steps of a run, and its last match.
pub(super) struct Recorder<'s> {
    pub(super) steps: &'s mut [(State, usize)],
    pub(super) len: usize,
    pub(super) end: usize,
    pub(super) accept: State,
}

impl Visitor for Recorder<'_> {
    /// Without branches: which steps are tagged is hard to predict.
    #[inline(always)]
    fn visit(&mut self, _: &LazyDfa, state: State, at: usize) -> bool {
        self.end = select(state.accepts(), at, self.end);
        self.accept = select(state.accepts(), state, self.accept);
        self.steps[self.len] = (state, at);
        self.len += usize::from(state.is_tagged());
        self.len == self.steps.len()
    }

    fn can_skip(state: State) -> bool {
        !state.is_tagged()
    }
}

/// As a forward `Driver::run_through`, for a direct table, whose actions it carries out.
#[inline(always)]
pub(super) fn run_direct(
    context: &mut Context<'_>,
    table: &mut LazyDfa,
    cursor: &mut Cursor,
    limit: usize,
    recorder: &mut Recorder<'_>,
    slots: &mut [usize],
) -> Halt {
    let Context { program, plan, text, .. } = *context;
    while !context.scratch.is_stopped() {
        let (alphabet, from, skips) = (&program.alphabet, cursor.at, plan.skips_fields(text.len()));
        // Without vectors, it pauses to skip as other runs do.
        let pause = if skips { limit } else { limit.min(from + MAX_STRIDE) };
        let run = Direct { alphabet, table, text, pause, cursor, recorder, slots };
        let halt = if skips { scan::run_skipping(plan.level, run) } else { run.run(()) };
        context.spend(1 + cursor.at - from);
        let (at, (actions, _)) = (cursor.at, table.actions());
        match halt {
            Some(Halt::Limit) if at < limit => {
                if table.table.cells[cursor.state.cell(actions)] >= SKIPS {
                    cursor.at += context.skip::<false>(table, *cursor, limit);
                }
            }
            Some(Halt::Limit) | None => {
                let Some(next) = context.peek::<false>(table, cursor) else { return Halt::Dead };
                if at < limit
                    && next.state == cursor.state
                    && table.stays(program, next.state, text[at])
                {
                    table.start_skipping(program, next.state, text[at]);
                }
                let action = table.table.cells[next.state.cell(actions)];
                if action < SKIPS {
                    write(action, at, slots);
                }
                let is_full = recorder.visit(table, next.state, at);
                if at == limit {
                    return Halt::Limit;
                }
                *cursor = next;
                if is_full {
                    return Halt::Stopped(at);
                }
            }
            Some(halt) => return halt,
        }
    }
    Halt::Dead
}

#[inline(always)]
fn write(action: Action, at: usize, slots: &mut [usize]) {
    (slots[(action % RECORDS) as usize], slots[action as usize >> 16]) = (at, at);
}

struct Direct<'a, 's> {
    alphabet: &'a Alphabet,
    table: &'a LazyDfa,
    text: &'a [u8],
    pause: usize,

    cursor: &'a mut Cursor,
    recorder: &'a mut Recorder<'s>,
    slots: &'a mut [usize],
}

impl Skipping for Direct<'_, '_> {
    /// `None` at a cell that is unknown or asks.
    type Output = Option<Halt>;

    /// The groups of a pattern are mostly fields, each of which is one state that stays put. Skipping
    /// even a short one beats the mispredicted branch at its end.
    #[inline(always)]
    fn run(self, skipper: impl Skipper) -> Option<Halt> {
        let Direct { alphabet, table, text, pause, cursor, recorder, slots } = self;
        let ((actions, loops), table) = (table.actions(), &table.table);
        let Cursor { mut state, mut at } = *cursor;
        let Recorder { ref mut steps, mut len, mut end, mut accept } = *recorder;
        let within = &text[..pause];
        let padded = &text[..pause.max(scan::MIN_SKIPPED_TEXT).min(text.len())];
        let halt = loop {
            let Some(&byte) = within.get(at) else { break Some(Halt::Limit) };
            let (symbol, beyond) = match alphabet.of_byte(byte) {
                Some(symbol) => (symbol, at + 1),
                None => alphabet.read_wide(Direction::Forward, text, at),
            };
            state = match table.get(state.cell(symbol)) {
                Cell::To(next) => next,
                cell => break (cell == Cell::Dead).then_some(Halt::Dead),
            };
            let (action, mut last) =
                (table.cells[state.cell(actions)], std::mem::replace(&mut at, beyond));
            if action >= SKIPS {
                if padded.len() >= scan::MIN_SKIPPED_TEXT {
                    at = skipper.skip(&loops[(action - SKIPS) as usize], padded, at).min(pause);
                    last = select(at > beyond, at - 1, last);
                }
            } else if action != 0 {
                if action != RECORDS {
                    write(action, last, slots);
                }
                if action & RECORDS != 0 {
                    (steps[len], len) = ((state, last), len + 1);
                    if len == steps.len() {
                        (end, accept) = if state.accepts() { (last, state) } else { (end, accept) };
                        break Some(Halt::Stopped(last));
                    }
                }
            }
            (end, accept) = select(state.accepts(), (last, state), (end, accept));
        };
        (*cursor, recorder.len, recorder.end, recorder.accept) =
            (Cursor { state, at }, len, end, accept);
        halt
    }
}
