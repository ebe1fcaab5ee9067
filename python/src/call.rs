//! Calls Python code from which a daemon thread may never return.
//!
//! Before Python 3.14, a thread that asks for the GIL while the interpreter exits is ended by
//! `pthread_exit`. That unwinds its stack, and our destructors would then free objects without the GIL.
//! So the thread waits for the end of the process instead, as later versions have it do.

use std::{hint, mem, ptr, thread};

use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;

struct ParkOnUnwind;

impl Drop for ParkOnUnwind {
    fn drop(&mut self) {
        loop {
            thread::park();
        }
    }
}

/// Takes up to three arguments.
#[inline]
pub fn call<'py, const N: usize>(
    function: &Bound<'py, PyAny>,
    arguments: [&Bound<'py, PyAny>; N],
) -> PyResult<Bound<'py, PyAny>> {
    type Declared = unsafe extern "C" fn(*mut PyObject, ...) -> *mut PyObject;
    type Unwinding = unsafe extern "C-unwind" fn(*mut PyObject, ...) -> *mut PyObject;
    const { assert!(N <= 3) };
    let at = |index: usize| arguments.get(index).map_or(ptr::null_mut(), |each| each.as_ptr());
    // The compiler must not see that PyO3 declares this as never unwinding.
    let declared = hint::black_box::<Declared>(ffi::PyObject_CallFunctionObjArgs);
    let guard = ParkOnUnwind;
    // SAFETY: the two conventions differ only in that. The arguments are live objects up to the first
    // null, and the result is a new reference or null.
    unsafe {
        let call = mem::transmute::<Declared, Unwinding>(declared);
        let result = call(function.as_ptr(), at(0), at(1), at(2), at(3));
        mem::forget(guard);
        Bound::from_owned_ptr_or_err(function.py(), result)
    }
}
