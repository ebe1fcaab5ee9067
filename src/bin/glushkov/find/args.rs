//! The options of `find`.

use std::env;
use std::error::Error;
use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{ColorChoice, ValueEnum};

/// The path that stands for standard input.
pub const STDIN: &str = "-";

/// Print the matches of a pattern, overlapping ones included
///
/// Each match is printed as line:column:text. An input is one text, so a match may cross lines;
/// ^ and $ hold at each line. The exit status is 0 if there was a match, 1 if there was none, and
/// 2 after an error.
#[derive(clap::Args)]
#[command(args_override_self = true)]
pub struct Args {
    /// What to look for. With -e or -f, this is the first path
    #[arg(required_unless_present_any = ["regexp", "file"])]
    pattern: Option<OsString>,

    /// Files to search. None, or -, means standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// A pattern; may be repeated
    #[arg(short = 'e', long, value_name = "PATTERN", allow_hyphen_values = true)]
    regexp: Vec<String>,

    /// A file with a pattern on each line; may be repeated
    #[arg(short, long, value_name = "PATH")]
    file: Vec<PathBuf>,

    /// Which matches to report
    #[arg(long, value_enum, default_value_t = Mode::All)]
    pub mode: Mode,

    /// Keep matches of length zero
    #[arg(long)]
    pub empty: bool,

    /// Match letters in any case
    #[arg(short, long)]
    pub ignore_case: bool,

    /// Take the patterns as plain text
    #[arg(short = 'F', long)]
    pub fixed_strings: bool,

    /// Allow no word character right before or after a match
    #[arg(short, long)]
    pub word_regexp: bool,

    /// Print the number of matches in each input
    #[arg(short, long)]
    count: bool,

    /// Print the name of each input that has a match
    #[arg(short = 'l', long)]
    files_with_matches: bool,

    /// Print nothing, and stop at the first match
    #[arg(short, long)]
    quiet: bool,

    /// Leave each input after this many matches
    #[arg(short, long, value_name = "NUM")]
    max_count: Option<u64>,

    /// Print JSON Lines
    #[arg(long)]
    pub json: bool,

    /// When to use colour; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value_t = ColorChoice::Auto)]
    color: ColorChoice,

    /// The most threads to use [default: one for each core]
    #[arg(short = 'j', long, value_name = "NUM")]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mode {
    /// Every stretch that the pattern can match, by end and then by start
    All,
    /// The preferred match at each start
    PerStart,
    /// The longest match at each end
    PerEnd,
    /// Preferred matches that do not overlap, as in Perl
    First,
    /// Longest matches that do not overlap, as in POSIX
    Longest,
}

/// What is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Show {
    Matches,
    Counts,
    Names,
    Nothing,
}

impl Args {
    /// Those of `-e` in order, then those of `-f`; or else the first argument.
    pub fn patterns(&self) -> Result<Vec<String>, Box<dyn Error>> {
        if let Some(pattern) = self.pattern.as_ref().filter(|_| !self.has_pattern_options()) {
            return Ok(vec![pattern.to_str().ok_or("the pattern is not UTF-8")?.to_owned()]);
        }
        let mut patterns = self.regexp.clone();
        for path in &self.file {
            let text = if path == Path::new(STDIN) {
                io::read_to_string(io::stdin())
            } else {
                fs::read_to_string(path)
            };
            let text = text.map_err(|error| format!("{}: {error}", path.display()))?;
            let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
            patterns.extend(text.lines().map(str::to_owned));
        }
        Ok(patterns)
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        let first = self.pattern.iter().filter(|_| self.has_pattern_options()).map(PathBuf::from);
        let paths: Vec<_> = first.chain(self.paths.iter().cloned()).collect();
        if paths.is_empty() { vec![STDIN.into()] } else { paths }
    }

    pub fn show(&self) -> Show {
        match self {
            Args { quiet: true, .. } => Show::Nothing,
            Args { files_with_matches: true, .. } => Show::Names,
            Args { count: true, .. } => Show::Counts,
            _ => Show::Matches,
        }
    }

    /// After how many matches the rest of an input makes no difference.
    pub fn limit(&self) -> Option<u64> {
        match self.show() {
            Show::Matches | Show::Counts => self.max_count,
            Show::Names | Show::Nothing => Some(self.max_count.map_or(1, |most| most.min(1))),
        }
    }

    pub fn use_color(&self) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                io::stdout().is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|name| name != "dumb")
            }
        }
    }

    fn has_pattern_options(&self) -> bool {
        !self.regexp.is_empty() || !self.file.is_empty()
    }
}
