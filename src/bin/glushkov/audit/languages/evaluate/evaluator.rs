//! Names, numbers and operators, and the limits on the work.

use tree_sitter::Node;

use crate::audit::grammar::Language::{Java, JavaScript, Php, Python};
use crate::audit::languages::constant::{Constant, Origin};
use crate::audit::languages::escapes::Quoting;
use crate::audit::languages::reader::{EXPRESSION_SIZE, Reader};
use crate::audit::source::{member, parts, wrapped};

/// The expressions that one constant may be made of, and how deeply they may nest.
const MAX_WORK: usize = 5000;
const MAX_DEPTH: usize = 300;
/// The bytes that one constant may take to build. Each `b = a + a` doubles them.
const MAX_LEN: usize = 256 << 10;

/// `"a" + 1` is a string, but `1 + 1` is not `11`. Java's characters are numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    String,
    Number,
}

type Value<'t> = (Constant<'t>, Type);

pub struct Evaluator<'r, 't> {
    pub reader: &'r Reader<'t>,
    /// The values of parameters, by where they are declared.
    bound: Vec<(Node<'t>, Value<'t>)>,
    /// The functions that are being run.
    running: Vec<Node<'t>>,
    work: usize,
    depth: usize,
    len: usize,
    /// A limit was passed. What lay beyond it is known to the program, so it is no hole.
    is_spent: bool,
}

impl<'r, 't> Evaluator<'r, 't> {
    pub fn run(
        reader: &'r Reader<'t>,
        evaluate: impl FnOnce(&mut Self) -> Option<Constant<'t>>,
    ) -> Option<Constant<'t>> {
        let mut evaluator = Evaluator {
            reader,
            bound: vec![],
            running: vec![],
            work: 0,
            depth: 0,
            len: 0,
            is_spent: false,
        };
        evaluate(&mut evaluator).filter(|_| !evaluator.is_spent)
    }

    /// `None` unless it is known to be a string.
    pub fn text(&mut self, node: Node<'t>) -> Option<Constant<'t>> {
        self.value(node).filter(|it| it.1 == Type::String).map(|it| it.0)
    }

    pub fn exact(&mut self, node: Node<'t>) -> Option<Constant<'t>> {
        self.text(node).filter(Constant::is_exact)
    }

    /// What `node` puts into a string.
    pub fn part(&mut self, node: Node<'t>) -> Constant<'t> {
        self.value(node).map_or_else(|| Constant::hole(node.byte_range(), false), |it| it.0)
    }

    /// Pays for bytes that are about to be made.
    pub fn spend(&mut self, len: usize) -> Option<()> {
        self.len = self.len.saturating_add(len);
        self.is_spent = self.is_spent || self.len > MAX_LEN || !self.reader.charge(len);
        (!self.is_spent).then_some(())
    }

    /// The string `result`, with each name bound to its expression. `None` if something in `function`
    /// is not known, since that may differ from call to call while its hole would not.
    pub fn with_bindings(
        &mut self,
        function: Node<'t>,
        bindings: &[(Node<'t>, Node<'t>)],
        result: Node<'t>,
    ) -> Option<Constant<'t>> {
        if self.running.contains(&function) {
            return None;
        }
        let unknown = |node: Node<'t>| (Constant::hole(node.byte_range(), false), Type::String);
        let bind = |&(name, node)| (name, self.value(node).unwrap_or_else(|| unknown(node)));
        let (bindings, outer): (Vec<_>, _) =
            (bindings.iter().map(bind).collect(), self.bound.len());
        self.bound.extend(bindings);
        self.running.push(function);
        let text = self.text(result);
        self.running.pop();
        self.bound.truncate(outer);
        let is_own = |it: &Origin| it.is_hole() && function.byte_range().contains(&it.range.start);
        text.filter(|text| !text.origins().iter().any(is_own))
    }

    fn value(&mut self, node: Node<'t>) -> Option<Value<'t>> {
        self.work += 1;
        let is_within = self.work <= MAX_WORK && self.depth < MAX_DEPTH;
        self.is_spent = self.is_spent || !is_within || !self.reader.charge(EXPRESSION_SIZE);
        if self.is_spent || node.has_error() {
            return None;
        }
        self.depth += 1;
        let value = self.expression(node);
        self.depth -= 1;
        value
    }

    fn expression(&mut self, node: Node<'t>) -> Option<Value<'t>> {
        let (source, range) = (self.reader.source, node.byte_range());
        if let Some(inner) = wrapped(node) {
            return self.value(inner);
        }
        if !self.bound.is_empty()
            && let Some(name) = self.reader.names.only_binding(node)
            && let Some((_, value)) = self.bound.iter().rfind(|it| it.0 == name).cloned()
        {
            return self.spend(value.0.bytes().len()).map(|()| value);
        }
        if let Some(definition) = self.reader.names.value(node).or_else(|| self.element(node)) {
            let mut value = self.value(definition)?;
            value.0.definitions.insert(0, definition);
            return Some(value);
        }
        if let Some(number) = self.reader.integer(node) {
            return Some((Constant::computed(&number.to_string(), range), Type::Number));
        }
        if (source.language, node.kind()) == (Java, "character_literal") {
            let inside = range.start + 1..range.end - 1;
            return Some((self.stretch(inside, Quoting::Java)?, Type::Number));
        }
        let field = |name: &str| node.child_by_field_name(name);
        let text = match (field("left").zip(field("right")), member(node)) {
            (Some((left, right)), _) => self.operation(left, source.field(node, "operator"), right),
            (_, Some((owner, name))) => self.pattern_of(owner, source.of(name)),
            _ => self.string(node).or_else(|| self.call(node)),
        };
        Some((text?, Type::String))
    }

    fn operation(&mut self, left: Node<'t>, sign: &str, right: Node<'t>) -> Option<Constant<'t>> {
        match (self.reader.source.language, sign) {
            (Php, "." | ".=") => {
                let mut text = self.part(left);
                text.append(self.part(right));
                Some(text)
            }
            (language @ (JavaScript | Python | Java), "+" | "+=") => {
                let values = [left, right].map(|node| (self.value(node), node));
                let has = |kind| values.iter().flat_map(|it| &it.0).any(|it| it.1 == kind);
                if !has(Type::String) || language == Python && has(Type::Number) {
                    return None;
                }
                let [mut text, more] = values.map(|(value, node)| {
                    value.map_or_else(|| Constant::hole(node.byte_range(), false), |it| it.0)
                });
                text.append(more);
                Some(text)
            }
            (Python, "%") => self.percent(left, right),
            (Python, "*") => self.repeat(left, right).or_else(|| self.repeat(right, left)),
            _ => None,
        }
    }

    pub fn repeat(&mut self, text: Node<'t>, count: Node<'t>) -> Option<Constant<'t>> {
        let count = self.reader.integer(self.reader.names.resolve(count))? as usize;
        let once = self.text(text).filter(|it| !it.bytes().is_empty())?;
        self.spend(once.bytes().len().saturating_mul(count))?;
        let mut all = once.emptied();
        (0..count).for_each(|_| all.copy(&once, 0..once.bytes().len()));
        Some(all)
    }

    /// The expression that `a[0]` or `a["b"]` picks from a list or a mapping that is written out.
    fn element(&mut self, node: Node<'t>) -> Option<Node<'t>> {
        let is_element =
            matches!(node.kind(), "subscript" | "subscript_expression" | "array_access");
        let [owner, key] = is_element.then(|| parts(node))?[..] else { return None };
        let (reader, owner) = (self.reader, self.reader.names.resolve(owner));
        let entries = parts(owner);
        if !reader.charge(entries.len()) {
            return None;
        }
        if !matches!(owner.kind(), "dictionary" | "object") {
            // A gap, a spread or a key of PHP's would give the items other numbers.
            let text = reader.source.of(owner);
            let is_shifted = |it: &Node<'t>| {
                let item = reader.source.of(*it);
                item.starts_with(['*', '.'])
                    || it.kind() == "array_element_initializer" && it.named_child_count() > 1
            };
            let is_plain =
                !entries.iter().any(is_shifted) && !glushkov::regex!(r"[\[,]\s*,").is_match(text);
            let index = reader.integer(reader.names.resolve(key)).filter(|_| is_plain)?;
            return reader.items(owner)?.get(index as usize).copied();
        }
        let key = self.exact(key).filter(|_| !reader.uses.is_changed(owner))?;
        // The last of equal keys holds, and one that is not a literal may be any.
        for entry in entries.into_iter().rev() {
            let own = entry.child_by_field_name("key")?;
            let is_bare = matches!(own.kind(), "property_identifier" | "integer" | "number");
            let text = reader.source.of(own);
            let name = if is_bare {
                text
            } else {
                text.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?
            };
            if name.as_bytes() == key.bytes() {
                return entry.child_by_field_name("value");
            }
        }
        None
    }

    /// JavaScript's `a.source` and Python's `a.pattern`.
    fn pattern_of(&mut self, owner: Node<'t>, name: &str) -> Option<Constant<'t>> {
        let (reader, compiled) = (self.reader, self.reader.names.resolve(owner));
        let maker = match (reader.source.language, name) {
            (JavaScript, "source") if compiled.kind() == "regex" => return self.literal(owner),
            (JavaScript, "source") => "RegExp",
            (Python, "pattern") => "re.compile",
            _ => return None,
        };
        let call = reader.source.call(compiled)?;
        let is_compiled = reader.names.refers_to(call.callee, maker);
        let mut text = self.text(*call.arguments.first().filter(|_| is_compiled)?)?;
        text.definitions.insert(0, compiled);
        Some(text)
    }
}
