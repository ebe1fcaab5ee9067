//! Takes the counting DFA forward through a text, past the stretches that the scanners rule out.

use crate::automaton::Signal;
use crate::search::dfa::{CountingDfa, Driver, Start};
use crate::search::lookaround::Context;
use crate::search::plan::{Candidates, Window};

#[derive(Clone, Debug)]
pub(crate) struct Lead {
    /// The scanners have nothing to add before this offset.
    pub(crate) asked_to: usize,
}

impl Lead {
    /// Starts `dfa` anew at the next candidate, if no match can be under way. Returns whether there
    /// may be another match.
    #[inline]
    pub(crate) fn skip(
        &mut self,
        context: &mut Context<'_>,
        dfa: &mut CountingDfa,
        candidates: &mut Candidates,
    ) -> bool {
        let (program, Some(at)) = (context.program, dfa.cursor.map(|cursor| cursor.at)) else {
            return false;
        };
        // The table may never fall idle, as that of `a.{99}bbbbbbbb` does not, but every match ends.
        let (from, longest) = match dfa.is_idle() {
            true => (at, 0),
            false => (self.asked_to, program.max_bytes(program.length.max)),
        };
        if at < self.asked_to.saturating_add(longest) {
            return true;
        }
        let Some(Window { first, last, .. }) = candidates.next(context, context.align(from)) else {
            return false;
        };
        self.asked_to = last.max(at) + 1;
        if first > at {
            dfa.start::<false, _>(context, first, Start::Unanchored);
        }
        true
    }

    /// As `CountingDfa::advance`, and puts what it reads on the scanner's meter.
    #[inline]
    pub(crate) fn advance(
        context: &mut Context<'_>,
        dfa: &mut CountingDfa,
        candidates: &mut Candidates,
        limit: usize,
        visit: impl FnMut(Signal, usize, u64),
    ) -> bool {
        let read = context.scratch.read;
        let has_more = dfa.advance::<false, _>(context, limit, visit);
        candidates.overread(context.scratch.read - read);
        has_more
    }
}
