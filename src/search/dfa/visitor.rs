//! What a run does with the states that it enters.

use super::lazy::LazyDfa;
use super::table::State;

/// Is shown each state that a run enters, with the offset before the symbol that led there.
pub(crate) trait Visitor {
    /// Returns whether to stop.
    fn visit(&mut self, table: &LazyDfa, state: State, at: usize) -> bool;

    /// Whether, while the run stays in `state`, it needs to see only the last step.
    fn can_skip(state: State) -> bool;
}

/// Sees every offset at which a match ends.
impl<F: FnMut(State, usize) -> bool> Visitor for F {
    #[inline(always)]
    fn visit(&mut self, _: &LazyDfa, state: State, at: usize) -> bool {
        self(state, at)
    }

    fn can_skip(state: State) -> bool {
        !state.accepts()
    }
}

/// Keeps the last offset at which a match ends. With `FIRST`, it stops at the first.
pub(crate) struct Accept<const FIRST: bool>(usize);
pub(crate) type LastAccept = Accept<false>;

impl<const FIRST: bool> Accept<FIRST> {
    pub(crate) const NONE: Self = Accept(usize::MAX);

    #[inline(always)]
    pub(crate) fn get(&self) -> Option<usize> {
        (self.0 != usize::MAX).then_some(self.0)
    }
}

impl<const FIRST: bool> Visitor for Accept<FIRST> {
    #[inline(always)]
    fn visit(&mut self, _: &LazyDfa, state: State, at: usize) -> bool {
        if !FIRST {
            self.0 = std::hint::select_unpredictable(state.accepts(), at, self.0);
        } else if state.accepts() {
            self.0 = at;
        }
        FIRST && state.accepts()
    }

    fn can_skip(_: State) -> bool {
        true
    }
}

/// Stops where `visitor` does, or past `last` once only the Σ-loop is alive.
pub(super) struct UntilIdle<'v, V> {
    pub(super) visitor: &'v mut V,
    pub(super) last: usize,
    pub(super) idle: bool,
}

impl<V: Visitor> Visitor for UntilIdle<'_, V> {
    #[inline(always)]
    fn visit(&mut self, table: &LazyDfa, state: State, at: usize) -> bool {
        if self.visitor.visit(table, state, at) {
            return true;
        }
        // Without a branch on `state`, which comes and goes at random inside a window.
        if state.is_idle() & (at >= self.last) {
            self.idle = true;
            return true;
        }
        false
    }

    fn can_skip(state: State) -> bool {
        V::can_skip(state)
    }
}
