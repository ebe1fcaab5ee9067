//! The position automaton of a pattern as the textbook has it, and its table for a text.
//!
//! A search runs a copy of this automaton in which branches share their beginnings.
//!
//! ```
//! use glushkov::bytes::RegexBuilder;
//! use glushkov::explain::Automaton;
//!
//! let automaton = Automaton::new(&RegexBuilder::new("(a|b)*a")).unwrap();
//! assert_eq!(automaton.marked(), "(a₁|b₂)*a₃");
//! assert!(automaton.states()[0].follow.iter().map(|edge| edge.to).eq([1, 2, 3]));
//! ```

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::{self, Write};

use bumpalo::Bump;

use crate::backtrack::{Backtracker, Op, Program, read};
use crate::bytes::RegexBuilder;
use crate::search::Engine;
use crate::syntax::{self, Span, parse};

const MAX_POSITIONS: usize = 1000;
const MAX_TEXT: usize = 1000;
const BUDGET: u64 = 20_000_000;

/// The modified position automaton of a pattern.
#[derive(Clone, Debug)]
pub struct Automaton {
    source: RegexBuilder,
    marked: String,
    states: Vec<State>,
    plan: Vec<String>,
}

/// A state of an [`Automaton`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct State {
    /// For a position, the class that it reads as it was written, and its number.
    pub name: String,
    /// In order of preference. That of the initial state is first, and an edge to the sink makes a
    /// position last.
    pub follow: Vec<Edge>,
    /// The move that reads it.
    op: Option<usize>,
}

/// A way from one state to another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// An index into [`Automaton::states`].
    pub to: usize,
    /// The assertions that must hold, as they were written.
    pub condition: String,
    tests: Vec<usize>,
}

/// The match table at one offset.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// In bytes.
    pub offset: usize,
    /// For each state that is alive, where its matches started.
    pub starts: BTreeMap<usize, BTreeSet<usize>>,
    /// Those of the states from which the sink can be reached here.
    pub finished: Vec<usize>,
}

/// Why there is no automaton or no table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern does not compile.
    Pattern(crate::Error),
    /// The pattern has too many positions, or too many ways between them.
    PatternTooLarge,
    /// The text is too long.
    TextTooLarge,
    /// The table would take too much work.
    TableTooLarge,
    /// The pattern has a backreference, or an atomic group outside a lookaround. A search rewrites
    /// those, so the positions as they are written do not tell what matches.
    Unsupported,
}

impl Error {
    fn of_pattern(error: syntax::Error) -> Error {
        Error::Pattern(crate::Error::new(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self {
            Error::Pattern(error) => return error.fmt(f),
            Error::Unsupported => {
                return f.write_str(
                    "an atomic group or a backreference cannot be explained: \
                     the textbook's automaton has neither",
                );
            }
            Error::PatternTooLarge => "pattern",
            Error::TextTooLarge => "text",
            Error::TableTooLarge => "table",
        };
        write!(f, "the {what} is too large to explain: ")?;
        write!(f, "the limits are {MAX_POSITIONS} positions and {MAX_TEXT} bytes of text")
    }
}

impl std::error::Error for Error {}

fn subscript(number: usize) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32(0x2080 + u32::from(digit - b'0')))
        .collect()
}

impl Automaton {
    /// The automaton of the builder's pattern, read with the builder's options.
    pub fn new(source: &RegexBuilder) -> Result<Automaton, Error> {
        let pattern = &source.pattern;
        let (states, marked) = with_backtracker(source, |matcher| {
            let positions = positions(matcher.program())?;
            let states = states(pattern, matcher.program(), &positions);
            Ok((states.ok_or(Error::PatternTooLarge)?, marked(pattern, &positions)))
        })?;
        let plan = Engine::new(pattern, &source.config).map_err(Error::of_pattern)?.describe_plan();
        Ok(Automaton { source: source.clone(), marked, states, plan })
    }

    /// The pattern, with the numbers of its positions below the line.
    pub fn marked(&self) -> &str {
        &self.marked
    }

    /// The initial state, each position, and the sink. The first and the last loop on Σ.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The ways in which a search would skip text, in the order in which it would try them.
    pub fn plan(&self) -> &[String] {
        &self.plan
    }

    /// A row for each offset between two characters of `text`, and for each inside one that a
    /// position of raw bytes reaches or leaves.
    pub fn table(&self, text: impl AsRef<[u8]>) -> Result<Vec<Row>, Error> {
        let text = text.as_ref();
        if text.len() > MAX_TEXT {
            return Err(Error::TextTooLarge);
        }
        with_backtracker(&self.source, |matcher| {
            let row = |offset| Row { offset, starts: BTreeMap::new(), finished: Vec::new() };
            let mut rows: Vec<Row> = (0..=text.len()).map(row).collect();
            let mut is_shown = boundaries(text);
            for offset in 0..=text.len() {
                let mut alive = std::mem::take(&mut rows[offset].starts);
                is_shown[offset] |= !alive.is_empty();
                // The Σ-loop opens a start at every offset.
                alive.insert(0, BTreeSet::from([offset]));
                for (&from, starts) in &alive {
                    for edge in &self.states[from].follow {
                        let passes = matcher.passes(&edge.tests, text, offset, starts.len());
                        if !passes.map_err(|_| Error::TableTooLarge)? {
                            continue;
                        }
                        let op = self.states[edge.to].op.map(|op| &matcher.program().ops[op]);
                        let Some(&Op::Read { member, .. }) = op else {
                            rows[offset].finished.push(from);
                            continue;
                        };
                        if let Some(next) = read(text, offset, member, false) {
                            rows[next].starts.entry(edge.to).or_default().extend(starts);
                            is_shown[offset] = true;
                        }
                    }
                }
                rows[offset].starts = alive;
                rows[offset].finished.dedup();
            }
            rows.retain(|row| is_shown[row.offset]);
            Ok(rows)
        })
    }
}

/// For each offset, whether it is outside every valid character.
fn boundaries(text: &[u8]) -> Vec<bool> {
    let mut boundaries = Vec::new();
    for chunk in text.utf8_chunks() {
        boundaries.extend((0..chunk.valid().len()).map(|at| chunk.valid().is_char_boundary(at)));
        boundaries.extend(chunk.invalid().iter().map(|_| true));
    }
    boundaries.push(true);
    boundaries
}

/// The reference backtracker has a pattern's repeats written out, and nothing simplified.
fn with_backtracker<T>(
    source: &RegexBuilder,
    work: impl FnOnce(&mut Backtracker<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let (arena, options) = (Bump::new(), &source.config.syntax);
    let tree = parse(&arena, &source.pattern, options).map_err(Error::of_pattern)?;
    work(&mut Backtracker::new(&tree, options.utf8, BUDGET).map_err(|_| Error::PatternTooLarge)?)
}

/// A move that reads.
struct Position {
    op: usize,
    written: Span,
    next: usize,
}

/// `None` if that takes too much work.
fn states(pattern: &str, program: &Program<'_>, positions: &[Position]) -> Option<Vec<State>> {
    let written = |span: Span| &pattern[span.start as usize..span.end as usize];
    let edge = |(op, tests): (usize, Vec<usize>)| Edge {
        to: 1 + positions.partition_point(|position| position.op > op),
        condition: tests
            .iter()
            .filter_map(|&test| program.ops[test].written())
            .map(written)
            .collect(),
        tests,
    };
    let mut work = BUDGET;
    let mut edges = |from| Some(follow(program, from, &mut work)?.into_iter().map(edge).collect());

    let mut states =
        vec![State { name: "start".to_owned(), follow: edges(program.start)?, op: None }];
    for position in positions {
        let name = written(position.written).to_owned() + &subscript(states.len());
        states.push(State { name, follow: edges(position.next)?, op: Some(position.op) });
    }
    states.push(State { name: "sink".to_owned(), follow: Vec::new(), op: None });
    Some(states)
}

fn marked(pattern: &str, positions: &[Position]) -> String {
    let mut numbers: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for (position, number) in positions.iter().zip(1..) {
        numbers.entry(position.written.end as usize).or_default().push(subscript(number));
    }
    let (mut marked, mut at) = (String::new(), 0);
    for (end, numbers) in numbers {
        let numbers = match &numbers[..] {
            [first, _, _, .., last] => format!("{first}₋{last}"),
            few => few.join(","),
        };
        _ = write!(marked, "{}{numbers}", &pattern[at..end]);
        at = end;
    }
    marked + &pattern[at..]
}

/// The reads outside lookarounds. Moves are written last first.
fn positions(program: &Program<'_>) -> Result<Vec<Position>, Error> {
    // Even in a lookaround, a backreference may need a group that the table does not keep.
    if program.ops.iter().any(|op| matches!(op, Op::Compare { .. })) {
        return Err(Error::Unsupported);
    }
    let (mut seen, mut stack, mut found) = (HashSet::new(), vec![program.start], Vec::new());
    while let Some(op) = stack.pop() {
        match program.ops[op] {
            _ if !seen.insert(op) => {}
            Op::Look { next, .. } => stack.push(next),
            Op::Fence { .. } => return Err(Error::Unsupported),
            Op::Read { written, next, .. } => {
                let written = written.filter(|_| found.len() < MAX_POSITIONS);
                found.push(Position { op, written: written.ok_or(Error::PatternTooLarge)?, next });
                stack.push(next);
            }
            ref other => stack.extend(other.successors().into_iter().flatten()),
        }
    }
    found.sort_unstable_by_key(|position| std::cmp::Reverse(position.op));
    Ok(found)
}

/// The reads, and the end, that `from` leads to, each with the assertions on the way.
fn follow(program: &Program<'_>, from: usize, work: &mut u64) -> Option<Vec<(usize, Vec<usize>)>> {
    let mut seen: BTreeMap<usize, Vec<Vec<usize>>> = BTreeMap::new();
    let (mut stack, mut found) = (vec![(from, Vec::new())], Vec::new());
    while let Some((op, mut tests)) = stack.pop() {
        // A later way adds nothing if an earlier one needs no more.
        let earlier = seen.entry(op).or_default();
        *work = work.checked_sub((earlier.len() as u64 + 1) * (tests.len() as u64 + 1).pow(2))?;
        if earlier.iter().any(|needed| needed.iter().all(|test| tests.contains(test))) {
            continue;
        }
        earlier.push(tests.clone());
        match program.ops[op] {
            Op::Read { .. } | Op::Accept => found.push((op, tests)),
            Op::Look { next, .. } | Op::Assert { next, .. } => {
                tests.push(op);
                stack.push((next, tests));
            }
            ref other => stack.extend(
                other.successors().into_iter().flatten().rev().map(|to| (to, tests.clone())),
            ),
        }
    }
    Some(found)
}
