//! The lists of `findall` and `split`.

use glushkov::bindings::UNSET;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::batches::Query;

pub fn find_all<'py>(py: Python<'py>, query: &Query<'_>) -> PyResult<Bound<'py, PyList>> {
    let (list, width) = (PyList::empty(py), query.program.slots());
    // An unset group is an empty range.
    let slice = |&[start, end]: &[usize; 2]| query.text.slice(py, start..end);
    let mut groups = Vec::new();
    query.each_batch(py, true, usize::MAX, |slots| {
        slots.chunks_exact(width).try_for_each(|slots| match slots.as_chunks().0 {
            [only] | [_, only] => list.append(slice(only)?),
            all => {
                all[1..].iter().try_for_each(|span| slice(span).map(|group| groups.push(group)))?;
                list.append(PyTuple::new(py, groups.drain(..))?)
            }
        })
    })?;
    Ok(list)
}

pub fn split<'py>(py: Python<'py>, query: &Query<'_>, most: usize) -> PyResult<Bound<'py, PyList>> {
    let (list, text, mut last) = (PyList::empty(py), query.text, 0);
    query.each_batch(py, true, most, |slots| {
        for slots in slots.chunks_exact(query.program.slots()) {
            list.append(text.slice(py, last..slots[0])?)?;
            last = slots[1];
            for &[start, end] in slots[2..].as_chunks().0 {
                list.append((start != UNSET).then(|| text.slice(py, start..end)).transpose()?)?;
            }
        }
        Ok(())
    })?;
    list.append(text.slice(py, last..text.len())?)?;
    Ok(list)
}
