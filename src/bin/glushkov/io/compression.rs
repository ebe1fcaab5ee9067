//! Unpacks gzip, and names the packed formats that cannot be read.

use std::fmt::Display;
use std::io::{self, BufRead, ErrorKind, Read};

use flate2::bufread::GzDecoder;
use flate2::{Crc, Decompress, FlushDecompress, Status};

pub const GZIP: &[u8] = b"\x1F\x8B";

/// The message for an input that starts with `head`, if it is packed in some other way.
pub fn refusal(head: &[u8]) -> Option<String> {
    let (format, command) = match head {
        // The second is a frame to skip, with which `pzstd` begins.
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => ("zstd", "zstd -dc"),
        [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
            if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
        {
            ("bzip2", "bzip2 -dc")
        }
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => ("xz", "xz -dc"),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => ("zip", "unzip -p"),
        [b'7', b'z', 0xBC, 0xAF, 0x27, 0x1C, ..] => ("7-Zip", "7z x -so"),
        [0x04, 0x22, 0x4D, 0x18, ..] => ("lz4", "lz4 -dc"),
        [0x1F, 0x9D, ..] => ("compress", "gzip -dc"),
        // The outer layer is already unpacked.
        [0x1F, 0x8B, ..] => ("gzip twice", "gzip -dc"),
        _ => return None,
    };
    Some(format!("this is packed with {format}, which cannot be read; pipe it through `{command}`"))
}

/// Reads all members of a gzip file as one text. All the text before a fault comes before the error,
/// which flate2's readers do not promise.
pub struct Gunzip<R> {
    packed: R,
    next: Part,
    inflater: Decompress,
    /// Of the member's text so far.
    checksum: Crc,
    is_bgzip: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Header,
    Body,
    CorruptBody,
    Trailer,
    End,
}

impl<R: BufRead> Gunzip<R> {
    pub fn new(packed: R) -> Gunzip<R> {
        let (inflater, checksum) = (Decompress::new(false), Crc::new());
        Gunzip { packed, next: Part::Header, inflater, checksum, is_bgzip: false }
    }

    /// Whether the text so far stops in the middle of a member.
    pub fn is_inside_text(&self) -> bool {
        matches!(self.next, Part::Body | Part::CorruptBody)
    }

    fn unpack(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut len = 0;
        while len == 0 && !buffer.is_empty() {
            match self.next {
                Part::Header => self.header()?,
                Part::Body => len = self.body(buffer)?,
                Part::CorruptBody => return Err(corrupt("a block cannot be unpacked")),
                Part::Trailer => self.trailer()?,
                Part::End => break,
            }
        }
        Ok(len)
    }

    fn header(&mut self) -> io::Result<()> {
        let mut mark = Vec::new();
        self.packed.by_ref().take(GZIP.len() as u64).read_to_end(&mut mark)?;
        if !GZIP.starts_with(&mark) {
            return Err(corrupt("junk that is not gzip follows the last whole member"));
        }
        let mut member = GzDecoder::new(mark.chain(&mut self.packed));
        // Reading nothing gives what is wrong with the header.
        _ = member.read(&mut [])?;
        let extra = member.header().and_then(|header| header.extra());
        self.is_bgzip = extra.is_some_and(|extra| extra.starts_with(b"BC"));
        self.inflater.reset(false);
        self.checksum.reset();
        self.next = Part::Body;
        Ok(())
    }

    fn body(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ahead = self.packed.fill_buf()?;
        let (taken, given) = (self.inflater.total_in(), self.inflater.total_out());
        let status = self.inflater.decompress(ahead, buffer, FlushDecompress::None);
        let len = (self.inflater.total_out() - given) as usize;
        match status {
            Ok(Status::StreamEnd) => self.next = Part::Trailer,
            Ok(_) if len == 0 && ahead.is_empty() => return Err(ErrorKind::UnexpectedEof.into()),
            Ok(_) => {}
            Err(_) => self.next = Part::CorruptBody,
        }
        self.packed.consume((self.inflater.total_in() - taken) as usize);
        self.checksum.update(&buffer[..len]);
        Ok(len)
    }

    fn trailer(&mut self) -> io::Result<()> {
        let mut trailer = [[0; 4]; 2];
        self.packed.read_exact(trailer.as_flattened_mut())?;
        if trailer.map(u32::from_le_bytes) != [self.checksum.sum(), self.checksum.amount()] {
            return Err(corrupt("the text does not have its checksum"));
        }
        self.next = if skip_padding(&mut self.packed)? { Part::Header } else { Part::End };
        if self.next == Part::End && self.is_bgzip && self.inflater.total_out() > 0 {
            return Err(io::Error::other(
                "the gzip data is cut short: it lacks the empty block with which bgzip ends a file",
            ));
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.unpack(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => io::Error::other("the gzip data is cut short"),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => corrupt(error),
            _ => error,
        })
    }
}

fn corrupt(how: impl Display) -> io::Error {
    io::Error::other(format!("the gzip data is corrupt: {how}"))
}

/// Passes the zeros that fill up a tape block, as gzip does. Returns whether anything follows.
fn skip_padding(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let ahead = packed.fill_buf()?;
        match ahead.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!ahead.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}
