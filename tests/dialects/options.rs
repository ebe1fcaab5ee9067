//! PCRE's option letters, the options that begin a pattern, and its verbs.

use std::sync::Arc;

use glushkov::testing::syntax::Bump;
use glushkov::testing::syntax::Dialect::Pcre;

use crate::case::Case;
use crate::contestants::{Contestant, Outcome};
use crate::engine;
use crate::judge::{readings, report};

/// Every word of one to `most` of the `letters`.
fn words(letters: &str, most: usize) -> Vec<String> {
    let shorter = if most > 1 { words(letters, most - 1) } else { Vec::new() };
    let starts = shorter.iter().map(String::as_str).chain([""]);
    starts.flat_map(|start| letters.chars().map(move |c| format!("{start}{c}"))).collect()
}

#[test]
#[ignore = "runs PCRE2"]
fn option_letters_mean_the_same_in_any_order() {
    // Each branch shows one option.
    let probe = r"0[a b]|1 c|2k|3.|4$|5(a+)|6\d|7\s|8\w|9[[:alpha:]]|![[:digit:]]";
    let texts: Arc<[String]> = ["0 1c2K2\u{212A}3\n4\n5aa6٣7\u{A0}8é9é!٣".to_owned()].into();
    let mut cases = Vec::new();
    for (before, letters, most) in [
        ("", "imnrsxJUaDSWPT^-", 2),
        ("(?imnrsxxUa)", "imnrsxJUaDSWPT^-", 2),
        ("", "xi^-", 5),
        ("(?xx)", "xi^-", 4),
        ("", "aPT-", 5),
        ("(?a)", "aPT-", 4),
    ] {
        for word in words(letters, most) {
            let pattern = format!("{before}(?{word}:{probe})");
            cases.push(Case { dialect: Pcre, flags: "u", pattern, texts: texts.clone() });
        }
    }
    readings(cases);
}

const STARRED: &str = "UTF UTF8 UTF16 UTF32 utf UCP NOTEMPTY NOTEMPTY_ATSTART NO_AUTO_POSSESS \
    NO_DOTSTAR_ANCHOR NO_JIT NO_START_OPT CASELESS_RESTRICT TURKISH_CASING CR LF CRLF ANY NUL ANYCRLF \
    BSR_ANYCRLF BSR_UNICODE LIMIT_HEAP=99 LIMIT_DEPTH=99 LIMIT_RECURSION=099 LIMIT_MATCH= \
    LIMIT_MATCH=4294967289 LIMIT_MATCH=4294967290 LIMIT_MATCH=9a LIMIT_TIME=9 LIMIT_MATCH  MARK F FAIL \
    ACCEPT COMMIT PRUNE SKIP THEN F1 NOPE atomic pla plb nla nlb positive_lookahead \
    negative_lookahead positive_lookbehind negative_lookbehind napla naplb non_atomic_positive_lookahead \
    non_atomic_positive_lookbehind non_atomic_negative_lookahead sr asr script_run atomic_script_run Pla";

#[test]
#[ignore = "runs PCRE2"]
fn what_follows_a_star_means_the_same_and_is_refused_only_if_valid() {
    let texts: Arc<[String]> = ["ab\nk\u{212A}é\u{B}\r\n".to_owned()].into();
    let mut patterns = Vec::from([255, 256].map(|len| format!("(*:{})", "m".repeat(len))));
    patterns.extend(["scs", "scan_substring"].map(|word| format!("(a)(*{word}:(1)a)")));
    patterns.push("(*CR)(*UTF)(*LF).$".to_owned());
    for word in STARRED.split(' ') {
        for end in [")", ":)", ":a)"] {
            let item = format!("(*{word}{end}");
            patterns.extend([format!(r"{item}(?i)k|\w\R|.$"), format!("a{item}b|k")]);
        }
        patterns.push(format!("(*{word}"));
    }
    let case = |pattern| Case { dialect: Pcre, flags: "", pattern, texts: texts.clone() };
    let is_refused = |case: &Case| {
        matches!(Contestant::Reference.tree(&Bump::new(), case), Err(Outcome::Declined))
    };
    let (refused, others): (Vec<Case>, _) = patterns.into_iter().map(case).partition(is_refused);
    let invalid = refused.iter().zip(engine::ask(&refused)).filter(|(_, answer)| answer.is_none());
    report(invalid.map(|(case, _)| format!("{case} is invalid")).collect());
    readings(others);
}
