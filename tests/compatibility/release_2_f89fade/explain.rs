//! The module `explain`.

use glushkov::bytes::RegexBuilder;
use glushkov::explain::{Automaton, Error};

#[test]
fn a_backreference_is_unsupported() {
    assert_eq!(Automaton::new(&RegexBuilder::new(r"([ab])\1")).unwrap_err(), Error::Unsupported);
}
