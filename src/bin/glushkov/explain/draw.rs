//! Pictures of an automaton. A position's class stands in its circle, since every edge into it reads that.

use glushkov::explain::Automaton;
use layout::backends::svg::SVGWriter;
use layout::gv::{DotParser, GraphBuilder};

use crate::terminal::printable;

const MAX_POSITIONS: usize = 100;
const MAX_EDGES: usize = 400;
const MAX_LABEL: usize = 24;

pub fn dot(automaton: &Automaton) -> Result<String, String> {
    let (states, sink) = (&automaton.states, automaton.states.len() - 1);
    let edges: usize = states.iter().map(|state| state.follow.len()).sum();
    if sink - 1 > MAX_POSITIONS || edges > MAX_EDGES {
        let size = format!("{} positions and {edges} edges", sink - 1);
        return Err(format!(
            "the pattern is too large to draw: it has {size}, and the limits are {MAX_POSITIONS} and {MAX_EDGES}"
        ));
    }
    let mut lines = vec!["digraph automaton {".to_owned(), "  rankdir=LR;".to_owned()];
    for (index, state) in states.iter().enumerate() {
        let is_last = state.follow.iter().any(|edge| edge.to == sink);
        let shape = if state.name.chars().count() > 5 {
            "box"
        } else if index == sink {
            "doublecircle"
        } else {
            "circle"
        };
        let fill = if index == 0 || index == sink {
            "lightgray"
        } else if is_last {
            "lightblue"
        } else {
            "white"
        };
        lines.push(format!(
            "  s{index} [label={}, shape={shape}, style=filled, fillcolor={fill}];",
            quoted(&state.name)
        ));
    }
    lines.extend([0, sink].map(|index| format!("  s{index} -> s{index} [label=\"Σ\"];")));
    for (from, state) in states.iter().enumerate() {
        lines.extend(state.follow.iter().map(|edge| match &edge.condition[..] {
            "" => format!("  s{from} -> s{};", edge.to),
            condition => format!("  s{from} -> s{} [label={}];", edge.to, quoted(condition)),
        }));
    }
    Ok(lines.join("\n") + "\n}\n")
}

pub fn svg(automaton: &Automaton) -> Result<String, String> {
    let mut builder = GraphBuilder::new();
    builder.visit_graph(&DotParser::new(&dot(automaton)?).process()?);
    let mut writer = SVGWriter::new();
    builder.get().do_it(false, false, false, &mut writer);
    // Without a background, the lines would vanish on a dark page.
    Ok(writer.finalize().replacen(
        "<defs>",
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<defs>",
        1,
    ) + "\n")
}

fn quoted(text: &str) -> String {
    let mut chars: Vec<char> = printable(text)
        .replace('\t', r"\t")
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
        .replace(' ', "␣")
        .chars()
        .collect();
    if chars.len() > MAX_LABEL {
        chars.splice(MAX_LABEL - 6..chars.len() - 5, ['…']);
    }
    format!("\"{}\"", String::from_iter(chars).replace('\\', r"\\").replace('"', "\\\""))
}
