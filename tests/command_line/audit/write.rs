//! `--write`.

use std::fs;

use crate::{Folder, Outcome, records};

const SLOW: &str = r"\d+\.?\d*";
const REPAIRED: &str = r"\d+(?:\.\d*)?";

fn write(name: &str, source: &[u8], args: &[&str]) -> (Vec<u8>, Outcome) {
    let folder = Folder::new(&["audit", "--write"], &[(name, source)]);
    let outcome = folder.run(&[&[name], args].concat(), b"");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1, "a temporary file is left");
    (fs::read(folder.0.path().join(name)).unwrap(), outcome)
}

/// `@` is the pattern as it is, and `%` is it with its backslashes doubled.
fn fill(source: &str, pattern: &str) -> String {
    source.replace('@', pattern).replace('%', &pattern.replace('\\', r"\\"))
}

#[track_caller]
fn expect_written(name: &str, before: &str, after: &str) {
    let (written, outcome) = write(name, before.as_bytes(), &[]);
    assert_eq!(String::from_utf8(written).unwrap(), after, "{}", outcome.stdout);
    assert!(outcome.status == 0 && outcome.stderr.contains(" repaired"), "{}", outcome.stderr);
}

#[test]
fn only_what_the_repair_changes_is_written() {
    for (name, source) in [
        ("a.py", "re.match(R'@$', s)  # é"),
        ("a.py", r#"re.match("%$", s)"#),
        ("a.py", "A = 'a'\nre.match(rf'{A}@'  # a number\n  '$', s)"),
        ("a.py", "P = r'@$'\nre.match(P, s), re.match(P, t)"),
        ("a.py", "class A(RegexLexer): tokens = {'root': [(r'@$', Number)]}"),
        ("a.py", "L = [r'@$']\n[re.match(p, s) for p in L]"),
        ("a.js", "/^@$/i; /a/"),
        ("a.js", "module.exports = { p: /^@$/ }"),
        ("a.ts", "RegExp(`^%$`)"),
        ("A.java", r#"class A { boolean b = s.matches("%"); }"#),
        ("a.php", "<?php $p = '#^@$#D'; preg_match($p, $s);"),
        (
            "a.php",
            r#"<?php class A { const P = "/^%$/"; function f() { preg_match(self::P, $s); } }"#,
        ),
    ] {
        expect_written(name, &fill(source, SLOW), &fill(source, REPAIRED));
    }
}

#[test]
fn a_delimiter_that_the_repair_needs_is_changed() {
    let [before, after] = ["<?php preg_match(':^@$:', $s);", "<?php preg_match('/^@$/', $s);"];
    expect_written("a.php", &fill(before, SLOW), &fill(after, REPAIRED));
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let source = "# caf\u{E9}\r\n\r# \\\nre.match(r'''\r\n@$''', s, re.X)\r\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let latin = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
    type Encode<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let forms: [(Encode<'_>, &[&str]); 7] = [
        (&|text| text.into(), &[]),
        (&|text| format!("\u{FEFF}{text}").into(), &[]),
        (&|text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes), &[]),
        (&|text| utf16(text, u16::to_be_bytes), &["--encoding", "utf-16be"]),
        (&|text| latin(&format!("# coding: latin-1\n{text}")), &[]),
        // Not valid as UTF-8, and then a character that Shift JIS has twice.
        (&latin, &[]),
        (&|text| latin(&text.replace('\u{E9}', "\u{ED}\u{41}")), &["--encoding", "shift_jis"]),
    ];
    for (encode, args) in forms {
        let (written, outcome) = write("a.py", &encode(&fill(source, SLOW)), args);
        assert_eq!(written, encode(&fill(source, REPAIRED)), "{}", outcome.stdout);
    }
}

#[test]
fn what_is_not_safe_is_left_and_still_fails() {
    for (source, why) in [
        (r"if re.search(r'\([^)]*\)(?=(a?))', s): pass", "no repair"),
        ("re.match(rf'{x}@$', s)", "a hole"),
        ("P = r'@$'\nre.match(P, s), print(P)", "other code may use"),
        ("p = re.compile(r'^@$')\np.match(s), f(p.pattern)", "other code may use"),
        ("P = r'@'\nre.match(P + '$', s)", "defined elsewhere"),
        ("P = r'@'\nre.fullmatch(P, s), re.match(P, s)", "would not read as"),
        ("re.match(r'@$', s)\ndef (:", "does not parse"),
        (r"f(re.compile(r'\s+$'))", "it looks behind"),
        ("L = [r'@$']\n[re.match(p, s) for p in L], f(L)", "other code may use"),
        ("const o = { p: /^@$/ }; join(/a/, o.p)", "other code may use"),
    ] {
        let source = fill(source, SLOW);
        let name = if source.starts_with("const") { "a.js" } else { "a.py" };
        let (written, outcome) = write(name, source.as_bytes(), &[]);
        assert_eq!((&written[..], outcome.status), (source.as_bytes(), 1), "{source}");
        assert!(outcome.stdout.contains(why), "{}", outcome.stdout);
    }
}

#[test]
fn one_repair_that_fails_does_not_stop_the_others() {
    let source = r"
P = r'\d+\.?\d*'
re.fullmatch(P, s), re.match(P, s)
re.match(r'@$', s)
re.match('(a+)+$', s)  # glushkov: ignore";
    let (written, outcome) = write("a.py", fill(source, SLOW).as_bytes(), &["--json"]);
    assert_eq!(String::from_utf8(written).unwrap(), fill(source, REPAIRED));
    let flags: Vec<_> = records(&outcome.stdout).iter().map(|it| it["written"].as_bool()).collect();
    assert_eq!(flags, [Some(false), None, Some(true), None]);
}

#[cfg(unix)]
#[test]
fn the_file_is_replaced_through_a_link_and_keeps_its_mode() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    let folder = Folder::new(&["audit", "--write", "link.js"], &[("a.js", br"/^\d+\.?\d*$/")]);
    let [file, link] = ["a.js", "link.js"].map(|name| folder.0.path().join(name));
    symlink("a.js", &link).unwrap();
    let set_mode = |mode| fs::set_permissions(&file, fs::Permissions::from_mode(mode)).unwrap();
    set_mode(0o444);
    let refused = folder.run(&[], b"");
    assert!(refused.status == 2 && refused.stderr.contains("read-only"), "{}", refused.stderr);

    set_mode(0o750);
    let old = file.metadata().unwrap().ino();
    assert_eq!(folder.run(&[], b"").status, 0);
    let new = file.metadata().unwrap();
    assert!(link.is_symlink() && new.mode() & 0o777 == 0o750 && new.ino() != old);
}
