//! Lookbehinds that their engine matches left to right, from each start in turn. The model reads
//! every lookbehind right to left, which gives the same answer but not the same steps.

use bumpalo::Bump;

use super::rewrite::map;
use crate::syntax::{Class, Extension, Kind, Look, Node, Order, Repeat};

static NOTHING: Class<'static> = Class { ranges: &[], raw: false };
static ANYTHING: Class<'static> = Class { ranges: &[(0, char::MAX as u32)], raw: false };

/// The bodies of those in which the direction can matter.
pub(crate) fn forward<'a>(root: &Node<'a>) -> Vec<Node<'a>> {
    let mut bodies: Vec<Node<'a>> = Vec::new();
    root.walk(&mut |node| match node.kind {
        Kind::Look(look) if look.order != Order::Backward => bodies.push(look.body),
        _ => {}
    });
    bodies
}

/// Only Java takes such a lookbehind. Where it fails, it has tried every start back to that of the text.
pub(crate) fn is_unbounded(body: &Node<'_>) -> bool {
    body.width().max == usize::MAX && !body.has_backreference()
}

/// Whether even the answer may depend on the direction.
pub(crate) fn depends_on_direction(body: &Node<'_>) -> bool {
    let (mut groups, mut references, mut commits) = (Vec::new(), Vec::new(), false);
    body.walk(&mut |node| match node.kind {
        Kind::Group(group) => groups.extend(group.index),
        Kind::Extension(&Extension::Backreference { group, .. }) => references.push(group),
        Kind::Extension(Extension::Atomic(_)) => commits |= node.width().min < node.width().max,
        _ => {}
    });
    commits || references.iter().any(|group| groups.contains(group))
}

/// A copy in which an unbounded lookbehind that fails also reads back to the start of the text.
pub(crate) fn with_every_start<'a>(arena: &'a Bump, root: &Node<'a>) -> Node<'a> {
    map(arena, root, &mut |kind| match kind {
        Kind::Look(&look) if look.order != Order::Backward && is_unbounded(&look.body) => {
            let node = |kind| Node { kind, span: look.body.span };
            let any =
                Repeat { body: node(Kind::Class(&ANYTHING)), min: 0, max: None, greedy: true };
            let starts = [Kind::Class(&NOTHING), Kind::Repeat(arena.alloc(any))].map(node);
            let branches = [look.body, node(Kind::Concat(arena.alloc(starts)))];
            let body = node(Kind::Alternation(arena.alloc(branches)));
            Kind::Look(arena.alloc(Look { body, ..look }))
        }
        kind => kind,
    })
}

/// `body`, and then a read that fails. This tries every path, as a start that does not fit does.
pub(crate) fn failing<'a>(arena: &'a Bump, body: Node<'a>) -> Node<'a> {
    let items = [body, Node { kind: Kind::Class(&NOTHING), ..body }];
    Node { kind: Kind::Concat(arena.alloc(items)), ..body }
}
