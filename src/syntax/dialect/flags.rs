//! The letters that each dialect takes as flags.

use super::Dialect::{self, Java, JavaScript, Pcre, Python};
use crate::syntax::Error;
use crate::syntax::options::{Flag, Flags};

/// The letters that may stand beside a pattern, and those that may stand in `(?…)`.
pub(super) fn letters(dialect: Dialect) -> (&'static str, &'static str) {
    match dialect {
        Pcre => ("imsxnuADJSUX", "imsxnJU"),
        JavaScript => ("dgimsuvy", "ims"),
        Python => ("aiLmsux", "aiLmsux"),
        Java => ("dimsuxU", "dimsuxU"),
    }
}

pub(super) fn initial(dialect: Dialect, written: &str) -> Result<Flags, Error> {
    let mut flags = Flags::default()
        .with(Flag::Unicode, true)
        .with(Flag::AsciiCase, matches!(dialect, Pcre | Java))
        .with(Flag::WideClasses, dialect == Python);
    let known = letters(dialect).0;
    for letter in written.chars() {
        if !known.contains(letter) {
            let letter = letter.escape_debug();
            let message = format!("{dialect} has no flag `{letter}`; its flags are `{known}`");
            return Err(Error::Invalid(message));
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
        (_, 'x') => flags.with(Flag::Verbose, on),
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
