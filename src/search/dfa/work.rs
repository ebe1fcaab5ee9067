//! The work counters, with which tests check that a search is linear, and what a byte costs.

#[cfg(feature = "testing")]
thread_local!(static WORK: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });

/// The bytes that this thread's searches have read since the last call.
#[cfg(feature = "testing")]
pub fn take_work() -> u64 {
    WORK.take()
}

#[inline(always)]
pub(crate) fn count_work(_bytes: usize) {
    #[cfg(feature = "testing")]
    WORK.set(WORK.get() + _bytes as u64);
}

#[cfg(feature = "testing")]
thread_local!(static STEPS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });

/// The nodes, cohorts and ranges of starts that this thread's searches have handled since the last
/// call. A look-up in a table that is filled in has none.
#[cfg(feature = "testing")]
pub fn take_steps() -> u64 {
    STEPS.take()
}

#[inline(always)]
pub(crate) fn count_steps(steps: usize) {
    #[cfg(feature = "testing")]
    STEPS.set(STEPS.get() + steps as u64);
    super::progress::add_steps(steps);
}
