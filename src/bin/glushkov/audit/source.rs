//! A source file and its tree, and what its names are bound to.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use tree_sitter::{Node, Parser, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    JavaScript,
    Python,
    Java,
    Php,
}

const SCOPES: &[&str] = &[
    "function_definition",
    "lambda",
    "class_definition",
    "function_declaration",
    "function_expression",
    "generator_function_declaration",
    "generator_function",
    "arrow_function",
    "method_definition",
    "method_declaration",
    "constructor_declaration",
    "lambda_expression",
    "anonymous_function",
    "class_declaration",
    "enum_declaration",
    "interface_declaration",
];
/// What holds names that get their values at run time, and the field that has them.
const BINDERS: &[(&str, &str)] = &[
    ("function_definition", "parameters"),
    ("lambda", "parameters"),
    ("function_declaration", "parameters"),
    ("function_expression", "parameters"),
    ("generator_function_declaration", "parameters"),
    ("generator_function", "parameters"),
    ("arrow_function", "parameters"),
    ("arrow_function", "parameter"),
    ("method_definition", "parameters"),
    ("method_declaration", "parameters"),
    ("constructor_declaration", "parameters"),
    ("lambda_expression", "parameters"),
    ("anonymous_function", "parameters"),
    ("for_statement", "left"),
    ("for_in_statement", "left"),
    ("for_in_clause", "left"),
    ("enhanced_for_statement", "name"),
    ("as_pattern", "alias"),
    ("named_expression", "name"),
    ("catch_clause", "parameter"),
    ("augmented_assignment", "left"),
    ("augmented_assignment_expression", "left"),
];

/// The language of a file, by its name, and its grammar.
pub fn language(path: &Path) -> Option<(Language, tree_sitter::Language)> {
    let (language, grammar) = match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "js" | "mjs" | "cjs" | "jsx" => (Language::JavaScript, tree_sitter_javascript::LANGUAGE),
        "ts" | "mts" | "cts" => (Language::JavaScript, tree_sitter_typescript::LANGUAGE_TYPESCRIPT),
        "tsx" => (Language::JavaScript, tree_sitter_typescript::LANGUAGE_TSX),
        "py" | "pyw" | "pyi" => (Language::Python, tree_sitter_python::LANGUAGE),
        "java" => (Language::Java, tree_sitter_java::LANGUAGE),
        "php" | "phtml" => (Language::Php, tree_sitter_php::LANGUAGE_PHP),
        _ => return None,
    };
    Some((language, grammar.into()))
}

pub fn parse(text: &str, grammar: &tree_sitter::Language) -> Option<Tree> {
    let mut parser = Parser::new();
    parser.set_language(grammar).ok()?;
    parser.parse(text, None)
}

/// `node` and all below it, each before its children.
pub fn descendants(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let (mut cursor, mut is_done) = (node.walk(), false);
    std::iter::from_fn(move || {
        let next = (!is_done).then(|| cursor.node())?;
        if !cursor.goto_first_child() {
            while !is_done && !cursor.goto_next_sibling() {
                is_done = !cursor.goto_parent();
            }
        }
        Some(next)
    })
}

/// The children that are not punctuation or comments.
pub fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// What a declaration or a plain assignment binds, and to what.
pub fn assignment(node: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let field = |name: &str| node.child_by_field_name(name);
    match node.kind() {
        "variable_declarator" | "public_field_definition" => field("name").zip(field("value")),
        "field_definition" => field("property").zip(field("value")),
        "assignment" | "assignment_expression" => field("left").zip(field("right")),
        "const_element" => node.named_child(0).zip(node.named_child(1)),
        _ => None,
    }
}

/// The last name of `a.b`, `A::B` or `b`.
pub fn last_name(node: Node<'_>) -> Option<Node<'_>> {
    match node.kind() {
        "identifier" | "property_identifier" | "name" | "variable_name" => Some(node),
        "attribute"
        | "member_expression"
        | "field_access"
        | "class_constant_access_expression"
        | "qualified_name" => parts(node).pop(),
        _ => None,
    }
}

/// A value that is given to a name.
struct Binding<'t> {
    /// The range of the function or class that it is made in.
    scope: (usize, usize),
    is_member: bool,
    value: Option<Node<'t>>,
}

pub struct Source<'t> {
    pub language: Language,
    pub text: &'t str,
    pub root: Node<'t>,
    bindings: HashMap<&'t str, Vec<Binding<'t>>>,
    /// Where each name stands.
    mentions: HashMap<&'t str, Vec<Node<'t>>>,
}

impl<'t> Source<'t> {
    pub fn new(language: Language, text: &'t str, tree: &'t Tree) -> Source<'t> {
        let mut source = Source {
            language,
            text,
            root: tree.root_node(),
            bindings: HashMap::new(),
            mentions: HashMap::new(),
        };
        let mut scopes: Vec<(Node<'t>, bool)> = vec![(source.root, false)];
        for node in descendants(source.root).filter(Node::is_named) {
            while scopes.len() > 1
                && scopes.pop_if(|scope| scope.0.end_byte() <= node.start_byte()).is_some()
            {
            }
            let kind = node.kind();
            scopes.extend(SCOPES.contains(&kind).then(|| {
                (
                    node,
                    kind.starts_with("class")
                        || kind.starts_with("enum")
                        || kind.starts_with("interface"),
                )
            }));
            let scope = scopes[scopes.len() - 1];
            if kind == "identifier" && language != Language::JavaScript {
                source.mentions.entry(source.of(node)).or_default().push(node);
            }
            if let Some((target, value)) = assignment(node) {
                let is_plain = node
                    .child_by_field_name("operator")
                    .is_none_or(|operator| operator.kind() == "=");
                source.bind(target, Some(value).filter(|_| is_plain), scope);
            }
            let fields = BINDERS
                .iter()
                .filter(|binder| binder.0 == kind)
                .filter_map(|binder| node.child_by_field_name(binder.1));
            fields
                .chain(parts(node).get(1).copied().filter(|_| kind == "foreach_statement"))
                .for_each(|names| source.bind(names, None, scope));
        }
        source
    }

    fn bind(
        &mut self,
        target: Node<'t>,
        value: Option<Node<'t>>,
        (scope, is_class): (Node<'t>, bool),
    ) {
        let scope = (scope.start_byte(), scope.end_byte());
        let Some(name) = last_name(target) else {
            let names = descendants(target).filter(|inner| {
                matches!(
                    inner.kind(),
                    "identifier" | "variable_name" | "shorthand_property_identifier_pattern"
                )
            });
            return names.for_each(|name| {
                self.bindings.entry(self.of(name)).or_default().push(Binding {
                    scope,
                    is_member: false,
                    value: None,
                })
            });
        };
        let is_own = name == target;
        self.bindings.entry(self.of(name)).or_default().push(Binding {
            scope: if is_own { scope } else { (0, 0) },
            is_member: is_class || !is_own,
            value,
        });
    }

    pub fn of(&self, node: Node<'_>) -> &'t str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    /// The text of a field of `node`, or nothing.
    pub fn field(&self, node: Node<'_>, name: &str) -> &'t str {
        node.child_by_field_name(name).map_or("", |field| self.of(field))
    }

    /// The line on which the call around an argument begins, or else the expression itself.
    pub fn first_line(&self, place: &Range<usize>) -> usize {
        let node = self.root.descendant_for_byte_range(place.start, place.end).unwrap_or(self.root);
        let lists = std::iter::successors(node.parent(), Node::parent)
            .take_while(|it| it.kind().contains("argument"));
        lists.last().unwrap_or(node).start_position().row + 1
    }

    /// The value of a name that is given only one.
    pub fn value_of(&self, node: Node<'t>) -> Option<Node<'t>> {
        let name = last_name(node)?;
        let all = self.bindings.get(self.of(name))?.iter();
        let within =
            |inner: (usize, usize), outer: (usize, usize)| outer.0 <= inner.0 && inner.1 <= outer.1;
        let mut visible: Vec<&Binding<'t>> = if name == node {
            let innermost = all
                .clone()
                .map(|it| it.scope)
                .filter(|&scope| within((node.start_byte(), node.end_byte()), scope))
                .max()?;
            // A function inside may assign to it too, or may have a name of its own like it.
            all.filter(|it| {
                it.scope == innermost
                    || within(it.scope, innermost)
                        && it.value.is_some_and(|value| self.reassigns(value))
            })
            .collect()
        } else {
            let owner = self.of(node.named_child(0)?);
            let is_known = ["self", "cls", "this", "static"].contains(&owner)
                || self.text.contains(&format!("class {owner}"));
            all.filter(|it| it.is_member && is_known).collect()
        };
        visible.pop().filter(|_| visible.is_empty())?.value
    }

    /// Whether `value` is assigned to a name that was declared further out.
    fn reassigns(&self, value: Node<'t>) -> bool {
        matches!(self.language, Language::JavaScript | Language::Java)
            && value.parent().is_some_and(|parent| parent.kind() == "assignment_expression")
    }

    /// The other places where the name that `target` ends in stands, as whole expressions.
    pub fn mentions(&self, target: Node<'t>) -> Vec<Node<'t>> {
        let all = last_name(target)
            .and_then(|name| self.mentions.get(self.of(name)))
            .into_iter()
            .flatten();
        let whole = |&name: &Node<'t>| {
            name.parent().filter(|&parent| last_name(parent) == Some(name)).unwrap_or(name)
        };
        let is_bound = |node: &Node<'t>| {
            node.parent().and_then(assignment).is_some_and(|(bound, _)| bound == *node)
        };
        all.map(whole).filter(|node| !is_bound(node)).collect()
    }
}
