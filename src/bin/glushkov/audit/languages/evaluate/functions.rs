//! Small functions of the same file, and comprehensions, which are run on known strings.

use tree_sitter::Node;

use super::evaluator::Evaluator;
use crate::audit::languages::constant::Constant;
use crate::audit::source::{descendants, is_name, parts};

/// The bytes of a function that is run, and the items of a comprehension.
const MAX_FUNCTION: usize = 2000;
const MAX_ROUNDS: usize = 300;

impl<'t> Evaluator<'_, 't> {
    /// What a function with one `return` gives for these arguments.
    pub fn apply(&mut self, callee: Node<'t>, arguments: &[Node<'t>]) -> Option<Constant<'t>> {
        let (source, function) = (self.reader.source, self.function(callee)?);
        let result = returned(function)?;
        let list = function.child_by_field_name("parameters");
        let parameters = list
            .map(parts)
            .unwrap_or_else(|| function.child_by_field_name("parameter").into_iter().collect());
        let is_spread = |it: &Node<'t>| source.of(*it).starts_with(['*', '.']);
        if arguments.iter().chain(&parameters).any(is_spread) {
            return None;
        }
        let mut bindings = Vec::new();
        for (index, parameter) in parameters.into_iter().enumerate() {
            let field = |name: &str| parameter.child_by_field_name(name);
            let name = if is_name(parameter) { parameter } else { parameter.named_child(0)? };
            let given = self.reader.argument(arguments, index, source.of(name));
            bindings.push((name, given.or(field("value")).or(field("right"))?));
        }
        self.with_bindings(function, &bindings, result)
    }

    /// The strings of `[f(x) for x in list]` or `list.map(x => f(x))`.
    pub fn mapped(&mut self, node: Node<'t>) -> Option<Vec<Constant<'t>>> {
        let (reader, node) = (self.reader, self.reader.names.resolve(node));
        let items = |list| reader.items(list).filter(|it| it.len() <= MAX_ROUNDS);
        match (reader.source.call(node), node.kind(), &parts(node)[..]) {
            (Some(call), ..) if call.name == "map" && call.arguments.len() == 1 => {
                let step = |item| self.apply(call.arguments[0], &[item]);
                items(call.receiver?)?.into_iter().map(step).collect()
            }
            (_, "list_comprehension" | "generator_expression", &[body, clause]) => {
                let name = clause.child_by_field_name("left").filter(|&it| is_name(it))?;
                let step = |item| self.with_bindings(body, &[(name, item)], body);
                items(clause.child_by_field_name("right")?)?.into_iter().map(step).collect()
            }
            _ => None,
        }
    }

    fn function(&self, callee: Node<'t>) -> Option<Node<'t>> {
        let (source, callee) = (self.reader.source, self.reader.names.resolve(callee));
        let function = match is_name(callee) {
            true => source.parent(self.reader.names.only_binding(callee)?)?,
            false => callee,
        };
        let is_plain = match function.kind() {
            "function_definition" => source.parent(function)?.kind() != "decorated_definition",
            kind => matches!(
                kind,
                "lambda" | "arrow_function" | "function_expression" | "function_declaration"
            ),
        };
        // The one parameter of `x => …` has that function for its parent too.
        let is_own = callee == function || function.child_by_field_name("name").is_some();
        (is_plain && is_own && function.byte_range().len() <= MAX_FUNCTION).then_some(function)
    }
}

fn returned(function: Node<'_>) -> Option<Node<'_>> {
    let body = function.child_by_field_name("body")?;
    if !body.kind().ends_with("block") {
        return Some(body);
    }
    let first = descendants(body).find(|it| it.kind() == "return_statement")?;
    parts(first).pop().filter(|_| parts(body).pop() == Some(first))
}
