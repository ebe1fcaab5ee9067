//! What a search for overlapping matches works with.

use crate::search::dfa::Dfas;
use crate::search::lookaround::Context;
use crate::search::plan::Candidates;

pub(crate) struct Search<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) dfas: &'a mut Dfas,
    pub(crate) candidates: &'a mut Candidates,
}
