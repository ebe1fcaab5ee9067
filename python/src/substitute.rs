//! `sub` and `subn`.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::batches::Query;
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
            last = writer.replace(last, slots, width)?;
            count += slots.len() / width;
        }
        Ok(())
    })?;
    match writer {
        Some(mut writer) => Ok((writer.finish(last..text.len(), py)?.into_bound(py), count)),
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
            let found = Match::new(pattern, text.object.bind(py), 0..text.len(), slots.into());
            let replacement = function.call1((found,))?;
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
