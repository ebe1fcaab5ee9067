//! A lazy DFA with counters, which finds where matches end in either direction.
//!
//! In the table a counter is a loop, so the states do not depend on the count. All threads of a lane
//! count up together, and one that enters at time `t` may leave from `t + min` to `t + max`. So a lane
//! is a queue of such *windows*, and the exit of the loop is opened and closed at their edges. No entry
//! can change that for a while, so the table runs a block at full speed and only notes its signals.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::driver::Driver;
use super::lazy::{LazyDfa, Policy, Start};
use super::table::{Cursor, Halt, State};
use super::work::count_steps;
use crate::automaton::{Counter, Direction, Form, MAX_ROW, Node, Program, Signal};
use crate::scan::ones;

/// The time at which a run sets out. A round that is under way then began at a time that is not negative.
pub(crate) const FIRST_CLOCK: u64 = MAX_ROW as u64;

/// The most units in a block, which a byte can number.
const BLOCK: usize = 1 << u8::BITS;

const NEVER: u64 = u64::MAX;

#[derive(Clone, Debug)]
struct Lane {
    counter: usize,
    /// When the exit opens and when it closes. They do not touch.
    windows: VecDeque<(u64, u64)>,
    /// When to look at the lane again. It is no later than the next edge of a window.
    alarm: u64,
}

/// What is done to the threads of a counter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edit {
    Open,
    Close,
    /// No window is left.
    Drop,
}

#[derive(Clone, Debug)]
pub(crate) struct CountingDfa {
    table: LazyDfa,
    /// Absent if no run is under way, or no match can end later.
    pub(crate) cursor: Option<Cursor>,
    /// Goes up by one for each unit.
    pub(crate) clock: u64,
    lanes: Vec<Lane>,
    /// Each with its lane, which may since have set another.
    alarms: BinaryHeap<Reverse<(u64, usize)>>,
    /// The units in the next block, and the most that an entry leaves the exits alone.
    block: usize,
    max_block: usize,
    log: Box<Log>,
}

/// The steps of a block. Each has a place of its own, since a store whose address depended on a step
/// would hold up the loads of the next.
#[derive(Clone, Debug)]
struct Log {
    /// The state after each, and the offset before it.
    steps: [(State, usize); BLOCK],
    has_signals: [u8; BLOCK],
    /// The indices of those that have.
    signalling: [u8; BLOCK],
}

impl CountingDfa {
    /// For the part of `other`, and with its limit.
    pub(crate) fn new(program: &Program, other: &LazyDfa, direction: Direction) -> CountingDfa {
        let counted = program.counted(other.part);
        let delay = |c: &Counter| c.units(if c.min > 1 { c.min } else { c.max });
        let lane = |counter| Lane { counter, windows: VecDeque::new(), alarm: NEVER };
        CountingDfa {
            table: other.like(program, Some(Form::Loops), direction, Policy::All),
            cursor: None,
            clock: FIRST_CLOCK,
            lanes: counted.lanes().map(lane).collect(),
            alarms: BinaryHeap::new(),
            block: 0,
            max_block: counted.counters.iter().map(delay).fold(BLOCK as u64, u64::min) as usize,
            log: Box::new(Log {
                steps: [(State::NONE, 0); BLOCK],
                has_signals: [0; BLOCK],
                signalling: [0; BLOCK],
            }),
        }
    }

    pub(crate) fn start<'a, const BACK: bool, D: Driver<'a>>(
        &mut self,
        driver: &D,
        at: usize,
        start: Start,
    ) {
        for Reverse((_, lane)) in self.alarms.drain() {
            self.lanes[lane].windows.clear();
            self.lanes[lane].alarm = NEVER;
        }
        self.cursor = Some(driver.start::<BACK>(&mut self.table, at, start));
        (self.clock, self.block) = (FIRST_CLOCK, D::STRIDE.min(self.max_block));
    }

    /// Sets out as if any thread could be under way at `at`, with any count.
    pub(crate) fn start_anywhere<'a, const BACK: bool>(
        &mut self,
        driver: &impl Driver<'a>,
        at: usize,
    ) {
        self.start::<BACK, _>(driver, at, Start::Unanchored);
        let (program, Some(cursor)) = (driver.program(), &mut self.cursor) else { return };
        let nodes = self.table.automaton(program).pattern_nodes();
        let lists =
            nodes.filter(|(_, node)| !matches!(node, Node::Sink { .. } | Node::Outside { .. }));
        cursor.state = self
            .table
            .edit(cursor.state, u32::MAX, |threads| threads.extend(lists.map(|list| list.0)));
        for counter in &program.counted(self.table.part).counters {
            for clock in FIRST_CLOCK..FIRST_CLOCK + counter.units(1) {
                let (lane, close) = (counter.lane(clock), clock + counter.units(counter.max + 1));
                count_steps(1);
                self.lanes[lane].windows.push_back((0, close));
                self.set_alarm(lane, close);
            }
        }
    }

    pub(crate) fn table(&self) -> &LazyDfa {
        &self.table
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(crate) fn trim(&mut self, bytes: usize) {
        self.cursor.iter_mut().for_each(|cursor| cursor.at -= bytes);
    }

    /// Only the Σ-loop is alive.
    pub(crate) fn is_idle(&self) -> bool {
        self.cursor.is_some_and(|cursor| cursor.state.is_idle())
    }

    /// Whether the run has a thread that may read the next symbol.
    pub(crate) fn reads_on<'a>(&mut self, driver: &mut impl Driver<'a>) -> bool {
        let next =
            self.cursor.as_mut().and_then(|cursor| driver.step_ahead(&mut self.table, cursor));
        next.is_some_and(|state| !self.table.key(state).threads().is_empty())
    }

    /// Whether a counter has had its last round. Its thread reads one more, and only then is dropped.
    pub(crate) fn has_full_counter(&self, program: &Program) -> bool {
        let counters = &program.counted(self.table.part).counters;
        count_steps(self.lanes.len());
        self.lanes.iter().any(|Lane { counter, windows, .. }| {
            windows.back().is_some_and(|last| last.1 <= self.clock + counters[*counter].units(1))
        })
    }

    /// Reads up to `limit`, or until `visit` has returned true and the block is over.
    pub(crate) fn run<'a, const BACK: bool>(
        &mut self,
        driver: &mut impl Driver<'a>,
        limit: usize,
        mut visit: impl FnMut(u32, usize) -> bool,
    ) {
        let mut stops = false;
        while !stops
            && self.advance::<BACK, _>(driver, limit, |signal, at, _| {
                if let Signal::Match(pattern) = signal {
                    stops = stops || visit(pattern, at);
                }
            })
        {}
    }

    /// Reads a block toward `limit`, and shows `visit` each signal with its offset and time. Returns
    /// whether there is more. At `limit` it shows the matches and stays, so a longer text can go on.
    #[inline]
    pub(crate) fn advance<'a, const BACK: bool, D: Driver<'a>>(
        &mut self,
        driver: &mut D,
        limit: usize,
        mut visit: impl FnMut(Signal, usize, u64),
    ) -> bool {
        self.cursor.take_if(|_| driver.scratch().is_stopped());
        let (program, Some(mut cursor)) = (driver.program(), self.cursor) else { return false };
        let counters = &program.counted(self.table.part).counters[..];
        self.table.make_room([&mut cursor.state]);
        let quiet = self.ring(program, counters, &mut cursor.state);
        self.cursor = Some(cursor);
        if cursor.at == limit {
            let symbol = driver.symbol(Direction::of(BACK), limit).0;
            let last = driver.step(&mut self.table, cursor.state, symbol, limit);
            let codes = last.map_or(&[][..], |state| self.table.key(state).patterns());
            let signals = codes.iter().map(|&code| Signal::decode(code));
            signals
                .filter(|signal| matches!(signal, Signal::Match(_)))
                .for_each(|signal| visit(signal, limit, self.clock));
            return false;
        }

        // A unit has at least one byte, so no alarm lies within this many.
        let toward = |at: usize, units: u64| {
            let bytes = units.min(at.abs_diff(limit) as u64) as usize;
            if BACK { at - bytes } else { at + bytes }
        };
        let (units, signals) =
            self.read::<BACK>(driver, toward(cursor.at, quiet.min(self.block as u64)));
        self.block = self.max_block.min(2 * self.block);
        self.take_signals(counters, signals, &mut visit);
        self.clock += units;
        if let Some(cursor) = self.cursor.as_mut().filter(|_| signals == 0) {
            let skipped =
                driver.skip::<BACK>(&mut self.table, *cursor, toward(cursor.at, quiet - units));
            cursor.at = toward(cursor.at, skipped as u64);
            self.clock += skipped as u64;
        }
        self.cursor.is_some()
    }

    /// Brings the lanes up to date with the `len` steps that have signals, and shows those to `visit`.
    #[inline(always)]
    fn take_signals(
        &mut self,
        counters: &[Counter],
        len: usize,
        visit: &mut impl FnMut(Signal, usize, u64),
    ) {
        let CountingDfa { table, lanes, alarms, log, .. } = self;
        let mut steps = &log.signalling[..len];
        while let Some(&before) = steps.split_off_first() {
            let (state, at) = log.steps[usize::from(before)];
            let (only, mut clock) = ([table.only_pattern(state)], self.clock + u64::from(before));
            let codes = if only == [u32::MAX] { table.key(state).patterns() } else { &only };
            count_steps(codes.len() - 1);
            for &code in codes {
                let signal = Signal::decode(code);
                visit(signal, at, clock);
                match signal {
                    Signal::Match(_) => {}
                    Signal::Enter(index) => {
                        let (counter, lane, first) =
                            (&counters[index], counters[index].lane(clock), clock);
                        // Most signals are entries that only make the last window longer.
                        while codes.len() + counter.row.len() == 2
                            && let Some(&before) = steps.first()
                            && let (state, at) = log.steps[usize::from(before)]
                            && let next = self.clock + u64::from(before)
                            && table.only_pattern(state) == code
                            && next - clock <= u64::from(counter.max - counter.min) + 1
                        {
                            visit(signal, at, next);
                            (steps, clock) = (&steps[1..], next);
                        }
                        if let Some(alarm) = lanes[lane].enter(counter, first, clock) {
                            alarms.push(Reverse((alarm, lane)));
                        }
                    }
                    Signal::Break(index, phase) => {
                        lanes[counters[index].lane(clock - phase as u64)].windows.clear();
                    }
                }
            }
        }
    }

    /// Runs the table up to `pause`. Returns the units read, and how many of them had signals.
    #[inline(always)]
    fn read<'a, const BACK: bool>(
        &mut self,
        driver: &mut impl Driver<'a>,
        pause: usize,
    ) -> (u64, usize) {
        let CountingDfa { table, cursor: kept, log, .. } = self;
        let Some(mut cursor) = kept.take() else { return (0, 0) };
        let (from, mut units) = (cursor.at, 0);
        let mut note = |state: State, at: usize| {
            log.steps[units % BLOCK] = (state, at);
            log.has_signals[units % BLOCK] = state.accepts().into();
            units += 1;
            false
        };
        let (alphabet, text) = (&driver.program().alphabet, driver.text());
        let is_alive = loop {
            if let Some(halt) =
                table.table.run::<BACK, true>(alphabet, text, &mut cursor, pause, &mut note)
            {
                break halt != Halt::Dead;
            }
            let (symbol, at) = driver.symbol(Direction::of(BACK), cursor.at);
            let Some(state) = driver.step(table, cursor.state, symbol, cursor.at) else {
                break false;
            };
            note(state, cursor.at);
            cursor = Cursor { state, at };
            if table.is_full() {
                break true;
            }
        };
        driver.spend(1 + from.abs_diff(cursor.at));
        *kept = is_alive.then_some(cursor);
        let mut signals = 0;
        for (first, flags) in (0..units).step_by(64).zip(log.has_signals.as_chunks::<64>().0) {
            // The product gathers the low bits of eight bytes in its top one.
            let gather = |bytes: &[u8; 8]| {
                u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56
            };
            let flags =
                flags.as_chunks().0.iter().rfold(0, |bits, bytes| bits << 8 | gather(bytes));
            for bit in ones(flags & u64::MAX >> (first + 64).saturating_sub(units)) {
                log.signalling[signals % BLOCK] = (first + bit) as u8;
                signals += 1;
            }
        }
        (units as u64, signals)
    }

    /// Opens and closes the exits that are due. Returns the units until the next alarm.
    #[inline]
    fn ring(&mut self, program: &Program, counters: &[Counter], state: &mut State) -> u64 {
        while let Some(&Reverse((alarm, index))) = self.alarms.peek() {
            if alarm > self.clock {
                return alarm - self.clock;
            }
            self.alarms.pop();
            count_steps(1);
            let lane = &mut self.lanes[index];
            if lane.alarm != alarm {
                continue;
            }
            let (counter, edit) = (lane.counter, lane.edit_at(alarm));
            lane.alarm = NEVER;
            if let Some(&(open, close)) = lane.windows.front() {
                let waits = open > alarm && counters[counter].min > 1;
                self.set_alarm(index, if waits { open } else { close });
            }
            let Some(edit) = edit else { continue };
            let ports = self.table.automaton(program).ports[counter];
            *state =
                self.table.edit(*state, 3 * counter as u32 + edit as u32, |threads| match edit {
                    Edit::Open => threads.push(ports.open),
                    Edit::Close => threads.retain(|&thread| thread != ports.open),
                    Edit::Drop => {
                        threads.retain(|thread| ![ports.open, ports.waiting].contains(thread))
                    }
                });
        }
        NEVER
    }

    fn set_alarm(&mut self, lane: usize, alarm: u64) {
        self.lanes[lane].alarm = alarm;
        self.alarms.push(Reverse((alarm, lane)));
    }
}

impl Lane {
    /// Takes the entries from `first` to `last`, whose windows touch. Returns a new alarm, if it needs one.
    #[inline(always)]
    fn enter(&mut self, counter: &Counter, first: u64, last: u64) -> Option<u64> {
        let (open, close) =
            (first + counter.units(counter.min), last + counter.units(counter.max + 1));
        if let Some(window) = self.windows.back_mut().filter(|window| window.1 >= open) {
            window.1 = window.1.max(close);
            return None;
        }
        self.windows.push_back((open, close));
        // After one round the table opens the exit by itself.
        let alarm = if counter.min > 1 { open } else { close };
        (alarm < self.alarm).then(|| {
            self.alarm = alarm;
            alarm
        })
    }

    fn edit_at(&mut self, clock: u64) -> Option<Edit> {
        let &(open, close) = self.windows.front()?;
        if close != clock {
            return (open == clock).then_some(Edit::Open);
        }
        self.windows.pop_front();
        Some(if self.windows.is_empty() { Edit::Drop } else { Edit::Close })
    }
}
