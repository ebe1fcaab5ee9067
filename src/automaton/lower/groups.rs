//! What the tree says about the groups of a pattern.

use std::collections::BTreeMap;

use super::marker::Watched;
use crate::syntax::{Case, Comparison, Dialect, EmptyRounds, Extension, Kind, Node, Span, Tree};

/// Shows `visit` each group that a match of `node` can set, and whether one can leave it alone.
fn for_each(node: &Node<'_>, mut optional: bool, visit: &mut impl FnMut(u32, bool)) {
    match node.kind {
        Kind::Look(look) if look.negated => return,
        Kind::Repeat(repeat) if repeat.max == Some(0) => return,
        Kind::Repeat(repeat) => optional |= repeat.min == 0,
        Kind::Alternation(_) => optional = true,
        Kind::Group(group) => group.index.into_iter().for_each(|index| visit(index, optional)),
        _ => {}
    }
    node.children().iter().for_each(|child| for_each(child, optional, visit));
}

/// The groups that a match of `node` can set and that pass `test`, sorted.
pub(super) fn set_by(node: &Node<'_>, test: impl Fn(u32, bool) -> bool) -> Vec<u32> {
    let mut groups: Vec<u32> = Vec::new();
    for_each(node, false, &mut |group, optional| {
        groups.extend(test(group, optional).then_some(group))
    });
    sorted(groups)
}

/// The groups that `node` refers to, sorted.
pub(super) fn read_by(node: &Node<'_>) -> Vec<u32> {
    let mut groups: Vec<u32> = Vec::new();
    node.walk(&mut |node| groups.extend(reference(node)));
    sorted(groups)
}

pub(super) fn watched(tree: &Tree<'_>, records_groups: bool) -> Watched {
    let mut watched = Watched::default();
    if tree.empty_rounds == EmptyRounds::Regex {
        return watched;
    }
    find_references(&tree.root, &mut watched.referenced);
    watched.referenced.sort_by_key(|reference| reference.0);
    watched.referenced.dedup_by_key(|reference| reference.0);
    watched.comparisons = comparisons(&tree.root);
    // Elsewhere a pass through a lookaround, or a round, begins by clearing its groups.
    if records_groups && tree.dialect.is_some_and(|dialect| dialect != Dialect::JavaScript) {
        find_kept(&tree.root, false, &mut watched.kept);
        watched.kept = sorted(watched.kept);
    }
    watched
}

/// One under `{0}` is never lowered, so it sets no limit on its group.
fn find_references(node: &Node<'_>, references: &mut Vec<(u32, Span)>) {
    if !matches!(node.kind, Kind::Repeat(repeat) if repeat.max == Some(0)) {
        references.extend(reference(node).map(|group| (group, node.span)));
        node.children().iter().for_each(|child| find_references(child, references));
    }
}

fn comparisons(root: &Node<'_>) -> Vec<(u32, Comparison)> {
    let mut comparisons: BTreeMap<u32, Comparison> = BTreeMap::new();
    root.walk(&mut |node| {
        if let Kind::Extension(&Extension::Backreference { group, comparison }) = node.kind {
            let common = comparisons.entry(group).or_insert(comparison);
            if common.case != comparison.case {
                common.case = Case::Exact;
            }
        }
    });
    comparisons.into_iter().collect()
}

fn find_kept(node: &Node<'_>, mut in_loop: bool, kept: &mut Vec<u32>) {
    match node.kind {
        Kind::Repeat(repeat) => in_loop |= repeat.max.is_none_or(|max| max > 1),
        Kind::Look(look) if look.negated => return,
        Kind::Look(look) if in_loop => {
            return kept.extend(set_by(&look.body, |_, optional| optional));
        }
        _ => {}
    }
    node.children().iter().for_each(|child| find_kept(child, in_loop, kept));
}

fn reference(node: &Node<'_>) -> Option<u32> {
    match node.kind {
        Kind::Extension(&Extension::Backreference { group, .. }) => Some(group),
        _ => None,
    }
}

fn sorted(mut groups: Vec<u32>) -> Vec<u32> {
    groups.sort_unstable();
    groups.dedup();
    groups
}
