//! Glushkov's construction: marking, first, last and follow, in one pass over a pattern.
//!
//! It goes from the sinks toward the start. Each method takes `next`, the list that follows the last
//! positions of a construct, and returns the construct's first. So last is never stored: those
//! positions are the ones whose follow leads to `next`. A construct that can match the empty string
//! has `next` in its first.

use super::class::Classes;
use super::counter::Counter;
use super::graph::{self, Graph, Numbering};
use super::row::{CounterLimits, Row};
use super::trie::{self, Branch, MAX_SHARING_DEPTH};
use super::{Automaton, Direction, Expr, Node, NodeId, Repeat, Test};
use crate::syntax::EmptyRounds;

/// The automaton that reads any of `patterns`, with a sink for each. A pattern's graph, if it has
/// one, takes its place.
pub(super) fn build<'e>(
    patterns: impl Iterator<Item = (&'e Expr, Option<&'e Graph>)>,
    direction: Direction,
    classes: &Classes,
) -> Automaton {
    let mut builder = Builder::new(direction, classes, None);
    let start = builder.patterns(patterns);
    Automaton::new(builder.nodes, start)
}

/// The same forward and as a graph, with a node for each repeat that `limits` gives a counter.
pub(super) fn with_counters<'e>(
    patterns: impl Iterator<Item = (&'e Expr, Option<&'e Graph>)>,
    classes: &Classes,
    limits: Option<CounterLimits>,
) -> Graph {
    let mut builder = Builder::new(Direction::Forward, classes, limits);
    builder.dead();
    builder.nodes[0] = Node::goto(builder.patterns(patterns));
    let Builder { nodes, direction, counters, .. } = builder;
    Graph { nodes, direction, counters }
}

/// The same construction as a graph, with the markers of `expr` still in it.
pub(super) fn graph(
    expr: &Expr,
    direction: Direction,
    classes: &Classes,
    limits: Option<CounterLimits>,
) -> Graph {
    let mut builder = Builder::new(direction, classes, limits);
    let sink = builder.push(Node::Sink { pattern: 0 });
    let start = builder.expr(expr, sink);
    let graph = Numbering::default().reachable(start, direction, |id| builder.nodes[id as usize]);
    Graph { counters: builder.counters, ..graph }
}

struct Builder<'a> {
    nodes: Vec<Node>,
    direction: Direction,
    classes: &'a Classes,
    /// The shared beginnings around the construct at hand.
    depth: u32,
    /// Without any, every repeat is written out.
    limits: Option<CounterLimits>,
    counters: Vec<Counter>,
}

impl<'a> Builder<'a> {
    fn new(direction: Direction, classes: &'a Classes, limits: Option<CounterLimits>) -> Self {
        let (nodes, counters) = (Vec::with_capacity(32), Vec::new());
        Builder { nodes, direction, classes, depth: 0, limits, counters }
    }

    fn patterns<'e>(
        &mut self,
        patterns: impl Iterator<Item = (&'e Expr, Option<&'e Graph>)>,
    ) -> NodeId {
        let branch = |((expr, graph), pattern): ((&'e Expr, Option<&Graph>), u32)| {
            let sink = self.push(Node::Sink { pattern });
            graph.map_or(Branch::new(expr, sink), |graph| Branch {
                items: &[],
                next: self.embed(graph, sink),
            })
        };
        let branches: Vec<Branch<'_>> = patterns.zip(0..).map(branch).collect();
        self.alternation(&branches)
    }

    /// Appends a copy of `graph`, in which each copy of a counter is written out or counts for itself.
    fn embed(&mut self, graph: &Graph, next: NodeId) -> NodeId {
        let base = self.nodes.len();
        let first = graph.embed(&mut self.nodes, self.direction, next);
        for id in base..self.nodes.len() {
            let Node::Counter { index, next } = self.nodes[id] else { continue };
            let counter = &graph.counters[index as usize];
            self.nodes[id] = match self.limits {
                Some(_) => self.add_counter(counter.clone(), next),
                None => Node::goto(self.repeat(&counter.repeat(), next)),
            };
        }
        first
    }

    /// Gives `counter` lanes of its own, and returns its node.
    fn add_counter(&mut self, counter: Counter, next: NodeId) -> Node {
        let first_lane = self.counters.last().map_or(0, |last| last.first_lane + last.row.len());
        self.counters.push(Counter { first_lane, ..counter });
        Node::Counter { index: self.counters.len() as u32 - 1, next }
    }

    fn push(&mut self, node: Node) -> NodeId {
        graph::push(&mut self.nodes, node)
    }

    fn dead(&mut self) -> NodeId {
        self.push(Node::dead(self.nodes.len() as NodeId))
    }

    fn expr(&mut self, expr: &Expr, next: NodeId) -> NodeId {
        match expr {
            // Marking: each time a class is met, it becomes a new position.
            &Expr::Class(class) => self.push(Node::Position { class, next }),
            &Expr::Test(Test::Assertion(index)) => self.push(Node::Assertion { index, next }),
            &Expr::Test(Test::Look(look)) => self.push(Node::Look { look, next }),
            &Expr::Test(Test::Mark(tag)) => self.push(Node::Mark { tag, next }),
            &Expr::Test(Test::Marker(index)) => self.push(Node::Marker { index, next }),
            Expr::Concat(items) => self.concat(items, next),
            Expr::Alternation(branches) => {
                self.alternation(&Vec::from_iter(branches.iter().map(|b| Branch::new(b, next))))
            }
            Expr::Repeat(repeat) => match Row::of(repeat, self.limits) {
                Some(row) => self.counted(repeat, row, next),
                None => self.repeat(repeat, next),
            },
            Expr::Group { index, body } => {
                let entered = 2 * index + self.direction as u32;
                let next = self.push(Node::Mark { tag: entered ^ 1, next });
                let next = self.expr(body, next);
                self.push(Node::Mark { tag: entered, next })
            }
        }
    }

    fn concat(&mut self, items: &[Expr], mut next: NodeId) -> NodeId {
        for item in self.direction.order(items).rev() {
            next = self.expr(item, next);
        }
        next
    }

    /// The last round stands apart if it is a loop or sets groups: `(x){2,9}` is `x{1,8}(x)`.
    #[inline(never)]
    fn counted(&mut self, repeat: &Repeat, row: Row, next: NodeId) -> NodeId {
        let &Repeat { min, max, greedy, .. } = repeat;
        let last = match max {
            None => self.repeat(&Repeat { min: 1, ..repeat.clone() }, next),
            Some(_) if row.has_groups => self.expr(&repeat.body, next),
            Some(max) => return self.counter(row, min, max, greedy, next),
        };
        let first = self.counter(row, min.saturating_sub(1), max.unwrap_or(min) - 1, greedy, last);
        if min == 0 { self.optional(first, greedy, next) } else { first }
    }

    fn counter(&mut self, row: Row, min: u32, max: u32, greedy: bool, next: NodeId) -> NodeId {
        let is_few = self.limits.is_some_and(|limits| min <= limits.written_min);
        let written = if is_few { min.saturating_sub(1) } else { 0 };
        let counter = Counter {
            row: row.classes.as_slice().into(),
            min: min.max(1) - written,
            max: max - written,
            greedy,
            first_lane: 0,
        };
        let node = self.add_counter(counter, next);
        let mut first = self.push(node);
        for _ in 0..written {
            for &class in self.direction.order(&row.classes).rev() {
                first = self.push(Node::Position { class, next: first });
            }
        }
        if min == 0 { self.optional(first, greedy, next) } else { first }
    }

    fn optional(&mut self, first: NodeId, greedy: bool, next: NodeId) -> NodeId {
        self.push(if greedy { Node::Fork(first, next) } else { Node::Fork(next, first) })
    }

    /// The shapes here decide what a round does that reads nothing, and so which groups it sets.
    fn repeat(&mut self, repeat: &Repeat, next: NodeId) -> NodeId {
        use EmptyRounds::{Java, JavaScript, Pcre, Python, Regex};
        let choice = |round: NodeId| match repeat.greedy {
            true => Node::Fork(round, next),
            false => Node::Fork(next, round),
        };
        let rule = Some(repeat.empty_rounds).filter(|_| repeat.round.min == 0);
        // Where an empty round leads, if not where any other does. `regex` needs no such rule: its
        // loops end because a walk along follow enters no node twice.
        let after_empty = match rule {
            None | Some(Regex) => None,
            Some(JavaScript) => Some(self.dead()),
            Some(Pcre | Python | Java) => Some(next),
        };
        let (mut first, mut copies) = (next, repeat.min);
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let round =
                    self.round(&repeat.body, first, after_empty.filter(|_| rule != Some(Pcre)));
                first = self.push(choice(round));
            }
        } else {
            let again = self.push(choice(next));
            let round = self.round(&repeat.body, again, after_empty);
            self.nodes[again as usize] = choice(round);
            (first, copies) = match (copies, rule) {
                (0, Some(Regex)) => (self.push(choice(round)), 0),
                (0, _) | (_, Some(Python | JavaScript)) => (again, copies),
                _ => (round, copies - 1),
            };
        }
        for _ in 0..copies {
            first = self.round(&repeat.body, first, after_empty.filter(|_| rule == Some(Java)));
        }
        first
    }

    /// One round of a repeat. If it has read nothing it may have to go on elsewhere, so the nodes
    /// that come before its first positions are copied, and the copy leads there.
    fn round(&mut self, body: &Expr, next: NodeId, after_empty: Option<NodeId>) -> NodeId {
        let base = self.nodes.len();
        let first = self.expr(body, next);
        let Some(after_empty) = after_empty else { return first };
        let mut done = self.nodes.len();
        let mut copies: Vec<Option<NodeId>> = vec![None; done - base];
        let mut copy = |id: NodeId, nodes: &mut Vec<Node>| match nodes[id as usize] {
            _ if id == next => after_empty,
            node if node.is_member() => id,
            node => *copies[id as usize - base].get_or_insert_with(|| graph::push(nodes, node)),
        };
        let first = copy(first, &mut self.nodes);
        while let Some(&node) = self.nodes.get(done) {
            self.nodes[done] = node.map(|id| copy(id, &mut self.nodes));
            done += 1;
        }
        first
    }

    /// Branches that begin alike share that beginning, so a list of words becomes a trie.
    fn alternation(&mut self, branches: &[Branch<'_>]) -> NodeId {
        if let [only] = branches {
            return self.concat(only.items, only.next);
        }
        let families = match self.depth {
            ..MAX_SHARING_DEPTH => trie::families(branches, self.direction, self.classes),
            _ => branches.iter().copied().enumerate().collect(),
        };
        let mut rest: Option<NodeId> = None;
        for family in families.chunk_by(|a, b| a.0 == b.0).rev() {
            let first = match family {
                [(_, only)] => self.concat(only.items, only.next),
                _ => self.family(family.iter().map(|member| member.1).collect()),
            };
            rest = Some(rest.map_or(first, |rest| self.push(Node::Fork(first, rest))));
        }
        rest.unwrap_or_else(|| self.dead())
    }

    fn family(&mut self, mut branches: Vec<Branch<'_>>) -> NodeId {
        let prefix = trie::take_prefix(&mut branches, self.direction);
        self.depth += 1;
        let next = self.alternation(&branches);
        self.depth -= 1;
        self.concat(prefix, next)
    }
}
