//! Backreferences, in any syntax.

use super::captures::Captures;
use super::hints::Refusal;
use super::options::Flag;
use super::parser::Parser;
use super::{Case, Class, Comparison, Dialect, Error, Extension, Group, Kind};

const SHARED_NAME: Refusal = Refusal {
    what: "a backreference to a name that several groups have",
    instead: "refer to each group by its number, as in `(?:\\1|\\2)`",
};

/// Matches nowhere.
pub(super) const NEVER: Kind<'static> = Kind::Class(&Class { ranges: &[], raw: false });

impl<'a, 'p> Parser<'a, 'p> {
    /// The groups of the whole pattern. The first reading has none, and asks for a second.
    pub fn all_captures(&mut self) -> Option<&Captures<'p>> {
        self.needs_all_captures = true;
        self.all_captures.as_ref()
    }

    /// The backreference to `group` that was written from `start` to here.
    pub fn reference(&mut self, start: u32, group: u32) -> Result<Kind<'a>, Error> {
        let is_python = self.is(Dialect::Python);
        if let Some(all) = self.all_captures().map(Captures::len) {
            let known = if is_python { self.captures.len() } else { all };
            if group > known && self.is(Dialect::Java) {
                return self.test("(?!)");
            } else if group == 0 || group > known {
                return self.fail(start, "there is no such group");
            } else if is_python && self.captures.open.contains(&group) {
                return self.fail(start, "this group is still open");
            }
        }
        let case = match self.options.dialect {
            Some(_) if self.case() == Case::Python => Case::Lowercase,
            Some(_) => self.case(),
            None if !self.cursor.has(Flag::IgnoreCase) => Case::Exact,
            None if self.cursor.has(Flag::Unicode) => Case::Unicode,
            None => Case::Ascii,
        };
        self.extensions += 1;
        let group = self.in_tree(group);
        let comparison = Comparison { case, of_bases: self.options.nucleotides.is_some() };
        Ok(Kind::Extension(self.arena.alloc(Extension::Backreference { group, comparison })))
    }

    pub fn named_reference(&mut self, start: u32, name: &str) -> Result<Kind<'a>, Error> {
        let Some(all) = &self.all_captures else { return self.reference(start, 1) };
        let known = if self.is(Dialect::Java) { &self.captures } else { all };
        match known.named(name).map(|named| named.indices.clone()).as_deref() {
            Some(&[group]) => self.reference(start, group),
            // At most one of them is set, and the others match the empty string.
            Some(groups) if self.is(Dialect::JavaScript) => {
                let first = self.siblings.len();
                for &group in groups {
                    let reference = self.reference(start, group)?;
                    let reference = self.node(start, reference, 0)?;
                    self.siblings.push(reference.node);
                }
                let all = self.gather(start, first, 0, Kind::Concat)?;
                Ok(Kind::Group(self.arena.alloc(Group { body: all.node, index: None })))
            }
            Some(_) => self.refuse(start, &SHARED_NAME),
            None => self.fail(start, "no group has this name"),
        }
    }
}
