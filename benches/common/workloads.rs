//! The all-spans workloads: a JSON Lines file of patterns, haystack names and span counts.

use std::{fs, io, path::Path};

use serde_json::Value;

pub struct Workload {
    pub name: String,
    pub pattern: String,
    pub haystack: Vec<u8>,
    /// The recorded number of spans.
    pub spans: u64,
}

/// Reads the workloads listed in `file`, with their haystacks from the rebar folder.
pub fn load(file: &Path, rebar: &Path) -> io::Result<Vec<Workload>> {
    let haystacks = rebar.join("benchmarks/haystacks");
    let records = read(file)?;
    let records = serde_json::Deserializer::from_slice(&records).into_iter::<Value>();
    records
        .map(|record| {
            let record = record?;
            let lacks = |key| io::Error::other(format!("{}: no {key} in {record}", file.display()));
            let text = |key| record[key].as_str().ok_or_else(|| lacks(key));
            Ok(Workload {
                name: text("name")?.to_owned(),
                pattern: text("pattern")?.to_owned(),
                haystack: read(&haystacks.join(text("haystack")?))?,
                spans: record["spans"].as_u64().ok_or_else(|| lacks("spans"))?,
            })
        })
        .collect()
}

/// `fs::read`, with the path in the error.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    fs::read(path).map_err(|e| io::Error::new(e.kind(), format!("{}: {e}", path.display())))
}
