//! `audit` with the baseline that the release wrote for `baseline/app`.

use std::fs;

use serde_json::Value;

use crate::command::{Folder, json};

const BASELINE: &str = include_str!("baseline/glushkov-baseline.json");
const FORMS: &str = include_str!("baseline/app/forms.py");

fn project(forms: &str) -> Folder {
    Folder::new(&[
        ("input", b""),
        ("project/baseline.json", BASELINE.as_bytes()),
        ("project/app/forms.py", forms.as_bytes()),
        ("project/app/rules.php", include_bytes!("baseline/app/rules.php")),
    ])
}

/// The exit status, and whether each pattern is in the baseline.
fn audit(folder: &Folder) -> (Option<i32>, Vec<bool>) {
    let (status, printed, _) = folder.run("audit --json --baseline project/baseline.json project");
    let Value::Array(patterns) = json(&printed) else { unreachable!() };
    (status, patterns.iter().map(|pattern| pattern["in_baseline"] == true).collect())
}

#[test]
fn the_baseline_holds_every_finding() {
    let folder = project(FORMS);
    assert_eq!(folder.run("audit project").0, Some(1));
    assert_eq!(audit(&folder), (Some(0), vec![true; 7]));
}

#[test]
fn a_finding_beyond_the_baseline_fails() {
    let (status, in_baseline) = audit(&project(&format!("{FORMS}re.compile(r'\\s+$')\n")));
    assert_eq!((status, in_baseline.iter().filter(|&&is_in| !is_in).count()), (Some(1), 1));
}

#[test]
fn the_baseline_can_be_written_again() {
    let folder = project("");
    assert_eq!(folder.run("audit --write-baseline project/baseline.json project").0, Some(0));
    assert!(!fs::read_to_string(folder.path("project/baseline.json")).unwrap().contains("forms"));
    assert_eq!(audit(&folder), (Some(0), vec![true; 2]));
}
