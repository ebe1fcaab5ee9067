//! What has to work where a `usize` has 32 bits. An overflow panics in this build.

use glushkov::redos::{self, Examples, Growth, Options};
use glushkov::{Dialect, Mode, Regex, RegexBuilder, RegexSet};

const CHUNK: usize = 1 << 20;
/// Together they have a little more than 4 GiB.
const CHUNKS: u64 = 4100;

pub fn all() {
    counts();
    offsets();
    repeats();
    analyser();
}

fn counts() {
    let text = "a".repeat(100_000);
    assert_eq!(Regex::new("a+").unwrap().count_overlapping(&text), 5_000_050_000);
    assert_eq!(Regex::new("a{2,99999}").unwrap().count_overlapping(&text), 4_999_949_999);
    assert_eq!(RegexSet::new(["a+", "aa+"]).unwrap().count_overlapping(&text), 10_000_000_000);
}

/// Each match must come with its own chunk, since a meter that has overflowed would hold it back.
fn offsets() {
    let regex = Regex::new(r"needle\d+").unwrap();
    let mut chunk = vec![b' '; CHUNK];
    chunk[100..108].copy_from_slice(b"needle42");
    let mut stream = regex.stream().unwrap();
    let mut sliding = regex.sliding_search(Mode::First).unwrap();
    let (mut window, mut offset) = (Vec::new(), 0);
    for start in (0..CHUNKS).map(|index| index * CHUNK as u64 + 100) {
        let spans = Vec::from_iter(stream.feed(&chunk).map(|span| span.range()));
        assert_eq!(spans, [start..start + 7, start..start + 8]);

        window.extend_from_slice(&chunk);
        let ends = sliding.feed(&window, offset, false).map(|span| (span.start(), span.end()));
        assert_eq!(Vec::from_iter(ends), [(start, start + 8)]);
        window.drain(..(sliding.needed_from() - offset) as usize);
        offset = sliding.needed_from();
    }
}

/// Counts whose sums and products wrap to small numbers.
fn repeats() {
    for pattern in [
        "a{4294967295}",
        "a{0,4294967295}",
        "a{1,4294967295}+",
        "(?:a{65536}){65536}",
        "(?:(?:ab){32768}){65536}",
        "a{2147483648}b{2147483648}",
        r"(a{2147483647})\1",
        "(?<=a{4294967295})b",
    ] {
        assert!(RegexBuilder::new(pattern).possessive(true).build().is_err(), "{pattern}");
    }
    let nested = Regex::new("(?:(?:){65536}){65536}b").unwrap();
    assert_eq!(nested.find("ab").map(|found| found.range()), Some(1..2));
}

/// Its budget counts steps. Reading a clock would panic here.
fn analyser() {
    let options = Options::new().dialect(Dialect::JavaScript);
    for (pattern, growth) in [
        ("^a+$", Growth::Linear),
        (r"\s+$", Growth::Polynomial),
        ("^(a+)+$", Growth::Exponential),
        ("^(a{1,4294967294})+$", Growth::Exponential),
    ] {
        assert_eq!(redos::check(pattern, &options).growth(), growth, "{pattern}");
    }
    assert_eq!(redos::check("^(a+)+$", &options.clone().budget(10)).growth(), Growth::Unknown);
    let vast = redos::check("^(a+)+$", &options.clone().budget(1 << 32));
    assert_eq!(vast.growth(), Growth::Exponential);
    let repair = redos::fix(r"^\d+\.?\d*$", &options, &Examples::new()).unwrap();
    assert_eq!(redos::check(&repair.pattern, &options).growth(), Growth::Linear);
}
