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
/// The text of this many is still in the processor's cache when it is searched.
const CHECKED_VIEWS: usize = 128;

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
        let bytes_at = |Place { buffer, start, len }| buffers.get(buffer)?.get(start..)?.get(..len);
        let (mut checked, mut all) = (Place::default(), "");
        views.iter().enumerate().try_for_each(|(nth, view)| {
            let (index, place) = (self.range.start + nth, Place::of(view));
            if self.chunk.is_null(index) {
                return visit(None);
            } else if place.len <= INLINE {
                return visit(Some(self.text(index, Some(&view[4..4 + place.len]))?));
            }
            if !checked.contains(place) {
                if let Some(row) = bytes_at(place).and_then(ascii) {
                    return visit(Some(row));
                }
                checked = place.with_next(&views[nth + 1..]);
                all = bytes_at(checked).and_then(|all| from_utf8(all).ok()).unwrap_or_default();
            }
            let row = all.get(place.start - checked.start..).and_then(|rest| rest.get(..place.len));
            visit(Some(row.map_or_else(|| self.text(index, bytes_at(place)), Ok)?))
        })
    }

    #[inline(always)]
    fn text(&self, index: usize, bytes: Option<&'a [u8]>) -> PyResult<&'a str> {
        let bytes = bytes.ok_or_else(|| self.fault(index, "lies outside the column's buffers"))?;
        let text = ascii(bytes).or_else(|| from_utf8(bytes).ok());
        text.ok_or_else(|| self.fault(index, "is not valid UTF-8"))
    }

    #[cold]
    fn fault(&self, index: usize, what: &str) -> PyErr {
        PyValueError::new_err(format!("row {} {what}", self.before + index))
    }
}

/// On a short row, this check is much the quicker one.
#[inline(always)]
fn ascii(bytes: &[u8]) -> Option<&str> {
    // SAFETY: ASCII is UTF-8.
    bytes.is_ascii().then(|| unsafe { str::from_utf8_unchecked(bytes) })
}

/// Where the text of a view lies, unless that is inline.
#[derive(Clone, Copy, Default)]
struct Place {
    buffer: usize,
    start: usize,
    len: usize,
}

impl Place {
    #[inline(always)]
    fn of(view: &[u8; 16]) -> Place {
        let field = |index: usize| u32::from_ne_bytes(view.as_chunks().0[index]) as usize;
        Place { buffer: field(2), start: field(3), len: field(0) }
    }

    #[inline(always)]
    fn end(self) -> usize {
        self.start.saturating_add(self.len)
    }

    #[inline(always)]
    fn contains(self, other: Place) -> bool {
        self.buffer == other.buffer && self.start <= other.start && other.end() <= self.end()
    }

    /// With the text of the next few views, for as long as it follows on. One check then does for all.
    fn with_next(mut self, views: &[[u8; 16]]) -> Place {
        for next in views.iter().take(CHECKED_VIEWS).map(Place::of).filter(|next| next.len > INLINE)
        {
            if (next.buffer, next.start) != (self.buffer, self.end()) {
                break;
            }
            self.len = next.end() - self.start;
        }
        self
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
