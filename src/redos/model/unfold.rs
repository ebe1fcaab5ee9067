//! Builds the ordered NFA, by unfolding the backtracker's moves with all that it remembers.

use hashbrown::HashMap;

use super::graph::{Id, Numbering};
use super::nfa::{Mark, Node, OrderedNfa, Outcome, Read, Role};
use crate::backtrack::{GROUP_REGISTERS, Member, Op, Program};
use crate::redos::budget::{Budget, Budgeted, OutOfBudget};
use crate::redos::pattern::drive::Drive;
use crate::redos::pattern::ranges::{Ranges, merged};
use crate::redos::pattern::references::{Held, References};
use crate::redos::pattern::units::Units;
use crate::syntax::{self, Assertion, Case, Comparison, Dialect, Span, Tree};

const NODE_WORK: usize = 40;
/// Following groups may multiply the nodes by this much.
const MAX_GROWTH: usize = 20;
/// What stands for a backreference counts its characters up to here.
const MAX_COUNTED: usize = 8;

const ACCEPT: Id = 0;
const FAIL: Id = 1;

/// A move, and what the backtracker remembers on reaching it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    op: usize,
    /// How many of the rounds around it have read nothing yet. They are the innermost.
    /// In a loop over all matches, the match counts as the outermost.
    fresh: u16,
    /// It follows an empty match at the same offset, and so may not be empty itself.
    is_retry: bool,
    /// The atomic groups around it, within its lookaround if it is in one.
    depth: u8,
    in_look: bool,
    held: Id,
}

impl OrderedNfa {
    /// One NFA for all of `trees`, which must be in a dialect.
    pub(crate) fn new(
        trees: &[&Tree<'_>],
        drive: Drive,
        budget: &mut Budget,
    ) -> Budgeted<OrderedNfa> {
        OrderedNfa::unfolded(trees, drive, true, budget)
    }

    /// Without `follows`, every backreference is approximated, which takes far fewer nodes.
    pub(crate) fn unfolded(
        trees: &[&Tree<'_>],
        drive: Drive,
        follows: bool,
        budget: &mut Budget,
    ) -> Budgeted<OrderedNfa> {
        let mut nfa = OrderedNfa { nodes: vec![Node::Accept, Node::Fail], ..OrderedNfa::default() };
        let mut classes: Numbering<Ranges> = Numbering::default();
        for tree in trees {
            let mut writing = Budget(budget.0 / NODE_WORK as u64);
            let program = Program::with_backward_lookbehinds(tree, &mut writing)?;
            let before = nfa.nodes.len();
            let mut unfold = |follow: bool, budget: &mut Budget| {
                nfa.nodes.truncate(before);
                Unfolder::new(&mut nfa.nodes, &mut classes, &tree.root, &program, drive, follow)
                    .root(budget)
            };
            let (root, every_start) = unfold(follows, budget).or_else(|_| unfold(false, budget))?;
            nfa.roots.push(root);
            nfa.every_start = every_start;
            nfa.units = Units::of(tree);
        }
        nfa.classes = classes.keys;
        nfa.finish();
        Ok(nfa)
    }
}

struct Unfolder<'n, 'a> {
    nodes: &'n mut Vec<Node>,
    classes: &'n mut Numbering<Ranges>,
    program: &'n Program<'a>,
    drive: Drive,
    references: References,
    helds: Numbering<Vec<Held>>,
    ids: HashMap<Point, Id>,
    /// The classes of the tree, by address: large ones are slow to hash.
    known_classes: HashMap<*const syntax::Class<'a>, Id>,
    pending: Vec<(Point, Id)>,
    /// Where a loop over all matches goes on: after a match that read something, and an empty one.
    resumes: [Id; 2],
    has_empty_match: bool,
}

impl<'n, 'a> Unfolder<'n, 'a> {
    fn new(
        nodes: &'n mut Vec<Node>,
        classes: &'n mut Numbering<Ranges>,
        root: &syntax::Node<'_>,
        program: &'n Program<'a>,
        drive: Drive,
        follow: bool,
    ) -> Self {
        let references = References::new(root, program, follow);
        let mut helds: Numbering<Vec<Held>> = Numbering::default();
        helds.id(vec![Held::Unset; references.followed.len()]);
        let (ids, known_classes, pending) = Default::default();
        Unfolder {
            nodes,
            classes,
            program,
            drive,
            references,
            helds,
            ids,
            known_classes,
            pending,
            resumes: [FAIL; 2],
            has_empty_match: false,
        }
    }

    /// The root, and `OrderedNfa::every_start`.
    fn root(mut self, budget: &mut Budget) -> Budgeted<(Id, Option<Id>)> {
        let most = self.nodes.len() + MAX_GROWTH * (self.program.ops.len() + 100);
        let Drive { scans, iterates, .. } = self.drive;
        if iterates {
            self.resumes = [(); 2].map(|()| self.push(Node::Fail));
        }
        let start = self.attempt(false, most, budget)?;
        if !iterates {
            let root = if scans { self.scanning(|scan| Node::Fork(start, scan)) } else { start };
            return Ok((root, None));
        }
        let retries = self.program.dialect.is_some_and(Dialect::retries_after_empty_match);
        let retry =
            if retries && self.has_empty_match { self.attempt(true, most, budget)? } else { FAIL };
        let [root, after_empty] = self.resumes;
        let skip = self.scan(root);
        self.nodes[root as usize] = Node::Fork(start, if scans { skip } else { FAIL });
        self.nodes[after_empty as usize] = Node::Fork(retry, skip);
        let both = self.push(Node::Both(start, retry));
        Ok((root, Some(self.scanning(|scan| Node::Both(both, scan)))))
    }

    fn scan(&mut self, next: Id) -> Id {
        self.read(vec![(0, char::MAX.into())], false, Role::Scan, next)
    }

    /// A node with a scan that leads back to it.
    fn scanning(&mut self, node: impl FnOnce(Id) -> Node) -> Id {
        let scan = self.scan(self.nodes.len() as Id + 1);
        self.push(node(scan))
    }

    /// The attempt to match at one offset.
    fn attempt(&mut self, is_retry: bool, most: usize, budget: &mut Budget) -> Budgeted<Id> {
        let (op, fresh) = (self.program.start, self.drive.iterates.into());
        let start = self.id(Point { op, fresh, is_retry, depth: 0, in_look: false, held: 0 });
        while let Some((point, id)) = self.pending.pop() {
            let before = self.nodes.len();
            self.nodes[id as usize] = self.node(point)?;
            budget.spend(NODE_WORK * (self.nodes.len() - before))?;
            if self.nodes.len() > most && !self.references.followed.is_empty() {
                return Err(OutOfBudget);
            }
        }
        Ok(self.push(Node::Mark(Mark::Open(0), start)))
    }

    fn push(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() as Id - 1
    }

    fn read(&mut self, members: Ranges, backward: bool, role: Role, next: Id) -> Id {
        let class = self.classes.id(members);
        self.push(Node::Read(Read { class, backward, role, next }))
    }

    /// The node of a point. It is filled in later.
    fn id(&mut self, mut point: Point) -> Id {
        point.is_retry &= point.fresh > 0;
        loop {
            match self.program.ops[point.op] {
                Op::Enter { next, .. } => (point.op, point.fresh) = (next, point.fresh + 1),
                Op::Leave { next, .. } if point.fresh == 0 => point.op = next,
                Op::Leave { empty: Some(empty), .. } => {
                    (point.op, point.fresh) = (empty, point.fresh - 1)
                }
                Op::Leave { .. } => return FAIL,
                Op::Accept if point.in_look => return ACCEPT,
                Op::Read { .. } => break (point.fresh, point.is_retry) = (0, false),
                _ => break,
            }
        }
        if point.held != 0 {
            let needed = self.references.needed[point.op];
            point = self.changing(point, |slot, held| held.filter(|_| needed >> slot & 1 == 1));
        }
        *self.ids.entry(point).or_insert_with(|| {
            self.nodes.push(Node::Fail);
            self.pending.push((point, self.nodes.len() as Id - 1));
            self.nodes.len() as Id - 1
        })
    }

    /// `point` with other texts in its groups. `None` is unset.
    fn changing(
        &mut self,
        point: Point,
        change: impl Fn(usize, Option<Held>) -> Option<Held>,
    ) -> Point {
        let helds = self.helds.keys[point.held as usize].iter().cloned().enumerate();
        let changed =
            helds.map(|(slot, held)| change(slot, Some(held)).unwrap_or_default()).collect();
        Point { held: self.helds.id(changed), ..point }
    }

    fn node(&mut self, point: Point) -> Budgeted<Node> {
        let at = |op: usize| Point { op, ..point };
        Ok(match self.program.ops[point.op] {
            Op::Accept if self.drive.is_whole => Node::Edge { at_end: true, next: ACCEPT },
            Op::Accept if point.is_retry => Node::Fail,
            Op::Accept if self.drive.iterates => {
                self.has_empty_match |= point.fresh > 0;
                Node::Matched(self.resumes[usize::from(point.fresh > 0)])
            }
            Op::Accept => Node::Accept,
            Op::Read { member, backward, written, next } => {
                self.member(member, backward, written, at(next))
            }
            Op::Assert { assertion, next, .. } => {
                Node::Edge { at_end: assertion == Assertion::TextEnd, next: self.id(at(next)) }
            }
            Op::Open { group, next } => {
                let own = self.references.slot(group);
                let next = self.changing(at(next), |slot, held| {
                    if Some(slot) == own { Some(Held::Open(String::new())) } else { held }
                });
                Node::Mark(Mark::Open(group as u32), self.id(next))
            }
            Op::Close { group, next, .. } => {
                let own = self.references.slot(group);
                let next = self.changing(at(next), |slot, held| match held {
                    Some(Held::Open(text)) if Some(slot) == own => Some(Held::Closed(text)),
                    held => held,
                });
                Node::Mark(Mark::Close(group as u32), self.id(next))
            }
            Op::Clear { ref marks, next } => {
                let cleared: Vec<usize> = self.references.slots(marks).collect();
                let next =
                    self.changing(at(next), |slot, held| held.filter(|_| !cleared.contains(&slot)));
                let [first, count] =
                    [marks.start, marks.len()].map(|n| (n / GROUP_REGISTERS) as u32);
                Node::Mark(Mark::Clear { first, count }, self.id(next))
            }
            Op::Choose { first, second, .. } => Node::Fork(self.id(at(first)), self.id(at(second))),
            Op::Look { body, behind, negated, next, .. } => {
                let body = self.id(Point { op: body, fresh: 0, depth: 0, in_look: true, ..point });
                Node::Look { body, behind, negated, next: self.id(at(next)) }
            }
            Op::Fence { .. } if point.depth == Outcome::MAX_DEPTH => return Err(OutOfBudget),
            Op::Fence { next, .. } => {
                Node::Fence(self.id(Point { depth: point.depth + 1, ..at(next) }))
            }
            Op::Commit { next, .. } => {
                Node::Commit(self.id(Point { depth: point.depth - 1, ..at(next) }))
            }
            Op::Compare { group, comparison: Comparison { case, .. }, backward, written, next } => {
                let first = match self.references.slot(group) {
                    Some(slot) => self.compare(slot, case, backward, written, at(next)),
                    None => self.approximate(group, case, backward, written, at(next)),
                };
                Node::Fork(first, FAIL)
            }
            Op::Enter { .. } | Op::Leave { .. } => unreachable!("`id` passes over these"),
        })
    }

    fn member(
        &mut self,
        member: Member<'a>,
        backward: bool,
        written: Option<Span>,
        next: Point,
    ) -> Node {
        let class = match member {
            Member::Char(c) => self.classes.id(vec![(c.into(), c.into())]),
            Member::Of(class) => *self
                .known_classes
                .entry(class)
                .or_insert_with(|| self.classes.id(class.ranges.to_vec())),
        };
        let is_open =
            self.helds.keys[next.held as usize].iter().any(|held| matches!(held, Held::Open(_)));
        let Some(written) = written.filter(|_| is_open) else {
            let role = written.map_or(Role::Assertion, Role::Step);
            return Node::Read(Read { class, backward, role, next: self.id(next) });
        };
        // The step is made once, by a read that nothing passes, and then each member has its arm.
        let members = self.classes.keys[class as usize]
            .clone()
            .into_iter()
            .flat_map(|(low, high)| low..=high);
        let arms = members.filter_map(char::from_u32).fold(FAIL, |others, c| {
            let next = self.changing(next, |_, held| match held {
                Some(Held::Open(text)) => Some(Held::Open(format!("{text}{c}"))),
                held => held,
            });
            let next = self.id(next);
            let arm = self.read(vec![(c.into(), c.into())], backward, Role::Arm(written), next);
            self.push(Node::Fork(arm, others))
        });
        Node::Fork(self.read(Vec::new(), backward, Role::Step(written), FAIL), arms)
    }

    fn compare(
        &mut self,
        slot: usize,
        case: Case,
        backward: bool,
        written: Span,
        next: Point,
    ) -> Id {
        let mut text: Vec<char> = match &self.helds.keys[next.held as usize][slot] {
            Held::Closed(text) => text.chars().collect(),
            _ if self.program.dialect == Some(Dialect::JavaScript) => Vec::new(),
            _ => return FAIL,
        };
        if !backward {
            text.reverse();
        }
        let last = self.id(if text.is_empty() { next } else { Point { fresh: 0, ..next } });
        text.into_iter().fold(last, |next, c| {
            let members = merged(case.equals(c).map(|c| (c.into(), c.into())).collect());
            self.read(members, backward, Role::Step(written), next)
        })
    }

    /// Reads any text that the group could hold, and then may fail anyway.
    fn approximate(
        &mut self,
        group: usize,
        case: Case,
        backward: bool,
        written: Span,
        next: Point,
    ) -> Id {
        let Some(referred) = self.references.referred(group) else { return FAIL };
        let (members, width) = (referred.members(case), referred.width);
        let [empty, after] = [next, Point { fresh: 0, ..next }].map(|point| {
            let next = self.id(point);
            self.push(Node::Maybe(next))
        });
        let read = |this: &mut Self, next: Id| {
            this.read(members.clone(), backward, Role::Step(written), next)
        };
        let (mut first, mut count) = (after, width.max);
        if width.max > MAX_COUNTED {
            let again = read(self, self.nodes.len() as Id + 1);
            (first, count) = (self.push(Node::Fork(after, again)), width.min.clamp(1, MAX_COUNTED));
        }
        for done in (0..count).rev() {
            first = read(self, first);
            if done >= width.min.max(1) {
                first = self.push(Node::Fork(after, first));
            }
        }
        let may_be_empty = width.min == 0 || self.program.dialect == Some(Dialect::JavaScript);
        if may_be_empty { self.push(Node::Fork(empty, first)) } else { first }
    }
}
