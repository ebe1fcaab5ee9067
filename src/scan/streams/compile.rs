//! From a pattern to the operations on its bit streams.
//!
//! The side of the pattern that is read last lies next to the bits that come out, so it matters
//! most. Compiling starts there and lists the operations last first; when the budget is spent,
//! the rest of the pattern is taken to match anywhere.

use super::ops::{Op, Register};
use crate::automaton::{
    ClassId, Direction, Expr, Look, Lookaround, Program, Repeat, SymbolSet, Test,
};

const MAX_OPS: usize = 192;
const MAX_CLASSES: usize = 12;
/// Wider alternations, and deeper nests, are summed up by their classes and length.
const MAX_BRANCHES: usize = 12;
const MAX_DEPTH: usize = 8;
/// The longest step is two to this power.
const MAX_POWER: u32 = 5;

/// The offsets that have a member of a class on one side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Input {
    pub(super) class: usize,
    /// All ones for the complement of the class.
    pub(super) flip: u64,
    pub(super) side: Direction,
    pub(super) register: Register,
}

#[derive(Debug, Default)]
pub(super) struct Circuit {
    /// In order of class.
    pub(super) inputs: Vec<Input>,
    pub(super) ops: Vec<Op>,
    pub(super) registers: usize,
    /// Nothing was left out.
    pub(super) exact: bool,
    /// Some alternation was summed up.
    pub(super) coarse: bool,
}

impl Circuit {
    /// Adds the classes that it needs to `classes`.
    pub(super) fn new(
        program: &Program,
        direction: Direction,
        classes: &mut Vec<SymbolSet>,
    ) -> Circuit {
        let mut units = SymbolSet::default();
        (0..program.alphabet.edge()).for_each(|symbol| units.insert(symbol));
        let mut compiler = Compiler {
            program,
            direction,
            units,
            classes,
            out: Circuit { exact: true, ..Circuit::default() },
            prelude: Vec::new(),
            runs: Vec::new(),
            spare: Vec::new(),
            depth: 0,
        };
        compiler.alternation(&program.patterns);
        let Compiler { mut out, mut prelude, .. } = compiler;
        out.inputs.sort_by_key(|input| input.class);
        prelude.push(Op::Begin);
        prelude.extend(out.ops.iter().rev());
        Circuit { ops: prelude, ..out }
    }

    /// Drops the first steps if they may be skipped: they do not change a marker of all ones.
    /// Returns `None` if every offset would come out.
    pub(super) fn for_any_offset(mut self, program: &Program) -> Option<Circuit> {
        let first = self.ops.iter().position(|op| matches!(op, Op::Begin))? + 1;
        let idle = |op: &Op| matches!(op, Op::Maybe(..) | Op::Star(_) | Op::Begin);
        let skipped = self.ops[first..].iter().position(|op| !idle(op))?;
        self.ops.drain(first..first + skipped);
        (program.length.min > 0 || !program.assertions.is_empty()).then_some(self)
    }
}

struct Compiler<'p> {
    program: &'p Program,
    direction: Direction,
    /// Every symbol but the edge.
    units: SymbolSet,
    classes: &'p mut Vec<SymbolSet>,
    out: Circuit,
    /// Fills the registers in `runs`. In the order of execution.
    prelude: Vec<Op>,
    /// A register, and the one that has the offsets after a run twice as long.
    runs: Vec<(Register, Register)>,
    /// Registers that held a marker and are free again.
    spare: Vec<Register>,
    depth: usize,
}

impl Compiler<'_> {
    fn emit(&mut self, op: Op) {
        self.out.ops.push(op);
    }

    /// Gives up on all that is read before this point, if the budget is spent.
    fn is_cut(&mut self) -> bool {
        let spent = self.out.ops.len() >= MAX_OPS;
        if spent {
            self.give_up();
        }
        spent
    }

    fn give_up(&mut self) {
        self.out.exact = false;
        if !matches!(self.out.ops.last(), Some(Op::Begin)) {
            self.emit(Op::Begin);
        }
    }

    fn register(&mut self) -> Register {
        self.out.registers += 1;
        self.out.registers as Register - 1
    }

    /// The offsets with a member of `set` on that side, or more of them if classes run out.
    fn input(&mut self, set: &SymbolSet, side: Direction) -> Register {
        let complement = self.units.minus(set);
        let set = self.units.minus(&complement);
        let classes = &mut *self.classes;
        let (class, negated) = match classes.iter().position(|c| *c == set || *c == complement) {
            Some(class) => (class, classes[class] != set),
            None if classes.len() < MAX_CLASSES || set == self.units => {
                classes.push(set);
                (classes.len() - 1, false)
            }
            None => {
                self.out.exact = false;
                return self.input(&self.units.clone(), side);
            }
        };
        let flip = if negated { u64::MAX } else { 0 };
        let same = |i: &&Input| (i.class, i.flip, i.side) == (class, flip, side);
        self.out.inputs.iter().find(same).map(|input| input.register).unwrap_or_else(|| {
            let register = self.register();
            self.out.inputs.push(Input { class, flip, side, register });
            register
        })
    }

    /// The offsets that are reached by reading `1 << power` members of `set`.
    fn run(&mut self, set: &SymbolSet, power: u32) -> Register {
        if power == 0 {
            return self.input(set, self.direction.opposite());
        }
        let half = self.run(set, power - 1);
        self.runs.iter().find(|run| run.0 == half).map(|run| run.1).unwrap_or_else(|| {
            let whole = self.register();
            self.prelude.extend([
                Op::Load(half),
                Op::Step(half, 1 << (power - 1)),
                Op::Store(whole),
            ]);
            self.runs.push((half, whole));
            whole
        })
    }

    /// From `min` to `max` members of `set`, in steps that double.
    fn counted(&mut self, set: &SymbolSet, min: usize, max: usize) {
        let mut left = min;
        while left > 0 && !self.is_cut() {
            let power = if min < 6 { 0 } else { left.ilog2().min(MAX_POWER) };
            let run = self.run(set, power);
            self.emit(Op::Step(run, 1 << power));
            left -= 1 << power;
        }
        if max - min > 256 {
            self.out.exact &= max == usize::MAX;
            let run = self.run(set, 0);
            return self.emit(Op::Star(run));
        }
        // Steps of 1, 2, 4 and so on, each taken or not, add up to every count.
        let mut reached = 0;
        while reached < max - min {
            let power = (reached + 1).min(max - min - reached).ilog2().min(MAX_POWER);
            let run = self.run(set, power);
            self.emit(Op::Maybe(run, 1 << power));
            reached += 1 << power;
        }
    }

    fn expr(&mut self, expr: &Expr) {
        if self.is_cut() {
            return;
        }
        match expr {
            &Expr::Class(class) => self.counted(self.program.alphabet.members(class), 1, 1),
            &Expr::Test(Test::Assertion(index)) => self.assertion(index),
            Expr::Concat(items) => {
                self.direction.opposite().order(items).for_each(|item| self.expr(item));
            }
            Expr::Alternation(branches) => self.alternation(branches),
            Expr::Repeat(repeat) => self.repeat(repeat),
            &Expr::Test(Test::Look(id)) => self.look(&self.program.looks[id as usize]),
            Expr::Group { body, .. } => self.expr(body),
        }
    }

    /// A positive lookaround into the text that is read first has a marker of its own.
    /// That may have too many bits, so it is of no use to a negative one.
    fn look(&mut self, look: &Look) {
        self.out.exact = false;
        let Look::Around(Lookaround { body, direction, negated: false, .. }) = look else { return };
        if *direction != self.direction && self.depth < MAX_DEPTH {
            let entry = self.spare.pop().unwrap_or_else(|| self.register());
            self.emit(Op::And(entry));
            self.depth += 1;
            self.expr(body);
            self.depth -= 1;
            self.out.ops.extend([Op::Begin, Op::Store(entry)]);
            self.spare.push(entry);
        }
    }

    fn assertion(&mut self, index: u32) {
        let pairs = &self.program.assertions[index as usize];
        let distinct = if pairs[0] == pairs[1] { &pairs[..1] } else { pairs };
        self.any_of(distinct, |compiler, &(before, after)| {
            for (class, side) in [(before, Direction::Backward), (after, Direction::Forward)] {
                if class != ClassId::ANY {
                    let input = compiler.input(compiler.program.alphabet.members(class), side);
                    compiler.emit(Op::And(input));
                }
            }
        });
    }

    fn alternation(&mut self, branches: &[Expr]) {
        if branches.is_empty() || branches.len() > MAX_BRANCHES || self.depth >= MAX_DEPTH {
            return self.summary(branches);
        }
        self.any_of(branches, Compiler::expr);
    }

    /// Runs each of `ways` from the same marker, and joins the results.
    fn any_of<T>(&mut self, ways: &[T], compile: impl Fn(&mut Self, &T)) {
        if let [only] = ways {
            return compile(self, only);
        }
        let [entry, joined] = [(); 2].map(|()| self.spare.pop().unwrap_or_else(|| self.register()));
        self.depth += 1;
        for (index, way) in ways.iter().enumerate() {
            let runs_first = index + 1 == ways.len();
            self.out.ops.extend((!runs_first).then_some(Op::Or(joined)));
            compile(self, way);
            match runs_first {
                true => self.emit(Op::Store(entry)),
                false => self.out.ops.extend([Op::Load(entry), Op::Store(joined)]),
            }
        }
        self.depth -= 1;
        self.spare.extend([entry, joined]);
    }

    fn repeat(&mut self, repeat: &Repeat) {
        let Repeat { body, min, max, .. } = repeat;
        if let &Expr::Class(class) = body.ungrouped() {
            let max = max.map_or(usize::MAX, |max| max as usize);
            return self.counted(self.program.alphabet.members(class), *min as usize, max);
        }
        // A round can be free of operations, so the budget alone would not end this.
        for round in 0..*min {
            if round as usize == MAX_OPS || self.is_cut() {
                return self.give_up();
            }
            self.expr(body);
        }
        match max.map(|max| max - min) {
            Some(optional @ ..=12) if self.depth < MAX_DEPTH => {
                for _ in 0..optional {
                    if self.is_cut() {
                        break;
                    }
                    self.any_of(&[&Expr::empty(), body], |compiler, way| compiler.expr(way));
                }
            }
            _ => {
                self.out.exact = false;
                self.counted(&self.symbols(std::slice::from_ref(body)), 0, usize::MAX);
            }
        }
    }

    /// Anything as long as one of `branches`, made of their classes, that begins as one does.
    fn summary(&mut self, branches: &[Expr]) {
        (self.out.exact, self.out.coarse) = (false, true);
        let length = Expr::length_of_any(branches);
        let near = usize::from(length.min > 0);
        let mut first = SymbolSet::default();
        let mut add = |class| first = first.union(self.program.alphabet.members(class));
        branches.iter().for_each(|branch| _ = branch.first(self.direction.opposite(), &mut add));
        self.counted(&first, near, near);
        self.counted(&self.symbols(branches), length.min - near, length.max - near);
    }

    fn symbols(&self, exprs: &[Expr]) -> SymbolSet {
        let mut symbols = SymbolSet::default();
        let mut add = |leaf: &Expr| {
            if let &Expr::Class(class) = leaf {
                symbols = symbols.union(self.program.alphabet.members(class));
            }
        };
        exprs.iter().for_each(|expr| expr.for_each_leaf(&mut add));
        symbols
    }
}
