//! A file of requests, with a JSON object on each line.

use std::collections::HashSet;

use glushkov::regex;
use serde_json::Value;

use super::request::{CALLS, Request};
use super::surrogates;
use crate::io::choices::{DIALECTS, by_name};
use crate::io::terminal::complain;

/// Those of `check` and of `fix`, since one file may serve both.
const KEYS: [&str; 6] = ["pattern", "flags", "dialect", "call", "accept", "reject"];
const FORM: &str = "one object on each line is wanted";

/// A line of a batch, or the one pattern.
pub struct Entry {
    /// Or what is wrong with the line.
    pub request: Result<Request, String>,
    pub line: Option<usize>,
    pub json: Value,
}

impl Entry {
    /// Even a line that is wrong may have one.
    pub fn pattern(&self) -> Option<&str> {
        self.request
            .as_ref()
            .map_or(self.json["pattern"].as_str(), |request| Some(&request.pattern))
    }
}

/// `given` has what a line leaves out.
pub fn entries(text: &str, given: &Request) -> Vec<Entry> {
    // Joining files leaves byte-order marks at the starts of lines.
    let lines = (1..)
        .zip(text.lines().flat_map(|line| line.split('\r')))
        .map(|(number, line)| (number, line.trim_start_matches('\u{FEFF}').trim()))
        .filter(|line| !line.1.is_empty());
    let entry = |(number, line): (usize, &str)| {
        let json: Result<Value, String> = surrogates::parse(line)
            .map_err(|error| format!("not JSON, from column {}; {FORM}", error.column()));
        if json.as_ref().is_ok_and(Value::is_object) {
            warn_of_repeated_keys(number, line);
        }
        let request = json
            .clone()
            .and_then(|json| from_json(&json, given))
            .map_err(|why| format!("line {number}: {why}"));
        Entry { request, line: Some(number), json: json.unwrap_or_default() }
    };
    let entries: Vec<Entry> = lines.map(entry).collect();
    match entries.first() {
        None => complain("note: the batch is empty"),
        Some(first) if !first.json.is_object() => note_other_form(text),
        Some(_) => {}
    }
    warn_of_unknown_keys(&entries);
    entries
}

fn from_json(json: &Value, given: &Request) -> Result<Request, String> {
    if !json.is_object() {
        return Err(format!("not a JSON object; {FORM}"));
    }
    let field = |key: &str| match &json[key] {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text.as_str())),
        _ => Err(format!("`{key}` must be a string")),
    };
    Ok(Request {
        pattern: field("pattern")?.ok_or("expected an object with a `pattern`")?.to_owned(),
        flags: field("flags")?.unwrap_or(&given.flags).to_owned(),
        dialect: field("dialect")?.map_or(Ok(given.dialect), |name| by_name(&DIALECTS, name))?,
        call: field("call")?.map_or(Ok(given.call), |name| by_name(&CALLS, name))?,
        ..*given
    })
}

fn note_other_form(text: &str) {
    let (form, filter) = match serde_json::Deserializer::from_str(text).into_iter().next() {
        Some(Ok(Value::Array(_))) => ("a JSON array", ".[]"),
        Some(Ok(Value::Object(_))) => ("JSON with an object on several lines", "."),
        _ => return,
    };
    complain(format_args!("note: the batch is {form}, but {FORM}; `jq -c '{filter}'` writes that"));
}

/// `serde_json` keeps the last value of a key without a word. `object` must be valid JSON.
fn warn_of_repeated_keys(line: usize, object: &str) {
    let (mut depth, mut seen) = (0, HashSet::new());
    for token in regex!(r#""(?:[^"\\]|\\.)*"(?:\s*:)?|[{}]"#).find_iter(object) {
        match token.as_str() {
            "{" => depth += 1,
            "}" => depth -= 1,
            token => {
                let key = token.strip_suffix(':').filter(|_| depth == 1);
                let key = key.and_then(|key| serde_json::from_str::<String>(key).ok());
                if let Some(key) = key.and_then(|key| seen.replace(key)) {
                    complain(format_args!(
                        "line {line}: warning: the key `{key}` is given again; the last one holds"
                    ));
                }
            }
        }
    }
}

/// A misspelt `call` would change the verdict in silence. Each key is named once.
fn warn_of_unknown_keys(entries: &[Entry]) {
    let mut seen = HashSet::from(KEYS);
    for (line, object) in entries.iter().filter_map(|it| it.line.zip(it.json.as_object())) {
        for key in object.keys().filter(|key| seen.insert(key)) {
            complain(format_args!(
                "line {line}: warning: the unknown key `{key}` is passed over; the keys are {}",
                KEYS.join(", ")
            ));
        }
    }
}
