//! What follows `(*` in PCRE: the options that begin a pattern, verbs, and groups named by a word.

use super::refusals::{
    LIMITS, NEWLINES, NON_ATOMIC, NOT_EMPTY, SCRIPT_RUNS, SUBSTRING_SCANS, TURKISH_CASING,
    UNICODE_IN_BYTES,
};
use crate::syntax::Dialect::Pcre;
use crate::syntax::hints::{Refusal, VERBS};
use crate::syntax::options::Flag;
use crate::syntax::parser::{Opening, Parser, Purpose};
use crate::syntax::references::NEVER;
use crate::syntax::{Error, Kind, letters};

/// The largest number that PCRE2 reads in `(*LIMIT_MATCH=…)`.
const MAX_LIMIT: u32 = 4_294_967_289;
/// The most bytes in the name of `(*MARK:name)`.
const MAX_MARK_LEN: usize = 255;

/// What an option at the start of a pattern does.
enum Setting {
    Utf,
    Ucp,
    Flag(Flag, bool),
    Newline {
        is_lf: bool,
    },
    Limit,
    /// It changes no match.
    Tuning,
    Refused(&'static Refusal),
}

impl Setting {
    fn named(word: &str) -> Option<Setting> {
        Some(match word {
            "UTF" | "UTF8" => Setting::Utf,
            "UCP" => Setting::Ucp,
            "CASELESS_RESTRICT" => Setting::Flag(Flag::RestrictedCase, true),
            "BSR_ANYCRLF" => Setting::Flag(Flag::CrlfBreaks, true),
            "BSR_UNICODE" => Setting::Flag(Flag::CrlfBreaks, false),
            "LF" => Setting::Newline { is_lf: true },
            "CR" | "CRLF" | "ANYCRLF" | "ANY" | "NUL" => Setting::Newline { is_lf: false },
            "NO_AUTO_POSSESS" | "NO_DOTSTAR_ANCHOR" | "NO_JIT" | "NO_START_OPT" => Setting::Tuning,
            "NOTEMPTY" | "NOTEMPTY_ATSTART" => Setting::Refused(&NOT_EMPTY),
            "TURKISH_CASING" => Setting::Refused(&TURKISH_CASING),
            _ => {
                let (kind, number) = word.strip_prefix("LIMIT_")?.split_once('=')?;
                let is_known = matches!(kind, "DEPTH" | "HEAP" | "MATCH" | "RECURSION");
                (is_known && number.parse::<u32>().ok()? <= MAX_LIMIT).then_some(Setting::Limit)?
            }
        })
    }
}

impl<'a, 'p> Parser<'a, 'p> {
    /// Reads the options that may begin a pattern, such as `(*UTF)`.
    pub fn leading_options(&mut self) -> Result<(), Error> {
        // Only the last newline convention holds, so `(*CR)(*LF)` is not refused.
        let mut other_newline = None;
        loop {
            let (start, before) = (self.cursor.offset(), self.cursor);
            let setting = self.cursor.eat("(*").then(|| Setting::named(self.starred_word()));
            let Some(setting) = setting.flatten().filter(|_| self.cursor.eat(")")) else {
                self.cursor = other_newline.map_or(before, |(_, end)| end);
                return other_newline.map_or(Ok(()), |(start, _)| self.refuse(start, &NEWLINES));
            };
            match setting {
                Setting::Utf | Setting::Ucp if self.reads_bytes() => {
                    return self.refuse(start, &UNICODE_IN_BYTES);
                }
                Setting::Utf => self.cursor.set(Flag::AsciiCase, false),
                Setting::Ucp => self.cursor.flags = letters::set(Pcre, before.flags, 'u', true),
                Setting::Flag(flag, on) => self.cursor.set(flag, on),
                Setting::Newline { is_lf } => {
                    other_newline = (!is_lf).then_some((start, self.cursor))
                }
                Setting::Limit if self.purpose == Purpose::Analysis => {
                    return self.refuse(start, &LIMITS);
                }
                Setting::Limit | Setting::Tuning => {}
                Setting::Refused(refusal) => return self.refuse(start, refusal),
            }
        }
    }

    /// Reads `*word:` or a whole verb, after the `(` at `start`.
    pub(super) fn starred(&mut self, start: u32) -> Result<Opening<'a>, Error> {
        self.cursor.take();
        let word = self.starred_word();
        let has_colon = self.cursor.eat(":");
        let look = |behind, negated| Ok(Opening::Look { behind, negated });
        let refusal = match word {
            _ if !has_colon => return self.verb(start, word, false),
            "atomic" => return Ok(Opening::Atomic),
            "pla" | "positive_lookahead" => return look(false, false),
            "nla" | "negative_lookahead" => return look(false, true),
            "plb" | "positive_lookbehind" => return look(true, false),
            "nlb" | "negative_lookbehind" => return look(true, true),
            "napla" | "non_atomic_positive_lookahead" => &NON_ATOMIC,
            "naplb" | "non_atomic_positive_lookbehind" => &NON_ATOMIC,
            "sr" | "script_run" | "asr" | "atomic_script_run" => &SCRIPT_RUNS,
            "scs" | "scan_substring" => &SUBSTRING_SCANS,
            _ => return self.verb(start, word, true),
        };
        self.refuse(start, refusal)
    }

    /// Reads the rest of `(*VERB)` or `(*VERB:name)`.
    fn verb(&mut self, start: u32, word: &str, has_colon: bool) -> Result<Opening<'a>, Error> {
        let name = self.cursor.take_while(|c| has_colon && c != ')');
        let is_closed = self.cursor.eat(")");
        let is_verb = matches!(
            word,
            "" | "MARK" | "F" | "FAIL" | "ACCEPT" | "COMMIT" | "PRUNE" | "SKIP" | "THEN"
        );
        let message = match word {
            _ if is_verb && !is_closed => "expected `)` after this verb",
            _ if is_verb && name.len() > MAX_MARK_LEN => "a verb's name may have at most 255 bytes",
            "" | "MARK" if name.is_empty() => "a mark needs a name, as in `(*MARK:a)`",
            // A repair could lose a mark, which the engine tells its caller of.
            _ if is_verb && self.purpose == Purpose::Analysis => return self.refuse(start, &VERBS),
            // Only `(*SKIP:name)` looks for a mark, and that is refused.
            "" | "MARK" => return Ok(Opening::Whole(Kind::Empty)),
            "F" | "FAIL" => return Ok(Opening::Whole(NEVER)),
            _ if is_verb => return self.refuse(start, &VERBS),
            _ if is_closed && !has_colon && Setting::named(word).is_some() => {
                "this must begin the pattern"
            }
            _ if word.starts_with("LIMIT_") => {
                "expected a limit that PCRE has, as in `(*LIMIT_MATCH=1000)`"
            }
            _ => "PCRE has no verb, option or group that is written like this",
        };
        self.fail(start, message)
    }

    fn starred_word(&mut self) -> &'p str {
        self.cursor.take_while(|c| c.is_ascii_alphanumeric() || "_=".contains(c))
    }
}
