//! Fills the groups of a match from the tags on its path. Those come from the last to the first, so
//! a slot keeps the first value that it gets.

use super::search::{Located, Search, Traced};
use super::span::{Span, UNSET, unset};
use super::trace::Trace;
#[cfg(feature = "bindings")]
use crate::automaton::Part;
use crate::automaton::{Direction, Look, LookId, Tag};
use crate::search::dfa::{Driver, LazyDfa, Repeats};
use crate::search::lookaround::{Context, LookTables};
use crate::syntax::Order;

/// In the first slot of a group that was unset, so that no earlier value is taken for it.
const CLEARED: usize = UNSET - 1;

impl Search<'_> {
    /// Writes every slot for a match that was just located.
    #[inline]
    pub(crate) fn fill_groups(&mut self, Located { span, traced }: Located, slots: &mut [usize]) {
        if traced == Traced::No
            && self.context.scratch.repeats == Repeats::Counted
            && self.fill_counted(span, slots).is_some()
        {
            return;
        }
        let (Search { context, dfas, trace, .. }, Span { start, end }) = (self, span);
        if traced == Traced::No {
            unset(slots);
            trace.run::<false>(context, &mut dfas.traced, start, end, slots);
        }
        if trace.leading_to(context, end).is_none() {
            slots.fill(UNSET);
        }
        if context.program.has_other_tags {
            apply_tags(context, trace, &dfas.traced, [start, end], slots);
            slots.iter_mut().filter(|slot| **slot == CLEARED).for_each(|slot| *slot = UNSET);
        } else {
            // The last value of a slot is its greatest, whether the run wrote it or the trace has it.
            trace.tags(context, &dfas.traced, start, end, |slot, at| {
                slots[slot] = slots[slot].wrapping_add(1).max(at + 1) - 1
            });
        }
        (slots[0], slots[1]) = (start, end);
    }

    /// The group that the preferred path through `span` closes last.
    #[cfg(feature = "bindings")]
    pub(crate) fn last_group(&mut self, Span { start, end }: Span) -> Option<usize> {
        last_closed(&mut self.context, self.trace, Part::Patterns, [start, end])
    }

    /// The same with counters, unless they leave it to the repeats that are written out.
    #[inline(never)]
    fn fill_counted(&mut self, span: Span, slots: &mut [usize]) -> Option<()> {
        let Search { context, dfas, trace, counting, .. } = self;
        let tags = counting.get_or_insert_default().tags(context, dfas, span)?;
        slots.fill(UNSET);
        apply(context, trace, slots, |_, _, visit| {
            tags.iter().rev().for_each(|&(tag, at)| visit(tag, at))
        });
        slots.iter_mut().filter(|slot| **slot == CLEARED).for_each(|slot| *slot = UNSET);
        (slots[0], slots[1]) = (span.start, span.end);
        Some(())
    }
}

#[inline(always)]
fn fill(slot: &mut usize, value: usize) {
    *slot = if *slot == UNSET { value } else { *slot };
}

/// Applies the tags of every kind on the path that was just traced from `start` to `end`.
#[inline(never)]
fn apply_tags(
    context: &mut Context<'_>,
    trace: &mut Trace,
    table: &LazyDfa,
    [start, end]: [usize; 2],
    slots: &mut [usize],
) {
    apply(context, trace, slots, |context, trace, visit| {
        trace.tags(context, table, start, end, visit)
    });
}

/// Applies the tags that `list` shows, from the last to the first.
#[inline(always)]
fn apply(
    context: &mut Context<'_>,
    trace: &mut Trace,
    slots: &mut [usize],
    list: impl FnOnce(&mut Context<'_>, &Trace, &mut dyn FnMut(usize, usize)),
) {
    // A lookaround's own run will overwrite the trace, so the tags are taken out first.
    let groups = context.program.groups.len();
    let (mut pending, mut is_pending) =
        (std::mem::take(&mut trace.pending), std::mem::take(&mut trace.is_pending));
    let first = pending.len();
    is_pending
        .reset(Tag::Look(context.program.looks.len() as LookId).encode(groups as u32) as usize);
    list(context, trace, &mut |tag, at| {
        pending.extend(is_pending.insert(tag as u32).then_some((tag, at)))
    });
    (trace.pending, trace.is_pending) = (pending, is_pending);
    for index in first..trace.pending.len() {
        let (tag, at) = trace.pending[index];
        match Tag::decode(tag as u32, groups as u32) {
            Tag::Slot(slot) => fill(&mut slots[slot as usize], at),
            Tag::Clear(group) => fill(&mut slots[2 * group as usize], CLEARED),
            Tag::Look(id) => fill_lookaround(context, trace, id, at, slots),
        }
    }
    trace.pending.truncate(first);
}

/// Matches a lookaround again where it was last passed.
fn fill_lookaround(
    context: &mut Context<'_>,
    trace: &mut Trace,
    id: LookId,
    at: usize,
    slots: &mut [usize],
) {
    context.with_look(id, |context, tables| {
        if let Some(path) = trace_lookaround(context, trace, tables, id, at) {
            apply_tags(context, trace, &tables.traced, path, slots);
        }
    });
}

/// Returns where the preferred path through the lookaround at `at` sets out, and where it ends.
fn trace_lookaround(
    context: &mut Context<'_>,
    trace: &mut Trace,
    LookTables { outward, traced: table, .. }: &mut LookTables,
    id: LookId,
    at: usize,
) -> Option<[usize; 2]> {
    let Look::Around(look) = &context.program.looks[id as usize] else { return None };
    Some(match (look.direction, look.order) {
        (Direction::Forward, _) => {
            [at, trace.run::<false>(context, table, at, context.text.len(), &mut [])?]
        }
        (Direction::Backward, Order::Backward) => {
            [at, trace.run::<true>(context, table, at, 0, &mut [])?]
        }
        (Direction::Backward, order) => {
            let start = match order {
                Order::LongestFirst => context.farthest::<true>(outward, at, 0)?,
                _ => context.nearest::<true>(outward, at, 0)?,
            };
            trace.run::<false>(context, table, start, at, &mut []);
            [start, at]
        }
    })
}

/// The group that the preferred path through `part` closes last, if it is read from left to right.
#[cfg(feature = "bindings")]
fn last_closed(
    context: &mut Context<'_>,
    trace: &mut Trace,
    part: Part,
    [from, to]: [usize; 2],
) -> Option<usize> {
    let (groups, direction) = (context.program.groups.len() as u32, Direction::of(to < from));
    let mut tags = super::liveness::Liveness::walk(context, part, direction, from, to);
    if direction == Direction::Backward {
        tags.reverse();
    }
    tags.into_iter().find_map(|(tag, at)| match Tag::decode(tag as u32, groups) {
        Tag::Slot(slot) => (slot % 2 == 1).then_some(slot as usize / 2),
        Tag::Clear(_) => None,
        Tag::Look(id) => context.with_look(id, |context, tables| {
            let path = trace_lookaround(context, trace, tables, id, at)?;
            last_closed(context, trace, Part::Look(id), path)
        }),
    })
}
