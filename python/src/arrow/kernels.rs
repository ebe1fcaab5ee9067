//! What each function makes of one array of strings.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, BooleanArray, Int64Array, LargeListArray};
use arrow_buffer::{BooleanBufferBuilder, OffsetBuffer};
use arrow_schema::Field;
use glushkov::bindings::{self, UNSET};
use glushkov::bytes::Regex;
use glushkov::{Anchor, Mode};
use pyo3::exceptions::{PyMemoryError, PyOverflowError};
use pyo3::prelude::*;

use super::column::error;
use super::strings::{Strings, each_row};
use crate::spans::{self, Spans};

/// The matches that are found before they are used.
const BATCH: usize = 256;

/// One thread's own pattern, which needs no other thread's caches.
#[derive(Clone)]
pub struct Searcher {
    pub usual: Regex,
    pub for_empty: Regex,
}

impl Searcher {
    #[inline(always)]
    fn of(&self, row: &str) -> &Regex {
        if row.is_empty() { &self.for_empty } else { &self.usual }
    }

    /// Shows `visit` the slots of up to `most` matches.
    #[inline(always)]
    fn each_match(
        &self,
        row: &str,
        (mode, with_groups, mut most): (Mode, bool, usize),
        slots: &mut Vec<usize>,
        mut visit: impl FnMut(&[[usize; 2]]) -> PyResult<()>,
    ) -> PyResult<()> {
        let mut spans = Spans::new(self.of(row), row.as_bytes(), 0, mode, with_groups);
        let width = if with_groups { self.usual.captures_len() } else { 1 };
        loop {
            slots.clear();
            let found = spans.fill(most.min(BATCH), usize::MAX, slots);
            slots.as_chunks().0.chunks_exact(width).try_for_each(&mut visit)?;
            most -= found;
            if found < BATCH {
                return Ok(());
            }
        }
    }
}

#[inline(always)]
fn text_of(row: &str, [start, end]: [usize; 2]) -> Option<&str> {
    (start != UNSET).then(|| &row[start..end])
}

pub fn contains(searcher: &Searcher, array: &dyn Array) -> PyResult<ArrayRef> {
    let mut bits = BooleanBufferBuilder::new(array.len());
    each_row(array, |row| {
        bits.append(row.is_some_and(|row| searcher.of(row).is_match(row.as_bytes())));
        Ok(())
    })?;
    Ok(Arc::new(BooleanArray::new(bits.finish(), array.nulls().cloned())))
}

pub fn count(searcher: &Searcher, array: &dyn Array, mode: Mode) -> PyResult<ArrayRef> {
    let mut counts = Vec::with_capacity(array.len());
    each_row(array, |row| {
        let count = row.map_or(0, |row| spans::count(searcher.of(row), row.as_bytes(), 0, mode));
        counts.push(
            i64::try_from(count)
                .map_err(|_| PyOverflowError::new_err("a count is too large for int64"))?,
        );
        Ok(())
    })?;
    Ok(Arc::new(Int64Array::new(counts.into(), array.nulls().cloned())))
}

pub fn extract(searcher: &Searcher, array: &dyn Array, group: usize) -> PyResult<ArrayRef> {
    let mut out = Strings::like(array);
    let slots = &mut vec![UNSET; if group == 0 { 2 } else { 2 * searcher.usual.captures_len() }];
    each_row(array, |row| {
        let found = row.filter(|row| {
            bindings::captures(searcher.of(row), row.as_bytes(), 0..row.len(), Anchor::None, slots)
        });
        out.push(found.and_then(|row| text_of(row, slots.as_chunks().0[group])))
    })?;
    Ok(out.finish())
}

pub fn extract_all(
    searcher: &Searcher,
    array: &dyn Array,
    group: usize,
    mode: Mode,
) -> PyResult<ArrayRef> {
    let (mut out, mut slots, mut ends, mut len) = (Strings::like(array), Vec::new(), vec![0], 0);
    each_row(array, |row| {
        if let Some(row) = row {
            searcher.each_match(row, (mode, group > 0, usize::MAX), &mut slots, |spans| {
                len += 1;
                out.push(text_of(row, spans[group]))
            })?;
        }
        ends.push(len);
        Ok(())
    })?;
    let item = Arc::new(Field::new_list_field(array.data_type().clone(), true));
    let lists = LargeListArray::try_new(
        item,
        OffsetBuffer::new(ends.into()),
        out.finish(),
        array.nulls().cloned(),
    );
    Ok(Arc::new(lists.map_err(error)?))
}

/// A template is literal texts, each with the group that follows it.
pub fn replace(
    searcher: &Searcher,
    array: &dyn Array,
    template: &[(String, Option<usize>)],
    most: usize,
) -> PyResult<ArrayRef> {
    let with_groups = template.iter().any(|(_, group)| *group > Some(0));
    let (mut out, mut slots, mut text) = (Strings::like(array), Vec::new(), String::new());
    each_row(array, |row| {
        let Some(row) = row else { return out.push(None) };
        let mut last = None;
        text.clear();
        let mut add = |piece: &str| {
            text.try_reserve(piece.len()).map_err(|_| PyMemoryError::new_err(()))?;
            text.push_str(piece);
            Ok(())
        };
        searcher.each_match(row, (Mode::First, with_groups, most), &mut slots, |spans| {
            add(&row[last.replace(spans[0][1]).unwrap_or(0)..spans[0][0]])?;
            template.iter().try_for_each(|(literal, group)| {
                add(literal)?;
                add(group.and_then(|group| text_of(row, spans[group])).unwrap_or_default())
            })
        })?;
        let Some(last) = last else { return out.push(Some(row)) };
        add(&row[last..])?;
        out.push(Some(&text))
    })?;
    Ok(out.finish())
}
