//! What a builder can ask of the parser, and the flags that a pattern can change as it goes.

use std::fmt;

/// The syntax and meaning of one family of backtracking engines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// PCRE2, as in PHP.
    #[default]
    Pcre,
    /// ECMAScript.
    JavaScript,
    /// The `re` module.
    Python,
    /// `java.util.regex`.
    Java,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Dialect::Pcre => "PCRE",
            Dialect::JavaScript => "JavaScript",
            Dialect::Python => "Python",
            Dialect::Java => "Java",
        })
    }
}

impl Dialect {
    /// After an empty match, the engine looks for a longer one at the same offset. The others go
    /// on from the next character.
    pub(crate) fn retries_after_empty_match(self) -> bool {
        matches!(self, Dialect::Pcre | Dialect::Python)
    }
}

/// What the letters of a pattern for DNA or RNA stand for. Either way, `T` and `U` each match both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Nucleotides {
    /// Every other letter is itself.
    Plain,
    /// IUPAC's codes stand for their bases: `W` is `[ATU]`, and `N` is `[ACGTU]`.
    Iupac,
}

/// How to read a pattern. The defaults are those of the `regex` crate, but for a larger size limit.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// `None` for our own syntax. A dialect has its own line ends and octal codes, so `crlf`,
    /// `line_terminator` and `octal` must then keep their defaults.
    pub dialect: Option<Dialect>,
    /// In our own syntax, `x++` is possessive and not a repeat of a repeat.
    pub possessive: bool,
    /// The flag `i` at the start of the pattern.
    pub case_insensitive: bool,
    /// The flag `m`.
    pub multi_line: bool,
    /// The flag `s`.
    pub dot_matches_new_line: bool,
    /// The flag `R`.
    pub crlf: bool,
    /// The flag `U`.
    pub swap_greed: bool,
    /// The flag `x`.
    pub ignore_whitespace: bool,
    /// The flag `u`, which is on unless this is false.
    ///
    /// A dialect reads characters and has its engine's usual classes if this is unset. True is
    /// PCRE's `UCP`, Java's `U` and JavaScript's `u`. False leaves only ASCII in `\d`, `\s`, `\w`
    /// and the cases, and without `utf8` the pattern and the text are then read as bytes.
    pub unicode: Option<bool>,
    /// `\141` is a character and not a backreference.
    pub octal: bool,
    /// The text is a `str`, so whatever could match invalid UTF-8 is an error.
    pub utf8: bool,
    /// The byte that `.` leaves out and that `(?m)^` and `(?m)$` look for.
    pub line_terminator: u8,
    /// No character or class reads `\n`.
    pub within_lines: bool,
    /// Letters are bases.
    pub nucleotides: Option<Nucleotides>,
    /// The pattern is a list with this between its items, and matches what any of them does. Each
    /// has its own flags and its own numbers for groups, which joining them with `|` would not keep.
    pub separator: Option<char>,
    /// Assertions in our own syntax that must hold before a match, and after it.
    pub frame: Option<&'static [&'static str; 2]>,
    /// The caller drops empty matches, so those inside a character need not be found.
    pub drops_empty: bool,
    /// Python's `\d` and `\w` are those of this minor version of Python 3, whose Unicode may be older.
    pub python_minor: Option<u8>,
    /// In a dialect, the 2,048 characters from here on stand in for the surrogates, and so no longer
    /// for themselves.
    pub surrogates_at: Option<u32>,
    /// The greatest height of the tree.
    pub nest_limit: u32,
    /// The most bytes that the compiled pattern may take.
    pub size_limit: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            dialect: None,
            possessive: false,
            case_insensitive: false,
            multi_line: false,
            dot_matches_new_line: false,
            crlf: false,
            swap_greed: false,
            ignore_whitespace: false,
            unicode: None,
            octal: false,
            utf8: true,
            line_terminator: b'\n',
            within_lines: false,
            nucleotides: None,
            separator: None,
            frame: None,
            drops_empty: false,
            python_minor: None,
            surrogates_at: None,
            nest_limit: 250,
            size_limit: 32 << 20,
        }
    }
}

impl Options {
    /// Whether no match may start inside a character.
    pub fn whole_characters(&self) -> bool {
        self.utf8 || self.dialect.is_some() && self.unicode != Some(false)
    }
}

/// One of the letters in `(?imsRUxu)`, or after `Unicode` a mode of some dialect.
#[derive(Clone, Copy)]
pub(super) enum Flag {
    IgnoreCase,
    MultiLine,
    DotAll,
    Crlf,
    SwapGreed,
    Verbose,
    /// In a dialect: the pattern reads characters, not bytes.
    Unicode,
    /// Only ASCII letters have cases.
    AsciiCase,
    /// `\d`, `\s` and `\w` go beyond ASCII.
    WideClasses,
    /// PCRE's `r`: no other character is a case of an ASCII letter.
    RestrictedCase,
    /// PCRE's `aD`, `aS`, `aW`, `aP` and `aT`: `\d`, `\s`, `\w`, the POSIX classes, or those of
    /// digits alone, stay within ASCII.
    AsciiDigit,
    AsciiSpace,
    AsciiWord,
    AsciiPosix,
    AsciiPosixDigit,
    /// PCRE's `xx`: a class may have blanks in it too.
    VerboseClasses,
    /// PCRE's `(*BSR_ANYCRLF)`: `\R` takes only `\r` and `\n`.
    CrlfBreaks,
    /// A group without a name does not capture.
    NamedOnly,
    SharedNames,
    /// `$` does not hold before a last line break.
    DollarAtEnd,
    /// Only `\n` ends a line.
    UnixLines,
    /// JavaScript's `u` and `v`.
    Strict,
    Sets,
    /// Between `\Q` and `\E`.
    Quoted,
}

/// A set of flags.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags(u32);

impl Flags {
    pub fn initial(options: &Options) -> Flags {
        Flags::default()
            .with(Flag::IgnoreCase, options.case_insensitive)
            .with(Flag::MultiLine, options.multi_line)
            .with(Flag::DotAll, options.dot_matches_new_line)
            .with(Flag::Crlf, options.crlf)
            .with(Flag::SwapGreed, options.swap_greed)
            .with(Flag::Verbose, options.ignore_whitespace)
            .with(Flag::Unicode, options.unicode != Some(false))
    }

    pub fn has(self, flag: Flag) -> bool {
        self.0 >> flag as u8 & 1 == 1
    }

    pub fn with(self, flag: Flag, on: bool) -> Flags {
        Flags(self.0 & !(1 << flag as u8) | u32::from(on) << flag as u8)
    }
}
