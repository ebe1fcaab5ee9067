//! Verdicts that can be worked out by hand.

use glushkov::redos::Call::{All, Full, Prefix, Search};
use glushkov::redos::Dialect::{Java, JavaScript, Pcre, Python};
use glushkov::redos::{Call, Dialect, Growth, Options, Report, check};

fn report(dialect: Dialect, call: Call, pattern: &str) -> Report {
    check(pattern, &Options::new().dialect(dialect).call(call))
}

/// The degree, with 1 for linear and 99 for exponential.
#[track_caller]
fn expect(cases: &[(Dialect, Call, &str, u32)]) {
    for &(dialect, call, pattern, wanted) in cases {
        let report = report(dialect, call, pattern);
        let found = match report.growth() {
            Growth::Linear => Some(1),
            Growth::Exponential => Some(99),
            _ => report.degree(),
        };
        assert_eq!((found, report.is_worst_case()), (Some(wanted), true), "{report:?}");
    }
}

#[test]
fn the_kind_of_call_and_the_order_of_branches_matter() {
    expect(&[
        (Pcre, Search, "(x+)+", 1),
        (Pcre, Prefix, "(x+)+", 1),
        (Pcre, Full, "(x+)+", 99),
        (Pcre, Prefix, "x*x*y", 2),
        (Pcre, Search, "x*x*y", 3),
        (Pcre, Full, r"[\s\S]*|(x|x)*", 1),
        (Pcre, Full, r"(x|x)*|[\s\S]*", 99),
        (Pcre, Full, "x*yx*x*zy*y*", 3),
    ]);
}

#[test]
fn a_loop_over_all_matches_pays_for_what_each_search_reads_past_its_match() {
    let thousands = r"\d(?=(?:\d\d\d)+(?!\d))";
    expect(&[
        (Python, Search, thousands, 1),
        (Python, All, thousands, 2),
        (Pcre, Search, "x*y|x", 1),
        (Pcre, All, "x*y|x", 2),
        (Pcre, All, r"\w+|\s*", 1),
        (Pcre, All, r"\s+$", 2),
        (Pcre, All, r"(\w)\1+", 1),
        (Pcre, All, r"\w+[^\n]{0,300}", 1),
        (Pcre, Search, "^|(x+)+y", 1),
        (Pcre, All, "^|(x+)+y", 99),
        // After an empty match, only some engines look for a longer one at the same offset.
        (Python, All, "|(x+)+y", 99),
        (Java, All, "|(x+)+y", 1),
    ]);
    let sticky = Options::new().dialect(JavaScript).flags("gy").call(All);
    assert_eq!(["x*y|x", "x+y"].map(|it| check(it, &sticky).degree()), [Some(2), None]);
}

#[test]
fn a_lookbehind_costs_what_its_engine_makes_it_cost() {
    for (dialect, pattern, growth) in [
        (Java, r"(?<=\w+:)\d", Growth::Polynomial),
        (JavaScript, r"(?<=\w+:)\d", Growth::Linear),
        (Java, r"x(?<!y.*)z", Growth::Polynomial),
        (Java, r"(?<=\w{1,20}:)\d", Growth::Linear),
        (Java, r"(?<=\w{1,900}:)\d", Growth::Unknown),
        (Pcre, r"(?<=\w{0,90}\w{0,90}:)\d", Growth::Polynomial),
        (Python, "(?<=(?:a|a){40}b)c", Growth::Unknown),
        (JavaScript, "(?<=(?:a|a){4}b)c", Growth::Linear),
        (Pcre, "(?<=(?>a|ab)c)d", Growth::Unknown),
        // Java steps back into the middle of a character of two units.
        (Java, r"(?<!\p{L})\p{L}+$", Growth::Polynomial),
        (Java, r"(?<![\p{L}𐀀])\p{L}+$", Growth::Linear),
        (Java, "(?<=(a|b)+)c", Growth::Invalid),
        (Java, "(?<=ab*?)c", Growth::Invalid),
    ] {
        let report = report(dialect, Search, pattern);
        assert_eq!(report.growth(), growth, "{dialect}: {report:?}");
    }
    assert_eq!(report(Java, Search, r"(?<=\w+:)\d").degree(), Some(3));
}

#[test]
fn each_dialect_has_its_own_meanings() {
    expect(&[
        (Python, Full, r"(\d|٣)*", 99),
        (Pcre, Full, r"(\d|٣)*", 1),
        (Pcre, Full, r"(.|\r)*", 99),
        (JavaScript, Full, r"(.|\r)*", 1),
        (JavaScript, Full, r"(\s|\uFEFF)*", 99),
        (Java, Full, r"(\s|\uFEFF)*", 1),
        (JavaScript, Search, "[😀😁]+$", 2),
        (Python, Search, "^(?:(?:a+){2,}+|(a+)+b)", 99),
        (Python, Search, "(?i)^(?:[a-z]1|İ1)*$", 99),
        (Pcre, Search, "^(a{1, }){1, }$", 99),
        (Pcre, Search, "(*UTF)(*UCP)^(?:[[:print:]]|é)*$", 99),
        (Java, Full, "([a-z&&[^x]]|x)*", 1),
        (JavaScript, Full, r"(😀|[\ud800-\udbff][\udc00-\udfff])*", 99),
    ]);
    assert_eq!(
        check("x+y", &Options::new().dialect(JavaScript).flags("y")).growth(),
        Growth::Linear
    );
}

#[test]
fn lookaround_and_atomic_groups_are_exact() {
    expect(&[
        (Pcre, Search, r"(?<!\s)\s+$", 1),
        (Pcre, Search, "x(?=.*y)", 2),
        (Pcre, Full, "(?:(?=x)x|(?!x).)*", 1),
        (Pcre, Search, "^(?=(x+)+y)", 99),
        (Pcre, Full, "(x++)+y", 1),
        (Pcre, Full, "(?>(x+)+)y", 1),
        (Pcre, Full, "(?>(x+)+y)", 99),
        (Pcre, Search, "x++y", 2),
        (JavaScript, Full, r"(?:(?=(x+))\1)+y", 1),
        (JavaScript, Search, "(?<=yx*)z", 2),
        (JavaScript, Search, "z(?<=yx*z)!", 1),
        (JavaScript, Search, "$(?<=y(x|x)*)", 99),
    ]);
}

#[test]
fn a_count_is_a_loop_if_it_ends_too_late() {
    expect(&[
        (Pcre, Full, "(a|a){1,100}", 99),
        (Pcre, Search, "^(a|a)*.{99}", 99),
        (Pcre, Search, "(a|a){50}", 99),
        (Pcre, Prefix, "(a|a){1,60}a{40}", 99),
        (Pcre, Full, "(a|a){1,5}", 1),
        (Pcre, Search, r"\w{1,255}@", 1),
        (Pcre, Full, "(?:[a-z]{40})+", 1),
        (Pcre, Full, r"([a-z0-9]{1,63}\.?){1,10}", 99),
        (Pcre, Full, "((a|a){1,9}){1,9}", 99),
        (Pcre, Full, r"(\d{1,3}\.){3}\d{1,3}", 1),
        (Pcre, Prefix, "(.*?,){11}P", 11),
        (Pcre, Search, r"https?://[-\w@:.]{1,256}\.[a-z]{1,6}\b[-\w@:./?]*", 1),
    ]);
    for pattern in [
        "a{0,200}a{0,200}a{0,200}a{0,200}b",
        r"(\w{1,9}\s?){1,9}",
        "(a?){30}",
        "(a?){25}a{25}",
        "(a|a){1,20}",
    ] {
        let report = report(JavaScript, Full, pattern);
        let text = report.attack().unwrap().text(report.pumps().unwrap());
        let steps = report.steps(&text).unwrap();
        assert!(steps > 30_000 * text.len() as u64, "{steps}: {report:?}");
        let expected = if report.billion_steps_at().is_some() {
            500_000_000..u64::MAX
        } else {
            0..1_000_000_000
        };
        assert!(expected.contains(&steps), "{steps}: {report:?}");
    }
}

#[test]
fn a_price_is_refused_before_it_takes_much_memory() {
    let report = report(Pcre, Prefix, "(?:(?<!b)a){1000}");
    assert_eq!(report.steps("aaa"), Some(8));
    assert_eq!(report.steps(&"a".repeat(1 << 20)), None);
}

#[test]
fn backreferences_are_followed_or_erred_against() {
    expect(&[
        (Pcre, Full, r#"(["'])(?:(?!\1).)*\1"#, 1),
        (Pcre, Full, r"(a|b)(?:\1|a)*", 99),
        (Pcre, Full, r"<(\w+)>[^<]*</\1>", 1),
        (Pcre, Search, r"(.)\1{2,}", 1),
        (JavaScript, Search, r"^(?!.*(\w)\1{2,}).+$", 1),
        (Pcre, Search, r"(.)\1+$", 2),
        (Pcre, Search, r"(.[^\s\S])\1", 1),
    ]);
}

#[test]
fn the_evidence_names_the_repeats_and_prints() {
    let report = report(Pcre, Search, r"^id=(\w+\s?)*;$");
    assert_eq!(report.hotspots(), std::slice::from_ref(&(4..13)));
    let text = report.attack().unwrap().text(80);
    assert!(
        text.starts_with("id=") && text.bytes().all(|byte| byte.is_ascii_graphic()),
        "{text:?}"
    );
    assert_eq!(report.steps(&text), Some(u64::MAX));
    assert!((28..40).contains(&report.billion_steps_at().unwrap()));
    assert_eq!(
        [&text, "id=one two;", "other"].map(|text| report.in_attack_language(text)),
        [true, false, false].map(Some)
    );
}

#[test]
fn a_pattern_is_valid_if_its_engine_takes_it() {
    for (dialect, flags, pattern, is_valid) in [
        (Pcre, "x", "a+ ?b", true),
        (Pcre, "", r"(?aD)\d", true),
        (Java, "", r"\p{IsAlnum}\p{LD}\p{L1}", true),
        (JavaScript, "u", r"\p{greek}", false),
        (Python, "", r"[\ud800-\udbff]", true),
    ] {
        let report = check(pattern, &Options::new().dialect(dialect).flags(flags));
        assert_eq!(report.reason().is_none(), is_valid, "{report:?}");
    }
}

#[test]
fn what_cannot_be_told_is_never_linear() {
    for (dialect, pattern, growth, reason) in [
        (Pcre, "(a(?1)?b)", Growth::Unknown, "recursion"),
        (Python, "(a)?(?(1)b|c)", Growth::Unknown, "conditionals"),
        (JavaScript, "(?<=(?=a*)b*)", Growth::Unknown, "lookbehind"),
        (JavaScript, "((a{9000}){9000}b+)*", Growth::Unknown, "budget"),
        (JavaScript, "^(?:a?|b?){40}$", Growth::Unknown, "match nothing"),
        (JavaScript, r"^([\ud800-\udbff]+)+$", Growth::Unknown, "lone surrogates"),
        (Python, r"^([\ud800-\udbff]+)+$", Growth::Unknown, "lone surrogates"),
        (Java, r"^(\x{DC00}|[^a])*$", Growth::Unknown, "lone surrogates"),
        (Pcre, "(?>(?>(?>(?>(?>(?>(?>a)))))))", Growth::Unknown, "atomic groups"),
        (Java, r"\b{g}", Growth::Unknown, "grapheme"),
        (Pcre, "a(b", Growth::Invalid, "a(b\n     ^\nerror: this group has no closing"),
        (JavaScript, "a++", Growth::Invalid, "nothing to repeat"),
        (Java, "a{", Growth::Invalid, "brace"),
        (Python, "(?<=a+)b", Growth::Invalid, "one length"),
        (Pcre, &"(".repeat(100_000), Growth::Invalid, "nested"),
    ] {
        let report = report(dialect, Search, pattern);
        assert!(
            report.growth() == growth && report.reason().unwrap().contains(reason),
            "{:?}: {:?}",
            report.growth(),
            report.reason()
        );
    }
    assert_eq!(check("a", &Options::new().flags("q")).growth(), Growth::Invalid);
    let emoji = check(r"\p{RGI_Emoji}", &Options::new().dialect(JavaScript).flags("v"));
    assert_eq!(emoji.growth(), Growth::Unknown);
    for pattern in ["(a+)+$", "^(a|a){1,40}$", "^(a|a)*.{99}"] {
        for budget in (0..22).map(|power| 1 << power) {
            let report = check(pattern, &Options::new().budget(budget));
            assert_ne!(report.growth(), Growth::Linear, "{pattern} within {budget}");
        }
    }
}
