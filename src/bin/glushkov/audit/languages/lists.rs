//! Lists whose items the file shows, and arguments that are one of several expressions.

use tree_sitter::Node;

use super::reader::{EXPRESSION_SIZE, Reader};
use crate::audit::grammar::Language;
use crate::audit::source::parts;

/// How many conditions and loops one argument is followed through.
const MAX_DEPTH: usize = 4;

impl<'t> Reader<'t> {
    /// The items of a list that is written out, unless the file goes on to change it.
    pub fn items(&self, node: Node<'t>) -> Option<Vec<Node<'t>>> {
        let list = self.names.resolve(node);
        let items = match (list.kind(), self.source.language) {
            ("array_creation_expression", Language::Java) => {
                parts(list.child_by_field_name("value")?)
            }
            ("array_creation_expression", _) => {
                parts(list).into_iter().filter_map(|item| parts(item).pop()).collect()
            }
            ("list" | "tuple" | "expression_list" | "array" | "array_initializer", _) => {
                parts(list)
            }
            ("method_invocation", _) => {
                let call = self.source.call(list)?;
                let maker = (self.source.of(call.receiver?), call.name);
                matches!(maker, ("List", "of") | ("Arrays", "asList")).then_some(call.arguments)?
            }
            _ => return None,
        };
        (self.charge(items.len() * EXPRESSION_SIZE) && !self.uses.is_changed(list)).then_some(items)
    }

    /// The branches of a condition, the items that a loop goes through, or else `node` itself.
    pub fn choices(&self, node: Node<'t>) -> Vec<Node<'t>> {
        let mut choices = vec![node];
        for _ in 0..MAX_DEPTH {
            let expand = |it| self.branches(it).or_else(|| self.rounds(it)).unwrap_or(vec![it]);
            choices = choices.into_iter().flat_map(expand).collect();
        }
        choices
    }

    fn branches(&self, node: Node<'t>) -> Option<Vec<Node<'t>>> {
        let choice = self.names.resolve(node);
        if !matches!(choice.kind(), "conditional_expression" | "ternary_expression") {
            return None;
        }
        match (self.source.language, &parts(choice)[..]) {
            (Language::Python, &[then, _, otherwise]) | (_, &[_, then, otherwise]) => {
                self.charge(EXPRESSION_SIZE).then(|| vec![then, otherwise])
            }
            _ => None,
        }
    }

    /// What a loop's variable holds in each round.
    fn rounds(&self, node: Node<'t>) -> Option<Vec<Node<'t>>> {
        let (list, column) = self.names.iterated(self.names.resolve(node))?;
        let rows = self.items(list).filter(|rows| !rows.is_empty())?;
        let Some(column) = column else { return Some(rows) };
        rows.into_iter().map(|row| self.items(row)?.get(column).copied()).collect()
    }
}
