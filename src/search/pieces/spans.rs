//! Spans of a text that arrives in pieces.
//!
//! The text is kept from the first open start, and is searched as a whole text is, up to the last offset
//! that what is yet to come cannot affect.

use super::open_starts::OpenStarts;
use crate::search::dfa::{Cut, Driver, Repeats};
use crate::search::overlap::{Overlaps, Report, Search, horizon};
use crate::search::plan::Stage;

#[derive(Clone, Debug)]
pub(crate) struct StreamedSpans {
    pub(crate) overlaps: Overlaps,
    open: OpenStarts,
    /// Keeping text costs memory that the caller would not spend anyway.
    saves_text: bool,
    /// In the whole text: no span to come starts before this.
    pub(crate) horizon: u64,
}

impl StreamedSpans {
    pub(crate) fn new(report: Report, saves_text: bool) -> StreamedSpans {
        StreamedSpans {
            overlaps: Overlaps::in_pieces(report),
            open: OpenStarts::default(),
            saves_text,
            horizon: 0,
        }
    }

    /// The horizon in the text at hand, unless that begins after it.
    fn floor(&self) -> Option<usize> {
        self.horizon.checked_sub(self.overlaps.output.base).map(|floor| floor as usize)
    }

    /// Sets out on the text from `last`, the limit of the piece before, to `limit`.
    #[inline]
    pub(crate) fn begin_piece(&mut self, search: &mut Search<'_>, last: usize, limit: usize) {
        // A scanner has to set out from the first open start again, but for bit streams that stay in charge.
        let Overlaps { ends, counted, .. } = &self.overlaps;
        let stays =
            search.candidates.stage == Stage::BitParallel && counted.is_none() && !ends.has_dfa();
        let old = self.floor().map(|floor| if stays { 0 } else { last.saturating_sub(floor) });
        let scans =
            old.is_some_and(|old| search.context.plan.meters.scans_again(limit - last, old));
        match &mut self.overlaps {
            Overlaps { counted: Some(counted), .. } => counted.scans = scans,
            Overlaps { table_matcher: None, ends, .. } => ends.resume(search, scans, limit),
            _ => {}
        }
    }

    /// Prepares for more text once all spans up to `limit` are taken. Returns the offset from which
    /// text is needed.
    #[inline]
    pub(crate) fn end_piece(&mut self, search: &mut Search<'_>, limit: usize) -> usize {
        let (base, has_counters) = (self.overlaps.output.base, search.context.program.has_counters);
        let known = match &mut self.overlaps {
            Overlaps { table_matcher: Some(matcher), output, .. } => {
                self.open.cursor = None;
                matcher.leftmost(output)
            }
            Overlaps { counted: Some(counted), .. } => {
                let floor = counted.floor(search);
                self.first_open(search, floor, limit)
            }
            Overlaps { ends, .. } => {
                let floor = ends.final_floor();
                self.first_open(search, floor, limit)
            }
        };
        self.horizon = self.horizon.max(known);
        let (floor, overlaps) = (self.floor().unwrap_or(0), &mut self.overlaps);
        match (&mut overlaps.counted, &overlaps.table_matcher) {
            (Some(counted), _) => {
                let horizon = (limit, &mut self.horizon);
                return counted.pause(search, &mut overlaps.output, horizon, self.saves_text);
            }
            // Only counters would read the text again, should they take over from it.
            (_, Some(matcher)) if !has_counters => return matcher.at,
            (_, Some(_)) => {}
            (None, None) => overlaps.ends.pause((self.horizon - base) as usize),
        }
        if self.saves_text && search.context.plan.meters.ends_keeping(limit - floor) {
            if has_counters {
                search.context.scratch.repeats = Repeats::Counted;
            }
            overlaps.switch_to_table_matcher(search);
        }
        floor
    }

    /// The first open start at `limit`, as an offset in the whole text. None lies before `known`.
    #[inline]
    fn first_open(
        &mut self,
        Search { context, dfas, .. }: &mut Search<'_>,
        known: usize,
        limit: usize,
    ) -> u64 {
        let (program, base) = (context.program, self.overlaps.output.base);
        if known >= limit {
            self.open.cursor = None;
            return base + limit as u64;
        }
        let floor =
            if known > 0 { Some(known.max(self.floor().unwrap_or(0))) } else { self.floor() };
        // Where a count has lost its bound, no start stays open for longer than the longest match.
        let earliest = limit.checked_sub(program.max_bytes(program.length.max));
        let earliest = earliest.map(|at| context.align(at)).max(floor);
        let (at, pays) = (self.open.cursor.map(|cursor| cursor.at), self.open.pays(context, limit));
        let is_long = |floor: &usize| {
            let at = at.map_or(*floor, |at| at.max(*floor));
            pays && context.plan.meters.scans_piece(limit - at, at - floor)
        };
        let restart =
            floor.filter(is_long).map(|floor| horizon(context, dfas, limit, floor)).max(earliest);
        if restart == Some(limit) || !pays || restart.or(at).is_none() {
            self.open.cursor = None;
            return restart.map_or(0, |restart| base + restart as u64);
        }
        let table = dfas.by_start(program, Cut::Nothing);
        if let Some(restart) = restart.filter(|&restart| at.is_none_or(|at| at <= restart)) {
            self.open.begin(context, table, restart, false);
        }
        context.scratch.goes_on = true;
        let open = self.open.run(context, table, limit).err().unwrap_or(0);
        context.scratch.goes_on = false;
        restart.map_or(open, |restart| open.max(base + restart as u64))
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(crate) fn trim(&mut self, search: &mut Search<'_>, bytes: usize) {
        let overlaps = &mut self.overlaps;
        overlaps.output.base += bytes as u64;
        overlaps.ends.trim(bytes);
        overlaps.counted.iter_mut().for_each(|counted| counted.trim(search, bytes));
        overlaps.table_matcher.iter_mut().for_each(|table_matcher| table_matcher.at -= bytes);
        self.open.trim(bytes);
    }
}
