//! Each dialect against its real engine.
//!
//! A script reads lines of fields that are apart by spaces: flags, a pattern, and texts, each as the
//! hexadecimal of its UTF-8. For each it prints `invalid`, or the first match in every text as
//! `start-end` in characters, or `none`.

use std::io::{Seek, Write};
use std::process::Command;

use glushkov::redos::{Call, Dialect};
use glushkov::testing::syntax::{Bump, Error, parse_dialect, to_units};

use crate::claims::{Case, backtrack};

/// Pieces of syntax on which the dialects differ.
#[rustfmt::skip]
const SPELLINGS: &[&str] = &[
    "a", "b", "k", "é", "É", "😀", " ", "-", "#", "\n", ".", "^", "$", "|", "*", "+", "?", "{", "}", "]",
    "a{2}", "a{1,}", "a{2,1}", "a{,", "a{x}", "(a)", "(?:b)", "(?<n>a)", "(?P<n>a)", "(?'n'a)", "(?#c)",
    r"(a)\1", r"(?<n>.)\k<n>", "(?P<n>.)(?P=n)", r"(.)\g1", r"(.)\g{-1}", "(?>a)", "(?=a)", "(?<!a)", "(",
    ")", r"\d", r"\D", r"\s", r"\S", r"\w", r"\W", r"\h", r"\v", r"\R", r"\A", r"\Z", r"\a", r"\e", r"\f",
    r"\t", r"\cJ", r"\x41", r"\x4", r"\x{e9}", r"\u00e9", r"\u{e9}", r"\ud83d\ude00", r"\0", r"\012",
    r"\101", r"\8", r"\y", r"\-", r"\/", r"\Qa.\E", r"\pL", r"\p{Lu}", r"\P{Lu}", r"\p{Nope}", "[a-c]",
    "[^a]", "[]", "[^]", "[]a]", "[a-]", "[-a]", "[c-a]", r"[\w-.]", r"[a-\d]", r"[\b]", r"[\]]", r"[\1]",
    "[[a]]", "[[:alpha:]]", "[[:^digit:]]", "[a-z&&[^b]]", "[ #]", "[😀]", r"[^\W\d]", r"[\x00-\x7f]",
    "{2}", "{2}?", "(?i){2}", r"\N", "[}]", "[(|/]", "[..]", "[^^]", r"[\w--a--b]", r"[\w&&[a-c]&&b]", "[a&&&b]",
    "[ab--b]", "[a--]", r"[\w--a&&b]", r"[\-\&]", r"\p{Cs}", r"\P{Cs}", "(?:[[:<:]])", "(?:[[:>:]])", "[:alpha:]", "[=a=]", r"[.\].]", "[.a].]",
];
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "", "a", "aab", "Ab1 _", "b-a.", "é", "É!", "😀", "a\n", "\n\nb", "a\r\nb\r\n", "\r", "\u{2028}a",
    "\u{85}\u{A0}\u{FEFF}", "\u{1C}\u{B}\u{C}\t", "٣", "\u{212A}", "[]{}#/", "\0\u{1}\u{7}\u{8}\u{1B}", "a{,a{x}",
    "hRZye8", "pLp{Lu}", "Qa.E", "x4g1", "a&:",
];

fn spelled(dialect: Dialect, mut random: fastrand::Rng) -> Case {
    let flags = match dialect {
        Dialect::JavaScript => ["", "v", "i", "m", "s", "u", "iu"],
        Dialect::Python => ["", "", "i", "m", "s", "x", "ai"],
        Dialect::Java => ["", "iu", "i", "m", "s", "dm", "U"],
        _ => ["", "", "i", "m", "s", "x", "iu"],
    };
    let pattern =
        (0..random.usize(1..=3)).map(|_| SPELLINGS[random.usize(..SPELLINGS.len())]).collect();
    let texts = TEXTS.iter().map(|&text| text.to_owned()).collect();
    Case { pattern, dialect, flags: flags[random.usize(..flags.len())], call: Call::Search, texts }
}

/// What the script should print. `None` if the pattern is not covered, or too slow.
fn ours(case: &Case) -> Option<Vec<String>> {
    let arena = Bump::new();
    let tree = match parse_dialect(&arena, &case.pattern, case.dialect, case.flags) {
        Err(Error::Invalid(_)) => return Some(vec!["invalid".to_owned()]),
        tree => tree.ok()?,
    };
    let answer = |text: &String| {
        let read = if tree.reads_units { to_units(text) } else { text.into() };
        let whole = backtrack(case, text, 0)?.0.and_then(|groups| groups[0].clone());
        let chars = |at: usize| read[..at].chars().count();
        Some(whole.map_or("none".to_owned(), |whole| {
            format!("{}-{}", chars(whole.start), chars(whole.end))
        }))
    };
    case.texts.iter().map(answer).collect()
}

/// `differs` names the cases on which the installed version is known to differ from the dialect.
fn compare(dialect: Dialect, program: &str, script: &str, differs: fn(&Case, &str) -> bool) {
    let matching = crate::cases(12_000)
        .filter(|case| case.dialect == dialect)
        .map(|case| Case { call: Call::Search, ..case });
    let all = matching.chain(crate::random(5000).map(|random| spelled(dialect, random)));
    let compared =
        all.filter(|case| !differs(case, "a")).filter_map(|case| Some((ours(&case)?, case)));
    let (answers, cases): (Vec<Vec<String>>, Vec<Case>) = compared.unzip();
    let mut input = tempfile::tempfile().unwrap();
    for case in &cases {
        let hex = |text: &str| text.bytes().map(|byte| format!("{byte:02x}")).collect::<String>();
        let fields =
            [case.flags, &case.pattern].into_iter().chain(case.texts.iter().map(String::as_str));
        writeln!(input, "{}", fields.map(hex).collect::<Vec<_>>().join(" ")).unwrap();
    }
    input.rewind().unwrap();
    let script = format!("{}/tests/redos/engines/{script}", env!("CARGO_MANIFEST_DIR"));
    let output =
        Command::new(program).arg(script).stdin(input).output().expect("the engine is installed");
    let lines: Vec<&str> = str::from_utf8(&output.stdout).unwrap().lines().collect();
    assert_eq!(lines.len(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));

    let (mut compared, mut wrong) = (0, Vec::new());
    for ((case, ours), line) in cases.iter().zip(answers).zip(lines) {
        for ((ours, theirs), text) in ours.into_iter().zip(line.split(' ')).zip(&case.texts) {
            if !differs(case, text) {
                compared += 1;
                wrong.extend((ours != theirs).then(|| {
                    format!("{:?} /{} on {text:?}: {ours}, but {theirs}", case.pattern, case.flags)
                }));
            }
        }
    }
    wrong.dedup_by(|a, b| a.split(" on ").next() == b.split(" on ").next());
    wrong.sort_by_key(String::len);
    assert!(
        wrong.is_empty() && compared > 50_000,
        "{} patterns differ, in {compared} answers:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(30)].join("\n")
    );
}

/// In `(a+){2}+`, Python and Java make each round atomic, where their manuals say the whole.
fn has_possessive_group(case: &Case) -> bool {
    ["*", "+", "{2}", "{0,2}", "{2,}"]
        .iter()
        .any(|quantifier| case.pattern.contains(&format!("){quantifier}+")))
}

#[test]
#[ignore = "runs Node"]
fn javascript_matches_as_node_does() {
    compare(Dialect::JavaScript, "node", "node.js", |case, _| {
        // Under `v`, Node 20 finds no `[^]$` in `a`, against the standard.
        case.flags == "v" && case.pattern.contains("[^]")
    });
}

#[test]
#[ignore = "runs Python"]
fn python_matches_as_re_does() {
    compare(Dialect::Python, "python3", "python.py", |case, text| {
        // Before 3.14, `\B` fails in an empty text.
        text.is_empty() && case.pattern.contains(r"\B") || has_possessive_group(case)
    });
}

#[test]
#[ignore = "runs Java"]
fn java_matches_as_the_jdk_does() {
    compare(Dialect::Java, "java", "Jdk.java", |case, text| {
        // The JDK does not always unset a group when it backtracks, which a backreference shows.
        let shows_groups = (1..10).any(|group| case.pattern.contains(&format!(r"\{group}")));
        let repeats_group = case.pattern.contains("(?")
            || ["*", "+", "?", "{"].iter().any(|q| case.pattern.contains(&format!("){q}")));
        // Before 19, `\b` knows letters that `\w` does not.
        let wide_boundary = case.pattern.to_lowercase().contains(r"\b") && !text.is_ascii();
        // It expands a quote first, so that one can complete an escape.
        let splices = case.pattern.contains(r"\x4\Q");
        // A range that has `K` and not `k` misses the Kelvin sign, which `[K]` finds.
        let misses_kelvin = case.pattern.contains("--a") && text == "\u{212A}";
        // A counted `\R` never gives back half of a `\r\n`, though its definition would.
        let counts_breaks = case.pattern.contains(r"\R{");
        shows_groups && repeats_group
            || counts_breaks
            || misses_kelvin
            || wide_boundary
            || splices
            || has_possessive_group(case)
    });
}

#[test]
#[ignore = "runs PCRE2, from Python"]
fn pcre_matches_as_pcre2_does() {
    compare(Dialect::Pcre, "python3", "pcre2.py", |case, text| {
        // The script needs UTF mode to read characters, and that brings Unicode's cases with it.
        case.flags == "i" && !text.is_ascii()
    });
}
