//! A DFA that finds one match after another without leaving its loop.
//!
//! It follows the ordered DFA from an anchored start. Where that would end, a cell here says that a
//! match has ended and holds the first step of the next, so the loop has no branch that depends on
//! the text. That is all that most tokens need. One that has to give something back, or to ask a
//! lookaround, stops the loop.

use std::ops::Range;

use hashbrown::HashMap;

use super::lazy::{LazyDfa, Start};
use super::table::{Cell, State};
use super::transition::Workspace;
use crate::automaton::{Decoder, Direction, Program, Symbol};
use crate::scan::ones;

/// A step is the offset of the next row in 16 bits, these flags, and the pattern of a match that ends.
type Step = u32;

/// A match ends before the symbol, or one may start with it, or both.
const EVENT: Step = 1 << 16;
const ENDS: Step = 1 << 17;
const STOPS: Step = 1 << 18;
const UNKNOWN: Step = STOPS | 1 << 19;
const PATTERN_SHIFT: u32 = 20;

/// A match, and its pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Token {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) pattern: usize,
}

/// Where a run stands.
#[derive(Clone, Copy)]
struct Progress {
    row: u16,
    at: usize,
    /// The offset of the last event, and the tokens so far.
    last: usize,
    count: usize,
}

impl Progress {
    /// The event before the end of a match is its start.
    #[inline(always)]
    fn note(&mut self, event: Step, at: usize, tokens: &mut [Token]) {
        tokens[self.count] =
            Token { start: self.last, end: at, pattern: (event >> PATTERN_SHIFT) as usize };
        (self.last, self.count) = (at, self.count + usize::from(event & ENDS != 0));
    }
}

/// How a run went.
pub(crate) struct Run {
    /// The bytes that it read, and the tokens that it wrote.
    pub(crate) read: usize,
    pub(crate) count: usize,
    /// No match starts between the last token and this offset.
    pub(crate) resume: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RestartDfa {
    steps: Vec<Step>,

    /// For each row, a state of the ordered DFA, and whether nothing has been read since its start.
    states: Vec<(State, bool)>,
    rows: HashMap<(State, bool), u16>,
    /// Those of the ordered DFA when the rows were made.
    flushes: u64,
    /// Made when the text first has a character of several bytes.
    decoder: Option<Decoder>,
}

impl RestartDfa {
    /// Finds the matches in `text[block]` up to a step that it cannot take, or returns `None` if the
    /// table is full. `tokens` has room for one for each byte. No pattern may match the empty string.
    pub(crate) fn run(
        &mut self,
        program: &Program,
        dfa: &mut LazyDfa,
        text: &[u8],
        block: Range<usize>,
        tokens: &mut [Token],
    ) -> Option<Run> {
        if self.flushes != dfa.flushes {
            let decoder = self.decoder.take();
            *self = RestartDfa { flushes: dfa.flushes, decoder, ..RestartDfa::default() };
        }

        let (alphabet, base) = (&program.alphabet, block.start);
        let behind = alphabet.read(Direction::Backward, text, base).0;
        let row = self.row(program, dfa.start(program, behind, Start::Anchored), true)?;
        let (mut progress, mut workspace) =
            (Progress { row, at: base, last: base, count: 0 }, None);
        let (block, mut is_wide) = (&text[..block.end], false);
        loop {
            let RestartDfa { steps, decoder, .. } = self;
            let stop = if is_wide {
                let decoder = decoder.get_or_insert_with(|| Decoder::new(alphabet));
                run_known::<true>(steps, tokens, block, &mut progress, |row, byte| {
                    decoder.read(row, byte)
                })
            } else {
                run_known::<false>(steps, tokens, block, &mut progress, |_, byte| {
                    alphabet.of_byte(byte)
                })
            };
            if progress.at == block.len() {
                break;
            } else if stop.is_none() && !std::mem::replace(&mut is_wide, true) {
                continue;
            }
            let (symbol, beyond) = alphabet.read(Direction::Forward, block, progress.at);
            let index = usize::from(progress.row) + symbol;
            if self.steps[index] & STOPS == 0 {
                if self.steps[index] & EVENT != 0 {
                    progress.note(self.steps[index], progress.at, tokens);
                }
                (progress.row, progress.at) = (self.steps[index] as u16, beyond);
                continue;
            } else if self.steps[index] != UNKNOWN {
                break;
            }
            let step =
                self.step(program, dfa, workspace.get_or_insert_default(), progress.row, symbol);
            self.steps[index] = step.unwrap_or(STOPS);
        }

        let is_fresh = self.states[usize::from(progress.row) / (alphabet.edge() + 1)].1;
        let Progress { at, last, count, .. } = progress;
        Some(Run { read: at - base, count, resume: if is_fresh { at } else { last } })
    }

    fn step(
        &mut self,
        program: &Program,
        dfa: &mut LazyDfa,
        workspace: &mut Workspace,
        row: u16,
        symbol: Symbol,
    ) -> Option<Step> {
        let (state, mut is_fresh) = self.states[usize::from(row) / (program.alphabet.edge() + 1)];
        let (mut step, mut target) = (0, transition(program, dfa, workspace, state, symbol)?);
        if let Cell::To(ended) = target
            && dfa.key(ended).threads().is_empty()
        {
            step = EVENT | ENDS | dfa.key(ended).patterns()[0].checked_mul(1 << PATTERN_SHIFT)?;
            let fresh = dfa.restart(program, state);
            (target, is_fresh) = (transition(program, dfa, workspace, fresh, symbol)?, true);
        }
        let next = match target {
            Cell::To(state) => {
                step |= if is_fresh { EVENT } else { 0 };
                self.row(program, state, false)?
            }
            _ if is_fresh => {
                self.row(program, dfa.start(program, symbol, Start::Anchored), true)?
            }
            _ => return None,
        };
        Some(step | Step::from(next))
    }

    fn row(&mut self, program: &Program, state: State, is_fresh: bool) -> Option<u16> {
        if let Some(&row) = self.rows.get(&(state, is_fresh)) {
            return Some(row);
        }
        let row = u16::try_from(self.steps.len()).ok()?;

        self.steps.resize(self.steps.len() + program.alphabet.edge(), UNKNOWN);
        // The edge stands for a byte that ends no character.
        self.steps.push(row.into());
        self.states.push((state, is_fresh));
        self.rows.insert((state, is_fresh), row);
        Some(row)
    }
}

/// Runs to the end of `block`, or to a character that `read` fails on, or to one whose step stops.
/// In the last case it returns that step.
#[inline(never)]
fn run_known<const WIDE: bool>(
    steps: &[Step],
    tokens: &mut [Token],
    block: &[u8],
    progress: &mut Progress,
    read: impl Fn(&mut usize, u8) -> Option<Symbol>,
) -> Option<Step> {
    let (mut now, mut decoding, mut stop) = (*progress, 0, None);
    let (origin, rest) = (now.at, &block[now.at..]);
    // Where the character of a byte begins, given that the bytes before it were read.
    let start_of = |index: usize| {
        let is_lead = |back: usize, least: u8| {
            WIDE && rest.get(index.wrapping_sub(back)).is_some_and(|&byte| byte >= least)
        };
        origin + index - usize::from(is_lead(1, 0xC0)) - 2 * usize::from(is_lead(2, 0xE0))
    };
    let mut base = 0;
    for bytes in rest.chunks(64) {
        // Each step has a place of its own. A store whose address depended on the step would hold up
        // the loads of the next.
        let (mut log, mut events, mut taken) = ([0; 64], 0_u64, 0);
        for (entry, &byte) in log.iter_mut().zip(bytes) {
            let Some(symbol) = read(&mut decoding, byte) else { break };
            let step = steps[usize::from(now.row) + symbol];
            if step & STOPS != 0 {
                stop = Some(step);
                break;
            }
            (*entry, now.row, taken) = (step, step as u16, taken + 1);
            events = events << 1 | u64::from(step & EVENT != 0);
        }
        for index in ones(events.reverse_bits().unbounded_shr(64 - taken as u32)) {
            now.note(log[index % 64], start_of(base + index), tokens);
        }
        base += taken;
        if taken < bytes.len() {
            break;
        }
    }
    *progress = Progress { at: start_of(base), ..now };
    stop
}

/// The cell of the ordered DFA, unless it depends on a lookaround or that DFA has no room for it.
fn transition(
    program: &Program,
    dfa: &mut LazyDfa,
    workspace: &mut Workspace,
    from: State,
    symbol: Symbol,
) -> Option<Cell> {
    if dfa.table.get(from.cell(symbol)) == Cell::Unknown && !dfa.is_full() {
        dfa.add_transition(program, workspace, from, symbol, |_| false);
    }
    Some(dfa.table.get(from.cell(symbol))).filter(|cell| matches!(cell, Cell::To(_) | Cell::Dead))
}
