//! What `audit` reads in each language.

use serde_json::{Value, json};

use crate::{Folder, records};

/// Each pattern as `pattern/flags call`, and the number that were not checked.
#[track_caller]
fn expect(name: &str, source: &str, patterns: &[&str], not_checked: usize) {
    let outcome = Folder::new(&["audit", "--json"], &[(name, source.as_bytes())]).run(&[], b"");
    let shown = |found: &Value| {
        ["pattern", "flags", "call"].map(|key| found[key].as_str().unwrap().to_owned())
    };
    let found: Vec<String> = records(&outcome.stdout)
        .iter()
        .map(shown)
        .map(|[pattern, flags, call]| format!("{pattern}/{flags} {call}"))
        .collect();
    assert_eq!(found, patterns);
    assert!(
        outcome.stderr.contains(&format!(" {not_checked} not checked"))
            && !outcome.stderr.contains("warning"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn javascript_and_typescript() {
    let source = r#"
        const PART = "\\d+", half = 1 / 2 / 3;  // not /this/
        /a\/b/gi.test(x); new RegExp("\d\\d\x41" + PART, 'm'); RegExp(`^${PART}$`);
        new RegExp(String.raw`\w` + /x+/.source); text.match("[ab]"); routes.match("*");
        function f(PART) { return new RegExp(PART); }
        let changing = "a"; changing += "b"; new RegExp(changing);"#;
    let patterns = [
        r"a\/b/gi search",
        r"d\dA\d+/m search",
        r"^\d+$/ search",
        r"\wx+/ search",
        "x+/ search",
        "[ab]/ search",
    ];
    expect("a.js", source, &patterns, 2);
    expect("a.ts", &source.replace("f(PART)", "f<T>(PART: string)"), &patterns, 2);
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
        &["\\d\n\\n\\w+/ms prefix", r"\s+/ia full", r"\w+{2}/ prefix", "x/x search", "a'b/ search"],
        1,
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
        &["\\w+A\t/is full", r",\s*/ search", r"\w+/ full", r"a\db/ prefix"],
        1,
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
        &[r"a\/\\\w+/iu search", r"\dA$/ search", "b{2}/x search", r"\s+/ search"],
        1,
    );
}

#[test]
fn comments_silence_and_the_bar_sets_the_status() {
    let source = "// glushkov: ignore\n/(a+)+$/;\n/(b+)+$/; // glushkov: ignore\n/c+$/; 'glushkov: ignore';\n";
    let folder =
        Folder::new(&["audit"], &[("é x.js", source.as_bytes()), ("broken.py", b"def (:\n")]);
    let outcome = folder.run(&[], b"");
    assert!(
        outcome.status == 1
            && outcome.stdout.contains("x.js:4:2")
            && outcome.stdout.matches("attack").count() == 1,
        "{}",
        outcome.stdout
    );
    assert!(
        outcome.stderr.contains("broken.py: warning: this does not parse")
            && outcome.stderr.contains("2 silenced")
    );
    assert_eq!(folder.run(&["--fail-on", "exponential"], b"").status, 0);
    assert_eq!(folder.run(&["missing.js"], b"").status, 2);

    let log: Value = serde_json::from_str(&folder.run(&["--sarif"], b"").stdout).unwrap();
    let results = &log["runs"][0]["results"];
    assert_eq!(
        (&results[0]["suppressions"], &results[2]["ruleId"]),
        (&json!([{ "kind": "inSource" }]), &json!("polynomial"))
    );
    let place = json!({ "artifactLocation": { "uri": "%C3%A9%20x.js" }, "region": { "startLine": 4, "startColumn": 1, "endLine": 4, "endColumn": 6 } });
    assert_eq!(results[2]["locations"][0]["physicalLocation"], place);
}
