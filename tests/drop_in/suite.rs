// Included by `main.rs`, which supplies `root`, `api`, `Text` and `FIELD`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::iter::FusedIterator;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};

use api::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Locations, Match, Matches, NoExpand,
    Regex, RegexBuilder, RegexSet, RegexSetBuilder, Replacer, ReplacerRef, SetMatches,
    SetMatchesIntoIter, SetMatchesIter, Split, SplitN, SubCaptureMatches,
};
use root::Error;

type Buffer = <Text as ToOwned>::Owned;

fn t(text: &(impl AsRef<Text> + ?Sized)) -> &Text {
    text.as_ref()
}

fn re(pattern: &str) -> Regex {
    Regex::new(pattern).unwrap()
}

fn ranges(re: &Regex, text: &str) -> Vec<(usize, usize)> {
    re.find_iter(t(text)).map(|found| (found.start(), found.end())).collect()
}

fn panics<T>(call: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(call)).is_err()
}

fn compiling() {
    let ways: [Regex; 5] = [
        re("a+"),
        "a+".parse().unwrap(),
        Regex::try_from("a+").unwrap(),
        Regex::try_from(String::from("a+")).unwrap(),
        RegexBuilder::new("a+").clone().build().unwrap(),
    ];
    for regex in ways {
        assert_eq!((regex.as_str(), regex.to_string().as_str()), ("a+", "a+"));
        assert_eq!(ranges(&regex.clone(), "baa"), [(1, 3)]);
    }
    let once = || -> &'static Regex { api::regex!(r"\d") };
    assert!(std::ptr::eq(once(), once()) && once().is_match(t("7")));
    assert_eq!(root::escape("a.b-c #é"), r"a\.b\-c \#é");
}

fn errors() {
    let invalid = Regex::new("a(").unwrap_err();
    let Error::Syntax(message) = invalid.clone() else { panic!("{invalid}") };
    assert_eq!(invalid.to_string(), message);
    let rule = "~".repeat(79);
    assert_eq!(format!("{invalid:?}"), format!("Syntax(\n{rule}\n{message}\n{rule}\n)"));
    assert!(std::error::Error::source(&invalid).is_none());

    let big = RegexBuilder::new(r"\w{500}").size_limit(100).build().unwrap_err();
    assert_eq!(big, Error::CompiledTooBig(100));
    assert_eq!(big.to_string(), "Compiled regex exceeds size limit of 100 bytes.");
    assert_eq!(format!("{big:?}"), "CompiledTooBig(100)");
    assert!(matches!(RegexSet::new(["a", "["]), Err(Error::Syntax(_))));
}

fn options() {
    // Each option changes the answer, on both builders.
    macro_rules! changes {
        ($option:ident($value:expr), $pattern:literal, $text:literal) => {
            let one = |b: &RegexBuilder| b.build().ok().map(|re| re.is_match(t($text)));
            let set = |b: &RegexSetBuilder| b.build().ok().map(|set| set.is_match(t($text)));
            let mut builder = RegexBuilder::new($pattern);
            let answers = (one(&builder), one(builder.$option($value)));
            assert_ne!(answers.0, answers.1, stringify!($option));
            let mut builder = RegexSetBuilder::new([$pattern]);
            assert_eq!((set(&builder), set(builder.$option($value))), answers);
        };
    }
    changes!(unicode(false), r"\w", "é");
    changes!(case_insensitive(true), "é", "É");
    changes!(multi_line(true), "^b", "a\nb");
    changes!(dot_matches_new_line(true), ".", "\n");
    changes!(crlf(true), "(?m)a$", "a\r\n");
    changes!(line_terminator(0), "(?m)a$", "a\0");
    changes!(ignore_whitespace(true), "a b", "ab");
    changes!(octal(true), r"\141", "a");
    changes!(size_limit(10), r"\w{50}", "");
    changes!(nest_limit(1), "((a))", "a");

    let lazy = RegexBuilder::new("a+").swap_greed(true).dfa_size_limit(0).build().unwrap();
    assert_eq!(ranges(&lazy, "aa"), [(0, 1), (1, 2)]);
    let set = RegexSetBuilder::new(["a+"]).swap_greed(true).dfa_size_limit(0).clone().build();
    assert!(set.unwrap().is_match(t("a")));
}

fn searching() {
    let digits = re(r"\d+");
    assert!(digits.is_match(t("a1")) && !digits.is_match(t("a")));
    assert!(matches!(digits.shortest_match(t("a123")), Some(2..=4)));
    assert_eq!(digits.shortest_match(t("a")), None);

    let found: Match = digits.find(t("ab123c")).unwrap();
    assert_eq!((found.start(), found.end(), found.len(), found.is_empty()), (2, 5, 3, false));
    assert_eq!((found.range(), Range::from(found), <&Text>::from(found)), (2..5, 2..5, t("123")));
    assert_eq!(digits.find(t("ab123c")), Some(found));
    assert_ne!(digits.find(t("xy123c")), Some(found));

    assert_eq!(ranges(&re("a?|b"), "abbba"), [(0, 1), (2, 2), (3, 3), (4, 5)]);
    assert_eq!(digits.find_iter(t("1 2 3")).count(), 3);
    assert_eq!(digits.captures_iter(t("1 2 3")).skip(1).count(), 2);
}

fn offsets() {
    let (word, set, text) = (re(r"\b(a)"), RegexSet::new([r"\ba"]).unwrap(), t("aa a"));
    assert_eq!(word.find_at(text, 1).unwrap().range(), 3..4);
    assert_eq!(word.captures_at(text, 1).unwrap().get(1).unwrap().range(), 3..4);
    assert_eq!(word.shortest_match_at(text, 1), Some(4));
    assert!(word.is_match_at(text, 3) && !word.is_match_at(text, 4));
    assert!(set.is_match_at(text, 3) && !set.is_match_at(t("aa"), 1));
    assert!(set.matches_at(text, 3).matched(0) && !set.matches_at(t("aa"), 1).matched(0));

    let (empty, set) = (re(""), RegexSet::new([""]).unwrap());
    let calls: [&dyn Fn(usize) -> bool; 7] = [
        &|at| empty.is_match_at(text, at),
        &|at| empty.shortest_match_at(text, at).is_some(),
        &|at| empty.find_at(text, at).is_some(),
        &|at| empty.captures_at(text, at).is_some(),
        &|at| empty.captures_read_at(&mut empty.capture_locations(), text, at).is_some(),
        &|at| set.is_match_at(text, at),
        &|at| set.matches_at(text, at).matched_any(),
    ];
    for call in calls {
        assert!(call(4) && !call(5) && panics(|| call(6)));
    }
}

fn groups() {
    let regex = re(r"(?<key>\w)(?:=(\d)|:(?P<word>\w))");
    assert_eq!((regex.captures_len(), regex.static_captures_len()), (4, Some(3)));
    assert_eq!(regex.capture_names().len(), 4);
    assert!(regex.capture_names().eq([None, Some("key"), None, Some("word")]));

    // The groups outlive the regex.
    let caps: Captures = regex.clone().captures(t(" a:b")).unwrap();
    assert_eq!((caps.len(), caps.iter().len(), caps.get_match().range()), (4, 4, 1..4));
    assert_eq!((&caps[0], &caps["key"], &caps[3]), (t("a:b"), t("a"), t("b")));
    assert_eq!(caps.name("word"), caps.get(3));
    assert_eq!([caps.get(2), caps.get(4), caps.get(usize::MAX), caps.name("none")], [None; 4]);
    assert!(caps.iter().map(|group| group.map(|g| g.start())).eq([
        Some(1),
        Some(1),
        None,
        Some(3)
    ]));
    assert_eq!(caps.extract(), (t("a:b"), [t("a"), t("b")]));
    assert!(panics(|| caps[2].len()) && panics(|| caps["none"].len()));
    assert!(panics(|| caps.extract::<1>()));
    assert!(panics(|| re("(a)?").captures(t("a")).unwrap().extract::<1>()));

    let all: Vec<Captures> = regex.captures_iter(t("a=1 b:c")).collect();
    assert!(all.iter().map(|caps| caps.get(2).is_some()).eq([true, false]));
    assert!(regex.captures(t("a")).is_none());

    let many = re(&"(.)".repeat(40));
    let text = "0123456789".repeat(4);
    assert_eq!(&many.captures(t(&text)).unwrap()[38], t("7"));
}

fn locations() {
    let regex = re("(a)|(b)");
    let mut locs: Locations = regex.locations();
    assert_eq!((locs.len(), locs.get(0)), (3, None));
    assert_eq!(regex.captures_read(&mut locs, t("ab")).unwrap().range(), 0..1);
    assert_eq!((locs.get(1), locs.get(2), locs.get(3)), (Some((0, 1)), None, None));
    assert_eq!(regex.read_captures_at(&mut locs, t("ab"), 1).unwrap().range(), 1..2);
    assert_eq!((locs.pos(1), locs.clone().pos(2)), (None, Some((1, 2))));
    assert_eq!(regex.captures_read(&mut locs, t("c")), None);
    assert_eq!((locs.len(), locs.get(0), locs.get(2)), (3, None, None));
}

fn templates() {
    let regex = re(r"(?<first>\w)(?<é.x>\w)(z)?");
    let caps = regex.captures(t("ab")).unwrap();
    for (template, expected) in [
        ("", ""),
        ("é$2$1é", "ébaé"),
        ("$0-$first", "ab-a"),
        ("<$0>", "<ab>"),
        ("$1st $first_ ${1}st", "  ast"),
        ("${é.x}|$é", "b|$é"),
        ("[$3$9$none${}]", "[]"),
        ("$$1 $$$1 $", "$1 $a $"),
        ("$ $- ${1", "$ $- ${1"),
        ("${$1} $01 ${+1}", " a a"),
        ("$99999999999999999999999.", "."),
        ("$1$2$1$2$1$2$1$2$1$2", "ababababab"),
    ] {
        let mut out = Buffer::default();
        caps.expand(t(template), &mut out);
        assert_eq!(out, t(expected), "{template}");
        let twice = format!("{expected},{expected}");
        assert_eq!(regex.replace_all(t("ab,ab"), t(template)), t(&twice), "{template}");
    }
}

fn replacers() {
    let (regex, text) = (re(r"(\d)"), t("1a2b3"));
    assert!(matches!(regex.replace_all(t("ab"), t("$1")), Cow::Borrowed(_)));
    assert_eq!(regex.replace(text, t("_")), t("_a2b3"));
    assert_eq!(regex.replacen(text, 2, t("<$1>")), t("<1>a<2>b3"));
    assert_eq!(regex.replacen(text, 0, NoExpand(t("$1")).clone()), t("$1a$1b$1"));
    assert_eq!(regex.replace_all(text, |caps: &Captures| caps[1].repeat(2)), t("11a22b33"));
    assert_eq!(re("x*").replace_all(t("axb"), t("-")), t("-a-b-"));

    fn doubles(mut rep: impl Replacer) {
        assert_eq!(rep.no_expansion(), None);
        assert_eq!(re("(a)").replace(t("a"), rep.by_ref()), t("aa"));
        let mut out = Buffer::default();
        rep.replace_append(&re("(b)").captures(t("b")).unwrap(), &mut out);
        assert_eq!(out, t("bb"));
    }
    let (owned, cow): (Buffer, Cow<Text>) = (t("$1$1").to_owned(), t("$1$1").into());
    doubles(&owned);
    doubles(&cow);
    doubles(owned);
    doubles(cow);
    assert_eq!(t("plain").no_expansion().as_deref(), Some(t("plain")));

    struct Numbering(usize);
    impl Replacer for Numbering {
        fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Buffer) {
            self.0 += 1;
            *dst = [&dst[..], t(&self.0.to_string())].concat();
        }
    }
    let mut numbering = Numbering(4);
    assert_eq!(regex.replace_all(text, numbering.by_ref()), t("5a6b7"));
    assert_eq!(numbering.0, 7);
}

fn splitting() {
    let comma = re(",");
    assert!(comma.split(t(",a,,b,")).eq(["", "a", "", "b", ""].map(t)));
    assert!(comma.split(t("")).eq([t("")]));
    assert!(re("").split(t("ab")).eq(["", "a", "b", ""].map(t)));
    let limited: [&[&str]; 5] = [&[], &["a,b,"], &["a", "b,"], &["a", "b", ""], &["a", "b", ""]];
    for (limit, pieces) in limited.into_iter().enumerate() {
        assert_eq!(comma.splitn(t("a,b,"), limit).size_hint(), (0, Some(limit)));
        assert!(comma.splitn(t("a,b,"), limit).eq(pieces.iter().map(t)), "{limit}");
    }
}

fn sets() {
    let set = RegexSet::new(["a", "b", "c"].map(String::from)).unwrap().clone();
    assert_eq!((set.len(), set.is_empty(), &set.patterns()[1][..]), (3, false, "b"));
    assert!(set.is_match(t("c")) && !set.is_match(t("d")));

    let found: SetMatches = set.matches(t("ca"));
    assert_eq!((found.len(), found.matched_any(), found.matched_all()), (3, true, false));
    assert_eq!([0, 1, 2, 3, 99].map(|i| found.matched(i)), [true, false, true, false, false]);
    assert!(found.iter().eq([0, 2]) && (&found).into_iter().rev().eq([2, 0]));
    assert!(found.clone().into_iter().eq([0, 2]) && found.into_iter().rev().eq([2, 0]));
    assert!(set.matches(t("abc")).matched_all() && !set.matches(t("")).matched_any());

    let mut flags = [false; 3];
    assert!(
        set.matches_read_at(&mut flags, t("ab"), 1) && set.read_matches_at(&mut flags, t("c"), 0)
    );
    assert_eq!(flags, [false, true, true]);

    for none in [RegexSet::empty(), RegexSet::default()] {
        assert!(none.is_empty() && !none.is_match(t("")) && none.matches(t("a")).matched_all());
    }

    let large = RegexSet::new((0..300).map(|i| format!("<{i}>"))).unwrap();
    let found = large.matches(t("<299><64><0><63><200>"));
    let mut indices = found.iter();
    assert_eq!((indices.next(), indices.next_back()), (Some(0), Some(299)));
    assert!(indices.eq([63, 64, 200]));
}

fn debug_output() {
    let regex = re(r"(?<x>a)(b)?\n");
    assert_eq!(format!("{regex:?}"), r#"Regex("(?<x>a)(b)?\\n")"#);
    assert_eq!(format!("{:?}", RegexSet::new(["a", "b"]).unwrap()), r#"RegexSet(["a", "b"])"#);
    let caps = regex.captures(t("a\n")).unwrap();
    assert_eq!(format!("{caps:?}"), r#"Captures({0: 0..2/"a\n", 1/"x": 0..1/"a", 2: None})"#);
    let entries = [r#"0: 0..2/"a\n""#, r#"1/"x": 0..1/"a""#, "2: None"].join(",\n        ");
    assert_eq!(format!("{caps:#?}"), format!("Captures(\n    {{\n        {entries},\n    }},\n)"));
    let expected = format!(r#"Match {{ start: 0, end: 2, {FIELD}: "a\n" }}"#);
    assert_eq!(format!("{:?}", caps.get_match()), expected);
}

/// Most of this is checked by compiling.
fn traits() {
    macro_rules! implement {
        ([$($bounds:tt)+] $($type:ty),+) => {{
            fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        }};
    }
    implement!([Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]
        Regex, RegexBuilder, RegexSet, RegexSetBuilder, Error, Match, Captures, CaptureLocations,
        Matches, CaptureMatches, Split, SplitN, CaptureNames, SubCaptureMatches, NoExpand,
        SetMatches, SetMatchesIter, SetMatchesIntoIter);
    implement!([Debug + Send + Sync + Unpin + RefUnwindSafe + Replacer] ReplacerRef<NoExpand>);
    implement!([Copy + Eq] Match);
    implement!([Clone + Display] Regex, Error);
    implement!([FusedIterator] Matches, CaptureMatches, Split, SplitN);
    implement!([FusedIterator + ExactSizeIterator + Clone] CaptureNames, SubCaptureMatches);
    implement!([FusedIterator + DoubleEndedIterator] SetMatchesIter, SetMatchesIntoIter);
    implement!([Clone] SetMatchesIter);

    type Borrowers<'a> = (
        (Match<'a>, Captures<'a>, NoExpand<'a>, CaptureNames<'a>, SetMatchesIter<'a>),
        (Matches<'a, 'a>, CaptureMatches<'a, 'a>, Split<'a, 'a>, SplitN<'a, 'a>),
        SubCaptureMatches<'a, 'a>,
    );
    fn covariant<'short, 'long: 'short>(long: Borrowers<'long>) -> Borrowers<'short> {
        long
    }
    let _ = covariant;

    // The haystack may be dropped before an iterator that is not used again.
    let regex = re("a");
    let mut matches;
    let text = t("aa").to_owned();
    matches = regex.find_iter(&text);
    assert!(matches.next().is_some());
    drop(text);

    // A search may go on in another thread, and a regex may be used inside its own search.
    let mut matches = regex.find_iter(t("aaa"));
    assert!(matches.next().is_some_and(|found| regex.is_match(found.into())));
    assert_eq!(std::thread::scope(|s| s.spawn(move || matches.count()).join().unwrap()), 2);
}
