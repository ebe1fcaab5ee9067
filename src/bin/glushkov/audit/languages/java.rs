//! The patterns of Java.

use std::collections::HashSet;

use glushkov::redos::Call;
use tree_sitter::Node;

use super::flags::Flags;
use super::reader::{Found, Obstacle, Reader, Reading};
use super::usage::{Usage, is_repeated};
use crate::audit::source::{is_name, last_name};

const PATTERN: &str = "java.util.regex.Pattern";
const RE2J_PATTERN: &str = "com.google.re2j.Pattern";
const LITERAL: u32 = 16;
/// `CANON_EQ` is left out: it lets a class match several characters, which is not modelled.
const FLAGS: Flags = Flags {
    owners: &[PATTERN, "Pattern"],
    members: &[
        (&["UNIX_LINES"], 1, "d"),
        (&["CASE_INSENSITIVE"], 2, "i"),
        (&["COMMENTS"], 4, "x"),
        (&["MULTILINE"], 8, "m"),
        (&["LITERAL"], LITERAL, ""),
        (&["DOTALL"], 32, "s"),
        (&["UNICODE_CASE"], 64, "u"),
        (&["UNICODE_CHARACTER_CLASS"], 256, "U"),
    ],
};
/// A pattern with more matchers is not followed.
const MAX_MATCHERS: usize = 200;
/// Methods that return a string, whatever they are called on.
const STRING_METHODS: &[&str] =
    &["toString", "trim", "strip", "substring", "toLowerCase", "toUpperCase", "replaceAll"];

impl<'t> Reader<'t> {
    pub fn java(&self, node: Node<'t>) -> Option<Vec<Found<'t>>> {
        let call = self.source.call(node)?;
        let is_two = |it: Node<'t>| self.integer(self.names.resolve(it)) == Some(2);
        let method =
            |pattern, call, reads| self.string_method(node, pattern, Usage::new(call, reads));
        let (usage, flags) = match (call.name, &call.arguments[..]) {
            (_, [_, others @ ..]) if self.is_wrapper(&call) => {
                let mut others = others.iter().filter(|&&it| self.integer(it).is_none());
                let bits = others.find_map(|&it| self.bits(it, &FLAGS)).unwrap_or(0);
                let usage = self.java_usage(node).handed_over();
                return self.compiled(call.arguments[0], Some(bits), usage);
            }
            ("compile", [_]) => (None, None),
            ("compile", &[_, flags]) => (None, Some(flags)),
            ("matches", [_, _]) => (Some(Usage::new(Call::Full, false)), None),
            ("matches", &[pattern]) => return method(pattern, Call::Full, false),
            ("replaceFirst", &[pattern, _]) => return method(pattern, Call::Search, true),
            // Two pieces take one match.
            ("split", &[pattern, most]) if is_two(most) => {
                return method(pattern, Call::Search, true);
            }
            ("replaceAll" | "splitWithDelimiters", &[pattern, _])
            | ("split", &[pattern] | &[pattern, _]) => return method(pattern, Call::All, true),
            _ => return None,
        };
        let (argument, is_standard) = (call.arguments[0], self.is_static(node, PATTERN));
        if !is_standard && self.is_static(node, RE2J_PATTERN) {
            let reading = Reading::Unread(Obstacle::OtherEngine);
            return Some(vec![Found::new(argument, reading, Usage::default())]);
        }
        if !is_standard && !self.is_static(node, "Pattern") {
            return None;
        }
        let bits = flags.map_or(Some(0), |flags| self.bits(flags, &FLAGS));
        self.compiled(argument, bits, usage.unwrap_or_else(|| self.java_usage(node)))
    }

    fn compiled(
        &self,
        argument: Node<'t>,
        bits: Option<u32>,
        usage: Usage,
    ) -> Option<Vec<Found<'t>>> {
        if bits.is_some_and(|bits| bits & LITERAL != 0) {
            return None;
        }
        Some(self.each(argument, |pattern| {
            let flags = bits.and_then(|bits| FLAGS.letters(bits));
            Some(Found::new(pattern, Reading::new(self.constant(pattern), flags), usage))
        }))
    }

    /// Follows a pattern, and the matchers that are made from it.
    fn java_usage(&self, compiled: Node<'t>) -> Usage {
        let (mut usage, mut pending, mut seen) = (Usage::default(), vec![compiled], HashSet::new());
        while let Some(value) = pending.pop() {
            let places = self.uses.places(value).filter(|_| seen.len() <= MAX_MATCHERS);
            let Some(places) = places else { return Usage::any(true) };
            for place in places {
                let (name, node) = self.source.method_of(place).unwrap_or_default();
                let call = node.and_then(|it| self.source.call(it));
                let has_arguments = call.is_some_and(|it| !it.arguments.is_empty());
                match name {
                    "matcher" | "reset" | "region" if node.is_some() => {
                        usage.has_offset |= name == "region";
                        pending.extend(node.filter(|it| seen.insert(it.id())));
                    }
                    "lookingAt" => usage.add(Call::Prefix, false),
                    "matches" | "asMatchPredicate" => usage.add(Call::Full, false),
                    "replaceFirst" => usage.add(Call::Search, true),
                    "asPredicate" => usage.add(Call::Search, false),
                    "find" if is_repeated(self.source, place, Some(value)) => {
                        usage.has_offset |= has_arguments;
                        usage.add(Call::All, true);
                    }
                    "find" => {
                        usage.has_offset |= has_arguments;
                        usage.add(Call::Search, false);
                    }
                    "replaceAll"
                    | "results"
                    | "split"
                    | "splitAsStream"
                    | "splitWithDelimiters" => {
                        usage.add(Call::All, true);
                    }
                    "group" | "start" | "end" | "toMatchResult" | "appendReplacement" => {
                        usage.reads_match = true;
                    }
                    "pattern" | "toString" => usage.shows_text = true,
                    "flags" | "groupCount" | "appendTail" => {}
                    // The matcher that `reset` returns is often dropped.
                    _ if self.source.parent(place).is_some_and(is_statement) => {}
                    _ => usage.lose(self.source, place),
                }
            }
        }
        usage.or_lost()
    }

    /// Whether `call` is of a static method of this class.
    fn is_static(&self, call: Node<'t>, class: &str) -> bool {
        let name = self.source.field(call, "name");
        match call.child_by_field_name("object") {
            Some(object) => self.names.refers_to(object, class),
            None => self.names.imports(name, &format!("{class}.{name}")),
        }
    }

    fn string_method(
        &self,
        call: Node<'t>,
        pattern: Node<'t>,
        usage: Usage,
    ) -> Option<Vec<Found<'t>>> {
        let object = call.child_by_field_name("object")?;
        let is_guess = match self.type_of(object) {
            Some("String") => false,
            // What their `split` takes is the text.
            Some("Pattern" | "Matcher" | "Splitter") => return None,
            None if self.is_class(object) || self.source.of(object).starts_with("Splitter.") => {
                return None;
            }
            _ => true,
        };
        let found = self.compiled(pattern, Some(0), usage)?;
        Some(found.into_iter().map(|found| Found { is_guess, ..found }).collect())
    }

    /// By Java's custom: `StringUtils` is a class, while `NAME` and `name` are variables.
    fn is_class(&self, node: Node<'t>) -> bool {
        let name = self.source.of(last_name(node));
        is_name(last_name(node))
            && name.starts_with(char::is_uppercase)
            && name.contains(char::is_lowercase)
            && self.names.declaration(node).is_none()
    }

    /// The type of an expression, without its package, where the file shows it.
    fn type_of(&self, node: Node<'t>) -> Option<&'t str> {
        if let Some(name) = self.names.declaration(node)
            && let Some(declared) =
                self.source.ancestors(name).take(2).find_map(|it| it.child_by_field_name("type"))
            && self.source.of(declared) != "var"
        {
            return self.source.of(declared).rsplit('.').next();
        }
        let value = self.names.resolve(node);
        match (value.kind(), self.source.field(value, "name")) {
            ("string_literal", _) => Some("String"),
            ("method_invocation", "compile") => Some("Pattern"),
            ("method_invocation", "matcher") => Some("Matcher"),
            ("method_invocation", name) if STRING_METHODS.contains(&name) => Some("String"),
            _ => None,
        }
    }
}

fn is_statement(node: Node<'_>) -> bool {
    node.kind() == "expression_statement"
}
