//! How far a pattern looks past an offset, and so how much of an unfinished text can be searched.

use crate::automaton::{Direction, Follow, Look, LookId, Node, Part, Program, Unit, utf8};
use crate::scan::MAX_BEHIND;
use crate::search::dfa::count_work;
use crate::search::lookaround::Context;
use crate::search::plan::{Credit, Meters};

/// Stepping back over ASCII takes as long as reading one byte for each this many.
const STEPS_PER_BYTE: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Reach {
    /// The units after an offset on which the tests in the body of each look, and last in the
    /// patterns, depend.
    reaches: Vec<usize>,
    /// The lookarounds that a search can ask, each with its side, and whether it looks too far behind
    /// for that text to be kept.
    asked: Vec<(LookId, Direction, bool)>,
    /// The bytes before an offset that a search from there may look at.
    pub(crate) behind: usize,
    /// A character that is cut short has to wait for its rest.
    reads_chars: bool,
}

impl Reach {
    /// The error is the text of a lookahead that could need all the rest of the text.
    pub(crate) fn new(program: &Program, meters: Meters) -> Result<Reach, String> {
        let (is_asked, mut asked, mut behind) = (asked_looks(program), Vec::new(), 1);
        for (look, id) in program.looks.iter().zip(0..).filter(|it| is_asked[it.1 as usize]) {
            let Look::Around(look) = look else { continue };
            let len = if look.direction == Direction::Backward { look.max_len } else { 0 };
            asked.push((id, look.direction, !meters.keeps_behind(len)));
            behind += if meters.keeps_behind(len) { len } else { 0 };
        }
        let reads_chars = program.alphabet.unit() == Unit::Char
            || program.looks.iter().any(|look| matches!(look, Look::Word(_)));
        let behind = MAX_BEHIND + program.max_bytes(behind);
        Ok(Reach { reaches: reaches(program, &is_asked)?, asked, behind, reads_chars })
    }

    /// How much of a text that goes on a search may see.
    #[inline]
    pub(crate) fn usable_len(&self, text: &[u8]) -> usize {
        if self.reads_chars { utf8::complete_len(text) } else { text.len() }
    }

    /// The last offset at which the text to come cannot change whether a match ends there. The text ends
    /// unless there is `credit`, and if that is too little, the piece has to wait for the next.
    ///
    /// A lookaround is answered as in a whole text. Once it has a table, that is brought up to date here.
    #[inline]
    pub(crate) fn settle(
        &self,
        context: &mut Context<'_>,
        credit: Option<&mut Credit>,
    ) -> Option<usize> {
        let (program, text, is_whole) = (context.program, context.text, credit.is_none());
        let settled = |units: usize| {
            let (units, len) = (if is_whole { 0 } else { units }, text.len());
            count_work(units / STEPS_PER_BYTE);
            if text[len.checked_sub(units)?..].is_ascii() {
                return Some(len - units);
            }
            (0..units).try_fold(len, |at, _| {
                (at > 0).then(|| program.alphabet.read(Direction::Backward, text, at).1)
            })
        };
        let units = self.reaches[program.looks.len()];
        let mut again = units / STEPS_PER_BYTE;
        for &(id, direction, is_far) in &self.asked {
            let has_table = context.looks.follow_stream(id, is_far);
            again += if has_table && direction == Direction::Forward { units } else { 0 };
        }
        let limit = credit.is_none_or(|credit| credit.pays(again)).then(|| settled(units))??;
        for &(id, direction, is_far) in &self.asked {
            if context.looks.follow_stream(id, is_far) {
                let read = self.reaches[id as usize];
                let known = reach(&program.looks[id as usize], read);
                context.tabulate(id, direction, settled(read)?, Some(settled(known)?));
            }
        }
        Some(limit)
    }
}

/// A bound on the bytes before a match on which it depends, if there is one.
pub(crate) fn lookbehind_len(program: &Program) -> Option<usize> {
    let units = program.looks.iter().try_fold(0_usize, |units, look| match look {
        Look::Around(around) if around.direction == Direction::Backward => {
            units.checked_add(around.max_len)
        }
        _ => Some(units),
    })?;
    // An assertion at the far end sees one more character.
    program.max_bytes(units).checked_add(char::MAX.len_utf8())
}

/// Whether a test that sees the next character can stand at the end of a match. The one in `\bid=\d;` cannot, so
/// that match need not wait for the next character.
fn peeks_past_end(program: &Program) -> bool {
    let automaton = program.outline(Part::Patterns, Direction::Forward);
    let mut follow = Follow::default();
    follow.reset(automaton);
    let tests = automaton.pattern_nodes().filter(|&(_, node)| program.peeks(node));
    tests.for_each(|(id, _)| follow.open(id));
    std::iter::from_fn(|| follow.next(automaton, |_, _| true))
        .any(|(id, _)| matches!(automaton.node(id), Node::Sink { .. }))
}

/// The units after an offset on which `look` depends, given the reach of the tests in its body.
fn reach(look: &Look, inner: usize) -> usize {
    match look {
        Look::Word(_) => 1,
        Look::Around(around) if around.direction == Direction::Backward => inner,
        Look::Around(around) => inner.saturating_add(around.max_len),
    }
}

/// A look stays in the program even if the path for which it was made has since been dropped, as a
/// branch of an atomic group can be. The stream neither waits for it nor keeps its text.
fn asked_looks(program: &Program) -> Vec<bool> {
    let mut is_asked = vec![false; program.looks.len()];
    // The patterns first, and each look before those inside it.
    for part in Vec::from_iter(program.parts()).into_iter().rev() {
        if matches!(part, Part::Look(id) if !is_asked[id as usize]) {
            continue;
        }
        for (_, node) in program.outline(part, Direction::Forward).pattern_nodes() {
            if let Node::Look { look, .. } = node {
                is_asked[look as usize] = true;
            }
        }
    }
    is_asked
}

fn reaches(program: &Program, is_asked: &[bool]) -> Result<Vec<usize>, String> {
    let mut reaches: Vec<usize> = Vec::new();
    let mut whole: Vec<usize> = Vec::new();
    for part in program.parts() {
        let peeking = usize::from(part != Part::Patterns || peeks_past_end(program));
        let nodes = program.outline(part, Direction::Forward).pattern_nodes();
        let of_node = |(_, node)| match node {
            node if program.peeks(node) => peeking,
            Node::Look { look, .. } => whole[look as usize],
            _ => 0,
        };
        let most = nodes.map(of_node).max().unwrap_or(0);
        let look = program.looks.get(reaches.len());
        if let Some(Look::Around(around)) = look
            && is_asked[reaches.len()]
            && let Some(written) = &around.unbounded
        {
            return Err(written.to_string());
        }
        whole.extend(look.map(|look| reach(look, most)));
        reaches.push(most);
    }
    Ok(reaches)
}
