//! What `check` and `fix` are asked about: one pattern, or a batch.

use std::path::{Path, PathBuf};

use glushkov::redos::{Call, Dialect, Options};
use serde_json::Value;

use super::batch::{self, Entry};
use super::delimiters;
use super::request::{CALLS, Request};
use crate::io::choices::{DIALECTS, one_of};
use crate::io::encoding::{Decoding, STDIN};
use crate::io::parallel::Threads;
use crate::io::terminal::{Style, complain};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The pattern as the engine gets it, without the quotes and escapes of a string literal
    #[arg(required_unless_present = "batch", conflicts_with = "batch")]
    pattern: Option<String>,

    /// Read many patterns from this file, or for - from standard input. Each line is a JSON object
    /// with `pattern`, and optionally `flags`, `dialect` and `call`
    #[arg(long, value_name = "FILE")]
    batch: Option<PathBuf>,

    /// The engine that the pattern is written for
    #[arg(long, default_value = "pcre", value_parser = one_of(&DIALECTS))]
    dialect: Dialect,

    /// The pattern's flags, such as ims
    #[arg(long, default_value = "", hide_default_value = true, value_name = "LETTERS")]
    flags: String,

    /// How the pattern is used: to search anywhere, to match a prefix (Python's match), to match
    /// the full text (Java's matches), or to go through all matches (a global replace, or a split)
    #[arg(long, default_value = "search", value_parser = one_of(&CALLS))]
    call: Call,

    /// The most work to spend on one pattern. A larger budget may decide an unknown verdict
    #[arg(long, value_name = "STEPS", default_value_t = Options::DEFAULT_BUDGET)]
    budget: u64,

    #[command(flatten)]
    pub decoding: Decoding,

    #[command(flatten)]
    pub style: Style,

    #[command(flatten)]
    pub threads: Threads,
}

impl Args {
    pub fn is_batch(&self) -> bool {
        self.batch.is_some()
    }

    pub fn reads_stdin(&self) -> bool {
        self.batch.as_deref() == Some(Path::new(STDIN))
    }

    pub fn entries(&self) -> Result<Vec<Entry>, String> {
        let entries = self.read_entries()?;
        let mut requests = entries.iter().filter_map(|entry| entry.request.as_ref().ok());
        if requests.any(|request| request.is_pcre_on_bytes() && !request.pattern.is_ascii()) {
            complain(
                "note: a character outside ASCII is taken as one. Without the flag `u`, PCRE reads \
                 its bytes, which can change the verdict: write them out, as `\\xC3\\xA9` for `é`",
            );
        }
        Ok(entries)
    }

    fn read_entries(&self) -> Result<Vec<Entry>, String> {
        let Args { dialect, call, budget, .. } = *self;
        let given = Request {
            pattern: self.pattern.clone().unwrap_or_default(),
            dialect,
            flags: self.flags.clone(),
            call,
            budget: Some(budget),
            is_bytes: false,
        };
        let Some(path) = &self.batch else {
            return Ok(vec![Entry {
                request: Ok(delimiters::interpret(given)?),
                line: None,
                json: Value::Null,
            }]);
        };
        Ok(batch::entries(&self.decoding.read(path)?, &given))
    }
}
