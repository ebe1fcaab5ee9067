//! Format strings: `%s` in Python, Java and PHP, and Python's `{}` and `$name`.

use glushkov::bytes::{Captures, regex};
use tree_sitter::Node;

use super::evaluator::Evaluator;
use crate::audit::grammar::Language;
use crate::audit::languages::constant::Constant;
use crate::audit::source::parts;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Percent,
    Braces,
    Dollar,
}

/// What the fields of a format are filled from.
#[derive(Default)]
struct Values<'t> {
    /// Those before any `*rest`.
    positional: Vec<Node<'t>>,
    named: Vec<(String, Node<'t>)>,
    /// A call of `locals()`, which has every name that can be seen from there.
    scope: Option<Node<'t>>,
}

impl<'t> Evaluator<'_, 't> {
    /// Python's `text % values`.
    pub fn percent(&mut self, text: Node<'t>, right: Node<'t>) -> Option<Constant<'t>> {
        let (text, mut values) = (self.text(text)?, Values::default());
        let resolved = self.reader.names.resolve(right);
        match resolved.kind() {
            "tuple" => self.gather(&parts(resolved), &mut values),
            _ => {
                // A name that is not known may be a tuple, and then it is a hole all the same.
                values.positional.push(right);
                self.gather_mapping(right, &mut values);
            }
        }
        self.fill(&text, Syntax::Percent, &values)
    }

    pub fn format(
        &mut self,
        text: Node<'t>,
        syntax: Syntax,
        arguments: &[Node<'t>],
    ) -> Option<Constant<'t>> {
        let (text, mut values) = (self.text(text)?, Values::default());
        if let (Syntax::Dollar, Some(&mapping)) = (syntax, arguments.first()) {
            self.gather_mapping(mapping, &mut values);
        }
        self.gather(arguments, &mut values);
        self.fill(&text, syntax, &values)
    }

    fn gather(&mut self, arguments: &[Node<'t>], values: &mut Values<'t>) {
        let is_plain = |it: &&Node<'t>| {
            !matches!(it.kind(), "keyword_argument" | "list_splat" | "dictionary_splat")
                && !self.reader.source.of(**it).starts_with("...")
        };
        values.positional.extend(arguments.iter().take_while(is_plain));
        for &argument in arguments {
            match (argument.kind(), argument.named_child(0)) {
                ("dictionary_splat", Some(mapping)) => self.gather_mapping(mapping, values),
                _ => values.named.extend(self.keyword(argument)),
            }
        }
    }

    fn gather_mapping(&mut self, name: Node<'t>, values: &mut Values<'t>) {
        let (reader, mapping) = (self.reader, self.reader.names.resolve(name));
        let entries = match reader.source.call(mapping) {
            Some(call) if matches!(call.name, "locals" | "globals" | "vars") => {
                values.scope = Some(mapping).filter(|_| call.arguments.is_empty());
                return;
            }
            Some(call) if call.name == "dict" && call.receiver.is_none() => call.arguments,
            None if mapping.kind() == "dictionary" => parts(mapping),
            _ => return,
        };
        if !reader.uses.is_changed(mapping) {
            // The last of equal keys holds, and `**more` may have any key.
            let known: Vec<_> =
                entries.into_iter().rev().map_while(|it| self.keyword(it)).collect();
            values.named.extend(known.into_iter().rev());
        }
    }

    /// The name and the value of `a=b` or `"a": b`.
    fn keyword(&mut self, entry: Node<'t>) -> Option<(String, Node<'t>)> {
        let name = match entry.kind() {
            "keyword_argument" => self.reader.source.field(entry, "name").to_owned(),
            "pair" => self.exact(entry.child_by_field_name("key")?)?.text().into_owned(),
            _ => return None,
        };
        self.spend(name.len())?;
        Some((name, entry.child_by_field_name("value")?))
    }

    fn fill(
        &mut self,
        text: &Constant<'t>,
        syntax: Syntax,
        values: &Values<'t>,
    ) -> Option<Constant<'t>> {
        // Each finds a doubled sign, or else a field with its `key` and its `style`.
        let fields = match syntax {
            Syntax::Percent => regex!(
                r"(?-u)%%|%(?:\((?<key>[^()]*)\)|(?<place>\d+)\$)?(?<style>[-+#0 ,<*.\d]*[a-zA-Z])"
            ),
            Syntax::Braces => {
                regex!(r"(?-u)\{\{|\}\}|\{(?<key>[^{}!:]*)(?<style>(?:[^{}]|\{[^{}]*\})*)\}")
            }
            Syntax::Dollar => regex!(r"(?-u)\$\$|\$(?<key>[a-zA-Z_]\w*|\{\w+\})(?<style>)"),
        };
        let (mut all, mut done, mut positional) = (text.emptied(), 0, values.positional.iter());
        let is_java = self.reader.source.language == Language::Java;
        for field in fields.captures_iter(text.bytes()) {
            let span = field.get(0)?.range();
            let origin = text.stretches(span.clone()).next()?;
            all.copy(text, done..span.start);
            done = span.end;
            let Some(style) = group(&field, "style") else {
                all.copy(text, span.start..span.start + 1);
                continue;
            };
            if is_java && style == "n" {
                all.append(Constant::computed("\n", origin));
                continue;
            }
            let at = |index: Option<usize>| values.positional.get(index?).copied();
            let value = match (group(&field, "key").unwrap_or_default(), group(&field, "place")) {
                (_, Some(place)) => at(place.parse().ok().and_then(|it: usize| it.checked_sub(1))),
                // `%<s` takes no value of its own, and `%*d` takes two.
                _ if style.contains(['<', '*']) && syntax == Syntax::Percent => return None,
                ("", _) => positional.next().copied(),
                (key, _) if syntax == Syntax::Braces && key.starts_with(char::is_numeric) => {
                    at(key.parse().ok())
                }
                (key, _) => self.named(values, key.trim_matches(['{', '}'])),
            };
            let is_plain = matches!(style, "" | "s" | "d" | "i" | "!s" | ":s" | ":d");
            all.append(match value {
                Some(value) if is_plain => {
                    let mut part = self.part(value);
                    if value.start_byte() < origin.start && part.is_exact() {
                        part.definitions.insert(0, value);
                    }
                    part
                }
                _ => Constant::hole(value.map_or(origin, |it| it.byte_range()), false),
            });
        }
        all.copy(text, done..text.bytes().len());
        Some(all)
    }

    fn named(&self, values: &Values<'t>, key: &str) -> Option<Node<'t>> {
        let given = values.named.iter().rfind(|it| it.0 == key).map(|it| it.1);
        given.or_else(|| self.reader.names.value_seen_from(values.scope?, key))
    }
}

fn group<'h>(field: &Captures<'h>, name: &str) -> Option<&'h str> {
    str::from_utf8(field.name(name)?.as_bytes()).ok()
}
