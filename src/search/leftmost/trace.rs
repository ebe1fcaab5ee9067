//! Reads the groups of a match off the run that found it.
//!
//! Where all threads pass the same marks, the run writes the slots itself. Otherwise the state records
//! where its threads came from, so the path of the winner can be followed back through the states of
//! the run. Steps that change nothing are not even written down. If the record grows too long, or its
//! states are flushed, liveness and the walk do the job instead.

use super::liveness::Liveness;
use super::recorder::{Recorder, run_direct};
use super::span::UNSET;
use crate::automaton::{NodeSet, marks_on};
use crate::search::dfa::{Driver, Halt, LazyDfa, Policy, Start, State};
use crate::search::lookaround::Context;

/// The tagged steps of the last traced run.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    steps: Vec<(State, usize)>,
    max_steps: usize,
    /// The last accepting state, its offset and the number of steps, if `steps` is of use.
    accept: Option<(State, usize, usize)>,
    /// The tags that wait to be applied, and the set of those in the latest batch.
    pub(super) pending: Vec<(usize, usize)>,
    pub(super) is_pending: NodeSet,
}

impl Trace {
    pub(crate) fn new(limit: usize) -> Trace {
        let max_steps = limit / size_of::<(State, usize)>();
        Trace {
            steps: Vec::new(),
            max_steps,
            accept: None,
            pending: Vec::new(),
            is_pending: NodeSet::default(),
        }
    }

    /// The end of the preferred match from `start`, reading no further than `limit`. A direct table
    /// writes to `slots`, which must be unset.
    #[inline]
    pub(crate) fn run<const BACK: bool>(
        &mut self,
        context: &mut Context<'_>,
        table: &mut LazyDfa,
        start: usize,
        limit: usize,
        slots: &mut [usize],
    ) -> Option<usize> {
        let flushes = table.flushes;
        let mut cursor = context.start::<BACK>(table, start, Start::Anchored);
        let (mut len, mut end, mut accept) = (0, UNSET, cursor.state);
        let mut whole = true;
        loop {
            if len == self.steps.len() && len <= self.max_steps / 2 {
                self.steps.resize((2 * len).max(16), (cursor.state, 0));
            } else if len == self.steps.len() {
                (len, whole) = (0, false);
            }
            let mut recorder = Recorder { steps: &mut self.steps, len, end, accept };
            let halt = match !BACK && table.policy == Policy::Direct {
                true => run_direct(context, table, &mut cursor, limit, &mut recorder, slots),
                false => match context.run::<BACK, _>(table, &mut cursor, limit, &mut recorder) {
                    Halt::Limit => {
                        context.finish::<BACK>(table, &mut cursor, &mut recorder);
                        Halt::Limit
                    }
                    halt => halt,
                },
            };
            Recorder { len, end, accept, .. } = recorder;
            if !matches!(halt, Halt::Stopped(_)) {
                self.accept = (whole && table.flushes == flushes).then_some((accept, end, len));
                return (end != UNSET).then_some(end);
            }
        }
    }

    /// The last step of the last run and the number before it, if that run leads to `end`. It may have
    /// preferred another.
    #[inline(always)]
    pub(super) fn leading_to(&self, context: &Context<'_>, end: usize) -> Option<(State, usize)> {
        let (state, _, len) = self.accept.filter(|accept| accept.1 == end)?;
        context.plan.meters.allows_trace().then_some((state, len))
    }

    /// Shows `visit` the encoded tags on the preferred path from `start` to `end`, each with its
    /// offset, from the last to the first. The last run set out from `start`. Those that
    /// it wrote itself are left out, if it leads to `end`.
    #[inline]
    pub(super) fn tags(
        &self,
        context: &mut Context<'_>,
        table: &LazyDfa,
        start: usize,
        end: usize,
        mut visit: impl FnMut(usize, usize),
    ) {
        let Some((accepting, len)) = self.leading_to(context, end) else {
            let tags = Liveness::walk(context, table.part, table.direction, start, end);
            return tags.into_iter().for_each(|(tag, at)| visit(tag, at));
        };
        let is_before = |step: &(State, usize)| step.1.abs_diff(start) < end.abs_diff(start);
        let len = self.steps[..len].iter().rposition(is_before).map_or(0, |last| last + 1);
        // The match's own link comes after those of the threads.
        let mut thread = table.key(accepting).threads().len();
        let last = (accepting, end);
        let (mut steps, mut step) = (self.steps[..len].iter(), Some(&last));
        while let Some(&(state, at)) = step {
            let links = table.links(state);
            let [parent, trail] = links[thread];
            marks_on(links, trail).for_each(|tag| visit(tag, at));
            (thread, step) = (parent as usize, steps.next_back());
        }
    }
}
