//! Counted repeats: finite in theory, but `(a|a){1,100}` is a loop in practice.

use crate::syntax::{Kind, Node, Repeat};

/// The steps for each character at which a quadratic attack reaches a billion. Growth that a count
/// ends is reported if it gets this far.
pub(crate) const CATASTROPHIC: f64 = 30_000.0;
/// From this many rounds on, a count is taken for a loop however simple its body.
const LARGE_COUNT: u32 = 10;

/// Whether a count has many rounds, or enough paths to be catastrophic as `(\w{1,9}){1,9}` has.
pub(crate) fn is_large(repeat: &Repeat<'_>) -> bool {
    let rounds = repeat.max.unwrap_or(repeat.min);
    rounds >= LARGE_COUNT || rounds > 1 && paths(&repeat.body).powi(rounds as i32) >= CATASTROPHIC
}

pub(crate) fn has_large(node: &Node<'_>) -> bool {
    matches!(node.kind, Kind::Repeat(repeat) if is_large(repeat))
        || node.children().iter().any(has_large)
}

/// Whether a large count has rounds that must be made. A loop in its place succeeds too soon.
pub(crate) fn has_large_minimum(node: &Node<'_>) -> bool {
    matches!(node.kind, Kind::Repeat(repeat) if repeat.min > 1 && is_large(repeat))
        || node.children().iter().any(has_large_minimum)
}

/// The ways through a node, with one round for a loop.
fn paths(node: &Node<'_>) -> f64 {
    let inner = node.children().iter().map(paths);
    match node.kind {
        Kind::Repeat(repeat) => {
            let most = repeat.max.unwrap_or(repeat.min.max(1));
            f64::from(most - repeat.min + 1) * inner.product::<f64>().powf(most.into())
        }
        Kind::Alternation(_) => inner.sum(),
        _ => inner.product(),
    }
}

/// The most rounds that counts allow, with nested ones multiplied.
pub(crate) fn rounds(node: &Node<'_>) -> u32 {
    let inner = node.children().iter().map(rounds).max().unwrap_or(1);
    match node.kind {
        Kind::Repeat(repeat) => inner.saturating_mul(repeat.max.unwrap_or(repeat.min).max(1)),
        _ => inner,
    }
}

/// The ways in which a node can match nothing, or `None` if some part has a catastrophic number.
/// No pump shows that fault of `(a?|b?){40}`, since it is there on any text.
pub(crate) fn empty_paths(node: &Node<'_>) -> Option<f64> {
    let inner: Vec<f64> = node.children().iter().map(empty_paths).collect::<Option<_>>()?;
    let ways = match node.kind {
        Kind::Char(_) | Kind::Class(_) => 0.0,
        Kind::Repeat(repeat) => inner[0].powf(repeat.min.into()),
        Kind::Alternation(_) => inner.iter().sum(),
        Kind::Look(_) => 1.0,
        Kind::Extension(_) => inner.iter().product::<f64>().min(1.0),
        _ => inner.iter().product(),
    };
    (ways < CATASTROPHIC).then_some(ways)
}
