//! The tree of a pattern. Flags are resolved into the nodes; nothing is simplified.

/// A stretch of the pattern, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

/// A construct and the place where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    /// Where it stands in the pattern.
    pub span: Span,
    /// What it is.
    pub kind: Kind<'a>,
}

/// The constructs of a pattern.
#[derive(Clone, Copy, Debug)]
pub enum Kind<'a> {
    /// Nothing: an empty branch, or a flag setting such as `(?i)`.
    Empty,
    /// One character. A letter under `(?i)` is a `Class`.
    Char(char),
    /// One member of a set.
    Class(&'a Class<'a>),
    /// A test of the characters on either side of an offset.
    Assertion(Assertion),
    /// `x*`, `x+`, `x?` or `x{n,m}`.
    Repeat(&'a Repeat<'a>),
    /// Parentheses, capturing or not.
    Group(&'a Group<'a>),
    /// A lookahead or a lookbehind.
    Look(&'a Look<'a>),
    /// Two or more constructs in a row.
    Concat(&'a [Node<'a>]),
    /// Two or more branches, the preferred one first.
    Alternation(&'a [Node<'a>]),
}

/// A set of characters or of bytes.
#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    /// Inclusive, sorted, and neither overlapping nor adjacent.
    pub ranges: &'a [(u32, u32)],
    /// The members are raw bytes, and at least one is not ASCII.
    pub raw: bool,
}

/// A test that reads no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assertion {
    /// `\A`, and `^` without `(?m)`.
    TextStart,
    /// `\z`, and `$` without `(?m)`.
    TextEnd,
    /// `(?m)^`.
    LineStart(LineEnding),
    /// `(?m)$`.
    LineEnd(LineEnding),
    /// `\b` and its relatives.
    Word {
        /// Which of them.
        boundary: Boundary,
        /// Word characters are those of Unicode, not just those of ASCII.
        unicode: bool,
    },
}

/// What ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LineEnding {
    /// This byte, usually `\n`.
    Byte(u8),
    /// `\r`, `\n`, or the two together.
    Crlf,
}

/// The word assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Boundary {
    /// `\b`.
    Either,
    /// `\B`.
    Neither,
    /// `\b{start}` or `\<`.
    Start,
    /// `\b{end}` or `\>`.
    End,
    /// `\b{start-half}`.
    StartHalf,
    /// `\b{end-half}`.
    EndHalf,
}

/// A repeated construct.
#[derive(Clone, Copy, Debug)]
pub struct Repeat<'a> {
    /// What is repeated.
    pub body: Node<'a>,
    /// The fewest rounds.
    pub min: u32,
    /// The most rounds, if there is a bound.
    pub max: Option<u32>,
    /// Another round is preferred to stopping.
    pub greedy: bool,
}

/// A construct in parentheses.
#[derive(Clone, Copy, Debug)]
pub struct Group<'a> {
    /// What the parentheses hold.
    pub body: Node<'a>,
    /// The group's number, from 1, if it captures.
    pub index: Option<u32>,
}

/// A lookaround.
#[derive(Clone, Copy, Debug)]
pub struct Look<'a> {
    /// What must, or must not, match next to the offset.
    pub body: Node<'a>,
    /// The body ends at the offset instead of starting there.
    pub behind: bool,
    /// The body must not match.
    pub negated: bool,
}
