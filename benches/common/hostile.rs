//! Patterns and texts that defeat a cache of DFA states, or keep many groups of starts alive.

pub struct Hostile {
    pub name: &'static str,
    pub pattern: &'static str,
    /// Makes a text of the given length.
    pub text: fn(usize) -> Vec<u8>,
    /// The number of spans in such a text, worked out with no regex engine.
    pub spans: fn(&[u8]) -> usize,
}

pub const CASES: [Hostile; 3] = [
    Hostile {
        name: "exponential-dfa",
        pattern: "[ab]*a[ab]{30}c",
        text: coin_flips,
        spans: |text| {
            let stretches = text.chunks_exact(STRETCH);
            stretches.filter(|stretch| stretch[STRETCH - 32] == b'a').count() * (STRETCH - 31)
        },
    },
    Hostile {
        name: "long-gap",
        pattern: "a.{1000}b",
        text: coin_flips,
        spans: |text| text.windows(1002).filter(|w| w[0] == b'a' && w[1001] == b'b').count(),
    },
    Hostile {
        name: "prime-periods",
        pattern: "(?:..)*x|(?:...)*x|(?:.{5})*x|(?:.{7})*x|(?:.{11})*x|(?:.{13})*x",
        text: |len| [b"a".repeat(len - 1), b"x".to_vec()].concat(),
        spans: |text| {
            (0..text.len()).filter(|gap| [2, 3, 5, 7, 11, 13].iter().any(|p| gap % p == 0)).count()
        },
    },
];

const STRETCH: usize = 1000;

/// Random `a` and `b`, with a `c` at the end of every stretch.
fn coin_flips(len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (1..=len).map(|i| if i % STRETCH == 0 { b'c' } else { rng.u8(b'a'..=b'b') }).collect()
}
