//! What the files of the languages share: the state for one source file, and what they find in it.

use std::cell::Cell;

use tree_sitter::Node;

use super::constant::Constant;
use super::usage::Usage;
use crate::audit::names::scope::Names;
use crate::audit::names::uses::Uses;
use crate::audit::source::{Invocation, Source, is_name, last_name, member};

/// The bytes of all the constants of a file.
const MAX_TOTAL: usize = 8 << 20;
/// What an expression counts as towards that limit, so that it bounds the time too.
pub const EXPRESSION_SIZE: usize = 32;

pub struct Found<'t> {
    /// The expression that gives the pattern.
    pub node: Node<'t>,
    /// The argument of the call. It is `node`, unless that is one of several that it may be.
    pub argument: Node<'t>,
    pub reading: Reading<'t>,
    pub usage: Usage,
    /// The flags of `reading` are only assumed. This base class has them, or if empty, some lexer.
    pub flags_from: Option<&'t str>,
    /// The call may be of something else with the same name.
    pub is_guess: bool,
}

pub enum Reading<'t> {
    Pattern {
        constant: Constant<'t>,
        flags: String,
    },
    /// The language refuses it before its engine sees it.
    Malformed {
        text: String,
        reason: String,
    },
    Unread(Obstacle),
}

/// Why a pattern is not checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    RunTime,
    OtherEngine,
    Encoding,
}

impl Obstacle {
    pub const ALL: [Obstacle; 3] = [Obstacle::RunTime, Obstacle::OtherEngine, Obstacle::Encoding];

    pub fn reason(self) -> &'static str {
        match self {
            Obstacle::RunTime => "built at run time",
            Obstacle::OtherEngine => "for another engine",
            Obstacle::Encoding => "in another encoding",
        }
    }
}

impl<'t> Reading<'t> {
    pub fn new(constant: Option<Constant<'t>>, flags: Option<String>) -> Reading<'t> {
        match constant.zip(flags) {
            Some((constant, flags)) => Reading::Pattern { constant, flags },
            None => Reading::Unread(Obstacle::RunTime),
        }
    }
}

impl<'t> Found<'t> {
    pub fn new(node: Node<'t>, reading: Reading<'t>, usage: Usage) -> Found<'t> {
        Found { node, argument: node, reading, usage, flags_from: None, is_guess: false }
    }
}

pub struct Reader<'t> {
    pub source: &'t Source<'t>,
    pub names: &'t Names<'t>,
    pub uses: Uses<'t>,
    /// The functions that the user says take a pattern first.
    wrappers: &'t [String],
    /// The bytes that the constants of this file may still take.
    bytes_left: Cell<usize>,
}

impl<'t> Reader<'t> {
    pub fn new(source: &'t Source<'t>, names: &'t Names<'t>, wrappers: &'t [String]) -> Reader<'t> {
        let (uses, bytes_left) = (Uses::new(source, names), Cell::new(MAX_TOTAL));
        Reader { source, names, uses, wrappers, bytes_left }
    }

    /// Returns whether there was that much.
    pub fn charge(&self, bytes: usize) -> bool {
        let fits = bytes <= self.bytes_left.get();
        if fits {
            self.bytes_left.update(|bytes_left| bytes_left - bytes);
        }
        fits
    }

    /// Whether a name of `--pattern-function` is the end of the path of what is called, either as it
    /// is written or as it was imported.
    pub fn is_wrapper(&self, call: &Invocation<'t>) -> bool {
        if self.wrappers.is_empty() {
            return false;
        }
        let words = |path| glushkov::regex!(r"[\w$]+").find_iter(path).map(|it| it.as_str());
        let callee = self.names.resolve(call.callee);
        let mut paths: Vec<Vec<&str>> = Vec::new();
        match call.receiver {
            Some(receiver) => {
                let text = self.source.of(receiver);
                // Of a long chain of calls, only the end can be named.
                let tail = text.rsplit(')').next().unwrap_or_default();
                let owners = [Some(tail), self.names.import(receiver)].into_iter().flatten();
                paths.extend(owners.map(|owner| words(owner).chain([call.name]).collect()));
            }
            None => {
                let alias =
                    Some(callee).filter(|&it| is_name(last_name(it)) || member(it).is_some());
                let others = [self.names.import(callee), alias.map(|it| self.source.of(it))];
                let own = [Some(self.source.of(call.callee))];
                paths.extend(own.into_iter().chain(others).flatten().map(|it| words(it).collect()));
            }
        }
        self.wrappers.iter().any(|name| {
            let name: Vec<&str> = words(name).collect();
            paths.iter().any(|path| path.ends_with(&name))
        })
    }

    /// What `read` makes of each expression that `argument` may be.
    pub fn each(
        &self,
        argument: Node<'t>,
        read: impl Fn(Node<'t>) -> Option<Found<'t>>,
    ) -> Vec<Found<'t>> {
        let found = self.choices(argument).into_iter().filter_map(read);
        found.map(|found| Found { argument, ..found }).collect()
    }
}
