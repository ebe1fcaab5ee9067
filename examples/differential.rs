//! Before a switch, checks that this crate and `regex` find the same matches and groups in a text:
//! `cargo run --example differential [PATTERN FILE]`.

use std::error::Error;
use std::ops::Range;
use std::{env, fs};

type Groups = Vec<Option<Range<usize>>>;

/// The two crates have the same calls, but no trait in common.
macro_rules! all_groups {
    ($krate:ident, $pattern:expr, $text:expr) => {{
        let regex = $krate::Regex::new($pattern)?;
        let groups = |found: $krate::Captures<'_>| found.iter().map(|m| Some(m?.range())).collect();
        regex.captures_iter($text).map(groups).collect::<Vec<Groups>>()
    }};
}

fn main() -> Result<(), Box<dyn Error>> {
    let (pattern, text) = match &env::args().collect::<Vec<String>>()[1..] {
        [pattern, path] => (pattern.clone(), fs::read_to_string(path)?),
        [] => (r"(\w+?)(a|an)+\b|(\d+)".to_owned(), include_str!("sample.txt").to_owned()),
        _ => return Err("usage: differential [PATTERN FILE]".into()),
    };
    let (ours, theirs) =
        (all_groups!(glushkov, &pattern, &text), all_groups!(regex, &pattern, &text));
    if let Some(i) = (0..=ours.len()).find(|&i| ours.get(i) != theirs.get(i)) {
        return Err(
            format!("match {i}: {:?}, but regex has {:?}", ours.get(i), theirs.get(i)).into()
        );
    }
    println!("{} matches, with the same groups in both crates", ours.len());
    Ok(())
}
