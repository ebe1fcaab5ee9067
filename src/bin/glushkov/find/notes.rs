//! Why a search may have found less than was meant.

use glushkov::regex;

use super::args::Args;
use super::input::{Feature, Features};
use super::order::Outcome;
use super::patterns::Patterns;
use super::sequences::bases::Strand;
use crate::io::terminal::complain;

/// A list with a fault on every line gets no more notes than this.
const MOST_NOTES: usize = 10;
/// Gaps, stops and letters.
const IN_SEQUENCES: &str = "-.*ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const PROSITE: &str = "it looks like PROSITE's syntax; in a regex, leave out each `-`, and write \
                       `.` for `x`, `{4}` for `(4)` and `[^P]` for `{P}`";

pub fn print(patterns: &Patterns, args: &Args, outcome: &Outcome) {
    if args.no_messages || args.limit() == Some(0) {
        return;
    }
    let mut notes = (0..patterns.texts.len()).filter_map(|index| {
        let note = match args.sequences.fasta {
            true => on_motif(patterns, index, outcome),
            false => on_trailing_space(patterns, index, args),
        };
        Some(patterns.placed(index, format_args!("note: {}", note?)))
    });
    notes.by_ref().take(MOST_NOTES).for_each(complain);
    if let more @ 1.. = notes.count() {
        complain(format_args!("note: {more} more of the patterns have such a fault"));
    }
    if !outcome.found && !outcome.failed {
        name_options(patterns, args, outcome.features);
    }
}

/// Why a pattern cannot match a sequence.
fn on_motif(patterns: &Patterns, index: usize, outcome: &Outcome) -> Option<String> {
    let (text, name) = (&patterns.texts[index], &patterns.names[index]);
    // Most motifs of a long list are only letters, and need not be parsed for this.
    if text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return None;
    }
    let pattern = patterns.reading.bare().regex(text);
    let Some(part) = pattern.obstacle(IN_SEQUENCES) else {
        pattern.obstacle(IN_SEQUENCES.trim_start_matches('-'))?;
        let has_gaps = outcome.features.has(Feature::Gap);
        let cause = match is_prosite(text) {
            true if !(has_gaps && outcome.found) => PROSITE,
            false if !has_gaps => "no record has one",
            _ => return None,
        };
        return Some(format!("a `-` in `{name}` matches only a gap: {cause}"));
    };
    let cause = match part.strip_prefix('\\').filter(|rest| rest.trim().is_empty()).unwrap_or(part)
    {
        " " if text.ends_with(' ') => "it ends in a space, and a sequence has none".to_owned(),
        " " => "it has a space, and a sequence has none".to_owned(),
        "\t" | r"\t" => "it has a tab, and a sequence has none".to_owned(),
        "\n" | "\r" | r"\n" | r"\r" | r"\s" => {
            "a sequence is searched without its line breaks and other white space".to_owned()
        }
        "^" | r"\A" => format!("`{part}` is the start of the sequence, and marks no cut"),
        "$" | r"\z" | r"\Z" => format!("`{part}` is the end of the sequence, but more must follow"),
        _ if outcome.features.has(Feature::Stray) => return None,
        _ if is_prosite(text) => PROSITE.to_owned(),
        _ => format!("`{}` matches no letter, gap or stop", visible(part)),
    };
    Some(format!("`{name}` can never match a sequence: {cause}"))
}

/// What to add to the message for patterns that do not compile, as PROSITE's `{P}` does not.
pub fn on_error(patterns: &Patterns, args: &Args) -> String {
    let text = patterns.texts.iter().find(|text| args.sequences.fasta && is_prosite(text));
    text.map_or(String::new(), |text| format!("\nnote: `{text}`: {PROSITE}"))
}

fn is_prosite(pattern: &str) -> bool {
    let elements = regex!(
        r"(?x) ^ <? (?: (?: [A-Zx] | \[ [A-Z>]+ \] | \{ [A-Z]+ \} ) (?: \( [0-9,]+ \) )?
                        (?: - | >? \.? \s* $ ) ){3,} $"
    );
    elements.is_match(pattern)
}

/// A line of a list that ends in white space, which no editor shows.
fn on_trailing_space(patterns: &Patterns, index: usize, args: &Args) -> Option<String> {
    let mut arguments =
        args.regexp.iter().map(String::as_str).chain(args.pattern().and_then(|it| it.to_str()));
    let is_listed = patterns.in_files().contains(&index)
        || args.fixed_strings && arguments.any(|text| text.contains('\n'));
    let text = &patterns.texts[index];
    let last = text.chars().next_back().filter(|last| is_listed && last.is_whitespace())?;
    // In a regex it is meant if it is escaped, and under the flag `x` it means nothing.
    if !args.fixed_strings && regex!(r"\\\s$|\(\?[a-zA-Z]*x").is_match(text) {
        return None;
    }
    let what = match last {
        ' ' => "a space".to_owned(),
        '\t' => "a tab".to_owned(),
        _ => format!("the white space `{}`", last.escape_default()),
    };
    Some(format!("`{}` ends in {what}, which has to match too", patterns.names[index]))
}

/// Spells out what would look like a plain space, or like nothing.
fn visible(part: &str) -> String {
    let is_blank = part.chars().all(|c| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}'));
    if is_blank { part.escape_default().to_string() } else { part.to_owned() }
}

/// Names the options for want of which nothing may have been found.
fn name_options(patterns: &Patterns, args: &Args, features: Features) {
    let (texts, sequences) = (&patterns.texts, &args.sequences);
    if texts.is_empty() {
        complain("note: there is no pattern, since each file of `-f` is empty");
    }
    if features.has(Feature::MendedLineEnd) && texts.iter().any(|text| needs_return(text)) {
        complain(r"note: `\r\n` is searched as `\n`; `--binary` turns that off");
    }
    if features.has(Feature::Nucleotides) {
        if !sequences.iupac && texts.iter().any(|text| has_iupac_codes(text)) {
            complain(
                "note: a letter such as `N` or `W` matches only itself; `--iupac` reads it as a code",
            );
        }
    } else if features.has(Feature::Protein) && sequences.strands() == [Strand::Minus] {
        complain("note: the records are read as proteins, which have no minus strand");
    }
    if !args.empty && patterns.any_may_match_empty() {
        complain("note: matches of length zero are left out; `--empty` keeps them");
    }
}

/// Whether this is a motif with a letter that stands for several bases.
fn has_iupac_codes(pattern: &str) -> bool {
    regex!(r"(?i)^[ACGTU\d{,}]*[RYSWKMBDHVN][ACGTURYSWKMBDHVN\d{,}]*$").is_match(pattern)
}

/// Whether it names a carriage return that it does not just allow for, as `\r?` and `[^\r]` do.
fn needs_return(pattern: &str) -> bool {
    let token = regex!(
        r"(?xs) \[\^ (?: \\. | [^\]] )* \]
              | (?: \r | \\r | \\ (?: x0 | u000 | U0000000 ) [dD] | \\ [xuU] \{ 0* [dD] \} )
                (?: [?*] | (?<needed>) )
              | \\."
    );
    pattern.contains(['\r', '\\'])
        && token.captures_iter(pattern).any(|it| it.name("needed").is_some())
}
