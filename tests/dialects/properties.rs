//! Every name in `\p{…}` that an engine takes, out of all that Unicode has.

use std::collections::BTreeSet;
use std::sync::Arc;

use glushkov::testing::syntax::Dialect::{self, Java, JavaScript, Pcre};
use glushkov::testing::syntax::{Bump, Kind};

use crate::case::Case;
use crate::classes::compare_members;
use crate::contestants::{Contestant, Outcome};
use crate::engine;

/// What may stand before a name of each kind, in some dialect.
fn prefixes(kind: &str) -> &'static [&'static str] {
    match kind {
        "binary" => &["", "Is"],
        "bidi" => &["bidi", "bc=", "Bidi_Class:"],
        "block" => &["In", "blk="],
        "category" => &["", "Is", "gc=", "General_Category="],
        "script" => &["", "Is", "sc=", "Script=", "scx=", "Script_Extensions="],
        _ => panic!("no such kind: {kind}"),
    }
}

fn spellings() -> BTreeSet<String> {
    let names = engine::unicode_names() + "binary Any ASCII Assigned\nblock Surrogates_Area";
    let mut spellings = BTreeSet::new();
    for (kind, names) in names.lines().filter_map(|line| line.split_once(' ')) {
        for name in names.split(' ') {
            spellings.extend(prefixes(kind).iter().map(|prefix| format!(r"\p{{{prefix}{name}}}")));
        }
    }
    spellings
}

/// The codes at which the class of `case` begins or ends a range, from within and from without.
fn edges(case: &Case) -> Vec<u32> {
    let ranges = match Contestant::Reference.tree(&Bump::new(), case).map(|tree| tree.root.kind) {
        Ok(Kind::Class(class)) => class.ranges.to_vec(),
        _ => Vec::new(),
    };
    ranges
        .into_iter()
        .flat_map(|(low, high)| [low.saturating_sub(1), low, high, high + 1])
        .collect()
}

fn sweep(dialect: Dialect, flags: &'static str) {
    let case = |pattern: String, texts: Arc<[String]>| Case { dialect, flags, pattern, texts };
    let empty: Arc<[String]> = [String::new()].into();
    let all: Vec<Case> = spellings().into_iter().map(|it| case(it, empty.clone())).collect();
    let answers = engine::ask(&all);
    let taken = all.into_iter().zip(answers).filter_map(|(case, answer)| answer.map(|_| case));
    let (refused, mut cases): (Vec<Case>, Vec<Case>) = taken.partition(|case| {
        matches!(Contestant::Reference.tree(&Bump::new(), case), Err(Outcome::Declined))
    });
    assert!(cases.len() > 1000, "the engine takes only {} names", cases.len());
    let is_bidi = |case: &Case| prefixes("bidi").iter().any(|it| case.pattern[3..].starts_with(it));
    assert!(refused.iter().all(|case| dialect == Pcre && is_bidi(case)));

    // The text has the edges of all classes, but for characters that are newer than our Unicode.
    let edges: BTreeSet<char> = cases.iter().flat_map(edges).filter_map(char::from_u32).collect();
    let unassigned = case(r"\p{Cn}".to_owned(), edges.iter().map(char::to_string).collect());
    let Outcome::Found(ours) = Contestant::Reference.run(&unassigned) else { panic!("no class") };
    let theirs = engine::ask(&[unassigned]).remove(0).unwrap();
    let is_alike = ours.into_iter().zip(theirs).map(|(ours, theirs)| Some(ours) == theirs);
    let text = edges.into_iter().zip(is_alike).filter_map(|(c, is_alike)| is_alike.then_some(c));
    let texts: Arc<[String]> = [text.collect()].into();
    cases.iter_mut().for_each(|case| case.texts = texts.clone());
    compare_members(cases);
}

#[test]
#[ignore = "runs PCRE2"]
fn pcre_has_no_other_property() {
    sweep(Pcre, "u");
}

#[test]
#[ignore = "runs Node"]
fn javascript_has_no_other_property() {
    sweep(JavaScript, "u");
}

#[test]
#[ignore = "runs Java"]
fn java_has_no_other_property() {
    sweep(Java, "");
}
