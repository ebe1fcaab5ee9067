//! The tree of a pattern. Flags are resolved into the nodes; nothing is simplified.

use super::case::Comparison;

/// A stretch of the pattern, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The same, for slicing the pattern.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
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
    /// Something that only the dialects of backtracking engines have.
    Extension(&'a Extension<'a>),
}

/// The constructs that the `regex` crate lacks, lookaround aside.
#[derive(Clone, Copy, Debug)]
pub enum Extension<'a> {
    /// `(?>x)`, or a possessive repeat: only the preferred match of the body is tried.
    Atomic(Node<'a>),
    /// `\1`.
    Backreference {
        /// The group whose text must come again.
        group: u32,
        /// Which characters may stand for those of the text.
        comparison: Comparison,
    },
    /// An assertion that holds where this definition matches. Its spans are not the pattern's.
    Test(&'static Node<'static>),
}

/// Bounds on the characters that a construct reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    /// The fewest.
    pub min: usize,
    /// The most, or `usize::MAX`.
    pub max: usize,
}

impl<'a> Node<'a> {
    /// The constructs that were written directly inside this one.
    pub fn children(&self) -> &'a [Node<'a>] {
        match self.kind {
            Kind::Repeat(Repeat { body, .. })
            | Kind::Group(Group { body, .. })
            | Kind::Look(Look { body, .. })
            | Kind::Extension(Extension::Atomic(body)) => std::slice::from_ref(body),
            Kind::Concat(nodes) | Kind::Alternation(nodes) => nodes,
            _ => &[],
        }
    }

    /// Shows `visit` this node and all inside it, each before its children.
    pub fn walk(&self, visit: &mut impl FnMut(&Node<'a>)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// Whether this is a backreference, or holds one.
    pub fn has_backreference(&self) -> bool {
        matches!(self.kind, Kind::Extension(Extension::Backreference { .. }))
            || self.children().iter().any(Node::has_backreference)
    }

    /// Supposes that every assertion holds, and that a backreference may have any length.
    pub fn width(&self) -> Width {
        let inner = self.children().iter().map(Node::width);
        let (min, max) = match self.kind {
            Kind::Char(_) | Kind::Class(_) => (1, 1),
            Kind::Look(_) => (0, 0),
            Kind::Extension(Extension::Backreference { .. }) => (0, usize::MAX),
            Kind::Repeat(repeat) => {
                let (round, most) =
                    (repeat.body.width(), repeat.max.map_or(usize::MAX, |n| n as usize));
                (round.min.saturating_mul(repeat.min as usize), round.max.saturating_mul(most))
            }
            Kind::Alternation(_) => {
                inner.fold((usize::MAX, 0), |(min, max), w| (w.min.min(min), w.max.max(max)))
            }
            _ => inner.fold((0, 0), |(min, max), w| {
                (w.min.saturating_add(min), w.max.saturating_add(max))
            }),
        };
        Width { min, max }
    }
}

/// A set of characters or of bytes.
#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    /// Inclusive, sorted, and neither overlapping nor adjacent.
    pub ranges: &'a [(u32, u32)],
    /// The members are raw bytes, and at least one is not ASCII.
    pub raw: bool,
}

impl Class<'_> {
    /// Whether the character or byte with this code is a member.
    pub fn contains(&self, code: u32) -> bool {
        let first_not_below = self.ranges.partition_point(|&(_, high)| high < code);
        self.ranges.get(first_not_below).is_some_and(|&(low, _)| low <= code)
    }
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
    /// The group's number, from 1, if it captures. In PCRE's `(?|…)`, several have one number.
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
    /// How the body of a lookbehind is matched.
    pub order: Order,
}

/// The order in which a lookbehind tries its paths, which decides what its groups hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// Right to left. This also stands wherever the order cannot matter.
    Backward,
    /// Left to right, from the farthest start from which a path ends at the offset.
    LongestFirst,
    /// Left to right, from the nearest such start.
    ShortestFirst,
}
