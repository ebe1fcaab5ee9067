//! The patterns of PHP.

use glushkov::redos::Call;
use tree_sitter::Node;

use super::constant::{Constant, Origin};
use super::reader::{EXPRESSION_SIZE, Found, Obstacle, Reader, Reading};
use super::usage::Usage;
use crate::audit::source::{Invocation, parts};

/// The index of the argument that limits the matches, and the value with which there is one.
type Limit = Option<(usize, u32)>;

const FUNCTIONS: &[(&str, Call, Limit)] = &[
    ("preg_match", Call::Search, None),
    ("preg_grep", Call::Search, None),
    ("preg_match_all", Call::All, None),
    ("preg_replace", Call::All, Some((3, 1))),
    ("preg_replace_callback", Call::All, Some((3, 1))),
    ("preg_replace_callback_array", Call::All, Some((2, 1))),
    ("preg_filter", Call::All, Some((3, 1))),
    ("preg_split", Call::All, Some((2, 2))),
];

impl<'t> Reader<'t> {
    pub fn php(&self, node: Node<'t>) -> Option<Vec<Found<'t>>> {
        let call = self.source.call(node)?;
        let name = self.source.field(node, "function").trim_start_matches('\\');
        let usage = match FUNCTIONS.iter().find(|known| known.0.eq_ignore_ascii_case(name)) {
            Some(&(name, kind, limit)) => {
                let is_once = limit.is_some_and(|(index, once)| {
                    let given = self.php_argument(&call, index, "limit");
                    given.and_then(|it| self.integer(self.names.resolve(it))) == Some(once)
                });
                // The groups of `preg_match` go to its third argument.
                let is_test =
                    matches!((name, call.arguments.len()), ("preg_grep", _) | ("preg_match", 2));
                let mut usage = Usage::new(if is_once { Call::Search } else { kind }, !is_test);
                usage.has_offset = name.starts_with("preg_match")
                    && self.php_argument(&call, 4, "offset").is_some();
                usage
            }
            None if self.is_wrapper(&call) => Usage::default().or_lost().handed_over(),
            None => return None,
        };
        let argument = self.php_argument(&call, 0, "pattern")?;

        let value = self.names.resolve(argument);
        let is_listed = value.kind() == "array_creation_expression"
            && self.charge(value.named_child_count() * EXPRESSION_SIZE);
        let element = |item: Node<'t>| match name.to_ascii_lowercase().ends_with("_array") {
            true => parts(item).first().copied(),
            false => parts(item).pop(),
        };
        let patterns = match is_listed {
            true => parts(value).into_iter().filter_map(element).collect(),
            false => vec![argument],
        };
        let found = |node| {
            let reading = self.constant(node).map_or(Reading::Unread(Obstacle::RunTime), read);
            Some(Found::new(node, reading, usage))
        };
        let all = patterns.into_iter().flat_map(|pattern| self.each(pattern, found));
        Some(all.map(|found| Found { argument, ..found }).collect())
    }

    fn php_argument(&self, call: &Invocation<'t>, index: usize, name: &str) -> Option<Node<'t>> {
        let has = |it: &&Node<'t>, name: &str| self.source.field(**it, "name") == name;
        let named = call.arguments.iter().find(|it| has(it, name));
        parts(*named.or(call.arguments.get(index).filter(|it| has(it, "")))?).pop()
    }
}

/// From `/…/i` to a pattern and its flags.
fn read(constant: Constant<'_>) -> Reading<'_> {
    let text = constant.text().into_owned();
    let malformed = |reason: &str| match constant.is_exact() {
        true => Reading::Malformed { text: text.clone(), reason: reason.into() },
        false => Reading::Unread(Obstacle::RunTime),
    };
    let bytes = constant.bytes();
    let Some(start) = bytes.iter().position(|byte| !b" \t\n\x0B\x0C\r".contains(byte)) else {
        return malformed("the pattern is empty, without even its delimiters");
    };
    let open = bytes[start];
    if open.is_ascii_alphanumeric() || matches!(open, b'\\' | 0) {
        return malformed("the pattern needs delimiters, as in /…/");
    }
    let Some(len) = closing_delimiter(&bytes[start + 1..], open) else {
        return malformed(&format!("the delimiter `{}` is never closed", open.escape_ascii()));
    };
    let end = start + 1 + len;
    let flags = String::from_utf8_lossy(&bytes[end + 1..]).replace([' ', '\n', '\r'], "");
    if constant.origins()[end..].iter().any(Origin::is_hole) {
        return Reading::Unread(Obstacle::RunTime);
    }
    let mut constant = constant.cut(start + 1..end);
    if flags.contains('u') {
        if str::from_utf8(constant.bytes()).is_err() {
            return malformed("with the flag `u`, the pattern must be valid UTF-8");
        }
    } else if !constant.bytes().is_ascii() {
        // PHP then reads bytes, so `[é]` and `[è]` share one. Between `\Q` and `\E` none can be written.
        if text.contains(r"\Q") {
            return Reading::Unread(Obstacle::Encoding);
        }
        constant.escape_high_bytes();
    }
    Reading::Pattern { constant, flags }
}

/// Where the pattern that follows `open` ends. PHP knows escapes and nesting here, but not classes.
pub fn closing_delimiter(rest: &[u8], open: u8) -> Option<usize> {
    let close = match open {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        same => same,
    };
    let (mut bytes, mut depth) = (rest.iter().enumerate(), 0);
    while let Some((at, &byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            _ if byte == close && depth == 0 => return Some(at),
            _ if byte == close => depth -= 1,
            _ if byte == open => depth += 1,
            _ => {}
        }
    }
    None
}
