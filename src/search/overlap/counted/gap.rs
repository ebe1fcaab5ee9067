//! The starts of a pattern that is one counter between two parts of fixed length, as `TATA.{9,99}GATC` is.
//!
//! Each entry into the counter then has one start, and each end one exit. So the starts at an end are
//! the entries in range of that exit, which lie side by side in a queue.

use std::collections::VecDeque;
use std::ops::Range;

use crate::automaton::{Counter, Expr, Length, Part, Program};
use crate::search::overlap::output::{Output, Report};

#[derive(Clone, Debug, Default)]
struct Lane {
    /// The time of each entry, and the start of its match.
    entries: VecDeque<(u64, u64)>,
    /// How many of those had read the mandatory rounds at the last exit.
    ripe: usize,
    /// When the entries up to then failed. Matches that left before may not have ended yet.
    breaks: VecDeque<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct Gap {
    /// The units before the counter, and after it.
    pub(super) lead: u64,
    tail: u64,
    /// It is 0 if a path goes round the counter.
    min: u32,
    lanes: Vec<Lane>,
    /// The lane of the last exit, and its entries that wait to be taken.
    listed: (usize, Range<usize>),
}

impl Gap {
    pub(super) fn of(program: &Program) -> Option<Gap> {
        let ([pattern], [counter]) =
            (&program.patterns[..], &program.counted(Part::Patterns).counters[..])
        else {
            return None;
        };
        let items = pattern.ungrouped().items();
        let index = items.iter().position(|item| item.length().fixed().is_none())?;
        let length = |items: &[Expr]| {
            items.iter().map(Expr::length).fold(Length::ZERO, Length::then).fixed()
        };
        let (lead, tail) = (length(&items[..index])?, length(&items[index + 1..])?);
        let Expr::Repeat(repeat) = items[index].ungrouped() else { return None };
        let written = repeat.max?.checked_sub(counter.max)?;
        // An entry has to be signalled before the end of its match.
        (program.has_plain_counter(repeat) && (tail > 0 || repeat.min > 0)).then(|| Gap {
            lead: lead as u64 + counter.units(written),
            tail: tail as u64,
            min: repeat.min - written,
            lanes: counter.row.iter().map(|_| Lane::default()).collect(),
            listed: (0, 0..0),
        })
    }

    pub(super) fn clear(&mut self) {
        for lane in &mut self.lanes {
            lane.entries.clear();
            lane.breaks.clear();
            lane.ripe = 0;
        }
    }

    #[inline]
    pub(super) fn enter(&mut self, counter: &Counter, clock: u64, start: u64) {
        let lane = &mut self.lanes[counter.lane(clock)];
        lane.expire(counter, clock.saturating_sub(self.tail));
        lane.entries.push_back((clock, start));
    }

    /// The round that began at `clock` cannot be read.
    #[inline]
    pub(super) fn fail(&mut self, counter: &Counter, clock: u64) {
        let lane = &mut self.lanes[counter.lane(clock)];
        lane.expire(counter, clock.saturating_sub(self.tail));
        lane.breaks.push_back(clock);
    }

    /// Finds the starts of the matches that end at `clock`, or counts them.
    #[inline]
    pub(super) fn end(&mut self, counter: &Counter, clock: u64, output: &mut Output) {
        let exit = clock - self.tail;
        let lane = &mut self.lanes[counter.lane(exit)];
        lane.expire(counter, exit);
        while lane
            .entries
            .get(lane.ripe)
            .is_some_and(|entry| entry.0 + counter.units(self.min) <= exit)
        {
            lane.ripe += 1;
        }
        match output.report {
            Report::All => self.listed = (counter.lane(exit), 0..lane.ripe),
            Report::Leftmost => self.listed = (counter.lane(exit), 0..lane.ripe.min(1)),
            Report::Count => output.count += lane.ripe as u128,
        }
    }

    /// The leftmost of those that has not been taken.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<u64> {
        self.listed.1.next().map(|index| self.lanes[self.listed.0].entries[index].1)
    }
}

impl Lane {
    /// Drops the entries that can reach no exit from this time on.
    #[inline]
    fn expire(&mut self, counter: &Counter, exit: u64) {
        let mut first = exit.saturating_sub(counter.units(counter.max));
        while let Some(&broken) = self.breaks.front().filter(|&&broken| broken < exit) {
            self.breaks.pop_front();
            first = first.max(broken + 1);
        }
        while self.entries.front().is_some_and(|entry| entry.0 < first) {
            self.entries.pop_front();
            self.ripe = self.ripe.saturating_sub(1);
        }
    }
}
