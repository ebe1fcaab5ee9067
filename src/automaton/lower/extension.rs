//! Lowers what the `regex` crate lacks, lookaround aside, and resolves the markers that this leaves.

use super::atomic;
use super::backreference::{Expansion, too_many_texts};
use super::marker::Marker;
use super::neighbours;
use super::registry::Origin;
use super::tree::{Lowering, alternation, concat};
use crate::automaton::class::{self, Range};
use crate::automaton::graph::Graph;
use crate::automaton::unit::is_ascii;
use crate::automaton::{Direction, Expr, Repeat, Test, Unit, construction};
use crate::syntax::{
    self, Comparison, Dialect, EmptyRounds, Error, Extension, Kind, Order, Span, Width,
};

/// A group with more characters than this is refused anyway, so their cases are not looked up.
const MAX_FOLDED: u32 = 4096;

impl<'p> Lowering<'p> {
    #[inline(never)]
    pub(super) fn extension(
        &mut self,
        extension: &Extension<'p>,
        span: Span,
    ) -> Result<Expr, Error> {
        match *extension {
            Extension::Atomic(ref body) => {
                let body = self.node(body)?;
                self.atomic(body, span)
            }
            Extension::Backreference { group, comparison } => {
                self.backreference(group, comparison, span)
            }
            Extension::Test(definition) => self.definition(definition, span),
        }
    }

    /// The graph of `expr`, if it has markers.
    pub(super) fn resolve(
        &mut self,
        expr: &Expr,
        direction: Direction,
    ) -> Result<Option<Graph>, Error> {
        let mut has_markers = false;
        if !self.markers.is_empty() {
            expr.for_each_leaf(&mut |leaf| {
                has_markers |= matches!(leaf, Expr::Test(Test::Marker(_)))
            });
        }
        if !has_markers {
            return Ok(None);
        }
        let classes = &self.registry.classes.classes;
        let mut graph = construction::graph(expr, direction, classes, self.counter_limits);
        let counters = graph.counters.clone();
        if !(self.watched.referenced.is_empty() && self.watched.kept.is_empty()) {
            let unset_is_empty = self.options.dialect == Some(Dialect::JavaScript);
            let Lowering { registry, markers, watched, .. } = self;
            graph =
                Expansion::new(registry, markers, watched, unset_is_empty).of_pattern(&graph)?;
        }
        let graph = atomic::resolve(&mut self.registry, &self.markers, &graph, None)?;
        Ok(Some(Graph { counters, ..graph }))
    }

    #[inline(never)]
    fn atomic(&mut self, body: Expr, span: Span) -> Result<Expr, Error> {
        match body {
            _ if !has_choice(&body) => Ok(body),
            Expr::Group { index, body } => {
                Ok(Expr::Group { index, body: Box::new(self.atomic(*body, span)?) })
            }
            Expr::Repeat(repeat) if matches!(repeat.body, Expr::Class(_)) => {
                self.possessive(&repeat)
            }
            mut body => {
                body.write_out();
                let origin = Origin { span, name: "atomic group" };
                self.between(Marker::Atomic(origin), body, Marker::AtomicEnd)
            }
        }
    }

    /// `x*+` is `x*(?!x)`, and `x{m,n}+` is `x{n}|x{m,n-1}(?!x)`. The scanners can run these exactly.
    fn possessive(&mut self, repeat: &Repeat) -> Result<Expr, Error> {
        let Expr::Class(class) = repeat.body else { unreachable!("the caller has seen a class") };
        let rounds = |min: u32, max: Option<u32>| match (min, max) {
            (_, Some(0)) => Expr::empty(),
            (1, Some(1)) => Expr::Class(class),
            _ => Expr::Repeat(Box::new(Repeat { min, max, ..repeat.clone() })),
        };
        if !repeat.greedy {
            return Ok(rounds(repeat.min, Some(repeat.min)));
        }
        self.registry.grow(repeat.max.unwrap_or(0).saturating_add(2) as usize)?;
        let members = self.registry.classes.union(&[class]);
        self.registry.spend(members.len() / 64)?;
        let others = self.registry.classes.complement(&members);
        let stop = Expr::Test(Test::Assertion(self.registry.peek(self.direction, others)));
        let fewer = self.in_order(vec![rounds(repeat.min, repeat.max.map(|max| max - 1)), stop]);
        Ok(alternation(
            repeat.max.map(|max| rounds(max, Some(max))).into_iter().chain([fewer]).collect(),
        ))
    }

    /// Between the markers stands an outline of the group: its characters, as many as it can have.
    fn backreference(
        &mut self,
        group: u32,
        comparison: Comparison,
        span: Span,
    ) -> Result<Expr, Error> {
        let mut ranges: Vec<Range> = Vec::new();
        let mut width: Option<Width> = None;
        for body in self.bodies_of(group)? {
            if has_loop(&body) {
                return Err(Error::at(self.registry.pattern, span, too_many_texts()));
            }
            let own = body.width();
            let Width { min, max } = width.unwrap_or(own);
            width = Some(Width { min: min.min(own.min), max: max.max(own.max) });
            members(&body, &mut ranges);
        }
        let Width { mut min, mut max } = width.unwrap_or(Width { min: 0, max: 0 });
        if self.options.dialect == Some(Dialect::JavaScript) {
            min = 0;
        }
        self.registry.spend(ranges.len())?;
        add_equals(&mut ranges, comparison);
        if self.registry.unit == Unit::Byte && !is_ascii(&ranges) {
            ranges.retain(|range| range.0 < 0x80);
            ranges.iter_mut().for_each(|range| range.1 = range.1.min(0x7F));
            ranges.push((0x80, 0xFF));
            class::normalize(&mut ranges);
            max = max.saturating_mul(4);
        }
        let (min, max) = (u32::try_from(min).unwrap_or(u32::MAX), u32::try_from(max).ok());
        self.registry.grow((max.unwrap_or(min) as usize).saturating_add(1).saturating_mul(2))?;
        let body = Expr::Class(self.registry.classes.intern(&ranges));
        let (round, empty_rounds) = (body.length(), EmptyRounds::Regex);
        let outline = match (min, max) {
            (_, Some(0)) => Expr::empty(),
            (1, Some(1)) => body,
            _ => Expr::Repeat(Box::new(Repeat {
                body,
                min,
                max,
                greedy: true,
                empty_rounds,
                round,
                is_written: true,
            })),
        };
        self.between(Marker::Reference { group, comparison }, outline, Marker::ReferenceEnd)
    }

    /// A branch reset gives several groups one number.
    fn bodies_of(&mut self, index: u32) -> Result<Vec<syntax::Node<'p>>, Error> {
        let (mut bodies, mut visited) = (Vec::new(), 0);
        self.root.walk(&mut |node| {
            visited += 1;
            if let Kind::Group(group) = node.kind {
                bodies.extend((group.index == Some(index)).then_some(group.body));
            }
        });
        self.registry.spend(visited)?;
        Ok(bodies)
    }

    fn between(&mut self, first: Marker, body: Expr, last: Marker) -> Result<Expr, Error> {
        let items = vec![self.marker(first)?, body, self.marker(last)?];
        Ok(self.in_order(items))
    }

    /// A dialect's assertion. Where the neighbouring symbols decide it, as they mostly do, it is a
    /// plain assertion. PCRE's `$` has to ask the text only before a line break.
    fn definition(
        &mut self,
        definition: &'static syntax::Node<'static>,
        span: Span,
    ) -> Result<Expr, Error> {
        self.registry.grow(12)?;
        if let Some(known) = self.definitions.iter().find(|known| std::ptr::eq(known.0, definition))
        {
            return Ok(known.1.clone());
        }
        // A byte does not show a character beyond ASCII.
        let mut sees_neighbours = true;
        definition.walk(&mut |node| match node.kind {
            Kind::Char(c) if self.registry.unit == Unit::Byte => sees_neighbours &= c.is_ascii(),
            Kind::Class(class) if self.registry.unit == Unit::Byte => {
                sees_neighbours &= class.raw || is_ascii(class.ranges);
            }
            _ => {}
        });
        let mut branches: Vec<Expr> = Vec::new();
        let mut undecided = Some(Expr::empty());
        if sees_neighbours {
            let [decided, open] = &*neighbours::decided_and_open(definition);
            branches = self.between_any(decided);
            let maybe = self.between_any(open);
            undecided = (!maybe.is_empty()).then(|| alternation(maybe));
        }
        if let Some(undecided) = undecided {
            let look = syntax::Look {
                body: *definition,
                behind: false,
                negated: false,
                order: Order::Backward,
            };
            self.definition_at = Some(span);
            let look = self.look(&look, span)?;
            self.definition_at = None;
            // The guard stands on both sides, so that it comes first in either direction.
            branches.push(concat(vec![undecided.clone(), look, undecided]));
        }
        if branches.is_empty() {
            branches = self.between_any(&[(Vec::new(), Vec::new())]);
        }
        let expr = alternation(branches);
        self.definitions.push((definition, expr.clone()));
        Ok(expr)
    }

    fn between_any(&mut self, sides: &[neighbours::Sides]) -> Vec<Expr> {
        let classes = &mut self.registry.classes;
        let pairs =
            Vec::from_iter(sides.iter().map(|(a, b)| (classes.intern(a), classes.intern(b))));
        let assertions = pairs.chunks(2).map(|pairs| [pairs[0], pairs[pairs.len() - 1]]);
        assertions
            .map(|pairs| Expr::Test(Test::Assertion(self.registry.assertion(pairs))))
            .collect()
    }
}

fn has_choice(expr: &Expr) -> bool {
    match expr {
        Expr::Class(_) | Expr::Test(_) => false,
        Expr::Concat(items) => items.iter().any(has_choice),
        Expr::Alternation(_) => true,
        Expr::Repeat(repeat) => repeat.max != Some(repeat.min) || has_choice(&repeat.body),
        Expr::Group { body, .. } => has_choice(body),
    }
}

/// Whether `node` can read more characters and classes without end.
fn has_loop(node: &syntax::Node<'_>) -> bool {
    match node.kind {
        Kind::Look(_) => false,
        Kind::Repeat(repeat) if repeat.max == Some(0) => false,
        Kind::Repeat(repeat) if repeat.max.is_none() && !repeat.body.has_backreference() => {
            repeat.body.width().max > 0
        }
        _ => node.children().iter().any(has_loop),
    }
}

/// Adds all that `node` can read.
fn members(node: &syntax::Node<'_>, ranges: &mut Vec<Range>) {
    match node.kind {
        Kind::Char(c) => ranges.push((c.into(), c.into())),
        Kind::Class(class) => ranges.extend(class.ranges),
        Kind::Extension(Extension::Backreference { .. }) => ranges.push((0, char::MAX.into())),
        Kind::Look(_) => {}
        _ => node.children().iter().for_each(|child| members(child, ranges)),
    }
}

fn add_equals(ranges: &mut Vec<Range>, comparison: Comparison) {
    class::normalize(ranges);
    if ranges.iter().map(|&(low, high)| high - low + 1).sum::<u32>() > MAX_FOLDED {
        *ranges = vec![(0, char::MAX.into())];
    } else if comparison != Comparison::EXACT {
        let chars = ranges.iter().flat_map(|&(low, high)| low..=high).filter_map(char::from_u32);
        let equals =
            Vec::from_iter(chars.flat_map(|c| comparison.equals(c)).map(|c| (c.into(), c.into())));
        ranges.extend(equals);
        class::normalize(ranges);
    }
}
