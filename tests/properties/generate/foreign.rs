//! Patterns in the spelling of the backtracking engines, valid in some of them or in none.

use arbitrary::{Arbitrary, Unstructured};
use glushkov::testing::syntax::{Dialect, Options};

use super::dice::Dice;

// Each list is cut at white space. `␣` stands for a blank and `␤` for a line break.
const ATOMS: &str = r"a b a b . ^ $ k ſ é İ ı ß ᾳ σ 😀 1 ␣ ␤ #c␤ ] } { - \b \B \d \w \s";
const ESCAPES: &str = r"\D \W \S \h \H \v \V \R \N \X \C \K \G \A \z \Z \a \e \f \n \r \t \y \- \/ \é
    \cA \c1 \c \x41 \x4 \x \xE9 \x{e9} \x{␣41␣} \x{110000} \o{101} \o \u0041 \u{1F600} \uD83D \uDE00
    \uD83D\uDE00 \u12 \U0001F600 \U00110000 \N{U+41} \N{DASH} \N{2} \b{g} \0 \012 \0377 \400 \8 \Q \E
    \Qa.\E \Q\E \< \ [[:<:]] [[:>:]] [:alpha:]";
const REFERENCES: &str = r"\1 \1 \2 \11 \k<n> \k<m> \k{n} \k{␣n␣} \k'n' \k \k<1> \k<n \g1 \g{1} \g{-1}
    \g{+1} \g{n} \g{0} \g<1> \g (?P=n) (?P>n) (?1) (?-1) (?R) (?&n)";
/// Whatever has parentheses and no body.
const SETTINGS: &str = r"(?i) (?x) (?s) (?m) (?xx) (?-i) (?^) (?^i) (?n) (?J) (?U) (?u) (?iu) (?a) (?aD)
    (?aS) (?aW) (?aP) (?aT) (?ir) (?d) (?L) (?) (?-) (?#c) (?#\)) (?# (?C1) (*F) (*FAIL) (*SKIP) (*:m)";
const PROLOGUES: &str = r"(?i) (?x) (?i) (*UTF) (*UCP) (*CRLF) (*LF) (*ANY) (*BSR_ANYCRLF) (*BSR_UNICODE)
    (*NO_JIT) (*LIMIT_MATCH=9) (*NOTEMPTY) (*UTF8) (*CR)(*LF) (?xxx)";
const OPENINGS: &str = r"( ( ( (?: (?: (?> (?= (?! (?<= (?<= (?<! (?<n> (?<m> (?P<n> (?'n' (?<é$> (?<1>
    (?| (?i: (?-i: (?i-i: (?ii: (?-: (?x: (?s-m: (?au: (?-u: (?(1) (?* (?<* (?[ (*atomic: (*pla: (*nla:
    (*plb: (*nlb: (*napla: (*non_atomic_x: (*sr: (*scs: (?<\u006E> (?<\u{6D}> (?<\uD835\uDC9C>";
const REPEATS: &str = r"* + ? * + ? *? +? ?? *+ ++ ?+ {2} {0} {1,} {0,2} {2,3}? {2}+ {,2} {,} {␣1,␣2␣}
    {2,1} {70000} {3000000000} {9999999999} {1 ** {1}{2} ␣* *␣?";
const MEMBERS: &str = r"a b k a-z A-c z-a à-ÿ İ ſ 😀 😀-🙏 a-😀 - - -- && && &&& & ^ [ ] [b] [^b] [a-c] ␣ #
    !! ( | \b \d \w \W \s a-\d \d-a \q{ab} \1 \g \x00-\x{10FFFF} [.a.] [=a=] [:a\]:] [:";
const POSIX: &str =
    "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit none";
const PROPERTY_PREFIXES: &str = "Is Is In ^ sc= scx= Script= gc= General_Category= bc= blk= x=";
const PROPERTIES: &str = "L Lu Ll Lt Nd Zl Cs L& LC LD L1 all Any Greek greek Surrogate Xan Xsp Xwd Xuc
    ASCII Alnum Alpha Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit Alphabetic Assigned
    Control Emoji Emoji_Component Emoji_Modifier Emoji_Modifier_Base Emoji_Presentation
    Extended_Pictographic Hex_Digit Ideographic Join_Control Letter Lowercase Noncharacter_Code_Point
    Punctuation Titlecase Uppercase White_Space Word RGI_Emoji javaAlphabetic javaDefined javaDigit
    javaIdentifierIgnorable javaIdeographic javaISOControl javaJavaIdentifierPart
    javaJavaIdentifierStart javaLetter javaLowerCase javaMirrored javaSpaceChar javaTitleCase
    javaUnicodeIdentifierPart javaUnicodeIdentifierStart javaUpperCase javaWhitespace None
    Unknown CWKCF Sidetic bidiL";
const TEXT: &str = "a b a b aa A k K \u{212A} ſ é É İ i ı ß ᾼ ς 😀 1 ␣ ␤ - .";

/// A pattern for a dialect, the two ways to give it flags, and a text.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub pattern: String,
    /// Those of a search. Without a dialect they mean our own syntax.
    pub options: Options,
    /// The letters beside the pattern, for the analyser.
    pub letters: String,
    pub text: String,
}

impl<'a> Arbitrary<'a> for Foreign {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Foreign> {
        let dice = &mut Dice::new(bytes.bytes(bytes.len())?);
        let (dialect, known) = dice.pick(&[
            (Some(Dialect::Pcre), "i m s x n u D J U q"),
            (Some(Dialect::JavaScript), "i m s u v u v g q"),
            (Some(Dialect::Python), "i m s x a u L q"),
            (Some(Dialect::Java), "i m s x d u U q"),
            (None, "q"),
        ]);
        let unicode = dice.pick(&[None, None, Some(true), Some(false)]);
        let options = Options { dialect, unicode, possessive: dice.one_in(2), ..dice.options() };
        let letters = (0..dice.below(3)).map(|_| word(dice, known)).collect();
        let random = &mut Dice::then_random(&[], dice.below(256));
        let text = (0..random.below(12)).map(|_| word(random, TEXT)).collect();
        let pattern = match dice.one_in(16) {
            true => String::from_utf8_lossy(dice.bytes).into_owned(),
            false => pattern(dice),
        };
        Ok(Foreign { pattern, options, letters, text })
    }
}

/// A pattern whose parentheses pair up, unless a character is then taken out or the end cut off.
pub(super) fn pattern(dice: &mut Dice<'_>) -> String {
    let damage = dice.one_in(8).then(|| (dice.one_in(2), dice.below(256)));
    let mut pattern = if dice.one_in(6) { word(dice, PROLOGUES) } else { String::new() };
    pattern += &pieces(dice, 2);
    let mut characters: Vec<char> = pattern.chars().collect();
    match damage {
        Some((true, at)) => characters.truncate(at % characters.len()),
        Some((false, at)) => drop(characters.remove(at % characters.len())),
        None => {}
    }
    characters.into_iter().collect()
}

fn word(dice: &mut Dice<'_>, list: &str) -> String {
    let words: Vec<&str> = list.split_whitespace().collect();
    dice.pick(&words).replace('␣', " ").replace('␤', "\n")
}

fn pieces(dice: &mut Dice<'_>, depth: usize) -> String {
    let mut pattern = String::new();
    for _ in 0..dice.pick(&[1, 1, 2, 2, 3, 4]) {
        pattern += if dice.one_in(6) { "|" } else { "" };
        pattern += &match dice.below(16) {
            5 | 6 => word(dice, ESCAPES),
            7 => word(dice, REFERENCES),
            8 => word(dice, SETTINGS),
            9 => property(dice),
            10 | 11 => class(dice),
            12.. if depth > 0 => word(dice, OPENINGS) + &pieces(dice, depth - 1) + ")",
            _ => word(dice, ATOMS),
        };
        if dice.one_in(4) {
            pattern += &word(dice, REPEATS);
        }
    }
    pattern
}

fn property(dice: &mut Dice<'_>) -> String {
    let prefix = if dice.one_in(2) { word(dice, PROPERTY_PREFIXES) } else { String::new() };
    let (open, close) = dice.pick(&[("p{", "}"), ("p{", "}"), ("P{", "}"), ("p", "")]);
    format!(r"\{open}{prefix}{}{close}", word(dice, PROPERTIES))
}

fn class(dice: &mut Dice<'_>) -> String {
    let mut class = dice.pick(&["[", "[", "[^"]).to_owned();
    for _ in 0..dice.pick(&[1, 2, 3, 3, 5, 0]) {
        class += &match dice.below(12) {
            9 => word(dice, ESCAPES),
            10 => format!("[:{}{}:]", dice.pick(&["", "^"]), word(dice, POSIX)),
            11 => property(dice),
            _ => word(dice, MEMBERS),
        };
    }
    class + "]"
}
