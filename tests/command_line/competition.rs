//! Patterns that compete, of which some can match empty.

use glushkov::Regex;

use crate::find::{FIND, MODES, find};
use crate::{Folder, records};

#[test]
fn a_blank_line_or_a_star_hides_no_later_pattern() {
    for middle in ["", "x*", r"\b", "(?=g)", "(?>y?)", r"(z?)\1"] {
        let folder =
            Folder::new(FIND, &[("rules", format!("AKIA\\w+\n{middle}\nghp_\\w+\n").as_bytes())]);
        for mode in ["first", "longest", "per-start", "per-end"] {
            for option in ["-n", "-w", "--dialect=pcre", "--dialect=java"] {
                let run = |show| {
                    folder
                        .run(&[show, option, "--mode", mode, "-f", "rules"], b"AKIA1 ghp_2")
                        .stdout
                };
                assert_eq!(run("-n"), "1:1:AKIA1\n1:7:ghp_2\n", "{middle} {mode} {option}");
            }
        }
    }
    assert_eq!(find(&["--mode=first", "-F", "a\n\nb"], "a b"), "1:1:a\n1:3:b\n");
    assert_eq!(
        find(&["--mode=first", "--fasta", "-e", "T*", "-e", "AC"], ">x\nAC"),
        "x:0:2:+:AC\nx:0:1:-:T\n"
    );
}

#[test]
fn a_pattern_keeps_the_matches_that_it_has_by_itself() {
    let first = |args: &[&str]| find(&[&["--mode=first"], args].concat(), "ab");
    assert_eq!(first(&["b|x*|a"]), "1:2:b\n");
    assert_eq!(first(&["-e", "a*?", "-e", "b"]), "1:2:b\n");
    assert_eq!(first(&["--empty", "-e", "", "-e", "b"]), "1:1:\n1:2:\n1:3:\n");
    for mode in MODES {
        assert_eq!(find(&["-c", "--mode", mode, "-e", "", "-e", "", "-e", "b"], "ab"), "1\n");
    }
}

/// The pattern, start and end of each match: the first pattern whose own match is not empty wins.
fn winners(patterns: &[&str], text: &str, may_overlap: bool) -> Vec<[usize; 3]> {
    let regexes = Vec::from_iter(patterns.iter().map(|it| Regex::new(it).unwrap()));
    let (mut all, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let winner = regexes.iter().enumerate().find_map(|(index, regex)| {
            let found = regex.find_at(text, at).filter(|it| it.start() == at && !it.is_empty())?;
            Some([index, at, found.end()])
        });
        at = winner.filter(|_| !may_overlap).map_or(at + 1, |[.., end]| end);
        all.extend(winner);
    }
    all
}

#[test]
fn each_match_is_that_of_the_first_pattern_with_one_that_is_not_empty() {
    let pool =
        ["", "a*", ".*?", "b?a?", "a|", "|b", r"\b", "ab", r"b\s+a", r"\s*", "b+", "a(?=[^c]*c)|"];
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..40 {
        let patterns =
            Vec::from_iter((0..random.usize(2..5)).map(|_| random.choice(pool).unwrap()));
        let text = String::from_iter(
            (0..60).map(|_| random.choice("aabbc \n".chars().collect::<Vec<_>>()).unwrap()),
        );
        for mode in ["first", "per-start"] {
            let expected = winners(&patterns, &text, mode == "per-start");
            let mut args = Vec::from_iter(patterns.iter().flat_map(|&it| ["-e", it]));
            args.extend(["-s", "--json", "--mode", mode]);
            let run = |show| records(&find(&[&args[..], &[show]].concat(), &text));
            let place = |it: serde_json::Value| {
                ["pattern", "start", "end"].map(|key| it[key].as_u64().unwrap() as usize)
            };
            assert_eq!(
                Vec::from_iter(run("-n").into_iter().map(place)),
                expected,
                "{args:?} {text:?}"
            );
            assert_eq!(run("-c")[0]["count"], expected.len());
            for (index, row) in run("--count-by=pattern").iter().enumerate() {
                assert_eq!(row["count"], expected.iter().filter(|it| it[0] == index).count());
            }
        }
    }
}

#[test]
fn a_long_text_is_not_read_again_from_each_start() {
    let text = "a".repeat(300_000);
    for mode in ["first", "per-start"] {
        let args = ["-c", "--mode", mode, "-e", r"(?:[^b]*b)?", "-e", "a"];
        assert_eq!(find(&args, &text), "300000\n");
    }
    let args = ["--count-by=pattern", "--mode=per-start", "-e", "x*", "-e", "a+"];
    assert_eq!(find(&args, &text), "x*:0\na+:300000\n");
}
