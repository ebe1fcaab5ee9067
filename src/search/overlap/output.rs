//! What is wanted of the spans, and those that wait to be taken.

use std::num::NonZero;

use crate::scan::Ending;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Found {
    pub(crate) start: u64,
    pub(crate) end: u64,
    pub(crate) pattern: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Report {
    All,
    /// The longest span at each end.
    Leftmost,
    /// No spans, only their number.
    Count,
}

/// What is wanted of the spans.
#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub(crate) report: Report,
    pub(crate) skip_empty: bool,
    /// The bytes of a stream that came before the text at hand.
    pub(crate) base: u64,
    pub(crate) count: u128,
    /// The short spans of one end that have not been taken.
    pub(super) ready: Ending,
}

impl Output {
    #[inline(always)]
    pub(crate) fn add(&mut self, Ending { end, starts }: Ending) {
        let starts = starts & u64::MAX >> u32::from(self.skip_empty);
        self.ready.end = end;
        if self.report == Report::All {
            self.ready.starts = starts;
        } else if self.report == Report::Leftmost {
            self.ready.starts = starts & starts.wrapping_neg();
        } else {
            self.count += u128::from(starts.count_ones());
        }
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Found> {
        let starts = NonZero::new(self.ready.starts)?;
        self.ready.starts &= starts.get() - 1;
        let end = self.base + self.ready.end as u64;
        Some(Found { start: end + u64::from(starts.trailing_zeros()) - 63, end, pattern: 0 })
    }
}
