//! The matches of an input that is read piece by piece.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use glushkov::bytes::{SlidingSearch, Span};

use super::competition::Winners;
use super::hit::Hit;

/// One search, or several whose matches are then merged.
pub struct Streams {
    /// Each with the index of its first pattern.
    searches: Vec<(usize, SlidingSearch)>,
    winners: Option<Winners>,
    by_end: bool,
    keep_empty: bool,
    /// The matches that another search may yet have one before: their key, start, pattern and end.
    waiting: BinaryHeap<Reverse<(u64, u64, usize, u64)>>,
}

impl Streams {
    pub fn new(
        searches: Vec<(usize, SlidingSearch)>,
        winners: Option<Winners>,
        by_end: bool,
        keep_empty: bool,
    ) -> Streams {
        Streams { searches, winners, by_end, keep_empty, waiting: BinaryHeap::new() }
    }

    /// The matches that `window`, the text from `offset` on, settles. They are ranges of it.
    pub fn feed<'s>(
        &'s mut self,
        window: &'s [u8],
        offset: u64,
        is_last: bool,
    ) -> Box<dyn Iterator<Item = Hit> + 's> {
        let Streams { searches, winners, by_end, keep_empty, waiting } = self;
        let keep_empty = *keep_empty;
        let is_wanted = move |span: &Span| keep_empty || span.start() < span.end();
        let hit = move |start: u64, end: u64, pattern| Hit {
            range: (start - offset) as usize..(end - offset) as usize,
            pattern,
        };
        if searches.len() == 1 {
            let (first, search) = &mut searches[0];
            let spans = search.feed(window, offset, is_last).filter(is_wanted);
            return Box::new(spans.map(move |it| hit(it.start(), it.end(), *first + it.pattern())));
        }
        for (pattern, search) in &mut *searches {
            for span in search.feed(window, offset, is_last).filter(is_wanted) {
                let key = if *by_end { span.end() } else { span.start() };
                waiting.push(Reverse((key, span.start(), *pattern, span.end())));
            }
        }
        let settled = searches.iter().map(|(_, search)| search.settled()).min().unwrap_or(u64::MAX);
        let next = move || waiting.peek_mut().filter(|top| top.0.0 < settled).map(PeekMut::pop);
        Box::new(std::iter::from_fn(next).filter_map(move |Reverse((_, start, pattern, end))| {
            let wins = winners.as_mut().is_none_or(|winners| winners.admit(start..end));
            wins.then(|| hit(start, end, pattern))
        }))
    }

    /// The text before this offset may be dropped.
    pub fn needed_from(&self) -> u64 {
        // By start, many may wait behind one open start, and the first of them is on top.
        let looked_at = if self.by_end { usize::MAX } else { 0 };
        let waiting = self.waiting.iter().take(looked_at).chain(self.waiting.peek());
        let starts = waiting.map(|waiting| waiting.0.1);
        self.searches
            .iter()
            .map(|(_, search)| search.needed_from())
            .chain(starts)
            .min()
            .unwrap_or(0)
    }
}
