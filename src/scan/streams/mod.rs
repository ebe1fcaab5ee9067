//! Bit streams: the position automaton turned sideways, with a bit for each offset of a chunk.
//!
//! A marker has a bit wherever a match can have got so far. It starts as all ones, which is the
//! Σ-loop. Reading a class is a shift and an AND, and a starred class is an addition. Read forward,
//! the marker ends up on the ends of matches, and read backward on their starts.
//!
//! Chunks share no state. Anything is taken to be possible beyond a chunk's edges, and in the
//! parts of a pattern that are too costly, so the bits that come out may be too many.

mod classify;
mod compile;

use std::array::from_fn;
use std::ops::Range;

use super::vector::{Kernel, Level, Vector};
use crate::automaton::{Alphabet, Direction, Length, Program};
use classify::Classifier;

const WORDS: usize = 32;
/// The most bytes in a chunk. It has one more offset than bytes.
const CHUNK: usize = 64 * WORDS - 1;

/// A bit for each offset of a chunk.
type Bits = [u64; WORDS];

/// An index into the streams of a chunk: the inputs, and then what the operations store.
type Register = u8;

#[derive(Clone, Copy, Debug)]
enum Op {
    /// The marker becomes all ones.
    Fill,
    Load(Register),
    Store(Register),
    And(Register),
    Or(Register),
    /// Moves the marker this far, onto offsets that the register has.
    Step(Register, u8),
    /// The same, and it may also stay.
    Maybe(Register, u8),
    /// Any number of steps of one.
    Star(Register),
}

/// The offsets that have a member of a class on one side.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Input {
    class: usize,
    negated: bool,
    side: Direction,
    register: Register,
}

#[derive(Debug)]
pub(crate) struct Streams {
    level: Level,
    direction: Direction,
    classifier: Classifier,
    inputs: Vec<Input>,
    ops: Vec<Op>,
    registers: usize,
    /// Chunks overlap by this much, since bits near the edge that was read from are mostly wrong.
    margin: usize,
    /// The length of every match, if the operations leave nothing out.
    exact_len: Option<usize>,
    /// Much of the pattern was left out, so many bits may come out in vain.
    pub(crate) coarse: bool,
}

/// The result for one stretch of text.
#[derive(Debug, Default)]
pub(crate) struct Chunk {
    /// The offset of bit 0.
    base: usize,
    bits: Bits,
    /// The offsets that it answers for.
    covered: Range<usize>,
    /// Here each bit is a match, of `len` bytes.
    certain: Range<usize>,
    len: usize,
    registers: Vec<Bits>,
}

impl Chunk {
    pub(crate) fn forget(&mut self) {
        self.covered = 0..0;
    }

    /// As `Streams::next`, within this chunk.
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
}

impl Streams {
    /// Returns `None` if every offset would come out.
    pub(crate) fn new(program: &Program, direction: Direction, level: Level) -> Option<Streams> {
        let compiled = compile::compile(program, direction)?;
        let Length { max, .. } = program.length;
        Some(Streams {
            level,
            direction,
            classifier: Classifier::new(&program.alphabet, compiled.classes),
            inputs: compiled.inputs,
            ops: compiled.ops,
            registers: compiled.registers,
            margin: if max < CHUNK / 2 { max + 4 } else { 192 },
            coarse: compiled.coarse,
            exact_len: program.length.fixed().filter(|_| compiled.exact),
        })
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
                self.level.run(Fill { streams: self, alphabet, text, at, chunk });
            }
            if let Some(found) = chunk.next(at) {
                return Some(found);
            }
            at = chunk.covered.end;
        }
        None
    }

    /// Runs the operations on streams that are laid out in the direction of reading.
    #[inline(always)]
    fn evaluate(&self, registers: &mut [Bits]) -> Bits {
        let mut marker = [u64::MAX; WORDS];
        for &op in &self.ops {
            let read = |register: Register| &registers[usize::from(register)];
            marker = match op {
                Op::Fill => [u64::MAX; WORDS],
                Op::Load(from) => *read(from),
                Op::Store(to) => {
                    registers[usize::from(to)] = marker;
                    marker
                }
                Op::And(other) => and(&marker, read(other)),
                Op::Or(other) => or(&marker, read(other)),
                Op::Step(onto, by) => and(&shift(&marker, by), read(onto)),
                Op::Maybe(onto, by) => or(&marker, &and(&shift(&marker, by), read(onto))),
                Op::Star(onto) => {
                    or(&marker, &flood(&and(&shift(&marker, 1), read(onto)), read(onto)))
                }
            };
        }
        marker
    }
}

struct Fill<'a> {
    streams: &'a Streams,
    alphabet: &'a Alphabet,
    text: &'a [u8],
    at: usize,
    chunk: &'a mut Chunk,
}

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, v: V) {
        let Fill { streams, alphabet, text, at, chunk } = self;
        let backward = streams.direction == Direction::Backward;
        let (before, after) = if backward { (1, streams.margin) } else { (streams.margin, 1) };
        let start = alphabet.floor(text, at.saturating_sub(before));
        let end = alphabet.floor(text, text.len().min(start + CHUNK));

        chunk.registers.resize(streams.registers + streams.classifier.len(), [0; WORDS]);
        let (registers, classes) = chunk.registers.split_at_mut(streams.registers);
        let units = streams.classifier.classify(v, alphabet, &text[start..end], classes);
        let beyond = ones_from(units.count);
        for input in &streams.inputs {
            let flip = if input.negated { u64::MAX } else { 0 };
            let class = &classes[input.class];
            let mut bits: Bits = from_fn(|i| class[i] ^ flip | beyond[i]);
            if input.side == Direction::Backward {
                bits = shift(&bits, 1);
            }
            registers[usize::from(input.register)] = if backward { reverse(&bits) } else { bits };
        }
        let marker = streams.evaluate(registers);
        chunk.bits = units.spread(v, if backward { reverse(&marker) } else { marker });

        chunk.base = start;
        chunk.len = streams.exact_len.unwrap_or(0);
        chunk.covered = at..if end == text.len() { end + 1 } else { end + 1 - after };
        chunk.certain = match streams.exact_len.filter(|_| units.count == end - start) {
            Some(len) if backward => start + 1..end.saturating_sub(len),
            Some(len) => start + len + 1..end,
            None => 0..0,
        };
    }
}

#[inline(always)]
fn and(a: &Bits, b: &Bits) -> Bits {
    from_fn(|i| a[i] & b[i])
}

#[inline(always)]
fn or(a: &Bits, b: &Bits) -> Bits {
    from_fn(|i| a[i] | b[i])
}

/// Moves each bit up by 1 to 63 places. Ones come in from beyond the edge.
#[inline(always)]
fn shift(bits: &Bits, by: u8) -> Bits {
    let below: Bits = from_fn(|i| if i == 0 { u64::MAX } else { bits[i - 1] });
    from_fn(|i| bits[i] << (by % 64) | below[i] >> (by.wrapping_neg() % 64))
}

/// Spreads `seeds` upward through the runs of ones in `runs`: a carry does just that.
#[inline(always)]
fn flood(seeds: &Bits, runs: &Bits) -> Bits {
    let mut carry = 0;
    let sums: Bits = from_fn(|i| {
        let sum = u128::from(seeds[i]) + u128::from(runs[i]) + carry;
        carry = sum >> 64;
        sum as u64
    });
    from_fn(|i| (sums[i] ^ runs[i]) & runs[i] | seeds[i])
}

#[inline(always)]
fn reverse(bits: &Bits) -> Bits {
    from_fn(|i| bits[WORDS - 1 - i].reverse_bits())
}

#[inline(always)]
fn ones_from(index: usize) -> Bits {
    from_fn(|i| u64::MAX.unbounded_shl(index.saturating_sub(64 * i) as u32))
}
