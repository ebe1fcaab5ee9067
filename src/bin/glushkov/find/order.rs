//! Puts the output of the threads back in the order of their jobs, in bounded memory.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};

use super::args::Show;
use super::input::{Features, Input};
use super::output::format::Format;
use crate::io::terminal::{complain, emit_or_exit, exit};

/// How far the threads may get ahead of the oldest unfinished job.
const MOST_HELD_BYTES: usize = 8 << 20;
const MOST_HELD_JOBS: usize = 1024;

/// What a finished job leaves to print.
pub enum Output<'a> {
    Text(Vec<u8>),
    Summary(Arc<Input<'a>>),
}

pub struct Order<'a> {
    format: &'a Format<'a>,
    state: Mutex<State<'a>>,
    advanced: Condvar,
}

#[derive(Default)]
struct State<'a> {
    /// The ticket of the job that may print.
    turn: u64,
    held: BTreeMap<u64, Output<'a>>,
    held_bytes: usize,
    outcome: Outcome,
}

/// Each is true if it is so for some input.
#[derive(Default)]
pub struct Outcome {
    pub found: bool,
    pub failed: bool,
    pub features: Features,
}

impl<'a> Order<'a> {
    pub fn new(format: &'a Format<'a>) -> Order<'a> {
        Order { format, state: Mutex::default(), advanced: Condvar::new() }
    }

    /// Prints a part of a job's output, once all earlier jobs are printed.
    pub fn print(&self, ticket: u64, text: &[u8]) {
        drop(self.wait_until(|state| state.turn == ticket));
        emit(text);
    }

    /// Ends a job. Its output is printed now, or else by the thread that ends the one before.
    pub fn finish(&self, ticket: u64, output: Output<'a>) {
        let mut state = self.wait_until(|state| {
            let fits = state.held_bytes + output.size() <= MOST_HELD_BYTES;
            state.turn == ticket || fits && state.held.len() < MOST_HELD_JOBS
        });
        let state = &mut *state;
        state.held_bytes += output.size();
        state.held.insert(ticket, output);
        while let Some(output) = state.held.remove(&state.turn) {
            state.held_bytes -= output.size();
            match output {
                Output::Text(text) => emit(&text),
                Output::Summary(input) => self.sum_up(&input, &mut state.outcome),
            }
            state.turn += 1;
        }
        self.advanced.notify_all();
    }

    pub fn outcome(self) -> Outcome {
        self.state.into_inner().unwrap().outcome
    }

    fn sum_up(&self, input: &Input, outcome: &mut Outcome) {
        outcome.found |= input.matches() > 0;
        outcome.failed |= input.error().is_some();
        outcome.features = outcome.features.union(input.features());
        let say = |what: &dyn Display| complain(format_args!("{}: {what}", input.name().display()));
        if let Some(doubt) = input.doubted() {
            say(&format_args!("warning: {doubt}"));
        }
        if let Some(advice) = input.advice().filter(|_| self.format.with_messages) {
            say(&format_args!("note: {advice}"));
        }
        // After an error, matches are still worth telling, but their absence says nothing.
        let is_searched = input.skipped().is_none() && input.error().is_none();
        if self.format.show != Show::Matches && (is_searched || input.matches() > 0) {
            emit(&self.format.summary(input));
        }
        match (input.error(), input.skipped()) {
            (Some(error), _) if self.format.with_messages => say(error),
            (_, Some(Some(note))) if self.format.with_messages => say(note),
            _ => {}
        }
        // As in grep, a match settles `-q`, whatever else went or would go wrong.
        if outcome.found && self.format.show == Show::Nothing {
            exit(0);
        }
    }

    fn wait_until(&self, ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State<'a>> {
        self.advanced.wait_while(self.state.lock().unwrap(), |state| !ready(state)).unwrap()
    }
}

impl Output<'_> {
    fn size(&self) -> usize {
        match self {
            Output::Text(text) => text.capacity(),
            Output::Summary(_) => 0,
        }
    }
}

/// A reader such as `head` closes the pipe once it has what it wants, which is a success.
fn emit(text: &[u8]) {
    emit_or_exit(text, 0);
}
