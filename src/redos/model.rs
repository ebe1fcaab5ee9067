//! A net, with what is needed to explore it.

use super::contexts::Precision;
use super::net::{Net, Node};
use super::runs::Runs;
use super::symbols::Symbols;
use super::{Budget, Budgeted, Call};
use crate::syntax::Tree;

pub(super) struct Model {
    pub(super) net: Net,
    pub(super) symbols: Symbols,
}

impl Model {
    pub(super) fn new(trees: &[&Tree<'_>], call: Call, budget: &mut Budget) -> Budgeted<Model> {
        let net = Net::new(trees, call, budget)?;
        Ok(Model { symbols: Symbols::new(&net, budget)?, net })
    }

    pub(super) fn runs(&self, precision: Precision, budget: &mut Budget) -> Budgeted<Runs<'_>> {
        Runs::new(&self.net, &self.symbols, precision, budget)
    }

    /// A shadow can follow only one lookbehind, and nothing that branches off it.
    pub(super) fn has_loops_within_shadows(&self) -> bool {
        let looping = |id: u32| matches!(self.net.node(id), Node::Look { body, .. } if self.net.leads_to_loop[body as usize]);
        self.net.stratum(&self.net.lookbehinds(), true).0.into_iter().any(looping)
    }
}
