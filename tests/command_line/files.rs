//! `find` on folders, and on files as people save them.

use crate::find::{FIND, find};
use crate::{Folder, records};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_and_line_ends_give_the_result_of_the_clean_file() {
    // Long enough for several blocks, and for line ends and characters that a read cuts in two.
    let clean = "one é😀\ntwo\n\n".repeat(25_000) + "end";
    let windows = clean.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    let variants = [
        windows.into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into_bytes(),
    ];
    for args in [&[r"😀\n\w+$"][..], &[r"^\w{3}$"], &["-c", r"\s"], &["--mode", "first", r"o\s+"]]
    {
        let expected = find(args, &clean);
        assert!(
            expected.len() > 5 && variants.iter().all(|variant| find(args, variant) == expected),
            "{args:?}"
        );
    }
}

#[test]
fn offsets_count_carriage_returns_and_a_pattern_can_ask_for_them() {
    let text = "a\r\nb\r\n".repeat(100_000);
    for pattern in [r"a\nb", "b"] {
        let found = records(&find(&["--json", pattern], &text));
        assert_eq!(found.len(), 100_000);
        assert!(found.iter().zip(0..).all(|(found, i)| found["end"] == 6 * i + 4));
    }
    assert_eq!(find(&["-c", r"\r\n"], &text), "200000\n");
    assert_eq!(find(&["-c", r"\x0D"], &text), "200000\n");
}

#[test]
fn what_is_not_utf8_gets_a_warning_that_names_the_option() {
    let files: [(&str, &[u8]); 3] = [
        ("windows-1252", b"le caf\xE9 est d\xE9j\xE0 pr\xEAt\n"),
        ("utf-16le", &utf16("le café\n", u16::to_le_bytes)),
        ("utf-16be", &utf16("中文文本 café 中文文本中文文本\n", u16::to_be_bytes)),
    ];
    let folder = Folder::new(FIND, &files);
    for (name, bytes) in files {
        for outcome in [
            folder.run(&["café", name], b""),
            folder.run(&["café"], bytes),
            folder.run(&["-f", name], b""),
        ] {
            assert!(outcome.stderr.contains(&format!("`--encoding {name}`")), "{}", outcome.stderr);
        }
        assert_eq!(find(&["-c", "--encoding", name, "café"], bytes), "1\n");
    }
    assert!(
        folder
            .run(&["--encoding", "shift_jis", "a"], b"a\x81")
            .stderr
            .contains("not valid Shift_JIS")
    );
    assert_eq!(folder.run(&["--encoding", "klingon", "a"], b"").status, 2);
}

#[test]
fn folders_are_walked_without_what_is_hidden_ignored_or_binary() {
    let files: [(&str, &[u8]); 7] = [
        ("b/c.txt", b"x"),
        ("a.txt", b"x"),
        ("none.txt", b"y"),
        (".hidden", b"x"),
        (".ignore", b"*.log"),
        ("d.log", b"x"),
        ("e.bin", b"x\0\0\0\x01"),
    ];
    let folder = Folder::new(FIND, &files);
    let names = |args: &[&str]| {
        folder.run(&[args, &["x", "."]].concat(), b"").stdout.replace("./", "").replace('\n', " ")
    };
    assert_eq!(names(&[]), "a.txt:1:1:x b/c.txt:1:1:x ");
    assert_eq!(
        names(&["-l", "--hidden", "--no-ignore", "-a"]),
        ".hidden a.txt b/c.txt d.log e.bin "
    );
    assert_eq!(names(&["-L"]), "none.txt ");
    assert_eq!(names(&["-rnx", "-g", "!a.*", "--no-filename"]), "1:1:x ");
    assert!(folder.run(&["x", "."], b"").stderr.contains("e.bin: skipped, as it is binary"));
    assert_eq!(folder.run(&["-s", "x", "."], b"").stderr, "");
    assert_eq!(folder.run(&["-H", "x", "e.bin"], b"").stdout, "e.bin:1:1:x\n");
}
