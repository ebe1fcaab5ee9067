//! Finds a factor's needles, and tells where the matches around one can start.

use std::fmt;
use std::ops::RangeInclusive;

use super::factor::Factor;
use super::hit::{Hit, MaskedNeedle};
use super::limits::PrefilterLimits;
use super::lookaround::{Widened, widened};
use super::many_needles::ManyNeedles;
use super::needle::{Encodings, MAX_NEEDLE_LEN};
use super::prefix::Prefix;
use super::probes::Probes;
use super::rare_bytes::RareBytes;
use crate::automaton::Program;
use crate::scan::vector::Level;

#[derive(Debug)]
pub(crate) struct Prefilter {
    level: Level,
    finder: Finder,
    /// Those that can be longer than `min_prefix`.
    prefixes: Vec<Prefix>,
    min_prefix: usize,
    /// The prefixes begin this many bytes before the match, in a lookbehind.
    behind: usize,
    /// A needle may lie outside the match, in a lookaround.
    looks_around: bool,
    /// The most work that a hit is beside one that marks the start itself.
    effort: f32,
    /// The chance that a needle stands at a given offset.
    rate: f32,
    rare_bytes: Option<RareBytes>,
    limits: &'static PrefilterLimits,
}

#[derive(Debug)]
enum Finder {
    Few(Probes),
    Many(ManyNeedles),
}

impl Finder {
    #[inline(always)]
    fn find(&self, level: Level, text: &[u8], at: usize) -> Hit {
        match self {
            Finder::Few(probes) => probes.find(level, text, at),
            Finder::Many(needles) => needles.find(level, text, at),
        }
    }

    /// Whether a needle stands at the start of `rest`.
    fn begins(&self, rest: &[u8]) -> bool {
        match self {
            Finder::Few(probes) => probes.begins(rest),
            Finder::Many(needles) => needles.confirms(rest, u8::MAX),
        }
    }
}

/// Whose turn it is in one text: that of the probes, or of `memchr`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Turns {
    /// The probes have the text before this.
    probed_until: usize,
    /// The length of their last turn, or 0 before the first.
    len: u32,
    /// The bytes by which `memchr` is ahead of its costs.
    credit: u32,
}

impl Prefilter {
    /// Unless `forced`, returns `None` for a pattern with no rare factor.
    pub(crate) fn new(
        program: &Program,
        encodings: &Encodings<'_>,
        level: Level,
        forced: bool,
    ) -> Option<Prefilter> {
        let own = Factor::of_patterns(encodings, &program.patterns).map(|factor| (factor, None));
        let wider = widened(program).into_iter().filter_map(|Widened { expr, behind }| {
            Some((Factor::of_patterns(encodings, &[expr])?, Some(behind)))
        });
        let (factor, behind) =
            own.into_iter().chain(wider).min_by(|a, b| a.0.cost.total_cmp(&b.0.cost))?;
        let (limits, rate) = (encodings.limits, factor.rate());
        let rare_bytes = RareBytes::of(&factor.needles);
        if factor.needles.is_empty() || !(rate < limits.max_rate || rare_bytes.is_some() || forced)
        {
            return None;
        }
        let Factor { mut needles, mut prefixes, .. } = factor;
        needles.sort_by(|a, b| b.rate.total_cmp(&a.rate));
        let probes = (needles.len() <= limits.probed_needles).then(|| Probes::new(&needles));
        let finder = match probes.filter(|probes| limits.looks_up || probes.compares()) {
            Some(probes) => Finder::Few(probes),
            None => Finder::Many(ManyNeedles::new(&needles)),
        };
        let min_prefix = prefixes.iter().map(|prefix| prefix.length().min).min()?;
        let effort = prefixes.iter().map(Prefix::effort).fold(1.0, f32::max);
        prefixes.retain(|prefix| prefix.length().max > min_prefix);

        Some(Prefilter {
            level,
            finder,
            prefixes,
            min_prefix,
            behind: behind.unwrap_or(0),
            looks_around: behind.is_some(),
            effort,
            rate,
            rare_bytes,
            limits,
        })
    }

    pub(crate) fn rate(&self) -> f32 {
        self.rate
    }

    pub(crate) fn looks_around(&self) -> bool {
        self.looks_around
    }

    pub(crate) fn effort(&self) -> f32 {
        self.effort
    }

    /// Looks for the needle of a match that starts at `at` or later.
    #[inline(always)]
    pub(crate) fn find(&self, text: &[u8], at: usize, turns: &mut Turns) -> Hit {
        let at = at.saturating_sub(self.behind) + self.min_prefix;
        let has_turns = self.rare_bytes.is_some() && text.len() > at + self.limits.memchr_after;
        let until = if has_turns { turns.probed_until } else { usize::MAX };
        match self.probe(text, at, until) {
            Ok(found) => found,
            Err(misses) => self.find_in_turns(text, at.max(until), misses, turns),
        }
    }

    /// The outcome if it is settled before `until`, and otherwise the misses.
    #[inline(always)]
    fn probe(&self, text: &[u8], at: usize, until: usize) -> Result<Hit, usize> {
        // A needle that begins before `until` is whole in the part that is probed.
        let end = text.len().min(until.saturating_add(MAX_NEEDLE_LEN));
        let found = if at < until {
            self.finder.find(self.level, &text[..end], at)
        } else {
            return Err(0);
        };
        if end == text.len() || found.hit.is_some_and(|hit| hit < until) {
            Ok(found)
        } else {
            Err(found.misses)
        }
    }

    /// `memchr` is faster than the probes for as long as its bytes are far apart. Each time that it
    /// proves slower, they get a turn of twice the length.
    #[inline(never)]
    fn find_in_turns(
        &self,
        text: &[u8],
        mut at: usize,
        mut misses: usize,
        turns: &mut Turns,
    ) -> Hit {
        let PrefilterLimits { memchr_after, memchr_gaps, .. } = *self.limits;
        let gap = memchr_gaps
            [usize::from(matches!(&self.finder, Finder::Few(probes) if probes.compares()))];
        loop {
            if turns.credit < gap {
                turns.len = turns.len.saturating_mul(2).max(memchr_after as u32);
                (turns.probed_until, turns.credit) =
                    (at.saturating_add(turns.len as usize), 3 * gap);
                match self.probe(text, at, turns.probed_until) {
                    Ok(found) => return Hit { hit: found.hit, misses: misses + found.misses },
                    Err(more) => (at, misses) = (turns.probed_until, misses + more),
                }
            }
            let hit = self.rare_bytes.as_ref().and_then(|rare| rare.find(self.level, text, at));
            let Some(hit) = hit else { return Hit { hit, misses } };
            let most = 16 * gap;
            turns.credit = (turns.credit - gap + (hit - at).min(most as usize) as u32).min(most);
            if turns.credit == most {
                turns.len = 0;
            }
            if self.finder.begins(&text[hit..]) {
                return Hit { hit: Some(hit), misses };
            }
            at = hit + 1;
        }
    }

    /// Where a match can start, from `at` on, if its needle is at `hit`. None starts earlier,
    /// since a match with a later needle has `hit` inside its prefix.
    #[inline(always)]
    pub(crate) fn starts(&self, text: &[u8], at: usize, hit: usize) -> RangeInclusive<usize> {
        let (at, last) = (at.saturating_sub(self.behind), hit - self.min_prefix);
        let first = if self.prefixes.is_empty() { last } else { at + self.prefix(&text[at..hit]) };
        first.min(last) + self.behind..=last + self.behind
    }

    /// Where the longest prefix with which `text` ends could start.
    fn prefix(&self, text: &[u8]) -> usize {
        self.prefixes
            .iter()
            .map(|prefix| prefix.start(self.level, text))
            .fold(text.len(), usize::min)
    }
}

/// Shows the first few needles, with a dot where one allows several bytes.
impl fmt::Display for Prefilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = |MaskedNeedle { mask, value }: &MaskedNeedle| {
            let len = mask.iter().rposition(|&bits| bits != 0).map_or(0, |last| last + 1);
            let byte = |i: usize| {
                if mask[i] == u8::MAX {
                    value[i].escape_ascii().to_string()
                } else {
                    "·".to_owned()
                }
            };
            format!("\"{}\"", (0..len).map(byte).collect::<String>())
        };
        let (Finder::Few(Probes { buckets, .. }) | Finder::Many(ManyNeedles { buckets, .. })) =
            &self.finder;
        let mut all: Vec<String> = buckets.iter().flatten().map(spelled).collect();
        all.sort_unstable();
        all.dedup();
        let more =
            if all.len() > 4 { format!(" and {} more", all.len() - 4) } else { String::new() };
        write!(f, "{}{more}", all[..all.len().min(4)].join(", "))
    }
}
