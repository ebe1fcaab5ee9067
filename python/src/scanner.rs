//! The iterator of `finditer`, which is also what `Pattern.scanner` returns.

use std::ops::Range;

use glushkov::bindings::UNSET;
use glushkov::{Anchor, Mode};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::batches::{Batches, Query};
use crate::matched::Match;
use crate::pattern::Pattern;
use crate::text::{OwnedText, Text};
use crate::{search, spans};

/// Many callers take only the first few matches. So in a text of `LONG_TEXT` characters that would have
/// to be converted, this many come from single searches.
const SINGLE_SEARCHES: u8 = 8;
const LONG_TEXT: usize = 1 << 12;

/// Goes through the matches of a text.
#[pyclass(immutable_type, module = "glushkov._native")]
pub struct Scanner {
    /// It borrows from the text and the pattern, and so comes first.
    batches: Option<Box<Batches<'static>>>,
    /// Those of the last batch, and how many of them have been given out.
    slots: Vec<usize>,
    taken: usize,
    /// Until the last match.
    text: Option<OwnedText>,
    /// The pattern whose matches these are.
    #[pyo3(get)]
    pattern: Py<Pattern>,
    /// The scanner of `re`, if that runs the pattern.
    standard: Option<Py<PyAny>>,
    range: Range<usize>,
    mode: Mode,
    /// The end of the last match, and whether that was empty.
    at: usize,
    was_empty: bool,
    single_searches: u8,
}

// SAFETY: only the batches are not `Sync`, and no method reaches them through a shared reference.
unsafe impl Sync for Scanner {}

impl Scanner {
    pub fn new(
        pattern: &Bound<'_, Pattern>,
        text: Text<'_>,
        range: Range<usize>,
        mode: Mode,
    ) -> PyResult<Scanner> {
        let (py, compiled) = (pattern.py(), pattern.get());
        let standard = match compiled.standard(py) {
            Some(standard) if mode == Mode::First => Some(
                standard
                    .call_method1("scanner", (text.object(py), range.start, range.end))?
                    .unbind(),
            ),
            _ => compiled.linear(py).map(|_| None)?,
        };
        let is_costly = mode == Mode::First && !text.is_direct() && range.len() >= LONG_TEXT;
        Ok(Scanner {
            batches: None,
            slots: Vec::new(),
            taken: 0,
            text: (range.start <= range.end).then(|| OwnedText::new(text, py)),
            pattern: pattern.clone().unbind(),
            standard,
            at: range.start,
            range,
            mode,
            was_empty: false,
            single_searches: if is_costly { SINGLE_SEARCHES } else { 0 },
        })
    }

    /// As a generator does, it ends at an exception.
    fn advance<'py>(
        &mut self,
        py: Python<'py>,
        anchor: Anchor,
    ) -> PyResult<Option<Bound<'py, Match>>> {
        if let Some(standard) = &self.standard {
            let found = standard.bind(py).call_method0(if anchor == Anchor::None {
                "search"
            } else {
                "match"
            })?;
            return Match::of_standard(self.pattern.bind(py), &found);
        }
        let found = self.find(py, anchor);
        let (Ok(Some(place)), Some(text)) = (&found, &self.text) else {
            (self.batches, self.text, self.slots) = (None, None, Vec::new());
            return found.map(|_| None);
        };
        let slots = spans::known(&self.slots[place.clone()]);
        (self.at, self.was_empty) = (slots[1], slots[0] == slots[1]);
        Match::object(self.pattern.bind(py), text.object().bind(py), self.range.clone(), slots)
            .map(Some)
    }

    /// Where the next match lies in `slots`.
    fn find(&mut self, py: Python<'_>, anchor: Anchor) -> PyResult<Option<Range<usize>>> {
        let Some(text) = self.text.as_ref().map(OwnedText::get) else { return Ok(None) };
        let (program, range) = (self.pattern.get().linear(py)?, self.at..self.range.end);
        let width = program.slots();
        if !self.was_empty && (anchor == Anchor::Start || self.single_searches > 0) {
            (self.batches, self.single_searches) = (None, self.single_searches.saturating_sub(1));
            self.slots.resize(width, UNSET);
            self.taken = width;
            let is_found = search::find(py, program, text, range, anchor, &mut self.slots)?;
            return Ok(is_found.then_some(0..width));
        }
        self.single_searches = 0;
        if self.taken == self.slots.len() {
            let batches = self.batches.get_or_insert_with(|| {
                let query = Query { program, text, range, mode: self.mode };
                // After an empty match, they begin with that one.
                let batches = Box::new(Batches::lazy(py, &query, self.was_empty.into()));
                // SAFETY: they borrow the program and the content of the text, which lie outside the
                // scanner. It keeps both for longer than the batches.
                unsafe { std::mem::transmute::<Box<Batches<'_>>, Box<Batches<'static>>>(batches) }
            });
            batches.next(py, usize::MAX, &mut self.slots)?;
            self.taken = 0;
        }
        let place = self.taken..self.taken + width;
        self.taken = place.end;
        let start = self.slots.get(place.start);
        Ok(start.is_some_and(|&start| anchor == Anchor::None || start == self.at).then_some(place))
    }
}

#[pymethods]
impl Scanner {
    /// The match at the end of the last one, or None.
    fn r#match<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, Match>>> {
        self.advance(py, Anchor::Start)
    }

    /// The same as `match`.
    #[cfg(Py_3_15)]
    fn prefixmatch<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, Match>>> {
        self.advance(py, Anchor::Start)
    }

    /// The next match, or None.
    fn search<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, Match>>> {
        self.advance(py, Anchor::None)
    }

    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, Match>>> {
        self.advance(py, Anchor::None)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(self.text.as_ref().map(OwnedText::object))?;
        visit.call(&self.standard)?;
        visit.call(&self.pattern)
    }
}
