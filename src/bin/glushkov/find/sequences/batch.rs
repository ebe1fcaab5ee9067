//! Cuts the records of an input into batches, each of which is a job.

use std::io::{self, BufReader, Read, Take};
use std::sync::{Arc, Condvar, Mutex};

use super::alphabet::{Sample, Verdict, is_short};
use super::bases::Alphabet;
use super::records::{Records, has_whole_record};
use crate::find::buffer::BLOCK;
use crate::find::damage::Damage;
use crate::io::terminal::Gauge;

/// No batch is read while the threads hold more than this, so they never hold two chromosomes.
const MOST_HELD: usize = 48 << 20;

pub struct Batch {
    names: Vec<u8>,
    bases: Vec<u8>,
    /// Where each record's name and sequence end.
    ends: Vec<(usize, usize)>,
    /// The bytes of the input that it was read from.
    pub weight: u64,
    pub verdict: Verdict,
    /// Damage to the input has cut its last record short.
    pub is_cut: bool,
    /// It comes last, so that it is dropped after the sequences.
    _hold: Hold,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.bases.len()
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The name and the sequence of each record.
    pub fn records(&mut self) -> impl Iterator<Item = (&[u8], &mut [u8])> {
        let (names, mut rest, mut last) = (&self.names, &mut self.bases[..], (0, 0));
        self.ends.iter().map_while(move |&ends| {
            let starts = std::mem::replace(&mut last, ends);
            Some((&names[starts.0..ends.0], rest.split_off_mut(..ends.1 - starts.1)?))
        })
    }
}

/// The bytes in all batches that exist.
#[derive(Default)]
pub struct Held {
    bytes: Mutex<usize>,
    freed: Condvar,
}

struct Hold(Arc<Held>, usize);

impl Drop for Hold {
    fn drop(&mut self) {
        *self.0.bytes.lock().unwrap() -= self.1;
        self.0.freed.notify_all();
    }
}

pub struct Batches {
    /// The `Take` only counts what has been read.
    records: Records<BufReader<Take<Box<dyn Read + Send>>>>,
    alphabet: Option<Alphabet>,
    sample: Sample,
    gauge: Gauge,
    /// What ended the last batch. It is told after the records before it.
    end: Option<io::Result<()>>,
}

impl Batches {
    pub fn new(reader: Box<dyn Read + Send>, gauge: Gauge, alphabet: Option<Alphabet>) -> Batches {
        let records = Records::new(BufReader::with_capacity(BLOCK, reader.take(u64::MAX)));
        Batches { records, alphabet, sample: Sample::default(), gauge, end: None }
    }

    /// The next record, and those after it that can be had without waiting for the input. Only a
    /// short record waits, until the sample that it follows is complete.
    pub fn next(&mut self, held: &Arc<Held>, damage: &Damage) -> io::Result<Option<Batch>> {
        if let Some(end) = self.end.take() {
            return end.map(|()| None);
        }
        drop(held.freed.wait_while(held.bytes.lock().unwrap(), |bytes| *bytes > MOST_HELD));
        let (mut names, mut bases, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        let (mut needs_sample, mut is_cut) = (false, false);
        while self.end.is_none()
            && (ends.is_empty()
                || needs_sample && !self.sample.is_complete()
                || names.len() + bases.len() + ends.len() < BLOCK
                    && has_whole_record(self.records.reader().buffer()))
        {
            let start = bases.len();
            match self.records.read(&mut names, &mut bases) {
                Ok(true) => {
                    ends.push((names.len(), bases.len()));
                    is_cut = damage.cuts_text();
                    if self.alphabet.is_none() && !self.sample.is_complete() {
                        self.sample.add(&bases[start..], self.offset());
                        needs_sample |= is_short(&bases[start..]);
                    }
                }
                other => self.end = Some(other.map(drop)),
            }
        }
        *held.bytes.lock().unwrap() += bases.len();
        let _hold = Hold(Arc::clone(held), bases.len());
        let verdict = self.alphabet.map_or(self.sample.verdict(), Verdict::Given);
        Ok(Some(Batch { names, bases, ends, weight: self.gauge.take(), verdict, is_cut, _hold }))
    }

    /// The bytes of the input that the records so far have taken.
    fn offset(&self) -> u64 {
        let reader = self.records.reader();
        u64::MAX - reader.get_ref().limit() - reader.buffer().len() as u64
    }
}
