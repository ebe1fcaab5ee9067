//! A packed input that breaks off. Its text is searched up to there, and the error comes after.

use std::io::{self, BufRead, ErrorKind, Read};
use std::sync::{Arc, OnceLock};

use crate::io::compression::Gunzip;

/// What the reader of an input has run into, if anything.
#[derive(Clone, Default)]
pub struct Damage(Arc<OnceLock<Fault>>);

/// The part of a text that damage has taken. The minus strand of a cut record lacks its start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Missing {
    Nothing,
    Start,
    End,
}

struct Fault {
    error: io::Error,
    cuts_text: bool,
}

impl Damage {
    /// The text of a gzip file, which ends where a fault is.
    pub fn unpack<R: BufRead>(&self, packed: R) -> impl Read + use<R> {
        UpToFault(Gunzip::new(packed), self.clone())
    }

    pub fn error(&self) -> Option<&io::Error> {
        self.0.get().map(|fault| &fault.error)
    }

    /// Whether the text has ended too soon.
    pub fn cuts_text(&self) -> bool {
        self.0.get().is_some_and(|fault| fault.cuts_text)
    }
}

struct UpToFault<R>(Gunzip<R>, Damage);

impl<R: BufRead> Read for UpToFault<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let UpToFault(text, Damage(fault)) = self;
        if fault.get().is_some() {
            return Ok(0);
        }
        match text.read(buffer) {
            Err(error) if error.kind() != ErrorKind::Interrupted => {
                fault.get_or_init(|| Fault { error, cuts_text: text.is_inside_text() });
                Ok(0)
            }
            result => result,
        }
    }
}
