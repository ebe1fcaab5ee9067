//! Runs the operations on one chunk after another, and hands out the bits.

use std::fmt;
use std::ops::Range;

use super::bits::{Bits, Loaded, WHOLE, WORDS};
use super::classify::Classifier;
use super::compile::Circuit;
use super::lanes::{Classified, Ending, Endings, Lanes};
use super::limits::BitParallelLimits;
use super::ops::{Contiguous, evaluate};
use super::packing::Moves;
use crate::automaton::{Alphabet, Direction, Length, Program, SymbolSet};
use crate::scan::vector::{Kernel, Level, Vector};

/// The most bytes in a chunk. It has one more offset than bytes.
pub(crate) const CHUNK: usize = 64 * WORDS - 1;

#[derive(Debug)]
pub(crate) struct BitParallel {
    level: Level,
    direction: Direction,
    classifier: Classifier,
    circuit: Circuit,
    /// If the bits are ends, and the operations leave nothing out.
    lanes: Option<Lanes>,
    registers: usize,
    chunk_len: usize,
    /// Chunks overlap by this much, since bits near the edge that was read from are mostly wrong.
    margin: usize,
    /// The length of every match, if the operations leave nothing out.
    exact_len: Option<usize>,
}

/// The result for one stretch of text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chunk {
    /// The offset of bit 0.
    base: usize,
    bits: Bits,
    /// The offsets that it answers for.
    covered: Range<usize>,
    /// Here each bit is a match, of `len` bytes.
    certain: Range<usize>,
    len: usize,
    /// One for each covered bit, if there are lanes.
    endings: Endings,
    registers: Vec<Bits>,
}

impl Chunk {
    pub(crate) fn forget(&mut self) {
        self.covered = 0..0;
    }

    #[inline(always)]
    pub(crate) fn covered(&self) -> &Range<usize> {
        &self.covered
    }

    /// As `BitParallel::next`, within this chunk.
    #[inline]
    pub(crate) fn next(&self, at: usize) -> Option<(usize, Option<usize>)> {
        if !self.covered.contains(&at) {
            return None;
        }
        let index = at - self.base;
        let mut word = index / 64;
        let mut bits = self.bits[word % WORDS] & u64::MAX << (index % 64);
        while bits == 0 {
            word += 1;
            bits = *self.bits.get(word)?;
        }
        let offset = self.base + 64 * word + bits.trailing_zeros() as usize;
        let len = self.certain.contains(&offset).then_some(self.len);
        (offset < self.covered.end).then_some((offset, len))
    }

    /// The matches at `end`, which `next` gave, if the lanes have them.
    #[inline]
    pub(crate) fn ending_at(&mut self, end: usize) -> Option<Ending> {
        self.endings.seek(end - self.base);
        self.next_ending(end)
    }

    /// The matches at the end after the last that was taken, if the lanes have them.
    #[inline(always)]
    pub(crate) fn next_ending(&mut self, limit: usize) -> Option<Ending> {
        self.endings.next(self.base, limit)
    }

    /// Takes all that `next_ending` would give without a limit.
    #[inline(always)]
    pub(crate) fn fold_endings<B>(&mut self, init: B, f: impl FnMut(B, Ending) -> B) -> B {
        self.endings.fold(self.base, init, f)
    }
}

impl BitParallel {
    /// Returns `None` if every offset would come out.
    pub(crate) fn new(
        program: &Program,
        direction: Direction,
        level: Level,
        limits: BitParallelLimits,
    ) -> Option<BitParallel> {
        let mut classes: Vec<SymbolSet> = Vec::new();
        let circuit =
            Circuit::new(program, direction, limits, &mut classes).for_any_offset(program)?;
        let Length { max, .. } = program.length;
        let exact_len = program.length.fixed().filter(|_| circuit.exact);
        let lanes = match exact_len {
            _ if direction == Direction::Backward || !circuit.exact => None,
            _ if program.patterns.len() > 1 || program.length.min > Ending::REACH => None,
            Some(len) => Some(Lanes::Fixed(len as u32)),
            None => Some(Circuit::new(program, Direction::Backward, limits, &mut classes))
                .filter(|backward| backward.exact)
                .map(|circuit| Lanes::Backward { circuit, is_long: max > Ending::REACH }),
        };
        Some(BitParallel {
            level,
            direction,
            classifier: Classifier::new(&program.alphabet, classes),
            registers: match &lanes {
                Some(Lanes::Backward { circuit: backward, .. }) => {
                    circuit.registers.max(backward.registers)
                }
                _ => circuit.registers,
            },
            circuit,
            lanes,
            chunk_len: limits.chunk,
            margin: if max < limits.chunk / 2 { max + 4 } else { limits.margin },
            exact_len,
        })
    }

    /// The numbers of classes, of inputs made from them, and of operations.
    pub(crate) fn size(&self) -> [usize; 3] {
        [self.classifier.len(), self.circuit.inputs.len(), self.circuit.ops.len()]
    }

    /// Whether its bits are whole matches, all of one length.
    pub(crate) fn has_exact_len(&self) -> bool {
        self.exact_len.is_some()
    }

    /// Whether some alternation was summed up by its classes and length.
    pub(crate) fn is_coarse(&self) -> bool {
        self.circuit.coarse
    }

    /// The first offset from `at` on that has a bit, and the match's length if that is certain.
    #[inline]
    pub(crate) fn next(
        &self,
        alphabet: &Alphabet,
        text: &[u8],
        mut at: usize,
        chunk: &mut Chunk,
    ) -> Option<(usize, Option<usize>)> {
        while at <= text.len() {
            if !chunk.covered.contains(&at) {
                self.level.run(Fill { scanner: self, alphabet, text, at, chunk });
            }
            if let Some(found) = chunk.next(at) {
                return Some(found);
            }
            at = chunk.covered.end;
        }
        None
    }
}

impl fmt::Display for BitParallel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (classes, operations) = (self.classifier.len(), self.circuit.ops.len());
        write!(
            f,
            "{classes} class{} and {operations} operations",
            if classes == 1 { "" } else { "es" }
        )
    }
}

struct Fill<'a> {
    scanner: &'a BitParallel,
    alphabet: &'a Alphabet,
    text: &'a [u8],
    at: usize,
    chunk: &'a mut Chunk,
}

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, v: V) {
        let Fill { scanner, alphabet, text, at, chunk } = self;
        let backward = scanner.direction == Direction::Backward;
        let (before, after) = if backward { (1, scanner.margin) } else { (scanner.margin, 1) };
        let start = alphabet.floor(text, at.saturating_sub(before));
        let end = alphabet.floor(text, text.len().min(start + scanner.chunk_len));

        let len = scanner.registers + scanner.classifier.len();
        chunk
            .registers
            .resize(len + 1 + 2 * size_of::<Moves>() / size_of::<Bits>(), Bits::default());
        let (streams, [offsets, moves @ ..]) = chunk.registers.split_at_mut(len) else { return };
        let [chunk_moves, lane_moves] = moves.as_chunks_mut().0 else { return };
        let (registers, classes) = streams.split_at_mut(scanner.registers);
        let units = scanner.classifier.classify(
            v,
            alphabet,
            &text[start..end],
            classes,
            offsets,
            chunk_moves,
        );
        let beyond = Loaded::ones_from(v, units.count);
        for input in &scanner.circuit.inputs {
            let mut bits =
                Loaded::new(v, &classes[input.class]) ^ Loaded::splat(v, input.flip) | beyond;
            if input.side == Direction::Backward {
                bits = Contiguous::stepped(bits);
            }
            let register = &mut registers[usize::from(input.register)];
            if backward { bits.reversed() } else { bits }.store_in(register);
        }
        let marker = evaluate::<Contiguous, V, WHOLE>(v, &scanner.circuit.ops, registers);
        chunk.bits = units.spread(v, if backward { marker.reversed() } else { marker }.store());

        chunk.base = start;
        chunk.len = scanner.exact_len.unwrap_or(0);
        chunk.covered = at..if end == text.len() { end + 1 } else { end + 1 - after };
        chunk.certain = match scanner.exact_len.filter(|_| units.count == end - start) {
            Some(len) if backward => start + 1..end.saturating_sub(len),
            Some(len) => start + len + 1..end,
            None => 0..0,
        };

        chunk.endings.clear();
        if let Some(lanes) = &scanner.lanes {
            let covered =
                Loaded::ones_from(v, at - start) ^ Loaded::ones_from(v, chunk.covered.end - start);
            let ends = (Loaded::new(v, &chunk.bits) & covered).store();
            lanes.recover(
                v,
                Classified { units: &units, classes, len: end - start },
                &ends,
                (registers, lane_moves),
                &mut chunk.endings,
            );
        }
    }
}
