//! Searches many short rows at once.
//!
//! Setting a search up costs more than a short row does. So a *block* of rows is joined by line breaks,
//! and searched by a variant of the pattern that reads none. To that variant a line break is like the
//! edge of a text, unless the pattern has an anchor.

use glushkov::bytes::Regex;
use pyo3::prelude::*;

use super::rows::Rows;
use crate::gil;

/// A block and its matches stay in the processor's caches.
const BLOCK_BYTES: usize = 1 << 16;
/// A longer row is worth a search of its own.
const LONG_ROW: usize = 512;

/// The ordinary matches of a row, if they are known.
pub type Known<'a> = Option<&'a [[usize; 2]]>;

#[derive(Default)]
struct Block<'a> {
    rows: Vec<Option<&'a str>>,
    text: Vec<u8>,
    spans: Vec<[usize; 2]>,
}

/// Shows `visit` each row. It stops joining them once a hundred have more than `most_matches`.
#[inline(always)]
pub fn each_row_and_matches<'a>(
    rows: &Rows<'a>,
    mut within_lines: Option<&Regex>,
    most_matches: usize,
    mut visit: impl FnMut(Option<&'a str>, Known<'_>) -> PyResult<()>,
) -> PyResult<()> {
    let mut block = Block::default();
    // A row that is searched alone may be where the work is stopped.
    let mut visit = |row, known: Known<'_>| {
        visit(row, known)?;
        if known.is_none() { gil::check() } else { Ok(()) }
    };
    rows.each(|row| {
        let Some(regex) = within_lines else { return visit(row, None) };
        let bytes = row.unwrap_or_default().as_bytes();
        if bytes.len() >= LONG_ROW || block.text.len() >= BLOCK_BYTES {
            let rows = block.rows.len();
            let is_dense =
                block.drain(regex, &mut visit)? * 100 > most_matches.saturating_mul(rows);
            within_lines = within_lines.filter(|_| !is_dense);
            return visit(row, None);
        }
        block.rows.push(row);
        block.text.extend_from_slice(bytes);
        block.text.push(b'\n');
        Ok(())
    })?;
    within_lines.map_or(Ok(0), |regex| block.drain(regex, &mut visit)).map(drop)
}

impl<'a> Block<'a> {
    /// Returns the number of matches.
    fn drain(
        &mut self,
        regex: &Regex,
        visit: &mut impl FnMut(Option<&'a str>, Known<'_>) -> PyResult<()>,
    ) -> PyResult<usize> {
        let Block { rows, text, spans } = self;
        spans.clear();
        if rows.is_empty() || bytecount::count(text, b'\n') > rows.len() {
            text.clear();
            return rows.drain(..).try_for_each(|row| visit(row, None)).map(|()| 0);
        }
        regex
            .find_iter(&text[..text.len() - 1])
            .for_each(|found| spans.push([found.start(), found.end()]));
        gil::check()?;
        text.clear();
        let (mut start, mut next) = (0, 0);
        for row in rows.drain(..) {
            let (first, end) = (next, start + row.map_or(0, str::len));
            while let Some(span) = spans.get_mut(next).filter(|span| span[0] <= end) {
                *span = span.map(|at| at - start);
                next += 1;
            }
            visit(row, Some(&spans[first..next]))?;
            start = end + 1;
        }
        Ok(next)
    }
}
