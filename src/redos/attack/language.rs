//! The attack language: the texts on which two paths part and meet again inside one loop.
//!
//! On any other text, each loop has one way between any two of its states, so the paths are
//! polynomially many.

use super::eliminate;
use crate::redos::budget::{Budget, Budgeted};
use crate::redos::model::graph::{Graph, Id};
use crate::redos::model::product::Product;
use crate::redos::model::symbols::{Label, Symbol, Symbols};
use crate::redos::pattern::ranges::{Ranges, merged};
use crate::redos::pattern::units::{HIGH, Units};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    /// One path so far, or two that have parted.
    Paths([Id; 2]),
    /// They have met. The rest of the text must bear this context out.
    Met { context: Id, at_end: bool },
}

#[derive(Debug)]
pub(crate) struct Language {
    automaton: Graph<Phase, Label>,
    symbols: Symbols,
    units: Units,
}

impl Language {
    pub(crate) fn new(product: &Product<'_>, budget: &mut Budget) -> Budgeted<Language> {
        let met = |context: Id| Phase::Met {
            context,
            at_end: product.contexts.places[context as usize].at_end,
        };
        let starts = (0..product.graph.starts).map(|id| Phase::Paths([id, id]));
        let automaton = Graph::explore(starts, budget, |&phase, moves, budget| match phase {
            Phase::Paths([a, b]) => {
                if a == b {
                    moves.extend(
                        product
                            .graph
                            .edges(a)
                            .iter()
                            .map(|(to, edge)| (Phase::Paths([*to; 2]), edge.label.clone())),
                    );
                }
                product.together([a, b], budget, |[c, d], edge| {
                    match (a == b && !edge.twice, c == d) {
                        (true, _) => {}
                        (false, true) => {
                            moves.push((met(product.graph.key(c).context), edge.label))
                        }
                        (false, false) => {
                            moves.push((Phase::Paths([c.min(d), c.max(d)]), edge.label))
                        }
                    }
                })
            }
            Phase::Met { context, .. } => {
                moves.extend(
                    product.contexts.next[context as usize]
                        .iter()
                        .map(|(to, label)| (met(*to), label.clone())),
                );
                Ok(())
            }
        })?;
        Ok(Language { automaton, symbols: product.symbols.clone(), units: product.nfa.units })
    }

    pub(crate) fn contains(&self, text: &str) -> bool {
        let text = self.units.encode(text);
        let symbols = text.chars().map(|c| self.symbols.of(c));
        self.accepts(&symbols.fold(self.initial(), |states, symbol| self.step(&states, symbol)))
    }

    fn initial(&self) -> Vec<Id> {
        (0..self.automaton.starts).collect()
    }

    fn step(&self, states: &[Id], symbol: Symbol) -> Vec<Id> {
        let edges = states.iter().flat_map(|&state| self.automaton.edges(state));
        let mut next: Vec<Id> =
            edges.filter(|edge| edge.1.contains(symbol)).map(|edge| edge.0).collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    fn accepts(&self, states: &[Id]) -> bool {
        states
            .iter()
            .any(|&state| matches!(self.automaton.key(state), Phase::Met { at_end: true, .. }))
    }

    /// The same language in our own syntax, if that takes at most `max_len` characters.
    pub(crate) fn pattern(&self, max_len: usize, budget: &mut Budget) -> Option<String> {
        let (letters, spellings): (Vec<Ranges>, Vec<Vec<Symbol>>) =
            self.letters().into_iter().unzip();
        let subsets = Graph::explore([self.initial()], budget, |states, moves, budget| {
            let edges: usize = states.iter().map(|&state| self.automaton.edges(state).len()).sum();
            budget.spend(edges.saturating_mul(spellings.len()))?;
            let step = |states: Vec<Id>, &symbol: &Symbol| self.step(&states, symbol);
            moves.extend(
                spellings.iter().map(|spelling| (spelling.iter().fold(states.clone(), step), ())),
            );
            Ok(())
        })
        .ok()?;
        let rows = subsets.ids().map(|id| eliminate::Row {
            accepts: self.accepts(subsets.key(id)),
            next: subsets.edges(id).iter().map(|edge| edge.0).collect(),
        });
        eliminate::pattern(rows.collect(), &letters, max_len, budget)
    }

    /// The characters that are read alike, and as which symbols: two, if they are two units.
    fn letters(&self) -> Vec<(Ranges, Vec<Symbol>)> {
        let is_surrogate = |range: &(u32, u32)| self.units == Units::Utf16 && range.0 >= HIGH.start;
        let (mut letters, mut surrogates) = (Vec::new(), Vec::new());
        for (symbol, members) in self.symbols.members.iter().enumerate() {
            let (halves, whole): (Ranges, Ranges) = members.iter().copied().partition(is_surrogate);
            letters.push((whole, vec![symbol]));
            surrogates.extend(halves.into_iter().map(|range| (range, symbol)));
        }
        let join = |high: u32, low: u32| {
            let units: String = [high, low].into_iter().filter_map(char::from_u32).collect();
            self.units.decode(&units)?.chars().next().map(u32::from)
        };
        for (highs, first) in &surrogates {
            for (lows, second) in &surrogates {
                let ranges = (highs.0..=highs.1)
                    .map_while(|high| join(high, lows.0).zip(join(high, lows.1)));
                letters.push((merged(ranges.collect()), vec![*first, *second]));
            }
        }
        letters.retain(|letter| !letter.0.is_empty());
        letters
    }
}
