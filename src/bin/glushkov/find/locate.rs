//! Lines and columns of offsets that do not only rise.
//!
//! Overlapping matches start back and forth. Counting from the start of the line for each would
//! be quadratic on one long line, so the count leaves a mark every few hundred bytes, and goes
//! back to the nearest one.

use memchr::{memchr_iter, memrchr};

const STRIDE: usize = 512;

/// An offset with its line and column. An invalid sequence is one column, as in a lossy decoding.
#[derive(Clone, Copy)]
pub struct Place {
    offset: usize,
    pub line: u64,
    pub column: u64,
}

pub struct Locator {
    /// In rising order, never empty, each at the start of a character.
    marks: Vec<Place>,
    last: Place,
}

impl Locator {
    /// For a text that begins at the start of this line.
    pub fn new(line: u64) -> Locator {
        let start = Place { offset: 0, line, column: 1 };
        Locator { marks: vec![start], last: start }
    }

    /// The text may have grown at its end since the last call.
    pub fn locate(&mut self, text: &[u8], offset: usize) -> Place {
        // A pattern of raw bytes can start inside a character. It is given that one's column.
        let offset = character_start(text, offset);
        let index = self.mark_before(text, offset);
        let mark = self.marks[index];
        let from =
            if (mark.offset..=offset).contains(&self.last.offset) { self.last } else { mark };
        self.last = from.advance(text, offset);
        self.last
    }

    /// Prepares for the loss of the text before `offset`, and says how much of it may go. Offsets
    /// count from there afterwards.
    pub fn forget_before(&mut self, text: &[u8], offset: usize) -> usize {
        let kept = self.mark_before(text, offset);
        self.marks.drain(..kept);
        let gone = self.marks[0].offset;
        self.marks.iter_mut().for_each(|mark| mark.offset -= gone);
        self.last = self.marks[0];
        gone
    }

    /// The index of the last mark at or before `offset`, which is made if need be.
    fn mark_before(&mut self, text: &[u8], offset: usize) -> usize {
        let mut newest = self.marks[self.marks.len() - 1];
        while newest.offset + STRIDE < offset {
            newest = newest.advance(text, character_start(text, newest.offset + STRIDE));
            self.marks.push(newest);
        }
        if newest.offset <= offset {
            return self.marks.len() - 1;
        }
        self.marks.partition_point(|mark| mark.offset <= offset) - 1
    }
}

impl Place {
    fn advance(self, text: &[u8], offset: usize) -> Place {
        let passed = &text[self.offset..offset];
        match memrchr(b'\n', passed) {
            None => Place { offset, column: self.column + characters(passed), ..self },
            Some(at) => Place {
                offset,
                line: self.line + 1 + line_breaks(&passed[..at]),
                column: 1 + characters(&passed[at + 1..]),
            },
        }
    }
}

pub fn line_breaks(text: &[u8]) -> u64 {
    memchr_iter(b'\n', text).count() as u64
}

fn characters(text: &[u8]) -> u64 {
    if text.is_ascii() {
        return text.len() as u64;
    }
    let count = |valid: &str, invalid: &[u8]| valid.chars().count() + invalid.len().min(1);
    text.utf8_chunks().map(|chunk| count(chunk.valid(), chunk.invalid()) as u64).sum()
}

/// Where the character or invalid sequence that holds the byte at `offset` begins.
fn character_start(text: &[u8], offset: usize) -> usize {
    let continues = |at: usize| text.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
    let start = (offset.saturating_sub(3)..=offset).rfind(|&at| !continues(at));
    start.filter(|&at| at < offset && characters(&text[at..=offset]) == 1).unwrap_or(offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_lossy_decoding_in_any_order_of_offsets() {
        let pieces: [&[u8]; 7] =
            [b"a", "é".as_bytes(), "😀".as_bytes(), b"\x80", b"\xE2\x82x", b"\xFF", b"\n"];
        let (mut text, mut starts) = (Vec::new(), Vec::new());
        for i in 0..3000 {
            starts.push(text.len());
            // The second half is one long line.
            text.extend(pieces[i * i / 7 % if i < 1500 { 7 } else { 6 }]);
        }
        let mut locator = Locator::new(1);
        let mut gone = 0;
        for i in 0..starts.len() {
            let offset = starts[i.saturating_sub(i * 37 % 400)];
            let before = String::from_utf8_lossy(&text[..offset]);
            let line = before.split('\n').count() as u64;
            let column = before.rsplit('\n').next().unwrap().chars().count() as u64 + 1;
            let place = locator.locate(&text[gone..], offset - gone);
            assert_eq!((place.line, place.column), (line, column), "at {offset}");
            if i % 100 == 0 {
                gone += locator.forget_before(&text[gone..], starts[i.saturating_sub(400)] - gone);
            }
        }
        assert!(gone > text.len() / 2);
    }
}
