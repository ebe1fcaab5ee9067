//! The backtracker's moves as an ordered NFA: one whose forks try their branches in order. A node's
//! outcome depends on the offset alone.
//!
//! The backtracker also remembers which rounds have read nothing yet, and what its groups hold.
//! Here that is part of the node, so the edges that read nothing form no cycle.

use std::collections::VecDeque;
use std::ops::Add;

use super::graph::{Components, Id};
use crate::redos::pattern::ranges::Ranges;
use crate::redos::pattern::units::Units;
use crate::syntax::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Accept,
    /// The same in a loop over all matches, which goes on at this node.
    Matched(Id),
    Fail,
    Read(Read),
    /// The second is tried if the first fails.
    Fork(Id, Id),
    /// The second is tried whatever the first does.
    Both(Id, Id),
    /// `\A`, or `\z`.
    Edge {
        at_end: bool,
        next: Id,
    },
    Look {
        body: Id,
        behind: bool,
        negated: bool,
        next: Id,
    },
    /// The start and the end of an atomic group.
    Fence(Id),
    Commit(Id),
    /// May fail: it ends what stands for a backreference to a group with too many texts.
    Maybe(Id),
    Mark(Mark, Id),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Read {
    pub(crate) class: Id,
    pub(crate) backward: bool,
    pub(crate) role: Role,
    pub(crate) next: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A step, at this place in the pattern.
    Step(Span),
    /// Another result of the step before, which had to tell the members of its class apart.
    Arm(Span),
    Assertion,
    /// The Σ-loop of a search.
    Scan,
}

/// A change to the groups. Group 0 is the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    Open(u32),
    Close(u32),
    Clear { first: u32, count: u32 },
}

/// The ways in which a node may end, a bit for each. Bit 0 is failure. Bit `n` gets out of `n`
/// atomic groups and then fails, or, past the outermost, succeeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Outcome(pub(crate) u8);

impl Outcome {
    pub(crate) const FAILS: Outcome = Outcome(1);
    pub(crate) const SUCCEEDS: Outcome = Outcome(2);
    pub(crate) const ANY: Outcome = Outcome(u8::MAX);
    /// How deeply atomic groups may nest.
    pub(crate) const MAX_DEPTH: u8 = 6;

    pub(crate) fn may_fail(self) -> bool {
        self.0 & 1 != 0
    }

    pub(crate) fn may_succeed(self) -> bool {
        self.0 > 1
    }

    /// All that a lookaround makes of its body's outcome.
    pub(crate) fn plain(self) -> Outcome {
        if self.may_fail() && self.may_succeed() { Outcome::ANY } else { Outcome(self.0.min(2)) }
    }
}

/// Where in the text an offset is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) at_start: bool,
    pub(crate) at_end: bool,
}

impl Node {
    /// The nodes that it may go on to without reading.
    pub(crate) fn within(self) -> [Option<Id>; 2] {
        match self {
            Node::Accept | Node::Fail | Node::Read(_) => [None, None],
            Node::Fork(first, second)
            | Node::Both(first, second)
            | Node::Look { body: first, next: second, .. } => [Some(first), Some(second)],
            Node::Edge { next, .. }
            | Node::Matched(next)
            | Node::Fence(next)
            | Node::Commit(next)
            | Node::Maybe(next)
            | Node::Mark(_, next) => [Some(next), None],
        }
    }

    /// Those of `within` that are tried, given their outcomes.
    #[inline]
    pub(crate) fn tried(self, place: Place, outcomes: &[Outcome]) -> [Option<Id>; 2] {
        let [first, second] = self.within();
        match self {
            Node::Fork(id, _) => [first, second.filter(|_| outcomes[id as usize].may_fail())],
            Node::Look { body, negated, .. } => {
                [first, second.filter(|_| may_be(outcomes[body as usize], !negated))]
            }
            Node::Edge { at_end, .. } => {
                [first.filter(|_| if at_end { place.at_end } else { place.at_start }), None]
            }
            _ => [first, second],
        }
    }

    /// Its outcome, given those of `within`. A read's depends on the next offset instead.
    #[inline]
    pub(crate) fn outcome(self, place: Place, outcomes: &[Outcome]) -> Outcome {
        let of = |id: Option<Id>| id.map_or(0, |id| outcomes[id as usize].0);
        let [first, second] = self.tried(place, outcomes).map(of);
        Outcome(match self {
            Node::Accept | Node::Matched(_) => Outcome::SUCCEEDS.0,
            Node::Both(..) => Outcome::FAILS.0,
            Node::Fork(..) => first & !1 | second,
            Node::Look { negated, .. } => second | u8::from(may_be(Outcome(first), negated)),
            Node::Fence(_) => first & 1 | first >> 1,
            Node::Commit(_) => first << 1,
            Node::Maybe(_) => first | 1,
            _ => first.max(1),
        })
    }

    /// Its steps, given those of `within`.
    #[inline]
    pub(crate) fn steps<T>(self, place: Place, outcomes: &[Outcome], steps: &[T]) -> T
    where
        T: Copy + Default + Add<Output = T>,
    {
        let [first, second] =
            self.tried(place, outcomes).map(|id| id.map_or(T::default(), |id| steps[id as usize]));
        first + second
    }

    fn successor(self, index: usize) -> Option<Id> {
        match self {
            Node::Read(read) => (index == 0).then_some(read.next),
            node => *node.within().get(index)?,
        }
    }
}

fn may_be(body: Outcome, success: bool) -> bool {
    if success { body.may_succeed() } else { body.may_fail() }
}

#[derive(Debug, Default)]
pub(crate) struct OrderedNfa {
    pub(crate) nodes: Vec<Node>,
    pub(crate) classes: Vec<Ranges>,
    /// Where each pattern's call begins.
    pub(crate) roots: Vec<Id>,
    /// For a loop over all matches, a root that tries every offset, inside a match too. It takes
    /// at least as many steps, and needs no liveness to tell where a match ends.
    pub(crate) every_start: Option<Id>,
    /// Each node comes after those of `within`.
    pub(crate) order: Vec<Id>,
    /// Whether a loop can be reached from each node, before the end of a match.
    pub(crate) leads_to_loop: Vec<bool>,
    /// No backreference had to be approximated.
    pub(crate) exact: bool,
    pub(crate) units: Units,
}

impl OrderedNfa {
    pub(crate) fn node(&self, id: Id) -> Node {
        self.nodes[id as usize]
    }

    /// Works out the fields that follow from the nodes.
    pub(crate) fn finish(&mut self) {
        let nodes = &self.nodes;
        self.order =
            Components::new(nodes.len(), |id, i| *nodes[id as usize].within().get(i)?).order;
        self.exact = !nodes.iter().any(|node| matches!(node, Node::Maybe(_)));
        let successor = |id: Id, index: usize| match nodes[id as usize] {
            Node::Matched(_) => None,
            node => node.successor(index),
        };
        let loops = Components::new(nodes.len(), successor);
        self.leads_to_loop = vec![false; nodes.len()];
        for &id in &loops.order {
            let mut successors = (0..2).filter_map(|i| successor(id, i));
            self.leads_to_loop[id as usize] =
                loops.is_on_cycle(id) || successors.any(|to| self.leads_to_loop[to as usize]);
        }
    }

    pub(crate) fn reads(&self) -> impl Iterator<Item = (Id, Read)> {
        (0..).zip(&self.nodes).filter_map(|(id, node)| match node {
            Node::Read(read) => Some((id, *read)),
            _ => None,
        })
    }

    /// The nodes that run from `from` in one direction, in `order`, and the bodies of the
    /// lookarounds among them that run in the other.
    pub(crate) fn same_direction(&self, from: &[Id], backward: bool) -> (Vec<Id>, Vec<Id>) {
        let (mut inside, mut stack) = (vec![false; self.nodes.len()], from.to_vec());
        let mut opposed: Vec<Id> = Vec::new();
        while let Some(id) = stack.pop() {
            match self.node(id) {
                _ if std::mem::replace(&mut inside[id as usize], true) => {}
                Node::Look { body, behind, next, .. } if behind != backward => {
                    opposed.push(body);
                    stack.push(next);
                }
                node => stack.extend((0..2).filter_map(|i| node.successor(i))),
            }
        }
        opposed.sort_unstable();
        opposed.dedup();
        (self.order.iter().copied().filter(|&id| inside[id as usize]).collect(), opposed)
    }

    /// For each node, the root or the body of the lookaround to which it belongs.
    pub(crate) fn owners(&self) -> Vec<Id> {
        let mut owners: Vec<Id> = vec![Id::MAX; self.nodes.len()];
        let mut stack: Vec<(Id, Id)> = self.roots.iter().map(|&root| (root, root)).collect();
        stack.extend(self.every_start.map(|root| (root, self.roots[0])));
        while let Some((id, owner)) = stack.pop() {
            if owners[id as usize] == Id::MAX {
                owners[id as usize] = owner;
                match self.node(id) {
                    Node::Look { body, next, .. } => stack.extend([(body, body), (next, owner)]),
                    node => stack.extend((0..2).filter_map(|i| Some((node.successor(i)?, owner)))),
                }
            }
        }
        owners
    }

    /// For each node, the fewest reads to the end of a match or of its lookaround.
    pub(crate) fn reads_to_match(&self) -> Vec<u32> {
        let mut earlier: Vec<Vec<Id>> = vec![Vec::new(); self.nodes.len()];
        let mut queue: VecDeque<(Id, u32)> = VecDeque::new();
        for (id, &node) in (0..).zip(&self.nodes) {
            match node {
                Node::Accept | Node::Matched(_) => queue.push_back((id, 0)),
                Node::Look { next, .. } => earlier[next as usize].push(id),
                _ => (0..2)
                    .filter_map(|i| node.successor(i))
                    .for_each(|to| earlier[to as usize].push(id)),
            }
        }
        let mut fewest = vec![u32::MAX; self.nodes.len()];
        while let Some((id, reads)) = queue.pop_front() {
            fewest[id as usize] = fewest[id as usize].min(reads);
            for from in std::mem::take(&mut earlier[id as usize]) {
                match self.node(from) {
                    Node::Read(_) => queue.push_back((from, reads + 1)),
                    _ => queue.push_front((from, reads)),
                }
            }
        }
        fewest
    }

    /// The bodies of all lookbehinds.
    pub(crate) fn lookbehinds(&self) -> Vec<Id> {
        let body = |node: &Node| match *node {
            Node::Look { body, behind: true, .. } => Some(body),
            _ => None,
        };
        self.nodes.iter().filter_map(body).collect()
    }
}
