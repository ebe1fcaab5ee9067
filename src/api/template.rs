//! Reads replacement templates such as `$2-${name}s`.

use std::ops::Range;

use memchr::memchr;

/// A part of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    /// These bytes of the template. They begin and end at ASCII characters or at its edges.
    Literal(Range<usize>),
    /// The text of this group, if there is such a group and it took part.
    Group(usize),
}

/// Cuts a template into pieces. A name that `index_of` does not know gives no piece.
pub(super) fn pieces(
    template: &[u8],
    index_of: impl Fn(&str) -> Option<usize>,
) -> impl Iterator<Item = Piece> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at;
            let rest = &template[start..];
            if let Some((name, len)) = reference(rest) {
                at += len;
                match name.parse().ok().or_else(|| index_of(name)) {
                    Some(index) => return Some(Piece::Group(index)),
                    None => continue,
                }
            }
            if rest.starts_with(b"$$") {
                at += 2;
                return Some(Piece::Literal(start..start + 1));
            }
            let (_, after_first) = rest.split_first()?;
            at += 1 + memchr(b'$', after_first).unwrap_or(after_first.len());
            return Some(Piece::Literal(start..at));
        }
    })
}

/// The name in a leading `$name` or `${name}`, and the length of the whole reference.
fn reference(text: &[u8]) -> Option<(&str, usize)> {
    let (name, punctuation) = match text {
        [b'$', b'{', rest @ ..] => (&rest[..memchr(b'}', rest)?], "${}".len()),
        [b'$', rest @ ..] => {
            let name = rest.split(|&b| !b.is_ascii_alphanumeric() && b != b'_').next();
            (name.filter(|name| !name.is_empty())?, "$".len())
        }
        _ => return None,
    };
    Some((str::from_utf8(name).ok()?, name.len() + punctuation))
}
