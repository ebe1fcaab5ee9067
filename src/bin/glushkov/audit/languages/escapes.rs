//! How each language reads and writes the inside of a string literal.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    Raw,
    JavaScript,
    Python { is_raw: bool, is_bytes: bool, is_format: bool },
    Java,
    PhpSingle,
    PhpDouble,
    PhpHeredoc,
}

/// What a backslash and the bytes after it stand for.
enum Escape {
    Code(u32),
    Byte(u8),
    Nothing,
    /// It is no escape, so the backslash stays.
    Kept,
}

/// Gives the bytes that each character or escape of `text` stands for, and where it is in `text`.
pub fn unescape(
    text: &str,
    quoting: Quoting,
    mut take: impl FnMut(&[u8], Range<usize>),
) -> Option<()> {
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at + c.len_utf8()..];
        let (escape, more) = match (c, quoting) {
            ('{' | '}', Quoting::Python { is_format: true, .. }) if rest.starts_with(c) => {
                (Escape::Code(c.into()), 1)
            }
            ('\\', _) => escape(rest, quoting)?,
            _ => (Escape::Code(c.into()), 0),
        };
        let end = at + c.len_utf8() + more;
        let mut push = |bytes: &[u8]| take(bytes, at..end);
        match escape {
            Escape::Code(code) => match char::from_u32(code) {
                Some(c) => push(c.encode_utf8(&mut [0; 4]).as_bytes()),
                // A surrogate cannot stand in our string, but every engine here reads it so.
                None => push(format!(r"\u{code:04X}").as_bytes()),
            },
            Escape::Byte(byte) => push(&[byte]),
            Escape::Nothing => {}
            Escape::Kept => push(b"\\"),
        }
        at = end;
    }
    Some(())
}

/// How `text` is written inside a literal that ends with `quote`.
pub fn spell(text: &str, quoting: Quoting, quote: char) -> String {
    use Quoting::{JavaScript, PhpDouble, PhpHeredoc, PhpSingle, Python, Raw};
    let (mut spelled, mut chars) = (String::new(), text.chars().peekable());
    while let Some(c) = chars.next() {
        let next = chars.peek().copied();
        spelled.extend(match (c, quoting) {
            ('{' | '}', Python { is_format: true, .. }) => Some(c),
            (_, Raw | Python { is_raw: true, .. }) => None,
            ('\\', PhpSingle) => matches!(next, None | Some('\\' | '\'')).then_some('\\'),
            ('$', PhpDouble | PhpHeredoc) | ('\\', _) => Some('\\'),
            ('$', JavaScript) if quote == '`' && next == Some('{') => Some('\\'),
            _ => (c == quote && quoting != PhpHeredoc).then_some('\\'),
        });
        spelled.push(c);
    }
    spelled
}

/// Reads what follows a backslash, and says how many bytes that takes.
fn escape(rest: &str, quoting: Quoting) -> Option<(Escape, usize)> {
    use Quoting::{Java, JavaScript, PhpDouble, PhpHeredoc, PhpSingle, Python, Raw};
    let Some(c) = rest.chars().next() else { return Some((Escape::Kept, 0)) };
    let number = |skip: usize, radix: u32, most: usize| {
        let len = rest[skip..]
            .bytes()
            .take(most)
            .take_while(|&byte| char::from(byte).is_digit(radix))
            .count();
        Some((u32::from_str_radix(&rest[skip..skip + len], radix).ok()?, skip + len))
    };
    let (code, len) = match (c, quoting) {
        ('"', PhpHeredoc) => return Some((Escape::Kept, 0)),
        (_, PhpHeredoc) => return escape(rest, PhpDouble),
        ('\\' | '\'', PhpSingle) => (c.into(), 1),
        (_, Raw | PhpSingle | Python { is_raw: true, .. }) | ('\'' | '\n', PhpDouble) => {
            return Some((Escape::Kept, 0));
        }
        ('\n', _) => return Some((Escape::Nothing, 1)),
        ('\\' | '\'' | '"', _) | ('$', PhpDouble) => (c.into(), 1),
        ('n', _) => (0x0A, 1),
        ('r', _) => (0x0D, 1),
        ('t', _) => (0x09, 1),
        ('f', _) => (0x0C, 1),
        ('v', JavaScript | Python { .. } | PhpDouble) => (0x0B, 1),
        ('b', JavaScript | Python { .. } | Java) => (0x08, 1),
        ('a', Python { .. }) => (0x07, 1),
        ('e', PhpDouble) => (0x1B, 1),
        ('s', Java) => (0x20, 1),
        ('4'..='7', JavaScript | Java) => number(0, 8, 2)?,
        ('0'..='7', _) => number(0, 8, 3)?,
        ('x', _) if number(1, 16, 2).is_some() => number(1, 16, 2)?,
        ('u', JavaScript | PhpDouble) if rest.starts_with("u{") => number(2, 16, 8)
            .map(|(code, len)| (code, len + 1))
            .filter(|(_, len)| rest[len - 1..].starts_with('}'))?,
        ('u', JavaScript | Java | Python { is_bytes: false, .. }) => {
            let (high, len) = number(rest.len() - rest.trim_start_matches('u').len(), 16, 4)?;
            let low = rest[len..]
                .starts_with(r"\u")
                .then(|| number(len + 2, 16, 4))
                .flatten()
                .filter(|_| matches!(quoting, JavaScript | Java));
            let pair = low.and_then(|(low, len)| {
                Some((char::decode_utf16([high as u16, low as u16]).next()?.ok()?, len))
            });
            pair.filter(|(c, _)| c.len_utf16() == 2).map_or((high, len), |(c, len)| (c.into(), len))
        }
        ('U', Python { is_bytes: false, .. }) => number(1, 16, 8)?,
        (c, JavaScript) => (c.into(), c.len_utf8()),
        _ => return Some((Escape::Kept, 0)),
    };
    // PHP's strings are bytes, and `\400` wraps around.
    let is_byte = quoting == PhpDouble && c != 'u';
    Some((if is_byte { Escape::Byte(code as u8) } else { Escape::Code(code) }, len))
}
