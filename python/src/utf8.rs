//! Python's code units as UTF-8, and offsets in that as offsets in characters.

use bytecount::num_chars;
use glushkov::bindings::UNSET;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use smallvec::SmallVec;

use crate::gil;
use crate::text::Unit;

/// A line, or the first window on a long text, needs no allocation.
pub type Encoded = SmallVec<[u8; 256]>;

/// The units that are converted in one way, which their greatest decides.
const CHUNK: usize = 16;
/// Those between two reports of progress.
const STRETCH: usize = 1 << 18;
const SURROGATES: u32 = 0x800;
/// The characters between two offsets this near are counted in one step. It reads that many bytes, so
/// as many of padding follow an encoded text.
pub const NEAR: usize = 32;
/// The bytes between two checkpoints.
const BLOCK: usize = 1024;

/// Fills `out`. Returns false at a surrogate, unless the characters from `surrogates_at` on stand in
/// for those. The text's own characters there become the next one after them.
#[inline]
pub fn encode<T: Unit>(
    units: &[T],
    surrogates_at: Option<u32>,
    out: &mut Encoded,
) -> PyResult<bool> {
    let most = if surrogates_at.is_some() { 4 } else { (size_of::<T>() + 1).min(4) };
    out.clear();
    out.try_reserve_exact(units.len() * most + NEAR).map_err(|_| PyMemoryError::new_err(()))?;
    let (start, mut len) = (out.as_mut_ptr(), 0);
    for mut rest in units.chunks(STRETCH) {
        if units.len() > STRETCH {
            gil::give_up_if(|| true)?;
            gil::report()?;
        }
        while !rest.is_empty() {
            #[cfg(target_arch = "x86_64")]
            if crate::ssse3::is_available() {
                // SAFETY: that has just been checked, and there is room for `most` bytes for each unit.
                let (read, written) = unsafe { crate::ssse3::encode(rest, start.add(len)) };
                (rest, len) = (&rest[read..], len + written);
            }
            let chunk;
            (chunk, rest) = rest.split_at(rest.len().min(CHUNK));
            // SAFETY: there is room for `most` bytes for each unit.
            match unsafe { write(chunk, surrogates_at, start.add(len)) } {
                Some(written) => len += written,
                None => return Ok(false),
            }
        }
    }
    // SAFETY: `len` bytes have been written, and there is room for the padding.
    unsafe {
        start.add(len).write_bytes(0, NEAR);
        out.set_len(len + NEAR);
    }
    Ok(true)
}

/// Returns the number of bytes that count.
///
/// # Safety
///
/// `out` must have room for the longest encoding of each unit, which is at least two bytes.
#[inline(always)]
unsafe fn write<T: Unit>(chunk: &[T], surrogates_at: Option<u32>, out: *mut u8) -> Option<usize> {
    let codes = chunk.iter().map(|unit| unit.code());
    let mut len = 0;
    // SAFETY: each store lies within the room for the units so far.
    let mut put = |bytes: &[u8], counted: usize| unsafe {
        out.add(len).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        len += counted;
    };
    match codes.clone().fold(0, |all, code| all | code) {
        ..0x80 => codes.for_each(|code| put(&[code as u8], 1)),
        // Letters and spaces take turns here, so a branch between them would be mispredicted.
        0x80..0x800 => codes.for_each(|code| {
            let pair = 0x80C0 | code >> 6 | (code & 0x3F) << 8;
            let bytes = std::hint::select_unpredictable(code < 0x80, code, pair) as u16;
            put(&bytes.to_le_bytes(), 1 + usize::from(code >= 0x80));
        }),
        _ => {
            for code in codes {
                let tail = |shift: u32| (0x80 | code >> shift & 0x3F) as u8;
                match code {
                    ..0x80 => put(&[code as u8], 1),
                    0x80..0x800 => put(&[(0xC0 | code >> 6) as u8, tail(0)], 2),
                    0x800..0xD800 | 0xE000..0x1_0000 => {
                        put(&[(0xE0 | code >> 12) as u8, tail(6), tail(0)], 3)
                    }
                    _ => {
                        let code = match surrogates_at {
                            _ if code < 0xE000 => surrogates_at? + code - 0xD800,
                            Some(at) if code.wrapping_sub(at) < SURROGATES => at + SURROGATES,
                            _ => code,
                        };
                        let tail = |shift: u32| (0x80 | code >> shift & 0x3F) as u8;
                        put(&[(0xF0 | code >> 18) as u8, tail(12), tail(6), tail(0)], 4);
                    }
                }
            }
        }
    }
    Some(len)
}

/// The length in bytes of a few units, if none is a surrogate.
#[inline(always)]
pub fn len_of_units<T: Unit>(units: &[T]) -> usize {
    units
        .iter()
        .map(|unit| {
            1 + [0x80, 0x800, 0x1_0000].iter().filter(|&&least| unit.code() >= least).count()
        })
        .sum()
}

/// The length in bytes of the first `chars` characters.
#[inline]
pub fn len_of(bytes: &[u8], mut chars: usize) -> usize {
    let mut at = 0;
    // A character has at least one byte, so this never passes too many.
    while chars >= NEAR {
        (at, chars) = (at + chars, chars - num_chars(&bytes[at..at + chars]));
    }
    (at..bytes.len()).filter(|&at| bytes[at] & 0xC0 != 0x80).nth(chars).unwrap_or(bytes.len())
}

/// Turns offsets into indices of characters, each in constant time.
pub struct Indices<'a> {
    /// Empty if each character is one byte.
    bytes: &'a [u8],
    /// The index of the first character.
    first: usize,
    /// The last offset, and the characters before it. The next is usually near.
    last: (usize, usize),
    /// The characters before the end of each block, as far as has been needed.
    checkpoints: Vec<usize>,
}

impl<'a> Indices<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8], first: usize, known: (usize, usize)) -> Indices<'a> {
        Indices { bytes, first, last: known, checkpoints: Vec::new() }
    }

    /// Converts those that are set.
    #[inline]
    pub fn convert(&mut self, slots: &mut [usize]) {
        if !self.bytes.is_empty() {
            let set = slots.iter_mut().filter(|slot| **slot != UNSET);
            set.for_each(|slot| *slot = self.first + self.chars_before(*slot));
        } else if self.first > 0 {
            slots.iter_mut().for_each(|slot| *slot = slot.saturating_add(self.first));
        }
    }

    #[inline(always)]
    fn chars_before(&mut self, at: usize) -> usize {
        let (last, before) = self.last;
        let (from, len) = (at.min(last), at.abs_diff(last));
        let chars = match self.bytes[from..].first_chunk::<NEAR>() {
            Some(near) if len < NEAR => {
                let between = count_starts(near, len);
                if at < last { before - between } else { before + between }
            }
            _ => self.count_far(at),
        };
        self.last = (at, chars);
        chars
    }

    fn count_far(&mut self, at: usize) -> usize {
        let (last, before) = self.last;
        if (last..last + BLOCK).contains(&at) {
            return before + num_chars(&self.bytes[last..at]);
        }
        let block = at / BLOCK;
        for bytes in self.bytes.chunks(BLOCK).take(block).skip(self.checkpoints.len()) {
            self.checkpoints.push(self.checkpoints.last().unwrap_or(&0) + num_chars(bytes));
        }
        self.checkpoints[..block].last().unwrap_or(&0) + num_chars(&self.bytes[block * BLOCK..at])
    }
}

/// The characters that start in the first `len` bytes, counted without a branch.
#[inline(always)]
fn count_starts(bytes: &[u8; NEAR], len: usize) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    static MASKS: [u8; 64] = {
        let mut masks = [0; 64];
        *masks.first_chunk_mut().unwrap() = [1; 32];
        masks
    };
    let words = bytes.as_chunks().0.iter().zip(MASKS[32 - len..][..32].as_chunks().0);
    let starts = words.map(|(&word, &mask)| {
        let word = u64::from_ne_bytes(word);
        (!word >> 7 | word >> 6) & u64::from_ne_bytes(mask)
    });
    (starts.sum::<u64>().wrapping_mul(ONES) >> 56) as usize
}
