//! `glushkov explain`.

mod draw;

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;

use glushkov::explain::{Automaton, Edge, Row};

use crate::terminal::{emit, printable};

/// Show a pattern's position automaton, and with a text its match table
#[derive(clap::Args)]
#[command(after_help = "Examples:
  glushkov explain '(aa|aaa)(aaa|aa)' aaaaab
  glushkov explain --svg '(a|b)*abb'")]
pub struct Args {
    /// A pattern in glushkov's own syntax
    pattern: String,

    /// A short text to run it on
    #[arg(conflicts_with_all = ["dot", "svg"])]
    text: Option<String>,

    /// Draw the automaton, in the language of Graphviz
    #[arg(long, conflicts_with = "svg")]
    dot: bool,

    /// Draw the automaton as an SVG picture
    #[arg(long)]
    svg: bool,
}

pub fn run(args: &Args) -> Result<u8, Box<dyn Error>> {
    let automaton = Automaton::new(&args.pattern)?;
    let output = if args.svg {
        draw::svg(&automaton)?
    } else if args.dot {
        draw::dot(&automaton)?
    } else {
        let mut lines = sets(&automaton);
        if let Some(text) = &args.text {
            let rows = automaton.table(text)?;
            lines.extend([table(&automaton, text, &rows), spans(&automaton, &rows)].concat());
        }
        lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
    };
    emit(output.as_bytes());
    Ok(0)
}

/// The lines of a part, under its title.
fn titled(title: &str, lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let titles = [title].into_iter().chain(std::iter::repeat(""));
    titles.zip(lines).map(|(title, line)| format!("{title:8}{line}")).collect()
}

fn listed(items: impl Iterator<Item = String>) -> String {
    Some(items.collect::<Vec<_>>().join(", "))
        .filter(|list| !list.is_empty())
        .unwrap_or("none".to_owned())
}

fn sets(automaton: &Automaton) -> Vec<String> {
    let (states, sink) = (&automaton.states, automaton.states.len() - 1);
    let name = |state: usize, edge: &Edge| match &edge.condition[..] {
        "" => states[state].name.clone(),
        condition => format!("{} if {condition}", states[state].name),
    };
    let follow = |from: usize| {
        listed(
            states[from]
                .follow
                .iter()
                .filter(|edge| edge.to != sink)
                .map(|edge| name(edge.to, edge)),
        )
    };
    let finishing = |from: usize| {
        states[from].follow.iter().filter(|edge| edge.to == sink).map(move |edge| (from, edge))
    };
    let empty = finishing(0).map(|(_, edge)| {
        if edge.condition.is_empty() {
            "matches".to_owned()
        } else {
            format!("matches if {}", edge.condition)
        }
    });
    let width = states[1..sink].iter().map(|state| state.name.chars().count()).max().unwrap_or(0);
    [
        titled("marked", [automaton.marked.clone()]),
        titled("first", [follow(0)]),
        titled(
            "last",
            [listed((1..sink).flat_map(finishing).map(|(from, edge)| name(from, edge)))],
        ),
        titled("empty", empty),
        titled(
            "follow",
            (1..sink).map(|from| format!("{:width$} → {}", states[from].name, follow(from))),
        ),
        titled("plan", automaton.plan.iter().cloned()),
    ]
    .concat()
}

/// A line for each offset, with the starts that each position holds there.
fn table(automaton: &Automaton, text: &str, rows: &[Row]) -> Vec<String> {
    let line = |row: &Row| {
        let read =
            text[..row.offset].chars().next_back().map_or("   ".to_owned(), |c| format!("{c:?}"));
        let cells = row
            .starts
            .iter()
            .skip(1)
            .map(|(&state, starts)| format!("  {} {starts:?}", automaton.states[state].name));
        format!("{:>3} {read}{}", row.offset, cells.collect::<String>())
    };
    titled("table", rows.iter().map(line))
}

fn spans(automaton: &Automaton, rows: &[Row]) -> Vec<String> {
    let mut by_state: BTreeMap<usize, BTreeSet<(usize, usize)>> = BTreeMap::new();
    for (row, &state) in
        rows.iter().flat_map(|row| row.finished.iter().map(move |state| (row, state)))
    {
        by_state
            .entry(state)
            .or_default()
            .extend(row.starts[&state].iter().map(|&start| (row.offset, start)));
    }
    let line = |(&state, spans): (&usize, &BTreeSet<(usize, usize)>)| {
        format!(
            "{}: {}",
            automaton.states[state].name,
            listed(spans.iter().map(|(end, start)| format!("{start}..{end}")))
        )
    };
    titled("spans", by_state.iter().map(line).chain(by_state.is_empty().then(|| "none".to_owned())))
}
