//! The functions behind `glushkov.arrow`.

mod blocks;
mod column;
mod import;
mod kernels;
mod parallel;
mod rows;
mod stream;
mod strings;
mod values;

use std::num::NonZero;

use arrow_array::{Array, ArrayRef};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

pub use column::Column;
use import::Imported;
use kernels::Searcher;
use rows::Rows;

use crate::gil;
use crate::matched::group_number;
use crate::pattern::{Pattern, most_of};
use crate::program::Variant;
use crate::spans::{Argument, mode_of};

/// A column and the pattern to run on it.
#[pyclass(frozen, module = "glushkov._native")]
pub struct ColumnSearch {
    column: Imported,
    pattern: Py<Pattern>,
    searcher: Searcher,
    threads: Option<NonZero<usize>>,
}

impl ColumnSearch {
    fn map(
        &self,
        py: Python<'_>,
        kernel: impl Fn(&Searcher, &Rows<'_>) -> PyResult<ArrayRef> + Sync,
    ) -> PyResult<Column> {
        let chunks = parallel::map(py, &self.column.chunks, self.threads, &self.searcher, kernel)?;
        Ok(Column {
            field: self.column.field.clone().with_data_type(chunks[0].data_type().clone()),
            chunks,
        })
    }
}

#[pymethods]
impl ColumnSearch {
    #[new]
    fn new(
        column: &Bound<'_, PyAny>,
        pattern: Bound<'_, Pattern>,
        threads: Option<isize>,
    ) -> PyResult<ColumnSearch> {
        if pattern.get().is_bytes() {
            return Err(PyTypeError::new_err("cannot use a bytes pattern on a column of strings"));
        }
        let positive = |threads: isize| usize::try_from(threads).ok().and_then(NonZero::new);
        let threads = threads.map(|threads| {
            positive(threads).ok_or_else(|| PyValueError::new_err("threads must be at least 1"))
        });
        let program = pattern.get().linear(column.py())?;
        let for_empty = program.choose(Variant { is_empty: true, ..Variant::default() })?.clone();
        // A variant that is too large only costs speed.
        let can_join =
            !program.translation.has_anchor && program.translation.non_boundaries.is_empty();
        let lines =
            can_join.then(|| program.choose(Variant { is_lines: true, ..Variant::default() }).ok());
        let for_lines = lines.flatten().map(|regex| regex.clone());
        Ok(ColumnSearch {
            threads: threads.transpose()?,
            column: gil::catch(|| Imported::new(column))?,
            searcher: Searcher { usual: program.regex.clone(), for_empty, for_lines },
            pattern: pattern.unbind(),
        })
    }

    fn contains(&self, py: Python<'_>) -> PyResult<Column> {
        self.map(py, kernels::contains)
    }

    fn count(
        &self,
        py: Python<'_>,
        overlapped: Argument<'_>,
        mode: Argument<'_>,
    ) -> PyResult<Column> {
        let mode = mode_of(overlapped, mode)?;
        self.map(py, |searcher, rows| kernels::count(searcher, rows, mode))
    }

    fn extract(&self, group: &Bound<'_, PyAny>) -> PyResult<Column> {
        let number = group_number(self.pattern.get(), group)?;
        self.map(group.py(), |searcher, rows| kernels::extract(searcher, rows, number))
    }

    fn extract_all(
        &self,
        group: &Bound<'_, PyAny>,
        overlapped: Argument<'_>,
        mode: Argument<'_>,
    ) -> PyResult<Column> {
        let (number, mode) = (group_number(self.pattern.get(), group)?, mode_of(overlapped, mode)?);
        self.map(group.py(), |searcher, rows| kernels::extract_all(searcher, rows, number, mode))
    }

    fn replace(
        &self,
        py: Python<'_>,
        template: Vec<(String, Option<usize>)>,
        count: isize,
    ) -> PyResult<Column> {
        self.map(py, |searcher, rows| kernels::replace(searcher, rows, &template, most_of(count)))
    }
}
