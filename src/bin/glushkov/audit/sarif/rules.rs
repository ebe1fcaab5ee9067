//! What SARIF says about each kind of finding.

use glushkov::redos::Growth;
use serde_json::{Value, json};

use crate::redos::report::growth_name;

pub struct Rule {
    pub growth: Growth,
    pub level: &'static str,
    /// From 0 to 10. With one, GitHub takes a finding for a matter of security: high from 7, and
    /// medium from 4.
    security: Option<&'static str>,
    short: &'static str,
    /// At most 1,024 characters.
    full: &'static str,
    help: &'static str,
}

const REPAIR: &str = "Run `glushkov audit --fix` on the file for a repair, or `glushkov audit --write` to \
    apply one that keeps the matches. If there is none, run the pattern on an engine that takes linear \
    time, or limit the length of the text.";
const SILENCE: &str =
    "To accept the finding, put a comment with `glushkov: ignore` beside the pattern.";

pub const RULES: [Rule; 4] = [
    Rule {
        growth: Growth::Exponential,
        level: "error",
        security: Some("7.5"),
        short: "A backtracking engine can take exponential time on this pattern.",
        full: "Each few characters of a hostile text multiply the time of a match, so a few dozen can \
            stall the program. This is known as regular-expression denial of service (ReDoS).",
        help: REPAIR,
    },
    Rule {
        growth: Growth::Polynomial,
        level: "warning",
        security: Some("5.3"),
        short: "A backtracking engine can take polynomial time on this pattern.",
        full: "The time of a match grows with the square of a hostile text's length, or faster, so a \
            long text can stall the program. This is known as regular-expression denial of service (ReDoS).",
        help: REPAIR,
    },
    Rule {
        growth: Growth::Unknown,
        level: "note",
        security: None,
        short: "This pattern could not be proved linear.",
        full: "The analysis found neither a proof that this pattern takes linear time, nor a text on \
            which it is slow.",
        help: "The message gives the reason. If the budget ran out, `glushkov check --budget` may decide \
            the pattern with a larger one.",
    },
    Rule {
        growth: Growth::Invalid,
        level: "error",
        security: None,
        short: "This pattern is not valid.",
        full: "The engine of this language would refuse the pattern when the program compiles it.",
        help: "The message says what is wrong with the pattern.",
    },
];

pub fn json() -> Value {
    let json = |rule: &Rule| {
        let mut json = json!({
            "id": growth_name(rule.growth),
            "shortDescription": { "text": rule.short },
            "fullDescription": { "text": rule.full },
            "help": { "text": format!("{} {SILENCE}", rule.help) },
            "defaultConfiguration": { "level": rule.level },
        });
        if let Some(score) = rule.security {
            let tags = ["security", "external/cwe/cwe-1333"];
            json["properties"] = json!({ "tags": tags, "security-severity": score });
        }
        json
    };
    RULES.iter().map(json).collect()
}
