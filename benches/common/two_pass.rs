//! Every span with regex-automata: its lazy DFA runs forward for the ends, then backward from each
//! end for the starts.

use std::error::Error;

use regex_automata::{
    Anchored, Input, MatchKind,
    hybrid::dfa::{Cache, DFA, OverlappingState},
    nfa::thompson::{self, WhichCaptures},
    util::{prefilter::Prefilter, syntax},
};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Room enough that no workload clears its cache.
const CACHE_CAPACITY: usize = 64 << 20;

pub struct TwoPass {
    forward: (DFA, Cache),
    backward: (DFA, Cache),
}

impl TwoPass {
    pub fn new(pattern: &str) -> Result<TwoPass> {
        let syntax = syntax::Config::new().utf8(false);
        let build = |reverse, prefilter| -> Result<(DFA, Cache)> {
            let dfa = DFA::config().match_kind(MatchKind::All).cache_capacity(CACHE_CAPACITY);
            let nfa = thompson::Config::new().utf8(false).which_captures(WhichCaptures::None);
            let dfa = DFA::builder()
                .configure(dfa.prefilter(prefilter))
                .thompson(nfa.reverse(reverse))
                .syntax(syntax)
                .build(pattern)?;
            let cache = dfa.create_cache();
            Ok((dfa, cache))
        };
        let hir = syntax::parse_with(pattern, &syntax)?;
        let prefilter = Prefilter::from_hir_prefix(MatchKind::All, &hir).filter(Prefilter::is_fast);
        Ok(TwoPass { forward: build(false, prefilter)?, backward: build(true, None)? })
    }

    /// Calls `visit` with the start and end of each span.
    pub fn spans(&mut self, haystack: &[u8], mut visit: impl FnMut(usize, usize)) -> Result<()> {
        let TwoPass { forward, backward } = self;
        ends(forward, haystack, |end| starts(backward, haystack, end, |start| visit(start, end)))
    }
}

// Both passes step the DFA themselves where they can: the library's overlapping calls, which stop
// and resume at every match, take up to 40% longer on the workloads. A DFA shows a match one byte
// late, so that assertions can see that byte.

fn ends(
    (dfa, cache): &mut (DFA, Cache),
    haystack: &[u8],
    mut visit: impl FnMut(usize) -> Result<()>,
) -> Result<()> {
    let input = Input::new(haystack);
    if dfa.get_config().get_prefilter().is_some() {
        let mut search = OverlappingState::start();
        loop {
            dfa.try_search_overlapping_fwd(cache, &input, &mut search)?;
            let Some(end) = search.get_match() else { return Ok(()) };
            visit(end.offset())?;
        }
    }
    let mut state = dfa.start_state_forward(cache, &input)?;
    for (at, &byte) in haystack.iter().enumerate() {
        state = dfa.next_state(cache, state, byte)?;
        if state.is_match() {
            visit(at)?;
        }
    }
    if dfa.next_eoi_state(cache, state)?.is_match() { visit(haystack.len()) } else { Ok(()) }
}

fn starts(
    (dfa, cache): &mut (DFA, Cache),
    haystack: &[u8],
    end: usize,
    mut visit: impl FnMut(usize),
) -> Result<()> {
    let input = Input::new(haystack).range(..end).anchored(Anchored::Yes);
    let mut state = dfa.start_state_reverse(cache, &input)?;
    for (at, &byte) in haystack[..end].iter().enumerate().rev() {
        state = dfa.next_state(cache, state, byte)?;
        if state.is_match() {
            visit(at + 1);
        } else if state.is_dead() {
            return Ok(());
        }
    }
    if dfa.next_eoi_state(cache, state)?.is_match() {
        visit(0);
    }
    Ok(())
}
