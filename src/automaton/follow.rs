//! Reads ordered follow lists out of an automaton.

use super::{Automaton, Node, NodeId};

/// A set of nodes that is cleared in constant time.
#[derive(Clone, Debug, Default)]
pub(crate) struct NodeSet {
    stamps: Vec<u32>,
    stamp: u32,
}

impl NodeSet {
    /// Empties the set and makes room for the numbers below `len`.
    pub(crate) fn reset(&mut self, len: usize) {
        if self.stamps.len() < len || self.stamp == u32::MAX {
            *self = NodeSet { stamps: vec![0; len], stamp: 0 };
        }
        self.stamp += 1;
    }

    /// Returns whether `node` is new.
    #[inline]
    pub(crate) fn insert(&mut self, node: NodeId) -> bool {
        std::mem::replace(&mut self.stamps[node as usize], self.stamp) != self.stamp
    }

    #[inline]
    pub(crate) fn contains(&self, node: NodeId) -> bool {
        self.stamps[node as usize] == self.stamp
    }
}

/// The marks on an edge: 0 for none, or one more than the index of the last `Mark`.
pub(crate) type Trail = u32;

/// An encoded `Tag`, and the trail before it. Edges share the marks that they have in common.
pub(crate) type Mark = [u32; 2];

/// The encoded tags on `trail`, from the last to the first.
#[inline]
pub(crate) fn marks_on(marks: &[Mark], mut trail: Trail) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let tag;
        [tag, trail] = *marks.get((trail as usize).wrapping_sub(1))?;
        Some(tag as usize)
    })
}

/// A depth-first walk that enters no node twice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Follow {
    seen: NodeSet,
    stack: Vec<(NodeId, Trail)>,
    pub(crate) marks: Vec<Mark>,
}

impl Follow {
    /// Forgets the nodes entered so far. Until the next reset, lists leave out what earlier ones
    /// held, so a whole set of positions is stepped in one pass over the automaton.
    pub(crate) fn reset(&mut self, automaton: &Automaton) {
        self.seen.reset(automaton.nodes.len());
        self.stack.clear();
        self.marks.clear();
    }

    /// Starts on the list that `node` leads to.
    #[inline]
    pub(crate) fn open(&mut self, node: NodeId) {
        self.stack.push((node, 0));
    }

    /// The next position or sink in the list, among those reached through nodes that `pass`.
    #[inline]
    pub(crate) fn next(
        &mut self,
        automaton: &Automaton,
        mut pass: impl FnMut(NodeId, Node) -> bool,
    ) -> Option<(NodeId, Trail)> {
        while let Some((mut id, mut trail)) = self.stack.pop() {
            while self.seen.insert(id) && pass(id, automaton.node(id)) {
                id = match automaton.node(id) {
                    Node::Position { .. } | Node::Counter { .. } | Node::Sink { .. } => {
                        return Some((id, trail));
                    }
                    Node::Assertion { next, .. }
                    | Node::Look { next, .. }
                    | Node::Outside { next, .. }
                    | Node::Marker { next, .. } => next,
                    Node::Fork(first, second) => {
                        self.stack.push((second, trail));
                        first
                    }
                    Node::Mark { tag, next } => {
                        self.marks.push([tag, trail]);
                        trail = self.marks.len() as Trail;
                        next
                    }
                };
            }
        }
        None
    }
}
