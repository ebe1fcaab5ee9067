//! Looks closer at spans that are already known: whose they are, and where their groups lie.

use super::dfa::{Driver, Halt, LastAccept, Start};
use super::engine::Engine;
use super::guard::CacheGuard;
use super::leftmost::{Located, Search, Span};
use super::plan::Query;

/// It keeps its cache from span to span, so a lookaround is not answered anew for each.
#[derive(Debug)]
pub(crate) struct Inspector<'r, 'h> {
    guard: CacheGuard<'r>,
    text: &'h [u8],
}

impl<'r, 'h> Inspector<'r, 'h> {
    #[inline]
    pub(crate) fn new(engine: &'r Engine, text: &'h [u8]) -> Inspector<'r, 'h> {
        Inspector { guard: CacheGuard::new(engine, text.len()), text }
    }

    pub(crate) fn engine(&self) -> &'r Engine {
        self.guard.engine
    }

    /// Writes the groups of the most preferred way to match exactly `span`, which there must be. The
    /// slots must be unset.
    #[inline]
    pub(crate) fn fill_groups(&mut self, Span { start, end }: Span, slots: &mut [usize]) {
        if slots.len() > 2 {
            self.search().fill_groups(Located::at(start, end), slots);
        }
        (slots[0], slots[1]) = (start, end);
    }

    /// The group that the same way to match `span` closes last.
    #[cfg(feature = "bindings")]
    pub(crate) fn last_group(&mut self, span: Span) -> Option<usize> {
        self.search().last_group(span)
    }

    /// The first pattern that matches exactly this stretch, which may be any.
    pub(crate) fn pattern_of(&mut self, Span { start, end }: Span) -> Option<usize> {
        let Search { mut context, dfas, .. } = self.search();
        let is_offset = |at| at <= context.text.len() && context.align(at) == at;
        if start > end || !is_offset(start) || !is_offset(end) {
            return None;
        }
        let table = &mut dfas.forward;
        let mut cursor = context.start::<false>(table, start, Start::Anchored);
        if context.run::<false, _>(table, &mut cursor, end, &mut { LastAccept::NONE }) == Halt::Dead
        {
            return None;
        }
        let state = context.peek::<false>(table, &mut cursor)?.state;
        table.key(state).patterns().first().map(|&pattern| pattern as usize)
    }

    #[inline]
    fn search(&mut self) -> Search<'_> {
        let (engine, plan, query) = (self.guard.engine, self.guard.plan, Query::whole(self.text));
        if self.guard.cache.is_none() {
            self.guard.begin(query, 0, None);
        }
        let cache = self.guard.cache.as_mut().expect("it has just been taken");
        cache.leftmost(engine.program(), plan, query)
    }
}
