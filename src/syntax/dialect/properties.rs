//! `\p{…}`, whose names and cases differ in each dialect.

use std::sync::LazyLock;

use unicode_blocks::{UnicodeBlock, find_unicode_block};

use super::definitions::defined_class;
use super::derived::{CHANGES_WHEN_NFKC_CASEFOLDED, NO_SCRIPT, new_script};
use super::members::{PCRE_SPACE, PCRE_WORD};
use super::refusals::{BIDI_CLASSES, STRING_PROPERTIES};
use crate::syntax::Dialect::{Java, JavaScript, Pcre};
use crate::syntax::classes::{Classes, Stored};
use crate::syntax::options::Flag;
use crate::syntax::parser::Parser;
use crate::syntax::set::Set;
use crate::syntax::{Case, tables};

/// No text has a surrogate for a character.
const SURROGATE: &str = "[a&&b]";
const CATEGORIES: &str = "C Cc Cf Cn Co L LC Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi \
    Po Ps S Sc Sk Sm So Z Zl Zp Zs";
const BIDI_CLASS_NAMES: &str =
    "al an b bn cs en es et fsi l lre lri lro nsm on pdf pdi r rle rli rlo s ws";

/// Where the members of a property come from.
enum Source {
    /// A class in our own syntax.
    Defined(&'static str),
    /// Unicode's tables, by a name that our own syntax takes.
    Named(String),
    /// A script, and the characters of other scripts that it uses too.
    ExtendedScript(String),
    Block(UnicodeBlock),
}

impl<'a, 'p> Parser<'a, 'p> {
    /// Reads on from the `\p` or `\P` at `start`.
    pub(super) fn dialect_property(&mut self, start: u32, mut negated: bool) -> Stored<'a> {
        let braced = self.cursor.eat("{");
        let name_start = self.cursor.offset();
        while self.cursor.take_if(|c| c != '}').is_some() && braced {}
        let mut name = self.cursor.text_from(name_start);
        if braced && !self.cursor.eat("}") || !braced && self.is(JavaScript) {
            return self.fail(start, "expected a name in braces");
        }
        if self.is(Pcre)
            && let Some(rest) = name.trim_ascii_start().strip_prefix('^')
        {
            (name, negated) = (rest, !negated);
        }
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        if self.cursor.has(Flag::Sets) && starts(&["RGI_", "Basic_Emoji", "Emoji_Keycap_Sequence"])
        {
            return self.refuse(start, &STRING_PROPERTIES);
        }
        let any_case = self.cursor.has(Flag::IgnoreCase);
        let source = match self.options.dialect {
            Some(Pcre) if is_bidi_class(&loose(name)) => return self.refuse(start, &BIDI_CLASSES),
            Some(Java) => java(name, self.cursor.has(Flag::WideClasses), any_case),
            // Our own syntax would pass over an `Is`.
            Some(Pcre) if loose(name).starts_with("is") => None,
            Some(Pcre) => Some(pcre(&loose(name), any_case)),
            _ => javascript(name),
        };
        // Only JavaScript folds a property: under `u` its complement, and under `v` itself.
        let case = if self.is(JavaScript) { self.case() } else { Case::Exact };
        let (cursor, folds_first) = (&self.cursor, self.cursor.has(Flag::Sets));
        let members = |classes: &mut Classes<'a, 'p>| {
            let mut set = match source {
                Some(Source::Defined(members)) => Set::of(defined_class(members, false)),
                Some(Source::Named(name)) => classes.named(cursor, start, &name)?,
                Some(Source::ExtendedScript(name)) => {
                    let mut set = classes.named(cursor, start, &format!("sc={name}"))?;
                    set.union(classes.named(cursor, start, &format!("scx={name}"))?);
                    set
                }
                Some(Source::Block(block)) => char::from_u32(block.start())
                    .zip(char::from_u32(block.end()))
                    .into_iter()
                    .collect(),
                None => return Err(cursor.error_from(start, "unknown Unicode property")),
            };
            set = classes.folded_by(set, if folds_first { case } else { Case::Exact })?;
            if negated {
                set.negate(true);
            }
            classes.folded_by(set, if folds_first { Case::Exact } else { case })
        };
        self.classes.once(cursor, start, members)
    }
}

/// The name without its case and its separators.
fn loose(name: &str) -> String {
    let kept = name.chars().filter(|&c| !c.is_ascii_whitespace() && !"-_".contains(c));
    kept.map(|c| if c == ':' { '=' } else { c.to_ascii_lowercase() }).collect()
}

fn is_script(name: &str) -> bool {
    // This spares the look-up for the general categories, whose names are short.
    let is_long = name.len() > 2 || name.eq_ignore_ascii_case("Yi");
    is_long && tables::property(&format!("sc={name}")).is_ok()
}

fn is_unknown_script(name: &str) -> bool {
    matches!(&loose(name)[..], "unknown" | "zzzz")
}

/// PCRE also takes `bidiAL` for `bc=AL`.
fn is_bidi_class(name: &str) -> bool {
    let class = ["bc=", "bidiclass=", "bidi"].iter().find_map(|key| name.strip_prefix(key));
    class.is_some_and(|class| BIDI_CLASS_NAMES.split(' ').any(|known| known == class))
}

fn pcre(name: &str, any_case: bool) -> Source {
    Source::Defined(match name {
        "lu" | "ll" | "lt" if any_case => r"\p{LC}",
        "l&" | "lc" => r"\p{LC}",
        "cs" => SURROGATE,
        "xan" => r"[\pL\pN]",
        "xsp" | "xps" => PCRE_SPACE,
        "xwd" => PCRE_WORD,
        "xuc" => r"[$@`\xA0-\u{10FFFF}]",
        _ => {
            return match name.split_once('=') {
                None if is_unknown_script(name) => Source::Defined(NO_SCRIPT),
                Some(("sc" | "script" | "scx" | "scriptextensions", script))
                    if is_unknown_script(script) =>
                {
                    Source::Defined(NO_SCRIPT)
                }
                Some(("scx" | "scriptextensions", script)) => Source::ExtendedScript(script.into()),
                None if is_script(name) => Source::ExtendedScript(name.into()),
                _ => Source::Named(name.into()),
            };
        }
    })
}

fn javascript(name: &str) -> Option<Source> {
    let defined = match name.split_once('=').unwrap_or(("", name)) {
        ("" | "gc" | "General_Category", "Cs" | "Surrogate") => Some(SURROGATE),
        ("", "CWKCF" | "Changes_When_NFKC_Casefolded") => Some(CHANGES_WHEN_NFKC_CASEFOLDED),
        ("", value) if !is_script(value) => None,
        ("gc" | "General_Category", _) => None,
        ("sc" | "Script" | "scx" | "Script_Extensions", script) => match script {
            "Unknown" | "Zzzz" => Some(NO_SCRIPT),
            _ => new_script(script),
        },
        _ => return None,
    };
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "_=".contains(c));
    is_plain.then(|| defined.map_or_else(|| Source::Named(name.into()), Source::Defined))
}

/// With `wide`, the POSIX names go beyond ASCII.
fn java(name: &str, wide: bool, any_case: bool) -> Option<Source> {
    let script = |name: &str| match is_unknown_script(name) {
        true => Some(Source::Defined(NO_SCRIPT)),
        false => Some(Source::Named(format!("sc={name}"))),
    };
    if let Some((key, value)) = name.split_once('=') {
        return match key.to_ascii_lowercase().as_str() {
            "sc" | "script" => script(value),
            "blk" | "block" => java_block(value),
            "gc" | "general_category" => java_category(value, any_case),
            _ => None,
        };
    }
    if let Some(block) = name.strip_prefix("In") {
        return java_block(block);
    }
    match name.strip_prefix("Is") {
        Some(name) => java_binary(&name.to_ascii_lowercase(), any_case)
            .map(Source::Defined)
            .or_else(|| java_category(name, any_case))
            .or_else(|| script(name)),
        None => java_posix(&name.to_ascii_lowercase(), any_case)
            .filter(|_| wide)
            .map(Source::Defined)
            .or_else(|| java_category(name, any_case)),
    }
}

fn java_block(name: &str) -> Option<Source> {
    static BLOCKS: LazyLock<Vec<(String, UnicodeBlock)>> = LazyLock::new(|| {
        // Every block begins at a multiple of 16.
        let starts = (0..=char::MAX.into()).step_by(16).filter_map(char::from_u32);
        let mut blocks: Vec<UnicodeBlock> = starts.filter_map(find_unicode_block).collect();
        blocks.dedup();
        blocks.into_iter().map(|block| (loose(block.name()), block)).collect()
    });
    let name = loose(name);
    // Java also has the names that three blocks once had.
    let name = match name.as_str() {
        "greek" => "greekandcoptic",
        "cyrillicsupplementary" => "cyrillicsupplement",
        "combiningmarksforsymbols" => "combiningdiacriticalmarksforsymbols",
        "highsurrogates" | "highprivateusesurrogates" | "lowsurrogates" | "surrogatesarea" => {
            return Some(Source::Defined(SURROGATE));
        }
        name => name,
    };
    BLOCKS.iter().find(|block| block.0 == name).map(|block| Source::Block(block.1))
}

/// The POSIX names as they are under the flag `U`, or after `Is`.
fn java_posix(name: &str, any_case: bool) -> Option<&'static str> {
    Some(match name {
        "lower" | "upper" if any_case => r"\p{Cased}",
        "alnum" => r"[\p{Alphabetic}\d]",
        "alpha" => r"\p{Alphabetic}",
        "blank" => r"[\t\p{Zs}]",
        "cntrl" => r"\p{Cc}",
        "digit" => r"\d",
        "graph" => r"[^\pZ\p{Cc}\p{Cn}]",
        "lower" => r"\p{Lowercase}",
        "print" => r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]",
        "punct" => r"\pP",
        "space" => r"\s",
        "upper" => r"\p{Uppercase}",
        "xdigit" => r"[\d\p{Hex_Digit}]",
        _ => return None,
    })
}

/// The names that stand only after `Is`.
fn java_binary(name: &str, any_case: bool) -> Option<&'static str> {
    Some(match name {
        "lowercase" | "uppercase" | "titlecase" if any_case => r"\p{Cased}",
        "alphabetic" => r"\p{Alphabetic}",
        "assigned" => r"\P{Cn}",
        "control" => r"\p{Cc}",
        "emoji" => r"\p{Emoji}",
        "emoji_component" => r"\p{Emoji_Component}",
        "emoji_modifier" => r"\p{Emoji_Modifier}",
        "emoji_modifier_base" => r"\p{Emoji_Modifier_Base}",
        "emoji_presentation" => r"\p{Emoji_Presentation}",
        "extended_pictographic" => r"\p{Extended_Pictographic}",
        "hexdigit" | "hex_digit" => r"[\d\p{Hex_Digit}]",
        "ideographic" => r"\p{Ideographic}",
        "joincontrol" | "join_control" => r"\p{Join_Control}",
        "letter" => r"\pL",
        "lowercase" => r"\p{Lowercase}",
        "noncharactercodepoint" | "noncharacter_code_point" => r"\p{Noncharacter_Code_Point}",
        "punctuation" => r"\pP",
        "titlecase" => r"\p{Lt}",
        "uppercase" => r"\p{Uppercase}",
        "whitespace" | "white_space" => r"\s",
        "word" => r"\w",
        _ => return java_posix(name, any_case),
    })
}

/// The general categories, the POSIX names in ASCII, and the tests of `java.lang.Character`.
fn java_category(name: &str, any_case: bool) -> Option<Source> {
    Some(Source::Defined(match name {
        "Lu" | "Ll" | "Lt" if any_case => r"\p{LC}",
        "Lower" | "Upper" if any_case => "[[:alpha:]]",
        "javaLowerCase" | "javaUpperCase" | "javaTitleCase" if any_case => r"\p{Cased}",
        _ if CATEGORIES.split(' ').any(|category| category == name) => {
            return Some(Source::Named(format!("gc={name}")));
        }
        "Cs" => SURROGATE,
        "LD" | "javaLetterOrDigit" => r"[\pL\d]",
        "L1" => r"[\x00-\xFF]",
        "all" => r"\p{Any}",
        "ASCII" => "[[:ascii:]]",
        "Alnum" => "[[:alnum:]]",
        "Alpha" => "[[:alpha:]]",
        "Blank" => "[[:blank:]]",
        "Cntrl" => "[[:cntrl:]]",
        "Digit" => "[[:digit:]]",
        "Graph" => "[[:graph:]]",
        "Lower" => "[[:lower:]]",
        "Print" => "[[:print:]]",
        "Punct" => "[[:punct:]]",
        "Space" => "[[:space:]]",
        "Upper" => "[[:upper:]]",
        "XDigit" => "[[:xdigit:]]",
        "javaAlphabetic" => r"\p{Alphabetic}",
        "javaDefined" => r"\P{Cn}",
        "javaDigit" => r"\d",
        "javaIdentifierIgnorable" => r"[\x00-\x08\x0E-\x1B\x7F-\x9F\p{Cf}]",
        "javaIdeographic" => r"\p{Ideographic}",
        "javaISOControl" => r"\p{Cc}",
        "javaJavaIdentifierPart" => {
            r"[\pL\p{Nl}\p{Sc}\p{Pc}\d\p{Mc}\p{Mn}\x00-\x08\x0E-\x1B\x7F-\x9F\p{Cf}]"
        }
        "javaJavaIdentifierStart" => r"[\pL\p{Nl}\p{Sc}\p{Pc}]",
        "javaLetter" => r"\pL",
        "javaLowerCase" => r"\p{Lowercase}",
        "javaMirrored" => r"\p{Bidi_Mirrored}",
        "javaSpaceChar" => r"\pZ",
        "javaTitleCase" => r"\p{Lt}",
        "javaUnicodeIdentifierPart" => r"[\p{ID_Continue}\u2E2F\x00-\x08\x0E-\x1B\x7F-\x9F\p{Cf}]",
        "javaUnicodeIdentifierStart" => r"[\p{ID_Start}\u2E2F]",
        "javaUpperCase" => r"\p{Uppercase}",
        "javaWhitespace" => r"[\pZ\t-\r\x1C-\x1F--\xA0\u2007\u202F]",
        _ => return None,
    }))
}
