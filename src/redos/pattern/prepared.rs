//! A pattern's tree, and the copies of it that are analysed.

use bumpalo::Bump;

use super::drive::Drive;
use super::rewrite::{fold_atomic_idiom, relax_counts};
use super::{counts, lookbehinds};
use crate::redos::Options;
use crate::syntax::{Error, Node, Tree, parse_dialect};

pub(crate) struct Prepared<'a> {
    pub(crate) written: Tree<'a>,
    /// With the same growth as `written`.
    pub(crate) strict: Tree<'a>,
    /// With loops for its large counts, if it has any.
    pub(crate) relaxed: Option<Tree<'a>>,
    /// The bodies of its lookbehinds that run left to right.
    pub(crate) forward_lookbehinds: Vec<Node<'a>>,
    /// `strict` makes the very same steps.
    pub(crate) has_same_steps: bool,
    pub(crate) drive: Drive,
}

impl<'a> Prepared<'a> {
    pub(crate) fn new(arena: &'a Bump, pattern: &str, options: &Options) -> Result<Self, Error> {
        let written = parse_dialect(arena, pattern, options.dialect, &options.flags)?;
        let drive = Drive::of(options);
        let folded = fold_atomic_idiom(arena, &written.root);
        let mut strict = Tree { root: folded.unwrap_or(written.root), ..written.clone() };
        let forward_lookbehinds = lookbehinds::forward(&written.root);
        if forward_lookbehinds.iter().any(lookbehinds::is_unbounded) {
            strict.root = lookbehinds::with_every_start(arena, &strict.root);
        }
        let has_same_steps = folded.is_none() && forward_lookbehinds.is_empty();
        let relaxed = counts::has_large(&strict.root)
            .then(|| Tree { root: relax_counts(arena, &strict.root), ..written.clone() });
        Ok(Prepared { written, strict, relaxed, forward_lookbehinds, has_same_steps, drive })
    }
}
