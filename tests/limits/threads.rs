//! Threads that share a regex.

use std::sync::{Barrier, Mutex};
use std::thread;

use glushkov::{Regex, RegexBuilder};

use crate::heap;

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

const HUNGRY: &str = "[ab]*a[ab]{12}b";

/// Fills the tables of `HUNGRY`, and returns the bytes that stay allocated.
fn kept_by_a_search(regex: &Regex) -> isize {
    let mut random = fastrand::Rng::with_seed(1);
    let text: String = (0..30_000).map(|_| random.char('a'..='b')).collect();
    heap::measure(|| assert!(regex.find(&text).is_some())).1.held
}

#[test]
fn threads_that_come_one_after_another_leave_two_caches() {
    let regex = Regex::new(HUNGRY).unwrap();
    let in_a_new_thread =
        |_| thread::scope(|scope| scope.spawn(|| kept_by_a_search(&regex)).join());
    let kept: Vec<isize> = (0..200).map(in_a_new_thread).map(Result::unwrap).collect();
    let (one, all) = (kept[0], kept.iter().sum::<isize>());
    assert!(one > 500_000 && all <= 2 * one + one / 10 && all < 10 << 20, "{one} and {all} bytes");
}

#[test]
fn threads_that_live_on_but_take_turns_leave_two_caches() {
    let regex = Regex::new(HUNGRY).unwrap();
    let (one, all, end) = (kept_by_a_search(&regex), Mutex::new(0), Barrier::new(THREADS));
    let take_a_turn = || {
        let mut all = all.lock().unwrap();
        *all += kept_by_a_search(&regex);
        drop(all);
        end.wait();
    };
    thread::scope(|scope| (0..THREADS).for_each(|_| _ = scope.spawn(take_a_turn)));
    assert!(all.into_inner().unwrap() <= one + one / 10);
}

#[test]
fn a_clone_has_a_cache_to_itself_and_leaves_it_to_the_next() {
    let regex = Regex::new(HUNGRY).unwrap();
    let one = kept_by_a_search(&regex);
    let (first, second) = (regex.clone(), regex.clone());
    assert!(kept_by_a_search(&first) > one / 2 && kept_by_a_search(&second) > one / 2);
    assert_eq!(kept_by_a_search(&first), 0);
    drop(first);
    assert_eq!(kept_by_a_search(&regex.clone()), 0);
}

/// Each iterator holds a cache while it lives.
#[test]
fn no_more_than_64_idle_caches_are_kept() {
    let regex = Regex::new(r"(\w+)\s+\w").unwrap();
    let text = "ab cd ef gh ".repeat(10);
    let kept = |at_once: usize| {
        let search = || {
            let mut searches = Vec::from_iter((0..at_once).map(|_| regex.captures_iter(&text)));
            assert!(searches.iter_mut().all(|search| search.next().is_some()));
        };
        heap::measure(search).1.held
    };
    let (full, more) = (kept(65), kept(300));
    assert!(more < full / 2, "{more} bytes after {full}");
}
