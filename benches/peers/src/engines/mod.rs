//! One interface over every engine.

mod automata;
mod backtrackers;
mod drop_in;
mod hyperscan;
mod resharp;

use anyhow::{Result, bail};
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::{
    case::{Job, Model},
    two_pass::TwoPass,
};

pub use drop_in::limit_vectors;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ValueEnum)]
pub enum Peer {
    Regex,
    Hyperscan,
    Pcre2,
    Resharp,
    Fancy,
    Ripgrep,
}

/// Whom a worker runs.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Entrant {
    Glushkov,
    /// Glushkov in the mode that has RE#'s meaning, to check that peer's answer.
    Longest,
    /// The same for Hyperscan.
    PerEnd,
    Peer(Peer),
}

/// Something to do with an engine, whichever it turns out to be. Each gets a copy of its own, so
/// that no timed call is dynamic.
pub trait Task {
    fn perform<E: Engine>(self, job: &Job) -> Result<()>;
}

impl Entrant {
    pub fn perform(self, job: &Job, task: impl Task) -> Result<()> {
        let (set, many) = (job.model == Model::Which, job.patterns.len() > 1);
        match self {
            Entrant::Glushkov if set => task.perform::<drop_in::ours::Set>(job),
            Entrant::Glushkov => task.perform::<drop_in::ours::Single>(&job.joined()),
            Entrant::Longest => task.perform::<drop_in::Longest>(&job.joined()),
            Entrant::PerEnd => task.perform::<drop_in::PerEnd>(job),
            Entrant::Peer(peer) => match peer {
                Peer::Regex if set => task.perform::<drop_in::theirs::Set>(job),
                Peer::Regex if many => task.perform::<automata::Meta>(job),
                Peer::Regex if job.model == Model::Overlap => task.perform::<TwoPass>(job),
                Peer::Regex => task.perform::<drop_in::theirs::Single>(job),
                Peer::Hyperscan => task.perform::<hyperscan::Hyperscan>(job),
                Peer::Pcre2 => task.perform::<backtrackers::Pcre2>(&job.joined()),
                Peer::Fancy => task.perform::<backtrackers::Fancy>(&job.joined()),
                Peer::Resharp => task.perform::<resharp::Resharp>(&job.joined()),
                Peer::Ripgrep => bail!("ripgrep is a command, not a library"),
            },
        }
    }
}

/// Rebar's limit on the size of a compiled pattern.
const SIZE_LIMIT: usize = 100 << 20;

/// A compiled pattern. Each `visit` takes a start and an end.
pub trait Engine: Sized {
    fn build(job: &Job) -> Result<Self>;

    fn matches(&mut self, _text: &[u8], _visit: impl FnMut(usize, usize)) -> Result<()> {
        bail!("it cannot list matches")
    }

    /// Some engines count matches without finding their starts.
    fn count(&mut self, text: &[u8]) -> Result<usize> {
        let mut count = 0;
        self.matches(text, |_, _| count += 1)?;
        Ok(count)
    }

    fn is_match(&mut self, text: &[u8]) -> Result<bool> {
        Ok(self.count(text)? > 0)
    }

    /// Visits the groups that took part in the first match from `at`, and returns its end.
    fn groups(
        &mut self,
        _text: &[u8],
        _at: usize,
        _visit: impl FnMut(usize, usize),
    ) -> Result<Option<usize>> {
        bail!("it has no capture groups")
    }

    fn overlapping(&mut self, _text: &[u8], _visit: impl FnMut(usize, usize)) -> Result<()> {
        bail!("it cannot list overlapping spans")
    }

    /// Visits the index of each pattern that matches.
    fn which(&mut self, _text: &[u8], _visit: impl FnMut(usize)) -> Result<()> {
        bail!("it has no sets")
    }

    fn replace_all(&mut self, _text: &[u8], _template: &str) -> Result<Vec<u8>> {
        bail!("it has no `replace_all` on bytes")
    }
}

/// Visits those of `len` groups that took part in a match.
fn visit_groups(
    len: usize,
    group: impl Fn(usize) -> Option<(usize, usize)>,
    mut visit: impl FnMut(usize, usize),
) {
    (0..len).filter_map(group).for_each(|(start, end)| visit(start, end));
}
