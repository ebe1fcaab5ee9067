//! What keeps a pattern from ever matching in one line of a few kinds of character.

use bumpalo::Bump;

use super::{Kind, Node, Options, Span, parse};

/// A construct that every match needs and that no such line can satisfy: a character or class
/// outside `alphabet`, or an anchor with text on its wrong side, as in `G^A`. `None` proves nothing.
pub fn obstacle<'p>(pattern: &'p str, options: &Options, alphabet: &str) -> Option<&'p str> {
    let arena = Bump::new();
    let root = parse(&arena, pattern, options).ok()?.root;
    let span = Line { pattern, alphabet }.obstacle(&root, Sides { before: false, after: false })?;
    pattern.get(span.range())
}

struct Line<'a> {
    pattern: &'a str,
    alphabet: &'a str,
}

/// The sides of a construct on which every match reads something.
#[derive(Clone, Copy)]
struct Sides {
    before: bool,
    after: bool,
}

impl Line<'_> {
    fn obstacle(&self, node: &Node<'_>, sides: Sides) -> Option<Span> {
        let is_obstacle = match node.kind {
            Kind::Char(c) => !self.alphabet.contains(c),
            Kind::Class(class) => !self.alphabet.chars().any(|c| class.contains(c.into())),
            // Each dialect has its own nodes for an anchor, but all spell it alike.
            _ => match self.pattern.get(node.span.range()) {
                Some("^" | r"\A") => sides.before,
                Some("$" | r"\z" | r"\Z") => sides.after,
                _ => return self.inside(node, sides),
            },
        };
        is_obstacle.then_some(node.span)
    }

    fn inside(&self, node: &Node<'_>, sides: Sides) -> Option<Span> {
        match node.kind {
            Kind::Repeat(repeat) if repeat.min == 0 => None,
            Kind::Look(look) if look.negated => None,
            Kind::Look(look) if look.behind => {
                self.obstacle(&look.body, Sides { before: false, ..sides })
            }
            Kind::Look(look) => self.obstacle(&look.body, Sides { after: false, ..sides }),
            Kind::Alternation(branches) => {
                branches.iter().map(|it| self.obstacle(it, sides)).reduce(|a, b| b.and(a))?
            }
            _ => {
                let (items, reads) = (node.children(), |item: &Node<'_>| item.width().min > 0);
                let (first, last) = (items.iter().position(reads), items.iter().rposition(reads));
                items.iter().enumerate().find_map(|(index, item)| {
                    let before = sides.before || first.is_some_and(|first| first < index);
                    let after = sides.after || last.is_some_and(|last| last > index);
                    self.obstacle(item, Sides { before, after })
                })
            }
        }
    }
}
