//! Groups, tables, names, and the text around a match.

use serde_json::json;

use crate::find::{FIND, MODES, find};
use crate::{Folder, records};

fn last_cells(
    args: &[&str],
    text: impl AsRef<[u8]>,
    separator: char,
    skipped: usize,
) -> Vec<String> {
    let output = Folder::new(FIND, &[]).run(args, text.as_ref()).stdout;
    output
        .lines()
        .map(|line| line.splitn(skipped + 1, separator).last().unwrap().to_owned())
        .collect()
}

#[test]
fn every_mode_has_groups() {
    let expected = ["a|,a|b,a|bb", "a|", "a|,a|b,a|bb", "a|", "a|bb"];
    for (mode, expected) in MODES.into_iter().zip(expected) {
        let found = find(&["--mode", mode, "--template", "$1|${tail}", "(a)(?<tail>b*?)"], "abb");
        assert_eq!(Vec::from_iter(found.lines()).join(","), expected, "{mode}");
    }
}

#[test]
fn each_format_shows_the_groups_of_the_pattern_that_matched() {
    let args = |format| {
        [
            "--groups",
            "--mode=first",
            "--format",
            format,
            "-e",
            "(?<text>a)(x)?",
            "-e",
            r"(b)\n(?=(c))",
        ]
    };
    let text = "ab\r\nc";
    assert_eq!(find(&args("text"), text), "1:1:a\ttext=a\n1:2:b\\n\t1=b\t2=c\n");
    let groups =
        Vec::from_iter(records(&find(&args("json"), text)).iter().map(|it| it["groups"].clone()));
    let group = |name: Option<&str>, start: u8, text| json!({"name": name, "start": start, "end": start + 1, "text": text});
    assert_eq!(
        groups,
        [
            json!([group(Some("text"), 0, "a"), null]),
            json!([group(None, 1, "b"), group(None, 4, "c")])
        ]
    );
    let table = ["text\tgroup_text\tgroup_2\tgroup_1", "a\ta\t\t", "b\\n\t\tc\tb"];
    assert_eq!(last_cells(&args("tsv"), text, '\t', 7), table);
    assert_eq!(records(&find(&["--json", "--groups", "a"], text))[0]["groups"], json!([]));
}

#[test]
fn a_template_warns_of_a_group_that_is_not_there() {
    let outcome = Folder::new(FIND, &[]).run(&["--template", "$$$0 ${1}x $1x", "(a)"], b"a");
    assert_eq!(outcome.stdout, "$a ax \n");
    assert!(outcome.stderr.contains("`$1x`") && outcome.stderr.lines().count() == 1);
}

#[test]
fn tsv_can_be_read_back_and_csv_runs_no_formula() {
    let args = ["-aU", "--mode=first", "--format=tsv", "(?s-u).+"];
    assert_eq!(
        last_cells(&args, b"\t\\n\r\n\"\xFF\xC3\xA9", '\t', 7),
        ["text", r#"\t\\n\r\n"\xFFé"#]
    );
    let cells = last_cells(
        &["--mode=first", "--format=csv", ".+"],
        "=1\n+a\n-1+A1\n@a\n\t=1\na,\"b\"\na-b",
        ',',
        7,
    );
    assert_eq!(cells, ["text", "'=1", "'+a", "'-1+A1", "'@a", "\"'\t=1\"", r#""a,""b""""#, "a-b"]);
}

#[test]
fn csv_leaves_a_lone_sign_and_a_plain_number_alone() {
    let cells =
        |text| last_cells(&["--mode=first", "--format=csv", ".+"], text, ',', 7)[1..].join(" ");
    assert_eq!(cells("-\n+\n-5\n+1.5\n-.5\n-2e-3"), "- + -5 +1.5 -.5 -2e-3");
    assert_eq!(cells("--5\n-inf\n-e1\n-.\n-1-1\n="), "'--5 '-inf '-e1 '-. '-1-1 '=");
    let table = last_cells(&["--fasta", "--format=csv", "AT"], ">x\nAT", ',', 0);
    assert_eq!(table[1..], ["-,x,0,AT,0,2,+,AT", "-,x,0,AT,0,2,-,AT"]);
}

#[test]
fn no_two_columns_have_one_name() {
    for (pattern, titles) in [
        ("(?<group_2>a)(b)", "group_group_2,group_2"),
        ("(?<text>a)(?<group_text>b)", "group_group_text,group_text"),
        ("(?<path>a)(?<group_1>b)", "group_path,group_1"),
        ("(a)(?<group_1>b)(?<group_group_1>)", "group_1,group_group_group_1,group_group_1"),
    ] {
        let table = last_cells(&["--format=csv", "--groups", pattern], "ab", ',', 8);
        assert!(table[0] == titles && table[1].starts_with("a,b"), "{table:?}");
    }
}

#[test]
fn a_table_has_one_header_whatever_is_found() {
    let folder = Folder::new(FIND, &[("one", b"a"), ("two", b"ba")]);
    let run = |args: &[&str]| {
        folder.run(&[&["--format=csv"], args, &["one", "two"]].concat(), b"").stdout
    };
    let header = "path,pattern,name,start,end,line,column,text\n";
    assert_eq!(run(&["z"]), header);
    assert_eq!(run(&["--named", "A=a"]), format!("{header}one,0,A,0,1,1,1,a\ntwo,0,A,1,2,1,2,a\n"));
    assert_eq!(run(&["-c", "b"]), "path,count\none,0\ntwo,1\n");
    assert_eq!(run(&["-l", "b"]), "path\ntwo\n");
    assert_eq!(
        run(&["--count-by=pattern", "b"]),
        "path,pattern,name,count\none,0,b,0\ntwo,0,b,1\n"
    );
    assert_eq!(run(&["-q", "b"]), "");
}

#[test]
fn the_text_around_a_match_stays_within_its_lines() {
    let text = "é😀 key é😀!\r\nkey\nend";
    assert_eq!(find(&["--around=2", "key"], text), "1:4:😀 key é\n2:1:key\n");
    assert_eq!(find(&["--around=0", "key"], text), "1:4:key\n2:1:key\n");
    assert_eq!(
        find(&["--around=line", r"!\nk|y\n"], text),
        "1:10:é😀 key é😀!\\nkey\n2:3:key\\n\n"
    );
}

#[test]
fn counts_by_pattern_are_those_of_the_listing() {
    // The run of `a` is too costly to count match by match.
    for text in ["abc ab b bcc".to_owned(), format!("{}b bc", "a".repeat(150))] {
        for (mode, each) in
            MODES.into_iter().flat_map(|mode| [(mode, "-n"), (mode, "--each-pattern")])
        {
            let args = [
                "--mode", mode, each, "-e", "bc*", "-e", "a+b", "-e", "[ab]+", "-e", "z", "--json",
            ];
            let listed = records(&find(&args, &text));
            let counted = records(&find(&[&args[..], &["--count-by=pattern"]].concat(), &text));
            let expected = (0..4)
                .map(|index| listed.iter().filter(|it| it["pattern"] == index).count() as u64);
            assert!(
                counted.iter().map(|it| it["count"].as_u64().unwrap()).eq(expected),
                "{mode} {each}"
            );
        }
    }
    assert_eq!(
        find(&["--count-by=pattern", "-e", "b", "--named", "run=a+"], "a".repeat(100_000)),
        "b:0\nrun:5000050000\n"
    );
}

#[test]
fn each_pattern_can_have_its_own_matches() {
    let args = ["--mode=per-start", "-e", "GAAT", "-e", "GAATTC"];
    assert_eq!(find(&args, "GAATTC"), "1:1:GAAT\n");
    assert_eq!(
        find(&[&args[..], &["--each-pattern"]].concat(), "GAATTC"),
        "1:1:GAAT\n1:1:GAATTC\n"
    );
}

#[test]
fn matches_can_be_kept_within_lines() {
    assert_eq!(find(&["--within-lines", r"a\s+b|c(?=\s)"], "a\nb a b c\n"), "2:3:a b\n");
    assert_eq!(
        find(&["--within-lines", "--dialect=pcre", "-x", "[^;]++"], "ab\ncd\n"),
        "1:1:ab\n2:1:cd\n"
    );
    assert_eq!(find(&["-x", "[^;]+"], "ab\n"), "1:1:ab\n");
    assert_eq!(find(&["-x", r"a\nb"], "a\nb\n"), "1:1:a\\nb\n");
}
