//! The module `bytes`.

use glushkov::bytes as api;

#[path = "text.rs"]
mod text;

type Text = [u8];
type Buffer = Vec<u8>;

implement!([u8; 2], &[u8; 2] => api::Replacer);

#[test]
fn the_macro_makes_a_static_regex_whose_matches_are_bytes() {
    let re: &'static api::Regex = api::regex!(r"(?-u:\xFF)+");
    let found: &'static [u8] = re.find(b"a\xFF\xFF").unwrap().as_bytes();
    assert_eq!(found, b"\xFF\xFF");
}
