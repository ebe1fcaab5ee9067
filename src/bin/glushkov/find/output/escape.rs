//! How each format writes a text.

use std::io::Write;

use memchr::memchr2;

use crate::io::terminal::printable;

#[inline]
pub fn number(out: &mut Vec<u8>, value: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

pub fn on_one_line(out: &mut Vec<u8>, mut text: &[u8]) {
    // Most texts are too short for a vector search to pay.
    if text.len() <= 16 && !text.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
        return out.extend_from_slice(text);
    }
    while let Some(at) = memchr2(b'\n', b'\r', text) {
        out.extend_from_slice(&text[..at]);
        out.extend(if text[at] == b'\n' { br"\n" } else { br"\r" });
        text = &text[at + 1..];
    }
    out.extend_from_slice(text);
}

pub fn for_terminal(out: &mut Vec<u8>, text: &[u8]) {
    out.extend(printable(&String::from_utf8_lossy(text)).bytes());
}

pub fn json(out: &mut Vec<u8>, text: &[u8]) {
    if text.iter().all(|byte| matches!(byte, b' '..=b'~') && !br#"\""#.contains(byte)) {
        out.push(b'"');
        out.extend_from_slice(text);
        return out.push(b'"');
    }
    serde_json::to_writer(out, &String::from_utf8_lossy(text)).expect("a Vec takes any write");
}

/// The result is valid UTF-8, and tells every byte of the text.
pub fn tsv(out: &mut Vec<u8>, text: &[u8]) {
    if text.iter().all(|byte| matches!(byte, b' '..=b'~') && *byte != b'\\') {
        return out.extend_from_slice(text);
    }
    for chunk in text.utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                b'\\' => out.extend(br"\\"),
                b'\t' => out.extend(br"\t"),
                b'\n' => out.extend(br"\n"),
                b'\r' => out.extend(br"\r"),
                _ => out.push(byte),
            }
        }
        for byte in chunk.invalid() {
            write!(out, r"\x{byte:02X}").expect("a Vec takes any write");
        }
    }
}

/// As RFC 4180 says, and with a `'` before what a spreadsheet would run as a formula.
pub fn csv(out: &mut Vec<u8>, text: &[u8]) {
    let is_formula = match text {
        [b'+' | b'-', rest @ ..] => !rest.is_empty() && !is_number(rest),
        _ => matches!(text, [b'=' | b'@' | b'\t' | b'\r', ..]),
    };
    // In many countries a spreadsheet splits at `;`.
    let is_quoted =
        text.iter().any(|byte| matches!(byte, b',' | b';' | b'"' | b'\t' | b'\n' | b'\r'));
    out.extend(is_quoted.then_some(b'"'));
    out.extend(is_formula.then_some(b'\''));
    for byte in String::from_utf8_lossy(text).bytes() {
        out.extend((byte == b'"').then_some(b'"'));
        out.push(byte);
    }
    out.extend(is_quoted.then_some(b'"'));
}

/// Digits, perhaps with a point and an exponent. Rust would also parse a sign, `inf` and `nan`.
fn is_number(text: &[u8]) -> bool {
    matches!(text, [b'0'..=b'9' | b'.', ..])
        && str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok())
}

/// BED has no escapes, and some of its readers split at any white space, so no cell may be empty.
pub fn bed(out: &mut Vec<u8>, text: &[u8]) {
    out.extend(text.is_empty().then_some(b'.'));
    out.extend(text.iter().map(|&it| if it.is_ascii_whitespace() { b'_' } else { it }));
}

/// Whether a line of BED may start with this name. bedtools takes the others for headers.
pub fn can_start_bed(name: &[u8]) -> bool {
    let starts_with = |word: &str| {
        name.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()))
    };
    !name.is_empty()
        && !["#", "!", ">", "track", "browser", "visibility"].into_iter().any(starts_with)
}
