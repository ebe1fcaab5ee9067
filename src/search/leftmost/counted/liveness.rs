//! Liveness with counters: the match at every start, whatever the pattern and the text.
//!
//! A counter is one position of the row. Its lanes hold the exits that are live, each with the end of
//! its match, and the best of those in range is the end that the position carries.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::automaton::{ClassId, Counter, Direction, Form, Node, Part};
use crate::search::dfa::{Driver, FIRST_CLOCK};
use crate::search::leftmost::liveness::{Goal, Live, Pass, Starting};
use crate::search::lookaround::Context;

/// The time of each live exit, and the end of its match.
#[derive(Clone, Debug, Default)]
struct Lane {
    /// Those that are fewer than the mandatory rounds away.
    near: VecDeque<(u64, usize)>,
    /// Those in range that are the best, or will be once the ones before them are out of range.
    best: VecDeque<(u64, usize)>,
}

/// All that the pass knows at an offset.
#[derive(Clone, Debug)]
struct Checkpoint {
    at: usize,
    clock: u64,
    row: Vec<Live>,
    lanes: Vec<Lane>,
}

#[derive(Debug)]
pub(super) struct Liveness {
    pass: Pass,
    goal: Goal,
    /// From the end of the text on. They are consumed from the top.
    checkpoints: Vec<Checkpoint>,
    /// The matches that start after the last checkpoint taken and up to `known`, the first on top.
    starts: Vec<(usize, Starting)>,
    known: Option<usize>,
    earlier: Vec<Live>,
}

impl Liveness {
    /// For the starts from `first` on.
    pub(super) fn new(context: &mut Context<'_>, goal: Goal, first: usize) -> Liveness {
        let (counted, end) = (context.program.counted(Part::Patterns), context.end);
        let form = Some(Form::Position);
        let pass = Pass::new(context.program, form, Part::Patterns, Direction::Forward, goal, end);
        let lanes = counted.lanes().map(|_| Lane::default()).collect();
        let mut front = Checkpoint { at: end, clock: FIRST_CLOCK, row: Vec::new(), lanes };
        let (checkpoints, (starts, known, earlier)) = (vec![front.clone()], Default::default());
        let mut liveness = Liveness { pass, goal, checkpoints, starts, known, earlier };
        let meters = context.plan.meters;
        let (mut kept, mut block) = (end, meters.liveness_block(0, end - first));
        while front.at > first && !context.scratch.is_stopped() {
            liveness.step(context, &mut front);
            if kept - front.at >= block {
                let exits = front.lanes.iter().map(|lane| 1 + lane.near.len() + lane.best.len());
                block = meters.liveness_block(front.row.len() + exits.sum::<usize>(), end - first);
            }
            if kept - front.at >= block {
                liveness.checkpoints.push(front.clone());
                kept = front.at;
            }
        }
        liveness
    }

    /// The matches at the first start from `at` up to `last`. Offsets must be asked for in order.
    pub(super) fn next(
        &mut self,
        context: &mut Context<'_>,
        mut at: usize,
        last: usize,
    ) -> Option<(usize, Starting)> {
        while at <= last && !context.scratch.is_stopped() {
            while self.starts.pop_if(|start| start.0 < at).is_some() {}
            if let Some(&start) = self.starts.last() {
                return Some(start).filter(|start| start.0 <= last);
            } else if let Some(known) = self.known.filter(|&known| known >= at) {
                at = context.align(known + 1);
                continue;
            }
            let mut front =
                std::iter::from_fn(|| self.checkpoints.pop()).find(|front| front.at >= at)?;
            self.known = Some(front.at);
            loop {
                let (start, starting) = (front.at, self.step(context, &mut front));
                self.starts.extend(starting.end_at(start).map(|_| (start, starting)));
                if start <= at || context.scratch.is_stopped() {
                    break;
                }
            }
        }
        None
    }

    /// Gives the matches that start at `front`, and moves it back by a unit.
    fn step(&mut self, context: &mut Context<'_>, front: &mut Checkpoint) -> Starting {
        let (program, earlier, clock) = (context.program, &mut self.earlier, front.clock);
        let counted = program.counted(Part::Patterns);
        let automaton = counted.automaton(Form::Position, Direction::Forward);
        let symbol = context.symbol(Direction::Backward, front.at).0;
        let (starting, beyond) = self.pass.step(context, front.at, &front.row, earlier);
        earlier.retain(|&(position, end)| {
            let is_counter =
                matches!(automaton.node(position), Node::Position { class: ClassId::ANY, .. });
            if is_counter {
                let counter = automaton.ports.partition_point(|ports| ports.entry < position);
                front.lanes[counted.counters[counter].lane(clock)].near.push_back((clock, end));
            }
            !is_counter
        });
        for (counter, ports) in counted.counters.iter().zip(&automaton.ports) {
            for (&class, phase) in counter.row.iter().rev().zip(0..) {
                if !program.alphabet.members(class).contains(symbol) {
                    let lane = &mut front.lanes[counter.lane(clock - phase)];
                    lane.near.clear();
                    lane.best.clear();
                }
            }
            let end = front.lanes[counter.lane(clock + 1)].end(counter, self.goal, clock + 1);
            earlier.extend(end.map(|end| (ports.entry, end)));
        }
        if self.goal == Goal::Longest {
            earlier.sort_by_key(|live| Reverse(live.1));
        }
        std::mem::swap(&mut front.row, earlier);
        (front.at, front.clock) = (beyond, clock + 1);
        starting
    }
}

impl Lane {
    /// The end of the best match that enters at this time.
    fn end(&mut self, counter: &Counter, goal: Goal, clock: u64) -> Option<usize> {
        if let Some(&exit) =
            self.near.front().filter(|exit| clock - exit.0 >= counter.units(counter.min))
        {
            self.near.pop_front();
            let is_worse = |other: &(u64, usize)| match goal {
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
