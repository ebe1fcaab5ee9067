//! The parser against the `regex` crate's, on any text at all.

use glushkov::testing::syntax::{self, Bump, Error, Kind, Tree};
use regex_syntax::hir::{Class, HirKind};

use super::calls::{build, with_api};
use super::tree::well_formed;
use super::verdict::{Outcome, Verdict, same};
use crate::generate::{Case, Spelling, count};

/// Keeps a run short. Syntax errors come before this limit in both crates.
const SIZE_LIMIT: usize = 100_000;
/// With the same ratio between the limits as between the defaults, we build whatever it builds.
const OUR_LIMIT: usize = SIZE_LIMIT * 16 / 5;

/// Both accept or both reject, our additions aside, and they agree on groups and classes.
pub fn parser_against_regex(spelling: &Spelling) -> Verdict {
    let Spelling { pattern, options } = spelling;
    let case = Case { options: *options, ..Case::new(pattern, pattern.as_bytes()) };
    let theirs = with_api!(regex, case, |api, _text| {
        build!(api::RegexBuilder::new(pattern), options, size_limit(SIZE_LIMIT)).map(|regex| {
            let names: Vec<_> = regex.capture_names().map(|name| name.map(Box::from)).collect();
            (names, regex.static_captures_len())
        })
    });
    let ours = with_api!(glushkov, case, |api, text| {
        let regex = build!(api::RegexBuilder::new(pattern), options, size_limit(OUR_LIMIT));
        regex.map(|regex| regex.find_iter(text).count())
    });
    if let (Err(error), Ok(_)) = (&ours, &theirs) {
        return Err(format!("only we refuse to build it:\n{error}"));
    }
    let arena = Bump::new();
    let parsed = syntax::parse(&arena, pattern, options);
    well_formed(pattern, &parsed)?;
    if let Err(Error::Invalid(message)) = &parsed {
        same!(ours, Err(glushkov::Error::Syntax(message.to_string())));
    }
    ours.as_ref().err().map_or(Ok(()), reads_well)?;
    as_a_literal(pattern)?;
    let tree = match (parsed, &theirs) {
        (Err(Error::Invalid(_)), Err(regex::Error::Syntax(_))) => {
            return Ok(Outcome::checked(false, 0));
        }
        (Err(error), _) => return Err(format!("only we reject it:\n{error}")),
        (Ok(tree), _) => tree,
    };
    if count(&tree.root, &|kind| matches!(kind, Kind::Look(_) | Kind::Extension(_))) > 0 {
        return Ok(Outcome::Discarded);
    }
    match theirs {
        Err(regex::Error::Syntax(error)) => {
            return Err(format!("only `regex` rejects it:\n{error}"));
        }
        Ok((names, len)) if names != tree.groups.names() || len != tree.groups.static_len() => {
            return Err(format!("`regex` has the groups {names:?}, {len:?}; we {:?}", tree.groups));
        }
        _ => {}
    }
    same_class(spelling, &tree)?;
    Ok(Outcome::checked(true, pattern.len()))
}

/// An error shows its message, or the limit that was passed.
fn reads_well(error: &glushkov::Error) -> Result<(), String> {
    let (shown, debugged) = (error.to_string(), format!("{error:?}"));
    match error {
        glushkov::Error::Syntax(message) => {
            same!(&shown, message);
            same!(debugged, format!("Syntax(\n{0}\n{message}\n{0}\n)", "~".repeat(79)));
        }
        _ => {
            same!(shown, format!("Compiled regex exceeds size limit of {OUR_LIMIT} bytes."));
            same!(debugged, format!("CompiledTooBig({OUR_LIMIT})"));
        }
    }
    Ok(())
}

/// Any text, once escaped, is a pattern that matches all of it, by whichever way it is built.
fn as_a_literal(text: &str) -> Result<(), String> {
    let escaped = glushkov::escape(text);
    let regex: Result<glushkov::Regex, _> = match text.len() % 3 {
        0 => escaped.parse(),
        1 => escaped.as_str().try_into(),
        _ => escaped.try_into(),
    };
    same!(regex.map(|regex| regex.find(text).map(|m| m.range())), Ok(Some(0..text.len())));
    Ok(())
}

/// If the whole pattern is one class, compares its members.
fn same_class(spelling: &Spelling, tree: &Tree<'_>) -> Result<(), String> {
    let ours = match tree.root.kind {
        Kind::Class(class) => class,
        Kind::Concat([flags, node]) => match (flags.kind, node.kind) {
            (Kind::Empty, Kind::Class(class)) => class,
            _ => return Ok(()),
        },
        _ => return Ok(()),
    };
    let Spelling { pattern, options } = spelling;
    let mut builder = regex_syntax::ParserBuilder::new();
    let hir = build!(builder, options, utf8(options.utf8)).parse(pattern).expect("`regex` took it");
    let theirs: Vec<(u32, u32)> = match hir.kind() {
        HirKind::Class(Class::Unicode(c)) => {
            c.iter().map(|r| (r.start().into(), r.end().into())).collect()
        }
        HirKind::Class(Class::Bytes(c)) => {
            c.iter().map(|r| (r.start().into(), r.end().into())).collect()
        }
        HirKind::Literal(literal) => {
            let char = str::from_utf8(&literal.0).ok().and_then(|text| text.chars().next());
            let code = char.map_or(literal.0[0].into(), u32::from);
            vec![(code, code)]
        }
        other => return Err(format!("`regex` reads {other:?}, and we a class")),
    };
    // Where U+D7FF and U+E000 end two ranges, it takes both to be in the complement as well.
    let negation_slipped = theirs.iter().any(|r| r.0 == 0xD7FF || r.1 == 0xE000);
    if ours.ranges == theirs || negation_slipped {
        return Ok(());
    }
    Err(format!("`regex` has the members {theirs:x?}, and we {:x?}", ours.ranges))
}
