//! `check`, `fix` and `explain`.

use serde_json::{Value, json};

use crate::{Folder, records};

fn column(output: &str, key: &str) -> Value {
    records(output).iter().map(|record| record[key].clone()).collect()
}

#[test]
fn the_exit_status_tells_the_verdict() {
    let folder = Folder::new(&[], &[]);
    let cases: [(&[&str], i32); 8] = [
        (&["check", "a+"], 0),
        (&["check", "a+b"], 1),
        (&["check", "(a(?1))"], 1),
        (&["check", "a("], 2),
        (&["fix", "a+"], 0),
        (&["fix", "a+b"], 0),
        (&["fix", "(a(?1))"], 1),
        (&["fix", "--accept", "ab", "--reject", "ab", "a+b"], 2),
    ];
    for (args, status) in cases {
        let outcome = folder.run(args, b"");
        assert_eq!((outcome.status, outcome.stdout.is_empty()), (status, status == 2), "{args:?}");
    }
}

#[test]
fn a_batch_has_one_line_for_each_in_order() {
    let lines = [
        r#"{"pattern": "(a+)+$", "id": 1}"#,
        "",
        "oops",
        r#"{"pattern": "a+b", "call": "full"}"#,
        r#"{"pattern": "a", "dialect": "perl"}"#,
        r#"{"pattern": "("}"#,
    ];
    let folder = Folder::new(&["check", "--json", "--batch", "-"], &[]);
    let outcome = folder.run(&[], lines.join("\n").as_bytes());
    assert_eq!(
        column(&outcome.stdout, "growth"),
        json!(["exponential", "invalid", "linear", "invalid", "invalid"])
    );
    assert!(
        outcome.status == 1
            && records(&outcome.stdout)[1]["reason"].as_str().unwrap().starts_with("line 3")
    );
    let windows: Vec<u8> = format!("\u{FEFF}{}\r\n", lines.join("\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(folder.run(&[], &windows).stdout, outcome.stdout);

    let batch = r#"{"pattern": "^a+a+$"}
                   {"pattern": "^[a-z]+$", "accept": ["a1"]}
                   {"pattern": "a", "reject": "a"}"#;
    let outcome = Folder::new(&["fix", "--json", "--batch", "-"], &[]).run(&[], batch.as_bytes());
    assert_eq!(column(&outcome.stdout, "keeps"), json!(["matches", "examples", null]));
}

#[test]
fn each_unknown_key_of_a_batch_gets_one_warning() {
    let batch = r#"{"pattern": "a", "accept": ["a"], "call": null}
                   {"pattern": "(a|a)*", "Call": "full"}
                   {"pattern": "a", "Call": "full", "rejects": []}"#;
    for subcommand in ["check", "fix"] {
        let outcome =
            Folder::new(&[], &[]).run(&[subcommand, "--json", "--batch=-"], batch.as_bytes());
        let warnings =
            Vec::from_iter(outcome.stderr.lines().map(|it| it.split(" is ").next().unwrap()));
        let expected = [(2, "Call"), (3, "rejects")]
            .map(|(line, key)| format!("glushkov: line {line}: warning: the unknown key `{key}`"));
        assert_eq!(warnings, expected);
        assert_eq!(records(&outcome.stdout).len(), 3);
    }
}

#[test]
fn a_key_that_a_line_repeats_gets_a_warning() {
    let batch = r#"{"pattern": "\"call\":{", "flags": "call", "call": {"call": 1, "call": 2}}
                   {"call": "full", "pattern": "(a|a)*}?", "c\u0061ll" : "search"}"#;
    let outcome = Folder::new(&["check"], &[]).run(&["--json", "--batch=-"], batch.as_bytes());
    let warning = "glushkov: line 2: warning: the key `call` is given again; the last one holds\n";
    assert_eq!(outcome.stderr, warning);
    assert_eq!(column(&outcome.stdout, "growth"), json!(["invalid", "linear"]));
}

#[test]
fn a_batch_in_another_form_of_json_is_told_the_right_one() {
    let (object, array) = (json!({"pattern": "a"}), json!([{"pattern": "a"}]));
    for (batch, form) in [
        (format!("{array}"), "a JSON array"),
        (format!("{array:#}"), "a JSON array"),
        (format!("{object:#}\n{object:#}"), "on several lines"),
    ] {
        for subcommand in ["check", "fix"] {
            let outcome = Folder::new(&[], &[]).run(&[subcommand, "--batch=-"], batch.as_bytes());
            assert!(outcome.status == 1 && outcome.stderr.contains(form), "{}", outcome.stderr);
            assert!(outcome.stdout.lines().all(|line| line.contains("one object on each line")));
        }
    }
}

#[test]
fn a_batch_may_ask_for_all_matches_and_hold_lone_surrogates() {
    let batch = r#"{"pattern": "a*b|a"}
                   {"pattern": "a*b|a", "call": "all"}
                   {"pattern": "[\ud800-\udbff]", "dialect": "python"}"#;
    let folder = Folder::new(&["check", "--json", "--batch", "-"], &[]);
    let growths = |args| column(&folder.run(args, batch.as_bytes()).stdout, "growth");
    assert_eq!(growths(&[]), json!(["linear", "polynomial", "linear"]));
    assert_eq!(growths(&["--call", "all"]), json!(["polynomial", "polynomial", "linear"]));
}

#[test]
fn where_no_repair_keeps_the_matches_our_engine_is_named_if_it_takes_the_pattern() {
    let folder = Folder::new(&["fix", "--dialect", "python", "--keep", "matches"], &[]);
    for (pattern, status, is_named) in
        [("<[^>]+>", 1, true), (r"\s+$", 0, false), (r"(\w+)\1x", 1, false)]
    {
        let outcome = folder.run(&[pattern], b"");
        assert_eq!(
            (outcome.status, outcome.stdout.contains("import glushkov as re")),
            (status, is_named)
        );
        let record = &records(&folder.run(&["--json", pattern], b"").stdout)[0];
        assert_eq!(record["way_out"].is_string(), is_named);
    }
}

#[test]
fn an_input_is_priced_and_a_pasted_literal_is_understood() {
    let folder = Folder::new(&["check", "--json", "--call", "full"], &[("text", b"aaaaaaaaaa!")]);
    let record = &records(&folder.run(&["--input", "text", "(a|a)*"], b"").stdout)[0];
    assert_eq!((&record["steps"], &record["in_attack_language"]), (&json!(2 * 2047), &json!(true)));
    let outcome = folder.run(&["/(a|A)*/gi"], b"");
    assert!(
        column(&outcome.stdout, "growth") == json!(["exponential"])
            && outcome.stderr.contains("delimiter")
    );
    assert_eq!(column(&folder.run(&["/usr/lib/"], b"").stdout, "pattern"), json!(["/usr/lib/"]));
}

#[test]
fn a_php_attack_has_bytes_only_where_the_pattern_does() {
    let folder = Folder::new(&["check", "--call", "full"], &[]);
    for (args, pump) in [
        (&[r"(\xE9+)+"][..], r#""\xe9""#),
        (&["--flags", "u", r"(\xE9+)+"], r#""\u{e9}""#),
        (&["(é+)+"], r#""\u{e9}""#),
    ] {
        assert!(folder.run(args, b"").stdout.contains(pump), "{args:?}");
    }
}

#[test]
fn a_character_that_pcre_would_read_as_bytes_gets_a_note() {
    let folder = Folder::new(&["check"], &[]);
    assert!(folder.run(&["^([é]|[è])+$"], b"").stderr.contains(r"`\xC3\xA9`"));
    assert_eq!(folder.run(&["--flags", "u", "^([é]|[è])+$"], b"").stderr, "");
    for (options, has_note) in
        [("(*UTF8)", false), ("(*UCP)(*NO_JIT)(*UTF)", false), ("(*UCP)", true)]
    {
        let stderr = folder.run(&[&format!("{options}é")], b"").stderr;
        assert_eq!(stderr.contains(r"`\xC3\xA9`"), has_note, "{options}");
    }
}

#[test]
fn standard_input_cannot_be_both_the_batch_and_the_text() {
    let outcome = Folder::new(&["check"], &[]).run(&["--batch", "-", "--input", "-"], b"");
    assert!(outcome.status == 2 && outcome.stderr.contains("cannot both"), "{}", outcome.stderr);
}

#[test]
fn neither_reading_of_delimiters_hides_a_fault() {
    let folder = Folder::new(&["check", "--json"], &[]);
    let comment = r"/\*[\s\S]*?\*/";
    for (args, growth) in [
        (&["--dialect", "python", comment][..], "polynomial"),
        (&[r"~^(\w+\s?)*$~"], "exponential"),
        (&["#^(a|A)*$#i"], "exponential"),
        (&["--dialect", "javascript", "/^(a|a)*$/ "], "exponential"),
        (&["--dialect", "javascript", "/^(a|A)*$/i;"], "exponential"),
        (&[r"/^https?://(\w+\.?)+$/"], "exponential"),
        (&[r"/\d+/x/"], "linear"),
    ] {
        assert_eq!(column(&folder.run(args, b"").stdout, "growth"), json!([growth]), "{args:?}");
    }
    let outcome = folder.run(&[comment], b"");
    assert!(outcome.status == 2 && outcome.stderr.contains(r"write `\/\*"), "{}", outcome.stderr);
}

#[test]
fn pictures_escape_the_pattern_and_have_a_limit() {
    let folder = Folder::new(&["explain"], &[]);
    assert!(folder.run(&["--dot", r#""\d"#], b"").stdout.contains(r#"[label="\\d₂""#));
    let svg = folder.run(&["--svg", r"[<&]\b"], b"").stdout;
    assert!(svg.contains("[&lt;&amp;]₁") && svg.matches('Σ').count() == 2, "{svg}");
    let outcome = folder.run(&["--svg", "a{500}"], b"");
    assert!(outcome.status == 2 && outcome.stderr.contains("too large to draw"));
    assert_eq!(
        folder.run(&["--svg", "(aa|aaa)(aaa|aa)"], b"").stdout.matches("<ellipse").count(),
        include_str!("../../docs/automaton.svg").matches("<ellipse").count()
    );
}
