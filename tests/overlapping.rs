//! The calls that the `regex` crate does not have, on examples small enough to check by eye.

use std::ops::Range;

use glushkov::{Match, Mode, Regex, RegexSet, bytes};

fn re(pattern: &str) -> Regex {
    Regex::new(pattern).unwrap()
}

fn texts<'h>(matches: impl Iterator<Item = Match<'h>>) -> Vec<&'h str> {
    matches.map(|found| found.as_str()).collect()
}

#[test]
fn every_span_is_listed_counted_and_streamed() {
    let cases: [(&str, &str, &[Range<usize>]); 7] = [
        ("(aa|aaa)(aaa|aa)", "aaaaabaaaaa", &[0..4, 0..5, 1..5, 6..10, 6..11, 7..11]),
        ("a.*b|a.*bc", "aabc", &[0..3, 1..3, 0..4, 1..4]),
        (r"\d{2}", "x789y", &[1..3, 2..4]),
        ("a*", "ba", &[0..0, 1..1, 1..2, 2..2]),
        (r"\bé+\b", "éé é", &[0..4, 5..7]),
        ("[a-z]{2,3}", "abcde", &[0..2, 0..3, 1..3, 1..4, 2..4, 2..5, 3..5]),
        ("(?<=a+)b+(?!c)", "abbbc", &[1..2, 1..3]),
    ];
    for (pattern, text, expected) in cases {
        let re = re(pattern);
        let listed: Vec<_> = re.find_overlapping_iter(text).map(|m| m.range()).collect();
        assert_eq!(listed, expected, "{pattern}");
        assert_eq!(re.count_overlapping(text), expected.len() as u128, "{pattern}");

        let (mut stream, mut spans) = (re.stream().unwrap(), Vec::new());
        for byte in text.bytes() {
            spans.extend(stream.feed([byte]));
        }
        spans.extend(stream.finish());
        let streamed: Vec<_> = spans.iter().map(|s| s.start() as usize..s.end() as usize).collect();
        assert_eq!(streamed, expected, "{pattern}");
    }
}

#[test]
fn the_modes_choose_different_spans() {
    let (re, text) = (re("ab|abc|bc?"), "abc");
    assert_eq!(texts(re.find_overlapping_iter(text)), ["ab", "b", "abc", "bc"]);
    assert_eq!(texts(re.find_per_start_iter(text)), ["ab", "bc"]);
    assert_eq!(texts(re.find_per_end_iter(text)), ["ab", "abc"]);
    assert_eq!(texts(re.find_iter(text)), ["ab"]);
    assert_eq!(texts(re.find_longest_iter(text)), ["abc"]);
}

#[test]
fn only_bytes_have_spans_inside_a_character() {
    assert_eq!(re("").count_overlapping("é"), 2);
    assert_eq!(bytes::Regex::new("").unwrap().count_overlapping("é".as_bytes()), 3);
}

#[test]
fn a_set_names_the_pattern_of_each_span() {
    let set = RegexSet::new(["b", "a?b", "c*"]).unwrap();
    let spans = set.find_overlapping_iter("ab").map(|m| (m.pattern(), m.as_str()));
    assert!(spans.eq([(2, ""), (2, ""), (1, "ab"), (0, "b"), (1, "b"), (2, "")]));
}

#[test]
fn a_quadratic_number_of_spans_is_counted() {
    let (set, n) = (RegexSet::new(["a*"]).unwrap(), 200_000u128);
    let (text, non_empty) = ("a".repeat(n as usize), n * (n + 1) / 2);
    assert_eq!(set.count_overlapping(&text), non_empty + n + 1);
    assert_eq!(set.counter().non_empty().finish(&text), non_empty);
    for (mut counter, expected) in
        [(set.counter(), non_empty + n + 1), (set.counter().non_empty(), non_empty)]
    {
        let so_far: Vec<_> = text.as_bytes().chunks(999).map(|chunk| counter.feed(chunk)).collect();
        assert!(so_far.is_sorted() && so_far[so_far.len() / 2] > 0);
        assert_eq!(counter.finish(""), expected);
    }
}

#[test]
fn spans_left_in_a_stream_wait() {
    let mut stream = re("a").stream().unwrap();
    assert_eq!(stream.feed("aaab").next().unwrap().range(), 0..1);
    assert!(stream.horizon() <= 1);
    drop(stream.feed("a"));
    assert!(stream.finish().map(|span| span.start()).eq([1, 2, 4]));
}

#[test]
fn a_stream_refuses_an_unbounded_lookahead_by_name() {
    let error = re("(?=a)a(?!b+c)").stream().unwrap_err();
    assert!(error.to_string().contains("(?!b+c)"), "{error}");
    assert!(RegexSet::new(["a", "b(?=c*d)"]).unwrap().stream().is_err());
}

#[test]
fn a_counter_takes_an_unbounded_lookahead() {
    let mut counter = re("b(?=.*d)").counter();
    assert_eq!(counter.feed("bbc"), 0);
    assert_eq!(counter.finish("db"), 2);
}

/// Feeds the pieces, and gives for each the matches that it settles and how far they are then final.
fn settled_by(pattern: &str, mode: Mode, pieces: &[&str]) -> Vec<(Vec<Range<u64>>, u64)> {
    let (mut search, mut text) = (re(pattern).sliding_search(mode).unwrap(), String::new());
    let feed = |piece: &&str| {
        text += piece;
        let found = search.feed(text.as_bytes(), 0, false).map(|span| span.range()).collect();
        (found, search.settled())
    };
    pieces.iter().map(feed).collect()
}

#[test]
#[expect(clippy::single_range_in_vec_init, reason = "they are lists of one match")]
fn a_match_is_reported_by_the_piece_that_makes_it_final() {
    let tags = settled_by("(?s)<.*?>", Mode::First, &["a <b", " <c", ">", "d"]);
    assert_eq!(tags, [(vec![], 2), (vec![], 2), (vec![2..8], 8), (vec![], 9)]);
    let quotes = settled_by(r#""[^"]*""#, Mode::First, &["\"a\" b", " \"c"]);
    assert_eq!(quotes, [(vec![0..3], 5), (vec![], 6)]);
    let moving = settled_by("aab", Mode::Longest, &["aaaa", "a", "b"]);
    assert_eq!(moving, [(vec![], 2), (vec![], 3), (vec![3..6], 6)]);
    let each = settled_by(r"\d+", Mode::PerStart, &["12", "3 4"]);
    assert_eq!(each, [(vec![], 0), (vec![0..3, 1..3, 2..3], 4)]);
}

/// Each attempt to settle the open match in vain would read all of it again.
#[test]
fn a_long_counted_match_is_reported_at_its_end_however_many_came_before() {
    let line = "x".repeat(50);
    let block = [vec!["BEGIN"], vec![&line[..]; 300], vec!["END"]].concat();
    let all = settled_by("(?s)BEGIN.{0,50000}?END", Mode::First, &block.repeat(20));
    for (index, pieces) in all.chunks(block.len()).enumerate() {
        let (start, (found, settled)) = (15_008 * index as u64, pieces.last().unwrap());
        assert_eq!(
            (&found[..], *settled),
            (&[Range { start, end: start + 15_008 }][..], start + 15_008)
        );
        assert_eq!(pieces[200].1, start);
    }
}

#[test]
fn the_horizon_of_a_stream_is_its_first_open_start() {
    let mut stream = re(r"\w+ \w+;").stream().unwrap();
    let horizons = ["one two thr", "ee", " ", "4;", "!"].map(|piece| {
        stream.feed(piece).count();
        stream.horizon()
    });
    assert_eq!(horizons, [4, 4, 8, 16, 17]);
}

/// Each start stays open for 10,000 bytes, and reading those again after every piece would cost too much.
#[test]
fn matches_that_have_to_wait_do_so_for_a_few_times_the_longest_match() {
    let mut random = fastrand::Rng::with_seed(1);
    let text = Vec::from_iter((0..3_000_000).map(|_| b"ACGT"[random.usize(..4)]));
    let mut search = re("ATG.{100,10000}TAA").sliding_search(Mode::First).unwrap();
    for len in (2048..text.len()).step_by(2048) {
        search.feed(&text[..len], 0, false).count();
        assert!(len as u64 - search.settled() < 40_000, "at {len}");
    }
}

#[test]
fn a_thread_that_is_less_preferred_holds_no_match_back() {
    let line = "x".repeat(80);
    let pieces = [vec!["/*"], vec![&line[..]; 200], vec!["*/\n", "y"]].concat();
    let all = settled_by(r"(?s)/\*.*?\*/\s{0,20000}", Mode::First, &pieces);
    assert_eq!(all.last().unwrap().1, 16_006);
}
