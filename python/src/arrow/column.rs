//! Columns, in and out through Arrow's PyCapsule interface.

use std::ffi::CStr;

use arrow_array::ffi::from_ffi_and_data_type;
use arrow_array::{Array, ArrayRef, make_array, new_null_array};
use arrow_data::ArrayData;
use arrow_data::ffi::FFI_ArrowArray;
use arrow_data::transform::MutableArrayData;
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{ArrowError, DataType, Field};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::stream::Stream;
use crate::gil;

const SCHEMA: &CStr = c"arrow_schema";
const ARRAY: &CStr = c"arrow_array";
const STREAM: &CStr = c"arrow_array_stream";

/// An Arrow column. Pass it to `pyarrow.chunked_array`, `pyarrow.array`, `polars.Series` or
/// `pandas.Series.from_arrow`.
#[pyclass(frozen, immutable_type, module = "glushkov.arrow")]
pub struct Column {
    pub field: Field,
    /// There is at least one.
    pub chunks: Vec<ArrayRef>,
}

pub fn error(error: ArrowError) -> PyErr {
    PyValueError::new_err(error.to_string())
}

fn pointer<T>(capsule: &Bound<'_, PyAny>, name: &CStr) -> PyResult<*mut T> {
    Ok(capsule.cast::<PyCapsule>()?.pointer_checked(Some(name))?.as_ptr().cast())
}

fn string_field(schema: &FFI_ArrowSchema) -> PyResult<Field> {
    match DataType::try_from(schema).map_err(error)? {
        kind @ (DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View | DataType::Null) => {
            Ok(Field::new(schema.name().unwrap_or_default(), kind, true))
        }
        other => Err(PyTypeError::new_err(format!(
            "expected a column of type string, large_string or string_view, got {other}"
        ))),
    }
}

impl Column {
    /// Borrows the buffers of a column of strings.
    pub fn of_strings(object: &Bound<'_, PyAny>) -> PyResult<Column> {
        let (field, arrays) = if let Some(export) = object.getattr_opt("__arrow_c_stream__")? {
            let capsule = export.call0()?;
            // SAFETY: a capsule of that name holds a stream.
            let mut stream = unsafe { Stream::take(pointer(&capsule, STREAM)?) };
            let field = string_field(&stream.schema().map_err(error)?)?;
            (
                field,
                std::iter::from_fn(|| stream.next().transpose())
                    .collect::<Result<_, _>>()
                    .map_err(error)?,
            )
        } else if let Some(export) = object.getattr_opt("__arrow_c_array__")? {
            let (schema, array): (Bound<'_, PyAny>, Bound<'_, PyAny>) =
                export.call0()?.extract()?;
            // SAFETY: capsules of those names hold a schema and an array.
            let (schema, array) = unsafe {
                (
                    &*pointer::<FFI_ArrowSchema>(&schema, SCHEMA)?,
                    FFI_ArrowArray::from_raw(pointer(&array, ARRAY)?),
                )
            };
            if array.is_released() {
                return Err(PyValueError::new_err("the array is used up"));
            }
            (string_field(schema)?, vec![array])
        } else {
            let name = object.get_type().name()?;
            return Err(PyTypeError::new_err(format!(
                "expected an Arrow column, such as a pyarrow array or a Series of Polars or pandas, got '{name}'"
            )));
        };
        // A column that is empty or all null often has no type.
        let is_untyped = field.data_type().is_null();
        let field = if is_untyped { field.with_data_type(DataType::Utf8) } else { field };
        let import = |array: FFI_ArrowArray| {
            if is_untyped {
                return Ok(new_null_array(field.data_type(), array.len()));
            }
            // SAFETY: the producer vouches that the array has the type of its schema.
            let data = unsafe { from_ffi_and_data_type(array, field.data_type().clone()) };
            data.map(make_array)
        };
        let mut chunks =
            arrays.into_iter().map(import).collect::<Result<Vec<_>, _>>().map_err(error)?;
        if chunks.is_empty() {
            chunks.push(new_null_array(field.data_type(), 0));
        }
        Ok(Column { field, chunks })
    }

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

    fn __len__(&self) -> usize {
        self.chunks.iter().map(Array::len).sum()
    }

    fn __repr__(&self) -> String {
        format!("<glushkov.arrow.Column of {} rows of {}>", self.__len__(), self.field.data_type())
    }
}
