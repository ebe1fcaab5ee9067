//! A match, and the order of matches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

pub struct Hit {
    pub range: Range<usize>,
    /// Of patterns that are searched as one alternation, this is the first of those.
    pub pattern: usize,
}

pub type Hits<'a> = Box<dyn Iterator<Item = Hit> + 'a>;

/// The hits of all `sources` by start, or by end and then by start, which is the order of each. Of
/// those that tie, the earlier source comes first.
pub fn merge<'a>(mut sources: Vec<Hits<'a>>, by_end: bool) -> Hits<'a> {
    let count = sources.len();
    let mut head = move |source: usize| {
        let Hit { range, pattern } = sources[source].next()?;
        Some(Reverse((if by_end { range.end } else { 0 }, range.start, source, range.end, pattern)))
    };
    let mut heads: BinaryHeap<_> = (0..count).filter_map(&mut head).collect();
    Box::new(std::iter::from_fn(move || {
        let Reverse((_, start, source, end, pattern)) = heads.pop()?;
        heads.extend(head(source));
        Some(Hit { range: start..end, pattern })
    }))
}
