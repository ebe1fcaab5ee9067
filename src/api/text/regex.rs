//! One compiled pattern, and its searches.

use std::fmt;
use std::iter::FusedIterator;
use std::str::FromStr;
use std::sync::Arc;

use super::span_captures::Source;
use super::{
    CaptureLocations, CaptureNames, Captures, Counter, Input, Match, Matches, OverlappingMatches,
    SlidingSearch, SpanCaptures, Split, SplitN, Stream, StreamError, Text, as_bytes,
    default_config, first_offset,
};
use crate::api::Error;
use crate::search::{self, Config, Engine, Mode, Query, Report};

/// A compiled pattern.
///
/// A search looks for a match anywhere in the haystack; use `^` and `$` to pin it. Every call, and
/// every whole iteration, takes time linear in the haystack plus the matches it reports.
///
/// Compiling costs far more than a short search, so compile once and keep the value. Threads that
/// share one `Regex` never wait for each other. A clone is cheap, and gives the first thread that
/// uses it a cache that it reaches a little faster than a shared one.
///
/// ```
#[doc = given!(r"(?<=\$)\d+", text = "3 for $20", price = "20")]
/// assert_eq!(&text[re.find(text).unwrap().range()], price);
/// ```
#[derive(Clone)]
pub struct Regex {
    pub(crate) engine: Engine,
    pattern: Arc<str>,
}

/// # Compiling and searching
impl Regex {
    /// Compiles a pattern with the default options; [`RegexBuilder`](super::RegexBuilder) has
    /// the others. Fails if the pattern is invalid or passes a limit.
    pub fn new(re: &str) -> Result<Regex, Error> {
        Regex::compile(re, &default_config())
    }

    pub(super) fn compile(pattern: &str, config: &Config) -> Result<Regex, Error> {
        Ok(Regex::of(Engine::new(pattern, config).map_err(Error::new)?, pattern))
    }

    pub(crate) fn of(engine: Engine, pattern: &str) -> Regex {
        Regex { engine, pattern: pattern.into() }
    }

    /// Whether there is a match. This is the cheapest search.
    ///
    /// ```
    #[doc = given!(r"\bcat\b", yes = "a cat sat", no = "concatenate")]
    /// assert!(re.is_match(yes) && !re.is_match(no));
    /// ```
    #[inline]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// The match that starts first. Among those that start there, it is the one a backtracking
    /// engine would choose: earlier alternatives win, and greedy repeats take all they can.
    ///
    /// ```
    #[doc = given!("tea|teapot", text = "a teapot")]
    /// assert_eq!(re.find(text).unwrap().range(), 2..5);
    /// ```
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Text) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// Successive matches that do not overlap: each search goes on where the last match ended. An
    /// empty match at the end of the one before is skipped. A [dialect](super::RegexBuilder::dialect)
    /// goes on as its engine does.
    ///
    /// ```
    #[doc = given!(r"\d+", text = "7 of 12")]
    /// assert!(re.find_iter(text).map(|m| m.range()).eq([0..1, 5..7]));
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches::new(&self.engine, haystack, Mode::First)
    }

    /// The match that [`find`](Self::find) gives, with its groups.
    ///
    /// A group in a positive lookaround is filled too, by searching that lookaround's body again
    /// for each match, at a cost of the length it reads. One in a negative lookaround is never set.
    ///
    /// ```
    #[doc = given!(r"(?<hour>\d\d):(\d\d)", text = "at 09:45", hour = "09", minute = "45")]
    /// let caps = re.captures(text).unwrap();
    /// assert_eq!((&caps["hour"], &caps[2]), (hour, minute));
    /// ```
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h Text) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// The matches that [`find_iter`](Self::find_iter) gives, with their groups.
    ///
    /// ```
    #[doc = given!(r"(\w+)=\d+", text = "x=1 depth=20", keys = ["x", "depth"])]
    /// assert!(re.captures_iter(text).map(|caps| caps.extract::<1>().1[0]).eq(keys));
    /// ```
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Text) -> CaptureMatches<'r, 'h> {
        CaptureMatches { regex: self, matches: self.find_iter(haystack) }
    }

    /// The pieces before, between and after the matches. A piece may be empty.
    ///
    /// ```
    #[doc = given!(r",\s*", text = "red, green,,blue", pieces = ["red", "green", "", "blue"])]
    /// assert!(re.split(text).eq(pieces));
    /// ```
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Text) -> Split<'r, 'h> {
        Split { separators: self.find_iter(haystack), start: Some(0) }
    }

    /// As [`split`](Self::split), but at most `limit` pieces. The last holds all that is left.
    ///
    /// ```
    #[doc = given!(r"\s+", text = "echo  one two", pieces = ["echo", "one two"])]
    /// assert!(re.splitn(text, 2).eq(pieces));
    /// ```
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Text, limit: usize) -> SplitN<'r, 'h> {
        SplitN { pieces: self.split(haystack), left: limit }
    }
}

/// # Overlapping matches
///
/// A *span* is a stretch of the haystack that the pattern can match exactly, with assertions
/// seeing the text around it. Greedy or lazy makes no difference, and empty spans count.
impl Regex {
    /// Every span once, by end and then by start. They are found as they are asked for.
    ///
    /// ```
    #[doc = given!(r"\d{2,3}", text = "x789")]
    /// assert!(re.find_overlapping_iter(text).map(|m| m.range()).eq([1..3, 1..4, 2..4]));
    /// ```
    #[inline]
    pub fn find_overlapping_iter<'r, 'h>(
        &'r self,
        haystack: &'h Text,
    ) -> OverlappingMatches<'r, 'h> {
        OverlappingMatches::new(&self.engine, haystack, Report::All)
    }

    /// The number of spans, in linear time even when that number is quadratic.
    ///
    /// ```
    #[doc = given!("a+", text = "aaaa")]
    /// assert_eq!(re.count_overlapping(text), 4 + 3 + 2 + 1);
    /// ```
    #[inline]
    pub fn count_overlapping(&self, haystack: &Text) -> u128 {
        search::Spans::new(&self.engine, as_bytes(haystack), Report::Count).count_rest()
    }

    /// As [`count_overlapping`](Self::count_overlapping), for a text that arrives in chunks or
    /// without the empty spans.
    pub fn counter(&self) -> Counter {
        Counter::new([&self.engine])
    }

    /// At each offset where a match starts, the one that [`find`](Self::find) would prefer.
    ///
    /// ```
    #[doc = given!(r"\w+", text = "abc")]
    /// assert!(re.find_per_start_iter(text).map(|m| m.range()).eq([0..3, 1..3, 2..3]));
    /// ```
    #[inline]
    pub fn find_per_start_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches::new(&self.engine, haystack, Mode::PerStart)
    }

    /// At each offset where a span ends, the longest one.
    ///
    /// ```
    #[doc = given!(r"\w+", text = "abc")]
    /// assert!(re.find_per_end_iter(text).map(|m| m.range()).eq([0..1, 0..2, 0..3]));
    /// ```
    #[inline]
    pub fn find_per_end_iter<'r, 'h>(&'r self, haystack: &'h Text) -> OverlappingMatches<'r, 'h> {
        OverlappingMatches::new(&self.engine, haystack, Report::Leftmost)
    }

    /// As [`find_iter`](Self::find_iter), but each match is the longest span at its start, as
    /// POSIX has it.
    ///
    /// ```
    #[doc = given!("tea|teapot", text = "teapot, tea")]
    /// assert!(re.find_longest_iter(text).map(|m| m.range()).eq([0..6, 8..11]));
    /// ```
    #[inline]
    pub fn find_longest_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches::new(&self.engine, haystack, Mode::Longest)
    }

    /// A searcher that finds every span in a text that arrives in chunks. Fails if the pattern
    /// has a lookahead of unlimited length.
    ///
    /// ```
    #[doc = given!("aba", first = "ab", second = "aba")]
    /// let mut stream = re.stream().unwrap();
    /// let mut spans: Vec<_> = stream.feed(first).collect();
    /// spans.extend(stream.feed(second));
    /// spans.extend(stream.finish());
    /// assert!(spans.iter().map(|span| span.range()).eq([0..3, 2..5]));
    /// ```
    pub fn stream(&self) -> Result<Stream, StreamError> {
        Stream::new(&self.engine)
    }

    /// A searcher for the matches of any mode, in a text that arrives in chunks and that the caller
    /// keeps. Fails if the pattern has a lookahead of unlimited length.
    pub fn sliding_search(&self, mode: super::Mode) -> Result<SlidingSearch, StreamError> {
        SlidingSearch::new(&self.engine, mode)
    }

    /// Whether a text may be cut after any `\n` and its pieces searched apart, on several threads
    /// for instance. The matches are then those of the whole text, once the empty ones at the
    /// very end of each piece but the last are dropped. `false` may be overcautious.
    ///
    /// ```
    #[doc = given!(r"(?m)^\w+$")]
    /// assert!(re.stays_within_lines());
    /// assert!(!Regex::new(r"a\s+b").unwrap().stays_within_lines());
    /// ```
    pub fn stays_within_lines(&self) -> bool {
        self.engine.stays_within_lines()
    }

    /// As [`stays_within_lines`](Self::stays_within_lines), for one `\n`: the one that comes
    /// right after `line` and right before `next`. Only the nearest character of each is read, and
    /// an empty side stands for any. It takes constant time after the first call.
    ///
    /// ```
    #[doc = given!(r"\w+\s+\w+", closed = "the end.", open = "to be", next = "continued")]
    /// assert!(re.can_cut_between(closed, next) && !re.can_cut_between(open, next));
    /// ```
    pub fn can_cut_between(&self, line: &Text, next: &Text) -> bool {
        self.engine.can_cut_between(as_bytes(line), as_bytes(next))
    }
}

/// # Overlapping matches with their groups
///
/// Each call gives the spans of the `find_` call of its name. The groups of a span are those of the
/// most preferred way to match exactly that stretch.
///
/// Working them out reads the span again. For a span of more than 64 bytes that waits until a group
/// other than 0 is asked for, and `count`, `nth` and `skip` never do it for the spans that they pass.
impl Regex {
    /// The spans of [`find_overlapping_iter`](Self::find_overlapping_iter), with their groups.
    ///
    /// ```
    #[doc = given!(r"\b(\w+) (\w+)\b", text = "to be or", seconds = ["be", "or"])]
    /// let pairs = re.captures_overlapping_iter(text);
    /// assert!(pairs.map(|caps| caps.extract::<2>().1[1]).eq(seconds));
    /// ```
    #[inline]
    pub fn captures_overlapping_iter<'r, 'h>(&'r self, haystack: &'h Text) -> SpanCaptures<'r, 'h> {
        SpanCaptures::new(
            &self.engine,
            haystack,
            Source::ByEnd(self.find_overlapping_iter(haystack)),
        )
    }

    /// The matches of [`find_per_start_iter`](Self::find_per_start_iter), with their groups.
    ///
    /// ```
    #[doc = given!(r"(\d)\d+", text = "1234", firsts = ["1", "2", "3"])]
    /// assert!(re.captures_per_start_iter(text).map(|caps| caps.extract::<1>().1[0]).eq(firsts));
    /// ```
    #[inline]
    pub fn captures_per_start_iter<'r, 'h>(&'r self, haystack: &'h Text) -> SpanCaptures<'r, 'h> {
        SpanCaptures::new(
            &self.engine,
            haystack,
            Source::ByStart(self.find_per_start_iter(haystack)),
        )
    }

    /// The spans of [`find_per_end_iter`](Self::find_per_end_iter), with their groups.
    ///
    /// ```
    #[doc = given!(r"\d+(\d)", text = "1234", lasts = ["2", "3", "4"])]
    /// assert!(re.captures_per_end_iter(text).map(|caps| caps.extract::<1>().1[0]).eq(lasts));
    /// ```
    #[inline]
    pub fn captures_per_end_iter<'r, 'h>(&'r self, haystack: &'h Text) -> SpanCaptures<'r, 'h> {
        SpanCaptures::new(&self.engine, haystack, Source::ByEnd(self.find_per_end_iter(haystack)))
    }

    /// The matches of [`find_longest_iter`](Self::find_longest_iter), with their groups.
    ///
    /// ```
    #[doc = given!("(tea)|(teapot)", text = "teapot")]
    /// let caps = re.captures_longest_iter(text).next().unwrap();
    /// assert!(caps.get(1).is_none() && &caps[2] == text);
    /// ```
    #[inline]
    pub fn captures_longest_iter<'r, 'h>(&'r self, haystack: &'h Text) -> SpanCaptures<'r, 'h> {
        SpanCaptures::new(&self.engine, haystack, Source::ByStart(self.find_longest_iter(haystack)))
    }
}

/// # Searching from an offset
///
/// The `_at` calls find matches that begin at `start` or later. Unlike a search in a slice, they
/// let assertions see the text before it, and count offsets from the start of the haystack.
///
/// They panic if `start` is more than one past the haystack's length.
impl Regex {
    /// An offset at which some match ends, found by reading as little as is convenient. It may
    /// lie before the end of the match that [`find`](Self::find) gives.
    ///
    /// ```
    #[doc = given!(r"\d+", text = "no. 1234")]
    /// assert!(matches!(re.shortest_match(text), Some(5..=8)));
    /// ```
    #[inline]
    pub fn shortest_match(&self, haystack: &Text) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// As [`shortest_match`](Self::shortest_match), from `start`.
    #[inline]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Text, start: usize) -> Option<usize> {
        self.engine.earliest_end(as_bytes(haystack), first_offset(haystack, start)?)
    }

    /// As [`is_match`](Self::is_match), from `start`.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        first_offset(haystack, start).is_some_and(|at| self.engine.is_match(as_bytes(haystack), at))
    }

    /// As [`find`](Self::find), from `start`. To go through a whole text use
    /// [`find_iter`](Self::find_iter): a loop over this call can take quadratic time.
    ///
    /// ```
    #[doc = given!(r"\bone", text = "alone, one")]
    /// assert_eq!(re.find_at(text, 2).unwrap().range(), 7..10);
    /// assert_eq!(re.find(&text[2..]).unwrap().range(), 0..3);
    /// ```
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Match<'h>> {
        let span =
            self.engine.find(Query::whole(as_bytes(haystack)), first_offset(haystack, start)?)?;
        Some(Match::new(haystack, span))
    }

    /// As [`captures`](Self::captures), from `start`.
    #[inline]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Captures<'h>> {
        let at = first_offset(haystack, start)?;
        let mut locations = self.capture_locations();
        self.engine.captures(Query::whole(as_bytes(haystack)), at, &mut locations.slots)?;
        Some(self.captures_from(haystack, locations))
    }

    /// As [`captures`](Self::captures), but writes the groups to `locs` and returns the whole
    /// match. If there is none, no group in `locs` is left set.
    ///
    /// ```
    #[doc = given!(r"(\d+)-(\d+)", text = "pages 8-15")]
    /// let mut locs = re.capture_locations();
    /// assert!(re.captures_read(&mut locs, text).is_some());
    /// assert_eq!(locs.get(2), Some((8, 10)));
    /// ```
    #[inline]
    pub fn captures_read<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Text,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, 0)
    }

    /// As [`captures_read`](Self::captures_read), from `start`.
    #[inline]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        if locs.len() != self.captures_len() {
            *locs = self.capture_locations();
        }
        let span = first_offset(haystack, start).and_then(|at| {
            self.engine.captures(Query::whole(as_bytes(haystack)), at, &mut locs.slots)
        });
        if span.is_none() {
            search::unset(&mut locs.slots);
        }
        Some(Match::new(haystack, span?))
    }

    #[doc(hidden)]
    #[inline]
    pub fn read_captures_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, start)
    }
}

/// # Searching within a range, and anchored
///
/// An [`Input`] says where a match has to lie. An anchored search reads no further than its pattern
/// can match, so a lexer may try one at each token.
impl Regex {
    /// As [`find`](Self::find), among the matches that `input` allows. With [`Anchor::Both`] that
    /// may be one that `find` would pass over.
    ///
    /// ```
    #[doc = concat!("use ", module!(), "::{Anchor, Input};")]
    #[doc = given!("tea|teapot", text = "a teapot")]
    /// let rest = Input::new(text).range(2..);
    /// assert_eq!(re.search(rest.anchor(Anchor::Start)).unwrap().range(), 2..5);
    /// assert_eq!(re.search(rest.anchor(Anchor::Both)).unwrap().range(), 2..8);
    /// ```
    ///
    /// [`Anchor::Both`]: super::Anchor::Both
    #[inline]
    pub fn search<'h>(&self, input: Input<'h>) -> Option<Match<'h>> {
        let (query, at) = input.query(&self.engine)?;
        Some(Match::new(input.haystack, self.engine.find(query, at)?))
    }

    /// The match that [`search`](Self::search) gives, with its groups.
    #[inline]
    pub fn search_captures<'h>(&self, input: Input<'h>) -> Option<Captures<'h>> {
        let (query, at) = input.query(&self.engine)?;
        let mut locations = self.capture_locations();
        self.engine.captures(query, at, &mut locations.slots)?;
        Some(self.captures_from(input.haystack, locations))
    }

    /// As [`find_iter`](Self::find_iter), within the range. If `input` is anchored, each match has
    /// to start where the last one ended, or one step past an empty one.
    ///
    /// ```
    #[doc = concat!("use ", module!(), "::{Anchor, Input};")]
    #[doc = given!(r"\d+|[-+]", text = "1+23 -4")]
    /// let tokens = re.search_iter(Input::new(text).anchor(Anchor::Start));
    /// assert!(tokens.map(|m| m.range()).eq([0..1, 1..2, 2..4]));
    /// ```
    #[inline]
    pub fn search_iter<'r, 'h>(&'r self, input: Input<'h>) -> Matches<'r, 'h> {
        Matches::of_input(&self.engine, input)
    }

    /// The matches that [`search_iter`](Self::search_iter) gives, with their groups.
    #[inline]
    pub fn search_captures_iter<'r, 'h>(&'r self, input: Input<'h>) -> CaptureMatches<'r, 'h> {
        CaptureMatches { regex: self, matches: self.search_iter(input) }
    }
}

/// # About the pattern
impl Regex {
    /// The pattern as it was written.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.pattern
    }

    /// The name of each group in order, from group 0, with `None` for one that has no name.
    ///
    /// ```
    #[doc = given!(r"(?<user>\w+)@(\w+)")]
    /// assert!(re.capture_names().eq([None, Some("user"), None]));
    /// ```
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.engine.groups().names().iter())
    }

    /// The number of groups, with group 0.
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.engine.groups().len()
    }

    /// How many groups take part in a match, with group 0, if that is the same for every match.
    ///
    /// ```
    #[doc = given!("(a)|(b)")]
    /// assert_eq!(re.static_captures_len(), Some(2));
    /// assert_eq!(Regex::new("(a)?b").unwrap().static_captures_len(), None);
    /// ```
    #[inline]
    pub fn static_captures_len(&self) -> Option<usize> {
        self.engine.groups().static_len()
    }

    /// A buffer for [`captures_read`](Self::captures_read), with no group set.
    #[inline]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations::new(self.captures_len())
    }

    #[doc(hidden)]
    #[inline]
    pub fn locations(&self) -> CaptureLocations {
        self.capture_locations()
    }

    #[inline]
    pub(super) fn captures_from<'h>(
        &self,
        haystack: &'h Text,
        locations: CaptureLocations,
    ) -> Captures<'h> {
        Captures::new(&self.engine, haystack, locations)
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.pattern).finish()
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        Regex::new(&pattern)
    }
}

/// Matches with their groups. Made by [`Regex::captures_iter`].
#[derive(Debug)]
pub struct CaptureMatches<'r, 'h> {
    regex: &'r Regex,
    matches: Matches<'r, 'h>,
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        let mut locations = self.regex.capture_locations();
        self.matches.spans.next_captures(&mut locations.slots)?;
        Some(self.regex.captures_from(self.matches.haystack, locations))
    }

    #[inline]
    fn count(self) -> usize {
        self.matches.count()
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}
