//! What liveness knows of the counters: where leaving each leads to a match.
//!
//! A counter is one member of a row. Its lanes hold the exits that are live, each with the end of its
//! match, and the best of those in range is the end that the counter carries.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::span::{End, Goal, Live};
use crate::automaton::{Automaton, Counter, Node, Part, Program, Symbol};
use crate::search::dfa::{FIRST_CLOCK, count_steps};

/// The time of each live exit, and the end of its match.
#[derive(Clone, Debug, Default)]
struct Lane {
    /// Those that are fewer than the mandatory rounds away.
    near: VecDeque<(u64, End)>,
    /// Those in range that are the best, or will be once the ones before them are out of range.
    best: VecDeque<(u64, End)>,
}

#[derive(Clone, Debug)]
pub(super) struct Exits {
    clock: u64,
    lanes: Vec<Lane>,
    /// The lanes that are not empty, each with its counter.
    busy: Vec<(usize, usize)>,
    /// About the entries in all this.
    pub(super) size: usize,
}

impl Exits {
    /// If the text `goes_on`, each counter may be left in what is to come.
    pub(super) fn new(program: &Program, goes_on: bool) -> Exits {
        let counted = program.counted(Part::Patterns);
        let (mut lanes, mut busy) = (vec![Lane::default(); counted.lanes().count()], Vec::new());
        for (index, counter) in counted.counters.iter().enumerate().filter(|_| goes_on) {
            for clock in FIRST_CLOCK - counter.units(1)..FIRST_CLOCK {
                lanes[counter.lane(clock)].best.push_back((clock, End::OPEN));
                busy.push((counter.lane(clock), index));
            }
        }
        Exits { clock: FIRST_CLOCK, size: lanes.len(), lanes, busy }
    }

    /// Reads `symbol` backward. The counters in `row` can be left before it, and those that can be
    /// entered after it take their place.
    pub(super) fn step(
        &mut self,
        (program, automaton): (&Program, &Automaton),
        symbol: Symbol,
        goal: Goal,
        row: &mut Vec<Live>,
    ) {
        let (counters, clock) = (&program.counted(Part::Patterns).counters, self.clock);
        row.retain(|&(id, end)| {
            let Node::Counter { index, .. } = automaton.node(id) else { return true };
            let lane = counters[index as usize].lane(clock);
            self.busy.extend((self.lanes[lane].len() == 0).then_some((lane, index as usize)));
            self.lanes[lane].near.push_back((clock, end));
            false
        });
        count_steps(self.busy.len());
        self.size = self.lanes.len();
        self.busy.retain(|&(index, id)| {
            let (lane, counter) = (&mut self.lanes[index], &counters[id]);
            let left = counter.row.len() - 1 - counter.phase(index, clock);
            if !program.alphabet.members(counter.row[left]).contains(symbol) {
                lane.near.clear();
                lane.best.clear();
            } else if left == 0 {
                let end = lane.end(counter, goal, clock + 1);
                row.extend(end.map(|end| (automaton.ports[id].entry, end)));
            }
            self.size += lane.len();
            lane.len() > 0
        });
        if goal == Goal::Longest {
            count_steps(row.len());
            row.sort_by_key(|live| Reverse(live.1));
        }
        self.clock += 1;
    }
}

impl Lane {
    fn len(&self) -> usize {
        self.near.len() + self.best.len()
    }

    /// The end of the best match that enters at this time.
    fn end(&mut self, counter: &Counter, goal: Goal, clock: u64) -> Option<End> {
        if let Some(&exit) =
            self.near.front().filter(|exit| clock - exit.0 >= counter.units(counter.min))
        {
            self.near.pop_front();
            let is_worse = |other: &(u64, End)| match goal {
                Goal::Longest => other.1 <= exit.1,
                _ => !counter.greedy,
            };
            while self.best.back().is_some_and(is_worse) {
                self.best.pop_back();
            }
            self.best.push_back(exit);
        }
        if self.best.front().is_some_and(|exit| clock - exit.0 > counter.units(counter.max)) {
            self.best.pop_front();
        }
        self.best.front().map(|exit| exit.1)
    }
}
