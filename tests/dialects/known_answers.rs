//! Answers that were taken from the real engines, so that these tests need none.

use glushkov::testing::syntax::Dialect::{self, Java, JavaScript, Pcre, Python};
use serde_json::Value;

use crate::case::{Case, Matches};
use crate::contestants::{Contestant, Outcome};

pub fn dialect_named(name: &str) -> Dialect {
    let is_named = |dialect: &Dialect| dialect.to_string().eq_ignore_ascii_case(name);
    [Pcre, JavaScript, Python, Java].into_iter().find(is_named).unwrap()
}

/// The matches of each contestant that searches.
fn found(dialect: Dialect, flags: &'static str, pattern: &str, text: &str) -> Vec<Matches> {
    let case =
        Case { dialect, flags, pattern: pattern.to_owned(), texts: [text.to_owned()].into() };
    let searchers = Contestant::ALL.into_iter().filter(|&it| it != Contestant::Analyser);
    let matches = |contestant: Contestant| match contestant.run(&case) {
        Outcome::Found(mut matches) => matches.remove(0),
        Outcome::Invalid(message) => panic!("{contestant:?}: {case}: {message}"),
        Outcome::Declined | Outcome::TooSlow => panic!("{contestant:?} declines {case}"),
    };
    searchers.map(matches).collect()
}

/// `wanted` has the matches apart by spaces and their groups by commas, in the engine's offsets.
fn check(dialect: Dialect, flags: &'static str, pattern: &str, text: &str, wanted: &str) {
    for matches in found(dialect, flags, pattern, text) {
        let shown: Vec<String> = matches.iter().map(crate::case::shown).collect();
        assert_eq!(shown.join(" "), wanted, "{dialect} /{pattern}/{flags} on {text:?}");
    }
}

#[test]
fn patterns_that_the_default_syntax_reads_otherwise() {
    let lines: Vec<&str> = include_str!("cases.jsonl").lines().collect();
    assert_eq!(lines.len(), 25);
    for line in lines {
        let case: Value = serde_json::from_str(line).unwrap();
        let [dialect, pattern, text] =
            ["dialect", "pattern", "text"].map(|key| case[key].as_str().unwrap());
        let wanted: Vec<Vec<Option<(usize, usize)>>> =
            serde_json::from_value(case["matches"].clone()).unwrap();
        let range = |group: Option<(usize, usize)>| group.map(|(start, end)| start..end);
        let wanted: Matches =
            wanted.into_iter().map(|groups| groups.into_iter().map(range).collect()).collect();
        for matches in found(dialect_named(dialect), "", pattern, text) {
            assert_eq!(matches, wanted, "{line}");
        }
    }
}

#[test]
fn each_engine_has_its_rule_for_an_empty_round() {
    let pattern = r"(?:^|(a)){2}b";
    check(Pcre, "", pattern, "ab", "0..2,0..1");
    check(Python, "", pattern, "ab", "0..2,0..1");
    check(Java, "", pattern, "ab", "");
    check(Pcre, "", r"(?:^|a){0,2}(|b)b", "ab", "0..2,1..1");
    check(Pcre, "", "(a|){0,2}?b", "aab", "0..3,1..2");
    check(Python, "", "(a*)*", "a", "0..1,1..1 1..1,1..1");
    check(JavaScript, "", "(a*)*", "a", "0..1,0..1 1..1,?");
    check(Java, "", r"(\b)*a", "a", "0..1,?");
}

#[test]
fn each_engine_has_its_order_in_a_lookbehind() {
    let pattern = r"(?<=(\d{1,3})(\d{1,3}))$";
    check(Pcre, "", pattern, "1053", "4..4,0..3,3..4");
    check(Java, "", pattern, "1053", "4..4,2..3,3..4");
    check(JavaScript, "", pattern, "1053", "4..4,0..1,1..4");
    check(Pcre, "", "(?<=(b)|(ab))c", "abc", "2..3,1..2,?");
    check(Python, "", "(?<=(.){2})c", "abc", "2..3,1..2");
    // The possessive repeat reads past the place where the lookbehind must end.
    check(Java, "", "(?<=a{1,2}+)", "aa", "2..2");
}

#[test]
fn the_idiom_for_an_atomic_group_may_have_any_number_of_texts() {
    check(JavaScript, "", r"(?=(\w+))\1(?:d|!)", "bad bad!", "4..8,4..7");
}

#[test]
fn the_cases_of_a_text_are_one_text_to_a_reference_that_ignores_case() {
    let (pattern, text) = (r"<(blockquote|table)>.*?</\1>", "<BlockQuote></table></BLOCKquote>");
    for (dialect, flags) in
        [(Pcre, "i"), (Pcre, "ib"), (JavaScript, "i"), (Python, "i"), (Java, "i")]
    {
        check(dialect, flags, pattern, text, "0..33,1..11");
    }
    check(Pcre, "", r"(?i:(ab)\1)\1", "aBabaB abABAB", "0..6,0..2");
}

#[test]
fn pcre_reads_bytes_without_unicode() {
    check(Pcre, "b", ".", "é", "0..1 1..2");
    check(Pcre, "b", r"\xA9|[^é]", "éa", "1..2 2..3");
    check(Pcre, "ib", "é+", "éÉé", "0..2 4..6");
    check(Pcre, "i", "é+", "éÉé", "0..6");
    check(Pcre, "b", "(?|(a)|(b)(c))(d)", "adbcd", "0..2,0..1,?,1..2 2..5,2..3,3..4,4..5");
}

/// Node gives these answers under the flag `u`, for patterns that name the same characters.
#[test]
fn javascript_takes_surrogates_for_the_characters_that_they_spell() {
    for pattern in
        ["😀+", "[😀]+", r"\ud83d\ude00+", r"\ud83d[\ude00-\ude01]+", r"[\ud83c-\ud83d]\ude00{2}"]
    {
        check(JavaScript, "", pattern, "a😀😀🙏", "1..5");
    }
    check(JavaScript, "", r"[\ud800-\udbff][\udc00-\udfff]", "a😀𐀀", "1..3 3..5");
    check(JavaScript, "", r"[\u0080-\uffff]+", "aé😀", "1..4");
    check(JavaScript, "", r"[^\ud800-\udfff]+", "aé😀", "0..2");
    check(JavaScript, "", r"\ud83d|\ude00", "😀", "");
}

#[test]
fn two_x_in_a_row_let_a_class_have_blanks_until_an_x_is_turned_off() {
    for letters in ["xx", "xxx", "xxxx", "^xx", "^xxx", "xxix", "xixx", "xx-i"] {
        check(Pcre, "", &format!("<(?{letters}:[a b])>"), "< ><a>", "3..6");
    }
    for letters in ["x", "xix", "xx-x", "x-xx", "xxx-x", "^", "^x"] {
        check(Pcre, "", &format!("(?xx)<(?{letters}:[a b])>"), "< ><a>", "0..3 3..6");
    }
}

#[test]
fn pcre_has_its_leading_options_and_marks() {
    check(Pcre, "i", "(*UTF8)é", "É", "0..2");
    check(Pcre, "", r"(*UTF8)(*UCP)\w", "é", "0..2");
    check(Pcre, "", "(*CR)(*LF).", "\r\n", "0..1");
    check(Pcre, "", "a(*MARK:x)b|(*:(y)c", "abc", "0..2 2..3");
    check(Pcre, "", "a(*F:x)|b(*FAIL:)|c", "abc", "2..3");
}

#[test]
fn a_name_may_begin_with_a_number_that_is_a_letter() {
    check(JavaScript, "", r"(?<Ⅷ>a)\k<\u2167>", "aa", "0..2,0..1");
    check(Python, "", "(?P<Ⅷ>a)", "a", "0..1,0..1");
}

#[test]
fn properties_that_the_default_syntax_lacks() {
    let text = "a\u{378}\u{E000}";
    for name in ["Script=Unknown", "sc=Zzzz", "scx=Unknown"] {
        check(JavaScript, "u", &format!(r"\p{{{name}}}+"), text, "1..3");
        check(Pcre, "", &format!(r"\p{{{name}}}+"), text, "1..6");
    }
    check(Pcre, "", r"\P{Unknown}", text, "0..1");
    check(Java, "", r"\p{IsUnknown}+", text, "1..3");
    check(Java, "", r"\p{InSurrogates_Area}", text, "");
    for name in ["CWKCF", "Changes_When_NFKC_Casefolded"] {
        check(JavaScript, "u", &format!(r"\p{{{name}}}+"), "aA²ﬁ\u{AD}é", "1..5");
    }
    check(JavaScript, "u", r"\p{sc=Sidetic}\p{scx=Tols}", "a\u{10940}\u{11DB0}", "1..5");
    check(Pcre, "", r"\p{Yi}+", "aꀀ、", "1..7");
}
