//! `audit`.

mod languages;
mod names;
mod reports;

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
    let shown = |found: &Value| match ["pattern", "flags", "call"].map(|key| found[key].as_str()) {
        [Some(pattern), Some(flags), Some(call)] => format!("{pattern}/{flags} {call}"),
        [Some(text), ..] => format!("{text} {}", found["growth"].as_str().unwrap()),
        [None, ..] => "?".to_owned(),
    };
    let found = records(&audit(name, source, &["--json"]).stdout);
    assert_eq!(found.iter().map(shown).collect::<Vec<_>>(), patterns, "in {source}");
}
