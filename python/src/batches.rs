//! Goes through all the matches of a text. The engine finds a batch of them, without the GIL if that is
//! long work, and then the caller makes its objects.

use std::ops::Range;
use std::time::{Duration, Instant};

use glushkov::Mode;
use pyo3::prelude::*;

use crate::buffer::{self, Buffer};
use crate::gil;
use crate::haystack::{Haystack, Part};
use crate::program::{Chosen, Program};
use crate::spans::{self, Spans};
use crate::text::{Content, Text, Units};
use crate::utf8::{Encoded, Indices};

/// In slots. Batches grow, because each may have to wait for the GIL.
const BATCHES: Range<usize> = 1 << 12..1 << 19;
const GROWTH: usize = 8;
/// The search of a writable buffer starts anew for each batch, and may read all the rest each time. One
/// that is too large to copy must not have many batches, so each may have a slot for this many bytes.
const BYTES_PER_SLOT: usize = 256;
/// If matches are taken one by one, the groups of an overlapping one with more bytes wait until they
/// are asked for.
const EAGER_GROUPS: usize = 64;

/// Which matches are wanted.
pub struct Query<'a> {
    pub program: &'a Program,
    pub text: &'a Text<'a>,
    pub range: Range<usize>,
    pub mode: Mode,
}

impl Query<'_> {
    /// Shows `visit` the slots of up to `most` matches, in batches.
    pub fn each_batch(
        &self,
        py: Python<'_>,
        with_groups: bool,
        mut most: usize,
        mut visit: impl FnMut(&[usize]) -> PyResult<()>,
    ) -> PyResult<()> {
        let (mut batches, mut slots) =
            (Batches::new(py, self, with_groups), Vec::with_capacity(32));
        loop {
            most -= batches.next(py, most, &mut slots)?;
            visit(&slots)?;
            if batches.is_done || most == 0 {
                return Ok(());
            }
            batches.is_long = true;
            py.check_signals()?;
        }
    }

    pub fn count(&self, py: Python<'_>) -> PyResult<u128> {
        let Query { program, text, mode, ref range } = *self;
        let kept = text.kept_utf8(py, range.len());
        text.search(py, range.end, &program.was_long, |units| {
            if range.len() >= gil::LONG_SCAN {
                gil::give_up_if(|| true)?;
            }
            let (part, room) = (Part { units, kept, range: range.clone() }, &mut Encoded::new());
            let Haystack { regex, bytes, at, .. } =
                Haystack::new(program, part, mode != Mode::First, room)?;
            Ok(spans::count(&regex, bytes, at, mode))
        })
    }
}

/// The matches that are left.
pub struct Batches<'a> {
    content: Content<'a>,
    kept: Option<&'a [u8]>,
    rest: Rest<'a>,
    /// There is none before the first batch, and none between those of a writable buffer.
    iteration: Option<Iteration<'a>>,
    /// Each batch goes without the GIL.
    is_long: bool,
    is_done: bool,
    /// The time that batches have spent on a writable buffer.
    spent: Duration,
    /// The slots of the next batch, and the longest overlapping match that has its groups.
    size: usize,
    longest: usize,
}

/// From where a new iteration would find them.
struct Rest<'a> {
    program: &'a Program,
    mode: Mode,
    with_groups: bool,
    range: Range<usize>,
    /// The first matches in that range, which have been given out.
    given: usize,
}

impl<'a> Batches<'a> {
    #[inline]
    fn new(py: Python<'_>, query: &Query<'a>, with_groups: bool) -> Batches<'a> {
        let Query { program, text, mode, ref range } = *query;
        Batches {
            content: text.content(),
            kept: text.kept_utf8(py, range.len()),
            rest: Rest { program, mode, with_groups, range: range.clone(), given: 0 },
            iteration: None,
            is_long: range.len() >= gil::SHORT_SCAN,
            is_done: false,
            spent: Duration::ZERO,
            size: BATCHES.start,
            longest: usize::MAX,
        }
    }

    /// For a caller that may want only a few, and has had the first `given`.
    pub fn lazy(py: Python<'_>, query: &Query<'a>, given: usize) -> Batches<'a> {
        let mut batches = Batches::new(py, query, true);
        (batches.size, batches.longest, batches.rest.given) = (1, EAGER_GROUPS, given);
        batches.is_long = query.range.len() >= gil::LONG_SCAN;
        batches
    }

    /// Puts the slots of the next batch, of up to `most` matches, in the place of `slots`. Returns
    /// the number of its matches. After an error there are no more.
    #[inline]
    pub fn next(&mut self, py: Python<'_>, most: usize, slots: &mut Vec<usize>) -> PyResult<usize> {
        slots.clear();
        if std::mem::replace(&mut self.is_done, true) {
            return Ok(0);
        }
        let width = if self.rest.with_groups { self.rest.program.slots() } else { 2 };
        let wanted = if self.size <= width { 1 } else { self.size / width }.min(most);
        let found = self.find(py, wanted, slots)?;
        self.is_done = found < wanted;
        match slots[slots.len().saturating_sub(width)..] {
            [start, end, ..] if self.rest.mode == Mode::First => {
                (self.rest.range.start, self.rest.given) = (end, usize::from(start == end));
            }
            _ => self.rest.given += found,
        }
        // With the GIL and an iteration that lasts, a lazy caller gains nothing by reading ahead.
        if self.size > 1 || self.is_long || self.iteration.is_none() {
            self.size = (self.size.max(width) * GROWTH).min(self.largest());
        }
        Ok(found)
    }

    fn largest(&self) -> usize {
        BATCHES.end.max(self.rest.range.end / BYTES_PER_SLOT)
    }

    #[inline]
    fn find(&mut self, py: Python<'_>, wanted: usize, slots: &mut Vec<usize>) -> PyResult<usize> {
        let (kept, longest, end) = (self.kept, self.longest, self.rest.range.end);
        let units = match self.content {
            Content::Immutable(units) => units,
            Content::Writable(buffer) => {
                if let Some(found) = self.find_in_place(py, buffer, wanted, slots) {
                    return found;
                }
                let copy = Units::Bytes(buffer.copy(py, end)?);
                (self.content, self.is_long) = (Content::Immutable(copy), true);
                copy
            }
        };
        let rest = &self.rest;
        let mut work = |iteration: &mut Option<Iteration<'a>>| {
            let iteration = match iteration {
                Some(iteration) => iteration,
                none => none.insert(rest.iterate(units, kept)?),
            };
            slots.clear();
            Ok(iteration.fill(wanted, longest, slots))
        };
        if !self.is_long {
            if let Some(found) = gil::attempt(py, || work(&mut self.iteration)) {
                return found;
            }
            (self.iteration, self.is_long) = (None, true);
        }
        gil::release(py, || work(&mut self.iteration))
    }

    /// `None` once the batches of a writable buffer have cost as much as a copy.
    fn find_in_place(
        &mut self,
        py: Python<'_>,
        buffer: &Buffer,
        wanted: usize,
        slots: &mut Vec<usize>,
    ) -> Option<PyResult<usize>> {
        let (rest, longest, end) = (&self.rest, self.longest, self.rest.range.end);
        // Overlapping matches are found from the first again.
        if self.spent > buffer::patience(end) || rest.given > self.largest() {
            return None;
        }
        // The first few batches are small, and a short call should not pay for the clock.
        let began = (self.size > BATCHES.start).then(Instant::now);
        let found = buffer.search(py, end, |bytes| {
            Ok(rest.iterate(Units::Bytes(bytes), None)?.fill(wanted, longest, slots))
        });
        self.spent += began.map_or(Duration::ZERO, |began| began.elapsed());
        found
    }
}

/// The engine's iteration, with what it borrows. Fields are dropped in order.
struct Iteration<'a> {
    spans: Spans<'a>,
    indices: Indices<'a>,
    _regex: Chosen<'a>,
    _room: Vec<Encoded>,
}

impl<'a> Rest<'a> {
    #[inline]
    fn iterate(&self, units: Units<'a>, kept: Option<&'a [u8]>) -> PyResult<Iteration<'a>> {
        let Rest { program, mode, with_groups, ref range, given } = *self;
        // A box would claim to be the only way to its content each time that it moves.
        let mut room = vec![Encoded::new()];
        let part = Part { units, kept, range: range.clone() };
        // SAFETY: the haystack borrows the room, and the spans borrow a regex in the program or in an
        // `Arc`. Both lie on the heap, and are dropped after what borrows them.
        let (borrowed, Haystack { regex, bytes, at, indices }) = unsafe {
            let haystack =
                Haystack::new(program, part, mode != Mode::First, &mut *room.as_mut_ptr())?;
            (&*std::ptr::from_ref(&*haystack.regex), haystack)
        };
        let mut spans = Spans::new(borrowed, bytes, at, mode, with_groups);
        spans.skip(given);
        Ok(Iteration { spans, indices, _regex: regex, _room: room })
    }
}

impl Iteration<'_> {
    #[inline]
    fn fill(&mut self, wanted: usize, longest: usize, slots: &mut Vec<usize>) -> usize {
        let found = self.spans.fill(wanted, longest, slots);
        self.indices.convert(slots);
        found
    }
}
