//! Patterns with a count `K`, which must cost about the same whatever `K` is.

use glushkov::bytes::Regex;

pub struct Counted {
    /// `K` stands for the count, and `2K` for twice that.
    pub pattern: &'static str,
    pub mode: &'static str,
    pub text: fn(usize) -> Vec<u8>,
}

pub const CASES: [Counted; 8] = [
    Counted { pattern: "A.{0,K}GATTACA", mode: "first", text: dna },
    Counted { pattern: "A.{0,K}GATTACA", mode: "longest", text: dna },
    Counted { pattern: "ATG.{100,K}TAA", mode: "per-start", text: dna },
    Counted { pattern: "TATA.{K,2K}GATC", mode: "all", text: dna },
    Counted { pattern: "[ACGT]{K}GG", mode: "all", text: dna },
    Counted { pattern: "a[ab]{K}bbbbbbbbbbbbbb", mode: "first", text: |len| random(b"ab", len) },
    Counted { pattern: "(?ms)^.{1,K}$", mode: "per-start", text: prose },
    Counted { pattern: r"(?s)[a-z].{0,K}\d\d|\w+", mode: "first", text: prose },
];

impl Counted {
    /// Builds the pattern, and counts its matches.
    pub fn run(&self, count: usize, text: &[u8]) -> usize {
        let pattern = self.pattern.replace("2K", &(2 * count).to_string());
        let regex = Regex::new(&pattern.replace('K', &count.to_string())).unwrap();
        let add = |found: usize, span| {
            std::hint::black_box(span);
            found + 1
        };
        match self.mode {
            "first" => regex.find_iter(text).fold(0, add),
            "longest" => regex.find_longest_iter(text).fold(0, add),
            "per-start" => regex.find_per_start_iter(text).fold(0, add),
            _ => regex.find_overlapping_iter(text).fold(0, add),
        }
    }
}

fn random(letters: &[u8], len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..len).map(|_| letters[rng.usize(..letters.len())]).collect()
}

pub fn dna(len: usize) -> Vec<u8> {
    random(b"ACGT", len)
}

/// Random words in lines of about fifty bytes, with a number here and there.
fn prose(len: usize) -> Vec<u8> {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(1), Vec::new());
    while text.len() < len {
        let letters = if rng.usize(..1000) == 0 { b'0'..=b'9' } else { b'a'..=b'z' };
        text.extend((0..rng.usize(1..=8)).map(|_| rng.u8(letters.clone())));
        text.push(if rng.usize(..9) == 0 { b'\n' } else { b' ' });
    }
    text.truncate(len);
    text
}
