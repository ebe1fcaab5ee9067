//! The result of a function on a column.

use std::ffi::CStr;

use arrow_array::{Array, ArrayRef};
use arrow_data::ArrayData;
use arrow_data::ffi::FFI_ArrowArray;
use arrow_data::transform::MutableArrayData;
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{ArrowError, DataType, Field};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyIterator};

use super::stream::Stream;
use super::values;
use crate::call::call;
use crate::gil;
use crate::spans::Argument;

pub const SCHEMA: &CStr = c"arrow_schema";
pub const ARRAY: &CStr = c"arrow_array";
pub const STREAM: &CStr = c"arrow_array_stream";

/// An Arrow column. Pass it to `pyarrow.chunked_array`, `polars.Series`, `pandas.Series`,
/// `numpy.asarray` or `list`.
#[pyclass(frozen, immutable_type, module = "glushkov.arrow")]
pub struct Column {
    pub field: Field,
    /// There is at least one.
    pub chunks: Vec<ArrayRef>,
}

pub fn error(error: ArrowError) -> PyErr {
    PyValueError::new_err(error.to_string())
}

impl Column {
    fn data(&self) -> Vec<ArrayData> {
        self.chunks.iter().map(Array::to_data).collect()
    }

    fn joined(&self) -> PyResult<ArrayData> {
        let chunks = self.data();
        if let [only] = &chunks[..] {
            return Ok(only.clone());
        }
        let mut all = MutableArrayData::new(chunks.iter().collect(), false, self.__len__());
        for (index, chunk) in chunks.iter().enumerate() {
            all.try_extend(index, 0, chunk.len()).map_err(|_| {
                PyOverflowError::new_err(
                    "the column is too large for one array; take it as a stream",
                )
            })?;
        }
        Ok(all.freeze())
    }
}

#[pymethods]
impl Column {
    fn __arrow_c_schema__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        PyCapsule::new_with_value(
            py,
            FFI_ArrowSchema::try_from(&self.field).map_err(error)?,
            SCHEMA,
        )
    }

    /// The column in its chunks. The interface lets a producer pass over the schema that is asked for.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        drop(requested_schema);
        PyCapsule::new_with_value(py, Stream::new(self.field.clone(), self.data()), STREAM)
    }

    /// The column as one array.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        drop(requested_schema);
        let array = FFI_ArrowArray::new(&gil::catch(|| self.joined())?);
        Ok((self.__arrow_c_schema__(py)?, PyCapsule::new_with_value(py, array, ARRAY)?))
    }

    /// The values in a new array of NumPy, which is how pandas takes them.
    #[pyo3(signature = (dtype = None, copy = None))]
    fn __array__<'py>(
        &self,
        py: Python<'py>,
        dtype: Option<Bound<'py, PyAny>>,
        copy: Argument<'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        if !copy.map_or(Ok(true), |copy| copy.is_truthy())? {
            return Err(PyValueError::new_err("a column cannot become an array without a copy"));
        }
        py.import("numpy")?.call_method1("asarray", (values::numpy(py, &self.chunks)?, dtype))
    }

    /// pandas takes only its own types and NumPy's for a mask, but it calls a key that it can call.
    #[pyo3(signature = (_frame, /))]
    fn __call__<'py>(&self, _frame: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = _frame.py();
        let values = values::numpy(py, &self.chunks)?;
        let has_nulls = self.chunks.iter().any(|chunk| chunk.null_count() > 0);
        match has_nulls && *self.field.data_type() == DataType::Boolean {
            true => {
                call(&py.import("pandas")?.getattr("array")?, [&values, intern!(py, "boolean")])
            }
            false => Ok(values),
        }
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        values::list(py, &self.chunks)?.try_iter()
    }

    fn __len__(&self) -> usize {
        self.chunks.iter().map(Array::len).sum()
    }

    fn __repr__(&self) -> String {
        format!("<glushkov.arrow.Column of {} rows of {}>", self.__len__(), self.field.data_type())
    }
}
