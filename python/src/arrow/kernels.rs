//! What each function makes of some rows of strings.

use std::sync::Arc;

use arrow_array::{ArrayRef, BooleanArray, Int64Array, LargeListArray};
use arrow_buffer::{BooleanBufferBuilder, OffsetBuffer};
use arrow_schema::Field;
use glushkov::bindings::{self, UNSET};
use glushkov::bytes::Regex;
use glushkov::{Anchor, Mode};
use pyo3::exceptions::{PyMemoryError, PyOverflowError};
use pyo3::prelude::*;

use super::blocks::{Known, each_row_and_matches};
use super::column::error;
use super::rows::Rows;
use super::strings::Strings;
use crate::gil;
use crate::spans::{self, Spans};

/// The matches that are found before they are used.
const BATCH: usize = 256;
/// With more matches in a hundred rows, a search that stops at the first of each row is quicker than one
/// of a block.
const DENSE: usize = 150;
/// The same if each row with a match is searched again, as for its groups.
const DENSE_TWICE: usize = 60;

/// One thread's own pattern, which needs no other thread's caches.
#[derive(Clone)]
pub struct Searcher {
    pub usual: Regex,
    pub for_empty: Regex,
    /// For a block of rows, if the pattern allows that.
    pub for_lines: Option<Regex>,
}

impl Searcher {
    #[inline(always)]
    fn of(&self, row: &str) -> &Regex {
        if row.is_empty() { &self.for_empty } else { &self.usual }
    }

    /// Shows `visit` each row, with its ordinary matches if they come cheaply. With more than `dense` in
    /// a hundred rows they do not.
    #[inline(always)]
    fn each_row<'a>(
        &self,
        rows: &Rows<'a>,
        dense: usize,
        visit: impl FnMut(Option<&'a str>, Known<'_>) -> PyResult<()>,
    ) -> PyResult<()> {
        each_row_and_matches(rows, self.for_lines.as_ref(), dense, visit)
    }

    /// Shows `visit` the slots of up to `most` matches.
    #[inline(always)]
    fn each_match(
        &self,
        (row, known): (&str, Known<'_>),
        (mode, with_groups, mut most): (Mode, bool, usize),
        slots: &mut Vec<usize>,
        mut visit: impl FnMut(&[[usize; 2]]) -> PyResult<()>,
    ) -> PyResult<()> {
        if let Some(spans) =
            known.filter(|spans| spans.is_empty() || mode == Mode::First && !with_groups)
        {
            return spans.chunks(1).take(most).try_for_each(visit);
        }
        let mut spans = Spans::new(self.of(row), row.as_bytes(), 0, mode, with_groups);
        let width = if with_groups { self.usual.captures_len() } else { 1 };
        loop {
            slots.clear();
            let found = spans.fill(most.min(BATCH), usize::MAX, slots);
            if found == BATCH { gil::report() } else { gil::check() }?;
            slots.as_chunks().0.chunks_exact(width).try_for_each(&mut visit)?;
            most -= found;
            if found < BATCH {
                return Ok(());
            }
        }
    }
}

/// The density up to which blocks pay, for a function that goes through all matches.
fn dense(mode: Mode, with_groups: bool) -> usize {
    if mode == Mode::First && !with_groups { usize::MAX } else { DENSE_TWICE }
}

#[inline(always)]
fn text_of(row: &str, [start, end]: [usize; 2]) -> Option<&str> {
    row.get(start..end)
}

pub fn contains(searcher: &Searcher, rows: &Rows<'_>) -> PyResult<ArrayRef> {
    let mut bits = BooleanBufferBuilder::new(rows.len());
    searcher.each_row(rows, DENSE, |row, known| {
        bits.append(match known {
            Some(spans) => !spans.is_empty(),
            None => row.is_some_and(|row| searcher.of(row).is_match(row.as_bytes())),
        });
        Ok(())
    })?;
    Ok(Arc::new(BooleanArray::new(bits.finish(), rows.nulls())))
}

pub fn count(searcher: &Searcher, rows: &Rows<'_>, mode: Mode) -> PyResult<ArrayRef> {
    let mut counts = Vec::with_capacity(rows.len());
    searcher.each_row(rows, dense(mode, false), |row, known| {
        let count = match known {
            Some(spans) if spans.is_empty() || mode == Mode::First => spans.len() as u128,
            _ => row.map_or(0, |row| spans::count(searcher.of(row), row.as_bytes(), 0, mode)),
        };
        counts.push(
            i64::try_from(count)
                .map_err(|_| PyOverflowError::new_err("a count is too large for int64"))?,
        );
        Ok(())
    })?;
    Ok(Arc::new(Int64Array::new(counts.into(), rows.nulls())))
}

pub fn extract(searcher: &Searcher, rows: &Rows<'_>, group: usize) -> PyResult<ArrayRef> {
    let mut out = Strings::like(rows);
    let slots = &mut vec![UNSET; if group == 0 { 2 } else { 2 * searcher.usual.captures_len() }];
    searcher.each_row(rows, if group == 0 { DENSE } else { DENSE_TWICE }, |row, known| {
        let (at, anchor) = match (row, known) {
            (None, _) | (_, Some([])) => return out.push(None),
            (Some(row), Some(&[span, ..])) if group == 0 => return out.push(text_of(row, span)),
            (_, Some([[start, _], ..])) => (*start, Anchor::Start),
            (_, None) => (0, Anchor::None),
        };
        let found = row.filter(|row| {
            bindings::captures(searcher.of(row), row.as_bytes(), at..row.len(), anchor, slots)
        });
        out.push(found.and_then(|row| text_of(row, slots.as_chunks().0[group])))
    })?;
    Ok(out.finish())
}

pub fn extract_all(
    searcher: &Searcher,
    rows: &Rows<'_>,
    group: usize,
    mode: Mode,
) -> PyResult<ArrayRef> {
    let (mut out, mut slots, mut ends, mut len) = (Strings::like(rows), Vec::new(), vec![0], 0);
    searcher.each_row(rows, dense(mode, group > 0), |row, known| {
        if let Some(row) = row {
            searcher.each_match(
                (row, known),
                (mode, group > 0, usize::MAX),
                &mut slots,
                |spans| {
                    len += 1;
                    out.push(text_of(row, spans[group]))
                },
            )?;
        }
        ends.push(len);
        Ok(())
    })?;
    let item = Arc::new(Field::new_list_field(rows.chunk.data_type().clone(), true));
    let lists =
        LargeListArray::try_new(item, OffsetBuffer::new(ends.into()), out.finish(), rows.nulls());
    Ok(Arc::new(lists.map_err(error)?))
}

/// A template is literal texts, each with the group that follows it.
pub fn replace(
    searcher: &Searcher,
    rows: &Rows<'_>,
    template: &[(String, Option<usize>)],
    most: usize,
) -> PyResult<ArrayRef> {
    let with_groups = template.iter().any(|(_, group)| *group > Some(0));
    let (mut out, mut slots, mut text) = (Strings::like(rows), Vec::new(), String::new());
    searcher.each_row(rows, dense(Mode::First, with_groups), |row, known| {
        let Some(row) = row else { return out.push(None) };
        let mut last = None;
        text.clear();
        let mut add = |piece: &str| {
            text.try_reserve(piece.len()).map_err(|_| PyMemoryError::new_err(()))?;
            text.push_str(piece);
            Ok(())
        };
        searcher.each_match(
            (row, known),
            (Mode::First, with_groups, most),
            &mut slots,
            |spans| {
                add(&row[last.replace(spans[0][1]).unwrap_or(0)..spans[0][0]])?;
                template.iter().try_for_each(|(literal, group)| {
                    add(literal)?;
                    add(group.and_then(|group| text_of(row, spans[group])).unwrap_or_default())
                })
            },
        )?;
        let Some(last) = last else { return out.push(Some(row)) };
        add(&row[last..])?;
        out.push(Some(&text))
    })?;
    Ok(out.finish())
}
