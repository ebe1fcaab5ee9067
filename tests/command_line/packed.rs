//! gzip, and the packed formats that are refused.

use std::io::{BufRead, BufReader, Write};

use flate2::{Compression, GzBuilder};

use crate::find::{FIND, find};
use crate::{Folder, Outcome};

fn member(builder: GzBuilder, text: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn gzip(text: impl AsRef<[u8]>) -> Vec<u8> {
    member(GzBuilder::new(), text.as_ref())
}

fn bgzip_block(text: &[u8]) -> Vec<u8> {
    member(GzBuilder::new().extra(*b"BC\x02\0\0\0"), text)
}

#[test]
fn gzip_gives_the_result_of_the_plain_file() {
    let text = String::from_iter((0..60_000).map(|number| format!("line {number}\r\n")));
    let blocks = text.as_bytes().chunks(65_280).chain([&[][..]]);
    let padded = [gzip(""), gzip(&text), vec![0; 700]].concat();
    for packed in [gzip(&text), blocks.flat_map(bgzip_block).collect(), padded] {
        for args in [&["--json", "777$"][..], &["-c", "--mode=first", r"7\s+l"]] {
            assert_eq!(find(args, &packed), find(args, &text));
        }
    }
    assert_eq!(find(&["--fasta", "AAC"], [gzip(">x\nA"), gzip("\nAC")].concat()), "x:0:3:+:AAC\n");
    assert_eq!(find(&["b"], gzip(b"\xFF\xFEa\0b\0")), "1:2:b\n");
}

#[test]
fn folders_and_the_files_of_other_options_are_unpacked_too() {
    let folder = Folder::new(FIND, &[("in/a.gz", &gzip("tea")), ("words.gz", &gzip("ea\n"))]);
    assert_eq!(folder.run(&["-h", "-f", "words.gz", "in"], b"").stdout, "1:2:ea\n");
}

#[test]
fn a_member_is_searched_while_the_pipe_is_open() {
    let folder = Folder::new(FIND, &[]);
    let mut child = folder.spawn(&["ab"]);
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for number in 1..4 {
        stdin.write_all(&gzip("ab\n")).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), format!("{number}:1:ab"));
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_cut_or_corrupt_file_is_an_error_that_names_it() {
    let whole = gzip(">x\nACGT\n".repeat(100));
    let mut flipped = whole.clone();
    flipped[whole.len() - 6] ^= 1;
    let cuts =
        [2, 9, whole.len() / 2, whole.len() - 1].map(|len| (whole[..len].to_vec(), "cut short"));
    let others = [
        (bgzip_block(b">x\nACGT\n"), "cut short"),
        (flipped, "corrupt"),
        ([&whole[..], b"this is no member"].concat(), "corrupt"),
    ];
    for (packed, fault) in cuts.into_iter().chain(others) {
        let folder = Folder::new(FIND, &[("x.gz", &packed)]);
        for option in ["-n", "-c", "--fasta"] {
            let Outcome { stderr, status, .. } = folder.run(&[option, "A", "x.gz"], b"");
            assert!(
                status == 2 && stderr.contains(&format!("x.gz: the gzip data is {fault}")),
                "{stderr}"
            );
        }
    }
}

/// The output for a damaged file, whose one message must have `cause`.
#[track_caller]
fn salvaged(args: &[&str], packed: &[u8], cause: &str) -> String {
    let Outcome { stdout, stderr, status } = Folder::new(FIND, &[]).run(args, packed);
    assert!(
        status == 2 && stderr.lines().count() == 1 && stderr.contains(cause),
        "{args:?} {stderr}"
    );
    stdout
}

/// A member whose text stands in it as it is, from this offset on.
const STORED_FROM: usize = 15;

fn stored(text: &str) -> Vec<u8> {
    let mut encoder = GzBuilder::new().write(Vec::new(), Compression::none());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_fault_after_the_text_loses_no_match() {
    for (text, args) in [
        (">x\nAAC\n>y\nAACC", &["--fasta", "--mode=first", "AC+"][..]),
        ("@x\nAAC\n+\nIII\n@y\nAAC\n+\nIII", &["--fasta", "AAC"]),
        ("a1\na22", &["--mode=first", r"a\d+$"]),
        ("a1\na22", &["--mode=longest", r"\s*a\d+"]),
        ("a1\na22", &[r"a(?=[^z]*2)"]),
    ] {
        let whole = gzip(text);
        for (packed, cause) in [
            (bgzip_block(text.as_bytes()), "lacks the empty block"),
            (whole[..whole.len() - 8].to_vec(), "cut short"),
            ([&whole[..], &whole[..1]].concat(), "cut short"),
            ([&whole[..], &whole[..7]].concat(), "cut short"),
            ([&whole[..], b"\n"].concat(), "junk"),
            ([&whole[..], b"\0\0\x1Fmore than a header"].concat(), "junk"),
            ([&whole[..whole.len() - 1], b"\x01"].concat(), "checksum"),
        ] {
            for show in ["-n", "-c"] {
                let args = [args, &[show]].concat();
                assert_eq!(salvaged(&args, &packed, cause), find(&args, text), "{args:?}");
            }
        }
    }
}

#[test]
fn a_cut_anywhere_keeps_the_whole_matches_and_makes_up_none() {
    let (lines, record) = ("é12; é345;\né6;", ">x\nGACCG\nACG");
    // Each match, and the length of text that shows it to be whole.
    let numbers = [("12", 5), ("345", 12), ("6", 17)];
    let cases = [
        (lines, &["--mode=first", r"\d+"][..], &numbers[..]),
        (lines, &["--mode=longest", r"\n?\d+"], &numbers),
        (lines, &["--mode=first", r"\d+(?![^z]*z)"], &numbers),
        (lines, &["é3"], &[("é3", 9)]),
        (lines, &["--mode=first", "é3"], &[("é3", 9)]),
        (lines, &[r"\d\b"], &[("2", 5), ("5", 12), ("6", 17)]),
        (lines, &["-e", r"\d$", "-e", ";$"], &[(";", 13)]),
        (lines, &["--mode=first", "-e", r"\d*", "-e", r"\d"], &numbers),
        (lines, &["--mode=per-start", r"(?<=é\d*)\d{2,}"], &[("12", 5), ("345", 12), ("45", 12)]),
        (record, &["--fasta", "--mode=first", "GAC"], &[("GAC", 6), ("GAC", 11)]),
        (record, &["--fasta", "--strand=plus", "C$"], &[]),
        (record, &["--fasta", "--mode=first", "G+T"], &[("GT", 12), ("GGT", 8)]),
        (record, &["--fasta", "GAC"], &[("GAC", 6), ("GAC", 11)]),
        (record, &["--fasta", "--mode=first", "AC+"], &[("ACC", 8), ("AC", 12)]),
    ];
    for (text, args, matches) in cases {
        let packed = stored(text);
        for len in 0..text.len() {
            let whole = matches.iter().filter(|it| it.1 <= len);
            let run = |show| {
                salvaged(&[args, &[show]].concat(), &packed[..STORED_FROM + len], "cut short")
            };
            let listed = String::from_iter(whole.clone().map(|it| format!("{}\n", it.0)));
            assert_eq!(run("--template=$0"), listed, "{args:?} {len}");
            for show in ["-c", "--count-by=pattern"] {
                let count = |line: &str| line.rsplit(':').next().unwrap().parse::<usize>().unwrap();
                let total: usize = run(show).lines().map(count).sum();
                assert_eq!(total, whole.clone().count(), "{args:?} {show} {len}");
            }
        }
    }
    let packed = stored(&format!("{}ab cd", "-\n".repeat(20_000)));
    for option in ["-n", "--around=line"] {
        assert_eq!(
            salvaged(&[option, "ab"], &packed[..STORED_FROM + 40_002], "cut short"),
            "20001:1:ab\n"
        );
    }
}

#[test]
fn the_matches_before_a_cut_are_counted_without_listing_them() {
    let packed = &stored(&"a".repeat(30_000))[..STORED_FROM + 20_000];
    assert_eq!(salvaged(&["-c", r"a+\B"], packed, "cut short"), "199990000\n");
    let args = ["--count-by=pattern", "-e", r"a+\B", "-e", "a$"];
    assert_eq!(salvaged(&args, packed, "cut short"), "a+\\B:199990000\na$:0\n");
    let args = ["--count-by=pattern", "--mode=per-end", "-e", "a$", "-e", r"a+\B"];
    assert_eq!(salvaged(&args, packed, "cut short"), "a$:0\na+\\B:19999\n");
}

#[test]
fn the_text_before_a_corrupt_block_is_searched() {
    let mut packed = stored("ab\n");
    // The block is not the last, and the next is of a type that does not exist.
    (packed[STORED_FROM - 5], packed[STORED_FROM + 3]) = (0, 7);
    assert_eq!(salvaged(&["b"], &packed, "corrupt"), "1:2:b\n");
    assert_eq!(salvaged(&["b"], &gzip(gzip("b")), "gzip twice"), "");
}

#[test]
fn other_packed_formats_are_named() {
    for (format, head) in [
        ("zstd", &b"\x28\xB5\x2F\xFD"[..]),
        ("bzip2", b"BZh91AY&SY"),
        ("xz", b"\xFD7zXZ\0"),
        ("zip", b"PK\x03\x04"),
        ("7-Zip", b"7z\xBC\xAF\x27\x1C"),
        ("lz4", b"\x04\x22\x4D\x18"),
        ("compress", b"\x1F\x9D\x90"),
    ] {
        let folder = Folder::new(FIND, &[("in/x", &[head, b"tea"].concat())]);
        for (path, expected) in [("in/x", 2), ("in", 1)] {
            let Outcome { stderr, status, .. } = folder.run(&["tea", path], b"");
            assert!(
                status == expected && stderr.contains(&format!("packed with {format},")),
                "{stderr}"
            );
        }
        assert_eq!(folder.run(&["-ac", "tea", "in/x"], b"").stdout, "1\n");
    }
}
