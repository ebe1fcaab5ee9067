//! Searching, in any mode, a text that arrives in chunks and that the caller keeps.

use super::stream::{Source, Spans, StreamError, slide};
use crate::search::{self, Engine, Kept, Report, Sliding, Wanted};

/// One of the five ways to choose among the spans of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Those of [`Regex::find_overlapping_iter`](crate::Regex::find_overlapping_iter), by end.
    All,
    /// Those of [`Regex::find_per_start_iter`](crate::Regex::find_per_start_iter), by start.
    PerStart,
    /// Those of [`Regex::find_per_end_iter`](crate::Regex::find_per_end_iter), by end.
    PerEnd,
    /// Those of [`Regex::find_iter`](crate::Regex::find_iter), by start.
    First,
    /// Those of [`Regex::find_longest_iter`](crate::Regex::find_longest_iter), by start.
    Longest,
}

/// Finds the matches of any [`Mode`] in a text that arrives in chunks. Made by
/// [`Regex::sliding_search`](crate::Regex::sliding_search) or
/// [`RegexSet::sliding_search_in`](crate::RegexSet::sliding_search_in).
///
/// Unlike a [`Stream`](crate::Stream), it copies nothing. The caller keeps a *window* on the text, adds
/// to its end and drops from its start, and so has the text of each match at hand. A match is
/// reported once no later byte can change it, or any match before it.
///
/// ```
/// use glushkov::{Mode, Regex};
///
/// let mut search = Regex::new(r"<[^>]*>").unwrap().sliding_search(Mode::First).unwrap();
/// let (mut window, mut offset, mut tags) = (Vec::new(), 0, Vec::new());
/// for (chunk, is_last) in [("<p>a <b", false), (">b", false), ("", true)] {
///     window.extend(chunk.bytes());
///     for span in search.feed(&window, offset, is_last) {
///         tags.push(window[(span.start() - offset) as usize..(span.end() - offset) as usize].to_vec());
///     }
///     window.drain(..(search.needed_from() - offset) as usize);
///     offset = search.needed_from();
/// }
/// assert_eq!(tags, [b"<p>", b"<b>"]);
/// ```
pub struct SlidingSearch {
    search: Sliding,
    /// The length of the text so far, and whether that is all of it.
    len: u64,
    has_ended: bool,
}

impl SlidingSearch {
    pub(super) fn new(engine: &Engine, mode: Mode) -> Result<SlidingSearch, StreamError> {
        let spans = |report| Wanted::Spans { report, saves_text: false, skip_empty: false };
        let wanted = match mode {
            Mode::All => spans(Report::All),
            Mode::PerEnd => spans(Report::Leftmost),
            Mode::PerStart => Wanted::Matches(search::Mode::PerStart),
            Mode::First => Wanted::Matches(search::Mode::First),
            Mode::Longest => Wanted::Matches(search::Mode::Longest),
        };
        Ok(SlidingSearch { search: slide(engine, wanted)?, len: 0, has_ended: false })
    }

    /// Returns the matches that are now settled. `window` is the text from `offset` to its end so
    /// far, and `is_last` says that no more will come. Matches left in the iterator come first in the
    /// next one.
    ///
    /// # Panics
    ///
    /// If the window starts after [`needed_from`](Self::needed_from), ends before the last one did,
    /// or has grown since `is_last`.
    #[inline]
    #[track_caller]
    pub fn feed<'s>(&'s mut self, window: &'s [u8], offset: u64, is_last: bool) -> Spans<'s> {
        assert!(offset <= self.needed_from(), "the window has dropped text that is still needed");
        let len = offset + window.len() as u64;
        assert!(len >= self.len, "the window ends before the last one did");
        assert!(len == self.len || !self.has_ended, "the text has grown after its end");
        self.search.announce((len - self.len) as usize, is_last);
        (self.len, self.has_ended) = (len, self.has_ended || is_last);
        Spans(Source::Lent(&mut self.search, Kept { text: window, offset }))
    }

    /// The offset from which the next window has to hold the text. No match to come starts before it.
    #[inline]
    pub fn needed_from(&self) -> u64 {
        self.search.progress.base.min(self.search.progress.horizon)
    }

    /// An offset before which no match to come starts, or ends if the mode orders them by end. With
    /// it, the matches of several searches can be merged in order.
    #[inline]
    pub fn settled(&self) -> u64 {
        self.search.progress.settled
    }
}

opaque_debug!(SlidingSearch);
