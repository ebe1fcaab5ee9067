//! The position automaton of a pattern as the textbook has it, and its table for a text.
//!
//! A search runs a copy of this automaton in which branches share their beginnings.
//!
//! ```
//! let automaton = glushkov::explain::Automaton::new("(a|b)*a").unwrap();
//! assert_eq!(automaton.marked, "(a₁|b₂)*a₃");
//! assert!(automaton.states[0].follow.iter().map(|edge| edge.to).eq([1, 2, 3]));
//! ```

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write;

use bumpalo::Bump;

use crate::Error;
use crate::backtrack::{Backtracker, Op, Program, read};
use crate::search::{Config, Engine};
use crate::syntax::{Options, Span, parse};

const MAX_POSITIONS: usize = 1000;
const MAX_TEXT: usize = 1000;
const BUDGET: u64 = 20_000_000;

/// The modified position automaton of a pattern.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Automaton {
    /// The pattern, with the numbers of its positions below the line.
    pub marked: String,
    /// The initial state, each position, and the sink. The first and the last loop on Σ.
    pub states: Vec<State>,
    /// The ways in which a search would skip text, in the order in which it would try them.
    pub plan: Vec<String>,
    pattern: String,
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

fn too_large(what: &str) -> Error {
    Error::Syntax(format!(
        "{what} is too large to explain: the limits are {MAX_POSITIONS} positions and {MAX_TEXT} bytes of text"
    ))
}

fn subscript(number: usize) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32(0x2080 + u32::from(digit - b'0')))
        .collect()
}

impl Automaton {
    /// Reads a pattern as [`Regex::new`](crate::Regex::new) does.
    pub fn new(pattern: &str) -> Result<Automaton, Error> {
        let plan = Engine::new(pattern, &Config::default()).map_err(Error::new)?.describe_plan();
        with_backtracker(pattern, |matcher| {
            let program = matcher.program();
            let written = |span: Span| &pattern[span.start as usize..span.end as usize];
            let positions = positions(program).ok_or_else(|| too_large("the pattern"))?;
            let mut numbers: BTreeMap<u32, Vec<String>> = BTreeMap::new();
            let mut states = vec![State { name: "start".to_owned(), follow: Vec::new(), op: None }];
            for &(op, span, _) in &positions {
                numbers.entry(span.end).or_default().push(subscript(states.len()));
                states.push(State {
                    name: written(span).to_owned() + &subscript(states.len()),
                    follow: Vec::new(),
                    op: Some(op),
                });
            }
            let mut work = BUDGET;
            for (state, from) in states
                .iter_mut()
                .zip([program.start].into_iter().chain(positions.iter().map(|position| position.2)))
            {
                let reached =
                    follow(program, from, &mut work).ok_or_else(|| too_large("the pattern"))?;
                state.follow.extend(reached.into_iter().map(|(op, tests)| {
                    Edge {
                        to: 1 + positions.partition_point(|position| position.0 > op),
                        condition: tests
                            .iter()
                            .filter_map(|&test| program.ops[test].written())
                            .map(written)
                            .collect(),
                        tests,
                    }
                }));
            }
            states.push(State { name: "sink".to_owned(), follow: Vec::new(), op: None });

            let (mut marked, mut at) = (String::new(), 0);
            for (end, numbers) in numbers {
                let numbers = if let [first, _, _, .., last] = &numbers[..] {
                    format!("{first}₋{last}")
                } else {
                    numbers.join(",")
                };
                _ = write!(marked, "{}{numbers}", &pattern[at..end as usize]);
                at = end as usize;
            }
            Ok(Automaton {
                marked: marked + &pattern[at..],
                states,
                plan,
                pattern: pattern.to_owned(),
            })
        })
    }

    /// A row for each offset between two characters of `text`.
    pub fn table(&self, text: &str) -> Result<Vec<Row>, Error> {
        if text.len() > MAX_TEXT {
            return Err(too_large("the text"));
        }
        with_backtracker(&self.pattern, |matcher| {
            let mut rows: Vec<Row> = Vec::new();
            let mut alive: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
            for offset in text.char_indices().map(|(at, _)| at).chain([text.len()]) {
                // The Σ-loop opens a start at every offset.
                alive.insert(0, BTreeSet::from([offset]));
                let mut row =
                    Row { offset, starts: std::mem::take(&mut alive), finished: Vec::new() };
                for (&from, starts) in &row.starts {
                    for edge in &self.states[from].follow {
                        if !matcher
                            .passes(&edge.tests, text.as_bytes(), offset, starts.len())
                            .map_err(|_| too_large("the table"))?
                        {
                            continue;
                        }
                        match self.states[edge.to].op.map(|op| &matcher.program().ops[op]) {
                            Some(&Op::Read { member, .. }) => {
                                read(text.as_bytes(), offset, member, false)
                                    .inspect(|_| alive.entry(edge.to).or_default().extend(starts));
                            }
                            _ => row.finished.push(from),
                        }
                    }
                }
                row.finished.dedup();
                rows.push(row);
            }
            Ok(rows)
        })
    }
}

/// The reference backtracker has a pattern's repeats written out, and nothing simplified.
fn with_backtracker<T>(
    pattern: &str,
    work: impl FnOnce(&mut Backtracker<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let arena = Bump::new();
    let tree = parse(&arena, pattern, &Options::default()).map_err(Error::new)?;
    work(&mut Backtracker::new(&tree, true, BUDGET).map_err(|_| too_large("the pattern"))?)
}

/// Each read outside lookarounds, its place, and the move after it. Moves are written last first.
fn positions(program: &Program<'_>) -> Option<Vec<(usize, Span, usize)>> {
    let (mut seen, mut stack, mut found) = (HashSet::new(), vec![program.start], Vec::new());
    while let Some(op) = stack.pop() {
        match program.ops[op] {
            _ if !seen.insert(op) => {}
            Op::Look { next, .. } => stack.push(next),
            Op::Read { written, next, .. } => {
                found.push((op, written?, next));
                stack.push(next);
            }
            ref other => stack.extend(other.successors().into_iter().flatten()),
        }
    }
    found.sort_unstable_by_key(|position| std::cmp::Reverse(position.0));
    (found.len() <= MAX_POSITIONS).then_some(found)
}

/// The reads, and the end, that `from` leads to, each with the assertions on the way.
fn follow(program: &Program<'_>, from: usize, work: &mut u64) -> Option<Vec<(usize, Vec<usize>)>> {
    let mut seen: BTreeMap<usize, Vec<Vec<usize>>> = BTreeMap::new();
    let (mut stack, mut found) = (vec![(from, Vec::new())], Vec::new());
    while let Some((op, mut tests)) = stack.pop() {
        // A later way adds nothing if an earlier one needs no more.
        let earlier = seen.entry(op).or_default();
        *work = work.checked_sub(((earlier.len() + 1) * (tests.len() + 1).pow(2)) as u64)?;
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
