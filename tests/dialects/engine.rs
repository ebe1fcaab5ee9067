//! Asks the real engines, which are in the conda-forge environment that `GLUSHKOV_ENGINES` names.
//!
//! A script reads lines of fields that are apart by spaces: flags, a pattern, and texts, each as the
//! hexadecimal of its UTF-8. A line without texts has those of the line before. For each it prints
//! `invalid`, or a field for each text: `failed`, or the matches apart by `;`. A match is its groups
//! apart by `,`, each `start-end` or `?`.
//!
//! With the argument `first` or `all`, a field is instead the cost of finding those matches, in about
//! nanoseconds of the processor.

use std::io::{BufWriter, Seek, Write};
use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;

use glushkov::testing::syntax::Dialect;

use crate::case::{Case, Matches};

/// A pattern that is wrongly called linear could keep an engine busy for years.
const MAX_SECONDS: &str = "600";

/// `None` for an invalid pattern, and inside for a text on which the engine itself failed.
pub type Answer = Option<Vec<Option<Matches>>>;

/// The answer to each of the `cases`, which have one dialect.
pub fn ask(cases: &[Case]) -> Vec<Answer> {
    run(cases, None, matches)
}

/// What each text of each case costs the engine, for the first match or for `all`.
pub fn costs(cases: &[Case], all: bool) -> Vec<Option<Vec<Option<f64>>>> {
    run(cases, Some(if all { "all" } else { "first" }), |field| field.parse().ok())
}

/// What `engines/names.py` prints.
pub fn unicode_names() -> String {
    let output = command("python3", "names.py").output().expect("Python is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn command(program: &str, script: &str) -> Command {
    let engines = std::env::var_os("GLUSHKOV_ENGINES").expect("GLUSHKOV_ENGINES is set");
    let mut command = Command::new("timeout");
    command
        .arg(MAX_SECONDS)
        .arg(PathBuf::from(engines).join("bin").join(program))
        .arg(format!("{}/tests/dialects/engines/{script}", env!("CARGO_MANIFEST_DIR")));
    command
}

fn run<T>(cases: &[Case], argument: Option<&str>, read: fn(&str) -> T) -> Vec<Option<Vec<T>>> {
    let (program, script) = match cases[0].dialect {
        Dialect::JavaScript => ("node", "node.js"),
        Dialect::Python => ("python3", "python.py"),
        Dialect::Java => ("java", "Jdk.java"),
        _ => ("python3", "pcre2.py"),
    };
    let mut input = BufWriter::new(tempfile::tempfile().unwrap());
    for (index, case) in cases.iter().enumerate() {
        let has_new_texts = index == 0 || !Arc::ptr_eq(&case.texts, &cases[index - 1].texts);
        let texts = case.texts.iter().filter(|_| has_new_texts).map(String::as_str);
        for (field, text) in [case.flags, &case.pattern].into_iter().chain(texts).enumerate() {
            write!(input, "{}", if field > 0 { " " } else { "" }).unwrap();
            text.bytes().for_each(|byte| write!(input, "{byte:02x}").unwrap());
        }
        writeln!(input).unwrap();
    }
    let mut input = input.into_inner().unwrap();
    input.rewind().unwrap();

    let output = command(program, script)
        .args(argument)
        .stdin(input)
        .output()
        .expect("the engine is installed");
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    let answer = |line: &str| (line != "invalid").then(|| line.split(' ').map(read).collect());
    let answers = Vec::from_iter(lines.map(answer));
    if let Some(case) = cases.get(answers.len()) {
        panic!("no answer, from about {case}: {}", String::from_utf8_lossy(&output.stderr));
    }
    answers
}

fn matches(field: &str) -> Option<Matches> {
    let range = |group: &str| {
        let (start, end) = group.split_once('-')?;
        Some(start.parse().unwrap()..end.parse().unwrap())
    };
    let groups = |found: &str| found.split(',').map(range).collect();
    (field != "failed").then(|| field.split_terminator(';').map(groups).collect())
}
