//! The simplified copy of a pattern from which automata and scanners are built.

use super::graph::Graph;
use super::{ClassId, Direction};
use crate::syntax::{Boundary, EmptyRounds, Order};

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Class(ClassId),
    Test(Test),
    /// With no items, the empty string.
    Concat(Box<[Expr]>),
    /// At least one branch.
    Alternation(Box<[Expr]>),
    Repeat(Box<Repeat>),
    /// Notes where `body` starts and ends, in the slots `2 * index` and `2 * index + 1`.
    Group {
        index: u32,
        body: Box<Expr>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    pub(crate) body: Expr,
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
    pub(crate) greedy: bool,
    pub(crate) empty_rounds: EmptyRounds,
    /// The length of one round.
    pub(crate) round: Length,
    /// An atomic group or a backreference works on each of its rounds, so it gets no counter.
    pub(crate) is_written: bool,
}

/// Something that reads nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    /// An index into the program's assertions. The two neighbouring symbols decide it.
    Assertion(u32),
    /// The text has to be asked.
    Look(LookId),
    /// Always holds, and notes this encoded `Tag`.
    Mark(u32),
    /// Something that only a `Graph` can say, by its index in the lowering. An `Expr` with one is an
    /// outline for the scanners: it matches all that its graph does, and perhaps more.
    Marker(u32),
}

/// Holds where the symbols before and after an offset are in one of these pairs of classes.
pub(crate) type Assertion = [(ClassId, ClassId); 2];

/// Inner looks have lower ids than those around them.
pub(crate) type LookId = u32;

#[derive(Debug)]
pub(crate) enum Look {
    Around(Lookaround),
    /// A Unicode word assertion in a pattern that reads bytes, where one symbol is too little.
    Word(Boundary),
}

#[derive(Debug)]
pub(crate) struct Lookaround {
    pub(crate) body: Expr,
    /// What is run in place of `body`, if that has markers.
    pub(super) graph: Option<Graph>,
    /// The side of the offset on which the body lies.
    pub(crate) direction: Direction,
    pub(crate) negated: bool,
    /// How the groups of a lookbehind are found.
    pub(crate) order: Order,
    /// The most units that the body reads, or `usize::MAX`.
    pub(crate) max_len: usize,
    /// What it is and how it was written, if it looks ahead without limit.
    pub(crate) unbounded: Option<Box<str>>,
}

/// Bounds on the number of units in a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Length {
    pub(crate) min: usize,
    /// `usize::MAX` if there is no bound.
    pub(crate) max: usize,
}

impl Length {
    pub(crate) const ZERO: Length = Length::exactly(0);

    pub(crate) const fn exactly(len: usize) -> Length {
        Length { min: len, max: len }
    }

    pub(crate) fn then(self, next: Length) -> Length {
        Length { min: self.min.saturating_add(next.min), max: self.max.saturating_add(next.max) }
    }

    pub(crate) fn or(self, other: Length) -> Length {
        Length { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub(crate) fn times(self, min: u32, max: Option<u32>) -> Length {
        let max = max.map_or(usize::MAX, |max| max as usize);
        Length { min: self.min.saturating_mul(min as usize), max: self.max.saturating_mul(max) }
    }

    pub(crate) fn fixed(self) -> Option<usize> {
        (self.min == self.max).then_some(self.min)
    }

    pub(crate) fn is_bounded(self) -> bool {
        self.max != usize::MAX
    }
}

impl Expr {
    pub(crate) fn empty() -> Expr {
        Expr::Concat(Box::new([]))
    }

    /// The items of a concatenation. Anything else is its own only item.
    pub(crate) fn items(&self) -> &[Expr] {
        match self {
            Expr::Concat(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    /// What the groups around this hold.
    pub(crate) fn ungrouped(&self) -> &Expr {
        match self {
            Expr::Group { body, .. } => body.ungrouped(),
            other => other,
        }
    }

    pub(crate) fn length(&self) -> Length {
        match self {
            Expr::Class(_) => Length::exactly(1),
            Expr::Test(_) => Length::ZERO,
            Expr::Concat(items) => items.iter().map(Expr::length).fold(Length::ZERO, Length::then),
            Expr::Alternation(branches) => Expr::length_of_any(branches),
            Expr::Repeat(repeat) => repeat.round.times(repeat.min, repeat.max),
            Expr::Group { body, .. } => body.length(),
        }
    }

    pub(crate) fn length_of_any(branches: &[Expr]) -> Length {
        branches.iter().map(Expr::length).reduce(Length::or).unwrap_or(Length::ZERO)
    }

    /// Keeps each repeat in it from getting a counter.
    pub(super) fn write_out(&mut self) {
        match self {
            Expr::Class(_) | Expr::Test(_) => {}
            Expr::Concat(parts) | Expr::Alternation(parts) => {
                parts.iter_mut().for_each(Expr::write_out)
            }
            Expr::Repeat(repeat) => {
                repeat.is_written = true;
                repeat.body.write_out();
            }
            Expr::Group { body, .. } => body.write_out(),
        }
    }

    /// Visits each class and test, but not the bodies of looks.
    pub(crate) fn for_each_leaf(&self, visit: &mut impl FnMut(&Expr)) {
        match self {
            Expr::Class(_) | Expr::Test(_) => visit(self),
            Expr::Concat(parts) | Expr::Alternation(parts) => {
                parts.iter().for_each(|part| part.for_each_leaf(visit));
            }
            Expr::Repeat(repeat) => repeat.body.for_each_leaf(visit),
            Expr::Group { body, .. } => body.for_each_leaf(visit),
        }
    }

    /// Visits the classes that `direction` can read first, and returns whether it can read none.
    pub(crate) fn first(&self, direction: Direction, visit: &mut impl FnMut(ClassId)) -> bool {
        match self {
            Expr::Class(class) => {
                visit(*class);
                false
            }
            Expr::Test(_) => true,
            Expr::Concat(items) => direction.order(items).all(|item| item.first(direction, visit)),
            Expr::Alternation(branches) => {
                branches.iter().filter(|branch| branch.first(direction, visit)).count() > 0
            }
            Expr::Repeat(repeat) => repeat.body.first(direction, visit) || repeat.min == 0,
            Expr::Group { body, .. } => body.first(direction, visit),
        }
    }
}
