//! Edits that add an assertion, which cuts off paths that are bound to fail.

use std::ops::Range;

use super::edit::{Edits, ODD, PLAIN, Penalty};
use super::sets;
use super::sites::{NEAR, Site};
use crate::redos::pattern::ranges::{Ranges, minus};
use crate::syntax::{Dialect, Node};

/// The most bytes of a pattern that a lookahead repeats without making it hard to read.
const SHORT_END: usize = 24;

impl Edits<'_> {
    /// Lets a repeat start only where its run does, or end only where that ends.
    pub(super) fn guard(&mut self, site: &Site<'_>, competitors: &[Ranges], in_search: bool) {
        let leaves = sets::leaves(&site.node);
        let own = &self.class(&[site.node]);
        let (start, end) = (site.node.span.start, site.node.span.end);
        // Before Java 19, `\b` knows letters that `\w` does not.
        if own == r"\w" && self.printer.dialect != Dialect::Java {
            self.insert(end, r"\b", PLAIN);
            self.insert(start, r"\b", Penalty::Chars(1));
        }
        self.insert(end, &format!("(?!{own})"), PLAIN);
        // In `\w+.\w+$`, the first repeat never has to give back more than two.
        let needed: usize = site.after.iter().map(|item| item.width().min.min(9)).sum();
        for rounds in [2, 3, needed + 1].into_iter().filter(|_| site.repeat.greedy) {
            self.insert(end, &format!("(?!{own}{{{rounds}}})"), ODD);
        }
        if leaves.len() > 1 && site.repeat.greedy {
            self.insert(end, &format!("(?!{})", self.uncaptured(&[site.repeat.body])), ODD);
        }
        let competitors: Vec<String> =
            competitors.iter().map(|competitor| self.printer.class(competitor)).collect();
        let mut behind: Vec<String> = competitors.clone();
        competitors
            .iter()
            .for_each(|competitor| self.insert(start, &format!("(?!{competitor})"), ODD));
        let origin = site.origin();
        if in_search {
            // In `\s*,`, a match may start inside a run, but only with no round.
            if site.repeat.min == 0 && site.repeat.max.is_none() && site.repeat.greedy {
                let round = self.text(&site.repeat.body);
                self.replace(site.node.span.range(), &format!("(?:(?<!{own}){round}+)?"), PLAIN);
            }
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
            // In `.*.*`, a guard on the second would only leave the first idle.
            if site.before.last().is_none_or(|last| self.text(last) != self.text(&site.node)) {
                self.insert(at, &format!("(?<!{own})"), PLAIN);
                // Java steps back over a whole character of two units only if the pattern has one.
                let wide = sets::members(&site.node).iter().find_map(|range| {
                    (range.1 > 0xFFFF).then(|| char::from_u32(range.0.max(0x1_0000)))?
                });
                if let Some(wide) = wide.filter(|_| self.printer.dialect == Dialect::Java) {
                    self.insert(at, &format!("(?<![{own}{wide}])"), ODD);
                }
            }
            behind.iter().for_each(|text| {
                self.insert(at, &format!("(?<!{text})"), Penalty::Chars(own.len()))
            });
        }
    }

    /// Stops a repeat where the text before it, or after it, comes again.
    pub(super) fn temper(&mut self, site: &Site<'_>, in_search: bool) {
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
                self.replace(
                    site.repeat.body.span.range(),
                    &format!("(?:(?!{stop}){round})"),
                    PLAIN,
                );
                if self.printer.dialect == Dialect::Java && site.repeat.greedy {
                    let quantifier = &self.pattern
                        [site.repeat.body.span.range().end..site.node.span.range().end];
                    self.replace(
                        site.node.span.range(),
                        &format!("(?:(?!{stop}){round}){quantifier}+"),
                        PLAIN,
                    );
                }
            }
        }
        if in_search && self.printer.dialect == Dialect::JavaScript {
            self.first_opening(site, opening, closing);
            self.first_opening(site, &site.before, closing);
        }
    }

    /// If the first `<a` in a run fails, so does every other. Only JavaScript can look that far back.
    fn first_opening(&mut self, site: &Site<'_>, opening: &[Node<'_>], closing: &[Node<'_>]) {
        let Some(last) = opening.last().filter(|_| opening.iter().any(|item| item.width().min > 0))
        else {
            return;
        };
        let unclosed = minus(&sets::members(&site.node), &sets::first(&site.after));
        let (class, unclosed) = (self.class(&[site.node]), self.printer.class(&unclosed));

        let [opening, closing] = [opening, closing].map(|items| self.uncaptured(items));
        let star = if site.repeat.min == 0 { "*?" } else { "+?" };
        let mut earlier = vec![
            format!("{opening}{class}*?"),
            format!("{opening}{class}{star}"),
            format!("{opening}{unclosed}{star}"),
        ];
        if !closing.is_empty() {
            earlier.push(format!("{opening}(?:(?!{closing}){class}){star}"));
            // In `<!-->`, the closing begins inside the opening.
            earlier.push(format!("(?={opening})(?:(?!{closing}){class})+?"));
        }

        for (index, earlier) in earlier.iter().enumerate() {
            let penalty = if index == 0 { ODD } else { Penalty::Elaborate };
            self.insert(last.span.end, &format!("(?<!{earlier}{opening})"), penalty);
        }
    }

    /// Lets a search start only where a text or a line does: `(?=.*a)` to `^(?=.*a)`.
    pub(super) fn anchor(&mut self, branch: &Node<'_>) {
        let line = if self.printer.dialect == Dialect::JavaScript { "(?<!.)" } else { "(?m:^)" };
        self.insert(branch.span.start, "^", PLAIN);
        self.insert(branch.span.start, line, PLAIN);
    }

    /// Makes sure of the end before the repeats share the text out: `^.+@.+$` to `^(?=.*$).+@.+$`.
    pub(super) fn look_ahead(&mut self, site: &Site<'_>, hotspots: &[Range<usize>]) {
        let is_blamed =
            |item: &Node<'_>| hotspots.iter().any(|spot| item.span.range().contains(&spot.start));
        let past = |wanted: &dyn Fn(&Node<'_>) -> bool| {
            site.after.iter().rposition(wanted).map_or(0, |last| last + 1)
        };
        for split in [past(&is_blamed), past(&|item| item.width().max > 0)] {
            let (skipped, end) = site.after.split_at(split);
            let end = self.uncaptured(end);
            let penalty = if end.len() > SHORT_END { Penalty::Elaborate } else { ODD };
            let anchor = site.before.iter().take_while(|item| item.width().max == 0).last();
            let origin = anchor.map_or(site.origin(), |anchor| anchor.span.end);
            for (at, before) in [(origin, &site.before[..]), (site.node.span.start, &[])] {
                let class = self.class(&[before, &[site.node], skipped].concat());
                if !end.is_empty() {
                    self.insert(at, &format!("(?={class}*{end})"), penalty);
                }
            }
        }
    }
}
