//! Which value a name is taken to have.

use super::{expect, expect_searches};

#[test]
fn python_scopes() {
    let cases = [
        ("def f():\n P = 'a'\n re.compile(P)\nP = 'b'", "a"),
        ("P = 'a'\nclass A:\n P = 'b'\n re.compile(P)\n def f(self): re.compile(P)", "b a"),
        ("P = 'a'\nclass A:\n re.compile(P)\n P = 'b'", "a"),
        ("P = 'a'\ndef f(r=re.compile(P)):\n P = 'b'", "a"),
        ("P = 'a'\n[re.compile(P) for P in re.search(P, s)], re.compile(P)", "? a a"),
        ("P = 'a'\ndef f():\n global P\n P = 'b'\nre.compile(P)", "?"),
        ("def f():\n def g():\n  nonlocal P\n  P = 'b'\n P = 'a'\n re.compile(P)", "?"),
        ("try: from s import P\nexcept: P = 'a'\nre.compile(P)", "?"),
        ("try: from s import *\nexcept: P = 'a'\nQ = 'b'\nre.compile(P), re.compile(Q)", "? b"),
        ("P = 'a'\nwith f() as P: re.compile(P)", "?"),
        ("P = 'a'\nmatch x:\n case [re.I, P]: re.compile(P), re.compile('b')", "? b"),
        ("def g(re): re.split('(')", ""),
        ("build = re.compile\nbuild('a')", "a"),
    ];
    expect_searches("a.py", &cases);
}

#[test]
fn python_members() {
    let cases = [
        ("class A: P = 'a'\nclass B(Other): pass\nre.compile(B.P), re.compile(A.P)", "? a"),
        ("class A: P = 'a'\nclass B(A): pass\nre.compile(B.P)", "a"),
        ("class A: P = 'a'\nclass B:\n def f(self): re.compile(self.P)", "?"),
        ("class A:\n def f(self): self.P = 'a'\n def g(self): re.compile(self.P)", "a"),
        ("class A:\n P = 'a'\n def f(self): re.compile(self.P)\nclass B(A): P = 'b'", "?"),
        ("class A: P = 'a'\nother.P = 'b'\nre.compile(A.P)", "?"),
        ("class A(B): pass\nclass B(A): pass\nre.compile(A.P)", "?"),
    ];
    expect_searches("a.py", &cases);
}

#[test]
fn javascript_scopes() {
    let cases = [
        ("{ const P = 'a'; RegExp(P) } { const P = 'b'; RegExp(P) }", "a b"),
        ("import { P } from 'x'; { const P = 'a' } RegExp(P)", "?"),
        ("const P = 'a'; function f() { { var P = 'b' } RegExp(P) }", "b"),
        ("function f() { P = 'b' } let P = 'a'; RegExp(P)", "?"),
        ("const P = 'a'; for (const P of x) RegExp(P); RegExp(P)", "? a"),
        ("const P = 'a'; ({ P }) => RegExp(P); ({ P: q = P }) => RegExp(P)", "? a"),
        ("const P = 'a'; try {} catch (P) { RegExp(P) }", "?"),
        ("const P = 'a'; class A { P = 'b'; f() { RegExp(P); () => RegExp(this.P) } }", "a b"),
        ("class A { P = 'a'; f() { return { g() { RegExp(this.P) } } } }", "?"),
    ];
    expect_searches("a.js", &cases);
    expect_searches("a.ts", &cases);
    let entries = [
        ("enum E { P = 'a', Q = 'b' } RegExp(E.Q); RegExp(E.R)", "b ?"),
        ("const O = { p: 'a', 'q': 'b', p: 'c' } as const; RegExp(O.p); RegExp(O.q)", "c b"),
        ("const O = { p: 'a', ...x, q: 'b' }; RegExp(O.p); RegExp(O.q)", "? b"),
        ("const O = { p: 'a', [k]: 'b' }; RegExp(O.p)", "?"),
        ("const O = { p: 'a' }; O.p = x; RegExp(O.p)", "?"),
        ("const O = { p: O.p }; RegExp(O.p)", "?"),
    ];
    expect_searches("a.ts", &entries);
}

#[test]
fn java_scopes() {
    let cases = [
        (r#"String P = "a"; void set(String p) { this.P = p; } void f() { use(P); }"#, "?"),
        (r#"String P = "a"; void set(String p) { P = p; } void f() { use(P); }"#, "?"),
        (r#"String P = "a"; void f() { use(P); String P = "b"; use(P); use(this.P); }"#, "a b a"),
        (r#"void f() { { String P = "a"; use(P); } { String P = "b"; use(P); } }"#, "a b"),
        (r#"String P = "a"; void f(String... P) { use(P); } void g() { h(P -> use(P)); }"#, "? ?"),
        (r#"interface I { String P = "a"; } class B implements I { Object p = use(P); }"#, "a"),
        (r#"interface I { String P = "a"; } void f() { use(I.P); use(A.I.P); use(P); }"#, "a a ?"),
        (r#"String P = "a"; record R(String P) { void f() { use(P); } }"#, "?"),
    ];
    for (members, patterns) in cases {
        let source = format!("class A {{ {} }}", members.replace("use", "Pattern.compile"));
        expect_searches("A.java", &[(&source, patterns)]);
    }
}

#[test]
fn php_scopes() {
    let cases = [
        ("$p = '/a/'; function f() { test($p); } function g() { global $p; test($p); }", "? a"),
        ("$p = '/a/'; function f() { global $p; $p = '/b/'; } test($p);", "?"),
        ("$p = '/a/'; function () use ($p) { test($p); }; fn() => test($p);", "a a"),
        ("$p = '/a/'; function () use (&$p) { $p = '/b/'; }; test($p);", "?"),
        ("$p = ['/a/']; $p[] = '/b/'; test($p);", "?"),
        ("$p = '/a/'; foreach ($x as $k => $p) test($p);", "?"),
        ("define('P', '/a/'); defined('Q') or define('Q', '/b/'); test(P); test(Q);", "a ?"),
        ("const P = '/a/'; class A { const P = '/b/'; function f() { test(P); } }", "a"),
        ("class A { const P = '/b/'; function f() { test(self::P); test(B::P); } }", "b ?"),
    ];
    for (code, patterns) in cases {
        let source = format!("<?php {}", code.replace("test", "preg_match"));
        expect_searches("a.php", &[(&source, patterns)]);
    }
}

#[test]
fn a_compiled_pattern_is_followed_to_its_calls() {
    for code in [
        "p = re.compile('(a+)+')\nre.fullmatch(p, s)",
        "a = b = re.compile('(a+)+')\na.fullmatch(s)",
        "class A: P = re.compile('(a+)+')\nother.P.fullmatch(s)",
        "class A:\n P = None\n def f(self): self.P.fullmatch(s)\nclass B(A): P = re.compile('(a+)+')",
        "def f():\n global p\n p = re.compile('(a+)+')\ndef g(): p.fullmatch(s)",
    ] {
        expect("a.py", code, &["(a+)+/ full"]);
    }
    let unrelated = "def f():\n p = re.compile('(a+)+')\n p.match(s)\ndef g(p): p.fullmatch(s)";
    expect("a.py", unrelated, &["(a+)+/ prefix"]);
}

#[test]
fn cycles_and_growth_come_to_an_end() {
    expect("a.py", &format!("a = re.compile('x')\n{}", "a = a\n".repeat(100)), &["x/ search"]);
    expect("a.py", "a = b\nb = a\nre.compile(a), re.compile('x', a), a('x')", &["?", "?"]);
    let sum = |name: &str| [name; 16].join(" + ");
    let source = format!("a = '{}'\nb = {}\nc = {}", "x".repeat(1 << 16), sum("a"), sum("b"));
    expect("a.py", &format!("{source}\nre.compile(c)"), &["?"]);
    let (open, close) = ("{".repeat(20_000), "}".repeat(20_000));
    expect("a.js", &format!("const P = 'a'; {open} RegExp(P); /b/ {close}"), &["?", "b/ search"]);
}

#[test]
fn the_last_assignment_counts_where_it_is_sure() {
    let cases = [
        ("p = 'a'\nre.compile(p)\np = 'b'\nre.compile(p)", "a b"),
        ("p = 'a'\np += 'b'\np = p + 'c'\nre.compile(p)", "abc"),
        ("def f(): re.compile(P)\nP = 'a'\nP += 'b'", "ab"),
        ("p = 'a'\nif x: p = 'b'\nre.compile(p)", "?"),
        ("p = 'a'\nif x:\n p = 'b'\n re.compile(p)", "b"),
        ("p = 'a'\nwhile x:\n re.compile(p)\n p = 'b'", "?"),
        ("p = 'a'\nfor x in y: p += 'b'\nre.compile(p)", "?"),
        ("def f():\n p = 'a'\n def g(): re.compile(p)\n p = 'b'", "?"),
        ("p = 'a'\ntry: p = 'b'\nexcept: re.compile(p)", "?"),
    ];
    expect_searches("a.py", &cases);
    let cases = [
        ("<?php $p = '/a'; $p .= 'b/'; preg_match($p, $s);", "ab"),
        ("<?php $p = '/a/'; if ($x) $p = '/b/'; else preg_match($p, $s);", "?"),
    ];
    expect_searches("a.php", &cases);
    let java = r#"class A { void f() { String p = "a"; p += "b"; Pattern.compile(p); } }"#;
    expect_searches("A.java", &[(java, "ab")]);
}

#[test]
fn each_choice_and_each_round_is_a_pattern() {
    let cases = [
        ("re.compile('a' if x else y)", "a ?"),
        ("L = ['a', 'b']\n[re.compile(p) for p in L]", "a b"),
        ("L = ['a']\nL.append(x)\n[re.compile(p) for p in L]", "?"),
        ("for n, p in (('x', 'a'), ('y', 'b')): re.compile(p)", "a b"),
        ("for *n, p in (('x', 'y', 'a'),): re.compile(p)", "?"),
        ("for p in ['a']:\n p = f(p)\n re.compile(p)", "?"),
        ("for p in [re.compile('a')]: re.search(p, s)", "a"),
    ];
    expect_searches("a.py", &cases);
    let cases = [
        ("RegExp(x ? 'a' : 'b')", "a b"),
        ("for (const [, p] of [['x', 'a']]) RegExp(p)", "?"),
        ("for (const p of ['a', 'b']) RegExp(p); for (const p in ['a']) RegExp(p)", "a b ?"),
    ];
    expect_searches("a.js", &cases);
    let php = "<?php foreach (['/a/', '/b/'] as $p) preg_match($p, $s);";
    expect_searches("a.php", &[(php, "a b")]);
    let java = r#"class A { void f() { for (String p : List.of("a", "b")) Pattern.compile(p); } }"#;
    expect_searches("A.java", &[(java, "a b")]);
}
