//! The table matcher with counters.
//!
//! A cohort that enters a counter leaves a copy of its starts in the counter's queue, where they cost
//! nothing until they may leave. At each offset, all that may leave set out as one new cohort. A start
//! can thus be in several cohorts, so those that have been in a counter are kept as tickets.

use super::ledger::Ledger;
use super::tickets::{Range, Tickets};
use super::window::Window;
use crate::automaton::{Counter, Direction, Part, Program, Signal};
use crate::search::dfa::{Driver, LazyDfa, Start, State, count_steps};
use crate::search::lookaround::Context;
use crate::search::overlap::output::{Found, Output, Report};
use crate::search::overlap::starts::{Queue, Starts};
use crate::search::plan::counters::LEDGER_COST;

#[derive(Debug)]
struct Cohort {
    state: State,
    /// The state after the step at hand.
    next: Option<State>,
    /// The starts that have been in no counter, and so are in no other cohort.
    own: Option<Starts>,
    tickets: Tickets,
}

#[derive(Debug)]
struct Lane {
    counter: usize,
    window: Window,
    is_busy: bool,
}

#[derive(Debug)]
pub(super) struct Matcher {
    /// The offset of the row, and the units before it.
    pub(super) at: usize,
    clock: u64,
    row: Vec<Cohort>,
    lanes: Vec<Lane>,
    /// The lanes that may hold starts.
    busy: Vec<usize>,
    ledger: Ledger,
    /// The work on tickets since they were last renumbered, and the ranges that this left.
    work: usize,
    kept: usize,
    /// The patterns that end at the row's offset, each with the index of a cohort.
    accepted: Vec<(u32, usize)>,
    /// The spans that end at `queued_end` and have not been taken.
    queue: Queue,
    queued_end: u64,
}

impl Matcher {
    pub(super) fn new(program: &Program, at: usize) -> Matcher {
        let lane = |counter| Lane { counter, window: Window::default(), is_busy: false };
        let lanes: Vec<Lane> = program.counted(Part::Patterns).lanes().map(lane).collect();
        let (row, busy, accepted, queue) = Default::default();
        let (ledger, kept) = (Ledger::new(lanes.len()), lanes.len());
        Matcher {
            at,
            clock: 0,
            row,
            lanes,
            busy,
            ledger,
            work: 0,
            kept,
            accepted,
            queue,
            queued_end: 0,
        }
    }

    /// Forgets every start, and goes on from `at`.
    pub(super) fn restart(&mut self, at: usize) {
        self.at = at;
        self.row.clear();
        self.busy.iter().for_each(|&lane| self.lanes[lane].window.clear());
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Found> {
        self.queue.pop().map(|(start, pattern)| Found { start, end: self.queued_end, pattern })
    }

    /// About the work that `leftmost` takes.
    pub(super) fn size(&self) -> usize {
        self.kept + self.work / LEDGER_COST
    }

    /// No start that is alive comes before this. `None` if none is.
    pub(super) fn leftmost(&mut self, report: Report) -> Option<u64> {
        let own = self.row.iter().filter_map(|cohort| Some(cohort.own.as_ref()?.leftmost)).min();
        let others = if report == Report::Leftmost {
            let parked = self.busy.iter().flat_map(|&lane| self.lanes[lane].window.entries());
            let running = self.row.iter().flat_map(|cohort| cohort.tickets.ranges()).copied();
            parked.map(|entry| entry.1).chain(running).map(|range| range.from).min()
        } else {
            self.renumber(report == Report::All);
            self.ledger.leftmost()
        };
        own.into_iter().chain(others).min()
    }

    /// Reports the spans that end at the row's offset, if `report`, and then moves on by one unit, if
    /// `advance`.
    #[inline]
    pub(super) fn step(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        output: &mut Output,
        report: bool,
        advance: bool,
    ) {
        let (program, at, older) = (context.program, self.at, self.row.len());
        let counters = &program.counted(Part::Patterns).counters[..];
        let (symbol, beyond) = context.symbol(Direction::Forward, at);
        context.spend(beyond - at);
        table.make_room(self.row.iter_mut().map(|cohort| &mut cohort.state));
        for cohort in &mut self.row {
            cohort.next = context.step(table, cohort.state, symbol, at);
        }
        let start = context.start::<false>(table, at, Start::Anchored).state;
        for &index in &self.busy {
            let Lane { counter: id, window, .. } = &mut self.lanes[index];
            if counters[*id].lane(self.clock) == index && window.advance(&counters[*id], self.clock)
            {
                let state = table.after_counter(program, start, *id);
                if let next @ Some(_) = context.step(table, state, symbol, at) {
                    let (tickets, work) = window.leaving();
                    self.work += work;
                    self.row.push(Cohort { state, next, own: None, tickets });
                }
            }
        }
        let not_empty = self.row.len();
        if let next @ Some(_) = context.step(table, start, symbol, at) {
            let own = Some(Starts::one(output.base + at as u64));
            self.row.push(Cohort { state: start, next, own, tickets: Tickets::default() });
        }
        count_steps(self.row.len() + self.busy.len());
        context.scratch.report_steps();
        if report {
            self.report(table, output, if output.skip_empty { not_empty } else { self.row.len() });
        }
        if !advance {
            return self.row.truncate(older);
        }

        self.move_cohorts(table, counters, output.report);
        let (lanes, clock) = (&mut self.lanes, self.clock);
        self.busy.retain(|&index| {
            let lane = &mut lanes[index];
            let counter = &counters[lane.counter];
            let (begins, len) = (counter.lane(clock), counter.row.len());
            let phase = if begins >= index { begins - index } else { begins + len - index };
            if !program.alphabet.members(counter.row[phase]).contains(symbol) {
                lane.window.clear();
            }
            lane.is_busy = !lane.window.is_empty();
            lane.is_busy
        });
        (self.at, self.clock) = (beyond, clock + 1);
        if self.work > 0
            && output.report != Report::Leftmost
            && context.plan.meters.renumbers(self.work, self.kept)
        {
            self.renumber(output.report == Report::All);
        }
    }

    /// Takes the step at hand, parks the starts that enter a counter, and merges equal cohorts.
    #[inline(always)]
    fn move_cohorts(&mut self, table: &mut LazyDfa, counters: &[Counter], report: Report) {
        let mut kept = 0;
        for index in 0..self.row.len() {
            let Some(state) = self.row[index].next else { continue };
            if state.accepts() {
                for &code in table.key(state).patterns() {
                    if let Signal::Enter(counter) = Signal::decode(code) {
                        self.park(index, counters[counter].lane(self.clock), report);
                    }
                }
                if table.key(state).threads().is_empty() {
                    continue;
                }
            }
            // A state's note is its place in the new row, if it is there.
            let place = table.note(state);
            let (new_row, [cohort, ..]) = self.row.split_at_mut(index) else { break };
            let Some(twin) =
                new_row[..kept].get_mut(*place as usize).filter(|twin| twin.state == state)
            else {
                (*place, cohort.state) = (kept as u32, state);
                if kept != index {
                    self.row.swap(kept, index);
                }
                kept += 1;
                continue;
            };
            self.work += twin.tickets.merge(&mut cohort.tickets);
            // A set that has grown by a range has to be renumbered some day.
            self.work += usize::from(twin.tickets.ranges().len() > 1);
            match (&mut twin.own, &mut cohort.own) {
                (Some(starts), Some(more)) => starts.merge(more, report == Report::All),
                (own @ None, more) => *own = more.take(),
                _ => {}
            }
        }
        self.row.truncate(kept);
    }

    #[inline]
    fn park(&mut self, cohort: usize, index: usize, report: Report) {
        let (cohort, lane) = (&mut self.row[cohort], &mut self.lanes[index]);
        if let Some(starts) = cohort.own.take() {
            // Where only the leftmost counts, a start stands for all after it, and a union is a minimum.
            let range = match report {
                Report::Leftmost => Range { lane: 0, from: starts.leftmost, to: u64::MAX },
                _ => self.ledger.issue(index, starts, report == Report::All),
            };
            self.work +=
                cohort.tickets.insert(range) + LEDGER_COST * usize::from(report == Report::All);
        }
        self.work += cohort.tickets.ranges().len().saturating_sub(1);
        lane.window.enter(self.clock, &cohort.tickets);
        if !std::mem::replace(&mut lane.is_busy, true) {
            self.busy.push(index);
        }
    }

    /// Reports the spans of the first `len` cohorts.
    fn report(&mut self, table: &LazyDfa, output: &mut Output, len: usize) {
        let Matcher { row, accepted, queue, ledger, work, .. } = self;
        self.queued_end = output.base + self.at as u64;
        accepted.clear();
        for (index, cohort) in row[..len].iter().enumerate() {
            let codes = cohort.next.map_or(&[][..], |state| table.key(state).patterns());
            let patterns =
                codes.iter().filter(|&&code| Signal::decode(code) == Signal::Match(code));
            accepted.extend(patterns.map(|&pattern| (pattern, index)));
        }
        if output.report == Report::Leftmost {
            let starts = accepted.iter().flat_map(|&(pattern, index)| {
                let Cohort { own, tickets, .. } = &row[index];
                let parked = tickets.ranges().iter().map(|range| range.from);
                own.iter().map(|own| own.leftmost).chain(parked).map(move |start| (start, pattern))
            });
            return starts
                .min()
                .into_iter()
                .for_each(|(start, pattern)| queue.add(&Starts::one(start), pattern));
        }
        accepted.sort_unstable();
        for same in accepted.chunk_by(|a, b| a.0 == b.0) {
            let (pattern, cohorts) = (same[0].0, same.iter().map(|&(_, index)| &row[index]));
            let mut union = Tickets::default();
            if same.len() > 1 {
                *work += cohorts.clone().map(|cohort| union.add(&cohort.tickets)).sum::<usize>();
            }
            let tickets = if same.len() > 1 { &union } else { &row[same[0].1].tickets };
            let own = cohorts.filter_map(|cohort| cohort.own.as_ref());
            if output.report == Report::Count {
                output.count +=
                    u128::from(tickets.len() + own.map(|starts| starts.count).sum::<u64>());
            } else {
                let parked = tickets.ranges().iter().flat_map(|&range| ledger.starts(range));
                own.chain(parked).for_each(|starts| queue.add(starts, pattern));
            }
        }
    }

    #[cold]
    fn renumber(&mut self, listed: bool) {
        let mut sets =
            Vec::from_iter(self.row.iter_mut().map(|cohort| std::mem::take(&mut cohort.tickets)));
        let mut places: Vec<(usize, u64)> = Vec::new();
        for &lane in &self.busy {
            let mut entries = Vec::from_iter(self.lanes[lane].window.entries());
            self.lanes[lane].window.clear();
            entries.sort();
            for same in entries.chunk_by(|a, b| a.0 == b.0) {
                let mut tickets = Tickets::default();
                same.iter().for_each(|entry| _ = tickets.insert(entry.1));
                places.push((lane, same[0].0));
                sets.push(tickets);
            }
        }
        self.ledger.renumber(&mut sets, listed);
        count_steps(self.work + self.kept);
        self.work = 0;
        self.kept = self.lanes.len() + sets.iter().map(|set| set.ranges().len()).sum::<usize>();
        let mut sets = sets.into_iter();
        self.row.iter_mut().zip(&mut sets).for_each(|(cohort, set)| cohort.tickets = set);
        for ((lane, clock), set) in places.into_iter().zip(sets) {
            self.lanes[lane].window.enter(clock, &set);
        }
    }
}
