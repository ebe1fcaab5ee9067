//! The module `bytes`.

use glushkov::bytes as api;

#[path = "text.rs"]
mod text;

type Text = [u8];

#[test]
fn a_dialect_reads_bytes_without_unicode() {
    let re = api::RegexBuilder::new(r"\xFF.").dialect(api::Dialect::Pcre).unicode(false).build();
    assert_eq!(re.unwrap().find(b"a\xFF\xFE").unwrap().range(), 1..3);
}
