//! What an edit does to the engine's stack. Java recurses for each round of most repeated groups, and
//! overflows after a thousand or so. PCRE's compiled code has a small stack too, but reports an error.

use super::quirks::{Written, has_no_choice};
use super::sets;
use crate::syntax::{Dialect, Extension, Kind, Node, Width};

/// This many rounds fit on the stack.
const FEW_ROUNDS: u32 = 256;

/// From the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Risk {
    None,
    /// A loop that already recursed has changed, but makes about as many rounds on every text.
    Deeper,
    /// Some text may overflow the stack only now.
    Overflow,
}

/// A repeat that recurses.
struct Loop<'p> {
    text: &'p str,
    /// It does so in each round, and not just where a round is longer or shorter than the last.
    has_choice: bool,
    /// What a round reads, without the guards and atomic groups that only rule paths out.
    shape: String,
    round: Width,
}

pub(super) fn risk(old: Written<'_, '_>, new: Written<'_, '_>) -> Risk {
    let most = match new.1.dialect {
        Some(Dialect::Java) => Risk::Overflow,
        Some(Dialect::Pcre) => Risk::Deeper,
        _ => return Risk::None,
    };
    let [old, new] = [old, new].map(|(pattern, tree)| {
        let mut loops: Vec<Loop<'_>> = Vec::new();
        collect(pattern, &tree.root, false, &mut loops);
        loops.retain(|it| it.has_choice || most == Risk::Overflow);
        loops
    });
    let is_in = |one: &Loop<'_>, all: &[Loop<'_>]| all.iter().any(|other| other.text == one.text);
    let of_changed = |after: &Loop<'_>| {
        let is_like = |before: &Loop<'_>| {
            let has_short_rounds =
                before.round.max < usize::MAX && before.round.min <= after.round.min;
            before.has_choice >= after.has_choice
                && (before.shape == after.shape || has_short_rounds)
        };
        if old.iter().any(|before| !is_in(before, &new) && is_like(before)) {
            Risk::Deeper
        } else {
            most
        }
    };
    new.iter().filter(|after| !is_in(after, &old)).map(of_changed).max().unwrap_or(Risk::None)
}

fn collect<'p>(pattern: &'p str, node: &Node<'_>, is_possessive: bool, loops: &mut Vec<Loop<'p>>) {
    if let Kind::Repeat(repeat) = node.kind
        && !is_possessive
        && repeat.max.is_none_or(|max| max > FEW_ROUNDS)
    {
        let (body, round) = (&repeat.body, repeat.body.width());
        let has_choice = !is_atomic(body) && !has_no_choice(body);
        let varies = round.min < round.max || sets::has_two_units(&sets::members(body));
        let is_run = repeat.max.is_none() && body.children().is_empty();
        if has_choice || repeat.greedy && !is_run && varies {
            let (text, shape) = (&pattern[node.span.range()], shape(pattern, body));
            loops.push(Loop { text, has_choice, shape, round });
        }
    }
    for child in node.children() {
        collect(pattern, child, is_atomic(node) && child.span.start == node.span.start, loops);
    }
}

fn is_atomic(node: &Node<'_>) -> bool {
    matches!(node.kind, Kind::Extension(Extension::Atomic(_)))
}

fn shape(pattern: &str, node: &Node<'_>) -> String {
    let inner = || node.children().iter().map(|child| shape(pattern, child));
    match node.kind {
        Kind::Char(_) | Kind::Class(_) => pattern[node.span.range()].to_owned(),
        Kind::Look(_) => String::new(),
        Kind::Alternation(_) => format!("({})", inner().collect::<Vec<_>>().join("|")),
        // A guard inside a repeat stops it sooner, so here the text counts.
        Kind::Repeat(repeat) => {
            let body = &pattern[repeat.body.span.range()];
            format!("{body}{:?}", (repeat.min, repeat.max, repeat.greedy))
        }
        _ => inner().collect(),
    }
}
