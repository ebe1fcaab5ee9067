//! Where matches start in a stretch of the text, and where they leave each counter.
//!
//! A region that ends before the text does is *open*. Its pass assumes that anything may match beyond
//! it, so it finds all that is live and perhaps more. A path that is chosen by those bits and ends
//! within the region is therefore the preferred one. Any other needs a larger region.

use std::ops::Range;

use super::offsets::Offsets;
use super::ruler::Ruler;
use crate::automaton::{Counter, Part, Signal};
use crate::search::dfa::{CountingDfa, FIRST_CLOCK, Start};
use crate::search::lookaround::Context;

/// Rounds are numbered by the clock of the pass, so from the end of the region.
#[derive(Clone, Debug, Default)]
struct Lane {
    /// Where leaving is live.
    exits: Offsets,
    /// The rounds that cannot be read, by their ends. Only the nearest before each exit is sure to be in.
    breaks: Offsets,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Region {
    /// The starts that it knows of.
    pub(super) covered: Range<usize>,
    pub(super) end: usize,
    pub(super) is_open: bool,
    /// By their distance from the end.
    starts: Offsets,
    lanes: Vec<Lane>,
    ruler: Ruler,
    /// The clock at the first offset.
    clock: usize,
}

/// Where the preferred path leaves a counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Nowhere,
    /// At this time.
    At(usize),
    /// Perhaps beyond the region.
    Unknown,
}

impl Region {
    pub(super) fn fill(
        &mut self,
        context: &mut Context<'_>,
        dfa: &mut CountingDfa,
        stretch: Range<usize>,
        is_open: bool,
    ) {
        let counters = &context.program.counted(Part::Patterns).counters[..];
        let Region { starts, lanes, .. } = self;
        lanes.resize_with(counters.last().map_or(0, |c| c.first_lane + c.row.len()), Lane::default);
        lanes
            .iter_mut()
            .flat_map(|lane| [&mut lane.exits, &mut lane.breaks])
            .for_each(Offsets::clear);
        starts.clear();
        match is_open {
            true => dfa.start_anywhere::<true>(context, stretch.end),
            false => dfa.start::<true, _>(context, stretch.end, Start::Unanchored),
        }
        let mut note = |signal, at, clock: u64| match signal {
            Signal::Match(_) => starts.push(stretch.end - at),
            Signal::Enter(index) => {
                let counter = &counters[index];
                lanes[counter.lane(clock)].exits.push(counter.rounds(clock as usize));
            }
            Signal::Break(index, phase) => {
                let (counter, clock) = (&counters[index], clock - phase as u64);
                lanes[counter.lane(clock)].breaks.push(counter.rounds(clock as usize));
            }
        };
        while dfa.advance::<true, _>(context, stretch.start, &mut note) {}
        self.covered = stretch.start..stretch.end + usize::from(!is_open);
        (self.end, self.is_open, self.clock) = (stretch.end, is_open, dfa.clock as usize);
        let units = (dfa.clock - FIRST_CLOCK) as usize;
        self.ruler.measure(&context.program.alphabet, context.text, stretch, units);
    }

    /// The first offset from `at` on at which a match may start.
    #[inline]
    pub(super) fn next_start(&self, at: usize) -> Option<usize> {
        let start = self.end - self.starts.last_to(self.end - at)?;
        self.covered.contains(&start).then_some(start)
    }

    /// For a path that enters `counter` at `at`.
    #[inline]
    pub(super) fn exit(&self, counter: &Counter, at: usize) -> Exit {
        let clock = self.clock - self.ruler.units(at);
        let (lane, round) = (&self.lanes[counter.lane(clock as u64)], counter.rounds(clock));
        let time_of = |other: usize| clock - (round - other) * counter.row.len();
        let unbroken = lane.breaks.last_to(round - 1).map_or(0, |broken| broken + 1);
        let farthest = round.saturating_sub(counter.max as usize).max(unbroken);
        let may_pass_end = self.is_open && time_of(farthest) < FIRST_CLOCK as usize;
        let exit =
            round.checked_sub(counter.min as usize).and_then(|nearest| match counter.greedy {
                true => {
                    lane.exits.first_from(farthest).filter(|&exit| exit <= nearest && !may_pass_end)
                }
                false => lane.exits.last_to(nearest).filter(|&exit| exit >= farthest),
            });
        match exit {
            Some(exit) => Exit::At(time_of(exit)),
            None if may_pass_end => Exit::Unknown,
            None => Exit::Nowhere,
        }
    }

    #[inline]
    pub(super) fn offset_at(&self, time: usize) -> usize {
        self.ruler.offset(self.clock - time)
    }
}
