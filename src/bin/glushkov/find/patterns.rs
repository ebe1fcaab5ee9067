//! The patterns as the user gave them, and what can be told from their text.

use std::fmt::Display;
use std::io;
use std::ops::Range;
use std::path::Path;

use glushkov::{Dialect, Error, escape, regex};

use super::args::Args;
use super::reading::Reading;
use super::sequences::records::{Records, in_record};
use crate::io::encoding::{lines, name};

pub struct Patterns<'a> {
    /// Those of `-e` in order, then those of `--named` and of `-f`; or else the first argument. Plain
    /// text is escaped.
    pub texts: Vec<String>,
    /// The name of each, or else the pattern as it was written.
    pub names: Vec<String>,
    pub are_named: bool,
    are_fixed: bool,
    pub reading: Reading,
    /// Each file, the index of its first pattern, and whether it is FASTA.
    files: Vec<(&'a Path, usize, bool)>,
}

impl<'a> Patterns<'a> {
    pub fn read(args: &'a Args) -> Result<Patterns<'a>, String> {
        let mut texts = match args.pattern() {
            Some(pattern) => vec![pattern.to_str().ok_or("the pattern is not UTF-8")?.to_owned()],
            None => args.regexp.clone(),
        };
        if args.fixed_strings {
            // As in grep, plain text is a list with an item on each line.
            let split = |text: &String| text.split('\n').map(str::to_owned).collect::<Vec<_>>();
            texts = texts.iter().flat_map(split).collect();
        }
        let (mut names, mut files) = (texts.clone(), Vec::new());
        names.extend(args.named.iter().map(|(name, _)| name.clone()));
        texts.extend(args.named.iter().map(|(_, text)| text.clone()));
        for path in &args.file {
            let contents = args.decoding.read_preferring_utf8(path)?;
            let is_fasta = is_fasta(path, &contents, args);
            files.push((name(path), texts.len(), is_fasta));
            let read = match is_fasta {
                true => records(&contents)
                    .map_err(|error| format!("{}: {error}", name(path).display()))?,
                // Joining files leaves byte-order marks at the starts of lines.
                false => lines(&contents)
                    .map(|line| line.trim_start_matches('\u{FEFF}').to_owned())
                    .map(|line| (line.clone(), line))
                    .collect(),
            };
            for (name, text) in read {
                names.push(name);
                texts.push(text);
            }
        }
        if args.fixed_strings {
            // Under JavaScript's flag `u`, only the characters of its syntax may have a `\`.
            let is_strict = args.dialect == Some(Dialect::JavaScript);
            let escaped = |text: &String| match is_strict {
                true => regex!(r"[$()*+.?\[\\\]^{|}]").replace_all(text, r"\$0").into_owned(),
                false => escape(text),
            };
            texts = texts.iter().map(escaped).collect();
        }
        let are_named = !args.named.is_empty() || files.iter().any(|file| file.2);
        let (reading, are_fixed) = (Reading::new(args, &texts), args.fixed_strings);
        Ok(Patterns { texts, names, are_named, are_fixed, reading, files })
    }

    /// The message for an error in compiling them together. It shows the first that is wrong by
    /// itself, as it was written and with its place.
    pub fn blame(&self, error: &Error) -> String {
        let fault = |(index, text): (usize, &String)| {
            Some(self.placed(index, self.reading.bare().regex(text).build().err()?))
        };
        let message = self.texts.iter().enumerate().find_map(fault);
        let message = message.unwrap_or_else(|| error.to_string());
        let names_dialect = message.lines().last().is_some_and(|line| line.contains(" dialect"));
        if names_dialect { message + "\nnote: `--dialect` chooses a dialect" } else { message }
    }

    /// What is valid in them, but was most likely written for another engine.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.texts.iter().enumerate().flat_map(move |(index, text)| {
            let mut warnings = self.reading.bare().regex(text).warnings();
            warnings.dedup();
            warnings.into_iter().map(move |it| self.placed(index, format!("warning: {it}")))
        })
    }

    /// The message about a pattern, after its file and line if it has those.
    pub fn placed(&self, index: usize, message: impl Display) -> String {
        match self.files.iter().rfind(|(_, first, _)| *first <= index) {
            Some((path, _, true)) => {
                format!("{}: record `{}`: {message}", path.display(), self.names[index])
            }
            Some((path, first, _)) => {
                format!("{}:{}: {message}", path.display(), index - first + 1)
            }
            None => message.to_string(),
        }
    }

    /// The indices of those that are lines of a file.
    pub fn in_files(&self) -> Range<usize> {
        self.files.first().map_or(self.texts.len(), |file| file.1)..self.texts.len()
    }

    /// Whether this one may match without reading a character.
    pub fn may_match_empty(&self, index: usize) -> bool {
        let text = &self.texts[index];
        // Most patterns of a long list are plain text, and need not be parsed for this.
        if self.are_fixed || !text.contains(['*', '?', '{', '|', '(', '[', '^', '$', '\\']) {
            return text.is_empty();
        }
        self.reading.bare().regex(text).may_match_empty()
    }

    pub fn any_may_match_empty(&self) -> bool {
        (0..self.texts.len()).any(|index| self.may_match_empty(index))
    }
}

/// A list of ordinary patterns may start with `>` too, so that alone does not tell.
fn is_fasta(path: &Path, contents: &str, args: &Args) -> bool {
    let has_extension =
        regex!(r"(?i)\.(?:fa|fas|fasta|fna|faa|ffn)(?:\.gz)?$").is_match(&path.to_string_lossy());
    (args.sequences.fasta || args.sequences.iupac || has_extension)
        && contents.trim_start().starts_with(['>', ';'])
}

/// The name and the sequence of each record.
fn records(contents: &str) -> io::Result<Vec<(String, String)>> {
    let contents = contents.replace('\r', "\n");
    let (mut records, mut all) = (Records::new(contents.as_bytes()), Vec::new());
    loop {
        let (mut name, mut sequence) = (Vec::new(), Vec::new());
        if !records.read(&mut name, &mut sequence)? {
            return Ok(all);
        }
        sequence.retain(|byte| !byte.is_ascii_whitespace());
        if sequence.is_empty() {
            return Err(in_record(&name, "has no pattern"));
        }
        let name = if name.is_empty() { &sequence } else { &name };
        all.push([name, &sequence].map(|text| String::from_utf8_lossy(text).into_owned()).into());
    }
}
