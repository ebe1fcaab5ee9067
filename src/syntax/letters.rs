//! The letters that each dialect takes as flags.

use super::Dialect::{self, Java, JavaScript, Pcre, Python};
use super::options::{Flag, Flags};
use super::{Error, Options};

/// The letters that may stand beside a pattern, and those that may stand in `(?…)`.
pub(super) fn known(dialect: Dialect) -> (&'static str, &'static str) {
    match dialect {
        Pcre => ("imsxnuADJSUX", "imsxnrJU"),
        JavaScript => ("dgimsuvy", "ims"),
        Python => ("aiLmsux", "aiLmsux"),
        Java => ("dimsuxU", "dimsuxU"),
    }
}

/// The flags of a pattern that a builder's `options` describe.
pub(super) fn of_options(dialect: Dialect, options: &Options) -> Result<Flags, Error> {
    let own = match options {
        Options { crlf: true, .. } => Some(("line ends", "crlf")),
        Options { line_terminator, .. } if *line_terminator != b'\n' => {
            Some(("line ends", "line_terminator"))
        }
        Options { octal: true, .. } => Some(("octal codes", "octal")),
        _ => None,
    };
    if let Some((what, option)) = own {
        let message =
            format!("the {dialect} dialect has its own {what}, so `{option}` must be unset");
        return Err(Error::Invalid(message.into()));
    }
    let flags = Flags::initial(options).with(Flag::Unicode, options.whole_characters());
    Ok(match (options.unicode, dialect) {
        (Some(false), _) => {
            flags.with(Flag::AsciiCase, true).with(Flag::AsciiSpace, dialect == JavaScript)
        }
        (Some(true), JavaScript) => flags.with(Flag::Strict, true),
        (Some(true), _) | (None, Python) => flags.with(Flag::WideClasses, true),
        (None, _) => flags.with(Flag::AsciiCase, dialect == Java),
    })
}

/// The flags of a pattern that has these letters beside it.
pub(super) fn of_letters(dialect: Dialect, written: &str) -> Result<Flags, Error> {
    let mut flags = Flags::default()
        .with(Flag::Unicode, true)
        .with(Flag::AsciiCase, matches!(dialect, Pcre | Java))
        .with(Flag::WideClasses, dialect == Python);
    let all = known(dialect).0;
    for letter in written.chars() {
        if !all.contains(letter) {
            let letter = letter.escape_debug();
            let message = format!("{dialect} has no flag `{letter}`; its flags are `{all}`");
            return Err(Error::Invalid(message.into()));
        }
        flags = set(dialect, flags, letter, true);
    }
    Ok(flags)
}

pub(super) fn set(dialect: Dialect, flags: Flags, letter: char, on: bool) -> Flags {
    let wide = |on: bool| flags.with(Flag::WideClasses, on).with(Flag::AsciiCase, !on);
    match (dialect, letter) {
        (_, 'i') => flags.with(Flag::IgnoreCase, on),
        (_, 'm') => flags.with(Flag::MultiLine, on),
        (_, 's') => flags.with(Flag::DotAll, on),
        (_, 'x') => flags.with(Flag::Verbose, on).with(Flag::VerboseClasses, false),
        (Pcre, 'r') => flags.with(Flag::RestrictedCase, on),
        (Pcre, 'n') => flags.with(Flag::NamedOnly, on),
        (Pcre, 'D') => flags.with(Flag::DollarAtEnd, on),
        (Pcre, 'J') => flags.with(Flag::SharedNames, on),
        (Pcre, 'U') => flags.with(Flag::SwapGreed, on),
        (Pcre | Python, 'u') | (Java, 'U') => wide(on),
        (Python, 'a' | 'L') => wide(!on),
        (JavaScript, 'u') => flags.with(Flag::Strict, on),
        (JavaScript, 'v') => flags.with(Flag::Strict, on).with(Flag::Sets, on),
        (Java, 'd') => flags.with(Flag::UnixLines, on),
        (Java, 'u') => flags.with(Flag::AsciiCase, !on),
        _ => flags,
    }
}

/// The flags of PCRE's `(?a)`, or of `(?aD)` and the like if `letter` follows the `a`.
pub(super) fn ascii_only(letter: Option<char>) -> &'static [Flag] {
    use Flag::{AsciiDigit, AsciiPosix, AsciiPosixDigit, AsciiSpace, AsciiWord};
    match letter {
        Some('D') => &[AsciiDigit],
        Some('S') => &[AsciiSpace],
        Some('W') => &[AsciiWord],
        Some('P') => &[AsciiPosix, AsciiPosixDigit],
        Some('T') => &[AsciiPosixDigit],
        _ => &[AsciiDigit, AsciiSpace, AsciiWord, AsciiPosix, AsciiPosixDigit],
    }
}
