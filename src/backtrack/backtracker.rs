//! Runs a program on a text.

use std::ops::{Range, RangeInclusive};

use super::budget::{Budget, OutOfBudget};
use super::program::{GROUP_REGISTERS, Op, Program, Starts};
use super::text::{self, Member};
use crate::syntax::{Comparison, Dialect, Tree};

const MAX_CHAR_LEN: usize = 4;

/// The range of each group that took part in a match. Group 0 is the match itself.
pub type GroupRanges = Vec<Option<Range<usize>>>;

/// Tries the paths through a pattern one by one, the preferred path first.
pub struct Backtracker<'a> {
    program: Program<'a>,
    groups: usize,
    utf8: bool,
    /// A match must end where the text does.
    whole: bool,
    /// Those of the groups, and then those of the moves that have one.
    registers: Vec<Option<usize>>,
    stack: Vec<Frame>,
    steps: u64,
    budget: Budget,
}

enum Frame {
    /// A path not yet tried.
    Resume { op: usize, at: usize },
    /// What a register held before the current path wrote to it.
    Restore { register: usize, value: Option<usize> },
}

impl<'a> Backtracker<'a> {
    /// With `utf8`, no match starts inside a character.
    ///
    /// The budget bounds the time and memory of this call and all later ones together. It pays
    /// for every move, not just for steps: `(|){30}\b\B` is slow without testing a character.
    pub fn new(tree: &Tree<'a>, utf8: bool, budget: u64) -> Result<Backtracker<'a>, OutOfBudget> {
        let mut budget = Budget(budget);
        let program = Program::new(tree, &mut budget)?;
        let registers = vec![None; program.registers];
        let groups = tree.groups.len();
        Ok(Backtracker {
            program,
            groups,
            utf8,
            whole: false,
            registers,
            stack: Vec::new(),
            steps: 0,
            budget,
        })
    }

    /// Makes a path fail unless it ends where the text does.
    pub fn require_whole(&mut self) {
        self.whole = true;
    }

    /// Replaces what is left of the budget, and returns that.
    pub fn replace_budget(&mut self, budget: u64) -> u64 {
        std::mem::replace(&mut self.budget.0, budget)
    }

    pub(crate) fn program(&self) -> &Program<'a> {
        &self.program
    }

    /// Whether these assertions and lookarounds hold at `at`. The caller's `work` is charged too.
    pub(crate) fn passes(
        &mut self,
        tests: &[usize],
        text: &[u8],
        at: usize,
        work: usize,
    ) -> Result<bool, OutOfBudget> {
        self.budget.spend(work)?;
        self.unwind(0);
        tests.iter().try_fold(true, |all, &op| {
            Ok(all
                && match self.program.ops[op] {
                    Op::Assert { assertion, .. } => text::holds(text, at, assertion),
                    Op::Look { body, negated, ref marks, starts, .. } => {
                        self.look(text, at, body, marks.clone(), starts)? != negated
                    }
                    _ => true,
                })
        })
    }

    /// The number of character tests made so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Every span, by end and then by start.
    #[cfg(feature = "testing")]
    pub fn spans(&mut self, text: &[u8]) -> Result<Vec<Range<usize>>, OutOfBudget> {
        let mut spans = Vec::new();
        for start in self.starts(text, 0) {
            self.begin(start);
            while let Some(end) = self.next_path(text, 0)? {
                spans.push(start..end);
            }
        }
        spans.sort_unstable_by_key(|span| (span.end, span.start));
        spans.dedup();
        Ok(spans)
    }

    /// The preferred match among those that begin exactly at `start`.
    pub fn match_at(
        &mut self,
        text: &[u8],
        start: usize,
    ) -> Result<Option<GroupRanges>, OutOfBudget> {
        self.match_ending(text, start, if self.whole { text.len() } else { 0 }..=text.len())
    }

    /// The preferred match among those that begin at `start` and end at one of the `ends`.
    /// Assertions see the whole text.
    pub fn match_ending(
        &mut self,
        text: &[u8],
        start: usize,
        ends: RangeInclusive<usize>,
    ) -> Result<Option<GroupRanges>, OutOfBudget> {
        if !can_start(text, start, self.utf8) {
            return Ok(None);
        }
        self.begin(start);
        let end = loop {
            match self.next_path(text, 0)? {
                Some(end) if !ends.contains(&end) => {}
                Some(end) => break end,
                None => return Ok(None),
            }
        };
        self.budget.spend(self.groups)?;
        let ends = self.registers.chunks(GROUP_REGISTERS).take(self.groups).skip(1);
        let groups = ends.map(|ends| Some(ends[0]?..ends[1]?));
        Ok(Some([Some(start..end)].into_iter().chain(groups).collect()))
    }

    /// The leftmost-first match that begins at or after `at`.
    pub fn find_at(&mut self, text: &[u8], at: usize) -> Result<Option<GroupRanges>, OutOfBudget> {
        self.starts(text, at).find_map(|start| self.match_at(text, start).transpose()).transpose()
    }

    /// Every match of an iteration, by the rule of the tree's syntax for what follows an empty one.
    #[cfg(feature = "testing")]
    pub fn find_all(&mut self, text: &[u8]) -> Result<Vec<GroupRanges>, OutOfBudget> {
        let dialect = self.program.dialect;
        let (mut all, mut at, mut last_end) = (Vec::new(), 0, None);
        while let Some(groups) = self.find_at(text, at)? {
            let whole = groups[0].clone().unwrap_or_default();
            // The `regex` crate reports no empty match where the last match ended.
            if dialect.is_some() || last_end != Some(whole.end) {
                all.push(groups);
            }
            at = whole.end + usize::from(whole.is_empty());
            last_end = Some(whole.end);
            if whole.is_empty()
                && dialect.is_some_and(Dialect::retries_after_empty_match)
                && let Some(longer) = self.match_ending(text, whole.end, at..=text.len())?
            {
                at = longer[0].clone().unwrap_or_default().end;
                all.push(longer);
            }
        }
        Ok(all)
    }

    fn starts<'t>(&self, text: &'t [u8], from: usize) -> impl Iterator<Item = usize> + use<'t> {
        let utf8 = self.utf8;
        (from..=text.len()).filter(move |&at| can_start(text, at, utf8))
    }

    fn begin(&mut self, start: usize) {
        self.unwind(0);
        self.stack.push(Frame::Resume { op: self.program.start, at: start });
    }

    /// Finds the next path that succeeds among those above `floor` on the stack. Returns its end.
    fn next_path(&mut self, text: &[u8], floor: usize) -> Result<Option<usize>, OutOfBudget> {
        while let Some((op, at)) = self.backtrack(floor) {
            if let Some(end) = self.follow(text, op, at)? {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    /// Undoes the current path as far as its last choice, and returns the way not taken there.
    fn backtrack(&mut self, floor: usize) -> Option<(usize, usize)> {
        while self.stack.len() > floor {
            match self.stack.pop()? {
                Frame::Resume { op, at } => return Some((op, at)),
                Frame::Restore { register, value } => self.registers[register] = value,
            }
        }
        None
    }

    fn unwind(&mut self, floor: usize) {
        while self.backtrack(floor).is_some() {}
    }

    fn write(&mut self, register: usize, value: Option<usize>) {
        let value = std::mem::replace(&mut self.registers[register], value);
        self.stack.push(Frame::Restore { register, value });
    }

    /// Follows one path until it succeeds or fails, leaving its other choices on the stack.
    fn follow(
        &mut self,
        text: &[u8],
        mut op: usize,
        mut at: usize,
    ) -> Result<Option<usize>, OutOfBudget> {
        loop {
            self.budget.spend(1)?;
            op = match self.program.ops[op] {
                Op::Accept => return Ok(Some(at)),
                Op::Read { member, backward, written, next } => {
                    self.steps += u64::from(written.is_some());
                    let Some(after) = text::read(text, at, member, backward) else {
                        return Ok(None);
                    };
                    at = after;
                    next
                }
                Op::Assert { assertion, next, .. } if text::holds(text, at, assertion) => next,
                Op::Assert { .. } => return Ok(None),
                Op::Open { group, next } => {
                    self.write(GROUP_REGISTERS * group + 2, Some(at));
                    next
                }
                Op::Close { group, backward, next } => {
                    let first = GROUP_REGISTERS * group;
                    self.write(first + usize::from(backward), self.registers[first + 2]);
                    self.write(first + usize::from(!backward), Some(at));
                    next
                }
                Op::Clear { ref marks, next } => {
                    self.clear(marks.clone())?;
                    next
                }
                // Back at a choice without having read anything: this would loop for ever.
                Op::Choose { register: Some(register), .. }
                    if self.registers[register] == Some(at) =>
                {
                    return Ok(None);
                }
                Op::Choose { register, first, second } => {
                    register.into_iter().for_each(|register| self.write(register, Some(at)));
                    self.stack.push(Frame::Resume { op: second, at });
                    first
                }
                Op::Enter { register, next } => {
                    self.write(register, Some(at));
                    next
                }
                Op::Leave { register, next, .. } if self.registers[register] != Some(at) => next,
                Op::Leave { empty: Some(empty), .. } => empty,
                Op::Leave { .. } => return Ok(None),
                Op::Fence { register, next } => {
                    self.write(register, Some(self.stack.len()));
                    next
                }
                Op::Commit { register, next } => {
                    let fence = self.registers[register].unwrap_or(0);
                    self.budget.spend(self.stack.len() - fence)?;
                    let inside = self.stack.split_off(fence);
                    self.stack.extend(
                        inside.into_iter().filter(|frame| matches!(frame, Frame::Restore { .. })),
                    );
                    next
                }
                Op::Compare { group, comparison, backward, next, .. } => {
                    let Some(after) = self.compare(text, at, group, comparison, backward)? else {
                        return Ok(None);
                    };
                    at = after;
                    next
                }
                Op::Look { body, negated, ref marks, starts, next, .. } => {
                    if self.look(text, at, body, marks.clone(), starts)? == negated {
                        return Ok(None);
                    }
                    next
                }
            };
        }
    }

    fn clear(&mut self, marks: Range<usize>) -> Result<(), OutOfBudget> {
        self.budget.spend(marks.len())?;
        marks.for_each(|register| self.write(register, None));
        Ok(())
    }

    /// Reads the text of `group` again, a step for each character.
    fn compare(
        &mut self,
        text: &[u8],
        mut at: usize,
        group: usize,
        comparison: Comparison,
        backward: bool,
    ) -> Result<Option<usize>, OutOfBudget> {
        let Some(&[Some(mut start), Some(mut end), _]) =
            self.registers.chunks(GROUP_REGISTERS).nth(group)
        else {
            return Ok((self.program.dialect == Some(Dialect::JavaScript)).then_some(at));
        };
        while start < end {
            self.budget.spend(1)?;
            self.steps += 1;
            let (held, edge) = (&text[start..end], if backward { end - start } else { 0 });
            let (after, len) = match text::char_beside(held, edge, backward) {
                Some(c) => {
                    let mut wanted = comparison.equals(c).map(Member::Char);
                    (wanted.find_map(|c| text::read(text, at, c, backward)), c.len_utf8())
                }
                None => {
                    let byte = text::byte_beside(held, edge, backward);
                    let is_same = byte == text::byte_beside(text, at, backward);
                    (is_same.then(|| if backward { at - 1 } else { at + 1 }), 1)
                }
            };
            let Some(after) = after else { return Ok(None) };
            at = after;
            if backward { end -= len } else { start += len }
        }
        Ok(Some(at))
    }

    /// Whether `body` matches at `at`. Only its preferred path counts, and of all that the path
    /// wrote only the registers `marks` of its groups are kept.
    fn look(
        &mut self,
        text: &[u8],
        at: usize,
        body: usize,
        marks: Range<usize>,
        starts: Option<Starts>,
    ) -> Result<bool, OutOfBudget> {
        self.budget.spend(marks.len())?;
        let floor = self.stack.len();
        if self.program.dialect.is_none() {
            self.clear(marks.clone())?;
        }
        match starts {
            Some(starts) => self.step_back(at, body, starts)?,
            None => self.stack.push(Frame::Resume { op: body, at }),
        }
        loop {
            match self.next_path(text, floor)? {
                Some(end) if starts.is_some() && end != at => {}
                Some(_) => break,
                None => return Ok(false),
            }
        }
        let values = self.registers[marks.clone()].to_vec();
        self.unwind(floor);
        marks.zip(values).for_each(|(register, value)| self.write(register, value));
        Ok(true)
    }

    /// Leaves a path for each start of a lookbehind on the stack, the preferred one on top.
    fn step_back(
        &mut self,
        at: usize,
        body: usize,
        Starts { width, longest_first }: Starts,
    ) -> Result<(), OutOfBudget> {
        let farthest = at.saturating_sub(width.max.saturating_mul(MAX_CHAR_LEN));
        self.budget.spend(at - farthest)?;
        // A start inside a character fails at its first step, unless that reads a byte.
        let starts = (farthest..=at).filter(|start| at - start >= width.min);
        let paths = starts.map(|at| Frame::Resume { op: body, at });
        if longest_first {
            self.stack.extend(paths.rev())
        } else {
            self.stack.extend(paths)
        }
        Ok(())
    }
}

fn can_start(text: &[u8], at: usize, utf8: bool) -> bool {
    !utf8 || !text::is_inside_character(text, at)
}
