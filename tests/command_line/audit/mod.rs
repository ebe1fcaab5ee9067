//! `audit`.

mod baseline;
mod built;
mod calls;
mod languages;
mod lexers;
mod names;
mod repairs;
mod reports;
mod sarif;
mod write;

use serde_json::Value;

use crate::{Folder, records};

fn audit(name: &str, source: &str, args: &[&str]) -> crate::Outcome {
    let outcome = Folder::new(&["audit"], &[(name, source.as_bytes())]).run(args, b"");
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
    outcome
}

/// Each pattern is given as `pattern/flags call`, or as `?` if it is not checked.
#[track_caller]
fn expect(name: &str, source: &str, patterns: &[&str]) {
    expect_with(&[], name, source, patterns);
}

#[track_caller]
fn expect_with(args: &[&str], name: &str, source: &str, patterns: &[&str]) {
    let shown = |found: &Value| match ["pattern", "flags", "call"].map(|key| found[key].as_str()) {
        [Some(pattern), Some(flags), Some(call)] => format!("{pattern}/{flags} {call}"),
        [Some(text), ..] => format!("{text} {}", found["growth"].as_str().unwrap()),
        [None, ..] => "?".to_owned(),
    };
    let found = records(&audit(name, source, &[&["--json"], args].concat()).stdout);
    assert_eq!(found.iter().map(shown).collect::<Vec<_>>(), patterns, "in {source}");
}

/// Each case is a source, and its patterns with `?` for one that is not checked.
#[track_caller]
fn expect_searches(name: &str, cases: &[(&str, &str)]) {
    for (source, patterns) in cases {
        let searched = |it: &str| if it == "?" { it.to_owned() } else { format!("{it}/ search") };
        let patterns: Vec<String> = patterns.split_whitespace().map(searched).collect();
        expect(name, source, &patterns.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

/// The JSON of the first pattern.
fn first(name: &str, source: &str, args: &[&str]) -> Value {
    records(&audit(name, source, &[&["--json"], args].concat()).stdout).remove(0)
}
