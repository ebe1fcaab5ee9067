//! A graph of nodes, transposed.

use super::{Node, NodeId};

/// For each node, those that lead to it.
#[derive(Clone, Debug)]
pub(crate) struct Sources {
    sources: Vec<NodeId>,
    /// Where those of each node begin, and where the last end.
    bounds: Vec<u32>,
}

impl Sources {
    pub(crate) fn of(nodes: &[Node]) -> Sources {
        let mut bounds: Vec<u32> = vec![0; nodes.len() + 1];
        nodes.iter().for_each(|node| node.successors().for_each(|to| bounds[to as usize] += 1));
        (1..bounds.len()).for_each(|i| bounds[i] += bounds[i - 1]);
        let mut sources = vec![0; bounds[nodes.len()] as usize];
        for (id, node) in nodes.iter().enumerate().rev() {
            node.successors().for_each(|to| {
                bounds[to as usize] -= 1;
                sources[bounds[to as usize] as usize] = id as NodeId;
            });
        }
        Sources { sources, bounds }
    }

    /// In rising order.
    #[inline]
    pub(crate) fn of_node(&self, id: NodeId) -> &[NodeId] {
        &self.sources[self.bounds[id as usize] as usize..self.bounds[id as usize + 1] as usize]
    }
}
