//! A `str` or a bytes-like object, read where it lies.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::slice;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use pyo3::prelude::*;
use pyo3::types::string::PyStringData;
use pyo3::types::{PyBytes, PyString};
use pyo3::{ffi, intern};

use crate::buffer::Buffer;
use crate::gil;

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
    fn of_str(string: &'a Bound<'_, PyString>) -> PyResult<Units<'a>> {
        // PyO3's call is not inlined, and makes a `match` that fails at once a tenth slower.
        #[cfg(not(Py_3_14))]
        // SAFETY: it is a `str`, which is borrowed for `'a`. A compact one has all its units for good.
        unsafe {
            let object = string.as_ptr();
            if ffi::PyUnicode_IS_COMPACT_ASCII(object) != 0 {
                let (data, len) = (ffi::PyUnicode_DATA(object), ffi::PyUnicode_GET_LENGTH(object));
                return Ok(Units::Ascii(slice::from_raw_parts(data.cast(), len as usize)));
            }
        }
        // SAFETY: PyO3 warns of its reading of a C bit field, which the tests check for each kind.
        Ok(match unsafe { string.data() }? {
            PyStringData::Ucs1(units) if is_ascii(string, units)? => Units::Ascii(units),
            PyStringData::Ucs1(units) => Units::Latin1(units),
            PyStringData::Ucs2(units) => Units::Ucs2(units),
            PyStringData::Ucs4(units) => Units::Ucs4(units),
        })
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

/// Takes constant time. PyO3 cannot read this flag from Python 3.14 on, but the units of a plain `str`
/// follow its header, which is shorter if they are ASCII.
#[inline(always)]
fn is_ascii(string: &Bound<'_, PyString>, units: &[u8]) -> PyResult<bool> {
    let (py, header) = (string.py(), units.as_ptr().addr().wrapping_sub(string.as_ptr().addr()));
    if header == size_of::<ffi::PyASCIIObject>() {
        Ok(true)
    } else if header == size_of::<ffi::PyCompactUnicodeObject>() {
        Ok(false)
    } else {
        py.get_type::<PyString>().call_method1(intern!(py, "isascii"), (string,))?.is_truthy()
    }
}

/// Whether it is a `str` or `bytes`, and of no subclass.
#[inline(always)]
pub fn is_plain(object: &Bound<'_, PyAny>) -> bool {
    object.is_exact_instance_of::<PyString>() || object.is_exact_instance_of::<PyBytes>()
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

#[derive(Clone, Copy)]
pub enum Content<'a> {
    Immutable(Units<'a>),
    Writable(&'a Buffer),
}

pub struct Text<'a> {
    /// It lives as long as the object and the buffer.
    content: Content<'a>,
    _buffer: Option<Arc<Buffer>>,
    object: &'a Py<PyAny>,
}

/// A text that keeps its object alive.
pub struct OwnedText {
    /// It borrows the object, and so comes first.
    text: Text<'static>,
    object: Arc<Py<PyAny>>,
}

impl OwnedText {
    pub fn new(Text { content, _buffer, object }: Text<'_>, py: Python<'_>) -> OwnedText {
        let object = Arc::new(object.clone_ref(py));
        // SAFETY: all that the text borrows lives as long as this reference, which does not move.
        let text = unsafe {
            std::mem::transmute::<Text<'_>, Text<'static>>(Text {
                content,
                _buffer,
                object: &object,
            })
        };
        OwnedText { text, object }
    }

    pub fn get(&self) -> &Text<'_> {
        &self.text
    }

    pub fn object(&self) -> &Py<PyAny> {
        &self.object
    }
}

impl<'a> Text<'a> {
    #[inline(always)]
    pub fn new(object: &'a Bound<'_, PyAny>) -> PyResult<Text<'a>> {
        let (content, _buffer) = match object.cast::<PyString>() {
            Ok(string) => (Content::Immutable(Units::of_str(string)?), None),
            Err(_) => Text::bytes_of(object)?,
        };
        Ok(Text { content, _buffer, object: object.as_unbound() })
    }

    #[inline(always)]
    pub fn object<'py>(&self, py: Python<'py>) -> &Bound<'py, PyAny> {
        self.object.bind(py)
    }

    fn bytes_of(object: &'a Bound<'_, PyAny>) -> PyResult<(Content<'a>, Option<Arc<Buffer>>)> {
        let immutable = |bytes| Content::Immutable(Units::Bytes(bytes));
        if let Ok(bytes) = object.cast_exact::<PyBytes>() {
            return Ok((immutable(bytes.as_bytes()), None));
        }
        let owner = Buffer::new(object)?;
        // SAFETY: the text keeps the buffer, and lends its content for no longer than it lives itself.
        let buffer = unsafe { &*std::ptr::from_ref(&*owner) };
        Ok((
            buffer.immutable(object.py())?.map_or(Content::Writable(buffer), immutable),
            Some(owner),
        ))
    }

    #[inline(always)]
    pub fn content(&self) -> Content<'_> {
        self.content
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self.content {
            Content::Immutable(units) => units.len(),
            Content::Writable(buffer) => buffer.len(),
        }
    }

    #[inline(always)]
    pub fn is_bytes(&self) -> bool {
        matches!(self.content, Content::Immutable(Units::Bytes(_)) | Content::Writable(_))
    }

    /// Whether the engine can read it without a conversion.
    #[inline(always)]
    pub fn is_direct(&self) -> bool {
        !matches!(self.content, Content::Immutable(units) if units.direct().is_none())
    }

    /// Shows the units to `work`, which keeps the GIL and does not search.
    #[inline(always)]
    pub fn read<T>(&self, py: Python<'_>, work: impl FnOnce(Units<'_>) -> T + Send) -> T {
        match self.content {
            Content::Immutable(units) => work(units),
            Content::Writable(buffer) => buffer.read(py, |bytes| work(Units::Bytes(bytes))),
        }
    }

    pub fn codes(&self, py: Python<'_>) -> Vec<u32> {
        self.read(py, |units| units.widen())
    }

    /// As `gil::run`, for a search of the units up to `end`.
    #[inline(always)]
    pub fn search<T: Send>(
        &self,
        py: Python<'_>,
        end: usize,
        was_long: &AtomicBool,
        mut work: impl FnMut(Units<'_>) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        match self.content {
            Content::Immutable(units) => gil::run(py, was_long, || work(units)),
            Content::Writable(buffer) => {
                buffer.search(py, end, |bytes| work(Units::Bytes(bytes))).unwrap_or_else(|| {
                    let copy = buffer.copy(py, end)?;
                    gil::release(py, || work(Units::Bytes(copy)))
                })
            }
        }
    }

    /// A plain `str` or `bytes`. A buffer may have shrunk since the range was found.
    #[inline]
    pub fn slice<'py>(&self, py: Python<'py>, range: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        let (object, end) = (self.object.bind(py), range.end.min(self.len()));
        let range = range.start.min(end)..end;
        let units = match self.content {
            Content::Immutable(units) => units,
            Content::Writable(buffer) => return Ok(buffer.slice(py, range).into_any()),
        };
        match units {
            _ if range.len() == self.len() && is_plain(object) => Ok(object.clone()),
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
        KEPT_LENGTHS.contains(&self.len()) && len >= self.len() / 16 && !self.is_direct()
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
