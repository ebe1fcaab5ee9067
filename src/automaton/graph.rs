//! A part of an automaton that no `Expr` can spell, since each of its nodes was worked on alone.

use super::sources::Sources;
use super::{Counter, Direction, Node, NodeId};

/// It starts at its first node, and has no Σ-loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) direction: Direction,
    /// Those for which its nodes stand. Several nodes may be copies of one.
    pub(super) counters: Vec<Counter>,
}

/// Room to number the nodes of one graph after another.
#[derive(Default)]
pub(super) struct Numbering {
    numbers: Vec<Option<NodeId>>,
    /// The nodes that have a number.
    used: Vec<NodeId>,
}

impl Numbering {
    /// The nodes that `start` leads to, as `node` shows them, without the forks that join a list
    /// to itself. Equal shapes get equal numbers.
    pub(super) fn reachable(
        &mut self,
        start: NodeId,
        direction: Direction,
        mut node: impl FnMut(NodeId) -> Node,
    ) -> Graph {
        let Numbering { numbers, used } = self;
        let mut number = |mut id: NodeId, nodes: &mut Vec<Node>| {
            let passed = used.len();
            let number = loop {
                if numbers.len() <= id as usize {
                    numbers.resize(id as usize + 1, None);
                }
                if let Some(number) = numbers[id as usize] {
                    break number;
                }
                used.push(id);
                match node(id) {
                    Node::Fork(first, second) if first == second && first != id => id = first,
                    other => break push(nodes, other),
                }
            };
            used[passed..].iter().for_each(|&id| numbers[id as usize] = Some(number));
            number
        };
        let (mut nodes, mut done) = (Vec::new(), 0);
        number(start, &mut nodes);
        while let Some(&next) = nodes.get(done) {
            nodes[done] = next.map(|id| number(id, &mut nodes));
            done += 1;
        }
        used.drain(..).for_each(|id| numbers[id as usize] = None);
        Graph { nodes, direction, counters: Vec::new() }
    }
}

impl Graph {
    /// Without the nodes that lead to no sink.
    pub(super) fn trimmed(&self) -> Graph {
        self.toward(|node| matches!(node, Node::Sink { .. }))
    }

    /// Without the nodes that lead to no goal.
    pub(super) fn toward(&self, is_goal: impl Fn(Node) -> bool) -> Graph {
        let leads = self.leads_to(|_, node| is_goal(node), |_| true);
        Numbering::default().reachable(0, self.direction, |id| match self.nodes[id as usize] {
            _ if !leads[id as usize] => Node::dead(id),
            Node::Fork(first, second) if !leads[first as usize] => Node::goto(second),
            Node::Fork(first, second) if !leads[second as usize] => Node::goto(first),
            node => node,
        })
    }

    /// For each node, whether it is a goal or leads to one through nodes that are `passed`.
    pub(super) fn leads_to(
        &self,
        is_goal: impl Fn(NodeId, Node) -> bool,
        is_passed: impl Fn(Node) -> bool,
    ) -> Vec<bool> {
        let sources = Sources::of(&self.nodes);
        let mut leads: Vec<bool> = self.iter().map(|(id, node)| is_goal(id, node)).collect();
        let mut stack: Vec<NodeId> = (0..).zip(&leads).filter(|n| *n.1).map(|n| n.0).collect();
        while let Some(target) = stack.pop() {
            for &source in sources.of_node(target) {
                if !leads[source as usize] && is_passed(self.nodes[source as usize]) {
                    leads[source as usize] = true;
                    stack.push(source);
                }
            }
        }
        leads
    }

    /// The most positions on a path, or `usize::MAX` if there is a loop.
    pub(super) fn longest_path(&self) -> usize {
        let mut waiting: Vec<u32> = vec![0; self.nodes.len()];
        self.nodes
            .iter()
            .flat_map(|node| node.successors())
            .for_each(|id| waiting[id as usize] += 1);
        let mut lengths: Vec<usize> = vec![0; self.nodes.len()];
        let mut ready: Vec<usize> = Vec::from_iter((waiting[0] == 0).then_some(0));
        while let Some(id) = ready.pop() {
            let length = lengths[id] + usize::from(matches!(self.nodes[id], Node::Position { .. }));
            for next in self.nodes[id].successors().map(|next| next as usize) {
                (lengths[next], waiting[next]) = (lengths[next].max(length), waiting[next] - 1);
                ready.extend((waiting[next] == 0).then_some(next));
            }
        }
        let is_acyclic = waiting.iter().all(|&edges| edges == 0);
        lengths.into_iter().max().filter(|_| is_acyclic).unwrap_or(usize::MAX)
    }

    /// The positions in its longest counter, or 0.
    pub(super) fn longest_count(&self) -> usize {
        let positions = |node: &Node| match *node {
            Node::Counter { index, .. } => self.counters[index as usize].positions(),
            _ => 0,
        };
        self.nodes.iter().map(positions).max().unwrap_or(0)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (NodeId, Node)> {
        (0..).zip(self.nodes.iter().copied())
    }

    /// Appends a copy that reads in `direction` and goes on to `next`, and returns its start.
    /// Against its own direction the copy is transposed: it has the same matches, but no order of
    /// preference and no marks.
    pub(super) fn embed(
        &self,
        nodes: &mut Vec<Node>,
        direction: Direction,
        next: NodeId,
    ) -> NodeId {
        let base = nodes.len() as NodeId;
        if direction == self.direction {
            nodes.extend(self.nodes.iter().map(|&node| match node {
                Node::Sink { .. } => Node::goto(next),
                node => node.map(|id| base + id),
            }));
            return base;
        }
        nodes.extend(self.iter().map(|(id, _)| Node::dead(base + id)));
        let sources = Sources::of(&self.nodes);
        for (id, _) in self.iter() {
            let back = |&source: &NodeId| match self.nodes[source as usize] {
                Node::Fork(..) | Node::Mark { .. } => Node::goto(base + source),
                node => node.map(|_| base + source),
            };
            let ways = sources.of_node(id).iter().map(back);
            let joined = any_of(nodes, ways.chain((id == 0).then_some(Node::goto(next))));
            nodes[(base + id) as usize] = joined.unwrap_or(Node::dead(base + id));
        }
        let sinks = self.iter().filter(|(_, node)| matches!(node, Node::Sink { .. }));
        let start = any_of(nodes, sinks.map(|(id, _)| Node::goto(base + id)));
        push(nodes, start.unwrap_or(Node::dead(nodes.len() as NodeId)))
    }
}

pub(super) fn push(nodes: &mut Vec<Node>, node: Node) -> NodeId {
    nodes.push(node);
    nodes.len() as NodeId - 1
}

/// A node that leads to each of `ways`, if there are any. Its parts are appended to `nodes`.
pub(super) fn any_of(nodes: &mut Vec<Node>, ways: impl IntoIterator<Item = Node>) -> Option<Node> {
    ways.into_iter().reduce(|first, second| Node::Fork(push(nodes, first), push(nodes, second)))
}
