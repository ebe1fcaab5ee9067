//! Repairs as a person would write them.

use glushkov::redos::Call::{All, Full, Prefix, Search};
use glushkov::redos::{Call, Dialect, Examples, FixError, Keeps, Options, check, fix};

use crate::claims::{Case, backtrack};

#[test]
fn common_faults_are_mended_with_the_same_matches() {
    for (call, before, after) in [
        (Full, "(a+)+b", "(a+)b"),
        (Full, "(a|b|ab)*c", "(a|b)*c"),
        (Search, r"^(\w+\s?)*$", r"^(\w+\b\s?)*$"),
        (Search, r"^\d+\.?\d*$", r"^\d+(?:\.\d*)?$"),
        (Search, r"\s+$", r"(?<!\s)\s+$"),
        (Search, r"^[\s\u200c]+|[\s\u200c]+$", r"^[\s\u200c]+|(?<![\s\u200c])[\s\u200c]+$"),
        (Search, r"^(?<n>\d*)[1-9]\d*$|^\x41", r"^(?<n>\d*)[1-9]0*$|^\x41"),
        (Search, r"\s*,\s*", r"(?:(?<!\s)\s+)?,\s*"),
        (Search, r"^[^\s@]+@[^\s@]+\.[^\s@]+$", r"^[^\s@]+@[^\s@][^\s@.]*\.[^\s@]+$"),
        (Search, "^(.+)@(.+)$", "^(?=.*$)(.+)@(.+)$"),
        (Search, "<(.*?)>", r"<(?<!<(?:(?!>).)*?<)(.*?)>"),
        (Search, "[a-z]+", "[a-z]+"),
    ] {
        let repair =
            fix(before, &Options::new().dialect(Dialect::JavaScript).call(call), &Examples::new())
                .unwrap();
        assert_eq!(
            (&repair.pattern[..], repair.keeps, repair.differs_on),
            (after, Keeps::Matches, None)
        );
    }
}

#[test]
fn a_weaker_promise_comes_with_a_difference() {
    let repair =
        fix(r"\([^)]*\)", &Options::new().dialect(Dialect::Python), &Examples::new()).unwrap();
    assert_eq!((&repair.pattern[..], repair.keeps), (r"\([^)(]*\)", Keeps::Language));
    assert_eq!((repair.differs_on, repair.matches_differ_on.as_deref()), (None, Some("(()")));
}

#[test]
fn a_weaker_promise_still_finds_every_ordinary_match() {
    for (before, after) in [
        ("<.*?>", r"<[^\n<]*?>"),
        (r"/\*[\s\S]*?\*/", r"/\*(?:(?!/\*)[\s\S])*?\*/"),
        (r"\[\[.*?\]\]", r"\[\[(?:(?!\[\[).)*?\]\]"),
    ] {
        let repair = fix(before, &Options::new().dialect(Dialect::Python), &Examples::new());
        assert_eq!(repair.unwrap().pattern, after);
    }
}

#[test]
fn drawn_examples_keep_a_repair_fit_for_everyday_texts() {
    let log = r#"^(\S+) \[([^\]]+)\] "(\S+) (.*?) (\S+)" (\d{3}) (\d+|-) "(.*?)" "(.*?)"$"#;
    for (pattern, text) in [
        (log, r#"host [1/May] "GET / HTTP/1.1" 200 - "-" "curl/8.1 (x)""#),
        (r"<([a-z][a-z0-9]*)\b[^>]*>(.*?)</\1>", r#"see <a href="x">y</a>"#),
        (r"^(.*?,){11}P", "1,2,3,4,5,6,7,8,9,10,11,P"),
    ] {
        let options = Options::new().dialect(Dialect::Python);
        let repaired = fix(pattern, &options, &Examples::new()).unwrap().pattern;
        // A linear pattern comes back unchanged only if it gets the example right.
        let again = fix(&repaired, &options, &Examples::new().accept(text));
        assert_eq!(again.unwrap().pattern, repaired);
    }
}

#[test]
fn a_bounded_repeat_leaves_few_steps_for_each_character() {
    let options = Options::new().dialect(Dialect::JavaScript);
    let repair = fix("(?=.*[A-Z]+.*)[A-Z0-9]*", &options, &Examples::new()).unwrap();
    let steps = check(&repair.pattern, &options).steps(&"a".repeat(10_000)).unwrap();
    assert!(steps < 1_500_000, "{} takes {steps} steps", repair.pattern);
}

#[test]
fn a_repair_for_java_suits_every_version_and_a_small_stack() {
    for (before, after) in [
        (r"(\w+)=", r"((?<!\w)\w+)="),
        ("^(.*)*x$", "^(?=.*x$)(.*)*x$"),
        ("^(?:[^<]+|<b>)*$", "^(?:[^<]+|<b>)*+$"),
        (r"\p{L}+$", r"(?<![\p{L}𐀀])\p{L}+$"),
    ] {
        let repair = fix(before, &Options::new().dialect(Dialect::Java), &Examples::new());
        assert_eq!(repair.unwrap().pattern, after);
    }
}

#[test]
fn a_repair_finds_in_ordinary_text_what_the_original_does() {
    use Dialect::{Java, JavaScript, Python};
    let cases: &[(Dialect, Call, &str, &str)] = &[
        (Python, Search, "^([A-Za-z]+ ?){2,}$", "Word"),
        (Java, Search, "^([A-Za-z]+ ?){2,}$", "Word"),
        (Python, Search, r#""(?:[^"\\]+|\\.)*""#, r#""a\"b""#),
        (Python, Prefix, r#""(\\\\|\\"|[^"])*""#, r#""a\n\\" "b""#),
        (JavaScript, All, r#"("|')(?:\\?[\s\S])*?\1"#, r"'it\'s' 'b'"),
        (Python, All, "<[^>]+>", "Title <b>x</b>"),
        (Python, All, "<!--.*?-->", "a <!-- well-known --> b <!-- c -->"),
        (Python, All, r"<%[\s\S]*?%>", "<% n % 2 < 1 %> b <% c %>"),
        (Python, All, r"\{#(.*?)#\}", "{# see #12 #} b {# c #}"),
        (Python, All, r"/\*[\s\S]*?\*/|/", "/* a / b */ c / d"),
        (JavaScript, Search, r"(.*?)\[(.*?)\]", "user[name]"),
        (JavaScript, Search, r"^[a-z](?:[_.:+]?[a-z]+)*_$", "a.b:c+d_"),
        (Python, Search, "(?=.*foo)(?=.*bar)", &format!("{}foo bar", "x".repeat(100))),
    ];
    for &(dialect, call, pattern, text) in cases {
        let case = Case { pattern: pattern.to_owned(), dialect, flags: "", call, texts: vec![] };
        let options = Options::new().dialect(dialect).call(call);
        let repaired = Case {
            pattern: fix(pattern, &options, &Examples::new()).unwrap().pattern,
            ..case.clone()
        };
        let [before, after] = [&case, &repaired].map(|it| backtrack(it, call, text).unwrap().0);
        assert!(
            !before.is_empty() && before == after && !repaired.pattern.contains("64}"),
            "{repaired:?}"
        );
    }
}

#[test]
fn a_promise_can_be_demanded() {
    let keeping = |keep, pattern| {
        let options = Options::new().dialect(Dialect::Python).keep(keep);
        fix(pattern, &options, &Examples::new()).map(|repair| repair.keeps).ok()
    };
    let promises = [Keeps::Matches, Keeps::Language, Keeps::Examples];
    assert_eq!(promises.map(|keep| keeping(keep, r"\s+$")), [Some(Keeps::Matches); 3]);
    assert_eq!(
        promises.map(|keep| keeping(keep, r"\([^)]*\)")),
        [None, Some(Keeps::Language), Some(Keeps::Language)]
    );
    assert_eq!(promises.map(|keep| keeping(keep, "<[^>]+>")), [None, None, Some(Keeps::Examples)]);
}

#[test]
fn an_example_may_be_the_attack_or_need_a_new_part() {
    let long = "a".repeat(60);
    for (before, accept, reject, after) in [
        ("(a+)+b", "ab", &long[..], "(a+)b"),
        ("(.*),(.*),(.*)", "a,b,c", "a,b,c,d", r"([^\n,]*),([^\n,]*),([^\n,]*)"),
        (r"\d+", "-3", "--1", r"-?\d+"),
        (r"\d+", "1.5", "1..5", r"\d+(?:\.\d+)?"),
        (r"(.*)\.(.*)", "a.tar.gz", ".a", r"([^\n.]+)\.(.*)"),
    ] {
        let examples = Examples::new().accept(accept).reject(reject);
        assert_eq!(fix(before, &Options::new().call(Full), &examples).unwrap().pattern, after);
    }
    let slow_to_match =
        fix("(a|a)*b|a+", &Options::new().call(Full), &Examples::new().reject(&long));
    assert!(slow_to_match.is_err() || slow_to_match.unwrap().keeps == Keeps::Examples);
}

#[test]
fn examples_correct_a_pattern() {
    let options = Options::new().call(Full);
    let examples = Examples::new()
        .accept("<a>x</a>")
        .accept("<body>text</body>")
        .reject("<a></b>")
        .reject("<a><b></b></a>")
        .reject("<a><a></a></a>");
    let repair = fix(r"<(.*)>.*</\1>", &options, &examples).unwrap();
    assert_eq!((&repair.pattern[..], repair.keeps), (r"<([^\n>]*)>[^\n<]*</\1>", Keeps::Examples));
    assert!(repair.differs_on.is_some());

    let repair = fix("([a-z]+)*!", &options, &Examples::new().accept("a1!").reject("a-!")).unwrap();
    assert_eq!(repair.pattern, r"([\da-z]+)?!");
}

#[test]
fn failures_say_why() {
    let both = Examples::new().accept("x").reject("x");
    assert_eq!(fix("x+y", &Options::new(), &both), Err(FixError::Contradiction("x".to_owned())));
    assert!(matches!(fix("(", &Options::new(), &Examples::new()), Err(FixError::Invalid(_))));
    let short = fix(".*a.*b.*c.*d.*e", &Options::new().budget(100_000), &Examples::new());
    assert!(matches!(&short, Err(FixError::NotFound(why)) if why.contains("budget")), "{short:?}");
}
