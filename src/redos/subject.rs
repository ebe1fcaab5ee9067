//! A pattern's tree, and the copies of it that are analysed.

use bumpalo::Bump;

use super::rewrite::{fold_atomic_idiom, loosen};
use super::{Call, Options, counts};
use crate::syntax::{Error, Tree, parse_dialect};

pub(super) struct Subject<'a> {
    pub(super) written: Tree<'a>,
    /// With the same growth as `written`.
    pub(super) strict: Tree<'a>,
    /// With loops for its large counts, if it has any.
    pub(super) loose: Option<Tree<'a>>,
    /// `strict` makes the very same steps.
    pub(super) has_same_steps: bool,
    pub(super) call: Call,
}

impl<'a> Subject<'a> {
    pub(super) fn new(arena: &'a Bump, pattern: &str, options: &Options) -> Result<Self, Error> {
        let written = parse_dialect(arena, pattern, options.dialect, &options.flags)?;
        // JavaScript's `y` and PCRE's `A` keep a search from moving on.
        let is_stuck = options.call == Call::Search && options.flags.contains(['y', 'A']);
        let call = if is_stuck { Call::Prefix } else { options.call };
        let folded = fold_atomic_idiom(arena, &written.root);
        let strict = Tree { root: folded.unwrap_or(written.root), ..written.clone() };
        let loose = counts::has_large(&strict.root)
            .then(|| Tree { root: loosen(arena, &strict.root), ..written.clone() });
        Ok(Subject { written, strict, loose, has_same_steps: folded.is_none(), call })
    }
}
