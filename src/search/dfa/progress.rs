//! Lets the host of a long search run now and then, and stop it, as an interpreter must for Ctrl-C.
//!
//! A search that is stopped goes on as if each run had died, and so soon returns. Its result means
//! nothing, but its tables stay right. All this compiles to nothing without the feature `bindings`.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use super::driver::Scratch;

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

impl Scratch {
    /// Whether the hook has stopped the search. Each loop that may be as long as the text asks this.
    #[inline(always)]
    pub(crate) fn is_stopped(&self) -> bool {
        cfg!(feature = "bindings") && self.stopped
    }

    /// Calls the hook if that is due since `before` bytes had been read.
    #[inline(always)]
    pub(super) fn report_reading(&mut self, before: u64) {
        if cfg!(feature = "bindings") && before ^ self.read >= BYTES {
            self.report();
        }
    }

    /// The same for the steps that this thread has taken.
    #[inline(always)]
    pub(crate) fn report_steps(&mut self) {
        if cfg!(feature = "bindings") && TAKEN.get() >= STEPS {
            TAKEN.set(0);
            self.report();
        }
    }

    #[cold]
    fn report(&mut self) {
        self.stopped |= HOOK.get().is_some_and(|hook| hook().is_break());
    }
}
