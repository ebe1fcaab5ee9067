//! Makes and frees the objects of a frozen class as a lexer needs it done: each in the memory of the last,
//! and out of the garbage collector's sight. PyO3's way takes a quarter of the time of a short `match`.

use std::ptr;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::pyclass::boolean_struct::True;
use pyo3::{PyClass, PyClassInitializer};

/// # Safety
///
/// The class has `__traverse__`, and its objects hold nothing but its value: no dictionary, weak
/// references or base. It has no subclass. `recycler` always gives the same one, which no other class
/// has, and `discard` does not panic.
pub unsafe trait Recycled:
    PyClass<Frozen = True> + Sync + Into<PyClassInitializer<Self>>
{
    fn recycler() -> &'static Recycler;

    /// Drops the value, and needs no word from PyO3 that the thread has the GIL.
    fn discard(self, py: Python<'_>);
}

pub struct Recycler {
    /// Where the value lies in an object.
    offset: OnceLock<usize>,
    /// A dead object or null. The GIL guards it.
    spare: AtomicPtr<PyObject>,
}

impl Recycler {
    pub const fn new() -> Recycler {
        Recycler { offset: OnceLock::new(), spare: AtomicPtr::new(ptr::null_mut()) }
    }
}

/// An object for a value, which must be `is_acyclic` unless it could come to refer to that object.
#[inline(always)]
pub fn object<T: Recycled>(
    py: Python<'_>,
    value: impl FnOnce() -> T,
    is_acyclic: bool,
) -> PyResult<Bound<'_, T>> {
    let Recycler { offset, spare } = T::recycler();
    let (Some(&offset), false) = (offset.get(), spare.load(Relaxed).is_null()) else {
        return new_object(py, value());
    };
    let object = spare.load(Relaxed);
    spare.store(ptr::null_mut(), Relaxed);
    // SAFETY: `free` left this memory of a `T` with its type, untracked and without a value.
    unsafe {
        ffi::PyObject_Init(object, (*object).ob_type);
        object.byte_add(offset).cast::<T>().write(value());
        if !is_acyclic {
            ffi::PyObject_GC_Track(object.cast());
        }
        Ok(Bound::from_owned_ptr(py, object).cast_into_unchecked())
    }
}

fn new_object<T: Recycled>(py: Python<'_>, value: T) -> PyResult<Bound<'_, T>> {
    let object = Bound::new(py, value)?;
    T::recycler().offset.get_or_init(|| {
        // SAFETY: nothing else reads the type while we have the GIL, and `free` suits all its objects.
        unsafe { (*T::type_object_raw(py)).tp_dealloc = Some(free::<T>) };
        ptr::from_ref(object.get()).addr() - object.as_ptr().addr()
    });
    Ok(object)
}

unsafe extern "C" fn free<T: Recycled>(object: *mut PyObject) {
    let Recycler { offset, spare } = T::recycler();
    // SAFETY: Python calls this with the GIL, once for each dead `T`, and only after the offset is known.
    // The object is not used after the value is out, since dropping that may run any code.
    unsafe {
        ffi::PyObject_GC_UnTrack(object.cast());
        let (class, value) = (
            (*object).ob_type,
            object.byte_add(*offset.get().unwrap_unchecked()).cast::<T>().read(),
        );
        match spare.load(Relaxed).is_null() {
            true => spare.store(object, Relaxed),
            false => ffi::PyObject_GC_Del(object.cast()),
        }
        value.discard(Python::assume_attached());
        ffi::Py_DECREF(class.cast());
    }
}
