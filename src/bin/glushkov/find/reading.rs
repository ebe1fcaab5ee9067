//! How the options say that a pattern is to be read.

use glushkov::bytes::{RegexBuilder, RegexSetBuilder};
use glushkov::{Dialect, Error, Nucleotides};

use super::args::Args;
use super::sequences::bases::Alphabet;

/// The assertions before and after a match, without and with `--empty`.
///
/// `(?!^\z)` fails after the last line break of a text, where no line begins. So a block of lines
/// leaves an empty match at its end to the next block. The four boundaries hold next to any valid
/// character or edge of the text, so never inside a character.
macro_rules! frames {
    ($before:literal, $after:literal) => {
        [
            [$before, $after],
            [
                concat!(r"(?!(?mR:^)\z)", $before),
                concat!($after, r"(?:\b|\B|\b{start-half}|\b{end-half})"),
            ],
        ]
    };
}

static ANYWHERE: [[&str; 2]; 2] = frames!("", "");
static LINES: [[&str; 2]; 2] = frames!("(?mR:^)", "(?mR:$)");
/// No line follows the last line break, so none ends there. Testing that takes time, and only a
/// pattern that can read a line break needs it.
static SEVERAL_LINES: [[&str; 2]; 2] = frames!("(?mR:^)", r"(?mR:$)(?!(?mR:^)\z)");
/// A half boundary alone fails next to an invalid byte.
static WORDS: [[&str; 2]; 2] =
    frames!(r"(?:\b{start-half}|\b{start})", r"(?:\b{end-half}|\b{end})");

#[derive(Clone, Copy)]
pub struct Reading {
    dialect: Option<Dialect>,
    unicode: Option<bool>,
    ignore_case: bool,
    within_lines: bool,
    nucleotides: Option<Nucleotides>,
    frame: Option<&'static [&'static str; 2]>,
    drops_empty: bool,
}

/// Both builders take the same options.
macro_rules! configured {
    ($builder:expr, $reading:expr) => {{
        let (mut builder, reading) = ($builder, $reading);
        let Reading { dialect, unicode, ignore_case, within_lines, nucleotides, frame, .. } =
            reading;
        builder.multi_line(true).case_insensitive(ignore_case).frame(frame);
        builder.within_lines(within_lines).drops_empty(reading.drops_empty);
        if let Some(letters) = nucleotides {
            builder.nucleotides(letters);
        }
        match dialect {
            Some(dialect) => builder.dialect(dialect),
            None => builder.crlf(true),
        };
        if let Some(yes) = unicode {
            builder.unicode(yes);
        }
        builder
    }};
}

impl Reading {
    pub fn new(args: &Args, patterns: &[String]) -> Reading {
        let bare = Reading::unframed(args);
        let crosses_lines = || {
            !args.fixed_strings
                && !bare.set(patterns).build().is_ok_and(|it| it.stays_within_lines())
        };
        let frames = match args {
            Args { line_regexp: true, .. } if crosses_lines() => Some(&SEVERAL_LINES),
            Args { line_regexp: true, .. } => Some(&LINES),
            Args { word_regexp: true, .. } => Some(&WORDS),
            _ => args.empty.then_some(&ANYWHERE),
        };
        Reading { frame: frames.map(|frames| &frames[usize::from(args.empty)]), ..bare }
    }

    fn unframed(args: &Args) -> Reading {
        Reading {
            dialect: args.dialect,
            unicode: args.unicode(),
            ignore_case: args.ignore_case || args.sequences.fasta,
            within_lines: args.within_lines,
            nucleotides: match args.sequences.iupac {
                _ if args.sequences.alphabet == Some(Alphabet::Protein) => None,
                true => Some(Nucleotides::Iupac),
                false => args.sequences.fasta.then_some(Nucleotides::Plain),
            },
            frame: None,
            drops_empty: !args.empty,
        }
    }

    /// The same without what `-w`, `-x` and `--empty` add.
    pub fn bare(self) -> Reading {
        Reading { frame: None, ..self }
    }

    /// The same for a sequence that is not DNA or RNA.
    pub fn of_letters(self) -> Reading {
        Reading { nucleotides: None, ..self }
    }

    pub fn regex(self, pattern: &str) -> RegexBuilder {
        configured!(RegexBuilder::new(pattern), self)
    }

    pub fn set(self, patterns: &[String]) -> RegexSetBuilder {
        configured!(RegexSetBuilder::new(patterns), self)
    }

    /// One pattern that matches what any of the `patterns` does.
    pub fn alternation(self, patterns: &[String]) -> Result<RegexBuilder, Error> {
        let (pattern, separator) = match patterns {
            [] => (r"[^\s\S]".to_owned(), None),
            [only] => (only.clone(), None),
            all => {
                let message = "the patterns have every character, so none is left to part them";
                let separator = unused_character(all).ok_or(Error::Syntax(message.to_owned()))?;
                (all.join(&separator.to_string()), Some(separator))
            }
        };
        let mut builder = self.regex(&pattern);
        builder.separator(separator);
        Ok(builder)
    }
}

fn unused_character(patterns: &[String]) -> Option<char> {
    let mut is_used = vec![false; char::MAX as usize + 1];
    patterns.iter().flat_map(|pattern| pattern.chars()).for_each(|c| is_used[c as usize] = true);
    ('\0'..=char::MAX).find(|&c| !is_used[c as usize])
}
