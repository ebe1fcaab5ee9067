//! Lookaround against fancy-regex, on patterns that mean the same to both.

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::check::{Outcome, Verdict};
use crate::run;

/// No loop has a body that can be empty, since backtrackers end such loops in other ways. A
/// lookbehind has a fixed length, so the direction in which it is matched cannot show.
#[derive(Clone, Debug)]
struct Shared {
    pattern: String,
    text: String,
}

const ATOMS: &[&str] = &["a", "b", "é", ".", "[ab]", "[^a]", r"\w", r"\s", "(a)", "(?:a|b)"];

impl<'a> Arbitrary<'a> for Shared {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Shared> {
        let pattern = sequence(bytes, 2)? + &lookaround(bytes, 2)? + &sequence(bytes, 1)?;
        let text =
            (0..bytes.int_in_range(0..=90)?).map(|_| bytes.choose(&['a', 'a', 'b', 'b', 'é', ' ']));
        Ok(Shared { pattern, text: text.collect::<Result<_>>()? })
    }
}

fn sequence(bytes: &mut Unstructured<'_>, depth: usize) -> Result<String> {
    let mut pattern = String::new();
    for _ in 0..bytes.int_in_range(0..=2)? {
        let atom = *bytes.choose(ATOMS)?;
        pattern += &match bytes.int_in_range(0..=if depth > 0 { 6 } else { 3 })? {
            0 => atom.to_owned(),
            1 | 2 => {
                atom.to_owned() + bytes.choose(&["*", "+", "?", "*?", "+?", "{2}", "{1,3}"])?
            }
            3 => (*bytes.choose(&[r"\b", r"\B", "^", "$", "a"])?).to_owned(),
            4 => format!("(?:{}|{atom})", sequence(bytes, depth - 1)?),
            5 => {
                format!("(?:{}{atom}){}", lookaround(bytes, depth - 1)?, bytes.choose(&["", "+"])?)
            }
            _ => format!("({atom}{})", sequence(bytes, depth - 1)?),
        };
    }
    Ok(pattern)
}

fn lookaround(bytes: &mut Unstructured<'_>, depth: usize) -> Result<String> {
    let (sign, atom) = (bytes.choose(&["=", "!"])?, bytes.choose(ATOMS)?);
    if bytes.arbitrary()? {
        return Ok(format!("(?{sign}{}{atom})", sequence(bytes, depth)?));
    }
    let inner =
        if depth > 0 && bytes.ratio(1, 3)? { lookaround(bytes, depth - 1)? } else { String::new() };
    Ok(format!("(?<{sign}{atom}{inner}{})", bytes.choose(&["", "a", ".", "[ab]{2}"])?))
}

fn agrees(Shared { pattern, text }: &Shared) -> Verdict {
    let ours = glushkov::Regex::new(pattern).map_err(|error| error.to_string())?;
    let Ok(theirs) = fancy_regex::Regex::new(pattern) else { return Ok(Outcome::Discarded) };
    // In a loop it keeps a group from an earlier pass through a lookaround, and we clear it.
    let groups = if pattern.contains(")+") { 1 } else { usize::MAX };
    let mut found = false;
    for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
        let Ok(expected) = theirs.captures_from_pos(text.as_str(), at) else {
            return Ok(Outcome::Discarded);
        };
        let expected =
            expected.map(|c| Vec::from_iter(c.iter().take(groups).map(|m| Some(m?.range()))));
        let got = ours
            .captures_at(text, at)
            .map(|c| Vec::from_iter(c.iter().take(groups).map(|m| Some(m?.range()))));
        if got != expected {
            return Err(format!("from {at} we find {got:?}, and fancy-regex {expected:?}"));
        }
        found |= got.is_some();
    }
    Ok(Outcome::Checked { found, len: text.len() })
}

#[test]
#[ignore = "runs fancy-regex"]
fn lookaround_agrees_with_fancy_regex() {
    let tally = run(3000, agrees);
    assert!(tally.discarded < 0.05 && tally.found > 0.4, "{tally:?}");
}
