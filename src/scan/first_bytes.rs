//! Finds the next byte of a set.

use memchr::{memchr, memchr2, memchr3};

use super::byte_set::ByteSet;
use super::skip::span;
use super::vector::Level;

#[derive(Debug)]
pub(crate) struct FirstBytes {
    set: ByteSet,
    /// The members, if `count` is at most three.
    few: [u8; 3],
    count: u8,
}

impl FirstBytes {
    pub(crate) fn new(set: ByteSet) -> FirstBytes {
        let mut few = [0; 3];
        few.iter_mut().zip(set.iter()).for_each(|(place, byte)| *place = byte);
        let count = set.iter().take(4).count() as u8;
        FirstBytes { set, few, count }
    }

    /// Whether `memchr` can look for all of `set` at once.
    pub(crate) fn is_few(set: &ByteSet) -> bool {
        set.iter().nth(3).is_none()
    }

    #[inline(always)]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        self.set.contains(byte)
    }

    #[inline(always)]
    pub(crate) fn find(&self, level: Level, bytes: &[u8]) -> Option<usize> {
        let [a, b, c] = self.few;
        match self.count {
            1 => memchr(a, bytes),
            2 => memchr2(a, b, bytes),
            3 => memchr3(a, b, c, bytes),
            _ => Some(span::<false>(&ByteSet::FULL.minus(&self.set), level, bytes))
                .filter(|&at| at < bytes.len()),
        }
    }
}
