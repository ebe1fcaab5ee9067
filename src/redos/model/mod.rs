//! A model of the backtracker: an ordered NFA, its liveness, and the product of the two.

pub(super) mod contexts;
pub(super) mod graph;
pub(super) mod nfa;
pub(super) mod product;
mod step_count;
pub(super) mod symbols;
mod unfold;

use super::budget::{Budget, Budgeted};
use super::pattern::drive::Drive;
use crate::syntax::Tree;
use contexts::Precision;
use nfa::{Node, OrderedNfa};
use product::Product;
use symbols::Symbols;

/// An NFA, with the symbols on which it is explored.
pub(crate) struct Model {
    pub(crate) nfa: OrderedNfa,
    pub(crate) symbols: Symbols,
}

impl Model {
    pub(crate) fn new(trees: &[&Tree<'_>], drive: Drive, budget: &mut Budget) -> Budgeted<Model> {
        Model::of(OrderedNfa::new(trees, drive, budget)?, budget)
    }

    pub(crate) fn of(nfa: OrderedNfa, budget: &mut Budget) -> Budgeted<Model> {
        Ok(Model { symbols: Symbols::new(&nfa, budget)?, nfa })
    }

    pub(crate) fn product(
        &self,
        precision: Precision,
        budget: &mut Budget,
    ) -> Budgeted<Product<'_>> {
        Product::new(&self.nfa, &self.symbols, precision, budget)
    }

    /// The product can follow only one lookbehind, and nothing that branches off it.
    pub(crate) fn has_loops_nested_in_lookbehinds(&self) -> bool {
        let looping = |id: u32| matches!(self.nfa.node(id), Node::Look { body, .. } if self.nfa.leads_to_loop[body as usize]);
        self.nfa.same_direction(&self.nfa.lookbehinds(), true).0.into_iter().any(looping)
    }
}
