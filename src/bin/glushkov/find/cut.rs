//! Cuts the inputs into jobs, in the order of the output.
//!
//! A thread holds the one `Cutter` while it takes a job, so as little as possible happens here:
//! for a file, only the search for a line end that no match can cross. A pipe has to be read here, in order.

use std::io::{self, Read};
use std::slice;
use std::sync::Arc;

use memchr::memchr_iter;

use super::args::Args;
use super::buffer::{BLOCK, Buffer};
use super::input::Input;
use super::open::{FileAt, Reader, Source, open};
use super::query::Query;
use super::sequences::batch::{Batch, Held};
use crate::io::walk::File;

/// After a stretch this long with no cut, the rest of a file is streamed, if it can be.
const LONG: u64 = 1 << 20;

/// A read of less than this shows that a pipe's writer is slower than we are.
const SHORT_READ: usize = 4096;

pub struct Job<'a> {
    /// Its place in the whole output.
    pub ticket: u64,
    /// Its place in its input.
    pub part: u64,
    /// The offset of its text in the input, not counting a byte-order mark.
    pub start: u64,
    pub input: Arc<Input<'a>>,
    pub work: Work,
}

pub enum Work {
    /// Whole lines, or all that is left, of a file.
    Range {
        file: FileAt,
        len: u64,
        last: bool,
    },
    /// The same, already in the thread's buffer.
    Buffered {
        last: bool,
    },
    /// All that is left: what is in the thread's buffer, and then this.
    Rest(Reader),
    Records(Batch),
    /// Nothing to search. It follows the other jobs of each input.
    End,
}

pub struct Cutter<'a> {
    files: slice::Iter<'a, File>,
    query: &'a Query,
    can_stream: bool,
    args: &'a Args,
    held: Arc<Held>,
    current: Option<(Arc<Input<'a>>, Source)>,
    ticket: u64,
    part: u64,
    start: u64,
}

impl<'a> Cutter<'a> {
    pub fn new(files: &'a [File], query: &'a Query, args: &'a Args) -> Cutter<'a> {
        let (files, can_stream, held) = (files.iter(), query.can_stream(), Arc::default());
        Cutter { files, query, can_stream, args, held, current: None, ticket: 0, part: 0, start: 0 }
    }

    pub fn next_job(&mut self, buffer: &mut Buffer) -> Option<Job<'a>> {
        let (input, source) = match self.current.take() {
            Some(current) => current,
            None => {
                (self.part, self.start) = (0, 0);
                (Arc::new(Input::new(self.files.next()?, self.args.limit())), Source::Unopened)
            }
        };
        buffer.clear();
        let (work, source) = self.cut(&input, source, buffer).unwrap_or_else(|error| {
            input.fail(error);
            (Work::End, Source::Finished)
        });
        if !matches!(work, Work::End) {
            self.current = Some((Arc::clone(&input), source));
        }
        let Cutter { ticket, part, start, .. } = *self;
        self.start += if let Work::Range { len, .. } = work { len } else { buffer.len() as u64 };
        self.ticket += 1;
        self.part += 1;
        Some(Job { ticket, part, start, input, work })
    }

    /// The next piece of work, and what is left after it.
    fn cut(
        &self,
        input: &Input,
        source: Source,
        buffer: &mut Buffer,
    ) -> io::Result<(Work, Source)> {
        let wanted = input.remaining() > 0 && !input.has_failed();
        match source {
            Source::Unopened if wanted => self.cut(input, open(input, self.args)?, buffer),
            Source::File { file, end } if wanted => self.cut_file(file, end),
            Source::Pipe { reader, carry } if wanted => self.cut_pipe(reader, carry, buffer),
            Source::Records(mut batches) if wanted => {
                Ok(match batches.next(&self.held, &input.damage)? {
                    Some(batch) => (Work::Records(batch), Source::Records(batches)),
                    None => (Work::End, Source::Finished),
                })
            }
            _ => Ok((Work::End, Source::Finished)),
        }
    }

    fn cut_file(&self, file: FileAt, end: u64) -> io::Result<(Work, Source)> {
        let start = file.at;
        // A pattern that crosses lines may allow no cut at all, so the search for one gives up.
        let gives_up = self.can_stream || !self.query.stays_within_lines();
        let reach = if gives_up { end.min(start + LONG) } else { end };
        if let Some(cut) = self.next_cut(file.at(start + BLOCK as u64), reach)? {
            let rest = Source::File { file: file.at(cut), end };
            return Ok((Work::Range { file, len: cut - start, last: false }, rest));
        }
        let work = match reach == end || !self.can_stream {
            true => Work::Range { file, len: end.saturating_sub(start), last: true },
            false => Work::Rest(Box::new(file)),
        };
        Ok((work, Source::Finished))
    }

    fn cut_pipe(
        &self,
        mut reader: Reader,
        mut carry: Vec<u8>,
        buffer: &mut Buffer,
    ) -> io::Result<(Work, Source)> {
        buffer.extend(&carry)?;
        // Unlike a block, a stream never waits for a later line.
        if self.can_stream && !self.query.stays_within_lines() {
            return Ok((Work::Rest(reader), Source::Finished));
        }
        loop {
            let old = buffer.len();
            let new = buffer.read_some(&mut reader)?;
            if new == 0 {
                return Ok((Work::Buffered { last: true }, Source::Finished));
            }
            // A line break at the end of the last read may only now have a character after it.
            let line_end = self.cuts(buffer, old.saturating_sub(4)).next_back();
            // The rest of an unfinished line may be huge, or long in coming. A stream need not wait.
            let unfinished = line_end.is_none_or(|end| end < buffer.len() && new < SHORT_READ);
            if unfinished && self.can_stream {
                return Ok((Work::Rest(reader), Source::Finished));
            }
            if let Some(end) = line_end {
                buffer[end..].clone_into(&mut carry);
                buffer.truncate(end);
                return Ok((Work::Buffered { last: false }, Source::Pipe { reader, carry }));
            }
        }
    }

    /// The next offset at which the file can be cut. The search gives up at about `reach`.
    fn next_cut(&self, mut file: FileAt, reach: u64) -> io::Result<Option<u64>> {
        let mut probe = [0; 4096];
        while file.at < reach {
            let start = file.at;
            let len = file.read(&mut probe)?;
            match self.cuts(&probe[..len], 0).next() {
                Some(at) => return Ok(Some(start + at as u64)),
                None if len == 0 => break,
                None => {}
            }
        }
        Ok(None)
    }

    /// The offsets past `from` at which a stretch of the input can be cut, each just past a `\n`.
    fn cuts(&self, text: &[u8], from: usize) -> impl DoubleEndedIterator<Item = usize> {
        let is_cut = move |&cut: &usize| {
            let (mut line, mut next) = (&text[..cut - 1], &text[cut..]);
            // The query will not see the `\r` of a `\r\n`, and the stretch may end inside one.
            if !self.args.binary {
                line = line.strip_suffix(b"\r").unwrap_or(line);
                next = if next.starts_with(b"\r") { &[] } else { next };
            }
            self.query.can_cut_between(line, next)
        };
        memchr_iter(b'\n', &text[from..]).map(move |at| from + at + 1).filter(is_cut)
    }
}
