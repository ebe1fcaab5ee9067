//! Short texts drawn from a pattern.

use super::sets;
use crate::backtrack::contains;
use crate::redos::model::symbols::example;
use crate::redos::pattern::ranges::{minus, of_char};
use crate::redos::pattern::units::Units;
use crate::syntax::{Extension, Kind, Node, Repeat, Span, Tree, Width};

const DRAWS: u64 = 16;
/// The most further draws, for branches that those have not taken.
const FOR_BRANCHES: usize = 24;
const MAX_LEN: usize = 400;
/// What a repeat that takes both letters and spaces is likely to read, and the draws that have it.
const PHRASE: &str = "ab 1.2-3/4, c*d: e";
const PHRASE_DRAWS: u64 = 6;
/// As in `<!--`.
const MAX_DELIMITER: usize = 4;
/// The choices in one draw, which rounds that read nothing would not end.
const MAX_CHOICES: u64 = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sample {
    /// It should match if the assertions hold, and is of the most ordinary form.
    Plain,
    /// One edit away from a plain one.
    Near,
    /// It should match too, and is as people write: longer runs, with digits, spaces and marks, but
    /// none that the pattern uses to find its way.
    Everyday,
    /// A plain one with another character after a backslash. It counts if it is matched whole.
    Escape,
    /// Two plain ones, as a search meets them.
    Row,
    /// It should match too, but has longer runs, with spaces and the pattern's own punctuation.
    Varied,
}

/// What the classes of one draw give.
enum Filling<'m> {
    Plain,
    Marks(&'m [char]),
    Phrase(&'m str),
}

pub(super) fn draw(tree: &Tree<'_>) -> Vec<(Sample, String)> {
    let mut written: Vec<char> = Vec::new();
    tree.root.walk(&mut |node| match node.kind {
        Kind::Char(c) if !c.is_alphanumeric() && !written.contains(&c) => written.push(c),
        _ => {}
    });
    let lone = lone_marks(&tree.root);
    let phrase = String::from_iter(PHRASE.chars().filter(|c| !lone.contains(c)));
    let unwritten = |chars: &str| Vec::from_iter(chars.chars().filter(|c| !written.contains(c)));
    let marks = [unwritten(" .-!"), written.clone()].concat();
    let mut taken: Vec<Span> = Vec::new();
    let one = |seed: u64, filling: Filling<'_>, wanted: Option<Span>, taken: &mut Vec<Span>| {
        let (text, groups) = (String::new(), vec![String::new(); tree.groups.len()]);
        let (marks, phrase) = match filling {
            Filling::Plain => (&[][..], None),
            Filling::Marks(marks) => (marks, None),
            Filling::Phrase(phrase) => (&[][..], Some(phrase)),
        };
        let (choices, borders) = (0, Vec::new());
        let mut sampler =
            Sampler { seed, marks, phrase, borders, wanted, taken, choices, text, groups };
        sampler.node(&tree.root);
        Units::of(tree).decode(&sampler.text)
    };
    let draws = |marks: &[char]| {
        Vec::from_iter(
            (0..DRAWS).filter_map(|seed| one(seed, Filling::Marks(marks), None, &mut Vec::new())),
        )
    };
    let mut plain =
        Vec::from_iter((0..DRAWS).filter_map(|seed| one(seed, Filling::Plain, None, &mut taken)));
    let mut rarer: Vec<String> = Vec::new();
    tree.root.walk(&mut |node| {
        let Kind::Alternation(branches) = node.kind else { return };
        for branch in branches {
            if rarer.len() < FOR_BRANCHES && !taken.contains(&branch.span) {
                rarer.extend(one(1, Filling::Plain, Some(branch.span), &mut taken));
            }
        }
    });
    let near = plain.iter().enumerate().map(|(i, text)| near(i, text)).chain([String::new()]);
    let lacking = |&mark: &char| {
        plain.iter().find(|text| text.contains(mark)).map(|text| text.replacen(mark, "", 1))
    };
    let near = near.chain(written.iter().filter_map(lacking));
    let rows = |between: &'static [&str]| {
        plain
            .windows(2)
            .take(6)
            .zip(between.iter().cycle())
            .map(|(pair, between)| pair.join(between))
    };
    let mut everyday = draws(&unwritten("1 2.3-4/"));
    everyday.extend(
        (1..=PHRASE_DRAWS)
            .filter_map(|seed| one(seed, Filling::Phrase(&phrase), None, &mut Vec::new())),
    );
    let longest = everyday.iter().max_by_key(|text| text.len());
    let embedded =
        Vec::from_iter(plain.iter().take(4).chain(longest).map(|text| format!("a {text} a")));
    everyday.extend(embedded);
    let varied = draws(&marks).into_iter().chain(rows(&[""]).take(2)).collect();
    let (near, rows) = (near.collect(), rows(&[" ", " a "]).collect());
    plain.extend(rarer);
    let kinds = [
        (Sample::Escape, escapes(&plain, &written)),
        (Sample::Near, near),
        (Sample::Row, rows),
        (Sample::Everyday, everyday),
        (Sample::Varied, varied),
        (Sample::Plain, plain),
    ];
    let distinct = |(sample, mut texts): (Sample, Vec<String>)| {
        texts.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        texts.dedup();
        texts.into_iter().map(move |text| (sample, text))
    };
    kinds.into_iter().flat_map(distinct).collect()
}

/// The characters that are a delimiter alone, as the `-` of `-->` is not.
fn lone_marks(node: &Node<'_>) -> Vec<char> {
    let is_char = |item: &Node<'_>| matches!(item.kind, Kind::Char(_));
    match node.kind {
        Kind::Char(c) => vec![c],
        Kind::Concat(items) => {
            let words = items.chunk_by(|a, b| is_char(a) && is_char(b));
            words.filter(|word| word.len() == 1).flatten().flat_map(lone_marks).collect()
        }
        _ => node.children().iter().flat_map(lone_marks).collect(),
    }
}

/// The marks with which `items` begin, if there are several, as in `%>`. A quote is a delimiter alone.
fn delimiter<'n, 'a: 'n>(items: impl Iterator<Item = &'n Node<'a>>) -> Vec<char> {
    let mark = |item: &Node<'_>| match item.kind {
        Kind::Char(c) if c.is_ascii_punctuation() && !"\"'`\\".contains(c) => Some(c),
        _ => None,
    };
    let marks = Vec::from_iter(items.take(MAX_DELIMITER).map_while(mark));
    if marks.len() > 1 { marks } else { Vec::new() }
}

/// What a backslash is for is to escape the pattern's own punctuation, or a letter.
fn escapes(plain: &[String], written: &[char]) -> Vec<String> {
    let parts = plain.iter().filter_map(|text| {
        let (before, after) = text.split_once('\\')?;
        Some((before, &after[after.chars().next()?.len_utf8()..]))
    });
    let escaped = || written.iter().take(6).chain(&['n']);
    parts
        .take(3)
        .flat_map(|(before, after)| escaped().map(move |c| format!("{before}\\{c}{after}")))
        .collect()
}

fn near(index: usize, text: &str) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    let at = index * 7 % chars.len().max(1);
    match index % 3 {
        0 => _ = chars.pop(),
        1 if !chars.is_empty() => _ = chars.remove(at),
        _ => chars.insert(at, '!'),
    }
    chars.into_iter().collect()
}

fn is_wide(round: &Node<'_>) -> bool {
    round.width() == Width { min: 1, max: 1 }
        && "a ".chars().all(|c| contains(&sets::members(round), c.into()))
}

struct Sampler<'m> {
    seed: u64,
    /// The characters that a class may give in place of its best. None in a plain draw.
    marks: &'m [char],
    phrase: Option<&'m str>,
    /// The marks of the nearest delimiters that have several. Each may stand alone in a phrase.
    borders: Vec<char>,
    /// A branch that the draw must take, and those that draws have taken.
    wanted: Option<Span>,
    taken: &'m mut Vec<Span>,
    choices: u64,
    text: String,
    groups: Vec<String>,
}

impl Sampler<'_> {
    /// The first draws make each choice alike, so that every repeat is seen with each count.
    fn below(&mut self, bound: usize) -> usize {
        self.choices += 1;
        let mix = |bits: u64| (bits ^ bits >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mixed = mix(mix(self.seed << 32 | self.choices)) >> 40;
        (if self.seed < 3 { self.seed } else { mixed }) as usize % bound
    }

    /// Mostly the member that prints best, and at times the next best or a mark.
    fn member(&mut self, leaf: &Node<'_>) -> char {
        let members = sets::members(leaf);
        let best = example(&members).1;
        let others = minus(&members, &of_char(best));
        let marks = Vec::from_iter(self.marks.iter().filter(|&&c| contains(&others, c.into())));
        if !marks.is_empty() && self.below(4) == 3 {
            *marks[self.below(marks.len())]
        } else if best.is_alphanumeric() && !others.is_empty() && self.below(4) == 3 {
            example(&others).1
        } else {
            best
        }
    }

    fn node(&mut self, node: &Node<'_>) {
        let start = self.text.len();
        match node.kind {
            _ if start > MAX_LEN => {}
            Kind::Char(_) | Kind::Class(_) => {
                let c = self.member(node);
                self.text.push(c);
            }
            Kind::Repeat(&Repeat { ref body, min: ..=1, max: None, .. })
                if self.phrase.is_some() && is_wide(body) =>
            {
                let members = sets::members(body);
                let alone = self.borders.iter().flat_map(|&mark| [' ', mark, ' ', 'f']);
                let phrase = self.phrase.unwrap_or_default().chars().chain(alone);
                self.text.extend(phrase.filter(|&c| contains(&members, c.into())));
            }
            Kind::Concat(items) if self.phrase.is_some() => {
                let outer = self.borders.clone();
                for (index, item) in items.iter().enumerate() {
                    let (before, after) = (items[..index].iter().rev(), items[index + 1..].iter());
                    let own = [delimiter(before), delimiter(after)].concat();
                    self.borders = if own.is_empty() { outer.clone() } else { own };
                    self.node(item);
                }
                self.borders = outer;
            }
            Kind::Repeat(repeat) => {
                let is_run = !self.marks.is_empty() && sets::of_leaf(&repeat.body).is_some();
                let more =
                    if is_run { [0, 1, 3, 4, 5, 9][self.below(6)] } else { self.below(3) as u32 };
                let rounds = repeat.min.saturating_add(more).min(repeat.max.unwrap_or(u32::MAX));
                let marks = self.marks;
                for round in 0..rounds.min(MAX_LEN as u32) {
                    self.choices += 1;
                    // A space at the edge of a run may as well belong to its neighbour.
                    let is_edge = is_run && (round == 0 || round + 1 == rounds);
                    self.marks = if is_edge { &[] } else { marks };
                    if self.choices < MAX_CHOICES {
                        self.node(&repeat.body);
                    }
                }
                self.marks = marks;
            }
            Kind::Alternation(branches) => {
                let holds = |branch: &Node<'_>| {
                    self.wanted.is_some_and(|it| {
                        branch.span.start <= it.start && it.end <= branch.span.end
                    })
                };
                let index =
                    branches.iter().position(holds).unwrap_or_else(|| self.below(branches.len()));
                if !self.taken.contains(&branches[index].span) {
                    self.taken.push(branches[index].span);
                }
                self.node(&branches[index]);
            }
            Kind::Look(look)
                if look.negated || !look.behind && self.phrase.is_none() && self.below(2) == 0 => {}
            Kind::Extension(&Extension::Backreference { group, .. }) => {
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
