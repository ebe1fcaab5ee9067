//! The module `explain`.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error as StdError;
use std::fmt::Debug;

use glushkov::bytes::RegexBuilder;
use glushkov::explain::{Automaton, Edge, Error, Row, State};

use crate::auto_traits::AutoTraits;

implement!(Automaton, State, Edge, Row, Error => AutoTraits + Debug + Clone);
implement!(Error => StdError + PartialEq);

fn explain(pattern: &str) -> Result<Automaton, Error> {
    Automaton::new(&RegexBuilder::new(pattern))
}

#[test]
fn the_automaton_and_its_table() {
    let automaton = explain(r"a\b").unwrap();
    assert_eq!(automaton.marked(), r"a₁\b");
    let plan: &[String] = automaton.plan();
    assert!(!plan.is_empty());
    let State { name, follow, .. } = &automaton.states()[1];
    let Edge { to, condition, .. } = &follow[0];
    assert_eq!((name.as_str(), *to, condition.as_str()), ("a₁", 2usize, r"\b"));

    let rows: Vec<Row> = automaton.table("a").unwrap();
    let Row { offset, starts, finished, .. } = rows[1].clone();
    let expected: BTreeMap<usize, BTreeSet<usize>> = [(0, [1].into()), (1, [0].into())].into();
    assert_eq!((offset, starts, finished), (1usize, expected, vec![1usize]));
}

#[test]
fn errors() {
    assert!(matches!(explain("("), Err(Error::Pattern(glushkov::Error::Syntax(_)))));
    assert_eq!(explain("a{20000}").unwrap_err(), Error::PatternTooLarge);
    let too_large = explain("a").unwrap().table(vec![b'a'; 1 << 20]);
    assert!(matches!(too_large, Err(Error::TextTooLarge | Error::TableTooLarge)));
}
