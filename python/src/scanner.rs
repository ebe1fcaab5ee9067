//! The iterator of `finditer`, which is also what `Pattern.scanner` returns.

use std::ops::Range;

use glushkov::bindings::UNSET;
use glushkov::{Anchor, Mode};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use smallvec::smallvec;

use crate::haystack::{Haystack, Part};
use crate::matched::{Match, Slots};
use crate::pattern::Pattern;
use crate::program::{Chosen, Program};
use crate::spans::Spans;
use crate::text::Text;
use crate::utf8::{Encoded, Indices};
use crate::{gil, search};

/// Many callers take only the first few matches. So in a text of `LONG_TEXT` characters that would have
/// to be converted, this many come from single searches.
const SINGLE_SEARCHES: u8 = 8;
const LONG_TEXT: usize = 1 << 12;
/// The groups of a longer overlapping match, in bytes, wait until they are asked for.
const EAGER_GROUPS: usize = 64;

/// The engine's iteration, with what it borrows. Fields are dropped in order.
struct Iteration {
    spans: Spans<'static>,
    indices: Indices<'static>,
    _regex: Chosen<'static>,
    _room: Box<Encoded>,
    /// The bytes after the last match, and those that it took to find it.
    left: usize,
    gap: usize,
    len: usize,
}

impl Iteration {
    /// # Safety
    ///
    /// The program and the text of the part must outlive it.
    unsafe fn new(program: &Program, part: Part<'_>, mode: Mode) -> PyResult<Box<Iteration>> {
        let mut room = Box::new(Encoded::new());
        // SAFETY: besides those two, the haystack borrows the room, and the spans borrow a regex in the
        // program or in an `Arc`. Both lie on the heap, and are dropped after what borrows them.
        let (Haystack { regex, bytes, at, indices }, borrowed) = unsafe {
            let haystack = Haystack::new(program, part, mode != Mode::First, &mut room)?;
            let haystack = std::mem::transmute::<Haystack<'_>, Haystack<'static>>(haystack);
            let regex = &*std::ptr::from_ref(&*haystack.regex);
            (haystack, regex)
        };
        let (spans, len) = (Spans::new(borrowed, bytes, at, mode, true), bytes.len());
        Ok(Box::new(Iteration {
            spans,
            indices,
            _regex: regex,
            _room: room,
            left: len,
            gap: len,
            len,
        }))
    }

    fn next(&mut self) -> Option<Slots> {
        if self.left >= gil::LONG_SCAN && self.gap >= gil::SHORT_SCAN {
            gil::release();
        }
        let mut slots = Slots::new();
        self.spans.fill(1, EAGER_GROUPS, &mut slots);
        let left = self.len - slots.get(1)?;
        (self.gap, self.left) = (self.left.saturating_sub(left), left);
        self.indices.convert(&mut slots);
        Some(slots)
    }
}

/// Goes through the matches of a text.
#[pyclass(immutable_type, module = "glushkov._native")]
pub struct Scanner {
    /// It borrows from the text and the pattern, and so comes first.
    iteration: Option<Box<Iteration>>,
    /// Until the last match.
    text: Option<Text>,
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

// SAFETY: only the iteration is not `Sync`, and no method reaches it through a shared reference.
unsafe impl Sync for Scanner {}

impl Scanner {
    pub fn new(
        pattern: &Bound<'_, Pattern>,
        text: Text,
        range: Range<usize>,
        mode: Mode,
    ) -> PyResult<Scanner> {
        let (py, compiled) = (pattern.py(), pattern.get());
        let standard = match compiled.standard(py) {
            Some(standard) if mode == Mode::First => Some(
                standard.call_method1("scanner", (&text.object, range.start, range.end))?.unbind(),
            ),
            _ => compiled.linear(py).map(|_| None)?,
        };
        let is_costly =
            mode == Mode::First && text.units().direct().is_none() && range.len() >= LONG_TEXT;
        Ok(Scanner {
            iteration: None,
            text: (range.start <= range.end).then_some(text),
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
    fn advance(&mut self, py: Python<'_>, anchor: Anchor) -> PyResult<Option<Match>> {
        if let Some(standard) = &self.standard {
            let found = standard.bind(py).call_method0(if anchor == Anchor::None {
                "search"
            } else {
                "match"
            })?;
            return Match::of_standard(self.pattern.bind(py), &found);
        }
        let found = self.find(py, anchor);
        let (Ok(Some(slots)), Some(text)) = (&found, &self.text) else {
            (self.iteration, self.text) = (None, None);
            return found.map(|_| None);
        };
        (self.at, self.was_empty) = (slots[1], slots[0] == slots[1]);
        let (pattern, string) = (self.pattern.bind(py), text.object.bind(py));
        Ok(found?.map(|slots| Match::new(pattern, string, self.range.clone(), slots)))
    }

    fn find(&mut self, py: Python<'_>, anchor: Anchor) -> PyResult<Option<Slots>> {
        let Some(text) = &self.text else { return Ok(None) };
        let (program, rest) = (self.pattern.get().linear(py)?, self.at..self.range.end);
        if !self.was_empty && (anchor == Anchor::Start || self.single_searches > 0) {
            (self.iteration, self.single_searches) = (None, self.single_searches.saturating_sub(1));
            let mut slots = smallvec![UNSET; program.slots()];
            return Ok(search::find(py, program, text, rest, anchor, &mut slots)?.then_some(slots));
        }
        self.single_searches = 0;
        let started = self.iteration.take().ok_or_else(|| Part::new(py, text, rest));
        let (mode, was_empty) = (self.mode, self.was_empty);
        // The iteration moves in, so that it is dropped as an interrupted search unwinds.
        let (iteration, slots) = gil::run(py, move || {
            let mut iteration = started.or_else(|part| {
                // SAFETY: the scanner keeps its text and its pattern for longer than its iteration.
                let mut iteration = unsafe { Iteration::new(program, part, mode)? };
                // It begins with the empty match that has been given out.
                was_empty.then(|| iteration.next());
                PyResult::Ok(iteration)
            })?;
            let slots = iteration.next();
            Ok((iteration, slots))
        })?;
        self.iteration = Some(iteration);
        Ok(slots.filter(|slots| anchor == Anchor::None || slots[0] == self.at))
    }
}

#[pymethods]
impl Scanner {
    /// The match at the end of the last one, or None.
    fn r#match(&mut self, py: Python<'_>) -> PyResult<Option<Match>> {
        self.advance(py, Anchor::Start)
    }

    /// The next match, or None.
    fn search(&mut self, py: Python<'_>) -> PyResult<Option<Match>> {
        self.advance(py, Anchor::None)
    }

    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Match>> {
        self.advance(py, Anchor::None)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(self.text.as_ref().map(|text| &text.object))?;
        visit.call(&self.standard)?;
        visit.call(&self.pattern)
    }
}
