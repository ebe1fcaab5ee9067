//! The command line.

use std::{path::PathBuf, time::Duration};

use anyhow::{Result, ensure};
use clap::Parser;

use crate::{
    case::{Case, Peer},
    suite::Suite,
    vectors::Vectors,
};

/// Times glushkov beside other regex engines, and prints Markdown tables of the ratios.
///
/// Exits with 1 if glushkov fails a case or disagrees with the reference.
#[derive(Parser)]
pub struct Options {
    /// A clone of <https://github.com/BurntSushi/rebar>
    #[arg(value_parser = rebar)]
    rebar: PathBuf,
    /// The folder with the workloads of the suites `apps` and `set-heap`
    #[arg(long, value_name = "FOLDER")]
    apps: Option<PathBuf>,
    /// Suites to run, separated by commas [default: all, but `apps` and `set-heap` only with `--apps`]
    #[arg(short, long, value_delimiter = ',')]
    pub suites: Vec<Suite>,
    /// Run only the cases whose `suite/name` contains one of these; a last `$` marks the end
    #[arg(short, long, value_delimiter = ',', value_name = "TEXT")]
    pub filter: Vec<String>,
    /// Peers to run, separated by commas; with no value, none [default: all]
    #[arg(short, long, value_delimiter = ',', num_args = 0..=1)]
    peers: Option<Vec<Peer>>,
    /// Time for each engine on each case
    #[arg(short, long, default_value_t = 0.1, value_parser = seconds, value_name = "SECONDS")]
    pub time: f64,
    /// Stop an engine that takes this long over one step [default: 20, or 120 in `hostile`]
    #[arg(long, value_parser = seconds, value_name = "SECONDS")]
    timeout: Option<f64>,
    /// Hold glushkov's own kernels to one level (all but `simd128` need `--features vectors`)
    #[arg(long)]
    pub vectors: Option<Vectors>,
    /// Loop glushkov alone on the one chosen case, in this process, for a profiler
    #[arg(long, value_parser = seconds, value_name = "SECONDS")]
    pub spin: Option<f64>,
    /// The `glushkov` command to time [default: build it]
    #[arg(long, value_name = "PATH")]
    pub binary: Option<PathBuf>,
    /// The size of the file that the commands search
    #[arg(long, default_value_t = 500, value_name = "MB")]
    pub file_mb: usize,
}

fn rebar(text: &str) -> Result<PathBuf> {
    let folder = PathBuf::from(text);
    ensure!(folder.join("benchmarks").is_dir(), "it has no `benchmarks`, as a clone of rebar does");
    Ok(folder)
}

fn seconds(text: &str) -> Result<f64> {
    let seconds = text.parse()?;
    ensure!(seconds > 0.0 && seconds <= 3600.0, "it must be above 0 and at most 3600");
    Ok(seconds)
}

impl Options {
    /// The chosen cases of a suite.
    pub fn cases(&self, suite: Suite) -> Result<Vec<Case>> {
        // The command is built without the hook that `--vectors` uses, and WebAssembly only searches.
        let untunable = suite == Suite::Command && self.vectors.is_some()
            || self.is_wasm() && !matches!(suite, Suite::Search | Suite::Overlap);
        let by_default = self.suites.is_empty() && (!suite.needs_apps() || self.apps.is_some());
        if untunable || !(by_default || self.suites.contains(&suite)) {
            return Ok(Vec::new());
        }
        suite.cases(&self.rebar, self.apps.as_deref(), |name| {
            let name = format!("{}/{name}$", suite.name());
            self.filter.is_empty() || self.filter.iter().any(|text| name.contains(text))
        })
    }

    pub fn wants(&self, peer: Peer) -> bool {
        self.peers.as_ref().is_none_or(|peers| peers.contains(&peer))
            && (peer == Peer::Regex || !self.is_wasm())
    }

    pub fn is_wasm(&self) -> bool {
        self.vectors == Some(Vectors::Simd128)
    }

    pub fn patience(&self, suite: Suite) -> Duration {
        let default = if suite == Suite::Hostile { 120.0 } else { 20.0 };
        Duration::from_secs_f64(self.timeout.unwrap_or(default).max(self.time))
    }
}
