//! `--baseline` and `--write-baseline`.

use std::fs;

use crate::{Folder, Outcome};

/// Projects have files like this one. It must never be edited, and every release must read it.
const VERSION_1: &str = include_str!("baseline-1.json");
const PYTHON: &str = r#"
re.search('\\s+"\n', s)
re.search('(a)?(?(1)b|c)', s)
re.search(re.escape(x) + f'(b+)+{y}$', s)
re.search('\\s+"\n', t)
re.search('c+$', s)  # glushkov: ignore
re.search('d', s), re.search(rule, s)
"#;

fn project(python: &str, baseline: &[u8]) -> Folder {
    let php = b"<?php preg_match('abc', $s);";
    let files = [("src/é x.py", python.as_bytes()), ("a.php", php), ("b.json", baseline)];
    Folder::new(&["audit"], &files)
}

fn against(python: &str, baseline: &[u8]) -> Outcome {
    project(python, baseline).run(&["--baseline", "b.json"], b"")
}

#[test]
fn version_1_is_read() {
    let outcome = against(PYTHON, VERSION_1.as_bytes());
    assert_eq!((outcome.status, &outcome.stdout[..]), (0, ""), "{}", outcome.stderr);
    assert!(outcome.stderr.contains("5 in the baseline") && !outcome.stderr.contains("can go"));
}

#[test]
fn version_1_is_written() {
    let folder = project(PYTHON, b"");
    assert_eq!(folder.run(&["--write-baseline", "b.json"], b"").status, 0);
    let written = fs::read_to_string(folder.0.path().join("b.json")).unwrap();
    assert_eq!(written, VERSION_1.replace('\r', ""));
}

#[test]
fn moved_and_respelled_code_stays_listed() {
    let mut lines: Vec<_> = PYTHON.lines().map(|line| format!("    {line}\r\n\r\n")).collect();
    lines.reverse();
    let moved = lines.concat().replace("(x)", "(other)").replace("'(a)?", "r'(a)' '?");
    assert_eq!(against(&format!("def f():\n{moved}"), VERSION_1.as_bytes()).status, 0);
}

#[test]
fn what_is_new_or_worse_fails() {
    for new in [r#"re.search('\\s+"\n', u)"#, r"re.search('\s+!', s)"] {
        let outcome = against(&format!("{PYTHON}{new}"), VERSION_1.as_bytes());
        assert_eq!((outcome.status, outcome.stdout.matches("attack").count()), (1, 1));
    }
    let status = |old, new| against(PYTHON, VERSION_1.replace(old, new).as_bytes()).status;
    assert_eq!((status("exponential", "polynomial"), status("polynomial", "exponential")), (1, 0));
    assert_eq!(status("a.php", "b.php"), 1);
}

#[test]
fn a_finding_that_is_gone_is_mentioned() {
    let Outcome { status, stderr, .. } =
        against(&PYTHON.replace("(b+)+", "b"), VERSION_1.as_bytes());
    assert!(status == 0 && stderr.contains("1 of the baseline's"), "{stderr}");
}

#[test]
fn paths_may_be_typed_in_any_way() {
    let folder = project(PYTHON, VERSION_1.as_bytes());
    let root = folder.0.path();
    let absolute = root.join("src").into_os_string().into_string().unwrap();
    let ways =
        [("", "./b.json", &absolute[..]), ("src", "../b.json", "."), ("src", "../b.json", "..")];
    for (current, file, path) in ways {
        let output =
            folder.command(&["--baseline", file, path]).current_dir(root.join(current)).output();
        assert!(output.unwrap().status.success(), "{path}");
    }
    // Beside no source, its paths start from the current folder.
    fs::create_dir(root.join("ci")).unwrap();
    fs::rename(root.join("b.json"), root.join("ci/b.json")).unwrap();
    assert_eq!(folder.run(&["--baseline", "ci/b.json"], b"").status, 0);
}

#[test]
fn an_editor_or_a_later_release_may_have_saved_it() {
    let wide = format!("\u{FEFF}{VERSION_1}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let more = VERSION_1.replace(r#""growth""#, r#""why": "old", "growth""#).replace('\n', "\r\n");
    for baseline in [wide, more.into_bytes()] {
        assert_eq!(against(PYTHON, &baseline).status, 0);
    }
}

#[test]
fn a_baseline_that_cannot_be_used_is_an_error() {
    for (baseline, why) in [
        (VERSION_1.replace(r#""version": 1"#, r#""version": 2"#), "needs a later glushkov"),
        (VERSION_1.replace("unknown", "odd"), "finding 3 has no valid `growth`"),
        (format!("<<<<<<< ours\n{VERSION_1}"), "merge conflict"),
        ("{}".to_owned(), "not a baseline"),
        (String::new(), "not a baseline"),
    ] {
        let outcome = against(PYTHON, baseline.as_bytes());
        assert!(outcome.status == 2 && outcome.stderr.contains(why), "{}", outcome.stderr);
    }
}

#[test]
fn writing_costs_no_other_file_and_no_findings() {
    let folder = project(PYTHON, VERSION_1.as_bytes());
    for args in [&["--write-baseline", "a.php"][..], &["--write-baseline", "b.json", "missing.py"]]
    {
        let before = fs::read(folder.0.path().join(args[1])).unwrap();
        assert_eq!(folder.run(args, b"").status, 2);
        assert_eq!(fs::read(folder.0.path().join(args[1])).unwrap(), before);
    }
}
