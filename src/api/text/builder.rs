//! Compiling with options.

use super::{Regex, RegexSet, default_config};
use crate::api::Error;
use crate::search::Config;

/// Compiles a [`Regex`] with options.
///
/// A flag set here applies to the whole pattern, which may still override it, as in `(?-i:a)`.
///
/// ```
#[doc = concat!("use ", module!(), "::RegexBuilder;")]
///
/// let re = RegexBuilder::new("^error").case_insensitive(true).multi_line(true).build().unwrap();
#[doc = concat!("assert!(re.is_match(", literal!("ok\nERROR: disk full"), "));")]
/// ```
#[derive(Clone, Debug)]
pub struct RegexBuilder {
    pub(crate) pattern: String,
    pub(crate) config: Config,
}

/// Compiles a [`RegexSet`] with options, which apply to each of its patterns.
///
/// ```
#[doc = concat!("use ", module!(), "::RegexSetBuilder;")]
///
/// let set = RegexSetBuilder::new(["get", "put"]).case_insensitive(true).build().unwrap();
#[doc = concat!("assert!(set.matches(", literal!("PUT /index"), ").matched(1));")]
/// ```
#[derive(Clone, Debug)]
pub struct RegexSetBuilder {
    patterns: Vec<String>,
    config: Config,
}

/// Turns each line of a table into a method that sets a field of `self.config`.
macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident($value:ident: $type:ty) => $($field:ident).+;)*) => {$(
        $(#[$doc])*
        pub fn $name(&mut self, $value: $type) -> &mut Self {
            self.config.$($field).+ = $value.into();
            self
        }
    )*};
}

/// The options of both builders.
macro_rules! options {
    () => {
        setters! {
            /// Reads the pattern as that engine does, and finds the matches and groups that it finds,
            /// in linear time. What needs backtracking is an error. Without this call the syntax is
            /// that of the `regex` crate.
            ///
            /// The other options then stand for the engine's own flags. [`crlf`](Self::crlf),
            /// [`line_terminator`](Self::line_terminator) and [`octal`](Self::octal) have no such
            /// flag, and changing them is an error.
            dialect(dialect: crate::syntax::Dialect) => syntax.dialect;

            /// Reads `x*+`, `x++`, `x?+` and `x{n,m}+` as possessive repeats, which never give back
            /// what they have taken, as fancy-regex does. Off by default, since to the `regex` crate
            /// they are a repeat of a repeat. It changes no dialect.
            possessive(yes: bool) => syntax.possessive;

            /// The flag `u`, on by default: classes, word boundaries and case folding follow
            /// Unicode, and `.` matches a whole character. Without it they know only ASCII.
            ///
            /// A dialect has the classes of its engine until this is called. `true` is then PCRE's
            /// `UCP`, Java's `UNICODE_CHARACTER_CLASS` and JavaScript's `u`. `false` is Python's
            /// `ASCII`, and for a search of bytes makes each dialect read bytes.
            unicode(yes: bool) => syntax.unicode;

            /// The flag `i`: a letter matches all its cases, by simple case folding.
            case_insensitive(yes: bool) => syntax.case_insensitive;

            /// The flag `m`: `^` and `$` hold at the start and end of every line.
            multi_line(yes: bool) => syntax.multi_line;

            /// The flag `s`: `.` matches line terminators too.
            dot_matches_new_line(yes: bool) => syntax.dot_matches_new_line;

            /// The flag `R`: `\r`, `\n` and `\r\n` each end a line. `.` matches neither byte, and
            /// `^` and `$` never hold between the two.
            crlf(yes: bool) => syntax.crlf;

            /// The byte that ends a line for `.`, `^` and `$`, by default `\n`.
            /// [`crlf`](Self::crlf) overrides it. A byte outside ASCII is an error in a pattern
            /// with a Unicode `.`.
            line_terminator(byte: u8) => syntax.line_terminator;

            /// Takes `\n` out of every character and class, so that no match and no lookaround
            /// crosses a line break.
            within_lines(yes: bool) => syntax.within_lines;

            /// Reads the letters of the pattern as bases of DNA or RNA, in classes too: under
            /// [`Iupac`](crate::Nucleotides::Iupac), `[^W]` matches none of `A`, `T`, `U` and `W`.
            /// To a backreference too, `T` and `U` are equal.
            nucleotides(letters: crate::syntax::Nucleotides) => syntax.nucleotides;

            /// The flag `U`: `a*` is lazy and `a*?` is greedy.
            swap_greed(yes: bool) => syntax.swap_greed;

            /// The flag `x`: white space in the pattern means nothing, and `#` starts a comment.
            ignore_whitespace(yes: bool) => syntax.ignore_whitespace;

            /// Reads `\141` as an octal escape. Off by default, so that `\1` is a
            /// backreference.
            octal(yes: bool) => syntax.octal;

            /// The most memory that the automaton may take, by default 32 MiB. A pattern that
            /// needs more gives [`Error::CompiledTooBig`].
            size_limit(bytes: usize) => syntax.size_limit;

            /// The most memory for each table of cached transitions, by default 2 MiB, and up to
            /// 32 MiB for patterns with many thousands of positions. Each searching thread has its
            /// own tables. The limit affects speed, never results.
            dfa_size_limit(bytes: usize) => cache_limit;

            /// How deeply groups, repeats and classes may nest, by default 250. A value above 500
            /// counts as 500.
            nest_limit(limit: u32) => syntax.nest_limit;

            // These are for the `glushkov` command, and no stable interface.
            #[doc(hidden)]
            separator(separator: Option<char>) => syntax.separator;
            #[doc(hidden)]
            frame(frame: Option<&'static [&'static str; 2]>) => syntax.frame;
            #[cfg(feature = "cli")]
            #[doc(hidden)]
            drops_empty(yes: bool) => syntax.drops_empty;

            #[cfg(feature = "testing")]
            #[doc(hidden)]
            tuning(tuning: crate::search::Tuning) => tuning;

            #[cfg(feature = "testing-vectors")]
            #[doc(hidden)]
            written_out(yes: bool) => tuning.writes_out;

            #[cfg(feature = "testing-vectors")]
            #[doc(hidden)]
            without_scanners(yes: bool) => tuning.skips_scanners;
        }
    };
}

impl RegexBuilder {
    /// Starts from the default options. The pattern is not read until [`build`](Self::build).
    pub fn new(pattern: &str) -> RegexBuilder {
        RegexBuilder { pattern: pattern.to_owned(), config: default_config() }
    }

    /// Compiles the pattern. Fails if it is invalid or passes a limit.
    pub fn build(&self) -> Result<Regex, Error> {
        Regex::compile(&self.pattern, &self.config)
    }

    /// For the `glushkov` command, and no stable interface.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<String> {
        crate::syntax::warnings(&self.pattern, &self.config.syntax)
    }

    /// Whether a match may have no characters. For the `glushkov` command, and no stable interface.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn may_match_empty(&self) -> bool {
        let arena = bumpalo::Bump::new();
        let tree = crate::syntax::parse(&arena, &self.pattern, &self.config.syntax);
        tree.is_ok_and(|tree| tree.root.width().min == 0)
    }

    /// The part of the pattern, if any, that keeps it from matching in a line that has only the
    /// characters of `alphabet`. For the `glushkov` command, and no stable interface.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn obstacle(&self, alphabet: &str) -> Option<&str> {
        crate::syntax::obstacle(&self.pattern, &self.config.syntax, alphabet)
    }

    options!();
}

impl RegexSetBuilder {
    /// Starts from the default options. The patterns are not read until [`build`](Self::build).
    pub fn new<I, S>(patterns: I) -> RegexSetBuilder
    where
        I: IntoIterator<Item = S>,
        S: AsRef<str>,
    {
        let patterns = patterns.into_iter().map(|pattern| pattern.as_ref().to_owned()).collect();
        RegexSetBuilder { patterns, config: default_config() }
    }

    /// Compiles the patterns. Fails if one is invalid, or if together they pass a limit.
    pub fn build(&self) -> Result<RegexSet, Error> {
        RegexSet::compile(self.patterns.clone(), &self.config)
    }

    options!();
}
