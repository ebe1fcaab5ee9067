//! Reads UTF-8 a byte at a time, for a loop that can afford no branch on the length of a character.

use super::alphabet::{Alphabet, Symbol};

/// An entry is a symbol in its low bits, and above them the offset of the next row.
const ROW_SHIFT: u32 = 9;
const FAILS: u32 = 1 << 31;
/// A row after the first has an entry for each continuation byte.
const ROW: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Decoder {
    entries: Vec<u32>,
}

impl Decoder {
    pub(crate) fn new(alphabet: &Alphabet) -> Decoder {
        let (index, leaves) = alphabet.leaves();
        // The first row, then one for each lead of three bytes, and then the leaves.
        let to_row = |row: usize| ((256 + ROW * row - 0x80) << ROW_SHIFT | alphabet.edge()) as u32;
        let to_leaf = |block: usize| to_row(16 + usize::from(index[block]));
        let first = (0..=u8::MAX).map(|byte| match byte {
            0xC2..=0xDF => to_leaf(usize::from(byte % 32)),
            0xE0..=0xEF => to_row(usize::from(byte % 16)),
            _ => alphabet.of_byte(byte).map_or(FAILS, |symbol| symbol as u32),
        });
        let seconds = (0..index.len()).map(|block| match block * ROW {
            ..0x800 | 0xD800..0xE000 => FAILS,
            _ => to_leaf(block),
        });
        let lasts = leaves.as_flattened().iter().map(|&symbol| u32::from(symbol));
        // A byte that continues nothing still reads an entry, from the next row.
        Decoder { entries: first.chain(seconds).chain(lasts).chain([FAILS; ROW]).collect() }
    }

    /// Gives the symbol of the character that `byte` ends, or the edge if it ends none. `row` is 0
    /// between characters. Fails on what is invalid, and on a character of four bytes.
    #[inline(always)]
    pub(crate) fn read(&self, row: &mut usize, byte: u8) -> Option<Symbol> {
        let entry = self.entries[*row + usize::from(byte)];
        let is_valid = (entry & FAILS == 0) & ((*row != 0) == (byte & 0xC0 == 0x80));
        *row = (entry >> ROW_SHIFT) as usize;
        is_valid.then_some(entry as usize % (1 << ROW_SHIFT))
    }
}

#[cfg(test)]
mod tests {
    use super::Decoder;
    use crate::automaton::{Direction, Program, Purpose, utf8};

    #[test]
    fn it_reads_what_the_alphabet_reads() {
        let patterns = [r"\p{Lu}\p{Han}\d\s"];
        let program = Program::new(&patterns, &Default::default(), Purpose::Spans, None).unwrap();
        let (alphabet, decoder) = (&program.alphabet, Decoder::new(&program.alphabet));
        for [bytes @ .., _] in (0..1_u32 << 24).step_by(5).map(|n| (n << 8).to_be_bytes()) {
            let mut row = 0;
            let symbols = bytes.iter().map_while(|&byte| decoder.read(&mut row, byte));
            let read = symbols.zip(1..).find(|&(symbol, _)| symbol != alphabet.edge());
            let expected =
                utf8::decode(&bytes).map(|_| alphabet.read(Direction::Forward, &bytes, 0));
            assert_eq!(read, expected, "{bytes:x?}");
        }
    }
}
