//! Gives out tickets, knows their starts, and renumbers them so that their sets stay short.

use hashbrown::HashMap;

use super::tickets::{Range, Tickets};
use crate::search::dfa::count_steps;
use crate::search::overlap::starts::Starts;

#[derive(Clone, Debug, Default)]
struct Page {
    issued: u64,
    /// The starts that got their tickets together, and the first of those. Empty if none is listed.
    entries: Vec<(u64, Starts)>,
}

/// A page for each lane.
#[derive(Clone, Debug)]
pub(super) struct Ledger(Vec<Page>);

impl Ledger {
    pub(super) fn new(lanes: usize) -> Ledger {
        Ledger((0..lanes).map(|_| Page::default()).collect())
    }

    /// Unless the starts are to be `listed`, it only counts them.
    #[inline]
    pub(super) fn issue(&mut self, lane: usize, starts: Starts, listed: bool) -> Range {
        let page = &mut self.0[lane];
        let from = page.issued;
        page.issued += starts.count;
        if listed {
            page.entries.push((from, starts));
        }
        Range { lane, from, to: page.issued }
    }

    pub(super) fn starts(&self, range: Range) -> impl Iterator<Item = &Starts> {
        let entries = &self.0[range.lane].entries;
        let first = entries.partition_point(|entry| entry.0 < range.from);
        entries[first..].iter().take_while(move |entry| entry.0 < range.to).map(|entry| &entry.1)
    }

    /// No start with a ticket comes before this.
    pub(super) fn leftmost(&self) -> Option<u64> {
        self.0.iter().flat_map(|page| &page.entries).map(|entry| entry.1.leftmost).min()
    }

    /// Drops the tickets that are in none of `sets`, and makes neighbours of those that are in the same
    /// ones. In `a.{99}b.*c`, the loop would otherwise gather a range for each match of what precedes it.
    ///
    /// Such a class of tickets moves to where its first stood. A set has all of a class or none, so it
    /// keeps the classes whose first is in its ranges, and no range is split. Returns the number of
    /// classes, and the work that it took.
    pub(super) fn renumber(&mut self, sets: &mut [Tickets], listed: bool) -> (usize, usize) {
        // Each with its lane, whether a range begins there, and its set if that has more ranges.
        let mut edges: Vec<(usize, u64, bool, Option<u32>)> = Vec::new();
        let mut scattered = 0;
        for set in sets.iter() {
            let number = (set.ranges().len() > 1).then_some(scattered);
            scattered += u32::from(number.is_some());
            for &Range { lane, from, to } in set.ranges() {
                edges.extend([(lane, from, true, number), (lane, to, false, number)]);
            }
        }
        edges.sort();

        let mut holders = Holders::new(scattered);
        let mut old = std::mem::replace(self, Ledger::new(self.0.len())).0;
        // For each edge, the tickets in the classes that begin before it.
        let (mut moved, mut count) = (Vec::<u64>::with_capacity(edges.len()), 0);
        for edges in edges.chunk_by(|a, b| a.0 == b.0) {
            let mut entries = std::mem::take(&mut old[edges[0].0].entries).into_iter().peekable();
            // The size of each class, its starts, and the index of the edge at which it begins.
            let mut classes: Vec<(u64, Option<Starts>, usize)> = Vec::new();
            // Those since the last edge of a set of one range, by the other sets that hold them.
            let mut by_holders: HashMap<u32, usize> = HashMap::new();
            let mut depth = 0;
            for (index, pair) in edges.windows(2).enumerate() {
                let ((_, from, begins, set), to) = (pair[0], pair[1].1);
                depth += if begins { 1 } else { -1 };
                match set {
                    Some(set) => holders.toggle(set),
                    None if by_holders.is_empty() => {}
                    None => by_holders = HashMap::new(),
                }
                if from == to || depth == 0 {
                    continue;
                }
                let class = match holders.root {
                    0 => classes.len(),
                    name => *by_holders.entry(name).or_insert(classes.len()),
                };
                if class == classes.len() {
                    classes.push((0, None, index));
                }
                let (size, all, _) = &mut classes[class];
                *size += to - from;
                while let Some((first, mut starts)) =
                    entries.next_if(|entry| listed && entry.0 < to)
                {
                    count_steps(1);
                    match all {
                        _ if first < from => {}
                        Some(all) => all.merge(&mut starts, true),
                        None => *all = Some(starts),
                    }
                }
            }
            (holders.root, count) = (0, count + classes.len());
            let (page, base) = (&mut self.0[edges[0].0], moved.len());
            for (size, starts, edge) in classes {
                moved.resize(base + edge + 1, page.issued);
                page.entries.extend(starts.map(|starts| (page.issued, starts)));
                page.issued += size;
            }
            moved.resize(base + edges.len(), page.issued);
        }

        let new =
            |lane, ticket| moved[edges.partition_point(|edge| (edge.0, edge.1) < (lane, ticket))];
        for set in sets {
            for &Range { lane, from, to } in std::mem::take(set).ranges() {
                set.insert(Range { lane, from: new(lane, from), to: new(lane, to) });
            }
        }
        // Each edge is sorted and looked up, and a hash for each level of the trie takes several steps.
        let work = self.0.len()
            + edges.len() * (edges.len() + 1).ilog2() as usize / 2
            + 4 * holders.hashed;
        count_steps(work);
        (count, work)
    }
}

/// A set of small numbers with a name that only an equal set has: a binary trie whose nodes are shared.
struct Holders {
    /// The name.
    root: u32,
    depth: u32,
    hashed: usize,
    /// The first is the empty set, and the second stands for a member.
    nodes: Vec<[u32; 2]>,
    names: HashMap<[u32; 2], u32>,
}

impl Holders {
    fn new(len: u32) -> Holders {
        let depth = len.next_power_of_two().ilog2();
        Holders { root: 0, depth, hashed: 0, nodes: vec![[0; 2]; 2], names: HashMap::new() }
    }

    fn toggle(&mut self, member: u32) {
        self.hashed += self.depth as usize;
        self.root = self.toggled(self.root, member, self.depth);
    }

    fn toggled(&mut self, node: u32, member: u32, depth: u32) -> u32 {
        let Some(depth) = depth.checked_sub(1) else { return node ^ 1 };
        let (mut children, side) = (self.nodes[node as usize], (member >> depth & 1) as usize);
        children[side] = self.toggled(children[side], member, depth);
        if children == [0; 2] {
            return 0;
        }
        *self.names.entry(children).or_insert_with(|| {
            self.nodes.push(children);
            self.nodes.len() as u32 - 1
        })
    }
}
