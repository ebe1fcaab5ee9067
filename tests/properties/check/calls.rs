//! Macros that write a call once for `str` and `bytes`, and for this crate and `regex`.

/// Builds with the options of a case and any further builder calls.
macro_rules! build {
    ($builder:expr, $options:expr $(, $setting:ident($value:expr))*) => {{
        let builder = &mut $builder;
        $options.unicode.map(|yes| builder.unicode(yes));
        builder
            .case_insensitive($options.case_insensitive)
            .multi_line($options.multi_line)
            .dot_matches_new_line($options.dot_matches_new_line)
            .crlf($options.crlf)
            .swap_greed($options.swap_greed)
            .ignore_whitespace($options.ignore_whitespace)
            .octal($options.octal)
            .line_terminator($options.line_terminator)
            .nest_limit($options.nest_limit)
            $(.$setting($value))*
            .build()
    }};
}

/// The same for this crate, with the options that `regex` lacks.
macro_rules! build_ours {
    ($builder:expr, $options:expr $(, $setting:ident($value:expr))*) => {{
        let mut builder = $builder;
        $options.dialect.map(|dialect| builder.dialect(dialect));
        $options.nucleotides.map(|letters| builder.nucleotides(letters));
        $crate::check::calls::build!(builder, $options, possessive($options.possessive) $(, $setting($value))*)
    }};
}

/// Evaluates `body` with `api` naming a crate's root or its `bytes`, as the case asks, and `text`
/// of the type that goes with it.
macro_rules! with_api {
    ($krate:ident, $case:expr, |$api:ident, $text:ident| $body:expr) => {
        if $case.options.utf8 {
            use ::$krate as $api;
            let $text = $case.str();
            $body
        } else {
            use ::$krate::bytes as $api;
            let $text = &$case.text[..];
            $body
        }
    };
}

/// The answers to the calls that both crates have on a single regex.
macro_rules! leftmost_first {
    ($regex:expr, $text:expr, $at:expr) => {{
        let mut answers = Answers::default();
        answers.add_bool("is_match", $regex.is_match($text));
        answers.add_bool("is_match_at", $regex.is_match_at($text, $at));
        answers.add("find", $regex.find($text).map(|m| Row::span(m.range())));
        answers.add("find_at", $regex.find_at($text, $at).map(|m| Row::span(m.range())));
        answers.add("find_iter", $regex.find_iter($text).map(|m| Row::span(m.range())));
        for (call, found) in [
            ("captures_at", Vec::from_iter($regex.captures_at($text, $at))),
            ("captures_iter", Vec::from_iter($regex.captures_iter($text))),
        ] {
            let groups = found.iter().map(|groups| groups.iter().map(|m| Some(m?.range())));
            answers.add(call, groups.flat_map(Row::groups));
        }
        answers
    }};
}

/// The answers to the calls that both crates have on a set.
macro_rules! which_match {
    ($set:expr, $text:expr, $at:expr) => {{
        let mut answers = Answers::default();
        answers.add_bool("set.is_match", $set.is_match($text));
        answers.add("set.matches", $set.matches($text).iter().map(Row::number));
        answers.add("set.matches_at", $set.matches_at($text, $at).iter().map(Row::number));
        answers
    }};
}

pub(super) use {build, build_ours, leftmost_first, which_match, with_api};
