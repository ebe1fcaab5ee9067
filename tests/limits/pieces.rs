//! How much of a text in pieces is kept.

use glushkov::Mode;
use glushkov::bytes::Regex;

use crate::heap;

const PIECE: usize = 4096;

/// The most bytes that the caller had to keep after a piece.
fn most_kept(pattern: &str, mode: Mode, text: &[u8]) -> usize {
    let mut search = Regex::new(pattern).unwrap().sliding_search(mode).unwrap();
    let kept = (PIECE..text.len()).step_by(PIECE).map(|end| {
        let offset = search.needed_from();
        search.feed(&text[offset as usize..end], offset, false).for_each(drop);
        end - search.needed_from() as usize
    });
    kept.max().unwrap()
}

/// Text is let go only once that halves what is kept, so the bound is twice what is needed.
#[test]
fn a_search_keeps_the_text_from_its_first_open_start() {
    let mut random = fastrand::Rng::with_seed(1);
    let text = Vec::from_iter((0..400_000).map(|_| b"ACGT"[random.usize(..4)]));
    for (pattern, needed) in [
        ("A+C", 100),
        ("GATTACA.{100,3000}TTTTTT", 3013),
        ("(?<=GAT.{5000})TACA", 4 * 5007),
        ("GATT(?=.{0,500}TACA)", 4 * 508),
    ] {
        for mode in [Mode::First, Mode::PerStart, Mode::Longest, Mode::PerEnd, Mode::All] {
            let kept = most_kept(pattern, mode, &text);
            assert!(kept <= 2 * (needed + PIECE), "{pattern} keeps {kept} bytes in {mode:?}");
        }
    }
}

/// The first start stays open to the end.
#[test]
#[ignore = "takes long without full optimisation"]
fn a_stream_keeps_at_most_twelve_mebibytes() {
    let (piece, mut stream) = (b"x".repeat(1 << 16), Regex::new("a.*b").unwrap().stream().unwrap());
    let (spans, usage) = heap::measure(|| {
        let fed =
            (0..1600).map(|index| stream.feed(if index == 0 { b"a" } else { &piece[..] }).count());
        fed.sum::<usize>() + stream.feed("b").count()
    });
    assert_eq!(spans + stream.finish().count(), 1);
    // A buffer that grows by doubling holds the old bytes and the new at once.
    assert!(usage.peak <= 3 * (12 << 20), "{usage:?}");
}
