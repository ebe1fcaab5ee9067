//! Runs the engine so that long work lets go of the GIL and sees Ctrl-C, and short work pays for
//! neither.
//!
//! Nothing tells beforehand how long a search will take. So it is first tried with the GIL, and the
//! engine's second report of progress stops it. It then starts again under `Python::detach`, where
//! reports let Python handle its signals, and stop the search if a handler raises.

use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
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
    /// With the GIL. The first report may count the work of earlier calls.
    Trying {
        has_reported: bool,
    },
    /// With the GIL for this long after the first report, which sets the deadline.
    HoldingFor(Duration),
    HoldingUntil(Instant),
    Released {
        last_check: Instant,
        reports: u8,
    },
    /// On a thread of our own, until `STOP` is set.
    Worker,
    /// Whatever the engine gives from here on means nothing.
    Stopped,
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State::Outside) };
    /// What a signal handler has raised.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
    static STOP: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Does `work` with the GIL, or else again without it. `was_long` remembers which it took, so that a
/// run of long searches does not begin each one twice.
#[inline(always)]
pub fn run<T: Send>(
    py: Python<'_>,
    was_long: &AtomicBool,
    mut work: impl FnMut() -> PyResult<T> + Send,
) -> PyResult<T> {
    if !was_long.load(Relaxed)
        && let Some(result) = attempt(py, &mut work)
    {
        return result;
    }
    release(py, || {
        let result = work();
        was_long.store(matches!(STATE.get(), State::Released { reports: 2.., .. }), Relaxed);
        result
    })
}

/// Does `work` with the GIL, and runs no Python code meanwhile. `None` if it proves long.
#[inline(always)]
pub fn attempt<T>(_: Python<'_>, work: impl FnOnce() -> PyResult<T> + Send) -> Option<PyResult<T>> {
    in_state(State::Trying { has_reported: false }, work)
}

/// The same for work that may take until `patience` is over.
pub fn hold<T>(
    _: Python<'_>,
    patience: Duration,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> Option<PyResult<T>> {
    in_state(State::HoldingFor(patience), work)
}

/// Does `work` without the GIL, unless a signal handler raises meanwhile.
#[cold]
pub fn release<T: Send>(py: Python<'_>, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| {
        in_state(State::Released { last_check: Instant::now(), reports: 0 }, work)
            .unwrap_or_else(|| Err(RAISED.take().unwrap_or_else(stopped)))
    })
}

/// Does `work` on a new thread that Python does not know, unless `stop` is set meanwhile.
pub fn run_worker<T>(stop: &Arc<AtomicBool>, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    STOP.with(|flag| _ = flag.set(Arc::clone(stop)));
    in_state(State::Worker, work).unwrap_or_else(|| Err(stopped()))
}

#[inline(always)]
fn in_state<T>(state: State, work: impl FnOnce() -> PyResult<T>) -> Option<PyResult<T>> {
    STATE.set(state);
    let result = catch(work);
    (!matches!(STATE.replace(State::Outside), State::Stopped)).then_some(result)
}

/// Turns a panic into a `RuntimeError`. PyO3's own exception would get past `except Exception`.
#[inline(always)]
pub fn catch<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(error_of(panic)))
}

#[cold]
fn error_of(panic: Box<dyn Any + Send>) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    PyRuntimeError::new_err(format!("a fault in glushkov: {text}"))
}

/// Takes work that is stopped back to its caller here, which discards it.
#[cold]
fn stopped() -> PyErr {
    PyRuntimeError::new_err("the search was stopped")
}

/// Fails if the work at hand has been stopped.
#[inline]
pub fn check() -> PyResult<()> {
    if let State::Stopped = STATE.get() { Err(stopped()) } else { Ok(()) }
}

/// Reports progress as the engine does, and fails if the work is to stop.
pub fn report() -> PyResult<()> {
    _ = progress();
    check()
}

/// Ends an attempt at once if `is_long`, which other work does not ask.
#[cold]
pub fn give_up_if(is_long: impl FnOnce() -> bool) -> PyResult<()> {
    if matches!(STATE.get(), State::Trying { .. }) && is_long() {
        STATE.set(State::Stopped);
    }
    check()
}

/// The engine's hook.
pub fn progress() -> ControlFlow<()> {
    let next = match STATE.get() {
        State::Trying { has_reported: false } => State::Trying { has_reported: true },
        State::Trying { .. } => State::Stopped,
        State::HoldingFor(patience) => {
            Instant::now().checked_add(patience).map_or(State::Outside, State::HoldingUntil)
        }
        State::HoldingUntil(deadline) if Instant::now() >= deadline => State::Stopped,
        State::Released { last_check, reports } => {
            let reports = reports.saturating_add(1);
            match last_check.elapsed() < SIGNAL_INTERVAL {
                true => State::Released { last_check, reports },
                // An interpreter that is exiting has no signals to handle, and cannot be attached to.
                false => match Python::try_attach(|py| py.check_signals()) {
                    Some(Err(error)) => {
                        RAISED.set(Some(error));
                        State::Stopped
                    }
                    _ => State::Released { last_check: Instant::now(), reports },
                },
            }
        }
        State::Worker if STOP.with(|flag| flag.get().is_some_and(|flag| flag.load(Relaxed))) => {
            State::Stopped
        }
        same => same,
    };
    // A handler may have searched too, and so changed the state.
    STATE.set(next);
    if let State::Stopped = next { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
