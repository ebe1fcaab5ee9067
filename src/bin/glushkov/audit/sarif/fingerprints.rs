//! What lets GitHub know a finding again after its line has moved.
//!
//! GitHub reads only `primaryLocationLineHash`. Its action `upload-sarif` computes that too, and warns
//! of each that differs, so this is the same hash: of the text from the start of the line, without
//! spaces and tabs.

use std::collections::HashMap;

/// The UTF-16 units that a hash covers, and the base of its polynomial.
const WINDOW: usize = 100;
const BASE: u64 = 37;
/// The unit that follows the text. Zeros follow that.
const END: u16 = 0xFFFF;

pub struct Fingerprints {
    /// For each line, its hash and how many lines so far have had that.
    lines: Vec<(u64, usize)>,
    /// How often a line was asked for under a rule.
    taken: HashMap<(usize, usize), usize>,
}

impl Fingerprints {
    pub fn new(text: &str) -> Fingerprints {
        let is_kept = |unit: &u16| ![b' ', b'\t'].map(u16::from).contains(unit);
        let mut units: Vec<u16> = text.encode_utf16().filter(is_kept).chain([END]).collect();
        let len = units.len();
        units.resize(len + WINDOW, 0);
        let mut seen = HashMap::new();
        let starts = (0..len).filter(|&at| at == 0 || units[at - 1] == u16::from(b'\n'));
        let line = |start: usize| {
            let step = |hash: u64, &unit: &u16| hash.wrapping_mul(BASE).wrapping_add(unit.into());
            let hash = units[start..start + WINDOW].iter().fold(0, step);
            (hash, *seen.entry(hash).and_modify(|count| *count += 1).or_insert(1))
        };
        Fingerprints { lines: starts.map(line).collect(), taken: HashMap::new() }
    }

    /// Lines count from 1. Further findings of a rule on one line are numbered, or they would merge.
    pub fn take(&mut self, line: usize, rule: usize) -> String {
        let (hash, occurrence) = self.lines[line - 1];
        match *self.taken.entry((line, rule)).and_modify(|count| *count += 1).or_insert(1) {
            1 => format!("{hash:x}:{occurrence}"),
            count => format!("{hash:x}:{occurrence}:{count}"),
        }
    }
}
