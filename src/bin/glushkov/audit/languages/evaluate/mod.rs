//! Works out the string that an expression gives. A part that cannot be worked out is a hole.

mod calls;
mod evaluator;
mod formats;
mod functions;
mod strings;

use tree_sitter::Node;

use super::constant::Constant;
use super::reader::Reader;
use evaluator::Evaluator;

impl<'t> Reader<'t> {
    /// It may have holes.
    pub fn constant(&self, node: Node<'t>) -> Option<Constant<'t>> {
        Evaluator::run(self, |it| it.text(node))
    }

    /// The string, if all of it is known.
    pub fn exact(&self, node: Node<'t>) -> Option<String> {
        Some(self.constant(node).filter(Constant::is_exact)?.text().into_owned())
    }

    /// The pattern of a JavaScript literal, or of a name for one.
    pub fn literal(&self, regex: Node<'t>) -> Option<Constant<'t>> {
        Evaluator::run(self, |it| it.literal(regex))
    }

    /// The same as `constant`, where a hole will do for all of it.
    pub fn part(&self, node: Node<'t>) -> Option<Constant<'t>> {
        Evaluator::run(self, |it| Some(it.part(node)))
    }

    pub fn integer(&self, node: Node<'t>) -> Option<u32> {
        if !matches!(node.kind(), "number" | "integer") && !node.kind().ends_with("integer_literal")
        {
            return None;
        }
        let text = self.source.of(node);
        match text.strip_prefix('0') {
            // Whether `010` is octal depends on the language.
            Some(rest) if !rest.is_empty() => u32::from_str_radix(rest.strip_prefix('x')?, 16).ok(),
            _ => text.parse().ok(),
        }
    }
}
