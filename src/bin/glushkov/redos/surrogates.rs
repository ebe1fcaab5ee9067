//! Lone surrogates in a line of JSON. Python, JavaScript and Java allow them in a string, and Rust does not.

use serde_json::Value;

/// Parses `line`. A lone surrogate becomes its escape in the pattern, and elsewhere U+FFFD.
pub fn parse(line: &str) -> serde_json::Result<Value> {
    serde_json::from_str(line).or_else(|error| {
        let spelled = |as_escape| serde_json::from_str::<Value>(&respelled(line, as_escape)).ok();
        let (mut json, mut escaped) = spelled(false).zip(spelled(true)).ok_or(error)?;
        if let Some((pattern, escaped)) = json.get_mut("pattern").zip(escaped.get_mut("pattern")) {
            *pattern = escaped.take();
        }
        Ok(json)
    })
}

fn respelled(line: &str, as_escape: bool) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let (mut spelled, mut rest) = (String::new(), line);
    // The pattern has a backslash here already.
    let mut is_escaped = false;
    while let Some(c) = rest.chars().next() {
        let is_backslash = rest.starts_with(r"\\");
        let len = match unit(rest) {
            Some(0xD800..0xDC00) if matches!(unit(&rest[6..]), Some(0xDC00..0xE000)) => 12,
            Some(_) => 6,
            None if is_backslash => 2,
            None => c.len_utf8(),
        };
        let (piece, is_lone) =
            (&rest[..len], len == 6 && matches!(unit(rest), Some(0xD800..0xE000)));
        spelled += &match (is_lone, as_escape, is_escaped) {
            (false, ..) => piece.to_owned(),
            (true, false, _) => '\u{FFFD}'.into(),
            (true, true, false) => format!(r"\{piece}"),
            (true, true, true) => piece[1..].to_owned(),
        };
        (rest, is_escaped) = (&rest[len..], is_backslash && !is_escaped);
    }
    spelled
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_respelled() {
        let line =
            r#"{"pattern": "[\ud800-\udbff]\\\udc00\\ud800\ud83d\ude00", "accept": ["\ud800"]}"#;
        let json = parse(line).unwrap();
        assert_eq!(json["pattern"], r"[\ud800-\udbff]\udc00\ud800😀");
        assert_eq!(json["accept"][0], "\u{FFFD}");
        assert!(parse(r#"{"pattern": "\ud80"#).is_err());
    }
}
