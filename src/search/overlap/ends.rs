//! Finds the offsets at which matches end, in order.

use super::cluster::Cluster;
use super::horizon::horizon;
use super::search::Search;
use crate::automaton::Direction;
use crate::scan::Ending;
use crate::search::dfa::{Cursor, Driver, Halt, Start, State};

/// What is known of the matches at an end.
#[derive(Clone, Copy)]
pub(crate) enum Known {
    /// The bit-parallel scanner may even give offsets at which nothing ends.
    Nothing,
    /// There is one, of this many bytes.
    Length(usize),
    /// All starts, and the chunk may have those of the next ends too.
    Starts(Ending),
    /// All starts.
    Words(Ending),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Ends {
    /// Every end before this has been given.
    pub(crate) next: usize,
    /// No match that is still to come starts before this.
    pub(crate) from: usize,
    /// The DFA at work, and the last offset of the window that it is in. Without one, the scanners
    /// get no turn.
    cursor: Option<(Cursor, Option<usize>)>,
    /// Where the scanners were first asked about this piece of a stream.
    first_scan: Option<usize>,
    /// The bit-parallel scanner has given ends, so `from` lags behind.
    lags: bool,
    /// Words that come next, though they start before `from`.
    cluster: Cluster,
}

impl Ends {
    /// Sets out anew from `from`, before which no match to come starts.
    pub(crate) fn restart(&mut self, from: usize) {
        *self = Ends { next: self.next, from, ..Ends::default() };
    }

    /// The next end up to `limit`.
    #[inline]
    pub(crate) fn next(&mut self, search: &mut Search<'_>, limit: usize) -> Option<(usize, Known)> {
        let found =
            self.pop_word().or_else(|| self.find(search, limit)).filter(|found| found.0 <= limit);
        self.next = self.next.max(found.map_or(limit, |found| found.0) + 1);
        found
    }

    #[inline(always)]
    fn pop_word(&mut self) -> Option<(usize, Known)> {
        self.cluster.pop().map(|ending| (ending.end, Known::Words(ending)))
    }

    #[inline(always)]
    fn find(&mut self, search: &mut Search<'_>, limit: usize) -> Option<(usize, Known)> {
        while self.next <= limit && self.from <= limit {
            let Search { context, dfas, candidates } = &mut *search;
            // In a dense text the DFA may never fall idle, so the prefilter's meter is read here too.
            let scans = !matches!(self.cursor, Some((_, None)));
            let scanner = scans.then(|| candidates.review(context, Direction::Forward)).flatten();
            self.cursor.take_if(|_| scanner.is_some());
            if let Some((cursor, last)) = &mut self.cursor {
                let table = &mut dfas.forward;
                let mut is_new = |state: State, at: usize| state.accepts() && at >= self.next;
                let read = context.scratch.read;
                let halt =
                    context.run_window(table, cursor, last.unwrap_or(limit), limit, &mut is_new);
                candidates.overread(context.scratch.read - read);
                let halt = match halt {
                    Some(Halt::Limit) => context.finish::<false>(table, cursor, &mut is_new),
                    Some(halt) => halt,
                    None => {
                        (self.from, self.cursor) = (cursor.at, None);
                        continue;
                    }
                };
                return if let Halt::Stopped(end) = halt {
                    Some((end, Known::Nothing))
                } else {
                    None
                };
            }
            if let Some(scanner) = scanner {
                self.lags = true;
                let (end, len) = candidates.next_bit(context, scanner, self.next.max(self.from))?;
                let starts = candidates.chunk.ending_at(end).map(Known::Starts);
                return Some((end, starts.or(len.map(Known::Length)).unwrap_or(Known::Nothing)));
            }
            if std::mem::take(&mut self.lags) && self.next > self.from {
                self.from = horizon(context, dfas, self.next - 1, self.from);
                continue;
            }
            self.first_scan.get_or_insert(self.from);
            let window = candidates.next_by_literals(context, self.from);
            let window = window.filter(|window| window.first <= limit)?;
            if window.end.is_some()
                && let Some(end) = self.cluster.fill(context, window.first, self.next..=limit)
            {
                candidates.compared(end - window.first);
                self.from = end;
                return self.pop_word();
            }
            let cursor = context.start::<false>(&mut dfas.forward, window.first, Start::Unanchored);
            self.cursor = Some((cursor, Some(window.last)));
        }
        None
    }

    /// An offset before which no match to come starts, even if the text goes on. A scanner cannot see a
    /// needle that is cut in two, so what it has passed over does not count.
    #[inline]
    pub(crate) fn floor(&self) -> usize {
        self.first_scan.unwrap_or(self.from)
    }

    /// The same once all ends up to the DFA's offset have been given. That may have fallen idle.
    #[inline]
    pub(crate) fn final_floor(&self) -> usize {
        let idle = self.cursor.filter(|it| it.0.state.is_idle() && self.first_scan.is_none());
        idle.map_or(self.floor(), |(cursor, _)| cursor.at)
    }

    pub(crate) fn has_dfa(&self) -> bool {
        self.cursor.is_some()
    }

    /// Ends a piece of a stream, in which no match to come starts before `horizon`.
    #[inline]
    pub(crate) fn pause(&mut self, horizon: usize) {
        match self.first_scan.is_none() && self.cursor.is_some_and(|it| it.0.at >= horizon) {
            true => self.from = horizon,
            false => self.restart(horizon),
        }
    }

    /// Sets out on the next piece, which goes up to `limit`, with the scanners or with the DFA alone.
    #[inline]
    pub(crate) fn resume(
        &mut self,
        Search { context, dfas, .. }: &mut Search<'_>,
        scans: bool,
        limit: usize,
    ) {
        if let Some((_, last)) = self.cursor.as_mut().filter(|it| !it.0.state.is_idle()) {
            *last = scans.then_some(0);
        } else if scans {
            self.cursor = None;
        } else {
            self.from =
                context.align(context.plan.skip_to_first_byte(&context.text[..limit], self.from));
            if self.from == limit && context.program.length.min > 0 {
                (self.next, self.cursor) = (self.next.max(limit + 1), None);
                return;
            }
            let cursor = context.start::<false>(&mut dfas.forward, self.from, Start::Unanchored);
            self.cursor = Some((cursor, None));
        }
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(crate) fn trim(&mut self, bytes: usize) {
        self.next -= bytes;
        self.from = self.from.saturating_sub(bytes);
        self.cursor.iter_mut().for_each(|(cursor, _)| cursor.at -= bytes);
    }
}
