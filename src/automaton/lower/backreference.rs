//! Backreferences to groups with few possible texts, as the product of a graph with those texts.
//!
//! Each node is copied for each value that the referenced groups can have there, so `(['"]).*?\1`
//! becomes two branches that set the same group. A value is forgotten where no reference to it can
//! follow, and there the copies join again.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::marker::{LookKind, Marker, OpenLook, Watched};
use super::registry::Registry;
use super::texts::{Expected, TextId, Texts};
use super::{atomic, condition};
use crate::automaton::graph::{Graph, any_of};
use crate::automaton::{ClassId, Direction, Node, NodeId, Tag, Unit, class, construction};
use crate::syntax::Error;

/// The most texts that a referenced group may have.
const MAX_TEXTS: usize = 256;
/// The most characters that are cases of one letter, or of one base.
const MAX_CASES: usize = 4;
/// What building one copy of a node, and one value of the groups, takes beside a finished node.
const COPY_COST: usize = 3;
const VALUES_COST: usize = 40;

pub(super) fn too_many_texts() -> String {
    format!(
        "this backreference is to a group with more than {MAX_TEXTS} possible texts, which no search \
         in linear time can match; narrow the group, as in `(['\"])` or `(b|em)`, or write a second \
         group in its place and compare the two in code"
    )
}

/// What is known of the groups on one path.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Values {
    /// The text of each referenced group that is set, from left to right.
    closed: BTreeMap<u32, TextId>,
    /// What each open one has read so far, the latest unit first.
    open: BTreeMap<u32, TextId>,
    /// Inside a backreference.
    expected: Option<Expected>,
    /// Inside a lookaround: the groups that it has changed, of those that matter outside it.
    changed: Vec<u32>,
}

/// The ways through a lookaround: for each, its body and the values that it leaves.
type Ways = Rc<[(Graph, Values)]>;

pub(super) struct Expansion<'a, 'p> {
    registry: &'a mut Registry<'p>,
    markers: &'a [Marker],
    watched: &'a Watched,
    /// A reference to a group that is not set matches the empty string.
    unset_is_empty: bool,
    texts: Texts,
    /// The distinct texts of each group: whole, or by the length of the part read so far.
    seen: HashMap<(u32, Option<u32>), HashSet<TextId>>,
    looks: HashMap<(u32, Values, Vec<u32>), Ways>,
}

/// The product for one pattern or one body of a lookaround, while it is built.
struct Product<'g> {
    source: &'g Graph,
    /// The groups that matter after its sink.
    outputs: &'g [u32],
    /// For each referenced group and each node, whether the group's value can still be read.
    live: BTreeMap<u32, Vec<bool>>,
    values: Vec<Rc<Values>>,
    value_ids: HashMap<Rc<Values>, u32>,
    ids: HashMap<(NodeId, u32), NodeId>,
    /// Copies that have an id but are not built: that id, the node, and the values.
    queue: VecDeque<(NodeId, NodeId, u32)>,
    nodes: Vec<Node>,
    /// The values at each sink.
    results: Vec<Values>,
}

impl Product<'_> {
    fn is_live(&self, group: u32, node: NodeId) -> bool {
        self.live.get(&group).is_some_and(|live| live[node as usize])
    }

    /// The id of the copy of `node` for these values.
    fn copy(&mut self, node: NodeId, values: &Values) -> NodeId {
        let mut values = values.clone();
        values.closed.retain(|&group, _| self.is_live(group, node));
        let values = self.value_ids.get(&values).copied().unwrap_or_else(|| {
            let (values, id) = (Rc::new(values), self.values.len() as u32);
            self.values.push(Rc::clone(&values));
            self.value_ids.insert(values, id);
            id
        });
        *self.ids.entry((node, values)).or_insert_with(|| {
            let id = self.nodes.len() as NodeId;
            self.nodes.push(Node::dead(id));
            self.queue.push_back((id, node, values));
            id
        })
    }

    fn note_change(&self, values: &mut Values, group: u32) {
        if let (Ok(_), Err(index)) =
            (self.outputs.binary_search(&group), values.changed.binary_search(&group))
        {
            values.changed.insert(index, group);
        }
    }
}

impl<'a, 'p> Expansion<'a, 'p> {
    pub(super) fn new(
        registry: &'a mut Registry<'p>,
        markers: &'a [Marker],
        watched: &'a Watched,
        unset_is_empty: bool,
    ) -> Self {
        let (texts, seen, looks) = Default::default();
        Expansion { registry, markers, watched, unset_is_empty, texts, seen, looks }
    }

    /// The same graph with no markers left but those of atomic groups.
    pub(super) fn of_pattern(mut self, source: &Graph) -> Result<Graph, Error> {
        Ok(self.product(source, &Values::default(), &[])?.0)
    }

    fn product(
        &mut self,
        source: &Graph,
        entry: &Values,
        outputs: &[u32],
    ) -> Result<(Graph, Vec<Values>), Error> {
        let live = self.live_groups(source, outputs)?;
        let (values, value_ids, ids, queue, nodes, results) = Default::default();
        let mut product =
            Product { source, outputs, live, values, value_ids, ids, queue, nodes, results };
        product.copy(0, entry);
        while let Some((id, node, values)) = product.queue.pop_front() {
            let size = |product: &Product<'_>, texts: &Texts| {
                COPY_COST * (product.nodes.len() + texts.count())
                    + VALUES_COST * product.values.len()
            };
            let (before, values) =
                (size(&product, &self.texts), Rc::clone(&product.values[values as usize]));
            if let Some(node) = self.node(&mut product, node, &values)? {
                product.nodes[id as usize] = node;
            }
            let groups = values.closed.len() + values.open.len() + values.changed.len();
            self.registry.grow_once((size(&product, &self.texts) - before) * (1 + groups / 8))?;
        }
        Ok((
            Graph { nodes: product.nodes, direction: source.direction, counters: Vec::new() },
            product.results,
        ))
    }

    fn live_groups(
        &mut self,
        source: &Graph,
        outputs: &[u32],
    ) -> Result<BTreeMap<u32, Vec<bool>>, Error> {
        let mut live = BTreeMap::new();
        for &(group, _) in &self.watched.referenced {
            self.registry.spend(4 * source.nodes.len())?;
            let reads = |_, node| match node {
                Node::Marker { index, .. } => match &self.markers[index as usize] {
                    Marker::Reference { group: read, .. } => *read == group,
                    Marker::Look(look) => look.reads.binary_search(&group).is_ok(),
                    _ => false,
                },
                Node::Sink { .. } => outputs.binary_search(&group).is_ok(),
                _ => false,
            };
            let writes = [Tag::Slot(2 * group + 1 - source.direction as u32), Tag::Clear(group)];
            let keeps = |node| !matches!(node, Node::Mark { tag, .. } if writes.contains(&Tag::decode(tag, self.registry.groups)));
            live.insert(group, source.leads_to(reads, keeps));
        }
        Ok(live)
    }

    /// The copy of a node, or `None` if no path goes on from it.
    fn node(
        &mut self,
        product: &mut Product<'_>,
        id: NodeId,
        values: &Values,
    ) -> Result<Option<Node>, Error> {
        let node = product.source.nodes[id as usize];
        let mut values = values.clone();
        let next = match node {
            Node::Position { class, next } => return self.position(product, class, next, &values),
            Node::Sink { .. } => {
                product.results.push(values);
                return Ok(Some(Node::Sink { pattern: product.results.len() as u32 - 1 }));
            }
            Node::Mark { tag, next } => {
                self.mark(product, Tag::decode(tag, self.registry.groups), &mut values)?;
                (!self.registry.records_groups).then_some(next)
            }
            Node::Marker { index, next } => match &self.markers[index as usize] {
                &Marker::Reference { group, comparison } => {
                    let unset = self.unset_is_empty.then_some(TextId::EMPTY);
                    let Some(text) = values.closed.get(&group).copied().or(unset) else {
                        return Ok(None);
                    };
                    let text =
                        self.ordered(text, product.source.direction == Direction::Backward)?;
                    values.expected = Some(Expected { text, comparison, settled: 0 });
                    Some(next)
                }
                Marker::ReferenceEnd => match values.expected.take() {
                    Some(Expected { text: TextId::EMPTY, .. }) => Some(next),
                    _ => return Ok(None),
                },
                Marker::Look(look) => return self.look(product, (index, look), next, &values),
                Marker::Atomic(_) | Marker::AtomicEnd | Marker::Plain => None,
            },
            Node::Counter { index, .. } => {
                // A search may write each copy out, with a fork for each round.
                let counter = &product.source.counters[index as usize];
                self.registry
                    .grow_once(counter.positions().saturating_add(counter.max as usize))?;
                None
            }
            Node::Fork(..) | Node::Assertion { .. } | Node::Look { .. } | Node::Outside { .. } => {
                None
            }
        };
        Ok(Some(next.map_or(node, Node::goto).map(|next| product.copy(next, &values))))
    }

    fn ordered(&mut self, text: TextId, reverse: bool) -> Result<TextId, Error> {
        self.registry.spend(self.texts.len(text) as usize)?;
        Ok(if reverse { self.texts.reversed(text) } else { text })
    }

    fn mark(&mut self, product: &Product<'_>, tag: Tag, values: &mut Values) -> Result<(), Error> {
        let direction = product.source.direction;
        match tag {
            Tag::Slot(slot) if slot % 2 == direction as u32 => {
                if self.watched.reference_to(slot / 2).is_some() {
                    values.open.insert(slot / 2, TextId::EMPTY);
                }
            }
            Tag::Slot(slot) => {
                if let Some(read) = values.open.remove(&(slot / 2)) {
                    let text = self.ordered(read, direction == Direction::Forward)?;
                    self.count(slot / 2, None, text)?;
                    values.closed.insert(slot / 2, text);
                }
                product.note_change(values, slot / 2);
            }
            Tag::Clear(group) => {
                values.closed.remove(&group);
                product.note_change(values, group);
            }
            Tag::Look(_) => {}
        }
        Ok(())
    }

    fn position(
        &mut self,
        product: &mut Product<'_>,
        class: ClassId,
        next: NodeId,
        values: &Values,
    ) -> Result<Option<Node>, Error> {
        let ranges = self.registry.classes.classes.get(class);
        let units: Vec<(u32, Option<Expected>)> = match values.expected {
            Some(expected) => {
                let units =
                    self.texts.next_units(expected, self.registry.unit, product.source.direction);
                let units = units.into_iter().filter(|(unit, _)| class::contains(ranges, *unit));
                units.map(|(unit, rest)| (unit, Some(rest))).collect()
            }
            None if values.open.is_empty() => {
                return Ok(Some(Node::Position { class, next: product.copy(next, values) }));
            }
            // One more than a group may have, in all its cases, is enough to refuse it.
            None => ranges
                .iter()
                .flat_map(|&(low, high)| low..=high)
                .take(MAX_CASES * MAX_TEXTS + 1)
                .map(|unit| (unit, None))
                .collect(),
        };
        self.registry.spend(units.len() * (1 + values.open.len() + values.closed.len()))?;
        let mut targets: BTreeMap<NodeId, Vec<class::Range>> = BTreeMap::new();
        for (unit, expected) in units {
            let mut values = Values { expected, ..values.clone() };
            for (&group, text) in &mut values.open {
                *text = self.texts.prepend(self.remembered(group, unit), *text);
                self.count(group, Some(self.texts.len(*text)), *text)?;
            }
            targets.entry(product.copy(next, &values)).or_default().push((unit, unit));
        }
        let positions = targets.into_iter().map(|(next, mut ranges)| {
            class::normalize(&mut ranges);
            Node::Position { class: self.registry.classes.intern(&ranges), next }
        });
        Ok(any_of(&mut product.nodes, positions))
    }

    /// What stands for `unit` in the text of a group. With one case for all that its references
    /// take for equal, `(?i)(blockquote)` has one text and not 1,536.
    fn remembered(&self, group: u32, unit: u32) -> u32 {
        let is_whole = self.registry.unit == Unit::Char || unit < 0x80;
        let cases = char::from_u32(unit)
            .filter(|_| is_whole)
            .map(|c| self.watched.comparison_of(group).equals(c));
        cases.and_then(Iterator::min).map_or(unit, u32::from)
    }

    /// Refuses a group with too many texts. Too many beginnings of one length show that early.
    fn count(&mut self, group: u32, len: Option<u32>, text: TextId) -> Result<(), Error> {
        let seen = self.seen.entry((group, len)).or_default();
        if seen.insert(text) && seen.len() > MAX_TEXTS {
            return Err(self.refuse(group, &too_many_texts()));
        }
        Ok(())
    }

    fn refuse(&self, group: u32, message: &str) -> Error {
        let span = self.watched.reference_to(group).expect("only a referenced group has texts");
        Error::at(self.registry.pattern, span, message)
    }

    /// A copy of a lookaround for each value that it can leave.
    fn look(
        &mut self,
        product: &mut Product<'_>,
        (index, look): (u32, &OpenLook),
        next: NodeId,
        values: &Values,
    ) -> Result<Option<Node>, Error> {
        let mut entry = Values { closed: values.closed.clone(), ..Values::default() };
        entry.closed.retain(|group, _| look.reads.binary_search(group).is_ok());
        let matters = |&group: &u32| {
            product.is_live(group, next) || self.watched.is_kept(group) && !look.has_many_starts
        };
        let key = (index, entry, Vec::from_iter(look.writes.iter().copied().filter(matters)));
        let ways = match self.looks.get(&key) {
            Some(ways) => Rc::clone(ways),
            None => self.ways(look, &key.1, &key.2)?,
        };
        self.looks.insert(key, Rc::clone(&ways));
        if ways.is_empty() && look.kind.negated {
            return Ok(Some(Node::goto(product.copy(next, values))));
        }
        let mut copies: Vec<Node> = Vec::new();
        for (body, result) in ways.iter() {
            let mut values = values.clone();
            for &group in &result.changed {
                values.closed.remove(&group);
                values.closed.extend(result.closed.get_key_value(&group));
                product.note_change(&mut values, group);
            }
            self.registry.spend(body.nodes.len())?;
            let next = product.copy(next, &values);
            copies.push(condition::insert(
                self.registry,
                &mut product.nodes,
                body.clone(),
                look.kind,
                next,
            )?);
        }
        Ok(any_of(&mut product.nodes, copies))
    }

    fn ways(&mut self, look: &OpenLook, entry: &Values, outputs: &[u32]) -> Result<Ways, Error> {
        let kind @ LookKind { origin, .. } = look.kind;
        let source =
            construction::graph(&look.body, kind.reading(), &self.registry.classes.classes, None);
        let (graph, results) = self.product(&source, entry, outputs)?;
        if results.len() > 1 && look.has_many_starts {
            return Err(self.refuse(
                outputs[0],
                "this backreference is to a group in a lookbehind of varying length, which cannot be \
                 searched in linear time; give the lookbehind one length, or match the group outside it",
            ));
        }
        // Only the preferred path sets the groups, and in an atomic group only that one ends.
        let whole = (results.len() > 1).then_some(origin);
        let graph = atomic::resolve(self.registry, self.markers, &graph, whole)?;
        self.registry.spend(graph.nodes.len().saturating_mul(4 * results.len()))?;
        let ways = results.into_iter().zip(0..);
        let ways = ways.map(|(result, sink)| {
            (graph.toward(|node| node == Node::Sink { pattern: sink }), result)
        });
        Ok(ways.filter(|(body, _)| body.nodes != [Node::dead(0)]).collect())
    }
}
