//! A `str` or a bytes-like object, read where it lies.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::ops::Range;
use std::slice;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::exceptions::PyTypeError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

/// A shorter text is converted in no time, and a longer one is too large to keep twice.
const KEPT_LENGTHS: Range<usize> = 1 << 12..1 << 24;

/// The code units of a text, one for each character.
#[derive(Clone, Copy)]
pub enum Units<'a> {
    Bytes(&'a [u8]),
    Ascii(&'a [u8]),
    Latin1(&'a [u8]),
    Ucs2(&'a [u16]),
    Ucs4(&'a [u32]),
}

/// Evaluates `body` with `name` bound to the slice, whatever its type.
macro_rules! with_units {
    ($units:expr, |$name:ident| $body:expr) => {
        match $units {
            Units::Bytes($name) | Units::Ascii($name) | Units::Latin1($name) => $body,
            Units::Ucs2($name) => $body,
            Units::Ucs4($name) => $body,
        }
    };
}
pub(crate) use with_units;

/// The type of a code unit.
pub trait Unit: Copy + Into<u32> + Send + Sync {
    /// Drops the bits that do not fit.
    fn of(code: u32) -> Self;

    #[inline(always)]
    fn code(self) -> u32 {
        self.into()
    }
}

macro_rules! units {
    ($($type:ty)*) => {$(
        impl Unit for $type {
            #[inline(always)]
            fn of(code: u32) -> $type {
                code as $type
            }
        }
    )*};
}
units!(u8 u16 u32);

impl<'a> Units<'a> {
    #[inline(always)]
    pub fn of_str(string: &'a Bound<'_, PyString>) -> PyResult<Units<'a>> {
        let object = string.as_ptr();
        // SAFETY: it is a `str`, which is borrowed for `'a`. Once ready, its data never changes or
        // moves, and is its length in units of its kind.
        unsafe {
            let is_plain = ffi::PyUnicode_IS_COMPACT_ASCII(object) != 0;
            #[allow(deprecated, reason = "Python 3.10 and 3.11 still need it")]
            if !is_plain && ffi::PyUnicode_READY(object) != 0 {
                return Err(PyErr::fetch(string.py()));
            }
            let (data, len) =
                (ffi::PyUnicode_DATA(object), ffi::PyUnicode_GET_LENGTH(object) as usize);
            Ok(match ffi::PyUnicode_KIND(object) {
                _ if is_plain || ffi::PyUnicode_IS_ASCII(object) != 0 => {
                    Units::Ascii(slice::from_raw_parts(data.cast(), len))
                }
                ffi::PyUnicode_1BYTE_KIND => Units::Latin1(slice::from_raw_parts(data.cast(), len)),
                ffi::PyUnicode_2BYTE_KIND => Units::Ucs2(slice::from_raw_parts(data.cast(), len)),
                _ => Units::Ucs4(slice::from_raw_parts(data.cast(), len)),
            })
        }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        with_units!(self, |units| units.len())
    }

    /// The units, if the engine can read them as they are.
    #[inline(always)]
    pub fn direct(self) -> Option<&'a [u8]> {
        match self {
            Units::Bytes(bytes) | Units::Ascii(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The first byte that the engine would read at `at`, unless that depends on the pattern.
    #[inline(always)]
    pub fn first_byte(self, at: usize) -> Option<u8> {
        if let Some(bytes) = self.direct() {
            return bytes.get(at).copied();
        }
        Some(match with_units!(self, |units| units.get(at)?.code()) {
            code @ ..0x80 => code,
            code @ ..0x800 => 0xC0 | code >> 6,
            0xD800..0xE000 => return None,
            code @ ..0x1_0000 => 0xE0 | code >> 12,
            code => 0xF0 | code >> 18,
        } as u8)
    }

    pub fn widen<T: Unit>(self) -> Vec<T> {
        with_units!(self, |units| units.iter().map(|unit| T::of(unit.code())).collect())
    }
}

/// Makes a `str`.
#[inline]
pub fn string_of<'py, T: Unit>(py: Python<'py>, units: &[T]) -> PyResult<Bound<'py, PyAny>> {
    let (kind, data) = (size_of::<T>() as c_int, units.as_ptr().cast::<c_void>());
    // SAFETY: a kind is the size of its unit. The call copies them, and returns a new reference.
    unsafe {
        Bound::from_owned_ptr_or_err(
            py,
            ffi::PyUnicode_FromKindAndData(kind, data, units.len() as isize),
        )
    }
}

/// Keeps an object from moving its bytes.
struct Buffer(Box<ffi::Py_buffer>);

// SAFETY: the view is only read, and it is released with the GIL.
unsafe impl Send for Buffer {}
// SAFETY: as above.
unsafe impl Sync for Buffer {}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the view was filled by `PyObject_GetBuffer`, and is released once.
        Python::attach(|_| unsafe { ffi::PyBuffer_Release(&mut *self.0) });
    }
}

pub struct Text {
    /// They live as long as the two fields below.
    units: Units<'static>,
    _buffer: Option<Buffer>,
    pub object: Py<PyAny>,
}

impl Text {
    #[inline(always)]
    pub fn new(object: &Bound<'_, PyAny>) -> PyResult<Text> {
        let (units, _buffer) = match object.cast::<PyString>() {
            Ok(string) => (Units::of_str(string)?, None),
            Err(_) => Text::bytes_of(object)?,
        };
        // SAFETY: the text owns a reference to the object and the buffer, and lends the units only
        // for as long as it is borrowed itself.
        let units = unsafe { std::mem::transmute::<Units<'_>, Units<'static>>(units) };
        Ok(Text { units, _buffer, object: object.clone().unbind() })
    }

    fn bytes_of<'a>(object: &'a Bound<'_, PyAny>) -> PyResult<(Units<'a>, Option<Buffer>)> {
        if let Ok(bytes) = object.cast_exact::<PyBytes>() {
            return Ok((Units::Bytes(bytes.as_bytes()), None));
        }
        let mut view = Box::new(MaybeUninit::<ffi::Py_buffer>::uninit());
        // SAFETY: the call fills the view if it returns 0. A simple view is `len` bytes in a row, which
        // stay in place until it is released.
        unsafe {
            if ffi::PyObject_GetBuffer(object.as_ptr(), view.as_mut_ptr(), ffi::PyBUF_SIMPLE) != 0 {
                ffi::PyErr_Clear();
                let name = object.get_type().name()?;
                return Err(PyTypeError::new_err(format!(
                    "expected string or bytes-like object, got '{name}'"
                )));
            }
            let view = view.assume_init();
            let bytes = match view.len {
                0 => &[],
                len => slice::from_raw_parts(view.buf.cast(), len as usize),
            };
            Ok((Units::Bytes(bytes), Some(Buffer(view))))
        }
    }

    #[inline(always)]
    pub fn units(&self) -> Units<'_> {
        self.units
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.units.len()
    }

    #[inline(always)]
    pub fn is_bytes(&self) -> bool {
        matches!(self.units, Units::Bytes(_))
    }

    /// A plain `str` or `bytes`. A buffer may have shrunk since the range was found.
    #[inline]
    pub fn slice<'py>(&self, py: Python<'py>, range: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        let (object, end) = (self.object.bind(py), range.end.min(self.len()));
        let range = range.start.min(end)..end;
        let is_exact = || {
            object.is_exact_instance_of::<PyString>() || object.is_exact_instance_of::<PyBytes>()
        };
        match self.units {
            _ if range.len() == self.len() && is_exact() => Ok(object.clone()),
            Units::Bytes(bytes) => Ok(PyBytes::new(py, &bytes[range]).into_any()),
            // This saves looking for the greatest character. Python has the shorter strings at hand.
            Units::Ascii(bytes) if range.len() > 1 => {
                let bytes = &bytes[range];
                // SAFETY: the new string has room for that many ASCII characters, and nobody else has it.
                unsafe {
                    let string = Bound::from_owned_ptr_or_err(
                        py,
                        ffi::PyUnicode_New(bytes.len() as isize, 127),
                    )?;
                    let data = ffi::PyUnicode_DATA(string.as_ptr()).cast::<u8>();
                    data.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
                    Ok(string)
                }
            }
            units => with_units!(units, |units| string_of(py, &units[range])),
        }
    }

    /// Whether `len` characters are enough of the text to look for them in a kept form of all of it.
    #[inline]
    pub fn may_keep(&self, len: usize) -> bool {
        KEPT_LENGTHS.contains(&self.len())
            && len >= self.len() / 16
            && self.units.direct().is_none()
    }

    /// The UTF-8 that Python keeps with a `str`, for a search of `len` characters. That costs memory
    /// for as long as the string lives, so it is asked for only when one string comes twice in a row.
    #[inline]
    pub fn kept_utf8(&self, _: Python<'_>, len: usize) -> Option<&[u8]> {
        static LAST: AtomicUsize = AtomicUsize::new(0);
        let object = self.may_keep(len).then_some(self.object.as_ptr())?;
        // SAFETY: it is a `str` beyond ASCII, and all those begin with this struct. The string owns
        // the bytes that the call returns, and never changes them.
        unsafe {
            let is_kept = !(*object.cast::<ffi::PyCompactUnicodeObject>()).utf8.is_null();
            let identity = object.addr().wrapping_add(self.len());
            if !is_kept && LAST.swap(identity, Relaxed) != identity {
                return None;
            }
            let mut size = 0;
            let bytes = ffi::PyUnicode_AsUTF8AndSize(object, &mut size);
            if bytes.is_null() {
                // It has surrogates.
                ffi::PyErr_Clear();
                return None;
            }
            Some(slice::from_raw_parts(bytes.cast(), size as usize))
        }
    }
}
