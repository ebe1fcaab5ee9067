//! Where a real engine is known to answer otherwise. docs/dialects.md lists each of these.

use glushkov::regex;
use glushkov::testing::syntax::Dialect::{Java, JavaScript, Pcre, Python};
use glushkov::testing::syntax::{Bump, Extension, Kind, Node, Order, Tree, parse_dialect};

use crate::case::{Case, Matches, offsets};
use crate::contestants::Contestant;

/// Whether it is known that only one side takes the pattern. `is_valid` is the engine's view.
pub fn in_pattern(contestant: Contestant, case: &Case, is_valid: bool) -> bool {
    let has = |piece: &str| case.pattern.contains(piece);
    let has_lookbehind = has("(?<=") || has("(?<!");
    match case.dialect {
        Java if is_splice(case) => true,
        _ if is_valid => false,
        _ if has_loose_name(case) => true,
        Java if has("&&]") => true,
        // A lookbehind here may have any length. The analyser works lengths out, but not that of
        // a backreference in PCRE and Python.
        Java if has_lookbehind => contestant != Contestant::Analyser,
        Pcre | Python
            if has_lookbehind
                && (has_backreference(case) || contestant != Contestant::Analyser) =>
        {
            true
        }
        // Before 10.45, `\x` with no digit was a zero byte.
        Pcre => case
            .pattern
            .split(r"\x")
            .skip(1)
            .any(|rest| !rest.starts_with(|c: char| c.is_ascii_hexdigit() || c == '{')),
        // An option here is only the flags' first state.
        Python => (case.has('a') || has("a)")) && has("u)"),
        _ => false,
    }
}

/// Whether it is known that the matches in `text` differ in this way.
pub fn in_matches(
    contestant: Contestant,
    case: &Case,
    text: &str,
    ours: &Matches,
    theirs: &Matches,
) -> bool {
    let has = |piece: &str| case.pattern.contains(piece);
    if contestant == Contestant::Linear && lacks_kept_groups(case, ours, theirs) {
        return true;
    }
    match case.dialect {
        // PCRE2 can take a `^` in a group under `{0}` for an anchor of the whole pattern.
        Pcre if has("){0}") && has("|^") && theirs.len() < ours.len() => true,
        // Without the flag `u`, the analyser reads a pattern as PHP does, with only ASCII's cases.
        Pcre => {
            contestant == Contestant::Analyser
                && !case.has('u')
                && (case.has('i') || has("i:") || has("i)"))
                && !(text.is_ascii() && case.pattern.is_ascii())
        }
        JavaScript => {
            // V8 can lose the flag of `(?i:…)` or `(?-i:…)` in a branch, or take it to one outside.
            has("i:") && has_choice(case) && format!("{text}{}", case.pattern).contains('A')
                || contestant != Contestant::Analyser
                    && !case.has('u')
                    && (has_two_units(text) || has_two_units(&case.pattern) || has(r"\ud83d"))
                || splits_character(text, theirs)
        }
        Java => {
            // For `\b`, a combining mark after a letter or a digit is a word character.
            let has_mark = (has(r"\b") || has(r"\B")) && text.contains('\u{301}');
            has_mark
                || has_odd_operand(case)
                || is_splice(case)
                || splits_character(text, theirs)
                || has_stale_groups(case, ours, theirs)
        }
        _ => false,
    }
}

/// Whether it is known that the class of `case` differs on `c`.
pub fn in_class(contestant: Contestant, case: &Case, c: char) -> bool {
    match case.dialect {
        // PCRE2 leaves out the mirrored characters that have no partner.
        Pcre if case.pattern.starts_with(r"\p{Bidi_M") => {
            regex!(r"\p{Bidi_M}").is_match(&c.to_string())
        }
        Pcre => {
            contestant == Contestant::Analyser
                && case.flags == "i"
                && !(c.is_ascii() && case.pattern.is_ascii())
        }
        // Under `v`, V8 does not fold `\p{ASCII}`, against the standard.
        JavaScript if case.flags == "iv" && case.pattern == r"\p{ASCII}" => "ſ\u{212A}".contains(c),
        JavaScript => has_changed_in_unicode_17(&case.pattern, c),
        // A lone `ß` misses `ẞ`, which it matches as part of a word.
        Java => c == 'ẞ' && matches!(&case.pattern[..], "ß" | "[ß!]"),
        _ => false,
    }
}

fn has_changed_in_unicode_17(class: &str, c: char) -> bool {
    let changed = match class.trim_start_matches(r"\p{").split(['=', '}']).next() {
        Some("scx" | "Script_Extensions") => {
            regex!(r"[\u0306\u0308\u0320\u0323\u0331\u0951\u0952\u1CD5-\u1CED]")
        }
        Some("Dia" | "Diacritic") => regex!(r"[\u05A2\u05C5\u05C7\u1D9B-\u1DBE]"),
        Some("ExtPict" | "Extended_Pictographic") => regex!(r"[\p{ExtPict}--\p{Emoji}]"),
        Some(name) if name.starts_with("CW") || name.starts_with("Changes_") => {
            regex!(r"[\uA7D3\uA7D5]")
        }
        // This small letter became an other letter.
        _ => return c == 'ʕ',
    };
    changed.is_match(&c.to_string())
}

fn has_backreference(case: &Case) -> bool {
    (1..10).any(|group| case.pattern.contains(&format!(r"\{group}")))
}

/// Whether a property is spelled otherwise than Unicode does.
fn has_loose_name(case: &Case) -> bool {
    let names = case.pattern.split(r"\p{").skip(1).chain(case.pattern.split(r"\P{").skip(1));
    names.filter_map(|rest| rest.split('}').next()).any(|name| {
        name.contains(['-', ' ', ':', '!'])
            || name.rsplit('=').take(1).any(|it| it.starts_with(char::is_lowercase))
    })
}

/// Java misreads `&&` with nothing after it, and any `&` but a plain `&&` after `&&[…]`.
fn has_odd_operand(case: &Case) -> bool {
    let after_nested = case.pattern.split("&&[").skip(1).filter_map(|rest| rest.split_once(']'));
    let mut rests = after_nested.filter_map(|(_, rest)| rest.split(']').next());
    case.pattern.contains("&&]") || rests.any(|rest| rest.contains('&') && !rest.starts_with("&&"))
}

fn has_choice(case: &Case) -> bool {
    case.pattern.replace("(?", "").contains(['|', '*', '+', '?', '{'])
}

/// Java expands a quote before it reads the pattern, so that one can complete an escape.
fn is_splice(case: &Case) -> bool {
    [r"\x\Q", r"\x4\Q", r"\c\Q"].iter().any(|splice| case.pattern.contains(splice))
}

fn has_two_units(text: &str) -> bool {
    text.chars().any(|c| c.len_utf16() == 2)
}

/// Whether a match begins or ends between the two units of a character.
fn splits_character(text: &str, matches: &Matches) -> bool {
    let units = offsets(text, char::len_utf16);
    let is_edge =
        |at: usize| at == units[text.len()] || text.char_indices().any(|(i, _)| units[i] == at);
    matches.iter().flatten().flatten().any(|range| !is_edge(range.start) || !is_edge(range.end))
}

/// Whether the answers differ only by groups that Java may get wrong, or a backreference reads one.
fn has_stale_groups(case: &Case, ours: &Matches, theirs: &Matches) -> bool {
    let arena = Bump::new();
    let Ok(Tree { root, .. }) = parse_dialect(&arena, &case.pattern, Java, case.flags) else {
        return false;
    };
    let mut stale = Vec::new();
    stale_groups(&root, false, false, &mut stale);
    let mut is_read = false;
    root.walk(&mut |node| {
        is_read |= matches!(node.kind, Kind::Extension(Extension::Backreference { group, .. }) if stale.contains(group));
    });
    is_read || without(ours, &stale) == without(theirs, &stale)
}

fn without(matches: &Matches, groups: &[u32]) -> Matches {
    let mut matches = matches.clone();
    matches.iter_mut().for_each(|found| groups.iter().for_each(|&i| found[i as usize] = None));
    matches
}

/// Whether the answers differ only by groups in a repeated lookbehind of varying length.
fn lacks_kept_groups(case: &Case, ours: &Matches, theirs: &Matches) -> bool {
    let (arena, mut groups) = (Bump::new(), Vec::new());
    let Ok(tree) = Contestant::Linear.tree(&arena, case) else { return false };
    tree.root.walk(&mut |node| {
        let Kind::Repeat(repeat) = node.kind else { return };
        repeat.body.walk(&mut |node| match node.kind {
            Kind::Look(look)
                if look.order != Order::Backward
                    && look.body.width().min < look.body.width().max =>
            {
                look.body.walk(&mut |node| {
                    if let Kind::Group(group) = node.kind {
                        groups.extend(group.index)
                    }
                });
            }
            _ => {}
        });
    });
    without(ours, &groups) == without(theirs, &groups)
}

/// Java matches the body of an atomic group, of a lookaround and of a repeat with no choice in it
/// apart from the rest, and does not unset its groups when the rest fails. Such a repeat also sets
/// its own group last of all, over what a later round of an outer loop has set, and not for an
/// empty backreference.
fn stale_groups(node: &Node<'_>, mut is_apart: bool, mut in_loop: bool, stale: &mut Vec<u32>) {
    let mut children = node.children();
    match node.kind {
        Kind::Group(group) => stale.extend(group.index.filter(|_| is_apart)),
        Kind::Look(_) | Kind::Extension(Extension::Atomic(_)) => is_apart = true,
        Kind::Repeat(repeat) if (repeat.min, repeat.max) != (0, Some(1)) => {
            if let Kind::Group(group) = repeat.body.kind
                && has_no_choice(&group.body)
            {
                let may_be_empty = group.body.has_backreference() && group.body.width().min == 0;
                stale.extend(group.index.filter(|_| is_apart || in_loop || may_be_empty));
                (children, is_apart) = (repeat.body.children(), true);
            }
            in_loop = true;
        }
        _ => {}
    }
    children.iter().for_each(|child| stale_groups(child, is_apart, in_loop, stale));
}

fn has_no_choice(node: &Node<'_>) -> bool {
    match node.kind {
        Kind::Look(_) => true,
        Kind::Alternation(_) => false,
        Kind::Repeat(repeat) if repeat.max != Some(repeat.min) => false,
        _ => node.children().iter().all(has_no_choice),
    }
}
