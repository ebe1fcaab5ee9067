//! The patterns of JavaScript and TypeScript.

use glushkov::redos::Call;
use tree_sitter::Node;

use super::reader::{Found, Obstacle, Reader, Reading};
use super::usage::{Usage, is_only_tested};
use crate::audit::source::Invocation;

/// Those of a string that take a pattern.
const METHODS: &[&str] = &["match", "matchAll", "replace", "replaceAll", "search", "split"];

impl<'t> Reader<'t> {
    pub fn javascript(&self, node: Node<'t>) -> Option<Vec<Found<'t>>> {
        if node.kind() == "regex" {
            return Some(vec![self.regex_literal(node)?]);
        }
        let call = self.source.call(node)?;
        let argument = *call.arguments.first()?;
        let is_literal = |pattern| self.names.resolve(pattern).kind() == "regex";
        let string = |pattern, flags: &str, usage| {
            let reading = Reading::new(self.constant(pattern), Some(flags.to_owned()));
            (!is_literal(pattern)).then(|| Found::new(pattern, reading, usage))
        };
        match call.name {
            "RegExp" => {
                let given = self.flags_argument(&call);
                let flags = given.map_or(Some(String::new()), |it| self.exact(it));
                let usage = self.regex_usage(node, flags.as_deref().unwrap_or_default());
                Some(self.each(argument, |pattern| {
                    let reading = match is_literal(pattern) {
                        // The copy of a literal is as slow as the literal, which is found on its own.
                        true if given.is_none() => return None,
                        _ if self.names.variable(call.callee).is_some() => {
                            Reading::Unread(Obstacle::OtherEngine)
                        }
                        true => Reading::new(self.literal(pattern), flags.clone()),
                        false => Reading::new(self.constant(pattern), flags.clone()),
                    };
                    Some(Found::new(pattern, reading, usage))
                }))
            }
            _ if self.is_wrapper(&call) => {
                let are_flags = |it: &String| it.chars().all(|letter| "dgimsuvy".contains(letter));
                let flags = self.flags_argument(&call).and_then(|it| self.exact(it));
                let flags = flags.filter(are_flags).unwrap_or_default();
                let usage = self.regex_usage(node, &flags).handed_over();
                Some(self.each(argument, |pattern| string(pattern, &flags, usage)))
            }
            "match" | "matchAll" | "search" if call.arguments.len() == 1 => {
                call.receiver?;
                let mut usage = Usage::default();
                self.note_string_method(node, &call, &mut usage);
                let guess = |it| Some(Found { is_guess: true, ..string(it, "", usage)? });
                Some(self.each(argument, guess))
            }
            _ => None,
        }
    }

    fn regex_literal(&self, node: Node<'t>) -> Option<Found<'t>> {
        let mut flags = self.source.field(node, "flags").to_owned();
        match self.source.call_on(node) {
            // In `new RegExp(/a/y, "i")`, the literal never runs with its own flags.
            Some((_, call)) if call.name == "RegExp" && self.flags_argument(&call).is_some() => {
                return None;
            }
            // It tries every offset, sticky or not.
            Some((_, call)) if call.name == "split" => flags.retain(|flag| flag != 'y'),
            _ => {}
        }
        let usage = self.regex_usage(node, &flags);
        Some(Found::new(node, Reading::new(self.literal(node), Some(flags)), usage))
    }

    fn regex_usage(&self, regex: Node<'t>, flags: &str) -> Usage {
        let Some(places) = self.uses.places(regex) else { return Usage::any(false) };
        let mut usage = Usage::default();
        for place in places {
            match (self.source.method_of(place), self.source.call_on(place)) {
                (Some(("test", _)), _) => usage.add(Call::Search, false),
                (Some(("exec", Some(call))), _) => {
                    usage.add(Call::Search, !is_only_tested(self.source, &self.uses, call));
                }
                (Some(("source" | "toString", _)), _) => usage.shows_text = true,
                (Some(("lastIndex", _)), _) => usage.has_offset = true,
                (_, Some((node, call)))
                    if call.receiver.is_some() && METHODS.contains(&call.name) =>
                {
                    self.note_string_method(node, &call, &mut usage);
                }
                _ => {
                    // Functions that join literals into one pattern are common here.
                    usage.shows_text |=
                        self.source.parent(place).is_some_and(|it| it.kind() == "arguments");
                    usage.lose(self.source, place);
                }
            }
        }
        // With either flag, each search goes on from where the last match ended.
        if flags.contains(['g', 'y']) {
            usage.add(if flags.contains('g') { Call::All } else { Call::Search }, true);
        }
        usage.has_offset |= flags.contains('y');
        usage.or_lost()
    }

    fn note_string_method(&self, node: Node<'t>, call: &Invocation<'t>, usage: &mut Usage) {
        match call.name {
            "match" => usage.add(Call::Search, !is_only_tested(self.source, &self.uses, node)),
            "split" | "matchAll" | "replaceAll" => usage.add(Call::All, true),
            _ => usage.add(Call::Search, true),
        }
    }

    fn flags_argument(&self, call: &Invocation<'t>) -> Option<Node<'t>> {
        call.arguments.get(1).copied().filter(|&it| self.names.resolve(it).kind() != "undefined")
    }
}
