//! The names of groups.

use std::sync::Arc;

use glushkov::RegexBuilder;
use glushkov::testing::syntax::Dialect::{Java, JavaScript, Pcre, Python};

use crate::case::Case;
use crate::judge::readings;

/// Some may begin a name, some only follow, and some do neither, by each engine's own rule.
const CHARACTERS: &str = "a$_1é٣Ⅷ℘·ͺ\u{301}\u{200C}\u{200D}𝒜𝟎😀-\\ ";

#[test]
fn an_escape_in_a_name_is_the_character_that_it_spells() {
    for unicode in [false, true] {
        let mut builder = RegexBuilder::new(r"(?<\u0061\u{62}\ud835\udc9c>x)\k<a\u0062\u{1D49C}>");
        let regex = builder.dialect(JavaScript).unicode(unicode).build().unwrap();
        assert_eq!(&regex.captures("xx").unwrap()["ab𝒜"], "x");
    }
    for (pattern, words) in [
        (r"(?<a>x)(?<\u0061>y)", "an earlier group has this name"),
        (r"(?<\u0031>x)", "spells no character"),
        (r"(?<a\ud835>x)", "spells no character"),
    ] {
        let error = RegexBuilder::new(pattern).dialect(JavaScript).build().unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
#[ignore = "runs the real engines"]
fn a_name_may_have_the_same_characters() {
    let texts: Arc<[String]> = ["xx".to_owned()].into();
    for (dialect, flags) in
        [(JavaScript, ""), (JavaScript, "u"), (Pcre, ""), (Python, ""), (Java, "")]
    {
        let mut cases = Vec::new();
        for c in CHARACTERS.chars() {
            let units = c.encode_utf16(&mut [0; 2]).to_vec();
            let forms = [
                c.to_string(),
                format!(r"\u{{{:x}}}", u32::from(c)),
                format!(r"\u{{{:010X}}}", u32::from(c)),
                format!(r"\u{:04x}", units[0]),
                format!(r"\x{:02x}", units[0]),
                units.iter().map(|unit| format!(r"\u{unit:04X}")).collect(),
                units.iter().map(|unit| format!(r"\u{{{unit:x}}}")).collect(),
            ];
            for (form, before) in forms.iter().flat_map(|form| [(form, ""), (form, "n")]) {
                let (plain, spelled) = (format!("{before}{c}"), format!("{before}{form}"));
                for (group, reference) in [(&plain, &spelled), (&spelled, &plain)] {
                    let pattern = match dialect {
                        Python => format!("(?P<{group}>x)(?P={reference})"),
                        _ => format!(r"(?<{group}>x)\k<{reference}>"),
                    };
                    cases.push(Case { dialect, flags, pattern, texts: texts.clone() });
                }
            }
        }
        readings(cases);
    }
}
