//! The patterns and options, compiled, and what they find in a text in memory.

use std::ops::Range;
use std::sync::OnceLock;

use glushkov::Error;
use glushkov::bytes::{Captures, Counter, Inspector, Regex, RegexSet};

use super::args::{Args, Mode, Show};
use super::competition::{self, Part, Winners};
use super::damage::Missing;
use super::hit::{Hit, Hits, merge};
use super::output::format::Format;
use super::patterns::Patterns;
use super::reading::Reading;
use super::streams::Streams;

/// Counting by pattern goes match by match, until that has read a text this many times over.
const MOST_PASSES: usize = 16;

pub struct Query {
    search: Search,
    mode: Mode,
    keep_empty: bool,
    /// The output needs the groups of each match, or the pattern that the search does not tell.
    finds_groups: bool,
    finds_pattern: bool,
    counts_by_pattern: bool,
}

enum Search {
    /// Each pattern has its own matches, as it always has in mode `all`.
    Apart(Singles),
    /// The mode chooses among the spans of all the patterns, as of one alternation.
    Joined { parts: Vec<Part>, singles: Option<Singles> },
}

/// The patterns as a set, and each by itself once that is needed.
struct Singles {
    set: RegexSet,
    compiled: Vec<OnceLock<Regex>>,
    reading: Reading,
}

impl Query {
    pub fn new(
        patterns: &Patterns,
        reading: Reading,
        args: &Args,
        format: &Format,
    ) -> Result<Query, Error> {
        let query = Query::in_mode(args.mode, patterns, reading, args, format)?;
        // Mode `all` knows of a match as soon as one ends. Whether there is a match is the same in
        // each mode, unless an empty one can hide the others.
        let asks_whether =
            args.limit().is_some_and(|most| most <= 1) && args.show() != Show::Matches;
        if asks_whether
            && args.mode != Mode::All
            && !query.stays_within_lines()
            && (args.empty || !patterns.any_may_match_empty())
        {
            return Query::in_mode(Mode::All, patterns, reading, args, format);
        }
        Ok(query)
    }

    fn in_mode(
        mode: Mode,
        patterns: &Patterns,
        reading: Reading,
        args: &Args,
        format: &Format,
    ) -> Result<Query, Error> {
        let texts = &patterns.texts;
        let singles = || {
            let compiled = vec![OnceLock::new(); texts.len()];
            Ok(Singles { set: reading.set(texts).build()?, compiled, reading })
        };
        let is_apart = mode == Mode::All || args.each_pattern && texts.len() > 1;
        let finds_pattern = !is_apart && texts.len() > 1 && format.needs_pattern();
        let finds_groups = format.needs_groups();
        let search = if is_apart {
            Search::Apart(singles()?)
        } else {
            Search::Joined {
                parts: competition::parts(patterns, reading, mode, args)?,
                singles: (finds_pattern || finds_groups).then(singles).transpose()?,
            }
        };
        let counts_by_pattern = args.show() == Show::CountsByPattern;
        Ok(Query {
            search,
            mode,
            keep_empty: args.empty,
            finds_groups,
            finds_pattern,
            counts_by_pattern,
        })
    }

    pub fn stays_within_lines(&self) -> bool {
        match &self.search {
            Search::Apart(singles) => singles.set.stays_within_lines(),
            Search::Joined { parts, .. } => parts.iter().all(|it| it.regex.stays_within_lines()),
        }
    }

    pub fn can_cut_between(&self, line: &[u8], next: &[u8]) -> bool {
        match &self.search {
            Search::Apart(singles) => singles.set.can_cut_between(line, next),
            Search::Joined { parts, .. } => {
                parts.iter().all(|it| it.regex.can_cut_between(line, next))
            }
        }
    }

    pub fn can_stream(&self) -> bool {
        let can_search = match &self.search {
            Search::Apart(singles) => singles.set.sliding_search().is_ok(),
            Search::Joined { .. } => self.streams().is_some(),
        };
        can_search && self.margin().is_some() && !self.counts_by_pattern
    }

    /// The bytes before a match that its [`Details`] depend on, if there is a bound.
    pub fn margin(&self) -> Option<usize> {
        self.inspected().map_or(Some(0), RegexSet::lookbehind_len)
    }

    pub fn streams(&self) -> Option<Streams> {
        let (mode, winners) = (self.mode_of_searches().into(), self.winners());
        let searches: Result<_, _> = match &self.search {
            Search::Apart(singles) if self.mode == Mode::All => {
                singles.set.sliding_search().map(|it| vec![(0, it)])
            }
            Search::Apart(singles) => (0..singles.set.len())
                .map(|index| Ok((index, singles.get(index).sliding_search(mode)?)))
                .collect(),
            Search::Joined { parts, .. } => {
                parts.iter().map(|it| Ok((it.first, it.regex.sliding_search(mode)?))).collect()
            }
        };
        Some(Streams::new(searches.ok()?, winners, self.is_by_end(), self.keep_empty))
    }

    /// In mode `all`, a way to count the matches of a stream without listing them.
    pub fn counter(&self) -> Option<Counter> {
        let Search::Apart(singles) = &self.search else { return None };
        (self.mode == Mode::All).then(|| self.filtered(singles.set.counter()))
    }

    /// Where the end of the text is missing, a stream gives the hits that it could not have changed.
    /// If no stream can tell, the only hits left out are those that may have been shortened.
    pub fn hits<'a>(&'a self, text: &'a [u8], missing: Missing) -> Hits<'a> {
        if let Some(mut streams) = self.streams_before(missing) {
            return Box::new(std::iter::from_fn(move || streams.feed(text, 0, false).next()));
        }
        let hits = self.hits_in_whole(text);
        match missing {
            _ if self.mode == Mode::All => hits,
            Missing::Nothing => hits,
            Missing::Start => Box::new(hits.filter(|hit| hit.range.start > 0)),
            Missing::End => Box::new(hits.filter(|hit| hit.range.end < text.len())),
        }
    }

    fn streams_before(&self, missing: Missing) -> Option<Streams> {
        (missing == Missing::End).then(|| self.streams())?
    }

    fn hits_in_whole<'a>(&'a self, text: &'a [u8]) -> Hits<'a> {
        match &self.search {
            Search::Apart(singles) if self.mode == Mode::All => {
                let wanted = self.wanted();
                let spans =
                    singles.set.find_overlapping_iter(text).filter(move |it| wanted(&it.range()));
                Box::new(spans.map(|found| Hit { range: found.range(), pattern: found.pattern() }))
            }
            Search::Apart(singles) => self.hits_of_each(singles, text),
            Search::Joined { parts, .. } => {
                let hits = |part: &'a Part| self.hits_of(&part.regex, part.first, text);
                let Some(mut winners) = self.winners() else { return hits(&parts[0]) };
                let all = merge(parts.iter().map(hits).collect(), false);
                Box::new(
                    all.filter(move |it| winners.admit(it.range.start as u64..it.range.end as u64)),
                )
            }
        }
    }

    /// The number of [`hits`](Self::hits), in linear time. It may stop once it has `enough`.
    pub fn count(&self, text: &[u8], missing: Missing, enough: u128) -> u128 {
        match (&self.search, missing) {
            _ if enough <= 1 => self.hits(text, missing).take(1).count() as u128,
            (Search::Apart(singles), _) if self.mode == Mode::All => {
                self.count_spans(singles.set.counter(), text, missing)
            }
            (Search::Apart(singles), Missing::Nothing) => {
                singles.present_in(text).map(|(_, regex)| self.count_of(regex, text)).sum()
            }
            (Search::Joined { parts, .. }, Missing::Nothing) if parts.len() == 1 => {
                self.count_of(&parts[0].regex, text)
            }
            _ => self.hits(text, missing).count() as u128,
        }
    }

    /// Adds the matches of each pattern to `counts`, in linear time for each.
    pub fn count_by_pattern(&self, text: &[u8], missing: Missing, counts: &mut [u128]) {
        let singles = match &self.search {
            Search::Joined { singles: None, .. } => {
                return counts
                    .iter_mut()
                    .for_each(|count| *count += self.count(text, missing, u128::MAX));
            }
            Search::Apart(singles) | Search::Joined { singles: Some(singles), .. } => singles,
        };
        // Listing is quick for thousands of words, but may be quadratic.
        let hits = || self.hits(text, missing);
        let cost = |hit: &Hit| 1 + if self.finds_pattern { hit.range.len() } else { 0 };
        let mut left = MOST_PASSES.saturating_mul(text.len() + 1);
        if self.mode != Mode::All && !self.finds_pattern
            || hits().all(|hit| left.checked_sub(cost(&hit)).map(|rest| left = rest).is_some())
        {
            let mut details = self.details(text);
            hits().for_each(|hit| counts[details.pattern(&hit)] += 1);
        } else if self.mode == Mode::All {
            for (index, regex) in singles.present_in(text) {
                counts[index] += self.count_spans(regex.counter(), text, missing);
            }
        } else {
            // Only `per-start` and `per-end` get here. There the first of the patterns' own matches at
            // a start, or at an end, is that of their alternation.
            let key = |hit: &Hit| if self.is_by_end() { hit.range.end } else { hit.range.start };
            let mut own = self.hits_of_each(singles, text);
            for first in hits().filter_map(|hit| own.find(|own| key(own) == key(&hit))) {
                counts[first.pattern] += 1;
            }
        }
    }

    pub fn details<'a>(&'a self, text: &'a [u8]) -> Details<'a> {
        Details { query: self, inspector: self.inspected().map(|set| set.inspect(text)) }
    }

    fn inspected(&self) -> Option<&RegexSet> {
        let (Search::Apart(singles) | Search::Joined { singles: Some(singles), .. }) = &self.search
        else {
            return None;
        };
        (self.finds_groups || self.finds_pattern).then_some(&singles.set)
    }

    fn hits_of_each<'a>(&self, singles: &'a Singles, text: &'a [u8]) -> Hits<'a> {
        let all = singles.present_in(text).map(|(index, regex)| self.hits_of(regex, index, text));
        merge(all.collect(), self.is_by_end())
    }

    fn hits_of<'a>(&self, regex: &'a Regex, pattern: usize, text: &'a [u8]) -> Hits<'a> {
        let keep_empty = self.keep_empty;
        let hit = move |found: glushkov::bytes::Match| {
            (keep_empty || !found.is_empty()).then(|| Hit { range: found.range(), pattern })
        };
        match self.mode_of_searches() {
            Mode::All => Box::new(regex.find_overlapping_iter(text).filter_map(hit)),
            Mode::PerEnd => Box::new(regex.find_per_end_iter(text).filter_map(hit)),
            Mode::PerStart => Box::new(regex.find_per_start_iter(text).filter_map(hit)),
            Mode::First => Box::new(regex.find_iter(text).filter_map(hit)),
            Mode::Longest => Box::new(regex.find_longest_iter(text).filter_map(hit)),
        }
    }

    fn count_of(&self, regex: &Regex, text: &[u8]) -> u128 {
        let wanted = |found: &glushkov::bytes::Match| self.keep_empty || !found.is_empty();
        match self.mode {
            Mode::All => self.count_spans(regex.counter(), text, Missing::Nothing),
            Mode::PerEnd => regex.find_per_end_iter(text).filter(wanted).count() as u128,
            Mode::PerStart => regex.find_per_start_iter(text).filter(wanted).count() as u128,
            Mode::First => regex.find_iter(text).filter(wanted).count() as u128,
            Mode::Longest => regex.find_longest_iter(text).filter(wanted).count() as u128,
        }
    }

    fn count_spans(&self, counter: Counter, text: &[u8], missing: Missing) -> u128 {
        let mut counter = self.filtered(counter);
        if self.streams_before(missing).is_some() {
            counter.feed(text)
        } else {
            counter.finish(text)
        }
    }

    fn winners(&self) -> Option<Winners> {
        let Search::Joined { parts, .. } = &self.search else { return None };
        Winners::among(parts, self.mode)
    }

    fn mode_of_searches(&self) -> Mode {
        if self.winners().is_some() { Mode::PerStart } else { self.mode }
    }

    fn filtered(&self, counter: Counter) -> Counter {
        if self.keep_empty { counter } else { counter.non_empty() }
    }

    fn wanted(&self) -> impl Fn(&Range<usize>) -> bool + use<> {
        let keep_empty = self.keep_empty;
        move |range| keep_empty || !range.is_empty()
    }

    fn is_by_end(&self) -> bool {
        matches!(self.mode, Mode::All | Mode::PerEnd)
    }
}

impl Singles {
    fn get(&self, index: usize) -> &Regex {
        self.compiled[index].get_or_init(|| {
            // The set was within the size limit, but had no groups.
            let mut builder = self.reading.regex(&self.set.patterns()[index]);
            builder.size_limit(1 << 30).build().expect("it compiled as part of the set")
        })
    }

    /// The patterns that match somewhere in this text, with their indices.
    fn present_in(&self, text: &[u8]) -> impl Iterator<Item = (usize, &Regex)> + use<'_> {
        self.set.matches(text).into_iter().map(|index| (index, self.get(index)))
    }
}

/// What the output needs to know of the hits in one text, beyond their ranges.
pub struct Details<'a> {
    query: &'a Query,
    inspector: Option<Inspector<'a, 'a>>,
}

impl<'a> Details<'a> {
    pub fn pattern(&mut self, hit: &Hit) -> usize {
        let Some(inspector) = self.inspector.as_mut().filter(|_| self.query.finds_pattern) else {
            return hit.pattern;
        };
        let first = inspector.pattern(hit.range.clone()).filter(|&first| first >= hit.pattern);
        // An earlier pattern such as `.*?` can match the stretch too, but has preferred an empty one.
        let later = || {
            let mut later = hit.pattern..self.query.inspected()?.len();
            later.find(|&pattern| inspector.captures(pattern, hit.range.clone()).is_some())
        };
        first.or_else(later).unwrap_or(hit.pattern)
    }

    pub fn groups(&mut self, pattern: usize, range: Range<usize>) -> Option<Captures<'a>> {
        self.inspector.as_mut().filter(|_| self.query.finds_groups)?.captures(pattern, range)
    }
}
