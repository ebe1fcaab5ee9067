//! Edits that may remove a fault, aimed at the repeats that were blamed for it.
//!
//! None needs to be right. The search tries each, and keeps only what it can prove.

use std::ops::RangeInclusive;

use super::edit::{Edits, ODD, PLAIN, Penalty};
use super::equivalence::Equivalence;
use super::sets;
use super::sites::{NEAR, Site, competitors, sites};
use crate::backtrack::contains;
use crate::redos::growth::ambiguity::Order;
use crate::redos::growth::verdict::Finding;
use crate::redos::pattern::ranges::{Ranges, minus, of_char};
use crate::syntax::{Dialect, Kind, Node, Repeat};

/// The rounds that are left to a repeat when nothing better is found. A search may try them all
/// from each start, at two steps a round, and that must stay under the rate allowed to a repair.
const BOUND: u32 = 64;
/// For deleting a part, which must be of no use to any match.
const IDLE: Penalty = Penalty::NeedsProof(Equivalence::FirstMatch, 0);

/// A class with no more printable members was listed by its author, who meant each.
const LISTED: usize = 9;

/// To take `others` out of a class is to delete a branch, if that takes most of it, a listed member,
/// or a part of the alphabet.
fn narrowing(leaf: &Node<'_>, others: &Ranges, surprise: usize) -> Penalty {
    let members = sets::members(leaf);
    let rest = minus(&members, others);
    let counts = |chars: RangeInclusive<char>| {
        [&members, &rest].map(|set| chars.clone().filter(|&c| contains(set, c.into())).count())
    };
    let splits = |[all, left]: [usize; 2]| 0 < left && left < all;
    let [all, left] = counts(' '..='~');
    let is_much = left < all && (all <= LISTED || 2 * left < all);
    match is_much || ['a'..='z', 'A'..='Z', '0'..='9'].map(counts).into_iter().any(splits) {
        true => Penalty::NeedsProof(Equivalence::FirstMatch, surprise),
        false => Penalty::Chars(surprise),
    }
}

impl Edits<'_> {
    pub(super) fn against(&mut self, root: &Node<'_>, finding: &Finding) {
        let sites = sites(root, &finding.blame.hotspots);
        let pumped = finding.attack.parts().iter().flat_map(|part| part.pump.chars());
        let pumped: Vec<Ranges> = pumped
            .filter(|&c| !c.is_alphanumeric() && self.pattern.contains(c))
            .take(NEAR)
            .map(of_char)
            .collect();
        let blamed = sites.iter().filter(|site| site.node.span == site.blamed.span);
        let shared: Vec<Ranges> =
            blamed.take(2 * NEAR).map(|site| sets::members(&site.node)).collect();
        for site in &sites {
            let competitors = competitors(site, &shared);
            self.rounds(site);
            if finding.measured.order != Order::Exponential {
                self.bound(site);
            }
            self.flatten(site);
            self.factor(site);
            self.peel(site, &competitors);
            self.branches(site);
            self.disjoin(site, &competitors, &pumped);
            self.guard(site, &competitors, finding.blame.search);
            self.temper(site, finding.blame.search);
            if site.node.span == site.blamed.span {
                self.look_ahead(site, &finding.blame.hotspots);
            }
        }
        let branches =
            if let Kind::Alternation(all) = root.kind { all } else { std::slice::from_ref(root) };
        for branch in branches.iter().filter(|_| finding.blame.search) {
            if finding.blame.hotspots.iter().any(|spot| branch.span.range().contains(&spot.start)) {
                self.anchor(branch);
            }
        }
    }

    /// `(a+)+` to `(a+)`, and the like.
    fn rounds(&mut self, &Site { ref node, repeat, .. }: &Site<'_>) {
        let Repeat { min, max, .. } = *repeat;
        if min == 0 {
            self.replace(node.span.range(), "", IDLE);
            self.requantify(node, repeat, 1, max, Penalty::NeedsProof(Equivalence::Language, 12));
        }
        let fewer = match (sets::of_leaf(&repeat.body), min) {
            (Some(_), 0) => Penalty::NeedsProof(Equivalence::FirstMatch, 12),
            (Some(_), _) => IDLE,
            (None, _) => Penalty::NeedsProof(Equivalence::Language, 0),
        };
        if max != Some(1) {
            self.requantify(node, repeat, min, Some(min.max(1)), fewer);
        }

        if self.printer.dialect != Dialect::JavaScript && repeat.greedy {
            // Before 3.11.5, Python gets possessive groups wrong, and until 3.13.2 their captures.
            if self.printer.dialect != Dialect::Python || repeat.body.children().is_empty() {
                self.insert(node.span.end, "+", ODD);
            }
            self.replace(
                node.span.range(),
                &format!("(?>{})", self.text(node)),
                Penalty::Chars(24),
            );
        } else if max == Some(1) && repeat.greedy {
            let (round, copy) = (self.text(&repeat.body), self.uncaptured(&[repeat.body]));
            self.replace(node.span.range(), &format!("(?:{round}|(?!{copy}))"), ODD);
        }
    }

    fn bound(&mut self, Site { node, repeat, .. }: &Site<'_>) {
        if repeat.max.is_none_or(|max| max > BOUND) && repeat.min < BOUND {
            self.requantify(node, repeat, repeat.min, Some(BOUND), Penalty::LastResort);
        }
    }

    /// `(\d{2,3})+` to `(\d{2,})`.
    fn flatten(&mut self, Site { node, repeat, .. }: &Site<'_>) {
        let Kind::Group(group) = repeat.body.kind else { return };
        let Kind::Repeat(&Repeat { ref body, min: min @ 2.., .. }) = group.body.kind else {
            return;
        };
        let close = &self.pattern[group.body.span.range().end..repeat.body.span.range().end];
        let optional = if repeat.min == 0 { "?" } else { "" };
        let flat = format!("{{{min},}}{close}{optional}");
        self.replace(body.span.range().end..node.span.range().end, &flat, PLAIN);
    }

    /// Narrows one end of a run, or all but its first: `.+\s+` to `.*\S\s+`, and `.+\.` to `.[^.]*\.`.
    fn peel(&mut self, Site { node, repeat, before, .. }: &Site<'_>, competitors: &[Ranges]) {
        let Repeat { ref body, min: min @ ..=1, max: None, greedy } = **repeat else { return };
        let (wide, star) = (self.text(body), if greedy { "*" } else { "*?" });
        for competitor in competitors {
            let Some(narrow) = self.narrowed(body, competitor) else { continue };
            // Peeling the same again would only put the fault off by one more character.
            if before.last().is_some_and(|last| self.text(last) == narrow) {
                continue;
            }
            let penalty = narrowing(body, competitor, 4);
            if min == 1 {
                self.replace(node.span.range(), &format!("{wide}{narrow}{star}"), penalty);
            }
            // With a narrow end, a run only puts the fault off, unless its neighbour takes the rest.
            let penalty = penalty.max(Penalty::NeedsProof(Equivalence::Language, 4));
            for run in [format!("{wide}{star}{narrow}"), format!("{narrow}{wide}{star}")] {
                let run = if min == 0 { format!("(?:{run})?{}", &star[1..]) } else { run };
                self.replace(node.span.range(), &run, penalty);
            }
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
            separator.span.range().start..next.span.range().end,
            &format!("(?:{once}{})?", self.text(next)),
            PLAIN,
        );
        self.replace(
            site.node.span.range().start..separator.span.range().end,
            &format!("(?:{}{once})?", self.text(&site.node)),
            PLAIN,
        );
        // `\w+-?\w+` to `\w+(?:-\w*)?\w`.
        if let Kind::Repeat(&Repeat { ref body, min: 1, max: None, .. }) = next.kind {
            let (range, round) =
                (separator.span.range().start..next.span.range().end, self.text(body));
            self.replace(range, &format!("(?:{once}{round}*)?{round}"), PLAIN);
        }
    }

    /// Drops a branch that others cover, or makes one class of them all.
    fn branches(&mut self, site: &Site<'_>) {
        let body = &site.repeat.body;
        if sets::of_leaf(body).is_some() {
            return;
        }
        let class = self.printer.class(&sets::members(body));
        self.replace(body.span.range(), &class, Penalty::NeedsProof(Equivalence::Language, 0));
        body.walk(&mut |node| {
            let Kind::Alternation(branches) = node.kind else { return };
            for pair in branches.windows(2).take(3 * NEAR) {
                self.replace(pair[0].span.range().start..pair[1].span.range().start, "", IDLE);
                self.replace(pair[0].span.range().end..pair[1].span.range().end, "", IDLE);
                self.insert(
                    pair[1].span.start,
                    &format!("(?!{})", self.uncaptured(&pair[..1])),
                    ODD,
                );
            }
        });
    }

    /// Takes out of a repeat what its neighbours read.
    fn disjoin(&mut self, site: &Site<'_>, competitors: &[Ranges], pumped: &[Ranges]) {
        for leaf in sets::leaves(&site.node).iter().take(NEAR) {
            let all =
                competitors.iter().map(|set| (set, 0)).chain(pumped.iter().map(|set| (set, 30)));
            all.for_each(|(others, surprise)| {
                self.narrow(leaf, others, narrowing(leaf, others, surprise))
            });
        }
    }
}
