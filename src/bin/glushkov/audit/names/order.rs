//! What the order of statements shows about a variable.

use tree_sitter::Node;

use crate::audit::source::{MAX_DEPTH, Source, assignment, is_loop, is_plain, parts};

/// What stands between an assignment and its block.
const STATEMENTS: &[&str] = &[
    "expression_statement",
    "lexical_declaration",
    "variable_declaration",
    "local_variable_declaration",
];
/// Those whose statements run one after another.
const BLOCKS: &[&str] =
    &["module", "program", "block", "statement_block", "compound_statement", "constructor_body"];

fn holds(outer: Node<'_>, inner: Node<'_>) -> bool {
    outer.start_byte() <= inner.start_byte() && inner.end_byte() <= outer.end_byte()
}

/// The value that a variable has at `reader`, or with `None` at the end of the file, if one
/// assignment is sure to be the last before it. For `a += b` it is that whole assignment.
///
/// `targets` are all the places that bind the variable, and they are in the function of `reader`.
pub fn latest<'t>(
    source: &Source<'t>,
    targets: &[Node<'t>],
    reader: Option<Node<'t>>,
) -> Option<Node<'t>> {
    let is_before = |target: &Node<'t>| {
        reader.is_none_or(|reader| {
            let is_own = |it: Node<'t>| it.kind().contains("assignment") && holds(it, reader);
            target.start_byte() < reader.start_byte() && !source.parent(*target).is_some_and(is_own)
        })
    };
    let target = targets.iter().copied().filter(is_before).max_by_key(Node::start_byte)?;
    let binding = source.parent(target).filter(|it| it.named_child(0) == Some(target))?;
    let block = source.ancestors(binding).find(|it| !STATEMENTS.contains(&it.kind()))?;
    let is_sure = reader.map_or(block == source.root, |reader| {
        // A loop on the way may bring a later assignment round.
        let is_again = |it| is_loop(it) && targets.iter().any(|&target| holds(it, target));
        let mut around = source.ancestors(reader).take(MAX_DEPTH);
        around.find(|&it| it == block || is_again(it)) == Some(block)
    });
    if !is_sure || !BLOCKS.contains(&block.kind()) {
        return None;
    }
    match source.field(binding, "operator") {
        "+=" | ".=" => Some(binding),
        _ => assignment(binding).filter(|_| is_plain(binding)).map(|(_, value)| value),
    }
}

/// The list that a variable goes through at `reader`, and its column if each row is unpacked.
pub fn iterated<'t>(
    source: &Source<'t>,
    targets: &[Node<'t>],
    reader: Node<'t>,
) -> Option<(Node<'t>, Option<usize>)> {
    targets.iter().find_map(|&target| {
        let parent = source.parent(target)?;
        let (row, column) = match parent.kind() {
            "pattern_list" | "tuple_pattern" | "array_pattern" => {
                let columns = parts(parent);
                // After a gap or a `*rest`, the column is another.
                let before = &source.text[parent.start_byte()..target.start_byte()];
                let column = columns.iter().position(|&it| it == target)?;
                let is_sure = before.matches(',').count() == column && !before.contains('*');
                (parent, Some(is_sure.then_some(column)?))
            }
            _ => (target, None),
        };
        let header = source.parent(row)?;
        let field = |name: &str| header.child_by_field_name(name);
        let (body, list) = match header.kind() {
            "for_statement" => (header, field("right")?),
            "for_in_statement" if source.field(header, "operator") == "of" => {
                (header, field("right")?)
            }
            "for_in_clause" => (source.parent(header)?, field("right")?),
            "enhanced_for_statement" => (header, field("value")?),
            "foreach_statement" => (header, header.named_child(0)?),
            _ => return None,
        };
        let is_alone = targets.iter().filter(|&&it| holds(body, it)).count() == 1;
        (is_alone && holds(body, reader) && !holds(list, reader)).then_some((list, column))
    })
}
