//! The automata of a pattern with counters. Their size does not depend on the counts.
//!
//! The pattern is built once, with one node for each counter. Each search then puts in that node's
//! place what it needs, and does the counting itself.

use std::sync::OnceLock;

use super::counter::{Counter, Signal};
use super::graph::{Graph, push};
use super::position_automaton::Ports;
use super::{Automaton, ClassId, Direction, Node, NodeId};

/// What stands for a counter in an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Its row as a loop, which matches more. It shows what can follow what.
    Loose,
    /// Loops over its row that signal each entry and each break. A search opens and closes the exit.
    Loops,
    /// A sink that signals the entry.
    Sink,
    /// The same behind a look, whose id is that of the counter after the program's own looks.
    Guarded,
    /// The node itself.
    Node,
}

const FORMS: usize = 5;

#[derive(Debug)]
pub(crate) struct Counted {
    pub(crate) counters: Vec<Counter>,
    /// Reads forward.
    graph: Graph,
    looks: u32,
    automata: [[OnceLock<Automaton>; 2]; FORMS],
}

impl Counted {
    pub(super) fn new(mut graph: Graph, looks: usize) -> Counted {
        let counters = std::mem::take(&mut graph.counters);
        Counted { counters, graph, looks: looks as u32, automata: Default::default() }
    }

    /// The index of the counter of each lane.
    pub(crate) fn lanes(&self) -> impl Iterator<Item = usize> {
        let counters = self.counters.iter().enumerate();
        counters.flat_map(|(index, counter)| std::iter::repeat_n(index, counter.row.len()))
    }

    /// Read backward, all patterns have one sink.
    pub(crate) fn automaton(&self, form: Form, direction: Direction) -> &Automaton {
        self.automata[form as usize][direction as usize].get_or_init(|| self.build(form, direction))
    }

    fn build(&self, form: Form, direction: Direction) -> Automaton {
        let (mut nodes, start) = match direction {
            Direction::Forward => (self.graph.nodes.clone(), 0),
            Direction::Backward => {
                let mut nodes = vec![Node::Sink { pattern: 0 }];
                let start = self.graph.embed(&mut nodes, direction, 0);
                (nodes, start)
            }
        };
        let mut all_ports = vec![Ports::default(); self.counters.len()];
        for entry in 0..nodes.len() as NodeId {
            let Node::Counter { index, next: follow } = nodes[entry as usize] else { continue };
            let (counter, ports) = (index as usize, &mut all_ports[index as usize]);
            *ports = Ports { entry, follow, waiting: entry, open: entry };
            let row = Vec::from_iter(direction.order(&self.counters[counter].row).copied());
            let enter = Node::Sink { pattern: Signal::Enter(counter).encode() };
            nodes[entry as usize] = match form {
                Form::Node => continue,
                Form::Sink => enter,
                Form::Guarded => {
                    Node::Look { look: self.looks + index, next: push(&mut nodes, enter) }
                }
                Form::Loose => Node::goto(add_loop(&mut nodes, &row, Some(follow), None).1),
                Form::Loops => {
                    let mut round;
                    (ports.open, round) = add_loop(&mut nodes, &row, Some(follow), Some(counter));
                    ports.waiting = ports.open;
                    if self.counters[counter].min > 1 {
                        (ports.waiting, round) = add_loop(&mut nodes, &row, None, Some(counter));
                    }
                    Node::Fork(push(&mut nodes, enter), round)
                }
            };
        }
        Automaton { ports: all_ports, ..Automaton::new(nodes, start) }
    }
}

/// Appends a loop over `row`. Returns the node to which each round leads, and the first of a round.
fn add_loop(
    nodes: &mut Vec<Node>,
    row: &[ClassId],
    exit: Option<NodeId>,
    signals_of: Option<usize>,
) -> (NodeId, NodeId) {
    let again = push(nodes, Node::dead(0));
    let mut next = again;
    for (phase, &class) in row.iter().enumerate().rev() {
        next = push(nodes, Node::Position { class, next });
        if let Some(counter) = signals_of {
            let sink = push(nodes, Node::Sink { pattern: Signal::Break(counter, phase).encode() });
            let outside = push(nodes, Node::Outside { class, next: sink });
            next = push(nodes, Node::Fork(next, outside));
        }
    }
    nodes[again as usize] = Node::Fork(next, exit.unwrap_or(next));
    (again, next)
}
