//! Runs lazy DFAs over a text, and fills in the cells that they lack.

use std::ops::Range;

use super::lazy::{LazyDfa, Start};
use super::progress;
use super::table::{Cell, Cursor, Halt, State};
use super::transition::Workspace;
use super::visitor::{LastAccept, UntilIdle, Visitor};
use super::work::count_work;
use crate::automaton::{Direction, Follow, LookId, Program, Symbol};
use crate::scan::{self, ByteSet, Level};

/// Which automaton a search is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repeats {
    /// The one with every repeat written out. Its meter counts the threads that were stepped for it.
    Written { stepped: u64 },
    /// The one with counters, which stay in charge for the rest of the text.
    Counted,
}

impl Default for Repeats {
    fn default() -> Repeats {
        Repeats::Written { stepped: 0 }
    }
}

/// What a driver remembers about one text, and its room to work.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scratch {
    /// The bytes read so far, for the meters.
    pub(crate) read: u64,
    pub(crate) repeats: Repeats,
    /// The caller can do without the result of the runs at hand, should counters take over.
    pub(crate) may_give_up: bool,
    /// More text may follow, so a match that it could change has to be reported as open.
    pub(crate) goes_on: bool,
    /// A run forward has come to the end of the text, or an answer may rest on that end.
    pub(crate) saw_end: bool,
    /// The hook of `on_progress` has ended this search.
    stopped: bool,

    /// The last stretch that was skipped, and a set that holds all its bytes. Iterating
    /// `.*x|a` over `aaa…` would skip to the end of the text once for each match.
    skipped: (Range<usize>, ByteSet),
    /// A transition that asks a look is under way while that look computes its own.
    workspaces: Vec<Workspace>,
    /// For a walk that is no part of a transition.
    pub(crate) follow: Follow,
}

impl Scratch {
    /// Adds to the meter of the repeats that are written out.
    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) {
        if let Repeats::Written { stepped } = &mut self.repeats {
            *stepped += steps as u64;
        }
    }

    /// Prepares for another text.
    #[inline]
    pub(crate) fn forget(&mut self) {
        (self.read, self.stopped) = (0, false);
        self.forget_offsets();
    }

    #[inline]
    pub(crate) fn forget_offsets(&mut self) {
        self.skipped.0 = 0..0;
    }

    /// Whether the hook has stopped the search. Each loop that may be as long as the text asks this.
    #[inline(always)]
    pub(crate) fn is_stopped(&self) -> bool {
        cfg!(feature = "bindings") && self.stopped
    }

    /// Lets the hook see the steps that have been taken, if it is due.
    #[inline(always)]
    pub(crate) fn report_steps(&mut self) {
        if progress::stops_stepping() {
            self.stopped = true;
        }
    }
}

/// The runs over one text. A lookaround is answered by further runs, and the plan sets the pace, so
/// the implementor supplies both.
pub(crate) trait Driver<'a>: Sized {
    /// A run pauses after this many bytes to see whether its state can skip ahead.
    const STRIDE: usize;

    /// The stride doubles up to this while skipping gains nothing.
    const MAX_STRIDE: usize;

    /// The bytes before the first pause of a run that has `len` bytes before it.
    fn first_stride(len: usize) -> usize;

    fn program(&self) -> &'a Program;
    fn text(&self) -> &'a [u8];
    fn level(&self) -> Level;
    fn scratch(&mut self) -> &mut Scratch;

    /// As `Scratch::goes_on`.
    fn goes_on(&self) -> bool;

    /// Whether counters have taken over from the repeats that are written out.
    fn counts(&mut self) -> bool;

    /// Puts a transition from a state of this many threads on the meter for that.
    fn charge(&mut self, threads: usize);

    /// Whether the look holds at `at`.
    fn ask(&mut self, look: LookId, at: usize) -> bool;

    #[inline(always)]
    fn spend(&mut self, bytes: usize) {
        let scratch = self.scratch();
        let before = scratch.read;
        scratch.read = before.saturating_add(bytes as u64);
        count_work(bytes);
        if progress::stops_reading(before, scratch.read) {
            scratch.stopped = true;
        }
    }

    #[inline(always)]
    fn note_end(&mut self) {
        if cfg!(feature = "bindings") {
            self.scratch().saw_end = true;
        }
    }

    /// The symbol next to `at`, and the offset beyond it.
    #[inline(always)]
    fn symbol(&self, direction: Direction, at: usize) -> (Symbol, usize) {
        self.program().alphabet.read(direction, self.text(), at)
    }

    /// The symbol after `at`, which is not known yet at the end of a text that goes on.
    #[inline(always)]
    fn next_symbol(&self, at: usize) -> Symbol {
        match at == self.text().len() && self.goes_on() {
            true => self.program().alphabet.unknown(),
            false => self.symbol(Direction::Forward, at).0,
        }
    }

    /// The state after that symbol. It has the threads that may read on.
    #[inline]
    fn step_ahead(&mut self, table: &mut LazyDfa, cursor: &mut Cursor) -> Option<State> {
        table.make_room([&mut cursor.state]);
        self.step(table, cursor.state, self.next_symbol(cursor.at), cursor.at)
    }

    /// The first offset between units from `at` on.
    #[inline(always)]
    fn align(&self, at: usize) -> usize {
        self.program().alphabet.ceil(self.text(), at)
    }

    #[inline(always)]
    fn start<const BACK: bool>(&self, table: &mut LazyDfa, at: usize, start: Start) -> Cursor {
        let behind = match self.program().assertions.is_empty() {
            true => 0,
            false => self.symbol(Direction::of(!BACK), at).0,
        };
        Cursor { state: table.start(self.program(), behind, start), at }
    }

    /// The state after `symbol`, which stands next to `at`. Never renames states.
    #[inline(always)]
    fn step(
        &mut self,
        table: &mut LazyDfa,
        from: State,
        symbol: Symbol,
        at: usize,
    ) -> Option<State> {
        match table.table.get(from.cell(symbol)) {
            Cell::To(state) => Some(state),
            Cell::Dead => None,
            Cell::Ask(_) | Cell::Unknown => self.fill_cell(table, from, symbol, at),
        }
    }

    #[inline(never)]
    fn fill_cell(
        &mut self,
        table: &mut LazyDfa,
        from: State,
        symbol: Symbol,
        at: usize,
    ) -> Option<State> {
        let mut cell = table.table.get(from.cell(symbol));
        loop {
            cell = match cell {
                Cell::To(state) => return Some(state),
                Cell::Dead => return None,
                Cell::Ask(question) => {
                    let answer = self.ask(table.table.cells[question], at);
                    table.table.get(question + 1 + usize::from(answer))
                }
                Cell::Unknown => {
                    if table.could_count(self.program()) {
                        self.charge(table.key(from).threads().len());
                    }
                    let mut workspace = self.scratch().workspaces.pop().unwrap_or_default();
                    let (program, ask) = (self.program(), |look| self.ask(look, at));
                    let cell = table.add_transition(program, &mut workspace, from, symbol, ask);
                    // Most patterns never need a second, and a large set has hundreds of caches.
                    self.scratch().workspaces.reserve_exact(1);
                    self.scratch().workspaces.push(workspace);
                    self.scratch().report_steps();
                    cell
                }
            };
        }
    }

    /// The next state and offset, without moving. The state tells whether a match ends here.
    #[inline(always)]
    fn peek<const BACK: bool>(
        &mut self,
        table: &mut LazyDfa,
        cursor: &mut Cursor,
    ) -> Option<Cursor> {
        let (symbol, at) = self.symbol(Direction::of(BACK), cursor.at);
        if !BACK && at == cursor.at {
            self.note_end();
        }
        if matches!(table.table.get(cursor.state.cell(symbol)), Cell::Ask(_) | Cell::Unknown) {
            if self.scratch().may_give_up && self.counts() {
                return None;
            }
            table.make_room([&mut cursor.state]);
        }
        Some(Cursor { state: self.step(table, cursor.state, symbol, cursor.at)?, at })
    }

    /// Reads up to `limit`, and so finds the matches that end before it.
    #[inline(always)]
    fn run<const BACK: bool, V: Visitor>(
        &mut self,
        table: &mut LazyDfa,
        cursor: &mut Cursor,
        limit: usize,
        visitor: &mut V,
    ) -> Halt {
        // Most runs are over in a few plain bytes, and would cost less than a call.
        match self.stride::<BACK, false>(
            table,
            cursor,
            limit,
            Self::first_stride(if BACK { cursor.at - limit } else { limit - cursor.at }),
            visitor,
        ) {
            Some(halt) if halt != Halt::Limit || cursor.at == limit => halt,
            halt => self.run_on::<BACK, V>(table, cursor, limit, halt.is_some(), visitor),
        }
    }

    /// Reads up to `bytes` bytes toward `limit`, as far as the table is filled in.
    #[inline(always)]
    fn stride<const BACK: bool, const WIDE: bool>(
        &mut self,
        table: &LazyDfa,
        cursor: &mut Cursor,
        limit: usize,
        bytes: usize,
        visitor: &mut impl Visitor,
    ) -> Option<Halt> {
        let from = cursor.at;
        let pause =
            if BACK { limit.max(from.saturating_sub(bytes)) } else { limit.min(from + bytes) };
        let visit = &mut |state, at| visitor.visit(table, state, at);
        let halt = table.table.run::<BACK, WIDE>(
            &self.program().alphabet,
            self.text(),
            cursor,
            pause,
            visit,
        );
        self.spend(1 + if BACK { from - cursor.at } else { cursor.at - from });
        halt
    }

    #[inline(never)]
    fn run_on<const BACK: bool, V: Visitor>(
        &mut self,
        table: &mut LazyDfa,
        cursor: &mut Cursor,
        limit: usize,
        mut paused: bool,
        visitor: &mut V,
    ) -> Halt {
        let mut stride = Self::STRIDE;
        while !self.scratch().is_stopped() {
            let halt = match std::mem::take(&mut paused) {
                true => Some(Halt::Limit),
                false => self.stride::<BACK, true>(table, cursor, limit, stride, visitor),
            };
            let has_more = if BACK { cursor.at > limit } else { cursor.at < limit };
            match halt {
                Some(Halt::Limit) if has_more => {
                    let skipped = match V::can_skip(cursor.state) {
                        true => self.skip::<BACK>(table, *cursor, limit),
                        false => 0,
                    };
                    cursor.at = if BACK { cursor.at - skipped } else { cursor.at + skipped };
                    stride = if skipped >= Self::STRIDE {
                        Self::STRIDE
                    } else {
                        (2 * stride).min(Self::MAX_STRIDE)
                    };
                }
                Some(halt) => return halt,
                None => {
                    let Some(next) = self.peek::<BACK>(table, cursor) else { return Halt::Dead };
                    let at = std::mem::replace(cursor, next).at;
                    if visitor.visit(table, next.state, at) {
                        return Halt::Stopped(at);
                    }
                }
            }
        }
        Halt::Dead
    }

    /// As `run`, and finds a match that ends at `limit` too. The cursor does not pass `limit`.
    #[inline(always)]
    fn run_through<const BACK: bool>(
        &mut self,
        table: &mut LazyDfa,
        cursor: &mut Cursor,
        limit: usize,
        visitor: &mut impl Visitor,
    ) -> Halt {
        match self.run::<BACK, _>(table, cursor, limit, visitor) {
            Halt::Limit => self.finish::<BACK>(table, cursor, visitor),
            halt => halt,
        }
    }

    /// Shows `visitor` the step out of the cursor's offset, without taking it.
    #[inline(always)]
    fn finish<const BACK: bool>(
        &mut self,
        table: &mut LazyDfa,
        cursor: &mut Cursor,
        visitor: &mut impl Visitor,
    ) -> Halt {
        match self.peek::<BACK>(table, cursor) {
            Some(next) if visitor.visit(table, next.state, cursor.at) => Halt::Stopped(cursor.at),
            _ => Halt::Limit,
        }
    }

    /// The farthest end, up to `limit`, that the table accepts for a match from `at`.
    #[inline(always)]
    fn farthest<const BACK: bool>(
        &mut self,
        table: &mut LazyDfa,
        at: usize,
        limit: usize,
    ) -> Option<usize> {
        let mut last = LastAccept::NONE;
        let mut cursor = self.start::<BACK>(table, at, Start::Anchored);
        self.run_through::<BACK>(table, &mut cursor, limit, &mut last);
        last.get()
    }

    /// The nearest end, up to `limit`, of a match from `at`.
    fn nearest<const BACK: bool>(
        &mut self,
        table: &mut LazyDfa,
        at: usize,
        limit: usize,
    ) -> Option<usize> {
        let mut cursor = self.start::<BACK>(table, at, Start::Anchored);
        match self.run_through::<BACK>(table, &mut cursor, limit, &mut |s: State, _| s.accepts()) {
            Halt::Stopped(end) => Some(end),
            _ => None,
        }
    }

    /// How many bytes the cursor can pass without leaving its state. One is left for the visitor.
    #[inline(never)]
    fn skip<const BACK: bool>(
        &mut self,
        table: &mut LazyDfa,
        cursor: Cursor,
        limit: usize,
    ) -> usize {
        let Cursor { state, at } = cursor;
        let next = self.text().get(at.wrapping_sub(BACK.into())).filter(|_| at != limit);
        let Some(&byte) = next.filter(|&&byte| table.stays(self.program(), state, byte)) else {
            return 0;
        };
        let loops = table.loops(self.program(), state, byte);
        let (stretch, set) = &self.scratch().skipped;
        if !BACK && stretch.contains(&at) && set == loops {
            return stretch.end.min(limit) - at - 1;
        }
        let ahead = if BACK { &self.text()[limit..at] } else { &self.text()[at..limit] };
        let len = scan::span::<BACK>(loops, self.level(), ahead);
        if !BACK {
            self.scratch().skipped = (at..at + len, *loops);
        }
        self.spend(len);
        len - 1
    }

    /// Runs an unanchored cursor up to `limit`, but returns `None` once it is past `last` with
    /// nothing but the Σ-loop alive: then it is the scanner's turn again.
    #[inline(always)]
    fn run_window(
        &mut self,
        table: &mut LazyDfa,
        cursor: &mut Cursor,
        last: usize,
        limit: usize,
        visitor: &mut impl Visitor,
    ) -> Option<Halt> {
        let mut watch = UntilIdle { visitor, last, idle: false };
        let halt = self.run::<false, _>(table, cursor, limit, &mut watch);
        (!watch.idle || cursor.at >= limit).then_some(if watch.idle { Halt::Limit } else { halt })
    }
}

impl LazyDfa {
    /// Runs from an anchored start at `at` through the cells that are filled in, for up to `bytes` bytes.
    /// That needs no search to be set up. Returns where it stopped, and whether the run is over.
    #[inline(always)]
    pub(crate) fn glance<const BACK: bool>(
        &mut self,
        program: &Program,
        text: &[u8],
        at: usize,
        bytes: usize,
        visitor: &mut impl Visitor,
    ) -> (Cursor, bool) {
        let alphabet = &program.alphabet;
        let state = match self.edge_start {
            Some(state) if at == if BACK { text.len() } else { 0 } => state,
            _ => self.start(
                program,
                alphabet.read(Direction::of(!BACK), text, at).0,
                Start::Anchored,
            ),
        };
        let mut cursor = Cursor { state, at };
        let end = if BACK { 0 } else { text.len() };
        let limit = if BACK { at.saturating_sub(bytes) } else { end.min(at + bytes) };
        let visit = &mut |state, at| visitor.visit(self, state, at);
        let halt = self.table.run::<BACK, false>(alphabet, text, &mut cursor, limit, visit);
        count_work(1 + cursor.at.abs_diff(at));
        let is_over = match halt {
            Some(Halt::Stopped(_) | Halt::Dead) => true,
            _ if cursor.at != end => false,
            _ => match self.table.get(cursor.state.cell(self.edge)) {
                Cell::To(state) => {
                    visitor.visit(self, state, end);
                    true
                }
                cell => cell == Cell::Dead,
            },
        };
        (cursor, is_over)
    }
}
