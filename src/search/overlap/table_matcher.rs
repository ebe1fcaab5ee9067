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
//!
//! At a counter, a cohort parks its starts until they may leave. `parked/` keeps those.

use super::output::{Found, Output, Report};
use super::parked::{Cohort, Parked};
use super::row_table::{Counts, Row, RowTable};
use super::search::Search;
use super::starts::{Queue, Starts};
use crate::automaton::{Direction, Program, Signal};
use crate::search::dfa::{Driver, Start, count_steps};

#[derive(Clone, Debug, Default)]
pub(crate) struct TableMatcher {
    /// The offset of the row.
    pub(crate) at: usize,
    row: Vec<Cohort>,
    /// Absent if repeats are written out.
    pub(super) parked: Option<Box<Parked>>,
    /// The spans that end at `queued_end` and have not been taken.
    queue: Queue,
    queued_end: u64,
    rows: RowTable,
    /// The steps since the table of rows last had no room, or since the start.
    waited: usize,
}

impl TableMatcher {
    /// With every repeat written out.
    pub(super) fn written(at: usize) -> Box<TableMatcher> {
        Box::new(TableMatcher { at, ..TableMatcher::default() })
    }

    pub(super) fn counted(program: &Program, at: usize) -> Box<TableMatcher> {
        let parked = Some(Box::new(Parked::new(program)));
        Box::new(TableMatcher { at, parked, ..TableMatcher::default() })
    }

    /// Forgets every start, and goes on from `at`.
    pub(super) fn restart(&mut self, at: usize) {
        self.at = at;
        self.row.clear();
        self.parked.iter_mut().for_each(|parked| parked.clear());
    }

    /// No start is alive outside a counter, and no span waits.
    pub(super) fn is_idle(&self) -> bool {
        self.row.is_empty() && !self.has_queued()
    }

    /// About the work that `leftmost` takes.
    pub(super) fn size(&self) -> usize {
        self.row.len() + self.parked.as_ref().map_or(0, |parked| parked.size())
    }

    /// No span that has yet to end starts before this offset of the whole text. Starts that are only
    /// counted may, once they have been in a counter.
    pub(crate) fn leftmost(&mut self, output: &Output) -> u64 {
        let Self { row, parked, at, .. } = self;
        let parked = parked.as_mut().and_then(|parked| parked.leftmost(row, output.report));
        let own = row.iter().filter_map(|cohort| Some(cohort.own.as_ref()?.leftmost));
        own.chain(parked).fold(output.base + *at as u64, u64::min)
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Found> {
        self.queue.pop().map(|(start, pattern)| Found { start, end: self.queued_end, pattern })
    }

    pub(super) fn has_queued(&self) -> bool {
        !self.queue.is_empty()
    }

    /// If spans are only counted, counts on toward `limit` for as long as the rows repeat.
    #[inline]
    pub(super) fn count_ahead(
        &mut self,
        search: &mut Search<'_>,
        output: &mut Output,
        limit: usize,
    ) {
        self.waited = self.waited.saturating_add(1);
        let stride = search.context.plan.meters.row_stride();
        if output.report == Report::Count
            && self.waited >= stride
            && search.context.program.looks.is_empty()
        {
            self.run_rows(search, output, limit.min(self.at + stride));
        }
    }

    #[inline(never)]
    fn run_rows(
        &mut self,
        Search { context, dfas, .. }: &mut Search<'_>,
        output: &mut Output,
        limit: usize,
    ) {
        let (mut row, mut counts) =
            (Row::from_iter(self.row.iter().map(|it| it.state)), Counts::default());
        row.push(context.start::<false>(&mut dfas.forward, self.at, Start::Anchored).state);
        let starts = self.row.iter().flat_map(|cohort| &cohort.own);
        counts.iter_mut().zip(starts).for_each(|(count, starts)| *count = starts.count);
        // A count needs no starts, so one bound serves for the leftmost of all cohorts.
        let leftmost = self.leftmost(output);
        let run = (&mut row, &mut counts, &mut self.at);
        let Some(spans) = self.rows.run(context, &mut dfas.forward, run, limit, output.skip_empty)
        else {
            self.waited = 0;
            return;
        };
        output.count += spans;
        row.pop();
        let cohort = |(state, count)| Cohort::new(state, Starts::counted(count, leftmost));
        self.row.clear();
        self.row.extend(row.into_iter().zip(counts).map(cohort));
    }

    /// Reports the spans that end at the row's offset, if `report`, and then moves on by
    /// one unit, if `advance`.
    #[inline]
    pub(super) fn step(
        &mut self,
        Search { context, dfas, .. }: &mut Search<'_>,
        output: &mut Output,
        report: bool,
        advance: bool,
    ) {
        let Self { at, row, parked, queue, .. } = self;
        let (program, at, older) = (context.program, *at, row.len());
        let table =
            if parked.is_some() { &mut dfas.counted(program).cohorts } else { &mut dfas.forward };
        let (end, (symbol, beyond)) =
            (output.base + at as u64, context.symbol(Direction::Forward, at));
        context.spend(beyond - at);
        table.make_room(row.iter_mut().map(|cohort| &mut cohort.state));
        let (start, mut leftmost) =
            (context.start::<false>(table, at, Start::Anchored).state, None);
        if let Some(parked) = parked {
            parked.leave(context, table, (start, symbol, at), row);
            if report {
                leftmost = parked.report(context, table, (row, symbol, at), (output, queue));
            }
        } else if program.has_counters {
            context.scratch.charge(context.plan.meters.row_steps(older));
        }
        row.push(Cohort::new(start, Starts::one(end)));
        count_steps(row.len());
        context.scratch.report_steps();

        let mut kept = 0;
        for index in 0..row.len() {
            let (new_row, [cohort, ..]) = row.split_at_mut(index) else { break };
            let Some(state) = context.step(table, cohort.state, symbol, at) else { continue };
            for &code in if state.accepts() { table.key(state).patterns() } else { &[] } {
                match (Signal::decode(code), &cohort.own, &mut *parked) {
                    (Signal::Match(pattern), Some(starts), _)
                        if report && !(output.skip_empty && starts.leftmost == end) =>
                    {
                        match output.report {
                            Report::All => queue.add(starts, pattern),
                            Report::Count => output.count += u128::from(starts.count),
                            Report::Leftmost => {
                                let span = (starts.leftmost, pattern);
                                leftmost = Some(span.min(leftmost.unwrap_or(span)));
                            }
                        }
                    }
                    (Signal::Enter(counter), _, Some(parked)) if advance => {
                        parked.park(program, cohort, counter, output.report);
                    }
                    _ => {}
                }
            }
            if !advance || state.accepts() && table.key(state).threads().is_empty() {
                continue;
            }
            // A state's note is its place in the new row, if it is there.
            let place = table.note(state);
            let Some(twin) =
                new_row[..kept].get_mut(*place as usize).filter(|twin| twin.state == state)
            else {
                (*place, cohort.state) = (kept as u32, state);
                if kept != index {
                    row.swap(kept, index);
                }
                kept += 1;
                continue;
            };
            parked
                .iter_mut()
                .for_each(|parked| parked.merge(&mut twin.tickets, &mut cohort.tickets));
            match (&mut twin.own, &mut cohort.own) {
                (Some(starts), Some(more)) => starts.merge(more, output.report == Report::All),
                (own @ None, more) => *own = more.take(),
                _ => {}
            }
        }
        leftmost.into_iter().for_each(|(start, pattern)| queue.add(&Starts::one(start), pattern));
        row.truncate(if advance { kept } else { older });
        if let Some(parked) = parked.as_mut().filter(|_| advance) {
            parked.read(context, symbol, row, output.report);
        }
        (self.at, self.queued_end) = (if advance { beyond } else { at }, end);
    }
}
