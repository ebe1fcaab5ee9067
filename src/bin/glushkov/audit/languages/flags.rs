//! Flags that are given as a number, as in Python and Java.

use tree_sitter::Node;

use super::reader::Reader;
use crate::audit::source::parts;

/// The expressions that one set of flags may be made of.
const MAX_WORK: usize = 100;

pub struct Flags {
    /// The paths of what has them as members.
    pub owners: &'static [&'static str],
    /// The names of each, its bit, and its letter.
    pub members: &'static [(&'static [&'static str], u32, &'static str)],
}

impl Flags {
    /// `None` if a bit is not known.
    pub fn letters(&self, bits: u32) -> Option<String> {
        let known = self.members.iter().fold(0, |all, flag| all | flag.1);
        let set = self.members.iter().filter(|flag| bits & flag.1 != 0);
        (bits & !known == 0).then(|| set.map(|flag| flag.2).collect())
    }
}

impl<'t> Reader<'t> {
    /// The value of flags and numbers that are joined by `|` or `+`.
    pub fn bits(&self, node: Node<'t>, flags: &Flags) -> Option<u32> {
        self.bits_within(node, flags, &mut { MAX_WORK })
    }

    fn bits_within(&self, node: Node<'t>, flags: &Flags, work: &mut usize) -> Option<u32> {
        *work = work.checked_sub(1)?;
        let node = self.names.resolve(node);
        if let Some(number) = self.integer(node) {
            return Some(number);
        }
        if let (operator @ ("|" | "+"), &[left, right]) =
            (self.source.field(node, "operator"), &parts(node)[..])
        {
            let left = self.bits_within(left, flags, work)?;
            let right = self.bits_within(right, flags, work)?;
            return if operator == "|" { Some(left | right) } else { left.checked_add(right) };
        }
        let is_meant = |name: &&str| {
            let mut paths = flags.owners.iter().map(|owner| format!("{owner}.{name}"));
            // An `re` that comes by way of another module still has these flags.
            paths.any(|path| self.source.of(node) == path || self.names.refers_to(node, &path))
        };
        Some(flags.members.iter().find(|flag| flag.0.iter().any(is_meant))?.1)
    }
}
