//! Searching a text that arrives in chunks.

use std::fmt;
use std::ops::Range;

use smallvec::SmallVec;

use crate::search::{self, Engine, Found, Kept, Report, Sliding, Wanted};

/// Finds every span in a text that arrives in chunks. Made by [`Regex::stream`] or
/// [`RegexSet::stream`].
///
/// The chunks may be cut anywhere, even inside a character. The spans and their order are those
/// of `find_overlapping_iter` on the whole text. A span is reported once no later byte can change
/// it, which for `\b`, `$` or a lookahead is a little after its end.
///
/// ```
/// let mut stream = glushkov::Regex::new(r"\d\d\b").unwrap().stream().unwrap();
/// let mut spans = Vec::new();
/// for chunk in ["room 1", "2, floor 3", "4"] {
///     spans.extend(stream.feed(chunk).map(|span| span.range()));
/// }
/// spans.extend(stream.finish().map(|span| span.range()));
/// assert_eq!(spans, [5..7, 15..17]);
/// ```
///
/// A clone goes on from the same place by itself. It copies the tables that the stream has filled in, and
/// the text that it keeps.
///
/// [`Regex::stream`]: crate::Regex::stream
/// [`RegexSet::stream`]: crate::RegexSet::stream
#[derive(Clone)]
pub struct Stream(search::Stream);

impl Stream {
    pub(super) fn new(engine: &Engine) -> Result<Stream, StreamError> {
        open(engine, Report::All, false).map(Stream)
    }

    /// Appends a chunk to the text and returns the spans that are now settled. Those left in the
    /// iterator come first in the next one.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Spans<'_> {
        self.0.push(chunk.as_ref(), false);
        Spans(Source::Open(&mut self.0))
    }

    /// Ends the text and returns the spans not yet reported.
    pub fn finish(mut self) -> Spans<'static> {
        self.0.push(&[], true);
        Spans(Source::Closed(Box::new(self.0)))
    }

    /// An offset before which no span still to come starts. A caller that keeps the text to show
    /// its matches may drop what lies before it.
    pub fn horizon(&self) -> u64 {
        self.0.search.progress.horizon
    }

    /// Forgets the text and the spans not yet taken, so that the next chunk begins a new text at offset 0.
    ///
    /// ```
    /// let mut stream = glushkov::Regex::new("ab").unwrap().stream().unwrap();
    /// assert_eq!(stream.feed("xa").count(), 0);
    /// assert_eq!(stream.clone().feed("b").next().unwrap().range(), 1..3);
    /// stream.reset();
    /// assert!(stream.feed("bab").map(|span| span.range()).eq([1..3]));
    /// ```
    pub fn reset(&mut self) {
        self.0.reset();
    }
}

opaque_debug!(Stream);

/// The spans that a [`Stream`] has settled, by end, then start, then pattern. Those of a
/// [`SlidingSearch`](crate::SlidingSearch) are in the order of its mode.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Spans<'s>(pub(super) Source<'s>);

pub(super) enum Source<'s> {
    Open(&'s mut search::Stream),
    Closed(Box<search::Stream>),
    Lent(&'s mut Sliding, Kept<'s>),
}

impl Iterator for Spans<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        let Found { start, end, pattern } = match &mut self.0 {
            Source::Open(stream) => stream.next(),
            Source::Closed(stream) => stream.next(),
            Source::Lent(search, kept) => search.next(*kept),
        }?;
        Some(Span { start, end, pattern: pattern as usize })
    }
}

opaque_debug!(Spans<'_>);

/// A match in a [`Stream`]. Its offsets count bytes from the start of the first chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    start: u64,
    end: u64,
    pattern: usize,
}

impl Span {
    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The offset just past the last byte.
    #[inline]
    pub fn end(&self) -> u64 {
        self.end
    }

    /// `start()..end()`.
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.start..self.end
    }

    /// The index of the pattern in its set, or 0 for a single pattern.
    #[inline]
    pub fn pattern(&self) -> usize {
        self.pattern
    }
}

/// Counts the spans of a text that may arrive in chunks, in time that does not depend on their
/// number. Made by [`Regex::counter`](crate::Regex::counter) or
/// [`RegexSet::counter`](crate::RegexSet::counter).
///
/// If the pattern cannot be [streamed](StreamError), it keeps the chunks and counts at the end.
///
/// ```
/// let re = glushkov::Regex::new("a*").unwrap();
/// let mut counter = re.counter();
/// counter.feed("aa");
/// assert_eq!(counter.finish("a"), 10);
/// assert_eq!(re.counter().non_empty().finish("aaa"), 6);
/// ```
pub struct Counter {
    /// They find the spans between them.
    engines: SmallVec<[Engine; 1]>,
    skips_empty: bool,
    /// Absent until a chunk is fed, since a whole text needs no stream.
    fed: Option<Fed>,
}

enum Fed {
    Streamed { streams: Vec<search::Stream>, total: u128 },
    Kept(Vec<u8>),
}

impl Counter {
    pub(super) fn new<'e>(engines: impl IntoIterator<Item = &'e Engine>) -> Counter {
        Counter {
            engines: engines.into_iter().map(Engine::share).collect(),
            skips_empty: false,
            fed: None,
        }
    }

    /// A new counter for the same patterns that leaves out the empty spans.
    #[must_use]
    pub fn non_empty(self) -> Counter {
        Counter { skips_empty: true, fed: None, ..self }
    }

    /// Appends a chunk to the text and returns the number of spans settled so far.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> u128 {
        let fed = self.fed.get_or_insert_with(|| {
            let streams = self.engines.iter().map(|it| open(it, Report::Count, self.skips_empty));
            match streams.collect() {
                Ok(streams) => Fed::Streamed { streams, total: 0 },
                Err(_) => Fed::Kept(Vec::new()),
            }
        });
        match fed {
            Fed::Streamed { streams, total } => {
                for stream in streams {
                    stream.push(chunk.as_ref(), false);
                    *total += stream.count();
                }
                *total
            }
            Fed::Kept(text) => {
                text.extend_from_slice(chunk.as_ref());
                0
            }
        }
    }

    /// Ends the text with a last chunk, which may be empty or all of it, and returns the number of
    /// spans in the whole. A text given all at once is not copied.
    pub fn finish(mut self, chunk: impl AsRef<[u8]>) -> u128 {
        match self.fed.take() {
            None => self.count_whole(chunk.as_ref()),
            Some(Fed::Kept(mut text)) => {
                text.extend_from_slice(chunk.as_ref());
                self.count_whole(&text)
            }
            Some(Fed::Streamed { streams, total }) => {
                streams.into_iter().fold(total, |total, mut stream| {
                    stream.push(chunk.as_ref(), true);
                    total + stream.count()
                })
            }
        }
    }

    fn count_whole(&self, text: &[u8]) -> u128 {
        let count = |engine: &Engine| {
            let mut spans = search::Spans::new(engine, text, Report::Count);
            if self.skips_empty {
                spans.skip_empty();
            }
            spans.count_rest()
        };
        self.engines.iter().map(count).sum()
    }
}

opaque_debug!(Counter);

/// A pattern cannot be streamed, because one of its lookaheads can read any distance ahead. So can
/// an atomic group such as `(?>a+b|a)`, which has to look that far to choose a branch.
///
/// ```
/// let error = glushkov::Regex::new("a(?=.*z)").unwrap().stream().unwrap_err();
/// assert!(error.to_string().contains("(?=.*z)"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StreamError {
    lookahead: String,
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} has no length limit, so it cannot be streamed", self.lookahead)
    }
}

impl std::error::Error for StreamError {}

pub(super) fn slide(engine: &Engine, wanted: Wanted) -> Result<Sliding, StreamError> {
    Sliding::new(engine.share(), wanted).map_err(|lookahead| StreamError { lookahead })
}

fn open(engine: &Engine, report: Report, skip_empty: bool) -> Result<search::Stream, StreamError> {
    slide(engine, Wanted::Spans { report, saves_text: true, skip_empty }).map(search::Stream::new)
}
