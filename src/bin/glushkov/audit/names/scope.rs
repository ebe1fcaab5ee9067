//! Which variable a name means, and what that holds.
//!
//! Every value that the file gives to a variable is collected. A variable with exactly one is a
//! constant, and for any other the order of statements may show which it holds. Declarations are
//! taken first and assignments after them, since a function may assign to what is declared below it.

use std::collections::{HashMap, HashSet};
use std::iter::successors;

use tree_sitter::Node;

use super::bindings::{Binding, Reach, ScopeKind, Value};
use super::order;
use crate::audit::grammar::Language::{Java, JavaScript, Php, Python};
use crate::audit::source::{Source, descendants, is_name, last_name, member, parts, wrapped};

/// How many names a value is followed through, and how many bases a class is searched in.
const MAX_HOPS: usize = 32;
/// A larger object is data, and is not searched for a constant.
const MAX_ENTRIES: usize = 256;
/// In a file whose scopes nest deeper, no name is known.
const MAX_NESTING: usize = 500;

/// The id of the node that opens a scope.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScopeId(usize);

impl ScopeId {
    fn of(node: Node<'_>) -> ScopeId {
        ScopeId(node.id())
    }
}

struct Scope<'t> {
    node: Node<'t>,
    kind: ScopeKind,
    outer: Option<ScopeId>,
    /// For a class, those in this file that it inherits from, the nearest first.
    bases: Vec<ScopeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable<'t> {
    scope: ScopeId,
    name: &'t str,
}

#[derive(Default)]
struct Definition<'t> {
    /// Where the name is bound, its declaration first.
    targets: Vec<Node<'t>>,
    values: Vec<Value<'t>>,
}

pub struct Names<'t> {
    source: &'t Source<'t>,
    scopes: HashMap<ScopeId, Scope<'t>>,
    /// The scope that each node stands in, by its id.
    homes: HashMap<usize, ScopeId>,
    definitions: HashMap<Variable<'t>, Definition<'t>>,
    globals: HashSet<Variable<'t>>,
    nonlocals: HashSet<Variable<'t>>,
    /// The members that a subclass has too.
    overridden: HashSet<Variable<'t>>,
    /// The `b` of each `a.b = …` whose `a` is not known. It may be the member of any class.
    written: HashSet<&'t str>,
    wildcards: HashSet<&'t str>,
    /// The parts of the paths of all imports.
    modules: HashSet<String>,
    /// The names of all variables, to get from a computed text to one that lives as long as they do.
    spellings: HashSet<&'t str>,
    /// A Python wildcard import may replace what the file binds before this offset.
    replaced_until: usize,
}

impl<'t> Names<'t> {
    pub fn new(source: &'t Source<'t>) -> Names<'t> {
        let mut names = Names {
            source,
            scopes: HashMap::new(),
            homes: HashMap::new(),
            definitions: HashMap::new(),
            globals: HashSet::new(),
            nonlocals: HashSet::new(),
            overridden: HashSet::new(),
            written: HashSet::new(),
            wildcards: HashSet::new(),
            modules: HashSet::new(),
            spellings: HashSet::new(),
            replaced_until: 0,
        };
        if names.open_scopes() {
            let assignments = names.declare();
            names.link_classes();
            for (target, value) in assignments {
                names.assign(target, value);
            }
            names.find_overrides();
        } else {
            names.homes.clear();
        }
        names
    }

    /// Returns whether they nest within the limit.
    fn open_scopes(&mut self) -> bool {
        let source = self.source;
        for node in descendants(source.root) {
            let (outer, kind) = match source.parent(node) {
                Some(parent) => {
                    let opened = ScopeId::of(parent);
                    let is_inside =
                        self.scopes.contains_key(&opened) && !source.is_outside(parent, node);
                    let home = if is_inside { Some(opened) } else { self.home(parent) };
                    (home, source.scope_opened_by(node))
                }
                None => (None, (node == source.root).then_some(ScopeKind::File)),
            };
            self.homes.extend(outer.map(|home| (node.id(), home)));
            if let Some(kind) = kind {
                self.scopes.insert(ScopeId::of(node), Scope { node, kind, outer, bases: vec![] });
                if self.around(node).count() > MAX_NESTING {
                    return false;
                }
            }
        }
        true
    }

    /// Returns the assignments to variables that may be declared elsewhere.
    fn declare(&mut self) -> Vec<(Node<'t>, Option<Value<'t>>)> {
        let (source, mut assignments) = (self.source, Vec::new());
        for node in descendants(source.root) {
            for binding in source.bindings(node) {
                match binding {
                    Binding::Name { target, reach, value } => match self.declared(target, reach) {
                        Some(variable) => self.define(variable, target, value),
                        None => assignments.push((target, value)),
                    },
                    Binding::Global(name) => self.globals.extend(self.local(name)),
                    Binding::Nonlocal(name) => self.nonlocals.extend(self.local(name)),
                    Binding::Wildcard(module) => {
                        self.wildcards.insert(module);
                        if source.language == Python && module != "re" {
                            // In a `try`, it competes with what the `except` binds.
                            let within = source.ancestors(node).take(MAX_HOPS);
                            let statement = within.take_while(|&it| it != source.root).last();
                            self.replaced_until = statement.unwrap_or(node).end_byte();
                        }
                    }
                }
            }
        }
        assignments
    }

    fn declared(&self, target: Node<'t>, reach: Reach<'t>) -> Option<Variable<'t>> {
        let scope = match reach {
            _ if member(target).is_some() => return None,
            Reach::Existing => return None,
            Reach::Here => self.home(target)?,
            Reach::Hoisted => self.around(target).find(|it| it.1.kind != ScopeKind::Block)?.0,
            Reach::Inside(node) => ScopeId::of(node),
        };
        let variable = Variable { scope, name: self.source.of(target) };
        let is_outer = self.globals.contains(&variable) || self.nonlocals.contains(&variable);
        (!is_outer).then_some(variable)
    }

    fn link_classes(&mut self) {
        let direct = |class: &Scope<'t>| -> Vec<ScopeId> {
            let bases = self.source.bases(class.node).into_iter().take(MAX_HOPS);
            bases.filter_map(|name| self.class_named(self.look_up(name)?)).collect()
        };
        let classes = self.scopes.iter().filter(|(_, scope)| scope.kind == ScopeKind::Class);
        let direct: HashMap<ScopeId, Vec<ScopeId>> =
            classes.map(|(&id, class)| (id, direct(class))).collect();
        for (id, class) in &mut self.scopes {
            let mut pending = vec![*id];
            while let Some(next) = pending.pop()
                && class.bases.len() < MAX_HOPS
            {
                if next != *id {
                    class.bases.push(next);
                }
                pending
                    .extend(direct.get(&next).into_iter().flatten().rev().filter(|&it| it != id));
            }
        }
    }

    fn assign(&mut self, target: Node<'t>, value: Option<Value<'t>>) {
        let name = self.source.of(last_name(target));
        let variable = match member(target) {
            Some((owner, _)) => self
                .owner(owner, 0)
                .map(|(scope, _)| self.inherited(scope, name).unwrap_or(Variable { scope, name })),
            None => self.look_up(target).or_else(|| self.implied(target)),
        };
        match variable {
            Some(variable) => self.define(variable, target, value),
            None => _ = self.written.insert(name),
        }
    }

    /// The variable that an assignment makes where there is none. Java's is a field from elsewhere.
    fn implied(&self, target: Node<'t>) -> Option<Variable<'t>> {
        let name = self.source.of(target);
        match (self.source.language, self.local(target)) {
            (Java, _) => None,
            (Php, Some(local)) if !self.globals.contains(&local) => Some(local),
            _ => Some(self.in_file(name)),
        }
    }

    fn define(&mut self, variable: Variable<'t>, target: Node<'t>, value: Option<Value<'t>>) {
        self.spellings.insert(variable.name);
        if let Some(Value::Import(path)) = &value {
            self.modules.extend(path.split('.').map(str::to_owned));
        }
        let definition = self.definitions.entry(variable).or_default();
        if definition.targets.len() < MAX_HOPS {
            definition.targets.push(target);
        }
        if definition.values.len() < MAX_HOPS {
            definition.values.extend(value);
        }
    }

    fn find_overrides(&mut self) {
        for &Variable { scope, name } in self.definitions.keys() {
            let bases = self.scopes.get(&scope).into_iter().flat_map(|class| &class.bases);
            self.overridden.extend(bases.map(|&scope| Variable { scope, name }));
        }
    }

    fn home(&self, node: Node<'t>) -> Option<ScopeId> {
        self.homes.get(&node.id()).copied()
    }

    /// The scopes that `node` stands in, from the innermost.
    fn around(&self, node: Node<'t>) -> impl Iterator<Item = (ScopeId, &Scope<'t>)> {
        let get = |id: Option<ScopeId>| Some((id?, self.scopes.get(&id?)?));
        successors(get(self.home(node)), move |(_, scope)| get(scope.outer))
    }

    fn local(&self, name: Node<'t>) -> Option<Variable<'t>> {
        Some(Variable { scope: self.home(name)?, name: self.source.of(name) })
    }

    fn in_file(&self, name: &'t str) -> Variable<'t> {
        Variable { scope: ScopeId::of(self.source.root), name }
    }

    /// The variable that a bare name means.
    fn look_up(&self, node: Node<'t>) -> Option<Variable<'t>> {
        self.look_up_from(node, self.source.of(node))
    }

    fn look_up_from(&self, node: Node<'t>, name: &'t str) -> Option<Variable<'t>> {
        let language = self.source.language;
        for (depth, (id, scope)) in self.around(node).enumerate() {
            let here = Variable { scope: id, name };
            if self.globals.contains(&here) {
                return Some(self.in_file(name)).filter(|it| self.definitions.contains_key(it));
            }
            let target = self.declared_at(here);
            let is_above = target.is_some_and(|it| it.start_byte() <= node.start_byte());
            let found = match (language, scope.kind) {
                (Java, ScopeKind::Class) => self.inherited(id, name),
                (Java, ScopeKind::Block) => is_above.then_some(here),
                // Methods do not see the names of their class.
                (Python, ScopeKind::Class) => (depth == 0 && is_above).then_some(here),
                (JavaScript | Php, ScopeKind::Class) => None,
                (Php, ScopeKind::Function) if name.starts_with('$') => return target.map(|_| here),
                _ => target.map(|_| here),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn inherited(&self, class: ScopeId, name: &'t str) -> Option<Variable<'t>> {
        let lineage = std::iter::once(&class).chain(&self.scopes.get(&class)?.bases);
        lineage.map(|&scope| Variable { scope, name }).find(|it| self.definitions.contains_key(it))
    }

    fn class_named(&self, variable: Variable<'t>) -> Option<ScopeId> {
        match self.values(variable) {
            [Value::Class(body)] => Some(ScopeId::of(*body)),
            _ => None,
        }
    }

    /// The class that the `a` of `a.b` is or belongs to, and whether it may be a subclass.
    fn owner(&self, node: Node<'t>, hops: usize) -> Option<(ScopeId, bool)> {
        let mut classes = self.around(node).filter(|(_, scope)| scope.kind == ScopeKind::Class);
        match (self.source.language, self.source.of(node)) {
            (Java, "this") | (Php, "self") => Some((classes.next()?.0, false)),
            (Php, "static") => Some((classes.next()?.0, true)),
            (JavaScript, "this") => {
                let has_this = |kind| matches!(kind, ScopeKind::Function | ScopeKind::Class);
                let (id, scope) = self.around(node).find(|(_, scope)| has_this(scope.kind))?;
                let class = match scope.node.kind() {
                    "method_definition" => ScopeId::of(self.source.parent(scope.node)?),
                    _ => id,
                };
                (classes.next()?.0 == class).then_some((class, true))
            }
            _ if hops == MAX_HOPS => None,
            _ => match self.values(self.find(node, hops + 1)?) {
                [Value::Class(body)] => Some((ScopeId::of(*body), false)),
                [Value::Instance(body)] => Some((ScopeId::of(*body), true)),
                _ => None,
            },
        }
    }

    fn find(&self, node: Node<'t>, hops: usize) -> Option<Variable<'t>> {
        let variable = match member(node) {
            Some((owner, name)) => {
                let ((scope, is_open), name) = (self.owner(owner, hops)?, self.source.of(name));
                if is_open && self.overridden.contains(&Variable { scope, name }) {
                    return None;
                }
                self.inherited(scope, name)?
            }
            None if is_name(node) => self.look_up(node)?,
            None => return None,
        };
        let is_doubtful = self.is_member(variable) && self.written.contains(variable.name);
        (!is_doubtful).then_some(variable)
    }

    fn values(&self, variable: Variable<'t>) -> &[Value<'t>] {
        self.definitions.get(&variable).map_or(&[], |definition| &definition.values)
    }

    /// The variable that a name or a member means, if that is certain.
    pub fn variable(&self, node: Node<'t>) -> Option<Variable<'t>> {
        self.find(node, 0)
    }

    pub fn is_member(&self, variable: Variable<'t>) -> bool {
        self.scopes.get(&variable.scope).is_some_and(|scope| scope.kind == ScopeKind::Class)
    }

    /// The variable that an assignment to `target` sets. In the body of a class, that is a member
    /// even where a bare name would not mean one.
    pub fn assigned(&self, target: Node<'t>) -> Option<Variable<'t>> {
        let is_own = |it: &Variable<'t>| self.declared_at(*it) == Some(target);
        self.local(target).filter(is_own).or_else(|| self.variable(target))
    }

    fn declared_at(&self, variable: Variable<'t>) -> Option<Node<'t>> {
        Some(self.definitions.get(&variable)?.targets[0])
    }

    /// Where the variable that `node` means is declared.
    pub fn declaration(&self, node: Node<'t>) -> Option<Node<'t>> {
        self.declared_at(self.variable(node)?)
    }

    /// The same, if nothing else binds it.
    pub fn only_binding(&self, node: Node<'t>) -> Option<Node<'t>> {
        match self.targets(self.variable(node)?)? {
            &[target] => Some(target),
            _ => None,
        }
    }

    /// The value of a name, if it can have only one there.
    pub fn value(&self, node: Node<'t>) -> Option<Node<'t>> {
        self.variable_value(node).or_else(|| self.entry(node))
    }

    /// The same for the name as if it stood at `node`.
    pub fn value_seen_from(&self, node: Node<'t>, name: &str) -> Option<Node<'t>> {
        self.held(self.look_up_from(node, self.spellings.get(name)?)?, node)
    }

    /// The list that the loop variable `node` goes through, and its column if rows are unpacked.
    pub fn iterated(&self, node: Node<'t>) -> Option<(Node<'t>, Option<usize>)> {
        order::iterated(self.source, self.targets(self.variable(node)?)?, node)
    }

    /// All the places that bind a variable, unless they are too many to have been kept.
    fn targets(&self, variable: Variable<'t>) -> Option<&[Node<'t>]> {
        Some(&self.definitions.get(&variable)?.targets[..]).filter(|it| it.len() < MAX_HOPS)
    }

    /// Of a variable with several values, the one that it has at `reader`.
    fn latest(&self, variable: Variable<'t>, reader: Node<'t>) -> Option<Node<'t>> {
        let function = |node| Some(self.around(node).find(|it| it.1.kind != ScopeKind::Block)?.0);
        let targets = self.targets(variable).filter(|it| it.len() > 1)?;
        let home = function(targets[0]);
        if member(reader).is_some()
            || !targets.iter().all(|&it| is_name(it) && function(it) == home)
        {
            return None;
        }
        // A function is taken to run after the statements of its file.
        let is_later = home != function(reader);
        if is_later && !self.around(reader).any(|it| it.1.kind == ScopeKind::Function) {
            return None;
        }
        order::latest(self.source, targets, (!is_later).then_some(reader))
    }

    fn variable_value(&self, node: Node<'t>) -> Option<Node<'t>> {
        self.held(self.variable(node)?, node)
    }

    fn held(&self, variable: Variable<'t>, reader: Node<'t>) -> Option<Node<'t>> {
        let value = match self.values(variable) {
            &[Value::Expression(value)] => value,
            _ => self.latest(variable, reader)?,
        };
        let is_replaced =
            variable == self.in_file(variable.name) && value.start_byte() < self.replaced_until;
        (!is_replaced).then_some(value)
    }

    /// The value of `a.b`, where `a` names a TypeScript enum or an object literal.
    fn entry(&self, node: Node<'t>) -> Option<Node<'t>> {
        let (owner, name) = member(node).filter(|_| self.source.language == JavaScript)?;
        let name = Some(self.source.of(name)).filter(|name| !self.written.contains(name))?;
        let table = match self.variable_value(owner) {
            Some(value) => successors(Some(value), |&it| wrapped(it)).last()?,
            None => self.source.parent(self.declaration(owner)?)?.child_by_field_name("body")?,
        };
        let is_table = matches!(table.kind(), "object" | "enum_body");
        if !is_table || table.named_child_count() > MAX_ENTRIES {
            return None;
        }
        // The last of equal keys holds, and a spread or a computed key may be any.
        let last = parts(table).into_iter().rfind(|&entry| {
            let key = entry.child_by_field_name("key").or(entry.child_by_field_name("name"));
            let key = self.source.of(key.unwrap_or(entry));
            key.trim_matches(['"', '\'']) == name || key.starts_with(['.', '['])
        })?;
        last.child_by_field_name("value").filter(|_| !self.source.of(last).starts_with('['))
    }

    /// The expression that is left when names are followed and wrappers taken off.
    pub fn resolve(&self, node: Node<'t>) -> Node<'t> {
        let steps = successors(Some(node), |&it| wrapped(it).or_else(|| self.value(it)));
        steps.take(MAX_HOPS).last().unwrap_or(node)
    }

    /// Whether `node` may be what has this dotted path. A name that is not bound is its own path.
    pub fn refers_to(&self, node: Node<'t>, path: &str) -> bool {
        let node = self.resolve(node);
        match (member(node), path.rsplit_once('.')) {
            (Some((owner, name)), Some((module, last))) => {
                self.source.of(name) == last && self.refers_to(owner, module)
            }
            (None, _) if is_name(node) => {
                let unbound = self.in_file(self.source.of(node));
                self.holds(self.look_up(node).unwrap_or(unbound), path)
            }
            _ => false,
        }
    }

    /// The same for a Java method, which no variable can hide.
    pub fn imports(&self, name: &'t str, path: &str) -> bool {
        self.holds(self.in_file(name), path)
    }

    fn holds(&self, variable: Variable<'t>, path: &str) -> bool {
        match (self.definitions.get(&variable), path.rsplit_once('.')) {
            (Some(definition), _) => {
                definition.values.iter().any(|it| matches!(it, Value::Import(own) if own == path))
            }
            (None, Some((module, last))) => {
                last == variable.name && self.wildcards.contains(module)
            }
            (None, None) => path == variable.name,
        }
    }

    /// The dotted path of what `node` is imported as.
    pub fn import(&self, node: Node<'t>) -> Option<&str> {
        self.values(self.variable(node)?).iter().find_map(|value| match value {
            Value::Import(path) => Some(&path[..]),
            _ => None,
        })
    }

    /// Whether anything is imported from a module of this name, in whatever package.
    pub fn has_import(&self, module: &str) -> bool {
        self.modules.contains(module)
    }

    /// The modules that all names are imported from.
    pub fn wildcards(&self) -> impl Iterator<Item = &str> {
        self.wildcards.iter().copied()
    }

    /// The body of the class of this file that `node` names.
    pub fn class(&self, node: Node<'t>) -> Option<Node<'t>> {
        Some(self.scopes.get(&self.class_named(self.variable(node)?)?)?.node)
    }

    /// The body of the innermost class around `node`.
    pub fn class_around(&self, node: Node<'t>) -> Option<Node<'t>> {
        Some(self.around(node).find(|it| it.1.kind == ScopeKind::Class)?.1.node)
    }

    /// A member of the class with this body or of a base in this file, and its value if it has one.
    pub fn class_member(&self, body: Node<'t>, name: &'t str) -> Option<Option<Node<'t>>> {
        Some(match self.values(self.inherited(ScopeId::of(body), name)?) {
            &[Value::Expression(value)] => Some(value),
            _ => None,
        })
    }
}
