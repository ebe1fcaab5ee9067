//! Bytes that every match has. A long text often lacks one altogether, which `memchr` shows faster
//! than any scan for needles.

use super::frequency::share;
use super::needle::Encodings;
use crate::automaton::Expr;
use crate::scan::{ByteSet, FirstBytes};

/// The rarest few sets of up to three bytes, of each of which every match has one.
pub(crate) fn required_bytes(encodings: &Encodings<'_>, patterns: &[Expr]) -> Box<[FirstBytes]> {
    let mut sets = Vec::new();
    add_any(encodings, patterns, &mut sets);
    // Whatever their shares, a text is likelier to lack a sign than a letter.
    let rank =
        |set: &ByteSet| share(set) + f32::from(set.iter().any(|byte| byte.is_ascii_alphabetic()));
    let mut sets = Vec::from_iter(sets.into_iter().map(|set| (rank(&set), set)));
    sets.sort_by(|a, b| a.0.total_cmp(&b.0));
    sets.into_iter()
        .take(encodings.limits.required_bytes)
        .map(|(_, set)| FirstBytes::new(set))
        .collect()
}

fn add(encodings: &Encodings<'_>, expr: &Expr, sets: &mut Vec<ByteSet>) {
    match expr {
        _ if !encodings.spend(1) => {}
        Expr::Test(_) => {}
        &Expr::Class(class) => insert(encodings.last_bytes(class), sets),
        Expr::Concat(items) => items.iter().for_each(|item| add(encodings, item, sets)),
        Expr::Alternation(branches) => add_any(encodings, branches, sets),
        Expr::Repeat(repeat) if repeat.min == 0 => {}
        Expr::Repeat(repeat) => add(encodings, &repeat.body, sets),
        Expr::Group { body, .. } => add(encodings, body, sets),
    }
}

/// What all branches need, or else the rarest that each needs.
fn add_any(encodings: &Encodings<'_>, branches: &[Expr], sets: &mut Vec<ByteSet>) {
    let (mut shared, mut rarest) = (None::<Vec<ByteSet>>, Some(ByteSet::EMPTY));
    for branch in branches {
        let mut own = Vec::new();
        add(encodings, branch, &mut own);
        let best = own.iter().min_by(|a, b| share(a).total_cmp(&share(b)));
        rarest = rarest.zip(best).map(|(all, best)| all.union(best)).filter(FirstBytes::is_few);
        own.retain(|set| shared.as_ref().is_none_or(|shared| shared.contains(set)));
        if shared.insert(own).is_empty() && rarest.is_none() {
            return;
        }
    }
    shared.into_iter().flatten().chain(rarest).for_each(|set| insert(set, sets));
}

fn insert(set: ByteSet, sets: &mut Vec<ByteSet>) {
    // The bound keeps the comparing linear.
    if FirstBytes::is_few(&set) && sets.len() < 32 && !sets.contains(&set) {
        sets.push(set);
    }
}
