//! Findings as SARIF 2.1.0.

use std::path::Path;

use glushkov::redos::Growth;
use serde_json::{Value, json};

use super::Finding;
use crate::diagnosis::growth_name;

const RULES: [(Growth, &str, &str); 4] = [
    (
        Growth::Exponential,
        "error",
        "A backtracking engine can take exponential time on this pattern.",
    ),
    (
        Growth::Polynomial,
        "warning",
        "A backtracking engine can take polynomial time on this pattern.",
    ),
    (Growth::Unknown, "note", "This pattern could not be proved linear."),
    (Growth::Invalid, "error", "This pattern is not valid."),
];

/// `None` for a linear pattern.
pub fn result(path: &Path, finding: &Finding, message: &str) -> Option<Value> {
    let index = RULES.iter().position(|rule| rule.0 == finding.growth)?;
    let [(start_line, start_column), (end_line, end_column)] = finding.place;
    let region = json!({ "startLine": start_line, "startColumn": start_column, "endLine": end_line, "endColumn": end_column });
    Some(json!({
        "ruleId": growth_name(finding.growth),
        "ruleIndex": index,
        "level": RULES[index].1,
        // Braces would be taken for placeholders, and brackets for links.
        "message": { "text": message.replace('{', "{{").replace('}', "}}").replace('[', r"\[").replace(']', r"\]") },
        "locations": [{ "physicalLocation": { "artifactLocation": { "uri": uri(path) }, "region": region } }],
        "suppressions": Vec::from_iter(finding.is_silenced.then(|| json!({ "kind": "inSource" }))),
    }))
}

pub fn log(results: Vec<Value>, notes: &[String], succeeded: bool) -> Value {
    let rules = RULES.map(|(growth, level, text)| json!({ "id": growth_name(growth), "shortDescription": { "text": text }, "defaultConfiguration": { "level": level } }));
    let notes: Vec<Value> = notes
        .iter()
        .map(|note| json!({ "level": "warning", "message": { "text": note } }))
        .collect();
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "glushkov", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{ "executionSuccessful": succeeded, "toolExecutionNotifications": notes }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

fn uri(path: &Path) -> String {
    let byte = |&byte: &u8| match char::from(byte) {
        c if std::path::is_separator(c) => "/".to_owned(),
        c if c.is_ascii_alphanumeric() || "-._~".contains(c) => c.to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = path
        .strip_prefix(".")
        .unwrap_or(path)
        .as_os_str()
        .as_encoded_bytes()
        .iter()
        .map(byte)
        .collect();
    if path.is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}
