//! What is refused in a dialect, and what the default syntax says of a dialect's constructs.

use glushkov::testing::syntax::Dialect::{self, Java, JavaScript, Pcre, Python};
use glushkov::testing::syntax::{Bump, Error, Options, parse, parse_dialect};

fn of(dialect: Dialect) -> Options {
    Options { dialect: Some(dialect), ..Options::default() }
}

fn message(pattern: &str, options: Options) -> String {
    match parse(&Bump::new(), pattern, &options) {
        Err(Error::Invalid(message)) => message.to_string(),
        other => panic!("{pattern}: {other:?}"),
    }
}

#[test]
fn a_refusal_has_the_construct_its_place_and_what_works() {
    for (dialect, pattern, carets, construct, instead) in [
        (Pcre, "(a(?1)?b)", "  ^^^", "recursion", "write out the group"),
        (Pcre, "a(?R)?b", " ^^^", "recursion", "write out the group"),
        (Pcre, r"(a)\g<1>", "   ^^^", "recursion", "write out the group"),
        (Pcre, "(<)?a(?(1)>)", "     ^^^", "conditionals", "a branch for each case"),
        (Python, "(<)?a(?(1)>)", "     ^^^", "conditionals", "a branch for each case"),
        (Pcre, "a(*SKIP)b", " ^^^^^^^", "verbs", "atomic group"),
        (Pcre, "a(?C1)", " ^^^", "callouts", "atomic group"),
        (Pcre, r"\Ga", "^^", r"`\G`", "anchored search"),
        (Java, r"a|\G", "  ^^", r"`\G`", "anchored search"),
        (Pcre, r"a+\Kb", "  ^^", r"`\K`", "`(?<=x)y`"),
        (Pcre, "(*CRLF)a$", "^^^^^^^", "newline conventions", "spell the line ends out"),
        (Pcre, "(*LF)(*CR)(*UTF)", "     ^^^^^", "newline conventions", "spell the line ends"),
        (Pcre, "(*NOTEMPTY)a*", "^^^^^^^^^^^", "empty matches", "`a+`"),
        (Pcre, "(*NOTEMPTY_ATSTART)", "^^^^^^^^^^^^^^^^^^^", "empty matches", "`a+`"),
        (Pcre, "(*TURKISH_CASING)", "^^^^^^^^^^^^^^^^^", "Turkish", "[iİ]"),
        (Pcre, "(a)(*scs:(1)a)", "   ^^^^^^", "scans of a group", "lookahead"),
        (Pcre, r"\p{bidiAL}", "^^^^^^^^^^", "bidirectional", "a script"),
        (Pcre, "(*napla:a)", "^^^^^^^^", "non-atomic", "`(?=…)`"),
        (Pcre, "(*sr:a)", "^^^^^", "script runs", "a branch for each script"),
        (Pcre, r"a\C", " ^^", "code units", "search bytes"),
        (Pcre, r"(?J)(?<n>a)(?<n>b)\k<n>", "                  ^^^^^", "several groups", "number"),
        (Python, r"\N{DIGIT ONE}", "^^", "by name", "its code"),
        (Java, r"\b{g}", "^^^^^", "grapheme boundaries", r"`\X`"),
    ] {
        let message = message(pattern, of(dialect));
        let head =
            format!("regex parse error:\n    {pattern}\n    {carets}\nerror: a search cannot run ");
        let said = message.strip_prefix(&head).unwrap_or_else(|| panic!("{message}"));
        assert!(said.contains(construct) && said.contains(instead), "{message}");
    }
}

#[test]
fn what_pcre_rejects_after_a_star_is_not_called_a_verb_that_we_lack() {
    for (pattern, words) in [
        ("a(*UTF8)", "must begin the pattern"),
        ("(?i)(*CRLF)", "must begin the pattern"),
        ("a(*LIMIT_MATCH=9)", "must begin the pattern"),
        ("(*LIMIT_MATCH=)", "expected a limit"),
        ("(*UTF16)", "PCRE has no verb"),
        ("(*sr)", "PCRE has no verb"),
        ("(*MARK)", "needs a name"),
        ("(*SKIP", "expected `)`"),
        ("(*:a)+", "nothing to repeat"),
    ] {
        let message = message(pattern, of(Pcre));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_analyser_declines_marks_and_limits() {
    for (pattern, what) in
        [("a(*:m)", "verbs and callouts"), ("(*LIMIT_MATCH=9)a", "PCRE's limits on a search")]
    {
        let error = parse_dialect(&Bump::new(), pattern, Pcre, "").err();
        assert_eq!(error, Some(Error::Unsupported(what)));
    }
}

#[test]
fn an_option_that_a_dialect_has_no_place_for_is_refused() {
    for dialect in [Pcre, JavaScript, Python, Java] {
        for (options, name) in [
            (Options { crlf: true, ..of(dialect) }, "`crlf`"),
            (Options { line_terminator: 0, ..of(dialect) }, "`line_terminator`"),
            (Options { octal: true, ..of(dialect) }, "`octal`"),
        ] {
            assert!(message("a", options).contains(name));
        }
    }
    let bytes = Options { unicode: Some(false), utf8: false, ..of(Pcre) };
    assert!(message("(*UTF)a", bytes).contains("`unicode` unset"));
    assert!(message("(*UTF8)a", bytes).contains("`unicode` unset"));
    assert!(message(r"\x{100}", bytes).contains("no byte has this code"));
}

#[test]
fn the_limits_hold_in_a_dialect() {
    for dialect in [Pcre, JavaScript, Python, Java] {
        let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
        let deepest = Options { nest_limit: u32::MAX, ..of(dialect) };
        assert!(parse(&Bump::new(), &nested(500), &deepest).is_ok());
        let rewritten = Options { within_lines: true, ..deepest };
        assert!(parse(&Bump::new(), &nested(500), &rewritten).is_ok());
        assert!(message(&nested(100_000), deepest).ends_with("limit of 500"));
        let small = Options { size_limit: 1200, ..of(dialect) };
        assert_eq!(parse(&Bump::new(), &"a".repeat(100), &small).err(), Some(Error::TooBig(1200)));
    }
    let deepest = Options { nest_limit: u32::MAX, ..of(Java) };
    assert!(message(&("(".repeat(499) + &"[".repeat(999)), deepest).ends_with("limit of 500"));
    // Each stands for dozens of nodes.
    let small = Options { size_limit: 1200, ..of(Pcre) };
    assert_eq!(parse(&Bump::new(), &r"\X".repeat(10), &small).err(), Some(Error::TooBig(1200)));
}

#[test]
fn the_default_syntax_names_the_dialect_that_has_a_construct() {
    for (pattern, dialects) in [
        (r"a\h", "PCRE and Java"),
        (r"[\h]", "PCRE and Java"),
        (r"\R", "PCRE and Java"),
        (r"\Q.\E", "PCRE and Java"),
        (r"\e", "PCRE and Java"),
        (r"\X", "PCRE and Java"),
        (r"\N", "PCRE dialect"),
        (r"(a)\g1", "PCRE dialect"),
        (r"\Z", "PCRE, Python and Java"),
        (r"\cJ", "PCRE, JavaScript and Java"),
        (r"[\b]", "PCRE, JavaScript and Python"),
        ("a{,3}", "PCRE and Python"),
        ("a{b}", "PCRE, JavaScript and Python"),
        ("{b}", "PCRE, JavaScript and Python"),
        ("[^]", "JavaScript"),
        (r"[\w-.]", "JavaScript and Java"),
        (r"\0", "every dialect"),
        ("(?#c)", "PCRE and Python"),
        ("(?|a)", "PCRE dialect"),
        ("(*UTF)", "PCRE dialect"),
        ("(?a)", "PCRE and Python"),
    ] {
        let message = message(pattern, Options::default());
        assert!(message.contains(dialects), "{message}");
    }
    for (pattern, words) in
        [(r"a\Kb", "lookbehind"), ("(a)(?1)", "recursion"), ("(?(1)a)", "conditionals")]
    {
        assert!(message(pattern, Options::default()).contains(words), "{pattern}");
    }
}
