//! The patterns of Python.

use glushkov::redos::Call;
use tree_sitter::Node;

use super::constant::Constant;
use super::flags::Flags;
use super::reader::{Found, Obstacle, Reader, Reading};
use super::usage::{Usage, is_only_tested, is_repeated};
use crate::audit::source::{Invocation, member};

/// A function of `re`. A compiled pattern has the same as a method, without the first argument.
struct Function {
    name: &'static str,
    call: Option<Call>,
    /// The index of its flags.
    flags: usize,
    /// The name of the argument before the flags, if that limits the matches.
    limit: Option<&'static str>,
}

const fn function(
    name: &'static str,
    call: Option<Call>,
    flags: usize,
    limit: Option<&'static str>,
) -> Function {
    Function { name, call, flags, limit }
}

const FUNCTIONS: &[Function] = &[
    function("compile", None, 1, None),
    function("search", Some(Call::Search), 2, None),
    function("match", Some(Call::Prefix), 2, None),
    function("fullmatch", Some(Call::Full), 2, None),
    function("findall", Some(Call::All), 2, None),
    function("finditer", Some(Call::All), 2, None),
    function("split", Some(Call::All), 3, Some("maxsplit")),
    function("sub", Some(Call::All), 4, Some("count")),
    function("subn", Some(Call::All), 4, Some("count")),
];
/// Modules with the same functions, and a syntax or a speed of their own.
const OTHER_ENGINES: &[&str] = &["regex", "re2", "glushkov"];
const ASCII: u32 = 256;
pub const FLAGS: Flags = Flags {
    owners: &["re", "re.RegexFlag"],
    members: &[
        (&["I", "IGNORECASE"], 2, "i"),
        (&["L", "LOCALE"], 4, ""),
        (&["M", "MULTILINE"], 8, "m"),
        (&["S", "DOTALL"], 16, "s"),
        (&["U", "UNICODE"], 32, ""),
        (&["X", "VERBOSE"], 64, "x"),
        (&["DEBUG"], 128, ""),
        (&["A", "ASCII"], ASCII, "a"),
        (&["NOFLAG"], 0, ""),
    ],
};

#[derive(PartialEq, Eq)]
enum Engine {
    Re,
    Other,
}

impl<'t> Reader<'t> {
    pub fn python(&self, node: Node<'t>) -> Option<Vec<Found<'t>>> {
        let call = self.source.call(node)?;
        let Some((function, engine)) = self.function(&call) else {
            return self.is_wrapper(&call).then(|| self.python_wrapper(node, &call))?;
        };
        let argument = self.argument(&call.arguments, 0, "pattern")?;
        let bits = match self.argument(&call.arguments, function.flags, "flags") {
            Some(flags) => self.bits(flags, &FLAGS),
            None => Some(0),
        };
        let mut usage = Usage::default();
        match function.call {
            Some(_) => self.note_call(function, node, &call.arguments, 1, &mut usage),
            None => usage = self.python_usage(node),
        }
        Some(self.each(argument, |pattern| {
            let reading = match engine {
                Engine::Re => reading(self.constant(pattern), bits),
                Engine::Other => Reading::Unread(Obstacle::OtherEngine),
            };
            (!self.is_compiled(pattern)).then(|| Found::new(pattern, reading, usage))
        }))
    }

    /// Its flags are those named so, or else any later argument that is made of the flags of `re`.
    fn python_wrapper(&self, node: Node<'t>, call: &Invocation<'t>) -> Option<Vec<Found<'t>>> {
        let (&first, others) = call.arguments.split_first()?;
        let value = |it: Node<'t>| match it.kind() {
            "keyword_argument" => it.child_by_field_name("value"),
            _ => Some(it),
        };
        let named = ["pattern", "regex"].iter().find_map(|it| self.keyword(&call.arguments, it));
        let argument = named.or(value(first))?;
        let is_number = |it: &Node<'t>| self.integer(self.names.resolve(*it)).is_some();
        let bits = match self.keyword(&call.arguments, "flags") {
            Some(flags) => self.bits(flags, &FLAGS),
            None => {
                let mut others =
                    others.iter().copied().filter_map(value).filter(|it| !is_number(it));
                others.find_map(|it| self.bits(it, &FLAGS)).or(Some(0))
            }
        };
        let usage = self.python_usage(node).handed_over();
        Some(self.each(argument, |pattern| {
            let reading = reading(self.constant(pattern), bits);
            (!self.is_compiled(pattern)).then(|| Found::new(pattern, reading, usage))
        }))
    }

    /// A compiled pattern is found where it is compiled.
    pub fn is_compiled(&self, pattern: Node<'t>) -> bool {
        self.source.call(self.names.resolve(pattern)).is_some_and(|maker| {
            self.function(&maker).is_some_and(|it| it.0.call.is_none()) || self.is_wrapper(&maker)
        })
    }

    fn python_usage(&self, compiled: Node<'t>) -> Usage {
        let Some(places) = self.uses.places(compiled) else { return Usage::any(true) };
        let mut usage = Usage::default();
        for place in places {
            match (self.source.method_of(place), self.source.call_on(place)) {
                (Some(("pattern", _)), _) => usage.shows_text = true,
                (Some(("flags" | "groups" | "groupindex", _)), _) => {}
                (Some((name, node)), _) => {
                    let function = FUNCTIONS.iter().find(|it| it.name == name);
                    match (function, node.and_then(|it| Some((it, self.source.call(it)?)))) {
                        (Some(function), Some((node, call))) => {
                            self.note_call(function, node, &call.arguments, 0, &mut usage);
                        }
                        // The method is kept for later, and may be given any arguments.
                        (Some(&Function { call: Some(call), limit, .. }), None) => {
                            usage.add(call, true);
                            usage.has_offset |= limit.is_none();
                        }
                        _ => usage.lose(self.source, place),
                    }
                }
                // `re.match(p, text)` is `p.match(text)`.
                (_, Some((node, call))) => match self.function(&call) {
                    Some((it, _)) => self.note_call(it, node, &call.arguments, 1, &mut usage),
                    None => usage.lose(self.source, place),
                },
                _ => usage.lose(self.source, place),
            }
        }
        usage.or_lost()
    }

    /// `skipped` is 1 if the first of the arguments is the pattern.
    fn note_call(
        &self,
        function: &Function,
        node: Node<'t>,
        arguments: &[Node<'t>],
        skipped: usize,
        usage: &mut Usage,
    ) {
        let Some(mut call) = function.call else { return usage.lose(self.source, node) };
        let reads_match = call == Call::All || !is_only_tested(self.source, &self.uses, node);
        if let Some(limit) = function.limit {
            let limit = self.argument(arguments, function.flags + skipped - 2, limit);
            if limit.and_then(|it| self.integer(self.names.resolve(it))) == Some(1) {
                call = Call::Search;
            }
        } else if skipped == 0 && self.argument(arguments, 1, "pos").is_some() {
            usage.has_offset = true;
            if call == Call::Search && is_repeated(self.source, node, None) {
                call = Call::All;
            }
        }
        usage.add(call, reads_match);
    }

    fn function(&self, call: &Invocation<'t>) -> Option<(&'static Function, Engine)> {
        let callee = self.names.resolve(call.callee);
        FUNCTIONS.iter().find_map(|it| Some((it, self.engine(callee, it.name)?)))
    }

    /// The engine whose `function` is `callee`, if any.
    fn engine(&self, callee: Node<'t>, function: &str) -> Option<Engine> {
        let is_from = |module: &&str| self.names.refers_to(callee, &format!("{module}.{function}"));
        if is_from(&"re") {
            return Some(Engine::Re);
        }
        let is_other = match member(callee) {
            Some((owner, name)) => {
                let is_engine = self.source.of(owner) == "re" || OTHER_ENGINES.iter().any(is_from);
                self.source.of(name) == function && is_engine && self.names.import(owner).is_some()
            }
            None => OTHER_ENGINES.iter().any(is_from),
        };
        is_other.then_some(Engine::Other)
    }

    /// An argument, or else the `*args` or `**options` that may hold it.
    pub fn argument(&self, all: &[Node<'t>], index: usize, keyword: &str) -> Option<Node<'t>> {
        self.keyword(all, keyword).or_else(|| {
            let mut others = all.iter().filter(|it| it.kind() != "keyword_argument").enumerate();
            others.find(|(at, it)| *at == index || it.kind().ends_with("_splat")).map(|(_, it)| *it)
        })
    }

    fn keyword(&self, all: &[Node<'t>], keyword: &str) -> Option<Node<'t>> {
        let mut named = all.iter().filter(|it| it.kind() == "keyword_argument");
        named.find(|&&it| self.source.field(it, "name") == keyword)?.child_by_field_name("value")
    }
}

pub fn reading(constant: Option<Constant<'_>>, bits: Option<u32>) -> Reading<'_> {
    let implied = if constant.as_ref().is_some_and(|it| it.is_bytes) { ASCII } else { 0 };
    Reading::new(constant, bits.and_then(|bits| FLAGS.letters(bits | implied)))
}
