//! What the threads that search one input share.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, OnceLock};

use encoding_rs::{Encoding, UTF_8};

use super::damage::Damage;
use crate::io::encoding::{STDIN, name};
use crate::io::walk::File;

pub struct Input<'a> {
    pub path: &'a Path,
    pub walked: bool,
    pub damage: Damage,
    encoding: OnceLock<&'static Encoding>,
    /// Set if it was not searched, with the note on that if one is due.
    skipped: OnceLock<Option<String>>,
    /// Why it may have been misread.
    doubt: OnceLock<String>,
    /// An option or a change that it may have been meant for.
    advice: OnceLock<String>,
    seen: AtomicU8,
    limit: u128,
    count: Mutex<u128>,
    counts: Mutex<Vec<u128>>,
    error: OnceLock<io::Error>,
    numbering: Mutex<Numbering>,
    numbered: Condvar,
}

/// What an input may hold that bears on the notes about the patterns.
#[derive(Clone, Copy)]
pub enum Feature {
    MendedLineEnd,
    Nucleotides,
    Protein,
    /// A `-` in a sequence.
    Gap,
    /// A character in a sequence that is no letter, gap or stop.
    Stray,
}

#[derive(Clone, Copy, Default)]
pub struct Features(u8);

impl Features {
    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u8 & 1 == 1
    }

    pub fn union(self, other: Features) -> Features {
        Features(self.0 | other.0)
    }
}

/// The first part whose lines are not yet counted, and the number of its first line.
struct Numbering {
    part: u64,
    line: u64,
}

impl<'a> Input<'a> {
    pub fn new(file: &'a File, limit: Option<u64>) -> Input<'a> {
        Input {
            path: &file.path,
            walked: file.walked,
            damage: Damage::default(),
            encoding: OnceLock::new(),
            skipped: OnceLock::new(),
            doubt: OnceLock::new(),
            advice: OnceLock::new(),
            seen: AtomicU8::new(0),
            limit: limit.map_or(u128::MAX, u128::from),
            count: Mutex::new(0),
            counts: Mutex::default(),
            error: OnceLock::new(),
            numbering: Mutex::new(Numbering { part: 0, line: 1 }),
            numbered: Condvar::new(),
        }
    }

    pub fn is_stdin(&self) -> bool {
        self.path == Path::new(STDIN)
    }

    pub fn name(&self) -> &Path {
        name(self.path)
    }

    pub fn set_encoding(&self, encoding: &'static Encoding) {
        self.encoding.get_or_init(|| encoding);
    }

    pub fn encoding(&self) -> &'static Encoding {
        self.encoding.get().unwrap_or(&UTF_8)
    }

    pub fn skip(&self, note: Option<String>) {
        self.skipped.get_or_init(|| note);
    }

    pub fn skipped(&self) -> Option<&Option<String>> {
        self.skipped.get()
    }

    /// Only the first doubt is told.
    pub fn doubt(&self, why: impl FnOnce() -> String) {
        self.doubt.get_or_init(why);
    }

    pub fn doubted(&self) -> Option<&String> {
        self.doubt.get()
    }

    pub fn advise(&self, advice: String) {
        self.advice.get_or_init(|| advice);
    }

    pub fn advice(&self) -> Option<&String> {
        self.advice.get()
    }

    pub fn note(&self, feature: Feature) {
        // A write for each record would make the threads fight over this byte.
        if !self.features().has(feature) {
            self.seen.fetch_or(1 << feature as u8, Relaxed);
        }
    }

    pub fn features(&self) -> Features {
        Features(self.seen.load(Relaxed))
    }

    pub fn add_matches(&self, count: u128) {
        *self.count.lock().unwrap() += count;
    }

    pub fn add_matches_by_pattern(&self, more: &[u128]) {
        self.add_matches(more.iter().sum());
        let mut counts = self.counts.lock().unwrap();
        counts.resize(more.len(), 0);
        counts.iter_mut().zip(more).for_each(|(count, more)| *count += more);
    }

    pub fn matches_by_pattern(&self, patterns: usize) -> Vec<u128> {
        let mut counts = self.counts.lock().unwrap().clone();
        counts.resize(patterns, 0);
        counts
    }

    /// The matches so far, up to the limit.
    pub fn matches(&self) -> u128 {
        self.limit.min(*self.count.lock().unwrap())
    }

    /// How many more matches make a difference.
    pub fn remaining(&self) -> u128 {
        self.limit - self.matches()
    }

    pub fn fail(&self, error: io::Error) {
        self.error.get_or_init(|| error);
    }

    pub fn has_failed(&self) -> bool {
        self.error.get().is_some()
    }

    /// Damage comes first, since it is why a last record is broken.
    pub fn error(&self) -> Option<&io::Error> {
        self.damage.error().or(self.error.get())
    }

    /// The number of the first line of a part that holds this many line breaks. Waits until
    /// every earlier part has asked, which each does before it is searched.
    pub fn first_line(&self, part: u64, line_breaks: u64) -> u64 {
        let numbering = self.numbering.lock().unwrap();
        let mut numbering = self.numbered.wait_while(numbering, |next| next.part != part).unwrap();
        let line = numbering.line;
        *numbering = Numbering { part: part + 1, line: line + line_breaks };
        self.numbered.notify_all();
        line
    }
}
