//! The class `Pattern`.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use glushkov::bindings::{Refusal, UNSET};
use glushkov::{Anchor, Mode};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyGenericAlias, PyMappingProxy, PyString, PyType};
use pyo3::{IntoPyObjectExt, intern};

use crate::batches::Query;
use crate::call::call;
use crate::flags::{self, FALLBACK, UNICODE};
use crate::matched::Match;
use crate::program::Program;
use crate::scanner::Scanner;
use crate::spans::{Argument, mode_of};
use crate::substitute::{self, Replaced};
use crate::template::Template;
use crate::text::{Text, is_plain};
use crate::{lists, search, standard};

/// A pickle holds this number, the pattern and its flags.
const PICKLE_FORMAT: u8 = 1;
pub const END: isize = isize::MAX;

#[expect(clippy::large_enum_variant, reason = "nearly every pattern is linear")]
pub enum Engine {
    Linear(Program),
    /// The pattern as `re` has compiled it, and why our engine would not.
    Backtracking(Py<PyAny>, Refusal),
}

/// A compiled pattern. Threads may share it.
#[pyclass(frozen, immutable_type, weakref, module = "glushkov")]
pub struct Pattern {
    engine: Engine,
    /// The pattern as it was written.
    #[pyo3(get)]
    pattern: Py<PyAny>,
    /// Its flags, with those that it sets itself.
    #[pyo3(get)]
    flags: i64,
    /// The number of its groups.
    #[pyo3(get)]
    pub groups: usize,
    is_bytes: bool,
    names: PyOnceLock<Names>,
    /// A loop passes the same template each time.
    last_template: Mutex<Option<(Py<PyAny>, Arc<Template>)>>,
}

struct Names {
    numbers: Py<PyDict>,
    by_number: Vec<Option<Py<PyAny>>>,
}

impl Pattern {
    pub fn new(source: &Bound<'_, PyAny>, flags: i64, groups: usize, engine: Engine) -> Pattern {
        Pattern {
            engine,
            pattern: source.clone().unbind(),
            flags,
            groups,
            is_bytes: !source.is_instance_of::<PyString>(),
            names: PyOnceLock::new(),
            last_template: Mutex::default(),
        }
    }

    #[inline(always)]
    pub fn program(&self) -> Option<&Program> {
        match &self.engine {
            Engine::Linear(program) => Some(program),
            Engine::Backtracking(..) => None,
        }
    }

    pub fn standard<'py>(&self, py: Python<'py>) -> Option<&Bound<'py, PyAny>> {
        match &self.engine {
            Engine::Linear(_) => None,
            Engine::Backtracking(standard, _) => Some(standard.bind(py)),
        }
    }

    /// The program, for work that `re` cannot do.
    #[inline]
    pub fn linear(&self, py: Python<'_>) -> PyResult<&Program> {
        match &self.engine {
            Engine::Linear(program) => Ok(program),
            Engine::Backtracking(_, Refusal { offset, reason }) => {
                let class = standard::imports(py)?.not_linear.bind(py);
                let (reason, offset) =
                    (reason.into_bound_py_any(py)?, offset.into_bound_py_any(py)?);
                Err(PyErr::from_value(call(class, [&reason, self.pattern.bind(py), &offset])?))
            }
        }
    }

    pub fn is_bytes(&self) -> bool {
        self.is_bytes
    }

    fn all_names(&self, py: Python<'_>) -> PyResult<&Names> {
        self.names.get_or_try_init(py, || {
            let numbers = PyDict::new(py);
            match &self.engine {
                Engine::Linear(program) => {
                    for (number, name) in program.regex.capture_names().enumerate() {
                        name.map(|name| numbers.set_item(PyString::intern(py, name), number))
                            .transpose()?;
                    }
                }
                Engine::Backtracking(standard, _) => {
                    numbers.update(standard.bind(py).getattr("groupindex")?.cast()?)?
                }
            }
            let mut by_number = Vec::from_iter((0..=self.groups).map(|_| None));
            for (name, number) in &numbers {
                by_number[number.extract::<usize>()?] = Some(name.unbind());
            }
            Ok(Names { numbers: numbers.unbind(), by_number })
        })
    }

    /// The number of each named group.
    pub fn names<'py>(&self, py: Python<'py>) -> PyResult<&Bound<'py, PyDict>> {
        Ok(self.all_names(py)?.numbers.bind(py))
    }

    pub fn name_of<'py>(
        &self,
        py: Python<'py>,
        group: usize,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.all_names(py)?.by_number[group].as_ref().map(|name| name.bind(py).clone()))
    }

    pub fn template(
        slf: &Bound<'_, Pattern>,
        written: &Bound<'_, PyAny>,
    ) -> PyResult<Arc<Template>> {
        let last = || slf.get().last_template.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, template)) = last().as_ref().filter(|(last, _)| last.is(written)) {
            return Ok(Arc::clone(template));
        }
        let template = Arc::new(Template::new(slf, written)?);
        if is_plain(written) {
            *last() = Some((written.clone().unbind(), Arc::clone(&template)));
        }
        Ok(template)
    }

    /// The text, and the part of it from `pos` to `endpos`. That part may start after its end.
    #[inline(always)]
    fn text<'a>(
        &self,
        string: &'a Bound<'_, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<(Text<'a>, Range<usize>)> {
        let text = Text::new(string)?;
        if text.is_bytes() != self.is_bytes {
            return Err(PyTypeError::new_err(match self.is_bytes {
                true => "cannot use a bytes pattern on a string-like object",
                false => "cannot use a string pattern on a bytes-like object",
            }));
        }
        let clamp = |index: isize| (index.max(0) as usize).min(text.len());
        let range = clamp(pos)..clamp(endpos);
        Ok((text, range))
    }

    #[inline(always)]
    pub fn find<'py>(
        slf: &Bound<'py, Pattern>,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
        anchor: Anchor,
    ) -> PyResult<Bound<'py, PyAny>> {
        let Some(program) = slf.get().program() else {
            return Pattern::find_by_backtracking(slf, string, pos, endpos, anchor);
        };
        let (py, (text, range)) = (slf.py(), slf.get().text(string, pos, endpos)?);
        // Nine in ten of a lexer's calls end here.
        let is_hopeless = || {
            text.read(py, |units| units.first_byte(range.start))
                .is_some_and(|byte| !program.can_begin(byte))
        };
        if range.start > range.end || anchor != Anchor::None && is_hopeless() {
            return Ok(py.None().into_bound(py));
        }
        let (mut few, mut many) = ([UNSET; 8], Vec::new());
        let slots = few.get_mut(..program.slots()).unwrap_or_else(|| {
            many.resize(program.slots(), UNSET);
            &mut many
        });
        match search::find(py, program, &text, range.clone(), anchor, slots)? {
            true => Match::object(slf, string, range, slots).map(Bound::into_any),
            false => Ok(py.None().into_bound(py)),
        }
    }

    #[cold]
    fn find_by_backtracking<'py>(
        slf: &Bound<'py, Pattern>,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
        anchor: Anchor,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = slf.py();
        let method = match anchor {
            Anchor::None => intern!(py, "search"),
            Anchor::Start => intern!(py, "match"),
            _ => intern!(py, "fullmatch"),
        };
        let found = slf.get().standard(py).map(|standard| {
            Match::of_standard(slf, &standard.call_method1(method, (string, pos, endpos))?)
        });
        found.transpose()?.flatten().into_bound_py_any(py)
    }

    /// Calls `work` unless the range is backward, and so has no match.
    fn query<T>(
        &self,
        string: &Bound<'_, PyAny>,
        pos: isize,
        endpos: isize,
        mode: Mode,
        work: impl FnOnce(&Query<'_>) -> PyResult<T>,
    ) -> PyResult<Option<T>> {
        let (program, (text, range)) = (self.linear(string.py())?, self.text(string, pos, endpos)?);
        (range.start <= range.end)
            .then(|| work(&Query { program, text: &text, range, mode }))
            .transpose()
    }

    fn whole<T>(
        &self,
        string: &Bound<'_, PyAny>,
        work: impl FnOnce(&Query<'_>) -> PyResult<T>,
    ) -> PyResult<T> {
        let (program, (text, range)) = (self.linear(string.py())?, self.text(string, 0, END)?);
        work(&Query { program, text: &text, range, mode: Mode::First })
    }

    fn identity<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        // With the type first, `str` is never compared with `bytes`.
        (self.is_bytes, self.flags & !FALLBACK, &self.pattern).into_bound_py_any(py)
    }
}

/// The most matches that a `count` or `maxsplit` allows.
pub fn most_of(limit: isize) -> usize {
    if limit == 0 { usize::MAX } else { limit.max(0) as usize }
}

#[pymethods]
impl Pattern {
    /// The match that starts at `pos`, or None.
    #[pyo3(signature = (string, pos = 0, endpos = END), text_signature = "($self, string, pos=0, endpos=sys.maxsize)")]
    fn r#match<'py>(
        slf: &Bound<'py, Self>,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Bound<'py, PyAny>> {
        Pattern::find(slf, string, pos, endpos, Anchor::Start)
    }

    /// The same as `match`.
    #[cfg(Py_3_15)]
    #[pyo3(signature = (string, pos = 0, endpos = END), text_signature = "($self, string, pos=0, endpos=sys.maxsize)")]
    fn prefixmatch<'py>(
        slf: &Bound<'py, Self>,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Bound<'py, PyAny>> {
        Pattern::find(slf, string, pos, endpos, Anchor::Start)
    }

    /// The match of everything from `pos` to `endpos`, or None.
    #[pyo3(signature = (string, pos = 0, endpos = END), text_signature = "($self, string, pos=0, endpos=sys.maxsize)")]
    fn fullmatch<'py>(
        slf: &Bound<'py, Self>,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Bound<'py, PyAny>> {
        Pattern::find(slf, string, pos, endpos, Anchor::Both)
    }

    /// The first match from `pos` on, or None.
    #[pyo3(signature = (string, pos = 0, endpos = END), text_signature = "($self, string, pos=0, endpos=sys.maxsize)")]
    fn search<'py>(
        slf: &Bound<'py, Self>,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Bound<'py, PyAny>> {
        Pattern::find(slf, string, pos, endpos, Anchor::None)
    }

    /// A list of the matches: their texts, or that of the only group, or a tuple of the groups.
    ///
    /// `overlapped=True` gives the preferred match at each start. `mode` is "first" (the default),
    /// "longest", "per-start", "per-end" or "all".
    #[pyo3(
        signature = (string, pos = 0, endpos = END, *, overlapped = None, mode = None),
        text_signature = "($self, string, pos=0, endpos=sys.maxsize, *, overlapped=False, mode=None)"
    )]
    fn findall<'py>(
        &self,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
        overlapped: Argument<'_>,
        mode: Argument<'_>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, mode) = (string.py(), mode_of(overlapped, mode)?);
        if let Some(standard) = self.standard(py).filter(|_| mode == Mode::First) {
            return standard.call_method1(intern!(py, "findall"), (string, pos, endpos));
        }
        let found = self.query(string, pos, endpos, mode, |query| lists::find_all(py, query))?;
        Ok(found.unwrap_or_else(|| pyo3::types::PyList::empty(py)).into_any())
    }

    /// An iterator over the matches. `overlapped` and `mode` are as for `findall`.
    #[pyo3(
        signature = (string, pos = 0, endpos = END, *, overlapped = None, mode = None),
        text_signature = "($self, string, pos=0, endpos=sys.maxsize, *, overlapped=False, mode=None)"
    )]
    fn finditer(
        slf: &Bound<'_, Self>,
        string: &Bound<'_, PyAny>,
        pos: isize,
        endpos: isize,
        overlapped: Argument<'_>,
        mode: Argument<'_>,
    ) -> PyResult<Scanner> {
        let (text, range) = slf.get().text(string, pos, endpos)?;
        Scanner::new(slf, text, range, mode_of(overlapped, mode)?)
    }

    /// The number of the matches of `finditer`, in time linear in the text however many they are.
    #[pyo3(
        signature = (string, pos = 0, endpos = END, *, overlapped = None, mode = None),
        text_signature = "($self, string, pos=0, endpos=sys.maxsize, *, overlapped=False, mode=None)"
    )]
    fn count(
        &self,
        string: &Bound<'_, PyAny>,
        pos: isize,
        endpos: isize,
        overlapped: Argument<'_>,
        mode: Argument<'_>,
    ) -> PyResult<u128> {
        let (py, mode) = (string.py(), mode_of(overlapped, mode)?);
        if self.program().is_none() && mode == Mode::First {
            return Ok(self.findall(string, pos, endpos, None, None)?.len()? as u128);
        }
        Ok(self.query(string, pos, endpos, mode, |query| query.count(py))?.unwrap_or(0))
    }

    /// An object whose `match` and `search` each go on from the last match.
    #[pyo3(signature = (string, pos = 0, endpos = END), text_signature = "($self, string, pos=0, endpos=sys.maxsize)")]
    fn scanner(
        slf: &Bound<'_, Self>,
        string: &Bound<'_, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Scanner> {
        Pattern::finditer(slf, string, pos, endpos, None, None)
    }

    /// The pieces between the matches, with the groups of each match between them.
    #[pyo3(signature = (string, maxsplit = 0))]
    fn split<'py>(
        &self,
        string: &Bound<'py, PyAny>,
        maxsplit: isize,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = string.py();
        match self.standard(py) {
            Some(standard) => standard.call_method1(intern!(py, "split"), (string, maxsplit)),
            None => Ok(self
                .whole(string, |query| lists::split(py, query, most_of(maxsplit)))?
                .into_any()),
        }
    }

    /// The text with each match replaced. `repl` is a template, or a function of the match.
    #[pyo3(signature = (repl, string, count = 0))]
    fn sub<'py>(
        slf: &Bound<'py, Self>,
        repl: &Bound<'py, PyAny>,
        string: &Bound<'py, PyAny>,
        count: isize,
    ) -> PyResult<Bound<'py, PyAny>> {
        Ok(Pattern::subn(slf, repl, string, count)?.0)
    }

    /// What `sub` returns, and the number of replacements.
    #[pyo3(signature = (repl, string, count = 0))]
    fn subn<'py>(
        slf: &Bound<'py, Self>,
        repl: &Bound<'py, PyAny>,
        string: &Bound<'py, PyAny>,
        count: isize,
    ) -> PyResult<Replaced<'py>> {
        let (py, pattern, most) = (slf.py(), slf.get(), most_of(count));
        if let Some(standard) = pattern.standard(py) {
            let repl =
                if repl.is_callable() { &substitute::for_standard(slf, repl)? } else { repl };
            let subn = standard.getattr(intern!(py, "subn"))?;
            call(&subn, [repl, string, &count.into_bound_py_any(py)?])?.extract()
        } else if repl.is_callable() {
            pattern.whole(string, |query| substitute::by_function(slf, query, repl, most))
        } else {
            let template = Pattern::template(slf, repl)?;
            pattern.whole(string, |query| substitute::by_template(py, query, &template, most))
        }
    }

    /// The number of each named group, by name.
    #[getter]
    fn groupindex<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(match self.names(py)? {
            names if names.is_empty() => PyDict::new(py).into_any(),
            names => PyMappingProxy::new(py, names.as_mapping()).into_any(),
        })
    }

    /// False if the pattern needs backtracking, and so is run by `re`.
    #[getter]
    fn is_linear(&self) -> bool {
        self.program().is_some()
    }

    /// Lets `isinstance(pattern, re.Pattern)` hold, and so lets code that uses `re` take this pattern.
    #[getter]
    fn __class__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(standard::imports(py)?.pattern_class.bind(py).clone())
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
        let flags = match flags::spell(self.flags & !UNICODE) {
            none if none.is_empty() => none,
            flags => format!(", {flags}"),
        };
        Ok(format!("re.compile({:.200}{flags})", self.pattern.bind(py).repr()?.to_str()?))
    }

    /// It checks the type itself, since PyO3 would panic on a wrong one in a `__del__` at exit.
    fn __eq__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let py = other.py();
        let Ok(other) = other.cast::<Self>() else { return Ok(py.NotImplemented()) };
        self.identity(py)?.eq(other.get().identity(py)?)?.into_py_any(py)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        Ok(self.pattern.bind(py).hash()? ^ (self.flags & !FALLBACK) as isize)
    }

    fn __copy__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(slf: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        slf
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        // The process that loads it may not have called `install`.
        let is_implied = !self.is_linear() && self.flags & FALLBACK == 0;
        let load = if is_implied { "load_with_fallback" } else { "load" };
        let load = py.import("glushkov._pickles")?.getattr(load)?;
        (load, (PICKLE_FORMAT, &self.pattern, self.flags)).into_bound_py_any(py)
    }
}
