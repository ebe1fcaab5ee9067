//! `sub` and `subn`.

use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyList};
use pyo3::{IntoPyObjectExt, intern};

use crate::batches::Query;
use crate::call::call;
use crate::matched::Match;
use crate::pattern::Pattern;
use crate::template::{self, Template};

/// The new text, and the number of replacements.
pub type Replaced<'py> = (Bound<'py, PyAny>, usize);

pub fn by_template<'py>(
    py: Python<'py>,
    query: &Query<'_>,
    template: &Template,
    most: usize,
) -> PyResult<Replaced<'py>> {
    let (text, with_groups) = (query.text, template.has_groups());
    let width = if with_groups { query.program.slots() } else { 2 };
    let (mut writer, mut last, mut count) = (None, 0, 0);
    query.each_batch(py, with_groups, most, |slots| {
        if !slots.is_empty() {
            let writer = match &mut writer {
                Some(writer) => writer,
                none => none.insert(template::writer(text, template)?),
            };
            last = writer.replace(py, last, slots, width)?;
            count += slots.len() / width;
        }
        Ok(())
    })?;
    match writer {
        Some(mut writer) => Ok((writer.finish(py, last..text.len())?.into_bound(py), count)),
        None => Ok((text.slice(py, 0..text.len())?, 0)),
    }
}

pub fn by_function<'py>(
    pattern: &Bound<'py, Pattern>,
    query: &Query<'_>,
    function: &Bound<'py, PyAny>,
    most: usize,
) -> PyResult<Replaced<'py>> {
    let (py, text) = (pattern.py(), query.text);
    let (pieces, mut last, mut count) = (PyList::empty(py), 0, 0);
    let add = |range: std::ops::Range<usize>| match range.is_empty() {
        true => Ok(()),
        false => pieces.append(text.slice(py, range)?),
    };
    query.each_batch(py, true, most, |slots| {
        for slots in slots.chunks_exact(query.program.slots()) {
            add(last..slots[0])?;
            let found = Match::object(pattern, text.object(py), 0..text.len(), slots)?;
            let replacement = call(function, [&found])?;
            if !replacement.is_none() {
                pieces.append(replacement)?;
            }
            (last, count) = (slots[1], count + 1);
        }
        Ok(())
    })?;
    add(last..text.len())?;
    Ok((text.slice(py, 0..0)?.call_method1(intern!(py, "join"), (pieces,))?, count))
}

/// Wraps a function so that `re` can call it, and it still gets our matches.
pub fn for_standard<'py>(
    pattern: &Bound<'py, Pattern>,
    function: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, pattern, function) =
        (pattern.py(), pattern.clone().unbind(), function.clone().unbind());
    let wrapper = PyCFunction::new_closure(py, None, None, move |arguments, _| {
        let py = arguments.py();
        let found = Match::of_standard(pattern.bind(py), &arguments.get_item(0)?)?;
        call(function.bind(py), [&found.into_bound_py_any(py)?]).map(Bound::unbind)
    });
    wrapper.map(Bound::into_any)
}
