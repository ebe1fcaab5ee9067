//! The spans of a few plain words, found by comparing: `she`, `he` and `hers` in `ushers`.

use std::ops::RangeInclusive;

use crate::scan::{Ending, Word};
use crate::search::lookaround::Context;
use crate::search::plan::sizes::MAX_CLUSTER_ENDS;

/// Words that overlap one another, and no other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cluster {
    /// From the last end.
    endings: [Ending; MAX_CLUSTER_ENDS],
    len: usize,
}

impl Cluster {
    /// Takes in the cluster that starts at `first`, if all its ends are among `ends`. Returns the last.
    #[inline(always)]
    pub(crate) fn fill(
        &mut self,
        &Context { program, plan, text, .. }: &Context<'_>,
        first: usize,
        ends: RangeInclusive<usize>,
    ) -> Option<usize> {
        let words = plan.few_words().filter(|_| program.patterns.len() == 1)?;
        // Bit `n` of `untried` is a start `n` bytes further on.
        let (mut start, mut last, mut untried) = (first, first + 1, 0_u64);
        loop {
            let mut after: Option<Word> = None;
            while let Some(word) = words.prefix_of(&text[start..], after) {
                after = Some(word);
                let end = start + word.len;
                if !ends.contains(&end) || !self.insert(end, word.len) {
                    self.len = 0;
                    return None;
                }
                last = last.max(end);
                untried |= words.inner_starts(word);
            }
            if untried == 0 {
                return Some(last);
            }
            start += untried.trailing_zeros() as usize;
            untried = untried >> untried.trailing_zeros() & !1;
        }
    }

    /// Returns whether there was room.
    #[inline(always)]
    fn insert(&mut self, end: usize, len: usize) -> bool {
        if len > Ending::REACH || self.len == MAX_CLUSTER_ENDS {
            return false;
        }
        let later = self.endings[..self.len].iter().take_while(|other| other.end > end).count();
        if later == self.len || self.endings[later].end != end {
            (later..self.len).rev().for_each(|i| self.endings[i + 1] = self.endings[i]);
            self.endings[later] = Ending { end, starts: 0 };
            self.len += 1;
        }
        self.endings[later].starts |= 1 << (63 - len);
        true
    }

    /// The spans of the next end.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Ending> {
        self.len = self.len.checked_sub(1)?;
        Some(self.endings[self.len])
    }
}
