//! A run forward that knows where each of its threads started.
//!
//! Its table keeps the threads in cohorts, one for each start. The offsets of those stand in a queue
//! beside it, and a step says which to take out. So the first open start is always at hand.

use std::collections::VecDeque;

use crate::search::dfa::{Cursor, Driver, Halt, LazyDfa, Start, State, Visitor, count_steps};
use crate::search::lookaround::Context;
use crate::search::overlap::Found;

#[derive(Clone, Debug, Default)]
pub(super) struct OpenStarts {
    /// Absent if no run is under way.
    pub(super) cursor: Option<Cursor>,
    /// The offset of the text at hand in the whole, in which all else here is counted.
    base: u64,
    starts: VecDeque<u64>,
    /// The best match so far.
    best: Option<Found>,
    /// The threads that all its runs have stepped for new states.
    stepped: u64,
}

impl Visitor for OpenStarts {
    #[inline(always)]
    fn visit(&mut self, table: &LazyDfa, state: State, at: usize) -> bool {
        if !(state.accepts() | state.is_tagged()) {
            return false;
        }
        let (key, at) = (table.key(state), self.base + at as u64);
        let cohorts = key.cohorts();
        if let Some(&pattern) = key.patterns().first() {
            self.best = Some(Found { start: self.start_of(cohorts.matched, at), end: at, pattern });
        }
        count_steps(cohorts.ended.len());
        cohorts.ended.iter().rev().for_each(|&cohort| _ = self.starts.remove(cohort as usize));
        if cohorts.opens {
            self.starts.push_back(at);
        }
        key.threads().is_empty()
    }

    fn can_skip(state: State) -> bool {
        !state.is_tagged()
    }
}

impl OpenStarts {
    /// Sets out from `at`. With `retries`, no match may be empty there.
    #[inline]
    pub(super) fn begin(
        &mut self,
        context: &Context<'_>,
        table: &mut LazyDfa,
        at: usize,
        retries: bool,
    ) {
        let mut cursor = context.start::<false>(
            table,
            at,
            if retries { Start::NonEmpty } else { Start::Unanchored },
        );
        if retries {
            let initial = table.automaton(context.program).initial;
            cursor.state = table.edit(cursor.state, 0, |threads| *threads = vec![initial]);
        }
        (self.cursor, self.best) = (Some(cursor), None);
        self.starts.clear();
    }

    /// Whether its table has cost little enough. If not, the longest match has to bound the open starts,
    /// so a pattern that has none needs this run at any price.
    #[inline]
    pub(super) fn pays(&self, context: &Context<'_>, limit: usize) -> bool {
        context.plan.meters.allows_open_steps(self.stepped, self.base + limit as u64)
            || !context.program.length.is_bounded()
    }

    #[inline(always)]
    fn start_of(&self, cohort: usize, newest: u64) -> u64 {
        self.starts.get(cohort).copied().unwrap_or(newest)
    }

    /// Reads on until the best match is final, which ends the run. The error is the first open start at
    /// `limit`.
    #[inline]
    pub(super) fn run(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        limit: usize,
    ) -> Result<Found, u64> {
        let end = self.base + limit as u64;
        let mut cursor = self.cursor.take().ok_or(end)?;
        let stepped = table.stepped;
        let is_alive = context.run::<false, _>(table, &mut cursor, limit, self) == Halt::Limit;
        let next = is_alive.then(|| context.step_ahead(table, &mut cursor)).flatten();
        self.stepped += table.stepped - stepped;
        let Some(key) = next.map(|next| table.key(next)) else { return self.best.ok_or(end) };
        let cohorts = key.cohorts();
        if let ([], &[pattern]) = (key.threads(), key.patterns()) {
            return Ok(Found { start: self.start_of(cohorts.matched, end), end, pattern });
        }
        self.cursor = Some(cursor);
        let first =
            cohorts.ended.iter().zip(0..).take_while(|(ended, index)| *ended == index).count();
        Err(self.start_of(first, end))
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(super) fn trim(&mut self, bytes: usize) {
        self.base += bytes as u64;
        self.cursor =
            self.cursor.and_then(|it| Some(Cursor { at: it.at.checked_sub(bytes)?, ..it }));
    }
}
