//! The right answers, worked out from the backtracker by the definition of each call.

use std::collections::BTreeMap;

use glushkov::testing::syntax::{Bump, Tree};
use glushkov::testing::{Backtracker, GroupRanges, OutOfBudget};

use super::answers::{Answers, Row, SPANS_WITH_GROUPS, whole};
use super::ranges;
use crate::generate::Case;

/// The answers to the calls that list or count every span.
pub fn overlapping(case: &Case, trees: &[Tree<'_>]) -> Result<Answers, OutOfBudget> {
    let rows = spans(case, trees)?;
    let first = || rows.iter().copied().filter(|row| row.number == 0);

    let mut answers = Answers::default();
    answers.add_count("count_overlapping", first().count() as u128);
    for call in ["find_overlapping_iter", "for_each", "stream"] {
        answers.add(call, first().take(case.scale.spans));
    }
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
    for call in ["set.find_overlapping_iter", "set.stream", "set.sliding_search"] {
        answers.add(call, rows.iter().copied().take(case.scale.spans));
    }
    Ok(answers)
}

/// The answers to the calls that pick one match from several, or say which patterns match.
pub fn picking(case: &Case, trees: &[Tree<'_>]) -> Result<Answers, OutOfBudget> {
    let rows = spans(case, trees)?;
    let first: Vec<Row> = rows.iter().copied().filter(|row| row.number == 0).collect();
    let by_start = preferred(case, &trees[0])?;
    let single = from_preferred(case, &by_start, &matches(case, &trees[0])?);
    let mut matchers =
        trees.iter().map(|tree| backtracker(case, tree)).collect::<Result<Vec<_>, _>>()?;
    let in_range = ranges::expected(case, &mut matchers, &rows)?;
    let chosen = from_spans(case, &first, &mut backtracker(case, &trees[0])?)?;
    Ok(single.and(chosen).and(of_set(case, &rows, trees)?).and(in_range))
}

fn backtracker<'a>(case: &Case, tree: &Tree<'a>) -> Result<Backtracker<'a>, OutOfBudget> {
    let (base, per_byte) = case.scale.steps;
    Backtracker::new(
        tree,
        case.options.whole_characters(),
        (base + per_byte * case.text.len()) as u64,
    )
}

/// Every span of every pattern, in the order of a listing.
pub fn spans(case: &Case, trees: &[Tree<'_>]) -> Result<Vec<Row>, OutOfBudget> {
    let mut rows = Vec::new();
    for (pattern, tree) in trees.iter().enumerate() {
        let spans = backtracker(case, tree)?.spans(&case.text)?;
        rows.extend(spans.into_iter().map(|span| Row::new(span, pattern)));
    }
    rows.sort();
    Ok(rows)
}

/// The groups of the preferred match at each start that has one.
pub fn preferred(case: &Case, tree: &Tree<'_>) -> Result<Vec<GroupRanges>, OutOfBudget> {
    let mut matcher = backtracker(case, tree)?;
    let starts = 0..=case.text.len();
    starts.filter_map(|start| matcher.match_at(&case.text, start).transpose()).collect()
}

/// The groups of each match of an iteration.
pub fn matches(case: &Case, tree: &Tree<'_>) -> Result<Vec<GroupRanges>, OutOfBudget> {
    backtracker(case, tree)?.find_all(&case.text)
}

/// Takes spans from the left so that none overlap. In our own syntax, no empty one touches the one
/// before.
fn apart(case: &Case, by_start: impl Iterator<Item = Row>) -> impl Iterator<Item = Row> {
    let (mut last_end, may_touch) = (None, case.options.dialect.is_some());
    by_start.filter(move |&Row { start, end, .. }| {
        let fits = last_end.is_none_or(|last| start >= last && (may_touch || end > last));
        last_end = if fits { Some(end) } else { last_end };
        fits
    })
}

fn from_preferred(case: &Case, by_start: &[GroupRanges], matches: &[GroupRanges]) -> Answers {
    let span = |groups: &GroupRanges| Row::span(whole(groups));
    let rows = |groups: &GroupRanges| Row::groups(groups.iter().cloned());
    let from_at = by_start.iter().find(|groups| whole(groups).start >= case.at);

    let mut answers = Answers::default();
    answers.add_bool("is_match", !matches.is_empty());
    answers.add_bool("is_match_at", from_at.is_some());
    answers.add("find", by_start.first().map(span));
    answers.add("find_at", from_at.map(span));
    answers.add("captures_at", from_at.into_iter().flat_map(rows));
    answers.add("find_iter", matches.iter().map(span));
    answers.add("captures_iter", matches.iter().flat_map(rows));
    answers.add("sliding_search, first", matches.iter().map(span));
    for call in ["find_per_start_iter", "sliding_search, per start"] {
        answers.add(call, by_start.iter().map(span));
    }
    answers.add("captures_per_start_iter", sample(case, by_start).flat_map(rows));
    answers
}

/// Those whose groups are checked.
fn sample<'a, T>(case: &Case, all: &'a [T]) -> impl Iterator<Item = &'a T> {
    all.iter().step_by(case.at % 3 + 1).take(SPANS_WITH_GROUPS)
}

/// The groups of the most preferred way to match exactly this span.
fn groups_of(
    case: &Case,
    matcher: &mut Backtracker<'_>,
    span: &Row,
) -> Result<Vec<Row>, OutOfBudget> {
    let groups = matcher.match_ending(&case.text, span.start, span.end..=span.end)?;
    Ok(groups.into_iter().flat_map(Row::groups).collect())
}

/// Of the spans in the order of a listing, the first at each end.
fn per_end(rows: &[Row]) -> Vec<Row> {
    rows.chunk_by(|a, b| a.end == b.end).map(|run| run[0]).collect()
}

fn longest(case: &Case, rows: &[Row]) -> Vec<Row> {
    let mut by_start: Vec<Option<Row>> = vec![None; case.text.len() + 1];
    for &row in rows {
        if by_start[row.start].is_none_or(|other| other.end < row.end) {
            by_start[row.start] = Some(row);
        }
    }
    apart(case, by_start.into_iter().flatten()).collect()
}

fn from_spans(
    case: &Case,
    rows: &[Row],
    matcher: &mut Backtracker<'_>,
) -> Result<Answers, OutOfBudget> {
    let earliest = rows.iter().find(|row| row.start >= case.at);

    let mut answers = Answers::default();
    answers.add("shortest_match_at", earliest.map(|row| Row::number(row.end)));
    let (per_end, longest) = (per_end(rows), longest(case, rows));
    for (call, spans) in [
        ("find_per_end_iter", &per_end),
        ("sliding_search, per end", &per_end),
        ("find_longest_iter", &longest),
        ("sliding_search, longest", &longest),
    ] {
        answers.add(call, spans.iter().copied());
    }
    for (call, spans) in [
        ("captures_overlapping_iter", rows),
        ("captures_per_end_iter", &per_end),
        ("captures_longest_iter", &longest),
    ] {
        let groups = sample(case, spans).map(|span| groups_of(case, matcher, span));
        answers.add(call, groups.collect::<Result<Vec<_>, _>>()?.concat());
    }
    Ok(answers)
}

fn of_set(case: &Case, rows: &[Row], trees: &[Tree<'_>]) -> Result<Answers, OutOfBudget> {
    let matching = |at| {
        let matches = move |&i: &usize| rows.iter().any(|row| row.number == i && row.start >= at);
        (0..case.patterns.len()).filter(matches).map(Row::number)
    };
    let mut answers = Answers::default();
    answers.add_bool("set.is_match", !rows.is_empty());
    answers.add("set.matches", matching(0));
    answers.add("set.matches_at", matching(case.at));
    answers.add("set.sliding_search, per end", per_end(rows));
    answers.add("set.sliding_search, longest", longest(case, rows));
    let (mut firsts, mut per_start) = (BTreeMap::new(), Vec::new());
    for row in rows {
        firsts
            .entry(row.start)
            .and_modify(|first| *first = row.number.min(*first))
            .or_insert(row.number);
    }
    let mut matchers =
        trees.iter().map(|tree| backtracker(case, tree)).collect::<Result<Vec<_>, _>>()?;
    for (start, pattern) in firsts {
        let groups = matchers[pattern].match_at(&case.text, start)?;
        per_start.extend(groups.map(|groups| Row::new(whole(&groups), pattern)));
    }
    answers.add("set.sliding_search, per start", per_start);
    let mut inspected = Vec::new();
    let spans = rows.iter().map(|row| row.start..row.end).take(SPANS_WITH_GROUPS);
    for range in spans.chain([case.range()]) {
        let Some(first) = rows.iter().find(|row| (row.start..row.end) == range) else { continue };
        inspected.push(Row::number(first.number));
        inspected.extend(groups_of(case, &mut backtracker(case, &trees[first.number])?, first)?);
    }
    answers.add("set.inspect", inspected);
    Ok(answers)
}

/// What `judge` says, on a text cut down until the backtracker's budget suffices.
pub fn within_budget<T>(
    case: &Case,
    judge: impl Fn(&Case, &[Tree<'_>]) -> Result<T, OutOfBudget>,
) -> Option<(Case, T)> {
    let (arena, mut case) = (Bump::new(), case.clone());
    let trees = case.trees(&arena);
    loop {
        match judge(&case, &trees) {
            Ok(answer) => return Some((case, answer)),
            Err(_) if case.text.len() < 6 => return None,
            Err(_) => case = case.with_text(&case.text[..case.text.len() / 3]),
        }
    }
}
