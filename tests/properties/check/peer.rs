//! What the `regex` crate says, where the two are meant to agree.

use glushkov::testing::syntax::{Assertion, Kind};

use super::answers::{Answers, Row};
use super::calls::{build, leftmost_first, which_match, with_api};
use crate::generate::Case;

/// `None` if the crate has no say on this case.
pub fn answers(case: &Case) -> Option<Answers> {
    if known_to_differ(case) {
        return None;
    }
    // Long repeats of Unicode classes take it many milliseconds to build.
    let limit = 1 << 20;
    with_api!(regex, case, |api, text| {
        let regex =
            build!(api::RegexBuilder::new(&case.patterns[0]), case.options, size_limit(limit));
        let set =
            build!(api::RegexSetBuilder::new(&case.patterns), case.options, size_limit(limit));
        let (regex, set) = (regex.ok()?, set.ok()?);
        Some(leftmost_first!(regex, text, case.at).and(which_match!(set, text, case.at)))
    })
}

fn known_to_differ(case: &Case) -> bool {
    // Looking behind at `a\x80`, it sees the `a` where we see an invalid byte.
    let stray = case.text.utf8_chunks().any(|chunk| matches!(chunk.invalid(), [0x80..=0xBF]));
    // With the line terminator `a`, its `is_match_at("a", 1)` misses `\b`.
    let word_ends_lines = case.options.line_terminator.is_ascii_alphanumeric();
    // With the line terminator `;`, its pass backward takes `\n` for one too. So `\>|z(?m:$)` matches
    // the `z` of `z\n`, and asking for groups may panic.
    let has_idle_feed = case.options.line_terminator != b'\n' && case.text.contains(&b'\n');
    case.options.dialect.is_some()
        || 0 < case.count(|kind| match kind {
            Kind::Look(_) | Kind::Extension(_) => true,
            Kind::Assertion(Assertion::Word { unicode, .. }) => stray && unicode || word_ends_lines,
            Kind::Assertion(Assertion::LineEnd(_)) => has_idle_feed,
            _ => false,
        })
}
