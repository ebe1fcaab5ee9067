//! `--sarif`.

use serde_json::{Value, json};

use super::audit;
use crate::Folder;

fn run(name: &str, source: &str, args: &[&str]) -> Value {
    let log = audit(name, source, &[&["--sarif"], args].concat()).stdout;
    serde_json::from_str::<Value>(&log).unwrap()["runs"][0].take()
}

fn fingerprints(source: &str) -> Vec<Value> {
    let results = run("a.js", source, &[])["results"].take();
    let hash = |it: &Value| it["partialFingerprints"]["primaryLocationLineHash"].clone();
    results.as_array().unwrap().iter().map(hash).collect()
}

#[test]
fn it_has_what_github_requires() {
    let run = run("é x.js", "\n/c+$/;", &[]);
    for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
        for key in ["shortDescription", "fullDescription", "help"] {
            assert!((1..=1024).contains(&rule[key]["text"].as_str().unwrap().len()), "{rule}");
        }
    }
    let place = json!({
        "artifactLocation": { "uri": "%C3%A9%20x.js" },
        "region": { "startLine": 2, "startColumn": 1, "endLine": 2, "endColumn": 6 },
    });
    assert_eq!(run["results"][0]["ruleId"], "polynomial");
    assert_eq!(run["results"][0]["locations"][0]["physicalLocation"], place);
}

#[test]
fn a_repair_arrives_whole() {
    let result = &run("a.js", r"/^[0-9]+\.?[0-9]*x{2}$/", &["--fix"])["results"][0];
    let text = result["message"]["text"].as_str().unwrap();
    assert!(text.contains(r"use `/^[0-9]+(?:\.[0-9]*)?x{{2}}$/` instead"), "{text}");
    let replacement = &result["fixes"][0]["artifactChanges"][0]["replacements"][0];
    assert_eq!(replacement["insertedContent"]["text"], r"/^[0-9]+(?:\.[0-9]*)?x{2}$/");
}

#[test]
fn fingerprints_are_those_of_the_upload_action() {
    // From a separate program, which gives the hashes in the tests of github/codeql-action.
    let source = " /a+$/;\r\n\t// é😀\n/b+$/; /c+$/";
    assert_eq!(
        fingerprints(source),
        ["d3c6ee4bf62bc42:1", "1a85e285fc9ee111:1", "1a85e285fc9ee111:1:2"]
    );
    assert_eq!(fingerprints(&format!("f();\n\n  {source}")), fingerprints(source));
    let twice = fingerprints(&format!("/a+$/; // {}\n", "x".repeat(100)).repeat(2));
    assert_eq!(twice[1], twice[0].as_str().unwrap().replace(":1", ":2"));
}

#[test]
fn what_is_silenced_or_in_the_baseline_opens_no_alert() {
    let folder = Folder::new(&["audit"], &[("a.js", b"/a+$/; // glushkov: ignore\n/b+$/")]);
    let count = |args: &[&str]| folder.run(args, b"").stdout.matches("ruleId").count();
    assert_eq!(count(&["--sarif"]), 1);
    folder.run(&["--write-baseline", "b.json"], b"");
    assert_eq!(count(&["--sarif", "--baseline", "b.json"]), 0);
}

#[test]
#[ignore = "takes several seconds"]
fn only_the_worst_results_are_kept_beyond_the_limit() {
    let source = format!("<?php\n{}preg_match('/(a+)+$/');", "preg_match('');\n".repeat(25_000));
    let outcome = Folder::new(&["audit", "--sarif"], &[("a.php", source.as_bytes())]).run(&[], b"");
    assert_eq!(outcome.stdout.matches(r#""ruleId""#).count(), 25_000);
    assert!(outcome.stdout.contains(r#""ruleId": "exponential""#));
    assert!(outcome.stderr.contains("25000 of 25001"), "{}", outcome.stderr);
}
