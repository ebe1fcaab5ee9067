//! Copies of a tree that are easier to analyse.

use bumpalo::Bump;

use super::counts::is_large;
use crate::syntax::{Extension, Group, Kind, Look, Node, Repeat};

/// Makes a loop of each large count. The copy has every path of the original, and more.
pub(crate) fn relax_counts<'a>(arena: &'a Bump, root: &Node<'a>) -> Node<'a> {
    map(arena, root, &mut |kind| match kind {
        Kind::Repeat(repeat) if is_large(repeat) => {
            let mut body = repeat.body;
            // A loop ends at an empty round, but in `(a?){30}` each `a` has a choice of rounds.
            if body.width().min == 0 && repeat.max.is_some() {
                body.kind = Kind::Alternation(arena.alloc([repeat.body; 2]));
            }
            Kind::Repeat(arena.alloc(Repeat { body, min: repeat.min.min(1), max: None, ..*repeat }))
        }
        kind => kind,
    })
}

/// Reads `(?=(x))\1`, the idiom for an atomic group, as one. That is exact but for the steps of
/// reading `x` again, which at most double its own. Returns `None` if the idiom is not there.
pub(crate) fn fold_atomic_idiom<'a>(arena: &'a Bump, root: &Node<'a>) -> Option<Node<'a>> {
    let (mut found, mut has_lookbehind) = (false, false);
    let folded = map(arena, root, &mut |kind| {
        has_lookbehind |=
            matches!(kind, Kind::Look(look) if look.behind && look.body.has_backreference());
        let Kind::Concat(items) = kind else { return kind };
        let items = arena.alloc_slice_copy(items);
        for index in 1..items.len() {
            if let Kind::Look(&Look { body, behind: false, negated: false, .. }) =
                items[index - 1].kind
                && let Kind::Group(&Group { index: Some(captured), .. }) = body.kind
                && matches!(items[index].kind, Kind::Extension(&Extension::Backreference { group, .. }) if group == captured)
            {
                items[index - 1].kind = Kind::Extension(arena.alloc(Extension::Atomic(body)));
                (items[index].kind, found) = (Kind::Empty, true);
            }
        }
        Kind::Concat(items)
    });
    (found && !has_lookbehind).then_some(folded)
}

/// A copy in which `change` has seen each node, after its children.
pub(super) fn map<'a>(
    arena: &'a Bump,
    node: &Node<'a>,
    change: &mut impl FnMut(Kind<'a>) -> Kind<'a>,
) -> Node<'a> {
    let children = &*arena
        .alloc_slice_fill_iter(node.children().iter().map(|child| map(arena, child, change)));
    let kind = match node.kind {
        Kind::Repeat(repeat) => Kind::Repeat(arena.alloc(Repeat { body: children[0], ..*repeat })),
        Kind::Group(group) => Kind::Group(arena.alloc(Group { body: children[0], ..*group })),
        Kind::Look(look) => Kind::Look(arena.alloc(Look { body: children[0], ..*look })),
        Kind::Extension(Extension::Atomic(_)) => {
            Kind::Extension(arena.alloc(Extension::Atomic(children[0])))
        }
        Kind::Concat(_) => Kind::Concat(children),
        Kind::Alternation(_) => Kind::Alternation(children),
        leaf => leaf,
    };
    Node { kind: change(kind), ..*node }
}
