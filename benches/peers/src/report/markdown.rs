//! Markdown tables, padded so that they also read well in a terminal.

use std::{fs, process::Command, thread};

use super::{Cell, Row, Summary, Table, figure};
use crate::{suite::Suite, vectors::Vectors};

/// The machine and the C libraries. `Cargo.lock` has the versions of the other peers.
pub fn preamble(vectors: Option<Vectors>) -> String {
    let cpu_info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let cpu = cpu_info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cpu = cpu.map_or("Unknown CPU", |(_, name)| name);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    // `pcre2::version` gives that of the crate's headers, not of the library in use.
    let pcre2 = Command::new("pkg-config").args(["--modversion", "libpcre2-8"]).output();
    let pcre2 = pcre2.map(|output| output.stdout).unwrap_or_default();
    let pcre2 = String::from_utf8_lossy(pcre2.trim_ascii());
    let hyperscan = hyperscan::version();
    let vectors = vectors.map_or("the widest that the CPU has".to_owned(), Vectors::name);
    format!(
        "{cpu}, {cores} logical cores. Hyperscan {hyperscan}, PCRE2 {pcre2}. \
         Vectors: {vectors}.\n\n\
         Under each peer is its time or heap divided by glushkov's: above 1, glushkov wins.\n"
    )
}

pub fn duration(seconds: f64) -> String {
    scaled(seconds * 1e9, &["ns", "µs", "ms", "s"])
}

fn scaled(value: f64, units: &[&str]) -> String {
    let steps = ((value.log10() / 3.0) as usize).min(units.len() - 1);
    format!("{} {}", figure(value / 1e3f64.powi(steps as i32)), units[steps])
}

/// Lays out lines of cells, the header first. Columns from `first_number` on align right.
pub(super) fn grid(lines: &[Vec<String>], first_number: usize) -> String {
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths: Vec<usize> = (0..lines[0].len()).filter_map(width).collect();
    let pad = |(column, cell): (usize, &String)| match widths[column] {
        width if column < first_number => format!("| {cell:<width$} "),
        width => format!("| {cell:>width$} "),
    };
    let rule = |(column, &width): (usize, &usize)| {
        format!("|{}{}", "-".repeat(width + 1), if column < first_number { '-' } else { ':' })
    };
    let mut text: Vec<String> =
        lines.iter().map(|line| line.iter().enumerate().map(pad).collect()).collect();
    text.insert(1, widths.iter().enumerate().map(rule).collect());
    text.join("|\n") + "|\n"
}

/// The notes under a table, each distinct one once.
#[derive(Default)]
struct Notes(Vec<String>);

impl Notes {
    /// The cell's figure, or a dash, with the numbers of its notes in front.
    fn mark(&mut self, figure: Option<String>, cell: &Cell, engine: &str) -> String {
        let mut marked = String::new();
        for note in &cell.notes {
            let words: Vec<&str> = note.split_whitespace().collect();
            let note: String = words.join(" ").chars().take(160).collect();
            let note = format!("{engine}: {}.", note.trim_end_matches('.'));
            let index = self.0.iter().position(|known| *known == note).unwrap_or_else(|| {
                self.0.push(note);
                self.0.len() - 1
            });
            marked += &format!("({}) ", index + 1);
        }
        marked + figure.as_deref().unwrap_or("–")
    }
}

impl Table {
    pub fn markdown(&self) -> String {
        let mut notes = Notes::default();
        let speed = if self.suite == Suite::Threads { "Million lines/s" } else { "MB/s" };
        let ours = ["Case", "glushkov", speed].into_iter().take(self.first_peer_column());
        let peers = self.peers.iter().map(|&peer| self.suite.peer_name(peer));
        let mut lines = vec![ours.chain(peers).map(str::to_owned).collect()];
        lines.extend(self.rows.iter().map(|row| self.line(row, &mut notes)));
        if !self.peers.is_empty() {
            lines.push(self.footer("**Geometric mean**", |s| format!("**{}**", figure(s.mean))));
            lines.push(self.footer("Median", |s| figure(s.median)));
            lines.push(self.footer("Worst", |s| figure(s.worst)));
            lines.push(self.footer("Cases", |s| s.cases.to_string()));
        }
        let mut text = format!("\n## {}\n\n{}", self.suite.title(), grid(&lines, 1));
        if !notes.0.is_empty() {
            text.push('\n');
            text.extend(
                notes.0.iter().zip(1..).map(|(note, number)| format!("{number}. {note}\n")),
            );
        }
        text
    }

    /// Only searches have a column for throughput.
    fn first_peer_column(&self) -> usize {
        let compiles = matches!(self.suite, Suite::Compile | Suite::FirstSearch | Suite::LongCold);
        if compiles || self.suite.weighs() { 2 } else { 3 }
    }

    fn line(&self, row: &Row, notes: &mut Notes) -> Vec<String> {
        let cost = row.ours.cost.map(|cost| match self.suite {
            suite if suite.weighs() => scaled(cost, &["B", "kB", "MB"]),
            _ => duration(cost),
        });
        let speed = row.ours.cost.map(|seconds| figure(row.size as f64 / seconds / 1e6));
        let name = if row.failed { format!("{} **FAILED**", row.name) } else { row.name.clone() };
        let mut line =
            vec![name, notes.mark(cost, &row.ours, "glushkov"), speed.unwrap_or_default()];
        line.truncate(self.first_peer_column());
        for (column, &peer) in self.peers.iter().enumerate() {
            let ratio = row.ratio(column).map(figure);
            line.push(notes.mark(ratio, &row.peers[column], self.suite.peer_name(peer)));
        }
        line
    }

    fn footer(&self, title: &str, show: impl Fn(Summary) -> String) -> Vec<String> {
        let mut line = vec![title.to_owned()];
        line.resize(self.first_peer_column(), String::new());
        line.extend(
            self.peers.iter().map(|&peer| self.summary(peer, &[]).map_or("–".into(), &show)),
        );
        line
    }
}
