//! The baseline: a stored list of findings that fail no audit.
//!
//! Projects commit this file, so every later release must read it. `docs/audit-in-ci.md` defines the
//! format. A release may add keys, which older ones pass over. Any other change needs a new version.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use glushkov::redos::Growth;
use serde_json::{Value, json};

use super::finding::{Excuse, Finding, Status, Verdict};
use super::paths::{locate, relative};
use crate::io::encoding::Decoding;
use crate::io::replace::replace;

const FORMAT: &str = "glushkov-baseline";
const VERSION: u64 = 1;
const GROWTHS: [(&str, Growth); 4] = [
    ("exponential", Growth::Exponential),
    ("polynomial", Growth::Polynomial),
    ("unknown", Growth::Unknown),
    ("invalid", Growth::Invalid),
];

/// A pattern's text in pieces, with `None` for each hole, so that no stand-in is stored.
type Pattern = Vec<Option<String>>;

pub struct Entry {
    path: String,
    pattern: Pattern,
    growth: Growth,
}

pub struct Baseline {
    file: PathBuf,
    /// The folder of the file, and the current one.
    bases: [PathBuf; 2],
    /// By their paths.
    entries: HashMap<String, Vec<Entry>>,
}

impl Baseline {
    pub fn read(file: &Path) -> Result<Baseline, String> {
        let mut baseline = Baseline::empty(file)?;
        if !file.exists() {
            return Err(format!(
                "{}: there is no such baseline; `--write-baseline` makes one",
                file.display()
            ));
        }
        let text = Decoding::default().read(file)?;
        for entry in parse(&text).map_err(|why| format!("{}: {why}", file.display()))? {
            baseline.entries.entry(entry.path.clone()).or_default().push(entry);
        }
        Ok(baseline)
    }

    /// One to write. A slip such as `--write-baseline app.py` must not cost a file.
    pub fn create(file: &Path) -> Result<Baseline, String> {
        let is_ours = || {
            let text = Decoding::default().decode(file, false);
            text.is_ok_and(|(text, _)| {
                text.trim().is_empty() || text.contains(&format!("\"{FORMAT}\""))
            })
        };
        if file.exists() && !(file.is_file() && is_ours()) {
            return Err(format!(
                "{}: this is not a baseline, so it is not replaced",
                file.display()
            ));
        }
        Baseline::empty(file)
    }

    fn empty(file: &Path) -> Result<Baseline, String> {
        let fail = |error: std::io::Error| format!("{}: {error}", file.display());
        let folder = locate(file).map_err(fail)?.parent().map(Path::to_owned).unwrap_or_default();
        let bases = [folder, fs::canonicalize(".").map_err(fail)?];
        Ok(Baseline { file: file.to_owned(), bases, entries: HashMap::new() })
    }

    /// The path by which this baseline knows a source file.
    fn name(&self, source: &Path) -> String {
        let source = locate(source).unwrap_or_else(|_| source.to_owned());
        let [folder, current] = &self.bases;
        relative(&source, if source.starts_with(folder) { folder } else { current })
    }

    /// Excuses those findings of one file that are listed, and returns how many entries are left over.
    pub fn excuse(&self, path: &Path, findings: &mut [Finding<'_>]) -> usize {
        let mut left: HashMap<&Pattern, Vec<_>> = HashMap::new();
        for entry in self.entries.get(&self.name(path)).into_iter().flatten() {
            left.entry(&entry.pattern).or_default().push(Status::Checked(entry.growth).severity());
        }
        for finding in findings {
            let severity = finding.status().severity();
            let Some(listed) = key(finding).and_then(|(it, _)| left.get_mut(&it)) else { continue };
            // Each entry excuses one finding that is no worse. The mildest that will do is used up.
            let fitting = (0..listed.len()).filter(|&at| listed[at] >= severity);
            if let Some(at) = fitting.min_by_key(|&at| listed[at]) {
                listed.swap_remove(at);
                finding.excuse = Some(Excuse::InBaseline);
            }
        }
        left.values().map(Vec::len).sum()
    }

    /// Excuses all findings of one file, and returns their entries.
    pub fn record(&self, path: &Path, findings: &mut [Finding<'_>]) -> Vec<Entry> {
        let path = self.name(path);
        let entry = |finding: &mut Finding<'_>| {
            let (pattern, growth) = key(finding)?;
            finding.excuse = Some(Excuse::InBaseline);
            Some(Entry { path: path.clone(), pattern, growth })
        };
        findings.iter_mut().filter_map(entry).collect()
    }

    /// One finding a line, in an order that moving code does not change, so that diffs stay small.
    pub fn write(&self, mut entries: Vec<Entry>) -> Result<(), String> {
        let name = |growth| GROWTHS.iter().find(|it| it.1 == growth).map_or("unknown", |it| it.0);
        entries.sort_by(|a, b| {
            (&a.path, &a.pattern, name(a.growth)).cmp(&(&b.path, &b.pattern, name(b.growth)))
        });
        let line = |Entry { path, pattern, growth }| {
            let pattern = match &pattern[..] {
                [Some(text)] => json!(text),
                _ => json!(pattern),
            };
            format!("\n    {}", json!({ "path": path, "pattern": pattern, "growth": name(growth) }))
        };
        let lines: Vec<String> = entries.into_iter().map(line).collect();
        let text = format!(
            "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"findings\": [{}\n  ]\n}}\n",
            lines.join(",")
        );
        replace(&self.file, text.as_bytes())
            .map_err(|error| format!("{}: {error}", self.file.display()))
    }
}

/// `None` if it fails no audit.
fn key(finding: &Finding<'_>) -> Option<(Pattern, Growth)> {
    finding.status().severity()?;
    let pattern = match &finding.verdict {
        Verdict::Checked(checked) => checked.pieces.clone(),
        Verdict::Malformed { text, .. } => vec![Some(text.clone())],
        Verdict::NotChecked(_) => return None,
    };
    Some((pattern, finding.verdict.growth().ok()?))
}

fn parse(text: &str) -> Result<Vec<Entry>, String> {
    let remedy = "`--write-baseline` writes it anew";
    let json: Value = serde_json::from_str(text).map_err(|error| {
        match text.lines().any(|line| line.starts_with("<<<<<<<")) {
            true => format!("this has a merge conflict; {remedy}"),
            false => format!("this is not a baseline, as it is not JSON: {error}"),
        }
    })?;
    if json["format"] != FORMAT {
        return Err(format!("this is not a baseline, as its `format` is not `{FORMAT}`"));
    }
    match json["version"].as_u64() {
        Some(VERSION) => {}
        Some(version) if version > VERSION => {
            return Err(format!(
                "this baseline has version {version}, and needs a later glushkov: this one reads version {VERSION}"
            ));
        }
        _ => return Err(format!("this baseline has no valid `version`; {remedy}")),
    }
    let findings = json["findings"].as_array().ok_or("this baseline has no list of `findings`")?;
    let entry = |(number, json): (usize, &Value)| {
        let fault = |key: &str| format!("finding {number} has no valid `{key}`");
        let pattern = match &json["pattern"] {
            Value::String(text) => Some(vec![Some(text.clone())]),
            pieces => serde_json::from_value(pieces.clone()).ok(),
        };
        Ok(Entry {
            path: json["path"].as_str().ok_or_else(|| fault("path"))?.to_owned(),
            pattern: pattern.ok_or_else(|| fault("pattern"))?,
            growth: GROWTHS
                .iter()
                .find(|it| json["growth"] == it.0)
                .ok_or_else(|| fault("growth"))?
                .1,
        })
    };
    (1..).zip(findings).map(entry).collect()
}
