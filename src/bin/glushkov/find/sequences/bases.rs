//! What the letters of a sequence are, and their complements.

use clap::ValueEnum;
use memchr::memchr2;

/// Nearly all stretches this long have only `ACGTN`, for which the compiler can use vectors.
pub const CHUNK: usize = 256;
/// IUPAC's codes and the `X` of a mask, each above its complement.
const CODES: [&[u8; 17]; 2] = [b"ACGTUNRYSWKMBDHVX", b"TGCAANYRSWMKVHDBX"];

static COMPLEMENTS: [u8; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < CODES[0].len() {
        let (code, complement) = (CODES[0][index], CODES[1][index]);
        table[code as usize] = complement;
        table[code.to_ascii_lowercase() as usize] = complement.to_ascii_lowercase();
        index += 1;
    }
    table
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strand {
    Plus,
    Minus,
}

impl Strand {
    pub fn sign(self) -> &'static [u8] {
        if self == Strand::Plus { b"+" } else { b"-" }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Alphabet {
    /// DNA or RNA
    #[value(alias = "rna")]
    Dna,
    /// Amino acids, on one strand
    Protein,
}

/// What one pass over a sequence shows.
pub struct Survey {
    /// What its letters suggest.
    pub alphabet: Alphabet,
    is_rna: bool,
    /// It has only `ACGTN`.
    is_plain: bool,
    pub has_spaces: bool,
    pub has_gaps: bool,
    /// The first byte that is no letter, gap or stop, or else a `>`.
    pub stray: Option<u8>,
}

pub fn is_code(byte: u8) -> bool {
    COMPLEMENTS[usize::from(byte)] != 0
}

pub fn survey(sequence: &[u8]) -> Survey {
    let (mut has_spaces, mut has_gaps, mut stray, mut has_u) = (false, false, None, false);
    let (mut ambiguous, mut foreign) = (0, 0);
    let mut others = sequence.chunks(CHUNK).filter(|chunk| !is_plain(chunk)).peekable();
    let is_plain = others.peek().is_none();
    for &byte in others.flatten() {
        match byte.to_ascii_uppercase() {
            b'A' | b'C' | b'G' | b'T' | b'N' | b'.' | b'*' => {}
            b'-' => has_gaps = true,
            b'U' => has_u = true,
            code if is_code(code) => ambiguous += 1,
            b'A'..=b'Z' => foreign += 1,
            b'>' => stray = Some(byte),
            _ if byte.is_ascii_whitespace() => has_spaces = true,
            _ => stray = stray.or(Some(byte)),
        }
    }
    // A slip of one letter must not cost a chromosome its minus strand.
    let is_dna = foreign == 0 || ambiguous + foreign <= sequence.len() / 20;
    let alphabet = if is_dna { Alphabet::Dna } else { Alphabet::Protein };
    let is_rna = has_u && memchr2(b'T', b't', sequence).is_none();
    Survey { alphabet, is_rna, is_plain, has_spaces, has_gaps, stray }
}

/// Moves all but the white space to the front, and returns that.
pub fn without_spaces(sequence: &mut [u8]) -> &mut [u8] {
    let mut kept = 0;
    for at in 0..sequence.len() {
        sequence[kept] = sequence[at];
        kept += usize::from(!sequence[at].is_ascii_whitespace());
    }
    &mut sequence[..kept]
}

/// Each letter keeps its case.
pub fn reverse_complement(mut sequence: &mut [u8], survey: &Survey) {
    // From both ends at once, so that a chromosome passes through the cache only once.
    while sequence.len() >= 2 * CHUNK {
        let (front, rest) = sequence.split_at_mut(CHUNK);
        let (middle, back) = rest.split_at_mut(rest.len() - CHUNK);
        for (a, b) in
            front.as_chunks_mut::<8>().0.iter_mut().zip(back.as_chunks_mut().0.iter_mut().rev())
        {
            [*a, *b] = [*b, *a].map(|word| u64::from_le_bytes(word).to_be_bytes());
        }
        complement(front, survey);
        complement(back, survey);
        sequence = middle;
    }
    sequence.reverse();
    complement(sequence, survey);
}

#[inline]
fn complement(chunk: &mut [u8], survey: &Survey) {
    if survey.is_plain || is_plain(chunk) {
        for byte in &mut *chunk {
            // Of the five, only `N` has bit 3, and only `C`, `G` and `N` have bit 1.
            let change = if *byte & 2 == 0 { b'A' ^ b'T' } else { b'C' ^ b'G' };
            *byte ^= if *byte & 8 == 0 { change } else { 0 };
        }
    } else {
        for byte in chunk.iter_mut().filter(|byte| is_code(**byte)) {
            *byte = COMPLEMENTS[usize::from(*byte)];
        }
    }
    if survey.is_rna {
        chunk.iter_mut().for_each(|byte| *byte += u8::from(*byte | 0x20 == b't'));
    }
}

#[inline]
pub fn is_plain(chunk: &[u8]) -> bool {
    // `A` and `C` differ in one bit.
    let is_base =
        |upper: u8| (upper | 2 == b'C') | (upper == b'G') | (upper == b'T') | (upper == b'N');
    chunk.iter().fold(0, |others, byte| others | u8::from(!is_base(byte & !0x20))) == 0
}
