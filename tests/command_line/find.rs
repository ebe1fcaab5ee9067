//! The modes, options and output of `find`.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::ops::Range;

use glushkov::{Match, RegexBuilder};
use serde_json::{Value, json};

use crate::{Folder, Outcome, records};

pub const FIND: &[&str] = &["find", "-j3"];
pub const MODES: [&str; 5] = ["all", "per-start", "per-end", "first", "longest"];

/// The output for one text, which must be the same from a file and from a pipe.
#[track_caller]
pub fn find(args: &[&str], text: impl AsRef<[u8]>) -> String {
    let folder = Folder::new(FIND, &[("text", text.as_ref())]);
    let piped = folder.run(args, text.as_ref());
    let named = folder.run(&[args, &["text"]].concat(), b"");
    assert_eq!((&piped.stderr[..], &named.stderr[..], piped.status), ("", "", named.status));
    assert!(piped.stdout == named.stdout.replace(r#""path":"text""#, r#""path":"-""#), "{args:?}");
    piped.stdout
}

#[test]
fn prints_line_column_and_text() {
    assert_eq!(find(&[r"\d{2}"], "x789y\néé12"), "1:2:78\n1:3:89\n2:3:12\n");
    assert_eq!(find(&[r"a\s+b"], "a\nb a\r\nb a\rb"), "1:1:a\\nb\n2:3:a\\nb\n3:3:a\\rb\n");
    assert_eq!(find(&["^.+$"], "ab\r\ncd\nef"), "1:1:ab\n2:1:cd\n3:1:ef\n");
    assert_eq!(find(&[r"\Aa|b\z"], "ab\nab"), "1:1:a\n2:2:b\n");
    assert_eq!(find(&[r"a(?=(?s).*z)"], "a\naz\na"), "1:1:a\n2:1:a\n");
}

#[test]
fn each_mode_has_its_matches() {
    let expected = ["ab b abc bc", "ab bc", "ab abc", "ab", "abc"];
    for (mode, expected) in MODES.into_iter().zip(expected) {
        let output = find(&["--mode", mode, "ab|abc|bc?"], "abc");
        let texts: Vec<_> = output.lines().map(|line| line.rsplit(':').next().unwrap()).collect();
        assert_eq!(texts.join(" "), expected, "{mode}");
    }
}

#[test]
fn empty_matches_are_kept_on_request_and_never_split_a_character() {
    assert_eq!(find(&["a*"], "ba"), "1:2:a\n");
    assert_eq!(find(&["--empty", "a*"], "ba"), "1:1:\n1:2:\n1:2:a\n1:3:\n");
    for mode in MODES {
        assert_eq!(find(&["--empty", "--mode", mode, ""], "é\n"), "1:1:\n1:2:\n");
        assert_eq!(find(&["--empty", "--mode", mode, "-c", ""], "é\n"), "2\n");
        assert_eq!(find(&["--empty", "--mode", mode, "-c", ""], ""), "0\n");
        for text in ["a\n\nb", "a\n\nb\n"] {
            assert_eq!(find(&["--empty", "--mode", mode, "-c", "^$"], text), "1\n");
            assert_eq!(find(&["--empty", "--mode", mode, "-c", r"(?<=\n)"], text), "2\n");
        }
    }
}

#[test]
fn options_change_the_pattern() {
    assert_eq!(find(&["-i", "é"], "É"), "1:1:É\n");
    assert_eq!(find(&["-F", "a.("], "ab( a.("), "1:5:a.(\n");
    assert_eq!(find(&["-w", "a|ab|-"], "ab cab - a-"), "1:1:ab\n1:8:-\n1:10:a\n");
    assert_eq!(find(&["-w", "(?x) a # comment"], "ab a"), "1:4:a\n");
    assert_eq!(find(&["-w", "a#"], "a# a#b"), "1:1:a#\n");
    assert_eq!(find(&["--mode=first", "-e", "(?i)-a", "-e", "b"], "-A B b"), "1:1:-A\n1:6:b\n");
}

#[test]
fn patterns_come_from_files() {
    let folder = Folder::new(FIND, &[("words", b"\xEF\xBB\xBFcat\r\ndog\n"), ("none", b"")]);
    assert_eq!(
        folder.run(&["-f", "words", "-e", "t"], b"cat dog").stdout,
        "1:1:cat\n1:3:t\n1:5:dog\n"
    );
    assert_eq!(folder.run(&["-f", "-", "words"], b"og\n").stdout, "2:2:og\n");
    for mode in MODES {
        assert_eq!(folder.run(&["--mode", mode, "-f", "none"], b"cat").status, 1);
    }
    let missing = folder.run(&["-f", "missing"], b"");
    assert!(missing.status == 2 && missing.stderr.contains("missing"));
}

#[test]
fn json_has_offsets_without_the_byte_order_mark() {
    let output = find(&["--json", "-e", "z", "-e", "\"\n."], "\u{FEFF}x\né\"\nb");
    let expected = json!({
        "path": "-", "pattern": 1, "start": 4, "end": 7, "line": 2, "column": 2, "text": "\"\nb"
    });
    assert_eq!(records(&output), [expected]);
    assert_eq!(records(&find(&["--json", "-c", "a"], "aa")), [json!({"path": "-", "count": 2})]);
    assert_eq!(records(&find(&["--json", "-l", "a"], "aa")), [json!({"path": "-"})]);
    assert_eq!(find(&["^a"], "\u{FEFF}a"), "1:1:a\n");
    assert_eq!(find(&["."], "\u{FEFC}"), "1:1:\u{FEFC}\n");
}

#[test]
fn json_names_the_pattern_in_every_mode() {
    let patterns = ["-e", r"\Bab", "-e", "ab|abc|xabcd", "-e", "(?<=x)a|abcd|x"];
    let expected: [&[u64]; 5] =
        [&[2, 2, 0, 1, 1, 1, 2, 1], &[1, 0, 1], &[2, 2, 0, 1, 1, 1], &[1, 1], &[1, 1]];
    for (mode, expected) in MODES.into_iter().zip(expected) {
        let output = find(&[&["--json", "--mode", mode], &patterns[..]].concat(), "xabcd ab");
        let found: Vec<_> =
            records(&output).iter().map(|r| r["pattern"].as_u64().unwrap()).collect();
        assert_eq!(found, expected, "{mode}");
    }
    // The first pattern starts at `c` and ends at `e` too, but not in one match.
    let args = ["--json", "--mode=longest", "-e", "ab|c|bcde", "-e", "cde"];
    assert_eq!(records(&find(&args, "abcde"))[1]["pattern"], 1);
}

#[test]
fn invalid_bytes_are_searched_around() {
    assert_eq!(find(&["-aw", "ab"], b"\xFFab\xE9 \x80ab"), "1:2:ab\n1:7:ab\n");
    assert_eq!(records(&find(&["-a", "--json", r"(?-u)a\xFF"], b"a\xFF"))[0]["text"], "a\u{FFFD}");
}

#[test]
fn several_inputs_are_named_counted_and_limited() {
    let folder = Folder::new(FIND, &[("one", b"aaa"), ("two", b"b"), ("three", b"ba")]);
    let run =
        |args: &[&str]| folder.run(&[args, &["a", "one", "two", "-", "three"]].concat(), b"a");
    assert_eq!(run(&["-m2"]).stdout, "one:1:1:a\none:1:2:a\n(standard input):1:1:a\nthree:1:2:a\n");
    assert_eq!(run(&["-c"]).stdout, "one:3\ntwo:0\n(standard input):1\nthree:1\n");
    assert_eq!(run(&["-c", "-m2"]).stdout, "one:2\ntwo:0\n(standard input):1\nthree:1\n");
    assert_eq!(run(&["-l"]).stdout, "one\n(standard input)\nthree\n");
    for (args, status) in [("-q", 0), ("-m0", 1)] {
        let outcome = run(&[args]);
        assert_eq!((&outcome.stdout[..], outcome.status), ("", status));
    }
}

#[test]
fn an_unreadable_input_is_named_and_the_others_are_searched() {
    let folder = Folder::new(FIND, &[("one", b"a")]);
    let outcome = folder.run(&["a", "missing", "one", "one/below"], b"");
    assert_eq!((&outcome.stdout[..], outcome.status), ("one:1:1:a\n", 2));
    let named: Vec<_> =
        outcome.stderr.lines().map(|line| line.split(": ").nth(1).unwrap()).collect();
    assert_eq!(named, ["missing", "one/below"]);
    assert_eq!(folder.run(&["-q", "a", "missing", "one"], b"").status, 0);
    assert_eq!(folder.run(&["b", "one"], b"").status, 1);
}

#[test]
fn a_bad_pattern_is_shown_as_it_was_written() {
    let folder = Folder::new(FIND, &[]);
    for args in [&["a)(b"][..], &["-w", "a)(b"], &["--mode=first", "-e", "c", "-e", "a)(b"]] {
        let Outcome { stdout, stderr, status } = folder.run(args, b"ab");
        assert_eq!((&stdout[..], status), ("", 2));
        assert!(stderr.contains(" a)(b\n") && stderr.contains('^'), "{stderr}");
    }
    assert_eq!(folder.run(&[], b"").status, 2);
}

#[test]
fn colour_is_used_on_request() {
    let expected = "\x1b[32m1\x1b[0m:\x1b[32m2\x1b[0m:\x1b[1m\x1b[31ma\x1b[0m\n";
    assert_eq!(find(&["--color=always", "a"], "ba"), expected);
    assert_eq!(find(&["--colour", "always", "a"], "ba"), expected);
    assert_eq!(find(&["--color", "a"], "ba"), "1:2:a\n");
    assert_eq!(find(&["--color", "--", "never"], "never"), "1:1:never\n");
    let folder = Folder::new(FIND, &[("text", b"ba")]);
    let forced = folder.command(&["a", "text"]).env("CLICOLOR_FORCE", "1").output().unwrap();
    assert_eq!(forced.stdout, expected.as_bytes());
    assert!(!find(&["--color=always", "--json", "a"], "ba").contains('\x1b'));
}

/// Many blocks of short lines, a line too long for one block, and short lines again.
fn large_text() -> String {
    let lines =
        |count: u64| (0..count).map(|i| format!("é{} filler text of a line\n", i * i % 9973));
    let long_line = format!("{} 77 ", "é-".repeat(4000)).repeat(120);
    lines(25_000).chain([long_line]).chain(lines(5_000)).collect()
}

#[test]
fn a_large_input_gives_what_the_library_finds_in_the_whole_text() {
    let text = large_text();
    let mut places = vec![(0, 0); text.len() + 1];
    let mut place = (1, 1);
    for (offset, c) in text.char_indices().chain([(text.len(), '\n')]) {
        places[offset] = place;
        place = if c == '\n' { (place.0 + 1, 1) } else { (place.0, place.1 + 1) };
    }
    for (pattern, empty) in [(r"7\d+", false), (r"e\né7\d?", false), ("^|77", true)] {
        let re = RegexBuilder::new(pattern).multi_line(true).build().unwrap();
        let modes: [(&str, Vec<Match>); 2] = [
            ("--mode=all", re.find_overlapping_iter(&text).collect()),
            ("--mode=first", re.find_iter(&text).collect()),
        ];
        for (mode, mut matches) in modes {
            matches.retain(|found| found.start() < text.len());
            let mut expected = String::new();
            for found in &matches {
                let ((line, column), Range { start, end }) = (places[found.start()], found.range());
                let text = Value::from(found.as_str());
                let place =
                    format!(r#""start":{start},"end":{end},"line":{line},"column":{column}"#);
                writeln!(expected, r#"{{"path":"-","pattern":0,{place},"text":{text}}}"#).unwrap();
            }
            let args = if empty { vec![mode, pattern, "--empty"] } else { vec![mode, pattern] };
            assert!(find(&[&args[..], &["--json"]].concat(), &text) == expected, "{args:?}");
            assert_eq!(find(&[&args[..], &["-c"]].concat(), &text), format!("{}\n", matches.len()));
        }
    }
}

#[test]
fn no_cut_between_blocks_loses_a_match_that_crosses_lines() {
    // Most line breaks lie in a match, so a cut at the wrong one would show.
    let line = |i: u32| {
        ["é\n", "é \n", "\n", " é\n", "é é\n", "é.\n", "-é\n"][(i * i % 1009 % 7) as usize]
    };
    let text = (0..60_000).map(line).collect::<String>().repeat(12);
    for pattern in [r"\w\s+\w", r"é\né", r"\n\n|é\n-", r"\s+é", r"\.\s*", r"[^.]+\.$"] {
        let re = RegexBuilder::new(pattern).multi_line(true).build().unwrap();
        let modes = [
            ("--mode=all", re.count_overlapping(&text) as usize),
            ("--mode=first", re.find_iter(&text).count()),
        ];
        for (mode, count) in modes {
            for text in [&text, &text.replace('\n', "\r\n")] {
                assert_eq!(find(&[mode, "-c", pattern], text), format!("{count}\n"), "{pattern}");
            }
        }
    }
}

#[test]
fn a_quadratic_count_is_not_listed() {
    assert_eq!(find(&["-c", "a*"], "a".repeat(2_000_000)), "2000001000000\n");
    assert_eq!(find(&["-c", "a+(?!.*z)"], "a".repeat(200_000)), "20000100000\n");
}

#[test]
fn output_appears_while_the_pipe_is_open() {
    let folder = Folder::new(FIND, &[]);
    for args in [&["ab"][..], &["--mode=first", "ab"], &[r"a\s*b"], &["--mode=first", r"a\s*b"]] {
        let mut child = folder.spawn(args);
        let mut stdin = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for number in 1..4 {
            stdin.write_all(b"ab\n").unwrap();
            assert_eq!(lines.next().unwrap().unwrap(), format!("{number}:1:ab"));
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn the_next_line_from_a_pipe_can_settle_the_matches_before_it() {
    let folder = Folder::new(FIND, &[]);
    let mut child = folder.spawn(&["--mode=first", r".+\n +at"]);
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    stdin.write_all(b"E\n at\n").unwrap();
    for number in [1, 3, 5] {
        stdin.write_all(b"E\n at\n").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), format!(r"{number}:1:E\n at"));
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_limit_ends_the_search_while_the_pipe_is_open() {
    let folder = Folder::new(FIND, &[]);
    for args in [
        &["-q", "a"][..],
        &["-l", "a"],
        &["-m2", "a"],
        &["-cm2", r"a\s*"],
        &["-q", "--mode=first", r"a\s+a"],
        &["-l", "--mode=longest", r"a\s+a"],
    ] {
        let mut child = folder.spawn(args);
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(b"a a a\n").unwrap();
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new(FIND, &[("text", "a".repeat(100_000).as_bytes())]);
    let mut child = folder.spawn(&["a+", "text"]);
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "1:1:a");
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_list_of_patterns_has_one_on_each_line() {
    let folder = Folder::new(FIND, &[("mac", b"cat\rdog\r"), ("bad", b"a\r\nb\r\n(c\r\n")]);
    assert_eq!(folder.run(&["-c", "-f", "mac"], b"cat dog").stdout, "2\n");
    assert_eq!(find(&["-F", "foo\nx"], "x foo"), "1:1:x\n1:3:foo\n");
    let stderr = folder.run(&["-w", "-e", "x", "-f", "mac", "-f", "bad"], b"").stderr;
    assert!(stderr.starts_with("glushkov: bad:3: ") && stderr.contains(" (c\n"), "{stderr}");
}

#[test]
fn patterns_may_share_a_group_name() {
    for mode in MODES {
        let args = ["--mode", mode, "-e", r"(?P<a>x)\(?<a>", "-e", "(?<a>y)(?<!>)[(?<a>]"];
        assert_eq!(find(&args, "x<a> ya y:"), "1:1:x<a>\n1:6:ya\n");
    }
}

#[test]
fn the_flags_of_grep_work_or_say_why_not() {
    let folder = Folder::new(FIND, &[("one", "é\r\nab".as_bytes()), ("two", b"b")]);
    let run = |args: &[&str]| folder.run(&[args, &["b", "one", "two"]].concat(), b"");
    assert_eq!(run(&["-hbP", "--line-buffered"]).stdout, "2:2:5:b\n1:1:0:b\n");
    assert_eq!(run(&["-lZ"]).stdout, "one\0two\0");
    assert_eq!(run(&["-c", "--null"]).stdout, "one\x001\ntwo\x001\n");
    assert_eq!(run(&["--silent"]).stdout, "");
    for args in [&["-v"][..], &["-A3"], &["-B", "1"], &["--context=2"]] {
        let Outcome { stderr, status, .. } = run(args);
        assert!(status == 2 && stderr.contains("matches and not lines"), "{stderr}");
    }
}

#[test]
fn a_search_that_finds_nothing_names_the_option_that_may_help() {
    let folder = Folder::new(FIND, &[]);
    let note = |pattern| folder.run(&[pattern], b"a\r\n\r\nb").stderr;
    for pattern in ["^$", "(?=a)"] {
        assert!(note(pattern).contains("`--empty`"), "{pattern}");
    }
    for pattern in [r"\r$", r"a[\x0D]"] {
        assert!(note(pattern).contains("`--binary`"), "{pattern}");
    }
    for pattern in [r"x\r?\n", r"x[^,\r\n]", r"\\r"] {
        assert_eq!(note(pattern), "");
    }
}

#[test]
fn asking_whether_there_is_a_match_does_not_change_the_answer() {
    let folder = Folder::new(FIND, &[]);
    for mode in MODES {
        let status = |show| folder.run(&[show, "--mode", mode, r"(?=a)|a\s"], b"a b").status;
        assert_eq!(status("-q"), status("-c"), "{mode}");
    }
}

#[test]
fn a_pattern_that_may_be_empty_finds_whole_characters_with_a_long_count() {
    let text = "éa".repeat(300);
    assert_eq!(find(&["-c", ".*[^!]{0,2000}.*"], &text), format!("{}\n", 600 * 601 / 2));
    assert_eq!(find(&["-c", "--mode", "first", "[^!]{0,100}"], &text), "6\n");
}
