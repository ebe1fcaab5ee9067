//! No search touches a byte outside its text. Each text here lies against a page that cannot be
//! read, so such a load ends the process. An emulator also faults on the masked-off part of a load,
//! which a processor forgives, so CI runs this under `qemu-x86_64` too.

#![cfg(unix)]
#![allow(unsafe_code, reason = "pages are protected by system calls")]

use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use glushkov::bytes::{Regex, RegexBuilder};
use glushkov::testing::Tuning;

/// Between them they reach each number of probes, each filter, skipping in both directions, words,
/// and the bit-parallel scanner with and without lanes, on characters of every length.
const PATTERNS: &[&str] = &[
    "world",
    "(?i)wor[a-m]d",
    "hello|world|or",
    "(?i)hello|world|other|label|drawl|older|lower|whorl|dwell|droll",
    r"(?-u)\w+\s+world",
    "(?-u)h[^!]*d",
    r"\b[a-z]{2,5}\b",
    r"\pL\pL",
    r"(\w+) ([^ ]*)d",
    r"(?<=l)o(?= ?\w)",
];
const TEXTS: &[&str] = &["hello world", "привет 世界 hello 😀 world"];

/// Readable bytes between two pages that are not.
fn between_unreadable_pages(least: usize) -> &'static mut [u8] {
    // SAFETY: the mapping is new, is never unmapped, and only its readable part is given out.
    unsafe {
        let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let len = least.next_multiple_of(page);
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let all = libc::mmap(std::ptr::null_mut(), len + 2 * page, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(all, libc::MAP_FAILED);
        let inner = all.byte_add(page);
        assert_eq!(libc::mprotect(inner, len, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(inner.cast(), len)
    }
}

fn answers(regex: &Regex, text: &[u8]) -> (bool, Vec<std::ops::Range<usize>>) {
    let groups = regex.captures_iter(text).filter_map(|groups| groups.iter().last()?);
    let all = regex.find_iter(text).chain(regex.find_overlapping_iter(text)).chain(groups);
    (regex.is_match(text), all.map(|found| found.range()).collect())
}

#[test]
fn every_kernel_stays_within_a_text_that_touches_an_unreadable_page() {
    let pages = between_unreadable_pages(4096);
    let words = (0..60).map(|i| format!("{}{i}d|", ["wor", "he", "lo"][i % 3]));
    let many_banks = words.collect::<String>() + "world";
    for pattern in PATTERNS.iter().copied().chain([&many_banks[..]]) {
        let build = |tuning| RegexBuilder::new(pattern).tuning(tuning).build().unwrap();
        let plain = build(Tuning::plain());
        let unmetered = Tuning::variants().into_iter().filter(|tuning| tuning.is_unmetered());
        let regexes: Vec<Regex> = unmetered.chain([Tuning::default()]).map(build).collect();
        for unit in TEXTS {
            assert!(plain.is_match(unit.as_bytes()) || !unit.is_ascii(), "{pattern}");
            for len in (0..=150).chain([330]) {
                let text: Vec<u8> = unit.bytes().cycle().take(len).collect();
                let expected = answers(&plain, &text);
                for start in [0, pages.len() - len] {
                    let placed = &mut pages[start..start + len];
                    placed.copy_from_slice(&text);
                    for regex in &regexes {
                        assert_eq!(answers(regex, placed), expected, "{pattern} on {len} bytes");
                    }
                }
            }
        }
    }
}

/// Without this, pages that could be read would let the test above pass whatever the kernels did.
#[test]
fn a_load_beyond_either_edge_ends_the_process() {
    const SIDE: &str = "GLUSHKOV_LOAD_BEYOND";
    if let Ok(side) = std::env::var(SIDE) {
        let pages = between_unreadable_pages(1).as_ptr_range();
        let beyond = if side == "end" { pages.end } else { pages.start.wrapping_sub(1) };
        // SAFETY: none is needed of a process that exists to die here. It leaves no core file.
        unsafe {
            libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
            beyond.read_volatile();
        }
        return;
    }
    for side in ["start", "end"] {
        let mut child = Command::new(std::env::current_exe().unwrap());
        let status = child.arg("a_load_beyond").env(SIDE, side).output().unwrap().status;
        assert!(matches!(status.signal(), Some(libc::SIGSEGV | libc::SIGBUS)), "{status}");
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
#[ignore = "checks that the emulator of CI runs the vector kernels"]
fn the_avx2_kernels_are_among_those_tried() {
    assert!(Tuning::levels().contains(&"avx2"));
}
