//! The bytes of an object that lends them by the buffer protocol.
//!
//! Python code may write to most such objects, and a `&[u8]` must not change. So they are borrowed only
//! while this thread has the GIL and runs no Python code. A search that must let go of the GIL reads a
//! copy. It makes one only after it has run for longer than that takes, so a loop of calls stays linear.
//!
//! Nothing can hold off a writer that needs no GIL, such as another process. The manual forbids those.

use std::ffi::CStr;
use std::ops::Range;
use std::slice;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use pyo3::exceptions::{PyMemoryError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use pyo3::{ffi, intern};

use crate::gil;

/// About twice what a copy into new memory takes.
const NANOS_PER_BYTE: u64 = 2;
/// A mapped file may be larger than the memory.
const LARGEST_COPY: usize = 1 << 30;

/// The time for which `len` bytes are searched where they lie, before they are worth a copy.
pub fn patience(len: usize) -> Duration {
    match len <= LARGEST_COPY {
        true => gil::SIGNAL_INTERVAL + Duration::from_nanos(NANOS_PER_BYTE * len as u64),
        false => Duration::MAX,
    }
}

/// Keeps an object from moving its bytes.
pub struct Buffer {
    view: ffi::Py_buffer,
    copy: OnceLock<Vec<u8>>,
}

// SAFETY: the view itself never changes, and it is released with the GIL.
unsafe impl Send for Buffer {}
// SAFETY: as above.
unsafe impl Sync for Buffer {}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the view was filled by `PyObject_GetBuffer`, and is released once. A buffer is dropped
        // only within a call from Python. `Python::attach` would panic if that is a `__del__` at exit.
        unsafe { Python::attach_unchecked(|_| ffi::PyBuffer_Release(&mut self.view)) }
    }
}

impl Buffer {
    /// It lies on the heap, since a view may point into itself.
    pub fn new(object: &Bound<'_, PyAny>) -> PyResult<Arc<Buffer>> {
        let buffer = Arc::<Buffer>::new_uninit();
        let place = Arc::as_ptr(&buffer).cast::<Buffer>().cast_mut();
        // SAFETY: nothing else has that place. The call fills the view if it returns 0, and the other field is written after it.
        unsafe {
            if ffi::PyObject_GetBuffer(object.as_ptr(), &raw mut (*place).view, ffi::PyBUF_SIMPLE)
                == 0
            {
                (&raw mut (*place).copy).write(OnceLock::new());
                return Ok(buffer.assume_init());
            }
        }
        drop(PyErr::take(object.py()));
        let name = object.get_type().name()?;
        Err(PyTypeError::new_err(format!("expected string or bytes-like object, got '{name}'")))
    }

    pub fn len(&self) -> usize {
        self.view.len as usize
    }

    /// # Safety
    ///
    /// Nothing may write to the bytes while they are borrowed.
    unsafe fn bytes(&self) -> &[u8] {
        match self.len() {
            0 => &[],
            // SAFETY: a simple view is `len` bytes in a row, which stay in place until it is released.
            len => unsafe { slice::from_raw_parts(self.view.buf.cast(), len) },
        }
    }

    /// The bytes, if they are those of `bytes` or of a file that is mapped for reading. That a view is
    /// read-only says nothing of the object behind it.
    pub fn immutable(&self, py: Python<'_>) -> PyResult<Option<&[u8]>> {
        // SAFETY: the view holds a reference to its exporter, if it names one.
        let exporter = unsafe { Borrowed::from_ptr_or_opt(py, self.view.obj) };
        let Some(exporter) = exporter.filter(|_| self.view.readonly != 0) else { return Ok(None) };
        let is_immutable = if exporter.is_instance_of::<PyMemoryView>() {
            let base = Buffer::new(&exporter.getattr(intern!(py, "obj"))?);
            base.is_ok_and(|base| matches!(base.immutable(py), Ok(Some(_))))
        } else {
            // SAFETY: a live type has a name.
            let name = unsafe { CStr::from_ptr((*exporter.get_type_ptr()).tp_name) };
            exporter.is_instance_of::<PyBytes>() || name == c"mmap.mmap"
        };
        // SAFETY: Python code cannot write to either.
        Ok(is_immutable.then(|| unsafe { self.bytes() }))
    }

    /// Shows the bytes to `work`, which is `Send` and so cannot bring the means to call Python.
    pub fn read<T>(&self, _: Python<'_>, work: impl FnOnce(&[u8]) -> T + Send) -> T {
        // SAFETY: this thread has the GIL throughout, and runs no Python code.
        work(unsafe { self.bytes() })
    }

    pub fn slice<'py>(&self, py: Python<'py>, range: Range<usize>) -> Bound<'py, PyBytes> {
        // SAFETY: as for `read`. The collector does not track `bytes`, so making one does not start it.
        PyBytes::new(py, unsafe { &self.bytes()[range] })
    }

    /// Searches the bytes up to `end` where they lie. `None` if that proves worth a copy.
    pub fn search<T>(
        &self,
        py: Python<'_>,
        end: usize,
        work: impl FnOnce(&[u8]) -> PyResult<T> + Send,
    ) -> Option<PyResult<T>> {
        // SAFETY: as for `read`, since `hold` neither lets go of the GIL nor handles signals.
        gil::hold(py, patience(end), || work(unsafe { &self.bytes()[..end] }))
    }

    /// The bytes up to `end` as they are at the first call.
    pub fn copy(&self, py: Python<'_>, end: usize) -> PyResult<&[u8]> {
        let mut copy = Vec::new();
        if self.copy.get().is_none() {
            copy.try_reserve_exact(end).map_err(|_| PyMemoryError::new_err(()))?;
            self.read(py, |bytes| copy.extend_from_slice(&bytes[..end]));
        }
        Ok(self.copy.get_or_init(|| copy))
    }
}
