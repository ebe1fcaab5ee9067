//! A case is a job to time, a text to run it on, and what is known of its answer.

use serde::{Deserialize, Serialize};

pub struct Case {
    pub name: String,
    pub job: Job,
    pub haystack: Vec<u8>,
    /// The count that the job must give, if one is recorded.
    pub recorded: Option<u64>,
    /// Rebar's count for Hyperscan, where that differs.
    pub recorded_for_hyperscan: Option<u64>,
    /// The engines that rebar runs on this case. It leaves out those that fail or take too long.
    pub rebar_engines: Option<Vec<String>>,
}

impl Case {
    pub fn new(name: String, job: Job, haystack: Vec<u8>) -> Case {
        Case {
            name,
            job,
            haystack,
            recorded: None,
            recorded_for_hyperscan: None,
            rebar_engines: None,
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub patterns: Vec<String>,
    pub unicode: bool,
    pub case_insensitive: bool,
    pub model: Model,
    pub stage: Stage,
}

impl Job {
    /// Times the search for one pattern, with the flags that `Regex::new` sets.
    pub fn new(pattern: &str, model: Model) -> Job {
        let patterns = vec![pattern.to_owned()];
        Job { patterns, unicode: true, case_insensitive: false, model, stage: Stage::Search }
    }

    /// The same job with one pattern, for an engine that takes no more.
    pub fn joined(&self) -> Job {
        match self.patterns.len() {
            1 => self.clone(),
            _ if self.model == Model::Which => self.clone(),
            _ => Job { patterns: vec![alternation(&self.patterns)], ..self.clone() },
        }
    }
}

/// Joins patterns as rebar does: each in a group, so that its flags end with it.
pub fn alternation(patterns: &[String]) -> String {
    patterns.iter().map(|pattern| format!("(?:{pattern})")).collect::<Vec<_>>().join("|")
}

/// What a search computes. The first five are rebar's.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Model {
    /// The number of matches. Rebar's `compile` checks its result this way.
    #[serde(alias = "compile")]
    Count,
    /// The lengths of the matches, summed.
    CountSpans,
    /// The groups that took part in each match.
    CountCaptures,
    /// The lines with a match.
    Grep,
    /// `CountCaptures`, line by line.
    GrepCaptures,
    /// One call on the whole text.
    IsMatch,
    /// The patterns of a set that match, line by line.
    Which,
    /// The length of the text once every match is replaced by this template.
    Replace(String),
    /// The number of overlapping spans, each one listed.
    Overlap,
}

/// The part of a job that is timed.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    /// A search with warm caches.
    Search,
    Compile,
    /// Compiling and the first search, which pays for whatever is built lazily.
    FirstSearch,
}
