//! The changes to a source text that turn one of its patterns into another.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};
use tree_sitter::Node;

use crate::audit::languages::constant::{Constant, Origin, Way};
use crate::audit::languages::escapes::spell;
use crate::audit::source::Source;

#[derive(Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// The least that has to change, which leaves quotes, layout and comments alone. `None` unless it all
/// lies in the literals of `target`.
pub fn least<'t>(
    source: &Source<'t>,
    target: Node<'t>,
    constant: &Constant<'t>,
    new: &str,
) -> Option<Vec<Edit>> {
    let (old, new) = (tokens(str::from_utf8(constant.bytes()).ok()?), tokens(new));
    let quoting = |origin: &Origin| match origin.way {
        Way::Written(quoting) if target.byte_range().contains(&origin.range.start) => Some(quoting),
        _ => None,
    };
    let (origins, mut edits, mut done) = (constant.origins(), Vec::new(), 0);
    for change in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let bytes = done..done + old[change.old_range()].concat().len();
        done = bytes.end;
        if change.tag() == DiffTag::Equal {
            continue;
        }
        origins[bytes.clone()].iter().try_for_each(|it| quoting(it).map(drop))?;
        // New text takes the place of the old, or else goes beside a neighbour.
        let after = origins.get(bytes.start).map(|it| (it, it.range.start));
        let before = origins[..bytes.start].last().map(|it| (it, it.range.end));
        let places = if bytes.is_empty() { [before, after] } else { [after, None] };
        let (quoting, origin, at) =
            places.into_iter().flatten().find_map(|(it, at)| Some((quoting(it)?, it, at)))?;
        let text = spell(
            &new[change.new_range()].concat(),
            quoting,
            closing_quote(source, target, origin),
        );
        // The file's own line ends are not known here.
        if text.contains(['\n', '\r']) {
            return None;
        }
        edits.push(Edit { range: at..at, text });
        edits.extend(constant.stretches(bytes).map(|range| Edit { range, text: String::new() }));
    }
    Some(edits)
}

/// `None` if two of them overlap. They are sorted.
pub fn apply(text: &str, edits: &[Edit]) -> Option<String> {
    let (mut edited, mut done) = (String::new(), 0);
    for edit in edits {
        edited.extend([text.get(done..edit.range.start)?, &edit.text]);
        done = edit.range.end;
    }
    Some(edited + &text[done..])
}

/// An escape is never split, since half of one is spelled differently in most literals.
fn tokens(pattern: &str) -> Vec<&str> {
    glushkov::regex!(r"(?s)\\?.").find_iter(pattern).map(|it| it.as_str()).collect()
}

fn closing_quote<'t>(source: &Source<'t>, target: Node<'t>, origin: &Origin) -> char {
    let inner = target.named_descendant_for_byte_range(origin.range.start, origin.range.end);
    let mut around = std::iter::successors(inner, |&it| source.parent(it));
    let string = around.find(|it| it.kind().ends_with("string") || it.kind() == "string_literal");
    string.and_then(|it| source.of(it).chars().next_back()).unwrap_or('"')
}
