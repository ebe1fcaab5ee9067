//! The match table of `explain` beside the backtracker's spans.

use std::collections::BTreeSet;

use glushkov::bytes::RegexBuilder;
use glushkov::explain::{Automaton, Error};

use super::calls::build_ours;
use super::reference::{spans, within_budget};
use super::verdict::{Outcome, Verdict, same};
use crate::generate::Case;

/// Each row of the table finishes the spans that end there.
pub fn table_against_backtracker(case: &Case) -> Verdict {
    // `explain` takes a builder for bytes, in which a dialect may read a pattern otherwise.
    if case.options.utf8 && case.options.dialect.is_some() {
        return Ok(Outcome::Discarded);
    }
    let Some((case, spans)) = within_budget(case, |case, trees| spans(case, &trees[..1])) else {
        return Ok(Outcome::Discarded);
    };
    let mut builder = RegexBuilder::new(&case.patterns[0]);
    build_ours!(&mut builder, case.options).map_err(|error| format!("refused: {error}"))?;
    let rows = match Automaton::new(&builder).and_then(|automaton| automaton.table(&case.text)) {
        Ok(rows) => rows,
        Err(Error::Pattern(error)) => return Err(format!("refused: {error}")),
        Err(_) => return Ok(Outcome::Discarded),
    };
    let finished = rows.iter().flat_map(|row| {
        let starts = row.finished.iter().flat_map(|state| &row.starts[state]);
        starts.map(|&start| (start, row.offset))
    });
    // An empty match inside a character has no row.
    let is_shown = |end| rows.binary_search_by_key(&end, |row| row.offset).is_ok();
    let shown = spans.iter().filter(|span| span.start < span.end || is_shown(span.end));
    same!(
        BTreeSet::from_iter(finished),
        BTreeSet::from_iter(shown.map(|span| (span.start, span.end)))
    );
    Ok(Outcome::checked(spans.iter().any(|span| span.start < span.end), case.text.len()))
}
