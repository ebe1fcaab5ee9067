//! All that a search writes to. A program is immutable, and each search borrows one of these.

use super::candidates::{Candidates, Window};
use super::groups::Trace;
use super::looks::Looks;
use super::plan::Plan;
use super::reader::{Reader, Scratch};
use super::subsets::{Policy, Subsets};
use crate::automaton::{Direction, Part, Program};

#[derive(Debug)]
pub(super) struct Cache {
    pub(super) scratch: Scratch,
    pub(super) state: SearchState,
}

#[derive(Debug)]
pub(super) struct SearchState {
    /// Finds the end of the preferred match.
    pub(super) ordered: Subsets,
    /// The same, with its groups.
    pub(super) traced: Subsets,
    /// Finds every end.
    pub(super) forward: Subsets,
    /// Finds every start.
    pub(super) backward: Subsets,
    pub(super) candidates: Candidates,
    pub(super) trace: Trace,
}

/// A program at work on one text.
pub(super) struct Search<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) state: &'a mut SearchState,
}

impl Cache {
    pub(super) fn new(program: &Program, limit: usize) -> Cache {
        let table =
            |direction, policy| Subsets::new(program, Part::Patterns, direction, policy, limit);
        Cache {
            scratch: Scratch::new(Looks::new(program, limit)),
            state: SearchState {
                ordered: table(Direction::Forward, Policy::Ordered),
                traced: table(Direction::Forward, Policy::Traced),
                forward: table(Direction::Forward, Policy::All),
                backward: table(Direction::Backward, Policy::All),
                candidates: Candidates::new(),
                trace: Trace::new(limit),
            },
        }
    }

    /// Forgets the last text, and prepares for `len` bytes of another.
    #[inline(always)]
    pub(super) fn begin(&mut self, plan: &Plan, len: usize, first: Option<Window>) {
        self.scratch.forget();
        self.scratch.looks.forget();
        self.state.candidates.begin(plan, len, first);
    }

    #[inline(always)]
    pub(super) fn search<'a>(
        &'a mut self,
        program: &'a Program,
        plan: &'a Plan,
        text: &'a [u8],
    ) -> Search<'a> {
        Search {
            reader: Reader { program, plan, text, scratch: &mut self.scratch },
            state: &mut self.state,
        }
    }
}
