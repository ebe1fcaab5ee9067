//! The flags of `re`, by their values there.

pub const TEMPLATE: i64 = 1;
pub const IGNORECASE: i64 = 2;
pub const LOCALE: i64 = 4;
pub const MULTILINE: i64 = 8;
pub const DOTALL: i64 = 16;
pub const UNICODE: i64 = 32;
pub const VERBOSE: i64 = 64;
pub const DEBUG: i64 = 128;
pub const ASCII: i64 = 256;
/// Our own, far from any that `re` may add.
pub const FALLBACK: i64 = 1 << 30;

/// In the order in which `re` prints them.
const NAMES: [(i64, &str); 10] = [
    (TEMPLATE, "re.TEMPLATE"),
    (IGNORECASE, "re.IGNORECASE"),
    (LOCALE, "re.LOCALE"),
    (MULTILINE, "re.MULTILINE"),
    (DOTALL, "re.DOTALL"),
    (UNICODE, "re.UNICODE"),
    (VERBOSE, "re.VERBOSE"),
    (DEBUG, "re.DEBUG"),
    (ASCII, "re.ASCII"),
    (FALLBACK, "re.FALLBACK"),
];

/// The flag that a letter in `(?…)` stands for.
pub fn of_letter(letter: char) -> Option<i64> {
    Some(match letter {
        'i' => IGNORECASE,
        'L' => LOCALE,
        'm' => MULTILINE,
        's' => DOTALL,
        'u' => UNICODE,
        'x' => VERBOSE,
        'a' => ASCII,
        _ => return None,
    })
}

/// Whether the flags say two things about classes, or one that this type of pattern cannot have.
pub fn conflict(flags: i64, is_bytes: bool) -> bool {
    (flags & (ASCII | LOCALE | UNICODE)).count_ones() > 1
        || flags & if is_bytes { UNICODE } else { LOCALE } != 0
}

/// The flags as an expression.
pub fn spell(flags: i64) -> String {
    let known =
        NAMES.iter().filter(|(flag, _)| flags & flag != 0).map(|(_, name)| name.to_string());
    let unknown = NAMES.iter().fold(flags, |rest, (flag, _)| rest & !flag);
    known.chain((unknown != 0).then(|| format!("{unknown:#x}"))).collect::<Vec<_>>().join("|")
}
