//! What is read in each language.

use super::expect;

#[test]
fn javascript_and_typescript() {
    let source = r#"
        const PART = "\\d+", half = 1 / 2 / 3;  // not /this/
        /a\/b/gi.test(x); new RegExp("\d\\d\x41" + PART, 'm'); RegExp(`^${PART}$`);
        new RegExp(String.raw`\w` + /x+/.source); text.match("[ab]"); routes.match("*");
        function f(PART) { return new RegExp(PART); }
        let changing = "a"; changing += "b"; new RegExp(changing);"#;
    let patterns = [
        r"a\/b/gi all",
        r"d\dA\d+/m search",
        r"^\d+$/ search",
        r"\wx+/ search",
        "x+/ search",
        "[ab]/ search",
        "?",
        "ab/ search",
    ];
    expect("a.js", source, &patterns);
    expect("a.ts", &source.replace("f(PART)", "f<T>(PART: string)"), &patterns);
}

#[test]
fn python() {
    let source = r#"
import re as rx
from re import search, I
WORD = r"\w+"
A = rx.compile("\d\n" r'\n' + WORD, rx.M | rx.DOTALL)
B = rx.compile(rb"\s+", flags=I)
class C:
    D = rx.compile(f"{WORD}{{2}}")
    def f(self, text, WORD):
        A.match(text), B.fullmatch(text), self.D.match(text), rx.sub("x", "", text, 0, rx.X)
        return search("""a'b""", text), rx.match(WORD, text), other.match("y", text)
"#;
    expect(
        "a.py",
        source,
        &[
            "\\d\n\\n\\w+/ms prefix",
            r"\s+/ia full",
            r"\w+{2}/ prefix",
            "x/x all",
            "a'b/ search",
            "?",
        ],
    );
}

#[test]
fn java() {
    let source = r#"class A {
        static final String WORD = "\\w+";
        static final Pattern P = Pattern.compile(WORD + "\u0041\t", Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
        boolean f(String s) {
            Matcher m = P.matcher(s);
            s.split(",\\s*"); s.replace("(", ""); Pattern.compile(s); Pattern.compile("(", Pattern.LITERAL);
            return m.matches() || s.matches(A.WORD) || Pattern.compile("""
                a\\d\
                b""").matcher(s).lookingAt();
        }
    }"#;
    expect(
        "A.java",
        source,
        &["\\w+A\t/is full", r",\s*/ all", "?", r"\w+/ full", r"a\db/ prefix"],
    );
}

#[test]
fn php() {
    let source = r#"<?php
        const WORD = '\w+';
        $tail = "\\d\x41";
        preg_match('/a\/\\\\' . WORD . '/iu', $s); \preg_replace(["~{$tail}$~", '{b{2}}x'], '', $s);
        preg_split("/$unknown/", $s);
        preg_match(<<<'END'
            #\s+#
            END, $s);"#;
    expect(
        "a.php",
        source,
        &[r"a\/\\\w+/iu search", r"\dA$/ all", "b{2}/x all", "?", r"\s+/ search"],
    );
}

#[test]
fn new_flags_replace_those_of_a_literal() {
    expect("a.js", r#"new RegExp(/a/y, "i")"#, &["a/i search"]);
    expect("a.js", r#"const r = /a/y; new RegExp(r, "g")"#, &["a/y search", "a/g all"]);
    expect("a.js", "new RegExp(/a/y, flags)", &["?"]);
    expect("a.js", "RegExp(/a/y); RegExp(/b/y, undefined)", &["a/y search", "b/y search"]);
}

#[test]
fn numbers_and_wrappers_in_constants() {
    let source = r#"const C = "c"; RegExp("a{" + 3 + "}"); RegExp(1 + 2 + "a"); RegExp(C!);
        RegExp(<string>"d"); RegExp("q", undefined)"#;
    expect("a.ts", source, &["a{3}/ search", "?", "c/ search", "d/ search", "q/ search"]);
    let source = r#"
U = V = "u"
N = 3
L = ["a", "b"]
L.append(more)
re.search(U + V), re.search(f"a{{{N}}}"), re.search(f"{N=}"), re.search("a" + N)
re.search("|".join(["a", U])), re.search("|".join(L))
"#;
    let patterns = ["uu/ search", "a{3}/ search", "?", "?", "a|u/ search", "?"];
    expect("a.py", source, &patterns);
    let source = r#"class A { void f() {
        s.matches("f{" + 3 + "}"); s.matches("a" + 'b'); Pattern.compile('a' + 'b' + "c"); } }"#;
    expect("A.java", source, &["f{3}/ full", "ab/ full", "?"]);
}

#[test]
fn python_flags() {
    let source = r#"
from re import IGNORECASE as IC, RegexFlag
BOTH = IC | RegexFlag.S
re.compile("a", BOTH), re.compile("b", 0x8), re.compile("c", cfg.M), re.compile("d", **options)
def f(I): re.compile("e", I), re.sub("f", *rest)
"#;
    expect("a.py", source, &["a/is search", "b/m search", "?", "?", "?", "?"]);
}

#[test]
fn java_flags_and_receivers() {
    let java = |code: &str, patterns: &[&str]| {
        let source = format!("class A {{ void f(String s, Pattern p) {{ {code} }} }}");
        expect("A.java", &source, patterns);
    };
    java(r#"Pattern.compile("(", 16); Pattern.compile("a", q ? Pattern.LITERAL : 0);"#, &["?"]);
    java(r#"Pattern.compile("a", Other.DOTALL); Pattern.compile("a", 128);"#, &["?", "?"]);
    java(r#"s.split("("); s.split(x); other.split("("); p.split("a");"#, &["(/ all", "?"]);
    java(
        r#"String t = Pattern.compile("a").matcher(s).replaceAll(""); t.replaceAll("b", "");"#,
        &["a/ all", "b/ all"],
    );
    let source = r#"import static java.util.regex.Pattern.*;
        class A { Object p = compile("a", DOTALL); }"#;
    expect("A.java", source, &["a/s search"]);
}

#[test]
fn php_delimiters_and_bytes() {
    let php = |literal: &str, pattern: &str| {
        expect("a.php", &format!("<?php preg_match({literal}, $s);"), &[pattern]);
    };
    php(r#""/\xC3\xA9+s/u""#, "é+s/u search");
    php(r#""/[é]\351\\\xE9/""#, r"[\xC3\xA9]\xE9\xE9/ search");
    php(r#""/\xE9/u""#, "/\u{FFFD}/u invalid");
    php("'/a/b/'", "a/b/ search");
    php("'abc'", "abc invalid");
    php(r"'^\d+$'", r"^\d+$ invalid");
    php("''", " invalid");
    php("<<<END\n  /a\\\"$/\n  END", "a\\\"$/ search");
    php("<<<END\n  /$a/\n  END", "?");
}

#[test]
fn other_engines_are_not_checked() {
    for import in
        ["import regex as re", "import re2 as re", "import glushkov as re", "from compat import re"]
    {
        expect("a.py", &format!("{import}\nre.compile('(a+)+$')"), &["?"]);
    }
    let fallback = "try: import re2 as re\nexcept ImportError: import re\nre.compile('a')";
    expect("a.py", fallback, &["a/ search"]);
    for import in ["com.google.re2j.Pattern", "com.google.re2j.*"] {
        let source = format!(r#"import {import}; class A {{ Object p = Pattern.compile("a"); }}"#);
        expect("A.java", &source, &["?"]);
    }
    expect("a.js", "const RegExp = require('re2'); new RegExp('a')", &["?"]);
}

#[test]
fn what_split_takes_depends_on_its_owner() {
    expect("a.js", "s.split(/a+$/y); s.match(/a+$/y)", &["a+$/ all", "a+$/y search"]);
    let calls =
        r#"StringUtils.split("a+b", ","); Splitter.on(',').split("a+b"); NAME.split("a+b");"#;
    expect("A.java", &format!("class A {{ void f() {{ {calls} }} }}"), &["a+b/ all"]);
}

#[test]
fn a_raw_string_keeps_its_last_escape() {
    expect("a.py", r"re.compile(r'\\' + r'a\'' + rf'{1}\\')", &[r"\\a\'1\\/ search"]);
}
