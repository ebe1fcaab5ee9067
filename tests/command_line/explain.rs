//! `explain`.

use serde_json::json;

use crate::{Folder, records};

fn explain(args: &[&str]) -> String {
    let outcome = Folder::new(&["explain"], &[]).run(args, b"");
    assert_eq!((&outcome.stderr[..], outcome.status), ("", 0));
    outcome.stdout
}

#[test]
fn a_pattern_is_read_as_find_reads_it() {
    assert!(explain(&["^a$", "a\r\na"]).ends_with("spans   a₁: 0..1, 3..4\n"));
    assert!(explain(&[r"(?-u:\xff)"]).contains(r"first   \xff₁"));
    assert!(explain(&[r"(?-u:\xC3\xA9)", "é"]).ends_with("₂: 0..2\n"));
    assert!(explain(&[r"(?-u:\xA9)", "é"]).ends_with("₁: 1..2\n"));
    assert!(explain(&["", "é"]).ends_with("start: 0..0, 2..2\n"));
}

#[test]
fn blanks_are_visible() {
    assert!(explain(&["a \t"]).starts_with("marked  a₁␣₂\\t₃\n"));
}

#[test]
fn json_has_the_states_and_the_spans() {
    let report = &records(&explain(&["--json", "a$", "aa"]))[0];
    assert_eq!(report["states"][1], json!({"name": "a₁", "follow": [{"to": 2, "condition": "$"}]}));
    assert_eq!(report["table"][2]["alive"][1], json!({"state": 1, "starts": [1]}));
    assert_eq!(report["spans"], json!([{"state": 1, "start": 1, "end": 2}]));
    assert!(records(&explain(&["--json", "a"]))[0]["table"].is_null());
}

#[test]
fn what_cannot_be_explained_gets_a_message() {
    let folder = Folder::new(&["explain"], &[]);
    for (args, message) in [
        (&["a{1001}"][..], "the pattern is too large to explain"),
        (&["a{4000000000}"], "the pattern is too large to explain"),
        (&["a", &"a".repeat(1001)], "the text is too large to explain"),
        (&["--svg", "a{500}"], "too large to draw"),
        (&["--svg", "(a?){26}"], "try `--dot`"),
        (&[r"([ab])\1", "aab"], "a backreference cannot be explained"),
        (&[r"(a)(?=\1)", "aa"], "a backreference cannot be explained"),
        (&["--dot", "(?>a|ab)c"], "an atomic group or"),
        (&[r"(a)\2"], "no such group"),
    ] {
        let outcome = folder.run(args, b"");
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{}", outcome.stderr);
    }
}

#[test]
fn the_manual_has_the_current_picture() {
    assert!(explain(&["--svg", "(aa|aaa)(aaa|aa)"]) == include_str!("../../docs/automaton.svg"));
}

#[test]
fn each_condition_is_drawn() {
    let svg = explain(&["--svg", r"(?:a\bb\B)+$"]);
    for condition in [r">\b<", r">\B<", r">\B$<"] {
        assert_eq!(svg.matches(condition).count(), 1, "{condition}");
    }
}

#[test]
fn a_dense_automaton_is_drawn() {
    assert_eq!(explain(&["--svg", "(a?){16}"]).matches(">a₁₆<").count(), 1);
}
