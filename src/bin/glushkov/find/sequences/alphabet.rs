//! Whether a record is DNA or protein, where its own letters do not tell.

use super::bases::{Alphabet, CHUNK, is_code, is_plain};

/// The bytes at the start of an input that its short records follow.
const SAMPLED: u64 = 64 << 10;
/// A third of a protein's letters are no IUPAC codes, so under one in a billion stretches of this
/// length has none of them.
const LONG: usize = 50;

/// What the records of an input are taken for.
#[derive(Clone, Copy)]
pub enum Verdict {
    Given(Alphabet),
    /// That of the short records which could be either.
    Guessed(Alphabet),
}

impl Verdict {
    /// `own` is what the letters of `sequence` suggest.
    pub fn on(self, sequence: &[u8], own: Alphabet) -> Alphabet {
        match self {
            Verdict::Given(alphabet) => alphabet,
            Verdict::Guessed(Alphabet::Protein) if is_short(sequence) => Alphabet::Protein,
            Verdict::Guessed(_) => own,
        }
    }
}

pub fn is_short(sequence: &[u8]) -> bool {
    sequence.iter().filter(|byte| byte.is_ascii_alphabetic()).nth(LONG - 1).is_none()
}

/// The letters at the start of an input.
#[derive(Default)]
pub struct Sample {
    letters: usize,
    bases: usize,
    has_amino_acids: bool,
    /// The offset in the input at which the next record starts.
    offset: u64,
}

impl Sample {
    pub fn is_complete(&self) -> bool {
        self.offset >= SAMPLED
    }

    /// Takes in the next record, which ends at the offset `end` of the input.
    pub fn add(&mut self, sequence: &[u8], end: u64) {
        let len = sequence.len().min(SAMPLED.saturating_sub(self.offset) as usize);
        for chunk in sequence[..len].chunks(CHUNK) {
            if is_plain(chunk) {
                self.letters += chunk.len();
                self.bases += chunk.len();
                continue;
            }
            for letter in chunk.iter().map(u8::to_ascii_uppercase).filter(u8::is_ascii_uppercase) {
                self.letters += 1;
                self.bases +=
                    usize::from(matches!(letter, b'A' | b'C' | b'G' | b'T' | b'U' | b'N'));
                self.has_amino_acids |= !is_code(letter);
            }
        }
        self.offset = end;
    }

    pub fn verdict(&self) -> Verdict {
        let is_protein = self.has_amino_acids && 10 * self.bases < 9 * self.letters;
        Verdict::Guessed(if is_protein { Alphabet::Protein } else { Alphabet::Dna })
    }
}
