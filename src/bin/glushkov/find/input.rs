//! What the threads that search one input share.

use std::io;
use std::path::Path;
use std::sync::{Condvar, Mutex, OnceLock};

use super::args::STDIN;

pub struct Input<'a> {
    pub path: &'a Path,
    limit: u128,
    count: Mutex<u128>,
    error: OnceLock<io::Error>,
    numbering: Mutex<Numbering>,
    numbered: Condvar,
}

/// The first part whose lines are not yet counted, and the number of its first line.
struct Numbering {
    part: u64,
    line: u64,
}

impl<'a> Input<'a> {
    pub fn new(path: &'a Path, limit: Option<u64>) -> Input<'a> {
        Input {
            path,
            limit: limit.map_or(u128::MAX, u128::from),
            count: Mutex::new(0),
            error: OnceLock::new(),
            numbering: Mutex::new(Numbering { part: 0, line: 1 }),
            numbered: Condvar::new(),
        }
    }

    pub fn is_stdin(&self) -> bool {
        self.path == Path::new(STDIN)
    }

    /// How it is called in messages and plain output.
    pub fn name(&self) -> &Path {
        if self.is_stdin() { Path::new("(standard input)") } else { self.path }
    }

    pub fn add_matches(&self, count: u128) {
        *self.count.lock().unwrap() += count;
    }

    /// The matches so far, up to the limit.
    pub fn matches(&self) -> u128 {
        self.limit.min(*self.count.lock().unwrap())
    }

    /// How many more matches make a difference.
    pub fn room(&self) -> u128 {
        self.limit - self.matches()
    }

    pub fn fail(&self, error: io::Error) {
        self.error.get_or_init(|| error);
    }

    pub fn error(&self) -> Option<&io::Error> {
        self.error.get()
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
