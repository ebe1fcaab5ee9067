//! A picture as SVG.

use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow as Line, Element, LineEndKind, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::picture::{Arrow, Node, Picture, Shape};

const FONT_SIZE: usize = 14;
/// Of a character in a monospaced font of that size.
const CHARACTER_WIDTH: f64 = 8.5;
const NODE_HEIGHT: f64 = 44.;
const TAG_HEIGHT: f64 = 26.;

pub fn draw(picture: &Picture) -> String {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let nodes: Vec<_> = picture.nodes.iter().map(|node| graph.add_node(state(node))).collect();
    for Arrow { from, to, label } in &picture.arrows {
        // Every line is laid from left to right, so that the states stay in the pattern's order.
        let (left, right) = (nodes[*from.min(to)], nodes[*from.max(to)]);
        let is_back = to < from;
        if label.is_empty() || from == to {
            graph.add_edge(line(label, is_back, !is_back), left, right);
        } else {
            // The layout keeps other lines off a node, but not off the label of a line.
            let tag = graph.add_node(tag(label));
            graph.add_edge(line("", is_back, false), left, tag);
            graph.add_edge(line("", false, !is_back), tag, right);
        }
    }
    let mut writer = SVGWriter::new();
    graph.do_it(false, false, false, &mut writer);
    // Without a background, the lines would vanish on a dark page.
    let background = "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<defs>";
    let svg = writer.finalize().replacen("<defs>", background, 1);
    // Not every viewer knows `dominant-baseline`, so the text is centred by its offset.
    svg.replacen("Times, serif", "monospace", 1)
        .replace(r#"dominant-baseline="middle" "#, "")
        .replace(r#"dy="1.0em""#, r#"dy="1.3em""#)
        + "\n"
}

fn state(Node { label, shape, fill }: &Node) -> Element {
    let width = width(label).max(NODE_HEIGHT);
    let (kind, height) = match shape {
        Shape::Circle => (ShapeKind::new_circle(label), width),
        Shape::DoubleCircle => (ShapeKind::new_double_circle(label), width),
        Shape::Box => (ShapeKind::new_box(label), NODE_HEIGHT),
    };
    element(kind, look("black", fill), Point::new(width, height))
}

/// The condition of an edge, which stands on its line.
fn tag(label: &str) -> Element {
    let size = Point::new(width(label), TAG_HEIGHT);
    element(ShapeKind::new_box(label), look("khaki", "lightyellow"), size)
}

fn element(kind: ShapeKind, look: StyleAttr, size: Point) -> Element {
    // An element's own orientation is that of its fields, which lie across the graph's.
    Element::create(kind, look, Orientation::TopToBottom, size)
}

fn line(label: &str, left_head: bool, right_head: bool) -> Line {
    let end = |has_head| if has_head { LineEndKind::Arrow } else { LineEndKind::None };
    let (start, end) = (end(left_head), end(right_head));
    Line { start, end, look: look("black", "white"), ..Line::simple(label) }
}

fn look(line: &str, fill: &str) -> StyleAttr {
    StyleAttr::new(Color::fast(line), 1, Some(Color::fast(fill)), 0, FONT_SIZE)
}

fn width(label: &str) -> f64 {
    // Scripts from here on are mostly twice as wide. One character each side is the margin.
    let cells: u32 = label.chars().map(|c| if c < '\u{2E80}' { 1 } else { 2 }).sum();
    f64::from(cells + 2) * CHARACTER_WIDTH
}
