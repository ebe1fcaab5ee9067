//! Lowers the constructs that the `regex` crate has.

use hashbrown::HashMap;
use regex_syntax::utf8::Utf8Sequences;

use super::groups;
use super::marker::{Marker, Watched};
use super::registry::Registry;
use crate::automaton::class::{self, Range};
use crate::automaton::counter::MAX_ROW;
use crate::automaton::graph::Graph;
use crate::automaton::unit::{can_split_character, is_ascii};
use crate::automaton::{
    ClassId, CounterLimits, Direction, Expr, Length, Look, Repeat, Tag, Test, Unit, assertion,
};
use crate::syntax::{self, EmptyRounds, Error, Kind, Options, Span, Tree};

pub(in crate::automaton) struct Lowering<'p> {
    pub(in crate::automaton) registry: Registry<'p>,
    pub(super) options: &'p Options,
    /// The pattern at hand.
    pub(super) root: syntax::Node<'p>,
    pub(super) counter_limits: Option<CounterLimits>,
    pub(super) watched: Watched,
    pub(super) markers: Vec<Marker>,
    empty_rounds: EmptyRounds,
    /// The way in which the preferred path reads the construct at hand.
    pub(super) direction: Direction,
    /// Where the assertion stands whose definition is at hand.
    pub(super) definition_at: Option<Span>,
    pub(super) groups_met: usize,
    /// Classes by their address in the tree, which has one `\w` however often it is written.
    class_ids: HashMap<*const syntax::Class<'p>, ClassId>,
    tests: Vec<(syntax::Assertion, Test)>,
    pub(super) definitions: Vec<(&'p syntax::Node<'p>, Expr)>,
}

impl<'p> Lowering<'p> {
    pub(in crate::automaton) fn new(
        unit: Unit,
        options: &'p Options,
        records_groups: bool,
        counter_limits: Option<CounterLimits>,
    ) -> Lowering<'p> {
        Lowering {
            registry: Registry::new(unit, options.size_limit, records_groups),
            options,
            root: syntax::Node { span: Span { start: 0, end: 0 }, kind: Kind::Empty },
            counter_limits,
            watched: Watched::default(),
            markers: Vec::new(),
            empty_rounds: EmptyRounds::Regex,
            direction: Direction::Forward,
            definition_at: None,
            groups_met: 0,
            class_ids: HashMap::new(),
            tests: Vec::new(),
            definitions: Vec::new(),
        }
    }

    /// A whole pattern, and its graph if it needs one.
    pub(in crate::automaton) fn root(
        &mut self,
        pattern: &'p str,
        tree: &Tree<'p>,
    ) -> Result<(Expr, Option<Graph>), Error> {
        (self.registry.pattern, self.registry.groups) = (pattern, tree.groups.len() as u32);
        (self.root, self.empty_rounds) = (tree.root, tree.empty_rounds);
        self.watched = groups::watched(tree, self.registry.records_groups);
        self.markers.clear();
        self.registry.grow(2)?;
        let mut expr = self.node(&tree.root)?;
        if self.registry.unit == Unit::Byte
            && self.options.whole_characters()
            && can_split_character(&tree.root)
        {
            let starts_character = self.registry.classes.complement(&[(0x80, 0xBF)]);
            let boundary = self.registry.peek(Direction::Forward, starts_character);
            expr = Expr::Concat(Box::new([Expr::Test(Test::Assertion(boundary)), expr]));
        }
        let graph = self.resolve(&expr, Direction::Forward)?;
        Ok((expr, graph))
    }

    pub(super) fn marker(&mut self, marker: Marker) -> Result<Expr, Error> {
        self.registry.grow(1)?;
        self.markers.push(marker);
        Ok(Expr::Test(Test::Marker(self.markers.len() as u32 - 1)))
    }

    /// The concatenation whose items are read in this order.
    pub(super) fn in_order(&self, mut items: Vec<Expr>) -> Expr {
        if self.direction == Direction::Backward {
            items.reverse();
        }
        concat(items)
    }

    /// Whether the group gets marks: for the user, or for a backreference.
    fn is_marked(&self, group: u32) -> bool {
        group < self.registry.groups
            && (self.registry.records_groups || self.watched.contains(group))
    }

    /// The marks that unset these groups.
    pub(super) fn clear(&mut self, mut groups: Vec<u32>) -> Result<Vec<Expr>, Error> {
        groups.retain(|&group| self.is_marked(group));
        self.registry.grow(groups.len())?;
        let tags = groups.into_iter().map(|group| self.registry.encode(Tag::Clear(group)));
        Ok(tags.map(|tag| Expr::Test(Test::Mark(tag))).collect())
    }

    pub(super) fn node(&mut self, node: &syntax::Node<'p>) -> Result<Expr, Error> {
        match node.kind {
            Kind::Empty => Ok(Expr::empty()),
            Kind::Char(c) => self.characters(&[(c.into(), c.into())]),
            Kind::Class(class) => self.class(class),
            Kind::Assertion(assertion) => self.assertion(assertion),
            Kind::Repeat(repeat) => self.repeat(repeat),
            Kind::Group(group) => self.group(group),
            Kind::Look(look) => self.look(look, node.span),
            Kind::Concat(items) => self.concat(items),
            Kind::Alternation(branches) => self.alternation(branches),
            Kind::Extension(extension) => self.extension(extension, node.span),
        }
    }

    fn class(&mut self, class: &'p syntax::Class<'p>) -> Result<Expr, Error> {
        if self.registry.unit == Unit::Byte && !class.raw {
            return self.characters(class.ranges);
        }
        self.registry.grow(1)?;
        let intern = || self.registry.classes.intern(class.ranges);
        Ok(Expr::Class(*self.class_ids.entry(class).or_insert_with(intern)))
    }

    fn characters(&mut self, ranges: &[Range]) -> Result<Expr, Error> {
        if self.registry.unit == Unit::Char || is_ascii(ranges) {
            self.registry.grow(1)?;
            return Ok(Expr::Class(self.registry.classes.intern(ranges)));
        }
        let mut branches: Vec<Expr> = Vec::new();
        let chars = ranges.iter().filter_map(|&(a, b)| char::from_u32(a).zip(char::from_u32(b)));
        for sequence in chars.flat_map(|(low, high)| Utf8Sequences::new(low, high)) {
            self.registry.grow(sequence.len() + 1)?;
            let bytes = sequence.as_slice().iter().map(|r| [(r.start.into(), r.end.into())]);
            branches.push(concat(
                bytes.map(|r| Expr::Class(self.registry.classes.intern(&r))).collect(),
            ));
        }
        Ok(alternation(branches))
    }

    fn concat(&mut self, nodes: &[syntax::Node<'p>]) -> Result<Expr, Error> {
        let mut items: Vec<Expr> = Vec::with_capacity(nodes.len());
        for node in nodes {
            match self.node(node)? {
                Expr::Concat(inner) if inner.len() <= 64 => items.extend(inner),
                item => items.push(item),
            }
        }
        Ok(concat(items))
    }

    fn alternation(&mut self, nodes: &[syntax::Node<'p>]) -> Result<Expr, Error> {
        self.registry.grow(nodes.len())?;
        let mut branches: Vec<Expr> = Vec::with_capacity(nodes.len());
        for node in nodes {
            branches.push(self.node(node)?);
        }
        Ok(self.one_class(&branches).map_or_else(|| alternation(branches), Expr::Class))
    }

    /// Reads `a|b` as `[ab]`, which the scanners can repeat in one step.
    fn one_class(&mut self, branches: &[Expr]) -> Option<ClassId> {
        let mut ranges: Vec<Range> = Vec::new();
        for branch in branches {
            let Expr::Class(class) = branch else { return None };
            let more = self.registry.classes.classes.get(*class);
            if ranges.len() + more.len() > 256 {
                return None;
            }
            ranges.extend_from_slice(more);
        }
        class::normalize(&mut ranges);
        Some(self.registry.classes.intern(&ranges))
    }

    fn repeat(&mut self, repeat: &syntax::Repeat<'p>) -> Result<Expr, Error> {
        if repeat.max == Some(0) {
            return Ok(Expr::empty());
        }
        let before = (self.registry.nodes, self.registry.copied_nodes);
        let body = self.node(&repeat.body)?;
        self.rounds(repeat, body, before)
    }

    /// `before` has the registry's counts of nodes without `body`.
    #[inline(never)]
    fn rounds(
        &mut self,
        repeat: &syntax::Repeat<'p>,
        mut body: Expr,
        before: (usize, usize),
    ) -> Result<Expr, Error> {
        let &syntax::Repeat { mut min, mut max, greedy, .. } = repeat;
        let (round, empty_rounds) = (body.length(), self.empty_rounds);
        let watched = &self.watched;
        let is_referenced = |group: u32, _: bool| watched.reference_to(group).is_some();
        // Rounds that read nothing all go the same way, unless a backreference tells them apart.
        if round.max == 0
            && (self.watched.referenced.is_empty()
                || groups::set_by(&repeat.body, is_referenced).is_empty())
        {
            (min, max) = (min.min(1), Some(1));
        }
        if (min, max) == (1, Some(1)) {
            return Ok(body);
        }
        if empty_rounds == EmptyRounds::JavaScript && max != Some(1) {
            self.registry.spend(self.registry.nodes - before.0)?;
            let shows = |group, optional| optional || is_referenced(group, optional);
            let cleared = groups::set_by(&repeat.body, shows);
            let mut items = self.clear(cleared)?;
            items.push(body);
            body = self.in_order(items);
        }
        let mut has_tests = false;
        if empty_rounds == EmptyRounds::Java && round.min == 0 && min > 1 {
            // Java lets an empty round stand for those after it, but not for those before it.
            body.for_each_leaf(&mut |leaf| has_tests |= matches!(leaf, Expr::Test(_)));
        }
        let registry = &mut self.registry;
        let (nodes, copied) = (registry.nodes - before.0, registry.copied_nodes - before.1);
        let copies_empty = round.min == 0 && empty_rounds != EmptyRounds::Regex;
        // Elsewhere the loop of `x+` is also its last mandatory round.
        let loop_is_apart =
            copies_empty && matches!(empty_rounds, EmptyRounds::Python | EmptyRounds::JavaScript);
        let rounds = max.unwrap_or(min.saturating_add(loop_is_apart.into())).max(1) as usize;
        let copied = copied + if copies_empty { nodes + 1 } else { 0 };
        registry.copied_nodes = before.1.saturating_add(copied.saturating_mul(rounds));
        let forks = max.map_or(2, |max| (max - min) as usize);
        registry.grow(nodes.saturating_mul(rounds - 1).saturating_add(forks))?;
        let repeat = Repeat { body, min, max, greedy, empty_rounds, round, is_written: false };
        let repeat = match peeled(&repeat) {
            Some(earlier) => self.in_order(vec![Expr::Repeat(Box::new(earlier)), repeat.body]),
            None => Expr::Repeat(Box::new(folded(&repeat).unwrap_or(repeat))),
        };
        Ok(if has_tests { concat(vec![self.marker(Marker::Plain)?, repeat]) } else { repeat })
    }

    fn group(&mut self, group: &syntax::Group<'p>) -> Result<Expr, Error> {
        let mut body = self.node(&group.body)?;
        let Some(index) = group.index.filter(|&index| self.is_marked(index)) else {
            return Ok(body);
        };
        if self.watched.reference_to(index).is_some() {
            body.write_out();
        }
        self.groups_met += usize::from(self.registry.records_groups);
        self.registry.grow(2)?;
        Ok(Expr::Group { index, body: Box::new(body) })
    }

    fn assertion(&mut self, assertion: syntax::Assertion) -> Result<Expr, Error> {
        self.registry.grow(1)?;
        if let Some(&(_, test)) = self.tests.iter().find(|known| known.0 == assertion) {
            return Ok(Expr::Test(test));
        }
        let test = match assertion {
            syntax::Assertion::Word { boundary, unicode: true }
                if self.registry.unit == Unit::Byte =>
            {
                Test::Look(self.registry.look(Look::Word(boundary)))
            }
            _ => {
                let sides = assertion::sides(assertion, &mut self.registry.classes);
                Test::Assertion(self.registry.assertion(sides))
            }
        };
        self.tests.push((assertion, test));
        Ok(Expr::Test(test))
    }
}

/// A repeat of a repeat of one class as one repeat: `(?:x?){9}` is `x{0,9}`. The two must first try
/// the same lengths in the same order, which `(?:x{2,3}){1,2}` does not: it tries 6, 5, 3 and 4.
fn folded(outer: &Repeat) -> Option<Repeat> {
    let Expr::Repeat(inner) = &outer.body else { return None };
    let is_exact = |repeat: &Repeat| repeat.max == Some(repeat.min);
    let keeps_order = match inner.greedy || is_exact(inner) {
        true if is_exact(outer) => true,
        true => outer.greedy && outer.max.is_some() && inner.min <= 1,
        false => is_exact(outer) && inner.max.is_some(),
    };
    if !keeps_order || !matches!(inner.body, Expr::Class(_)) {
        return None;
    }
    let max = match inner.max {
        Some(max) => Some(max.checked_mul(outer.max?)?),
        None => None,
    };
    Some(Repeat { min: inner.min.checked_mul(outer.min)?, max, ..Repeat::clone(inner) })
}

/// All rounds but the last as one repeat of a class, where groups keep them from being folded or from
/// sharing a counter. Only the last round's groups show, so `(x{999}){9}` is `x{7992}(x{999})`.
fn peeled(outer: &Repeat) -> Option<Repeat> {
    fn only_class(expr: &Expr) -> Option<ClassId> {
        match expr {
            &Expr::Class(class) => Some(class),
            Expr::Group { body, .. } => only_class(body),
            Expr::Repeat(repeat) => only_class(&repeat.body),
            Expr::Concat(items) => {
                items.iter().map(only_class).reduce(|a, b| a.filter(|_| a == b))?
            }
            Expr::Test(_) | Expr::Alternation(_) => None,
        }
    }
    let len = outer.round.fixed().filter(|&len| len > MAX_ROW && outer.max == Some(outer.min))?;
    let body = Expr::Class(only_class(&outer.body).filter(|_| folded(outer).is_none())?);
    let min = u32::try_from(len).ok()?.checked_mul(outer.min.checked_sub(1)?)?;
    Some(Repeat { body, min, max: Some(min), round: Length::exactly(1), ..*outer })
}

pub(super) fn concat(mut items: Vec<Expr>) -> Expr {
    if items.len() == 1 { items.remove(0) } else { Expr::Concat(items.into()) }
}

pub(super) fn alternation(mut branches: Vec<Expr>) -> Expr {
    if branches.len() == 1 { branches.remove(0) } else { Expr::Alternation(branches.into()) }
}
