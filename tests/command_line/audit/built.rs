//! Patterns that code puts together, and the holes in them.

use serde_json::json;

use super::{audit, expect, expect_searches, expect_with, first};

#[test]
fn python_formats() {
    let cases = [
        ("re.compile('a%sc%%{%d}' % ('b', 3))", "abc%{3}"),
        ("B = 'b'\nre.compile('a%s' % B), re.compile('a%(B)s' % locals())", "ab ab"),
        ("re.compile('%(x)s%(y)s' % {'x': 'a', 'y': 'b', 'x': 'c'})", "cb"),
        ("D = dict(x='a')\nD['x'] = y\nre.compile('%(x)s+' % D)", "~+"),
        ("re.compile('%r+%5s' % ('a', 'b'))", "~+@"),
        ("re.compile('{}{{2}}{}'.format('a', 'b'))", "a{2}b"),
        ("re.compile('{1}{0}'.format('a', 'b'))", "ba"),
        ("re.compile('{x}{y}+'.format(x='a', **more))", "a~+"),
        ("re.compile('{}{}+'.format(*both))", "~@+"),
        ("re.compile(Template('${x}b$$').substitute(x='a'))", "ab$"),
        ("N = 2\nre.compile(f'a{{{N:d}}}{N!r}')", "a{2}~"),
        ("re.compile('a' * 3 + 'b-b'.replace('-', '+') + ' c '.strip())", "aaab+bc"),
        ("re.compile(re.escape('a.b') + '+')", r"a\.b+"),
        ("A = re.compile('a')\nre.compile(A.pattern + 'b')", "a ab"),
        ("D = {'k': 'a'}\nL = ('b', 'c')\nre.compile(D['k'] + L[1])", "ac"),
        ("re.compile('|'.join(w + '+' for w in ('a', 'b')))", "a+|b+"),
    ];
    expect_searches("a.py", &cases);
    expect("a.py", "re.compile(dedent('''\n  a\n   b\n  '''))", &["\na\n b\n/ search"]);
}

#[test]
fn small_functions_are_run() {
    let cases = [
        ("def f(a, b='+'):\n c = a + b\n return c\nre.compile(f('a') + f(b='x', a=y))", "a+~x"),
        ("f = lambda a: '(%s)' % a\nre.compile(f(f('a')))", "((a))"),
        ("def f(a):\n if a: return 'b'\n return 'c'\nre.compile(f('a'))", "?"),
        ("def f(a): return g(a) + '+'\nre.compile(f('a'))", "?"),
        ("def f(a): return 'a' + f(a)\nre.compile(f('a') + '+')", "~+"),
        ("@wrap\ndef f(a): return a\nre.compile(f('a'))", "?"),
    ];
    expect_searches("a.py", &cases);
    let cases = [
        ("const f = a => `(${a})`; RegExp(['a', 'b'].map(f).join('|'))", "(a)|(b)"),
        ("f => RegExp(f('a'))", "?"),
    ];
    expect_searches("a.js", &cases);
    let source = "RegExp('<x><x>'.replace(/<x>/g, function () { return '$&' }))";
    expect("a.js", source, &["$&$&/ search", "<x>/g all"]);
}

#[test]
fn the_other_languages() {
    let cases = [
        ("RegExp(`^${x}a+`), RegExp('a+'.concat(x, 'b')), RegExp(x + y)", "^~a+ a+~b ?"),
        ("RegExp('a-a'.replace('a', 'b')), RegExp('a'.replace('a', '$&$&'))", "b-a ?"),
        ("RegExp(escapeRegExp(x)), RegExp(_.escapeRegExp(x)), RegExp(RegExp.escape(x))", "~ ~ ~"),
        ("RegExp(words.map(escapeRegex).join('|')), RegExp(words.join('|'))", "~ ?"),
    ];
    expect_searches("a.js", &cases);
    for (code, pattern) in [
        (r#"String.format("%2$s%1$s+", "a", x)"#, "~a+"),
        (r#""%s+".formatted("a").concat("b")"#, "a+b"),
        (r#"String.join("|", "a", "b")"#, "a|b"),
        (r#"Pattern.quote(x) + Pattern.quote(".")"#, r"~\."),
    ] {
        let source = format!("class A {{ Object p = Pattern.compile({code}); }}");
        expect_searches("A.java", &[(&source, pattern)]);
    }
    for (code, pattern) in [
        ("sprintf('/%s{%d}/', 'a', 2)", "a{2}"),
        ("'/' . preg_quote($x, '/') . '/'", "~"),
        ("'/' . implode('|', ['a', $x]) . '+/'", "a|~+"),
        (r#""/a+{$x->y}$z[0]/""#, "a+~@"),
        ("<<<END\n  /a+{$x}b/\n  END", "a+~b"),
        ("'/a+/' . $flags", "?"),
        ("$open . 'a+' . $close", "?"),
    ] {
        expect_searches("a.php", &[(&format!("<?php preg_match({code}, $s);"), pattern)]);
    }
}

#[test]
fn a_stand_in_suits_its_place() {
    let cases = [
        ("re.compile('a{%d}b{5,%d}' % (m, n))", "a{2}b{5,5}"),
        (r"re.compile(rf'(?P<{n}>a+)\b{w}')", r"(?P<q>a+)\bz"),
        ("re.compile(f'~{x}+{x}{y}')", "~@+@;"),
        ("re.compile(f'[a{x}]')", "[a~]"),
        ("re.compile(f'[^a{x}]+')", "~+"),
        // All that could be slow is in the hole, or the hole holds a part of the syntax.
        ("re.compile(f'^{x}$'), re.compile(f'(a+{x}')", "? ?"),
    ];
    expect_searches("a.py", &cases);
}

#[test]
fn a_stand_in_causes_no_finding() {
    for code in [r"(?:{x}|\w)+$", r"(?:{x}|{y})+$", r"(?:[^a]|{x})*a", r"([^{x}]+,)+$"] {
        let found = first("a.py", &format!("re.match(rf'{code}', s)"), &[]);
        assert_eq!(found["growth"], "linear", "{found}");
    }
}

#[test]
fn a_finding_says_that_it_rests_on_a_hole() {
    let source = r"re.match(re.escape(x) + r'(\w+\s?)+%s' % end, s)";
    let found = first("a.py", source, &["--fix"]);
    let holes = json!([
        { "kind": "escaped", "source": "re.escape(x)", "stand_in": "~" },
        { "kind": "unknown", "source": "end", "stand_in": "@" },
    ]);
    assert!(found["growth"] == "exponential" && found["fixed"].is_null(), "{found}");
    assert_eq!(found["holes"], holes);
    let outcome = audit("a.py", source, &[]);
    assert!(outcome.stdout.contains("rests on a hole: `end` is not known"), "{}", outcome.stdout);
    assert!(outcome.stderr.contains("1 verdict rests on a hole"), "{}", outcome.stderr);

    let linear = "re.match(f'a+{x}', s)";
    assert_eq!(audit("a.py", linear, &[]).stdout, "");
    assert!(audit("a.py", linear, &["--not-checked"]).stdout.contains("rests on a hole"));
}

#[test]
fn building_comes_to_an_end() {
    let doubled = format!("{}'a'{}", "f(".repeat(40), ")".repeat(40));
    for code in [&doubled[..], "'a' * 4000000000", "('a' * 9000).replace('a', 'b' * 9000)"] {
        expect("a.py", &format!("def f(a): return a + a\nre.compile({code})"), &["?"]);
    }
    let long = |terms| format!("re.compile({})", vec!["'a'"; terms].join(" + "));
    expect("a.py", &long(290), &[&format!("{}/ search", "a".repeat(290))]);
    let deep = format!("re.compile({}'a'{})", "'{}'.format(".repeat(400), ")".repeat(400));
    expect("a.py", &format!("{}\n{deep}", long(400)), &["?", "?"]);
}

#[test]
fn wrappers() {
    let args = ["--pattern-function", "lazy", "--pattern-function", "util.rx"];
    let source = "
from helpers import lazy as later
from app import util
from app.util import rx
A = lazy('a', re.I), self.lazy('b', 2), later(pattern='c', flags=re.S), lazy('d', flags=x)
B = util.rx('e'), rx('f'), other.rx('g'), lazy(re.compile('h'))
C = lazy('i')
C.fullmatch(s), re.fullmatch(C, s)";
    let patterns = [
        "a/i search",
        "b/ search",
        "c/s search",
        "?",
        "e/ search",
        "f/ search",
        "h/ search",
        "i/ full",
    ];
    expect_with(&args, "a.py", source, &patterns);
    let source = "lazy('a', 'g'); lazy('b', 'text'); lazy(/c/)";
    expect_with(&args, "a.js", source, &["a/g all", "b/ search", "c/ search"]);
    let source = r#"class A { Object p = util.rx("a", Pattern.DOTALL).matcher(s).matches(); }"#;
    expect_with(&args, "A.java", source, &["a/s full"]);
    let source = r"<?php util::rx('/a/i'); $this->lazy('/b/'); \App\lazy('/c/');";
    expect_with(&args, "a.php", source, &["a/i search", "b/ search", "c/ search"]);
    assert_eq!(audit("a.py", "", &["--pattern-function", "a,b"]).status, 2);
}
