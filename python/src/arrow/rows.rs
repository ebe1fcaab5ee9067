//! Reads the rows of an array of any of the three types of string.
//!
//! The C interface checks nothing, and libraries do make arrays of bad UTF-8. So each row is checked as
//! it is read. What lies under a null may be anything, and is not read.

use std::ops::Range;

use arrow_buffer::{ArrowNativeType, NullBuffer};
use arrow_data::ArrayData;
use arrow_schema::DataType;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdutf8::basic::from_utf8;

/// A view has the length of its row, and then up to this many bytes or else their place.
const INLINE: usize = 12;

/// Some rows of a chunk.
pub struct Rows<'a> {
    pub chunk: &'a ArrayData,
    pub range: Range<usize>,
    /// The rows of the column before that chunk.
    pub before: usize,
}

impl<'a> Rows<'a> {
    pub fn len(&self) -> usize {
        self.range.len()
    }

    pub fn nulls(&self) -> Option<NullBuffer> {
        self.chunk.nulls().map(|nulls| nulls.slice(self.range.start, self.len()))
    }

    /// Shows `visit` each row, or `None` for a null.
    #[inline(always)]
    pub fn each(&self, visit: impl FnMut(Option<&'a str>) -> PyResult<()>) -> PyResult<()> {
        match self.chunk.data_type() {
            DataType::Utf8 => self.each_by_offsets::<i32>(visit),
            DataType::LargeUtf8 => self.each_by_offsets::<i64>(visit),
            _ => self.each_by_views(visit),
        }
    }

    #[inline(always)]
    fn each_by_offsets<O: ArrowNativeType>(
        &self,
        mut visit: impl FnMut(Option<&'a str>) -> PyResult<()>,
    ) -> PyResult<()> {
        let offsets = &self.chunk.buffer::<O>(0)[self.range.start..=self.range.end];
        let (bytes, first) = (self.chunk.buffers()[1].as_slice(), offsets[0].as_usize());
        // One check of all their text leaves only the edges of each row.
        let all = bytes.get(first..offsets[self.len()].as_usize());
        let all = all.and_then(|all| from_utf8(all).ok()).unwrap_or_default();
        offsets.windows(2).zip(self.range.clone()).try_for_each(|(edges, index)| {
            let (start, end) = (edges[0].as_usize(), edges[1].as_usize());
            visit(match all.get(start.wrapping_sub(first)..end.wrapping_sub(first)) {
                _ if self.chunk.is_null(index) => None,
                None => Some(self.text(index, bytes.get(start..end))?),
                row => row,
            })
        })
    }

    #[inline(always)]
    fn each_by_views(
        &self,
        mut visit: impl FnMut(Option<&'a str>) -> PyResult<()>,
    ) -> PyResult<()> {
        let (views, buffers) = self.chunk.buffers().split_at(1);
        let views = &views[0].as_chunks::<16>().0[self.chunk.offset()..][self.range.clone()];
        let bytes_of = |view: &'a [u8; 16]| {
            let field = |index: usize| u32::from_ne_bytes(view.as_chunks().0[index]) as usize;
            match field(0) {
                len @ ..=INLINE => Some(&view[4..4 + len]),
                len => buffers.get(field(2))?.get(field(3)..)?.get(..len),
            }
        };
        views.iter().zip(self.range.clone()).try_for_each(|(view, index)| {
            visit(self.chunk.is_valid(index).then(|| self.text(index, bytes_of(view))).transpose()?)
        })
    }

    #[inline(always)]
    fn text(&self, index: usize, bytes: Option<&'a [u8]>) -> PyResult<&'a str> {
        match bytes {
            // SAFETY: ASCII is UTF-8.
            Some(bytes) if bytes.is_ascii() => Ok(unsafe { str::from_utf8_unchecked(bytes) }),
            Some(bytes) => from_utf8(bytes).map_err(|_| self.fault(index, "is not valid UTF-8")),
            None => Err(self.fault(index, "lies outside the column's buffers")),
        }
    }

    #[cold]
    fn fault(&self, index: usize, what: &str) -> PyErr {
        PyValueError::new_err(format!("row {} {what}", self.before + index))
    }
}

/// About the bytes of all rows.
pub fn bytes_in(chunk: &ArrayData) -> usize {
    let all = chunk.buffers()[1..].iter().fold(0, |all, buffer| buffer.len().saturating_add(all));
    // The buffer of text is taken to end with the last row.
    all.saturating_sub(match chunk.data_type() {
        DataType::Utf8 => chunk.buffer::<i32>(0)[0].as_usize(),
        DataType::LargeUtf8 => chunk.buffer::<i64>(0)[0].as_usize(),
        _ => 0,
    })
}
