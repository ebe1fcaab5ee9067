//! What one search for a repair is to keep of the original.

use super::equivalence::Equivalence;

#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// What is to be proved. Beyond that, a repair keeps the matches and groups of ordinary texts.
    pub(super) equivalence: Equivalence,
    pub(super) concession: Option<Concession>,
}

/// What is given up once every search without it has failed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Concession {
    /// The matches after the first, as an anchor loses them.
    LaterMatches,
    /// Long runs, as a bound on a repeat loses them.
    LongRuns,
}

impl Goal {
    pub(super) const fn of(equivalence: Equivalence) -> Goal {
        Goal { equivalence, concession: None }
    }

    pub(super) const fn conceding(self, concession: Concession) -> Goal {
        Goal { concession: Some(concession), ..self }
    }
}
