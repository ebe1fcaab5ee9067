//! The right answers, worked out from the backtracker by the definition of each call.

use std::collections::BTreeMap;
use std::ops::Range;

use glushkov::testing::syntax::{Bump, Tree};
use glushkov::testing::{Backtracker, OutOfBudget};

use super::answers::{Answers, MAX_SPANS, Row};
use crate::generate::Case;

/// The answers to every call, on a single regex and on a set.
pub fn answers(case: &Case) -> Result<Answers, OutOfBudget> {
    let arena = Bump::new();
    let trees = case.trees(&arena);
    let spans = trees.iter().map(|tree| backtracker(case, tree)?.spans(&case.text));
    let spans = spans.collect::<Result<Vec<_>, _>>()?;
    let single = preferred(case, &trees[0])?.and(from_spans(case, &spans[0]));
    Ok(single.and(of_set(case, &spans)))
}

fn backtracker<'a>(case: &Case, tree: &Tree<'a>) -> Result<Backtracker<'a>, OutOfBudget> {
    Backtracker::new(tree, case.options.utf8, 100_000 + 60 * case.text.len() as u64)
}

fn preferred(case: &Case, tree: &Tree<'_>) -> Result<Answers, OutOfBudget> {
    let mut matcher = backtracker(case, tree)?;
    let mut by_start = BTreeMap::new();
    for start in 0..=case.text.len() {
        by_start.extend(matcher.match_at(&case.text, start)?.map(|m| (start, Row::groups(m))));
    }
    let whole = |groups: &Vec<Row>| groups[0];
    let matches = iterate(&by_start, |groups| groups[0].end);
    let from_at = by_start.range(case.at..).next().map(|(_, groups)| groups);

    let mut answers = Answers::default();
    answers.add_bool("is_match", !matches.is_empty());
    answers.add_bool("is_match_at", from_at.is_some());
    answers.add("find", matches.first().copied().map(whole));
    answers.add("find_at", from_at.map(whole));
    answers.add("captures_at", from_at.into_iter().flatten().copied());
    answers.add("find_iter", matches.iter().copied().map(whole));
    answers.add("captures_iter", matches.iter().copied().flatten().copied());
    answers.add("find_per_start_iter", by_start.values().map(whole));
    Ok(answers)
}

/// Takes matches from the left so that none overlap and no empty one touches the one before.
fn iterate<M>(by_start: &BTreeMap<usize, M>, end: impl Fn(&M) -> usize) -> Vec<&M> {
    let mut last_end = None;
    let taken = by_start.iter().filter(|&(&start, found)| {
        let fits = last_end.is_none_or(|last| start >= last && end(found) > last);
        last_end = if fits { Some(end(found)) } else { last_end };
        fits
    });
    taken.map(|(_, found)| found).collect()
}

fn from_spans(case: &Case, spans: &[Range<usize>]) -> Answers {
    let rows: Vec<Row> = spans.iter().cloned().map(Row::span).collect();
    let longest_by_start: BTreeMap<usize, Row> = rows.iter().map(|&row| (row.start, row)).collect();
    let earliest = rows.iter().find(|row| row.start >= case.at);

    let mut answers = Answers::default();
    answers.add("shortest_match_at", earliest.map(|row| Row::number(row.end)));
    answers.add("find_per_end_iter", rows.chunk_by(|a, b| a.end == b.end).map(|run| run[0]));
    answers
        .add("find_longest_iter", iterate(&longest_by_start, |row| row.end).into_iter().copied());
    answers.add_count("count_overlapping", rows.len() as u128);
    for call in ["find_overlapping_iter", "for_each", "stream"] {
        answers.add(call, rows.iter().copied().take(MAX_SPANS));
    }
    answers
}

fn of_set(case: &Case, spans: &[Vec<Range<usize>>]) -> Answers {
    let numbered = spans.iter().enumerate();
    let mut rows: Vec<Row> =
        numbered.flat_map(|(i, spans)| spans.iter().map(move |s| Row::new(s.clone(), i))).collect();
    rows.sort();
    let matching = |at| {
        let patterns = 0..spans.len();
        patterns.filter(move |&i| spans[i].iter().any(|span| span.start >= at)).map(Row::number)
    };

    let mut answers = Answers::default();
    answers.add_bool("set.is_match", !rows.is_empty());
    answers.add("set.matches", matching(0));
    answers.add("set.matches_at", matching(case.at));
    for call in ["set.count_overlapping", "set.counter"] {
        answers.add_count(call, rows.len() as u128);
    }
    for call in [
        "set.counter.non_empty, whole",
        "set.counter.non_empty, line by line",
        "set.counter.non_empty",
    ] {
        answers.add_count(call, rows.iter().filter(|row| row.start < row.end).count() as u128);
    }
    for call in ["set.find_overlapping_iter", "set.stream"] {
        answers.add(call, rows.iter().copied().take(MAX_SPANS));
    }
    answers
}
