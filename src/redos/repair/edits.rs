//! Edits that may remove a fault, aimed at the repeats that were blamed for it.
//!
//! None needs to be right. The search tries each, and keeps only what it can prove.

use std::ops::Range;

use super::sets::{self, Speller};
use crate::redos::net::Ranges;
use crate::redos::verdict::Finding;
use crate::syntax::{Dialect, Kind, Node, Repeat};

/// Of each kind of thing near a repeat, this many are tried.
const NEAR: usize = 4;
const MAX_SITES: usize = 16;
/// The rounds that are left to a repeat when nothing better is found.
const BOUND: u32 = 100;

/// How much an edit would surprise a reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tact {
    /// As much as this many added characters.
    Fair(usize),
    /// It may accept far more, so it needs a proof.
    Sweeping,
    /// It bounds a repeat.
    LastResort,
}

pub(super) const PLAIN: Tact = Tact::Fair(0);
const ODD: Tact = Tact::Fair(12);

#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub(super) range: Range<usize>,
    pub(super) with: String,
    pub(super) tact: Tact,
}

impl Edit {
    pub(super) fn apply(&self, pattern: &str) -> String {
        format!("{}{}{}", &pattern[..self.range.start], self.with, &pattern[self.range.end..])
    }

    /// Where a range lies after this edit, if the edit is not inside it.
    pub(super) fn shift(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let moved = |at: usize| at + self.with.len() - self.range.len();
        let after = (self.range.end <= range.start).then(|| moved(range.start)..moved(range.end));
        after.or((range.end <= self.range.start).then(|| range.clone()))
    }
}

pub(super) struct Edits<'p> {
    pub(super) pattern: &'p str,
    pub(super) speller: &'p Speller,
    pub(super) found: Vec<Edit>,
}

/// A repeat, and the items that a match reads before and after it.
struct Site<'a> {
    node: Node<'a>,
    repeat: &'a Repeat<'a>,
    before: Vec<Node<'a>>,
    after: Vec<Node<'a>>,
    /// Those after it in its own concatenation.
    siblings: &'a [Node<'a>],
    /// The blamed repeat that it is, or lies in.
    blamed: Node<'a>,
}

pub(super) fn range(node: &Node<'_>) -> Range<usize> {
    node.span.start as usize..node.span.end as usize
}

impl<'p> Edits<'p> {
    pub(super) fn text(&self, node: &Node<'_>) -> &'p str {
        &self.pattern[range(node)]
    }

    pub(super) fn replace(&mut self, range: Range<usize>, with: &str, tact: Tact) {
        self.found.push(Edit { range, with: with.to_owned(), tact });
    }

    fn insert(&mut self, at: u32, text: &str, tact: Tact) {
        self.replace(at as usize..at as usize, text, tact);
    }

    /// Gives a repeat another quantifier, and keeps it lazy if it was.
    pub(super) fn requantify(
        &mut self,
        node: &Node<'_>,
        repeat: &Repeat<'_>,
        min: u32,
        max: Option<u32>,
        tact: Tact,
    ) {
        let lazy = if self.pattern[range(&repeat.body).end..range(node).end][1..].ends_with('?') {
            "?"
        } else {
            ""
        };
        let quantifier = match (min, max) {
            (1, Some(1)) => String::new(),
            (0, Some(1)) => format!("?{lazy}"),
            (0, None) => format!("*{lazy}"),
            (1, None) => format!("+{lazy}"),
            (_, None) => format!("{{{min},}}{lazy}"),
            (_, Some(max)) if max == min => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min},{max}}}{lazy}"),
        };
        self.replace(range(&repeat.body).end..range(node).end, &quantifier, tact);
    }

    pub(super) fn narrow(&mut self, leaf: &Node<'_>, others: &Ranges, tact: Tact) {
        let narrowed = sets::of_leaf(leaf)
            .and_then(|set| self.speller.narrowed(self.text(leaf), &set, others));
        narrowed.into_iter().for_each(|class| self.replace(range(leaf), &class, tact));
    }

    pub(super) fn against(&mut self, root: &Node<'_>, finding: &Finding) {
        let mut sites: Vec<Site<'_>> = Vec::new();
        collect(root, &finding.blame.hotspots, None, (&[], &[], &[]), &mut sites);
        sites.sort_by_key(|site| site.node.span != site.blamed.span);
        sites.truncate(MAX_SITES);
        let pumped = finding.attack.parts().iter().flat_map(|part| part.pump.chars());
        let pumped: Vec<Ranges> =
            pumped.filter(|c| !c.is_alphanumeric()).take(NEAR).map(sets::of_char).collect();
        let mut shared: Vec<Ranges> = Vec::new();
        shared.extend(
            sites
                .iter()
                .filter(|site| site.node.span == site.blamed.span)
                .take(2 * NEAR)
                .map(|site| sets::members(&site.node)),
        );
        for site in &sites {
            let rivals = rivals(site, &shared);
            self.rounds(site);
            self.factor(site);
            self.branches(site);
            self.disjoin(site, &rivals, &pumped);
            self.guard(site, &rivals, finding.blame.search);
            self.temper(site, finding.blame.search);
        }
    }

    /// `(a+)+` to `(a+)`, and the like.
    fn rounds(&mut self, &Site { ref node, repeat, .. }: &Site<'_>) {
        let Repeat { min, max, .. } = *repeat;
        if min == 0 {
            self.replace(range(node), "", PLAIN);
            self.requantify(node, repeat, 1, max, ODD);
        }
        if max != Some(1) {
            let is_pointless = min == 0 && sets::of_leaf(&repeat.body).is_some();
            self.requantify(
                node,
                repeat,
                min,
                Some(min.max(1)),
                if is_pointless { ODD } else { PLAIN },
            );
        }
        if max.is_none_or(|max| max > BOUND) && min < BOUND {
            self.requantify(node, repeat, min, Some(BOUND), Tact::LastResort);
        }
        if self.speller.dialect != Dialect::JavaScript && repeat.greedy {
            self.insert(node.span.end, "+", ODD);
            self.replace(range(node), &format!("(?>{})", self.text(node)), Tact::Fair(24));
        }
    }

    /// `\d+\.?\d*` to `\d+(?:\.\d*)?`, and `\d*\.?\d+` to `(?:\d*\.)?\d+`.
    fn factor(&mut self, site: &Site<'_>) {
        let [separator, next, ..] = site.siblings else { return };
        let Kind::Repeat(&Repeat { ref body, min: 0, max, .. }) = separator.kind else { return };
        let once = match max {
            Some(1) => self.text(body).to_owned(),
            None => format!("{}+", self.text(body)),
            Some(max) => format!("{}{{1,{max}}}", self.text(body)),
        };
        self.replace(
            range(separator).start..range(next).end,
            &format!("(?:{once}{})?", self.text(next)),
            PLAIN,
        );
        self.replace(
            range(&site.node).start..range(separator).end,
            &format!("(?:{}{once})?", self.text(&site.node)),
            PLAIN,
        );
    }

    /// Drops a branch that others cover, or makes one class of them all.
    fn branches(&mut self, site: &Site<'_>) {
        let body = &site.repeat.body;
        if sets::of_leaf(body).is_some() {
            return;
        }
        let class = self.speller.class(&sets::members(body));
        self.replace(range(body), &class, Tact::Sweeping);
        body.walk(&mut |node| {
            let Kind::Alternation(branches) = node.kind else { return };
            for pair in branches.windows(2).take(3 * NEAR) {
                self.replace(range(&pair[0]).start..range(&pair[1]).start, "", PLAIN);
                self.replace(range(&pair[0]).end..range(&pair[1]).end, "", PLAIN);
                self.insert(
                    pair[1].span.start,
                    &format!("(?!{})", self.uncaptured(&pair[..1])),
                    ODD,
                );
            }
        });
    }

    /// Takes out of a repeat what its neighbours read.
    fn disjoin(&mut self, site: &Site<'_>, rivals: &[Ranges], pumped: &[Ranges]) {
        for leaf in sets::leaves(&site.node).iter().take(NEAR) {
            rivals.iter().for_each(|rival| self.narrow(leaf, rival, PLAIN));
            pumped.iter().for_each(|c| self.narrow(leaf, c, Tact::Fair(30)));
        }
    }

    /// Lets a repeat start only where its run does, or end only where that ends.
    fn guard(&mut self, site: &Site<'_>, rivals: &[Ranges], in_search: bool) {
        let leaves = sets::leaves(&site.node);
        let own = self.speller.class(&sets::members(&site.node));
        let own = if let [only] = &leaves[..] { self.text(only) } else { &own };
        let (start, end) = (site.node.span.start, site.node.span.end);
        if own == r"\w" {
            self.insert(end, r"\b", PLAIN);
            self.insert(start, r"\b", Tact::Fair(1));
        }
        self.insert(end, &format!("(?!{own})"), PLAIN);
        let rivals: Vec<String> = rivals.iter().map(|rival| self.speller.class(rival)).collect();
        let mut behind: Vec<String> = rivals.clone();
        rivals.iter().for_each(|rival| self.insert(start, &format!("(?!{rival})"), ODD));
        let origin = site
            .before
            .iter()
            .find(|item| item.width().max > 0)
            .map_or(start, |item| item.span.start);
        if in_search {
            // In `\w+(-\w+)*@`, a start after `a-` is as needless as one after `a`.
            let near =
                || leaves.iter().take(NEAR - 1).chain(leaves.last()).map(|leaf| self.text(leaf));
            behind.extend(near().flat_map(|first| {
                near()
                    .filter(move |second| first != *second)
                    .map(move |second| format!("{first}{second}"))
            }));
            let round = self.uncaptured(&[site.repeat.body]);
            behind.push(round);
        }
        for at in [Some(start), Some(origin).filter(|_| in_search)].into_iter().flatten() {
            self.insert(at, &format!("(?<!{own})"), PLAIN);
            behind
                .iter()
                .for_each(|text| self.insert(at, &format!("(?<!{text})"), Tact::Fair(own.len())));
        }
    }

    /// Stops a repeat where the text before it, or after it, comes again.
    fn temper(&mut self, site: &Site<'_>, in_search: bool) {
        let is_fixed = |item: &&Node<'_>| matches!(item.width(), width if width.min > 0 && width.max < usize::MAX);
        let run = |items: &[Node<'_>]| {
            let skipped = items.iter().take_while(|item| item.width().min == 0).count();
            skipped..skipped + items[skipped..].iter().take_while(is_fixed).count()
        };
        let (opening, closing) = (&site.before[run(&site.before)], &site.after[run(&site.after)]);
        let previous = &site.before
            [site.before.len() - site.before.iter().rev().take_while(is_fixed).count()..];
        let round = self.text(&site.repeat.body);
        if site.repeat.max == Some(1) {
            return;
        }
        for items in [opening, previous, closing, &site.before] {
            let stop = self.uncaptured(items);
            if !stop.is_empty() {
                self.replace(range(&site.repeat.body), &format!("(?:(?!{stop}){round})"), PLAIN);
            }
        }
        // If the first `<a` in a run fails, so does every other.
        let Some((first, last)) = opening.first().zip(opening.last()).filter(|_| in_search) else {
            return;
        };
        let (class, opening) =
            (self.speller.class(&sets::members(&site.node)), self.uncaptured(opening));
        if self.speller.dialect == Dialect::JavaScript {
            self.insert(last.span.end, &format!("(?<!{opening}{class}*?{opening})"), ODD);
        }
        self.insert(
            first.span.start,
            &format!("(?<!{class})(?:(?!{opening}){class})*"),
            Tact::Fair(48),
        );
    }

    /// The text of some items, with no group that captures.
    fn uncaptured(&self, items: &[Node<'_>]) -> String {
        let of_one = |item: &Node<'_>| {
            let (mut text, mut at) = (String::new(), range(item).start);
            item.walk(&mut |node| {
                if let Kind::Group(group) = node.kind
                    && group.index.is_some()
                {
                    text = format!("{text}{}(?:", &self.pattern[at..range(node).start]);
                    at = range(&group.body).start;
                }
            });
            text + &self.pattern[at..range(item).end]
        };
        items.iter().map(of_one).collect()
    }
}

/// The sets that may compete with a repeat for a character.
fn rivals(site: &Site<'_>, shared: &[Ranges]) -> Vec<Ranges> {
    let mut rivals: Vec<Ranges> = vec![sets::first(&site.after), sets::first(&site.before)];
    rivals.extend(
        site.after
            .chunks(1)
            .take(NEAR)
            .chain(site.before.chunks(1).rev().take(NEAR - 1))
            .map(sets::first),
    );
    rivals.extend(sets::leaves(&site.blamed).iter().take(2 * NEAR).filter_map(sets::of_leaf));
    rivals.extend_from_slice(shared);
    let own = sets::members(&site.node);
    rivals.retain(|rival| sets::minus(&own, rival) != own);
    rivals.sort_unstable();
    rivals.dedup();
    rivals
}

/// `around` has the items before `node`, those after it, and those of them that are its siblings.
fn collect<'a>(
    node: &Node<'a>,
    hotspots: &[Range<usize>],
    blamed: Option<Node<'a>>,
    around: (&[Node<'a>], &[Node<'a>], &'a [Node<'a>]),
    sites: &mut Vec<Site<'a>>,
) {
    let (own, (before, after, siblings)) = (range(node), around);
    if blamed.is_none()
        && !hotspots.iter().any(|spot| own.start <= spot.start && spot.end <= own.end)
        || sites.len() > 4 * MAX_SITES
    {
        return;
    }
    let blamed = blamed.or(hotspots.contains(&own).then_some(*node));
    if let Kind::Repeat(repeat) = node.kind
        && let Some(blamed) = blamed.filter(|_| repeat.max != Some(repeat.min))
    {
        sites.push(Site {
            node: *node,
            repeat,
            before: before.to_vec(),
            after: after.to_vec(),
            siblings,
            blamed,
        });
    }
    for (index, child) in node.children().iter().enumerate() {
        let (earlier, later) = match node.kind {
            Kind::Concat(items) => (&items[..index], &items[index + 1..]),
            _ => (&[][..], &[][..]),
        };
        if !child.children().is_empty() {
            collect(
                child,
                hotspots,
                blamed,
                (&[before, earlier].concat(), &[later, after].concat(), later),
                sites,
            );
        }
    }
}
