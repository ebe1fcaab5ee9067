//! The ratios that glushkov aims for, and whether a run met them.

use super::{Table, figure, markdown::grid};
use crate::{case::Peer, suite::Suite, vectors::Vectors};

#[derive(Clone, Copy)]
enum Over {
    /// The geometric mean of the cases.
    Mean,
    /// Every case.
    Worst,
    /// Every case whose name contains one of these. A last `$` marks the end.
    Each(&'static [&'static str]),
}

/// Rebar's curated cases that ask for groups.
const WITH_GROUPS: &[&str] = &[
    "ruff-noqa/",
    "lexer-veryl/single",
    "unicode-character-data/",
    "aws-keys/full",
    "unstructured-to-json/",
];

type Target = (Suite, Peer, Over, f64);

const TARGETS: &[Target] = &[
    (Suite::Search, Peer::Regex, Over::Mean, 2.0),
    (Suite::Search, Peer::Regex, Over::Worst, 0.8),
    (Suite::Search, Peer::Hyperscan, Over::Mean, 1.2),
    (Suite::Search, Peer::Pcre2, Over::Mean, 1.0),
    (Suite::Search, Peer::Resharp, Over::Mean, 1.0),
    (Suite::Search, Peer::Pcre2, Over::Each(WITH_GROUPS), 1.2),
    (Suite::Search, Peer::Hyperscan, Over::Each(&["noseyparker/"]), 0.8),
    (Suite::Compile, Peer::Regex, Over::Mean, 2.0),
    (Suite::Overlap, Peer::Regex, Over::Mean, 5.0),
    (Suite::Overlap, Peer::Regex, Over::Worst, 0.8),
    (Suite::Overlap, Peer::Hyperscan, Over::Mean, 2.0),
    (Suite::Lookaround, Peer::Fancy, Over::Mean, 5.0),
    (Suite::Lookaround, Peer::Pcre2, Over::Mean, 1.0),
    (Suite::Lookaround, Peer::Resharp, Over::Mean, 1.0),
    (Suite::Hostile, Peer::Regex, Over::Worst, 0.5),
    (Suite::Heap, Peer::Regex, Over::Mean, 1.0),
    (Suite::Command, Peer::Ripgrep, Over::Worst, 1.0),
    (Suite::Threads, Peer::OneThread, Over::Worst, 1.8),
    (Suite::LookaroundSets, Peer::Loop, Over::Worst, 1.0),
    // A dialect takes at most a tenth longer.
    (Suite::Dialects, Peer::DefaultSyntax, Over::Worst, 0.91),
    (Suite::Apps, Peer::Pcre2, Over::Each(&["gpt2/"]), 3.0),
    (Suite::Apps, Peer::Pcre2, Over::Each(&["cl100k/"]), 3.0),
    (Suite::Apps, Peer::Hyperscan, Over::Each(&["user-agents/which"]), 1.0),
    (Suite::Apps, Peer::Hyperscan, Over::Each(&["secrets/which"]), 1.0),
    (Suite::Apps, Peer::Pcre2, Over::Each(&["user-agents/first-rule$"]), 1.2),
    (Suite::Apps, Peer::Pcre2, Over::Each(&["user-agents/first-rule/set"]), 5.0),
    (Suite::Apps, Peer::Pcre2, Over::Each(&["access-log/groups"]), 1.2),
    (Suite::Apps, Peer::Pcre2, Over::Each(&["/cold"]), 1.0),
    (Suite::SetHeap, Peer::Regex, Over::Worst, 1.0),
    // A thousand times the rules take at most five times as long.
    (Suite::Slow, Peer::SmallSet, Over::Each(&["hosts/100000/"]), 0.2),
    (Suite::Short, Peer::Regex, Over::Worst, 0.8),
    (Suite::LongCold, Peer::Pcre2, Over::Worst, 1.0),
];

/// With vectors of 128 bits, while the peer keeps its widest.
const NARROW_TARGETS: &[Target] = &[
    (Suite::Search, Peer::Regex, Over::Mean, 2.0),
    (Suite::Search, Peer::Regex, Over::Worst, 0.5),
    (Suite::Overlap, Peer::Regex, Over::Mean, 3.0),
];

const WASM_TARGETS: &[Target] = &[
    (Suite::Search, Peer::Regex, Over::Mean, 2.5),
    (Suite::Search, Peer::Regex, Over::Worst, 0.8),
];

const PORTABLE_TARGETS: &[Target] = &[
    (Suite::Search, Peer::Regex, Over::Worst, 0.3),
    (Suite::Overlap, Peer::Regex, Over::Worst, 0.3),
];

/// A table of the targets that the run bears on. A `filtered` run speaks for its cases alone.
pub fn targets(tables: &[Table], vectors: Option<Vectors>, filtered: bool) -> String {
    let targets = match vectors {
        None | Some(Vectors::Avx2 | Vectors::Avx512) => TARGETS,
        Some(Vectors::Ssse3 | Vectors::Neon) => NARROW_TARGETS,
        Some(Vectors::Simd128) => WASM_TARGETS,
        Some(Vectors::Portable) => PORTABLE_TARGETS,
    };
    let header = ["Suite", "Peer", "Measure", "Met", "Cases", "Target", "Ratio"];
    let mut lines = vec![header.map(str::to_owned).to_vec()];
    for &(suite, peer, over, target) in targets {
        let Some(table) = tables.iter().find(|table| table.suite == suite) else { continue };
        let parts = if let Over::Each(parts) = over { parts } else { &[] };
        let Some(summary) = table.summary(peer, parts) else { continue };
        let (measure, ratio) = match over {
            Over::Mean => ("geometric mean".to_owned(), summary.mean),
            Over::Each(_) if summary.cases == 1 => (summary.worst_case.to_owned(), summary.worst),
            Over::Worst | Over::Each(_) => {
                (format!("worst case: {}", summary.worst_case), summary.worst)
            }
        };
        let met = match ratio >= target {
            _ if table.rows_named(parts).any(|row| row.failed) => "**no**: a case failed",
            true if filtered => "on these cases",
            true => "yes",
            false => "**no**",
        };
        lines.push(vec![
            suite.name(),
            suite.peer_name(peer).to_owned(),
            measure,
            met.to_owned(),
            format!("{} of {}", summary.cases, table.rows_named(parts).count()),
            target.to_string(),
            figure(ratio),
        ]);
    }
    if lines.len() == 1 { String::new() } else { format!("\n## Targets\n\n{}", grid(&lines, 4)) }
}
