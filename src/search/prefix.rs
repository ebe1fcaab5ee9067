//! Searches the beginning of a text whose rest is not at hand, as when it would have to be converted.

use super::engine::Engine;
use super::leftmost::Span;
use super::plan::{Anchor, Query};

impl Engine {
    /// Whether a text that begins with `prefix` has a match from `at` on that is tied by `anchor`.
    /// Writes its slots if so. `None` if that may depend on the rest.
    #[inline]
    pub(crate) fn captures_in_prefix(
        &self,
        prefix: &[u8],
        at: usize,
        anchor: Anchor,
        slots: &mut [usize],
    ) -> Option<bool> {
        let (plan, mut cache) = (self.plan_for(prefix.len()), self.take_cache());
        let anchor =
            if anchor == Anchor::None && plan.is_anchored() { Anchor::Start } else { anchor };
        cache.begin(plan, prefix.len() - at, false, None);
        let query = Query { text: prefix, end: prefix.len(), anchor };
        let mut search = cache.leftmost(self.program(), plan, query);
        search.context.scratch.saw_end = false;
        let found = search.locate_by_runs(at, slots).filter(|_| !search.context.scratch.saw_end);
        match (found, slots) {
            (Some(Some(located)), [start, end]) => Span { start: *start, end: *end } = located.span,
            (Some(Some(located)), slots) => search.fill_groups(located, slots),
            _ => {}
        }
        // A group in a lookahead may reach further than its answer did.
        let found = found.filter(|_| !search.context.scratch.saw_end);
        self.put_cache(cache);
        found.map(|located| located.is_some())
    }
}
