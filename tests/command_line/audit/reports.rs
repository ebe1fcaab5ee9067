//! What is printed, what is silenced, and the exit status.

use serde_json::{Value, json};

use super::audit;
use crate::{Folder, records};

#[test]
fn comments_silence_and_the_bar_sets_the_status() {
    let source = "// glushkov: ignore\n/(a+)+$/;\n/(b+)+$/; // glushkov: ignore\n/c+$/; 'glushkov: ignore';\n";
    let folder =
        Folder::new(&["audit"], &[("é x.js", source.as_bytes()), ("broken.py", b"def (:\n")]);
    let outcome = folder.run(&[], b"");
    assert!(
        outcome.status == 1
            && outcome.stdout.contains("x.js:4:2")
            && outcome.stdout.matches("attack").count() == 1,
        "{}",
        outcome.stdout
    );
    assert!(
        outcome.stderr.contains("broken.py: warning: this does not parse")
            && outcome.stderr.contains("2 silenced")
    );
    assert_eq!(folder.run(&["--fail-on", "exponential"], b"").status, 0);
    assert_eq!(folder.run(&["missing.js"], b"").status, 2);
}

#[test]
fn what_a_comment_silences() {
    let cases: [(&str, &[bool]); 9] = [
        ("/* glushkov: ignore */ a = /a+$/;\n/b+$/", &[true, false]),
        ("/a+$/ //glushkov:ignore\n/* glushkov: ignored */ ;/b+$/", &[true, false]),
        ("// glushkov: ignore\nconst a =\n  /a+$/;\n/b+$/", &[true, false]),
        ("RegExp(\n  'a+$',\n  'i', // glushkov: ignore\n);\n/b+$/", &[true, false]),
        ("RegExp(\n  'a+$'\n); // glushkov: ignore", &[true]),
        ("const P = 'a+$'; // glushkov: ignore\nRegExp(P); RegExp(P + '|b')", &[true, false]),
        ("f(\n  /a+$/, // glushkov: ignore\n  /b+$/,\n)", &[true, false]),
        ("// glushkov: ignore\nfunction f() {\n  /a+$/;\n}", &[false]),
        ("<p>\n  {/* glushkov: ignore */}\n  {s.match(/a+$/)}\n</p>", &[true]),
    ];
    for (source, expected) in cases {
        let found = records(&audit("a.js", source, &["--json"]).stdout);
        let silenced: Vec<bool> = found.iter().map(|it| it["silenced"] == true).collect();
        assert_eq!(silenced, expected, "in {source}");
    }
}

#[test]
fn patterns_that_are_not_checked_are_listed() {
    let source = "\nre.compile(rule)";
    assert_eq!(audit("a.py", source, &[]).stdout, "");
    let listed = audit("a.py", source, &["--not-checked"]);
    assert!(listed.status == 0 && listed.stdout.contains("a.py:2:12"), "{}", listed.stdout);
    let found = &records(&audit("a.py", source, &["--json"]).stdout)[0];
    let values = ["line", "growth", "reason"].map(|key| found[key].clone());
    assert_eq!(values, [json!(2), Value::Null, json!("built at run time")]);
}

#[test]
fn a_finding_through_a_name_shows_the_definition() {
    let text = audit("a.py", "P = '(a+)+$'\nQ = 'b'\nre.compile(Q + P)", &[]).stdout;
    assert!(text.contains("1 | P = '(a+)+$'") && !text.contains("Q = "), "{text}");
}

#[test]
fn a_repair_is_a_literal_of_the_language() {
    for (name, source, start) in [
        ("A.java", r#"class A { Object p = Pattern.compile("^(\\w+)+$"); }"#, r#"use "^(\\w"#),
        ("a.py", r"re.compile(rb'^(\w+)+$')", r#"use rb"^(\w"#),
        ("a.js", r"/^(\w+)+$/", r"use /^(\w"),
        ("a.js", "/^\\\\\t(\\\t+)+$/g", r"use /^\\\x09(\x09+)$/g"),
        ("a.js", r"RegExp('^(\\w+)+$')", r#"use "^(\\w"#),
        ("a.php", r"<?php preg_match('#^/(\w+)+$#', $s);", r"use '~^/(\w"),
    ] {
        let text = audit(name, source, &["--fix"]).stdout;
        assert!(text.contains(start), "{text}");
    }
}

#[test]
fn an_attack_on_a_pattern_of_bytes_is_made_of_bytes() {
    let text = audit("a.py", "re.compile(rb'^(a+)+$')", &[]).stdout;
    assert!(text.contains(r#"attack: b"a" * 28 + b""#), "{text}");
}

#[test]
fn a_character_given_by_name_is_left_to_the_pattern() {
    super::expect("a.py", r"re.search('\N{DIGIT ONE}+$', s)", &[r"\N{DIGIT ONE}+$/ search"]);
}

#[test]
fn json_says_why_there_is_no_repair() {
    let outcome = audit("a.py", r"re.compile(r'(a*)*\1(b*)*\2$')", &["--json", "--fix"]);
    let found = &records(&outcome.stdout)[0];
    assert_eq!(found["fixed"].is_null(), found["reason"].is_string(), "{found}");
}

#[test]
fn a_file_that_cannot_be_read_is_an_error() {
    let utf16: Vec<u8> = "/(a+)+$/;\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [(&str, &[u8]); 2] = [("[wide].js", &utf16), ("big.js", &vec![b' '; 17 << 20])];
    let folder = Folder::new(&["audit"], &files);
    for name in ["[wide].js", "big.js", "nope"] {
        let outcome = folder.run(&[name], b"");
        assert!(outcome.status == 2 && outcome.stderr.contains("0 files"), "{}", outcome.stderr);
    }
    let log: Value = serde_json::from_str(&folder.run(&["--sarif"], b"").stdout).unwrap();
    let notification = &log["runs"][0]["invocations"][0]["toolExecutionNotifications"][0];
    assert_eq!(notification["level"], "error");
    assert!(notification["message"]["text"].as_str().unwrap().contains("[wide].js"));
}

#[test]
fn a_legacy_code_page_costs_only_the_patterns_that_use_it() {
    let outcome = Folder::new(&["audit"], &[("a.js", b"/caf\xE9/; /a/;")]).run(&[], b"");
    let summary = "1 linear, 1 not checked (in another encoding)";
    assert!(outcome.stderr.contains(summary), "{}", outcome.stderr);
}

#[test]
fn a_script_is_known_by_its_first_line() {
    for source in [
        "#!/usr/bin/env python3\nre.compile('a+$')",
        "#!/usr/bin/env -S node --no-warnings\n/a+$/",
        "#!/usr/bin/php8.2\n<?php preg_match('/a+$/', $s);",
    ] {
        assert_eq!(audit("script", source, &["script"]).status, 1, "{source}");
    }
    assert_eq!(audit("script", "#!/bin/sh\n", &["script"]).status, 2);
}

#[test]
fn a_script_in_a_folder_needs_no_extension() {
    assert_eq!(audit("bin/tool", "#!/usr/bin/env python3\nre.compile('a+$')", &[]).status, 1);
}

#[test]
fn files_in_other_languages_are_named() {
    let names = ["rb/a.rb", "rb/b.rb", "rb/c.rb", "m.go", "a.js", "notes/a.txt"];
    let folder = Folder::new(&["audit"], &names.map(|name| (name, b"/a/" as &[u8])));
    let mixed = folder.run(&["--not-checked"], b"");
    let named = "1 Go file (./m.go), 3 Ruby files (./rb/a.rb, ./rb/b.rb, …)";
    assert!(mixed.status == 0 && mixed.stderr.contains(named), "{}", mixed.stderr);
    assert!(mixed.stdout.contains("rb/c.rb is Ruby"), "{}", mixed.stdout);
    assert!(folder.run(&["--sarif"], b"").stdout.contains("3 Ruby files"));
    assert_eq!((folder.run(&["rb"], b"").status, folder.run(&["notes"], b"").status), (2, 0));
}

#[test]
fn a_file_that_two_paths_lead_to_is_read_once() {
    assert!(audit("d/a.js", "/a/", &[".", "d", "d/../d/a.js"]).stderr.contains("1 file: 1 linear"));
}
