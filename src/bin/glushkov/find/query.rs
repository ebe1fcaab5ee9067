//! The patterns and options, compiled, and what they find in a text in memory.

use std::ops::Range;
use std::sync::OnceLock;

use glushkov::bytes::{Counter, Matches, Regex, RegexBuilder, RegexSet, RegexSetBuilder, Stream};
use glushkov::{Error, escape};

use super::args::{Args, Mode};
use super::label::Labels;

/// Holds where no word character precedes. The half boundary alone fails after an invalid byte.
const WORD_START: &str = r"(?:\b{start-half}|\b{start})";
const WORD_END: &str = r"(?:\b{end-half}|\b{end})";

/// Holds next to any valid character or edge of the text, so never inside a character.
const BETWEEN_CHARACTERS: &str = r"(?:\b|\B|\b{start-half}|\b{end-half})";

/// The alternation of no patterns.
const NOTHING: &str = "[a&&b]";

/// Both builders take the same options.
macro_rules! build {
    ($builder:expr, $ignore_case:expr) => {
        $builder.multi_line(true).crlf(true).case_insensitive($ignore_case).build()
    };
}

pub struct Query {
    search: Search,
    mode: Mode,
    keep_empty: bool,
}

enum Search {
    /// Mode `all`: each pattern has its own spans.
    Every(RegexSet),
    /// The other modes choose among the spans of all the patterns, as of one alternation.
    Some { any: Regex, alternatives: Option<Alternatives> },
}

/// The patterns of an alternation apart, when the output has to say which one matched.
struct Alternatives {
    set: RegexSet,
    compiled: Vec<OnceLock<Regex>>,
    ignore_case: bool,
}

/// A match, and the index of its pattern.
pub struct Hit {
    pub range: Range<usize>,
    pub pattern: usize,
}

impl Query {
    pub fn new(mut patterns: Vec<String>, args: &Args) -> Result<Query, Error> {
        let Args { mode, ignore_case, .. } = *args;
        let set_of = |patterns: &[String]| build!(RegexSetBuilder::new(patterns), ignore_case);
        let (before, after) = match args {
            Args { line_regexp: true, .. } => ("^", "$"),
            Args { word_regexp: true, .. } => (WORD_START, WORD_END),
            _ => ("", ""),
        };
        let guard = if args.empty { BETWEEN_CHARACTERS } else { "" };
        let wrapped = args.word_regexp || args.line_regexp || args.empty;
        let joined = mode != Mode::All && patterns.len() > 1;

        if args.fixed_strings {
            patterns = patterns.iter().map(|text| escape(text)).collect();
        } else if wrapped || joined {
            // An error must point into the pattern as it was written, and `a)(b` must be one.
            set_of(&patterns)?;
        }
        let wrap = |pattern: &str| match wrapped {
            true => format!("{before}{}{after}{guard}", grouped(pattern)),
            false => pattern.to_owned(),
        };
        let wrapped_set = || set_of(&patterns.iter().map(|p| wrap(p)).collect::<Vec<_>>());

        let search = if mode == Mode::All {
            Search::Every(wrapped_set()?)
        } else {
            let any = build!(RegexBuilder::new(&wrap(&alternation(&patterns))), ignore_case)?;
            let alternatives =
                (joined && args.style.json).then(wrapped_set).transpose()?.map(|set| {
                    Alternatives { compiled: vec![OnceLock::new(); set.len()], set, ignore_case }
                });
            Search::Some { any, alternatives }
        };
        Ok(Query { search, mode, keep_empty: args.empty })
    }

    pub fn keeps_empty(&self) -> bool {
        self.keep_empty
    }

    pub fn stays_within_lines(&self) -> bool {
        match &self.search {
            Search::Every(set) => set.stays_within_lines(),
            Search::Some { any, .. } => any.stays_within_lines(),
        }
    }

    /// A stream of the matches, with the empty ones, if the mode and the patterns allow one.
    pub fn stream(&self) -> Option<Stream> {
        let Search::Every(set) = &self.search else { return None };
        set.stream().ok()
    }

    /// A counter of the matches, whenever there is a [`stream`](Self::stream).
    pub fn counter(&self) -> Option<Counter> {
        let Search::Every(set) = &self.search else { return None };
        if self.keep_empty { set.counter() } else { set.counter_non_empty() }.ok()
    }

    /// The matches in a text. Unless it is the `last` of its input, an empty match at its very
    /// end belongs to the text that follows.
    pub fn hits<'a>(&'a self, text: &'a [u8], last: bool) -> Box<dyn Iterator<Item = Hit> + 'a> {
        let wanted = self.wanted(text, last);
        match &self.search {
            Search::Every(set) => Box::new(
                set.find_overlapping_iter(text)
                    .map(|found| Hit { range: found.range(), pattern: found.pattern() })
                    .filter(move |hit| wanted(&hit.range)),
            ),
            Search::Some { any, alternatives } => {
                let present = alternatives.as_ref().map(|all| all.present_in(text));
                let mut labels = present.map(|present| Labels::new(present, text, self.mode));
                let ranges: Box<dyn Iterator<Item = _>> = match self.by_start(any, text) {
                    Some(matches) => Box::new(matches.map(Range::from)),
                    None => Box::new(any.find_per_end_iter(text).map(Range::from)),
                };
                Box::new(ranges.filter(wanted).map(move |range| {
                    let pattern = labels.as_mut().map_or(0, |labels| labels.pattern_of(&range));
                    Hit { range, pattern }
                }))
            }
        }
    }

    /// The number of [`hits`](Self::hits), in linear time. It may stop once it has `enough`.
    pub fn count(&self, text: &[u8], last: bool, enough: u128) -> u128 {
        let wanted = self.wanted(text, last);
        match &self.search {
            _ if enough <= 1 => self.hits(text, last).take(1).count() as u128,
            Search::Every(set) if !self.keep_empty => set.count_overlapping_non_empty(text),
            Search::Every(set) if last => set.count_overlapping(text),
            // After a line break, the end of a text matches as an empty text does.
            Search::Every(set) => set.count_overlapping(text) - set.count_overlapping(b""),
            Search::Some { any, .. } => match self.by_start(any, text) {
                Some(matches) => matches.map(Range::from).filter(wanted).count() as u128,
                None => any.find_per_end_iter(text).map(Range::from).filter(wanted).count() as u128,
            },
        }
    }

    fn wanted(&self, text: &[u8], last: bool) -> impl Fn(&Range<usize>) -> bool + use<> {
        let empty_below = if self.keep_empty { text.len() + usize::from(last) } else { 0 };
        move |range| !range.is_empty() || range.start < empty_below
    }

    /// The matches, if this mode gives them in the order of their starts.
    fn by_start<'a>(&self, regex: &'a Regex, text: &'a [u8]) -> Option<Matches<'a, 'a>> {
        match self.mode {
            Mode::First => Some(regex.find_iter(text)),
            Mode::Longest => Some(regex.find_longest_iter(text)),
            Mode::PerStart => Some(regex.find_per_start_iter(text)),
            Mode::PerEnd | Mode::All => None,
        }
    }
}

impl Alternatives {
    /// The patterns that match somewhere in this text, with their indices.
    fn present_in(&self, text: &[u8]) -> impl Iterator<Item = (usize, &Regex)> + use<'_> {
        self.set.matches(text).into_iter().map(|index| {
            let compile = || {
                build!(RegexBuilder::new(&self.set.patterns()[index]), self.ignore_case)
                    .expect("it compiled as part of the set")
            };
            (index, self.compiled[index].get_or_init(compile))
        })
    }
}

fn alternation(patterns: &[String]) -> String {
    match patterns {
        [] => NOTHING.to_owned(),
        [only] => only.clone(),
        _ => patterns.iter().map(|pattern| grouped(pattern)).collect::<Vec<_>>().join("|"),
    }
}

fn grouped(pattern: &str) -> String {
    // A comment under `(?x)` would swallow the parenthesis. The line break ends the comment if
    // there is one, and is ignored because of the flag if there is none.
    let end_of_comment = if pattern.contains('#') { "(?x)\n" } else { "" };
    format!("(?:{pattern}{end_of_comment})")
}
