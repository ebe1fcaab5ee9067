//! What the plan tells the prefilter.

/// A *rate* is the chance that something stands at a given offset of a text.
#[derive(Debug)]
pub(crate) struct PrefilterLimits {
    /// A commoner factor is not scanned for.
    pub(crate) max_rate: f32,
    /// What scanning for one more needle costs, as a rate of hits.
    pub(crate) needle_cost: f32,
    /// Needles this rare are not multiplied to make them longer.
    pub(crate) rare_enough: f32,
    /// Needles this rare with the first byte of a class like `\d` end there.
    pub(crate) rare_with_lead: f32,
    /// A needle that has begun is multiplied up to this many.
    pub(crate) max_variants: usize,
    /// More needles are found by a shift-or.
    pub(crate) probed_needles: usize,
    /// The probes may look bytes up. Otherwise they take only a needle that they can compare.
    pub(crate) looks_up: bool,
    /// After this many bytes, `memchr` gets a try at the needles' rarest bytes.
    pub(crate) memchr_after: usize,
    /// It goes on while those are so many bytes apart on average: if the probes look bytes up, and if
    /// they only compare.
    pub(crate) memchr_gaps: [u32; 2],
    /// The required bytes that a long text is searched for.
    pub(crate) required_bytes: usize,
    /// The items of one concatenation that are tried as the start of the factor.
    pub(crate) max_starts: usize,
    /// The needles that one pattern may extend or copy.
    pub(crate) budget: usize,
}

/// Up to this many words, of this many bytes in all, are compared one by one.
#[derive(Clone, Copy)]
pub(crate) struct WordLimits {
    pub(crate) words: usize,
    pub(crate) bytes: usize,
}

/// For the literals that name the patterns of a set.
pub(crate) struct LiteralLimits {
    /// A class with more members ends a literal.
    pub(crate) members: usize,
    /// The spellings into which a literal is multiplied, and the literals of one alternation.
    pub(crate) variants: usize,
    pub(crate) branches: usize,
    /// The most bytes in a literal, and the fewest, which is at least 2.
    pub(crate) len: usize,
    pub(crate) min_len: usize,
    /// The clauses of one pattern, and the fewest bytes in the literals of all but the first.
    pub(crate) clauses: usize,
    pub(crate) min_further_len: usize,
}
