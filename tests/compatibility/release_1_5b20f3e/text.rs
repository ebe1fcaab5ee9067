//! What the root of the crate and `bytes` have alike.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::str::FromStr;

use glushkov::Error;

use super::api::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Counter, Locations, Match, Matches,
    NoExpand, OverlappingMatches, PatternMatch, PatternMatches, Regex, RegexBuilder, RegexSet,
    RegexSetBuilder, Replacer, ReplacerRef, SetMatches, SetMatchesIntoIter, SetMatchesIter, Span,
    Spans, Split, SplitN, Stream, StreamError, SubCaptureMatches,
};
use super::{Buffer, Text};
use crate::auto_traits::AutoTraits;

implement!(
    Regex, RegexSet, RegexBuilder, RegexSetBuilder, Match, PatternMatch, CaptureLocations,
    CaptureNames, SubCaptureMatches, SetMatches, SetMatchesIter, NoExpand, Span, StreamError
    => AutoTraits + Debug + Clone
);
implement!(
    Captures, Matches, CaptureMatches, OverlappingMatches, PatternMatches, Split, SplitN,
    SetMatchesIntoIter, Stream, Counter
    => AutoTraits + Debug
);
implement!(Spans, ReplacerRef<Buffer> => Send + Sync + Unpin + RefUnwindSafe + Debug);
implement!(
    Matches, CaptureMatches, OverlappingMatches, PatternMatches, Split, SplitN => FusedIterator
);
implement!(CaptureNames, SubCaptureMatches => FusedIterator + ExactSizeIterator);
implement!(SetMatchesIter, SetMatchesIntoIter => FusedIterator<Item = usize> + DoubleEndedIterator);
implement!(Match, PatternMatch => Copy + Eq);
implement!(Span => Copy + Eq + Hash);
implement!(StreamError => StdError + Eq);
implement!(
    Regex => Display + FromStr<Err = Error> + TryFrom<String, Error = Error>
        + for<'a> TryFrom<&'a str, Error = Error>
);
implement!(
    &Text, Buffer, &Buffer, Cow<Text>, &Cow<Text>, NoExpand, ReplacerRef<Buffer> => Replacer
);

/// Streams and counters are one type for both kinds of text.
const _: fn(Stream, Counter) -> (glushkov::Stream, glushkov::Counter) = |s, c| (s, c);

fn t(text: &str) -> &Text {
    AsRef::<Text>::as_ref(text)
}

fn new(pattern: &str) -> Regex {
    let built: Result<Regex, Error> = Regex::new(pattern);
    built.unwrap()
}

fn texts<'h>(matches: impl Iterator<Item = Match<'h>>) -> Vec<&'h Text> {
    matches.map(Into::into).collect()
}

#[test]
fn searching() {
    let (re, text) = (new("a+"), t("baab a"));
    assert!(re.is_match(text) && !re.is_match_at(text, 6));
    // A match outlives its regex.
    let found: Match<'static> = new("a+").find(text).unwrap();
    let parts: (usize, usize, usize, bool) =
        (found.start(), found.end(), found.len(), found.is_empty());
    assert_eq!(parts, (1, 3, 2, false));
    assert_eq!([found.range(), Range::<usize>::from(found)], [1..3, 1..3]);
    assert_eq!(re.find_at(text, 2).unwrap().range(), 2..3);
    assert!(matches!(re.shortest_match(text), Some(2usize | 3)));
    assert_eq!(re.shortest_match_at(text, 3), Some(6usize));
    assert_eq!(texts::<'static>(re.find_iter(text) as Matches), [t("aa"), t("a")]);
    assert!((re.split(text) as Split).eq(["b", "b ", ""].map(t)));
    assert!((re.splitn(text, 2) as SplitN).eq(["b", "b a"].map(t)));
    assert_eq!([re.as_str(), &re.to_string(), &format!("{re:?}")], ["a+", "a+", "Regex(\"a+\")"]);
    assert_eq!(new("(?<=b)a+(?!b)").find(text).unwrap().range(), 1..2);
}

#[test]
fn groups() {
    let (re, text) = (new(r"(?<key>\w)=(\d)"), t("a=1 b=2"));
    let caps: Captures<'static> = re.clone().captures(text).unwrap();
    assert_eq!([&caps["key"], &caps[2]], [t("a"), t("1")]);
    assert_eq!((caps.len(), caps.get(1), caps.get(3)), (3usize, caps.name("key"), None));
    assert_eq!(caps.get_match().range(), 0..3);
    assert_eq!(caps.extract::<2>(), (t("a=1"), [t("a"), t("1")]));
    assert_eq!(texts((caps.iter() as SubCaptureMatches).flatten()), ["a=1", "a", "1"].map(t));
    let mut expanded = Buffer::new();
    caps.expand(t("$2${key}"), &mut expanded);
    assert_eq!(expanded, t("1a"));
    assert_eq!(&re.captures_at(text, 1).unwrap()[1], t("b"));
    assert!((re.captures_iter(text) as CaptureMatches).map(|c| c.get_match().end()).eq([3, 7]));
    assert!((re.capture_names() as CaptureNames).eq([None, Some("key"), None]));
    assert_eq!((re.captures_len(), re.static_captures_len()), (3usize, Some(3usize)));

    let mut places: CaptureLocations = re.capture_locations();
    assert_eq!(re.captures_read(&mut places, text).unwrap().range(), 0..3);
    assert_eq!(re.captures_read_at(&mut places, text, 1).unwrap().range(), 4..7);
    assert_eq!((places.len(), places.get(2)), (3usize, Some((6usize, 7usize))));
}

/// `regex` hides these from its documentation, but has them.
#[test]
fn old_names() {
    let (re, set, text) = (new("a"), RegexSet::new(["a", "b"]).unwrap(), t("ba"));
    let mut places: Locations = re.locations();
    assert!(re.read_captures_at(&mut places, text, 0).is_some());
    assert_eq!(places.pos(0), Some((1, 2)));
    let mut matched = [false; 2];
    assert!(set.matches_read_at(&mut matched, text, 1) && matched == [true, false]);
    assert!(set.read_matches_at(&mut matched, text, 0) && matched == [true, true]);
}

#[test]
fn replacing() {
    struct Twice;
    impl Replacer for Twice {
        fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Buffer) {
            caps.expand(t("$0$0"), dst);
        }
    }
    let (re, text) = (new("a"), t("a-a-a"));
    let replaced: Cow<'static, Text> = re.replace(text, t("<$0>"));
    assert_eq!(replaced, t("<a>-a-a"));
    assert_eq!(re.replacen(text, 2, NoExpand(t("$0"))), t("$0-$0-a"));
    assert_eq!(re.replace_all(text, |_: &Captures| t("b")), t("b-b-b"));
    assert_eq!(re.replace_all(text, Twice.by_ref() as ReplacerRef<Twice>), t("aa-aa-aa"));
    assert_eq!([Twice.no_expansion(), t("b").no_expansion()], [None, Some(t("b").into())]);
}

#[test]
fn overlapping() {
    let (re, text) = (new("a|ab|b"), t("ab"));
    let all: OverlappingMatches = re.find_overlapping_iter(text);
    assert_eq!(texts::<'static>(all), ["a", "ab", "b"].map(t));
    assert_eq!(re.count_overlapping(text), 3u128);
    assert_eq!(texts(re.find_per_start_iter(text) as Matches), ["a", "b"].map(t));
    assert_eq!(texts(re.find_per_end_iter(text) as OverlappingMatches), ["a", "ab"].map(t));
    assert_eq!(texts(re.find_longest_iter(text) as Matches), [t("ab")]);
    assert!(re.stays_within_lines() && re.can_cut_between(text, text));
}

#[test]
fn sets() {
    let (set, text) = (RegexSet::new(vec!["a".to_owned(), "b".to_owned()]).unwrap(), t("ab"));
    assert!(RegexSet::empty().is_empty() && RegexSet::default().is_empty());
    let patterns: &[String] = set.patterns();
    assert_eq!((set.len(), &*patterns[1]), (2usize, "b"));
    assert!(set.is_match(text) && !set.is_match_at(text, 2) && set.matches(text).matched_all());
    let which: SetMatches = set.matches_at(text, 1);
    assert!(which.matched_any() && !which.matched(0) && which.len() == 2usize);
    assert!((which.iter() as SetMatchesIter).eq(&which));
    assert!((which.into_iter() as SetMatchesIntoIter).eq([1]));
    let all: PatternMatches = set.find_overlapping_iter(text);
    assert!(all.map(|m: PatternMatch| (m.pattern(), m.range())).eq([(0usize, 0..1), (1, 1..2)]));
    assert_eq!([set.count_overlapping(text), set.counter().finish(text)], [2u128, 2]);
    assert!(set.stream().unwrap().feed("b..").map(|span| span.pattern()).eq([1]));
    assert!(set.stays_within_lines() && set.can_cut_between(text, text));
}

#[test]
fn streams() {
    // Neither a stream nor a counter borrows its regex.
    let opened: Result<Stream, StreamError> = new("ana").stream();
    let mut stream = opened.unwrap();
    let mut spans: Vec<Span> = (stream.feed("ban") as Spans).collect();
    assert!(stream.horizon() <= 1u64);
    spans.extend(stream.feed(b"ana"));
    spans.extend(stream.finish() as Spans<'static>);
    assert!(spans.iter().map(Span::range).eq([1u64..4, 3..6]));
    assert_eq!((spans[1].start(), spans[1].end(), spans[1].pattern()), (3u64, 6u64, 0usize));

    let mut counter: Counter = new("a*").counter().non_empty();
    assert!(counter.feed("aa") <= 3u128);
    assert_eq!(counter.finish(b"a"), 6u128);
}

/// Each option changes whether a pattern is built and matches a text.
macro_rules! options {
    ($new:expr) => {
        options!($new;
            unicode(false), r"\w", "é";
            case_insensitive(true), "a", "A";
            multi_line(true), "^b", "a\nb";
            dot_matches_new_line(true), ".", "\n";
            crlf(true), ".", "\r";
            line_terminator(b'a'), ".", "a";
            ignore_whitespace(true), "a b", "ab";
            octal(true), r"\141", "a";
            size_limit(10usize), r"\w{100}", &"a".repeat(100);
            nest_limit(1u32), "((a))", "a";
        );
        // These two never change that.
        assert!($new("a").swap_greed(true).dfa_size_limit(0usize).build().unwrap().is_match(t("a")));
    };
    ($new:expr; $($option:ident($value:expr), $pattern:literal, $text:expr;)+) => {$(
        let builds = [$new($pattern).build(), $new($pattern).$option($value).build()];
        let [without, with] = builds.map(|built| built.is_ok_and(|re| re.is_match(t($text))));
        assert_ne!(without, with, stringify!($option));
    )+};
}

#[test]
fn builders() {
    options!(RegexBuilder::new);
    options!(|pattern| RegexSetBuilder::new([pattern]));
    let lazy: Regex = RegexBuilder::new("a+").swap_greed(true).build().unwrap();
    assert_eq!(lazy.find(t("aa")).unwrap().len(), 1);
}
