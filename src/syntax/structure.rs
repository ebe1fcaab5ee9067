//! The branches and groups of a pattern in any syntax, by recursive descent.

use super::cursor::Cursor;
use super::parser::{Opening, Parser, Subtree};
use super::{Dialect, Error, Group, Kind, Node};

impl<'a, 'p> Parser<'a, 'p> {
    /// Reads the whole pattern, which may be a list.
    pub fn root(&mut self) -> Result<Node<'a>, Error> {
        let whole = self.cursor;
        let Some(separator) = self.options.separator else {
            let item = self.item(whole)?;
            return self.framed(item.node);
        };
        let (mut start, mut height) = (0, 0);
        for text in whole.rest().split(separator) {
            let item = self.item(whole.within(start..start + text.len()))?;
            height = height.max(item.height);
            self.siblings.push(item.node);
            start += text.len() + separator.len_utf8();
        }
        let items = self.gather(0, 0, height, Kind::Alternation)?;
        self.framed(items.node)
    }

    /// A backreference may come before its group, so a pattern that has one is read twice.
    fn item(&mut self, start: Cursor<'p>) -> Result<Subtree<'a>, Error> {
        let counts = (self.nodes_left, self.lookarounds, self.extensions);
        let mut item = self.reading(start)?;
        if self.needs_all_captures {
            (self.nodes_left, self.lookarounds, self.extensions) = counts;
            self.all_captures = Some(std::mem::take(&mut self.captures));
            item = self.reading(start)?;
            (self.all_captures, self.needs_all_captures) = (None, false);
        }
        self.earlier_names.append(&mut std::mem::take(&mut self.captures).names);
        Ok(item)
    }

    fn reading(&mut self, start: Cursor<'p>) -> Result<Subtree<'a>, Error> {
        (self.cursor, self.leading_flags_end) = (start, start.offset());
        if self.is(Dialect::Pcre) {
            self.leading_options()?;
        }
        let item = self.alternation(0, false)?;
        match self.cursor.peek() {
            Some(_) => Err(self.cursor.error_here("this `)` closes no group")),
            None => Ok(item),
        }
    }

    /// Reads up to a `)` or the end. `depth` groups are open.
    fn alternation(&mut self, depth: u32, resets_groups: bool) -> Result<Subtree<'a>, Error> {
        let (start, first) = (self.cursor.offset(), self.siblings.len());
        let (outer, groups_before) = (self.earlier_branches.len(), self.captures.latest);
        let (mut height, mut last_group) = (0, 0);
        loop {
            let branch = self.concat(depth)?;
            height = height.max(branch.height);
            last_group = last_group.max(self.captures.latest);
            self.siblings.push(branch.node);
            self.earlier_branches.truncate(outer);
            if !self.cursor.eat("|") {
                self.captures.latest = last_group;
                return self.gather(start, first, height, Kind::Alternation);
            }
            if resets_groups {
                self.captures.latest = groups_before;
            } else if self.is(Dialect::JavaScript) {
                self.earlier_branches.push(start..self.cursor.offset());
            }
        }
    }

    fn concat(&mut self, depth: u32) -> Result<Subtree<'a>, Error> {
        let (start, first) = (self.cursor.offset(), self.siblings.len());
        let mut height = 0;
        while let Some(part) = match self.options.dialect {
            Some(_) => self.dialect_piece(depth)?,
            None => self.piece(depth)?,
        } {
            height = height.max(part.height);
            self.siblings.push(part.node);
            if matches!(part.node.kind, Kind::Extension(_)) {
                self.fold_atomic_idiom(first);
            }
        }
        self.gather(start, first, height, Kind::Concat)
    }

    /// Makes one node of the siblings from `first` on.
    pub fn gather(
        &mut self,
        start: u32,
        first: usize,
        height: u32,
        kind: fn(&'a [Node<'a>]) -> Kind<'a>,
    ) -> Result<Subtree<'a>, Error> {
        let subtree = match self.siblings[first..] {
            [] => self.node(start, Kind::Empty, 0),
            [node] => Ok(Subtree { node, height }),
            ref nodes => self.node(start, kind(self.arena.alloc_slice_copy(nodes)), height + 1),
        };
        self.siblings.truncate(first);
        subtree
    }

    /// Reads what follows the `(` at `start`.
    pub fn group(&mut self, start: u32, depth: u32) -> Result<Subtree<'a>, Error> {
        let outer_flags = self.cursor.flags;
        let opening = match self.options.dialect {
            Some(dialect) => self.dialect_opening(start, dialect)?,
            None => self.opening(start)?,
        };
        let index = match opening {
            Opening::Whole(kind) => return self.node(start, kind, 0),
            Opening::Group { index } => index,
            _ => None,
        };
        self.check_nesting(start, depth)?;
        let open = index.filter(|_| self.options.dialect.is_some());
        self.captures.open.extend(open);
        let (before, in_lookbehind) = (self.tally(), self.in_lookbehind);
        if let Opening::Look { behind, .. } = opening {
            self.in_lookbehind = behind;
        }
        let body = self.alternation(depth, matches!(opening, Opening::BranchReset))?;
        if !self.cursor.eat(")") {
            return Err(self.unclosed_group(start));
        }
        self.captures.open.pop_if(|_| open.is_some());
        (self.cursor.flags, self.in_lookbehind) = (outer_flags, in_lookbehind);
        match opening {
            Opening::Look { behind, negated } => self.look(start, body, behind, negated, before),
            Opening::Atomic => self.atomic(start, body),
            _ => self.plain_group(start, body, index),
        }
    }

    // Apart from `group`, so that the frames of the recursion stay small without optimisation.
    fn plain_group(
        &mut self,
        start: u32,
        body: Subtree<'a>,
        index: Option<u32>,
    ) -> Result<Subtree<'a>, Error> {
        let index = index.map(|index| self.in_tree(index));
        let group = self.arena.alloc(Group { body: body.node, index });
        self.node(start, Kind::Group(group), body.height + 1)
    }
}
