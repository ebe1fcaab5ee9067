//! What the table matcher does at a counter.
//!
//! A cohort that enters one leaves a copy of its starts in the counter's queue, where they cost nothing
//! until they may leave. At each offset, all that may leave set out as one new cohort. A start can thus
//! be in several cohorts, so those that have been in a counter are kept as tickets.

use super::ledger::Ledger;
use super::tickets::{Range, Tickets};
use super::window::Window;
use crate::automaton::{Part, Program, Signal, Symbol};
use crate::search::dfa::{Driver, LazyDfa, State, count_steps};
use crate::search::lookaround::Context;
use crate::search::overlap::output::{Output, Report};
use crate::search::overlap::starts::{Queue, Starts};
use crate::search::plan::counters::{LEDGER_COST, RENUMBERING_COST};

/// A set of positions, and starts that have all of them alive.
#[derive(Clone, Debug)]
pub(crate) struct Cohort {
    pub(crate) state: State,
    /// The starts that have been in no counter, and so are in no other cohort.
    pub(crate) own: Option<Starts>,
    pub(crate) tickets: Tickets,
}

impl Cohort {
    #[inline]
    pub(crate) fn new(state: State, starts: Starts) -> Cohort {
        Cohort { state, own: Some(starts), tickets: Tickets::default() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Parked {
    /// The units that have been read.
    clock: u64,
    lanes: Vec<Window>,
    /// The lanes that may hold starts, each with its counter.
    busy: Vec<(usize, usize)>,
    ledger: Ledger,
    /// The time at which the tickets were last renumbered, the ranges that this left, and the work since.
    renumbered: u64,
    kept: usize,
    work: usize,
    /// Renumbering has shown that the tickets cost more than cohorts would with repeats written out.
    pub(crate) is_scattered: bool,
    /// The patterns that end at the offset at hand, each with the index of a cohort.
    accepted: Vec<(u32, usize)>,
}

impl Parked {
    pub(crate) fn new(program: &Program) -> Parked {
        let lanes = vec![Window::default(); program.counted(Part::Patterns).lanes().count()];
        let (clock, busy, renumbered, work, is_scattered, accepted) = Default::default();
        let (ledger, kept) = (Ledger::new(lanes.len()), lanes.len());
        Parked { clock, lanes, busy, ledger, renumbered, kept, work, is_scattered, accepted }
    }

    pub(crate) fn clear(&mut self) {
        self.busy.iter().for_each(|lane| self.lanes[lane.0].clear());
    }

    /// About the work that `leftmost` takes.
    pub(crate) fn size(&self) -> usize {
        RENUMBERING_COST as usize * self.kept + self.work
    }

    /// The leftmost start that has a ticket, unless they are only counted.
    pub(crate) fn leftmost(&mut self, row: &mut [Cohort], report: Report) -> Option<u64> {
        if report != Report::Leftmost {
            self.renumber(row, report);
            return self.ledger.leftmost();
        }
        let parked = self.busy.iter().flat_map(|lane| self.lanes[lane.0].entries());
        let running = row.iter().flat_map(|cohort| cohort.tickets.ranges()).copied();
        parked
            .map(|entry| entry.1)
            .chain(running)
            .inspect(|_| count_steps(1))
            .map(|it| it.from)
            .min()
    }

    #[inline(always)]
    fn spend(&mut self, work: usize) {
        self.work += work;
        count_steps(work);
    }

    /// Adds a cohort for the starts that leave each counter and can read `symbol`. `start` is the state
    /// of a match that begins at `at`.
    #[inline]
    pub(crate) fn leave(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        (start, symbol, at): (State, Symbol, usize),
        row: &mut Vec<Cohort>,
    ) {
        let (program, mut work) = (context.program, 0);
        for &(lane, id) in &self.busy {
            let (window, counter) =
                (&mut self.lanes[lane], &program.counted(Part::Patterns).counters[id]);
            if counter.lane(self.clock) == lane && window.advance(counter, self.clock, &mut work) {
                let state = table.after_counter(program, start, id);
                if context.step(table, state, symbol, at).is_some() {
                    row.push(Cohort { state, own: None, tickets: window.leaving(&mut work) });
                }
            }
        }
        count_steps(self.busy.len());
        self.spend(work);
    }

    /// Reports the spans of the tickets that end at `at`. If only the leftmost is wanted, it returns that
    /// start and its pattern instead.
    #[inline]
    pub(crate) fn report(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        (row, symbol, at): (&[Cohort], Symbol, usize),
        (output, queue): (&mut Output, &mut Queue),
    ) -> Option<(u64, u32)> {
        self.accepted.clear();
        for (index, cohort) in row.iter().enumerate().filter(|it| it.1.tickets.len() > 0) {
            let next = context.step(table, cohort.state, symbol, at).filter(|next| next.accepts());
            let codes = next.map_or(&[][..], |state| table.key(state).patterns()).iter();
            let patterns = codes.filter(|&&code| Signal::decode(code) == Signal::Match(code));
            self.accepted.extend(patterns.map(|&pattern| (pattern, index)));
        }
        if output.report == Report::Leftmost {
            let first =
                |&(pattern, index): &(u32, usize)| (row[index].tickets.ranges()[0].from, pattern);
            return self.accepted.iter().map(first).min();
        }
        self.accepted.sort_unstable();
        let mut work = 0;
        for same in self.accepted.chunk_by(|a, b| a.0 == b.0) {
            let mut union = Tickets::default();
            if same.len() > 1 {
                work += same.iter().map(|it| union.add(&row[it.1].tickets)).sum::<usize>();
            }
            let tickets = if same.len() > 1 { &union } else { &row[same[0].1].tickets };
            if output.report == Report::Count {
                output.count += u128::from(tickets.len());
            } else {
                let starts = tickets.ranges().iter().flat_map(|&range| self.ledger.starts(range));
                starts.for_each(|starts| queue.add(starts, same[0].0));
            }
        }
        self.spend(work);
        None
    }

    /// Leaves a copy of the cohort's starts in a counter.
    #[inline]
    pub(crate) fn park(
        &mut self,
        program: &Program,
        cohort: &mut Cohort,
        id: usize,
        report: Report,
    ) {
        let lane = program.counted(Part::Patterns).counters[id].lane(self.clock);
        if let Some(starts) = cohort.own.take() {
            // Where only the leftmost counts, a start stands for all after it, and a union is a minimum.
            let range = match report {
                Report::Leftmost => Range { lane: 0, from: starts.leftmost, to: u64::MAX },
                _ => self.ledger.issue(lane, starts, report == Report::All),
            };
            self.work += LEDGER_COST * usize::from(report == Report::All);
            self.spend(cohort.tickets.insert(range));
        }
        self.spend(cohort.tickets.ranges().len() - 1);
        if !std::mem::replace(&mut self.lanes[lane].is_busy, true) {
            self.busy.push((lane, id));
        }
        self.lanes[lane].enter(self.clock, &cohort.tickets);
    }

    /// Gives `twin` the tickets of a cohort that has reached the same state.
    #[inline]
    pub(crate) fn merge(&mut self, twin: &mut Tickets, tickets: &mut Tickets) {
        // A set that has grown by a range has to be renumbered some day.
        self.spend(twin.merge(tickets) + usize::from(twin.ranges().len() > 1));
    }

    /// Lets the parked starts read `symbol`.
    #[inline]
    pub(crate) fn read(
        &mut self,
        context: &Context<'_>,
        symbol: Symbol,
        row: &mut [Cohort],
        report: Report,
    ) {
        let program = context.program;
        self.busy.retain(|&(lane, id)| {
            let counter = &program.counted(Part::Patterns).counters[id];
            if !program
                .alphabet
                .members(counter.row[counter.phase(lane, self.clock)])
                .contains(symbol)
            {
                self.lanes[lane].clear();
            }
            self.lanes[lane].is_busy = !self.lanes[lane].is_empty();
            self.lanes[lane].is_busy
        });
        self.clock += 1;
        if self.work > 0
            && report != Report::Leftmost
            && context.plan.meters.renumbers(self.work, self.kept)
        {
            let (units, before) = (self.clock - self.renumbered, self.work);
            let (sets, classes, work) = self.renumber(row, report);
            let (meters, positions) = (context.plan.meters, program.longest_count(Part::Patterns));
            self.is_scattered |= meters.ends_parking(self.kept - self.lanes.len(), sets)
                || meters.ends_tickets(before + work, units, classes, positions);
        }
    }

    /// Returns the number of sets of tickets, that of their classes, and the work that it took.
    #[cold]
    fn renumber(&mut self, row: &mut [Cohort], report: Report) -> (usize, usize, usize) {
        let mut sets = Vec::from_iter(row.iter_mut().map(|it| std::mem::take(&mut it.tickets)));
        let mut places: Vec<(usize, u64)> = Vec::new();
        for &(lane, _) in &self.busy {
            let mut entries = Vec::from_iter(self.lanes[lane].entries());
            self.lanes[lane].clear();
            entries.sort();
            for same in entries.chunk_by(|a, b| a.0 == b.0) {
                places.push((lane, same[0].0));
                sets.push(Tickets::of(same.iter().map(|entry| entry.1)));
            }
        }
        let (classes, work) = self.ledger.renumber(&mut sets, report == Report::All);
        let ranges = sets.iter().map(|set| set.ranges().len()).sum::<usize>();
        (self.renumbered, self.kept, self.work) = (self.clock, self.lanes.len() + ranges, 0);
        let (len, mut sets) = (sets.len(), sets.into_iter());
        row.iter_mut().zip(&mut sets).for_each(|(cohort, set)| cohort.tickets = set);
        for ((lane, clock), set) in places.into_iter().zip(sets) {
            self.lanes[lane].enter(clock, &set);
        }
        (len, classes, work)
    }
}
