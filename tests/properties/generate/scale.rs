//! The bounds on a case, and so on what it costs to check.

/// How large a case may be.
pub struct Scale {
    /// The most nodes in the automata of the patterns. Their number is the case's `size`.
    pub size: usize,
    /// The most for the size times the length of the text, which is the work of the plain plan.
    pub work: usize,
    /// The backtracker's budget for a pattern, and what each byte of the text adds to it.
    pub steps: (usize, usize),
    /// Listings stop here, since `a*` has fifty million spans in ten thousand bytes.
    pub spans: usize,
    /// About the most chunks that a stream is fed, each of which starts a search.
    pub chunks: usize,
    /// How many plans are held against the backtracker, and how many against the plain plan.
    pub plans: (usize, usize),
    /// Classes may have hundreds of ranges, as `\w` and `\pL` do, and as `\b` needs.
    pub large_classes: bool,
    /// The texts cross the engine's blocks at their real sizes, and not only at the small ones.
    pub long_texts: bool,
}

pub const SMALL: Scale = Scale {
    size: 80,
    work: 4_000,
    steps: (2_000, 10),
    spans: 300,
    chunks: 10,
    plans: (1, 1),
    large_classes: false,
    long_texts: false,
};

pub const MEDIUM: Scale = Scale {
    size: 600,
    work: 25_000,
    steps: (10_000, 60),
    spans: 3_000,
    chunks: 100,
    plans: (1, 1),
    large_classes: true,
    long_texts: false,
};

pub const LARGE: Scale = Scale {
    size: 50_000,
    work: 1_500_000,
    steps: (100_000, 60),
    spans: 20_000,
    chunks: 5_000,
    plans: (2, 4),
    large_classes: true,
    long_texts: true,
};

/// Written out, a case of this scale is still searched in a few milliseconds.
pub const COSTLY: Scale = Scale { size: 1000, work: 300_000, ..LARGE };
