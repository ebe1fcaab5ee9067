//! FASTA and FASTQ.

use serde_json::json;

use crate::find::{FIND, MODES, find};
use crate::{Folder, Outcome, records};

fn fasta(args: &[&str], text: impl AsRef<[u8]>) -> String {
    find(&[&["--fasta"], args].concat(), text)
}

fn reverse_complement(bases: &str) -> String {
    let complement = |base| "TGCANYRtgcan".chars().nth("ACGTNRYacgtn".find(base).unwrap()).unwrap();
    bases.chars().rev().map(complement).collect()
}

#[test]
fn a_record_gives_the_same_sites_however_it_is_saved() {
    let expected = "one\t2\t7\tGGATC\t0\t+\none\t3\t8\tGGATC\t0\t-\ntwo\t0\t5\tGGATC\t0\t-\n";
    for text in [
        ">one GGATC\nAAGGATCCT\n>two\nGATCC\n",
        ">one\nAAGG\nATCC\nT\n>empty\n>two\nGAT\nCC",
        "\u{FEFF}\r\n>one\tx\r\naagg\r\n\r\natCCT\r\n\r\n>two\r\ngatcc\r\n\r\n",
        ">one\u{A0}x\rAAGG\rATCCT\r>two\rGATCC\r",
        "; notes\n> one\nAAG GAT \n;GGATC\n\tCCT\n>two\nGAUCC\n",
        "@one x\nAAGGATCCT\n+\nGGATCGGAT\n@two\nGATCC\n+two\n@@@@@\n",
        "@one\r\nAAGG\r\nATCCT\r\n+\r\n@III\r\n+IIII\r\n\r\n@empty\n\n+\n\n@two\nGATCC\n+\n>IIII",
    ] {
        assert_eq!(fasta(&["--format=bed", "GGATC"], text), expected, "{text:?}");
    }
}

#[test]
fn each_strand_is_searched_as_a_text_in_every_mode() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut base =
        |at: usize| random.choice(if at % 5000 < 50 { "ACGTNRY" } else { "ACGTacgt" }.as_bytes());
    let sequences = [300_001, 0, 7, 513, 1500]
        .map(|len| String::from_iter((0..len).map(|at| char::from(*base(at).unwrap()))));
    let mut file = Vec::new();
    for (name, sequence) in sequences.iter().enumerate() {
        file.extend(format!(">{name}\n").bytes());
        sequence.as_bytes().chunks(61).for_each(|line| file.extend([line, b"\n"].concat()));
    }
    let pattern = "(?<=G)ATG(?:...){1,3}?TA";
    for mode in MODES {
        let mut expected = String::new();
        for (name, plus) in sequences.iter().enumerate() {
            for (strand, text) in [('+', plus), ('-', &reverse_complement(plus))] {
                for found in records(&find(&["--json", "-i", "--mode", mode, pattern], text)) {
                    let [start, end] =
                        ["start", "end"].map(|key| found[key].as_u64().unwrap() as usize);
                    let [from, to] = if strand == '+' {
                        [start, end]
                    } else {
                        [end, start].map(|at| text.len() - at)
                    };
                    expected += &format!("{name}:{from}:{to}:{strand}:{}\n", &text[start..end]);
                }
            }
        }
        let count = expected.lines().count();
        assert!(count > 100 && fasta(&["--mode", mode, pattern], &file) == expected, "{mode}");
        assert_eq!(fasta(&["-c", "--mode", mode, pattern], &file), format!("{count}\n"));
    }
}

#[test]
fn lines_of_any_widths_give_the_same_sequences() {
    let (mut random, mut file, mut expected) =
        (fastrand::Rng::with_seed(4), String::new(), String::new());
    for _ in 0..3000 {
        let end = ["\n", "\r\n"][random.usize(..2)];
        file += &format!(">{}{end}A{end}", "x".repeat(random.usize(..5)));
        expected.push('A');
        for _ in 0..random.usize(..100) {
            let width = if random.usize(..20) == 0 { random.usize(..9) } else { 4 };
            let line =
                String::from_iter((0..width).map(|_| random.choice(['A', 'C', 'G']).unwrap()));
            let is_comment = random.usize(..50) == 0;
            file += &format!("{}{line}{end}", if is_comment { ";" } else { "" });
            expected += if is_comment { "" } else { &line };
        }
        expected.push('\n');
    }
    assert!(fasta(&["--strand=plus", "--mode=first", "--template=$0", ".+"], file) == expected);
}

#[test]
fn a_strand_can_be_chosen_and_a_protein_has_one() {
    let text = ">dna\nTGAATTC\n>rna\ngaauuca\n>protein\nLEGAATTCGAAUUC\n";
    let plus = "dna:1:7:+:GAATTC\nrna:0:6:+:gaauuc\nprotein:2:8:+:GAATTC\n";
    assert_eq!(fasta(&["--strand=plus", "GAATTC"], text), plus);
    assert_eq!(fasta(&["--strand=minus", "gaauuc"], text), "dna:1:7:-:GAATTC\nrna:0:6:-:gaauuc\n");
    assert_eq!(fasta(&["-m2", "GAATTC"], text), "dna:1:7:+:GAATTC\ndna:1:7:-:GAATTC\n");
    assert_eq!(
        fasta(&["--strand=minus", "^.+$"], ">x\nACGTRYSWKMBDHVN-\n"),
        "x:0:16:-:-NBDHVKMWSRYACGT\n"
    );
}

#[test]
fn iupac_codes_stand_for_their_bases() {
    let codes = "A=A C=C G=G T=TU U=TU R=AG Y=CTU S=CG W=ATU K=GTU M=AC B=CGTU D=AGTU H=ACTU V=ACG \
                 N=ACGTU n=ACGTU [RC]=ACG [^W]=CGN [^T]=ACGN \\w=ACGTUN (?<N>S)=CG";
    for (code, bases) in codes.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        let found = fasta(&["--iupac", "--strand=plus", "--template=$0", code], ">x\nACGTUN");
        assert_eq!(found.replace('\n', ""), bases, "{code}");
    }
    assert_eq!(fasta(&["N"], ">x\nAN"), "x:1:2:+:N\nx:1:2:-:N\n");
    assert_eq!(find(&["--iupac", "GWC"], "GAC GCC"), "1:1:GAC\n");
}

#[test]
fn groups_have_places_on_the_plus_strand() {
    let found = fasta(&["--json", "--groups", "--around=1", "(?<guide>A.)(GG)"], ">x y\nTCCATG\n");
    let groups = json!([
        {"name": "guide", "start": 3, "end": 5, "text": "AT"},
        {"name": null, "start": 1, "end": 3, "text": "GG"},
    ]);
    let expected = json!({
        "path": "-", "record": "x", "pattern": 0, "start": 1, "end": 5, "strand": "-",
        "before": "C", "text": "ATGG", "after": "A", "groups": groups,
    });
    assert_eq!(records(&found), [expected]);
}

#[test]
fn a_fasta_file_names_its_patterns() {
    let sites: &[u8] = b">EcoRI cuts after G\r\nGAA\r\nTTC\r\n>NotI\r\nGCGGCCGC\r\n";
    let folder =
        Folder::new(FIND, &[("sites", sites), ("sites.fa", sites), ("bad.fa", b">a\nA\n>b\n(\n")]);
    let run = |args: &[&str], text: &str| folder.run(args, text.as_bytes());
    assert_eq!(
        run(&["--fasta", "--count-by=pattern", "-f", "sites"], ">x\nGAATTC").stdout,
        "EcoRI:2\nNotI:0\n"
    );
    assert_eq!(run(&["-f", "sites.fa"], "GAATTC").stdout, "1:1:EcoRI:GAATTC\n");
    assert_eq!(run(&["-f", "sites"], ">NotI").stdout, "1:1:>NotI\n");
    assert!(run(&["-f", "bad.fa"], "").stderr.contains("bad.fa: record `b`"));
}

#[test]
fn a_broken_file_is_an_error_after_the_records_that_are_whole() {
    let folder = Folder::new(FIND, &[]);
    for (text, listed, message) in [
        ("AAC\n", 0, "not FASTA or FASTQ"),
        ("@a\nAAC\n+\nIII\n@b\nAAC\n+\nII", 1, "record `b` does not have one quality"),
        ("@a\nAAC\n+\nIII\n@b\nAAC\n", 1, "record `b` has no `+` line"),
        (">a\nAAC\n>b\nAAC>c\nAAC\n", 1, "record `b` has a `>`"),
    ] {
        let Outcome { stdout, stderr, status } = folder.run(&["--fasta", "AAC"], text.as_bytes());
        assert!(
            status == 2 && stdout.lines().count() == listed && stderr.contains(message),
            "{stderr}"
        );
    }
    assert!(folder.run(&["--fasta", "AAC"], b">a\n1 AAC\n").stderr.contains("has `1`"));
    for args in [&["--format=bed", "A"], &["--strand=plus", "A"]] {
        let Outcome { stderr, status, .. } = folder.run(args, b"A");
        assert!(status == 2 && stderr.contains("--fasta"), "{stderr}");
    }
}

#[test]
fn records_that_are_read_as_text_get_a_note() {
    let folder = Folder::new(FIND, &[("in/a.fa", b">a\nACGT\n"), ("in/notes", b"ACGT\n")]);
    let stderr = |args: &[&str], text: &str| folder.run(args, text.as_bytes()).stderr;
    assert!(stderr(&["A"], ">a\nacgtn\n").contains("looks like FASTA; `--fasta`"));
    assert!(stderr(&["--fasta", "GWC"], ">a\nGAC\n").contains("`--iupac`"));
    assert!(stderr(&["A"], "@a\nACGT\n+\nIIII\n").contains("looks like FASTQ"));
    assert_eq!(
        stderr(&["A"], "> A quotation\nand an answer\n") + &stderr(&["-s", "A"], ">a\nACGT\n"),
        ""
    );
    let Outcome { stdout, stderr, status } = folder.run(&["--fasta", "-c", "AC", "in"], b"");
    assert!(
        status == 0 && stdout.ends_with("a.fa:2\n") && stderr.contains("notes: skipped"),
        "{stderr}"
    );
}

#[test]
fn a_short_record_that_could_be_either_follows_the_start_of_the_input() {
    let (peptide, protein) = (">s\nATSSASNTGK\n", ">p\nMKLVEFPQILLEEPFQ\n");
    let sites = |text: &str| fasta(&["-s", "N[^P][ST]"], text);
    assert_eq!(sites(peptide), "s:4:7:-:NST\n");
    for text in [[peptide, protein].concat(), [protein, peptide].concat()] {
        assert_eq!(sites(&text), "");
    }
    assert_eq!(sites("@s\nATSSASNTGK\n+\nIIIIIIIIII\n@p\nMKLEF\n+\nIIIII\n"), "");
    // The first read ends before the protein.
    assert_eq!(sites(&format!("{peptide}>t {}\n{protein}", "x".repeat(60_000))), "");

    // Only the first 64 KiB count, and they do so for all batches.
    let (dna, proteins) = (format!(">d\n{}\n", "CCGG".repeat(17_000)), protein.repeat(20_000));
    assert_eq!(sites(&[peptide, &dna, &proteins, peptide].concat()), "s:4:7:-:NST\n".repeat(2));
    assert_eq!(sites(&[peptide, &proteins, &dna.repeat(9), peptide].concat()), "");
    let long = format!("{}>l\nTTT{}\n", protein.repeat(9), "C".repeat(47));
    assert_eq!(fasta(&["AAA"], long), "l:0:3:-:AAA\n");
}

#[test]
fn the_alphabet_can_be_given() {
    let long = format!(">x\nTUN{}\n", "C".repeat(99));
    assert_eq!(fasta(&["--alphabet=protein", "--iupac", "T|N|G"], long), "x:0:1:+:T\nx:2:3:+:N\n");
    for text in [">x\nLEFGTT\n", "@x\nLEFGTT\n+\nIIIIII\n"] {
        assert_eq!(fasta(&["--alphabet=dna", "--iupac", "AWC"], text), "x:3:6:-:AAC\n");
    }
    let run = |args: &[&str]| Folder::new(FIND, &[]).run(args, b">x\nACGT\n");
    let stderr = run(&["--fasta", "--alphabet=protein", "--strand=minus", "A"]).stderr;
    assert!(stderr.contains("no minus strand"), "{stderr}");
    assert_eq!(run(&["--alphabet=dna", "A"]).status, 2);
}

#[test]
fn a_backreference_takes_all_spellings_of_a_base_for_one() {
    let text = ">x\nGGacgtACGUacguAcGtACGTCC\n";
    let expected = "x:2:22:+:acgtACGUacguAcGtACGT\t1=acgt\n";
    for (option, group) in
        [("-n", "[ACGT]"), ("--unicode", "[ACGU]"), ("--dialect=pcre", "[ACGT]"), ("--iupac", "N")]
    {
        let pattern = format!(r"({group}{{4}})\1{{4,}}");
        assert_eq!(fasta(&[option, "--groups", "--strand=plus", &pattern], text), expected);
    }
    let repeats = |pattern, text| fasta(&["--strand=plus", "--template=$0", pattern], text);
    assert_eq!(repeats(r"(?-i)([Tt])\1", ">x\nTUtuT"), "TU\ntu\n");
    assert_eq!(repeats(r"(T)\1(?-i:\1)", ">x\nTuUAtUU"), "TuU\n");
    assert_eq!(repeats(r"([TU])\1", ">protein\nLEFTUTt"), "Tt\n");
    let refused = Folder::new(FIND, &[]).run(&["--fasta", r"([ACGTU]{4})\1"], b">p\nLEFP");
    assert!(
        refused.status == 2 && refused.stderr.contains("`p` is a protein"),
        "{}",
        refused.stderr
    );
}

#[test]
fn no_line_of_bed_looks_like_a_header() {
    let folder = Folder::new(FIND, &[]);
    for (name, printed) in
        [("", "_"), ("#1", "_#1"), ("Track7", "_Track7"), ("browser", "_browser"), ("a#", "a#")]
    {
        let args = ["--fasta", "--format=bed", "AAC"];
        let Outcome { stdout, stderr, .. } =
            folder.run(&args, format!(">#\nC\n>{name}\nAAC").as_bytes());
        assert_eq!(stdout, format!("{printed}\t0\t3\tAAC\t0\t+\n"));
        assert_eq!(stderr.contains(&format!("record `{name}` gets a `_`")), name != printed);
    }
    assert_eq!(fasta(&["AAC"], ">#1\nAAC"), "#1:0:3:+:AAC\n");
    assert_eq!(fasta(&["--format=bed", "--empty", "-m1", ""], ">x\nA"), "x\t0\t0\t.\t0\t+\n");
}
