//! The sets of characters that the parts of a pattern read.

use crate::redos::pattern::ranges::{Ranges, merged, of_char};
use crate::syntax::{Kind, Node};

/// The members of a character or a class.
pub(super) fn of_leaf(node: &Node<'_>) -> Option<Ranges> {
    match node.kind {
        Kind::Char(c) => Some(of_char(c)),
        Kind::Class(class) => Some(merged(class.ranges.to_vec())),
        _ => None,
    }
}

/// The characters and classes that `node` reads, but not those that it only looks at.
pub(super) fn leaves<'a>(node: &Node<'a>) -> Vec<Node<'a>> {
    match node.kind {
        Kind::Char(_) | Kind::Class(_) => vec![*node],
        Kind::Look(_) => Vec::new(),
        _ => node.children().iter().flat_map(leaves).collect(),
    }
}

/// All that `node` can read.
pub(super) fn members(node: &Node<'_>) -> Ranges {
    merged(leaves(node).iter().filter_map(of_leaf).flatten().collect())
}

/// What a row of nodes can read first.
pub(super) fn first(nodes: &[Node<'_>]) -> Ranges {
    let nullable = nodes.iter().take_while(|node| node.width().min == 0).count();
    let of_one = |node: &Node<'_>| match node.kind {
        Kind::Look(_) => Vec::new(),
        Kind::Alternation(branches) => branches.chunks(1).flat_map(first).collect(),
        _ => of_leaf(node).unwrap_or_else(|| first(node.children())),
    };
    merged(nodes.iter().take(nullable + 1).flat_map(of_one).collect())
}

/// Whether some member takes two units of UTF-16.
pub(super) fn has_two_units(set: &Ranges) -> bool {
    set.last().is_some_and(|last| last.1 > 0xFFFF)
}
