//! The matches of a text in any mode, as slots.

use glushkov::Mode;
use glushkov::bindings::UNSET;
use glushkov::bytes::{
    CaptureMatches, Captures, Input, Match, Matches, OverlappingMatches, Regex, SpanCaptures,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// PyO3 would panic on one of a wrong type in a `__del__` at exit, so we convert it ourselves.
pub type Argument<'py> = Option<Bound<'py, PyAny>>;

/// The mode that the arguments `overlapped` and `mode` ask for.
pub fn mode_of(overlapped: Argument<'_>, name: Argument<'_>) -> PyResult<Mode> {
    let overlapped = overlapped.map_or(Ok(false), |overlapped| overlapped.is_truthy())?;
    let mode = match name.as_ref().map(|name| name.extract::<&str>()).transpose()? {
        None if overlapped => Mode::PerStart,
        None | Some("first") => Mode::First,
        Some("all") => Mode::All,
        Some("per-start" | "per_start") => Mode::PerStart,
        Some("per-end" | "per_end") => Mode::PerEnd,
        Some("longest") => Mode::Longest,
        Some(name) => {
            return Err(PyValueError::new_err(format!(
                "mode must be 'first', 'longest', 'per-start', 'per-end' or 'all', not '{name}'"
            )));
        }
    };
    match overlapped && mode != Mode::PerStart {
        true => Err(PyValueError::new_err(
            "overlapped=True is the mode 'per-start', and cannot go with another",
        )),
        false => Ok(mode),
    }
}

pub enum Spans<'a> {
    ByStart(Matches<'a, 'a>),
    ByEnd(OverlappingMatches<'a, 'a>),
    Groups(CaptureMatches<'a, 'a>),
    OverlappingGroups(SpanCaptures<'a, 'a>),
}

impl<'a> Spans<'a> {
    /// Only ordinary matches heed `at`.
    #[inline]
    pub fn new(
        regex: &'a Regex,
        bytes: &'a [u8],
        at: usize,
        mode: Mode,
        with_groups: bool,
    ) -> Spans<'a> {
        let input = Input::new(bytes).range(at..);
        match (mode, with_groups && regex.captures_len() > 1) {
            (Mode::All, false) => Spans::ByEnd(regex.find_overlapping_iter(bytes)),
            (Mode::PerEnd, false) => Spans::ByEnd(regex.find_per_end_iter(bytes)),
            (Mode::PerStart, false) => Spans::ByStart(regex.find_per_start_iter(bytes)),
            (Mode::Longest, false) => Spans::ByStart(regex.find_longest_iter(bytes)),
            (_, false) => Spans::ByStart(regex.search_iter(input)),
            (Mode::All, true) => Spans::OverlappingGroups(regex.captures_overlapping_iter(bytes)),
            (Mode::PerEnd, true) => Spans::OverlappingGroups(regex.captures_per_end_iter(bytes)),
            (Mode::PerStart, true) => {
                Spans::OverlappingGroups(regex.captures_per_start_iter(bytes))
            }
            (Mode::Longest, true) => Spans::OverlappingGroups(regex.captures_longest_iter(bytes)),
            (_, true) => Spans::Groups(regex.search_captures_iter(input)),
        }
    }

    /// Adds the slots of up to `most` matches, and returns their number. A match that may overlap and
    /// has more than `longest` bytes leaves its groups out, which `known` tells.
    #[inline]
    pub fn fill(&mut self, most: usize, longest: usize, slots: &mut Vec<usize>) -> usize {
        let pair = |found: Match<'_>| [found.start(), found.end()];
        let mut add_groups = |groups: Captures<'_>, longest| match groups.get_match() {
            whole if whole.len() > longest => {
                slots.extend(pair(whole));
                (1..groups.len()).for_each(|_| slots.extend([UNSET, whole.end()]));
            }
            _ => (0..groups.len())
                .for_each(|group| slots.extend(groups.get(group).map_or([UNSET; 2], pair))),
        };
        match self {
            Spans::Groups(all) => {
                all.take(most).map(|groups| add_groups(groups, usize::MAX)).count()
            }
            Spans::OverlappingGroups(all) => {
                all.take(most).map(|groups| add_groups(groups, longest)).count()
            }
            Spans::ByStart(all) => all.take(most).map(|found| slots.extend(pair(found))).count(),
            Spans::ByEnd(all) => all.take(most).map(|found| slots.extend(pair(found))).count(),
        }
    }

    #[inline]
    pub fn skip(&mut self, matches: usize) {
        let Some(last) = matches.checked_sub(1) else { return };
        match self {
            Spans::Groups(all) => _ = all.nth(last),
            Spans::OverlappingGroups(all) => _ = all.nth(last),
            Spans::ByStart(all) => _ = all.nth(last),
            Spans::ByEnd(all) => _ = all.nth(last),
        }
    }
}

/// The slots of a match, without any groups that `fill` has left out. Those have an end but no start.
#[inline]
pub fn known(slots: &[usize]) -> &[usize] {
    match *slots {
        [_, _, UNSET, end, ..] if end != UNSET => &slots[..2],
        _ => slots,
    }
}

/// The number of matches, in time linear in the text however many they are.
#[inline]
pub fn count(regex: &Regex, bytes: &[u8], at: usize, mode: Mode) -> u128 {
    match mode {
        Mode::All => regex.count_overlapping(bytes),
        Mode::PerEnd => regex.find_per_end_iter(bytes).count() as u128,
        Mode::PerStart => regex.find_per_start_iter(bytes).count() as u128,
        Mode::Longest => regex.find_longest_iter(bytes).count() as u128,
        _ => regex.search_iter(Input::new(bytes).range(at..)).count() as u128,
    }
}
