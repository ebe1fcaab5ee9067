//! The checks of one level of vector instructions. They need no test harness, so `tests/cross` runs
//! them on other processors too.

use std::iter::repeat_with;

use arbitrary::{Arbitrary, Unstructured};
use fastrand::Rng;
use glushkov::RegexSetBuilder;
use glushkov::testing::Tuning;

use crate::check::{Outcome, level_against_plain};
use crate::generate::{Case, Large};

/// Between them they reach each number of probes, each filter, skipping in both directions, and the
/// bit-parallel scanner with each operation and each kind of lane.
const PATTERNS: &[&str] = &[
    "world",
    "(?i)wor[a-m]d",
    "hello|world|or",
    "(?i)hello|world|other|label|drawl|older|lower|whorl|dwell|droll",
    r"(?-u)\w+\s+world",
    "(?-u)h[^!]*!",
    r"\b[a-z]{2,5}\b",
    r"\pL\pL ",
    r"\p{Lu}\p{Ll}+",
    r"(\w+) ([^ ]*)d",
];

/// Holds each vector operation against its definition, so many times.
pub fn operations(level: &str, rounds: usize) -> Result<(), String> {
    let (tuning, mut random) = (Tuning::of_level(level)[0], Rng::with_seed(1));
    (0..rounds).try_for_each(|_| tuning.check_vectors(&mut || random.u64(..)))
}

/// Runs all checks, and returns a line that says what has passed.
pub fn all(level: &str) -> Result<String, String> {
    const ROUNDS: usize = 200;
    const CASES: [usize; 2] = [300, 30];
    operations(level, ROUNDS)?;
    kernels(level)?;
    rule_set(level)?;
    let mut random = Rng::with_seed(1);
    let (mut matched, mut long) = (0, 0);
    for index in 0..CASES[0] + CASES[1] {
        let bytes: Vec<u8> = repeat_with(|| random.u8(..)).take(1000).collect();
        let bytes = &mut Unstructured::new(&bytes);
        let case = if index < CASES[0] {
            Case::arbitrary(bytes)
        } else {
            Large::arbitrary(bytes).map(|c| c.0)
        };
        if let Outcome::Checked { found, len } =
            check(&case.expect("any bytes do"), level, Some(2))?
        {
            (matched, long) = (matched + usize::from(found), long + usize::from(len > 2048));
        }
    }
    if matched < CASES[0] / 3 || long < CASES[1] / 20 {
        return Err(format!("only {matched} cases had a match, and {long} a long text"));
    }
    let cases = CASES[0] + CASES[1];
    Ok(format!(
        "passed {level}: {ROUNDS} rounds of each operation, {cases} cases under forced plans"
    ))
}

fn check(case: &Case, level: &str, plans: Option<usize>) -> Result<Outcome, String> {
    level_against_plain(case, level, plans).map_err(|error| format!("{error}\n{case:?}"))
}

/// Chance alone might miss a kernel. The text has a chunk of ASCII, and then every length of character.
fn kernels(level: &str) -> Result<(), String> {
    let ascii = format!("Hello world, {}or hello other world! ", "....".repeat(70)).repeat(7);
    let text = ascii + &"Привет 世界 hello 😀 world, he7d! ".repeat(8);
    let words = (0..60).map(|i| format!("{}{i}d|", ["wor", "he", "lo"][i % 3]));
    let many = words.collect::<String>() + "world";
    for pattern in PATTERNS.iter().copied().chain([&many[..]]) {
        let case = Case { chunks: vec![1000], ..Case::new(pattern, text.as_bytes()) };
        if !matches!(check(&case, level, None)?, Outcome::Checked { found: true, .. }) {
            return Err(format!("{pattern} has no match"));
        }
    }
    // Matches on either side of what a lane can hold.
    for (pattern, unit) in [("xa{0,60}y", "a"), ("xa+y", "a"), ("x[aé]+y", "é")] {
        let lengths = (25..33).chain(52..66);
        let text: String = lengths.map(|len| format!("x{}y ", unit.repeat(len))).collect();
        check(&Case { chunks: vec![1000], ..Case::new(pattern, text.as_bytes()) }, level, None)?;
    }
    Ok(())
}

/// A large set finds its literals with a kernel of its own.
fn rule_set(level: &str) -> Result<(), String> {
    let rules = (0..200).map(|i| format!(r"rule{i}-\d"));
    let set = RegexSetBuilder::new(rules).tuning(Tuning::of_level(level)[0]).build().unwrap();
    for rule in 0..200 {
        let text = format!("{}rule{rule}-7", "rule1-".repeat(rule / 6) + &" ".repeat(rule % 6));
        let matched = Vec::from_iter(set.matches(&text).iter());
        if matched != [rule] {
            return Err(format!("the rules {matched:?} match {text:?}"));
        }
    }
    Ok(())
}
