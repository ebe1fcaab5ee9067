//! Threads that share a regex.

use std::sync::Barrier;
use std::thread;

use glushkov::{Regex, RegexBuilder};

const THREADS: usize = 8;

fn answers(regex: &Regex, text: &str) -> impl PartialEq + Send + Sync + use<> {
    let groups =
        regex.captures_iter(text).map(|c| Vec::from_iter(c.iter().map(|m| Some(m?.range()))));
    let spans = regex.find_overlapping_iter(text).map(|m| m.range());
    (Vec::from_iter(groups), Vec::from_iter(spans), regex.count_overlapping(text))
}

#[test]
fn eight_threads_get_the_answers_of_one() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text =
        |len| (0..len).filter_map(|_| random.choice(['a', 'b', 'a', 'b', 'é', ' '])).collect();
    let texts: Vec<String> = (0..THREADS).map(|i| text(20 << i)).collect();
    for pattern in [r"\b(\w+) (a+)", "[ab]*a[ab]{5} ", "abab|baé", r"(?<=é)(\w+)(?!.?b)"] {
        for cache_limit in [0, 2 << 20] {
            let build = || RegexBuilder::new(pattern).dfa_size_limit(cache_limit).build().unwrap();
            let (alone, shared, start) = (build(), build(), Barrier::new(THREADS));
            let expected: Vec<_> = texts.iter().map(|text| answers(&alone, text)).collect();
            assert!(texts.iter().any(|text| alone.is_match(text)), "{pattern}");
            let search = |first: usize| {
                start.wait();
                for i in (first..first + 2 * THREADS).map(|i| i % THREADS) {
                    assert!(answers(&shared, &texts[i]) == expected[i], "{pattern} on text {i}");
                }
            };
            thread::scope(|scope| (0..THREADS).for_each(|i| _ = scope.spawn(move || search(i))));
        }
    }
}
