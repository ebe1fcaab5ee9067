//! The product of an NFA and its contexts, with only the edges that a backtracker tries.
//!
//! Each path that reads a part of a text is a path that the backtracker takes on it. A lookahead is
//! a side branch. A lookbehind with a loop runs against the text, so it is followed in reverse,
//! beside the path that will come to ask for it.

use hashbrown::HashMap;

use super::contexts::{Contexts, Precision};
use super::graph::{Components, Graph, Id};
use super::nfa::{Node, OrderedNfa, Outcome, Read};
use super::symbols::{Label, Symbols};
use crate::redos::budget::{Budget, Budgeted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Thread {
    At(Id),
    /// The same, while a lookbehind that it has yet to begin is at the second node.
    WithLookbehind(Id, Id),
    /// The path has reached its lookbehind, and only waits for the end of the text.
    Done,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) thread: Thread,
    pub(crate) context: Id,
}

#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub(crate) label: Label,
    /// The read that makes it, or that of the lookbehind. For a pair of paths, one for each.
    pub(crate) reads: [Option<Id>; 2],
    /// There are two or more ways to make it.
    pub(crate) twice: bool,
}

pub(crate) struct Product<'n> {
    pub(crate) nfa: &'n OrderedNfa,
    pub(crate) symbols: &'n Symbols,
    pub(crate) contexts: Contexts,
    /// The edges of a state are in order of their contexts.
    pub(crate) graph: Graph<State, Move>,
    pub(crate) loops: Components,
    /// Whether the backtracker is sure to have made the paths to each state.
    pub(crate) is_real: Vec<bool>,
    /// `OrderedNfa::owners`, if the outcomes were approximated and no atomic group
    /// blurs the outcomes.
    owners: Option<Vec<Id>>,
}

/// What is tried at one offset from one node on.
#[derive(Default)]
struct Tried {
    /// Each with whether it is reached in several ways.
    reads: Vec<(Id, Read, bool)>,
    lookbehinds: Vec<Id>,
}

/// One of `Tried::reads`, from a node of a lookbehind.
struct Back {
    from: Id,
    id: Id,
    read: Read,
    twice: bool,
}

struct Explorer<'n> {
    nfa: &'n OrderedNfa,
    symbols: &'n Symbols,
    contexts: &'n Contexts,
    /// The nodes at which a lookbehind can be at an offset, if it has a loop ahead.
    lookbehind_nodes: Vec<Id>,
    backs: HashMap<Id, Vec<Back>>,
    /// Paths go on from the end of one match to the next.
    iterates: bool,
    visits: Vec<u8>,
}

impl<'n> Product<'n> {
    pub(crate) fn new(
        nfa: &'n OrderedNfa,
        symbols: &'n Symbols,
        precision: Precision,
        budget: &mut Budget,
    ) -> Budgeted<Product<'n>> {
        let contexts = Contexts::new(nfa, symbols, precision, budget)?;
        let mut lookbehind_nodes: Vec<Id> = nfa.lookbehinds();
        lookbehind_nodes
            .extend(nfa.reads().filter(|(_, read)| read.backward).map(|(_, read)| read.next));
        lookbehind_nodes.retain(|&id| nfa.leads_to_loop[id as usize]);
        lookbehind_nodes.sort_unstable();
        lookbehind_nodes.dedup();
        // Without exact outcomes, many paths would seem to reach the end of a match and go on.
        let every_start = nfa.every_start.filter(|_| !nfa.exact || precision != Precision::Full);
        let mut explorer = Explorer {
            iterates: nfa.every_start != every_start,
            nfa,
            symbols,
            contexts: &contexts,
            lookbehind_nodes,
            backs: HashMap::new(),
            visits: vec![0; nfa.nodes.len()],
        };
        let thread = Thread::At(every_start.unwrap_or(nfa.roots[0]));
        let starts = contexts.initial().map(|context| State { thread, context });
        let mut is_real: Vec<bool> = Vec::new();
        let graph = Graph::explore(starts, budget, |&state, moves, budget| {
            is_real.push(explorer.expand(state, moves, budget)?);
            moves.sort_by_key(|(to, _)| to.context);
            Ok(())
        })?;
        let has_fences = nfa.nodes.iter().any(|node| matches!(node, Node::Fence(_)));
        let is_rough = !nfa.exact || matches!(precision, Precision::Near | Precision::Partial);
        let owners = (is_rough && !has_fences).then(|| nfa.owners());
        Ok(Product { nfa, symbols, contexts, loops: graph.components(), graph, is_real, owners })
    }

    /// Whether a path that gets on from `state` cannot fail. A run has only one such path, though
    /// in `(.)\1+` each start seems to have its own, since each backreference may fail.
    pub(crate) fn is_sure(&self, state: Id) -> bool {
        let State { thread: Thread::At(mut id), context } = *self.graph.key(state) else {
            return false;
        };
        if let Node::Maybe(next) = self.nfa.node(id) {
            id = next;
        }
        self.owners.is_some() && self.contexts.outcomes(context)[id as usize] == Outcome::SUCCEEDS
    }

    /// Whether two states are both in the pattern itself, or both in the same lookaround.
    pub(crate) fn are_in_one_run(&self, a: Id, b: Id) -> bool {
        match ([a, b].map(|state| self.graph.key(state).thread), &self.owners) {
            ([Thread::At(a), Thread::At(b)], Some(owners)) => {
                owners[a as usize] == owners[b as usize]
            }
            _ => false,
        }
    }

    /// Shows `visit` the ways in which two states of one context can move on one symbol, each
    /// within its loop. `Move::twice` then says that the two paths part.
    pub(crate) fn together(
        &self,
        [a, b]: [Id; 2],
        budget: &mut Budget,
        mut visit: impl FnMut([Id; 2], Move),
    ) -> Budgeted<()> {
        for edge in self.graph.edges(a).iter().filter(|edge| self.loops.are_joined(edge.0, a)) {
            let others = self.edges_into(b, self.graph.key(edge.0).context);
            budget.spend(others.len() + 1)?;
            for other in others.iter().filter(|other| self.loops.are_joined(other.0, b)) {
                let Some(label) = edge.1.label.meet(&other.1.label) else { continue };
                let twice = a == b && (edge.1.twice || !std::ptr::eq(edge, other));
                visit(
                    [edge.0, other.0],
                    Move { label, reads: [edge.1.reads[0], other.1.reads[0]], twice },
                );
            }
        }
        Ok(())
    }

    pub(crate) fn edges_into(&self, from: Id, context: Id) -> &[(Id, Move)] {
        let (edges, of) =
            (self.graph.edges(from), |edge: &(Id, Move)| self.graph.key(edge.0).context);
        let edges = &edges[edges.partition_point(|edge| of(edge) < context)..];
        &edges[..edges.partition_point(|edge| of(edge) == context)]
    }
}

impl Explorer<'_> {
    /// Lists the moves of a state, and returns whether it is real.
    fn expand(
        &mut self,
        State { thread, context }: State,
        moves: &mut Vec<(State, Move)>,
        budget: &mut Budget,
    ) -> Budgeted<bool> {
        let (node, lookbehind) = match thread {
            Thread::At(node) => (Some(node), None),
            Thread::WithLookbehind(node, lookbehind) => (Some(node), Some(lookbehind)),
            Thread::Done => (None, None),
        };
        let tried =
            node.map(|node| self.tried(node, context, budget)).transpose()?.unwrap_or_default();
        let is_done =
            thread == Thread::Done || lookbehind.is_some_and(|at| tried.lookbehinds.contains(&at));
        for (context, label) in &self.contexts.next[context as usize] {
            budget.spend(tried.reads.len() + 1)?;
            let mut add = |thread: Thread, label: Label, read: Option<Id>, twice: bool| {
                moves.push((
                    State { thread, context: *context },
                    Move { label, reads: [read; 2], twice },
                ));
            };
            if is_done {
                add(Thread::Done, label.clone(), None, false);
            }
            for &(id, read, twice) in &tried.reads {
                let Some(label) = label.meet(&self.symbols.labels[read.class as usize]) else {
                    continue;
                };
                let Some(lookbehind) = lookbehind else {
                    budget.spend(8 * self.lookbehind_nodes.len())?;
                    for &later in &self.lookbehind_nodes {
                        add(Thread::WithLookbehind(read.next, later), label.clone(), None, twice);
                    }
                    add(Thread::At(read.next), label, Some(id), twice);
                    continue;
                };
                let symbols = self.symbols;
                for back in
                    self.backs(*context, budget)?.iter().filter(|it| it.read.next == lookbehind)
                {
                    if let Some(label) = label.meet(&symbols.labels[back.read.class as usize]) {
                        add(
                            Thread::WithLookbehind(read.next, back.from),
                            label,
                            Some(back.id),
                            twice || back.twice,
                        );
                    }
                }
            }
        }
        Ok(lookbehind.is_none() || is_done)
    }

    /// The reads that each node of a lookbehind tries in `context`. Many states ask for them.
    fn backs(&mut self, context: Id, budget: &mut Budget) -> Budgeted<&[Back]> {
        if !self.backs.contains_key(&context) {
            let mut backs: Vec<Back> = Vec::new();
            for from in self.lookbehind_nodes.clone() {
                let reads = self.tried(from, context, budget)?.reads.into_iter();
                backs.extend(reads.map(|(id, read, twice)| Back { from, id, read, twice }));
            }
            self.backs.insert(context, backs);
        }
        budget.spend(self.backs[&context].len() + 4)?;
        Ok(&self.backs[&context])
    }

    /// Leaves out what leads to no loop, since that costs a bounded number of steps.
    fn tried(&mut self, from: Id, context: Id, budget: &mut Budget) -> Budgeted<Tried> {
        let (place, outcomes) =
            (self.contexts.places[context as usize], self.contexts.outcomes(context));
        let (mut stack, mut seen, mut tried) = (vec![from], Vec::new(), Tried::default());
        while let Some(id) = stack.pop() {
            let goes_on = self.iterates && outcomes[id as usize] != Outcome::FAILS;
            // Entering a node twice is enough to tell one way from several.
            if self.visits[id as usize] == 2 || !self.nfa.leads_to_loop[id as usize] && !goes_on {
                continue;
            }
            self.visits[id as usize] += 1;
            seen.extend((self.visits[id as usize] == 1).then_some(id));
            let mut next = self.nfa.node(id).tried(place, outcomes);
            if let Node::Look { behind: true, .. } = self.nfa.node(id) {
                tried.lookbehinds.extend(next[0].take());
            }
            stack.extend(next.into_iter().flatten().rev());
        }
        for &id in &seen {
            let twice = std::mem::take(&mut self.visits[id as usize]) > 1;
            if let Node::Read(read) = self.nfa.node(id) {
                tried.reads.push((id, read, twice));
            }
        }
        budget.spend(2 * seen.len() + 4)?;
        Ok(tried)
    }
}
