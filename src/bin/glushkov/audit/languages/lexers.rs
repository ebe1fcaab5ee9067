//! The rule tables of Python lexers in the style of Pygments, and of `re.Scanner`.
//!
//! A rule is a tuple of a pattern, an action and perhaps a state. Tables are often put together by
//! code, so a rule is known by its look wherever it stands, and the rest of its list goes with it.

use glushkov::redos::Call;
use tree_sitter::Node;

use super::constant::Constant;
use super::python::{FLAGS, reading};
use super::reader::{Found, Reader};
use super::usage::Usage;
use crate::audit::source::{Invocation, MAX_DEPTH, assignment, is_name, last_name, member, parts};

/// `re.MULTILINE`, which `RegexLexer` has.
const DEFAULT_FLAGS: u32 = 8;

impl<'t> Reader<'t> {
    pub fn rules(&self, node: Node<'t>) -> Option<Vec<Found<'t>>> {
        let (rows, is_guess) = match node.kind() {
            "call" => return self.scanner(node),
            "list" if self.is_state(node) => (parts(node), false),
            "list" => {
                let rows = parts(node);
                rows.iter().find(|&&row| self.is_rule(row))?;
                (rows, self.lexer_around(node).is_none() && !self.names.has_import("lexer"))
            }
            "tuple" if self.is_added(node) => (vec![node], false),
            "tuple"
                if !matches!(self.source.parent(node)?.kind(), "list" | "expression_list")
                    && self.is_rule(node) =>
            {
                (vec![node], true)
            }
            _ => return None,
        };
        let (bits, flags_from) = self.lexer_flags(node);
        let found = self.table(rows, bits).map(|found| Found { flags_from, is_guess, ..found });
        Some(found.collect())
    }

    fn scanner(&self, node: Node<'t>) -> Option<Vec<Found<'t>>> {
        let call =
            self.source.call(node).filter(|it| self.names.refers_to(it.callee, "re.Scanner"))?;
        let bits =
            self.argument(&call.arguments, 1, "flags").map_or(Some(0), |it| self.bits(it, &FLAGS));
        let table = self.argument(&call.arguments, 0, "lexicon")?;
        Some(match self.items(table) {
            Some(rows) => self.table(rows, bits).collect(),
            None => vec![Found::new(table, reading(None, bits), usage())],
        })
    }

    fn table(&self, rows: Vec<Node<'t>>, bits: Option<u32>) -> impl Iterator<Item = Found<'t>> {
        let patterns = rows.into_iter().filter_map(|row| Some(fields(row)?[0]));
        patterns.flat_map(move |argument| {
            self.each(argument, |pattern| {
                let reading = reading(self.rule_pattern(pattern), bits);
                (!self.is_compiled(pattern)).then(|| Found::new(pattern, reading, usage()))
            })
        })
    }

    /// Pygments' `words` makes a group of escaped words, between a prefix and a suffix.
    fn rule_pattern(&self, pattern: Node<'t>) -> Option<Constant<'t>> {
        let Some(call) = self.words(pattern) else { return self.constant(pattern) };
        let words = self.argument(&call.arguments, 0, "words")?.byte_range();
        let [prefix, suffix] = [(1, "prefix"), (2, "suffix")].map(|(index, name)| {
            let affix = self.argument(&call.arguments, index, name);
            affix.map_or(Some(Constant::default()), |it| self.part(it))
        });
        let mut all = prefix?;
        all.append(Constant::computed("(", words.clone()));
        all.append(Constant::hole(words.clone(), true));
        all.append(Constant::computed(")", words));
        all.append(suffix?);
        Some(all)
    }

    fn words(&self, pattern: Node<'t>) -> Option<Invocation<'t>> {
        let call = self.source.call(self.names.resolve(pattern))?;
        let name = self.names.import(call.callee).and_then(|it| it.rsplit('.').next());
        matches!(name.unwrap_or(call.name), "words" | "regex_opt").then_some(call)
    }

    /// Whether `list` is a value of the `tokens` of a lexer.
    fn is_state(&self, list: Node<'t>) -> bool {
        let mut around = self.source.ancestors(list).take(MAX_DEPTH);
        let holder =
            around.find(|it| !matches!(it.kind(), "pair" | "dictionary" | "binary_operator"));

        holder.and_then(assignment).is_some_and(|it| self.is_tokens(it.0))
            && self.lexer_around(list).is_some()
    }

    /// Whether `row` is an argument in a lexer's `tokens[…].append(…)` or `.insert(…)`.
    fn is_added(&self, row: Node<'t>) -> bool {
        let list = self.source.parent(row).filter(|it| it.kind() == "argument_list");
        let callee = list.and_then(|it| self.source.parent(it)?.child_by_field_name("function"));
        callee.and_then(member).is_some_and(|(owner, name)| {
            matches!(self.source.of(name), "append" | "insert")
                && self.is_tokens(owner)
                && owner.kind() == "subscript"
        }) && self.lexer_around(row).is_some()
    }

    fn is_tokens(&self, node: Node<'t>) -> bool {
        self.source.of(node).split('[').next() == Some("tokens")
    }

    fn is_rule(&self, row: Node<'t>) -> bool {
        let Some(fields) = fields(row) else { return false };
        let is_action = match self.source.call(fields[1]) {
            Some(call) => matches!(call.name, "bygroups" | "using"),
            None => self.is_token_type(fields[1]),
        };
        let pops = |it: &Node<'t>| self.source.of(*it).get(1..5) == Some("#pop");
        let has_words = self.names.has_import("lexer") && self.words(fields[0]).is_some();
        (is_action || has_words || fields.get(2).is_some_and(pops))
            && self.rule_pattern(fields[0]).is_some()
    }

    /// As in `Name.Builtin`, where `Name` comes from a module called `token` or `tokens`.
    fn is_token_type(&self, node: Node<'t>) -> bool {
        let name = self.source.of(last_name(node));
        let owners = std::iter::successors(Some(node), |&it| member(it).map(|it| it.0));
        let Some(root) = owners.last().filter(|&it| is_name(it)) else { return false };
        let is_token = |path: &str| path.split('.').any(|it| matches!(it, "token" | "tokens"));
        name.starts_with(char::is_uppercase)
            && name.contains(char::is_lowercase)
            && match self.names.import(root) {
                Some(path) => is_token(path),
                None => self.names.variable(root).is_none() && self.names.wildcards().any(is_token),
            }
    }

    /// The body of the class around `node`, if that is a lexer.
    fn lexer_around(&self, node: Node<'t>) -> Option<Node<'t>> {
        let body = self.names.class_around(node)?;
        let is_lexer = |&base: &Node<'t>| self.base_name(base).ends_with("Lexer");
        let has_tokens = |&base: &Node<'t>| {
            self.names.class(base).is_some_and(|it| self.names.class_member(it, "tokens").is_some())
        };
        self.source.bases(body).iter().any(|it| is_lexer(it) || has_tokens(it)).then_some(body)
    }

    fn base_name(&self, base: Node<'t>) -> &'t str {
        self.names.import(base).unwrap_or(self.source.of(base))
    }

    /// The flags of a rule at `node`, and what in another file may give it others.
    fn lexer_flags(&self, node: Node<'t>) -> (Option<u32>, Option<&'t str>) {
        let Some(mut body) = self.lexer_around(node) else {
            return (Some(DEFAULT_FLAGS), Some(""));
        };
        if let Some(flags) = self.names.class_member(body, "flags") {
            return (flags.and_then(|it| self.bits(it, &FLAGS)), None);
        }
        for _ in 0..MAX_DEPTH {
            let bases = self.source.bases(body);
            let is_lexer = |it: &&Node<'t>| self.base_name(**it).ends_with("Lexer");
            let Some(&base) = bases.iter().find(is_lexer).or(bases.first()) else { break };
            match self.names.class(base) {
                Some(own) => body = own,
                None if self.base_name(base).ends_with("RegexLexer") => break,
                None => return (Some(DEFAULT_FLAGS), Some(self.source.of(base))),
            }
        }
        (Some(DEFAULT_FLAGS), None)
    }
}

fn fields(row: Node<'_>) -> Option<Vec<Node<'_>>> {
    (row.kind() == "tuple").then(|| parts(row)).filter(|it| matches!(it.len(), 2 | 3))
}

/// A lexer tries its rules at the start of each token.
fn usage() -> Usage {
    let mut usage = Usage::new(Call::Prefix, true).handed_over();
    usage.has_offset = true;
    usage
}
