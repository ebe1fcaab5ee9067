//! Lookaround, and the order in which each engine matches a lookbehind.

use super::Dialect::{Java, JavaScript, Pcre, Python};
use super::parser::{Opening, Parser, Purpose, Subtree};
use super::{Error, Extension, Group, Kind, Look, Node, Order, Width};

const MAX_LOOKAROUNDS: usize = 1000;
/// The longest lookbehind of varying length that PCRE takes.
const MAX_PCRE_LOOKBEHIND: usize = 255;

/// Counts that tell what a body holds, when taken before and after it.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    groups: u32,
    extensions: usize,
}

impl<'a> Parser<'a, '_> {
    pub fn tally(&self) -> Tally {
        Tally { groups: self.captures.latest, extensions: self.extensions }
    }

    /// Reads what makes a lookaround of `(?`, if that follows.
    pub fn lookaround(&mut self) -> Option<Opening<'a>> {
        [("=", false, false), ("!", false, true), ("<=", true, false), ("<!", true, true)]
            .into_iter()
            .find(|(prefix, ..)| self.cursor.eat(prefix))
            .map(|(_, behind, negated)| Opening::Look { behind, negated })
    }

    /// Makes the lookaround that was written from `start` to here.
    // Not inlined, so that the frames of the recursion stay small.
    #[inline(never)]
    pub fn look(
        &mut self,
        start: u32,
        body: Subtree<'a>,
        behind: bool,
        negated: bool,
        before: Tally,
    ) -> Result<Subtree<'a>, Error> {
        let mut look = Look { body: body.node, behind, negated, order: Order::Backward };
        if !behind || self.is(JavaScript) {
            return self.look_node(start, look, body.height);
        }
        if self.purpose == Purpose::Analysis {
            self.check_length(start, &look.body)?;
            if self.is(Java) {
                look.body = self.as_java_steps_back(start, look.body)?;
            }
        }
        let sets_groups =
            self.options.dialect.is_some() && !negated && self.captures.latest > before.groups;
        let starts_differ = sets_groups && !is_fixed(look.body.width());
        if self.extensions > before.extensions
            || starts_differ
            || sets_groups && repeats_group(&look.body, false)
            || self.purpose == Purpose::Analysis && self.repeats_choice(&look.body)
        {
            look.order = if self.is(Java) { Order::ShortestFirst } else { Order::LongestFirst };
        }
        match look.body.kind {
            // PCRE tries every start of one branch before the next branch.
            Kind::Alternation(branches) if starts_differ && self.is(Pcre) => {
                let first = self.siblings.len();
                for &branch in branches {
                    let branch =
                        self.look_node(start, Look { body: branch, ..look }, body.height)?;
                    self.siblings.push(branch.node);
                }
                let branches = self.gather(start, first, body.height + 1, Kind::Alternation)?;
                self.atomic(start, branches)
            }
            _ => self.look_node(start, look, body.height),
        }
    }

    fn look_node(&mut self, start: u32, look: Look<'a>, height: u32) -> Result<Subtree<'a>, Error> {
        self.lookarounds += 1;
        if self.lookarounds > MAX_LOOKAROUNDS {
            return self.fail(start, &format!("more than {MAX_LOOKAROUNDS} lookarounds"));
        }
        self.node(start, Kind::Look(self.arena.alloc(look)), height + 1)
    }

    /// Makes an atomic group of `(?=(x))\1`, which is how JavaScript has to write one, if the
    /// siblings from `first` on end so. It then does not matter how many texts `x` has.
    #[inline(never)]
    pub fn fold_atomic_idiom(&mut self, first: usize) {
        // Our own syntax would clear the groups in `x`, and a lookbehind may be read backward.
        if self.purpose == Purpose::Search
            && self.options.dialect.is_some()
            && !self.in_lookbehind
            && let [.., look, reference] = &mut self.siblings[first..]
            && let Kind::Look(&Look { body, behind: false, negated: false, .. }) = look.kind
            && let Kind::Group(&Group { index: Some(index), .. }) = body.kind
            && let Kind::Extension(&Extension::Backreference { group, .. }) = reference.kind
            && group == index
        {
            look.kind = Kind::Extension(self.arena.alloc(Extension::Atomic(body)));
            reference.kind = Kind::Empty;
        }
    }

    /// Whether a repeat in `node` has many paths. The steps then depend on the direction.
    fn repeats_choice(&self, node: &Node<'_>) -> bool {
        matches!(node.kind, Kind::Repeat(repeat) if repeat.max != Some(1) && !self.has_no_choice(node, &mut false))
            || node.children().iter().any(|child| self.repeats_choice(child))
    }

    /// The real engines step back by a length that they work out beforehand. A search does not.
    fn check_length(&self, start: u32, body: &Node<'_>) -> Result<(), Error> {
        let branches: &[Node<'_>] = match body.kind {
            Kind::Alternation(branches) => branches,
            _ => std::slice::from_ref(body),
        };
        let fits_pcre = |width: Width| is_fixed(width) || width.max <= MAX_PCRE_LOOKBEHIND;
        match self.options.dialect {
            Some(Java) if !self.has_java_length(body) => {
                self.fail(start, "Java sees no obvious maximum length in this lookbehind")
            }
            _ if body.has_backreference() => Ok(()),
            Some(Python) if !is_fixed(body.width()) => {
                self.fail(start, "in Python a lookbehind has one length")
            }
            Some(Pcre) if !branches.iter().map(Node::width).all(fits_pcre) => {
                self.fail(start, "in PCRE the length of a lookbehind is limited")
            }
            _ => Ok(()),
        }
    }
}

fn is_fixed(width: Width) -> bool {
    width.min == width.max
}

/// Such a group holds its leftmost round if the body is read backward.
fn repeats_group(node: &Node<'_>, in_repeat: bool) -> bool {
    let in_repeat = in_repeat || matches!(node.kind, Kind::Repeat(repeat) if repeat.max != Some(1));
    matches!(node.kind, Kind::Group(group) if in_repeat && group.index.is_some())
        || node.children().iter().any(|child| repeats_group(child, in_repeat))
}
