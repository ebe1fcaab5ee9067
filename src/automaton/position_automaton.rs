//! The modified position automaton.
//!
//! *Marking* gives each class of a pattern a number of its own: `(a|b)*a` is `(a₁|b₂)*a₃`. Each
//! marked class is a *position*, and a state that is entered by reading a symbol of that class.
//! *First* lists the positions with which a match can begin, *last* those with which it can end, and
//! *follow* those that can come right after a given one. Two changes let it find matches anywhere
//! in a text. The initial state has a *Σ-loop*: it reads any symbol and stays, so a match can begin
//! at every offset. And the last positions are followed by a *sink*, which says that one has ended.
//!
//! # Why follow is a graph of forks
//!
//! Written out, follow is quadratic: in `(w1|…|w5000)*` each word's end is followed by every word's
//! start. So the lists are stored with their common parts shared. A *fork* joins two lists, and a
//! position points at the node from which its own list can be read; `follow.rs` does the reading.
//!
//! This is still the position automaton, because a fork is no state. No search ever rests on one or
//! spends a step on it: every transition goes from a position to a position and reads one symbol.
//! The forks only compress the table of those transitions. They also put each list in order of
//! preference, and the assertions and group marks among them belong to the edges that pass them.

use super::ClassId;

pub(crate) type NodeId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// Reads a symbol of `class`. What `next` leads to is this position's follow.
    Position { class: ClassId, next: NodeId },
    /// Joins two lists. The first is preferred.
    Fork(NodeId, NodeId),
    /// The edges through here need the assertion of this index.
    Assertion { index: u32, next: NodeId },
    /// The edges through here need this look.
    Look { look: u32, next: NodeId },
    /// The edges through here need the next symbol not to be in `class`. Only counters have these.
    Outside { class: ClassId, next: NodeId },
    /// The edges through here note this encoded `Tag`.
    Mark { tag: u32, next: NodeId },
    /// Stands for a `Test::Marker` until its graph is finished. No automaton has one.
    Marker { index: u32, next: NodeId },
    /// Reads the rounds of the counter of this index. Only liveness runs an automaton that has one.
    Counter { index: u32, next: NodeId },
    /// Follows the last positions of a pattern. Whatever comes after, the text has a match.
    Sink { pattern: u32 },
}

impl Node {
    /// A list with nothing in it, for the node of this id: a fork to itself.
    pub(super) fn dead(id: NodeId) -> Node {
        Node::Fork(id, id)
    }

    /// The list that `next` leads to, unchanged.
    pub(super) fn goto(next: NodeId) -> Node {
        Node::Fork(next, next)
    }

    /// Whether a follow list may hold it, so that a walk along one stops there.
    #[inline]
    pub(crate) fn is_member(self) -> bool {
        matches!(self, Node::Position { .. } | Node::Counter { .. } | Node::Sink { .. })
    }

    /// The nodes that it leads to, the preferred one first.
    pub(crate) fn successors(self) -> impl Iterator<Item = NodeId> {
        let both = match self {
            Node::Fork(first, second) => [Some(first), Some(second)],
            Node::Sink { .. } => [None, None],
            Node::Position { next, .. }
            | Node::Assertion { next, .. }
            | Node::Look { next, .. }
            | Node::Mark { next, .. }
            | Node::Outside { next, .. }
            | Node::Counter { next, .. }
            | Node::Marker { next, .. } => [Some(next), None],
        };
        both.into_iter().flatten()
    }

    /// The same node with other successors.
    pub(super) fn map(mut self, mut f: impl FnMut(NodeId) -> NodeId) -> Node {
        match &mut self {
            Node::Fork(first, second) => (*first, *second) = (f(*first), f(*second)),
            Node::Sink { .. } => {}
            Node::Position { next, .. }
            | Node::Assertion { next, .. }
            | Node::Look { next, .. }
            | Node::Mark { next, .. }
            | Node::Outside { next, .. }
            | Node::Counter { next, .. }
            | Node::Marker { next, .. } => *next = f(*next),
        }
        self
    }
}

/// Where a counter stands in an automaton.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ports {
    pub(crate) entry: NodeId,
    /// What comes after the counter.
    pub(crate) follow: NodeId,
    /// As loops, the threads between two rounds: the one that may not leave, and the one that may.
    pub(crate) waiting: NodeId,
    pub(crate) open: NodeId,
}

#[derive(Debug)]
pub(crate) struct Automaton {
    pub(crate) nodes: Vec<Node>,
    /// Leads to first.
    pub(crate) start: NodeId,
    /// Leads to first, and then to a position that reads any symbol and comes back here.
    pub(crate) initial: NodeId,
    /// For each counter.
    pub(crate) ports: Vec<Ports>,
}

impl Automaton {
    /// Adds the Σ-loop to a pattern's own nodes.
    pub(super) fn new(mut nodes: Vec<Node>, start: NodeId) -> Automaton {
        let initial = nodes.len() as NodeId;
        nodes.push(Node::Fork(start, initial + 1));
        nodes.push(Node::Position { class: ClassId::ANY, next: initial });
        nodes.shrink_to_fit();
        Automaton { nodes, start, initial, ports: Vec::new() }
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    /// The pattern's own nodes: all but the Σ-loop.
    pub(crate) fn pattern_nodes(&self) -> impl Iterator<Item = (NodeId, Node)> {
        (0..self.initial).map(|id| (id, self.node(id)))
    }
}
