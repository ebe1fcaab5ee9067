//! Looks back from an offset for the starts that may be alive there.

use crate::automaton::{Direction, Node, Part};
use crate::search::dfa::{Dfas, Driver, Halt, LastAccept, Repeats, Start, count_work};
use crate::search::lookaround::Context;
use crate::search::plan::sizes::STRIDE;

/// An offset from `floor` on before which no match that is under way at `at` started.
///
/// A run backward sets out from every position at once, in the automaton whose counts have no bounds.
/// Its states can be as large as the pattern, so it has a meter, and only the longest match is then
/// left to go by.
pub(crate) fn horizon(
    context: &mut Context<'_>,
    dfas: &mut Dfas,
    at: usize,
    floor: usize,
) -> usize {
    let Context { program, plan, text, .. } = *context;
    // The next end may lie beyond a piece that is shorter than any match.
    let at = program.alphabet.floor(text, at.min(text.len())).max(floor);
    let back = |bytes: usize| at.saturating_sub(bytes).max(floor);
    let longest = program.max_bytes(program.length.max);
    let near = back(program.length.max);
    let is_narrow = near > floor && longest > at - near && text[near..at].is_ascii();
    count_work((at - near) / 32);
    let first = if is_narrow { near } else { context.align(back(longest)) };
    if plan.meters.is_short_way_back(at - first) {
        return first;
    }
    // What runs forward have spent on new states, this may spend to spare them.
    let saved = dfas.take_steps_by_start();
    let table = dfas.outline(program);
    table.stepped =
        table.stepped.saturating_sub(saved + plan.meters.bytes_as_steps((at - floor) as u64));
    let mut cursor = context.start::<true>(table, at, Start::Anchored);
    cursor.state = table.edit(cursor.state, 0, |threads| {
        let nodes = program.outline(Part::Patterns, Direction::Backward).pattern_nodes();
        *threads =
            nodes.filter(|it| matches!(it.1, Node::Position { .. })).map(|it| it.0).collect();
    });
    // The run may outlive the last start that it finds, as that of `"[^"]*"` does in a text with no quote.
    let (mut start, mut stride) = (LastAccept::NONE, STRIDE);
    while !plan.meters.ends_writing_out(Repeats::Written { stepped: table.stepped }, 0) {
        let pause = program.alphabet.floor(text, cursor.at.saturating_sub(stride)).max(first);
        if context.run_through::<true>(table, &mut cursor, pause, &mut start) == Halt::Dead
            || pause == first
        {
            return start.get().unwrap_or(at);
        }
        stride *= 2;
    }
    first
}
