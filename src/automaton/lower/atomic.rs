//! Atomic groups, as negative lookaheads.
//!
//! Only the preferred path through an atomic group counts. So a fork inside one may take its second
//! branch only where its first cannot reach the end of the group: `(?>a|ab)` is `a|(?!a)ab`. That is
//! a condition on the offset alone, so it also holds when the text is read backward.

use hashbrown::HashMap;

use super::condition::{self, First};
use super::marker::{LookKind, Marker};
use super::registry::{Origin, Registry};
use crate::automaton::graph::{Graph, Numbering, push};
use crate::automaton::{Node, NodeId, NodeSet, class};
use crate::syntax::{Error, Order};

/// The atomic groups around a node.
#[derive(Clone, Copy)]
struct Scope {
    depth: u32,
    /// The innermost.
    origin: Origin,
    /// The marker with which that one begins.
    marker: u32,
}

/// Replaces the markers of a graph that has no backreferences left. With `whole`, all of it is one
/// more atomic group, which ends at its sinks.
pub(super) fn resolve(
    registry: &mut Registry<'_>,
    markers: &[Marker],
    graph: &Graph,
    whole: Option<Origin>,
) -> Result<Graph, Error> {
    let is_end = |node| match node {
        Node::Marker { index, .. } => matches!(markers[index as usize], Marker::AtomicEnd),
        node => matches!(node, Node::Sink { .. }),
    };
    // A path to the end of a group shuts out the others even if nothing can follow it.
    let mut graph = graph.toward(is_end);
    let scopes = scopes(markers, &graph, whole);
    let deepest = scopes.iter().flatten().map(|scope| scope.depth).max().unwrap_or(0);
    let mut numbering = Numbering::default();
    // To an outer group, an inner one already has only one path.
    for depth in (1..=deepest).rev() {
        registry.spend(8 * graph.nodes.len())?;
        let scope_of = |id: NodeId| scopes.get(id as usize).copied()?.filter(|s| s.depth == depth);
        let is_free =
            |node| matches!(node, Node::Fork(..) | Node::Mark { .. } | Node::Marker { .. });
        let sure = graph.leads_to(|id, node| is_end(node) && scope_of(id).is_some(), is_free);
        let (mut guarded, mut seen) = (graph.nodes.clone(), NodeSet::default());
        for (id, node) in graph.iter() {
            let (Node::Fork(first, second), Some(scope)) = (node, scope_of(id)) else { continue };
            if sure[first as usize] {
                guarded[id as usize] = Node::goto(first);
            } else if can_compete(registry, &graph, &sure, [first, second], &mut seen)? {
                let kind = LookKind {
                    direction: graph.direction,
                    order: Order::Backward,
                    negated: true,
                    has_groups: false,
                    origin: scope.origin,
                };
                let rest = rest_of_group(&mut numbering, &graph, &sure, first);
                registry.spend(4 * rest.nodes.len())?;
                let guard = condition::insert(registry, &mut guarded, rest, kind, second)?;
                guarded[id as usize] = Node::Fork(first, push(&mut guarded, guard));
            }
        }
        graph.nodes = guarded;
    }
    Ok(numbering
        .reachable(0, graph.direction, |id| match graph.nodes[id as usize] {
            Node::Marker { next, .. } => Node::goto(next),
            node => node,
        })
        .trimmed())
}

fn scopes(markers: &[Marker], graph: &Graph, whole: Option<Origin>) -> Vec<Option<Scope>> {
    let mut scopes: Vec<Option<Scope>> = vec![None; graph.nodes.len()];
    let mut outer: HashMap<u32, Option<Scope>> = HashMap::new();
    scopes[0] = whole.map(|origin| Scope { depth: 1, origin, marker: u32::MAX });
    // The nodes are in the order in which a search from the start finds them.
    for (id, node) in graph.iter() {
        let mut scope = scopes[id as usize];
        if let Node::Marker { index, .. } = node {
            match markers[index as usize] {
                Marker::Atomic(origin) => {
                    outer.insert(index, scope);
                    let depth = scope.map_or(0, |scope| scope.depth) + 1;
                    scope = Some(Scope { depth, origin, marker: index });
                }
                Marker::AtomicEnd => scope = scope.and_then(|scope| outer[&scope.marker]),
                _ => {}
            }
        }
        node.successors().for_each(|next| scopes[next as usize] = scope);
    }
    scopes
}

/// Whether both branches of a fork may get to the end from one offset. Most cannot, since they
/// begin differently. From the nodes that are `sure`, the end is reached whatever the text.
fn can_compete(
    registry: &mut Registry<'_>,
    graph: &Graph,
    sure: &[bool],
    branches: [NodeId; 2],
    seen: &mut NodeSet,
) -> Result<bool, Error> {
    let mut first = |id| First::of(registry, &graph.nodes, id, |id| sure[id as usize], seen);
    let (a, b) = (first(branches[0])?, first(branches[1])?);
    registry.spend(a.classes.len().saturating_mul(b.classes.len()))?;
    let classes = &registry.classes.classes;
    let meets = |&own| {
        b.classes.iter().any(|&other| class::intersect(classes.get(own), classes.get(other)))
    };
    Ok(a.is_nullable || b.is_nullable || a.classes.iter().any(meets))
}

/// The paths from `start`, each up to the point at which it is sure to reach the end. So the guard
/// on the way out of `(?>\d+)` is `\d`, and not `\d+`.
fn rest_of_group(numbering: &mut Numbering, graph: &Graph, sure: &[bool], start: NodeId) -> Graph {
    numbering
        .reachable(start, graph.direction, |id| match graph.nodes[id as usize] {
            _ if sure[id as usize] => Node::Sink { pattern: 0 },
            Node::Mark { next, .. } | Node::Marker { next, .. } => Node::goto(next),
            node => node,
        })
        .trimmed()
}
