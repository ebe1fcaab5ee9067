// Included by `main.rs`, after `suite.rs`: what holds for `str` alone.

fn own_calls() {
    assert_eq!(re("é+").find("café").unwrap().as_str(), "é");
    assert_eq!(ranges(&re(""), "é"), [(0, 0), (2, 2)]);
    assert_eq!(re("").find_at("éa", 1).unwrap().range(), 2..2);
    assert_eq!(re(".").find_at("éa", 1).unwrap().range(), 2..3);
    assert!(matches!(Regex::new(r"(?-u)\xFF"), Err(Error::Syntax(_))));
    assert!(matches!(RegexSet::new([r"(?-u)."]), Err(Error::Syntax(_))));
    assert_eq!(format!("{:?}", NoExpand("a")), r#"NoExpand("a")"#);
}
