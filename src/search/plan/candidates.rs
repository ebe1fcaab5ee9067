//! Asks the scanners where a match can start, and moves on from one that does not pay.

use super::meters::{CLUSTER_COST, MISS_COST, REVERSE_COST};
use super::opening::{Scanning, Window};
use super::scanners::{self, MAX_SPEEDUP};
use super::sizes::SAMPLE;
use super::stage::Stage;
use super::strategy::Plan;
use crate::automaton::Direction;
use crate::scan::{BitParallel, Chunk};
use crate::search::dfa::{Driver, count_work};

/// A driver that follows a plan.
pub(crate) trait Planned<'a>: Driver<'a> {
    fn plan(&self) -> &'a Plan;

    /// The text up to the end of the range that is searched.
    fn searched(&self) -> &'a [u8];
}

#[derive(Clone, Debug)]
pub(crate) struct Candidates {
    pub(crate) stage: Stage,
    /// This stage's meter: its costs, and the bytes that it has passed.
    scanning: Scanning,
    passed: u64,
    /// How much faster than the DFA the bit-parallel scanner would be, as last estimated.
    speedup: u64,
    /// No window has been asked for yet.
    fresh: bool,
    /// The window with which the search sets out, until it is asked for.
    first: Option<Window>,
    pub(crate) chunk: Chunk,
}

impl Candidates {
    pub(crate) fn new() -> Candidates {
        Candidates {
            stage: Stage::Dfa,
            scanning: Scanning::default(),
            passed: 0,
            speedup: MAX_SPEEDUP,
            fresh: true,
            first: None,
            chunk: Chunk::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn begin(&mut self, plan: &Plan, len: usize, is_cut: bool, first: Option<Window>) {
        (self.first, self.speedup) = (first, MAX_SPEEDUP);
        let stage = if first.is_some() && plan.prefilter.is_some() && !is_cut {
            Stage::Prefilter
        } else {
            plan.first_stage(len, is_cut)
        };
        (self.stage, self.scanning, self.passed, self.fresh) =
            (stage, Scanning::default(), 0, true);
        self.chunk.forget();
    }

    /// Whether the chunk of the bit-parallel scanner has the next starts from `at` on.
    #[inline(always)]
    pub(crate) fn has_starts(&self, at: usize) -> bool {
        self.stage == Stage::BitParallel && self.chunk.covered().contains(&at)
    }

    /// Ends the prefilter's turn if the bit-parallel scanner would give the spans without any table.
    /// That is several times as fast as counters. Returns whether it did.
    #[cold]
    pub(crate) fn yield_to_exact_scanner<'a>(&mut self, context: &impl Planned<'a>) -> bool {
        let (plan, program) = (context.plan(), context.program());
        let yields = self.stage == Stage::Prefilter
            && !plan.always_counts(context.text().len())
            && program.length.fixed().is_some()
            && plan
                .bit_parallel(program, Direction::Forward)
                .is_some_and(BitParallel::has_exact_len);
        if yields {
            (self.stage, self.scanning.spent, self.passed) = (Stage::BitParallel, 0, 0);
        }
        yields
    }

    /// A window held no match.
    #[inline]
    pub(crate) fn missed(&mut self) {
        self.scanning.spent += MISS_COST;
    }

    /// An attempt has read these bytes in vain. A scanner may ask for many in a stretch that the DFA
    /// alone would read once.
    #[inline]
    pub(crate) fn wasted(&mut self, bytes: u64) {
        self.scanning.spent = self.scanning.spent.saturating_add(bytes);
    }

    /// A run backward from an end has read these bytes.
    #[inline]
    pub(crate) fn read_backward(&mut self, bytes: u64) {
        self.overread(bytes + REVERSE_COST);
    }

    /// A cluster of words this long has been compared.
    #[inline]
    pub(crate) fn compared(&mut self, bytes: usize) {
        self.overread(2 * bytes as u64 + CLUSTER_COST);
    }

    /// The DFA has read these bytes in a window, which the bit-parallel scanner would have spared it.
    #[inline]
    pub(crate) fn overread(&mut self, bytes: u64) {
        if self.stage == Stage::Prefilter {
            self.scanning.spent = self.scanning.spent.saturating_add(bytes);
            self.passed = self.passed.saturating_add(bytes);
        }
    }

    /// Leaves the stages that are spent or missing. Returns the bit-parallel scanner in its turn.
    #[inline(always)]
    pub(crate) fn review<'a>(
        &mut self,
        context: &impl Planned<'a>,
        direction: Direction,
    ) -> Option<&'a BitParallel> {
        let (plan, program) = (context.plan(), context.program());
        loop {
            let is_over =
                |speedup: u64| plan.meters.ends_scanner(self.scanning.spent, speedup, self.passed);
            let stays = match self.stage {
                Stage::Anchor | Stage::Dfa => true,
                Stage::Prefilter if !is_over(self.speedup) => true,
                Stage::Prefilter => {
                    self.speedup = speedup(context, direction, self.passed);
                    !is_over(self.speedup)
                }
                Stage::BitParallel => match plan.bit_parallel(program, direction) {
                    Some(scanner) if !is_over(1) => return Some(scanner),
                    _ => false,
                },
                Stage::Words => plan.words.as_ref().is_some_and(|words| words.can_find()),
            };
            if stays {
                return None;
            }
            (self.stage, self.scanning.spent, self.passed) = (self.stage.next(), 0, 0);
        }
    }

    /// The next offset from `at` on that `scanner` gives, with the match's length if it is sure.
    #[inline(always)]
    pub(crate) fn next_bit<'a>(
        &mut self,
        context: &mut impl Planned<'a>,
        scanner: &BitParallel,
        at: usize,
    ) -> Option<(usize, Option<usize>)> {
        let known = self.chunk.covered().end;
        let found =
            scanner.next(&context.program().alphabet, context.searched(), at, &mut self.chunk);
        // Its callers take the rest of a new chunk's bits without a word.
        count_work(
            self.chunk.covered().end.saturating_sub(found.map_or(usize::MAX, |it| it.0).max(known)),
        );
        self.pass(context, at, found.map(|found| found.0));
        found
    }

    #[inline(always)]
    pub(crate) fn pass<'a>(
        &mut self,
        context: &mut impl Planned<'a>,
        from: usize,
        to: Option<usize>,
    ) {
        let bytes = to.unwrap_or(context.searched().len()).saturating_sub(from);
        self.passed = self.passed.saturating_add(bytes as u64);
        context.spend(bytes);
    }

    /// The next window from `at` on, which must lie between units.
    #[inline(always)]
    pub(crate) fn next<'a>(&mut self, context: &mut impl Planned<'a>, at: usize) -> Option<Window> {
        if context.scratch().is_stopped() {
            return None;
        } else if self.stage == Stage::BitParallel
            && std::mem::take(&mut self.fresh)
            && context.plan().prelude() > 0
        {
            return Some(Window { first: at, last: at + context.plan().prelude(), end: None });
        }
        match self.review(context, Direction::Backward) {
            Some(scanner) => {
                let (first, len) = self.next_bit(context, scanner, at)?;
                Some(Window { first, last: first, end: len.map(|len| first + len) })
            }
            None => self.next_by_literals(context, at),
        }
    }

    #[inline(always)]
    pub(crate) fn next_by_literals<'a>(
        &mut self,
        context: &mut impl Planned<'a>,
        at: usize,
    ) -> Option<Window> {
        let (plan, text) = (context.plan(), context.searched());
        match (self.stage, &plan.prefilter, &plan.words) {
            (Stage::Anchor, ..) => (at == 0).then_some(Window { first: 0, last: 0, end: None }),
            (Stage::Prefilter, Some(prefilter), _) => {
                if let Some(window) = self.first.take().filter(|window| window.first == at) {
                    return Some(window);
                }
                let hit = Plan::next_hit(prefilter, text, at, &mut self.scanning);
                self.pass(context, at, hit);
                Some(plan.window(context.program(), prefilter, text, at, hit?))
            }
            (Stage::Words, _, Some(words)) => {
                let word = words.find(text, at);
                self.pass(context, at, word.as_ref().map(|word| word.end));
                word.map(|word| Window { first: word.start, last: word.start, end: Some(word.end) })
            }
            _ => Some(Window { first: at, last: text.len(), end: None }),
        }
    }
}

/// That of the bit-parallel scanner over the DFA, on the text at about `at`.
#[cold]
fn speedup<'a>(context: &impl Planned<'a>, direction: Direction, at: u64) -> u64 {
    let (plan, program, text) = (context.plan(), context.program(), context.searched());
    let len = plan.meters.size(SAMPLE);
    let end = at.saturating_add(len as u64).min(text.len() as u64) as usize;
    let sample = &text[end.saturating_sub(len)..end];
    let scanner = plan.bit_parallel(program, direction);
    scanner.map_or(1, |scanner| {
        scanners::speedup(scanner, plan.level.width(), &program.alphabet, sample)
    })
}
