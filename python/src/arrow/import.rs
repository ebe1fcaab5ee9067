//! Takes in a column of strings through Arrow's PyCapsule interface.

use std::ffi::CStr;

use arrow_array::ffi::from_ffi_and_data_type;
use arrow_data::ArrayData;
use arrow_data::ffi::FFI_ArrowArray;
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{DataType, Field};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::column::{ARRAY, SCHEMA, STREAM, error};
use super::stream::Stream;
use crate::call::call;

/// No count of rows is as large as this, and sizes that are computed from a smaller one do not overflow.
const TOO_MANY: usize = usize::MAX >> 6;

/// The borrowed buffers of a column. Only `Rows` may read them, since nothing vouches for their content.
pub struct Imported {
    pub field: Field,
    /// There is at least one.
    pub chunks: Vec<ArrayData>,
}

impl Imported {
    pub fn new(object: &Bound<'_, PyAny>) -> PyResult<Imported> {
        let (field, arrays) = if let Some(export) = object.getattr_opt("__arrow_c_stream__")? {
            let capsule = call(&export, [])?;
            // SAFETY: a capsule of that name holds a stream.
            let mut stream = unsafe { Stream::take(pointer(&capsule, STREAM)?) };
            let field = string_field(&stream.schema().map_err(error)?)?;
            let arrays = std::iter::from_fn(|| stream.next().transpose());
            (field, arrays.collect::<Result<_, _>>().map_err(error)?)
        } else if let Some(export) = object.getattr_opt("__arrow_c_array__")? {
            let (schema, array): (Bound<'_, PyAny>, Bound<'_, PyAny>) =
                call(&export, [])?.extract()?;
            // SAFETY: capsules of those names hold a schema and an array.
            let (schema, array) = unsafe {
                (
                    &*pointer::<FFI_ArrowSchema>(&schema, SCHEMA)?,
                    FFI_ArrowArray::from_raw(pointer(&array, ARRAY)?),
                )
            };
            (string_field(schema)?, vec![array])
        } else {
            let name = object.get_type().name()?;
            return Err(PyTypeError::new_err(format!(
                "expected an Arrow column, such as a pyarrow array or a Series of Polars or pandas, got '{name}'"
            )));
        };
        let chunks = arrays.into_iter().map(|array| chunk_of(array, field.data_type()));
        let mut chunks = chunks.collect::<PyResult<Vec<_>>>()?;
        // A column that is empty or all null often has no type.
        let is_untyped = field.data_type().is_null();
        let field = if is_untyped { field.with_data_type(DataType::Utf8) } else { field };
        if chunks.is_empty() {
            chunks.push(ArrayData::new_empty(field.data_type()));
        }
        Ok(Imported { field, chunks })
    }
}

fn pointer<T>(capsule: &Bound<'_, PyAny>, name: &CStr) -> PyResult<*mut T> {
    Ok(capsule.cast::<PyCapsule>()?.pointer_checked(Some(name))?.as_ptr().cast())
}

fn string_field(schema: &FFI_ArrowSchema) -> PyResult<Field> {
    if schema.release().is_none() {
        return Err(PyValueError::new_err("the schema is used up"));
    }
    // arrow-rs has no other way to refuse a name that is not UTF-8.
    let read =
        std::panic::catch_unwind(|| (schema.name(), DataType::try_from(schema).map_err(error)));
    let (name, kind) = read.map_err(|_| PyValueError::new_err("the schema is malformed"))?;
    match kind? {
        kind @ (DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View | DataType::Null) => {
            Ok(Field::new(name.unwrap_or_default(), kind, true))
        }
        other => Err(PyTypeError::new_err(format!(
            "expected a column of type string, large_string or string_view, got {other}"
        ))),
    }
}

/// Checks the sizes that arrow-rs would trust. A negative one has become a huge one here.
fn chunk_of(array: FFI_ArrowArray, kind: &DataType) -> PyResult<ArrayData> {
    if array.is_released() {
        return Err(PyValueError::new_err("the array is used up"));
    }
    let malformed = || PyValueError::new_err(format!("the array lacks the layout of {kind}"));
    let has_buffers = match (kind, array.num_buffers()) {
        (DataType::Null, _) | (_, 3) => true,
        // The last one has the sizes of the others.
        (DataType::Utf8View, count @ 4..TOO_MANY) => !array.buffer(count - 1).is_null(),
        _ => false,
    };
    if !has_buffers || array.len().max(array.offset()) >= TOO_MANY {
        return Err(malformed());
    } else if kind.is_null() {
        return Ok(ArrayData::new_null(&DataType::Utf8, array.len()));
    }
    // SAFETY: the producer vouches that its buffers are as long as the array says.
    let chunk = unsafe { from_ffi_and_data_type(array, kind.clone()) }.map_err(error)?;
    let is_sound = chunk.buffers().iter().all(|buffer| isize::try_from(buffer.len()).is_ok());
    is_sound.then_some(chunk).ok_or_else(malformed)
}
