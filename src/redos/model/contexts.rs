//! Liveness as an automaton. A *context* is the outcome of every node at one offset of some text.
//!
//! The outcome of a forward read follows from the next context, so contexts are found backward
//! from the end of the text. That of a backward read follows from the context before, so those are
//! found first, forward, with a guess for each lookahead inside a lookbehind. A text has exactly
//! one sequence of contexts in which all guesses are right.

use hashbrown::HashMap;

use super::graph::{Graph, Id, Numbering};
use super::nfa::{Node, OrderedNfa, Outcome, Place, Read, Role};
use super::symbols::{Label, Symbol, Symbols};
use crate::redos::budget::{Budget, Budgeted};

/// A read with more copies than this belongs to a large count.
const MAX_COPIES: usize = 16;
/// The most reads from a near one to the end of a match, itself included.
const NEAR: u32 = 4;

/// Which reads have their outcome in a context. The others may always fail or succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Those of assertions: the plain automaton.
    Plain,
    /// Also those from which a few more reads end a match. They tell most of the loops that are
    /// sure to succeed, and their contexts do not multiply with the length of the pattern.
    Near,
    /// All but those of large counts, for which contexts can be exponentially many.
    Partial,
    Full,
}

/// The outcomes of some reads, apart from those that fail.
type Live = Vec<Held>;

/// A read and its outcome in one word, so that a list of them is hashed in one go.
type Held = u64;

fn hold(id: Id, outcome: Outcome) -> Held {
    u64::from(id) << 8 | u64::from(outcome.0)
}

/// What the text before an offset contributes to its context.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Past {
    at_start: bool,
    live: Live,
    guesses: Vec<Outcome>,
}

pub(crate) struct Contexts {
    pub(crate) places: Vec<Place>,
    /// A row of `width` for each context.
    outcomes: Vec<Outcome>,
    width: usize,
    /// The contexts that can follow each, in order, and the symbols that lead there.
    pub(crate) next: Vec<Vec<(Id, Label)>>,
    /// A move on the shortest way to the end of the text.
    toward_end: Vec<Option<(Symbol, Id)>>,
}

struct Builder<'n> {
    nfa: &'n OrderedNfa,
    symbols: &'n Symbols,
    /// The outcome of each read that is not live.
    unknown: Vec<Outcome>,
    /// The reads that contexts hold: forward, and backward.
    reads: [Vec<(Id, Read)>; 2],
    /// The bodies of the lookaheads inside lookbehinds.
    guessed: Vec<Id>,
}

impl Contexts {
    pub(crate) fn new(
        nfa: &OrderedNfa,
        symbols: &Symbols,
        precision: Precision,
        budget: &mut Budget,
    ) -> Budgeted<Contexts> {
        let builder = Builder::new(nfa, symbols, precision);
        let pasts = builder.pasts(budget)?;
        let mut earlier: Vec<Vec<(Symbol, Id)>> = vec![Vec::new(); pasts.keys.len()];
        for id in pasts.ids() {
            pasts
                .edges(id)
                .iter()
                .for_each(|&(to, symbol)| earlier[to as usize].push((symbol, id)));
        }
        earlier.iter_mut().for_each(|moves| moves.sort_unstable());

        let (places, outcomes, next, toward_end) = Default::default();
        let mut contexts = Contexts { places, outcomes, width: nfa.nodes.len(), next, toward_end };
        let mut futures: Numbering<Live> = Numbering::default();
        let mut ids: HashMap<(Id, Id), Option<Id>> = HashMap::new();
        let mut past_of: Vec<Id> = Vec::new();
        for past in pasts.ids() {
            past_of
                .extend(contexts.add(&builder, pasts.key(past), &[], None, budget)?.map(|_| past));
        }
        let mut lives: Vec<Live> = Vec::new();
        let mut after = 0;
        while let Some(&past) = past_of.get(after as usize) {
            builder.lives(false, contexts.outcomes(after), &mut lives, budget)?;
            let lives: Vec<Id> = lives.iter().map(|live| futures.id_of(live)).collect();
            budget.spend(4 * earlier[past as usize].len())?;
            for &(symbol, past) in &earlier[past as usize] {
                let key = (past, lives[symbol]);
                if !ids.contains_key(&key) {
                    let live = &futures.keys[key.1 as usize];
                    let added = contexts.add(
                        &builder,
                        pasts.key(past),
                        live,
                        Some((symbol, after)),
                        budget,
                    )?;
                    past_of.extend(added.map(|_| past));
                    ids.insert(key, added);
                }
                let Some(before) = ids[&key] else { continue };
                let moves = &mut contexts.next[before as usize];
                if moves.last().is_none_or(|last| last.0 != after) {
                    moves.push((after, Label::default()));
                }
                if let Some((_, label)) = moves.last_mut() {
                    label.insert(symbol);
                }
            }
            after += 1;
        }
        Ok(contexts)
    }

    /// Adds a context, unless it shows a guess to be wrong.
    fn add(
        &mut self,
        builder: &Builder<'_>,
        past: &Past,
        future: &[Held],
        toward_end: Option<(Symbol, Id)>,
        budget: &mut Budget,
    ) -> Budgeted<Option<Id>> {
        budget.spend(self.width / 2 + 50)?;
        let place = Place { at_start: past.at_start, at_end: toward_end.is_none() };
        let outcomes = builder.evaluate(place, past.live.iter().chain(future), &[]);
        if !builder
            .guessed
            .iter()
            .map(|&body| outcomes[body as usize].plain())
            .eq(past.guesses.iter().copied())
        {
            return Ok(None);
        }
        self.outcomes.extend(outcomes);
        self.places.push(place);
        self.next.push(Vec::new());
        self.toward_end.push(toward_end);
        Ok(Some(self.places.len() as Id - 1))
    }

    pub(crate) fn outcomes(&self, context: Id) -> &[Outcome] {
        &self.outcomes[context as usize * self.width..][..self.width]
    }

    /// Those with which a text can begin.
    pub(crate) fn initial(&self) -> impl Iterator<Item = Id> {
        (0..).zip(&self.places).filter(|(_, place)| place.at_start).map(|(id, _)| id)
    }

    /// The shortest rest of a text that gives `context`.
    pub(crate) fn suffix(&self, context: Id, symbols: &Symbols) -> String {
        let moves = std::iter::successors(self.toward_end[context as usize], |last| {
            self.toward_end[last.1 as usize]
        });
        moves.map(|(symbol, _)| symbols.examples[symbol]).collect()
    }
}

impl<'n> Builder<'n> {
    fn new(nfa: &'n OrderedNfa, symbols: &'n Symbols, precision: Precision) -> Builder<'n> {
        let mut copies: HashMap<u32, usize> = HashMap::new();
        let written =
            |read: Read| if let Role::Step(span) = read.role { Some(span.start) } else { None };
        nfa.reads()
            .filter_map(|(_, read)| written(read))
            .for_each(|at| *copies.entry(at).or_default() += 1);
        let to_match = if precision == Precision::Near { nfa.reads_to_match() } else { Vec::new() };
        let mut unknown = vec![Outcome::FAILS; nfa.nodes.len()];
        let mut reads: [Vec<(Id, Read)>; 2] = Default::default();
        for (id, read) in nfa.reads() {
            let is_held = match precision {
                Precision::Plain => read.role == Role::Assertion,
                Precision::Near => read.role == Role::Assertion || to_match[id as usize] <= NEAR,
                Precision::Partial => written(read).is_none_or(|at| copies[&at] <= MAX_COPIES),
                Precision::Full => true,
            };
            match is_held {
                true => reads[usize::from(read.backward)].push((id, read)),
                false => unknown[id as usize] = Outcome::ANY,
            }
        }
        let guessed = nfa.same_direction(&nfa.lookbehinds(), true).1;
        Builder { nfa, symbols, unknown, reads, guessed }
    }

    fn evaluate<'l>(
        &self,
        place: Place,
        live: impl Iterator<Item = &'l Held>,
        guesses: &[Outcome],
    ) -> Vec<Outcome> {
        let mut outcomes = self.unknown.clone();
        live.for_each(|&held| outcomes[(held >> 8) as usize] = Outcome(held as u8));
        for &id in &self.nfa.order {
            let guess = guesses.iter().zip(&self.guessed).find(|guess| *guess.1 == id);
            outcomes[id as usize] = match (guess, self.nfa.node(id)) {
                (Some((&guess, _)), _) => guess,
                (None, Node::Read(_)) => continue,
                (None, node) => node.outcome(place, &outcomes),
            };
        }
        outcomes
    }

    /// Lists for each symbol the reads of one direction that are live on its other side.
    fn lives(
        &self,
        backward: bool,
        outcomes: &[Outcome],
        lives: &mut Vec<Live>,
        budget: &mut Budget,
    ) -> Budgeted<()> {
        lives.resize(self.symbols.len(), Vec::new());
        lives.iter_mut().for_each(Vec::clear);
        for &(id, read) in &self.reads[usize::from(backward)] {
            let outcome = outcomes[read.next as usize];
            if outcome != Outcome::FAILS {
                let symbols = self.symbols.labels[read.class as usize].iter();
                symbols.for_each(|symbol| lives[symbol].push(hold(id, outcome)));
            }
        }
        budget.spend(lives.iter().map(|live| live.len() + 4).sum())
    }

    fn pasts(&self, budget: &mut Budget) -> Budgeted<Graph<Past, Symbol>> {
        let is_sure = self.nfa.exact && !self.unknown.contains(&Outcome::ANY);
        let choices =
            &[Outcome::FAILS, Outcome::SUCCEEDS, Outcome::ANY][..3 - usize::from(is_sure)];
        let mut all_guesses: Vec<Vec<Outcome>> = vec![Vec::new()];
        for _ in &self.guessed {
            budget.spend(100 * all_guesses.len())?;
            let longer = |guesses: Vec<Outcome>| {
                choices.iter().map(move |&next| [&guesses[..], &[next]].concat())
            };
            all_guesses = all_guesses.into_iter().flat_map(longer).collect();
        }
        let with_guesses = |at_start: bool, live: Live| {
            all_guesses.iter().map(move |guesses| Past {
                at_start,
                live: live.clone(),
                guesses: guesses.clone(),
            })
        };
        Graph::explore(with_guesses(true, Vec::new()), budget, |past, moves, budget| {
            budget.spend(self.nfa.nodes.len())?;
            let place = Place { at_start: past.at_start, at_end: false };
            let outcomes = self.evaluate(place, past.live.iter(), &past.guesses);
            let mut lives: Vec<Live> = Vec::new();
            self.lives(true, &outcomes, &mut lives, budget)?;
            for (symbol, live) in lives.into_iter().enumerate() {
                budget.spend(all_guesses.len().saturating_mul(live.len() + 8))?;
                moves.extend(with_guesses(false, live).map(|next| (next, symbol)));
            }
            Ok(())
        })
    }
}
