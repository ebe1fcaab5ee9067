//! A set of patterns, searched as one automaton or rule by rule.
//!
//! The table of a large union never meets a state twice. So a large set first finds the literals of
//! its rules, and runs only the rules that those set off, each in an engine of its own. The rules
//! without a literal share a union, which is split in two whenever its table grows crowded.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::engine::{Config, Engine};
use super::leftmost::PatternSet;
use super::plan::{Anchor, Meters, Query, sets};
use super::pool::Pool;
use super::rules::{Index, Sightings};
use crate::automaton::Purpose;
use crate::syntax;

#[derive(Clone, Debug)]
pub(crate) struct Set {
    /// All patterns in one automaton.
    pub(crate) union: Engine,
    shared: Arc<Shared>,
}

#[derive(Debug)]
struct Shared {
    patterns: Box<[String]>,
    config: Config,
    is_large: bool,
    sightings: Pool<Sightings>,
    /// The table of the whole union has grown crowded.
    is_crowded: AtomicBool,
    rules: OnceLock<Box<[Rule]>>,
    /// The index, and the parts that hold the rules that it lacks.
    index: OnceLock<(Index, Vec<Part>)>,
    separated: OnceLock<Vec<Subset>>,
}

/// One pattern on its own. Each engine is built when it is first needed.
#[derive(Debug, Default)]
struct Rule {
    /// Each tells whether it matches, or in a text that is too long for it whether it may.
    filters: [OnceLock<Engine>; sets::FILTERS],
    whole: OnceLock<Engine>,
    /// Whether a filter would have far fewer states.
    has_many_rounds: OnceLock<bool>,
}

/// An engine, and the number in the set of each of its patterns.
pub(crate) type Subset = (Engine, Box<[u32]>);

/// Some of the rules, as one union until that grows crowded.
#[derive(Debug)]
struct Part {
    rules: Box<[u32]>,
    union: OnceLock<Engine>,
    halves: OnceLock<Box<[Part; 2]>>,
}

impl Part {
    fn new(rules: &[u32]) -> Part {
        Part { rules: rules.into(), union: OnceLock::new(), halves: OnceLock::new() }
    }
}

impl Set {
    pub(crate) fn new(patterns: Box<[String]>, config: &Config) -> Result<Set, syntax::Error> {
        let union = Engine::new_set(&patterns, config, Purpose::Spans)?;
        let is_large = config.tuning.meters.splits_set(union.program());
        let (is_crowded, rules, index, separated) = Default::default();
        let mut config = config.clone();
        config.syntax.size_limit = config.syntax.size_limit.saturating_mul(sets::RULE_SIZE_FACTOR);

        if union.program().looks.is_empty() {
            config.cache_limit = config.cache_limit.or(Some(sets::RULE_CACHE));
        }
        let shared = Shared {
            patterns,
            config,
            is_large,
            sightings: Pool::new(),
            is_crowded,
            rules,
            index,
            separated,
        };
        Ok(Set { union, shared: Arc::new(shared) })
    }

    #[inline]
    pub(crate) fn patterns(&self) -> &[String] {
        &self.shared.patterns
    }

    #[inline]
    fn meters(&self) -> Meters {
        self.shared.config.tuning.meters
    }

    #[inline]
    fn is_split(&self) -> bool {
        self.shared.is_large || self.shared.is_crowded.load(Relaxed)
    }

    #[inline]
    fn engines_of(&self, rule: u32) -> &Rule {
        let Shared { patterns, rules, .. } = &*self.shared;
        &rules.get_or_init(|| patterns.iter().map(|_| Rule::default()).collect())[rule as usize]
    }

    /// One pattern on its own. It lacks its groups if they would take it past the size limit.
    pub(crate) fn rule(&self, rule: u32) -> &Engine {
        self.engines_of(rule).whole.get_or_init(|| {
            let alone = Engine::new(&self.patterns()[rule as usize], &self.shared.config);
            alone.unwrap_or_else(|_| self.union_of(&[rule], Purpose::Spans))
        })
    }

    #[inline]
    fn filter(&self, rule: u32, index: usize) -> &Engine {
        self.engines_of(rule).filters[index]
            .get_or_init(|| self.union_of(&[rule], self.meters().filter_purpose(index)))
    }

    fn has_many_rounds(&self, rule: u32) -> bool {
        let pattern = &self.union.program().patterns[rule as usize];
        *self
            .engines_of(rule)
            .has_many_rounds
            .get_or_init(|| self.meters().has_many_rounds(pattern))
    }

    fn filter_of(&self, rules: &[u32]) -> Engine {
        self.union_of(rules, self.meters().filter_purpose(0))
    }

    fn union_of(&self, rules: &[u32], purpose: Purpose) -> Engine {
        let patterns = Vec::from_iter(rules.iter().map(|&rule| &self.patterns()[rule as usize]));
        Engine::new_set(&patterns, &self.shared.config, purpose)
            .expect("the whole set was within the limits")
    }

    /// `rules` in groups: one for each rule that is searched on its own, and one for the rest.
    fn separate(&self, rules: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
        let program = self.union.program();
        let (alone, rest): (Vec<u32>, _) = rules
            .partition(|&rule| self.meters().separates(program, &program.patterns[rule as usize]));
        Some(rest)
            .filter(|rest| !rest.is_empty())
            .into_iter()
            .chain(alone.into_iter().map(|rule| vec![rule]))
            .collect()
    }

    /// The engines that find the set's spans between them, each with its patterns. `None` if the
    /// union does so alone.
    pub(crate) fn separated(&self) -> Option<&[Subset]> {
        let build = || {
            let groups = self.separate(0..self.patterns().len() as u32).into_iter();
            groups.map(|rules| (self.union_of(&rules, Purpose::Spans), rules.into())).collect()
        };
        let is_separated = self.meters().separates_lookarounds(self.union.program());
        is_separated.then(|| &self.shared.separated.get_or_init(build)[..])
    }

    /// The same without the numbers, and the union if it is alone.
    pub(crate) fn counting_engines(&self) -> impl Iterator<Item = &Engine> {
        let subsets = self.separated();
        subsets
            .into_iter()
            .flatten()
            .map(|subset| &subset.0)
            .chain(subsets.is_none().then_some(&self.union))
    }

    #[inline]
    fn with_index<T>(&self, work: impl FnOnce(&Index, &[Part], &mut Sightings) -> T) -> T {
        let (index, parts) = self.shared.index.get_or_init(|| {
            let index = Index::new(self.union.program(), self.shared.config.tuning.level);
            let groups = self.separate(index.unindexed.iter().copied());
            (index, groups.iter().map(|rules| Part::new(rules)).collect())
        });
        let mut seen = self.shared.sightings.take().unwrap_or_default();
        index.begin(&mut seen);
        let result = work(index, parts, &mut seen);
        self.shared.sightings.put(seen);
        result
    }

    #[inline]
    pub(crate) fn is_match(&self, text: &[u8], at: usize) -> bool {
        if self.is_split() {
            self.any_rule(Query::whole(text), at)
        } else {
            self.union.is_match(text, at)
        }
    }

    fn any_rule(&self, query: Query<'_>, at: usize) -> bool {
        self.with_index(|index, parts, seen| {
            let mut matched = PatternSet::default();
            let (mut from, mut len, mut tried) =
                (at.min(query.end), self.meters().first_block(), 0);
            // The rules without a literal have their turn after the first block.
            let mut parts = Some(parts);
            loop {
                let block = from..query.end.min(from + len);
                (from, len) = (block.end, len.saturating_mul(2));
                index.scan(self.union.program(), query, at, block, seen, &mut matched);
                if matched.len() > 0 {
                    return true;
                }
                for rule in seen.ready.drain(..) {
                    tried += 1;
                    if self.prefers_union(tried, query.end - at) {
                        return self.union.is_match(query.text, at);
                    } else if self.rule_matches(rule, query, at) {
                        return true;
                    }
                }
                if parts.take().into_iter().flatten().any(|part| self.any_in(part, query, at)) {
                    return true;
                } else if from == query.end {
                    return false;
                }
            }
        })
    }

    fn any_in(&self, part: &Part, query: Query<'_>, at: usize) -> bool {
        match (&*part.rules, part.halves.get()) {
            (&[rule], _) => self.rule_matches(rule, query, at),
            (_, Some(halves)) => halves.iter().any(|half| self.any_in(half, query, at)),
            (rules, None) => {
                let union = part.union.get_or_init(|| self.filter_of(rules));
                union.is_match(query.text, at)
                    && (is_exact(union, query, at)
                        || rules.iter().any(|&rule| self.rule_matches(rule, query, at)))
            }
        }
    }

    /// Adds each pattern that matches.
    #[inline]
    pub(crate) fn which(&self, query: Query<'_>, at: usize, matched: &mut PatternSet) {
        if self.is_split() && query.anchor == Anchor::None {
            self.which_rules(query, at, matched);
        } else {
            self.which_in_union(query, at, matched);
        }
    }

    #[inline]
    fn which_in_union(&self, query: Query<'_>, at: usize, matched: &mut PatternSet) {
        let size = self.union.which(query, at, matched);
        if self.meters().is_crowded(size)
            && query.anchor == Anchor::None
            && self.patterns().len() > 1
        {
            self.shared.is_crowded.store(true, Relaxed);
            drop(self.union.take_cache());
        }
    }

    fn prefers_union(&self, rules: usize, len: usize) -> bool {
        self.meters().prefers_union(rules, len)
            && !self.shared.is_crowded.load(Relaxed)
            && !self.meters().separates_lookarounds(self.union.program())
    }

    fn which_rules(&self, query: Query<'_>, at: usize, matched: &mut PatternSet) {
        self.with_index(|index, parts, seen| {
            index.scan(self.union.program(), query, at, at..query.end, seen, matched);
            if self.prefers_union(seen.ready.len(), query.end - at) {
                return self.which_in_union(query, at, matched);
            }
            let ready = seen.ready.iter().copied();
            ready
                .filter(|&rule| self.rule_matches(rule, query, at))
                .for_each(|rule| matched.insert(rule));
            parts.iter().for_each(|part| self.which_in(part, query, at, matched));
        });
    }

    #[inline]
    fn rule_matches(&self, rule: u32, query: Query<'_>, at: usize) -> bool {
        for filter in (0..sets::FILTERS).map(|index| self.filter(rule, index)) {
            let may_match = has_match(filter, query, at);
            if !may_match || is_exact(filter, query, at) {
                return may_match;
            }
        }
        has_match(self.rule(rule), query, at)
    }

    fn which_in(&self, part: &Part, query: Query<'_>, at: usize, matched: &mut PatternSet) {
        match (&*part.rules, part.halves.get()) {
            (&[rule], _) if self.rule_matches(rule, query, at) => matched.insert(rule),
            (&[_], _) => {}
            (_, Some(halves)) => {
                halves.iter().for_each(|half| self.which_in(half, query, at, matched))
            }
            (rules, None) => {
                let (union, mut own) =
                    (part.union.get_or_init(|| self.filter_of(rules)), PatternSet::default());
                let Some(query) = union.query(query.text, query.end, query.anchor) else { return };
                if self.meters().is_crowded(union.which(query, at, &mut own)) {
                    let halves = rules.split_at(rules.len() / 2);
                    part.halves.get_or_init(|| Box::new([halves.0, halves.1].map(Part::new)));
                    drop(union.take_cache());
                }
                own.iter()
                    .map(|index| rules[index as usize])
                    .filter(|&rule| {
                        is_exact(union, query, at) || self.rule_matches(rule, query, at)
                    })
                    .for_each(|rule| matched.insert(rule));
            }
        }
    }

    /// The first result that `try_rule` gives, of the rules that may match, from the lowest.
    pub(crate) fn first<T>(
        &self,
        text: &[u8],
        mut try_rule: impl FnMut(u32, &Engine) -> Option<T>,
    ) -> Option<T> {
        let (query, mut candidates) = (Query::whole(text), PatternSet::default());
        if !self.is_split() {
            self.which_in_union(query, 0, &mut candidates);
            return candidates.iter().find_map(|rule| try_rule(rule, self.rule(rule)));
        }
        self.with_index(|index, parts, seen| {
            index.scan(self.union.program(), query, 0, 0..text.len(), seen, &mut candidates);
            for part in parts {
                match *part.rules {
                    [rule] => candidates.insert(rule),
                    _ => self.which_in(part, query, 0, &mut candidates),
                }
            }
            seen.ready.iter().for_each(|&rule| candidates.insert(rule));
        });
        let mut likely = candidates
            .iter()
            .filter(|&rule| !self.has_many_rounds(rule) || self.filter(rule, 0).is_match(text, 0));
        likely.find_map(|rule| try_rule(rule, self.rule(rule)))
    }
}

/// Whether a match of this filter is one of its rule.
#[inline]
fn is_exact(filter: &Engine, query: Query<'_>, at: usize) -> bool {
    query.end - at <= filter.program().exact_up_to
}

#[inline]
fn has_match(engine: &Engine, query: Query<'_>, at: usize) -> bool {
    if !query.is_cut() {
        return engine.is_match(query.text, at);
    }
    engine
        .query(query.text, query.end, query.anchor)
        .is_some_and(|query| engine.find(query, at).is_some())
}
