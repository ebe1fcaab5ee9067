//! The calls of a lexer's inner loop, without PyO3's wrappers. Those add 15% to the instructions of
//! a `search` that finds nothing in a short line.
//!
//! Each shortcut takes the place of a method. It serves plain positional arguments, and passes any other
//! call on to that method. PyO3 does not know that the thread is attached here, so a shortcut takes only a
//! plain `str` or `bytes`, which lends no buffer and runs no Python code.

use std::sync::OnceLock;
use std::{ptr, slice};

use glushkov::Anchor;
use pyo3::exceptions::PySystemError;
use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::types::PyType;
use pyo3::{IntoPyObjectExt, PyTypeInfo};

use crate::gil;
use crate::matched::Match;
use crate::pattern::{END, Pattern};
use crate::standard::set_attribute;
use crate::text::is_plain;

type Method = ffi::PyCFunctionFastWithKeywords;
type Arguments<'a, 'py> = &'a [Bound<'py, PyAny>];
/// `None` leaves the call to the method.
type Answer<'py> = Option<PyResult<Bound<'py, PyAny>>>;

macro_rules! shortcut {
    ($py:ident, $class:ty, $name:literal, $answer:expr) => {{
        static METHOD: OnceLock<Method> = OnceLock::new();

        unsafe extern "C" fn call(
            object: *mut PyObject,
            arguments: *const *mut PyObject,
            count: isize,
            keywords: *mut PyObject,
        ) -> *mut PyObject {
            // SAFETY: Python calls this as a method of that class, whose original has been stored.
            unsafe {
                match keywords
                    .is_null()
                    .then(|| answer::<$class>(object, arguments, count, $answer))
                {
                    Some(Some(result)) => result,
                    _ => METHOD.get().unwrap_unchecked()(object, arguments, count, keywords),
                }
            }
        }
        replace(&<$class>::type_object($py), $name, call, &METHOD)?;
    }};
}

pub fn install(py: Python<'_>) -> PyResult<()> {
    shortcut!(py, Pattern, "match", |pattern, all| find(pattern, all, Anchor::Start));
    #[cfg(Py_3_15)]
    shortcut!(py, Pattern, "prefixmatch", |pattern, all| find(pattern, all, Anchor::Start));
    shortcut!(py, Pattern, "fullmatch", |pattern, all| find(pattern, all, Anchor::Both));
    shortcut!(py, Pattern, "search", |pattern, all| find(pattern, all, Anchor::None));
    shortcut!(py, Match, "group", |found, all| of_group(found, all, Match::text));
    shortcut!(py, Match, "span", |found, all| of_group(found, all, Match::offsets));
    shortcut!(py, Match, "start", |found, all| of_group(found, all, |found, py, group| Ok(found
        .offsets(py, group)?
        .0)));
    shortcut!(py, Match, "end", |found, all| of_group(found, all, |found, py, group| Ok(found
        .offsets(py, group)?
        .1)));
    Ok(())
}

#[inline(always)]
fn find<'py>(
    pattern: &Bound<'py, Pattern>,
    arguments: Arguments<'_, 'py>,
    anchor: Anchor,
) -> Answer<'py> {
    let (string, pos, endpos) = match arguments {
        [string] => (string, 0, END),
        [string, pos] => (string, plain_int(pos)?, END),
        [string, pos, endpos] => (string, plain_int(pos)?, plain_int(endpos)?),
        _ => return None,
    };
    (is_plain(string) && pattern.get().program().is_some())
        .then(|| Pattern::find(pattern, string, pos, endpos, anchor))
}

#[inline(always)]
fn of_group<'py, T: IntoPyObject<'py>>(
    found: &Bound<'py, Match>,
    arguments: Arguments<'_, 'py>,
    get: impl FnOnce(&Match, Python<'py>, usize) -> PyResult<T>,
) -> Answer<'py> {
    let group = match arguments {
        [] => 0,
        [group] => usize::try_from(plain_int(group)?).ok()?,
        _ => return None,
    };
    let (py, found) = (found.py(), found.get());
    found.is_at_hand(py, group).then(|| get(found, py, group)?.into_bound_py_any(py))
}

#[inline(always)]
fn plain_int(object: &Bound<'_, PyAny>) -> Option<isize> {
    let (object, mut overflow) = (object.as_ptr(), 0);
    // SAFETY: it is a live object, and with an exact `int` the call sets no exception.
    let value = unsafe {
        (ffi::PyLong_CheckExact(object) != 0)
            .then(|| ffi::PyLong_AsLongLongAndOverflow(object, &mut overflow))?
    };
    isize::try_from(value).ok().filter(|_| overflow == 0)
}

/// # Safety
///
/// The thread has the GIL, `object` is a `T`, and `arguments` points to `count` objects.
#[inline(always)]
unsafe fn answer<T>(
    object: *mut PyObject,
    arguments: *const *mut PyObject,
    count: isize,
    shortcut: impl for<'py> FnOnce(&Bound<'py, T>, Arguments<'_, 'py>) -> Answer<'py>,
) -> Option<*mut PyObject> {
    // SAFETY: the caller vouches for these, and a `Bound` is a transparent pointer.
    let (py, object, arguments) = unsafe {
        let py = Python::assume_attached();
        let arguments =
            if count == 0 { &[] } else { slice::from_raw_parts(arguments.cast(), count as usize) };
        (py, Borrowed::from_ptr(py, object).cast_unchecked::<T>(), arguments)
    };
    match gil::catch(|| shortcut(&object, arguments).transpose()) {
        Ok(result) => result.map(Bound::into_ptr),
        Err(error) => {
            error.restore(py);
            Some(ptr::null_mut())
        }
    }
}

/// Puts `shortcut` in the place of a method, with the same name and docstring.
fn replace(
    class: &Bound<'_, PyType>,
    name: &str,
    shortcut: Method,
    original: &OnceLock<Method>,
) -> PyResult<()> {
    let (py, method) = (class.py(), class.getattr(name)?);
    // SAFETY: the type and the flags are checked before they are relied on. The new definition is never
    // freed.
    let method = unsafe {
        let is_method = ffi::Py_TYPE(method.as_ptr()) == &raw mut ffi::PyMethodDescr_Type;
        let definition =
            is_method.then(|| *(*method.as_ptr().cast::<ffi::PyMethodDescrObject>()).d_method);
        let mut definition = definition
            .filter(|definition| definition.ml_flags == ffi::METH_FASTCALL | ffi::METH_KEYWORDS)
            .ok_or_else(|| {
                PySystemError::new_err(format!("{name:?} has another calling convention"))
            })?;
        original.get_or_init(|| definition.ml_meth.PyCFunctionFastWithKeywords);
        definition.ml_meth.PyCFunctionFastWithKeywords = shortcut;
        let definition = Box::leak(Box::new(definition));
        Bound::from_owned_ptr_or_err(py, ffi::PyDescr_NewMethod(class.as_type_ptr(), definition))?
    };
    set_attribute(class, name, &method)
}
