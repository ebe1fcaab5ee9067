//! Opens an input, and tells from its first bytes how to read it.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::sync::Arc;

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::args::Args;
use super::buffer::BLOCK;
use super::input::Input;
use super::sequences::batch::Batches;
use super::sequences::records::{may_be_records, resembled};
use crate::io::compression::{GZIP, refusal};
use crate::io::encoding::{HEAD, other_encoding};
use crate::io::terminal::Gauge;

const MARKS: [&[u8]; 4] = [GZIP, b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

pub type Reader = Box<dyn Read + Send>;

/// What is left of an input, as UTF-8 without a byte-order mark.
pub enum Source {
    Unopened,
    File {
        file: FileAt,
        end: u64,
    },
    /// `carry` has been read, and belongs to the next job.
    Pipe {
        reader: Reader,
        carry: Vec<u8>,
    },
    Records(Box<Batches>),
    Finished,
}

pub fn open(input: &Input<'_>, args: &Args) -> io::Result<Source> {
    let file = (!input.is_stdin()).then(|| File::open(input.path)).transpose()?.map(Arc::new);
    // The files in /proc claim to be empty.
    let mut metadata = file
        .as_ref()
        .map(|file| file.metadata())
        .transpose()?
        .filter(|it| it.is_file() && it.len() > 0);
    let mut reader: Reader = file.clone().map_or(Box::new(io::stdin()), |file| Box::new(file));
    let gauge = Gauge::default();
    if args.sequences.fasta {
        reader = gauge.watch(reader);
    }
    let mut head = read_head(&mut reader)?;
    if head.starts_with(GZIP) {
        let packed = BufReader::with_capacity(BLOCK, io::Cursor::new(head).chain(reader));
        (reader, metadata) = (Box::new(input.damage.unpack(packed)), None);
        head = read_head(&mut reader)?;
    }
    let (encoding, mark) = args.decoding.of(&head)?;
    input.set_encoding(encoding);
    if !args.text && !is_readable(input, &head, args)? {
        return Ok(Source::Finished);
    }
    let opening = encoding.decode_without_bom_handling(&head[mark..]).0;
    let opening = opening.as_bytes();

    // Reading again after the end would make a terminal wait for a second one.
    let rest: Reader = if head.is_empty() { Box::new(io::empty()) } else { reader };
    let mut reader: Reader = Box::new(io::Cursor::new(head[mark..].to_vec()).chain(rest));
    if encoding != UTF_8 {
        let mut decoder = DecodeReaderBytesBuilder::new();
        reader = Box::new(decoder.encoding(Some(encoding)).bom_sniffing(false).build(reader));
    }
    if args.sequences.fasta {
        if input.walked && !may_be_records(opening) {
            input.skip(Some("skipped, as it is not FASTA or FASTQ".to_owned()));
            return Ok(Source::Finished);
        } else if has_only_returns(opening) {
            reader = Box::new(ReturnsAsLineFeeds(reader));
        }
        let batches = Batches::new(reader, gauge, args.sequences.alphabet);
        return Ok(Source::Records(Box::new(batches)));
    }
    if let Some(format) = resembled(opening) {
        input.advise(format!(
            "this looks like {format}; `--fasta` searches its sequences, across their line \
             breaks and on both strands"
        ));
    } else if has_only_returns(opening) && !args.binary && !args.text {
        input.advise(
            r"its lines end in `\r` alone, so it counts as one line; `tr '\r' '\n'` mends that"
                .to_owned(),
        );
    }
    Ok(match file.zip(metadata).filter(|_| encoding == UTF_8) {
        Some((file, metadata)) => {
            Source::File { file: FileAt { file, at: mark as u64 }, end: metadata.len() }
        }
        None => Source::Pipe { reader, carry: Vec::new() },
    })
}

/// Whether to search an input that starts with `head`. It is told why not, or what may go wrong.
fn is_readable(input: &Input, head: &[u8], args: &Args) -> io::Result<bool> {
    let may_skip = input.walked || args.skip_binary;
    let (packed, doubt) = (refusal(head), other_encoding(head, input.encoding()));
    let is_binary = input.encoding().is_ascii_compatible() && head.contains(&0);
    match (packed, doubt) {
        (Some(why), _) if !may_skip => return Err(io::Error::other(why)),
        (Some(why), _) => input.skip((!args.skip_binary).then(|| format!("skipped: {why}"))),
        (None, Some(doubt)) if is_binary && may_skip => {
            input.skip(Some(format!("skipped: {doubt}")))
        }
        (None, Some(doubt)) => input.doubt(|| doubt),
        (None, None) if is_binary && may_skip => {
            let note = "skipped, as it is binary; `--text` searches it";
            input.skip((!args.skip_binary).then(|| note.to_owned()));
        }
        (None, None) => {}
    }
    Ok(input.skipped().is_none())
}

/// Whether the lines end as on old Macs. A last `\r` may be half of a `\r\n`.
fn has_only_returns(head: &[u8]) -> bool {
    let has_return = head.split_last().is_some_and(|(_, rest)| rest.contains(&b'\r'));
    has_return && !head.contains(&b'\n') && !head.contains(&0)
}

struct ReturnsAsLineFeeds(Reader);

impl Read for ReturnsAsLineFeeds {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(buffer)?;
        buffer[..len]
            .iter_mut()
            .for_each(|byte| *byte = if *byte == b'\r' { b'\n' } else { *byte });
        Ok(len)
    }
}

/// What one read gives. It waits for more only in the middle of a mark.
fn read_head(reader: &mut Reader) -> io::Result<Vec<u8>> {
    let (mut head, mut len) = (vec![0; HEAD], 0);
    while MARKS.iter().any(|mark| mark.len() > len && mark.starts_with(&head[..len])) {
        match reader.read(&mut head[len..]) {
            Ok(0) => break,
            Ok(more) => len += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    head.truncate(len);
    Ok(head)
}

/// Reads a file from an offset on, whatever other threads do with it.
pub struct FileAt {
    file: Arc<File>,
    pub at: u64,
}

impl FileAt {
    pub fn at(&self, at: u64) -> FileAt {
        FileAt { file: Arc::clone(&self.file), at }
    }
}

impl Read for FileAt {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        let len = std::os::unix::fs::FileExt::read_at(&*self.file, buffer, self.at)?;
        #[cfg(windows)]
        let len = std::os::windows::fs::FileExt::seek_read(&*self.file, buffer, self.at)?;
        self.at += len as u64;
        Ok(len)
    }
}
