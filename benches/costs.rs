//! What counters cost beside repeats that are written out, and a text in pieces beside the whole.
//!
//! Each line prints the ratio of two times. An argument keeps only the lines that have it in them.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{env, fs};

use glushkov::Mode::{self, All, First, Longest, PerEnd, PerStart};
use glushkov::bytes::{Regex, RegexBuilder};

#[path = "common/counts.rs"]
mod counts;

/// A measurement is repeated for this long, and the fastest run counts.
const PATIENCE: Duration = Duration::from_millis(60);

struct Texts {
    prose: Vec<u8>,
    code: Vec<u8>,
    dna: Vec<u8>,
    same: Vec<u8>,
}

fn time(mut run: impl FnMut() -> u128) -> (u128, f64) {
    let (began, mut fastest) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let found = black_box(run());
        fastest = fastest.min(start.elapsed());
        if began.elapsed() > PATIENCE {
            return (found, fastest.as_secs_f64());
        }
    }
}

fn drain(items: impl Iterator) -> u128 {
    items.map(black_box).fold(0, |count, _| count + 1)
}

/// Without a mode, the spans are counted.
fn whole(regex: &Regex, mode: Option<Mode>, text: &[u8]) -> u128 {
    match mode {
        None => regex.count_overlapping(text),
        Some(First) => drain(regex.find_iter(text)),
        Some(PerStart) => drain(regex.find_per_start_iter(text)),
        Some(PerEnd) => drain(regex.find_per_end_iter(text)),
        Some(Longest) => drain(regex.find_longest_iter(text)),
        Some(_) => drain(regex.find_overlapping_iter(text)),
    }
}

fn in_pieces(regex: &Regex, mode: Option<Mode>, text: &[u8], piece: usize) -> u128 {
    let Some(mode) = mode else {
        let mut counter = regex.counter();
        text.chunks(piece).for_each(|chunk| _ = counter.feed(chunk));
        return counter.finish("");
    };
    let (mut search, mut found) = (regex.sliding_search(mode).unwrap(), 0);
    for end in (piece..text.len()).step_by(piece).chain([text.len()]) {
        let offset = search.needed_from();
        found += drain(search.feed(&text[offset as usize..end], offset, end == text.len()));
    }
    found
}

fn name(mode: Option<Mode>) -> String {
    mode.map_or("count".to_owned(), |mode| format!("{mode:?}"))
}

fn is_wanted(line: &str) -> bool {
    env::args().skip(1).filter(|word| !word.starts_with("--")).all(|word| line.contains(&word))
}

/// Checks that both found the same.
fn ratio(ours: (u128, f64), beside: (u128, f64)) -> f64 {
    assert_eq!(ours.0, beside.0);
    ours.1 / beside.1
}

/// Each search builds its pattern anew, so that it pays for its tables.
fn counters(Texts { prose, code, dna, same }: &Texts) {
    println!("\n| Counters | Mode | ns a byte | Beside written out |\n|---|---|--:|--:|");
    let picks = [Some(First), Some(PerStart), Some(Longest), Some(PerEnd), None];
    for (pattern, text, modes) in [
        ("(?:aa)+a{0,2000}", &same[..4000], &picks[..]),
        ("(?:aa)*a{100,200}", &same[..20_000], &picks),
        ("a.{20}(?:..)+.{300}a", &same[..20_000], &picks),
        ("a{1,500}", &same[..200_000], &picks),
        ("(?:...)+.{0,100}TAA", &dna[..20_000], &picks),
        ("(?:...)+.{0,20}TAA", &dna[..100_000], &picks),
        ("ATG.{20,60}TAA", &dna[..500_000], &picks),
        ("[ACGT]{30}GG", dna, &picks),
        (r#".*[^"]{0,200}.*"#, &code[..20_000], &picks),
        (r#"(?s)(['"]).{200,2000}\1;"#, &code[..100_000], &picks[..1]),
        (r#""[^"]{0,3000}""#, code, &picks),
        (r"def .*\w{1,40}:", code, &picks),
        (r"\w{1,2000}", prose, &picks),
        (r"\b[a-z ]{20,100}\.", prose, &picks),
        (r"(?m)^.{0,100}you.{0,100}$", prose, &picks),
    ] {
        for &mode in
            modes.iter().filter(|&&it| is_wanted(&format!("counters {pattern} {}", name(it))))
        {
            let [counted, written] = [false, true].map(|is_written| {
                let build = || RegexBuilder::new(pattern).written_out(is_written).build().unwrap();
                time(|| whole(&build(), mode, text))
            });
            let (shown, each) = (pattern.replace('|', r"\|"), 1e9 * counted.1 / text.len() as f64);
            println!("| `{shown}` | {} | {each:.2} | {:.2} |", name(mode), ratio(counted, written));
        }
    }
}

fn pieces(Texts { prose, code, dna, .. }: &Texts) {
    println!("\n| Pieces | Mode | Whole, ns a byte | 4 KiB | No scanner, ns a byte | 16 bytes |");
    println!("|---|---|--:|--:|--:|--:|");
    let all = [Some(First), Some(PerStart), Some(Longest), Some(PerEnd), Some(All), None];
    let unlisted = [Some(First), Some(PerStart), Some(Longest), Some(PerEnd), None];
    for (pattern, text, modes) in [
        ("Sherlock Holmes", &prose[..], &all[..]),
        (r"\w+", prose, &all),
        (r"\b\w+ing\b", prose, &all),
        (r"\w+\s+Holmes", prose, &all),
        (r"(?<=Mr\. )\w+(?= is)", prose, &all),
        (r"\d+", code, &all),
        (r#""[^"]*""#, code, &all),
        (r"(?s)/\*.*?\*/", code, &all[..2]),
        (r#""(?:[^"\\]|\\.){0,1000}""#, code, &all),
        (r#"\d+[^"]*[^;]{33,2000}""#, &code[..300_000], &unlisted),
        ("A.{0,1000}GATTACA", dna, &all),
        ("ATG.{100,1000}TAA", dna, &unlisted),
        ("ATG.{100,10000}TAA", dna, &unlisted),
        ("[ACGT]{100}GG", dna, &all),
    ] {
        for &mode in
            modes.iter().filter(|&&it| is_wanted(&format!("pieces {pattern} {}", name(it))))
        {
            let regex = Regex::new(pattern).unwrap();
            let plain = RegexBuilder::new(pattern).without_scanners(true).build().unwrap();
            let [scanned, plain] = [&regex, &plain].map(|regex| time(|| whole(regex, mode, text)));
            let [long, short] = [4096, 16].map(|len| time(|| in_pieces(&regex, mode, text, len)));
            let each = |time: (u128, f64)| 1e9 * time.1 / text.len() as f64;
            println!(
                "| `{}` | {} | {:.2} | {:.1} | {:.2} | {:.1} |",
                pattern.replace('|', r"\|"),
                name(mode),
                each(scanned),
                ratio(long, scanned),
                each(plain),
                ratio(short, plain),
            );
        }
    }
}

/// The cases of the benchmark `scaling`, as times to hold another commit against.
fn long_counts() {
    println!("\n| Long counts | Mode | K | ns a byte |\n|---|---|--:|--:|");
    for case in counts::CASES.iter().filter(|case| is_wanted(&format!("long {}", case.pattern))) {
        let text = (case.text)(2_000_000);
        for count in [1_000, 10_000] {
            let each = 1e9 * time(|| case.run(count, &text) as u128).1 / text.len() as f64;
            println!(
                "| `{}` | {} | {count} | {each:.2} |",
                case.pattern.replace('|', r"\|"),
                case.mode
            );
        }
    }
}

fn main() {
    let rebar = PathBuf::from(env::var_os("GLUSHKOV_REBAR").expect("GLUSHKOV_REBAR is not set"));
    let read = |name: &str| fs::read(rebar.join("benchmarks/haystacks").join(name)).expect(name);
    let texts = Texts {
        prose: read("opensubtitles/en-sampled.txt"),
        code: read("wild/cpython-226484e4.py")[..3_000_000].to_vec(),
        dna: counts::dna(1_000_000),
        same: vec![b'a'; 200_000],
    };
    counters(&texts);
    pieces(&texts);
    long_counts();
}
