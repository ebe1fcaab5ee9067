//! How the steps grow: a bound that is proved on the model, and an attack that is measured.

pub(super) mod ambiguity;
mod blame;
mod confirm;
mod curve;
mod guesses;
mod polynomial;
pub(super) mod verdict;
