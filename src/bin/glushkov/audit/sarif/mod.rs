//! Findings as SARIF 2.1.0, within what GitHub's code scanning takes.

mod fingerprints;
mod rules;

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use super::finding::{Finding, Severity, Verdict};
use crate::redos::literal::attack_line;
use crate::redos::report::{growth_name, headline};
use fingerprints::Fingerprints;
use rules::RULES;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// What is escaped in a segment of a URI's path.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// GitHub rejects a run with more results, and an upload with more bytes under gzip.
const MAX_RESULTS: usize = 25_000;
const MAX_PACKED: usize = 10_000_000;

/// The results of one file, each with its severity.
///
/// A finding that is excused has none, since GitHub ignores `suppressions` and would open an alert.
pub fn results(findings: &[Finding<'_>]) -> Vec<(Severity, Value)> {
    let mut fingerprints = None;
    let mut one = |finding: &Finding<'_>| {
        let (severity, growth) = (finding.status().severity()?, finding.verdict.growth().ok()?);
        let index = RULES.iter().position(|rule| rule.growth == growth)?;
        let [(start_line, start_column), (end_line, end_column)] =
            finding.source.place(finding.node);
        let file = json!({ "uri": uri(finding.path) });
        let region = json!({
            "startLine": start_line,
            "startColumn": start_column,
            "endLine": end_line,
            "endColumn": end_column,
        });
        let fingerprints =
            fingerprints.get_or_insert_with(|| Fingerprints::new(finding.source.text));
        // GitHub shows only the text, and takes it for Markdown. Other viewers take a class before a
        // group for a link in the text, but not in the Markdown.
        let text = escape(&sentences(finding).join("\n\n"));
        let mut result = json!({
            "ruleId": growth_name(growth),
            "ruleIndex": index,
            "level": RULES[index].level,
            "message": { "text": text, "markdown": text },
            "locations": [{ "physicalLocation": { "artifactLocation": file, "region": region } }],
            "partialFingerprints": { "primaryLocationLineHash": fingerprints.take(start_line, index) },
            "suppressions": [],
        });
        if let Some(literal) = finding.repaired_literal() {
            let replacement =
                json!({ "deletedRegion": region, "insertedContent": { "text": literal } });
            let change = json!({ "artifactLocation": file, "replacements": [replacement] });
            result["fixes"] = json!([{ "artifactChanges": [change] }]);
        }
        Some((severity, result))
    };
    findings.iter().filter_map(&mut one).collect()
}

fn sentences(finding: &Finding<'_>) -> Vec<String> {
    let checked = match &finding.verdict {
        Verdict::Checked(checked) => checked,
        Verdict::Malformed { reason, .. } => return vec![format!("invalid: {reason}.")],
        Verdict::NotChecked(_) => return Vec::new(),
    };
    let (name, words) = headline(&checked.report);
    let attack = attack_line(&checked.report, &checked.request);
    let mut all = vec![format!("{name}: {words}.")];
    all.extend(checked.report.explanation());
    all.extend(attack.map(|it| format!("Attack: {}", code(&it))));
    all.extend(
        checked.holes.iter().map(|it| format!("This rests on a hole: {}.", it.assumption())),
    );
    all.extend(finding.advice(code).into_iter().map(|it| it + "."));
    all
}

/// A span of Markdown in which no character is special.
fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{space}{text}{space}{fence}")
}

/// A single brace would begin a placeholder. Brackets are escaped only inside a link.
fn escape(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// The whole file. If that would be too large, the mildest results are left out, with a warning.
pub fn log(
    mut results: Vec<(Severity, Value)>,
    errors: &[String],
    warnings: &[String],
    succeeded: bool,
) -> (String, Option<String>) {
    let total = results.len();
    if total > MAX_RESULTS {
        keep_worst(&mut results, MAX_RESULTS);
    }
    loop {
        let count = results.len();
        let cut = (count < total).then(|| {
            format!("warning: the SARIF has only the worst {count} of {total} findings, as GitHub takes no more; `--json` lists all")
        });
        let mut notifications = Vec::new();
        for (level, texts) in
            [("error", errors), ("warning", warnings), ("warning", cut.as_slice())]
        {
            let notification =
                |text: &String| json!({ "level": level, "message": { "text": escape(text) } });
            notifications.extend(texts.iter().map(notification));
        }
        let driver = json!({ "name": "glushkov", "version": env!("CARGO_PKG_VERSION"), "rules": rules::json() });
        let log = json!({
            "$schema": SCHEMA,
            "version": "2.1.0",
            "runs": [{
                "tool": { "driver": driver },
                "invocations": [{
                    "executionSuccessful": succeeded,
                    "toolExecutionNotifications": notifications,
                }],
                "columnKind": "unicodeCodePoints",
                "results": results.iter().map(|it| &it.1).collect::<Vec<_>>(),
            }],
        });
        let text = format!("{log:#}\n");
        if count == 0 || text.len() <= MAX_PACKED || packed_len(&text) <= MAX_PACKED {
            return (text, cut);
        }
        keep_worst(&mut results, count * 3 / 4);
    }
}

fn keep_worst(results: &mut Vec<(Severity, Value)>, count: usize) {
    results.sort_by_key(|it| std::cmp::Reverse(it.0));
    results.truncate(count);
}

/// At the quickest level, so that an uploader does no worse.
fn packed_len(text: &str) -> usize {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(text.as_bytes()).and_then(|()| packer.finish()).map_or(0, |it| it.len())
}

fn uri(path: &Path) -> String {
    let bytes = path.strip_prefix(".").unwrap_or(path).as_os_str().as_encoded_bytes();
    let segments: Vec<String> = bytes
        .split(|&byte| std::path::is_separator(byte.into()))
        .map(|segment| percent_encode(segment, RESERVED).to_string())
        .collect();
    let encoded = segments.join("/");
    if path.is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}
