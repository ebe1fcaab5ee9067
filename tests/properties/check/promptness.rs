//! How soon a search of pieces calls a text final.

use glushkov::testing::syntax::{Extension, Kind};
use glushkov::{Mode, SlidingSearch};

use super::plan::{Built, Plan, with_built};
use super::verdict::{Outcome, Verdict};
use crate::generate::Case;

/// So few bytes, on an automaton of so few nodes, are never more than a search can afford to read again.
const LEN: usize = 16;
const SIZE: usize = 200;

/// After each byte, the run forward, the counters and liveness name the same first open start. Each
/// finds it in a way of its own. An assertion may make one of them wait for a further character.
pub fn all_ways_settle_alike(case: &Case) -> Verdict {
    let tests = |kind: Kind<'_>| {
        matches!(
            kind,
            Kind::Assertion(_)
                | Kind::Look(_)
                | Kind::Extension(Extension::Atomic(_) | Extension::Test(_))
        )
    };
    if case.count(tests) > 0 || case.size > SIZE {
        return Ok(Outcome::Discarded);
    }
    let case = &case.with_text(&case.text[..case.text.len().min(LEN)]);
    let (normal, plain) = (Plan::normal().tuning, Plan::plain().tuning);
    let mut holds_back = false;
    for mode in [Mode::First, Mode::PerStart, Mode::Longest] {
        let settled = |tuning| -> Result<Vec<u64>, String> {
            let built = Plan { tuning, ..Plan::normal() }.build(case)?;
            let search = with_built!(&built, case, |_, set, _text| set.sliding_search_in(mode));
            Ok(byte_by_byte(search.map_err(|error| error.to_string())?, &case.text))
        };
        let forward = settled(normal.written_out())?;
        // A table sees that a counter is full only after one more round, which has up to nine bytes here.
        for (tuning, lag) in [(plain.written_out(), 0), (plain.small(), 0), (normal.small(), 9)] {
            let other = settled(tuning)?;
            let least = std::iter::repeat_n(&0, lag).chain(&forward);
            if !least.zip(&other).zip(&forward).all(|((least, it), most)| least <= it && it <= most)
            {
                return Err(format!(
                    "{mode:?} settles {other:?} under {tuning:?}, not {forward:?}"
                ));
            }
        }
        holds_back |= forward.iter().zip(1..).any(|(&settled, len)| settled + 1 < len);
    }
    Ok(Outcome::checked(holds_back, case.text.len()))
}

fn byte_by_byte(mut search: SlidingSearch, text: &[u8]) -> Vec<u64> {
    let settled = (1..=text.len()).map(|len| {
        search.feed(&text[..len], 0, false).count();
        search.settled()
    });
    settled.collect()
}
