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
    let Model { nfa, symbols } = Model::new(&trees, Drive { iterates: false, ..drive }, budget)?;
    if !nfa.exact {
        return Ok(None);
    }
    let contexts = Contexts::new(&nfa, &symbols, Precision::Full, budget)?;
    let result = |equivalence: Equivalence, text: Option<String>| {
        let differs_on = text.and_then(|text| nfa.units.decode(&text));
        Ok(Some(Comparison { equivalence, differs_on }))
    };
    let walker = Walker::new(&nfa, &contexts, drive, trees[0].groups.len());
    if let Some(context) = contexts.initial().find(|&context| walker.finds(context).is_none()) {
        return result(Equivalence::Unproved, Some(contexts.suffix(context, &symbols)));
    }
    let starts = contexts.initial().filter_map(|context| walker.begin(context, true));
    let walks = (!trees.iter().any(|tree| captures_in_lookaround(tree))).then(|| {
        Graph::explore(starts, budget, |walks, moves, budget| walker.expand(walks, moves, budget))
    });
    let Some(Ok(walks)) = walks else { return result(Equivalence::Language, None) };
    for (in_first, equivalence) in [(true, Equivalence::Language), (false, Equivalence::FirstMatch)]
    {
        let has_parted = |id: Id| matches!(*walks.key(id), Walks::Parted { is_first, .. } if is_first == in_first);
        let cost = |label: &Option<Label>| label.as_ref().map_or(0, |label| symbols.cost(label));
        if let Some(path) = walks.path(0..walks.starts, has_parted, cost)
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
    result(Equivalence::Matches, None)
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
    drive: Drive,
    /// Only a group that some round unsets needs `unset`, which would multiply the states.
    unset: Vec<Agreement>,
}

impl<'n> Walker<'n> {
    fn new(nfa: &'n OrderedNfa, contexts: &'n Contexts, drive: Drive, groups: usize) -> Walker<'n> {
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
        Walker { nfa, contexts, drive, unset }
    }

    /// Whether the call succeeds from here, if both agree on that.
    fn finds(&self, context: Id) -> Option<bool> {
        let [a, b] = [0, 1]
            .map(|i| self.contexts.outcomes(context)[self.nfa.roots[i] as usize].may_succeed());
        (a == b).then_some(a)
    }

    fn begin(&self, context: Id, is_first: bool) -> Option<Walks> {
        let at = [self.nfa.roots[0], self.nfa.roots[1]];
        match self.finds(context) {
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
        match next_a.zip(next_b) {
            // A read that is live in a context passes every symbol that leads on from it.
            Some(at) => moves.extend(following.iter().map(|&(context, ref label)| {
                (
                    Walks::Going { at: at.into(), context, groups: groups.clone(), is_first },
                    Some(label.clone()),
                )
            })),
            None if next_a != next_b
                || !groups[0].opened
                || groups.iter().any(|group| !group.captured) =>
            {
                moves.push((Walks::Parted { context, is_first }, None));
            }
            None if !self.drive.scans && !self.drive.iterates => {}
            // After an empty match, a search moves on by one character.
            None if a[0].0 => moves.extend(following.iter().filter_map(|(next, label)| {
                Some((self.begin(*next, false)?, Some(label.clone())))
            })),
            None => moves.extend(self.begin(context, false).map(|walks| (walks, None))),
        }
        Ok(())
    }

    /// Follows the preferred path to its next read, or its end. Returns the node after that read,
    /// and for each group whether it was opened and what it holds.
    fn walk(&self, mut id: Id, context: Id) -> (Option<Id>, Vec<(bool, Capture)>) {
        let outcomes = self.contexts.outcomes(context);
        let mut groups = vec![(false, Capture::AsBefore); self.unset.len()];
        loop {
            id = match self.nfa.node(id) {
                Node::Accept | Node::Matched(_) | Node::Fail | Node::Both(..) => {
                    return (None, groups);
                }
                Node::Read(read) => return (Some(read.next), groups),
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
