//! The module `redos`.

use glushkov::redos::{Call, Examples, Growth, Keeps, Options, check, fix};

/// The analyser and the builders have one type for a dialect.
const _: glushkov::Dialect = glushkov::redos::Dialect::Java;

#[test]
fn a_loop_over_all_matches() {
    let growth = |call| check("a*b|a", &Options::new().call(call)).growth();
    assert_eq!([Call::Search, Call::All].map(growth), [Growth::Linear, Growth::Polynomial]);
}

#[test]
fn the_weakest_promise_of_a_repair() {
    let repair = fix(r"^\d+\.?\d*$", &Options::new().keep(Keeps::Matches), &Examples::new());
    assert_eq!(repair.unwrap().keeps, Keeps::Matches);
    assert_eq!(Options::new().keep(Keeps::Examples), Options::new());
    assert_ne!(Options::new().keep(Keeps::Language), Options::new());
}
