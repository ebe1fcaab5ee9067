//! Lets the host of a long search run now and then, as an interpreter must to see Ctrl-C.
//!
//! All this compiles to nothing without the feature `bindings`.

use std::cell::Cell;
use std::sync::OnceLock;

/// Each of these is some tenths of a millisecond.
const BYTES: u64 = 1 << 17;
const STEPS: usize = 1 << 15;

static HOOK: OnceLock<fn()> = OnceLock::new();

/// Has every long search call `hook` as it goes. The hook may unwind, which ends that search and
/// harms no other. Only the first call has an effect.
#[cfg(feature = "bindings")]
pub fn on_progress(hook: fn()) {
    HOOK.get_or_init(|| hook);
}

#[cold]
fn report() {
    HOOK.get().inspect(|hook| hook());
}

/// A search has gone from `before` to `after` bytes read.
#[inline(always)]
pub(super) fn after_reading(before: u64, after: u64) {
    if cfg!(feature = "bindings") && before ^ after >= BYTES {
        report();
    }
}

#[inline(always)]
pub(super) fn after_steps(steps: usize) {
    thread_local!(static TAKEN: Cell<usize> = const { Cell::new(0) });
    if cfg!(feature = "bindings") {
        let taken = TAKEN.get().saturating_add(steps);
        TAKEN.set(taken % STEPS);
        if taken >= STEPS {
            report();
        }
    }
}
