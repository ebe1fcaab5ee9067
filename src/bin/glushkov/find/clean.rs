//! Prepares the text of one job: checks its encoding, and reads `\r\n` as `\n`.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::UTF_8;
use memchr::{memchr, memmem};

use super::input::{Feature, Input};
use super::open::Reader;
use crate::io::encoding::{malformed, not_utf8};
use crate::io::terminal::advance;

/// A decoder puts this for what it cannot read.
const REPLACEMENT: &[u8] = "\u{FFFD}".as_bytes();

#[derive(Clone, Copy)]
pub struct Cleaning {
    pub checks_encoding: bool,
    pub mends_line_ends: bool,
    /// Offsets in the input are printed, so the places of the `\r` have to be kept.
    pub keeps_offsets: bool,
}

pub struct Cleaner<'a> {
    how: Cleaning,
    input: &'a Input<'a>,
    /// What is yet to be read, if the job was not given its text whole.
    rest: Option<Reader>,
    /// The end of the last read, if it may be the start of a character or a line end.
    held: Vec<u8>,
    /// The length of the clean text so far.
    len: u64,
    /// The clean offsets of the `\n` that had a `\r`, and the number of those that are forgotten.
    joined: VecDeque<u64>,
    forgotten: u64,
}

impl<'a> Cleaner<'a> {
    pub fn new(how: Cleaning, input: &'a Input<'a>, rest: Option<Reader>) -> Cleaner<'a> {
        Cleaner {
            how,
            input,
            rest,
            held: Vec::new(),
            len: 0,
            joined: VecDeque::new(),
            forgotten: 0,
        }
    }

    pub fn has_more(&self) -> bool {
        self.rest.is_some()
    }

    /// Cleans the next stretch of text in place, and returns its new length.
    pub fn clean(&mut self, text: &mut [u8]) -> usize {
        advance(text.len() as u64);
        if self.how.checks_encoding && self.input.doubted().is_none() {
            self.check(text);
        }
        let (mut kept, mut at) = (0, 0);
        while self.how.mends_line_ends
            && let Some(found) = memchr(b'\r', &text[at..])
        {
            let is_joined = text.get(at + found + 1) == Some(&b'\n');
            let len = found + usize::from(!is_joined);
            text.copy_within(at..at + len, kept);
            (kept, at) = (kept + len, at + found + 1);
            self.joined
                .extend((is_joined && self.how.keeps_offsets).then_some(self.len + kept as u64));
        }
        if kept < at {
            text.copy_within(at.., kept);
            self.input.note(Feature::MendedLineEnd);
        }
        self.len += (kept + text.len() - at) as u64;
        kept + text.len() - at
    }

    fn check(&self, mut text: &[u8]) {
        // A character that damage has cut in two says nothing about the encoding.
        if self.input.damage.cuts_text() {
            text = text.strip_suffix(REPLACEMENT).unwrap_or(&text[..text.len() - unfinished(text)]);
        }
        let encoding = self.input.encoding();
        if encoding == UTF_8 && simdutf8::basic::from_utf8(text).is_err() {
            self.input.doubt(|| not_utf8(text));
        } else if encoding != UTF_8 && memmem::find(text, REPLACEMENT).is_some() {
            self.input.doubt(|| malformed(encoding));
        }
    }

    /// From an offset in the clean text to one in the job's own.
    pub fn original(&self, offset: u64) -> u64 {
        offset + self.forgotten + self.joined.partition_point(|&joined| joined < offset) as u64
    }

    pub fn forget_before(&mut self, offset: u64) {
        let count = self.joined.partition_point(|&joined| joined < offset);
        self.joined.drain(..count);
        self.forgotten += count as u64;
    }
}

impl Read for Cleaner<'_> {
    /// `buffer` must have room for more than a character.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(reader) = &mut self.rest {
            let held = self.held.len();
            buffer[..held].copy_from_slice(&self.held);
            let len = held + reader.read(&mut buffer[held..])?;
            self.rest.take_if(|_| len == held);
            let whole = if len == held { len } else { len - unfinished(&buffer[..len]) };
            buffer[whole..len].clone_into(&mut self.held);
            if whole > 0 {
                return Ok(self.clean(&mut buffer[..whole]));
            }
        }
        Ok(0)
    }
}

/// The bytes at the end of `text` whose meaning depends on the next.
fn unfinished(text: &[u8]) -> usize {
    let is_cut = |&len: &usize| {
        str::from_utf8(&text[text.len() - len..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (1..=text.len().min(3)).find(is_cut).unwrap_or(text.ends_with(b"\r").into())
}
