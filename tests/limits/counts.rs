//! What a byte costs: the same for any count, and no more than the size limit allows.

use glushkov::testing::{Tuning, take_steps, take_work};
use glushkov::{Dialect, Regex, RegexBuilder, RegexSet};

use crate::heap;

type Call = (&'static str, fn(&Regex, &str) -> usize);

const PICKING: [Call; 6] = [
    ("is_match", |regex, text| regex.is_match(text).into()),
    ("captures", |regex, text| regex.captures(text).map_or(0, |groups| groups.len())),
    ("find_iter", |regex, text| regex.find_iter(text).count()),
    ("captures_iter", |regex, text| regex.captures_iter(text).count()),
    ("find_per_start_iter", |regex, text| regex.find_per_start_iter(text).count()),
    ("find_longest_iter", |regex, text| regex.find_longest_iter(text).count()),
];
const OVERLAPPING: [Call; 4] = [
    ("find_per_end_iter", |regex, text| regex.find_per_end_iter(text).count()),
    ("count_overlapping", |regex, text| regex.count_overlapping(text) as usize),
    ("find_overlapping_iter", |regex, text| regex.find_overlapping_iter(text).take(9999).count()),
    ("counter", |regex, text| {
        let mut counter = RegexSet::new([regex.as_str(), "GATTACA"]).unwrap().counter();
        text.as_bytes().chunks(1000).for_each(|chunk| _ = counter.feed(chunk));
        counter.finish("") as usize
    }),
];

fn random_text(letters: &str, len: usize) -> String {
    let (letters, mut random) = (Vec::from_iter(letters.chars()), fastrand::Rng::with_seed(1));
    (0..len).map(|_| letters[random.usize(..letters.len())]).collect()
}

/// The bytes read and the steps taken, for each byte of the text.
fn cost(call: fn(&Regex, &str) -> usize, regex: &Regex, text: &str) -> usize {
    let _ = (take_work(), take_steps());
    call(regex, text);
    (take_work() + take_steps()) as usize / text.len()
}

#[test]
fn no_call_costs_more_for_a_larger_count() {
    let text = random_text("ACGT", 20_000);
    for pattern in [
        "A.{0,K}GATTACA",
        "(ATG)(.{100,K}?)(TAA)",
        "[ACGT]{K}GG",
        "A([ACGT].){K}C",
        "A.{0,K}+C|[CG]+",
        "(?:A.{50,K}C)+TTTTT",
        "(?:[ACG]?){K}TT.{0,K}GGG",
        "A(?=.{K}C)(?<!G.{K})",
        ".*A.{K}C",
        r"([AC]).{100,K}\1TTTTT",
        "(?>AC|A).{0,K}GATTACA",
    ] {
        for count in ["300", "3000"] {
            let regex = RegexBuilder::new(&pattern.replace('K', count)).possessive(true).build();
            let regex = regex.unwrap();
            for (name, call) in PICKING.iter().chain(&OVERLAPPING) {
                let cost = cost(*call, &regex, &text);
                assert!(cost <= 64, "`{name}` of {regex} costs {cost} for a byte");
            }
        }
    }
}

/// Its starts enter the counter again and again, so those that may leave overlap.
#[test]
fn a_counter_between_two_loops_costs_little() {
    let text = random_text(&format!("{}\n\n\"", "a".repeat(100)), 20_000);
    let regex = Regex::new(r#".*[^"]{0,2000}.*"#).unwrap();
    for (name, call) in PICKING.iter().chain(&OVERLAPPING[..3]) {
        let cost = cost(*call, &regex, &text);
        assert!(cost <= 64, "`{name}` costs {cost} for a byte");
    }
}

/// Every other start is dropped, and the rest stay alive to the end.
#[test]
fn starts_that_outlive_a_counter_stay_linear() {
    for pattern in ["a.{600}b.*a", "a.{600}(?:b.*aa|a.*bb)", "a.{600}(?:b.*a.{0,600}b|a.*bb)"] {
        let (regex, count) = (Regex::new(pattern).unwrap(), OVERLAPPING[1].1);
        let [short, long] = [6_000, 48_000].map(|len| cost(count, &regex, &random_text("ab", len)));
        assert!(long <= 2 * short, "{regex} costs {short} for a byte, and later {long}");
    }
}

/// The texts are too long for the backtracker, so a plain loop is the judge.
#[test]
fn long_counts_count_characters() {
    let text = random_text("aébb—", 9_000);
    let chars = Vec::from_iter(text.char_indices().chain([(text.len(), '$')]));
    let ends = |start: usize| {
        let last = (chars.len() - 2).min(start + 2001);
        let gaps = (start + 701..=last).filter(|&at| chars[at].1 == '—' && chars[at - 1].1 == 'é');
        Vec::from_iter(
            gaps.filter(|_| chars[start].1 == 'a').map(|at| chars[start].0..chars[at + 1].0),
        )
    };
    let spans = Vec::from_iter((0..chars.len()).map(ends));
    let [greedy, lazy] = ["a.{699,1999}é—", "a.{699,1999}?é—"].map(|p| Regex::new(p).unwrap());
    let per_start =
        |regex: &Regex| Vec::from_iter(regex.find_per_start_iter(&text).map(|m| m.range()));
    assert_eq!(
        per_start(&greedy),
        Vec::from_iter(spans.iter().filter_map(|all| all.last().cloned()))
    );
    assert_eq!(
        per_start(&lazy),
        Vec::from_iter(spans.iter().filter_map(|all| all.first().cloned()))
    );
    let mut spans = spans.concat();
    spans.sort_by_key(|span| (span.end, span.start));
    assert_eq!(greedy.count_overlapping(&text), spans.len() as u128);
    assert!(greedy.find_overlapping_iter(&text).map(|m| m.range()).eq(spans));
}

#[test]
fn a_count_is_never_written_out() {
    let (text, short) = ("x".repeat(1_000_001), "ab".repeat(100) + "c");
    let (_, small) = heap::measure(|| Regex::new("x{10}").unwrap());
    let (regex, large) = heap::measure(|| Regex::new("x{1000000}").unwrap());
    assert!(large.total < 2 * small.total, "{large:?} beside {small:?}");
    let (found, usage) = heap::measure(|| {
        (regex.is_match(&text), regex.find_iter(&text).count(), regex.count_overlapping(&text))
    });
    assert_eq!(found, (true, 1, 2));
    assert!(usage.peak < text.len(), "{usage:?}");

    let (found, usage) = heap::measure(|| {
        let regex = Regex::new("(?:[ab]?){1000}{1000}c").unwrap();
        (regex.find(&short).unwrap().range(), regex.count_overlapping(&short))
    });
    assert_eq!(found, (0..201, 201));
    assert!(usage.peak < 256 << 10, "{usage:?}");
}

/// Each position is followed by a long list whose only live member is the last.
#[test]
fn a_row_of_liveness_takes_one_pass() {
    let pattern = format!("(?:{})*", "(?:a|bc)??".repeat(300));
    let mut builder = RegexBuilder::new(&pattern);
    let regex = builder.dialect(Dialect::Pcre).tuning(Tuning::plain()).build().unwrap();
    let cost = cost(PICKING[4].1, &regex, &"a".repeat(100));
    assert!((300..20 * pattern.len()).contains(&cost), "{cost}");
}

/// The limit that the manual gives for patterns from strangers, and the steps that it promises.
#[test]
fn the_size_limit_bounds_what_a_byte_costs() {
    const LIMIT: usize = 12 << 10;
    const STEPS: usize = 32 * (LIMIT / 12);
    let text = random_text("ab", 1000);
    for family in [
        "[ab]*a(?:[ab]|cc){K}c",
        "(?:a?b?){K}c",
        "(?:(a)|(b)|ab){0,K}?$",
        ".*c|(?:[ab]|ab){K}",
        "(?:a.{0,17}){K}c|.",
        "(?>(?:ab|a|b){0,K})c|.",
        "(?:(?=[ab]*a(?:[ab]|cc){K}c).|.)*",
    ] {
        let build = |count: usize| {
            let mut builder = RegexBuilder::new(&family.replace('K', &count.to_string()));
            builder.dialect(Dialect::Pcre).size_limit(LIMIT).dfa_size_limit(64 << 10).build().ok()
        };
        let counts = Vec::from_iter(1..1024);
        let regex = build(counts.partition_point(|&count| build(count).is_some())).unwrap();
        for (name, call) in PICKING {
            let cost = cost(call, &regex, &text);
            assert!(cost <= STEPS, "`{name}` of {regex} costs {cost} for a byte");
        }
    }
}

#[test]
fn groups_do_not_multiply_the_counters_of_exact_counts() {
    let steps = |rounds: usize| {
        let regex = Regex::new(&format!("((.{{32}}){{32}}){{{rounds}}}[xy]")).unwrap();
        take_steps();
        assert!(regex.is_match(&format!("{}x", "a".repeat(300_000))));
        take_steps()
    };
    assert!(steps(256) < 2 * steps(32) + 1000);
}

/// The bounds are those of the manual's table, beside small caches.
#[test]
fn counters_take_memory_for_their_live_counts_and_not_for_the_text() {
    const COUNT: usize = 20_000;
    const CACHES: usize = 1 << 20;
    let text = random_text("ACGT", 500_000);
    let bounds = [16 * COUNT, text.len(), 300 * COUNT, 300 * COUNT];
    let calls = [PICKING[0], PICKING[2], OVERLAPPING[0], OVERLAPPING[1]];
    for pattern in ["A.{20000}GATTACAGA", "A.{19990,20000}GATTACA"] {
        for ((name, call), bound) in calls.into_iter().zip(bounds) {
            let regex = RegexBuilder::new(pattern).dfa_size_limit(64 << 10).build().unwrap();
            let (_, usage) = heap::measure(|| call(&regex, &text));
            assert!(usage.peak <= bound + CACHES, "`{name}` of {regex}: {usage:?}");
        }
    }
}
