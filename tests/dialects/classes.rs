//! Whole classes and tables of cases, on every character that our version of Unicode has.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use glushkov::testing::syntax::Dialect::{self, Java, JavaScript, Python};
use glushkov::testing::syntax::{self, Bump, Kind, Options, parse};

use crate::case::Case;
use crate::contestants::Contestant;
use crate::judge::{judge, report};
use crate::{differences, engine};

const COMMON: &str =
    r". \d \D \s \S \w \W [^\W\d] [a-z] [^a-z] [H-L] [\x80-\xFF] [Ā-ſ] [Α-Ω] [ᾀ-ᾇ] [𐐀-𐐧]";
const CATEGORIES: &str = "C Cc Cf Co L Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps S \
    Sc Sk Sm So Z Zl Zp Zs";
const POSIX: &str = "Alnum Alpha Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit";
const PCRE: &str = "Any L& Xan Xsp Xps Xwd Xuc Greek Han Common Inherited sc:Greek scx=Hira Alphabetic \
    Lowercase white-space ^Lu";
const JAVASCRIPT: &str = "Any ASCII Assigned LC Letter gc=Nd Script=Greek sc=Han Lowercase White_Space \
    Emoji_Presentation";
const JAVA: &str = "LC LD L1 all ASCII IsL IsLu gc=Nd IsGreek sc=Han script=Latn IsAlphabetic IsAssigned \
    IsControl IsEmoji IsEmoji_Component IsEmoji_Modifier IsEmoji_Modifier_Base IsEmoji_Presentation \
    IsExtended_Pictographic IsHex_Digit IsIdeographic IsJoin_Control IsLetter IsLowercase \
    IsNoncharacter_Code_Point IsPunctuation IsTitlecase IsUppercase IsWhite_Space IsWord IsAlnum IsASCII \
    javaAlphabetic javaDefined javaDigit javaIdentifierIgnorable javaIdeographic javaISOControl \
    javaJavaIdentifierPart javaJavaIdentifierStart javaLetter javaLetterOrDigit javaLowerCase \
    javaMirrored javaSpaceChar javaTitleCase javaUnicodeIdentifierPart javaUnicodeIdentifierStart \
    javaUpperCase javaWhitespace InGreek InCombiningDiacriticalMarks InCJK_Unified_Ideographs \
    InLatin-1Supplement InHighSurrogates blk=Emoticons block=CYRILLIC_SUPPLEMENTARY";

fn members(class: &str) -> String {
    let arena = Bump::new();
    let Kind::Class(class) = parse(&arena, class, &Options::default()).unwrap().root.kind else {
        panic!("{class} is no class");
    };
    class.ranges.iter().flat_map(|&(low, high)| low..=high).filter_map(char::from_u32).collect()
}

/// Of the planes for private use, which have 131,068 characters alike, only the edges.
static ASSIGNED: LazyLock<String> =
    LazyLock::new(|| members(r"[\P{Cn}\p{NChar}--\u{F0001}-\u{FFFFC}\u{100001}-\u{10FFFC}]"));
static CASED: LazyLock<String> = LazyLock::new(|| members(r"\p{CWCM}"));

/// The flags under which classes differ. Those without `i` come first.
fn modes(dialect: Dialect) -> &'static [&'static str] {
    match dialect {
        JavaScript => &["", "u", "i", "iu", "iv"],
        Python => &["", "a", "i", "ai"],
        Java => &["", "U", "i", "iu", "iU"],
        _ => &["", "u", "i", "iu"],
    }
}

pub fn classes(dialect: Dialect) {
    let (common, posix) = (COMMON.split(' ').map(String::from), POSIX.split(' '));
    let property = |name: &str| format!(r"\p{{{name}}}");
    let mut classes: Vec<String> = common.collect();
    let names = match dialect {
        Python => "",
        JavaScript => JAVASCRIPT,
        Java => {
            classes.extend(posix.map(property));
            JAVA
        }
        _ => {
            let posix = posix.chain(["ascii", "word", "^lower"]);
            classes.extend(posix.map(|name| format!("[[:{}:]]", name.to_lowercase())));
            PCRE
        }
    };
    if dialect != Python {
        classes.extend(CATEGORIES.split(' ').chain(names.split(' ')).map(property));
        classes.extend([r"\P{Lu}", r"[^\P{Ll}]", r"\h", r"\v"].map(String::from));
    }
    let mut cases = Vec::new();
    for &flags in modes(dialect) {
        // Without `u`, JavaScript has no properties, and sees the halves of other characters.
        let reads_units = dialect == JavaScript && !flags.contains(['u', 'v']);
        let all = if flags.contains('i') { &CASED } else { &ASSIGNED };
        let texts: Arc<[String]> =
            [all.chars().filter(|c| !reads_units || c.len_utf16() == 1).collect()].into();
        let usable = classes.iter().filter(|class| !reads_units || !class.contains(['{', '𐐀']));
        let case =
            |class: &String| Case { dialect, flags, pattern: class.clone(), texts: texts.clone() };
        cases.extend(usable.map(case));
    }
    compare_members(cases);
}

/// Each letter alone, in a class, as a range and through a backreference.
pub fn cases(dialect: Dialect) {
    let flags = match dialect {
        JavaScript => ["i", "iu"],
        Python => ["i", "ai"],
        Java => ["iU", "i"],
        _ => ["iu", "i"],
    };
    let (mut letters, mut references) = (Vec::new(), Vec::new());
    for flags in flags {
        let is_whole = |c: &char| dialect != JavaScript || flags == "iu" || c.len_utf16() == 1;
        let cased: String = CASED.chars().filter(is_whole).collect();
        let texts: Arc<[String]> = [cased.clone()].into();
        let mut pairs = BTreeSet::new();
        for c in cased.chars() {
            let forms = [format!("{c}"), format!("[{c}!]"), format!("[{c}-{c}]")];
            letters.extend(forms.map(|pattern| Case {
                dialect,
                flags,
                pattern,
                texts: texts.clone(),
            }));
            let others =
                syntax::Case::Python.equals(c).chain(c.to_uppercase()).chain(c.to_lowercase());
            let others = others.filter(|&other| cased.contains(other));
            pairs.extend(others.map(|other| format!("{c}{other}")));
        }
        // A group may have only so many texts.
        for pairs in Vec::from_iter(pairs).chunks(100) {
            let firsts: String = pairs.iter().filter_map(|pair| pair.chars().next()).collect();
            let pattern = format!(r"([{firsts}])\1");
            references.push(Case { dialect, flags, pattern, texts: pairs.into() });
        }
    }
    compare_members(letters);
    judge(references);
}

/// Each pattern is one class. The engine finds the runs of its members in the one text.
pub fn compare_members(cases: Vec<Case>) {
    let runs = |case: &Case| Case { pattern: format!("{}+", case.pattern), ..case.clone() };
    let answers = engine::ask(&cases.iter().map(runs).collect::<Vec<_>>());
    let (mut faults, mut compared) = (Vec::new(), 0);
    for (case, answer) in cases.iter().zip(answers) {
        for contestant in [Contestant::Reference, Contestant::Analyser] {
            let arena = Bump::new();
            let (tree, matches) = match (contestant.tree(&arena, case), answer.as_deref()) {
                (Ok(tree), Some([Some(matches)])) => (tree, matches),
                (Err(_), None) => continue,
                (Err(_), _) if contestant == Contestant::Reference && case.options().is_none() => {
                    continue;
                }
                _ => {
                    faults.push(format!("{contestant:?}: only one side takes {case}"));
                    continue;
                }
            };
            let has = |c: char| match tree.root.kind {
                Kind::Class(class) => class.contains(c.into()),
                kind => matches!(kind, Kind::Char(only) if only == c),
            };
            let mut runs = matches.iter().filter_map(|groups| groups[0].clone()).peekable();
            let mut at = 0;
            let differs = |&c: &char| {
                runs.next_if(|run| run.end <= at);
                let is_member = runs.peek().is_some_and(|run| run.contains(&at));
                at += case.len_of(c);
                is_member != has(c) && !differences::in_class(contestant, case, c)
            };
            let wrong: Vec<u32> = case.texts[0].chars().filter(differs).map(u32::from).collect();
            if !wrong.is_empty() {
                faults.push(format!(
                    "{contestant:?}: {case} on {} characters: {wrong:04X?}",
                    wrong.len()
                ));
            }
            compared += 1;
        }
    }
    assert!(compared > cases.len(), "only {compared} classes were compared");
    report(faults);
}
