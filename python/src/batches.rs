//! Goes through all the matches of a text. The engine finds a batch of them without the GIL, and then
//! the caller makes its objects.

use std::ops::Range;

use glushkov::Mode;
use pyo3::prelude::*;

use crate::gil;
use crate::haystack::{Haystack, Part};
use crate::program::Program;
use crate::spans::{self, Spans};
use crate::text::Text;
use crate::utf8::Encoded;

/// In slots. Batches grow, because each may have to wait for the GIL.
const BATCHES: Range<usize> = 1 << 12..1 << 19;
const GROWTH: usize = 8;

/// Which matches are wanted.
pub struct Query<'a> {
    pub program: &'a Program,
    pub text: &'a Text,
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
        let Query { program, text, mode, .. } = *self;
        let (part, room) = (Part::new(py, text, self.range.clone()), &mut Encoded::new());
        let Haystack { regex, bytes, at, mut indices } =
            gil::run(py, move || Haystack::new(program, part, mode != Mode::First, room))?;
        let mut spans = Some(Spans::new(&regex, bytes, at, mode, with_groups));
        let width = if with_groups { program.slots() } else { 2 };
        let (mut slots, mut size) = (Vec::with_capacity(32), BATCHES.start);
        while let Some(mut left) = spans.take() {
            // It moves in, so that an interrupted search is dropped as the stack unwinds.
            spans = gil::run(py, || {
                if bytes.len() >= gil::LONG_SCAN {
                    gil::release();
                }
                let wanted = most.min(size.div_ceil(width));
                let found = left.fill(wanted, usize::MAX, &mut slots);
                indices.convert(&mut slots);
                most -= found;
                Ok(Some(left).filter(|_| found == wanted && most > 0))
            })?;
            visit(&slots)?;
            if spans.is_some() {
                py.check_signals()?;
                slots.clear();
                size = (size * GROWTH).min(BATCHES.end);
            }
        }
        Ok(())
    }

    pub fn count(&self, py: Python<'_>) -> PyResult<u128> {
        let Query { program, text, mode, .. } = *self;
        let part = Part::new(py, text, self.range.clone());
        gil::run(py, || {
            let room = &mut Encoded::new();
            let Haystack { regex, bytes, at, .. } =
                Haystack::new(program, part, mode != Mode::First, room)?;
            if bytes.len() >= gil::LONG_SCAN {
                gil::release();
            }
            Ok(spans::count(&regex, bytes, at, mode))
        })
    }
}
