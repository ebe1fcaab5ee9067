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
/// The layout's time grows steeply with the [`length`] of the lines. Above the first limit it does
/// not reduce crossings, which takes seconds for the 455 of `(a?){12}`.
const MAX_UNTANGLED_LENGTH: usize = 400;
const MAX_LENGTH: usize = 1500;

pub fn draw(picture: &Picture) -> Result<String, &'static str> {
    let mut arrows: Vec<&Arrow> = picture.arrows.iter().collect();
    arrows.sort_by_key(|arrow| ends(arrow));
    let length = length(picture.nodes.len(), &arrows);
    if length > MAX_LENGTH {
        return Err("the pattern is too large to draw: its edges are too long; try `--dot`");
    }

    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let nodes: Vec<_> = picture.nodes.iter().map(|node| graph.add_node(state(node))).collect();
    // The layout looks for cycles by walking every path, of which `(a?){18}` has 2¹⁸. So its
    // own check is off, and each line is added before any that leaves its right end.
    graph.dag.set_validate(false);
    for arrow @ Arrow { from, to, label } in arrows {
        let [left, right] = ends(arrow).map(|state| nodes[state]);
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
    graph.do_it(false, length > MAX_UNTANGLED_LENGTH, false, &mut writer);
    // Without a background, the lines would vanish on a dark page.
    let background = "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<defs>";
    let svg = writer.finalize().replacen("<defs>", background, 1);
    // Not every viewer knows `dominant-baseline`, so the text is centred by its offset.
    let svg = svg
        .replacen("Times, serif", "monospace", 1)
        .replace(r#"dominant-baseline="middle" "#, "")
        .replace(r#"dy="1.0em""#, r#"dy="1.3em""#);
    Ok(svg + "\n")
}

/// Every line is laid from left to right, so that the states stay in the pattern's order.
fn ends(arrow: &Arrow) -> [usize; 2] {
    [arrow.from.min(arrow.to), arrow.from.max(arrow.to)]
}

/// How many columns the lines span in all. They must be in the order of their ends.
fn length(states: usize, arrows: &[&Arrow]) -> usize {
    let mut columns = vec![0; states];
    for arrow in arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        let [left, right] = ends(arrow);
        let width = if arrow.label.is_empty() { 1 } else { 2 };
        columns[right] = usize::max(columns[right], columns[left] + width);
    }
    arrows.iter().map(|arrow| columns[arrow.from].abs_diff(columns[arrow.to])).sum()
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
