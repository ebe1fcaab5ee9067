//! The rule tables of lexers.

use super::{expect, first};

const IMPORTS: &str = "
from pygments.lexer import RegexLexer, bygroups, include, words as some
from pygments.token import Name, Text
";

#[test]
fn rules_are_prefix_calls_with_the_flags_of_their_class() {
    let source = r"
class A(RegexLexer):
    word = r'\w+'
    tokens = {'root': [
        include('other'),
        (word + ':', bygroups(Name), '#pop'),
        (some(KEYWORDS, prefix='-*', suffix=r'\b'), Name.Builtin),
        (build(), callback),
    ]}
    tokens['root'].append(('a', Text))
    tokens['root'].insert(0, (build(), callback))
    def run(self, m):
        yield m.start(), Text, m.group()
        return [(0, Text, 'b')]
class B(A):
    flags = re.I | re.S
class C(B):
    tokens = {'root': [('c', callback)]}
";
    let rules = [r"\w+:/m prefix", r"-*(q)\b/m prefix", "?", "a/m prefix", "?", "c/is prefix"];
    expect("a.py", &format!("{IMPORTS}{source}"), &rules);
}

#[test]
fn flags_from_another_file_are_a_hole() {
    for (source, from) in [
        ("class A(CLexer): tokens = {'root': [('a', Text)]}", "CLexer"),
        ("def rules(kind): return [('a', kind), ('b', kind, '#pop')]", ""),
    ] {
        let hole = &first("a.py", &format!("{IMPORTS}{source}"), &[])["holes"][0];
        assert_eq!([&hole["kind"], &hole["source"], &hole["stand_in"]], ["flags", from, "m"]);
    }
}

#[test]
fn other_tables_are_left_alone() {
    let source = "
import token
class Config(Base): tokens = {'a': [('(', 'b')]}
OPERATORS = [('a+', token.PLUS)]
ROUTES = [('a+', views.Index)]
";
    expect("a.py", source, &[]);
}

#[test]
fn the_scanner_of_re() {
    let source = "re.Scanner([('a', f), ('b', None)], re.S), re.Scanner(rules)";
    expect("a.py", source, &["a/s prefix", "b/s prefix", "?"]);
}

#[test]
fn a_rule_is_checked_where_its_lookbehind_holds() {
    let source = "class A(RegexLexer): tokens = {'root': [('(?<=:)(a+)+b', Text)]}";
    let found = first("a.py", source, &["--fix"]);
    assert!(found["growth"] == "exponential" && found["fixed"].is_null(), "{found}");
    assert_eq!((&found["pattern"], &found["hotspots"][0][0]), (&"(?<=:)(a+)+b".into(), &6.into()));
    assert_eq!(first("a.py", "re.match('(?<=:)(a+)+b', s)", &[])["growth"], "linear");
}
