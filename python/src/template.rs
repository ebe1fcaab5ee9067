//! Replacement templates, and the texts that they make.

use std::borrow::Cow;
use std::ops::Range;

use glushkov::bindings::UNSET;
use pyo3::exceptions::{PyMemoryError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer::Buffer;
use crate::call::call;
use crate::standard;
use crate::text::{Content, Text, Unit, Units, string_of};

pub struct Template {
    /// All its literal text.
    pub codes: Vec<u32>,
    /// Each is a range of the codes, and the group that follows it.
    pub pieces: Vec<(Range<usize>, Option<usize>)>,
    pub is_bytes: bool,
}

impl Template {
    /// `pattern` has the groups that the template may name.
    pub fn new(pattern: &Bound<'_, PyAny>, written: &Bound<'_, PyAny>) -> PyResult<Template> {
        let (py, text) = (pattern.py(), Text::new(written)?);
        let (codes, is_bytes) = (text.codes(py), text.is_bytes());
        if !codes.contains(&u32::from('\\')) {
            return Ok(Template { pieces: vec![(0..codes.len(), None)], codes, is_bytes });
        }
        let plain = text.slice(py, 0..text.len())?;
        let parsed = call(standard::imports(py)?.parse_template.bind(py), [pattern, &plain])?;
        let mut template = Template { codes: Vec::new(), pieces: Vec::new(), is_bytes };
        for (literal, group) in parsed.extract::<Vec<(Bound<'_, PyAny>, Option<usize>)>>()? {
            let start = template.codes.len();
            template.codes.extend(Text::new(&literal)?.codes(py));
            template.pieces.push((start..template.codes.len(), group));
        }
        Ok(template)
    }

    /// Whether it names a group other than 0.
    pub fn has_groups(&self) -> bool {
        self.pieces.iter().any(|(_, group)| *group > Some(0))
    }
}

trait Source {
    type Unit: Unit;

    fn read<R>(&self, py: Python<'_>, work: impl FnOnce(&[Self::Unit]) -> R + Send) -> R;
}

impl<T: Unit> Source for Cow<'_, [T]> {
    type Unit = T;

    #[inline(always)]
    fn read<R>(&self, _: Python<'_>, work: impl FnOnce(&[T]) -> R + Send) -> R {
        work(self)
    }
}

impl Source for &Buffer {
    type Unit = u8;

    fn read<R>(&self, py: Python<'_>, work: impl FnOnce(&[u8]) -> R + Send) -> R {
        Buffer::read(self, py, work)
    }
}

/// A text that is put together from a source and from what a template makes of its matches.
struct Output<'a, S: Source> {
    source: S,
    template: &'a Template,
    literals: Vec<S::Unit>,
    units: Vec<S::Unit>,
}

impl<'a, T: Unit, S: Source<Unit = T> + 'a> Output<'a, S> {
    fn boxed(source: S, template: &'a Template) -> Box<dyn Writer + 'a> {
        let literals = template.codes.iter().map(|&code| T::of(code)).collect();
        Box::new(Output { source, template, literals, units: Vec::new() })
    }
}

#[inline(always)]
fn add<T: Unit>(units: &mut Vec<T>, from: &[T], range: Range<usize>) -> PyResult<()> {
    // Most pieces are a word or less, and copying a fixed length takes no call and no branch.
    const SHORT: usize = 16;
    let (len, rest) = (range.len(), from.get(range.start..).unwrap_or_default());
    units.try_reserve(len.min(rest.len()).max(SHORT)).map_err(|_| PyMemoryError::new_err(()))?;
    match rest.first_chunk::<SHORT>() {
        Some(chunk) if len <= SHORT => {
            units.extend_from_slice(chunk);
            units.truncate(units.len() - SHORT + len);
        }
        _ => units.extend_from_slice(&rest[..len.min(rest.len())]),
    }
    Ok(())
}

/// An output of whichever width its characters need.
pub trait Writer {
    /// Adds the source from `from` on, with each of these matches replaced. Returns the end of the last.
    fn replace(
        &mut self,
        py: Python<'_>,
        from: usize,
        slots: &[usize],
        width: usize,
    ) -> PyResult<usize>;

    /// Adds a last range of the source.
    fn finish(&mut self, py: Python<'_>, rest: Range<usize>) -> PyResult<Py<PyAny>>;
}

impl<S: Source> Writer for Output<'_, S> {
    fn replace(
        &mut self,
        py: Python<'_>,
        mut from: usize,
        slots: &[usize],
        width: usize,
    ) -> PyResult<usize> {
        let Output { source, template, literals, units } = self;
        source.read(py, |source| {
            for slots in slots.chunks_exact(width) {
                add(units, source, from..slots[0])?;
                for (literal, group) in &template.pieces {
                    if !literal.is_empty() {
                        add(units, literals, literal.clone())?;
                    }
                    if let Some(group) = group.filter(|group| slots[2 * group] != UNSET) {
                        add(units, source, slots[2 * group]..slots[2 * group + 1])?;
                    }
                }
                from = slots[1];
            }
            Ok(from)
        })
    }

    fn finish(&mut self, py: Python<'_>, rest: Range<usize>) -> PyResult<Py<PyAny>> {
        self.source.read(py, |source| add(&mut self.units, source, rest))?;
        if !self.template.is_bytes {
            return string_of(py, &self.units).map(Bound::unbind);
        }
        let fill = |bytes: &mut [u8]| {
            bytes.iter_mut().zip(&self.units).for_each(|(byte, unit)| *byte = unit.code() as u8);
            Ok(())
        };
        Ok(PyBytes::new_with(py, self.units.len(), fill)?.into_any().unbind())
    }
}

pub fn writer<'a>(text: &'a Text<'a>, template: &'a Template) -> PyResult<Box<dyn Writer + 'a>> {
    if text.is_bytes() != template.is_bytes {
        return Err(PyTypeError::new_err(match text.is_bytes() {
            true => "expected a bytes-like object, str found",
            false => "expected str instance, bytes found",
        }));
    }
    let units = match text.content() {
        Content::Immutable(units) => units,
        Content::Writable(buffer) => return Ok(Output::boxed(buffer, template)),
    };
    let greatest = template.codes.iter().fold(0, |all, code| all | code);
    Ok(match (units, greatest) {
        (Units::Bytes(units) | Units::Ascii(units) | Units::Latin1(units), ..=0xFF) => {
            Output::boxed(Cow::from(units), template)
        }
        (Units::Ucs2(units), ..=0xFFFF) => Output::boxed(Cow::from(units), template),
        (Units::Ucs4(units), _) => Output::boxed(Cow::from(units), template),
        (narrow, ..=0xFFFF) => Output::boxed(Cow::from(narrow.widen::<u16>()), template),
        (narrow, _) => Output::boxed(Cow::from(narrow.widen::<u32>()), template),
    })
}
