//! A pattern's tree, and the copies of it that are analysed.

use bumpalo::Bump;

use super::counts;
use super::drive::Drive;
use super::rewrite::{fold_atomic_idiom, relax_counts};
use crate::redos::Options;
use crate::syntax::{Error, Tree, parse_dialect};

pub(crate) struct Prepared<'a> {
    pub(crate) written: Tree<'a>,
    /// With the same growth as `written`.
    pub(crate) strict: Tree<'a>,
    /// With loops for its large counts, if it has any.
    pub(crate) relaxed: Option<Tree<'a>>,
    /// `strict` makes the very same steps.
    pub(crate) has_same_steps: bool,
    pub(crate) drive: Drive,
}

impl<'a> Prepared<'a> {
    pub(crate) fn new(arena: &'a Bump, pattern: &str, options: &Options) -> Result<Self, Error> {
        let written = parse_dialect(arena, pattern, options.dialect, &options.flags)?;
        let drive = Drive::of(options);
        let folded = fold_atomic_idiom(arena, &written.root);
        let strict = Tree { root: folded.unwrap_or(written.root), ..written.clone() };
        let relaxed = counts::has_large(&strict.root)
            .then(|| Tree { root: relax_counts(arena, &strict.root), ..written.clone() });
        Ok(Prepared { written, strict, relaxed, has_same_steps: folded.is_none(), drive })
    }
}
