//! What a `Test::Marker` stands for.

use super::registry::Origin;
use crate::automaton::{Direction, Expr};
use crate::syntax::{Comparison, Order, Span};

pub(super) enum Marker {
    /// The side of an atomic group that is read first.
    Atomic(Origin),
    AtomicEnd,
    /// What is read from here to the next `ReferenceEnd` must be the text of a group.
    Reference {
        group: u32,
        comparison: Comparison,
    },
    ReferenceEnd,
    /// A lookaround that depends on the groups outside it, or they on it.
    Look(Box<OpenLook>),
    /// Asks for a graph and no more, since read backward the `Expr` would match too much.
    Plain,
}

/// What a lookaround is, apart from its body.
#[derive(Clone, Copy)]
pub(super) struct LookKind {
    pub(super) direction: Direction,
    pub(super) order: Order,
    pub(super) negated: bool,
    /// A search fills the groups in it.
    pub(super) has_groups: bool,
    pub(super) origin: Origin,
}

impl LookKind {
    /// The way in which its preferred path reads the text.
    pub(super) fn reading(self) -> Direction {
        self.direction.of_groups(self.order)
    }
}

pub(super) struct OpenLook {
    pub(super) kind: LookKind,
    pub(super) body: Expr,
    /// The groups that it refers to.
    pub(super) reads: Vec<u32>,
    /// The groups that it can set.
    pub(super) writes: Vec<u32>,
    /// It is read from a start that depends on the text, so no one path is the preferred one.
    pub(super) has_many_starts: bool,
}

/// The groups of a pattern whose values have to be known while it is matched.
#[derive(Default)]
pub(super) struct Watched {
    /// Each with the place of the first reference to it, sorted.
    pub(super) referenced: Vec<(u32, Span)>,
    /// Each with what all references to it take for equal, sorted. Its texts need not tell that apart.
    pub(super) comparisons: Vec<(u32, Comparison)>,
    /// Those that one pass through a lookaround may set and a later one may leave, sorted.
    pub(super) kept: Vec<u32>,
}

impl Watched {
    pub(super) fn reference_to(&self, group: u32) -> Option<Span> {
        let index = self.referenced.binary_search_by_key(&group, |reference| reference.0);
        Some(self.referenced[index.ok()?].1)
    }

    /// The rule by which all references to a group compare its text.
    pub(super) fn comparison_of(&self, group: u32) -> Comparison {
        let index = self.comparisons.binary_search_by_key(&group, |pair| pair.0);
        index.map_or(Comparison::EXACT, |index| self.comparisons[index].1)
    }

    pub(super) fn is_kept(&self, group: u32) -> bool {
        self.kept.binary_search(&group).is_ok()
    }

    pub(super) fn contains(&self, group: u32) -> bool {
        self.reference_to(group).is_some() || self.is_kept(group)
    }
}
