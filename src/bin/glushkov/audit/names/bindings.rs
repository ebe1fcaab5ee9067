//! What the syntax of each language does to names: where it opens a scope, and what it binds.

use tree_sitter::Node;

use crate::audit::grammar::Language::{Java, JavaScript, Php, Python};
use crate::audit::source::{Source, descendants, is_name, is_plain, member, parts};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    File,
    /// The body of a class.
    Class,
    Function,
    /// A function that shares `this` with what is around it, and in PHP its variables.
    Arrow,
    Block,
}

#[derive(Clone)]
pub enum Value<'t> {
    Expression(Node<'t>),
    /// A dotted path, such as `re.compile`.
    Import(String),
    /// The class with this body.
    Class(Node<'t>),
    /// Python's `self` or `cls`, in the class with this body.
    Instance(Node<'t>),
    Unknown,
}

/// The scope that a name is bound in.
#[derive(Clone, Copy)]
pub enum Reach<'t> {
    /// The innermost one.
    Here,
    /// The innermost one that is not a block.
    Hoisted,
    /// The one that this node opens.
    Inside(Node<'t>),
    /// The one that has the name already.
    Existing,
}

pub enum Binding<'t> {
    /// `target` is a name or a member. A declaration may give it no value.
    Name { target: Node<'t>, reach: Reach<'t>, value: Option<Value<'t>> },
    /// In this function, the name is that of the file.
    Global(Node<'t>),
    /// In this function, the name is that of a function around it.
    Nonlocal(Node<'t>),
    /// All the names of a module are imported.
    Wildcard(&'t str),
}

impl<'t> Source<'t> {
    pub fn scope_opened_by(&self, node: Node<'t>) -> Option<ScopeKind> {
        Some(match (self.language, node.kind()) {
            (Python, "block") if self.parent(node)?.kind() == "class_definition" => {
                ScopeKind::Class
            }
            (Php, "declaration_list" | "enum_declaration_list")
            | (JavaScript | Java, "class_body")
            | (Java, "interface_body" | "enum_body" | "annotation_type_body") => ScopeKind::Class,
            (_, "arrow_function") => ScopeKind::Arrow,
            (Python, "function_definition" | "lambda")
            | (Php, "function_definition" | "method_declaration" | "anonymous_function")
            | (Java, "method_declaration" | "constructor_declaration" | "lambda_expression")
            | (JavaScript, "function_declaration" | "function_expression" | "method_definition")
            | (JavaScript, "generator_function_declaration" | "generator_function")
            | (JavaScript, "class_static_block" | "internal_module") => ScopeKind::Function,
            (Python, "list_comprehension" | "set_comprehension" | "dictionary_comprehension")
            | (Python, "generator_expression")
            | (JavaScript | Java, "for_statement" | "catch_clause")
            | (JavaScript, "statement_block" | "for_in_statement" | "switch_body")
            | (Java, "block" | "constructor_body" | "enhanced_for_statement" | "switch_block")
            | (Java, "try_with_resources_statement") => ScopeKind::Block,
            _ => return None,
        })
    }

    /// Whether `child` is evaluated outside the scope of `parent`, as Python's defaults are.
    pub fn is_outside(&self, parent: Node<'t>, child: Node<'t>) -> bool {
        match (self.language, parent.kind(), child.kind()) {
            (Python, "function_definition" | "lambda", _) => {
                parent.child_by_field_name("body") != Some(child)
            }
            (Python, _, "for_in_clause") => parent.named_child(1) == Some(child),
            (_, _, kind) => kind == "anonymous_function_use_clause",
        }
    }

    /// The names of the classes that the class with this body extends or implements.
    pub fn bases(&self, body: Node<'t>) -> Vec<Node<'t>> {
        let Some(class) = self.parent(body) else { return Vec::new() };
        let (mut pending, mut bases) = (parts(class), Vec::new());
        pending.retain(|&part| Some(part) != class.child_by_field_name("name"));
        while let Some(node) = pending.pop() {
            match node.kind() {
                "argument_list" if self.language != Python => {}
                "argument_list"
                | "class_heritage"
                | "extends_clause"
                | "superclass"
                | "super_interfaces"
                | "extends_interfaces"
                | "type_list"
                | "base_clause"
                | "class_interface_clause" => pending.extend(parts(node)),
                "generic_type" | "subscript" => pending.extend(node.named_child(0)),
                "identifier" | "type_identifier" | "name" | "attribute" => bases.push(node),
                _ => {}
            }
        }
        bases.reverse();
        bases
    }

    pub fn bindings(&self, node: Node<'t>) -> Vec<Binding<'t>> {
        let mut found = Bindings { source: self, node, list: Vec::new() };
        if let Some(ScopeKind::Function | ScopeKind::Arrow) = self.scope_opened_by(node) {
            found.parameters();
        }
        match self.language {
            JavaScript => found.javascript(),
            Python => found.python(),
            Java => found.java(),
            Php => found.php(),
        };
        found.list
    }

    /// The names and members in a list of parameters or on the left of `=`.
    fn targets(&self, pattern: Node<'t>) -> Vec<Node<'t>> {
        let (mut pending, mut targets) = (vec![pattern], Vec::new());
        while let Some(node) = pending.pop() {
            let field = |name: &str| node.child_by_field_name(name);
            match node.kind() {
                _ if is_name(node) || member(node).is_some() => targets.push(node),
                "assignment_pattern" | "object_assignment_pattern" => pending.extend(field("left")),
                "pair_pattern" => pending.extend(field("value")),
                "typed_parameter" => pending.extend(node.named_child(0)),
                "class_pattern" | "keyword_pattern" => pending.extend(parts(node).iter().skip(1)),
                // Of what is read here, only a PHP array or string can be changed in place.
                "subscript_expression" if self.language == Php => {
                    pending.extend(node.named_child(0));
                }
                "subscript" | "subscript_expression" | "array_access" | "modifiers" => {}
                "member_access_expression" | "scoped_property_access_expression" => {}
                "dotted_name" if node.named_child_count() > 1 => {}
                _ => match field("pattern").or(field("name")) {
                    Some(inner) => pending.push(inner),
                    None => pending.extend(parts(node)),
                },
            }
        }
        targets
    }
}

/// Collects the bindings that one node makes.
struct Bindings<'s, 't> {
    source: &'s Source<'t>,
    node: Node<'t>,
    list: Vec<Binding<'t>>,
}

impl<'t> Bindings<'_, 't> {
    fn javascript(&mut self) -> Option<()> {
        let (source, node) = (self.source, self.node);
        let field = |name: &str| node.child_by_field_name(name);
        match node.kind() {
            "variable_declarator" => {
                let is_var = source.parent(node)?.kind() == "variable_declaration";
                let reach = if is_var { Reach::Hoisted } else { Reach::Here };
                self.assign(field("name")?, reach, field("value"));
            }
            "field_definition" | "public_field_definition" => {
                let value = field("value").map(Value::Expression);
                self.bind(field("property").or(field("name"))?, Reach::Here, value);
            }
            "method_definition" => self.bind(field("name")?, Reach::Here, Some(Value::Unknown)),
            "assignment_expression" => self.assign(field("left")?, Reach::Existing, field("right")),
            "augmented_assignment_expression" => self.unknown(field("left")?, Reach::Existing),
            "update_expression" => self.unknown(field("argument")?, Reach::Existing),
            "for_in_statement" => {
                let reach = match source.field(node, "kind") {
                    "" => Reach::Existing,
                    "var" => Reach::Hoisted,
                    _ => Reach::Inside(node),
                };
                self.unknown(field("left")?, reach);
            }
            "catch_clause" => self.unknown(field("parameter")?, Reach::Inside(node)),
            "function_declaration" | "generator_function_declaration" | "enum_declaration" => {
                self.unknown(field("name")?, Reach::Here);
            }
            "class_declaration" | "abstract_class_declaration" => self.class(Reach::Here)?,
            "import_specifier" => self.unknown(field("alias").or(field("name"))?, Reach::Here),
            "import_clause" | "namespace_import" | "import_require_clause" => {
                self.unknown(node.named_child(0).filter(|&it| is_name(it))?, Reach::Here);
            }
            _ => {}
        }
        Some(())
    }

    fn python(&mut self) -> Option<()> {
        let (source, node) = (self.source, self.node);
        let field = |name: &str| node.child_by_field_name(name);
        match node.kind() {
            "assignment" => self.assign(field("left")?, Reach::Hoisted, field("right")),
            "named_expression" => self.assign(field("name")?, Reach::Hoisted, field("value")),
            "augmented_assignment" | "for_statement" => self.unknown(field("left")?, Reach::Here),
            "for_in_clause" => self.unknown(field("left")?, Reach::Inside(source.parent(node)?)),
            "as_pattern" | "except_clause" => self.unknown(field("alias")?, Reach::Here),
            "case_clause" => {
                for pattern in parts(node).into_iter().filter(|it| it.kind() == "case_pattern") {
                    self.unknown(pattern, Reach::Here);
                }
            }
            "function_definition" => self.unknown(field("name")?, Reach::Here),
            "class_definition" => self.class(Reach::Here)?,
            "global_statement" => self.list.extend(parts(node).into_iter().map(Binding::Global)),
            "nonlocal_statement" => {
                self.list.extend(parts(node).into_iter().map(Binding::Nonlocal));
            }
            "wildcard_import" => {
                let module = source.field(source.parent(node)?, "module_name");
                self.list.push(Binding::Wildcard(module));
            }
            "import_statement" | "import_from_statement" => {
                for item in node.children_by_field_name("name", &mut node.walk()) {
                    let (name, target) = match item.child_by_field_name("alias") {
                        Some(alias) => (item.child_by_field_name("name")?, alias),
                        None => (item.named_child(0)?, item.named_child(0)?),
                    };
                    let path = match source.field(node, "module_name") {
                        "" => source.of(name).to_owned(),
                        module => format!("{module}.{}", source.of(name)),
                    };
                    self.bind(target, Reach::Here, Some(Value::Import(path)));
                }
            }
            _ => {}
        }
        Some(())
    }

    fn java(&mut self) -> Option<()> {
        let (source, node) = (self.source, self.node);
        let field = |name: &str| node.child_by_field_name(name);
        match node.kind() {
            "variable_declarator" => self.assign(field("name")?, Reach::Here, field("value")),
            "assignment_expression" if is_plain(node) => {
                self.assign(field("left")?, Reach::Existing, field("right"));
            }
            "assignment_expression" => self.unknown(field("left")?, Reach::Existing),
            "update_expression" => self.unknown(node, Reach::Existing),
            "enhanced_for_statement" => self.unknown(field("name")?, Reach::Inside(node)),
            "catch_formal_parameter" | "resource" | "instanceof_expression" | "enum_constant" => {
                self.unknown(field("name")?, Reach::Here);
            }
            "type_pattern" | "record_pattern_component" => {
                self.unknown(parts(node).pop()?, Reach::Here);
            }
            "class_declaration" | "interface_declaration" | "enum_declaration" => {
                self.class(Reach::Here)?;
            }
            "record_declaration" => {
                self.class(Reach::Here)?;
                self.unknown(field("parameters")?, Reach::Inside(field("body")?));
            }
            "import_declaration" => match parts(node)[..] {
                [path] => {
                    let value = Value::Import(source.of(path).to_owned());
                    self.bind(path.child_by_field_name("name")?, Reach::Here, Some(value));
                }
                [path, _asterisk] => self.list.push(Binding::Wildcard(source.of(path))),
                _ => {}
            },
            _ => {}
        }
        Some(())
    }

    fn php(&mut self) -> Option<()> {
        let (source, node) = (self.source, self.node);
        let field = |name: &str| node.child_by_field_name(name);
        match node.kind() {
            "assignment_expression" => self.assign(field("left")?, Reach::Existing, field("right")),
            "augmented_assignment_expression" => self.unknown(field("left")?, Reach::Existing),
            "reference_assignment_expression" | "by_ref" | "update_expression" => {
                self.unknown(node, Reach::Existing);
            }
            "foreach_statement" => self.unknown(*parts(node).get(1)?, Reach::Existing),
            "catch_clause" => self.unknown(field("name")?, Reach::Existing),
            "static_variable_declaration" => {
                self.assign(field("name")?, Reach::Here, field("value"));
            }
            "const_element" => self.assign(node.named_child(0)?, Reach::Here, parts(node).pop()),
            "global_declaration" => self.list.extend(parts(node).into_iter().map(Binding::Global)),
            "class_declaration" | "interface_declaration" | "enum_declaration" => {
                self.class(Reach::Inside(source.root))?;
            }
            "anonymous_function_use_clause" => {
                let inside = Reach::Inside(source.parent(node)?);
                for captured in parts(node) {
                    self.assign(captured, inside, Some(captured));
                }
            }
            "function_call_expression" => self.php_call(&parts(field("arguments")?))?,
            _ => {}
        }
        Some(())
    }

    fn php_call(&mut self, arguments: &[Node<'t>]) -> Option<()> {
        let (source, node) = (self.source, self.node);
        match (source.field(node, "function").trim_start_matches('\\'), arguments) {
            ("define", &[name, value]) => {
                let name = descendants(name).find(|it| it.kind() == "string_content")?;
                // Under `if (!defined(…))` it is only a default.
                let is_certain = source.ancestors(node).nth(1) == Some(source.root);
                let value = if is_certain { Value::Expression(value) } else { Value::Unknown };
                self.bind(name, Reach::Inside(source.root), Some(value));
            }
            ("array_push" | "array_unshift" | "array_splice", &[array, ..]) => {
                self.unknown(array, Reach::Existing);
            }
            _ => {}
        }
        Some(())
    }

    fn parameters(&mut self) {
        let (source, node) = (self.source, self.node);
        let field = |name: &str| node.child_by_field_name(name);
        let Some(list) = field("parameters").or(field("parameter")) else { return };
        let class = source
            .ancestors(node)
            .find(|it| it.kind() != "decorated_definition")
            .filter(|&body| source.scope_opened_by(body) == Some(ScopeKind::Class));
        for target in source.targets(list) {
            let value = match (source.language, class, source.of(target)) {
                (Python, Some(body), "self" | "cls") => Value::Instance(body),
                _ => Value::Unknown,
            };
            self.bind(target, Reach::Inside(node), Some(value));
        }
    }

    fn class(&mut self, reach: Reach<'t>) -> Option<()> {
        let field = |name: &str| self.node.child_by_field_name(name);
        let (name, body) = (field("name")?, field("body")?);
        self.bind(name, reach, Some(Value::Class(body)));
        Some(())
    }

    fn assign(&mut self, pattern: Node<'t>, reach: Reach<'t>, value: Option<Node<'t>>) {
        if is_name(pattern) || member(pattern).is_some() {
            self.bind(pattern, reach, value.map(Value::Expression));
        } else {
            self.unknown(pattern, reach);
        }
    }

    fn unknown(&mut self, pattern: Node<'t>, reach: Reach<'t>) {
        for target in self.source.targets(pattern) {
            self.bind(target, reach, Some(Value::Unknown));
        }
    }

    fn bind(&mut self, target: Node<'t>, reach: Reach<'t>, value: Option<Value<'t>>) {
        self.list.push(Binding::Name { target, reach, value });
    }
}
