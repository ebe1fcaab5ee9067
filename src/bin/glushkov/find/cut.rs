//! Cuts the inputs into jobs, in the order of the output.
//!
//! A thread holds the one `Cutter` while it takes a job, so as little as possible happens here:
//! for a file, only the search for a line end. A pipe has to be read here, in order.

use std::io::{self, Read};
use std::slice;
use std::sync::Arc;

use memchr::{memchr, memrchr};

use super::args::Args;
use super::buffer::{BLOCK, Buffer};
use super::input::Input;
use super::open::{FileAt, Reader, Source, open};
use crate::walk::File;

/// A line or an uncut file longer than this is streamed, if it can be.
const LONG: u64 = 1 << 20;

/// A read of less than this shows that a pipe's writer is slower than we are.
const TRICKLE: usize = 4096;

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
    Range { file: FileAt, len: u64, last: bool },
    /// The same, already in the thread's buffer.
    Buffered { last: bool },
    /// All that is left: what is in the thread's buffer, and then this.
    Rest(Reader),
    /// Nothing to search. It follows the other jobs of each input.
    End,
}

/// What the query allows.
#[derive(Clone, Copy)]
pub struct Ways {
    pub cut: bool,
    pub stream: bool,
}

pub struct Cutter<'a> {
    files: slice::Iter<'a, File>,
    ways: Ways,
    args: &'a Args,
    current: Option<(Arc<Input<'a>>, Source)>,
    ticket: u64,
    part: u64,
    start: u64,
}

impl<'a> Cutter<'a> {
    pub fn new(files: &'a [File], ways: Ways, args: &'a Args) -> Cutter<'a> {
        Cutter { files: files.iter(), ways, args, current: None, ticket: 0, part: 0, start: 0 }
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
        let wanted = input.room() > 0 && input.error().is_none();
        match source {
            Source::Unopened if wanted => self.cut(input, open(input, self.args)?, buffer),
            Source::File { file, end } if wanted => self.cut_file(file, end),
            Source::Pipe { reader, carry } if wanted => self.cut_pipe(reader, carry, buffer),
            _ => Ok((Work::End, Source::Finished)),
        }
    }

    fn cut_file(&self, file: FileAt, end: u64) -> io::Result<(Work, Source)> {
        let start = file.at;
        let reach = if self.ways.stream { end.min(start + LONG) } else { end };
        if self.ways.cut
            && let Some(cut) = line_end(file.at(start + BLOCK as u64), reach)?
        {
            let rest = Source::File { file: file.at(cut), end };
            return Ok((Work::Range { file, len: cut - start, last: false }, rest));
        }
        let work = match reach == end {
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
        if !self.ways.cut {
            return Ok((Work::Rest(reader), Source::Finished));
        }
        loop {
            let old = buffer.len();
            let new = buffer.read_some(&mut reader)?;
            if new == 0 {
                return Ok((Work::Buffered { last: true }, Source::Finished));
            }
            let line_end = memrchr(b'\n', &buffer[old..]).map(|at| old + at + 1);
            // The rest of an unfinished line may be huge, or long in coming. A stream need not wait.
            let unfinished = line_end.is_none_or(|end| end < buffer.len() && new < TRICKLE);
            if unfinished && self.ways.stream {
                return Ok((Work::Rest(reader), Source::Finished));
            }
            if let Some(end) = line_end {
                buffer[end..].clone_into(&mut carry);
                buffer.truncate(end);
                return Ok((Work::Buffered { last: false }, Source::Pipe { reader, carry }));
            }
        }
    }
}

/// The offset just past the next line break. The search gives up at about `reach`.
fn line_end(mut file: FileAt, reach: u64) -> io::Result<Option<u64>> {
    let mut probe = [0; 4096];
    while file.at < reach {
        let start = file.at;
        let len = file.read(&mut probe)?;
        match memchr(b'\n', &probe[..len]) {
            Some(at) => return Ok(Some(start + at as u64 + 1)),
            None if len == 0 => break,
            None => {}
        }
    }
    Ok(None)
}
