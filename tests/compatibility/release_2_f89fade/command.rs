//! The options, values and keys of the command.

use crate::command::Output::{self, Complains, Has, Is, Json, Silent};
use crate::command::{Case, Folder, check};

#[test]
fn each_command_line_gives_its_status_and_output() {
    check(&Folder::new(FILES), CASES);
}

const SLOW: &[u8] = b"import re\nre.compile('^(a+)+$')\n";

const FILES: &[(&str, &[u8])] = &[
    ("input", b"banana\n"),
    ("lines", "a\nb é\n".as_bytes()),
    ("dna.fa", b">one first\nTTggac\nCA\n"),
    ("reads.fq", b"@read\nGGACC\n+\nIIIII\n"),
    ("sites.fa", b">AvaII\nGGWCC\n"),
    (
        "input.gz",
        b"\x1F\x8B\x08\0\0\0\0\0\0\x03\x01\x07\0\xF8\xFFbanana\n\xD5\x52\x0F\x39\x07\0\0\0",
    ),
    ("batch", br#"{"pattern": "a*b|a", "call": "all"}"#),
    ("own.py", b"lazily('^(a+)+$')\n"),
    ("hole.py", b"import re\nre.compile(re.escape(name) + ':(a+)+$')\n"),
    ("listed.py", SLOW),
    ("written.py", SLOW),
    ("written-too.py", SLOW),
];

const PLUS: Output = Is("one:2:7:+:ggacC\n");
const MINUS: Output = Is("one:2:7:-:Ggtcc\n");
const BOTH: Output = Is("one:2:7:+:ggacC\none:2:7:-:Ggtcc\n");

/// They run in order, and some read what an earlier one wrote.
#[rustfmt::skip]
pub const CASES: &[Case] = &[
    ("find --named x=ban -e nan", 0, Is("1:1:x:ban\n1:3:nan:nan\n")),
    ("find --mode per-start --each-pattern -e ba -e ban", 0, Is("1:1:ba\n1:1:ban\n")),
    (r"find --within-lines a\sb lines", 1, Silent),
    (r"find --mode first (?>b|ba)a|([an])a\1", 0, Is("1:1:ba\n1:3:nan\n")),
    (r"find --dialect {pcre,java} b\h lines", 0, Is("2:1:b \n")),
    ("find --dialect javascript b[^]n", 0, Is("1:1:ban\n")),
    ("find --dialect python (?P<x>[ab])n(?P=x)$", 0, Is("1:4:ana\n")),
    (r"find --dialect pcre b\K", 2, Complains(r"\K")),
    (r"find --dialect {pcre,java} --unicode -c \w lines", 0, Is("3\n")),
    (r"find {--no-unicode,--dialect pcre} -c \w lines", 0, Is("2\n")),
    ("find nan input.gz", 0, Is("1:3:nan\n")),

    ("find --format text nan", 0, Is("1:3:nan\n")),
    ("find --groups (?<x>b)(a)", 0, Is("1:1:ba\tx=b\t2=a\n")),
    ("find --template $2$x$$ (?<x>b)(a)", 0, Is("ab$\n")),
    ("find --around 1 nan", 0, Is("1:3:anana\n")),
    ("find --around line nan", 0, Is("1:3:banana\n")),
    ("find --count-by pattern -e x --named y=ana", 0, Is("x:0\ny:2\n")),
    ("find {--json,--format json} --groups --around 1 --named x=(?<y>n)(z)?an", 0, Json(r#"{"path": "-",
        "pattern": 0, "name": "x", "start": 2, "end": 5, "line": 1, "column": 3, "before": "a",
        "text": "nan", "after": "a", "groups": [{"name": "y", "start": 2, "end": 3, "text": "n"}, null]}"#)),
    ("find --json --count-by pattern --named x=ana", 0, Json(r#"{"path": "-", "pattern": 0, "name": "x", "count": 2}"#)),
    ("find --json -l ana input", 0, Json(r#"{"path": "input"}"#)),
    ("find --json -L ana input lines", 0, Json(r#"{"path": "lines"}"#)),
    (r"find --format tsv --groups (?<x>a)\s(b) lines", 0, Is("path\tpattern\tname\tstart\tend\tline\tcolumn\ttext\tx\tgroup_2\n\
        lines\t0\t(?<x>a)\\\\s(b)\t0\t3\t1\t1\ta\\nb\ta\tb\n")),
    ("find --format csv --around 1 nan input", 0, Is("path,pattern,name,start,end,line,column,before,text,after\n\
        input,0,nan,2,5,1,3,a,nan,a\n")),
    ("find --format csv -c ana input", 0, Is("path,count\ninput,2\n")),
    ("find --format tsv x", 1, Is("path\tpattern\tname\tstart\tend\tline\tcolumn\ttext\n")),

    ("find {--fasta,--fasta --strand both} --iupac GGWCC dna.fa", 0, BOTH),
    ("find --fasta --strand {plus,+} GG.CC dna.fa", 0, PLUS),
    ("find --fasta --strand {minus,-} GG.CC dna.fa", 0, MINUS),
    ("find {--fasta,--fastq} GGUCC reads.fq", 0, Is("read:0:5:-:GGTCC\n")),
    ("find --fasta --iupac --format bed -f sites.fa dna.fa", 0, Is("one\t2\t7\tAvaII\t0\t+\none\t2\t7\tAvaII\t0\t-\n")),
    ("find --fasta --json GGTCC dna.fa", 0, Json(r#"{"path": "dna.fa", "record": "one", "strand": "-",
        "pattern": 0, "start": 2, "end": 7, "text": "Ggtcc"}"#)),
    ("find --fasta --format tsv GGACC dna.fa", 0, Is("path\trecord\tpattern\tname\tstart\tend\tstrand\ttext\n\
        dna.fa\tone\t0\tGGACC\t2\t7\t+\tggacC\n")),
    ("find --fasta A input", 2, Complains("FASTA")),

    ("check --json {--call all a*b|a,--batch batch}", 1, Json(r#"{"growth": "polynomial", "degree": 2}"#)),
    ("fix --json --call all ^(?:a+)+$", 0, Json(r#"{"keeps": "matches", "way_out": null}"#)),
    ("fix --json --keep {matches,language,examples} ^(?:a+)+$", 0, Json(r#"{"keeps": "matches"}"#)),

    ("audit --json --pattern-function lazily own.py", 1, Json(r#"{"pattern": "^(a+)+$",
        "growth": "exponential", "in_baseline": false, "holes": []}"#)),
    ("audit --json hole.py", 1, Json(r#"{"holes": [{"kind": "*", "source": "re.escape(name)", "stand_in": "*"}]}"#)),
    ("audit --fix --sarif listed.py", 1, Json(r#"{"runs": [{"results": [{"fixes": "*", "partialFingerprints": "*"}]}]}"#)),
    ("audit --write-baseline baseline.json listed.py", 0, Is("")),
    ("audit --baseline baseline.json --json listed.py", 0, Json(r#"{"in_baseline": true}"#)),
    ("audit --baseline missing listed.py", 2, Complains("missing")),
    ("audit --write --json written.py", 0, Json(r#"{"keeps": "matches", "way_out": null, "written": true, "not_written": null}"#)),
    ("audit --write written-too.py", 0, Has("written-too.py")),
    ("audit --json {written.py,written-too.py}", 0, Json(r#"{"growth": "linear"}"#)),
];
