//! The options of `find`.

mod output;
mod sequences;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgAction, ValueEnum};
use glushkov::Dialect;

use crate::io::choices::{DIALECTS, one_of};
use crate::io::encoding::{Decoding, STDIN};
use crate::io::parallel::Threads;
use crate::io::terminal::Style;
use crate::io::walk::Walk;
use output::Output;
pub use output::{Around, Layout};
use sequences::Sequences;

/// Print the matches of a pattern, overlapping ones included
///
/// Each match is printed as line:column:text. An input is one text, so a match may cross lines;
/// ^ and $ hold at each line. The exit status is 0 if there was a match, 1 if there was none, and
/// 2 after an error.
#[derive(clap::Args)]
#[command(
    args_override_self = true,
    disable_help_flag = true,
    after_help = r"Examples:
  glushkov find ana examples/sample.txt
  glushkov find --mode first '(?<=\$)\d+' examples/sample.txt
  glushkov find --dialect pcre --mode first '\h\d++' examples/sample.txt
  glushkov find -l -i barge examples
  glushkov find --format tsv --groups '\b(\w+) (\w+)\b' examples/sample.txt
  glushkov find --fasta --iupac --format bed GGWCC examples/plasmid.fa"
)]
pub struct Args {
    /// What to look for. With -e, --named or -f, this is the first path
    #[arg(required_unless_present_any = ["regexp", "named", "file", "context"])]
    pattern: Option<OsString>,

    /// Files and folders to search. With no path, or with -, standard input is searched
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// A pattern; may be repeated
    #[arg(short = 'e', long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub regexp: Vec<String>,

    /// A pattern with a name for the output; may be repeated
    #[arg(long, value_name = "NAME=PATTERN", value_parser = named)]
    pub named: Vec<(String, String)>,

    /// A file with a pattern on each line, or a FASTA file of named patterns; may be repeated
    #[arg(short, long, value_name = "PATH")]
    pub file: Vec<PathBuf>,

    /// Which matches to report
    #[arg(long, value_enum, default_value_t = Mode::All)]
    pub mode: Mode,

    /// Choose the matches of each pattern by itself, and not as if they were joined by |
    #[arg(long)]
    pub each_pattern: bool,

    /// Let no match cross a line break
    #[arg(long)]
    pub within_lines: bool,

    /// Print matches of length zero too
    #[arg(long)]
    pub empty: bool,

    /// Read the patterns as this engine does. Without this, the syntax is that of Rust's regex crate
    #[arg(long, value_parser = one_of(&DIALECTS))]
    pub dialect: Option<Dialect>,

    /// Give a dialect Unicode's classes: PCRE's UCP, JavaScript's flag u, or Java's flag U
    #[arg(long)]
    unicode: bool,

    /// Make . and each class match one byte, with the classes and cases of ASCII
    #[arg(long, overrides_with = "unicode")]
    no_unicode: bool,

    /// Match letters in any case
    #[arg(short, long)]
    pub ignore_case: bool,

    /// Take the patterns as plain text
    #[arg(short = 'F', long)]
    pub fixed_strings: bool,

    /// Allow no word character right before or after a match
    #[arg(short, long)]
    pub word_regexp: bool,

    /// Match only whole lines
    #[arg(short = 'x', long)]
    pub line_regexp: bool,

    /// Search binary files in folders too, and give no warning about encodings or line ends
    #[arg(short = 'a', long)]
    pub text: bool,

    /// Skip binary files without a note, even those that are named
    #[arg(short = 'I', overrides_with = "text")]
    pub skip_binary: bool,

    /// Keep line ends as they are. Without this, \r\n is searched as \n
    #[arg(short = 'U', long)]
    pub binary: bool,

    /// Search the current folder if there is no path
    #[arg(short, long)]
    recursive: bool,

    /// Print the number of matches in each input
    #[arg(short, long)]
    count: bool,

    /// Print the number of matches of each pattern in each input
    #[arg(long, value_enum, value_name = "WHAT", conflicts_with = "max_count")]
    count_by: Option<CountBy>,

    /// Print the name of each input that has a match
    #[arg(short = 'l', long)]
    files_with_matches: bool,

    /// Print the name of each input that has none
    #[arg(short = 'L', long, overrides_with = "files_with_matches")]
    files_without_match: bool,

    /// Print the path even for one input
    #[arg(short = 'H', long)]
    pub with_filename: bool,

    /// Never print the path before a match or a count
    #[arg(short = 'h', long, overrides_with = "with_filename")]
    pub no_filename: bool,

    /// Print a zero byte after each path
    #[arg(short = 'Z', long)]
    pub null: bool,

    /// Print the offset of each match in bytes, after its column
    #[arg(short, long)]
    pub byte_offset: bool,

    /// Say nothing of inputs that are skipped or cannot be read
    #[arg(short = 's', long)]
    pub no_messages: bool,

    /// Accepted from grep, and always on
    #[arg(short = 'n', long, short_aliases = ['o', 'E', 'P'], hide = true)]
    #[arg(aliases = ["only-matching", "extended-regexp", "perl-regexp", "line-buffered"])]
    line_number: bool,

    /// Known from grep, and refused
    #[arg(short = 'v', long, hide = true)]
    invert_match: bool,

    /// Known from grep, and refused
    #[arg(short = 'C', long, short_aliases = ['A', 'B'], hide = true)]
    #[arg(aliases = ["after-context", "before-context"], num_args = 0..=1)]
    context: Option<Option<OsString>>,

    /// Print nothing, and stop at the first match
    #[arg(short, long, alias = "silent")]
    quiet: bool,

    /// Stop reading each input after this many matches
    #[arg(short, long, value_name = "NUM")]
    max_count: Option<u64>,

    #[command(flatten)]
    pub style: Style,

    #[command(flatten)]
    pub output: Output,

    #[command(flatten)]
    pub sequences: Sequences,

    #[command(flatten)]
    pub walk: Walk,

    #[command(flatten)]
    pub decoding: Decoding,

    #[command(flatten)]
    pub threads: Threads,

    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mode {
    /// Every stretch that the pattern can match, ordered by end and then by start
    All,
    /// At each start, the match that a backtracking engine would find
    PerStart,
    /// The longest match at each end
    PerEnd,
    /// Ordinary matches, which do not overlap, as in Perl
    First,
    /// Longest matches that do not overlap, as in POSIX
    Longest,
}

impl From<Mode> for glushkov::Mode {
    fn from(mode: Mode) -> glushkov::Mode {
        match mode {
            Mode::All => glushkov::Mode::All,
            Mode::PerStart => glushkov::Mode::PerStart,
            Mode::PerEnd => glushkov::Mode::PerEnd,
            Mode::First => glushkov::Mode::First,
            Mode::Longest => glushkov::Mode::Longest,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum CountBy {
    Pattern,
}

fn named(argument: &str) -> Result<(String, String), &'static str> {
    let parts = argument.split_once('=').filter(|(name, _)| !name.is_empty());
    let (name, pattern) = parts.ok_or("write a name, `=` and the pattern, as in `EcoRI=GAATTC`")?;
    Ok((name.to_owned(), pattern.to_owned()))
}

/// What is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Show {
    Matches,
    Counts,
    CountsByPattern,
    /// Those of the inputs that have a match, or of those that have none.
    Names {
        matching: bool,
    },
    Nothing,
}

impl Args {
    /// Fails if an option was given that has no meaning here, or none beside the others.
    pub fn check(&self) -> Result<(), &'static str> {
        if self.invert_match {
            return Err("there is no -v, since the output is matches and not lines");
        }
        if self.context.is_some() {
            return Err("there is no -A, -B or -C, since the output is matches and not lines; \
                 `--around` prints the text next to a match");
        }
        match (self.layout(), self.sequences.fasta) {
            (Layout::Bed, false) => return Err("BED has places in records, so it needs `--fasta`"),
            (Layout::Bed, _) if self.output.groups || self.output.around.is_some() => {
                return Err("BED has no column for `--groups` or `--around`; try `--format tsv`");
            }
            (_, true) if self.output.around == Some(Around::Line) => {
                return Err("a record has no lines; give `--around` a number");
            }
            _ => {}
        }
        Ok(())
    }

    /// The first argument, unless that is a path.
    pub fn pattern(&self) -> Option<&OsString> {
        self.pattern.as_ref().filter(|_| !self.has_pattern_options())
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        let first = self.pattern.iter().filter(|_| self.has_pattern_options()).map(PathBuf::from);
        let paths: Vec<_> = first.chain(self.paths.iter().cloned()).collect();
        let default = if self.recursive || self.walk.follow { "." } else { STDIN };
        if paths.is_empty() { vec![default.into()] } else { paths }
    }

    /// `None` leaves a dialect the classes of its engine.
    pub fn unicode(&self) -> Option<bool> {
        (self.unicode || self.no_unicode || self.sequences.fasta).then_some(self.unicode)
    }

    pub fn layout(&self) -> Layout {
        self.output.format.unwrap_or(if self.style.json { Layout::Json } else { Layout::Text })
    }

    pub fn show(&self) -> Show {
        match self {
            Args { quiet: true, .. } => Show::Nothing,
            Args { files_with_matches: true, .. } => Show::Names { matching: true },
            Args { files_without_match: true, .. } => Show::Names { matching: false },
            Args { count_by: Some(_), .. } => Show::CountsByPattern,
            Args { count: true, .. } => Show::Counts,
            _ => Show::Matches,
        }
    }

    /// After how many matches the rest of an input makes no difference.
    pub fn limit(&self) -> Option<u64> {
        match self.show() {
            Show::Matches | Show::Counts | Show::CountsByPattern => self.max_count,
            Show::Names { .. } | Show::Nothing => {
                Some(self.max_count.map_or(1, |most| most.min(1)))
            }
        }
    }

    fn has_pattern_options(&self) -> bool {
        !self.regexp.is_empty() || !self.named.is_empty() || !self.file.is_empty()
    }
}
