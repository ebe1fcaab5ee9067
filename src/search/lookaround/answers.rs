//! What is known of each lookaround in one text.

use crate::automaton::{Direction, Look, LookId, Part, Program};
use crate::search::dfa::{CountingDfa, Cursor, LazyDfa, Policy};
use crate::search::plan::sizes::KEPT_LOOK_WORDS;

#[derive(Clone, Debug)]
pub(crate) struct Looks {
    pub(super) states: Vec<LookState>,
    /// For each of a look's tables.
    pub(super) table_limit: usize,
    /// The bytes of a stream that came before the text at hand.
    pub(super) base: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct LookState {
    /// Absent until needed, and while in use.
    pub(super) tables: Option<Box<LookTables>>,
    pub(super) spent: u64,
    /// Whether the body matches at each offset below `known`.
    pub(super) bits: Vec<u64>,
    pub(super) known: usize,
    /// A stream keeps `bits` up to date, as far as its text settles them.
    pub(super) is_streamed: bool,
    /// Where the pass of a lookbehind stands. A stream takes it up again.
    pub(super) pass: Option<Cursor>,
}

#[derive(Clone, Debug)]
pub(crate) struct LookTables {
    pub(crate) outward: LazyDfa,
    pub(super) inward: LazyDfa,
    pub(crate) traced: LazyDfa,
    /// By direction, for a body with counters.
    counting: [Option<Box<CountingDfa>>; 2],
}

impl Looks {
    pub(crate) fn new(program: &Program, cache_limit: usize) -> Looks {
        Looks {
            states: program.looks.iter().map(|_| LookState::default()).collect(),
            table_limit: cache_limit / program.looks.len().max(1),
            base: 0,
        }
    }

    /// Prepares for another text.
    #[inline]
    pub(crate) fn forget(&mut self) {
        for state in &mut self.states {
            state.forget();
        }
        self.base = 0;
    }

    /// Whether a stream has to keep the table of a look up to date: if it `must`, or once a search has
    /// needed one. That one took the end of its piece for the end of the text, so it is begun anew.
    #[inline]
    pub(crate) fn follow_stream(&mut self, id: LookId, must: bool) -> bool {
        let state = &mut self.states[id as usize];
        if !state.is_streamed && (must || state.known > 0) {
            state.forget();
            state.is_streamed = true;
        }
        state.is_streamed
    }

    /// Follows a text that has lost its first `words * 64` bytes.
    pub(crate) fn trim(&mut self, words: usize) {
        self.base += 64 * words as u64;
        for state in self.states.iter_mut().filter(|state| state.known > 0) {
            state.bits.drain(..words);
            state.known -= 64 * words;
            state.pass.iter_mut().for_each(|cursor| cursor.at -= 64 * words);
        }
    }
}

impl LookState {
    #[inline]
    fn forget(&mut self) {
        (self.spent, self.known, self.is_streamed, self.pass) = (0, 0, false, None);
        self.bits.clear();
        self.bits.shrink_to(KEPT_LOOK_WORDS);
    }
}

impl LookTables {
    #[cold]
    #[inline(never)]
    pub(super) fn new(program: &Program, id: LookId, limit: usize) -> Box<LookTables> {
        let Look::Around(look) = &program.looks[id as usize] else {
            unreachable!("only a lookaround has a body to run")
        };
        let direction = look.direction;
        let table =
            |direction, policy| LazyDfa::new(program, Part::Look(id), direction, policy, limit);
        Box::new(LookTables {
            outward: table(direction, Policy::All),
            inward: table(direction.opposite(), Policy::All),
            traced: table(direction.of_groups(look.order), Policy::Traced),
            counting: [None, None],
        })
    }

    pub(super) fn counting(&mut self, program: &Program, direction: Direction) -> &mut CountingDfa {
        let new = || Box::new(CountingDfa::new(program, &self.outward, direction));
        self.counting[direction as usize].get_or_insert_with(new)
    }
}
