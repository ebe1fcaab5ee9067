//! The test data of the `regex` crate, read from its package.
//!
//! The data also serves that crate's inner engines. Each test here selects the cases that its own
//! suite selects for the same type, and leaves out searches that the public API cannot ask for.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use regex_test::anyhow::Result;
use regex_test::{
    Captures, CompiledRegex, Match, MatchKind, RegexTest, RegexTests, SearchKind, Span, TestResult,
    TestRunner,
};

static CASES: LazyLock<RegexTests> = LazyLock::new(|| {
    let (root, mut cases) = (package_folder().join("testdata"), RegexTests::new());
    for folder in [root.join("fowler"), root] {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            // The cases for regex-lite expect no Unicode support.
            if path.extension().is_some_and(|it| it == "toml") && !path.ends_with("regex-lite.toml")
            {
                cases.load(path).unwrap();
            }
        }
    }
    cases
});

fn package_folder() -> PathBuf {
    let cargo = |args: &[&str]| {
        let output = Command::new(env!("CARGO")).args(args).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let version = cargo(&["-vV"]);
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    let metadata = cargo(&["metadata", "--format-version=1", "--filter-platform", host]);
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"] == "regex").unwrap();
    Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap().to_owned()
}

fn is_whole_haystack(case: &RegexTest) -> bool {
    case.bounds() == Span { start: 0, end: case.haystack().len() }
}

fn suits_regex(case: &RegexTest) -> bool {
    case.regexes().len() == 1
        && matches!(case.search_kind(), SearchKind::Leftmost)
        && matches!(case.match_kind(), MatchKind::LeftmostFirst)
        && (!case.anchored() || case.match_limit() == Some(1))
        && is_whole_haystack(case)
}

fn suits_set(case: &RegexTest) -> bool {
    matches!(case.search_kind(), SearchKind::Overlapping)
        && matches!(case.match_kind(), MatchKind::All)
        && !case.anchored()
        && is_whole_haystack(case)
}

/// Checks each call on each selected case, and returns the number of cases.
fn run(
    select: impl Fn(&RegexTest) -> bool,
    calls: &[&str],
    compile: impl Fn(&RegexTest) -> Result<CompiledRegex>,
) -> usize {
    let selected: Vec<_> = CASES.iter().filter(|case| select(case)).collect();
    let mut runner = TestRunner::new().unwrap();
    runner.expand(calls, RegexTest::compiles);
    runner.test_iter(selected.iter().copied(), |case, _| compile(case)).assert();
    selected.len()
}

macro_rules! build {
    ($builder:expr, $case:expr) => {
        $builder
            .case_insensitive($case.case_insensitive())
            .unicode($case.unicode())
            .line_terminator($case.line_terminator())
            .build()?
    };
}

macro_rules! suites {
    ($name:ident: $api:path, utf8 $utf8:literal, $text:expr, $single:literal, $sets:literal) => {
        mod $name {
            use $api as api;

            use super::*;

            #[test]
            #[ignore = "needs the package of the regex crate"]
            fn regex() {
                let select = |case: &RegexTest| case.utf8() == $utf8 && suits_regex(case);
                let cases = run(select, &["is_match", "find", "captures"], |case| {
                    let re = build!(api::RegexBuilder::new(&case.regexes()[0]), case);
                    Ok(CompiledRegex::compiled(move |case| answer(&re, case)))
                });
                assert_eq!(cases, $single);
            }

            fn answer(re: &api::Regex, case: &RegexTest) -> TestResult {
                let (text, limit) = ($text(case), case.match_limit().unwrap_or(usize::MAX));
                let span = |found: api::Match| Span { start: found.start(), end: found.end() };
                match case.additional_name() {
                    "is_match" => TestResult::matched(re.is_match(text)),
                    "find" => TestResult::matches(
                        re.find_iter(text).take(limit).map(|m| Match { id: 0, span: span(m) }),
                    ),
                    _ => TestResult::captures(re.captures_iter(text).take(limit).map(|caps| {
                        Captures::new(0, caps.iter().map(|group| group.map(span))).unwrap()
                    })),
                }
            }

            #[test]
            #[ignore = "needs the package of the regex crate"]
            fn set() {
                let select = |case: &RegexTest| case.utf8() == $utf8 && suits_set(case);
                let cases = run(select, &["is_match", "which"], |case| {
                    let set = build!(api::RegexSetBuilder::new(case.regexes()), case);
                    Ok(CompiledRegex::compiled(move |case| match case.additional_name() {
                        "is_match" => TestResult::matched(set.is_match($text(case))),
                        _ => TestResult::which(set.matches($text(case))),
                    }))
                });
                assert_eq!(cases, $sets);
            }
        }
    };
}

fn as_str(case: &RegexTest) -> &str {
    str::from_utf8(case.haystack()).unwrap()
}

suites!(string: ::glushkov, utf8 true, as_str, 929, 50);
suites!(bytes: ::glushkov::bytes, utf8 false, RegexTest::haystack, 113, 7);
