//! Each dialect against its real engine, in matches, groups and iteration.

mod analyser;
mod case;
mod classes;
mod contestants;
mod data;
mod differences;
mod engine;
mod judge;
mod known_answers;
mod names;
mod options;
mod properties;
mod refusals;
mod spellings;
mod structures;

use std::env;

use case::Case;
use glushkov::testing::syntax::Dialect;

/// `GLUSHKOV_SEED` picks other cases, and `GLUSHKOV_SCALE` multiplies their number.
fn random(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let setting = |name| env::var(name).map_or(1, |value| value.parse().expect("a whole number"));
    let mut source = fastrand::Rng::with_seed(setting("GLUSHKOV_SEED"));
    (0..count * setting("GLUSHKOV_SCALE")).map(move |_| source.fork())
}

#[test]
#[ignore = "runs PCRE2 and Java"]
fn graphemes_have_the_same_bounds() {
    // One character of each kind that Unicode's rules know, but for Indic consonants.
    let kinds: Vec<char> =
        "a\r\n\0\u{600}\u{301}\u{903}\u{200D}\u{1100}\u{1161}\u{11A8}가각🇦😀".chars().collect();
    let text = |mut random: fastrand::Rng| (0..6).map(|_| random.choice(&kinds).unwrap()).collect();
    for dialect in [Dialect::Pcre, Dialect::Java] {
        let texts = random(5000).map(text).collect();
        judge::searches(vec![Case { dialect, flags: "", pattern: r"\X".to_owned(), texts }]);
    }
}

macro_rules! against_the_engine {
    ($($name:ident: $dialect:ident,)*) => {$(
        mod $name {
            use glushkov::testing::syntax::Dialect::$dialect;

            use crate::judge::judge;
            use crate::{analyser, classes, random, spellings, structures};

            #[test]
            #[ignore = "runs the real engine"]
            fn structures_match_alike() {
                judge(random(4000).map(|random| structures::case($dialect, random)).collect());
            }

            #[test]
            #[ignore = "runs the real engine"]
            fn spellings_mean_the_same() {
                judge(random(6000).map(|random| spellings::case($dialect, random)).collect());
            }

            #[test]
            #[ignore = "runs the real engine"]
            fn repairs_keep_the_matches() {
                analyser::repairs($dialect, random(1000));
            }

            #[test]
            #[ignore = "runs the real engine"]
            fn linear_patterns_take_linear_time() {
                analyser::growth($dialect, random(250));
            }

            #[test]
            #[ignore = "runs the real engine"]
            fn classes_have_the_same_members() {
                classes::classes($dialect);
            }

            #[test]
            #[ignore = "runs the real engine"]
            fn letters_have_the_same_cases() {
                classes::cases($dialect);
            }
        }
    )*};
}

against_the_engine! {
    pcre: Pcre,
    javascript: JavaScript,
    python: Python,
    java: Java,
}
