//! The shortcuts that a pattern allows.

use std::sync::OnceLock;

use super::meters::{MATCH_COST, Meters, SCANNED_MATCH_COST, STOP_COST};

use super::scanners::MIN_REJECTING_EFFORT;
use super::stage::Stage;
use super::tuning::Tuning;
use super::{counters, scanners, sizes};
use crate::automaton::{Direction, Expr, Part, Program, Unit};
use crate::scan::{self, BitParallel, ByteSet, Encodings, FirstBytes, Level, Prefilter, Words};

/// How a search finds its first candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opening {
    /// Every match starts where the text does.
    Start,
    /// Every match ends near the end of the text.
    End,
    /// Each of the first bytes is a whole match.
    OneByte,
    Needles,
    FirstBytes,
}

/// The first fields share a cache line. A loop over many patterns reads little else of most.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Plan {
    /// No longer text has a match, if every match is a whole text.
    pub(super) max_text: usize,
    /// Nor has a shorter one.
    pub(crate) min_text: usize,
    pub(super) first_bytes: FirstBytes,
    pub(crate) level: Level,
    pub(crate) meters: Meters,
    /// The positions in the longest repeat that gets a counter, or 0.
    longest_count: usize,
    pub(super) opening: Opening,
    first: Stage,
    forced: bool,
    pub(super) prefilter: Option<Prefilter>,
    pub(super) words: Option<Words>,
    /// Built when a long text first needs them.
    pub(super) required_bytes: OnceLock<Box<[FirstBytes]>>,
    /// The same, by direction.
    bit_parallel: [OnceLock<Option<Box<BitParallel>>>; 2],
    /// Every match ends within this many units of the end of the text, so runs backward find it.
    pub(crate) from_end: Option<usize>,
    /// Such a match can end early only in a text that ends in one of these, as a dialect's `$` may
    /// before a line break.
    trailing_bytes: ByteSet,
    /// What a search for one match costs, if dense matches may be found in batches instead.
    match_cost: Option<u64>,
}

impl Plan {
    pub(crate) fn new(program: &Program, tuning: Tuning) -> Plan {
        let (Tuning { level, meters, .. }, stage) = (tuning, tuning.stage());
        let forced = stage.is_some();
        let anchored = !forced && program.distance_to_edge(Direction::Forward) == Some(0);
        let words = Words::new(program, scanners::FEW_WORDS).filter(|_| stage != Some(Stage::Dfa));
        let encodings = Encodings::new(program, scanners::prefilter_limits(level.width(), meters));

        let leave_to_words =
            words.as_ref().is_some_and(|words| scanners::leaves_to_crates(words, level.width()));
        let fails_early = anchored && program.length.max < MIN_REJECTING_EFFORT as usize;
        let wanted = stage.map_or(!leave_to_words && !fails_early, |s| s == Stage::Prefilter);
        let prefilter =
            wanted.then(|| Prefilter::new(program, &encodings, level, forced)).flatten();
        let prefilter =
            prefilter.filter(|needles| !anchored || needles.effort() >= MIN_REJECTING_EFFORT);
        let first_bytes = encodings.first_bytes();
        let first = match stage {
            _ if anchored => Stage::Anchor,
            _ if prefilter
                .as_ref()
                .is_some_and(|needles| forced || needles.rate() < scanners::RARE) =>
            {
                Stage::Prefilter
            }
            None if leave_to_words => Stage::Words,
            None | Some(Stage::Prefilter) => Stage::BitParallel,
            Some(stage) => stage,
        };
        let to_end = program.distance_to_edge(Direction::Backward).filter(|_| !forced);
        let max_text =
            to_end.map(|units| program.max_bytes(program.length.max.saturating_add(units)));
        let from_end = to_end.filter(|&units| !anchored && units <= sizes::MAX_END_DISTANCE);
        let is_one_byte = program.alphabet.unit() == Unit::Byte
            && matches!(program.patterns[..], [Expr::Class(_)]);
        let opening = match first {
            Stage::Anchor => Opening::Start,
            _ if from_end.is_some() => Opening::End,
            _ if is_one_byte && !forced => Opening::OneByte,
            Stage::Prefilter => Opening::Needles,
            _ => Opening::FirstBytes,
        };
        Plan {
            level,
            meters,
            longest_count: program.longest_count(Part::Patterns),
            opening,
            first,
            forced,
            prefilter,
            words,
            required_bytes: OnceLock::new(),
            bit_parallel: Default::default(),
            first_bytes: FirstBytes::new(first_bytes),
            from_end,
            trailing_bytes: if from_end > Some(0) {
                encodings.last_bytes_in_lookarounds()
            } else {
                ByteSet::EMPTY
            },
            match_cost: (program.length.min > 0 && !anchored && to_end.is_none()).then_some(
                match program.length.fixed() {
                    Some(_) => SCANNED_MATCH_COST,
                    None => MATCH_COST,
                },
            ),
            min_text: program.length.min,
            max_text: max_text.filter(|_| anchored).unwrap_or(usize::MAX),
        }
    }

    /// A plan that takes next to no time to make, for the first few short searches. `None` if a test
    /// asks for a certain plan.
    pub(crate) fn minimal(program: &Program, tuning: Tuning) -> Option<Plan> {
        let Tuning { level, meters, .. } = tuning;
        let anchored = program.distance_to_edge(Direction::Forward) == Some(0);
        tuning.stage().is_none().then(|| Plan {
            level,
            meters,
            longest_count: program.longest_count(Part::Patterns),
            opening: if anchored { Opening::Start } else { Opening::FirstBytes },
            first: if anchored { Stage::Anchor } else { Stage::Dfa },
            forced: false,
            prefilter: None,
            words: None,
            required_bytes: OnceLock::new(),
            bit_parallel: Default::default(),
            first_bytes: FirstBytes::new(ByteSet::FULL),
            from_end: None,
            trailing_bytes: ByteSet::EMPTY,
            match_cost: None,

            max_text: usize::MAX,
            min_text: program.length.min,
        })
    }

    /// Whether a traced run in a text of `len` bytes skips ahead in every state that stays put.
    #[inline(always)]
    pub(crate) fn skips_fields(&self, len: usize) -> bool {
        len >= scan::MIN_SKIPPED_TEXT && self.level.has_vectors()
    }

    /// Whether every match in `text` ends where that does, and may start anywhere.
    #[inline(always)]
    pub(crate) fn is_anchored_at_end(&self, text: &[u8]) -> bool {
        self.opening == Opening::End
            && text.last().is_none_or(|&byte| !self.trailing_bytes.contains(byte))
    }

    #[inline(always)]
    pub(crate) fn has_counters(&self) -> bool {
        self.longest_count > 0
    }

    /// Whether a search of `len` bytes uses counters from the start.
    #[inline(always)]
    pub(crate) fn always_counts(&self, len: usize) -> bool {
        self.longest_count > 0 && self.meters.always_counts(self.longest_count, len)
    }

    /// Whether repeats that are written out get another turn, once the table matcher has `read` so
    /// many bytes with counters. Their tables keep what they have learned.
    #[inline(always)]
    pub(crate) fn retries_written(&self, read: u64) -> bool {
        read > self.meters.size(counters::RETRY_AFTER) as u64 && !self.always_counts(usize::MAX)
    }

    /// Whether every match starts where the text does.
    #[inline(always)]
    pub(crate) fn is_anchored(&self) -> bool {
        self.opening == Opening::Start
    }

    /// Whether batches beat a search for each match, on `bytes` with this many matches and stops.
    #[inline(always)]
    pub(crate) fn batches_pay(&self, bytes: u64, matches: usize, stops: usize) -> bool {
        let spent = bytes + STOP_COST * stops as u64;
        self.match_cost
            .is_some_and(|cost| matches > 0 && !self.meters.is_over(spent, cost * matches as u64))
    }

    /// The stage at which a search of `len` bytes begins. `is_cut` if its range ends before the text.
    #[inline]
    pub(super) fn first_stage(&self, len: usize, is_cut: bool) -> Stage {
        match self.first {
            Stage::Prefilter
                if is_cut && self.prefilter.as_ref().is_some_and(Prefilter::looks_around) =>
            {
                Stage::Dfa
            }
            Stage::BitParallel if len < self.meters.size(sizes::SHORT_TEXT) && !self.forced => {
                Stage::Dfa
            }
            first => first,
        }
    }

    /// The words, if the pattern is so few of them that comparing them needs no DFA.
    #[inline(always)]
    pub(crate) fn few_words(&self) -> Option<&Words> {
        self.words.as_ref().filter(|words| words.are_few())
    }

    /// Whether an iteration over such words or over single bytes, which has cost `spent` on `passed` bytes, may go on
    /// with the prefilter alone and take no cache.
    #[inline(always)]
    pub(crate) fn stays_without_cache(&self, spent: u64, passed: usize) -> bool {
        !self.meters.ends_scanner(spent, scanners::WORD_SPEEDUP, passed as u64)
    }

    /// The bytes that a search for one match tries with the DFA before it computes a chunk.
    pub(super) fn prelude(&self) -> usize {
        if self.forced { 0 } else { self.meters.size(sizes::PRELUDE) }
    }

    #[inline]
    pub(super) fn bit_parallel(
        &self,
        program: &Program,
        direction: Direction,
    ) -> Option<&BitParallel> {
        let build = || {
            let limits = scanners::bit_parallel_limits(self.meters);
            BitParallel::new(program, direction, self.level, limits).map(Box::new)
        };
        self.bit_parallel[direction as usize].get_or_init(build).as_deref()
    }

    /// A line for each stage that a search of a long text can go through.
    pub(crate) fn describe(&self, program: &Program) -> Vec<String> {
        let prefilter = self
            .prefilter
            .as_ref()
            .filter(|_| self.first == Stage::Prefilter)
            .map(|needles| format!("probe for {needles}"));
        let bit_parallel = self
            .bit_parallel(program, Direction::Forward)
            .map(|scanner| format!("bit streams, with {scanner}"));
        let words = self.words.as_ref().map(|_| "search for plain words".to_owned());
        let mut lines: Vec<String> = match self.first {
            Stage::Anchor => vec!["try only the start of the text".to_owned()],
            _ if self.from_end.is_some() => {
                vec!["read backward from the end of the text".to_owned()]
            }
            Stage::Words => Vec::from_iter(words),
            _ => [prefilter, bit_parallel, words].into_iter().flatten().collect(),
        };
        lines.push(
            "the subset table, and if that rereads too much, the simulator or liveness".to_owned(),
        );
        lines
    }
}
