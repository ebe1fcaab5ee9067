//! Searches the text of one job, which is in the buffer or is yet to be read.

use std::io;
use std::ops::Range;

use glushkov::bytes::Counter;
use memchr::memrchr;

use super::buffer::Buffer;
use super::clean::Cleaner;
use super::damage::{Damage, Missing};
use super::hit::Hit;
use super::listing::Listing;
use super::locate::Locator;
use super::output::row::Site;
use super::query::Query;
use super::streams::Streams;

pub struct Text<'a> {
    pub query: &'a Query,
    pub buffer: &'a mut Buffer,
    pub cleaner: Cleaner<'a>,
    /// The offset of the job in the input, and that of the buffer in the job's clean text.
    pub start: u64,
    pub dropped: u64,
    /// That of the input, if the job has its end.
    pub damage: Option<&'a Damage>,
}

impl Text<'_> {
    /// `line` is the number of its first line.
    pub fn list(&mut self, line: u64, listing: &mut Listing) -> io::Result<()> {
        let mut locator = Locator::new(line);
        match self.streams()? {
            Some(streams) => self.list_stream(streams, &mut locator, listing)?,
            None => {
                self.list_hits(self.query.hits(self.buffer, self.missing()), &mut locator, listing)
            }
        }
        Ok(())
    }

    /// It may stop once it has `enough`.
    pub fn count(&mut self, enough: u128) -> io::Result<u128> {
        if let Some(counter) = self.cleaner.has_more().then(|| self.query.counter()).flatten() {
            return self.count_spans(counter, enough);
        }
        let Some(mut streams) = self.streams()? else {
            return Ok(self.query.count(self.buffer, self.missing(), enough));
        };
        let mut count = 0;
        while count < enough {
            let is_last = self.buffer.read_some(&mut self.cleaner)? == 0;
            count +=
                streams.feed(self.buffer, self.dropped, is_last && self.is_whole()).count() as u128;
            let unneeded = (streams.needed_from() - self.dropped) as usize;
            if is_last {
                break;
            } else if unneeded >= self.buffer.len() / 2 {
                self.drop_front(unneeded);
            }
        }
        Ok(count)
    }

    /// A stream is not told of the end of a text that is not whole, so it gives only the matches that
    /// the rest could not have changed.
    fn is_whole(&self) -> bool {
        !self.damage.is_some_and(Damage::cuts_text)
    }

    pub fn missing(&self) -> Missing {
        if self.is_whole() { Missing::Nothing } else { Missing::End }
    }

    /// The way to search what is left to read. If there is none, the buffer has all of the text.
    fn streams(&mut self) -> io::Result<Option<Streams>> {
        let streams = self.cleaner.has_more().then(|| self.query.streams()).flatten();
        if streams.is_none() && self.cleaner.has_more() {
            self.buffer.read_to_end(&mut self.cleaner)?;
        }
        Ok(streams)
    }

    fn count_spans(&mut self, mut counter: Counter, enough: u128) -> io::Result<u128> {
        loop {
            let count = counter.feed(&self.buffer[..]);
            if count >= enough {
                return Ok(count);
            }
            self.buffer.clear();
            if self.buffer.read_some(&mut self.cleaner)? == 0 {
                return Ok(if self.is_whole() { counter.finish("") } else { count });
            }
        }
    }

    /// Keeps only as much text in the buffer as the matches still to come may need.
    fn list_stream(
        &mut self,
        mut streams: Streams,
        locator: &mut Locator,
        listing: &mut Listing,
    ) -> io::Result<()> {
        let (around, margin) = (listing.format.around, self.query.margin().unwrap_or(usize::MAX));
        let (mut fed, mut considered) = (0, 0);
        loop {
            let old = self.buffer.len();
            let is_last = self.buffer.read_some(&mut self.cleaner)? == 0;
            // A match has to wait for the text that is shown after it.
            let line_end = || memrchr(b'\n', &self.buffer[old..]).map_or(fed, |at| old + at + 1);
            fed = around.filter(|_| !is_last).map_or(self.buffer.len(), |around| {
                line_end().max(self.buffer.len().saturating_sub(around.most_bytes()))
            });
            self.list_hits(
                streams.feed(&self.buffer[..fed], self.dropped, is_last && self.is_whole()),
                locator,
                listing,
            );
            if is_last || listing.is_full() {
                return Ok(());
            }
            listing.flush();

            // Moving what is kept must cost no more than reading what is dropped did.
            let needed = (streams.needed_from() - self.dropped) as usize;
            if needed > considered && needed >= self.buffer.len() / 2 {
                let shown = around.map_or(needed, |around| around.start(self.buffer, needed));
                let unneeded = shown.min(needed.saturating_sub(margin));
                let count = match unneeded >= self.buffer.len() / 4 {
                    true => locator.forget_before(self.buffer, unneeded),
                    false => 0,
                };
                self.drop_front(count);
                (fed, considered) = (fed - count, needed - count);
            }
        }
    }

    fn drop_front(&mut self, count: usize) {
        self.buffer.drop_front(count);
        self.dropped += count as u64;
        self.cleaner.forget_before(self.dropped);
    }

    fn list_hits(
        &self,
        hits: impl Iterator<Item = Hit>,
        locator: &mut Locator,
        listing: &mut Listing,
    ) {
        let offsets = |range: Range<usize>| {
            [range.start, range.end]
                .map(|at| self.start + self.cleaner.original(self.dropped + at as u64))
        };
        let site = |start| Site::Line(locator.locate(self.buffer, start));
        listing.list(self.query, self.buffer, hits, site, &offsets);
    }
}
