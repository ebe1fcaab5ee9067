//! What a program does with a pattern, which decides how slow it is and what a repair must keep.

use glushkov::redos::Call;
use tree_sitter::Node;

use crate::audit::grammar::Language;
use crate::audit::names::uses::Uses;
use crate::audit::source::{MAX_DEPTH, Source, assignment, is_loop, parts};

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The costliest of `Prefix`, `Search` and `All`. Each does the work of the one before.
    search: Option<Call>,
    is_full: bool,
    /// The code takes more from a match than that there is one.
    pub reads_match: bool,
    /// A search may start inside the text, where a lookbehind sees what was passed over.
    pub has_offset: bool,
    /// The text of the compiled pattern may be taken, perhaps to build another.
    pub shows_text: bool,
    /// It is passed to code that may call it in any way.
    pub is_passed_on: bool,
    /// A lexer or a wrapper compiles it, and not this file.
    pub is_handed_over: bool,
}

impl Usage {
    pub fn new(call: Call, reads_match: bool) -> Usage {
        let mut usage = Usage::default();
        usage.add(call, reads_match);
        usage
    }

    /// Of a pattern that turns up in too many places to follow.
    pub fn any(can_be_full: bool) -> Usage {
        Usage {
            is_full: can_be_full,
            has_offset: true,
            shows_text: true,
            ..Usage::new(Call::All, true)
        }
    }

    pub fn add(&mut self, call: Call, reads_match: bool) {
        let cost = |it: &Call| [Call::Prefix, Call::Search, Call::All].iter().position(|c| c == it);
        match call {
            Call::Full => self.is_full = true,
            _ => self.search = self.search.into_iter().chain([call]).max_by_key(cost),
        }
        self.reads_match |= reads_match;
    }

    /// The pattern goes where this file cannot follow it.
    pub fn lose<'t>(&mut self, source: &Source<'t>, place: Node<'t>) {
        self.add(Call::Search, true);
        let is_unused =
            |it: Node<'t>| assignment(it).is_some() || it.kind() == "expression_statement";
        self.is_passed_on |= !source.parent(place).is_some_and(is_unused);
    }

    pub fn handed_over(self) -> Usage {
        Usage { is_handed_over: true, ..self }
    }

    /// A pattern that is never called here must be for other code.
    pub fn or_lost(mut self) -> Usage {
        if self.calls().next().is_none() {
            self.add(Call::Search, true);
        }
        self
    }

    pub fn calls(self) -> impl DoubleEndedIterator<Item = Call> {
        self.search.into_iter().chain(self.is_full.then_some(Call::Full))
    }
}

/// Whether the code takes only the truth of `result`.
pub fn is_only_tested<'t>(source: &Source<'t>, uses: &Uses<'t>, result: Node<'t>) -> bool {
    uses.places(result).is_some_and(|all| all.into_iter().all(|place| is_tested(source, place)))
}

fn is_tested<'t>(source: &Source<'t>, mut value: Node<'t>) -> bool {
    for parent in source.ancestors(value).take(MAX_DEPTH) {
        let is_called = |names: &[&str]| {
            let call = source.parent(parent).and_then(|it| source.call(it));
            call.is_some_and(|it| it.receiver.is_none() && names.contains(&it.name))
        };
        match (parent.kind(), source.field(parent, "operator")) {
            ("parenthesized_expression" | "boolean_operator", _) | (_, "&&" | "||") => {}
            ("not_operator" | "if_clause" | "assert_statement" | "expression_statement", _)
            | (_, "!") => return true,
            ("comparison_operator", _) | (_, "==" | "!=" | "===" | "!==") => {
                return parts(parent).iter().any(|it| matches!(it.kind(), "none" | "null"));
            }
            ("conditional_expression", _) if source.language == Language::Python => {
                return parts(parent).get(1) == Some(&value);
            }
            ("argument_list" | "arguments", _) => return is_called(&["bool", "Boolean"]),
            ("generator_expression", _) => return is_called(&["any", "all"]),
            _ => return parent.child_by_field_name("condition") == Some(value),
        }
        value = parent;
    }
    false
}

/// Whether `node` is in a loop that `outside` is not in.
pub fn is_repeated<'t>(source: &Source<'t>, node: Node<'t>, outside: Option<Node<'t>>) -> bool {
    let has = |it: Node<'t>, other: Node<'t>| it.byte_range().contains(&other.start_byte());
    let mut loops = source.ancestors(node).take(MAX_DEPTH).filter(|&it| is_loop(it));
    loops.next().is_some_and(|it| !outside.is_some_and(|other| has(it, other)))
}
