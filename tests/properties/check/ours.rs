//! What this crate says, through its public calls.

use glushkov::testing::syntax::{Extension, Kind};
use glushkov::{Mode, SlidingSearch, Stream, StreamError};

use super::answers::{Answers, Row, SPANS_WITH_GROUPS};
use super::calls::{leftmost_first, which_match};
use super::plan::{Built, with_built};
use crate::generate::{Case, count};

/// The calls that the `regex` crate has too.
pub fn shared(case: &Case, built: &Built) -> Result<Answers, String> {
    with_built!(built, case, |regex, set, text| {
        // Nothing that a cache keeps from another text may show in the answers.
        let other = &text[case.at..];
        let _ = (regex.captures(other), set.matches(other));
        Ok(leftmost_first!(regex, text, case.at).and(which_match!(set, text, case.at)))
    })
}

/// The other calls that pick one match from several.
pub fn modes(case: &Case, built: &Built) -> Result<Answers, String> {
    with_built!(built, case, |regex, set, text| {
        let mut answers = Answers::default();
        let first = set.first_captures(text);
        answers.add("set.first_captures, pattern", first.iter().map(|first| Row::number(first.0)));
        let groups = first.iter().map(|first| first.1.iter().map(|m| Some(m?.range())));
        answers.add("set.first_captures", groups.flat_map(Row::groups));
        answers.add("set.find_iter", set.find_iter(text).map(|m| Row::new(m.range(), m.pattern())));
        answers.add("shortest_match_at", regex.shortest_match_at(text, case.at).map(Row::number));
        answers.add(
            "find_per_start_iter",
            regex.find_per_start_iter(text).map(|m| Row::span(m.range())),
        );
        answers
            .add("find_per_end_iter", regex.find_per_end_iter(text).map(|m| Row::span(m.range())));
        answers
            .add("find_longest_iter", regex.find_longest_iter(text).map(|m| Row::span(m.range())));
        for (call, found) in [
            ("captures_overlapping_iter", regex.captures_overlapping_iter(text)),
            ("captures_per_start_iter", regex.captures_per_start_iter(text)),
            ("captures_per_end_iter", regex.captures_per_end_iter(text)),
            ("captures_longest_iter", regex.captures_longest_iter(text)),
        ] {
            let found = Vec::from_iter(found.step_by(case.at % 3 + 1).take(SPANS_WITH_GROUPS));
            let groups = found.iter().map(|groups| groups.iter().map(|m| Some(m?.range())));
            answers.add(call, groups.flat_map(Row::groups));
        }
        let (mut inspector, mut rows) = (set.inspect(text), Vec::new());
        let spans = set.find_overlapping_iter(text).map(|m| m.range()).take(SPANS_WITH_GROUPS);
        for range in spans.chain([case.range()]) {
            let Some(pattern) = inspector.pattern(range.clone()) else { continue };
            let groups = inspector.captures(pattern, range).ok_or("a span has no groups")?;
            rows.push(Row::number(pattern));
            rows.extend(Row::groups(groups.iter().map(|m| Some(m?.range()))));
        }
        answers.add("set.inspect", rows);
        for (calls, mode) in [
            (["sliding_search, first", "set.sliding_search, first"], Mode::First),
            (["sliding_search, per start", "set.sliding_search, per start"], Mode::PerStart),
            (["sliding_search, per end", "set.sliding_search, per end"], Mode::PerEnd),
            (["sliding_search, longest", "set.sliding_search, longest"], Mode::Longest),
        ] {
            for (call, search) in
                calls.into_iter().zip([regex.sliding_search(mode), set.sliding_search_in(mode)])
            {
                match search {
                    Ok(search) => answers.add(call, slid(case, search, mode)?),
                    Err(error) => justify(case, &error)?,
                }
            }
        }
        Ok(answers)
    })
}

/// The calls that list or count every span.
pub fn overlapping(case: &Case, built: &Built) -> Result<Answers, String> {
    with_built!(built, case, |regex, set, text| {
        // An iterator that is dropped half way must leave nothing behind in its cache.
        let _ = regex.find_overlapping_iter(&text[case.at..]).nth(1);
        let (mut answers, most) = (Answers::default(), case.scale.spans);
        let spans = regex.find_overlapping_iter(text).map(|m| Row::span(m.range()));
        answers.add("find_overlapping_iter", spans.take(most));
        // `for_each` has a loop of its own, which takes over from `next` anywhere and cannot be left.
        let mut spans = regex.find_overlapping_iter(text).map(|m| Row::span(m.range()));
        let mut rows: Vec<Row> = spans.by_ref().take(case.at.min(3)).collect();
        let total = regex.count_overlapping(text);
        if total <= most as u128 {
            spans.for_each(|row| {
                assert!(rows.len() < most, "`for_each` gives more than the {total} spans counted");
                rows.push(row);
            });
        } else {
            rows.extend(spans.take(most - rows.len()));
        }
        answers.add("for_each", rows);
        let spans = set.find_overlapping_iter(text).map(|m| Row::new(m.range(), m.pattern()));
        answers.add("set.find_overlapping_iter", spans.take(most));
        answers.add_count("count_overlapping", total);
        answers.add_count("set.count_overlapping", set.count_overlapping(text));
        answers.add_count("set.counter.non_empty, whole", set.counter().non_empty().finish(text));

        for (call, stream) in [("stream", regex.stream()), ("set.stream", set.stream())] {
            match stream {
                Ok(stream) => answers.add(call, streamed(case, stream)?),
                Err(error) => justify(case, &error)?,
            }
        }
        if let Ok(search) = set.sliding_search() {
            answers.add("set.sliding_search", slid(case, search, Mode::All)?);
        }
        for (call, mut counter) in
            [("set.counter", set.counter()), ("set.counter.non_empty", set.counter().non_empty())]
        {
            case.cut().for_each(|chunk| _ = counter.feed(chunk));
            answers.add_count(call, counter.finish(""));
        }
        let (mut start, mut count) = (0, 0);
        for end in (0..text.len()).filter(|&at| case.text[at] == b'\n') {
            let can_cut = set.can_cut_between(&text[..end], &text[end + 1..]);
            if set.stays_within_lines() && !can_cut {
                return Err(format!("the set stays within lines, but allows no cut after {end}"));
            }
            if can_cut {
                count += set.counter().non_empty().finish(&text[start..=end]);
                start = end + 1;
            }
        }
        count += set.counter().non_empty().finish(&text[start..]);
        answers.add_count("set.counter.non_empty, line by line", count);
        Ok(answers)
    })
}

fn streamed(case: &Case, mut stream: Stream) -> Result<Vec<Row>, String> {
    let (mut rows, mut horizon) = (Vec::new(), 0);
    let mut take = |spans: &mut dyn Iterator<Item = glushkov::Span>, horizon| {
        for span in spans.take(case.scale.spans - rows.len()) {
            if span.start() < horizon {
                return Err(format!("the stream gave {span:?} after the horizon {horizon}"));
            }
            rows.push(Row::new(span.start() as usize..span.end() as usize, span.pattern()));
        }
        Ok(())
    };
    // Spans that are not taken at once must wait their turn.
    let at_a_time = if case.seed.is_multiple_of(4) { 1 } else { usize::MAX };
    // Nothing of another text may show after a reset, and a clone must go on as the stream would.
    if case.seed.is_multiple_of(3) {
        let _ = stream.feed(&case.text[case.at..]).nth(2);
        stream.reset();
    }
    for (index, chunk) in case.cut().enumerate() {
        if index == case.at {
            let copy = stream.clone();
            let _ = std::mem::replace(&mut stream, copy).feed(&case.text).nth(2);
        }
        take(&mut stream.feed(chunk).take(at_a_time), horizon)?;
        horizon = horizon.max(stream.horizon());
    }
    take(&mut stream.finish(), horizon)?;
    Ok(rows)
}

/// Gives the search no more of the text than it asks for.
fn slid(case: &Case, mut search: SlidingSearch, mode: Mode) -> Result<Vec<Row>, String> {
    let (mut rows, mut len) = (Vec::new(), 0);
    let most = if mode == Mode::All { case.scale.spans } else { usize::MAX };
    for chunk in case.cut().map(Some).chain([None]) {
        len += chunk.map_or(0, <[u8]>::len);
        let at_once = if chunk.is_some() && case.seed.is_multiple_of(4) { 1 } else { usize::MAX };
        let (offset, settled) = (search.needed_from(), search.settled());
        let spans = search.feed(&case.text[offset as usize..len], offset, chunk.is_none());
        for span in spans.take(at_once.min(most - rows.len())) {
            let key =
                if matches!(mode, Mode::All | Mode::PerEnd) { span.end() } else { span.start() };
            if span.start() < offset || key < settled {
                return Err(format!("{mode:?} gave {span:?} from {offset}, settled to {settled}"));
            }
            rows.push(Row::new(span.start() as usize..span.end() as usize, span.pattern()));
        }
    }
    Ok(rows)
}

/// Only an unbounded repeat in a lookahead or an atomic group may be refused a stream, and not one
/// that is a possessive repeat of one ASCII character.
fn justify(case: &Case, refusal: &StreamError) -> Result<(), String> {
    let unbounded = |kind: Kind<'_>| matches!(kind, Kind::Repeat(repeat) if repeat.max.is_none());
    let looks_far = |kind: Kind<'_>| match kind {
        Kind::Look(look) => !look.behind && count(&look.body, &unbounded) > 0,
        Kind::Extension(Extension::Atomic(body)) => match body.kind {
            Kind::Repeat(repeat) if matches!(repeat.body.kind, Kind::Char('\0'..='\x7F')) => false,
            _ => count(body, &unbounded) > 0,
        },
        _ => false,
    };
    match case.count(looks_far) {
        0 => Err(format!("the stream was refused: {refusal}")),
        _ => Ok(()),
    }
}
