//! Follows a value through its file, to the places where it is used.

use std::cell::{OnceCell, RefCell};
use std::collections::{HashMap, HashSet};

use tree_sitter::Node;

use super::scope::{Names, Variable};
use crate::audit::source::{Source, assignment, descendants, is_name, last_name, member, wrapped};

/// A value that turns up in more places is not followed.
const MAX_PLACES: usize = 2000;
/// The methods of lists and mappings that put something in.
const CHANGES: &[&str] =
    &["append", "extend", "insert", "update", "push", "unshift", "splice", "add", "set"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder<'t> {
    Variable(Variable<'t>),
    /// Something of this name, as in `other.name`.
    Any(&'t str),
}

pub struct Uses<'t> {
    source: &'t Source<'t>,
    names: &'t Names<'t>,
    /// Most files have no value to follow.
    reads: OnceCell<HashMap<Holder<'t>, Vec<Node<'t>>>>,
    /// The answers of `is_changed`, by the ids of the nodes.
    changed: RefCell<HashMap<usize, bool>>,
}

impl<'t> Uses<'t> {
    pub fn new(source: &'t Source<'t>, names: &'t Names<'t>) -> Uses<'t> {
        Uses { source, names, reads: OnceCell::new(), changed: RefCell::default() }
    }

    /// The expressions that have the value of `start` and do more than hand it to a name. If that
    /// name is never read, or is a key of an object, the assigned expression is among them. `None` if
    /// there are too many.
    pub fn places(&self, start: Node<'t>) -> Option<Vec<Node<'t>>> {
        let (mut pending, mut followed, mut places) = (vec![start], HashSet::new(), Vec::new());
        let mut count = 0;
        while let Some(value) = pending.pop()
            && let Some(parent) = self.source.parent(value)
        {
            let field = |name: &str| parent.child_by_field_name(name);
            let entry =
                field("key").filter(|it| it.kind() == "property_identifier").zip(field("value"));
            let Some((target, _)) = assignment(parent).or(entry).filter(|it| it.1 == value) else {
                match wrapped(parent) == Some(value) {
                    true => pending.push(parent),
                    false => places.push(value),
                }
                continue;
            };
            // In `a = b = …` and `if a := …` the value goes on.
            let outer = self.source.parent(parent)?;
            let goes_on = assignment(outer).is_some()
                || wrapped(outer).is_some()
                || parent.kind() == "named_expression";
            let (holders, reads) = (self.holders(target), self.reads());
            if goes_on {
                pending.push(parent);
            } else if entry.is_some() || !holders.iter().any(|holder| reads.contains_key(holder)) {
                places.push(value);
            }
            for holder in holders.into_iter().filter(|&holder| followed.insert(holder)) {
                let reads = reads.get(&holder).map_or(&[][..], Vec::as_slice);
                count += reads.len();
                if count > MAX_PLACES {
                    return None;
                }
                pending.extend(reads);
            }
        }
        Some(places)
    }

    /// Whether the file may put more into this list or mapping.
    pub fn is_changed(&self, container: Node<'t>) -> bool {
        let changes = |place: Node<'t>| {
            let item = self.source.parent(place).filter(|it| it.named_child(0) == Some(place));
            let outer = item.and_then(|it| self.source.parent(it));
            outer.is_some_and(|it| it.child_by_field_name("left") == item && is_assignment(it))
                || self.source.method_of(place).is_some_and(|it| CHANGES.contains(&it.0))
        };
        let mut changed = self.changed.borrow_mut();
        *changed
            .entry(container.id())
            .or_insert_with(|| self.places(container).is_none_or(|it| it.into_iter().any(changes)))
    }

    fn reads(&self) -> &HashMap<Holder<'t>, Vec<Node<'t>>> {
        self.reads.get_or_init(|| {
            let mut reads: HashMap<_, Vec<_>> = HashMap::new();
            for node in descendants(self.source.root).filter(|&node| is_read(self.source, node)) {
                reads.entry(self.holder(node)).or_default().push(node);
            }
            reads
        })
    }

    fn holder(&self, node: Node<'t>) -> Holder<'t> {
        match self.names.variable(node) {
            Some(variable) => Holder::Variable(variable),
            None => Holder::Any(self.source.of(last_name(node))),
        }
    }

    /// What may hold the value that is assigned to `target`.
    fn holders(&self, target: Node<'t>) -> Vec<Holder<'t>> {
        let any = Holder::Any(self.source.of(last_name(target)));
        match self.names.assigned(target) {
            Some(variable) if self.names.is_member(variable) => {
                vec![Holder::Variable(variable), any]
            }
            Some(variable) => vec![Holder::Variable(variable)],
            None => vec![any],
        }
    }
}

fn is_assignment(node: Node<'_>) -> bool {
    node.kind().contains("assignment")
}

/// Whether `node` is a whole name or member whose value is taken.
fn is_read<'t>(source: &Source<'t>, node: Node<'t>) -> bool {
    let is_short = node.kind() == "shorthand_property_identifier";
    if !is_name(node) && !is_short && member(node).is_none() {
        return false;
    }
    let Some(parent) = source.parent(node) else { return false };
    let is_field = |name: &str| parent.child_by_field_name(name) == Some(node);
    match parent.kind() {
        _ if member(parent).is_some() => parent.named_child(0) == Some(node),
        "assignment" | "assignment_expression" => is_field("right"),
        "const_element" => parent.named_child(0) != Some(node),
        "global_statement" | "nonlocal_statement" | "global_declaration" | "variable_name" => false,
        _ => !is_field("name") || parent.kind() == "export_specifier",
    }
}
