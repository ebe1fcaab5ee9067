//! The tree with its repeats written out, so that each copy has choices of its own.

use std::ops::Range;

use super::text::Member;
use super::{Budget, OutOfBudget};
use crate::syntax::{Assertion, Kind, Node, Repeat};

/// One move. `next`, `first`, `second` and `body` are indices of other moves.
pub(super) enum Op<'a> {
    Accept,
    Read {
        member: Member<'a>,
        backward: bool,
        next: usize,
    },
    Assert {
        assertion: Assertion,
        next: usize,
    },
    /// Notes the offset as one end of a group.
    Mark {
        register: usize,
        next: usize,
    },
    Choose {
        register: usize,
        first: usize,
        second: usize,
    },
    Look {
        body: usize,
        negated: bool,
        marks: Range<usize>,
        next: usize,
    },
}

const ACCEPT: usize = 0;

pub(super) struct Program<'a> {
    pub ops: Vec<Op<'a>>,
    pub start: usize,
    pub registers: usize,
}

impl<'a> Program<'a> {
    pub fn new(root: &Node<'a>, budget: &mut Budget) -> Result<Program<'a>, OutOfBudget> {
        let registers = Facts::of(root, budget)?.marks.end.max(2);
        let program = Program { ops: vec![Op::Accept], start: ACCEPT, registers };
        let mut writer = Writer { program, budget, backward: false };
        let start = writer.node(root, ACCEPT)?;
        Ok(Program { start, ..writer.program })
    }
}

struct Writer<'a, 'b> {
    program: Program<'a>,
    budget: &'b mut Budget,
    /// Inside a lookbehind, which is matched right to left.
    backward: bool,
}

impl<'a> Writer<'a, '_> {
    /// Writes the moves that match `node` and then go to `next`. Returns the first of them.
    fn node(&mut self, node: &Node<'a>, next: usize) -> Result<usize, OutOfBudget> {
        self.budget.spend(1)?;
        let backward = self.backward;
        Ok(match node.kind {
            Kind::Empty => next,
            Kind::Char(c) => self.push(Op::Read { member: Member::Char(c), backward, next }),
            Kind::Class(class) => self.push(Op::Read { member: Member::Of(class), backward, next }),
            Kind::Assertion(assertion) => self.push(Op::Assert { assertion, next }),
            Kind::Repeat(repeat) => self.repeat(repeat, next)?,
            Kind::Group(group) => {
                let Some(index) = group.index else { return self.node(&group.body, next) };
                let register = |end: bool| 2 * index as usize + usize::from(end);
                let leave = self.push(Op::Mark { register: register(!backward), next });
                let body = self.node(&group.body, leave)?;
                self.push(Op::Mark { register: register(backward), next: body })
            }
            Kind::Look(look) => {
                self.backward = look.behind;
                let body = self.node(&look.body, ACCEPT)?;
                self.backward = backward;
                let marks = Facts::of(&look.body, self.budget)?.marks;
                self.push(Op::Look { body, negated: look.negated, marks, next })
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
        self.program.registers += 1;
        Op::Choose { register: self.program.registers - 1, first, second }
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
            Kind::Empty | Kind::Assertion(_) => Facts { nullable: true, reads: false, marks: 0..0 },
            Kind::Char(_) | Kind::Class(_) => Facts { nullable: false, reads: true, marks: 0..0 },
            Kind::Repeat(repeat) => {
                let Facts { nullable, reads, marks } = Facts::of(&repeat.body, budget)?;
                let reads = reads && repeat.max != Some(0);
                Facts { nullable: nullable || repeat.min == 0, reads, marks }
            }
            Kind::Group(group) => {
                let body = Facts::of(&group.body, budget)?;
                let own = group.index.map_or(0..0, |i| 2 * i as usize..2 * i as usize + 2);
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

/// Groups are numbered as they are written, so `later` begins where `earlier` ends.
fn join(earlier: Range<usize>, later: Range<usize>) -> Range<usize> {
    if earlier.is_empty() { later } else { earlier.start..earlier.end.max(later.end) }
}
