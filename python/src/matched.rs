//! The class `Match`.

use std::ops::Range;
use std::sync::OnceLock;

use glushkov::bindings::UNSET;
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyGenericAlias, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit, ffi, intern};
use smallvec::SmallVec;

use crate::pattern::Pattern;
use crate::recycle::{self, Recycled, Recycler};
use crate::text::{Text, is_plain};
use crate::{search, standard, template};

type Slots = SmallVec<[usize; 8]>;

/// A match: its span, its groups, and the text in which it was found.
#[pyclass(frozen, immutable_type, mapping, module = "glushkov")]
pub struct Match {
    /// The pattern that matched.
    #[pyo3(get)]
    re: Py<Pattern>,
    /// The text that was searched.
    #[pyo3(get)]
    string: Py<PyAny>,
    /// Where the search began.
    #[pyo3(get)]
    pos: usize,
    /// Where the text was taken to end.
    #[pyo3(get)]
    endpos: usize,
    /// A long overlapping match has only those of its span, until a group is asked for.
    slots: Slots,
    later: OnceLock<Box<Later>>,
}

/// What takes a second look at the text.
struct Later {
    slots: Vec<usize>,
    last_group: Option<usize>,
}

impl Match {
    #[inline(always)]
    pub fn object<'py>(
        pattern: &Bound<'py, Pattern>,
        string: &Bound<'py, PyAny>,
        range: Range<usize>,
        slots: &[usize],
    ) -> PyResult<Bound<'py, Match>> {
        let value = || Match {
            re: pattern.clone().unbind(),
            string: string.clone().unbind(),
            pos: range.start,
            endpos: range.end,
            slots: match *slots {
                [start, end] => Slots::from_buf_and_len([start, end, 0, 0, 0, 0, 0, 0], 2),
                [start, end, a, b] => Slots::from_buf_and_len([start, end, a, b, 0, 0, 0, 0], 4),
                _ => Slots::from_slice(slots),
            },
            later: OnceLock::new(),
        };
        recycle::object(pattern.py(), value, is_plain(string))
    }

    /// Whether it has the slots of that group, and a text whose slices take no Python code.
    #[inline(always)]
    pub fn is_at_hand(&self, py: Python<'_>, group: usize) -> bool {
        group < self.slots.len() / 2 && is_plain(self.string.bind(py))
    }

    /// Takes over what `re` has found, which may be `None`.
    pub fn of_standard<'py>(
        pattern: &Bound<'py, Pattern>,
        found: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, Match>>> {
        if found.is_none() {
            return Ok(None);
        }
        let py = found.py();
        let spans: Vec<(isize, isize)> = found.getattr(intern!(py, "regs"))?.extract()?;
        let slots: Slots =
            spans.into_iter().flat_map(|(start, end)| [start as usize, end as usize]).collect();
        let range = found.getattr(intern!(py, "pos"))?.extract()?
            ..found.getattr(intern!(py, "endpos"))?.extract()?;
        let last_group = found.getattr(intern!(py, "lastindex"))?.extract()?;
        let ours = Match::object(pattern, &found.getattr(intern!(py, "string"))?, range, &slots)?;
        ours.get().later.get_or_init(|| Box::new(Later { slots: Vec::new(), last_group }));
        Ok(Some(ours))
    }

    #[cold]
    fn inspect(&self, py: Python<'_>, wants_last: bool) -> PyResult<Later> {
        let (program, text) = (self.re.get().linear(py)?, Text::new(self.string.bind(py))?);
        let span = self.slots[0]..self.slots[1];
        let (slots, last_group) =
            search::inspect(py, program, &text, span, self.endpos, wants_last)?;
        Ok(Later { slots, last_group })
    }

    #[inline]
    fn all_slots(&self, py: Python<'_>) -> PyResult<&[usize]> {
        if self.slots.len() > 2 * self.re.get().groups {
            return Ok(&self.slots);
        }
        // No lock is held meanwhile, since the search may wait for the GIL.
        let later = match self.later.get() {
            Some(later) => later,
            None => self.inspect(py, false).map(|later| self.later.get_or_init(|| later.into()))?,
        };
        Ok(&later.slots)
    }

    #[inline]
    fn range(&self, py: Python<'_>, group: usize) -> PyResult<Option<Range<usize>>> {
        let slots = if group == 0 { &self.slots } else { self.all_slots(py)? };
        Ok(Some(slots[2 * group]..slots[2 * group + 1]).filter(|range| range.start != UNSET))
    }

    #[inline]
    pub fn offsets(&self, py: Python<'_>, group: usize) -> PyResult<(isize, isize)> {
        Ok(self
            .range(py, group)?
            .map_or((-1, -1), |range| (range.start as isize, range.end as isize)))
    }

    #[inline]
    pub fn text<'py>(&self, py: Python<'py>, group: usize) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.range(py, group)?
            .map(|range| Text::new(self.string.bind(py))?.slice(py, range))
            .transpose()
    }

    #[inline]
    fn number(&self, Key(key): Key<'_, '_>) -> PyResult<usize> {
        key.map_or(Ok(0), |key| group_number(self.re.get(), &key))
    }
}

// SAFETY: the class has none of those, and no other uses its recycler. `drop_ref` does not panic.
unsafe impl Recycled for Match {
    #[inline(always)]
    fn recycler() -> &'static Recycler {
        static RECYCLER: Recycler = Recycler::new();
        &RECYCLER
    }

    #[inline(always)]
    fn discard(self, py: Python<'_>) {
        self.re.drop_ref(py);
        self.string.drop_ref(py);
    }
}

/// The number of the group that a number or a name stands for.
#[inline]
pub fn group_number(pattern: &Pattern, key: &Bound<'_, PyAny>) -> PyResult<usize> {
    // SAFETY: it is a live object, and we have the GIL.
    let number = match unsafe { ffi::PyIndex_Check(key.as_ptr()) } {
        0 => pattern.names(key.py())?.get_item(key)?.map(|number| number.extract()).transpose()?,
        _ => key.extract::<isize>().ok().and_then(|number| usize::try_from(number).ok()),
    };
    number
        .filter(|&number| number <= pattern.groups)
        .ok_or_else(|| PyIndexError::new_err("no such group"))
}

/// An argument that names a group. Unlike an `Option`, it tells `None` from no argument.
struct Key<'a, 'py>(Option<Borrowed<'a, 'py, PyAny>>);

impl<'a, 'py> FromPyObject<'a, 'py> for Key<'a, 'py> {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'a, 'py, PyAny>) -> PyResult<Self> {
        Ok(Key(Some(object)))
    }
}

#[pymethods]
impl Match {
    /// The text of a group, by number or name, or None if it took no part. Several give a tuple.
    #[pyo3(signature = (first = Key(None), /, *more), text_signature = "($self, /, *groups)")]
    fn group<'py>(
        &self,
        first: Key<'_, 'py>,
        more: &Bound<'py, PyTuple>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let py = more.py();
        let first = self.text(py, self.number(first)?)?;
        if more.is_empty() {
            return Ok(first);
        }
        let more = more.iter_borrowed().map(|key| self.text(py, self.number(Key(Some(key)))?));
        let all = std::iter::once(Ok(first)).chain(more).collect::<PyResult<Vec<_>>>()?;
        Ok(Some(PyTuple::new(py, all)?.into_any()))
    }

    fn __getitem__<'py>(
        &self,
        py: Python<'py>,
        key: Key<'_, 'py>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.text(py, self.number(key)?)
    }

    /// The texts of all groups from 1 on, with `default` for each that took no part.
    #[pyo3(signature = (default = None))]
    fn groups<'py>(
        &self,
        py: Python<'py>,
        default: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let texts = (1..=self.re.get().groups)
            .map(|group| Ok(self.text(py, group)?.or_else(|| default.clone())));
        PyTuple::new(py, texts.collect::<PyResult<SmallVec<[_; 8]>>>()?)
    }

    /// The texts of the named groups by name, with `default` for each that took no part.
    #[pyo3(signature = (default = None))]
    fn groupdict<'py>(
        &self,
        py: Python<'py>,
        default: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let texts = PyDict::new(py);
        for (name, number) in self.re.get().names(py)? {
            texts.set_item(name, self.text(py, number.extract()?)?.or_else(|| default.clone()))?;
        }
        Ok(texts)
    }

    /// Where a group starts, or -1 if it took no part.
    #[pyo3(signature = (group = Key(None), /), text_signature = "($self, group=0, /)")]
    fn start(&self, py: Python<'_>, group: Key<'_, '_>) -> PyResult<isize> {
        Ok(self.offsets(py, self.number(group)?)?.0)
    }

    /// Where a group ends, or -1 if it took no part.
    #[pyo3(signature = (group = Key(None), /), text_signature = "($self, group=0, /)")]
    fn end(&self, py: Python<'_>, group: Key<'_, '_>) -> PyResult<isize> {
        Ok(self.offsets(py, self.number(group)?)?.1)
    }

    /// The start and the end of a group.
    #[pyo3(signature = (group = Key(None), /), text_signature = "($self, group=0, /)")]
    fn span(&self, py: Python<'_>, group: Key<'_, '_>) -> PyResult<(isize, isize)> {
        self.offsets(py, self.number(group)?)
    }

    /// What `sub` would put in the place of this match.
    fn expand(&self, template: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let py = template.py();
        let (template, text) =
            (Pattern::template(self.re.bind(py), template)?, Text::new(self.string.bind(py))?);
        let (slots, mut writer) = (self.all_slots(py)?, template::writer(&text, &template)?);
        writer.replace(py, slots[0], slots, slots.len())?;
        writer.finish(py, 0..0)
    }

    /// The spans of all groups, from 0 on.
    #[getter]
    fn regs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let spans = (0..=self.re.get().groups).map(|group| self.offsets(py, group));
        PyTuple::new(py, spans.collect::<PyResult<Vec<_>>>()?)
    }

    /// The number of the group that was closed last, or None if no group took part.
    #[getter]
    fn lastindex(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        let Some(program) = self.re.get().program() else {
            return Ok(self.later.get().and_then(|later| later.last_group));
        };
        match program.last_group(self.all_slots(py)?) {
            Some(number) => Ok((number > 0).then_some(number)),
            None => Ok(self.inspect(py, true)?.last_group),
        }
    }

    /// The name of the group that was closed last, or None if it has none.
    #[getter]
    fn lastgroup<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Some(number) = self.lastindex(py)? else { return Ok(None) };
        self.re.get().name_of(py, number)
    }

    /// Lets `isinstance(match, re.Match)` hold.
    #[getter]
    fn __class__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(standard::imports(py)?.match_class.bind(py).clone())
    }

    #[classmethod]
    #[pyo3(signature = (item, /))]
    fn __class_getitem__<'py>(
        class: &Bound<'py, PyType>,
        item: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyGenericAlias>> {
        PyGenericAlias::new(class.py(), class, item)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (start, end) = self.offsets(py, 0)?;
        let text = self.text(py, 0)?.into_pyobject(py)?.repr()?;
        Ok(format!("<glushkov.Match object; span=({start}, {end}), match={:.50}>", text.to_str()?))
    }

    fn __copy__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(slf: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        slf
    }

    fn __reduce__(&self) -> PyResult<()> {
        Err(PyTypeError::new_err("cannot pickle 'glushkov.Match' object"))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.re)?;
        visit.call(&self.string)
    }
}
