//! Liveness: the positions from which the rest of the text still leads to a match.
//!
//! It is computed against the direction of reading. Knowing it, the preferred match is a walk with
//! no choices: take the first edge whose target is live. Each live position also carries the end at
//! which that walk arrives, so the match at every start is known without walking at all.
//!
//! Rows are kept at checkpoints and computed again between them, so memory stays small. A
//! counter is one more member of a row, and `exits.rs` says when it is live.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::exits::Exits;
use super::span::{End, Goal, Live};
use crate::automaton::{
    Automaton, Direction, Follow, Form, Node, NodeId, NodeSet, Part, Sources, Symbol, marks_on,
};
use crate::search::dfa::{Driver, Start, count_steps};
use crate::search::lookaround::Context;

/// In place of an end: the first live edges from here lead round a loop that reads nothing.
const GOES_ROUND: End = End { at: usize::MAX, ..End::OPEN };

/// The matches that start at one offset.
#[derive(Clone, Copy, Debug, Default)]
struct Starting {
    best: Option<End>,
    /// The best one that is not empty.
    longer: Option<End>,
}

#[derive(Clone, Debug)]
struct Checkpoint {
    at: usize,
    starting: Starting,
    /// Where its row begins in `rows`. It ends where the next begins.
    row: usize,
    exits: Option<Box<Exits>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Liveness {
    pass: Pass,
    /// From the origin on. They are consumed from the top.
    checkpoints: Vec<Checkpoint>,
    rows: Vec<Live>,
    /// The pattern of the last match that was given.
    pub(super) pattern: usize,
}

/// Computes one row from the one before.
#[derive(Clone, Debug)]
struct Pass {
    form: Option<Form>,
    part: Part,
    direction: Direction,
    goal: Goal,
    origin: usize,
    sources: Sources,
    sinks: Vec<(NodeId, u32)>,
    /// The nodes that are live at the offset at hand, and their ends.
    live: NodeSet,
    ends: Vec<End>,
    /// Those whose end is that of the preferred path, or `GOES_ROUND`.
    settled: NodeSet,
    stack: Vec<NodeId>,
    follow: Follow,
    /// The nodes that it has visited.
    steps: u64,
}

impl Liveness {
    /// For the text before `origin`, as `direction` reads it. Only a walk needs repeats written out.
    pub(super) fn new(
        context: &mut Context<'_>,
        (part, direction): (Part, Direction),
        goal: Goal,
        origin: usize,
    ) -> Liveness {
        let (program, goes_on) = (context.program, context.scratch.goes_on);
        let counts = goal != Goal::Origin && program.has_counters;
        let form = counts.then_some(Form::Node);
        let automaton = program.automaton_in(form, part, direction);
        let (mut rows, mut sinks, next) = (Vec::new(), Vec::new(), context.next_symbol(origin));
        for (id, node) in automaton.pattern_nodes() {
            match node {
                Node::Sink { pattern } => sinks.push((id, pattern)),
                Node::Position { class, .. } if !program.alphabet.admits(class, next) => {}
                node if goes_on && node.is_member() => rows.push((id, End::OPEN)),
                _ => {}
            }
        }
        count_steps(automaton.nodes.len());
        let mut pass = Pass {
            form,
            part,
            direction,
            goal,
            origin,
            sources: Sources::of(&automaton.nodes[..automaton.initial as usize]),
            sinks,
            live: NodeSet::default(),
            ends: vec![End::OPEN; automaton.nodes.len()],
            settled: NodeSet::default(),
            stack: Vec::new(),
            follow: Follow::default(),
            steps: automaton.nodes.len() as u64,
        };
        let (starting, _) = pass.step(context, origin, &rows, &mut Vec::new(), None);
        let exits = counts.then(|| Box::new(Exits::new(program, goes_on)));
        let checkpoints = vec![Checkpoint { at: origin, starting, row: 0, exits }];
        Liveness { pass, checkpoints, rows, pattern: 0 }
    }

    /// The start and the end of the first match that `start` allows from `at`. Offsets must be asked
    /// for in the order of reading.
    pub(super) fn next(
        &mut self,
        context: &mut Context<'_>,
        mut at: usize,
        start: Start,
    ) -> Option<(usize, usize)> {
        let last = if start == Start::Unanchored { context.end } else { at };
        while at <= last {
            let Starting { best, longer } = self.seek(context, at)?.starting;
            if let Some(end) = if start == Start::NonEmpty { longer } else { best } {
                self.pattern = end.pattern.0 as usize;
                return Some((at, end.at));
            }
            at = context.align(at + 1);
        }
        None
    }

    /// The nodes that it has visited.
    pub(crate) fn steps(&self) -> u64 {
        self.pass.steps
    }

    /// The encoded tags on the preferred path from `start` to `end`, from the last to the first. Each
    /// comes once, with the last offset at which it was passed.
    pub(crate) fn walk(
        context: &mut Context<'_>,
        part: Part,
        direction: Direction,
        start: usize,
        end: usize,
    ) -> Vec<(usize, usize)> {
        let automaton = context.program.automaton(part, direction);
        let mut liveness = Liveness::new(context, (part, direction), Goal::Origin, end);
        let (mut list, mut at) = (automaton.start, start);
        // By tag: how many were passed before it, and where.
        let (mut passed, mut count) = (BTreeMap::<usize, (u64, usize)>::new(), 0);
        while let Some(&Checkpoint { row, .. }) = liveness.seek(context, at) {
            let Pass { live, follow, .. } = &mut liveness.pass;
            live.reset(automaton.nodes.len());
            liveness.rows[row..].iter().for_each(|&(position, _)| _ = live.insert(position));
            let sides = sides(context, at);
            follow.reset(automaton);
            follow.open(list);
            let Some((target, trail)) = follow.next(automaton, |id, node| match node {
                Node::Position { .. } => live.contains(id),
                Node::Sink { .. } => at == end,
                node => context.passes(node, at, sides),
            }) else {
                break;
            };
            let tags: SmallVec<[usize; 8]> = marks_on(&follow.marks, trail).collect();
            for &tag in tags.iter().rev() {
                passed.insert(tag, (count, at));
                count += 1;
            }
            let Node::Position { next, .. } = automaton.node(target) else { break };
            (list, at) = (next, context.symbol(direction, at).1);
        }
        let mut passed = Vec::from_iter(passed);
        passed.sort_unstable_by_key(|&(_, (count, _))| Reverse(count));
        passed.into_iter().map(|(tag, (_, at))| (tag, at)).collect()
    }

    /// Brings the checkpoint at `at` to the top, unless the search is stopped.
    fn seek(&mut self, context: &mut Context<'_>, at: usize) -> Option<&Checkpoint> {
        let origin = self.pass.origin;
        while !context.scratch.is_stopped() {
            let top = self.checkpoints.last()?;
            if top.at == at {
                return self.checkpoints.last();
            } else if top.at.abs_diff(origin) > at.abs_diff(origin) {
                self.rows.truncate(top.row);
                self.checkpoints.pop();
            } else {
                self.refine(context, at);
            }
        }
        None
    }

    /// Adds a level of checkpoints, from the top to `target`.
    fn refine(&mut self, context: &mut Context<'_>, target: usize) {
        let (meters, level, level_row) =
            (context.plan.meters, self.checkpoints.len(), self.rows.len());
        let top = &self.checkpoints[level - 1];
        let size_of = |exits: &Option<Box<Exits>>| exits.as_ref().map_or(0, |exits| exits.size);
        let (mut exits, mut kept, distance) = (top.exits.clone(), top.at, top.at.abs_diff(target));
        count_steps(size_of(&exits));
        let (mut stride, mut copied) = (meters.checkpoint_stride(distance, size_of(&exits)), 0);
        // Nothing is computed again from the last level, so only a walk needs its rows.
        let has_rows = stride > 1 || self.pass.goal == Goal::Origin;

        let (mut row, mut next): (Vec<Live>, Vec<Live>) = (Vec::new(), Vec::new());
        let first = &self.rows[top.row..];
        let (_, mut at) = self.pass.step(context, kept, first, &mut row, exits.as_deref_mut());
        while !context.scratch.is_stopped() {
            // Copying the exits must not cost more than the steps since the last copy.
            let least = if has_rows { stride.max(size_of(&exits).min(distance / 4)) } else { 1 };
            let is_kept = at == target || at.abs_diff(kept) >= least;
            let saved = exits.as_ref().filter(|_| is_kept && has_rows).cloned();
            let (starting, beyond) =
                self.pass.step(context, at, &row, &mut next, exits.as_deref_mut());
            if is_kept {
                count_steps(size_of(&saved));
                (kept, copied) = (at, copied + size_of(&saved) * std::mem::size_of::<Live>());
                self.checkpoints.push(Checkpoint {
                    at,
                    starting,
                    row: self.rows.len(),
                    exits: saved,
                });
                self.rows.extend_from_slice(if has_rows { &row } else { &[] });
            }
            if at == target {
                return;
            }
            let (count, len) = (self.checkpoints.len() - level, context.text.len());
            let size =
                size_of_val(&self.checkpoints[level..]) + size_of_val(&self.rows[level_row..]);
            if has_rows && meters.thins_checkpoints(count, size + copied, len) {
                self.thin(level);
                (stride, copied) = (2 * least, copied / 2);
            }
            std::mem::swap(&mut row, &mut next);
            at = beyond;
        }
    }

    /// Drops every other checkpoint from the index `level` on.
    fn thin(&mut self, level: usize) {
        let (mut count, mut filled) = (level, self.checkpoints[level].row);
        for index in (level + 1..self.checkpoints.len()).step_by(2) {
            let row = std::mem::replace(&mut self.checkpoints[index].row, filled);
            let end = self.checkpoints.get(index + 1).map_or(self.rows.len(), |next| next.row);
            self.rows.copy_within(row..end, filled);
            self.checkpoints.swap(count, index);
            (count, filled) = (count + 1, filled + end - row);
        }
        self.checkpoints.truncate(count);
        self.rows.truncate(filled);
    }
}

fn sides(context: &Context<'_>, at: usize) -> (Symbol, Symbol) {
    (context.symbol(Direction::Backward, at).0, context.next_symbol(at))
}

impl Pass {
    /// From the row at `at`, writes the row one unit earlier. Returns the matches that
    /// start at `at`, and the earlier offset.
    fn step(
        &mut self,
        context: &mut Context<'_>,
        at: usize,
        row: &[Live],
        earlier: &mut Vec<Live>,
        exits: Option<&mut Exits>,
    ) -> (Starting, usize) {
        let program = context.program;
        let automaton = program.automaton_in(self.form, self.part, self.direction);
        let sides = sides(context, at);
        let (symbol, beyond) = context.symbol(self.direction.opposite(), at);
        context.spend(at.abs_diff(beyond));
        context.scratch.report_steps();
        self.live.reset(automaton.nodes.len());
        earlier.clear();

        // For the longest match, a row is in order of length, so the first to reach a node wins.
        let sinks =
            if self.goal == Goal::Origin && at != self.origin { &[][..] } else { &self.sinks };
        let sinks =
            sinks.iter().map(|&(sink, pattern)| (sink, End { at, pattern: Reverse(pattern) }));
        for (target, end) in row.iter().copied().chain(sinks) {
            self.live.insert(target);
            self.stack.push(target);
            while let Some(id) = self.stack.pop() {
                self.ends[id as usize] = end;
                self.steps += 1;
                count_steps(1);
                for &source in self.sources.of_node(id) {
                    match automaton.node(source) {
                        Node::Position { class, .. } => {
                            if program.alphabet.members(class).contains(symbol) {
                                earlier.push((source, end));
                            }
                        }
                        Node::Counter { .. } => earlier.push((source, end)),
                        node => {
                            if context.passes(node, at, sides) && self.live.insert(source) {
                                self.stack.push(source);
                            }
                        }
                    }
                }
            }
        }

        if self.goal == Goal::Preferred {
            self.settled.reset(automaton.nodes.len());
            let mut last: Option<(NodeId, End)> = None;
            for (member, end) in earlier.iter_mut() {
                let Some(next) = automaton.node(*member).successors().next() else { continue };
                let known = last.filter(|last| last.0 == next).map(|last| last.1);
                *end = known.or_else(|| self.descend(automaton, next)).unwrap_or_else(|| {
                    debug_assert!(
                        program.dialect.is_none(),
                        "a dialect has no loop that reads nothing"
                    );
                    self.end_of(automaton, next)
                });
                last = Some((next, *end));
            }
        }
        if let Some(exits) = exits {
            exits.step((program, automaton), symbol, self.goal, earlier);
        }
        let best =
            self.live.contains(automaton.start).then(|| self.end_of(automaton, automaton.start));
        if best.is_none_or(|end| end.at != at) {
            return (Starting { best, longer: best }, beyond);
        }
        // The walk that found the sink goes on to the next live position.
        let is_way = |id, node| self.live.contains(id) && !matches!(node, Node::Sink { .. });
        let next = || self.follow.next(automaton, is_way);
        let second = (self.goal == Goal::Preferred).then(next).flatten();
        (Starting { best, longer: second.map(|(id, _)| self.ends[id as usize]) }, beyond)
    }

    /// The end of the preferred match through the live `list`, by the first live edge of each node. Lists
    /// share what they find on the way, so a row takes one pass. `None` if the edges go round.
    fn descend(&mut self, automaton: &Automaton, mut list: NodeId) -> Option<End> {
        while !automaton.node(list).is_member() && self.settled.insert(list) {
            self.ends[list as usize] = GOES_ROUND;
            self.stack.push(list);
            list = automaton
                .node(list)
                .successors()
                .find(|&next| self.live.contains(next))
                .unwrap_or(list);
        }
        count_steps(self.stack.len());
        let end = self.ends[list as usize];
        self.stack.drain(..).for_each(|id| self.ends[id as usize] = end);
        (end != GOES_ROUND).then_some(end)
    }

    /// The end of the match through the live `list`, by a walk of its own.
    fn end_of(&mut self, automaton: &Automaton, list: NodeId) -> End {
        let mut target = list;
        if self.goal == Goal::Preferred {
            self.follow.reset(automaton);
            self.follow.open(list);
            let is_live = |id, _| {
                count_steps(1);
                self.live.contains(id)
            };
            target = self.follow.next(automaton, is_live).map_or(list, |t| t.0);
        }
        self.ends[target as usize]
    }
}
