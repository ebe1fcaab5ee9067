//! Sets of starts that have entered a counter.
//!
//! Such a start can be in many places at once, since it may leave after any number of rounds. So it
//! gets a *ticket*: the next number of the first lane that it enters. Those that leave together then
//! mostly have neighbouring numbers, and a set of any size is a few ranges.

use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Range {
    /// The lane that gave the numbers out.
    pub(super) lane: usize,
    pub(super) from: u64,
    pub(super) to: u64,
}

impl Range {
    /// Whether `next` begins within this range, or right after it.
    #[inline]
    pub(super) fn meets(self, next: Range) -> bool {
        self.lane == next.lane && (self.from..=self.to).contains(&next.from)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tickets {
    /// In order, and apart.
    ranges: SmallVec<[Range; 1]>,
    len: u64,
}

impl Tickets {
    #[inline]
    pub(super) fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    #[inline]
    pub(super) fn len(&self) -> u64 {
        self.len
    }

    /// Returns the number of ranges that had to move.
    #[inline]
    pub(super) fn insert(&mut self, new: Range) -> usize {
        match self.ranges.last_mut() {
            _ if new.from == new.to => {}
            Some(last) if last.meets(new) => {
                self.len += new.to.saturating_sub(last.to);
                last.to = last.to.max(new.to);
            }
            Some(last) if *last > new => return self.insert_within(new),
            _ => {
                self.len += new.to - new.from;
                self.ranges.push(new);
            }
        }
        0
    }

    fn insert_within(&mut self, mut new: Range) -> usize {
        let first = self.ranges.partition_point(|old| (old.lane, old.to) < (new.lane, new.from));
        let end = self.ranges.partition_point(|old| (old.lane, old.from) <= (new.lane, new.to));
        for old in self.ranges.drain(first..end) {
            (new.from, new.to) = (new.from.min(old.from), new.to.max(old.to));
            self.len -= old.to - old.from;
        }
        self.len += new.to - new.from;
        self.ranges.insert(first, new);
        self.ranges.len() - first
    }

    /// Returns the work that it took, beyond that for one range.
    #[inline]
    pub(super) fn add(&mut self, other: &Tickets) -> usize {
        if let ([] | [_], _) | (_, None) = (other.ranges(), self.ranges.last()) {
            let moved = other.ranges.iter().map(|&range| self.insert(range)).sum::<usize>();
            return moved + other.ranges.len().saturating_sub(1);
        }
        let kept = self.ranges.partition_point(|&old| old <= other.ranges[0]);
        let mut rest: SmallVec<[Range; 8]> = self.ranges.drain(kept..).collect();
        self.len -= rest.iter().map(|range| range.to - range.from).sum::<u64>();
        rest.extend_from_slice(&other.ranges);
        rest.sort();
        rest.iter().for_each(|&range| _ = self.insert(range));
        rest.len()
    }

    /// The same where `other` is not needed again, so that the shorter list can move.
    #[inline]
    pub(super) fn merge(&mut self, other: &mut Tickets) -> usize {
        if other.ranges.len() > self.ranges.len() {
            std::mem::swap(self, other);
        }
        self.add(other)
    }

    /// The ranges must be in order.
    #[inline]
    pub(super) fn of(ranges: impl IntoIterator<Item = Range>) -> Tickets {
        let mut tickets = Tickets::default();
        ranges.into_iter().for_each(|range| _ = tickets.insert(range));
        tickets
    }
}
