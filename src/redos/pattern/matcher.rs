//! Makes a pattern's call on the reference backtracker, within a budget.

use super::drive::Drive;
use super::prepared::Prepared;
use super::units::Units;
use crate::backtrack::{Backtracker, GroupRanges};
use crate::redos::budget::{Budget, Budgeted, Stages};
use crate::syntax::Dialect;

/// The most moves that a pattern may be written out to.
const MAX_PROGRAM: u64 = 3_000_000;
/// What it costs the budget to write out one move.
const WRITE_WORK: u64 = 8;

pub(crate) struct Matcher<'a> {
    backtracker: Backtracker<'a>,
    drive: Drive,
    units: Units,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(Prepared { written, drive, .. }: &Prepared<'a>) -> Option<Matcher<'a>> {
        let mut backtracker = Backtracker::new(written, true, MAX_PROGRAM).ok()?;
        if drive.is_whole {
            backtracker.require_whole();
        }
        Some(Matcher { backtracker, drive: *drive, units: Units::of(written) })
    }

    /// The same, for one of many patterns: counts within counts make a short one costly to write out.
    pub(crate) fn charged(prepared: &Prepared<'a>, budget: &mut Budget) -> Option<Matcher<'a>> {
        let matcher = Matcher::new(prepared);
        let moves =
            matcher.as_ref().map_or(MAX_PROGRAM, |it| it.backtracker.program().ops.len() as u64);
        budget.0 = budget.0.saturating_sub(WRITE_WORK * moves);
        matcher
    }

    /// Up to `count` matches in turn, if they take no more than `most` moves. Their offsets count the
    /// bytes of what the pattern reads.
    pub(crate) fn matches(
        &mut self,
        text: &str,
        count: usize,
        most: u64,
        budget: &mut Budget,
    ) -> Option<Vec<GroupRanges>> {
        Stages { budget, share: most }.run(|left| {
            self.backtracker.replace_budget(left.0);
            let found = self.call_on(&self.units.encode(text), count);
            left.0 = self.backtracker.replace_budget(0);
            found
        })
    }

    fn call_on(&mut self, text: &str, count: usize) -> Budgeted<Vec<GroupRanges>> {
        let Drive { scans, iterates, .. } = self.drive;
        let count = if scans || iterates { count } else { 1 };
        let retries =
            self.backtracker.program().dialect.is_some_and(Dialect::retries_after_empty_match);
        let (mut matches, mut at, mut was_empty) = (Vec::new(), 0, false);
        while matches.len() < count {
            let (bytes, mut found) = (text.as_bytes(), None);
            if was_empty && retries {
                found = self.backtracker.match_ending(bytes, at, at + 1..=text.len())?;
            }
            if was_empty && found.is_none() {
                let Some(skipped) = text[at..].chars().next() else { break };
                at += skipped.len_utf8();
            }
            let found = match found {
                None if scans => self.backtracker.find_at(bytes, at)?,
                None => self.backtracker.match_at(bytes, at)?,
                found => found,
            };
            let Some(groups) = found else { break };
            let whole = groups[0].clone().unwrap_or_default();
            (at, was_empty) = (whole.end, whole.is_empty());
            matches.push(groups);
        }
        Ok(matches)
    }

    /// The steps of the call on `text`, if they take no more than `most` moves.
    pub(crate) fn steps(&mut self, text: &str, most: u64, budget: &mut Budget) -> Option<u64> {
        let before = self.backtracker.steps();
        self.matches(text, if self.drive.iterates { usize::MAX } else { 1 }, most, budget)?;
        Some(self.backtracker.steps() - before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::redos::Options;

    #[test]
    fn writing_counts_out_is_charged_even_when_it_fails() {
        let cost = |pattern| {
            let (arena, mut budget) = (bumpalo::Bump::new(), Budget(1 << 40));
            let prepared = Prepared::new(&arena, pattern, &Options::new()).ok().unwrap();
            let is_written = Matcher::charged(&prepared, &mut budget).is_some();
            (is_written, ((1 << 40) - budget.0) / WRITE_WORK)
        };
        assert_eq!(cost("(?:a{100}){100}"), (true, 10_001));
        assert_eq!(cost("(?:(?:a{200}){200}){200}"), (false, MAX_PROGRAM));
    }
}
