//! The states of a lazy DFA: where they are stored, what is noted about each, and how the table is
//! emptied when it is full. `transition.rs` computes the steps between them.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::key::{Key, Link, NO_SINK};
use super::table::{Cell, State, Table};
use super::work::count_steps;
use crate::automaton::{Automaton, Direction, Form, NodeId, Part, Program, Symbol};
use crate::scan::ByteSet;

/// Table offsets have 31 bits.
const MAX_LIMIT: usize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Policy {
    /// Threads are a set, and all run on.
    All,
    /// Threads are in order of preference, and a match ends those after it.
    Ordered,
    /// The same, and a state also records the edge by which each thread came.
    Traced,
    /// The same, but the marks that all those edges have are the state's `Action` instead.
    Direct,
    /// Threads are in cohorts, by the order of their starts, and one that two starts reach is the earlier
    /// one's. A state also records which cohorts the step to it has ended.
    ByStart(Cut),
}

/// What a match does to the other threads of a table that keeps them by start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    Nothing,
    /// It ends those of later starts.
    Later,
    /// It ends those too that its own start prefers less.
    LessPreferred,
}

/// Where a run lets matches begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// At any offset: the Σ-loop is alive.
    Unanchored,
    /// Where the run does.
    Anchored,
    /// The same, and they may not end there too.
    NonEmpty,
}

const STARTS: usize = 3;

/// What a run of a direct table does on entering a state: either two slots, one in each half, to
/// which it writes the offset, or `SKIPS` and the index of the state's loops. Slot 0 stands for none.
pub(crate) type Action = u32;
pub(crate) const SKIPS: Action = 1 << 31;
/// Beside the slots, if the state is tagged. A step with nothing to do then needs only one test.
pub(crate) const RECORDS: Action = 1 << 15;

/// The cells that follow a row's transitions, by their distance from the edge's. Before them comes the
/// transition on the symbol that is not known yet.
#[derive(Clone, Copy)]
enum Extra {
    Key = 2,
    Loops,
    Action,
    /// In a traced table, the offset of the links. With `Policy::All` it begins as the pattern that
    /// matched, if only one did, and the table's user may write it.
    Note,
}

#[derive(Clone, Debug)]
pub(crate) struct LazyDfa {
    pub(crate) part: Part,
    pub(crate) direction: Direction,
    pub(crate) policy: Policy,
    /// What stands for a counter, unless repeats are written out.
    form: Option<Form>,
    pub(crate) table: Table,
    pub(super) edge: Symbol,
    /// The thread of the Σ-loop, once a run has started.
    pub(super) initial: Option<NodeId>,
    keys: Vec<u32>,
    states: HashTable<State>,
    hasher: DefaultHashBuilder,
    /// By the symbol behind and by the kind of start.
    starts: Vec<Option<State>>,
    /// The anchored one at the edge of the text again, where it costs no further cache miss.
    pub(super) edge_start: Option<State>,
    /// The result of each edit that was made to the threads of a state.
    edits: HashMap<(State, u32), State>,
    /// The bytes on which some states are known to stay.
    loops: Vec<ByteSet>,
    limit: usize,
    /// The size after the last flush, which kept what was in use.
    kept: usize,
    /// The threads that were stepped for its transitions, for a user to keep a meter with.
    pub(crate) stepped: u64,
    /// Changes whenever states lose their meaning.
    pub(crate) flushes: u64,
}

impl LazyDfa {
    pub(crate) fn new(
        program: &Program,
        part: Part,
        direction: Direction,
        policy: Policy,
        limit: usize,
    ) -> LazyDfa {
        LazyDfa {
            part,
            direction,
            policy,
            form: None,
            table: Table::default(),
            edge: program.alphabet.edge(),
            initial: None,
            keys: Vec::new(),
            states: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            starts: Vec::new(),
            edge_start: None,
            edits: HashMap::new(),
            loops: Vec::new(),
            limit: limit.min(MAX_LIMIT),
            kept: 0,
            stepped: 0,
            flushes: 0,
        }
    }

    /// A new table for the same part and with the same limit, over another form.
    pub(crate) fn like(
        &self,
        program: &Program,
        form: Option<Form>,
        direction: Direction,
        policy: Policy,
    ) -> LazyDfa {
        LazyDfa { form, ..LazyDfa::new(program, self.part, direction, policy, self.limit) }
    }

    #[inline]
    pub(crate) fn automaton<'p>(&self, program: &'p Program) -> &'p Automaton {
        program.automaton_in(self.form, self.part, self.direction)
    }

    /// Whether a run has set out, so that the automaton is built.
    #[inline]
    pub(crate) fn is_used(&self) -> bool {
        self.initial.is_some()
    }

    /// Whether it runs repeats written out that could be counted.
    pub(crate) fn could_count(&self, program: &Program) -> bool {
        self.form.is_none() && program.longest_count(self.part) > 0
    }

    /// The state with the threads that `edit` makes of those of `state`, and no match. The same
    /// `name` must always stand for the same edit.
    #[inline]
    pub(crate) fn edit(
        &mut self,
        state: State,
        name: u32,
        edit: impl FnOnce(&mut Vec<NodeId>),
    ) -> State {
        if let Some(&edited) = self.edits.get(&(state, name)) {
            return edited;
        }
        let (kind, mut threads) = (self.key(state).0[1], self.key(state).threads().to_vec());
        edit(&mut threads);
        count_steps(threads.len());
        threads.sort_unstable();
        threads.dedup();
        let header = [(Key::HEADER + threads.len()) as u32, kind, threads.len() as u32, 0];
        let edited = self.intern(&[&header[..], &threads].concat());
        self.edits.insert((state, name), edited);
        edited
    }

    /// The state that has just left a counter, at the offset of the anchored `start`.
    #[inline]
    pub(crate) fn after_counter(
        &mut self,
        program: &Program,
        start: State,
        counter: usize,
    ) -> State {
        let (form, part, direction) = (self.form, self.part, self.direction);
        self.edit(start, counter as u32, |threads| {
            *threads = vec![program.automaton_in(form, part, direction).ports[counter].follow];
        })
    }

    #[inline]
    fn extra(&self, state: State, extra: Extra) -> usize {
        state.cell(self.edge + extra as usize)
    }

    #[inline]
    pub(crate) fn key(&self, state: State) -> Key<'_> {
        Key::at(&self.keys, self.table.cells[self.extra(state, Extra::Key)])
    }

    /// A link for each thread, one for the match, and then the marks: trails count from the start.
    #[inline(always)]
    pub(crate) fn links(&self, state: State) -> &[Link] {
        self.keys[self.table.cells[self.extra(state, Extra::Note)] as usize..].as_chunks().0
    }

    /// The pattern that matched if only one did, or else `u32::MAX`, until the note is written.
    #[inline(always)]
    pub(crate) fn only_pattern(&self, state: State) -> u32 {
        self.table.cells[self.extra(state, Extra::Note)]
    }

    #[inline]
    pub(crate) fn note(&mut self, state: State) -> &mut u32 {
        let index = self.extra(state, Extra::Note);
        &mut self.table.cells[index]
    }

    /// The state before anything is read, given the symbol on the other side of the offset.
    #[inline(always)]
    pub(crate) fn start(&mut self, program: &Program, behind: Symbol, start: Start) -> State {
        match self.starts.get(STARTS * behind + start as usize) {
            Some(&Some(state)) => state,
            _ => self.add_start(program, behind, start),
        }
    }

    #[cold]
    fn add_start(&mut self, program: &Program, behind: Symbol, start: Start) -> State {
        let automaton = self.automaton(program);
        self.initial = Some(automaton.initial);
        let thread = if start == Start::Unanchored { automaton.initial } else { automaton.start };
        let kind = program.alphabet.kind(self.direction, behind) as u32;
        let kind = if start == Start::NonEmpty { kind | NO_SINK } else { kind };
        let state = self.intern(&[Key::HEADER as u32 + 1, kind, 1, 0, thread]);
        self.starts.resize(STARTS * (self.edge + 1), None);
        self.starts[STARTS * behind + start as usize] = Some(state);
        self.edge_start = self.starts[STARTS * self.edge + Start::Anchored as usize];
        state
    }

    /// The anchored start at the offset that `state` has reached.
    pub(crate) fn restart(&mut self, program: &Program, state: State) -> State {
        self.start(program, self.key(state).kind(), Start::Anchored)
    }

    pub(super) fn intern(&mut self, key: &[u32]) -> State {
        let LazyDfa { table, keys, states, hasher, edge, policy, initial, .. } = self;
        let key_cell = *edge + Extra::Key as usize;
        let stored =
            |table: &Table, keys, state: State| Key::at(keys, table.cells[state.cell(key_cell)]).0;
        let hash = hasher.hash_one(key);
        if let Some(&state) = states.find(hash, |&state| stored(table, keys, state) == key) {
            return state;
        }
        let links = key[Key(key).links_at()..].as_chunks().0;
        let mut links = links.iter().take(Key(key).threads().len()).zip(0..);
        let tagged = match policy {
            Policy::Traced | Policy::Direct => links.any(|(&link, thread)| link != [thread, 0]),
            Policy::ByStart(_) => Key(key).cohorts().has_changed(),
            _ => Key(key).threads() == initial.as_slice(),
        };
        let accepts = !Key(key).patterns().is_empty();
        let state = table.add_row(*edge + 1 + Extra::Note as usize, accepts, tagged);
        table.cells[state.cell(key_cell)] = keys.len() as u32;
        table.cells[state.cell(*edge + Extra::Note as usize)] = match (*policy, Key(key).patterns())
        {
            (Policy::All, &[only]) => only,
            (Policy::All, _) => u32::MAX,
            _ => (keys.len() + Key(key).links_at()) as u32,
        };
        // A key's action follows its links and marks, which come in pairs.
        let action = key[Key(key).links_at()..].as_chunks::<2>().1.first();
        table.cells[state.cell(*edge + Extra::Action as usize)] =
            action.copied().unwrap_or(0) | if tagged { RECORDS } else { 0 };
        keys.extend_from_slice(key);
        let rehash =
            |&state: &State| hasher.hash_one(Key::at(keys, table.cells[state.cell(key_cell)]).0);
        states.insert_unique(hash, state, rehash);
        state
    }

    /// The bytes on which `state` is known to stay, `byte` among them.
    #[inline]
    pub(crate) fn loops(&mut self, program: &Program, state: State, byte: u8) -> &ByteSet {
        let cell = self.extra(state, Extra::Loops);
        let index = (self.table.cells[cell] as usize).min(self.loops.len());
        if !self.loops.get(index).is_some_and(|loops| loops.contains(byte)) {
            self.table.cells[cell] = index as u32;
            self.loops.resize(self.loops.len().max(index + 1), ByteSet::EMPTY);
            self.loops[index] = (0..=u8::MAX).filter(|&b| self.stays(program, state, b)).collect();
        }
        &self.loops[index]
    }

    /// Makes a direct run skip ahead in `state`, which stays on `byte`, unless it has to note that step.
    pub(crate) fn start_skipping(&mut self, program: &Program, state: State, byte: u8) {
        let cell = self.extra(state, Extra::Action);
        if matches!(self.table.cells[cell], 0 | SKIPS..) {
            self.loops(program, state, byte);
            self.table.cells[cell] = SKIPS | self.table.cells[self.extra(state, Extra::Loops)];
        }
    }

    /// The column that holds each state's `Action`, and the loops to which one may refer.
    #[inline(always)]
    pub(crate) fn actions(&self) -> (Symbol, &[ByteSet]) {
        (self.edge + Extra::Action as usize, &self.loops)
    }

    #[inline]
    pub(crate) fn stays(&self, program: &Program, state: State, byte: u8) -> bool {
        let symbol = program.alphabet.of_byte(byte);
        symbol.is_some_and(|symbol| self.table.get(state.cell(symbol)) == Cell::To(state))
    }

    /// In bytes.
    pub(crate) fn size(&self) -> usize {
        4 * (self.table.cells.len()
            + self.keys.len()
            + 2 * self.states.len()
            + 4 * self.edits.len()
            + 8 * self.loops.len())
    }

    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.size() > self.limit.max(2 * self.kept)
    }

    /// If the table is over its limit, empties it of all but the states in use, and renames those.
    #[inline]
    pub(crate) fn make_room<'s>(&mut self, in_use: impl IntoIterator<Item = &'s mut State>) {
        if self.is_full() {
            self.flush(in_use.into_iter().collect());
        }
    }

    #[cold]
    fn flush(&mut self, in_use: Vec<&mut State>) {
        let saved: Vec<u32> =
            in_use.iter().flat_map(|state| self.key(**state).0).copied().collect();
        self.table.cells.clear();
        self.keys.clear();
        self.states.clear();
        self.starts.clear();
        self.edge_start = None;
        self.edits.clear();
        self.loops.clear();
        self.flushes += 1;
        let mut offset = 0;
        for state in in_use {
            let key = Key::at(&saved, offset).0;
            offset += key.len() as u32;
            *state = self.intern(key);
        }
        self.kept = self.size();
    }
}
