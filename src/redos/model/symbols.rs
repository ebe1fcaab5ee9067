//! The symbols into which an NFA's classes divide the characters. Those that print best come first.

use smallvec::{SmallVec, smallvec};

use super::nfa::OrderedNfa;
use crate::automaton::Partition;
use crate::redos::budget::{Budget, Budgeted};
use crate::redos::pattern::ranges::Ranges;
use crate::redos::pattern::units::{HIGH, LOW};
use crate::scan::ones;

pub(crate) type Symbol = usize;

/// The characters that an attack is best written in.
const BY_PREFERENCE: &str = "abcdefghijklmnopqrstuvwxyz1023456789ABCDEFGHIJKLMNOPQRSTUVWXYZ!-_.,:;=@#%&+*/<>()[]{}|^~?$ '\"`\\";
/// A set of symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Label(SmallVec<[u64; 2]>);

impl Label {
    pub(crate) fn insert(&mut self, symbol: Symbol) {
        self.0.resize(self.0.len().max(symbol / 64 + 1), 0);
        self.0[symbol / 64] |= 1 << (symbol % 64);
    }

    pub(crate) fn contains(&self, symbol: Symbol) -> bool {
        self.0.get(symbol / 64).is_some_and(|word| word >> (symbol % 64) & 1 == 1)
    }

    /// The symbols of both, if there are any.
    #[inline]
    pub(crate) fn meet(&self, other: &Label) -> Option<Label> {
        let both = self.0.iter().zip(&other.0).map(|(a, b)| a & b);
        both.clone().any(|word| word != 0).then(|| Label(both.collect()))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Symbol> {
        (0..)
            .step_by(64)
            .zip(&self.0)
            .flat_map(|(base, &word): (usize, _)| ones(word).map(move |bit| base + bit))
    }

    pub(crate) fn first(&self) -> Symbol {
        self.iter().next().unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Symbols {
    /// The members of each symbol, and the one that stands for it.
    pub(crate) members: Vec<Ranges>,
    pub(crate) examples: Vec<char>,
    /// The symbols of each class.
    pub(crate) labels: Vec<Label>,
    /// The first code point and the symbol of each interval.
    intervals: Vec<(u32, Symbol)>,
}

impl Symbols {
    pub(crate) fn new(nfa: &OrderedNfa, budget: &mut Budget) -> Budgeted<Symbols> {
        let end = nfa.units.end();
        let bounds = nfa.classes.iter().flatten().flat_map(|&(low, high)| [low, high + 1]);
        let mut cuts: Vec<u32> =
            bounds.chain([0, 0x80, 0xA1, 0xE000, HIGH.start, LOW.start]).collect();
        cuts.retain(|&cut| cut < end && char::from_u32(cut).is_some());
        cuts.sort_unstable();
        cuts.dedup();
        let covered = |class: &Ranges| -> Vec<usize> {
            let rank = |point: u32| cuts.partition_point(|&cut| cut < point);
            class.iter().flat_map(|&(low, high)| rank(low)..rank(high + 1)).collect()
        };
        let mut partition = Partition::new(cuts.len());
        for intervals in nfa.classes.iter().map(covered) {
            budget.spend(intervals.len())?;
            partition.refine(intervals.into_iter());
        }

        let mut members: Vec<Ranges> = vec![Vec::new(); partition.len()];
        for (i, block) in partition.into_blocks().into_iter().enumerate() {
            let high =
                cuts.get(i + 1).map_or(end, |&next| if next == 0xE000 { 0xD800 } else { next }) - 1;
            members[block as usize].push((cuts[i], high));
        }
        members.sort_by_cached_key(example);
        let numbered = members.iter().enumerate();
        let mut intervals: Vec<(u32, Symbol)> = numbered
            .flat_map(|(symbol, ranges)| ranges.iter().map(move |range| (range.0, symbol)))
            .collect();
        intervals.sort_unstable();
        budget.spend(nfa.classes.len().saturating_mul(members.len()) / 8)?;
        let label = |class: &Ranges| {
            let mut label = Label(smallvec![]);
            covered(class).into_iter().for_each(|interval| label.insert(intervals[interval].1));
            label
        };
        let labels = nfa.classes.iter().map(label).collect();
        let examples = members.iter().map(|ranges| example(ranges).1).collect();
        Ok(Symbols { members, examples, labels, intervals })
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn of(&self, c: char) -> Symbol {
        self.intervals[self.intervals.partition_point(|interval| interval.0 <= c.into()) - 1].1
    }

    /// What it costs a path to read one of `label`: a little for any, and much if none prints.
    pub(crate) fn cost(&self, label: &Label) -> u64 {
        match self.examples[label.first()] {
            'a'..='z' | '0'..='9' => 10,
            ' '..='~' => 11,
            '\u{1_0000}'.. => 1000,
            _ => 100,
        }
    }
}

/// The rank of the member that prints best, and that member.
pub(crate) fn example(ranges: &Ranges) -> (usize, char) {
    let has = |c: char| ranges.iter().any(|&(low, high)| (low..=high).contains(&c.into()));
    let preferred =
        BY_PREFERENCE.chars().chain(['\n', '\t', '\r']).enumerate().find(|&(_, c)| has(c));
    let others = ranges.iter().filter_map(|range| char::from_u32(range.0));
    let rank = |c: char| (200 + usize::from(!c.is_alphanumeric()) + 2 * c.len_utf16(), c);
    preferred.or_else(|| others.map(rank).min()).unwrap_or_default()
}
