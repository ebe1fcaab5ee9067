//! A regex engine that reports overlapping matches and has lookaround. It runs in time linear in
//! the text plus the output.
//!
//! It has the API and the syntax of the [`regex`](https://docs.rs/regex) crate. To switch, put this
//! line in `Cargo.toml`, with the path of your clone, since the crate is not on crates.io:
//!
//! ```toml
//! regex = { package = "glushkov", path = "../glushkov" }
//! ```
//!
//! ```
//! use glushkov::Regex;
//!
//! let date = Regex::new(r"(?<year>\d{4})-(?<month>\d\d)").unwrap();
//! assert_eq!(&date.captures("since 1961-10").unwrap()["year"], "1961");
//! assert_eq!(date.replace_all("1961-10, 1968-06", "$month/$year"), "10/1961, 06/1968");
//!
//! // Lookaround, of any length.
//! let call = Regex::new(r"(?<!fn\s+)\b\w+(?=\()").unwrap();
//! assert_eq!(call.find("fn  main() { run() }").unwrap().as_str(), "run");
//!
//! // Every match, and not only those that a search from left to right would pick.
//! let pair = Regex::new(r"\d\d").unwrap();
//! assert!(pair.find_overlapping_iter("1961").map(|m| m.as_str()).eq(["19", "96", "61"]));
//! ```
//!
//! # Which call
//!
//! | To get | Call |
//! |---|---|
//! | Whether there is a match | [`Regex::is_match`] |
//! | Ordinary matches | [`Regex::find`], [`Regex::find_iter`] |
//! | Their groups | [`Regex::captures`], [`Regex::captures_iter`] |
//! | The text changed or cut at each | [`Regex::replace_all`], [`Regex::split`] |
//! | Every stretch that matches | [`Regex::find_overlapping_iter`], [`Regex::count_overlapping`] |
//! | One match for each start, or each end | [`Regex::find_per_start_iter`], [`Regex::find_per_end_iter`] |
//! | POSIX leftmost-longest matches | [`Regex::find_longest_iter`] |
//! | The groups of those | [`Regex::captures_overlapping_iter`] and the calls beside it |
//! | Matches in a text that arrives in chunks | [`Regex::stream`], [`Regex::sliding_search`] |
//! | Many patterns in one pass | [`RegexSet`] |
//! | A lexer's tokens, or the first rule that matches | [`RegexSet::search_iter`], [`RegexSet::first_captures`] |
//! | A match within a range, or anchored | [`Regex::search`], [`Input`] |
//! | The matches of PCRE, JavaScript, Python or Java | [`RegexBuilder::dialect`] |
//! | Any of these on `&[u8]` | [`bytes`] |
//! | How slow a pattern is in a backtracking engine, and a repair | [`redos`] |
//! | A pattern's automaton | [`explain`] |
//!
//! # Syntax
//!
//! | Form | Matches |
//! |---|---|
//! | `.` | A character other than `\n` |
//! | `[a-z]`, `[^a-z]`, `[[:alpha:]]` | A class. Inside one, `&&`, `--` and `~~` intersect, subtract and keep what only one side has |
//! | `\d`, `\s`, `\w`, `\pL`, `\p{Greek}` | A Unicode digit, space, word character, category or script. `\D`, `\S`, `\W` and `\P` negate |
//! | `\n`, `\t`, `\x7F`, `\u{263A}`, `\*` | One character |
//! | `xy`, `x\|y` | `x` then `y`; `x` or else `y` |
//! | `x*`, `x+`, `x?`, `x{n}`, `x{n,}`, `x{n,m}` | A greedy repeat. A `?` after it makes it lazy |
//! | `(x)`, `(?<name>x)`, `(?P<name>x)`, `(?:x)` | A group: numbered, named, or not captured |
//! | `^`, `$`, `\A`, `\z` | The start or end of the text; with the flag `m`, the first two hold at each line |
//! | `\b`, `\B`, `\<`, `\>` | A word boundary, no boundary, the start of a word, its end |
//! | `\b{start-half}`, `\b{end-half}` | No word character before; none after |
//! | `(?=x)`, `(?!x)`, `(?<=x)`, `(?<!x)` | Where `x` does or does not follow; does or does not precede |
//! | `(?>x)` | An atomic group: only the preferred match of `x` is tried. See also [`RegexBuilder::possessive`] |
//! | `\1`, `\k<name>` | A backreference: the text of that group again |
//! | `(?i)`, `(?i-u:x)` | Flags turned on or off, to the end of the group or for `x`. [`RegexBuilder`] describes `i`, `m`, `s`, `R`, `U`, `u` and `x` |
//!
//! A backreference to a group with more than 256 possible texts is refused, because no linear-time
//! search for it is known. The manual, in the folder `docs` of the repository, has the full syntax
//! and the limits.
//!
//! # Cargo features
//!
//! `cli` builds the `glushkov` command. The feature names of `regex` are accepted and change
//! nothing. `testing` and `testing-vectors` are for this crate's own tests and benchmarks, and
//! `bindings` is for its Python package. None of those three is a stable interface.

mod api;
mod automaton;
mod backtrack;
#[cfg(feature = "bindings")]
#[doc(hidden)]
pub mod bindings;
pub mod explain;
pub mod redos;
mod scan;
mod search;
mod syntax;
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing;

pub use api::string::*;
pub use api::{Error, bytes, escape};

/// Runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/check.md")]
#[doc = include_str!("../docs/dialects.md")]
#[doc = include_str!("../docs/from-fancy-regex.md")]
#[doc = include_str!("../docs/from-pcre.md")]
#[doc = include_str!("../docs/limits.md")]
#[doc = include_str!("../docs/migration.md")]
#[doc = include_str!("../docs/overlapping.md")]
#[doc = include_str!("../docs/ranges.md")]
#[doc = include_str!("../docs/recipes.md")]
#[doc = include_str!("../docs/sequences.md")]
mod manual {}

/// What the macros expand to.
#[doc(hidden)]
pub mod __private {
    pub use std::sync::LazyLock;
}
