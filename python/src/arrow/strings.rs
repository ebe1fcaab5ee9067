//! Reads and builds arrays of any of the three types of string.

use std::sync::Arc;

use arrow_array::builder::{LargeStringBuilder, StringBuilder, StringViewBuilder};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType;
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;

/// Shows `visit` each row, or `None` for a null.
#[inline(always)]
pub fn each_row<'a>(
    array: &'a dyn Array,
    mut visit: impl FnMut(Option<&'a str>) -> PyResult<()>,
) -> PyResult<()> {
    match array.data_type() {
        DataType::Utf8 => array.as_string::<i32>().iter().try_for_each(&mut visit),
        DataType::LargeUtf8 => array.as_string::<i64>().iter().try_for_each(&mut visit),
        _ => array.as_string_view().iter().try_for_each(&mut visit),
    }
}

/// About the bytes of all rows.
pub fn bytes_in(array: &dyn Array) -> usize {
    match array.data_type() {
        DataType::Utf8 => {
            (array.as_string::<i32>().offsets().last() - array.as_string::<i32>().offsets()[0])
                as usize
        }
        DataType::LargeUtf8 => {
            (array.as_string::<i64>().offsets().last() - array.as_string::<i64>().offsets()[0])
                as usize
        }
        _ => array.as_string_view().data_buffers().iter().map(|buffer| buffer.len()).sum(),
    }
}

pub enum Strings {
    Small(StringBuilder),
    Large(LargeStringBuilder),
    View(StringViewBuilder),
}

impl Strings {
    /// Builds an array of the same type.
    pub fn like(array: &dyn Array) -> Strings {
        let len = array.len();
        match array.data_type() {
            DataType::Utf8 => Strings::Small(StringBuilder::with_capacity(len, 8 * len)),
            DataType::LargeUtf8 => Strings::Large(LargeStringBuilder::with_capacity(len, 8 * len)),
            _ => Strings::View(StringViewBuilder::with_capacity(len)),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, row: Option<&str>) -> PyResult<()> {
        let fits = |before: usize| before + row.map_or(0, str::len) <= i32::MAX as usize;
        match self {
            Strings::Small(builder) if fits(builder.values_slice().len()) => {
                builder.append_option(row)
            }
            Strings::View(builder) if fits(0) => builder.append_option(row),
            Strings::Large(builder) => builder.append_option(row),
            _ => {
                return Err(PyOverflowError::new_err(
                    "the result is too long for its type; use large_string",
                ));
            }
        }
        Ok(())
    }

    pub fn finish(self) -> ArrayRef {
        match self {
            Strings::Small(mut builder) => Arc::new(builder.finish()),
            Strings::Large(mut builder) => Arc::new(builder.finish()),
            Strings::View(mut builder) => Arc::new(builder.finish()),
        }
    }
}
