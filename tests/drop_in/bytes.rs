// Included by `main.rs`, after `suite.rs`: what holds for `bytes` alone.

fn own_calls() {
    assert_eq!(re(r"(?-u)\xFF+").find(b"a\xFF").unwrap().as_bytes(), b"\xFF");
    assert_eq!(ranges(&re(""), "é"), [(0, 0), (1, 1), (2, 2)]);
    assert!(!re(".").is_match(b"\xFF") && RegexSet::new(["(?-u)."]).unwrap().is_match(b"\xFF"));

    let regex = re("(a)");
    assert_eq!(regex.replace(b"a", b"$1\xFF"), &b"a\xFF"[..]);
    assert_eq!(regex.replace(b"a", *b"$1$1"), &b"aa"[..]);
    assert_eq!(regex.replace(b"a", b"${\xFF}"), &b"${\xFF}"[..]);

    let found = re("(?s-u).*").find(b"\0\x01\t\x19\x1b\x7f'\"\xC3\xA9\xE2\x82").unwrap();
    let expected = r#"Match { start: 0, end: 12, bytes: "\0\x01\t\x19\u{1b}\x7f\'\"é\xe2\x82" }"#;
    assert_eq!(format!("{found:?}"), expected);
}
