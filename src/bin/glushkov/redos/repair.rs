//! A repair, for people and for programs.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};
use glushkov::redos::{Dialect, FixError, Keeps, Repair};
use serde_json::{Value, json};
use similar::{DiffTag, TextDiff};

use super::literal::input;
use super::report::{note, render};
use super::request::Request;
use crate::io::terminal::{Style, printable};

pub const PROMISES: [(&str, Keeps); 3] =
    [("matches", Keeps::Matches), ("language", Keeps::Language), ("examples", Keeps::Examples)];

/// The name of a promise, and the promise in plain words.
pub fn promise(keeps: Keeps) -> (&'static str, &'static str) {
    match keeps {
        Keeps::Matches => ("matches", "it finds the same matches and groups in every text"),
        Keeps::Language => (
            "language",
            "it succeeds on the same texts, but what it matches or captures may differ",
        ),
        _ => ("examples", "it agrees with the examples, but may differ on other texts"),
    }
}

/// What keeps the matches where no repair does.
pub fn way_out(request: &Request, result: &Result<Repair, FixError>) -> Option<String> {
    let is_needed = match result {
        Ok(repair) => repair.keeps != Keeps::Matches,
        Err(error) => matches!(error, FixError::NotFound(_)),
    };
    let how = match request.dialect {
        Dialect::Python => "change the import to `import glushkov as re`".to_owned(),
        other => format!("build it with `Dialect::{other:?}` in the Rust crate `glushkov`"),
    };
    (is_needed && request.runs_here())
        .then(|| format!("glushkov's engine runs the same pattern in linear time: {how}"))
}

pub fn to_json(pattern: Option<&str>, result: &Result<Repair, FixError>) -> Value {
    let repair = result.as_ref().ok();
    let examples = |wanted: bool| {
        let repair = repair.filter(|repair| repair.keeps == Keeps::Examples)?;
        Some(
            repair
                .examples
                .all()
                .filter(|example| example.1 == wanted)
                .map(|example| example.0)
                .collect::<Vec<_>>(),
        )
    };
    json!({
        "pattern": pattern,
        "fixed": repair.map(|repair| &repair.pattern),
        "keeps": repair.map(|repair| promise(repair.keeps).0),
        "differs_on": repair.map(|repair| &repair.differs_on),
        "matches_differ_on": repair.map(|repair| &repair.matches_differ_on),
        "accept": examples(true),
        "reject": examples(false),
        "reason": result.as_ref().err().map(FixError::to_string),
    })
}

pub fn describe(request: &Request, repair: &Repair, style: Style) -> String {
    let (before, after) = (&request.pattern, &repair.pattern);
    if before == after {
        return format!("already linear: {}\n", printable(before));
    }
    let (name, words) = promise(repair.keeps);
    let title =
        Level::NOTE.with_name("repaired").primary_title(format!("linear, and keeps the {name}"));

    let quoted = |text: &str| input(text, request);
    let mut group = Group::with_title(title);
    for ((text, label), changes) in
        [(before, "before"), (after, "after")].into_iter().zip(changes(before, after))
    {
        let last = changes.len() - 1;
        let marks = changes.into_iter().enumerate().map(|(i, range)| {
            AnnotationKind::Primary.span(range).label((i == last).then_some(label))
        });
        group = group
            .element(Snippet::source(text).line_numbering(false).fold(false).annotations(marks));
    }
    let examples = [("accepts", true), ("rejects", false)].map(|(name, wanted)| {
        let texts: Vec<String> = repair
            .examples
            .all()
            .filter(|example| example.1 == wanted)
            .map(|example| quoted(example.0))
            .collect();
        let more =
            if texts.len() > 6 { format!(" and {} more", texts.len() - 6) } else { String::new() };
        (!texts.is_empty()).then(|| note(name, texts[..texts.len().min(6)].join(", ") + &more))
    });
    let group = group
        .element(note("promise", words.to_owned()))
        .elements(examples.into_iter().flatten())
        .elements(repair.differs_on.iter().map(|text| {
            note("differs", format!("only one of the two succeeds on {}", quoted(text)))
        }))
        .elements(repair.matches_differ_on.iter().map(|text| {
            note("differs", format!("their matches in {} are not the same", quoted(text)))
        }))
        .element(note("pattern", printable(after).into_owned()));
    // The renderer sets a second snippet off as if it were from another file.
    let is_divider = |line: &&str| line.contains(":::") && !line.contains(['|', '=']);
    render(group, style).split_inclusive('\n').filter(|line| !is_divider(line)).collect()
}

/// The byte ranges of each text that the other lacks. Where one has none, it has empty ones.
fn changes(before: &str, after: &str) -> [Vec<Range<usize>>; 2] {
    let diff = TextDiff::from_chars(before, after);
    let changed = || diff.ops().iter().filter(|op| op.tag() != DiffTag::Equal);
    let bytes = |text: &str, chars: Range<usize>| {
        let [start, end] = [chars.start, chars.end]
            .map(|n| text.char_indices().nth(n).map_or(text.len(), |(at, _)| at));
        start..end
    };
    [
        changed().map(|op| bytes(before, op.old_range())).collect(),
        changed().map(|op| bytes(after, op.new_range())).collect(),
    ]
}
