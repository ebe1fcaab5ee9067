//! Which kind of call a pattern is checked for.

use super::first;

#[track_caller]
fn expect_calls(name: &str, wrap: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    for (code, call) in cases {
        assert_eq!(first(name, &wrap(code), &[])["call"], *call, "in {code}");
    }
}

#[test]
fn a_loop_over_all_matches_can_be_slower_than_a_search() {
    for (flags, growth) in [("", "linear"), ("g", "polynomial")] {
        let source = format!(r"s.replace(/\B(?=(\d{{3}})+(?!\d))/{flags}, ',')");
        assert_eq!(first("a.js", &source, &[])["growth"], growth);
    }
}

#[test]
fn python() {
    let cases = [
        ("re.findall('a', s)", "all"),
        ("re.finditer('a', s)", "all"),
        ("re.split('a', s)", "all"),
        ("re.split('a', s, 1)", "search"),
        ("re.subn('a', '', s, 0)", "all"),
        ("re.sub('a', '', s, count=1)", "search"),
        ("p = re.compile('a')\np.match(s), p.sub('', s)", "all"),
        ("p = re.compile('a')\np.sub('', s, 1)", "search"),
        ("p = re.compile('a')\nre.sub(p, '', s)", "all"),
        ("strip = re.compile('a').sub", "all"),
        ("p = re.compile('a')\nwhile m := p.search(s, at): pass", "all"),
        ("p = re.compile('a')\nfor s in lines: p.search(s)", "search"),
    ];
    expect_calls("a.py", str::to_owned, &cases);
}

#[test]
fn javascript() {
    let cases = [
        ("s.replace(/a/, '')", "search"),
        ("s.replaceAll(/a/g, '')", "all"),
        ("const r = /a/; s.split(r)", "all"),
        ("class A { r = new RegExp('a'); f() { s.split(this.r) } }", "all"),
        ("s.matchAll('a')", "all"),
        ("new RegExp('a', 'g')", "all"),
    ];
    expect_calls("a.js", str::to_owned, &cases);
}

#[test]
fn java() {
    let cases = [
        ("Matcher m = P.matcher(s); while (m.find()) {}", "all"),
        ("for (String s : all) if (P.matcher(s).find()) {}", "search"),
        (r#"P.matcher(s).replaceFirst("");"#, "search"),
        ("P.matcher(s).results();", "all"),
        ("P.split(s);", "all"),
        ("lines.flatMap(P::splitAsStream);", "all"),
        ("Matcher m = P.matcher(s); m.reset(t); m.lookingAt();", "prefix"),
    ];
    let field = r#"Pattern P = Pattern.compile("a");"#;
    expect_calls("A.java", |code| format!("class A {{ {field} void f() {{ {code} }} }}"), &cases);
    let cases = [(r#"s.split("a", 2)"#, "search"), (r#"s.split("a", -1)"#, "all")];
    expect_calls("A.java", |code| format!("class A {{ Object a = {code}; }}"), &cases);
}

#[test]
fn php() {
    let cases = [
        ("preg_match_all('/a/', $s)", "all"),
        ("preg_grep('/a/', $all)", "search"),
        ("preg_split('/a/', $s)", "all"),
        ("preg_split('/a/', $s, limit: 2)", "search"),
        ("preg_replace('/a/', '', $s, 1)", "search"),
        ("preg_replace_callback_array(['/a/' => $f], $s)", "all"),
    ];
    expect_calls("a.php", |code| format!("<?php {code};"), &cases);
}
