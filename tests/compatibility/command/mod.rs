//! Holds the command to a table of command lines.
//!
//! What programs read is pinned: the lines of `find`, the keys of JSON, and verdicts. Prose, plans
//! and the choice of an attack or a repair may improve.

mod folder;

pub use folder::Folder;
use serde_json::Value;

/// A command line, its exit status and its output.
pub type Case = (&'static str, i32, Output);

pub enum Output {
    Is(&'static str),
    Has(&'static str),
    /// No output, and this in the error output.
    Complains(&'static str),
    Silent,
    /// These values, perhaps with more keys.
    Json(&'static str),
}

pub fn check(folder: &Folder, cases: &[Case]) {
    let mut failures = Vec::new();
    for (lines, status, expected) in cases {
        for line in spellings(lines) {
            let (code, printed, complaint) = folder.run(&line);
            let is_right = match expected {
                Output::Is(text) => printed == *text,
                Output::Has(text) => printed.contains(text),
                Output::Complains(text) => printed.is_empty() && complaint.contains(text),
                Output::Silent => printed.is_empty() && complaint.is_empty(),
                Output::Json(text) => covers(&json(&printed), &json(text)),
            };
            if code != Some(*status) || !is_right {
                failures.push(format!("{line}: status {code:?}, {printed:?}, {complaint:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// Fails if the help lists a subcommand or an option that none of the `cases` has.
#[allow(
    dead_code,
    reason = "it holds only on a release, where `.ci/compatibility` makes it a test"
)]
pub fn check_against_help(cases: &[&[Case]]) {
    let folder = Folder::new(&[("input", b"")]);
    let lines: Vec<String> =
        cases.iter().copied().flatten().flat_map(|(lines, ..)| spellings(lines)).collect();
    let help = folder.run("--help").1;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let subcommands: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(subcommands.contains(&"find"), "{help}");
    for subcommand in subcommands {
        let own = lines.iter().filter(|line| line.split(' ').next() == Some(subcommand));
        let used: Vec<&str> = own.flat_map(|line| line.split([' ', '='])).collect();
        assert!(!used.is_empty(), "no case runs {subcommand}");
        let help = folder.run(&format!("help {subcommand}")).1;
        for line in help.lines().map(str::trim).filter(|line| !line.starts_with("- ")) {
            for word in line.split([' ', ',', '[']).filter(|word| !word.is_empty()) {
                if !word.starts_with('-') {
                    break;
                }
                assert!(used.contains(&word), "no case runs {subcommand} {word}");
            }
        }
    }
}

/// Writes out each choice of words, such as `{-c,--count}`.
fn spellings(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('{') else { return vec![line.to_owned()] };
    let (choices, after) = rest.split_once('}').unwrap();
    choices.split(',').flat_map(|choice| spellings(&format!("{before}{choice}{after}"))).collect()
}

pub fn json(text: &str) -> Value {
    serde_json::Deserializer::from_str(text).into_iter::<Value>().map_while(Result::ok).collect()
}

/// Whether `found` has all of `expected`. An object may gain keys, and `"*"` stands for any value.
fn covers(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => expected
            .iter()
            .all(|(key, value)| found.get(key).is_some_and(|found| covers(found, value))),
        (Value::Array(found), Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(f, e)| covers(f, e))
        }
        _ => found == expected || expected == "*",
    }
}
