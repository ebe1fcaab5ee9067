//! The files of `src/` import each other in one direction only.
//!
//! A file imports another if it names an item that the other defines, through any re-exports. A
//! re-export is no import, and unit tests may import anything. A call of a method is not seen.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Each imports only from those above it. A file belongs to the longest that its path starts with.
const ROWS: &[&str] = &[
    "syntax",
    "backtrack",
    "automaton",
    "scan",
    "search/dfa",
    "search/plan",
    "search/lookaround",
    "search/leftmost",
    "search/overlap",
    "search/pieces",
    "search",
    "api",
    "bindings.rs",
    "explain.rs",
    "redos",
    "testing.rs",
    "lib.rs",
    "bin",
];

/// A path in Rust's sense, such as `crate::scan::ByteSet`.
type Name = Vec<String>;
/// For each file and a file that it imports, one of the names that it takes.
type Imports = BTreeMap<(PathBuf, PathBuf), String>;

#[derive(Default)]
struct Module {
    file: PathBuf,
    defined: BTreeSet<String>,
    /// What each `use` brings in, under its local name or `*`.
    uses: Vec<(String, Name)>,
    mentions: BTreeSet<Name>,
}

struct Crate<'a> {
    src: &'a Path,
    modules: BTreeMap<Name, Module>,
}

#[derive(PartialEq)]
enum Target {
    Module(Name),
    /// Defined in this module.
    Item(Name),
}

impl Crate<'_> {
    fn read(&mut self, module: &Name, file: PathBuf) {
        let tokens = fs::read_to_string(self.src.join(&file)).unwrap().parse().unwrap();
        let is_root = module.is_empty() || file.ends_with("mod.rs");
        let folder = if is_root { file.parent().unwrap().into() } else { file.with_extension("") };
        self.modules.insert(module.clone(), Module { file, ..Module::default() });
        self.scan(module, &folder, tokens, true);
    }

    /// `folder` holds the module's children. Only the outermost tokens define its items.
    fn scan(&mut self, module: &Name, folder: &Path, tokens: TokenStream, is_outermost: bool) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let words: Vec<String> = trees.iter().map(word).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let (mut at, mut item) = (0, 0);
        while at < words.len() {
            // The attributes and the visibility of the item at hand.
            let head = &words[item..at];
            let this = self.modules.get_mut(module).unwrap();
            match (&words[at..], &trees[at]) {
                (["mod", ..], _) if head.contains(&"[cfg(test)]") => at += 2,
                (["mod", name, ..], _) => {
                    let (child, file) = (joined(module, name), this.file.clone());
                    let path = head.iter().find_map(|word| word.strip_prefix("[path=\""));
                    at += 2;
                    if let TokenTree::Group(body) = &trees[at] {
                        self.modules.insert(child.clone(), Module { file, ..Module::default() });
                        self.scan(&child, &folder.join(name), body.stream(), true);
                    } else if let Some(path) = path {
                        self.read(&child, file.with_file_name(path.trim_end_matches("\"]")));
                    } else if self.src.join(folder).join(name).join("mod.rs").exists() {
                        self.read(&child, folder.join(name).join("mod.rs"));
                    } else {
                        self.read(&child, folder.join(format!("{name}.rs")));
                    }
                }
                (["use", next, rest @ ..], _) if *next != "<" => {
                    let end = at + 2 + rest.iter().position(|&word| word == ";").unwrap();
                    let uses = flatten(&trees[at + 1..end], Name::new());
                    if !head.contains(&"pub") {
                        this.mentions.extend(uses.iter().map(|(_, name)| name.clone()));
                    }
                    this.uses.extend(uses);
                    at = end;
                }
                (
                    ["struct" | "enum" | "trait" | "type" | "fn" | "const" | "static", name, ..],
                    _,
                ) if is_outermost => {
                    this.defined.insert(name.to_string());
                }
                (_, TokenTree::Ident(first)) => {
                    let is_member = matches!(words[..at], [.., before, "."] if before != ".");
                    let mut name = vec![first.to_string()];
                    while let [_, ":", ":", next, ..] = words[at..] {
                        name.push(next.to_owned());
                        at += 3;
                    }
                    this.mentions.extend((!is_member).then_some(name));
                }
                (_, TokenTree::Group(group)) => self.scan(module, folder, group.stream(), false),
                _ => {}
            }
            item = if matches!(words[at], ";" | "{}") { at + 1 } else { item };
            at += 1;
        }
    }

    /// All that `name` can mean in `module`. It is nothing for a local variable or another crate.
    fn resolve(&self, module: &Name, name: &[String], open: &mut Vec<Name>) -> Vec<Target> {
        let mut targets = vec![Target::Module(module.clone())];
        for (index, segment) in name.iter().enumerate() {
            // After a type come its variants and methods.
            let Some(Target::Module(module)) =
                targets.iter().find(|it| matches!(it, Target::Module(_)))
            else {
                break;
            };
            targets = match segment.as_str() {
                "crate" => vec![Target::Module(Name::new())],
                "self" => vec![Target::Module(module.clone())],
                "super" => vec![Target::Module(module[..module.len() - 1].to_vec())],
                _ => match self.look_up(module, segment, open) {
                    // An exported macro is at the root, wherever it is defined.
                    found if module.is_empty() => found,
                    // A macro must have defined it.
                    none if none.is_empty() && index > 0 && !self.re_exports(module, segment) => {
                        vec![Target::Item(module.clone())]
                    }
                    found => found,
                },
            };
        }
        targets
    }

    fn re_exports(&self, module: &Name, word: &str) -> bool {
        word == "*" || self.modules[module].uses.iter().any(|(local, _)| local == word)
    }

    /// `open` holds the look-ups that are under way, since globs may import each other.
    fn look_up(&self, module: &Name, word: &str, open: &mut Vec<Name>) -> Vec<Target> {
        let (this, whole, mut found) = (&self.modules[module], joined(module, word), Vec::new());
        found.extend(this.defined.contains(word).then(|| Target::Item(module.clone())));
        found.extend(self.modules.contains_key(&whole).then(|| Target::Module(whole.clone())));
        if word == "*" || open.contains(&whole) {
            return found;
        }
        open.push(whole);
        for (_, name) in this.uses.iter().filter(|(local, _)| local == word) {
            found.extend(self.resolve(module, name, open));
        }
        for (_, glob) in this.uses.iter().filter(|(local, _)| local == "*") {
            if found.is_empty()
                && let [Target::Module(from)] =
                    &self.resolve(module, &glob[..glob.len() - 1], open)[..]
            {
                found = self.look_up(from, word, open);
            }
        }
        open.pop();
        found
    }
}

/// A token as text. Only an attribute's brackets show what is inside them.
fn word(tree: &TokenTree) -> String {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "{}".to_owned(),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => "()".to_owned(),
        _ => tree.to_string().replace(' ', ""),
    }
}

fn joined(module: &Name, word: &str) -> Name {
    [&module[..], &[word.to_owned()]].concat()
}

/// The names in the tree of a `use`, each after the local name that it gets.
fn flatten(trees: &[TokenTree], mut name: Name) -> Vec<(String, Name)> {
    for (at, tree) in trees.iter().enumerate() {
        match (word(tree).as_str(), tree) {
            (_, TokenTree::Group(group)) => {
                let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                let branches = inner.split(|tree| word(tree) == ",").filter(|it| !it.is_empty());
                return branches.flat_map(|branch| flatten(branch, name.clone())).collect();
            }
            ("as", _) => return vec![(word(&trees[at + 1]), name)],
            ("self", _) if !name.is_empty() => {}
            (":", _) => {}
            (segment, _) => name.push(segment.to_owned()),
        }
    }
    vec![(name.last().unwrap().clone(), name)]
}

fn imports(src: &Path, root: &str) -> Imports {
    let mut all = Crate { src, modules: BTreeMap::new() };
    all.read(&Name::new(), root.into());
    let mut imports = Imports::new();
    for (module, Module { file, mentions, .. }) in &all.modules {
        for name in mentions {
            for target in all.resolve(module, name, &mut Vec::new()) {
                if let Target::Item(owner) = target
                    && all.modules[&owner].file != *file
                {
                    imports
                        .insert((file.clone(), all.modules[&owner].file.clone()), name.join("::"));
                }
            }
        }
    }
    imports
}

/// One import for each step of a circle among the entries of a folder, be they files or folders.
/// Any circle of files shows in the innermost folder that holds them all.
fn circles(imports: &Imports) -> Vec<String> {
    let entries = |(from, to): &(PathBuf, PathBuf)| {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        [from, to].map(|file| file.iter().take(shared + 1).collect::<PathBuf>())
    };
    let edges: BTreeMap<[PathBuf; 2], String> =
        imports.iter().map(|import| (entries(import.0), describe(import))).collect();
    let leads_back = |[from, to]: &[PathBuf; 2]| {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![to]);
        while let Some(at) = stack.pop() {
            let next = edges.keys().filter(|edge| edge[0] == *at).map(|edge| &edge[1]);
            stack.extend(next.filter(|&entry| seen.insert(entry)));
        }
        seen.contains(from)
    };
    edges.iter().filter(|edge| leads_back(edge.0)).map(|edge| edge.1.clone()).collect()
}

/// Each import from a lower row.
fn from_below(imports: &Imports, rows: &[&str]) -> Vec<String> {
    let row = |file: &Path| {
        let holders = (0..rows.len()).filter(|&row| file.starts_with(rows[row]));
        holders
            .max_by_key(|&row| rows[row].len())
            .unwrap_or_else(|| panic!("{file:?} is in no row"))
    };
    imports.iter().filter(|((from, to), _)| row(from) < row(to)).map(describe).collect()
}

fn describe(((from, to), name): (&(PathBuf, PathBuf), &String)) -> String {
    format!("{} takes {name} from {}", from.display(), to.display()).replace('\\', "/")
}

fn our_imports() -> Imports {
    let src = Path::new("src");
    ["lib.rs", "bin/glushkov/main.rs"].into_iter().flat_map(|root| imports(src, root)).collect()
}

#[test]
fn no_files_or_folders_import_each_other_in_a_circle() {
    let faults = circles(&our_imports());
    assert!(faults.is_empty(), "these imports lie on circles:\n{}", faults.join("\n"));
}

#[test]
fn no_folder_imports_from_a_row_below_it() {
    let imports = our_imports();
    let faults = from_below(&imports, ROWS);
    assert!(faults.is_empty(), "these imports come from a lower row:\n{}", faults.join("\n"));
    // So the imports were really read.
    let upside_down: Vec<&str> = ROWS.iter().rev().copied().collect();
    assert!(from_below(&imports, &upside_down).len() > 100);
}

/// A crate with no circle, in which one file has `line` added.
fn planted(file: &str, line: &str) -> Imports {
    let src = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("lib.rs", "mod high; mod low; pub use high::*;"),
        ("low/mod.rs", "mod a; mod b; pub use a::A; pub use b::{B as Renamed}; pub fn f(_: A) {}"),
        ("low/a.rs", "pub struct A; #[cfg(test)] mod tests { use crate::C; }"),
        ("low/b.rs", "use super::A; pub struct B(A);"),
        ("high/mod.rs", "#[path = \"c.rs\"] mod moved; pub use moved::*; pub mod d;"),
        ("high/c.rs", "use crate::low::{self}; pub struct C(low::Renamed);"),
        ("high/d.rs", "pub struct D;"),
    ] {
        let path = src.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, [text, if name == file { line } else { "" }].concat()).unwrap();
    }
    imports(src.path(), "lib.rs")
}

#[test]
fn a_planted_circle_is_found() {
    assert!(circles(&planted("low/a.rs", "// super::Renamed")).is_empty());
    for (line, fault) in [
        ("use super::Renamed;", "super::Renamed from low/b.rs"),
        ("fn g() { dbg!(0..crate::low::b::B::N); }", "crate::low::b::B::N from low/b.rs"),
        ("use super::*; fn g() { f(A) }", "f from low/mod.rs"),
        ("use crate::C;", "crate::C from high/c.rs"),
        // Only the folders form this circle.
        ("use crate::high::d::D;", "crate::high::d::D from high/d.rs"),
    ] {
        let faults = circles(&planted("low/a.rs", line));
        assert!(faults.contains(&format!("low/a.rs takes {fault}")), "{line}: {faults:?}");
    }
}

#[test]
fn a_planted_import_from_a_lower_row_is_found() {
    let rows = ["low", "high"];
    assert!(from_below(&planted("", ""), &rows).is_empty());
    let faults = from_below(&planted("low/b.rs", "use crate::d::D;"), &rows);
    assert_eq!(faults, ["low/b.rs takes crate::d::D from high/d.rs"]);
}
