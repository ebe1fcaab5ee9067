//! Spare caches. A thread that finds its shelf locked tries the next, and never waits.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock};

const SHELVES: usize = 64;
/// After this many locked shelves, a thread does without.
const TRIES: usize = 8;

type Shelf<T> = Mutex<Vec<Box<T>>>;

/// Keeps one thread's lock off the cache lines of the others.
#[derive(Debug)]
#[repr(align(128))]
struct Apart<T>(T);

#[derive(Debug)]
pub(super) struct Pool<T> {
    /// The first thread to come has `own` to itself, and most patterns never see a second.
    owner: AtomicUsize,
    own: Shelf<T>,
    others: OnceLock<Box<[Apart<Shelf<T>>]>>,
}

/// Counts from 1.
#[inline]
fn thread_number() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(1);
    thread_local!(static NUMBER: Cell<usize> = const { Cell::new(0) });
    if NUMBER.get() == 0 {
        NUMBER.set(NEXT.fetch_add(1, Relaxed));
    }
    NUMBER.get()
}

impl<T> Pool<T> {
    pub(super) fn new() -> Pool<T> {
        Pool { owner: AtomicUsize::new(0), own: Mutex::default(), others: OnceLock::new() }
    }

    #[inline]
    fn shelf(&self) -> Option<MutexGuard<'_, Vec<Box<T>>>> {
        let thread = thread_number();
        if self.owner.load(Relaxed) == thread {
            self.own.try_lock().ok()
        } else {
            self.other_shelf(thread)
        }
    }

    fn other_shelf(&self, thread: usize) -> Option<MutexGuard<'_, Vec<Box<T>>>> {
        if self.owner.load(Relaxed) == 0
            && self.owner.compare_exchange(0, thread, Relaxed, Relaxed).is_ok()
        {
            return self.own.try_lock().ok();
        }
        let others =
            self.others.get_or_init(|| (0..SHELVES).map(|_| Apart(Mutex::default())).collect());
        (0..TRIES).find_map(|i| others[(thread + i) % SHELVES].0.try_lock().ok())
    }

    /// Lends a cache for one call. It stays on its shelf, which saves locking twice.
    #[inline]
    pub(super) fn with<R>(
        &self,
        make: impl FnOnce() -> Box<T>,
        work: impl FnOnce(&mut T) -> R,
    ) -> R {
        let (mut shelf, mut unshelved) = (self.shelf(), Vec::new());
        let caches = shelf.as_deref_mut().unwrap_or(&mut unshelved);
        if caches.is_empty() {
            caches.push(make());
        }
        work(&mut caches[0])
    }

    #[inline]
    pub(super) fn take(&self) -> Option<Box<T>> {
        self.shelf()?.pop()
    }

    #[inline]
    pub(super) fn put(&self, cache: Box<T>) {
        if let Some(mut shelf) = self.shelf().filter(|shelf| shelf.len() < TRIES) {
            shelf.push(cache);
        }
    }
}
