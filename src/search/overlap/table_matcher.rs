//! The table matcher: every span in one pass, whatever the pattern and the text.
//!
//! The match table has a row for each offset, which says for each position of the automaton where
//! the matches that have reached it started. The Σ-loop opens a start at every offset, and a start
//! that reaches the sink is a span. Only the current row is kept.
//!
//! As published, a row has a list of starts for each position, so `(a|a)*` doubles its lists at each
//! step and `a*b` copies them. Here a row is a list of *cohorts*: a set of positions, and the starts
//! that have exactly that set alive. Each start is in one cohort, so no span comes twice, and two
//! cohorts that reach the same set merge for good. A set of positions is a state of the lazy DFA, so
//! a step costs one look-up for each cohort, however many starts it holds.

use super::output::{Found, Output, Report};
use super::row_table::{Counts, Row, RowTable};
use super::starts::{Queue, Starts};
use crate::automaton::Direction;
use crate::search::dfa::{Driver, LazyDfa, Start, State, count_steps};
use crate::search::lookaround::Context;

#[derive(Debug)]
struct Cohort {
    state: State,
    starts: Starts,
}

#[derive(Debug, Default)]
pub(crate) struct TableMatcher {
    /// The offset of the row.
    pub(crate) at: usize,
    row: Vec<Cohort>,
    /// The spans that end at `queued_end` and have not been taken.
    queue: Queue,
    queued_end: u64,
    rows: RowTable,
    /// The steps since the table of rows last had no room, or since the start.
    waited: usize,
}

impl TableMatcher {
    /// No start is alive, and no span waits.
    pub(crate) fn is_idle(&self) -> bool {
        self.row.is_empty() && !self.has_queued()
    }

    /// The leftmost start that is still alive.
    pub(crate) fn leftmost(&self) -> Option<u64> {
        // A cohort merges into an older one, so the row stays in order of leftmost starts.
        self.row.first().map(|cohort| cohort.starts.leftmost)
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Found> {
        self.queue.pop().map(|(start, pattern)| Found { start, end: self.queued_end, pattern })
    }

    pub(crate) fn has_queued(&self) -> bool {
        !self.queue.is_empty()
    }

    /// If spans are only counted, counts on toward `limit` for as long as the rows repeat.
    #[inline]
    pub(crate) fn count_ahead(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        output: &mut Output,
        limit: usize,
    ) {
        self.waited = self.waited.saturating_add(1);
        let stride = context.plan.meters.row_stride();
        if output.report == Report::Count
            && self.waited >= stride
            && context.program.looks.is_empty()
        {
            self.run_rows(context, table, output, limit.min(self.at + stride));
        }
    }

    #[inline(never)]
    fn run_rows(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        output: &mut Output,
        limit: usize,
    ) {
        let (mut row, mut counts) =
            (Row::from_iter(self.row.iter().map(|it| it.state)), Counts::default());
        row.push(context.start::<false>(table, self.at, Start::Anchored).state);
        counts.iter_mut().zip(&self.row).for_each(|(count, cohort)| *count = cohort.starts.count);
        // A count needs no starts, so one bound serves for the leftmost of all cohorts.
        let leftmost = self.leftmost().unwrap_or(output.base + self.at as u64);
        let run = (&mut row, &mut counts, &mut self.at);
        let Some(spans) = self.rows.run(context, table, run, limit, output.skip_empty) else {
            self.waited = 0;
            return;
        };
        output.count += spans;
        row.pop();
        let cohort = |(state, count)| Cohort { state, starts: Starts::counted(count, leftmost) };
        self.row.clear();
        self.row.extend(row.into_iter().zip(counts).map(cohort));
    }

    /// Reports the spans that end at the row's offset, if `report`, and then moves on by
    /// one unit, if `advance`.
    #[inline]
    pub(crate) fn step(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        output: &mut Output,
        mut report: bool,
        advance: bool,
    ) {
        let at = self.at;
        let end = output.base + at as u64;
        let (symbol, beyond) = context.symbol(Direction::Forward, at);
        context.spend(beyond - at);
        table.make_room(self.row.iter_mut().map(|cohort| &mut cohort.state));
        let state = context.start::<false>(table, at, Start::Anchored).state;
        self.row.push(Cohort { state, starts: Starts::one(end) });

        count_steps(self.row.len());
        context.scratch.report_steps();
        let mut kept = 0;
        for index in 0..self.row.len() {
            let Some(state) = context.step(table, self.row[index].state, symbol, at) else {
                continue;
            };
            let starts = &self.row[index].starts;
            if report && state.accepts() && !(output.skip_empty && starts.leftmost == end) {
                let patterns = table.key(state).patterns();
                match output.report {
                    Report::All => patterns.iter().for_each(|&p| self.queue.add(starts, p)),
                    Report::Count => {
                        output.count += u128::from(starts.count) * patterns.len() as u128
                    }
                    Report::Leftmost => {
                        self.queue.add(&Starts::one(starts.leftmost), patterns[0]);
                        report = false;
                    }
                }
                self.queued_end = end;
            }
            if !advance {
                continue;
            }
            // A state's note is its place in the new row, if it is there.
            let place = table.note(state);
            let (new_row, rest) = self.row.split_at_mut(index);
            match new_row[..kept].get_mut(*place as usize).filter(|twin| twin.state == state) {
                Some(twin) => twin.starts.merge(&mut rest[0].starts, output.report == Report::All),
                None => {
                    *place = kept as u32;
                    self.row[index].state = state;
                    self.row.swap(kept, index);
                    kept += 1;
                }
            }
        }
        self.row.truncate(if advance { kept } else { self.row.len() - 1 });
        self.at = if advance { beyond } else { at };
    }
}
