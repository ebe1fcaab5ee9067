//! The searches within a range, from this crate and by their definitions.

use std::ops::{Range, RangeInclusive};

use glushkov::Anchor;
use glushkov::testing::syntax::Dialect::{Pcre, Python};
use glushkov::testing::{Backtracker, GroupRanges, OutOfBudget};

use super::answers::{Answers, Row, whole};
use super::plan::Built;
use super::prefixes;
use crate::generate::Case;

/// Each anchor, with the names of its calls for one search.
const ANCHORS: [(Anchor, [&str; 3]); 3] = [
    (Anchor::None, ["search", "search_captures", "set.search"]),
    (Anchor::Start, ["search, Start", "search_captures, Start", "set.search, Start"]),
    (Anchor::Both, ["search, Both", "search_captures, Both", "set.search, Both"]),
];

/// The one that the iterators get.
fn anchor_of(case: &Case) -> Anchor {
    [Anchor::None, Anchor::Start, Anchor::None, Anchor::Start, Anchor::Both][case.seed as usize % 5]
}

pub fn ours(case: &Case, built: &Built) -> Result<Answers, String> {
    macro_rules! ask {
        ($regex:ident, $set:ident, $input:expr) => {{
            let (mut answers, input) = (Answers::default(), $input.range(case.range()));
            for (anchor, [search, captures, set]) in ANCHORS {
                let input = input.anchor(anchor);
                answers.add(search, $regex.search(input).map(|m| Row::span(m.range())));
                let found = $regex.search_captures(input);
                let groups = found.iter().map(|c| c.iter().map(|m| Some(m?.range())));
                answers.add(captures, groups.flat_map(Row::groups));
                answers.add(set, $set.search(input).iter().map(Row::number));
            }
            let input = input.anchor(anchor_of(case));
            answers.add("search_iter", $regex.search_iter(input).map(|m| Row::span(m.range())));
            let all = $regex.search_captures_iter(input);
            let rows = all.flat_map(|c| Row::groups(c.iter().map(|m| Some(m?.range()))));
            answers.add("search_captures_iter", rows);
            answers.add(
                "set.search_iter",
                $set.search_iter(input).map(|m| Row::new(m.range(), m.pattern())),
            );
            answers
        }};
    }
    Ok(match built {
        Built::Str(regex, set) => ask!(regex, set, glushkov::Input::new(case.str())),
        Built::Bytes(regex, set) => ask!(regex, set, glushkov::bytes::Input::new(&case.text))
            .and(prefixes::ours(case, regex)?),
    })
}

/// `spans` are those of every pattern. The calls that take a set's patterns in order are here too.
pub fn expected(
    case: &Case,
    matchers: &mut [Backtracker<'_>],
    spans: &[Row],
) -> Result<Answers, OutOfBudget> {
    let (mut answers, range) = (Answers::default(), case.range());
    let mut add = |[plain, captures]: [&'static str; 2], found: &[Found]| {
        answers.add(plain, found.iter().map(|(_, groups)| Row::span(whole(groups))));
        answers.add(captures, found.iter().flat_map(|(_, groups)| Row::groups(groups.clone())));
    };
    let mut searcher = Searcher::new(case, &mut matchers[..1], spans);
    add(["search_iter", "search_captures_iter"], &searcher.all(range.clone(), anchor_of(case))?);
    for (anchor, [search, captures, _]) in ANCHORS {
        add([search, captures], searcher.first(range.clone(), anchor)?.as_slice());
    }
    for (anchor, [.., set]) in ANCHORS {
        let matches = |&i: &usize| spans.iter().any(|r| r.number == i && fits(r, &range, anchor));
        answers.add(set, (0..case.patterns.len()).filter(matches).map(Row::number));
    }

    let all = 0..case.text.len();
    let mut searcher = Searcher::new(case, matchers, spans);
    for (call, range, anchor) in [
        ("set.search_iter", range, anchor_of(case)),
        ("set.find_iter", all.clone(), Anchor::None),
        ("set.sliding_search, first", all, Anchor::None),
    ] {
        let tokens = searcher.all(range, anchor)?;
        answers.add(call, tokens.iter().map(|(pattern, groups)| Row::new(whole(groups), *pattern)));
    }
    let first = spans.iter().map(|row| row.number).min();
    let groups = first.map(|pattern| matchers[pattern].find_at(&case.text, 0)).transpose()?;
    answers.add("set.first_captures, pattern", first.map(Row::number));
    answers.add("set.first_captures", groups.flatten().into_iter().flat_map(Row::groups));
    Ok(if case.options.utf8 {
        answers
    } else {
        answers.and(prefixes::expected(case, &mut matchers[0])?)
    })
}

fn fits(span: &Row, range: &Range<usize>, anchor: Anchor) -> bool {
    match anchor {
        Anchor::None => span.start >= range.start && span.end <= range.end,
        Anchor::Start => span.start == range.start && span.end <= range.end,
        _ => (span.start..span.end) == *range,
    }
}

/// A pattern, and the groups of its match.
type Found = (usize, GroupRanges);

/// Searches for some patterns as for the branches of one alternation.
struct Searcher<'s, 'a> {
    case: &'s Case,
    matchers: &'s mut [Backtracker<'a>],
    /// A bit for each pattern that has a match from each offset. Trying the others again would
    /// spend the budget.
    starts: Vec<u64>,
}

impl<'s, 'a> Searcher<'s, 'a> {
    fn new(case: &'s Case, matchers: &'s mut [Backtracker<'a>], spans: &[Row]) -> Self {
        let mut starts = vec![0; case.text.len() + 1];
        spans.iter().for_each(|row| starts[row.start] |= 1 << row.number);
        Searcher { case, matchers, starts }
    }

    fn at(&mut self, at: usize, ends: RangeInclusive<usize>) -> Result<Option<Found>, OutOfBudget> {
        for (pattern, matcher) in self.matchers.iter_mut().enumerate() {
            if self.starts[at] >> pattern & 1 != 0
                && let Some(groups) = matcher.match_ending(&self.case.text, at, ends.clone())?
            {
                return Ok(Some((pattern, groups)));
            }
        }
        Ok(None)
    }

    fn first(
        &mut self,
        Range { start, end }: Range<usize>,
        anchor: Anchor,
    ) -> Result<Option<Found>, OutOfBudget> {
        let last = if anchor == Anchor::None { end } else { start.min(end) };
        let ends = if anchor == Anchor::Both { end..=end } else { 0..=end };
        (start..=last).find_map(|at| self.at(at, ends.clone()).transpose()).transpose()
    }

    fn all(&mut self, range: Range<usize>, anchor: Anchor) -> Result<Vec<Found>, OutOfBudget> {
        if anchor == Anchor::Both {
            return Ok(Vec::from_iter(self.first(range, anchor)?));
        }
        let (Range { start: mut at, end }, dialect) = (range, self.case.options.dialect);
        let mut all: Vec<Found> = Vec::new();
        while let Some(found) = self.first(at..end, anchor)? {
            let span = whole(&found.1);
            if dialect.is_some() || all.last().is_none_or(|last| whole(&last.1).end < span.end) {
                all.push(found);
            }
            at = if span.is_empty() { self.step(span.end) } else { span.end };
            if span.is_empty()
                && matches!(dialect, Some(Pcre | Python))
                && let Some(longer) = self.at(span.end, span.end + 1..=end)?
            {
                at = whole(&longer.1).end;
                all.push(longer);
            }
        }
        Ok(all)
    }

    /// One character on in a dialect that reads characters, and else one byte.
    fn step(&self, at: usize) -> usize {
        let Case { text, options, .. } = self.case;
        let next = text[at..text.len().min(at + 4)].utf8_chunks().next();
        let next = next.and_then(|chunk| chunk.valid().chars().next());
        let by_characters = options.dialect.is_some() && options.whole_characters();
        at + next.filter(|_| by_characters).map_or(1, char::len_utf8)
    }
}
