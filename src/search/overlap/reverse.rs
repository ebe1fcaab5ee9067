//! Finds the starts of the matches at one end, by reading backward from it.

use super::output::{Found, Output, Report};
use super::search::Search;
use crate::scan::Ending;
use crate::search::dfa::{Driver, Halt, Start, State};

/// Starts this near to their end fit in one word, even if the last character overshoots.
const NEAR: usize = Ending::REACH - 3;

/// The spans of one end that have not been taken.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReverseStarts {
    end: u64,
    /// A bit for each length: `near` for the first 64, and `far` for the rest.
    near: u64,
    far: Vec<u64>,
    /// In a set, the pattern of each span, and whether it is the last at its start.
    patterns: Vec<(u32, bool)>,
}

impl ReverseStarts {
    /// The longest span left.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Found> {
        while self.far.pop_if(|word| *word == 0).is_some() {}
        let index = self.far.len();
        let word = self.far.last_mut().unwrap_or(&mut self.near);
        let bit = word.checked_ilog2()?;
        let (pattern, is_last) = self.patterns.pop().unwrap_or((0, true));
        *word ^= u64::from(is_last) << bit;
        Some(Found { start: self.end - 64 * index as u64 - u64::from(bit), end: self.end, pattern })
    }

    /// Finds the spans that end at `end` and start from `floor` on. Returns their number.
    #[inline(always)]
    pub(crate) fn fill(
        &mut self,
        search: &mut Search<'_>,
        output: &mut Output,
        end: usize,
        floor: usize,
    ) -> usize {
        let (context, table) = (&mut search.context, &mut search.dfas.backward);
        if context.program.patterns.len() == 1 {
            let mut starts: u64 = 0;
            let mut cursor = context.start::<true>(table, end, Start::Anchored);
            let mut note = |state: State, at: usize| {
                starts |= u64::from(state.accepts()) << 63 >> ((end - at) % 64);
                false
            };
            let limit = floor.max(end.saturating_sub(NEAR));
            let halt = context.run::<true, _>(table, &mut cursor, limit, &mut note);
            if halt == Halt::Dead || cursor.at == floor {
                if halt == Halt::Limit {
                    context.finish::<true>(table, &mut cursor, &mut note);
                }
                output.add(Ending { end, starts });
                return starts.count_ones() as usize;
            }
        }
        self.end = output.base + end as u64;
        self.fill_any(search, output, end, floor)
    }

    #[inline(never)]
    fn fill_any(
        &mut self,
        search: &mut Search<'_>,
        output: &mut Output,
        end: usize,
        floor: usize,
    ) -> usize {
        let (context, table) = (&mut search.context, &mut search.dfas.backward);
        let is_set = context.program.patterns.len() > 1;
        if output.report == Report::Leftmost && !is_set {
            let start = context.farthest::<true>(table, end, floor);
            return start.map(|start| self.insert(end - start)).iter().count();
        }
        let mut cursor = context.start::<true>(table, end, Start::Anchored);
        let mut found = 0;
        loop {
            let halt =
                context.run::<true, _>(table, &mut cursor, floor, &mut |s: State, _| s.accepts());
            let (state, start) = match halt {
                Halt::Stopped(start) => (Some(cursor.state), start),
                Halt::Limit => {
                    (context.peek::<true>(table, &mut cursor).map(|next| next.state), floor)
                }
                Halt::Dead => (None, floor),
            };
            if let Some(state) =
                state.filter(|s| s.accepts() && (start < end || !output.skip_empty))
            {
                let patterns = if is_set { table.key(state).patterns() } else { &[0] };
                found += patterns.len();
                if output.report == Report::Leftmost {
                    // This start takes the place of the last.
                    *self.far.last_mut().unwrap_or(&mut self.near) = 0;
                    self.patterns.clear();
                    self.patterns.push((patterns[0], true));
                    self.insert(end - start);
                } else if output.report == Report::All {
                    self.insert(end - start);
                    let stacked = patterns.iter().rev().enumerate().filter(|_| is_set);
                    self.patterns.extend(stacked.map(|(i, &pattern)| (pattern, i == 0)));
                } else {
                    output.count += patterns.len() as u128;
                }
            }
            if start == floor || context.scratch.is_stopped() {
                return found;
            }
        }
    }

    #[inline(always)]
    fn insert(&mut self, len: usize) {
        self.far.resize(self.far.len().max(len / 64), 0);
        *self.far.last_mut().unwrap_or(&mut self.near) |= 1 << (len % 64);
    }
}
