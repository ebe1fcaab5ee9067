//! The values of a result, as objects of Python and arrays of NumPy.

use arrow_array::cast::AsArray;
use arrow_array::types::Int64Type;
use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyList};

pub fn list<'py>(py: Python<'py>, chunks: &[ArrayRef]) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for chunk in chunks {
        (0..chunk.len()).try_for_each(|row| list.append(value(py, chunk, row)?))?;
        py.check_signals()?;
    }
    Ok(list)
}

fn value<'py>(py: Python<'py>, chunk: &ArrayRef, row: usize) -> PyResult<Bound<'py, PyAny>> {
    match chunk.data_type() {
        _ if chunk.is_null(row) => Ok(py.None().into_bound(py)),
        DataType::Boolean => chunk.as_boolean().value(row).into_bound_py_any(py),
        DataType::Int64 => chunk.as_primitive::<Int64Type>().value(row).into_bound_py_any(py),
        DataType::Utf8 => chunk.as_string::<i32>().value(row).into_bound_py_any(py),
        DataType::LargeUtf8 => chunk.as_string::<i64>().value(row).into_bound_py_any(py),
        DataType::Utf8View => chunk.as_string_view().value(row).into_bound_py_any(py),
        _ => list(py, &[chunk.as_list::<i64>().value(row)]).map(Bound::into_any),
    }
}

/// Booleans and counts have NumPy's own types, unless there are nulls. Only `object` holds `None`.
pub fn numpy<'py>(py: Python<'py>, chunks: &[ArrayRef]) -> PyResult<Bound<'py, PyAny>> {
    let numpy = py.import("numpy")?;
    let has_nulls = chunks.iter().any(|chunk| chunk.null_count() > 0);
    let (bytes, kind): (Vec<u8>, _) = match chunks[0].data_type() {
        DataType::Boolean if !has_nulls => (
            chunks.iter().flat_map(|chunk| chunk.as_boolean().values()).map(u8::from).collect(),
            "bool",
        ),
        DataType::Int64 if !has_nulls => {
            let counts = chunks.iter().flat_map(|chunk| chunk.as_primitive::<Int64Type>().values());
            (counts.flat_map(|count| count.to_ne_bytes()).collect(), "int64")
        }
        // Unlike `array`, this makes no matrix of lists that have one length.
        _ => return numpy.call_method1("fromiter", (list(py, chunks)?, "object")),
    };
    numpy.call_method1("frombuffer", (PyByteArray::new(py, &bytes), kind))
}
