//! A transition table and the loop that runs it. `lazy` fills it in.

use crate::automaton::{Alphabet, Direction, Symbol};

/// The offset of a row. Rows are placed so that the two low bits are flags, which the loop can
/// test without masking them off on the way from one look-up to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State(u32);

impl State {
    /// Fills a place that has no state yet.
    pub(crate) const NONE: State = State(0);

    /// A match ended just before the symbol that led here.
    #[inline(always)]
    pub(crate) fn accepts(self) -> bool {
        self.0 & 1 != 0
    }

    /// The step that led here matters to the groups.
    #[inline(always)]
    pub(crate) fn is_tagged(self) -> bool {
        self.0 & 2 != 0
    }

    /// Only the Σ-loop is alive. Tables that have this flag do not have the last.
    #[inline(always)]
    pub(crate) fn is_idle(self) -> bool {
        self.is_tagged()
    }

    /// The index of the cell for `symbol`. Extra cells follow the last symbol's.
    #[inline(always)]
    pub(crate) fn cell(self, symbol: Symbol) -> usize {
        self.0 as usize + symbol
    }
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    To(State),
    /// No match can end later.
    Dead,
    /// Depends on a look, whose id is at this index. The cells for no and yes follow it.
    Ask(usize),
    Unknown,
}

const ASK: u32 = 1 << 31;
const DEAD: u32 = u32::MAX - 1;
const UNKNOWN: u32 = u32::MAX;

/// A state, and the offset up to which it has read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub(crate) state: State,
    pub(crate) at: usize,
}

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Limit,
    Dead,
    /// The visitor asked to stop at this offset.
    Stopped(usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// Rows, with their extra cells, and the cells of questions.
    pub(crate) cells: Vec<u32>,
}

impl Table {
    pub(crate) fn add_row(&mut self, width: usize, accepts: bool, tagged: bool) -> State {
        let flags = usize::from(accepts) | usize::from(tagged) << 1;
        let offset = self.cells.len() + flags.wrapping_sub(self.cells.len()) % 4;
        // Doubling would leave a third of the memory of a large set's many tables unused.
        if self.cells.capacity() < offset + width {
            self.cells.reserve_exact(2 * width + self.cells.len() / 3);
        }
        self.cells.resize(offset + width, UNKNOWN);
        State(offset as u32)
    }

    /// The question in the cell at `index`, which is made if the cell is unknown.
    pub(crate) fn question(&mut self, index: usize, look: u32) -> usize {
        if let Cell::Ask(question) = self.get(index) {
            return question;
        }
        let question = self.cells.len();
        self.cells.extend([look, UNKNOWN, UNKNOWN]);
        self.set(index, Cell::Ask(question));
        question
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Cell {
        match self.cells[index] {
            state @ ..ASK => Cell::To(State(state)),
            DEAD => Cell::Dead,
            UNKNOWN => Cell::Unknown,
            question => Cell::Ask((question - ASK) as usize),
        }
    }

    pub(crate) fn set(&mut self, index: usize, cell: Cell) {
        self.cells[index] = match cell {
            Cell::To(state) => state.0,
            Cell::Dead => DEAD,
            Cell::Unknown => UNKNOWN,
            Cell::Ask(question) => question as u32 + ASK,
        };
    }

    /// Reads toward `limit`, which a character may overshoot. Shows `visit` each state entered and
    /// the offset before its symbol; `visit` returns whether to stop. Returns `None` at a cell that
    /// is unknown or asks, and unless `WIDE` at a character of several bytes too.
    #[inline(always)]
    pub(crate) fn run<const BACK: bool, const WIDE: bool>(
        &self,
        alphabet: &Alphabet,
        text: &[u8],
        cursor: &mut Cursor,
        limit: usize,
        visit: &mut impl FnMut(State, usize) -> bool,
    ) -> Option<Halt> {
        let cells = self.cells.as_slice();
        let Cursor { mut state, mut at } = *cursor;
        // One test then serves as the limit and as the bounds check.
        let within = if BACK { &text[limit..] } else { &text[..limit] };
        let byte = |at: usize| within.get(if BACK { at.wrapping_sub(limit + 1) } else { at });
        let halt = loop {
            let Some(&first) = byte(at) else { break Some(Halt::Limit) };
            let (symbol, beyond) = match alphabet.of_byte(first) {
                Some(symbol) => (symbol, if BACK { at - 1 } else { at + 1 }),
                None if WIDE => alphabet.read_wide(Direction::of(BACK), text, at),
                None => break None,
            };
            let next = cells[state.cell(symbol)];
            if next >= ASK {
                break (next == DEAD).then_some(Halt::Dead);
            }
            state = State(next);
            let before = std::mem::replace(&mut at, beyond);
            if visit(state, before) {
                break Some(Halt::Stopped(before));
            }
        };
        *cursor = Cursor { state, at };
        halt
    }
}
