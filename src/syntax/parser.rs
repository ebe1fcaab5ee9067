//! What the parser keeps while it reads a pattern, and the limits on what it makes.

use std::ops::Range;

use bumpalo::Bump;

use super::captures::Captures;
use super::classes::{Classes, Item};
use super::cursor::Cursor;
use super::options::{Flag, Flags};
use super::{Dialect, Error, Extension, Kind, Node, Options, Span};

const MAX_PATTERN_LEN: usize = 8 << 20;
/// Every pass over the tree recurses, so no builder may raise the nesting limit above this.
const MAX_NESTING: u32 = 500;
/// What a node of the tree is expected to cost in the automaton.
const BYTES_PER_NODE: usize = 12;

/// What the tree is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Search,
    /// Counting the steps of a backtracking engine.
    Analysis,
}

/// The arena outlives the pattern, so a group's name may lie in either.
pub(super) struct Parser<'a: 'p, 'p> {
    pub cursor: Cursor<'p>,
    pub options: Options,
    pub purpose: Purpose,
    pub arena: &'a Bump,
    pub classes: Classes<'a, 'p>,
    /// The bracket class being read.
    pub items: Vec<Item<'a>>,
    /// The ranges of surrogates in the class being read, which no set of characters can hold.
    pub surrogates: Vec<(u32, u32)>,
    /// The children of every concatenation and alternation that is still open.
    pub siblings: Vec<Node<'a>>,
    /// Where the finished branches of each open alternation stand.
    pub earlier_branches: Vec<Range<u32>>,
    /// Where the flags that must begin a Python pattern end.
    pub leading_flags_end: u32,
    pub captures: Captures<'p>,
    /// Those of the whole pattern, from an earlier reading: `\12` depends on how many there are.
    pub all_captures: Option<Captures<'p>>,
    pub needs_all_captures: bool,
    /// The names of the groups of the items of a list that have been read.
    pub earlier_names: Vec<Option<&'p str>>,
    /// The nearest lookaround around the cursor is a lookbehind.
    pub in_lookbehind: bool,
    pub lookarounds: usize,
    /// The number of atomic groups and backreferences so far.
    pub extensions: usize,
    pub nodes_left: usize,
}

/// A node and the levels of nesting in it. `a***` gains height without any recursion here.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'a> {
    pub node: Node<'a>,
    pub height: u32,
}

/// What a pair of parentheses makes of its body.
pub(super) enum Opening<'a> {
    Group {
        index: Option<u32>,
    },
    /// PCRE's `(?|`: each branch numbers its groups from the same start.
    BranchReset,
    Look {
        behind: bool,
        negated: bool,
    },
    Atomic,
    /// There is no body, as in `(?i)`, and the `)` has been read.
    Whole(Kind<'a>),
}

impl<'a, 'p> Parser<'a, 'p> {
    #[inline]
    pub fn new(
        arena: &'a Bump,
        pattern: &'p str,
        options: &Options,
        flags: Flags,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        if pattern.len() > MAX_PATTERN_LEN {
            let message = format!("the pattern is longer than {} MiB", MAX_PATTERN_LEN >> 20);
            return Err(Error::at(pattern, Span { start: 0, end: 0 }, message));
        }
        Ok(Parser {
            cursor: Cursor::new(pattern, flags),
            options: Options { nest_limit: options.nest_limit.min(MAX_NESTING), ..*options },
            purpose,
            arena,
            classes: Classes::new(arena, options),
            items: Vec::new(),
            surrogates: Vec::new(),
            siblings: Vec::with_capacity(pattern.len().min(30) + 1),
            earlier_branches: Vec::new(),
            leading_flags_end: 0,
            captures: Captures::default(),
            all_captures: None,
            needs_all_captures: false,
            earlier_names: Vec::new(),
            in_lookbehind: false,
            lookarounds: 0,
            extensions: 0,
            nodes_left: options.size_limit / BYTES_PER_NODE,
        })
    }

    pub fn is(&self, dialect: Dialect) -> bool {
        self.options.dialect == Some(dialect)
    }

    /// JavaScript without the flag `u`, which forgives the most.
    pub fn is_lenient(&self) -> bool {
        self.is(Dialect::JavaScript) && !self.cursor.has(Flag::Strict)
    }

    /// The steps of that JavaScript are counted on UTF-16 units. A search has only characters.
    pub fn reads_units(&self) -> bool {
        self.is_lenient() && self.purpose == Purpose::Analysis
    }

    pub fn reads_bytes(&self) -> bool {
        !self.cursor.has(Flag::Unicode)
    }

    /// The number in the tree of the group that has this number in its item of a list.
    pub fn in_tree(&self, group: u32) -> u32 {
        self.earlier_names.len() as u32 + group
    }

    pub fn fail<T>(&self, start: u32, message: &str) -> Result<T, Error> {
        Err(self.cursor.error_from(start, message))
    }

    pub fn unclosed_group(&self, start: u32) -> Error {
        self.cursor.error(Span { start, end: start + 1 }, "this group has no closing `)`")
    }

    /// Makes the node that was written from `start` to here, within the limits.
    #[inline]
    pub fn node(&mut self, start: u32, kind: Kind<'a>, height: u32) -> Result<Subtree<'a>, Error> {
        self.check_nesting(start, height)?;
        let Some(left) = self.nodes_left.checked_sub(1) else {
            return Err(Error::TooBig(self.options.size_limit));
        };
        self.nodes_left = left;
        Ok(Subtree { node: Node { span: self.cursor.span_from(start), kind }, height })
    }

    #[inline]
    pub fn check_nesting(&self, start: u32, levels: u32) -> Result<(), Error> {
        let limit = self.options.nest_limit;
        if levels <= limit {
            return Ok(());
        }
        Err(self.cursor.error_from(start, format!("nested deeper than the limit of {limit}")))
    }

    /// Makes an atomic group of `body`, written from `start` to here.
    pub fn atomic(&mut self, start: u32, body: Subtree<'a>) -> Result<Subtree<'a>, Error> {
        self.extensions += 1;
        let atomic = self.arena.alloc(Extension::Atomic(body.node));
        self.node(start, Kind::Extension(atomic), body.height + 1)
    }
}
