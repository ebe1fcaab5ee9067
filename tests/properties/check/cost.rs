//! What a call costs beside another way to the same answer, by the work counters.

use glushkov::testing::syntax::{Bump, Kind, Node};
use glushkov::testing::{take_steps, take_work};
use glushkov::{Anchor, Mode, SlidingSearch, bytes};

use super::plan::{Built, Plan};
use super::verdict::{Outcome, Verdict};
use crate::generate::Case;

/// How many times the work of its yardstick a call may do. Each counter adds as much again.
const MULTIPLE: u64 = 8;
/// What a text in pieces may cost more, for each byte and for each piece.
const PER_BYTE: u64 = 24;
const PER_PIECE: u64 = 64;
/// What filling the tables may cost for each node of the written-out automata.
const PER_NODE: u64 = 64;
/// What the meters allow before they have any text to their credit, with small sizes and normal ones.
const ALLOWANCE: [u64; 2] = [1 << 15, 1 << 21];

type Call = fn(&bytes::Regex, &bytes::RegexSet, &[u8]) -> usize;

/// The output may be quadratic, so a listing stops at a few spans for each byte.
fn listed(spans: impl Iterator, text: &[u8]) -> usize {
    spans.take(4 * text.len()).count()
}

fn anchored(regex: &bytes::Regex, text: &[u8], anchor: Anchor) -> usize {
    regex.search_captures_iter(bytes::Input::new(text).anchor(anchor)).count()
}

const CALLS: &[(&str, Call)] = &[
    ("is_match", |regex, _, text| regex.is_match(text).into()),
    ("find", |regex, _, text| regex.find(text).iter().len()),
    ("captures", |regex, _, text| regex.captures(text).iter().len()),
    ("find_iter", |regex, _, text| regex.find_iter(text).count()),
    ("captures_iter", |regex, _, text| regex.captures_iter(text).count()),
    ("search_captures_iter, at the start", |regex, _, text| anchored(regex, text, Anchor::Start)),
    ("search_captures_iter, at both ends", |regex, _, text| anchored(regex, text, Anchor::Both)),
    ("find_per_start_iter", |regex, _, text| regex.find_per_start_iter(text).count()),
    ("find_per_end_iter", |regex, _, text| regex.find_per_end_iter(text).count()),
    ("find_longest_iter", |regex, _, text| regex.find_longest_iter(text).count()),
    ("find_overlapping_iter", |regex, _, text| listed(regex.find_overlapping_iter(text), text)),
    ("count_overlapping", |regex, _, text| regex.count_overlapping(text) as usize),
    ("set.matches", |_, set, text| set.matches(text).iter().count()),
    ("set.find_iter", |_, set, text| set.find_iter(text).count()),
    ("set.count_overlapping", |_, set, text| set.count_overlapping(text) as usize),
];

/// A call on a whole text, and the same on its pieces. The second gives `None` if it refuses.
type Streamed = (&'static str, fn(&bytes::Regex, &bytes::RegexSet, &Case) -> Option<usize>);

const STREAMED: &[Streamed] = &[
    ("find_iter", |regex, _, case| slide(regex.sliding_search(Mode::First).ok()?, case)),
    ("find_per_start_iter", |re, _, case| slide(re.sliding_search(Mode::PerStart).ok()?, case)),
    ("find_per_end_iter", |regex, _, case| slide(regex.sliding_search(Mode::PerEnd).ok()?, case)),
    ("find_longest_iter", |regex, _, case| slide(regex.sliding_search(Mode::Longest).ok()?, case)),
    ("find_overlapping_iter", |regex, _, case| {
        let (mut stream, mut left) = (regex.stream().ok()?, 4 * case.text.len());
        for piece in case.cut() {
            left -= stream.feed(piece).take(left).count();
        }
        Some(4 * case.text.len() - left + stream.finish().take(left).count())
    }),
    ("set.count_overlapping", |_, set, case| {
        let mut counter = set.counter();
        case.cut().for_each(|piece| _ = counter.feed(piece));
        Some(counter.finish("") as usize)
    }),
];

fn slide(mut search: SlidingSearch, case: &Case) -> Option<usize> {
    let (mut len, mut found) = (0, 0);
    for piece in case.cut().map(Some).chain([None]) {
        len += piece.map_or(0, <[u8]>::len);
        let offset = search.needed_from();
        found += search.feed(&case.text[offset as usize..len], offset, piece.is_none()).count();
    }
    Some(found)
}

/// The answer to a call on patterns that were just built, and its work.
fn measure<T>(
    case: &Case,
    plan: Plan,
    call: impl FnOnce(&bytes::Regex, &bytes::RegexSet) -> T,
) -> Result<(T, u64), String> {
    let Built::Bytes(regex, set) = plan.build(case)? else {
        unreachable!("a case for costs is searched as bytes")
    };
    let _ = (take_work(), take_steps());
    Ok((call(&regex, &set), take_work() + take_steps()))
}

/// The plan of a case, and what its calls may cost whatever the text.
fn plan_and_allowance(case: &Case) -> (Plan, u64) {
    let (plan, is_normal) = (Plan::normal(), case.seed.is_multiple_of(8));
    let tuning = if is_normal { plan.tuning } else { plan.tuning.small() };
    let for_meters = (1 + case.lookarounds() as u64) * ALLOWANCE[usize::from(is_normal)];
    (Plan { tuning, ..plan }, for_meters + PER_NODE * case.size as u64)
}

/// About the counters in the automata of a case. A repeat may have copies of those inside it.
fn counters(case: &Case) -> u64 {
    fn under(node: &Node<'_>) -> u64 {
        let inner = node.children().iter().map(under).sum();
        match node.kind {
            Kind::Repeat(repeat) => match repeat.max.unwrap_or(repeat.min) {
                0 | 1 => inner,
                rounds => u64::from(rounds) * inner + 1,
            },
            _ => inner,
        }
    }
    case.trees(&Bump::new()).iter().map(|tree| under(&tree.root)).sum()
}

/// Takes the answer and the work of a call, and those of its yardstick.
fn compare(call: &str, got: (usize, u64), beside: (usize, u64), most: u64) -> Result<(), String> {
    if got.0 != beside.0 {
        Err(format!("{call} finds {}, and not {}", got.0, beside.0))
    } else if got.1 > most {
        Err(format!("{call} costs {} beside {}", got.1, beside.1))
    } else {
        Ok(())
    }
}

/// With counters, no call costs more than a fixed multiple of what it does with repeats written out.
pub fn counters_cost_little(case: &Case) -> Verdict {
    let ((plan, allowance), mut found) = (plan_and_allowance(case), false);
    let written = Plan { tuning: plan.tuning.written_out(), ..plan };
    for (name, call) in CALLS {
        let cost = |plan| measure(case, plan, |regex, set| call(regex, set, &case.text));
        let (counted, written) = (cost(plan)?, cost(written)?);
        let most = MULTIPLE * (1 + counters(case)) * written.1 + allowance;
        compare(&format!("`{name}` with counters"), counted, written, most)?;
        found |= counted.0 > 0;
    }
    Ok(Outcome::checked(found, case.text.len()))
}

/// In pieces, no call costs more than a fixed multiple of what it does on the whole text, with
/// scanners or without, and a constant for each byte and each piece.
pub fn pieces_cost_little(case: &Case) -> Verdict {
    let ((plan, allowance), mut found) = (plan_and_allowance(case), false);
    let constants = PER_BYTE * case.text.len() as u64 + PER_PIECE * case.cut().count() as u64;
    let more = allowance + (1 + case.lookarounds() as u64 + counters(case)) * constants;
    for (name, streamed) in STREAMED {
        let (Some(answer), work) = measure(case, plan, |regex, set| streamed(regex, set, case))?
        else {
            continue;
        };
        let (_, call) = CALLS.iter().find(|call| call.0 == *name).expect("each is a call");
        let cost =
            |tuning| measure(case, Plan { tuning, ..plan }, |re, set| call(re, set, &case.text));
        let whole = cost(plan.tuning)?.max(cost(plan.tuning.without_scanners())?);
        compare(&format!("`{name}` in pieces"), (answer, work), whole, MULTIPLE * whole.1 + more)?;
        found |= answer > 0;
    }
    Ok(Outcome::checked(found, case.text.len()))
}
