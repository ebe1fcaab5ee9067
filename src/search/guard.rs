//! An iterator's hold on a cache.

use super::cache::Cache;
use super::engine::Engine;
use super::plan::{Plan, Query, Window};

/// An iterator's cache, taken when it is first needed and given back at the end.
#[derive(Debug)]
pub(super) struct CacheGuard<'r> {
    pub(super) engine: &'r Engine,
    pub(super) plan: &'r Plan,
    pub(super) cache: Option<Box<Cache>>,
}

impl<'r> CacheGuard<'r> {
    #[inline]
    pub(super) fn new(engine: &'r Engine, len: usize) -> CacheGuard<'r> {
        CacheGuard { engine, plan: engine.plan_for(len), cache: None }
    }

    /// Takes a cache for a search whose first candidate is at `start`.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        query: Query<'_>,
        start: usize,
        window: Option<Window>,
    ) -> &mut Cache {
        let cache = self.cache.insert(self.engine.take_cache());
        cache.begin(self.plan, query.end - start, query.is_cut(), window);
        cache
    }
}

impl Drop for CacheGuard<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(cache) = self.cache.take() {
            give_back(self.engine, cache);
        }
    }
}

#[inline(never)]
pub(super) fn give_back(engine: &Engine, mut cache: Box<Cache>) {
    // A search that is unwinding may have left a table half written.
    if !std::thread::panicking() {
        cache.liveness = None;
        engine.put_cache(cache);
    }
}
