//! A search for the overlapping matches of a text that arrives in pieces, with its own copy of the
//! text that it needs.

use super::overlap::Found;
use super::sliding::{Kept, Sliding};

#[derive(Clone, Debug)]
pub(crate) struct Stream {
    pub(crate) search: Sliding,
    buffer: Vec<u8>,
    offset: u64,
}

impl Stream {
    pub(crate) fn new(search: Sliding) -> Stream {
        Stream { search, buffer: Vec::new(), offset: 0 }
    }

    pub(crate) fn reset(&mut self) {
        self.search.reset();
        self.buffer.clear();
        self.offset = 0;
    }

    #[inline]
    pub(crate) fn push(&mut self, chunk: &[u8], is_last: bool) {
        self.buffer.drain(..(self.search.progress.base - self.offset) as usize);
        self.offset = self.search.progress.base;
        self.buffer.extend_from_slice(chunk);
        self.search.announce(chunk.len(), is_last);
    }

    /// The next span that is settled.
    #[inline]
    pub(crate) fn next(&mut self) -> Option<Found> {
        self.search.next(Kept { text: &self.buffer, offset: self.offset })
    }

    /// The spans that have been settled since the last call, if the stream only counts.
    pub(crate) fn count(&mut self) -> u128 {
        self.search.count(Kept { text: &self.buffer, offset: self.offset })
    }
}
