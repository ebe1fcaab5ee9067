//! Liveness: the positions from which the rest of the text still leads to a match.
//!
//! It is computed against the direction of reading. Knowing it, the preferred match is a walk with
//! no choices: take the first edge whose target is live. Each live position also carries the end at
//! which that walk arrives, so the match at every start is known without walking at all.
//!
//! Rows are kept at checkpoints and computed again between them, so memory stays small.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::automaton::{
    Automaton, Direction, Follow, Form, Node, NodeId, NodeSet, Part, Program, Sources, Symbol,
    marks_on,
};
use crate::search::dfa::{Driver, count_steps};
use crate::search::lookaround::Context;

/// A position that reads the next unit and then leads to a match, and the end of that match.
pub(super) type Live = (NodeId, usize);

/// In place of an end: the first live edges from here lead round a loop that reads nothing.
const GOES_ROUND: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Preferred,
    Longest,
    /// Any match that ends where the pass sets out.
    Origin,
}

/// The matches that start at one offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct Starting {
    /// The end of the best one that is not empty.
    pub(super) end: Option<usize>,
    /// The empty one is better still.
    is_empty: bool,
}

impl Starting {
    /// The end of the best one, given its start.
    pub(super) fn end_at(self, start: usize) -> Option<usize> {
        if self.is_empty { Some(start) } else { self.end }
    }
}

#[derive(Clone, Copy, Debug)]
struct Checkpoint {
    at: usize,
    starting: Starting,
    /// Where its row begins in `rows`. It ends where the next begins.
    row: usize,
}

#[derive(Debug)]
pub(crate) struct Liveness {
    pass: Pass,
    /// From the origin on. They are consumed from the top.
    checkpoints: Vec<Checkpoint>,
    rows: Vec<Live>,
}

/// Computes one row from the one before.
#[derive(Debug)]
pub(super) struct Pass {
    form: Option<Form>,
    part: Part,
    direction: Direction,
    goal: Goal,
    origin: usize,
    sources: Sources,
    sinks: Vec<NodeId>,
    /// The nodes that are live at the offset at hand, and their ends.
    live: NodeSet,
    ends: Vec<usize>,
    /// Those whose end is that of the preferred path, or `GOES_ROUND`.
    settled: NodeSet,
    stack: Vec<NodeId>,
    follow: Follow,
}

impl Liveness {
    /// For the text before `origin`, as `direction` reads it.
    pub(crate) fn new(
        context: &mut Context<'_>,
        part: Part,
        direction: Direction,
        goal: Goal,
        origin: usize,
    ) -> Liveness {
        let mut pass = Pass::new(context.program, None, part, direction, goal, origin);
        let (starting, _) = pass.step(context, origin, &[], &mut Vec::new());
        Liveness {
            pass,
            checkpoints: vec![Checkpoint { at: origin, starting, row: 0 }],
            rows: Vec::new(),
        }
    }

    /// The end of the match that starts at `at`. Offsets must be asked for in the order of reading.
    pub(crate) fn end_from(&mut self, context: &mut Context<'_>, at: usize) -> Option<usize> {
        self.seek(context, at)?.starting.end_at(at)
    }

    /// The same among the matches that are not empty.
    pub(crate) fn non_empty_end_from(
        &mut self,
        context: &mut Context<'_>,
        at: usize,
    ) -> Option<usize> {
        self.seek(context, at)?.starting.end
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
        let mut liveness = Liveness::new(context, part, direction, Goal::Origin, end);
        let (mut list, mut at) = (automaton.start, start);
        // By tag: how many were passed before it, and where.
        let (mut passed, mut count) = (BTreeMap::<usize, (u64, usize)>::new(), 0);
        while let Some(Checkpoint { row, .. }) = liveness.seek(context, at) {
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
    fn seek(&mut self, context: &mut Context<'_>, at: usize) -> Option<Checkpoint> {
        let origin = self.pass.origin;
        while !context.scratch.is_stopped() {
            let top = self.checkpoints[self.checkpoints.len() - 1];
            if top.at == at {
                return Some(top);
            } else if top.at.abs_diff(origin) > at.abs_diff(origin) {
                self.checkpoints.pop();
                self.rows.truncate(top.row);
            } else {
                self.refine(context, top, at);
            }
        }
        None
    }

    /// Adds a level of checkpoints, from `top` to `target`.
    fn refine(&mut self, context: &mut Context<'_>, top: Checkpoint, target: usize) {
        let meters = context.plan.meters;
        let mut stride = meters.checkpoint_stride(top.at.abs_diff(target));
        let (level, level_row) = (self.checkpoints.len(), self.rows.len());

        let (mut row, mut next): (Vec<Live>, Vec<Live>) = (Vec::new(), Vec::new());
        let (_, mut at) = self.pass.step(context, top.at, &self.rows[top.row..], &mut row);
        let mut kept = top.at;
        loop {
            let (starting, beyond) = self.pass.step(context, at, &row, &mut next);
            if at == target || at.abs_diff(kept) >= stride {
                self.checkpoints.push(Checkpoint { at, starting, row: self.rows.len() });
                self.rows.extend_from_slice(&row);
                kept = at;
            }
            if at == target || context.scratch.is_stopped() {
                return;
            }
            let size =
                size_of_val(&self.checkpoints[level..]) + size_of_val(&self.rows[level_row..]);
            if meters.thins_checkpoints(self.checkpoints.len() - level, size, context.text.len()) {
                self.thin(level);
                stride *= 2;
            }
            std::mem::swap(&mut row, &mut next);
            at = beyond;
        }
    }

    /// Drops every other checkpoint from the index `level` on.
    fn thin(&mut self, level: usize) {
        let (mut count, mut filled) = (level, self.checkpoints[level].row);
        for index in (level + 1..self.checkpoints.len()).step_by(2) {
            let checkpoint = self.checkpoints[index];
            let end = self.checkpoints.get(index + 1).map_or(self.rows.len(), |next| next.row);
            self.rows.copy_within(checkpoint.row..end, filled);
            self.checkpoints[count] = Checkpoint { row: filled, ..checkpoint };
            (count, filled) = (count + 1, filled + end - checkpoint.row);
        }
        self.checkpoints.truncate(count);
        self.rows.truncate(filled);
    }
}

fn sides(context: &Context<'_>, at: usize) -> (Symbol, Symbol) {
    (context.symbol(Direction::Backward, at).0, context.symbol(Direction::Forward, at).0)
}

impl Pass {
    pub(super) fn new(
        program: &Program,
        form: Option<Form>,
        part: Part,
        direction: Direction,
        goal: Goal,
        origin: usize,
    ) -> Pass {
        let automaton = program.automaton_in(form, part, direction);
        let sinks = automaton.pattern_nodes().filter(|(_, node)| matches!(node, Node::Sink { .. }));
        Pass {
            form,
            part,
            direction,
            goal,
            origin,
            sources: Sources::of(&automaton.nodes[..automaton.initial as usize]),
            sinks: sinks.map(|sink| sink.0).collect(),
            live: NodeSet::default(),
            ends: vec![0; automaton.nodes.len()],
            settled: NodeSet::default(),
            stack: Vec::new(),
            follow: Follow::default(),
        }
    }

    /// From the row at `at`, writes the row one unit earlier. Returns the matches that
    /// start at `at`, and the earlier offset.
    pub(super) fn step(
        &mut self,
        context: &mut Context<'_>,
        at: usize,
        row: &[Live],
        earlier: &mut Vec<Live>,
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
        for (target, end) in row.iter().copied().chain(sinks.iter().map(|&sink| (sink, at))) {
            self.live.insert(target);
            self.stack.push(target);
            while let Some(id) = self.stack.pop() {
                self.ends[id as usize] = end;
                count_steps(1);
                for &source in self.sources.of_node(id) {
                    match automaton.node(source) {
                        Node::Position { class, .. } => {
                            if program.alphabet.members(class).contains(symbol) {
                                earlier.push((source, end));
                            }
                        }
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
            let mut last: Option<(NodeId, usize)> = None;
            for (position, end) in earlier {
                let Node::Position { next, .. } = automaton.node(*position) else { continue };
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
        let end =
            self.live.contains(automaton.start).then(|| self.end_of(automaton, automaton.start));
        if end != Some(at) {
            return (Starting { end, is_empty: false }, beyond);
        }
        // The walk that found the sink goes on to the next live position.
        let is_way = |id, node| self.live.contains(id) && !matches!(node, Node::Sink { .. });
        let next = || self.follow.next(automaton, is_way);
        let second = (self.goal == Goal::Preferred).then(next).flatten();
        (Starting { end: second.map(|(id, _)| self.ends[id as usize]), is_empty: true }, beyond)
    }

    /// The end of the preferred match through the live `list`, by the first live edge of each node. Lists
    /// share what they find on the way, so a row takes one pass. `None` if the edges go round.
    fn descend(&mut self, automaton: &Automaton, mut list: NodeId) -> Option<usize> {
        while !matches!(automaton.node(list), Node::Position { .. } | Node::Sink { .. })
            && self.settled.insert(list)
        {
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
    fn end_of(&mut self, automaton: &Automaton, list: NodeId) -> usize {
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
