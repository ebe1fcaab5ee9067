//! Runs the engine so that long work lets go of the GIL and sees Ctrl-C, and short work pays for
//! neither.
//!
//! Nothing tells beforehand how long a search will take. So it begins with the GIL, and the engine's
//! first report of progress releases that. Later reports let Python handle its signals, and unwind the
//! search if a handler raises.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::ffi;
use pyo3::marker::Ungil;
use pyo3::prelude::*;

/// Taking the GIL back can mean a wait of 5 ms, which is then a tenth of the time at worst.
pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// A scanner reports no progress, so a scan of this many bytes goes without the GIL from the start.
pub const LONG_SCAN: usize = 1 << 20;
/// A scan that ends within this many is over sooner than another thread would give the GIL back.
pub const SHORT_SCAN: usize = 1 << 17;

#[derive(Clone, Copy)]
enum State {
    Outside,
    Holding,
    Released(*mut ffi::PyThreadState),
    /// On a thread of our own, which stops when the flag is set.
    Worker(*const AtomicBool),
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State::Outside) };
    static LAST_CHECK: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Does `work`, which must leave Python alone.
#[inline(always)]
pub fn run<T>(_: Python<'_>, work: impl FnOnce() -> PyResult<T> + Ungil) -> PyResult<T> {
    STATE.with(|state| {
        state.set(State::Holding);
        let result = catch(work);
        if let State::Released(thread) = state.replace(State::Outside) {
            // SAFETY: `release` saved this state on this thread, and nothing has restored it since.
            unsafe { ffi::PyEval_RestoreThread(thread) };
        }
        result
    })
}

/// Does `work` on a thread that Python does not know, unless `stop` is set meanwhile.
pub fn run_worker<T>(stop: &AtomicBool, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    STATE.set(State::Worker(stop));
    let result = catch(work);
    STATE.set(State::Outside);
    result
}

/// Turns a panic into a `RuntimeError`. PyO3's own exception would get past `except Exception`.
#[inline(always)]
pub fn catch<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(error_of(payload)))
}

#[cold]
fn error_of(payload: Box<dyn Any + Send>) -> PyErr {
    payload.downcast::<PyErr>().map_or_else(
        |panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("stopped");
            PyRuntimeError::new_err(format!("a fault in glushkov: {text}"))
        },
        |error| *error,
    )
}

/// Lets other threads run until the work at hand is done.
pub fn release() {
    if let State::Holding = STATE.get() {
        LAST_CHECK.set(Some(Instant::now()));
        // SAFETY: only `run` sets that state. It has the GIL, and its work touches no Python object.
        STATE.set(State::Released(unsafe { ffi::PyEval_SaveThread() }));
    }
}

/// Says that the work at hand is long. It unwinds if that work is to stop.
pub fn progress() {
    match STATE.get() {
        State::Outside => {}
        State::Holding => release(),
        State::Released(thread) => {
            if LAST_CHECK.get().is_some_and(|last| last.elapsed() < SIGNAL_INTERVAL) {
                return;
            }
            // A handler may search too.
            STATE.set(State::Outside);
            // SAFETY: `release` saved this state on this thread, and restoring it takes the GIL.
            let handled = unsafe {
                ffi::PyEval_RestoreThread(thread);
                Python::assume_attached().check_signals()
            };
            STATE.set(State::Holding);
            release();
            if let Err(error) = handled {
                resume_unwind(Box::new(error));
            }
        }
        State::Worker(stop) => {
            // SAFETY: `run_worker` borrows the flag for as long as this state lasts.
            if unsafe { &*stop }.load(Relaxed) {
                resume_unwind(Box::new(()));
            }
        }
    }
}
