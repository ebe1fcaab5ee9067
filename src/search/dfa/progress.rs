//! Lets the host of a long search run now and then, and stop it, as an interpreter must for Ctrl-C.
//!
//! A search that is stopped goes on as if each run had died, and so soon returns. Its result means
//! nothing, but its tables stay right. All this compiles to nothing without the feature `bindings`.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::OnceLock;

/// Each of these is about a tenth of a millisecond.
const BYTES: u64 = 1 << 16;
const STEPS: usize = 1 << 14;

static HOOK: OnceLock<fn() -> ControlFlow<()>> = OnceLock::new();

thread_local!(static TAKEN: Cell<usize> = const { Cell::new(0) });

/// Has every long search call `hook` as it goes. After a `Break`, the caller must discard what that
/// search or iterator gives. Only the first call has an effect.
#[cfg(feature = "bindings")]
pub fn on_progress(hook: fn() -> ControlFlow<()>) {
    HOOK.get_or_init(|| hook);
}

#[inline(always)]
pub(super) fn add_steps(steps: usize) {
    if cfg!(feature = "bindings") {
        TAKEN.set(TAKEN.get().saturating_add(steps));
    }
}

/// Calls the hook if that is due, now that a search has gone from `before` to `after` bytes read.
/// Returns whether it has stopped the search.
#[inline(always)]
pub(super) fn stops_reading(before: u64, after: u64) -> bool {
    cfg!(feature = "bindings") && before ^ after >= BYTES && report()
}

/// Calls the hook if that is due for the steps that this thread has taken, and returns likewise.
#[inline(always)]
pub(super) fn stops_stepping() -> bool {
    let is_due = cfg!(feature = "bindings") && TAKEN.get() >= STEPS;
    if is_due {
        TAKEN.set(0);
    }
    is_due && report()
}

#[cold]
fn report() -> bool {
    HOOK.get().is_some_and(|hook| hook().is_break())
}
