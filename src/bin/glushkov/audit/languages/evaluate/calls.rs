//! The functions and methods that build strings.

use memchr::memmem;
use tree_sitter::Node;

use super::evaluator::Evaluator;
use super::formats::Syntax;
use crate::audit::grammar::Language::{Java, JavaScript, Php, Python};
use crate::audit::languages::constant::{Constant, Origin, Way};
use crate::audit::source::{Invocation, last_name};

/// A longer list is data, and its join is a hole.
const MAX_ITEMS: usize = 1000;

impl<'t> Evaluator<'_, 't> {
    pub fn call(&mut self, node: Node<'t>) -> Option<Constant<'t>> {
        let (source, names) = (self.reader.source, self.reader.names);
        let call = source.call(node)?;
        let Invocation { receiver, name, ref arguments, .. } = call;
        if self.is_escaping(node) {
            let is_standard = source.language != JavaScript && self.is_standard_escape(call.callee);
            let known = arguments.first().filter(|_| is_standard).and_then(|&it| self.exact(it));
            return Some(known.map_or_else(|| Constant::hole(node.byte_range(), true), escaped));
        }
        let is_static = receiver.is_some_and(|it| source.of(it) == "String");
        match (source.language, receiver, name, &arguments[..]) {
            (Python, Some(text), "format", _) => self.format(text, Syntax::Braces, arguments),
            (Python, Some(template), "substitute" | "safe_substitute", _) => {
                let made = source.call(names.resolve(template))?;
                let text = made.arguments.first().filter(|_| made.name == "Template")?;
                self.format(*text, Syntax::Dollar, arguments)
            }
            (Java, _, "format", [text, values @ ..]) if is_static => {
                self.format(*text, Syntax::Percent, values)
            }
            (Java, Some(text), "formatted", values) => self.format(text, Syntax::Percent, values),
            (Php, None, "sprintf", [text, values @ ..]) => {
                self.format(*text, Syntax::Percent, values)
            }
            (Python, Some(separator), "join", &[list])
            | (JavaScript, Some(list), "join", &[separator])
            | (Php, None, "implode" | "join", &[separator, list]) => {
                self.join(node, separator, list)
            }
            (Java, _, "join", &[separator, list]) if is_static => self.join(node, separator, list),
            (Java, _, "join", [separator, items @ ..]) if is_static => {
                self.joined(*separator, items)
            }
            (JavaScript | Java, Some(text), "concat", more) => {
                let mut text = self.text(text)?;
                more.iter().for_each(|&it| text.append(self.part(it)));
                Some(text)
            }
            (JavaScript | Java, Some(text), "repeat", &[count])
            | (Php, None, "str_repeat", &[text, count]) => self.repeat(text, count),
            (JavaScript, Some(text), "replace" | "replaceAll", &[old, new]) => {
                // There a function is called, and `$&` is what was found.
                let special = glushkov::bytes::regex!(r"\$[$&`']");
                self.text(new).filter(|it| !special.is_match(it.bytes()))?;
                self.replace(text, old, new, if name == "replace" { 1 } else { usize::MAX })
            }
            (Python | Java, Some(text), "replace", &[old, new])
            | (Php, None, "str_replace", &[old, new, text]) => {
                self.replace(text, old, new, usize::MAX)
            }
            (Python | Java | JavaScript, Some(text), "strip" | "trim", []) => {
                let text = self.text(text)?;
                let start = text.bytes().len() - text.bytes().trim_ascii_start().len();
                Some(text.cut(start..start + text.bytes().trim_ascii().len()))
            }
            (Python, Some(text), "encode", []) => {
                let mut text = self.text(text).filter(|it| it.bytes().is_ascii())?;
                text.is_bytes = true;
                Some(text)
            }
            (Python, None, "str", &[value]) | (JavaScript, None, "String", &[value]) => {
                Some(self.part(value))
            }
            _ => None,
        }
    }

    /// Whether `node` is a call that makes a text match only itself.
    fn is_escaping(&mut self, node: Node<'t>) -> bool {
        let Some(call) = self.reader.source.call(self.reader.names.resolve(node)) else {
            return false;
        };
        match (call.name, &call.arguments[..]) {
            // JavaScript had no function for it until 2025.
            ("replace" | "replaceAll", &[_, new]) => {
                self.exact(new).is_some_and(|it| it.bytes() == br"\$&")
            }
            _ => self.is_escaper(call.callee),
        }
    }

    /// A project's own function is known by its name, as `escapeRegExp` is.
    fn is_escaper(&self, callee: Node<'t>) -> bool {
        let names =
            glushkov::regex!(r"(?i-u)(escape|quote)\w*reg_?ex|reg_?exp?[._]?(escape|quote)");
        let is_named = |it: Node<'t>| names.is_match(self.reader.source.of(it));
        let is_dotted = callee.named_child(0).is_some_and(|it| it.named_child_count() == 0);
        self.is_standard_escape(callee)
            || is_named(last_name(callee))
            || is_dotted && is_named(callee)
    }

    fn is_standard_escape(&self, callee: Node<'t>) -> bool {
        let source = self.reader.source;
        match source.language {
            Python => self.reader.names.refers_to(callee, "re.escape"),
            Java => {
                let owner = source.parent(callee).map_or("", |call| source.field(call, "object"));
                source.of(callee) == "quote" && owner.ends_with("Pattern")
            }
            Php => source.of(callee).trim_matches(['\\', '\'', '"']) == "preg_quote",
            JavaScript => false,
        }
    }

    fn join(
        &mut self,
        call: Node<'t>,
        separator: Node<'t>,
        list: Node<'t>,
    ) -> Option<Constant<'t>> {
        let Some(items) = self.reader.items(list).filter(|it| it.len() <= MAX_ITEMS) else {
            self.text(separator)?;
            return Some(Constant::hole(call.byte_range(), self.escapes_each(list)));
        };
        let mut text = self.joined(separator, &items)?;
        let definition = self.reader.names.resolve(list);
        if !call.byte_range().contains(&definition.start_byte()) {
            text.definitions.insert(0, definition);
        }
        Some(text)
    }

    fn joined(&mut self, separator: Node<'t>, items: &[Node<'t>]) -> Option<Constant<'t>> {
        let separator = self.text(separator)?;
        let (mut all, len) = (separator.emptied(), separator.bytes().len());
        for (index, &item) in items.iter().enumerate() {
            if index > 0 {
                self.spend(len)?;
                all.copy(&separator, 0..len);
            }
            all.append(self.part(item));
        }
        Some(all)
    }

    /// Whether `list` is a comprehension or a `map` that escapes its items.
    fn escapes_each(&mut self, list: Node<'t>) -> bool {
        let (source, list) = (self.reader.source, self.reader.names.resolve(list));
        let step = match source.call(list) {
            Some(call) if matches!(call.name, "map" | "array_map") => {
                call.arguments.first().copied()
            }
            Some(_) => None,
            None => Some(list),
        };
        step.is_some_and(|step| match step.child_by_field_name("body") {
            Some(body) => self.is_escaping(body),
            None => self.is_escaper(step),
        })
    }

    fn replace(
        &mut self,
        text: Node<'t>,
        old: Node<'t>,
        new: Node<'t>,
        most: usize,
    ) -> Option<Constant<'t>> {
        let (text, old) = (self.text(text)?, self.exact(old).filter(|it| !it.bytes().is_empty())?);
        let (new, mut all, mut done) = (self.part(new), text.emptied(), 0);
        for at in memmem::find_iter(text.bytes(), old.bytes()).take(most) {
            self.spend(new.bytes().len())?;
            all.copy(&text, done..at);
            all.copy(&new, 0..new.bytes().len());
            done = at + old.bytes().len();
        }
        all.copy(&text, done..text.bytes().len());
        all.definitions.extend(new.definitions);
        Some(all)
    }
}

/// With a backslash before each character that may mean something in a pattern.
fn escaped(text: Constant<'_>) -> Constant<'_> {
    let mut escaped = text.emptied();
    for (&byte, origin) in text.bytes().iter().zip(text.origins()) {
        let is_special = byte.is_ascii_whitespace() || br"\.+*?()|[]{}^$#&-~/".contains(&byte);
        let origin = Origin { way: Way::Computed, ..origin.clone() };
        escaped.push(&[b'\\', byte][usize::from(!is_special)..], origin);
    }
    escaped
}
