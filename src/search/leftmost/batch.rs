//! Matches that lie close together, found a block of text at a time and handed out one by one.

use crate::search::dfa::{Driver, LastAccept, LazyDfa, RestartDfa, Start, Token};
use crate::search::lookaround::Context;
use crate::search::plan::Candidates;
use crate::search::plan::meters::{FEW_STOPS, STOP_COST};

#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    /// Those from `taken` to `len` wait.
    tokens: Vec<Token>,
    taken: usize,
    len: usize,
    dfa: RestartDfa,
}

impl Batch {
    #[inline(always)]
    pub(crate) fn forget(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Token> {
        let token = *self.tokens.get(self.taken).filter(|_| self.taken < self.len)?;
        self.taken += 1;
        Some(token)
    }

    #[inline(always)]
    pub(crate) fn waiting(&self) -> usize {
        self.len.saturating_sub(self.taken)
    }

    /// Takes all that `pop` would give.
    #[inline(always)]
    pub(crate) fn drain(&mut self) -> &[Token] {
        let len = std::mem::take(&mut self.len);
        self.tokens.get(self.taken..len).unwrap_or_default()
    }

    /// Finds the matches in a block from `at` on, and moves `at` to where the search goes on.
    /// Returns whether that paid.
    #[inline(never)]
    pub(super) fn fill(
        &mut self,
        context: &mut Context<'_>,
        ordered: &mut LazyDfa,
        at: &mut usize,
    ) -> bool {
        let Context { program, plan, text, end, .. } = *context;
        let (origin, block) = (*at, plan.meters.batch_block());
        let limit = program.alphabet.floor(text, end.min(origin + block));
        self.tokens.resize(self.tokens.len().max(block + 1), Token::default());
        (self.taken, self.len) = (0, 0);
        let (mut stops, read) = (0, context.scratch.read);
        let pays = |batch: &Batch, context: &Context<'_>, stops| {
            plan.batches_pay(context.scratch.read - read, batch.len, stops)
        };
        while *at < limit && !plan.meters.ends_searches(context.scratch.read, end) {
            let Some(run) =
                self.dfa.run(program, ordered, text, *at..limit, &mut self.tokens[self.len..])
            else {
                break;
            };
            context.spend(run.read);
            let is_done = *at + run.read == limit;
            (*at, self.len) = (run.resume, self.len + run.count);
            stops += usize::from(!is_done);
            // The token under way is left to the next block, unless it fills this one.
            let is_judged = stops > FEW_STOPS
                || context.scratch.read - read > (*at - origin) as u64 + STOP_COST;
            if is_done && *at > origin || is_judged && !pays(self, context, stops) {
                break;
            }
            match attempt(context, ordered, *at) {
                Some(token) => {
                    (self.tokens[self.len], self.len, *at) = (token, self.len + 1, token.end)
                }
                None => *at = context.align(*at + 1),
            }
        }
        pays(self, context, stops)
    }

    /// Tries the starts that the bit-parallel scanner has in its chunk, and moves `at` past them. With
    /// `each_start`, it does not pass over those inside a match.
    #[inline(always)]
    pub(super) fn fill_from_chunk(
        &mut self,
        context: &mut Context<'_>,
        ordered: &mut LazyDfa,
        candidates: &mut Candidates,
        each_start: bool,
        at: &mut usize,
    ) {
        let (origin, read, meters) = (*at, context.scratch.read, context.plan.meters);
        let (is_set, mut from) = (context.program.patterns.len() > 1, origin);
        self.tokens.clear();
        while let Some((start, len)) = candidates.chunk.next(from) {
            let before = context.scratch.read;
            let token = match len.filter(|_| !is_set) {
                Some(len) => Some(Token { start, end: start + len, pattern: 0 }),
                None if meters.ends_attempts(context.scratch.read - read, start - origin) => break,
                None => attempt(context, ordered, start),
            };
            from = start + 1;
            match token {
                Some(token) => {
                    self.tokens.push(token);
                    from = if each_start { from } else { token.end };
                }
                None => {
                    candidates.missed();
                    candidates.wasted(context.scratch.read - before);
                }
            }
        }
        if candidates.chunk.next(from).is_none() {
            from = from.max(candidates.chunk.covered().end);
        }
        *at = context.align(from);
        candidates.pass(context, origin, Some(from));
        (self.taken, self.len) = (0, self.tokens.len());
    }
}

/// The preferred match from `start`.
#[inline(always)]
fn attempt(context: &mut Context<'_>, ordered: &mut LazyDfa, start: usize) -> Option<Token> {
    let end = context.farthest::<false>(ordered, start, context.end)?;
    let is_set = context.program.patterns.len() > 1;
    Some(Token {
        start,
        end,
        pattern: if is_set { pattern_of(context, ordered, start, end) } else { 0 },
    })
}

/// The first pattern of a set that `table` accepts from `start` to `end`.
pub(super) fn pattern_of(
    context: &mut Context<'_>,
    table: &mut LazyDfa,
    start: usize,
    end: usize,
) -> usize {
    let mut cursor = context.start::<false>(
        table,
        start,
        if start < end { Start::NonEmpty } else { Start::Anchored },
    );
    context.run::<false, _>(table, &mut cursor, end, &mut { LastAccept::NONE });
    let accepting = context.peek::<false>(table, &mut cursor);
    accepting.and_then(|next| table.key(next.state).patterns().first().copied()).unwrap_or(0)
        as usize
}
