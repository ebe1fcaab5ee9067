//! A picture in the language of Graphviz.

use super::picture::{Arrow, Node, Picture, Shape};

pub fn draw(picture: &Picture) -> String {
    let nodes = picture.nodes.iter().enumerate().map(|(index, Node { label, shape, fill })| {
        let shape = match shape {
            Shape::Circle => "circle",
            Shape::DoubleCircle => "doublecircle",
            Shape::Box => "box",
        };
        let label = quoted(label);
        format!("  s{index} [label={label}, shape={shape}, style=filled, fillcolor={fill}];\n")
    });
    let arrows = picture.arrows.iter().map(|Arrow { from, to, label }| match &label[..] {
        "" => format!("  s{from} -> s{to};\n"),
        label => format!("  s{from} -> s{to} [label={}];\n", quoted(label)),
    });
    format!("digraph automaton {{\n  rankdir=LR;\n{}}}\n", String::from_iter(nodes.chain(arrows)))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}
