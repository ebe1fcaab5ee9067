//! The module `redos`.

use std::error::Error as StdError;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

use glushkov::redos::{
    Attack, Call, Dialect, Examples, FixError, Growth, Keeps, Options, Part, Repair, Report, check,
    fix,
};

use crate::auto_traits::AutoTraits;

implement!(Report => AutoTraits + Debug);
implement!(Attack, Part, Examples, Repair, FixError, Options => AutoTraits + Debug + Clone + Eq);
implement!(Call, Dialect, Growth, Keeps => AutoTraits + Debug + Copy + Eq + Hash);
implement!(Options => Hash);
implement!(FixError => StdError);

#[test]
fn options() {
    let spelled = Options::new().dialect(Dialect::Pcre).flags("").call(Call::Search);
    assert_eq!(spelled.budget(Options::DEFAULT_BUDGET), Options::default());
    assert_eq!((Dialect::default(), Call::default()), (Dialect::Pcre, Call::Search));
    let dialects = [Dialect::Pcre, Dialect::JavaScript, Dialect::Python, Dialect::Java];
    assert_eq!(dialects.map(|d| d.to_string()), ["PCRE", "JavaScript", "Python", "Java"]);

    let growth = |pattern, options: Options| check(pattern, &options).growth();
    assert_eq!(growth("a+b", Options::new()), Growth::Polynomial);
    assert_eq!(growth("a+b", Options::new().call(Call::Prefix)), Growth::Linear);
    assert_eq!(growth("(a|A)+", Options::new().call(Call::Full).flags("i")), Growth::Exponential);
    assert_eq!(growth("a++", Options::new().dialect(Dialect::JavaScript)), Growth::Invalid);
    assert_eq!(growth("(a+)+$", Options::new().budget(1u64)), Growth::Unknown);
}

#[test]
fn a_report() {
    let report: Report = check("a+b", &Options::new());
    assert_eq!((report.degree(), report.is_worst_case()), (Some(2u32), true));
    assert!(report.billion_steps_at() > Some(1000u64) && report.pumps() > Some(1000usize));
    let hotspots: &[Range<usize>] = report.hotspots();
    assert_eq!(hotspots[0], 0..2);
    assert!(report.explanation() > Some(String::new()));
    assert!(report.reason().is_none() && check("(", &Options::new()).reason() > Some(""));

    let attack: &Attack = report.attack().unwrap();
    let [Part { prefix, pump, .. }] = attack.parts() else { panic!("{attack:?}") };
    let text: String = attack.text(100usize);
    assert_eq!(text, [prefix.as_str(), &pump.repeat(100), attack.suffix()].concat());
    assert!(report.steps(&text) > Some(5000u64));
}

#[test]
fn an_attack_language() {
    let report = check("(a+)+$", &Options::new());
    assert_eq!(report.in_attack_language("aaaa!"), Some(true));
    let language: String = report.attack_language().unwrap();
    assert!(glushkov::Regex::new(&language).unwrap().is_match("aaaa!"));
}

#[test]
fn a_repair() {
    let fix = |pattern, examples| fix(pattern, &Options::new(), &examples);
    let Repair { pattern, keeps, differs_on, matches_differ_on, examples, .. } =
        fix(r"^\d+\.?\d*$", Examples::default()).unwrap();
    assert_eq!(check(pattern.as_str(), &Options::new()).growth(), Growth::Linear);
    assert!(keeps == Keeps::Matches && ![Keeps::Language, Keeps::Examples].contains(&keeps));
    assert_eq!([differs_on, matches_differ_on], [None::<String>, None]);
    assert_eq!(examples, Examples::new());

    let both = Examples::new().accept("a").reject("a");
    assert!(both.all().eq([("a", true), ("a", false)]));
    assert_eq!(fix("a+b", both), Err(FixError::Contradiction("a".to_owned())));
    assert!(matches!(fix("(", Examples::new()), Err(FixError::Invalid(_))));
    assert_eq!(FixError::NotFound("why".to_owned()).to_string(), "why");
}
