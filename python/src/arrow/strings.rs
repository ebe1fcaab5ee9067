//! Builds arrays of any of the three types of string.

use std::sync::Arc;

use arrow_array::ArrayRef;
use arrow_array::builder::{LargeStringBuilder, StringBuilder, StringViewBuilder};
use arrow_schema::DataType;
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;

use super::rows::Rows;

pub enum Strings {
    Small(StringBuilder),
    Large(LargeStringBuilder),
    View(StringViewBuilder),
}

impl Strings {
    /// Builds an array of the same type.
    pub fn like(rows: &Rows<'_>) -> Strings {
        let len = rows.len();
        match rows.chunk.data_type() {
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
