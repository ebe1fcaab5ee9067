//! All that a search writes to. A program is immutable, and each search borrows one of these.

use super::dfa::{Dfas, Repeats, Scratch};
use super::leftmost::{self, Batch, Counting, Iteration, Liveness, Trace};
use super::lookaround::{Context, Looks};
use super::overlap;
use super::plan::{Candidates, Plan, Query, Window};
use crate::automaton::Program;

#[derive(Clone, Debug)]
pub(super) struct Cache {
    pub(super) scratch: Scratch,
    looks: Looks,
    pub(super) dfas: Dfas,
    pub(super) candidates: Candidates,
    trace: Trace,
    counting: Option<Box<Counting>>,
    /// Present once it is in charge. It is as large as the text, so it is not kept for the next.
    pub(super) liveness: Option<Box<Liveness>>,
    pub(super) batch: Batch,
    pub(super) iteration: Iteration,
}

impl Cache {
    pub(super) fn new(program: &Program, limit: usize) -> Cache {
        Cache {
            scratch: Scratch::default(),
            looks: Looks::new(program, limit),
            dfas: Dfas::new(program, limit),
            candidates: Candidates::new(),
            trace: Trace::new(limit),
            counting: None,
            liveness: None,
            batch: Batch::default(),
            iteration: Iteration::default(),
        }
    }

    /// Forgets the last text, and prepares for `len` bytes of another.
    #[inline(always)]
    pub(super) fn begin(&mut self, plan: &Plan, len: usize, is_cut: bool, first: Option<Window>) {
        if plan.has_counters() {
            self.begin_counting(plan, len);
        }
        self.scratch.forget();
        self.looks.forget();
        self.batch.forget();
        self.candidates.begin(plan, len, is_cut, first);
    }

    #[inline(never)]
    fn begin_counting(&mut self, plan: &Plan, len: usize) {
        let Scratch { repeats, read, .. } = &mut self.scratch;
        *repeats = if plan.always_counts(len) {
            Repeats::Counted
        } else {
            plan.meters.debt(*repeats, *read)
        };
        self.counting.iter_mut().for_each(|counting| counting.forget());
        self.liveness = None;
    }

    #[inline(always)]
    pub(super) fn leftmost<'a>(
        &'a mut self,
        program: &'a Program,
        plan: &'a Plan,
        query: Query<'a>,
    ) -> leftmost::Search<'a> {
        self.iterating(program, plan, query).0
    }

    #[inline(always)]
    pub(super) fn iterating<'a>(
        &'a mut self,
        program: &'a Program,
        plan: &'a Plan,
        Query { text, end, anchor }: Query<'a>,
    ) -> (leftmost::Search<'a>, &'a mut Iteration) {
        let Cache { scratch, looks, dfas, candidates, trace, counting, liveness, batch, iteration } =
            self;
        let context = Context { program, plan, text, end, scratch, looks };
        (
            leftmost::Search {
                context,
                dfas,
                candidates,
                trace,
                counting,
                liveness,
                batch,
                anchor,
            },
            iteration,
        )
    }

    #[inline(always)]
    pub(super) fn overlap<'a>(
        &'a mut self,
        program: &'a Program,
        plan: &'a Plan,
        text: &'a [u8],
    ) -> overlap::Search<'a> {
        let leftmost::Search { context, dfas, candidates, .. } =
            self.leftmost(program, plan, Query::whole(text));
        overlap::Search { context, dfas, candidates }
    }
}
