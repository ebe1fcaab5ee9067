//! A lazy DFA whose states are whole rows of the table matcher, for counting.
//!
//! `A.*Z` has two or three cohorts alive, and their states repeat. A cell says where the starts of each
//! cohort go and how many spans each start ends, so a step only adds a few numbers.

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::automaton::{Direction, Symbol};
use crate::search::dfa::{Driver, LazyDfa, Start, State};
use crate::search::lookaround::Context;
use crate::search::plan::sizes::{MAX_ROW_CELLS, ROW_WIDTH};

/// The state of each cohort. The last is that of the start which opens at the row's offset.
pub(super) type Row = SmallVec<[State; ROW_WIDTH]>;
/// The number of starts in each cohort, and then room for those that die.
pub(super) type Counts = [u64; 2 * ROW_WIDTH];

#[derive(Clone, Copy, Debug)]
struct Cell {
    /// The first cell of the next row.
    next: u32,
    /// The cohorts before the step, without the one that opens.
    len: u8,
    accepts: bool,
    /// The first `moved` say which cohorts die or change their place, and where to. There is at least
    /// one, which makes the loop over them predictable.
    moves: [(u8, u8); ROW_WIDTH],
    moved: u8,
    /// How many patterns match from each cohort's starts.
    spans: [u32; ROW_WIDTH],
}

#[derive(Clone, Debug, Default)]
pub(super) struct RowTable {
    rows: Vec<Row>,
    first_cells: HashMap<Row, u32>,
    cells: Vec<Option<Cell>>,
    /// The DFA's number of flushes, which rename its states.
    flushes: u64,
}

impl RowTable {
    /// Steps `row` from `at` toward `limit`, for as long as the cells are known, and fills in the one that
    /// is not. Returns the spans that ended on the way, or `None` if the table has no room. The program
    /// must have no looks, since a cell cannot ask them.
    pub(super) fn run(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        (row, counts, at): (&mut Row, &mut Counts, &mut usize),
        limit: usize,
        skip_empty: bool,
    ) -> Option<u128> {
        if self.flushes != table.flushes {
            *self = RowTable { flushes: table.flushes, ..RowTable::default() };
        }
        let (alphabet, text, from) = (&context.program.alphabet, context.text, *at);
        let (width, mut spans) = (alphabet.edge() + 1, 0);
        let mut first = self.intern(row, width)? as usize;
        while *at < limit {
            let (symbol, beyond) = alphabet.read(Direction::Forward, text, *at);
            let Some(cell) = &self.cells[first + symbol] else {
                let row = self.rows[first / width].clone();
                match self.step(context, table, &row, (symbol, *at, beyond), skip_empty) {
                    None if *at == from => return None,
                    cell => self.cells[first + symbol] = cell,
                }
                break;
            };
            let len = usize::from(cell.len) % ROW_WIDTH;
            counts[len] = 1;
            if cell.accepts {
                let ended = (0..=len).map(|at| u128::from(counts[at]) * u128::from(cell.spans[at]));
                spans += ended.sum::<u128>();
            }
            // A cohort that lives on never moves to a later place, so this can be done in place.
            for &(index, target) in &cell.moves[..usize::from(cell.moved).min(ROW_WIDTH)] {
                let count = std::mem::take(&mut counts[usize::from(index) % ROW_WIDTH]);
                let sum = &mut counts[usize::from(target) % (2 * ROW_WIDTH)];
                *sum = sum.wrapping_add(count);
            }
            (first, *at) = (cell.next as usize, beyond);
        }
        context.spend(*at - from);
        row.clone_from(&self.rows[first / width]);
        Some(spans)
    }

    #[cold]
    fn step(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        row: &Row,
        (symbol, at, beyond): (Symbol, usize, usize),
        skip_empty: bool,
    ) -> Option<Cell> {
        let (mut next, mut targets, mut spans) =
            (Row::new(), [ROW_WIDTH as u8; ROW_WIDTH], [0; ROW_WIDTH]);
        for (index, &state) in row.iter().enumerate() {
            let Some(state) = context.step(table, state, symbol, at) else { continue };
            if state.accepts() && !(skip_empty && index == row.len() - 1) {
                spans[index] = table.key(state).patterns().len() as u32;
            }
            let twin = next.iter().position(|&other| other == state);
            targets[index] = twin.unwrap_or(next.len()) as u8;
            next.extend(twin.is_none().then_some(state));
        }
        next.push(context.start::<false>(table, beyond, Start::Anchored).state);
        let next = self.intern(&next, context.program.alphabet.edge() + 1)?;
        let (mut moves, mut moved) = ([(0, 0); ROW_WIDTH], 0);
        for (index, target) in (0..row.len() as u8).zip(targets).filter(|it| it.0 != it.1) {
            moves[usize::from(moved)] = (index, target);
            moved += 1;
        }
        let (len, accepts) = (row.len() as u8 - 1, spans != [0; ROW_WIDTH]);
        // With nothing to move, a cohort moves to where it is.
        Some(Cell { next, len, accepts, moves, moved: moved.max(1), spans })
    }

    fn intern(&mut self, row: &Row, width: usize) -> Option<u32> {
        if let Some(&first) = self.first_cells.get(row) {
            return Some(first);
        }
        let first = self.cells.len();
        if row.len() > ROW_WIDTH || first + width > MAX_ROW_CELLS {
            return None;
        }
        self.cells.resize(first + width, None);
        self.rows.push(row.clone());
        self.first_cells.insert(row.clone(), first as u32);
        Some(first as u32)
    }
}
