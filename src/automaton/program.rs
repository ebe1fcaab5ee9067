//! A compiled pattern, or set of patterns: the alphabet and every automaton over it.

use std::slice::from_ref;
use std::sync::OnceLock;

use bumpalo::Bump;

use super::class::Classes;
use super::counted::{Counted, Form};
use super::expr::Assertion;
use super::graph::Graph;
use super::lower::{Lowering, Registry};
use super::row::{self, CounterLimits, Row};
use super::{
    Alphabet, Automaton, ClassId, Direction, Expr, Length, Look, LookId, Node, Repeat, Symbol,
    Test, Unit, utf8,
};
use super::{construction, existence};
use crate::syntax::{self, Dialect, Error, Groups, Options, Tree};

/// What an automaton is built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Patterns,
    Look(LookId),
}

impl Part {
    fn index(self) -> usize {
        match self {
            Part::Patterns => 0,
            Part::Look(id) => id as usize + 1,
        }
    }
}

/// What is built for one part, each when it is first needed.
#[derive(Debug, Default)]
struct Automata {
    /// By direction, with every repeat written out.
    written: [OnceLock<Automaton>; 2],
    /// The positions in the longest repeat that gets a counter, or 0.
    longest_count: usize,
    counted: OnceLock<Box<Counted>>,
}

/// What the searches with a program will ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Anything, of one pattern.
    Groups,
    /// Anything but groups.
    Spans,
    /// Only which patterns may match. A repeat with this many optional rounds loses its bound.
    Existence { optional: u32 },
}

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) patterns: Vec<Expr>,
    /// For each pattern, what is run in its place if it has markers. Empty if none has.
    graphs: Vec<Option<Graph>>,
    pub(crate) alphabet: Alphabet,
    pub(crate) classes: Classes,
    pub(crate) assertions: Vec<Assertion>,
    pub(crate) looks: Vec<Look>,
    pub(crate) groups: Groups,
    /// Some edge has a tag other than a slot.
    pub(crate) has_other_tags: bool,
    pub(crate) dialect: Option<Dialect>,
    whole_characters: bool,
    pub(crate) length: Length,
    /// In a longer text, a program for `Purpose::Existence` may find a match that is none.
    pub(crate) exact_up_to: usize,
    counter_limits: Option<CounterLimits>,
    /// The patterns have a repeat that gets a counter.
    pub(crate) has_counters: bool,
    /// By part.
    automata: Vec<Automata>,
}

impl Program {
    pub(crate) fn new(
        patterns: &[impl AsRef<str>],
        options: &Options,
        purpose: Purpose,
        counter_limits: Option<CounterLimits>,
    ) -> Result<Program, Error> {
        let with_groups = purpose == Purpose::Groups;
        let arena = Bump::new();
        let mut trees: Vec<Tree<'_>> = Vec::with_capacity(patterns.len());
        for pattern in patterns {
            trees.push(syntax::parse(&arena, pattern.as_ref(), options)?);
            // The parser limits each tree. This limits a set of them.
            if trees.len() > 1 && arena.allocated_bytes() / 8 > options.size_limit.max(1 << 20) {
                return Err(Error::TooBig(options.size_limit));
            }
        }
        let mut unit = Unit::of(trees.iter().map(|tree| &tree.root), options);
        loop {
            let mut lowering = Lowering::new(unit, options, with_groups, counter_limits);
            let (mut exprs, mut graphs) = (Vec::with_capacity(trees.len()), Vec::new());
            let mut exact_up_to = usize::MAX;
            for (pattern, tree) in patterns.iter().zip(&trees) {
                let (mut expr, graph) = lowering.root(pattern.as_ref(), tree)?;
                if let (Purpose::Existence { optional }, None) = (purpose, &graph) {
                    existence::trim(&mut expr);
                    exact_up_to = exact_up_to.min(existence::relax(&mut expr, optional));
                }
                if graph.is_some() {
                    graphs.resize(exprs.len(), None);
                    graphs.push(graph);
                }
                exprs.push(expr);
            }
            let Registry { classes, assertions, looks, has_other_tags, .. } = lowering.registry;
            let Some(alphabet) = Alphabet::new(unit, &classes.classes, &assertions) else {
                unit = Unit::Byte;
                continue;
            };
            let program = Program {
                counter_limits,
                has_counters: false,
                length: Expr::length_of_any(&exprs),
                automata: (0..=looks.len()).map(|_| Default::default()).collect(),
                exact_up_to,
                patterns: exprs,
                graphs,
                alphabet,
                classes: classes.classes,
                assertions,
                looks,
                groups: trees
                    .pop()
                    .filter(|_| with_groups)
                    .map_or_else(Groups::default, |tree| tree.groups),
                has_other_tags,
                dialect: options.dialect,
                whole_characters: options.whole_characters(),
            };
            return Ok(program.with_longest_counts());
        }
    }

    fn with_longest_counts(mut self) -> Program {
        for part in self.parts() {
            let longest = self.sources(part).map(|(expr, graph)| {
                graph.map_or_else(|| row::longest(expr, self.counter_limits), Graph::longest_count)
            });
            self.automata[part.index()].longest_count = longest.max().unwrap_or(0);
        }
        Program { has_counters: self.longest_count(Part::Patterns) > 0, ..self }
    }

    /// The lookarounds in the order of their ids, and then the patterns.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Part> + use<> {
        (0..self.looks.len() as LookId).map(Part::Look).chain([Part::Patterns])
    }

    /// The patterns of a part, each with the graph that is run in its place.
    fn sources(&self, part: Part) -> impl Iterator<Item = (&Expr, Option<&Graph>)> {
        let (exprs, graphs) = match part {
            Part::Patterns => (&self.patterns[..], &self.graphs[..]),
            Part::Look(id) => match &self.looks[id as usize] {
                Look::Around(look) => (from_ref(&look.body), from_ref(&look.graph)),
                Look::Word(_) => Default::default(),
            },
        };
        exprs.iter().zip(graphs.iter().map(Option::as_ref).chain(std::iter::repeat(None)))
    }

    /// The automaton with every repeat written out.
    pub(crate) fn automaton(&self, part: Part, direction: Direction) -> &Automaton {
        let build = || construction::build(self.sources(part), direction, &self.classes);
        self.automata[part.index()].written[direction as usize].get_or_init(build)
    }

    /// The same, or with a form for its counters.
    pub(crate) fn automaton_in(
        &self,
        form: Option<Form>,
        part: Part,
        direction: Direction,
    ) -> &Automaton {
        match form {
            Some(form) => self.counted(part).automaton(form, direction),
            None => self.automaton(part, direction),
        }
    }

    /// An automaton with the same classes and tests, in which a long repeat may lose its bounds.
    pub(crate) fn outline(&self, part: Part, direction: Direction) -> &Automaton {
        self.automaton_in((self.longest_count(part) > 0).then_some(Form::Loose), part, direction)
    }

    /// The positions in the longest repeat of a part that gets a counter, or 0.
    #[inline]
    pub(crate) fn longest_count(&self, part: Part) -> usize {
        self.automata[part.index()].longest_count
    }

    /// Whether `repeat` gets a counter and sets no group, and its pattern is run as it stands.
    pub(crate) fn has_plain_counter(&self, repeat: &Repeat) -> bool {
        self.graphs.is_empty()
            && Row::of(repeat, self.counter_limits).is_some_and(|row| !row.has_groups)
    }

    #[inline]
    pub(crate) fn counted(&self, part: Part) -> &Counted {
        self.automata[part.index()].counted.get_or_init(|| {
            let graph =
                construction::with_counters(self.sources(part), &self.classes, self.counter_limits);
            Box::new(Counted::new(graph, self.looks.len()))
        })
    }

    /// Whether the assertion of this index holds between two symbols.
    #[inline]
    pub(crate) fn holds(&self, index: u32, before: Symbol, after: Symbol) -> bool {
        let has = |class: ClassId, symbol: Symbol| self.alphabet.admits(class, symbol);
        self.assertions[index as usize].iter().any(|pair| has(pair.0, before) && has(pair.1, after))
    }

    /// Whether `node` is a test that sees the next character and no more.
    pub(crate) fn peeks(&self, node: Node) -> bool {
        match node {
            Node::Look { look, .. } => matches!(self.looks.get(look as usize), Some(Look::Word(_))),
            Node::Assertion { index, .. } => {
                self.assertions[index as usize].iter().any(|pair| pair.1 != ClassId::ANY)
            }
            _ => false,
        }
    }

    /// Whether the assertion of this index holds at an offset between two units of a text.
    pub(crate) fn holds_at(&self, index: u32, text: &[u8], at: usize) -> bool {
        let symbol = |direction| self.alphabet.read(direction, text, at).0;
        self.holds(index, symbol(Direction::Backward), symbol(Direction::Forward))
    }

    /// Where a dialect goes on after an empty match at `at`. A program that happens to read bytes
    /// steps over a whole character too.
    pub(crate) fn after_character(&self, text: &[u8], at: usize) -> usize {
        let split = utf8::split_by(text, at + 1).filter(|_| self.whole_characters);
        split.map_or(at + 1, |(_, end)| end)
    }

    /// The most bytes that `units` units can take.
    pub(crate) fn max_bytes(&self, units: usize) -> usize {
        units.saturating_mul(if self.alphabet.unit() == Unit::Byte { 1 } else { 4 })
    }

    /// The most units between a match and the end of the text from which `direction` sets out, if
    /// there is a limit. It is 0 for `^a`, and 1 for PCRE's `a$`, which may leave a line break.
    pub(crate) fn distance_to_edge(&self, direction: Direction) -> Option<usize> {
        self.distance_of_any(&self.patterns, direction)
    }

    fn distance_of_any(&self, branches: &[Expr], direction: Direction) -> Option<usize> {
        branches.iter().try_fold(0, |most, expr| Some(self.distance(expr, direction)?.max(most)))
    }

    fn distance(&self, expr: &Expr, direction: Direction) -> Option<usize> {
        match expr {
            &Expr::Test(Test::Assertion(index)) => {
                let at_edge =
                    |&(before, after): &_| [before, after][direction as usize] == ClassId::EDGE;
                self.assertions[index as usize].iter().all(at_edge).then_some(0)
            }
            &Expr::Test(Test::Look(id)) => match &self.looks[id as usize] {
                Look::Around(look) if !look.negated && look.direction != direction => {
                    self.distance(&look.body, direction)?.checked_add(look.max_len)
                }
                _ => None,
            },
            Expr::Class(_) | Expr::Test(_) => None,
            // Whatever comes before `\A` has to be empty.
            Expr::Concat(items) => {
                items.iter().filter_map(|item| self.distance(item, direction)).min()
            }
            Expr::Alternation(branches) => self.distance_of_any(branches, direction),
            Expr::Repeat(repeat) if repeat.min == 0 => None,
            Expr::Repeat(repeat) => self.distance(&repeat.body, direction),
            Expr::Group { body, .. } => self.distance(body, direction),
        }
    }
}
