//! Finds the ends with the counting DFA, and then their starts.

use std::collections::VecDeque;

use super::gap::Gap;
use super::matcher::Matcher;
use crate::automaton::{Direction, Part, Signal, Unit};
use crate::search::dfa::{Driver, FIRST_CLOCK, Start};
use crate::search::leftmost::Lead;
use crate::search::lookaround::Context;
use crate::search::overlap::output::{Found, Output, Report};
use crate::search::overlap::search::Search;

/// How the starts at an end are found.
#[derive(Debug)]
enum Way {
    /// Every match has this many units.
    Length(u64),
    /// With the last end.
    Gap(Gap, u64),
    /// With the offset in a stream at which it last gave a horizon.
    Matcher(Box<Matcher>, u64),
}

#[derive(Debug)]
pub(crate) struct CountedSpans {
    way: Way,
    is_stream: bool,
    /// The signals of the last block that matter, each with its offset and time.
    signals: VecDeque<(Signal, usize, u64)>,
    /// The DFA has given every end up to the limit.
    is_through: bool,
    lead: Lead,
    trail: Trail,
    /// No span that is still to come starts before this offset of the stream.
    horizon: u64,
}

/// An offset and its time on the clock of the DFA. It follows the starts, which never lie before it
/// unless the gap or the table matcher has them already.
#[derive(Clone, Copy, Debug)]
struct Trail {
    at: usize,
    clock: u64,
}

impl CountedSpans {
    /// No match that is still to come starts before `from`.
    pub(crate) fn new(
        search: &mut Search<'_>,
        output: &Output,
        from: usize,
        is_stream: bool,
    ) -> CountedSpans {
        let Search { context, dfas, candidates } = search;
        let program = context.program;
        candidates.chunk.forget();
        dfas.counted(program).forward.start::<false, _>(context, from, Start::Unanchored);
        let fixed = program.length.fixed().filter(|_| program.patterns.len() == 1);
        let way = fixed
            .map(|len| Way::Length(len as u64))
            .or_else(|| Some(Way::Gap(Gap::of(program)?, 0)));
        CountedSpans {
            way: way.unwrap_or_else(|| Way::Matcher(Box::new(Matcher::new(program, from)), 0)),
            is_stream,
            signals: VecDeque::new(),
            is_through: false,
            lead: Lead { asked_to: from },
            trail: Trail { at: from, clock: FIRST_CLOCK },
            horizon: output.base + from as u64,
        }
    }

    /// The next span that ends from `next` to `limit`, and moves `next` past its end. When counting, it
    /// counts them all and returns none.
    pub(crate) fn next(
        &mut self,
        search: &mut Search<'_>,
        output: &mut Output,
        next: &mut usize,
        limit: usize,
    ) -> Option<Found> {
        let (counter, base) =
            (&search.context.program.counted(Part::Patterns).counters[0], output.base);
        loop {
            let found = match &mut self.way {
                Way::Length(_) => None,
                Way::Gap(gap, end) => gap.pop().map(|start| Found { start, end: *end, pattern: 0 }),
                Way::Matcher(matcher, _) => matcher.pop(),
            };
            if found.is_some() {
                return found;
            }
            let Some((signal, at, clock)) = self.signals.pop_front() else {
                if self.is_through {
                    *next = limit + 1;
                    return None;
                }
                self.read_block(search, limit);
                continue;
            };
            if let Signal::Match(_) = signal {
                if at < *next {
                    continue;
                }
                *next = at + 1;
            }
            let mut start =
                |units: u64| base + self.trail.advance(&search.context, clock - units) as u64;
            match (&mut self.way, signal) {
                (Way::Length(_), _) if output.report == Report::Count => output.count += 1,
                (Way::Length(len), _) => {
                    return Some(Found { start: start(*len), end: base + at as u64, pattern: 0 });
                }
                (Way::Gap(gap, _), Signal::Enter(_)) => gap.enter(counter, clock, start(gap.lead)),
                (Way::Gap(gap, _), Signal::Break(_, phase)) => {
                    gap.fail(counter, clock - phase as u64)
                }
                (Way::Gap(gap, end), Signal::Match(_)) => {
                    *end = base + at as u64;
                    gap.end(counter, clock, output);
                }
                (Way::Matcher(matcher, _), _) => {
                    catch_up(matcher, search, output, self.trail.at, at);
                    let table = &mut search.dfas.counted(search.context.program).cohorts;
                    matcher.step(&mut search.context, table, output, true, at < limit);
                }
            }
        }
    }

    fn read_block(&mut self, search: &mut Search<'_>, limit: usize) {
        let Search { context, dfas, candidates } = search;
        let dfa = &mut dfas.counted(context.program).forward;
        // A scanner cannot see a match that the next piece of a stream completes.
        let trusted = if self.is_stream { earliest_start(context, limit) } else { usize::MAX };
        if !self.lead.skip(context, dfa, candidates, trusted) {
            self.is_through = true;
            return;
        }
        if let Some(cursor) = dfa.cursor.filter(|_| dfa.is_idle()) {
            self.trail = Trail { at: cursor.at, clock: dfa.clock };
            if let Way::Gap(gap, _) = &mut self.way {
                gap.clear();
            }
        }
        let wants_all = matches!(self.way, Way::Gap(..));
        self.is_through = !Lead::advance(context, dfa, candidates, limit, |signal, at, clock| {
            if wants_all || matches!(signal, Signal::Match(_)) {
                self.signals.push_back((signal, at, clock));
            }
        });
    }

    /// Prepares for more text after `limit`, up to which all spans have been given. Returns the first
    /// offset that is read again, and one in the stream before which no span to come starts.
    pub(crate) fn pause(
        &mut self,
        search: &mut Search<'_>,
        output: &mut Output,
        limit: usize,
    ) -> (usize, u64) {
        self.next(search, output, &mut (limit + 1), limit);
        (self.is_through, self.lead.asked_to) = (false, limit + 1);
        let (program, now) = (search.context.program, output.base + limit as u64);
        let dfa = &search.dfas.counted(program).forward;
        let (clock, longest) =
            (dfa.clock, if dfa.is_idle() { 0 } else { program.max_bytes(program.length.max) });
        self.horizon = self.horizon.max(now.saturating_sub(longest as u64));
        let behind = match &mut self.way {
            Way::Length(len) => *len,
            Way::Gap(gap, _) => gap.lead,
            Way::Matcher(matcher, last) => {
                catch_up(matcher, search, output, self.trail.at, limit);
                if output.report != Report::Count && now - *last >= matcher.size() as u64 {
                    self.horizon = self.horizon.max(matcher.leftmost(output.report).unwrap_or(now));
                    *last = now;
                }
                self.trail = Trail { at: limit, clock };
                0
            }
        };
        let time = self.trail.clock.max(clock.saturating_sub(behind));
        (self.trail.advance(&search.context, time), self.horizon)
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(crate) fn trim(&mut self, search: &mut Search<'_>, bytes: usize) {
        let dfa = &mut search.dfas.counted(search.context.program).forward;
        dfa.cursor.iter_mut().for_each(|cursor| cursor.at -= bytes);
        self.trail.at -= bytes;
        self.lead.asked_to -= bytes;
        if let Way::Matcher(matcher, _) = &mut self.way {
            matcher.at -= bytes;
        }
    }
}

impl Trail {
    /// Moves on to a time, and returns its offset.
    #[inline]
    fn advance(&mut self, context: &Context<'_>, clock: u64) -> usize {
        let (mut at, mut units) = (self.at, (clock - self.clock) as usize);
        while units > 0 && context.program.alphabet.unit() == Unit::Char {
            let len = units.min(64);
            at = match context.text[at..at + len].is_ascii() {
                true => at + len,
                false => (0..len).fold(at, |at, _| context.symbol(Direction::Forward, at).1),
            };
            units -= len;
        }
        *self = Trail { at: at + units, clock };
        self.at
    }
}

/// Brings the table matcher to `to`, with every start that can be alive there. Those that it does not
/// have yet lie from `floor` on.
fn catch_up(
    matcher: &mut Matcher,
    search: &mut Search<'_>,
    output: &mut Output,
    floor: usize,
    to: usize,
) {
    let Search { context, dfas, .. } = search;
    let mut from = earliest_start(context, to).max(floor);
    // Where each character takes one byte, the longest match has as many bytes as units.
    let near = to.saturating_sub(context.program.length.max);
    if near > from.max(matcher.at) + (to - near) / 64 && context.text[near..to].is_ascii() {
        from = near;
    }
    if from > matcher.at {
        matcher.restart(from);
    }
    let table = &mut dfas.counted(context.program).cohorts;
    while matcher.at < to && !context.scratch.is_stopped() {
        matcher.step(context, table, output, false, true);
    }
}

/// No match that is under way at `at` starts before this, unless it is 0.
fn earliest_start(context: &Context<'_>, at: usize) -> usize {
    let program = context.program;
    at.checked_sub(program.max_bytes(program.length.max)).map_or(0, |at| context.align(at))
}
