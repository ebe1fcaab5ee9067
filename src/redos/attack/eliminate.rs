//! From a deterministic automaton to a pattern, by merging equal states and then removing each.

use std::collections::BTreeMap;

use crate::redos::budget::Budget;
use crate::redos::model::graph::{Id, Numbering};
use crate::redos::pattern::print;
use crate::redos::pattern::ranges::{Ranges, merged};

/// A state. The first is the initial one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    pub(crate) accepts: bool,
    /// For each letter.
    pub(crate) next: Vec<Id>,
}

/// A pattern, and how tightly it binds.
#[derive(Clone, PartialEq)]
struct Term(String, Binding);

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Alternation,
    Sequence,
    Atom,
}

impl Term {
    const EMPTY: Term = Term(String::new(), Binding::Sequence);

    fn bound(&self, needed: Binding) -> String {
        if self.1 < needed { format!("(?:{})", self.0) } else { self.0.clone() }
    }

    fn or(self, other: Term) -> Term {
        match (self.0.is_empty(), other.0.is_empty()) {
            _ if self == other => self,
            (true, _) => Term(other.bound(Binding::Atom) + "?", Binding::Sequence),
            (_, true) => other.or(self),
            _ => Term(format!("{}|{}", self.0, other.0), Binding::Alternation),
        }
    }

    /// `self`, then any number of `round`, then `last`.
    fn around(&self, round: Option<&Term>, last: &Term) -> Term {
        let first = match round {
            Some(round) if round == self => round.bound(Binding::Atom) + "+",
            Some(round) => self.bound(Binding::Sequence) + &round.bound(Binding::Atom) + "*",
            None if last.0.is_empty() => return self.clone(),
            None if self.0.is_empty() => return last.clone(),
            None => self.bound(Binding::Sequence),
        };
        Term(first + &last.bound(Binding::Sequence), Binding::Sequence)
    }
}

/// A pattern that matches the whole of just the texts that `rows` accept.
pub(crate) fn pattern(
    rows: Vec<Row>,
    letters: &[Ranges],
    max_len: usize,
    budget: &mut Budget,
) -> Option<String> {
    let rows = minimal(rows, budget)?;
    let (first, last) = (rows.len(), rows.len() + 1);
    let is_dead = |state: usize| {
        !rows[state].accepts && rows[state].next.iter().all(|&to| to as usize == state)
    };
    let mut terms: BTreeMap<(usize, usize), Term> = BTreeMap::from([((first, 0), Term::EMPTY)]);
    for (from, row) in rows.iter().enumerate() {
        let mut classes: BTreeMap<usize, Ranges> = BTreeMap::new();
        row.next
            .iter()
            .zip(letters)
            .for_each(|(&to, letter)| classes.entry(to as usize).or_default().extend(letter));
        let live = classes.into_iter().filter(|(to, _)| !is_dead(*to));
        terms.extend(live.map(|(to, class)| {
            ((from, to), Term(print::class(&merged(class), None), Binding::Atom))
        }));
        terms.extend(row.accepts.then_some(((from, last), Term::EMPTY)));
    }

    let mut left: Vec<usize> = (0..rows.len()).collect();
    while !left.is_empty() {
        budget.spend(terms.len() + rows.len()).ok()?;
        // Removing a state copies each term into it for each term out of it, and the reverse.
        let mut sides: Vec<[(usize, usize); 2]> = vec![[(0, 0); 2]; last + 1];
        for (&(from, to), term) in terms.iter().filter(|((from, to), _)| from != to) {
            for (state, side) in [(from, 0), (to, 1)] {
                let (count, len) = sides[state][side];
                sides[state][side] = (count + 1, len + term.0.len());
            }
        }
        let growth = |&index: &usize| {
            let [out, into] = sides[left[index]];
            let copied = |times: usize, len: usize| times.saturating_sub(1) as u64 * len as u64;
            copied(out.0, into.1) + copied(into.0, out.1)
        };
        let state = left.swap_remove((0..left.len()).min_by_key(growth)?);
        let round = terms.remove(&(state, state));
        let touching: BTreeMap<(usize, usize), Term>;
        (touching, terms) =
            terms.into_iter().partition(|((from, to), _)| *from == state || *to == state);
        for ((from, _), into) in touching.iter().filter(|(ends, _)| ends.1 == state) {
            for ((_, to), out) in touching.iter().filter(|(ends, _)| ends.0 == state) {
                let through = into.around(round.as_ref(), out);
                let term = terms
                    .remove(&(*from, *to))
                    .map_or(through.clone(), |direct| direct.or(through));
                budget.spend(term.0.len()).ok().filter(|()| term.0.len() <= max_len)?;
                terms.insert((*from, *to), term);
            }
        }
    }
    let whole = terms
        .get(&(first, last))
        .map_or(print::class(&Vec::new(), None), |term| term.bound(Binding::Sequence));
    Some(format!(r"\A{whole}\z")).filter(|pattern| pattern.len() <= max_len)
}

/// Moore's algorithm: splits the states until those in one block have the same future.
fn minimal(rows: Vec<Row>, budget: &mut Budget) -> Option<Vec<Row>> {
    let (mut blocks, mut count): (Vec<Id>, usize) = (vec![0; rows.len()], 0);
    loop {
        budget.spend(rows.len() * (rows[0].next.len() + 8)).ok()?;
        let mut distinct: Numbering<Row> = Numbering::default();
        let renamed = |row: &Row| Row {
            next: row.next.iter().map(|&to| blocks[to as usize]).collect(),
            ..*row
        };
        let finer: Vec<Id> = rows.iter().map(|row| distinct.id(renamed(row))).collect();
        if std::mem::replace(&mut count, distinct.keys.len()) == distinct.keys.len() {
            return Some(distinct.keys);
        }
        blocks = finer;
    }
}
