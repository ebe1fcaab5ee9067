//! A search of a text that arrives in pieces, and that the caller keeps as far as it is needed.

use super::cache::Cache;
use super::engine::Engine;
use super::guard::give_back;
use super::leftmost::Mode;
use super::overlap::{Found, Report};
use super::pieces::{Picker, Reach, StreamedSpans};
use super::plan::{Credit, Query};

/// The part of a text that is at hand, and its offset in the whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kept<'t> {
    pub(crate) text: &'t [u8],
    pub(crate) offset: u64,
}

/// Which matches a search of pieces finds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wanted {
    /// With `saves_text`, it would rather be slow than need much text.
    Spans {
        report: Report,
        saves_text: bool,
        skip_empty: bool,
    },
    Matches(Mode),
}

#[derive(Clone, Debug)]
enum Finder {
    Spans(Box<StreamedSpans>),
    Picks(Box<Picker>),
}

#[derive(Debug)]
pub(crate) struct Sliding {
    engine: Engine,
    /// Absent only while the search is dropped.
    cache: Option<Box<Cache>>,
    wanted: Wanted,
    reach: Reach,
    finder: Finder,
    pub(crate) progress: Progress,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    /// The length of the text that was last searched, and the last end that it settles.
    len: usize,
    limit: usize,
    is_searching: bool,
    is_last: bool,
    /// There is text, or an end of text, that has not been searched.
    has_news: bool,
    closed: bool,
    credit: Credit,
    /// The text before this is not needed. The finder counts its offsets from here.
    pub(crate) base: u64,
    /// No match to come starts before this.
    pub(crate) horizon: u64,
    /// No match to come is ordered before this: by its end if they are spans, else by its start.
    pub(crate) settled: u64,
}

impl Sliding {
    /// The error is the text of a lookahead that could need all the rest.
    pub(crate) fn new(engine: Engine, wanted: Wanted) -> Result<Sliding, String> {
        let reach = Reach::new(engine.program(), engine.plan().meters)?;
        let mut cache = engine.take_cache();
        let (finder, progress) = begin(&engine, &mut cache, wanted);
        Ok(Sliding { engine, cache: Some(cache), wanted, reach, finder, progress })
    }

    /// Forgets the text.
    pub(crate) fn reset(&mut self) {
        if let Some(cache) = &mut self.cache {
            (self.finder, self.progress) = begin(&self.engine, cache, self.wanted);
        }
    }

    /// The text has grown by `bytes`, and perhaps ended.
    #[inline]
    pub(crate) fn announce(&mut self, bytes: usize, is_last: bool) {
        let progress = &mut self.progress;
        progress.credit.earn(bytes);
        progress.has_news |= !progress.closed;
        progress.closed |= is_last;
    }

    /// The next match that is settled.
    #[inline]
    pub(crate) fn next(&mut self, kept: Kept<'_>) -> Option<Found> {
        loop {
            if let Some(found) = self.pop() {
                return Some(found);
            } else if !self.progress.is_searching && !self.progress.has_news {
                return None;
            } else if let Some(found) = self.search(kept) {
                return Some(found);
            }
        }
    }

    /// The next match, if it has been found already.
    #[inline(always)]
    fn pop(&mut self) -> Option<Found> {
        match &mut self.finder {
            Finder::Picks(picker) => picker.pop(),
            Finder::Spans(spans) => {
                let chunk = self.cache.as_mut().map(|cache| &mut cache.candidates.chunk);
                spans
                    .overlaps
                    .output
                    .pop()
                    .or_else(|| spans.overlaps.pop(chunk, self.progress.limit))
            }
        }
    }

    /// The spans that have been settled since the last call, if the search only counts.
    pub(crate) fn count(&mut self, kept: Kept<'_>) -> u128 {
        self.next(kept);
        let Finder::Spans(spans) = &mut self.finder else { return 0 };
        std::mem::take(&mut spans.overlaps.output.count)
    }

    /// Goes on with the piece at hand, or begins the next. Picks are left with the picker.
    fn search(&mut self, kept: Kept<'_>) -> Option<Found> {
        let Sliding { engine, cache, reach, finder, progress, .. } = self;
        let (program, plan, cache) = (engine.program(), engine.plan(), cache.as_mut()?);
        let (text, last) = (&kept.text[(progress.base - kept.offset) as usize..], progress.limit);
        let begins = !progress.is_searching;
        if begins {
            progress.has_news = false;
            let len = if progress.closed { text.len() } else { reach.usable_len(text) };
            let context = &mut cache.overlap(program, plan, &text[..len]).context;
            let limit =
                reach.settle(context, Some(&mut progress.credit).filter(|_| !progress.closed))?;
            (progress.len, progress.limit, progress.is_searching) = (len, limit.max(last), true);
            progress.is_last = progress.closed;
        }
        let (text, limit) = (&text[..progress.len], progress.limit);
        let needed = match finder {
            Finder::Spans(spans) => {
                let search = &mut cache.overlap(program, plan, text);
                if begins {
                    search.candidates.chunk.forget();
                    spans.begin_piece(search, last, limit);
                }
                if let found @ Some(_) = spans.overlaps.next(search, limit) {
                    return found;
                }
                let needed = if progress.is_last { 0 } else { spans.end_piece(search, limit) };
                (progress.horizon, progress.settled) =
                    (spans.horizon, progress.base + limit as u64 + 1);
                needed
            }
            Finder::Picks(picker) => {
                let (mut search, iteration) = cache.iterating(program, plan, Query::whole(text));
                if begins {
                    let credit = Some(&mut progress.credit).filter(|_| !progress.closed);
                    picker.begin_piece((&mut search, iteration), [last, limit], credit);
                }
                if !picker.fill(&mut search, iteration) {
                    return None;
                }
                let needed = picker.place.at.min(limit);
                progress.horizon = progress.base + needed as u64;
                progress.settled = progress.horizon;
                needed
            }
        };
        progress.is_searching = false;
        // Moving the rest of the text must not cost more than what is dropped.
        let words = needed.saturating_sub(reach.behind) / 64;
        if progress.is_last {
            (progress.horizon, progress.settled) = (progress.base + limit as u64, u64::MAX);
        } else if 64 * words >= text.len() / 2 && words > 0 {
            self.trim(text, words);
        }
        None
    }

    /// Lets go of the first `words * 64` bytes.
    fn trim(&mut self, text: &[u8], words: usize) {
        let (program, plan, bytes) = (self.engine.program(), self.engine.plan(), 64 * words);
        let Some(cache) = &mut self.cache else { return };
        let mut search = cache.leftmost(program, plan, Query::whole(text));
        search.context.looks.trim(words);
        search.context.scratch.forget_offsets();
        (self.progress.base, self.progress.limit) =
            (self.progress.base + bytes as u64, self.progress.limit - bytes);
        match &mut self.finder {
            Finder::Spans(spans) => spans.trim(&mut cache.overlap(program, plan, text), bytes),
            Finder::Picks(picker) => picker.trim(&mut search, bytes),
        }
    }
}

fn begin(engine: &Engine, cache: &mut Cache, wanted: Wanted) -> (Finder, Progress) {
    cache.begin(engine.plan(), usize::MAX, false, None);
    let finder = match wanted {
        Wanted::Matches(mode) => Finder::Picks(Box::new(Picker::new(mode, cache.scratch.repeats))),
        Wanted::Spans { report, saves_text, skip_empty } => {
            let mut spans = Box::new(StreamedSpans::new(report, saves_text));
            spans.overlaps.output.skip_empty = skip_empty;
            Finder::Spans(spans)
        }
    };
    let credit = engine.plan().meters.first_credit();
    (finder, Progress { has_news: true, credit, ..Progress::default() })
}

/// The states of a search mean something only in its own tables, so a clone has a copy of those.
impl Clone for Sliding {
    fn clone(&self) -> Sliding {
        let Sliding { engine, cache, wanted, reach, finder, progress } = self;
        let (cache, reach, finder) = (cache.clone(), reach.clone(), finder.clone());
        Sliding {
            engine: engine.share(),
            cache,
            wanted: *wanted,
            reach,
            finder,
            progress: *progress,
        }
    }
}

impl Drop for Sliding {
    fn drop(&mut self) {
        self.cache.take().into_iter().for_each(|cache| give_back(&self.engine, cache));
    }
}
