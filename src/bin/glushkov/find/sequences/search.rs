//! Searches each strand of each record of a batch.

use std::io;
use std::ops::Range;

use super::bases::{Alphabet, Strand, reverse_complement, survey, without_spaces};
use super::batch::Batch;
use super::records::in_record;
use crate::find::damage::Missing;
use crate::find::input::{Feature, Input};
use crate::io::terminal::advance;

/// The progress bar moves at most once for this many bases.
const STEP: usize = 1 << 20;

/// One strand of a record, as it reads.
pub struct Strandwise<'a> {
    pub name: &'a [u8],
    pub text: &'a [u8],
    pub strand: Strand,
    pub has_bases: bool,
    pub missing: Missing,
}

impl Strandwise<'_> {
    /// Where a stretch of it lies on the plus strand.
    pub fn on_plus(&self, Range { start, end }: Range<usize>) -> [u64; 2] {
        let len = self.text.len();
        if self.strand == Strand::Plus { [start, end] } else { [len - end, len - start] }
            .map(|at| at as u64)
    }
}

/// Shows how much of a batch has been searched. That counts as much as reading it did.
pub struct Progress {
    weight: u64,
    total: usize,
    /// The bases of the strands that are done, and those for which the bar has moved.
    passed: usize,
    shown: usize,
}

impl Progress {
    /// The search of the strand at hand has got as far as `at`.
    #[inline]
    pub fn reach(&mut self, at: usize) {
        if self.passed + at >= self.shown + STEP {
            self.show(self.passed + at);
        }
    }

    fn show(&mut self, bases: usize) {
        let share =
            |bases: usize| (u128::from(self.weight) * bases as u128 / self.total as u128) as u64;
        advance(share(bases) - share(self.shown));
        self.shown = bases;
    }
}

/// Goes on for as long as `search` returns true.
pub fn each_strand(
    mut batch: Batch,
    strands: &[Strand],
    input: &Input,
    mut search: impl FnMut(&Strandwise, &mut Progress) -> io::Result<bool>,
) -> io::Result<()> {
    let total = (batch.len() * strands.len()).max(1);
    let mut progress = Progress { weight: batch.weight, total, passed: 0, shown: 0 };
    let (verdict, cut) = (batch.verdict, batch.is_cut.then_some(batch.count()));
    for ((name, mut sequence), number) in batch.records().zip(1..) {
        let survey = survey(sequence);
        match survey.stray {
            Some(b'>') => {
                return Err(in_record(name, "has a `>` in its sequence; is a line break missing?"));
            }
            Some(stray) => {
                input.note(Feature::Stray);
                input.doubt(|| {
                    let stray = stray.escape_ascii();
                    let fault = format!("has `{stray}` in its sequence, which counts as a base");
                    in_record(name, &fault).to_string()
                });
            }
            None => {}
        }
        if survey.has_gaps {
            input.note(Feature::Gap);
        }
        if survey.has_spaces {
            sequence = without_spaces(sequence);
        }
        let has_bases = verdict.on(sequence, survey.alphabet) == Alphabet::Dna;
        input.note(if has_bases { Feature::Nucleotides } else { Feature::Protein });
        for &strand in strands.iter().filter(|&&strand| has_bases || strand == Strand::Plus) {
            if strand == Strand::Minus {
                reverse_complement(sequence, &survey);
            }
            let missing = match strand {
                _ if cut != Some(number) => Missing::Nothing,
                Strand::Plus => Missing::End,
                Strand::Minus => Missing::Start,
            };
            let read = Strandwise { name, text: sequence, strand, has_bases, missing };
            if !search(&read, &mut progress)? {
                return Ok(());
            }
            progress.passed += sequence.len();
            progress.reach(0);
        }
    }
    progress.show(total);
    Ok(())
}
