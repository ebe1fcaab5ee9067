//! Every span, by end and then by start.
//!
//! The quick way finds the ends and reads backward from each. On `ab*` over `abbb…` that reads the
//! text once for every end, so it has a meter, and the table matcher takes over.

use super::counted::CountedSpans;
use super::ends::{Ends, Known};
use super::horizon::horizon;
use super::output::{Found, Output, Report};
use super::reverse::ReverseStarts;
use super::search::Search;
use super::table_matcher::TableMatcher;
use crate::scan::{Chunk, Ending, ones};
use crate::search::dfa::{Driver, Repeats};

/// The state of a search for spans, apart from its text, so that a stream can keep it.
#[derive(Clone, Debug)]
pub(crate) struct Overlaps {
    pub(crate) output: Output,
    pub(crate) ends: Ends,
    /// The last end came from the chunk with its starts, so the chunk knows which is next.
    in_chunk: bool,
    reverse: ReverseStarts,
    /// Present while it is in charge.
    pub(crate) table_matcher: Option<Box<TableMatcher>>,
    /// Present once counters have taken over.
    pub(crate) counted: Option<Box<CountedSpans>>,
    is_in_pieces: bool,
    /// The meter: the bytes that runs backward have read, and the spans that they have listed.
    reread: u64,
    listed: u64,
}

impl Overlaps {
    #[inline]
    pub(crate) fn new(report: Report) -> Overlaps {
        Overlaps {
            output: Output {
                report,
                skip_empty: false,
                base: 0,
                count: 0,
                ready: Ending::default(),
            },
            in_chunk: false,
            ends: Ends::default(),
            reverse: ReverseStarts::default(),
            table_matcher: None,
            counted: None,
            is_in_pieces: false,
            reread: 0,
            listed: 0,
        }
    }

    pub(crate) fn in_pieces(report: Report) -> Overlaps {
        Overlaps { is_in_pieces: true, ..Overlaps::new(report) }
    }

    /// A short span of one of the next ends, if the chunk has them.
    #[inline(always)]
    pub(crate) fn pop(&mut self, chunk: Option<&mut Chunk>, limit: usize) -> Option<Found> {
        let chunk = chunk.filter(|_| self.in_chunk)?;
        loop {
            let ending = chunk.next_ending(limit)?;
            self.ends.next = ending.end + 1;
            self.output.add(ending);
            if let Some(found) = self.output.pop() {
                return Some(found);
            }
        }
    }

    /// Lists the rest of a chunk's spans in a loop with no call in it, so that all its state stays
    /// in registers.
    #[inline(always)]
    pub(crate) fn fold_chunk<B>(
        &mut self,
        chunk: Option<&mut Chunk>,
        mut all: B,
        f: &mut impl FnMut(B, Found) -> B,
    ) -> B {
        let Overlaps { output, ends, in_chunk: true, .. } = self else { return all };
        let is_plain = output.report == Report::All && !output.skip_empty;
        if let Some(chunk) = chunk.filter(|_| is_plain && output.ready.starts == 0) {
            (all, ends.next) = chunk.fold_endings((all, ends.next), |(mut all, _), ending| {
                let end = ending.end as u64;
                for bit in ones(ending.starts) {
                    all = f(all, Found { start: end + bit as u64 - 63, end, pattern: 0 });
                }
                (all, ending.end + 1)
            });
        }
        all
    }

    /// The next span that ends by `limit`. When counting, it counts them all and returns none.
    pub(crate) fn next(&mut self, search: &mut Search<'_>, limit: usize) -> Option<Found> {
        loop {
            let chunk = &mut search.candidates.chunk;
            if let Some(found) = self.output.pop().or_else(|| self.pop(Some(chunk), limit)) {
                return Some(found);
            }
            self.in_chunk = false;
            if let Some(found) = self.reverse.pop().or_else(|| self.table_matcher.as_mut()?.pop()) {
                if found.start == found.end && self.output.skip_empty {
                    continue;
                }
                return Some(found);
            }
            if let Some(counted) = &mut self.counted {
                match counted.next(search, &mut self.output, &mut self.ends.next, limit) {
                    Ok(found) => return found,
                    Err(idle) => {
                        (self.counted, search.context.scratch.repeats) = (None, Repeats::default());
                        search.candidates.chunk.forget();
                        self.ends.restart(idle);
                    }
                }
            }
            if self.ends.next > limit || search.context.scratch.is_stopped() {
                return None;
            }
            if self.table_matcher.is_some()
                || search.context.plan.meters.ends_reverse_runs(self.reread, self.earned())
            {
                self.run_table_matcher(search, limit);
                continue;
            }
            let next = self.ends.next;
            let Some(found) = search.context.begin_shortcut().and_then(|()| {
                let found = self.ends.next(search, limit);
                search.context.end_shortcut(found)
            }) else {
                self.ends.next = next;
                if search.candidates.yield_to_exact_scanner(&search.context) {
                    search.context.scratch.repeats = Repeats::default();
                    // The scanner cannot rule out the ends that would start before the text.
                    self.ends.next = next.max(search.context.program.length.min);
                    self.ends.restart(self.ends.floor());
                } else {
                    self.switch_to_table_matcher(search);
                }
                continue;
            };
            match found? {
                (_, Known::Starts(ending)) => {
                    self.in_chunk = true;
                    self.output.add(ending);
                }
                (_, Known::Words(ending)) => self.output.add(ending),
                (end, Known::Length(len @ 1..)) if search.context.program.patterns.len() == 1 => {
                    if self.output.report != Report::Count {
                        let end = self.output.base + end as u64;
                        return Some(Found { start: end - len as u64, end, pattern: 0 });
                    }
                    self.output.count += 1;
                }
                (end, _) => self.find_starts(search, end),
            }
        }
    }

    #[inline(always)]
    fn find_starts(&mut self, search: &mut Search<'_>, end: usize) {
        let read = search.context.scratch.read;
        let found = self.reverse.fill(search, &mut self.output, end, self.ends.from);
        let read = search.context.scratch.read - read;
        self.reread = self.reread.saturating_add(read);
        search.candidates.read_backward(read);
        if found == 0 {
            search.candidates.missed();
        } else if self.output.report == Report::All {
            self.listed = self.listed.saturating_add(found as u64);
        }
    }

    /// The bytes passed and the spans listed.
    #[inline(always)]
    fn earned(&self) -> u64 {
        (self.output.base + self.ends.next as u64).saturating_add(self.listed)
    }

    /// Puts the table matcher in charge, from far enough back that it knows every start. It begins
    /// with repeats written out, unless counters have taken over.
    #[inline(never)]
    pub(crate) fn switch_to_table_matcher(&mut self, search: &mut Search<'_>) {
        let from = match &mut self.table_matcher {
            Some(written) => (written.leftmost(&self.output) - self.output.base) as usize,
            None => horizon(
                &mut search.context,
                search.dfas,
                self.ends.next.saturating_sub(1),
                self.ends.floor(),
            ),
        };
        self.ends.restart(from);
        (self.table_matcher, self.counted) = match search.context.counts() {
            true => (None, Some(Box::new(CountedSpans::new(search, from, self.is_in_pieces)))),
            false => (Some(TableMatcher::written(from)), None),
        };
    }

    /// Steps the table matcher until it has spans, or reaches `limit`, or can hand over.
    #[inline(never)]
    fn run_table_matcher(&mut self, search: &mut Search<'_>, limit: usize) {
        let Some(matcher) = self.table_matcher.as_mut().filter(|_| !search.context.counts()) else {
            return self.switch_to_table_matcher(search);
        };
        let Overlaps { output, ends, reread, listed, .. } = self;
        let meters = search.context.plan.meters;
        while ends.next <= limit
            && !matcher.has_queued()
            && !search.context.counts()
            && !search.context.scratch.is_stopped()
        {
            if matcher.at >= ends.next {
                matcher.count_ahead(search, output, limit);
            }
            let at = matcher.at;
            matcher.step(search, output, at >= ends.next, at < limit);
            ends.next = ends.next.max(at + 1);
            let earned = (output.base + ends.next as u64).saturating_add(*listed);
            if matcher.is_idle()
                && matcher.at >= ends.next
                && meters.resumes_reverse_runs(*reread, earned)
            {
                ends.restart(matcher.at);
                self.table_matcher = None;
                return;
            }
        }
    }
}
