//! What a builder can ask of the parser, and the flags that a pattern can change as it goes.

/// How to read a pattern. The defaults are those of the `regex` crate, but for a larger size limit.
#[derive(Clone, Copy, Debug)]
pub struct Options {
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
    /// The flag `u`.
    pub unicode: bool,
    /// `\141` is a character and not a backreference.
    pub octal: bool,
    /// The text is a `str`, so whatever could match invalid UTF-8 is an error.
    pub utf8: bool,
    /// The byte that `.` leaves out and that `(?m)^` and `(?m)$` look for.
    pub line_terminator: u8,
    /// The greatest height of the tree.
    pub nest_limit: u32,
    /// The most bytes that the compiled pattern may take.
    pub size_limit: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            case_insensitive: false,
            multi_line: false,
            dot_matches_new_line: false,
            crlf: false,
            swap_greed: false,
            ignore_whitespace: false,
            unicode: true,
            octal: false,
            utf8: true,
            line_terminator: b'\n',
            nest_limit: 250,
            size_limit: 32 << 20,
        }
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
    Unicode,
    /// Only ASCII letters have cases.
    AsciiCase,
    /// `\d`, `\s` and `\w` go beyond ASCII.
    WideClasses,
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
pub(super) struct Flags(u16);

impl Flags {
    pub fn initial(options: &Options) -> Flags {
        Flags::default()
            .with(Flag::IgnoreCase, options.case_insensitive)
            .with(Flag::MultiLine, options.multi_line)
            .with(Flag::DotAll, options.dot_matches_new_line)
            .with(Flag::Crlf, options.crlf)
            .with(Flag::SwapGreed, options.swap_greed)
            .with(Flag::Verbose, options.ignore_whitespace)
            .with(Flag::Unicode, options.unicode)
    }

    pub fn has(self, flag: Flag) -> bool {
        self.0 >> flag as u8 & 1 == 1
    }

    pub fn with(self, flag: Flag, on: bool) -> Flags {
        Flags(self.0 & !(1 << flag as u8) | u16::from(on) << flag as u8)
    }
}
