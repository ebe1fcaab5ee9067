//! Patterns that are mostly counted repeats, on texts in which many of their rounds fit.

use arbitrary::{Arbitrary, Unstructured};
use glushkov::testing::syntax::Dialect::JavaScript;
use glushkov::testing::syntax::{Bump, Options};

use super::case::Case;
use super::dice::Dice;
use super::limits;
use super::scale::{COSTLY, MEDIUM};

#[rustfmt::skip]
const ROWS: &[&str] = &[
    "a", "b", ".", ".", "[ab]", "[ab]", "[^b]", "[aé]", "(?:a.)", "(?:[ab][^c])", "(?:..b)",
    "(?:.{2})", "(.)", "(?:([ab]).)", "(?:a?)", "(?:.??)", "(?:[ab]{1,2})", "(?:.{2,3})", "(?:a*)",
    "(?:.{1,3}?)",
];
#[rustfmt::skip]
const PLAIN: &[&str] = &[
    "a", "b", "c", "a", "b", ".", ".*", "a+", "b*?", "[ab]*", "b?", "(?m:^)", "$", "(a|)", "(?:aa)+",
    "(?:...)*", "[^c]*", "(?>ab|a)",
];
const LETTERS: &[&[&str]] = &[
    &["a", "b"],
    &["a", "a", "a", "a", "a", "b"],
    &["a", "b", "a", "b", "a", "b", "c"],
    &["a", "b", "a", "b", "a", "a", "c", "é", "—", "\n"],
];

/// A case in which counters do most of the work, if the plan is `small`.
#[derive(Clone, Debug)]
pub struct Counted(pub Case);

/// The same with longer counts and texts, on which a cost that grows with either shows.
#[derive(Clone, Debug)]
pub struct Costly(pub Case);

impl<'a> Arbitrary<'a> for Counted {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Counted> {
        let dice = &mut Dice::new(bytes.bytes(bytes.len())?);
        let (seed, text_seed, at) = (dice.below(1 << 16) as u64, dice.below(256), dice.below(9));
        let chunks = vec![dice.below(4), dice.pick(&[1000, 1, 3, 7, 30])];
        let window = (dice.pick(&[usize::MAX, 0]), dice.pick(&[999, 3, 7, 20, 50]));
        let (len, letters) = (dice.pick(&[6, 20, 40, 90, 200]), dice.pick(LETTERS));
        let Options { dialect, utf8, .. } = dice.options_of_any_syntax();
        let options = Options { dialect, utf8, possessive: true, ..Options::default() };
        let blank =
            Case { options, at, window, chunks, seed, scale: &MEDIUM, ..Case::new("a{2}", b"") };
        let case = Writer { dice, options, stretch: 1 }.patterns(blank);
        let dice = &mut Dice::then_random(dice.bytes, text_seed);
        let text = String::from_iter((0..len).map(|_| dice.pick(letters)));
        Ok(Counted(case.with_affordable(text.as_bytes())))
    }
}

impl<'a> Arbitrary<'a> for Costly {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Costly> {
        let dice = &mut Dice::new(bytes.bytes(bytes.len())?);
        let (seed, text_seed) = (dice.below(256) as u64, dice.below(256));
        let chunks = vec![dice.pick(&[1, 3, 16, 50, 300]), dice.pick(&[1, 3, 16, 50, 300])];
        let (len, letters) = (dice.pick(&[300, 600, 1200]), dice.pick(LETTERS));
        let (period, stretch) = (dice.pick(&[1, 2, 3, 7, 30, len]), dice.pick(&[4, 8, 16]));
        let Options { dialect, .. } = dice.options_of_any_syntax();
        let options = Options { dialect, utf8: false, possessive: true, ..Options::default() };
        let blank = Case { options, chunks, seed, scale: &COSTLY, ..Case::new("a{2}", b"") };
        let case = Writer { dice, options, stretch }.patterns(blank);
        let dice = &mut Dice::then_random(dice.bytes, text_seed);
        let pump = Vec::from_iter((0..period).map(|_| dice.pick(letters)));
        let mut text = Vec::from_iter(pump.into_iter().cycle().take(len));
        for _ in 0..dice.below(4) {
            text[dice.below(len)] = dice.pick(&["a", "b", "c", "\n"]);
        }
        Ok(Costly(case.with_affordable(text.concat().as_bytes())))
    }
}

struct Writer<'d, 'a> {
    dice: &'d mut Dice<'a>,
    options: Options,
    /// What the counts are multiplied by.
    stretch: usize,
}

impl Writer<'_, '_> {
    /// `blank` with new patterns, unless they are too large or have no judge.
    fn patterns(&mut self, blank: Case) -> Case {
        let count = self.dice.pick(&[1, 1, 1, 2, 3]);
        let case = Case { patterns: (0..count).map(|_| self.pattern()).collect(), ..blank.clone() };
        let is_judged = !case.trees(&Bump::new()).iter().any(limits::forgets_a_group);
        case.measured().filter(|_| is_judged).unwrap_or(blank)
    }

    fn pattern(&mut self) -> String {
        if !self.dice.one_in(6) {
            return self.alternation(2);
        }
        let group = self.dice.pick(&["([ab])", "(a|bb)", "([ab]){2,9}", "(a{2,4})", "(a)?"]);
        format!(r"{group}(?:{})\1(?:{})", self.alternation(1), self.alternation(0))
    }

    fn alternation(&mut self, depth: usize) -> String {
        let branches = (0..self.dice.pick(&[1, 1, 1, 2])).map(|_| {
            String::from_iter((0..self.dice.between(1, 2 + depth)).map(|_| self.item(depth)))
        });
        Vec::from_iter(branches).join("|")
    }

    fn item(&mut self, depth: usize) -> String {
        let dialect = self.options.dialect;
        match self.dice.below(12) {
            0..=4 => self.repeat(),
            10 if depth > 0 => {
                let (open, inner) = (self.dice.pick(&["(", "(?:"]), self.alternation(depth - 1));
                format!("{open}{inner}){}", self.dice.pick(&["", "*", "+", "?", "+?", "{2}"]))
            }
            11 if depth > 0 => {
                // Most dialects want a lookbehind of one length.
                let opens =
                    &["(?=", "(?!", "(?<=", "(?<!"][..if dialect.is_none() { 4 } else { 2 }];
                format!("{}{})", self.dice.pick(opens), self.alternation(0))
            }
            _ => match self.dice.pick(PLAIN) {
                "(?m:^)" if dialect.is_some() => "^".to_owned(),
                "(?>ab|a)" if dialect == Some(JavaScript) => "ab".to_owned(),
                plain => plain.to_owned(),
            },
        }
    }

    fn repeat(&mut self) -> String {
        let Writer { dice, options, stretch } = self;
        let (row, min) = (dice.pick(ROWS), *stretch * dice.pick(&[0, 0, 1, 2, 3, 4, 7]));
        let bounds = match dice.below(8) {
            0 | 1 => format!("{{{}}}", min.max(2)),
            2 => format!("{{{min},}}"),
            _ => format!("{{{min},{}}}", min + *stretch * dice.pick(&[2, 1, 3, 5, 9, 20])),
        };
        let possessive = if options.dialect == Some(JavaScript) { "" } else { "+" };
        format!("{row}{bounds}{}", dice.pick(&["", "", "", "", "?", "?", possessive]))
    }
}
