//! From the cycles that an attack pumps to the parts of the pattern that make them.

use std::ops::Range;

use hashbrown::HashSet;

use super::ambiguity::{Order, Witness};
use crate::redos::model::graph::Id;
use crate::redos::model::nfa::{Node, OrderedNfa, Read, Role};
use crate::redos::pattern::counts::is_large;
use crate::redos::pattern::prepared::Prepared;
use crate::syntax::{self, Kind, Span};

#[derive(Clone, Debug, Default)]
pub(crate) struct Blame {
    /// In order, and none inside another.
    pub(crate) hotspots: Vec<Range<usize>>,
    /// One of the cycles is the search itself, which tries each offset in turn.
    pub(crate) search: bool,
    /// It is a loop over all matches, and passes through them.
    pub(crate) matches: bool,
    /// A hotspot is in a lookbehind that runs left to right.
    pub(crate) lookbehind: bool,
}

impl Blame {
    pub(crate) fn new(prepared: &Prepared<'_>, nfa: &OrderedNfa, witness: &Witness) -> Blame {
        let (root, mut blame) = (&prepared.written.root, Blame::default());
        for cycle in &witness.cycles {
            let roles = cycle.iter().filter_map(|&id| {
                if let Node::Read(read) = nfa.node(id) { Some(read.role) } else { None }
            });
            blame.search |= roles.clone().any(|role| role == Role::Scan);
            // The whole pattern is not to blame for matching again.
            if goes_through_a_match(nfa, cycle) {
                (blame.search, blame.matches) = (true, true);
                continue;
            }
            let spans = roles.filter_map(|role| {
                if let Role::Step(span) | Role::Arm(span) = role { Some(span) } else { None }
            });
            let hull =
                spans.reduce(|a, b| Span { start: a.start.min(b.start), end: a.end.max(b.end) });
            let span = hull.map(|hull| innermost_loop(root, hull, witness.order).unwrap_or(hull));
            blame.hotspots.extend(span.map(Span::range));
        }
        blame.hotspots.sort_unstable_by_key(|range| (range.start, std::cmp::Reverse(range.end)));
        blame.hotspots.dedup_by(|inner, outer| inner.end <= outer.end);
        blame.lookbehind = prepared
            .forward_lookbehinds
            .iter()
            .any(|body| blame.hotspots.iter().any(|spot| body.span.range().contains(&spot.start)));
        blame
    }
}

/// Whether one read of `cycle` can follow another only by the end of a match.
fn goes_through_a_match(nfa: &OrderedNfa, cycle: &[Id]) -> bool {
    let is_cut = |(&from, &to): (&Id, &Id)| {
        let Node::Read(Read { backward: false, next, .. }) = nfa.node(from) else { return false };
        let (mut stack, mut seen) = (vec![next], HashSet::new());
        while let Some(id) = stack.pop() {
            if seen.insert(id) && !matches!(nfa.node(id), Node::Matched(_)) {
                stack.extend(nfa.node(id).within().into_iter().flatten());
            }
        }
        !seen.contains(&to)
    };
    nfa.every_start.is_some() && cycle.iter().zip(cycle.iter().cycle().skip(1)).any(is_cut)
}

fn innermost_loop(node: &syntax::Node<'_>, reads: Span, order: Order) -> Option<Span> {
    if reads.start < node.span.start || node.span.end < reads.end {
        return None;
    }
    let inner = node.children().iter().find_map(|child| innermost_loop(child, reads, order));
    let Kind::Repeat(repeat) = node.kind else { return inner };
    // In `(a+)+`, the inner loop has only one way to read a text.
    let has_choices = !matches!(repeat.body.kind, Kind::Char(_) | Kind::Class(_));
    let is_loop =
        (repeat.max.is_none() || is_large(repeat)) && (has_choices || order != Order::Exponential);
    inner.or(is_loop.then_some(node.span))
}
