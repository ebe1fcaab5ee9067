//! The subset construction, done for one state and one symbol at a time.

use super::by_start::Reached;
use super::key::{HAS_MATCHED, Key, Link, NO_SINK};
use super::lazy::{Action, Cut, LazyDfa, Policy, Start};
use super::table::{Cell, State};
use super::work::count_steps;
use crate::automaton::{
    Direction, Follow, LookId, Node, NodeSet, Program, Signal, Symbol, Trail, marks_on,
};

/// Room to compute a transition, shared by all tables of a search.
#[derive(Clone, Debug, Default)]
pub(crate) struct Workspace {
    follow: Follow,
    queued: NodeSet,
    key: Vec<u32>,
    patterns: Vec<u32>,
    links: Vec<Link>,
    /// For each of the patterns, the thread that has matched it.
    winners: Vec<u32>,
    /// The looks that the walk has asked, in order, and the answer of each by its id.
    questions: Vec<LookId>,
    asked: NodeSet,
    answers: Vec<bool>,
}

impl LazyDfa {
    /// Steps a set of positions, and writes the result into the table. If it depends on looks, its
    /// cell is reached through a question for each that `ask` had to answer.
    pub(crate) fn add_transition(
        &mut self,
        program: &Program,
        workspace: &mut Workspace,
        from: State,
        symbol: Symbol,
        ask: impl FnMut(LookId) -> bool,
    ) -> Cell {
        self.stepped += self.key(from).threads().len() as u64;
        let opened = self.opened_by_loop(program, workspace, from, symbol);
        let target = self.step(program, workspace, from, symbol, opened, ask);
        let mut index = from.cell(symbol);
        for &look in &workspace.questions {
            index = self.table.question(index, look)
                + 1
                + usize::from(workspace.answers[look as usize]);
        }
        self.table.set(index, target);
        target
    }

    /// Where the Σ-loop alone goes on `symbol`, if `from` has it beside other threads. The first
    /// positions of a long list of words are then walked once for each symbol, not for each state.
    fn opened_by_loop(
        &mut self,
        program: &Program,
        workspace: &mut Workspace,
        from: State,
        symbol: Symbol,
    ) -> Option<State> {
        let key = self.key(from);
        if !matches!(*key.threads(), [_, .., last] if Some(last) == self.initial)
            || !program.looks.is_empty()
        {
            return None;
        }
        let idle = self.start(program, key.kind(), Start::Unanchored);
        let cell = match self.table.get(idle.cell(symbol)) {
            Cell::Unknown => {
                let cell = self.step(program, workspace, idle, symbol, None, |_| false);
                self.table.set(idle.cell(symbol), cell);
                cell
            }
            cell => cell,
        };
        if let Cell::To(state) = cell { Some(state) } else { None }
    }

    fn step(
        &mut self,
        program: &Program,
        workspace: &mut Workspace,
        from: State,
        symbol: Symbol,
        opened: Option<State>,
        mut ask: impl FnMut(LookId) -> bool,
    ) -> Cell {
        let automaton = self.automaton(program);
        let Workspace { follow, queued, key, patterns, links, winners, questions, asked, answers } =
            workspace;
        questions.clear();
        let looks = program.looks.len() + automaton.ports.len();
        asked.reset(looks);
        answers.resize(looks, false);
        follow.reset(automaton);
        queued.reset(automaton.nodes.len());
        key.clear();
        key.resize(Key::HEADER, 0);
        patterns.clear();
        links.clear();
        winners.clear();

        let from = self.key(from);
        let (before, after) = match self.direction {
            Direction::Forward => (from.kind(), symbol),
            Direction::Backward => (symbol, from.kind()),
        };

        let mut pass = |_, node: Node| match node {
            Node::Position { class, .. } => program.alphabet.admits(class, symbol),
            Node::Look { .. } if symbol == program.alphabet.unknown() && program.peeks(node) => {
                true
            }
            Node::Assertion { index, .. } => program.holds(index, before, after),
            Node::Look { look, .. } => {
                if asked.insert(look) {
                    questions.push(look);
                    answers[look as usize] = ask(look);
                }
                answers[look as usize]
            }
            Node::Outside { class, .. } => !program.alphabet.admits(class, symbol),
            Node::Sink { pattern } => {
                from.0[1] & NO_SINK == 0 || Signal::decode(pattern) != Signal::Match(pattern)
            }
            _ => true,
        };
        let mut pass = |id, node| {
            count_steps(1);
            pass(id, node)
        };
        let by_start = matches!(self.policy, Policy::ByStart(_));
        let is_ordered =
            !matches!(self.policy, Policy::All | Policy::ByStart(Cut::Nothing | Cut::Later));
        for (&list, thread) in from.threads().iter().zip(0..) {
            if let Some(opened) =
                opened.filter(|_| list == automaton.initial).map(|state| self.key(state))
            {
                key.extend(opened.threads().iter().filter(|&&next| queued.insert(next)));
                patterns.extend(opened.patterns());
                count_steps(opened.threads().len());
            } else {
                follow.open(list);
            }
            while let Some((id, trail)) = follow.next(automaton, &mut pass) {
                match automaton.node(id) {
                    Node::Position { next, .. } if queued.insert(next) => key.push(next),
                    Node::Sink { pattern } => patterns.push(pattern),
                    _ => continue,
                }
                if matches!(self.policy, Policy::Traced | Policy::Direct) {
                    links.push([thread, trail as Trail]);
                }
                if is_ordered && !patterns.is_empty() {
                    break;
                }
            }
            if by_start {
                links.resize(key.len() - Key::HEADER, [thread, 0]);
                winners.resize(patterns.len(), thread);
            }
            if is_ordered && !patterns.is_empty() {
                break;
            }
        }

        if let Policy::ByStart(cut) = self.policy {
            let reached = Reached { key, parents: links, patterns, winners };
            let kind = program.alphabet.kind(self.direction, symbol);
            return match reached.into_cohorts(from, cut, automaton.initial, kind) {
                Some(key) => Cell::To(self.intern(key)),
                None => Cell::Dead,
            };
        }
        let threads = key.len() - Key::HEADER;
        if threads + patterns.len() == 0 {
            return Cell::Dead;
        }
        if self.policy == Policy::All {
            key[Key::HEADER..].sort_unstable();
            patterns.sort_unstable();
            patterns.dedup();
        }
        key.extend_from_slice(patterns);
        let is_direct = self.policy == Policy::Direct;
        let had_matched = from.0[1] & HAS_MATCHED != 0;
        let action = (is_direct && !had_matched).then(|| take_action(links, follow)).flatten();
        let marks = links.iter().map(|link| link[1] as usize).max().unwrap_or(0);
        for &[head, trail] in links.iter().chain(&follow.marks[..marks]) {
            key.extend([head, if trail == 0 { 0 } else { trail + links.len() as Trail }]);
        }
        key.extend(action);
        let has_matched = is_direct && (had_matched || !patterns.is_empty());
        let kind = match threads {
            0 => 0,
            _ => {
                program.alphabet.kind(self.direction, symbol)
                    | if has_matched { HAS_MATCHED as usize } else { 0 }
            }
        };
        let header = [key.len(), kind, threads, patterns.len()];
        key[..Key::HEADER].copy_from_slice(&header.map(|word| word as u32));
        Cell::To(self.intern(key))
    }
}

/// Takes the marks off `links`, if all have the same one or two. Whichever thread wins then has those.
fn take_action(links: &mut [Link], follow: &Follow) -> Option<Action> {
    let trail = links.first()?[1];
    let mut slots = marks_on(&follow.marks, trail).map(|slot| slot as Action);
    let action = slots.next()? | slots.next().unwrap_or(0) << 16;
    (slots.next().is_none() && links.iter().all(|link| link[1] == trail)).then(|| {
        links.iter_mut().for_each(|link| link[1] = 0);
        action
    })
}
