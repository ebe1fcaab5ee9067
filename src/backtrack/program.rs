//! The tree with its repeats written out, so that each copy has choices of its own.

use std::collections::HashMap;
use std::ops::Range;

use super::budget::{Budget, OutOfBudget};
use super::text::Member;
use crate::syntax::{
    Assertion, Comparison, Dialect, EmptyRounds, Extension, Kind, Node, Order, Repeat, Span, Tree,
    Width,
};

/// In a dialect, a larger bound on a repeat is read as none.
pub(crate) const MAX_BOUND: u32 = 30_000;

/// One move. `next`, `first`, `second`, `body` and `empty` are indices of other moves.
pub(crate) enum Op<'a> {
    Accept,
    /// `written` is its place in the pattern. Without one it is part of an assertion, and no step.
    Read {
        member: Member<'a>,
        backward: bool,
        written: Option<Span>,
        next: usize,
    },
    Assert {
        assertion: Assertion,
        written: Span,
        next: usize,
    },
    Open {
        group: usize,
        next: usize,
    },
    Close {
        group: usize,
        backward: bool,
        next: usize,
    },
    /// Unsets the groups that have these registers.
    Clear {
        marks: Range<usize>,
        next: usize,
    },
    /// With a register, it fails if the path was here at the same offset before.
    Choose {
        register: Option<usize>,
        first: usize,
        second: usize,
    },
    Look {
        body: usize,
        behind: bool,
        negated: bool,
        written: Span,
        marks: Range<usize>,
        /// For a lookbehind whose body is matched left to right.
        starts: Option<Starts>,
        next: usize,
    },
    /// Begins a round of a repeat that could read nothing.
    Enter {
        register: usize,
        next: usize,
    },
    /// Ends that round. If it read nothing, the path goes to `empty` or fails.
    Leave {
        register: usize,
        next: usize,
        empty: Option<usize>,
    },
    /// Begins an atomic group.
    Fence {
        register: usize,
        next: usize,
    },
    /// Ends it, and forgets the choices inside.
    Commit {
        register: usize,
        next: usize,
    },
    /// A backreference.
    Compare {
        group: usize,
        comparison: Comparison,
        backward: bool,
        written: Span,
        next: usize,
    },
}

/// The starts that a lookbehind steps back to.
#[derive(Clone, Copy)]
pub(crate) struct Starts {
    pub width: Width,
    pub longest_first: bool,
}

impl Op<'_> {
    /// The place of an assertion or a lookaround in the pattern.
    pub fn written(&self) -> Option<Span> {
        match *self {
            Op::Assert { written, .. } | Op::Look { written, .. } => Some(written),
            _ => None,
        }
    }

    /// The moves that it can lead to.
    pub fn successors(&self) -> [Option<usize>; 2] {
        match *self {
            Op::Accept => [None, None],
            Op::Choose { first, second, .. } | Op::Look { body: first, next: second, .. } => {
                [Some(first), Some(second)]
            }
            Op::Leave { next, empty, .. } => [Some(next), empty],
            Op::Read { next, .. }
            | Op::Assert { next, .. }
            | Op::Open { next, .. }
            | Op::Close { next, .. }
            | Op::Clear { next, .. }
            | Op::Enter { next, .. }
            | Op::Fence { next, .. }
            | Op::Commit { next, .. }
            | Op::Compare { next, .. } => [Some(next), None],
        }
    }
}

const ACCEPT: usize = 0;
/// For its start, its end, and the offset at which the current path opened it.
pub(crate) const GROUP_REGISTERS: usize = 3;

pub(crate) struct Program<'a> {
    pub ops: Vec<Op<'a>>,
    pub start: usize,
    pub registers: usize,
    pub dialect: Option<Dialect>,
}

impl<'a> Program<'a> {
    pub fn new(tree: &Tree<'a>, budget: &mut Budget) -> Result<Program<'a>, OutOfBudget> {
        Program::write(tree, true, budget)
    }

    /// The same with every lookbehind matched right to left, as the analyser models it.
    pub fn with_backward_lookbehinds(
        tree: &Tree<'a>,
        budget: &mut Budget,
    ) -> Result<Program<'a>, OutOfBudget> {
        Program::write(tree, false, budget)
    }

    fn write(tree: &Tree<'a>, keeps_order: bool, budget: &mut Budget) -> Result<Self, OutOfBudget> {
        let &Tree { ref root, dialect, empty_rounds, .. } = tree;
        let registers = Facts::of(root, budget)?.marks.end.max(GROUP_REGISTERS * tree.groups.len());
        let mut writer = Writer {
            program: Program { ops: vec![Op::Accept], start: ACCEPT, registers, dialect },
            budget,
            empty_rounds,
            keeps_order,
            backward: false,
            in_test: false,
            tests: HashMap::new(),
        };
        let start = writer.node(root, ACCEPT)?;
        Ok(Program { start, ..writer.program })
    }
}

struct Writer<'a, 'b> {
    program: Program<'a>,
    budget: &'b mut Budget,
    empty_rounds: EmptyRounds,
    /// A lookbehind is matched in its own order, and not always right to left.
    keeps_order: bool,
    /// Inside a lookbehind that is matched right to left.
    backward: bool,
    /// Inside the definition of an assertion, and the first move of each such definition.
    in_test: bool,
    tests: HashMap<*const Node<'a>, usize>,
}

impl<'a> Writer<'a, '_> {
    /// Writes the moves that match `node` and then go to `next`. Returns the first of them.
    fn node(&mut self, node: &Node<'a>, next: usize) -> Result<usize, OutOfBudget> {
        self.budget.spend(1)?;
        let (backward, written) = (self.backward, (!self.in_test).then_some(node.span));
        Ok(match node.kind {
            Kind::Empty => next,
            Kind::Char(c) => {
                self.push(Op::Read { member: Member::Char(c), backward, written, next })
            }
            Kind::Class(class) => {
                self.push(Op::Read { member: Member::Of(class), backward, written, next })
            }
            Kind::Assertion(assertion) => {
                self.push(Op::Assert { assertion, written: node.span, next })
            }
            Kind::Repeat(repeat) => match self.empty_rounds {
                EmptyRounds::Regex => self.repeat(repeat, next)?,
                rule => self.dialect_repeat(repeat, rule, next)?,
            },
            Kind::Group(group) => {
                let Some(index) = group.index else { return self.node(&group.body, next) };
                let close = self.push(Op::Close { group: index as usize, backward, next });
                let body = self.node(&group.body, close)?;
                self.push(Op::Open { group: index as usize, next: body })
            }
            Kind::Extension(extension) => self.extension(extension, node.span, next)?,
            Kind::Look(look) => {
                let starts = (self.keeps_order && look.order != Order::Backward).then(|| Starts {
                    width: look.body.width(),
                    longest_first: look.order == Order::LongestFirst,
                });
                self.backward = look.behind && starts.is_none();
                let body = self.node(&look.body, ACCEPT)?;
                self.backward = backward;
                let marks = Facts::of(&look.body, self.budget)?.marks;
                self.push(Op::Look {
                    body,
                    behind: look.behind,
                    negated: look.negated,
                    written: node.span,
                    marks,
                    starts,
                    next,
                })
            }
            Kind::Concat(nodes) if backward => {
                nodes.iter().try_fold(next, |next, node| self.node(node, next))?
            }
            Kind::Concat(nodes) => {
                nodes.iter().try_rfold(next, |next, node| self.node(node, next))?
            }
            Kind::Alternation(nodes) => {
                let (last, others) = nodes.split_last().expect("an alternation has branches");
                let mut rest = self.node(last, next)?;
                for branch in others.iter().rev() {
                    let branch = self.node(branch, next)?;
                    rest = self.push_choice(branch, rest, true);
                }
                rest
            }
        })
    }

    fn extension(
        &mut self,
        extension: &Extension<'a>,
        written: Span,
        next: usize,
    ) -> Result<usize, OutOfBudget> {
        let backward = self.backward;
        let op = match *extension {
            Extension::Atomic(ref body) => {
                let register = self.register();
                let commit = self.push(Op::Commit { register, next });
                Op::Fence { register, next: self.node(body, commit)? }
            }
            Extension::Backreference { group, comparison } => {
                Op::Compare { group: group as usize, comparison, backward, written, next }
            }
            Extension::Test(definition) => {
                let key = std::ptr::from_ref(definition);
                if !self.tests.contains_key(&key) {
                    (self.backward, self.in_test) = (false, true);
                    let body = self.node(definition, ACCEPT)?;
                    (self.backward, self.in_test) = (backward, false);
                    self.tests.insert(key, body);
                }
                Op::Look {
                    body: self.tests[&key],
                    behind: false,
                    negated: false,
                    written,
                    marks: 0..0,
                    starts: None,
                    next,
                }
            }
        };
        Ok(self.push(op))
    }

    /// A repeat as a backtracking engine runs it.
    fn dialect_repeat(
        &mut self,
        repeat: &Repeat<'a>,
        rule: EmptyRounds,
        next: usize,
    ) -> Result<usize, OutOfBudget> {
        let Repeat { ref body, min, max, greedy } = *repeat;
        let max = max.filter(|&max| max <= MAX_BOUND);
        let Facts { nullable, marks, .. } = Facts::of(body, self.budget)?;
        let empty = (rule != EmptyRounds::JavaScript).then_some(next);
        let round = |writer: &mut Self, then: usize, checked: bool| {
            let register = (checked && nullable).then(|| writer.register());
            let last = register
                .map_or(then, |register| writer.push(Op::Leave { register, next: then, empty }));
            let mut first = writer.node(body, last)?;
            if rule == EmptyRounds::JavaScript && !marks.is_empty() && max != Some(1) {
                first = writer.push(Op::Clear { marks: marks.clone(), next: first });
            }
            Ok(register.map_or(first, |register| writer.push(Op::Enter { register, next: first })))
        };
        let (mut first, mut copies) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let round = round(self, first, rule != EmptyRounds::Pcre)?;
                first = self.push_choice(round, next, greedy);
            }
        } else {
            let again = self.push(Op::Accept);
            let round = round(self, again, true)?;
            self.program.ops[again] = self.choice(round, next, greedy);
            // The last round that must be made can be the loop's own, if it is checked alike.
            let shares =
                min > 0 && (!nullable || matches!(rule, EmptyRounds::Pcre | EmptyRounds::Java));
            (first, copies) = if shares { (round, min - 1) } else { (again, min) };
        }
        (0..copies).try_fold(first, |then, _| round(self, then, rule == EmptyRounds::Java))
    }

    /// `x{2,4}` is `xx(?:xx?)?` and `x{2,}` is `xx+`. If `x` is nullable, `x*` is `(?:x+)?`.
    fn repeat(&mut self, repeat: &Repeat<'a>, next: usize) -> Result<usize, OutOfBudget> {
        let Repeat { ref body, mut min, mut max, greedy } = *repeat;
        let facts = Facts::of(body, self.budget)?;
        if !facts.reads {
            (min, max) = (min.min(1), Some(max.unwrap_or(1).min(1)));
        }
        let mut first = next;
        if let Some(max) = max {
            for _ in min..max {
                let round = self.node(body, first)?;
                first = self.push_choice(round, next, greedy);
            }
        } else {
            let again = self.push(Op::Accept);
            let round = self.node(body, again)?;
            self.program.ops[again] = self.choice(round, next, greedy);
            first = match min {
                0 if facts.nullable => self.push_choice(round, next, greedy),
                0 => again,
                _ => round,
            };
            min = min.saturating_sub(1);
        }
        (0..min).try_fold(first, |next, _| self.node(body, next))
    }

    fn choice(&mut self, take: usize, skip: usize, greedy: bool) -> Op<'a> {
        let (first, second) = if greedy { (take, skip) } else { (skip, take) };
        let register = (self.empty_rounds == EmptyRounds::Regex).then(|| self.register());
        Op::Choose { register, first, second }
    }

    fn register(&mut self) -> usize {
        self.program.registers += 1;
        self.program.registers - 1
    }

    fn push_choice(&mut self, take: usize, skip: usize, greedy: bool) -> usize {
        let choice = self.choice(take, skip, greedy);
        self.push(choice)
    }

    fn push(&mut self, op: Op<'a>) -> usize {
        self.program.ops.push(op);
        self.program.ops.len() - 1
    }
}

/// What is true of a subtree, supposing that all its assertions hold.
struct Facts {
    nullable: bool,
    /// Some path through it reads a character.
    reads: bool,
    /// The registers of its groups.
    marks: Range<usize>,
}

impl Facts {
    fn of(node: &Node<'_>, budget: &mut Budget) -> Result<Facts, OutOfBudget> {
        budget.spend(1)?;
        Ok(match node.kind {
            Kind::Empty | Kind::Assertion(_) | Kind::Extension(Extension::Test(_)) => {
                Facts { nullable: true, reads: false, marks: 0..0 }
            }
            Kind::Extension(Extension::Backreference { .. }) => {
                Facts { nullable: true, reads: true, marks: 0..0 }
            }
            Kind::Extension(Extension::Atomic(body)) => Facts::of(body, budget)?,
            Kind::Char(_) | Kind::Class(_) => Facts { nullable: false, reads: true, marks: 0..0 },
            Kind::Repeat(repeat) => {
                let Facts { nullable, reads, marks } = Facts::of(&repeat.body, budget)?;
                let reads = reads && repeat.max != Some(0);
                Facts { nullable: nullable || repeat.min == 0, reads, marks }
            }
            Kind::Group(group) => {
                let body = Facts::of(&group.body, budget)?;
                let first = group.index.map(|index| GROUP_REGISTERS * index as usize);
                let own = first.map_or(0..0, |first| first..first + GROUP_REGISTERS);
                Facts { marks: join(own, body.marks), ..body }
            }
            Kind::Look(look) => {
                Facts { nullable: true, reads: false, ..Facts::of(&look.body, budget)? }
            }
            Kind::Concat(nodes) | Kind::Alternation(nodes) => {
                let concat = matches!(node.kind, Kind::Concat(_));
                let mut all = Facts { nullable: concat, reads: false, marks: 0..0 };
                for node in nodes {
                    let Facts { nullable, reads, marks } = Facts::of(node, budget)?;
                    all.nullable =
                        if concat { all.nullable && nullable } else { all.nullable || nullable };
                    all.reads |= reads;
                    all.marks = join(all.marks, marks);
                }
                all
            }
        })
    }
}

/// The groups of a subtree have consecutive numbers.
fn join(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b,
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}
