//! The root of the crate.

use std::error::Error as StdError;

use glushkov as api;
use glushkov::Error;

use crate::auto_traits::AutoTraits;

#[path = "text.rs"]
mod text;

type Text = str;
type Buffer = String;

implement!(Error => AutoTraits + StdError + Clone + PartialEq);

#[test]
fn the_macro_makes_a_static_regex_whose_matches_are_strings() {
    let re: &'static api::Regex = api::regex!("b+");
    let found: &'static str = re.find("abb").unwrap().as_str();
    assert_eq!(found, "bb");
}

#[test]
fn errors_and_escaping() {
    let error = api::Regex::new("(").unwrap_err();
    assert!(matches!(&error, Error::Syntax(message) if *message == error.to_string()));
    let too_big = api::RegexBuilder::new(r"\w{1000}").size_limit(10).build();
    assert_eq!(too_big.unwrap_err(), Error::CompiledTooBig(10));
    let escaped: String = api::escape("a.b");
    assert_eq!(escaped, r"a\.b");
}
