//! What the root of the crate and `bytes` have alike.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::Range;

use super::Text;
use super::api::{
    Anchor, CaptureMatches, Captures, Dialect, Input, Inspector, Match, Matches, Mode, Nucleotides,
    PatternMatch, Regex, RegexBuilder, RegexSet, RegexSetBuilder, SetMatches, SlidingSearch,
    SpanCaptures, Spans, StreamError, Tokens,
};
use crate::auto_traits::AutoTraits;

implement!(Anchor, Dialect, Mode, Nucleotides => AutoTraits + Debug + Copy + Eq + Hash);
implement!(Anchor, Dialect => Default);
implement!(Dialect => Display);
implement!(Input => AutoTraits + Debug + Copy);
implement!(Inspector, SlidingSearch, SpanCaptures, Tokens => AutoTraits + Debug);
implement!(SpanCaptures, Tokens => FusedIterator);

/// These are one type for both kinds of text.
const _: (glushkov::Anchor, glushkov::Dialect, glushkov::Mode, glushkov::Nucleotides) =
    (Anchor::None, Dialect::Pcre, Mode::All, Nucleotides::Plain);
const _: fn(SlidingSearch) -> glushkov::SlidingSearch = |search| search;

fn t(text: &str) -> &Text {
    AsRef::<Text>::as_ref(text)
}

fn ranges<'h>(matches: impl Iterator<Item = Match<'h>>) -> Vec<Range<usize>> {
    matches.map(|found| found.range()).collect()
}

fn group_one<'h>(all: impl Iterator<Item = Captures<'h>>) -> Vec<Range<usize>> {
    ranges(all.map(|groups| groups.get(1).unwrap()))
}

#[test]
fn ranges_and_anchors() {
    let re = Regex::new(r"\b(\d+) ?").unwrap();
    let input: Input<'static> = Input::new(t("v12 345 6"));
    let found: Option<Match<'static>> = re.search(input.range(1usize..6));
    assert_eq!(found.unwrap().range(), 4..6);
    assert!(re.search(input.range(3..).anchor(Anchor::Start)).is_none());
    assert!(re.search(input.range(4..=6).anchor(Anchor::Both)).is_some());
    let groups: Option<Captures<'static>> =
        re.search_captures(input.range(..).anchor(Anchor::None));
    assert_eq!(groups.unwrap().get(1).unwrap().range(), 4..7);
    assert_eq!(ranges::<'static>(re.search_iter(input) as Matches), [4..8, 8..9]);
    assert_eq!(
        group_one::<'static>(re.search_captures_iter(input) as CaptureMatches),
        [4..7, 8..9]
    );
    assert_eq!(Anchor::default(), Anchor::None);
}

#[test]
fn groups_in_every_mode() {
    let (re, text) = (Regex::new("(a|ab|b)").unwrap(), t("ab"));
    let all: [SpanCaptures<'_, 'static>; 4] = [
        re.captures_overlapping_iter(text),
        re.captures_per_start_iter(text),
        re.captures_per_end_iter(text),
        re.captures_longest_iter(text),
    ];
    let shown = all.map(|groups| format!("{:?}", group_one(groups)));
    assert_eq!(shown, ["[0..1, 0..2, 1..2]", "[0..1, 1..2]", "[0..1, 0..2]", "[0..2]"]);
}

#[test]
fn the_matches_and_groups_of_a_set() {
    let (set, text) = (RegexSet::new([r"(\d)\d", "#(a)"]).unwrap(), t("#a 12"));
    let (pattern, groups): (usize, Captures<'static>) = set.first_captures(text).unwrap();
    assert_eq!((pattern, groups.get(1).unwrap().range()), (0, 3..4));
    let token = |found: PatternMatch<'static>| (found.pattern(), found.range());
    assert!((set.find_iter(text) as Tokens).map(token).eq([(1, 0..2), (0, 3..5)]));
    let anchored = Input::new(text).anchor(Anchor::Start);
    assert!((set.search_iter(anchored) as Tokens).map(token).eq([(1, 0..2)]));
    assert!((set.search(anchored) as SetMatches).iter().eq([1]));

    let mut inspector: Inspector<'_, 'static> = set.inspect(text);
    assert_eq!([inspector.pattern(0..2), inspector.pattern(0..3)], [Some(1usize), None]);
    let groups: Option<Captures<'static>> = inspector.captures(1usize, 0usize..2);
    assert_eq!(groups.unwrap().get(1).unwrap().range(), 1..2);
    let reach = |pattern| RegexSet::new([pattern]).unwrap().lookbehind_len();
    assert!(reach("(?<=abc)d") >= Some(3usize) && reach("(?<=ab+)c").is_none());
}

#[test]
fn sliding_searches() {
    // A search does not borrow its regex.
    let spans = |opened: Result<SlidingSearch, StreamError>| {
        let mut search = opened.unwrap();
        let mut spans = Vec::from_iter(search.feed(b"xa", 0u64, false) as Spans);
        let (offset, settled): (u64, u64) = (search.needed_from(), search.settled());
        assert!(offset <= 2 && settled <= 3);
        spans.extend(search.feed(&b"xab"[offset as usize..], offset, true));
        Vec::from_iter(spans.iter().map(|span| (span.pattern(), span.start(), span.end())))
    };
    let of = |mode| spans(Regex::new("a|ab|b").unwrap().sliding_search(mode));
    assert_eq!(of(Mode::All), [(0, 1, 2), (0, 1, 3), (0, 2, 3)]);
    assert_eq!([of(Mode::PerStart), of(Mode::First)], [[(0, 1, 2), (0, 2, 3)]; 2]);
    assert_eq!(of(Mode::PerEnd), [(0, 1, 2), (0, 1, 3)]);
    assert_eq!(of(Mode::Longest), [(0, 1, 3)]);
    assert_eq!(spans(RegexSet::new(["b", "a"]).unwrap().sliding_search()), [(1, 1, 2), (0, 2, 3)]);
}

#[test]
fn atomic_groups_and_backreferences() {
    let matches = |pattern, text| Regex::new(pattern).unwrap().is_match(t(text));
    assert!(matches("(?>a|ab)c", "ac") && !matches("(?>a|ab)c", "abc"));
    assert!(matches(r"(?<q>[ab])\1\k<q>", "bbb") && !matches(r"([ab])\1", "ab"));
}

/// Each option changes whether a pattern is built and matches a text.
macro_rules! options {
    ($new:expr) => {
        options!($new;
            dialect(Dialect::Pcre), r"\h", " ";
            dialect(Dialect::JavaScript), "[^]", "a";
            dialect(Dialect::Python), "a{,2}b", "b";
            dialect(Dialect::Java), r"\p{javaDigit}", "1";
            possessive(true), "a++a", "aa";
            within_lines(true), r"a\sb", "a\nb";
            nucleotides(Nucleotides::Plain), "T", "U";
            nucleotides(Nucleotides::Iupac), "W", "A";
        );
    };
    ($new:expr; $($option:ident($value:expr), $pattern:literal, $text:literal;)+) => {$(
        let text = t($text);
        assert_ne!(
            $new($pattern).build().is_ok_and(|re| re.is_match(text)),
            $new($pattern).$option($value).build().unwrap().is_match(text),
            "{}", $pattern
        );
    )+};
}

#[test]
fn builders() {
    options!(RegexBuilder::new);
    options!(|pattern| RegexSetBuilder::new([pattern]));
}
