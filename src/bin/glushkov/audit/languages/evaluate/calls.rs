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
                let items = items.iter().map(|&it| self.part(it)).collect();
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
                self.javascript_replace(text, old, new, name == "replaceAll")
            }
            (Python | Java, Some(text), "replace", &[old, new])
            | (Php, None, "str_replace", &[old, new, text]) => {
                let (old, new) = (self.exact(old)?, self.part(new));
                self.replace(text, old.bytes(), new, usize::MAX)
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
            (Python, _, "dedent", &[text]) => Some(dedented(&self.text(text)?)),
            (Python | JavaScript, None, ..) => self.apply(call.callee, arguments),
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
        self.text(separator)?;
        let items = match self.reader.items(list).filter(|it| it.len() <= MAX_ITEMS) {
            Some(items) => items.into_iter().map(|it| self.part(it)).collect(),
            None if self.escapes_each(list) => {
                return Some(Constant::hole(call.byte_range(), true));
            }
            None => match self.mapped(list) {
                Some(items) => items,
                None => return Some(Constant::hole(call.byte_range(), false)),
            },
        };
        let mut text = self.joined(separator, items)?;
        let definition = self.reader.names.resolve(list);
        if !call.byte_range().contains(&definition.start_byte()) {
            text.definitions.insert(0, definition);
        }
        Some(text)
    }

    fn joined(&mut self, separator: Node<'t>, items: Vec<Constant<'t>>) -> Option<Constant<'t>> {
        let separator = self.text(separator)?;
        let (mut all, len) = (separator.emptied(), separator.bytes().len());
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.spend(len)?;
                all.copy(&separator, 0..len);
            }
            all.append(item);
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

    /// `old` may be a literal that is plain text, and `new` a function.
    fn javascript_replace(
        &mut self,
        text: Node<'t>,
        old: Node<'t>,
        new: Node<'t>,
        mut is_all: bool,
    ) -> Option<Constant<'t>> {
        let regex = self.reader.names.resolve(old);
        let old = match (regex.kind(), self.reader.source.field(regex, "flags")) {
            ("regex", flags @ ("" | "g")) => {
                is_all |= flags == "g";
                let is_special = |byte: &u8| br"\.+*?()|[]{}^$".contains(byte);
                self.literal(old).filter(|it| !it.bytes().iter().any(is_special))?
            }
            _ => self.exact(old)?,
        };
        // In a string, `$&` and its kin are parts of the text.
        let special = glushkov::bytes::regex!(r"\$[$&`']");
        let new = match self.text(new) {
            Some(string) => Some(string).filter(|it| !special.is_match(it.bytes())),
            None => self.apply(new, &[]),
        };
        self.replace(text, old.bytes(), new?, if is_all { usize::MAX } else { 1 })
    }

    fn replace(
        &mut self,
        text: Node<'t>,
        old: &[u8],
        new: Constant<'t>,
        most: usize,
    ) -> Option<Constant<'t>> {
        let text = self.text(text).filter(|_| !old.is_empty())?;
        let (mut all, mut done) = (text.emptied(), 0);
        for at in memmem::find_iter(text.bytes(), old).take(most) {
            self.spend(new.bytes().len())?;
            all.copy(&text, done..at);
            all.copy(&new, 0..new.bytes().len());
            done = at + old.len();
        }
        all.copy(&text, done..text.bytes().len());
        all.definitions.extend(new.definitions);
        Some(all)
    }
}

/// Python's `textwrap.dedent`.
fn dedented<'t>(text: &Constant<'t>) -> Constant<'t> {
    let lines = text.bytes().split_inclusive(|&byte| byte == b'\n');
    let indent = |line: &[u8]| line.iter().take_while(|byte| b" \t".contains(byte)).count();
    let is_blank = |line: &[u8]| matches!(line[indent(line)..], [] | [b'\n']);
    let shared = lines.clone().filter(|it| !is_blank(it)).map(indent).min().unwrap_or(0);
    let (mut all, mut at) = (text.emptied(), 0);
    for line in lines {
        all.copy(text, at + if is_blank(line) { indent(line) } else { shared }..at + line.len());
        at += line.len();
    }
    all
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
