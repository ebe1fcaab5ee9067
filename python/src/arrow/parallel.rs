//! Shares the rows of a column among threads.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use arrow_array::ArrayRef;
use arrow_data::ArrayData;
use pyo3::prelude::*;

use super::rows::{Rows, bytes_in};
use crate::gil;

/// A piece is a few milliseconds of work: enough to hide its set-up, and little enough that the threads
/// end together. A row counts for `ROW_BYTES` more than its text.
const PIECE_BYTES: usize = 1 << 21;
const ROW_BYTES: usize = 32;

/// Tells the workers to stop when the caller leaves, however it does.
struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// Maps each piece of the chunks, in order. Each thread works with a clone of `state`.
pub fn map<S: Clone + Sync>(
    py: Python<'_>,
    chunks: &[ArrayData],
    threads: Option<NonZero<usize>>,
    state: &S,
    kernel: impl Fn(&S, &Rows<'_>) -> PyResult<ArrayRef> + Sync,
) -> PyResult<Vec<ArrayRef>> {
    let (mut pieces, mut total, mut before) = (Vec::new(), 0, 0);
    for chunk in chunks {
        let (len, bytes) = (chunk.len(), bytes_in(chunk).saturating_add(ROW_BYTES * chunk.len()));
        let rows = len.div_ceil(bytes / PIECE_BYTES + 1).max(1);
        let piece = |at| Rows { chunk, range: at..len.min(at + rows), before };
        pieces.extend((0..len.max(1)).step_by(rows).map(piece));
        (total, before) = (bytes.saturating_add(total), before + len);
    }
    let threads = match total / PIECE_BYTES {
        0 => 1,
        _ => threads
            .or_else(|| thread::available_parallelism().ok())
            .map_or(1, NonZero::get)
            .min(pieces.len()),
    };
    gil::run(py, &AtomicBool::new(total >= gil::SHORT_SCAN), || {
        let one = |state: &S, piece: &Rows<'_>| {
            if total >= PIECE_BYTES {
                gil::report()?;
            }
            kernel(state, piece)
        };
        if threads == 1 {
            return pieces.iter().map(|piece| one(state, piece)).collect();
        }
        let (next, stop) = (AtomicUsize::new(0), Arc::new(AtomicBool::new(false)));
        let work = || {
            let state = state.clone();
            let mine = std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
                .take_while(|&index| index < pieces.len());
            mine.map(|index| Ok((index, one(&state, &pieces[index])?)))
                .collect::<PyResult<Vec<_>>>()
        };
        let mut done = Vec::new();
        thread::scope(|scope| {
            let (_stop, (sender, results)) = (StopOnDrop(&stop), mpsc::channel());
            for sender in vec![sender; threads] {
                let stop = &stop;
                thread::Builder::new().spawn_scoped(scope, move || {
                    sender.send(gil::run_worker(stop, work)).is_ok()
                })?;
            }
            // This thread only waits, so that it is free to see signals.
            loop {
                match results.recv_timeout(gil::SIGNAL_INTERVAL) {
                    Ok(result) => done.extend(result?),
                    Err(RecvTimeoutError::Timeout) => gil::report()?,
                    Err(RecvTimeoutError::Disconnected) => return PyResult::Ok(()),
                }
            }
        })?;
        done.sort_unstable_by_key(|(index, _)| *index);
        Ok(done.into_iter().map(|(_, array)| array).collect())
    })
}
