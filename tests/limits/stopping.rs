//! A search that the hook of the bindings stops returns soon, and leaves its cache fit for the next.

use std::cell::Cell;
use std::ops::ControlFlow;

use glushkov::bindings::on_progress;
use glushkov::bytes::Regex;

thread_local! {
    /// The calls of the hook before it stops the search. Other tests' threads are never stopped.
    static LEFT: Cell<i64> = const { Cell::new(i64::MAX) };
}

fn hook() -> ControlFlow<()> {
    if LEFT.replace(LEFT.get() - 1) > 0 {
        ControlFlow::Continue(())
    } else {
        ControlFlow::Break(())
    }
}

const CALLS: [fn(&Regex, &[u8]) -> u128; 4] = [
    |regex, text| regex.captures_iter(text).map(|it| it.get_match().end() as u128).sum(),
    |regex, text| regex.find_longest_iter(text).map(|it| it.end() as u128).sum(),
    |regex, text| regex.find_per_end_iter(text).map(|it| it.start() as u128).sum(),
    |regex, text| regex.count_overlapping(text),
];

#[test]
fn a_search_after_a_stopped_one_gives_the_same_answer() {
    on_progress(hook);
    let mut random = fastrand::Rng::with_seed(1);
    let text = Vec::from_iter((0..70_000).map(|_| random.u8(b'a'..=b'b')));
    let mut stopped = 0;
    for pattern in [
        r"(a+)b",
        "a.*c|(a)",
        "(a)[ab]{12}b",
        "(a).{200,2000}?bbbbbbbb",
        "(?:a.{40}b)+",
        "(a)(?=.*ab$)",
    ] {
        let regex = Regex::new(pattern).unwrap();
        for call in CALLS {
            LEFT.set(i64::MAX);
            let expected = call(&Regex::new(pattern).unwrap(), &text);
            let reports = i64::MAX - LEFT.get();
            stopped += usize::from(reports > 0);
            for left in [0, reports / 2] {
                LEFT.set(left);
                call(&regex, &text);
                assert!(LEFT.replace(i64::MAX) > -4, "{pattern} went on");
                assert_eq!(call(&regex, &text), expected, "{pattern}");
            }
        }
    }
    // A scanner reports nothing, and does all the work of some calls.
    assert!(stopped >= 12, "only {stopped} searches were stopped");
}
