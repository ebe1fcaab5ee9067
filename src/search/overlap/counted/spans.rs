//! Finds the ends with the counting DFA, and then their starts.

use std::collections::VecDeque;
use std::ops::Range;

use super::gap::Gap;
use crate::automaton::{Direction, Part, Signal, Unit};
use crate::search::dfa::{CountingDfa, Driver, FIRST_CLOCK, Start, count_work};
use crate::search::leftmost::Lead;
use crate::search::lookaround::Context;
use crate::search::overlap::output::{Found, Output, Report};
use crate::search::overlap::parked::Parked;
use crate::search::overlap::search::Search;
use crate::search::overlap::table_matcher::TableMatcher;

/// How the starts at an end are found.
#[derive(Clone, Debug)]
enum Way {
    /// Every match has this many units.
    Length(u64),
    /// With the last end.
    Gap(Gap, u64),
    /// With the offset from which it can be run again, unless that text is gone.
    Matcher(Box<TableMatcher>, Option<usize>),
}

#[derive(Clone, Debug)]
pub(crate) struct CountedSpans {
    way: Way,
    /// The scanners get their turn.
    pub(crate) scans: bool,
    /// The signals of the last block that matter, each with its offset and time.
    signals: VecDeque<(Signal, usize, u64)>,
    /// The DFA has given every end up to the limit.
    is_through: bool,
    lead: Lead,
    trail: Trail,
    /// The last offset to which the scanners have moved the DFA. They may have passed over a start
    /// whose match the next piece completes. Absent in a whole text.
    leap: Option<usize>,
    /// The bytes that the table matcher has read.
    matched: u64,
    /// The offset in a stream at which the table matcher was last asked for its leftmost start.
    asked_at: u64,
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
    pub(crate) fn new(search: &mut Search<'_>, from: usize, is_in_pieces: bool) -> CountedSpans {
        let Search { context, dfas, candidates } = search;
        let program = context.program;
        candidates.chunk.forget();
        dfas.counted(program).forward.start::<false, _>(context, from, Start::Unanchored);
        let fixed = program.length.fixed().filter(|_| program.patterns.len() == 1);
        let way = fixed
            .map(|len| Way::Length(len as u64))
            .or_else(|| Some(Way::Gap(Gap::of(program)?, 0)));
        CountedSpans {
            way: way
                .unwrap_or_else(|| Way::Matcher(TableMatcher::counted(program, from), Some(from))),
            scans: true,
            signals: VecDeque::new(),
            is_through: false,
            lead: Lead { asked_to: from },
            trail: Trail { at: from, clock: FIRST_CLOCK },
            leap: is_in_pieces.then_some(0),
            matched: 0,
            asked_at: 0,
        }
    }

    /// The next span that ends from `next` to `limit`, and moves `next` past its end. When counting, it
    /// counts them all and returns none. The error is an offset at which no match is under way, and
    /// from which repeats that are written out get another turn.
    pub(crate) fn next(
        &mut self,
        search: &mut Search<'_>,
        output: &mut Output,
        next: &mut usize,
        limit: usize,
    ) -> Result<Option<Found>, usize> {
        let (counter, base) =
            (&search.context.program.counted(Part::Patterns).counters[0], output.base);
        loop {
            let found = match &mut self.way {
                Way::Length(_) => None,
                Way::Gap(gap, end) => gap.pop().map(|start| Found { start, end: *end, pattern: 0 }),
                Way::Matcher(matcher, _) => matcher.pop(),
            };
            if found.is_some() {
                return Ok(found);
            }
            let Some((signal, at, clock)) = self.signals.pop_front() else {
                if self.is_through {
                    *next = limit + 1;
                    return Ok(None);
                } else if search.context.plan.retries_written(self.matched)
                    && let idle @ 1.. = self.floor(search)
                {
                    return Err(idle);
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
                    return Ok(Some(Found {
                        start: start(*len),
                        end: base + at as u64,
                        pattern: 0,
                    }));
                }
                (Way::Gap(gap, _), Signal::Enter(_)) => gap.enter(counter, clock, start(gap.lead)),
                (Way::Gap(gap, _), Signal::Break(_, phase)) => {
                    gap.fail(counter, clock - phase as u64)
                }
                (Way::Gap(gap, end), Signal::Match(_)) => {
                    *end = base + at as u64;
                    gap.end(counter, clock, output);
                }
                (Way::Matcher(matcher, origin), _) => {
                    let read = search.context.scratch.read;
                    catch_up(matcher, origin, search, output, self.trail.at..at);
                    matcher.step(search, output, true, at < limit);
                    self.matched += search.context.scratch.read - read;
                }
            }
        }
    }

    fn read_block(&mut self, search: &mut Search<'_>, limit: usize) {
        let Search { context, dfas, candidates } = search;
        let dfa = &mut dfas.counted(context.program).forward;
        let offset = |dfa: &CountingDfa| dfa.cursor.map_or(0, |cursor| cursor.at);
        let before = offset(dfa);
        let has_candidate = !self.scans || self.lead.skip(context, dfa, candidates);
        self.leap = self.leap.map(|leap| if offset(dfa) > before { offset(dfa) } else { leap });
        if !has_candidate || offset(dfa) > limit {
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

    /// An offset before which no span to come starts, if the DFA tells one.
    pub(crate) fn floor(&self, search: &mut Search<'_>) -> usize {
        let dfa = &search.dfas.counted(search.context.program).forward;
        dfa.cursor
            .filter(|_| dfa.is_idle() && self.leap.unwrap_or(0) == 0)
            .map_or(0, |cursor| cursor.at)
    }

    /// Ends a piece of a stream, all of whose spans up to `limit` have been given. No span to come
    /// starts before `horizon`, an offset in the whole text that this may raise. Returns the first
    /// offset that is read again. With `saves_text`, that is never far behind.
    pub(crate) fn pause(
        &mut self,
        search: &mut Search<'_>,
        output: &mut Output,
        (limit, horizon): (usize, &mut u64),
        saves_text: bool,
    ) -> usize {
        let (context, floor) = (&search.context, horizon.saturating_sub(output.base) as usize);
        let dfa = &mut search.dfas.counted(context.program).forward;
        if self.leap.replace(0) > Some(floor) || dfa.cursor.is_some_and(|it| it.at < floor) {
            dfa.start::<false, _>(context, floor, Start::Unanchored);
            (self.trail, self.lead.asked_to) = (Trail { at: floor, clock: FIRST_CLOCK }, floor);
            if let Way::Matcher(matcher, origin) = &mut self.way {
                matcher.restart(floor);
                *origin = Some(floor);
            }
        }
        (self.is_through, self.lead.asked_to) = (false, self.lead.asked_to.max(floor));
        let behind = match &mut self.way {
            Way::Length(len) => *len,
            Way::Gap(gap, _) => gap.lead,
            Way::Matcher(matcher, origin) => {
                let (read_to, now) = (dfa.cursor.map_or(0, |it| it.at), output.base + limit as u64);
                self.trail.at = self.trail.at.max(floor);
                if self.trail.at > matcher.at {
                    matcher.restart(self.trail.at);
                    *origin = Some(self.trail.at);
                }
                *origin = origin.map(|origin| origin.max(self.trail.at));
                if context.plan.meters.ends_keeping(limit - origin.unwrap_or(matcher.at)) {
                    catch_up(matcher, origin, search, output, self.trail.at..read_to);
                    origin.take_if(|_| saves_text);
                }
                *horizon = origin.map_or(0, |origin| output.base + origin as u64).max(*horizon);
                if output.report != Report::Count && now - self.asked_at >= matcher.size() as u64 {
                    *horizon = matcher.leftmost(output).max(*horizon);
                    self.asked_at = now;
                }
                return origin.unwrap_or(matcher.at).min(read_to);
            }
        };
        self.trail
            .advance(context, self.trail.clock.max(dfa.clock.saturating_sub(behind)))
            .min(floor)
    }

    /// Follows a text that has lost its first `bytes` bytes.
    pub(crate) fn trim(&mut self, search: &mut Search<'_>, bytes: usize) {
        search.dfas.counted(search.context.program).forward.trim(bytes);
        self.trail.at = self.trail.at.saturating_sub(bytes);
        self.lead.asked_to = self.lead.asked_to.saturating_sub(bytes);
        if let Way::Matcher(matcher, origin) = &mut self.way {
            matcher.at -= bytes;
            origin.iter_mut().for_each(|origin| *origin -= bytes);
        }
    }
}

impl Trail {
    /// Moves on to a time, and returns its offset.
    #[inline]
    fn advance(&mut self, context: &Context<'_>, clock: u64) -> usize {
        let (mut at, mut units) = (self.at, (clock - self.clock) as usize);
        count_work(units / 16);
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

/// Brings the table matcher to the end of `stretch`, with every start that can be alive there. Those
/// that it does not have yet lie in that stretch. If its tickets scatter, it is run again from `origin`
/// with repeats written out.
fn catch_up(
    matcher: &mut Box<TableMatcher>,
    origin: &mut Option<usize>,
    search: &mut Search<'_>,
    output: &mut Output,
    Range { start: floor, end: to }: Range<usize>,
) {
    let Context { program, text, .. } = search.context;
    let earliest = to.saturating_sub(program.max_bytes(program.length.max));
    let mut from = search.context.align(earliest).max(floor);
    // Where each character takes one byte, the longest match has as many bytes as units.
    let near = to.saturating_sub(program.length.max);
    if near > from.max(matcher.at) + (to - near) / 64 && text[near..to].is_ascii() {
        from = near;
    }
    if from > matcher.at {
        matcher.restart(from);
        *origin = Some(from);
    }
    while !search.context.scratch.is_stopped() {
        if let (Some(origin), Some(Parked { is_scattered: true, .. })) =
            (*origin, matcher.parked.as_deref())
        {
            *matcher = TableMatcher::written(origin.max(from));
        }
        if matcher.at >= to {
            return;
        }
        matcher.step(search, output, false, true);
    }
}
