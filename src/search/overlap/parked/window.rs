//! The starts that are parked in one lane of a counter.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::tickets::{Range, Tickets};
use crate::automaton::Counter;

/// A range of tickets, with the time at which it entered.
type Entry = (u64, Range);

#[derive(Clone, Debug, Default)]
pub(super) struct Window {
    /// Its lane is in the list of those that may hold starts.
    pub(super) is_busy: bool,
    /// Those that have not read the mandatory rounds.
    waiting: VecDeque<Entry>,
    /// Those that may leave, in the first `len` chains. In a chain each range begins within the one
    /// before and ends after it, so its first and its last give them all.
    chains: Vec<VecDeque<Entry>>,
    len: usize,
}

impl Window {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.waiting.is_empty() && self.len == 0
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.waiting.clear();
        self.chains[..std::mem::take(&mut self.len)].iter_mut().for_each(VecDeque::clear);
    }

    #[inline]
    pub(super) fn enter(&mut self, clock: u64, tickets: &Tickets) {
        for &new in tickets.ranges() {
            // Neighbours from two cohorts would break a chain.
            match self.waiting.back_mut() {
                Some((time, old)) if *time == clock && (old.meets(new) || new.meets(*old)) => {
                    (old.from, old.to) = (old.from.min(new.from), old.to.max(new.to));
                }
                _ => self.waiting.push_back((clock, new)),
            }
        }
    }

    /// Moves on to a time at which a round ends. Returns whether any start may leave.
    #[inline]
    pub(super) fn advance(&mut self, counter: &Counter, clock: u64, work: &mut usize) -> bool {
        while let Some(&entry) =
            self.waiting.front().filter(|entry| clock - entry.0 >= counter.units(counter.min))
        {
            self.waiting.pop_front();
            self.open(entry, work);
        }
        let first = clock.saturating_sub(counter.units(counter.max));
        for index in (0..self.len).rev() {
            let chain = &mut self.chains[index];
            while chain.front().is_some_and(|entry| entry.0 < first) {
                chain.pop_front();
            }
            if chain.is_empty() {
                self.len -= 1;
                self.chains.swap(index, self.len);
            }
        }
        *work += self.len.saturating_sub(1);
        self.len > 0
    }

    #[inline]
    fn open(&mut self, (clock, new): Entry, work: &mut usize) {
        let goes_on = |&(_, old): &Entry| (old.meets(new) || new.meets(old)) && old.to <= new.to;
        let found =
            self.chains[..self.len].iter().rposition(|chain| chain.back().is_some_and(goes_on));
        *work += self.len - found.map_or(0, |index| index + 1);
        let index = found.unwrap_or(self.len);
        self.len = self.len.max(index + 1);
        self.chains.resize_with(self.chains.len().max(self.len), VecDeque::new);
        let chain = &mut self.chains[index];
        // The new range stays for longer than any that it covers.
        while chain.back().is_some_and(|&(_, old)| new.meets(old)) {
            chain.pop_back();
        }
        chain.push_back((clock, new));
    }

    /// The starts that may leave.
    #[inline]
    pub(super) fn leaving(&self, work: &mut usize) -> Tickets {
        let whole =
            |chain: &VecDeque<Entry>| Range { to: chain[chain.len() - 1].1.to, ..chain[0].1 };
        let mut ranges: SmallVec<[Range; 4]> = self.chains[..self.len].iter().map(whole).collect();
        ranges.sort();
        *work += self.len * self.len.ilog2() as usize / 2;
        Tickets::of(ranges)
    }

    /// In no order.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        self.chains[..self.len].iter().flatten().chain(&self.waiting).copied()
    }
}
