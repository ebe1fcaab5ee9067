//! Many patterns searched in one pass.

use std::fmt;

use super::{
    CaptureLocations, Captures, Counter, Input, Inspector, Matches, PatternMatches, SetMatches,
    SlidingSearch, Stream, StreamError, Text, Tokens, as_bytes, default_config, first_offset,
};
use crate::api::Error;
use crate::search::{self, Config, Engine, Mode, Query, Report, Set};

/// Many patterns, searched together in one pass. A pattern is known by its index.
///
/// ```
#[doc = given!([r"\d", "[a-z]", "[A-Z]"], text = "hunter2")]
/// assert!(set.matches(text).iter().eq([0, 1]));
/// ```
#[derive(Clone)]
pub struct RegexSet {
    set: Set,
}

/// # Which patterns match
impl RegexSet {
    /// Compiles patterns with the default options; [`RegexSetBuilder`](super::RegexSetBuilder) has
    /// the others. Fails if one is invalid, or if together they pass a limit.
    pub fn new<I, S>(exprs: I) -> Result<RegexSet, Error>
    where
        S: AsRef<str>,
        I: IntoIterator<Item = S>,
    {
        let patterns: Vec<String> = exprs.into_iter().map(|it| it.as_ref().to_owned()).collect();
        RegexSet::compile(patterns, &default_config())
    }

    pub(super) fn compile(patterns: Vec<String>, config: &Config) -> Result<RegexSet, Error> {
        Ok(RegexSet { set: Set::new(patterns.into(), config).map_err(Error::new)? })
    }

    /// The set of no patterns, which matches nothing.
    pub fn empty() -> RegexSet {
        RegexSet::new([""; 0]).expect("no pattern is invalid and no limit is passed")
    }

    /// Whether any pattern matches. It stops at the first that does.
    ///
    /// ```
    #[doc = given!([r"\.rs$", r"\.toml$"], yes = "Cargo.toml", no = "Cargo.lock")]
    /// assert!(set.is_match(yes) && !set.is_match(no));
    /// ```
    #[inline]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// As [`is_match`](Self::is_match), for matches that begin at `start` or later. Assertions
    /// see the text before it.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the haystack's length.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        first_offset(haystack, start).is_some_and(|at| self.set.is_match(as_bytes(haystack), at))
    }

    /// Which patterns match. Their matches may overlap.
    ///
    /// ```
    #[doc = given!(["sun", "moon", "sunday"], text = "on sunday")]
    /// let matches = set.matches(text);
    /// assert!(matches.matched(0) && !matches.matched(1) && matches.matched(2));
    /// ```
    #[inline]
    pub fn matches(&self, haystack: &Text) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// As [`matches`](Self::matches), for matches that begin at `start` or later. Assertions see
    /// the text before it.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the haystack's length.
    #[inline]
    #[track_caller]
    pub fn matches_at(&self, haystack: &Text, start: usize) -> SetMatches {
        let mut matches = SetMatches::none(self.len());
        if let Some(at) = first_offset(haystack, start) {
            self.set.which(Query::whole(as_bytes(haystack)), at, &mut matches.patterns);
        }
        matches
    }

    /// As [`matches`](Self::matches), among the matches that `input` allows.
    ///
    /// ```
    #[doc = concat!("use ", module!(), "::{Anchor, Input};")]
    #[doc = given!([r"\d+", "[a-z]+", r"\w+"], text = "= x1")]
    /// assert!(set.search(Input::new(text).range(2..).anchor(Anchor::Start)).iter().eq([1, 2]));
    /// ```
    #[inline]
    pub fn search(&self, input: Input<'_>) -> SetMatches {
        let mut matches = SetMatches::none(self.len());
        if let Some((query, at)) = input.query(&self.set.union) {
            self.set.which(query, at, &mut matches.patterns);
        }
        matches
    }

    #[doc(hidden)]
    pub fn matches_read_at(&self, matches: &mut [bool], haystack: &Text, start: usize) -> bool {
        let found = self.matches_at(haystack, start);
        found.iter().for_each(|pattern| matches[pattern] = true);
        found.matched_any()
    }

    #[doc(hidden)]
    pub fn read_matches_at(&self, matches: &mut [bool], haystack: &Text, start: usize) -> bool {
        self.matches_read_at(matches, haystack, start)
    }

    /// The number of patterns.
    #[inline]
    pub fn len(&self) -> usize {
        self.patterns().len()
    }

    /// Whether the set has no patterns.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.patterns().is_empty()
    }

    /// The patterns as they were written.
    #[inline]
    pub fn patterns(&self) -> &[String] {
        self.set.patterns()
    }
}

/// # Rule tables and lexers
impl RegexSet {
    /// The first pattern of the set that matches anywhere, and the groups of its leftmost match. That
    /// is what a loop over [`Regex::captures`](super::Regex::captures) would give, but a large set
    /// tries only the few patterns whose literals the haystack has.
    ///
    /// A pattern whose groups would take it past four times the size limit has only group 0.
    ///
    /// ```
    #[doc = given!([r"Edge/(\d+)", r"Chrome/(\d+)", r"Safari/(\d+)"], text = "Safari/537 Chrome/120", major = "120")]
    /// let (pattern, caps) = set.first_captures(text).unwrap();
    /// assert_eq!((pattern, &caps[1]), (1, major));
    /// ```
    pub fn first_captures<'h>(&self, haystack: &'h Text) -> Option<(usize, Captures<'h>)> {
        let text = as_bytes(haystack);
        self.set.first(text, |pattern, engine| {
            let mut locations = CaptureLocations::new(engine.groups().len());
            engine.captures(Query::whole(text), 0, &mut locations.slots)?;
            Some((pattern as usize, Captures::new(engine, haystack, locations)))
        })
    }

    /// The matches that [`Regex::find_iter`](super::Regex::find_iter) would give for the patterns
    /// joined by `|`, each with its pattern. So the leftmost match wins, and among those the earlier
    /// pattern, as in a lexer.
    ///
    /// ```
    #[doc = given!([r"if\b", "[a-z]+", r"\d+"], text = "if iffy 7")]
    /// let tokens = set.find_iter(text).map(|m| (m.pattern(), m.range()));
    /// assert!(tokens.eq([(0, 0..2), (1, 3..7), (2, 8..9)]));
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Tokens<'r, 'h> {
        Tokens(Matches::new(&self.set.union, haystack, Mode::First))
    }

    /// As [`find_iter`](Self::find_iter), within the range. If `input` is anchored, it ends at the
    /// first text that no pattern matches.
    #[inline]
    pub fn search_iter<'r, 'h>(&'r self, input: Input<'h>) -> Tokens<'r, 'h> {
        Tokens(Matches::of_input(&self.set.union, input))
    }
}

/// # Where they match
///
/// Spans are those of [`Regex::find_overlapping_iter`](super::Regex::find_overlapping_iter). A
/// stretch that two patterns match is two spans.
impl RegexSet {
    /// Every span of every pattern, by end, then start, then pattern.
    ///
    /// ```
    #[doc = given!(["he", "she", "hers"], text = "ushers")]
    /// let spans = set.find_overlapping_iter(text).map(|m| (m.pattern(), m.range()));
    /// assert!(spans.eq([(1, 1..4), (0, 2..4), (2, 2..6)]));
    /// ```
    #[inline]
    pub fn find_overlapping_iter<'r, 'h>(&'r self, haystack: &'h Text) -> PatternMatches<'r, 'h> {
        PatternMatches::new(&self.set, haystack)
    }

    /// The number of spans, in linear time even when that number is quadratic.
    ///
    /// ```
    #[doc = given!(["a*", "b"], text = "ab")]
    /// assert_eq!(set.count_overlapping(text), 5);
    /// ```
    #[inline]
    pub fn count_overlapping(&self, haystack: &Text) -> u128 {
        let count = |engine: &Engine| {
            search::Spans::new(engine, as_bytes(haystack), Report::Count).count_rest()
        };
        self.set.counting_engines().map(count).sum()
    }

    /// As [`count_overlapping`](Self::count_overlapping), for a text that arrives in chunks or
    /// without the empty spans.
    pub fn counter(&self) -> Counter {
        Counter::new(self.set.counting_engines())
    }

    /// A searcher that finds every span in a text that arrives in chunks. Fails if a pattern has
    /// a lookahead of unlimited length.
    ///
    /// ```
    #[doc = given!(["ab", "bc"], first = "a", second = "bc")]
    /// let mut stream = set.stream().unwrap();
    /// let mut spans: Vec<_> = stream.feed(first).collect();
    /// spans.extend(stream.feed(second));
    /// spans.extend(stream.finish());
    /// assert!(spans.iter().map(|span| (span.pattern(), span.range())).eq([(0, 0..2), (1, 1..3)]));
    /// ```
    pub fn stream(&self) -> Result<Stream, StreamError> {
        Stream::new(&self.set.union)
    }

    /// As [`stream`](Self::stream), for a caller that keeps the text.
    pub fn sliding_search(&self) -> Result<SlidingSearch, StreamError> {
        self.sliding_search_in(super::Mode::All)
    }

    /// A searcher for the matches of any mode in a text that arrives in chunks, and that the caller
    /// keeps. [`Mode::All`](super::Mode::All) gives every span of every pattern. The other modes give the
    /// matches of the patterns joined by `|`, each with the first pattern that matches that stretch.
    ///
    /// ```
    #[doc = given!([r"if\b", "[a-z]+"], text = "if iffy")]
    /// let mut search = set.sliding_search_in(glushkov::Mode::First).unwrap();
    /// let tokens = search.feed(text.as_ref(), 0, true).map(|span| (span.pattern(), span.range()));
    /// assert!(tokens.eq([(0, 0..2), (1, 3..7)]));
    /// ```
    pub fn sliding_search_in(&self, mode: super::Mode) -> Result<SlidingSearch, StreamError> {
        SlidingSearch::new(&self.set.union, mode)
    }

    /// A way to ask for the pattern and the groups of any stretch of `haystack`, such as a span that
    /// one of the other calls has found.
    pub fn inspect<'r, 'h>(&'r self, haystack: &'h Text) -> Inspector<'r, 'h> {
        Inspector::new(&self.set, haystack)
    }

    /// A bound on the bytes before a match that its assertions and lookbehinds can see, unless a
    /// lookbehind has no length limit. A part of a text can be [inspected](Self::inspect) in place
    /// of the whole if it has that many before the stretch.
    pub fn lookbehind_len(&self) -> Option<usize> {
        self.set.union.lookbehind_len()
    }

    /// Whether [`Regex::stays_within_lines`](super::Regex::stays_within_lines) holds for every
    /// pattern.
    pub fn stays_within_lines(&self) -> bool {
        self.set.union.stays_within_lines()
    }

    /// Whether [`Regex::can_cut_between`](super::Regex::can_cut_between) holds for the patterns
    /// taken as one alternation.
    pub fn can_cut_between(&self, line: &Text, next: &Text) -> bool {
        self.set.union.can_cut_between(as_bytes(line), as_bytes(next))
    }
}

impl Default for RegexSet {
    fn default() -> RegexSet {
        RegexSet::empty()
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}
