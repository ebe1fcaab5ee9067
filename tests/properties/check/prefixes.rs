//! The searches that the Python package makes on the beginning of a text.

use glushkov::bindings::{UNSET, captures, captures_in_prefix, first_bytes, last_group};
use glushkov::testing::{Backtracker, OutOfBudget};
use glushkov::{Anchor, bytes::Regex};

use super::answers::{Answers, Row};
use crate::generate::Case;

const CALLS: [(&str, Anchor); 3] = [
    ("in a prefix", Anchor::None),
    ("in a prefix, Start", Anchor::Start),
    ("in a prefix, Both", Anchor::Both),
];

/// The first offset from `at` on that is inside no character.
fn boundary(case: &Case, at: usize) -> usize {
    let len = case.text.len();
    (at..len).find(|&at| case.text[at] & 0xC0 != 0x80).unwrap_or(len)
}

/// As the package does, it takes a longer prefix until one settles the search.
pub fn ours(case: &Case, regex: &Regex) -> Result<Answers, String> {
    let (text, at) = (&case.text[..], boundary(case, case.range().start));
    let mut answers = Answers::default();
    for (call, anchor) in CALLS {
        let mut slots = vec![UNSET; 2 * regex.captures_len()];
        let sizes = [0, 1, 2, 3, 5, 8, 20, 200].into_iter().skip(case.seed as usize % 3);
        let settled = sizes
            .map(|size| &text[..boundary(case, at + size)])
            .find_map(|prefix| captures_in_prefix(regex, prefix, at, anchor, &mut slots));
        if !settled.unwrap_or_else(|| captures(regex, text, at..text.len(), anchor, &mut slots)) {
            answers.add(call, []);
            continue;
        }
        let groups = slots.chunks(2).map(|pair| (pair[0] != UNSET).then_some(pair[0]..pair[1]));
        let rows = Row::groups(groups);
        if text.get(slots[0]).is_some_and(|&byte| !first_bytes(regex)[usize::from(byte)]) {
            return Err(format!("the match at {} does not begin with a first byte", slots[0]));
        }
        // Only JavaScript unsets a group, and the real `re` judges which of the others is the last.
        if case.options.dialect == Some(glushkov::Dialect::Python) && slots[1] - slots[0] < 100 {
            let last = last_group(regex, text, slots[0]..slots[1]).unwrap_or(0);
            if (last == 0) != (rows.len() == 1) || rows.iter().all(|row| row.number != last) {
                return Err(format!("group {last} cannot be the last of {rows:?}"));
            }
        }
        answers.add(call, rows);
    }
    Ok(answers)
}

pub fn expected(case: &Case, matcher: &mut Backtracker<'_>) -> Result<Answers, OutOfBudget> {
    let at = boundary(case, case.range().start);
    let found = matcher.find_at(&case.text, at)?;
    let anchored =
        found.clone().filter(|groups| groups[0].as_ref().is_some_and(|span| span.start == at));
    let whole = matcher.match_ending(&case.text, at, case.text.len()..=case.text.len())?;
    let mut answers = Answers::default();
    for ((call, _), groups) in CALLS.into_iter().zip([found, anchored, whole]) {
        answers.add(call, groups.into_iter().flat_map(Row::groups));
    }
    Ok(answers)
}
