//! The options that change what each character and class of a pattern reads.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::options::{Nucleotides, Options};
use super::{Class, Extension, Group, Kind, Look, Node, Repeat};

/// Each letter of IUPAC's code that stands for several bases.
const AMBIGUOUS: [(u8, &[u8]); 11] = [
    (b'R', b"AG"),
    (b'Y', b"CT"),
    (b'S', b"CG"),
    (b'W', b"AT"),
    (b'K', b"GT"),
    (b'M', b"AC"),
    (b'B', b"CGT"),
    (b'D', b"AGT"),
    (b'H', b"ACT"),
    (b'V', b"ACG"),
    (b'N', b"ACGT"),
];
const ALL_LETTERS: u32 = (1 << 26) - 1;

/// The tree as `within_lines` and `nucleotides` have it.
pub(super) fn rewrite<'a>(arena: &'a Bump, root: Node<'a>, options: &Options) -> Node<'a> {
    if !options.within_lines && options.nucleotides.is_none() {
        return root;
    }
    map(arena, root, &|mut ascii| {
        ascii &= !(u128::from(options.within_lines) << b'\n');
        for (first, nucleotides) in
            [b'A', b'a'].into_iter().filter_map(|first| Some((first, options.nucleotides?)))
        {
            let letters = expand((ascii >> first) as u32 & ALL_LETTERS, nucleotides);
            ascii = ascii & !(u128::from(ALL_LETTERS) << first) | u128::from(letters) << first;
        }
        ascii
    })
}

/// The letters that a class with these letters reads. Bit 0 is `A`.
fn expand(letters: u32, nucleotides: Nucleotides) -> u32 {
    // `[^T]` names the letter that it lacks, and so must lack `U` too.
    if letters.count_ones() > 16 {
        let lacking = !letters & ALL_LETTERS;
        return !(lacking | expand(lacking, nucleotides)) & ALL_LETTERS;
    }
    let set = |letters: &[u8]| letters.iter().fold(0, |set, letter| set | 1 << (letter - b'A'));
    let mut read = letters;
    for (code, bases) in AMBIGUOUS {
        if nucleotides == Nucleotides::Iupac && letters & set(&[code]) != 0 {
            read = read & !set(&[code]) | set(bases);
        }
    }
    if read & set(b"TU") != 0 { read | set(b"TU") } else { read }
}

/// Lets `change` choose the ASCII members, a bit for each, of every character and class.
fn map<'a>(arena: &'a Bump, node: Node<'a>, change: &dyn Fn(u128) -> u128) -> Node<'a> {
    let mut children = SmallVec::<[Node<'a>; 1]>::from_slice(node.children());
    for child in &mut children {
        *child = map(arena, *child, change);
    }
    rebuilt(arena, node, &children, change)
}

// Not inlined, so that the frames of the recursion stay small.
#[inline(never)]
fn rebuilt<'a>(
    arena: &'a Bump,
    node: Node<'a>,
    children: &[Node<'a>],
    change: &dyn Fn(u128) -> u128,
) -> Node<'a> {
    let kind = match node.kind {
        Kind::Char(c) => {
            changed(arena, &[(c.into(), c.into())], false, change).unwrap_or(node.kind)
        }
        Kind::Class(class) => changed(arena, class.ranges, class.raw, change).unwrap_or(node.kind),
        Kind::Repeat(it) => Kind::Repeat(arena.alloc(Repeat { body: children[0], ..*it })),
        Kind::Group(it) => Kind::Group(arena.alloc(Group { body: children[0], ..*it })),
        Kind::Look(it) => Kind::Look(arena.alloc(Look { body: children[0], ..*it })),
        Kind::Concat(_) => Kind::Concat(arena.alloc_slice_copy(children)),
        Kind::Alternation(_) => Kind::Alternation(arena.alloc_slice_copy(children)),
        Kind::Extension(Extension::Atomic(_)) => {
            Kind::Extension(arena.alloc(Extension::Atomic(children[0])))
        }
        Kind::Empty | Kind::Assertion(_) | Kind::Extension(_) => node.kind,
    };
    Node { kind, ..node }
}

fn changed<'a>(
    arena: &'a Bump,
    ranges: &[(u32, u32)],
    raw: bool,
    change: &dyn Fn(u128) -> u128,
) -> Option<Kind<'a>> {
    let low = ranges.iter().take_while(|range| range.0 < 128);
    let old = low.flat_map(|&(first, last)| first..=last.min(127)).fold(0, |set, c| set | 1 << c);
    let new = Some(change(old)).filter(|&new| new != old)?;
    let low = (0..128).filter(|c| new >> c & 1 != 0).map(|c| (c, c));
    let high =
        ranges.iter().filter(|range| range.1 >= 128).map(|&(first, last)| (first.max(128), last));
    let mut merged: Vec<(u32, u32)> = Vec::new();
    for (first, last) in low.chain(high) {
        match merged.last_mut() {
            Some(range) if range.1 + 1 == first => range.1 = last,
            _ => merged.push((first, last)),
        }
    }
    Some(Kind::Class(arena.alloc(Class { ranges: arena.alloc_slice_copy(&merged), raw })))
}
