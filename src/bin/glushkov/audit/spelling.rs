//! Writes a pattern as a literal of the language that it was found in.

use glushkov::redos::Dialect;
use tree_sitter::Node;

use super::constant::Constant;
use super::php::closing_delimiter;
use crate::diagnosis::literal;
use crate::request::Request;

/// `pattern` as a literal to put in the place of `node`, whose value is `old`.
pub fn spell(pattern: &str, request: &Request, node: Node<'_>, old: &Constant<'_>) -> String {
    let Request { dialect, flags, .. } = request;
    let is_printable = !pattern.contains(char::is_control);
    match dialect {
        Dialect::JavaScript if node.kind() == "regex" && is_printable => {
            format!("/{}/{flags}", escape_slashes(pattern))
        }
        Dialect::Python => {
            let prefix = if old.is_bytes { "b" } else { "" };
            let can_be_raw = is_printable && (pattern.is_ascii() || !old.is_bytes);
            match ['"', '\''].into_iter().find(|&quote| can_be_raw && !pattern.contains(quote)) {
                Some(quote) => format!("r{prefix}{quote}{pattern}{quote}"),
                None => format!("{prefix}{}", literal(pattern, *dialect)),
            }
        }
        Dialect::Pcre => {
            let is_free = |&byte: &u8| closing_delimiter(pattern.as_bytes(), byte).is_none();
            let delimited = match b"/~#%@;`".iter().copied().find(is_free).map(char::from) {
                Some(delimiter) => format!("{delimiter}{pattern}{delimiter}{flags}"),
                None => format!("/{}/{flags}", escape_slashes(pattern)),
            };
            if is_printable { single_quoted(&delimited) } else { literal(&delimited, *dialect) }
        }
        _ => literal(pattern, *dialect),
    }
}

fn escape_slashes(mut pattern: &str) -> String {
    let mut escaped = String::new();
    while let Some(at) = closing_delimiter(pattern.as_bytes(), b'/') {
        escaped.extend([&pattern[..at], r"\/"]);
        pattern = &pattern[at + 1..];
    }
    escaped + pattern
}

/// In PHP's single quotes a backslash stands for itself, unless a quote or a backslash follows.
fn single_quoted(text: &str) -> String {
    let escaped = glushkov::regex!(r"\\*'|\\{2,}")
        .replace_all(text, |it: &glushkov::Captures<'_>| {
            it[0].replace('\\', r"\\").replace('\'', r"\'")
        });
    format!("'{escaped}'")
}
