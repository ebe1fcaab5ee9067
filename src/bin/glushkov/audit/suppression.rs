//! Which patterns a `glushkov: ignore` comment is about.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use tree_sitter::Node;

use super::languages::reader::Found;
use super::source::{MAX_DEPTH, Source, descendants};

pub struct Suppressions<'t> {
    source: &'t Source<'t>,
    /// The row of each comment, or the next if it stands alone.
    marked: BTreeSet<usize>,
    /// Those with no pattern on them, which are about a whole call or statement.
    wide: BTreeSet<usize>,
}

impl<'t> Suppressions<'t> {
    pub fn new(source: &'t Source<'t>, patterns: &[Found<'t>]) -> Suppressions<'t> {
        let mark = glushkov::regex!(r"glushkov:\s*ignore\b");
        let is_silencer =
            |node: &Node<'t>| node.kind().ends_with("comment") && mark.is_match(source.of(*node));
        let row = |comment: Node<'t>| {
            // In JSX a comment needs braces around it.
            let braces = source.parent(comment).filter(|it| it.kind() == "jsx_expression");
            let comment = braces.filter(|it| it.named_child_count() == 1).unwrap_or(comment);
            let is_alone =
                source.before(comment).trim().is_empty() && source.after(comment).trim().is_empty();
            comment.end_position().row + usize::from(is_alone)
        };
        let marked: BTreeSet<usize> =
            descendants(source.root).filter(is_silencer).map(row).collect();
        let mut wide = marked.clone();
        for found in patterns {
            while let Some(&row) = wide.range(rows(found.node)).next() {
                wide.remove(&row);
            }
        }
        Suppressions { source, marked, wide }
    }

    pub fn cover(&self, pattern: Node<'t>) -> bool {
        if self.marked.range(rows(pattern)).next().is_some() {
            return true;
        }
        for holder in self.source.ancestors(pattern).take(MAX_DEPTH) {
            let (kind, first) = (holder.kind(), holder.start_position().row);
            let is_call = matches!(kind, "arguments" | "argument_list");
            if self.wide.range(if is_call { rows(holder) } else { first..=first }).next().is_some()
            {
                return true;
            }
            if ["_statement", "_declaration", "_definition"].iter().any(|it| kind.ends_with(it)) {
                break;
            }
        }
        false
    }
}

fn rows(node: Node<'_>) -> RangeInclusive<usize> {
    node.start_position().row..=node.end_position().row
}
