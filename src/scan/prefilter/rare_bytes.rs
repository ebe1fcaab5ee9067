//! Up to three bytes, one of which every needle has at the same distance from its start.

use super::frequency::share;
use super::needle::Needle;
use crate::scan::{ByteSet, FirstBytes, Level};

#[derive(Debug)]
pub(super) struct RareBytes {
    distance: usize,
    bytes: FirstBytes,
}

impl RareBytes {
    pub(super) fn of(needles: &[Needle]) -> Option<RareBytes> {
        let shortest = needles.iter().map(|needle| needle.classes.len()).min()?;
        let at = |distance: usize| {
            needles
                .iter()
                .fold(ByteSet::EMPTY, |all, needle| all.union(&needle.classes[distance].set))
        };
        let few = (0..shortest)
            .map(|distance| (distance, at(distance)))
            .filter(|(_, set)| FirstBytes::is_few(set));
        let (distance, set) = few.min_by(|a, b| share(&a.1).total_cmp(&share(&b.1)))?;
        Some(RareBytes { distance, bytes: FirstBytes::new(set) })
    }

    /// The first offset from `at` on at which a needle could start.
    #[inline(always)]
    pub(super) fn find(&self, level: Level, text: &[u8], at: usize) -> Option<usize> {
        Some(at + self.bytes.find(level, text.get(at + self.distance..)?)?)
    }
}
