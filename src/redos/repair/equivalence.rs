//! Proves what two patterns have in common, on the contexts of one NFA that holds both.
//!
//! They succeed on the same texts if their outcomes agree in every context that can begin one. For
//! their matches, both preferred paths are walked side by side through every sequence of contexts.

use crate::redos::budget::{Budget, Budgeted};
use crate::redos::model::Model;
use crate::redos::model::contexts::{Contexts, Precision};
use crate::redos::model::graph::{Graph, Id};
use crate::redos::model::nfa::{Mark, Node, OrderedNfa, Outcome};
use crate::redos::model::symbols::Label;
use crate::redos::pattern::drive::Drive;
use crate::syntax::{Kind, Tree};

/// From the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Equivalence {
    Unproved,
    /// The call succeeds on the same texts.
    Language,
    /// With the same span and groups.
    FirstMatch,
    /// And a search that goes on from there finds the same matches too.
    Matches,
}

#[derive(Clone, Debug)]
pub(super) struct Comparison {
    pub(super) equivalence: Equivalence,
    /// A text that rules out the next stronger equivalence.
    pub(super) differs_on: Option<String>,
}

/// How one group stands in the two walks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Agreement {
    opened: bool,
    captured: bool,
    /// It is known to be unset in both.
    unset: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Walks {
    Going { at: [Id; 2], context: Id, groups: Vec<Agreement>, is_first: bool },
    Parted { context: Id, is_first: bool },
}

/// Where a walk leaves an offset.
enum Stop {
    /// By a read, to this node.
    Read(Id),
    /// With a match, after which a loop over all matches goes on at this node.
    End(Option<Id>),
}

/// What a group holds after the marks at one offset.
#[derive(Clone, Copy, PartialEq)]
enum Capture {
    AsBefore,
    Unset,
    UpToHere,
    EmptyHere,
}

/// `None` if a backreference rules out a proof.
pub(super) fn compare(
    trees: [&Tree<'_>; 2],
    drive: Drive,
    budget: &mut Budget,
) -> Budgeted<Option<Comparison>> {
    // A repair for a search holds in a loop over all matches too.
    let drive = Drive { iterates: drive.iterates || drive.scans, ..drive };
    let Model { nfa, symbols } = Model::new(&trees, drive, budget)?;
    if !nfa.exact {
        return Ok(None);
    }
    let contexts = Contexts::new(&nfa, &symbols, Precision::Full, budget)?;
    let result = |equivalence: Equivalence, text: Option<String>| {
        let differs_on = text.and_then(|text| nfa.units.decode(&text));
        Ok(Some(Comparison { equivalence, differs_on }))
    };
    let walker = Walker::new(&nfa, &contexts, trees[0].groups.len());
    let roots = [nfa.roots[0], nfa.roots[1]];
    if let Some(context) =
        contexts.initial().find(|&context| walker.finds(roots, context).is_none())
    {
        return result(Equivalence::Unproved, Some(contexts.suffix(context, &symbols)));
    }
    // A lexer makes its call at any offset, and a lookbehind then sees the text before.
    let elsewhere = (0..contexts.places.len() as Id)
        .filter(|&id| !drive.scans && !contexts.places[id as usize].at_start);
    let starts: Vec<Walks> =
        contexts.initial().filter_map(|context| walker.begin(roots, context, true)).collect();
    let initial = 0..starts.len() as Id;
    let starts = starts
        .into_iter()
        .chain(elsewhere.filter_map(|context| walker.begin(roots, context, false)));
    let walks = (!trees.iter().any(|tree| captures_in_lookaround(tree))).then(|| {
        Graph::explore(starts, budget, |walks, moves, budget| walker.expand(walks, moves, budget))
    });
    let Some(Ok(walks)) = walks else { return result(Equivalence::Language, None) };
    for (in_first, equivalence) in [(true, Equivalence::Language), (false, Equivalence::FirstMatch)]
    {
        let has_parted = |id: Id| matches!(*walks.key(id), Walks::Parted { is_first, .. } if is_first == in_first);
        let cost = |label: &Option<Label>| label.as_ref().map_or(0, |label| symbols.cost(label));
        if let Some(path) = walks.path(initial.clone(), has_parted, cost)
            && let Walks::Parted { context, .. } = *walks.key(path.last)
        {
            let text: String = path
                .edges
                .into_iter()
                .flatten()
                .map(|label| symbols.examples[label.first()])
                .collect();
            return result(equivalence, Some(text + &contexts.suffix(context, &symbols)));
        }
    }
    let has_parted = walks.keys.iter().any(|walks| matches!(walks, Walks::Parted { .. }));
    result(if has_parted { Equivalence::FirstMatch } else { Equivalence::Matches }, None)
}

/// The walks do not enter lookarounds.
fn captures_in_lookaround(tree: &Tree<'_>) -> bool {
    let mut found = false;
    tree.root.walk(&mut |node| {
        if matches!(node.kind, Kind::Look(look) if !look.negated) {
            node.walk(&mut |inner| {
                found |= matches!(inner.kind, Kind::Group(group) if group.index.is_some())
            });
        }
    });
    found
}

struct Walker<'n> {
    nfa: &'n OrderedNfa,
    contexts: &'n Contexts,
    /// Only a group that some round unsets needs `unset`, which would multiply the states.
    unset: Vec<Agreement>,
}

impl<'n> Walker<'n> {
    fn new(nfa: &'n OrderedNfa, contexts: &'n Contexts, groups: usize) -> Walker<'n> {
        let mut unset = vec![Agreement { opened: true, captured: true, unset: false }; groups];
        for node in &nfa.nodes {
            if let Node::Mark(Mark::Clear { first, count }, _) = *node {
                unset
                    .iter_mut()
                    .skip(first as usize)
                    .take(count as usize)
                    .for_each(|group| group.unset = true);
            }
        }
        Walker { nfa, contexts, unset }
    }

    /// Whether the call succeeds from here, if both agree on that.
    fn finds(&self, from: [Id; 2], context: Id) -> Option<bool> {
        let [a, b] = from.map(|id| self.contexts.outcomes(context)[id as usize].may_succeed());
        (a == b).then_some(a)
    }

    fn begin(&self, at: [Id; 2], context: Id, is_first: bool) -> Option<Walks> {
        match self.finds(at, context) {
            Some(finds) => {
                finds.then(|| Walks::Going { at, context, groups: self.unset.clone(), is_first })
            }
            None => Some(Walks::Parted { context, is_first }),
        }
    }

    fn expand(
        &self,
        walks: &Walks,
        moves: &mut Vec<(Walks, Option<Label>)>,
        budget: &mut Budget,
    ) -> Budgeted<()> {
        let &Walks::Going { at, context, ref groups, is_first } = walks else { return Ok(()) };
        let following = &self.contexts.next[context as usize];
        budget.spend((groups.len() + 8) * (following.len() + 4))?;
        let [(next_a, a), (next_b, b)] = at.map(|node| self.walk(node, context));
        let agree = |(group, before): (usize, &Agreement)| {
            let ((opens_a, a), (opens_b, b)) = (a[group], b[group]);
            let [a, b] = [a, b].map(|it| {
                if it == Capture::AsBefore && before.unset { Capture::Unset } else { it }
            });
            Agreement {
                opened: opens_a == opens_b && (opens_a || before.opened),
                captured: a == b
                    && match a {
                        Capture::AsBefore => before.captured,
                        Capture::UpToHere => before.opened,
                        Capture::Unset | Capture::EmptyHere => true,
                    },
                unset: a == Capture::Unset && b == Capture::Unset,
            }
        };
        let groups: Vec<Agreement> = groups.iter().enumerate().map(agree).collect();
        let agree = groups[0].opened && groups.iter().all(|group| group.captured);
        match [next_a, next_b] {
            // A read that is live in a context passes every symbol that leads on from it.
            [Stop::Read(a), Stop::Read(b)] => {
                moves.extend(following.iter().map(|&(context, ref label)| {
                    (
                        Walks::Going { at: [a, b], context, groups: groups.clone(), is_first },
                        Some(label.clone()),
                    )
                }))
            }
            [Stop::End(a), Stop::End(b)] if agree => {
                let next = a.zip(b).and_then(|at| self.begin(at.into(), context, false));
                moves.extend(next.map(|walks| (walks, None)));
            }
            _ => moves.push((Walks::Parted { context, is_first }, None)),
        }
        Ok(())
    }

    /// Follows the preferred path to its next read, or its end. Returns that, and
    /// for each group whether it was opened and what it holds.
    fn walk(&self, mut id: Id, context: Id) -> (Stop, Vec<(bool, Capture)>) {
        let outcomes = self.contexts.outcomes(context);
        let mut groups = vec![(false, Capture::AsBefore); self.unset.len()];
        loop {
            id = match self.nfa.node(id) {
                Node::Accept | Node::Fail | Node::Both(..) => return (Stop::End(None), groups),
                Node::Matched(next) => return (Stop::End(Some(next)), groups),
                Node::Read(read) => return (Stop::Read(read.next), groups),
                Node::Fork(first, second) => {
                    if outcomes[first as usize] == Outcome::FAILS {
                        second
                    } else {
                        first
                    }
                }
                Node::Mark(mark, next) => {
                    let (first, count) = match mark {
                        Mark::Open(group) | Mark::Close(group) => (group, 1),
                        Mark::Clear { first, count } => (first, count),
                    };
                    for (opened, capture) in
                        groups.iter_mut().skip(first as usize).take(count as usize)
                    {
                        match mark {
                            Mark::Open(_) => *opened = true,
                            Mark::Close(_) => {
                                *capture =
                                    if *opened { Capture::EmptyHere } else { Capture::UpToHere }
                            }
                            Mark::Clear { .. } => *capture = Capture::Unset,
                        }
                    }
                    next
                }
                Node::Edge { next, .. }
                | Node::Look { next, .. }
                | Node::Fence(next)
                | Node::Commit(next)
                | Node::Maybe(next) => next,
            };
        }
    }
}
