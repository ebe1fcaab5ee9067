//! Short texts drawn from a pattern: matches of ordinary form, and near misses.

use super::sets;
use crate::redos::symbols::example;
use crate::syntax::{Foreign, Kind, Node, Tree, from_units};

const DRAWS: u64 = 16;
const MAX_LEN: usize = 400;

/// Texts that should match if the assertions hold, and texts that are one edit away.
pub(super) fn draw(tree: &Tree<'_>) -> [Vec<String>; 2] {
    let mut drawn: Vec<String> = Vec::new();
    for seed in 0..DRAWS {
        let mut drawer = Drawer {
            seed,
            choices: 0,
            text: String::new(),
            groups: vec![String::new(); tree.groups.len()],
        };
        drawer.node(&tree.root);
        drawn.extend(if tree.reads_units { from_units(&drawer.text) } else { Some(drawer.text) });
    }
    let mut near: Vec<String> = vec![String::new()];
    for (index, text) in drawn.iter().enumerate() {
        let mut chars: Vec<char> = text.chars().collect();
        let at = index * 7 % chars.len().max(1);
        match index % 3 {
            0 => _ = chars.pop(),
            1 if !chars.is_empty() => _ = chars.remove(at),
            _ => chars.insert(at, '!'),
        }
        near.push(chars.into_iter().collect());
    }
    [drawn, near].map(|mut texts| {
        texts.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        texts.dedup();
        texts
    })
}

struct Drawer {
    seed: u64,
    choices: u64,
    text: String,
    groups: Vec<String>,
}

impl Drawer {
    /// The first draws make each choice alike, so that every repeat is seen with each count.
    fn below(&mut self, bound: usize) -> usize {
        self.choices += 1;
        let mixed = (self.seed << 32 | self.choices).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
        (if self.seed < 3 { self.seed } else { mixed }) as usize % bound
    }

    fn node(&mut self, node: &Node<'_>) {
        let start = self.text.len();
        match node.kind {
            _ if start > MAX_LEN => {}
            Kind::Char(_) | Kind::Class(_) => {
                // The two members that print best, and mostly the first.
                let mut members = sets::members(node);
                let best = example(&members).1;
                members = sets::minus(&members, &sets::of_char(best));
                let is_second = best.is_alphanumeric() && !members.is_empty() && self.below(4) == 3;
                self.text.push(if is_second { example(&members).1 } else { best });
            }
            Kind::Repeat(repeat) => {
                let rounds = repeat
                    .min
                    .saturating_add(self.below(3) as u32)
                    .min(repeat.max.unwrap_or(u32::MAX));
                (0..rounds.min(MAX_LEN as u32)).for_each(|_| {
                    if self.choices < 10_000 {
                        self.choices += 1;
                        self.node(&repeat.body)
                    }
                });
            }
            Kind::Alternation(branches) => {
                let index = self.below(branches.len());
                self.node(&branches[index]);
            }
            Kind::Look(look) if look.negated || !look.behind && self.below(2) == 0 => {}
            Kind::Foreign(&Foreign::Backreference { group, .. }) => {
                self.text.extend(self.groups.get(group as usize).cloned())
            }
            _ => node.children().iter().for_each(|child| self.node(child)),
        }
        if let Kind::Group(group) = node.kind
            && let Some(held) = group.index.and_then(|index| self.groups.get_mut(index as usize))
        {
            *held = self.text[start..].to_owned();
        }
    }
}
