//! Notes on patterns that find less than was meant.

use crate::find::FIND;
use crate::{Folder, Outcome};

const RECORD: &[u8] = b">x\nGAATTCA-C*\n";

#[test]
fn a_pattern_that_no_sequence_can_match_is_named_with_the_cause() {
    let folder = Folder::new(FIND, &[]);
    for (pattern, cause) in [
        ("GAA TTC", "has a space"),
        ("GAATTC ", "ends in a space"),
        ("EcoRI\tGAATTC", "has a tab"),
        (r"GAA\nTTC", "line breaks"),
        ("GAA\u{A0}TTC", r"`\u{a0}`"),
        ("G^AATTC", "`^` is the start"),
        ("(?:G|C)(^A)+", "`^` is the start"),
        ("GAATT$C", "`$` is the end"),
        ("[AG]-x(4)-G-K-[ST]", "PROSITE"),
        ("<M-x-K.", "PROSITE"),
        ("5'-GAATTC-3'", "`5`"),
        ("G/AATTC|G_AATTC", "`/`"),
        ("G↓AATTC", "`↓`"),
        (r"([ACGT]{2}) \1.{0,2000}", "has a space"),
        (r"GAA(?=\d)", r"`\d`"),
    ] {
        for dialect in ["-n", "--dialect=pcre", "--dialect=javascript"] {
            // Another pattern's matches do not silence the note.
            let args = ["--fasta", "-c", dialect, "-e", "TTCA", "-e", pattern];
            let Outcome { stdout, stderr, status } = folder.run(&args, RECORD);
            assert_eq!((&stdout[..], status, stderr.lines().count()), ("1\n", 0, 1), "{args:?}");
            assert!(stderr.contains("can never match") && stderr.contains(cause), "{stderr}");
        }
    }
    assert!(
        folder.run(&["--fasta", "-F", "G^AATTC"], RECORD).stderr.contains("`G^AATTC` can never")
    );
    for pattern in ["R-G-D", "N-{P}-[ST]-{P}."] {
        assert!(folder.run(&["--fasta", pattern], RECORD).stderr.contains("PROSITE"), "{pattern}");
    }
    assert_eq!(folder.run(&["--fasta", "-s", "G^A"], RECORD).stderr, "");
}

#[test]
fn a_dash_is_named_if_no_record_has_a_gap() {
    for (pattern, cause) in
        [("GAA-TTC", "no record has one"), ("[ag]-x", "no record has one"), ("R-G-D", "PROSITE")]
    {
        let args = ["--fasta", "-e", "GAA", "-e", "A-?A", "-e", pattern];
        let stderr = Folder::new(FIND, &[]).run(&args, b">x-y\nGAATTC\n").stderr;
        assert!(stderr.lines().count() == 1 && stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn a_pattern_that_can_match_gets_no_note() {
    let folder = Folder::new(FIND, &[]);
    for pattern in [
        "^CCC$",
        "(?x) CCC GGG # a site",
        "CCC ?GGG",
        "C C|CCC",
        "[C ]{3}",
        "CC[^A]",
        "G?^CCC",
        "(?:^|G)CCC",
        "CCC(?! )",
        "(?<=^C)CC",
        "CC(?=C$)",
        "CC-GG",
        r"CC\*",
        r"CC\.",
        r"(?:^CC)+C",
        r"\w{99}",
        "(?-i)ccc",
    ] {
        assert_eq!(folder.run(&["--fasta", pattern], RECORD).stderr, "", "{pattern}");
    }
    assert_eq!(folder.run(&["--fasta", "A-C-G"], b">x\nA-C-G").stderr, "");
    assert!(!folder.run(&["--fasta", r"A\d"], b">x\nA1").stderr.contains("never"));
    assert_eq!(folder.run(&["--fasta", "NWS"], b">x\nMLEFP").stderr, "");
}

#[test]
fn white_space_at_the_end_of_a_listed_pattern_is_named() {
    let many = "GAA \n".repeat(25);
    let files: [(&str, &[u8]); 3] = [
        ("list", b"cat\r\ndog \r\ncow\t\r\n"),
        ("meant", b"a\\ \n(?x) cat \n"),
        ("many", many.as_bytes()),
    ];
    let folder = Folder::new(FIND, &files);
    let run = |args: &[&str]| folder.run(args, b"cat dog\n");
    let expected = "glushkov: list:2: note: `dog ` ends in a space, which has to match too\n\
                    glushkov: list:3: note: `cow\t` ends in a tab, which has to match too\n";
    for option in ["-F", "-n"] {
        let Outcome { stdout, stderr, status } = run(&[option, "-f", "list"]);
        assert_eq!((&stdout[..], &stderr[..], status), ("1:1:cat\n", expected, 0));
    }
    assert!(run(&["-F", "cat\ndog "]).stderr.contains("`dog ` ends in a space"));
    assert_eq!(run(&["-F", "cat "]).stderr + &run(&["-f", "meant"]).stderr, "");
    let stderr = folder.run(&["--fasta", "-f", "many"], RECORD).stderr;
    assert!(stderr.lines().count() == 11 && stderr.contains("15 more"), "{stderr}");
}

#[test]
fn lists_that_were_joined_lose_their_byte_order_marks() {
    let folder = Folder::new(FIND, &[("list", "\u{FEFF}cat\n\u{FEFF}dog\n".as_bytes())]);
    assert_eq!(folder.run(&["-f", "list"], b"cat dog").stdout, "1:1:cat\n1:5:dog\n");
}

#[test]
fn an_empty_list_or_batch_is_named() {
    let folder = Folder::new(&[], &[("empty", b"")]);
    assert!(folder.run(&["find", "-f", "empty"], b"a").stderr.contains("there is no pattern"));
    assert!(folder.run(&["check", "--batch", "empty"], b"").stderr.contains("batch is empty"));
}
