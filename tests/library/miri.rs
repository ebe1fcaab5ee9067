//! Searches that are short enough for Miri, which finds undefined behaviour and data races.

use std::thread;

use glushkov::bytes::{Regex, RegexBuilder};
use glushkov::testing::Tuning;

/// Between them they reach the probes, the shift-or, skipping, and the bit-parallel scanner's lanes.
const PATTERNS: &[&str] = &[
    "world",
    "(?i-u)hello|world|other|label|drawl|older|lower|whorl|dwell|droll",
    "(?-u)h[^!]*!",
    "[a-zа-я]{2,5} ",
];

fn spans(regex: &Regex, text: &str) -> Vec<std::ops::Range<usize>> {
    let text = text.as_bytes();
    regex.find_iter(text).chain(regex.find_overlapping_iter(text)).map(|m| m.range()).collect()
}

/// Miri has the portable level, and those that the build's target features name.
#[test]
fn the_kernels_agree_with_the_plain_plan() {
    let text = format!("Hello world, {}привет hello other world!", ".".repeat(70));
    let mut random = fastrand::Rng::with_seed(1);
    for level in Tuning::levels() {
        let tunings = Tuning::of_level(level);
        assert_eq!(tunings[0].check_vectors(&mut || random.u64(..)), Ok(()), "{level}");
        for pattern in PATTERNS {
            let build = |tuning| RegexBuilder::new(pattern).tuning(tuning).build().unwrap();
            let expected = spans(&build(Tuning::plain()), &text);
            assert!(!expected.is_empty(), "{pattern}");
            for tuning in tunings.iter().filter(|tuning| tuning.is_unmetered()) {
                assert_eq!(spans(&build(*tuning), &text), expected, "{pattern} under {tuning:?}");
            }
        }
    }
}

/// The threads race to own the pool, pass caches through its slots, and drop clones that hold one.
#[test]
fn threads_share_the_pool() {
    let regex = Regex::new("(?-u)a+b").unwrap();
    let search = |regex: &Regex| {
        // An iterator holds its cache, so the inner search needs a second one.
        for found in regex.find_iter(b"ab aab") {
            assert_eq!(regex.find(found.as_bytes()).map(|m| m.len()), Some(found.len()));
        }
        assert_eq!(regex.count_overlapping(b"aab"), 2);
    };
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                search(&regex);
                search(&regex.clone());
            });
        }
    });
    thread::spawn(move || search(&regex)).join().unwrap();
}
