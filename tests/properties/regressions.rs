//! Cases that have gone wrong, or that sit on an edge, under every plan.

use glushkov::testing::{Tuning, take_work};
use glushkov::{Nucleotides, Regex, RegexBuilder, bytes};

use crate::generate::Case;
use crate::{check, expect};

/// Quicker than the backtracker, for long texts.
fn agrees_with_the_plain_plan(pattern: &str, text: &str) {
    let answers = |tuning| {
        let regex = bytes::RegexBuilder::new(pattern).tuning(tuning).build().unwrap();
        let all = regex.find_overlapping_iter(text.as_bytes());
        all.chain(regex.find_iter(text.as_bytes())).map(|m| m.range()).collect::<Vec<_>>()
    };
    let expected = answers(Tuning::plain());
    assert!(!expected.is_empty(), "{pattern}");
    for tuning in Tuning::variants() {
        assert_eq!(answers(tuning), expected, "{pattern} under {tuning:?}");
    }
}

#[test]
fn starts_on_either_side_of_the_reach_of_a_lane() {
    for (pattern, unit) in [("xa{0,70}y", "a"), ("x[aé]+y", "é"), (r"\bx\w{31,33}y", "é")] {
        let lengths = (26..35).chain(53..66);
        let text: String = lengths.map(|len| format!("x{}y ", unit.repeat(len))).collect();
        expect(check::every_plan_against_backtracker, &Case::new(pattern, text.as_bytes()));
    }
}

#[test]
fn words_that_overlap_and_hold_one_another() {
    let text = "ushers, aaaaaaaaaaaaaaaaaaaa, she sells hishershe; это что-то. ".repeat(3);
    let many = "adacf|b1|b2|b3|b4|b5|b6|b7|b8|b9|c1|c2|c3|he|a";
    for pattern in ["he|she|his|hers", "aa|a|aaa", "что|то|это", "ushers, aaa|s, a|s", many]
    {
        expect(check::every_plan_against_backtracker, &Case::new(pattern, text.as_bytes()));
    }
}

#[test]
fn characters_of_three_bytes_and_their_invalid_neighbours() {
    let piece =
        ["漢字 한글 देव".as_bytes(), b"\xE0\x80\x80\xED\xA0\x80\xE6\xBC", "字€".as_bytes()].concat();
    for pattern in [r"\p{Han}+", r"\w{2}", "(?s).[^字]", r"\B\pL"] {
        let mut case = Case::new(pattern, b"");
        case.options.utf8 = false;
        expect(check::every_plan_against_backtracker, &case.with_text(&piece.repeat(9)));
    }
}

#[test]
fn backreferences_to_bases() {
    for pattern in
        [r"(?i)([ACT]{2})\1+", r"(W|t)\1", r"(?i)(Y)(?-i:\1)\1", r"(?i)(U|é)A?(?<=\1A)\1"]
    {
        for letters in [Nucleotides::Plain, Nucleotides::Iupac] {
            let mut case = Case::new(pattern, "ATauAUtuTUuTAuéAÉCcYyY".as_bytes());
            case.options.nucleotides = Some(letters);
            expect(check::every_plan_against_backtracker, &case);
        }
    }
}

#[test]
fn overlong_pairs_are_no_characters() {
    let piece = ["щи".as_bytes(), b"\xC0\xAF\xC1\x81\xD1", "é".as_bytes()].concat();
    for pattern in [r"\pL{2}", "(?s).[^и]", r"\B"] {
        let mut case = Case::new(pattern, b"");
        case.options.utf8 = false;
        expect(check::every_plan_against_backtracker, &case.with_text(&piece.repeat(19)));
    }
}

#[test]
fn counted_rows_of_classes() {
    let rounds = [0, 1, 2, 3, 6, 7, 9, 10, 20, 21];
    let text: String = rounds.map(|n| format!("x{}y ", "a1é".repeat(n))).concat();
    let many: String = ('a'..='z').map(|c| format!("(?:{c}1){{0,20}}é?")).collect();
    let (long, many) = (format!("x(?:{}){{1,3}}y", "[a1é]".repeat(15)), many + "y");
    for pattern in [r"x(?:a\dé){2,9}y", "x(?:[a1é]{3}){7,20}y", "(?:(a)1é){0,3}y", &long, &many]
    {
        agrees_with_the_plain_plan(pattern, &text);
    }
}

#[test]
fn only_the_last_round_of_a_long_exact_count_sets_its_groups() {
    let text = format!("{}b{}", "a".repeat(800), "é".repeat(790));
    for pattern in ["(([^b]{20}){13}){3}", "(?<=(([^b]{20}){13}){3})", "(?=(.(.){259}){3})b"] {
        expect(check::all_against_backtracker, &Case::new(pattern, text.as_bytes()));
    }
}

#[test]
fn a_needle_ends_a_text_of_any_length() {
    let dots = ".".repeat(150);
    for tuning in Tuning::variants() {
        for pattern in ["Qabcdefghijklm_Z", "Qabcdefghijklm_Z|Q.y|Xabc", "(?i)Q[a-m_]{14}Z"] {
            let regex = RegexBuilder::new(pattern).tuning(tuning).build().unwrap();
            for len in 0..dots.len() {
                let text = format!("{}Qabcdefghijklm_Z", &dots[..len]);
                assert_eq!(regex.find(&text).map(|m| m.range()), Some(len..len + 16), "{tuning:?}");
                assert!(!regex.is_match(&text[..len + 15]), "{tuning:?}");
            }
        }
    }
}

#[test]
fn long_runs_that_one_or_two_bytes_end() {
    let lengths = (255..265).chain([330, 400]);
    let text: String = lengths.map(|len| format!("<{0}={0}\n<{0}>{0}", "x".repeat(len))).collect();
    for pattern in ["(?-u)<.*\n", "(?-u)<[^>=]*[>=]", "(?-u)=[^>]*>"] {
        agrees_with_the_plain_plan(pattern, &text);
    }
}

#[test]
fn lookarounds_in_bit_streams_reach_past_a_chunk() {
    let text = format!("{0}1234567 a{0}{0}z 12 1234", " ".repeat(1020));
    for pattern in [r"(?<=\d)(?=(?:\d{3})+\b)", "a(?= *z)", "(?<=a *)z", "(?<=1(?<! 1)2|z )[13]"] {
        expect(check::every_plan_against_backtracker, &Case::new(pattern, text.as_bytes()));
    }
}

/// The empty branch always wins, so the lookahead between the other two is built and never asked.
#[test]
fn a_stream_ignores_a_lookahead_on_a_dropped_path() {
    let text = format!("aaaa{}", "~".repeat(200));
    for pattern in ["(?>|a{20}|a)a", "(?>|a+b|a)a", "(?>|(?=a{70})a)a"] {
        let case = Case { chunks: vec![1, 3], ..Case::new(pattern, text.as_bytes()) };
        expect(check::every_plan_against_backtracker, &case);
        assert!(Regex::new(pattern).unwrap().stream().is_ok(), "{pattern}");
    }
}

#[test]
fn a_backreference_that_is_repeated_no_times_limits_no_group() {
    for pattern in [r"\1{0}(a+(?>b|bc))", r"(a+)(b)(?=\1{0}\2)"] {
        expect(check::all_against_backtracker, &Case::new(pattern, b"aabbc ab"));
    }
}

/// The probes fire all along such a text, so their window never ends.
#[test]
fn a_long_fixed_gap_is_not_read_again_from_each_end() {
    let mut random = fastrand::Rng::with_seed(1);
    let text: String = (0..200_000).map(|_| random.char('a'..='b')).collect();
    let pairs = text.as_bytes().windows(1002).filter(|w| w[0] == b'a' && w[1001] == b'b').count();
    let regex = Regex::new("a.{1000}b").unwrap();
    assert_eq!(regex.find_overlapping_iter(&text).fold(0, |count, _| count + 1), pairs);
    assert!(take_work() < 2 * text.len() as u64);
}

/// Empty matches inside characters make the pattern read bytes, and its automaton large.
#[test]
fn a_unicode_class_read_as_bytes_is_linear_and_affordable_to_check() {
    let case = Case::new(r"\pL??", &b"\xF0\x9F\x98".repeat(7000));
    expect(check::linear, &case);
    let case = case.measured().unwrap();
    let outcome = check::plans_against_plain(&case.with_affordable(&case.text)).unwrap();
    assert!(matches!(outcome, check::Outcome::Checked { len: 100..2000, .. }));
}

#[test]
fn another_empty_pattern_is_no_longer_match() {
    let mut case =
        Case { patterns: ["", "", "a"].map(str::to_owned).into(), ..Case::new("", b"ba") };
    case.options.dialect = Some(glushkov::Dialect::Pcre);
    expect(check::every_plan_against_backtracker, &case);
}

#[test]
fn counters_take_over_while_a_run_looks_for_the_earliest_start() {
    let words = "adacf|dcaea|aceab|baaaaf|bbcfdb|cbcced|cebd|cbec|dcaf|dbdd|dadd|ae|aaaaaaaa|aa";
    let text = b"cbccbcaa\xc3\xa9c\xed\xa0\x80dcaeabaaaaf";
    let case = Case { patterns: ["a{2}", words].map(str::to_owned).into(), ..Case::new("", text) };
    expect(check::every_plan_against_backtracker, &case);
}

#[test]
fn a_dialect_gives_an_empty_match_only_once() {
    let mut case = Case::new("$", "中\u{85} ".as_bytes());
    (case.options.dialect, case.options.unicode) = (Some(glushkov::Dialect::Pcre), Some(true));
    expect(check::every_plan_against_backtracker, &case);
}

/// The `regex` crate finds the `z` here.
#[test]
fn a_line_feed_ends_no_line_beside_another_terminator() {
    let mut case = Case::new(r"(?-u:\>)|z(?m:$)", b"az\na");
    case.options.line_terminator = b';';
    expect(check::every_plan_against_backtracker, &case);
    let regex = glushkov::RegexBuilder::new(&case.patterns[0]).line_terminator(b';').build();
    assert_eq!(regex.unwrap().find("az\na").map(|found| found.range()), Some(2..2));
}

#[test]
fn a_stream_whose_pieces_are_shorter_than_any_match() {
    let case = Case { chunks: vec![3, 1000], ..Case::new("a{2}a{2}a{2}a{2}", b"aaaaaa") };
    expect(check::counters_against_backtracker, &case);
    expect(check::every_plan_against_backtracker, &case);
}
