//! A warm call on a short line allocates nothing.

#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use glushkov::{Regex, RegexSet};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const LINE: &str = "12:03:55 WARN db.pool: user=ada waited 120ms (limit 100ms)";

/// The allocations of a call that has run before, and that must find something.
fn warm(call: impl Fn() -> bool) -> usize {
    (0..3).for_each(|_| assert!(call()));
    let before = ALLOCATIONS.get();
    assert!(call());
    ALLOCATIONS.get() - before
}

#[test]
fn searches_allocate_nothing() {
    for pattern in ["waited", r"(\d+)ms", r"^(\S+) (?<level>[A-Z]+) (.*?): (.*)$", r"\b(\w+)=(\w+)"]
    {
        let re = Regex::new(pattern).unwrap();
        let allocations = [
            warm(|| re.is_match(LINE)),
            warm(|| re.find(LINE).is_some()),
            warm(|| re.captures(LINE).is_some()),
            warm(|| re.find_iter(LINE).count() > 0),
            warm(|| re.captures_iter(LINE).last().is_some()),
            warm(|| re.split(LINE).count() > 1),
            warm(|| re.replace_all("", "$1 ${level}").is_empty()),
        ];
        assert_eq!(allocations, [0; 7], "{pattern}");
        assert_eq!(warm(|| re.replace_all(LINE, "$1") != LINE), 1, "{pattern}: only the result");
    }
}

#[test]
fn sets_allocate_nothing() {
    let set = RegexSet::new(["WARN|ERROR", r"\d+ms", "^x"]).unwrap();
    assert_eq!(warm(|| set.is_match(LINE)), 0);
    assert_eq!(warm(|| set.matches(LINE).iter().eq([0, 1])), 0);
}
