//! Which repair is offered, and the way out where there is none.

use super::{audit, first};

/// No repair of it is proved to keep the matches, since it has a group in a lookaround.
const BRACKETS: &str = r"\([^)]*\)(?=(a?))";

#[test]
fn code_that_uses_the_match_gets_only_a_repair_that_keeps_it() {
    let matcher = r#"Matcher m = Pattern.compile("@").matcher(s);"#;
    let java = |code: &str| format!("class A {{ void f() {{ {matcher} {code} }} }}");
    let cases = [
        ("a.py", "if re.search(r'@', s): pass", false),
        ("a.py", "p = re.compile(r'@')\nm = p.search(s)\nok = m is not None or bool(m)", false),
        ("a.py", "any(re.search(r'@', s) for s in lines)", false),
        ("a.py", "if m := re.search(r'@', s): print(m[0])", true),
        ("a.py", "def f(): return re.search(r'@', s)", true),
        ("a.py", "p = re.compile(r'@')", true),
        ("a.py", "re.sub(r'@', '', s)", true),
        ("a.js", "const r = /@/; r.test(s); if (!s.match(r)) {}", false),
        ("a.js", "const r = /@/; r.test(s); f(r)", true),
        ("a.js", "/@/.exec(s)[0]", true),
        ("a.php", "<?php preg_match('/@/', $s);", false),
        ("a.php", "<?php preg_match('/@/', $s, $groups);", true),
        ("A.java", &java("m.find();"), false),
        ("A.java", &java("if (m.find()) m.group();"), true),
    ];
    for (name, code, uses_match) in cases {
        let pattern = BRACKETS.replace('\\', if name == "A.java" { r"\\" } else { r"\" });
        let found = first(name, &code.replace('@', &pattern), &["--fix"]);
        assert_eq!(found["keeps"].as_str(), (!uses_match).then_some("language"), "{code}");
        assert!(found["way_out"].is_string(), "{found}");
    }
}

#[test]
fn the_way_out_is_named_where_it_works() {
    let advice = |name, source: &str| audit(name, source, &["--fix"]).stdout;
    let python = advice("a.py", &format!("re.sub(r'{BRACKETS}', '', s)"));
    assert!(python.contains("no repair") && python.contains("`import glushkov as re`"), "{python}");
    assert!(advice("a.js", &format!("f(/{BRACKETS}/)")).contains("`Dialect::JavaScript`"));
    // The first has a repair, and our engine refuses the second.
    for source in [r"re.sub(r'^(\w+)+$', '', s)", r"re.sub(r'(\w+) \1', '', s)"] {
        let text = advice("a.py", source);
        assert!(text.contains("help") && !text.contains("import"), "{text}");
    }
}

#[test]
fn a_repair_holds_for_every_call_that_is_made() {
    let fixed = |calls: &str| {
        first("a.py", &format!("p = re.compile(r'\\s+$')\n{calls}"), &["--fix"])["fixed"].take()
    };
    assert!(fixed("f(p.search(s), p.match(s))").as_str().unwrap().contains("(?<!"));
    assert!(fixed("f(p.search(s, 3))").is_null());
    assert!(fixed("f(p.search(s), p.fullmatch(s))").is_null());
}
