//! Where the first match of a search could start. That needs no cache, and most short texts get no
//! further.

use super::meters::{FALSE_HIT_COST, HIT_COST};
use super::query::{Anchor, Query};
use super::scanners::{MAX_REJECTED_TEXT, MIN_REJECTED_TEXT, MIN_SIFTED_TEXT, prefilter_limits};
use super::sizes;
use super::strategy::{Opening, Plan};
use crate::automaton::Program;
use crate::scan::{Encodings, Prefilter, Turns, required_bytes};
use crate::search::dfa::count_work;

/// No match starts before `first`, and the scanner has nothing to add until after `last`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) first: usize,
    pub(crate) last: usize,
    /// The end of the preferred match at `first`, if the scanner is sure of it.
    pub(crate) end: Option<usize>,
}

/// What a scanner has cost in one text, and how its parts take turns.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scanning {
    pub(crate) spent: u64,
    turns: Turns,
}

impl Plan {
    /// The first offset from `at` on at which a match could start, and its window if a scanner gave one.
    #[inline(always)]
    pub(crate) fn first_candidate(
        &self,
        program: &Program,
        query: Query<'_>,
        at: usize,
        scanning: &mut Scanning,
    ) -> Option<(usize, Option<Window>)> {
        let text = &query.text[..query.end];
        text.len().checked_sub(at).filter(|&len| len >= self.min_text)?;
        if query.anchor != Anchor::None {
            return self.can_begin(text, at).then_some((at, None));
        }
        match self.opening {
            Opening::Start => self.can_match_from_start(query, at).then_some((0, None)),
            Opening::End => Some((program.alphabet.ceil(text, at), None)),
            Opening::OneByte => {
                let found = self.first_bytes.find(self.level, &text[at..]);
                count_work(found.unwrap_or(text.len() - at));
                let first = at + found?;
                scanning.spent += HIT_COST;
                Some((first, Some(Window { first, last: first, end: Some(first + 1) })))
            }
            _ => {
                let is_long = text.len() >= self.meters.size(MIN_SIFTED_TEXT) && at == 0;
                let at = if is_long { self.skip_to_required_bytes(program, text)? } else { at };
                self.first_by_scanning(program, query, at, scanning)
            }
        }
    }

    /// Passes over the text before a byte that every match has. A caller that loops over the matches
    /// pays for this once, since only its first search begins at 0.
    #[inline(never)]
    fn skip_to_required_bytes(&self, program: &Program, text: &[u8]) -> Option<usize> {
        let build = || {
            required_bytes(
                &Encodings::new(program, prefilter_limits(self.level.width(), self.meters)),
                &program.patterns,
            )
        };
        let (longest, mut at) = (program.max_bytes(program.length.max), 0);
        for bytes in self.required_bytes.get_or_init(build) {
            let distance = bytes.find(self.level, &text[at..]);
            count_work(distance.unwrap_or(text.len() - at));
            at += distance?.saturating_sub(longest);
        }
        Some(program.alphabet.floor(text, at))
    }

    #[inline(always)]
    fn first_by_scanning(
        &self,
        program: &Program,
        query: Query<'_>,
        at: usize,
        scanning: &mut Scanning,
    ) -> Option<(usize, Option<Window>)> {
        let text = &query.text[..query.end];
        let first = match self.opening {
            Opening::Needles => at,
            _ => {
                let first = self.skip_to_first_byte(text, at);
                count_work(first - at);
                if text.len() - first < self.min_text {
                    return None;
                }
                // Otherwise a prefilter gets its turn, though its needles were taken to be common.
                if first - at < self.meters.size(sizes::FAR_FIRST_BYTE) {
                    return Some((program.alphabet.ceil(text, first), None));
                }
                first
            }
        };
        let prefilter = match &self.prefilter {
            Some(prefilter) if !(query.is_cut() && prefilter.looks_around()) => prefilter,
            _ => return Some((program.alphabet.ceil(text, first), None)),
        };
        let hit = Plan::next_hit(prefilter, text, first, scanning);
        count_work(hit.unwrap_or(text.len()).saturating_sub(first));
        let window = self.window(program, prefilter, text, first, hit?);
        Some((window.first, Some(window)))
    }

    #[cfg(feature = "bindings")]
    pub(crate) fn first_bytes_of(program: &Program, tuning: super::Tuning) -> crate::scan::ByteSet {
        Encodings::new(program, prefilter_limits(tuning.level.width(), tuning.meters)).first_bytes()
    }

    #[inline(always)]
    fn can_begin(&self, text: &[u8], at: usize) -> bool {
        text.get(at).is_none_or(|&byte| self.first_bytes.contains(byte))
    }

    /// For a pattern that is anchored at the start of the text.
    #[inline(always)]
    pub(crate) fn can_match_from_start(&self, query: Query<'_>, at: usize) -> bool {
        let text = &query.text[..query.end];
        let lines = self.meters.size(MIN_REJECTED_TEXT)..=self.meters.size(MAX_REJECTED_TEXT);
        at == 0
            && self.can_begin(text, 0)
            && (self.min_text..=self.max_text).contains(&text.len())
            && (!lines.contains(&text.len()) || query.is_cut() || self.may_have_needle(text))
    }

    #[inline(never)]
    fn may_have_needle(&self, text: &[u8]) -> bool {
        self.prefilter
            .as_ref()
            .is_none_or(|needles| needles.find(text, 0, &mut Turns::default()).hit.is_some())
    }

    /// The first offset from `at` on with a byte that can begin a match, or the end of `text`.
    #[inline(always)]
    pub(crate) fn skip_to_first_byte(&self, text: &[u8], at: usize) -> usize {
        // Where such bytes are common, the next one is nearer than a vector search would take to set up.
        let mut near = text[at..].iter().take(sizes::NEAR_FIRST_BYTE);
        match near.position(|&byte| self.first_bytes.contains(byte)) {
            Some(distance) => at + distance,
            None => self.skip_far(text, at),
        }
    }

    #[inline(never)]
    fn skip_far(&self, text: &[u8], at: usize) -> usize {
        self.first_bytes.find(self.level, &text[at..]).map_or(text.len(), |distance| at + distance)
    }

    /// Runs the prefilter, and notes what that costs.
    #[inline(always)]
    pub(super) fn next_hit(
        prefilter: &Prefilter,
        text: &[u8],
        at: usize,
        scanning: &mut Scanning,
    ) -> Option<usize> {
        let found = prefilter.find(text, at, &mut scanning.turns);
        scanning.spent += HIT_COST + FALSE_HIT_COST * found.misses as u64;
        found.hit
    }

    /// The starts from `at` on that a hit of the prefilter allows.
    #[inline(always)]
    pub(super) fn window(
        &self,
        program: &Program,
        prefilter: &Prefilter,
        text: &[u8],
        at: usize,
        hit: usize,
    ) -> Window {
        let starts = prefilter.starts(text, at, hit);
        if let Some(words) = self.few_words()
            && let Some(word) = words.prefix_of(&text[*starts.start()..], None)
        {
            let (first, last) = starts.into_inner();
            return Window { first, last, end: Some(first + word.len) };
        }
        let first = program.alphabet.ceil(text, *starts.start());
        Window { first, last: first.max(*starts.end()), end: None }
    }
}
