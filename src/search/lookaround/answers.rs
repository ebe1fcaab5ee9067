//! What is known of each lookaround in one text.

use crate::automaton::{Direction, Look, LookId, Part, Program};
use crate::search::dfa::{CountingDfa, Cursor, LazyDfa, Policy};
use crate::search::plan::sizes::KEPT_LOOK_WORDS;

#[derive(Debug)]
pub(crate) struct Looks {
    pub(super) states: Vec<LookState>,
    /// For each of a look's tables.
    pub(super) table_limit: usize,
}

#[derive(Debug, Default)]
pub(super) struct LookState {
    /// Absent until needed, and while in use.
    pub(super) tables: Option<Box<LookTables>>,
    pub(super) spent: u64,
    /// Whether the body matches at each offset below `known`.
    pub(super) bits: Vec<u64>,
    pub(super) known: usize,
    /// Where the pass of a lookbehind stands. A stream takes it up again.
    pub(super) pass: Option<Cursor>,
}

#[derive(Debug)]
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
        }
    }

    /// Prepares for another text.
    #[inline]
    pub(crate) fn forget(&mut self) {
        for state in &mut self.states {
            (state.spent, state.known, state.pass) = (0, 0, None);
            state.bits.clear();
            state.bits.shrink_to(KEPT_LOOK_WORDS);
        }
    }

    /// Follows a text that has lost its first `words * 64` bytes.
    pub(crate) fn trim(&mut self, words: usize) {
        for state in self.states.iter_mut().filter(|state| state.known > 0) {
            state.bits.drain(..words);
            state.known -= 64 * words;
            state.pass.iter_mut().for_each(|cursor| cursor.at -= 64 * words);
        }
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
