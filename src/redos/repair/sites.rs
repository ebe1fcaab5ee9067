//! The repeats at which edits are aimed, with what stands around them.

use std::ops::Range;

use super::sets;
use crate::redos::pattern::ranges::{Ranges, minus};
use crate::syntax::{Kind, Node, Repeat};

/// Of each kind of thing near a repeat, this many are tried.
pub(super) const NEAR: usize = 4;
const MAX_SITES: usize = 16;

/// A repeat, and the items that a match reads before and after it.
pub(super) struct Site<'a> {
    pub(super) node: Node<'a>,
    pub(super) repeat: &'a Repeat<'a>,
    pub(super) before: Vec<Node<'a>>,
    pub(super) after: Vec<Node<'a>>,
    /// Those after it in its own concatenation.
    pub(super) siblings: &'a [Node<'a>],
    /// The blamed repeat that it is, or lies in.
    pub(super) blamed: Node<'a>,
}

impl Site<'_> {
    /// Where the first item that reads begins, on the way to the repeat.
    pub(super) fn origin(&self) -> u32 {
        self.before.iter().find(|item| item.width().max > 0).unwrap_or(&self.node).span.start
    }
}

/// The blamed repeats, and then those inside them.
pub(super) fn sites<'a>(root: &Node<'a>, hotspots: &[Range<usize>]) -> Vec<Site<'a>> {
    let mut sites: Vec<Site<'a>> = Vec::new();
    collect(root, hotspots, None, (&[], &[], &[]), &mut sites);
    sites.sort_by_key(|site| site.node.span != site.blamed.span);
    sites.truncate(MAX_SITES);
    sites
}

/// The sets that may compete with a repeat for a character.
pub(super) fn competitors(site: &Site<'_>, shared: &[Ranges]) -> Vec<Ranges> {
    let mut competitors: Vec<Ranges> = vec![sets::first(&site.after), sets::first(&site.before)];
    competitors.extend(
        site.after
            .chunks(1)
            .take(NEAR)
            .chain(site.before.chunks(1).rev().take(NEAR - 1))
            .map(sets::first),
    );
    competitors.extend(sets::leaves(&site.blamed).iter().take(2 * NEAR).filter_map(sets::of_leaf));
    competitors.extend_from_slice(shared);
    let own = sets::members(&site.node);
    competitors.retain(|competitor| minus(&own, competitor) != own);
    competitors.sort_unstable();
    competitors.dedup();
    competitors
}

/// `around` has the items before `node`, those after it, and those of them that are its siblings.
fn collect<'a>(
    node: &Node<'a>,
    hotspots: &[Range<usize>],
    blamed: Option<Node<'a>>,
    around: (&[Node<'a>], &[Node<'a>], &'a [Node<'a>]),
    sites: &mut Vec<Site<'a>>,
) {
    let (own, (before, after, siblings)) = (node.span.range(), around);
    let blamed = blamed.or(hotspots.contains(&own).then_some(*node));
    if let Kind::Repeat(repeat) = node.kind
        && let Some(blamed) = blamed.filter(|_| repeat.max != Some(repeat.min))
    {
        sites.push(Site {
            node: *node,
            repeat,
            before: before.to_vec(),
            after: after.to_vec(),
            siblings,
            blamed,
        });
    }
    for (index, child) in node.children().iter().enumerate() {
        let (earlier, later) = match node.kind {
            Kind::Concat(items) => (&items[..index], &items[index + 1..]),
            _ => (&[][..], &[][..]),
        };
        let Range { start, end } = child.span.range();
        let is_blamed =
            blamed.is_some() || hotspots.iter().any(|spot| start <= spot.start && spot.end <= end);
        if is_blamed && !child.children().is_empty() && sites.len() <= 4 * MAX_SITES {
            collect(
                child,
                hotspots,
                blamed,
                (&[before, earlier].concat(), &[later, after].concat(), later),
                sites,
            );
        }
    }
}
