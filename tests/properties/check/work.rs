//! Linear time, shown by counting the bytes that a search reads.

use glushkov::testing::syntax::Kind;
use glushkov::testing::take_work;
use glushkov::{Anchor, Input, Mode, bindings, bytes};

use super::plan::{Built, Plan, with_built};
use super::verdict::{Outcome, Verdict};
use crate::generate::{Case, count};

/// How often a call may read the text, and how often more for each lookaround.
const PASSES: usize = 24;
/// What a meter may allow before it has any text to its credit.
const ALLOWANCE: usize = 1 << 16;

/// Every call reads at most a constant times the text. A quadratic one reads thousands of times more.
pub fn linear(case: &Case) -> Verdict {
    let len = case.text.len();
    let limit = (PASSES * len + ALLOWANCE) * (1 + case.lookarounds());
    let mut most = 0;
    let mut measure = |name: &str, call: &dyn Fn() -> usize| {
        take_work();
        call();
        let work = take_work() as usize;
        most = most.max(work);
        if work <= limit {
            Ok(())
        } else {
            Err(format!("`{name}` read {work} bytes of a text of {len}"))
        }
    };
    let built = Plan::normal().build(case)?;
    for anchor in [Anchor::None, Anchor::Start, Anchor::Both] {
        let range = 1..len.saturating_sub(1);
        measure("search_iter", &|| match &built {
            Built::Str(regex, _) => regex
                .search_iter(Input::new(case.str()).range(range.clone()).anchor(anchor))
                .count(),
            Built::Bytes(regex, _) => {
                let input = bytes::Input::new(&case.text).range(range.clone());
                regex.search_iter(input.anchor(anchor)).count()
            }
        })?;
    }
    if let Built::Bytes(regex, _) = &built {
        for anchor in [Anchor::None, Anchor::Start, Anchor::Both] {
            measure("captures_in_prefix", &|| {
                let slots = &mut vec![0; 2 * regex.captures_len()];
                bindings::captures_in_prefix(regex, &case.text, 0, anchor, slots).iter().len()
            })?;
        }
    }
    with_built!(&built, case, |regex, set, text| {
        measure("is_match", &|| regex.is_match(text).into())?;
        measure("find_iter", &|| regex.find_iter(text).count())?;
        measure("split", &|| regex.split(text).count())?;
        measure("replace_all", &|| regex.replace_all(text, &text[..0]).len())?;
        if !captures_in_lookaround(case) {
            measure("captures_iter", &|| regex.captures_iter(text).count())?;
        }
        measure("find_per_start_iter", &|| regex.find_per_start_iter(text).count())?;
        measure("find_per_end_iter", &|| regex.find_per_end_iter(text).count())?;
        measure("find_longest_iter", &|| regex.find_longest_iter(text).count())?;
        // The output may be quadratic, so a listing stops at as many spans as there are bytes.
        measure("find_overlapping_iter", &|| regex.find_overlapping_iter(text).take(len).count())?;
        measure("set.inspect", &|| {
            let mut inspector = set.inspect(text);
            (0..len).step_by(3).filter_map(|at| inspector.pattern(at..at + 1)).count()
        })?;
        measure("count_overlapping", &|| regex.count_overlapping(text) as usize)?;
        measure("set.matches", &|| set.matches(text).len())?;
        measure("set.is_match", &|| set.is_match(text).into())?;
        measure("set.first_captures", &|| set.first_captures(text).map_or(0, |first| first.0))?;
        measure("set.find_iter", &|| set.find_iter(text).count())?;
        measure("set.count_overlapping", &|| set.count_overlapping(text) as usize)?;
        measure("set.counter", &|| {
            let mut counter = set.counter();
            case.text.chunks(1000).for_each(|chunk| _ = counter.feed(chunk));
            counter.finish("") as usize
        })?;
    });
    with_built!(&built, case, |regex, _set, text| {
        // Short spans have their groups worked out at once, and a text in pieces is read in part again.
        let limit = 8 * limit + (1 << 20);
        let measure = |name: &str, call: &dyn Fn()| {
            take_work();
            call();
            match take_work() as usize {
                work if work > limit => {
                    Err(format!("`{name}` read {work} bytes of a text of {len}"))
                }
                _ => Ok(()),
            }
        };
        if !captures_in_lookaround(case) {
            measure("captures_per_start_iter", &|| {
                regex.captures_per_start_iter(text).for_each(|caps| _ = caps.get_match());
            })?;
        }
        for mode in [Mode::First, Mode::PerStart, Mode::PerEnd, Mode::Longest] {
            measure("sliding_search", &|| {
                let Ok(mut search) = regex.sliding_search(mode) else { return };
                for end in (0..len).step_by(50).chain([len]) {
                    search.feed(&case.text[..end], 0, end == len).count();
                }
            })?;
        }
    });
    Ok(Outcome::checked(most >= len, len))
}

/// Filling such a group reads the lookaround's own match again for each match.
fn captures_in_lookaround(case: &Case) -> bool {
    let captures = |kind: Kind<'_>| matches!(kind, Kind::Group(group) if group.index.is_some());
    0 < case.count(|kind| matches!(kind, Kind::Look(look) if count(&look.body, &captures) > 0))
}
