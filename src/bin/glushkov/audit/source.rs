//! A source file and its tree.

use std::collections::HashMap;
use std::iter::successors;

use tree_sitter::{Node, Tree};

use super::grammar::Language;

/// How far out from a node the statements around it are looked at.
pub const MAX_DEPTH: usize = 64;

pub struct Source<'t> {
    pub language: Language,
    pub text: &'t str,
    pub root: Node<'t>,
    /// Some bytes of the file may have been read as U+FFFD.
    pub is_garbled: bool,
    /// By the ids of their children. `Node::parent` would search from the root each time.
    parents: HashMap<usize, Node<'t>>,
}

/// A call of a function, a method or a constructor.
pub struct Invocation<'t> {
    /// What is called. In Java, and for a method in PHP, it is only the name.
    pub callee: Node<'t>,
    /// The `a` of `a.b(…)`.
    pub receiver: Option<Node<'t>>,
    /// The `b` of `a.b(…)` or `b(…)`.
    pub name: &'t str,
    pub arguments: Vec<Node<'t>>,
}

impl<'t> Source<'t> {
    pub fn new(language: Language, text: &'t str, tree: &'t Tree) -> Source<'t> {
        let (root, mut parents) = (tree.root_node(), HashMap::new());
        let mut cursor = root.walk();
        for node in descendants(root) {
            parents.extend(node.named_children(&mut cursor).map(|child| (child.id(), node)));
        }
        Source { language, text, root, is_garbled: false, parents }
    }

    pub fn of(&self, node: Node<'_>) -> &'t str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    /// The text of a field of `node`, or nothing.
    pub fn field(&self, node: Node<'_>, name: &str) -> &'t str {
        node.child_by_field_name(name).map_or("", |field| self.of(field))
    }

    pub fn parent(&self, node: Node<'_>) -> Option<Node<'t>> {
        self.parents.get(&node.id()).copied()
    }

    /// From the parent outwards.
    pub fn ancestors(&self, node: Node<'_>) -> impl Iterator<Item = Node<'t>> {
        successors(self.parent(node), |&node| self.parent(node))
    }

    pub fn call(&self, node: Node<'t>) -> Option<Invocation<'t>> {
        let field = |name: &str| node.child_by_field_name(name);
        let (callee, receiver) = match node.kind() {
            "call" | "call_expression" | "function_call_expression" | "new_expression" => {
                let callee = field("function").or(field("constructor"))?;
                (callee, member(callee).map(|(owner, _)| owner))
            }
            "method_invocation"
            | "member_call_expression"
            | "nullsafe_member_call_expression"
            | "scoped_call_expression" => (field("name")?, field("object").or(field("scope"))),
            _ => return None,
        };
        let list = field("arguments")?;
        let arguments = match list.kind() {
            "generator_expression" => vec![list],
            "template_string" => return None,
            _ => parts(list),
        };
        // PHP's functions may be in a namespace.
        let name = self.of(last_name(callee));
        let name = if self.language == Language::Php { name.rsplit('\\').next()? } else { name };
        Some(Invocation { callee, receiver, name, arguments })
    }

    /// The name of the member of `object` that is taken, and the call of it, if it is called.
    pub fn method_of(&self, object: Node<'t>) -> Option<(&'t str, Option<Node<'t>>)> {
        let parent = self.parent(object).filter(|it| it.named_child(0) == Some(object))?;
        match (parent.kind(), member(parent)) {
            (_, Some((_, name))) => {
                let is_call = |it: &Node<'t>| it.child_by_field_name("function") == Some(parent);
                Some((self.of(name), self.parent(parent).filter(is_call)))
            }
            ("method_invocation", _) => Some((self.field(parent, "name"), Some(parent))),
            ("method_reference", _) => Some((self.of(parts(parent).pop()?), None)),
            _ => None,
        }
    }

    /// The call that takes `argument` as its first.
    pub fn call_on(&self, argument: Node<'t>) -> Option<(Node<'t>, Invocation<'t>)> {
        let list = self.parent(argument).filter(|it| it.kind().starts_with("argument"))?;
        let node = self.parent(list)?;
        Some((node, self.call(node).filter(|it| it.arguments.first() == Some(&argument))?))
    }

    /// What stands before `node` on its first line.
    pub fn before(&self, node: Node<'_>) -> &'t str {
        &self.text[node.start_byte() - node.start_position().column..node.start_byte()]
    }

    /// What stands after `node` on its last line.
    pub fn after(&self, node: Node<'_>) -> &'t str {
        self.text[node.end_byte()..].split('\n').next().unwrap_or_default()
    }

    /// The line and column of the start of `node` and of its end, from 1 and in characters.
    pub fn place(&self, node: Node<'_>) -> [(usize, usize); 2] {
        [(node.start_position(), node.start_byte()), (node.end_position(), node.end_byte())].map(
            |(point, at)| (point.row + 1, self.text[at - point.column..at].chars().count() + 1),
        )
    }

    /// The first line that does not parse.
    pub fn first_fault(&self) -> Option<usize> {
        if !self.root.has_error() {
            return None;
        }
        let fault = descendants(self.root).find(|node| node.is_error() || node.is_missing());
        Some(fault.unwrap_or(self.root).start_position().row + 1)
    }
}

/// `node` and all below it, each before its children. Punctuation is left out.
pub fn descendants(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let (mut cursor, mut is_done) = (node.walk(), false);
    let all = std::iter::from_fn(move || {
        let next = (!is_done).then(|| cursor.node())?;
        if !cursor.goto_first_child() {
            while !is_done && !cursor.goto_next_sibling() {
                is_done = !cursor.goto_parent();
            }
        }
        Some(next)
    });
    all.filter(|node| node.is_named() || node.is_missing())
}

/// The children that are not punctuation or comments.
pub fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

pub fn is_name(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "identifier" | "name" | "variable_name" | "shorthand_property_identifier_pattern"
    )
}

/// The owner and the name of `a.b` or `A::B`.
pub fn member(node: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    match node.kind() {
        "attribute" | "member_expression" | "field_access" | "class_constant_access_expression" => {
            let parts = parts(node);
            Some((*parts.first()?, *parts.last()?))
        }
        _ => None,
    }
}

/// The `b` of `a.b`, or else `node` itself.
pub fn last_name(node: Node<'_>) -> Node<'_> {
    member(node).map_or(node, |(_, name)| name)
}

/// What a declaration or an assignment binds, and to what.
pub fn assignment(node: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let field = |name: &str| node.child_by_field_name(name);
    match node.kind() {
        "variable_declarator" | "named_expression" => field("name").zip(field("value")),
        "assignment" | "assignment_expression" => field("left").zip(field("right")),
        "field_definition" | "public_field_definition" => {
            field("property").or(field("name")).zip(field("value"))
        }
        "const_element" => node.named_child(0).zip(parts(node).pop()),
        _ => None,
    }
}

/// The expression that `node` only wraps, as `(a)`, `a as T`, `<T>a`, `a!` and `b = a` do.
pub fn wrapped(node: Node<'_>) -> Option<Node<'_>> {
    match node.kind() {
        "parenthesized_expression" | "as_expression" | "satisfies_expression" => {
            parts(node).first().copied()
        }
        "non_null_expression" | "type_assertion" | "argument" => parts(node).pop(),
        "assignment" | "assignment_expression" if is_plain(node) => {
            node.child_by_field_name("right")
        }
        _ => None,
    }
}

pub fn is_loop(node: Node<'_>) -> bool {
    let word = node.kind().strip_suffix("_statement").unwrap_or_default();
    matches!(word, "for" | "for_in" | "foreach" | "enhanced_for" | "while" | "do")
}

/// Java's grammar has one kind of node for `=` and `+=`.
pub fn is_plain(assignment: Node<'_>) -> bool {
    assignment.child_by_field_name("operator").is_none_or(|operator| operator.kind() == "=")
}

/// A source is parsed with `\n` at the end of each line, as its language reads it.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
