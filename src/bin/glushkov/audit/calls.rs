//! Finds the patterns in a source file: its literals, and the standard calls of its language.

use std::collections::HashMap;
use std::ops::Range;

use glushkov::redos::{Call, Dialect};
use tree_sitter::Node;

use super::constant::Constant;
use super::source::{Language, Source, assignment, descendants, last_name, parts};

/// Python's functions: the index of their flags, and their kind of call unless they only compile.
const PYTHON: &[(&str, usize, Option<Call>)] = &[
    ("compile", 1, None),
    ("search", 2, Some(Call::Search)),
    ("match", 2, Some(Call::Prefix)),
    ("fullmatch", 2, Some(Call::Full)),
    ("findall", 2, Some(Call::Search)),
    ("finditer", 2, Some(Call::Search)),
    ("split", 3, Some(Call::Search)),
    ("sub", 4, Some(Call::Search)),
    ("subn", 4, Some(Call::Search)),
];
const PHP: &[&str] = &[
    "preg_match",
    "preg_match_all",
    "preg_replace",
    "preg_replace_callback",
    "preg_replace_callback_array",
    "preg_filter",
    "preg_split",
    "preg_grep",
];
/// The names of each flag, its value, and its letter.
const PYTHON_FLAGS: &[(&str, u32, &str)] = &[
    ("I IGNORECASE", 2, "i"),
    ("L LOCALE", 4, "a"),
    ("M MULTILINE", 8, "m"),
    ("S DOTALL", 16, "s"),
    ("U UNICODE", 32, ""),
    ("X VERBOSE", 64, "x"),
    ("DEBUG", 128, ""),
    ("A ASCII", 256, "a"),
    ("NOFLAG", 0, ""),
];
const JAVA_FLAGS: &[(&str, u32, &str)] = &[
    ("UNIX_LINES", 1, "d"),
    ("CASE_INSENSITIVE", 2, "i"),
    ("COMMENTS", 4, "x"),
    ("MULTILINE", 8, "m"),
    ("DOTALL", 32, "s"),
    ("UNICODE_CASE", 64, "u"),
    ("UNICODE_CHARACTER_CLASS", 256, "U"),
];
/// How many names a value is followed through.
const MAX_HOPS: usize = 8;

pub struct Found {
    /// The expression that gives the pattern.
    pub place: Range<usize>,
    pub dialect: Dialect,
    /// The pattern and its flags, unless they are built at run time.
    pub known: Option<(Constant, String)>,
    pub calls: Vec<Call>,
    /// The call may be of something else with the same name.
    pub is_guess: bool,
}

impl<'t> Source<'t> {
    pub fn patterns(&self) -> Vec<Found> {
        let imports =
            if self.language == Language::Python { self.imports() } else { HashMap::new() };
        let of_node = |node: Node<'t>| match (node.kind(), self.language) {
            ("regex" | "new_expression" | "call_expression", Language::JavaScript) => {
                Vec::from_iter(self.javascript(node))
            }
            ("call", Language::Python) => Vec::from_iter(self.python(node, &imports)),
            ("method_invocation", Language::Java) => Vec::from_iter(self.java(node)),
            ("function_call_expression", Language::Php) => self.php(node).unwrap_or_default(),
            _ => Vec::new(),
        };
        let mut found: Vec<Found> = descendants(self.root).flat_map(of_node).collect();
        found.sort_by_key(|found| found.place.start);
        found
    }

    fn found(
        &self,
        pattern: Node<'t>,
        dialect: Dialect,
        flags: Option<String>,
        calls: Vec<Call>,
    ) -> Found {
        Found {
            place: pattern.byte_range(),
            dialect,
            known: self.constant(pattern).zip(flags),
            calls,
            is_guess: false,
        }
    }

    fn javascript(&self, node: Node<'t>) -> Option<Found> {
        let found = |pattern: Node<'t>, flags: Option<String>| {
            self.found(pattern, Dialect::JavaScript, flags, vec![Call::Search])
        };
        if node.kind() == "regex" {
            let known =
                self.literal(node).map(|pattern| (pattern, self.field(node, "flags").to_owned()));
            return Some(Found { known, ..found(node, None) });
        }
        let callee =
            node.child_by_field_name("constructor").or(node.child_by_field_name("function"))?;
        let arguments =
            parts(node.child_by_field_name("arguments").filter(|it| it.kind() == "arguments")?);
        // A literal is found on its own.
        let pattern = *arguments
            .first()
            .filter(|&&first| self.value_of(first).unwrap_or(first).kind() != "regex")?;
        match self.of(last_name(callee)?) {
            "RegExp" => Some(found(
                pattern,
                arguments
                    .get(1)
                    .map_or(Some(String::new()), |&flags| Some(self.constant(flags)?.text)),
            )),
            "match" | "matchAll" | "search"
                if callee.kind() == "member_expression" && arguments.len() == 1 =>
            {
                Some(Found { is_guess: true, ..found(pattern, Some(String::new())) })
            }
            _ => None,
        }
    }

    /// The names under which a Python file has `re`, which is "", and its functions.
    fn imports(&self) -> HashMap<&'t str, &'t str> {
        let mut imports = HashMap::from([("re", "")]);
        for statement in descendants(self.root)
            .filter(|node| matches!(node.kind(), "import_statement" | "import_from_statement"))
        {
            let module = self.field(statement, "module_name");
            for item in parts(statement).into_iter().skip(usize::from(!module.is_empty())) {
                let (name, alias) = match item.kind() {
                    "aliased_import" => (self.field(item, "name"), self.field(item, "alias")),
                    _ => (self.of(item), self.of(item)),
                };
                match (module, name) {
                    ("", "re") => _ = imports.insert(alias, ""),
                    ("re", "*") => {
                        imports.extend(PYTHON.iter().map(|function| (function.0, function.0)))
                    }
                    ("re", name) => _ = imports.insert(alias, name),
                    _ => {}
                }
            }
        }
        imports
    }

    fn python(&self, call: Node<'t>, imports: &HashMap<&str, &str>) -> Option<Found> {
        let callee = call.child_by_field_name("function")?;
        let name = match callee.kind() {
            "attribute" => imports
                .get(self.field(callee, "object"))
                .filter(|it| it.is_empty())
                .map(|_| self.field(callee, "attribute"))?,
            _ => imports.get(self.of(callee))?,
        };
        let &(_, flags_at, kind) = PYTHON.iter().find(|function| function.0 == name)?;
        let arguments = parts(call.child_by_field_name("arguments")?);
        let argument = |index: usize, keyword: &str| {
            let named = arguments
                .iter()
                .find(|&&it| it.kind() == "keyword_argument" && self.field(it, "name") == keyword);
            named
                .and_then(|it| it.child_by_field_name("value"))
                .or(arguments.get(index).copied().filter(|it| it.kind() != "keyword_argument"))
        };
        let flags = argument(flags_at, "flags")
            .map_or(Some(String::new()), |flags| self.flags(flags, PYTHON_FLAGS, 0));
        let calls = kind.map_or_else(|| self.uses(call, 0), |kind| vec![kind]);
        let mut found = self.found(argument(0, "pattern")?, Dialect::Python, flags, calls);
        found
            .known
            .iter_mut()
            .filter(|known| known.0.is_bytes && !known.1.contains('a'))
            .for_each(|known| known.1.push('a'));
        Some(found)
    }

    fn java(&self, call: Node<'t>) -> Option<Found> {
        let (object, arguments) =
            (call.child_by_field_name("object"), parts(call.child_by_field_name("arguments")?));
        let is_static = match object {
            Some(object) => matches!(self.of(object), "Pattern" | "java.util.regex.Pattern"),
            None => self.text.contains("import static java.util.regex.Pattern."),
        };
        let found = |flags: Option<String>, calls: Vec<Call>| {
            self.found(arguments[0], Dialect::Java, flags, calls)
        };
        let is_compiled = object.is_some_and(|object| {
            self.of(self.value_of(object).unwrap_or(object)).contains("Pattern.compile")
        });
        let kind = match (self.field(call, "name"), &arguments[..], is_static) {
            ("compile", [_], true) => return Some(found(Some(String::new()), self.uses(call, 0))),
            ("compile", [_, flags], true) if self.of(*flags).contains("LITERAL") => return None,
            ("compile", [_, flags], true) => {
                return Some(found(self.flags(*flags, JAVA_FLAGS, 0), self.uses(call, 0)));
            }
            ("matches", [_, _], true) => return Some(found(Some(String::new()), vec![Call::Full])),
            _ if is_compiled || object.is_none() => return None,
            ("matches", [_], false) => Call::Full,
            ("replaceAll" | "replaceFirst", [_, _], false) | ("split", [_] | [_, _], false) => {
                Call::Search
            }
            _ => return None,
        };
        Some(Found { is_guess: true, ..found(Some(String::new()), vec![kind]) })
    }

    fn php(&self, call: Node<'t>) -> Option<Vec<Found>> {
        let name = self.field(call, "function").trim_start_matches('\\').to_ascii_lowercase();
        PHP.contains(&name.as_str()).then_some(())?;
        let arguments = parts(call.child_by_field_name("arguments")?);
        let first = parts(
            *arguments
                .iter()
                .find(|&&it| self.field(it, "name") == "pattern")
                .or(arguments.first())?,
        )
        .pop()?;
        let list = Some(self.value_of(first).unwrap_or(first))
            .filter(|it| it.kind() == "array_creation_expression");
        let element = |it: Node<'t>| {
            if name.ends_with("_array") { parts(it).first().copied() } else { parts(it).pop() }
        };
        let patterns =
            list.map_or(vec![first], |list| parts(list).into_iter().filter_map(element).collect());
        let undelimited = |pattern: Node<'t>| {
            let found = self.found(pattern, Dialect::Pcre, Some(String::new()), vec![Call::Search]);
            Found { known: found.known.and_then(|known| without_delimiters(known.0)), ..found }
        };
        Some(patterns.into_iter().map(undelimited).collect())
    }

    /// The letters of flags that are joined by `|` or `+`.
    fn flags(&self, node: Node<'t>, table: &[(&str, u32, &str)], hops: usize) -> Option<String> {
        let of =
            |node: Node<'t>| (hops < 4 * MAX_HOPS).then(|| self.flags(node, table, hops + 1))?;
        if let Ok(bits) = self.of(node).parse::<u32>() {
            return Some(
                table.iter().filter(|flag| bits & flag.1 != 0).map(|flag| flag.2).collect(),
            );
        }
        let name = last_name(node).map(|name| self.of(name));
        match table.iter().find(|flag| flag.0.split(' ').any(|known| Some(known) == name)) {
            Some(flag) => Some(flag.2.to_owned()),
            None if node.kind() == "parenthesized_expression"
                || matches!(self.field(node, "operator"), "|" | "+") =>
            {
                parts(node).into_iter().map(of).collect()
            }
            None => (hops < MAX_HOPS)
                .then(|| self.flags(self.value_of(node)?, table, hops + MAX_HOPS / 2))?,
        }
    }

    /// The calls that are made on a compiled pattern. Where it goes out of sight, that may be a search.
    fn uses(&self, value: Node<'t>, hops: usize) -> Vec<Call> {
        let Some(parent) = value.parent().filter(|_| hops < MAX_HOPS) else {
            return vec![Call::Search];
        };
        let method = if parent.child_by_field_name("object") == Some(value) {
            [self.field(parent, "attribute"), self.field(parent, "name")].concat()
        } else {
            String::new()
        };
        let mut calls = match (method.as_str(), assignment(parent)) {
            ("match" | "lookingAt", _) => vec![Call::Prefix],
            ("fullmatch" | "matches" | "asMatchPredicate", _) => vec![Call::Full],
            ("matcher", _) => self.uses(parent, hops + 1),
            (
                "pattern" | "flags" | "groups" | "groupindex" | "group" | "groupCount" | "start"
                | "end",
                _,
            ) => return Vec::new(),
            ("", _) if parent.kind() == "parenthesized_expression" => self.uses(parent, hops + 1),
            ("", Some((target, _))) => {
                let mentions = self
                    .mentions(target)
                    .into_iter()
                    .filter(|&mention| self.may_hold(mention, value))
                    .take(200);
                mentions.flat_map(|mention| self.uses(mention, hops + MAX_HOPS / 3)).collect()
            }
            _ => Vec::new(),
        };
        calls.extend(calls.is_empty().then_some(Call::Search));
        calls.sort_by_key(|&call| call as u8);
        calls.dedup();
        calls
    }

    /// Whether a name is not known to have some other value there.
    fn may_hold(&self, mention: Node<'t>, value: Node<'t>) -> bool {
        self.value_of(mention).is_none_or(|known| known == value)
    }
}

/// From PHP's `/…/i` to a pattern and its flags.
fn without_delimiters(mut constant: Constant) -> Option<(Constant, String)> {
    let start = constant.text.len() - constant.text.trim_start().len();
    let open =
        constant.text[start..].chars().next().filter(|&c| c.is_ascii_punctuation() && c != '\\')?;
    let close = ["()", "[]", "{}", "<>"]
        .iter()
        .find_map(|pair| pair.strip_prefix(open)?.chars().next())
        .unwrap_or(open);
    let end = constant.text.rfind(close).filter(|&end| end > start)?;
    let flags = constant.text[end + 1..].split_whitespace().collect();
    constant.cut(start + 1..end);
    Some((constant, flags))
}
