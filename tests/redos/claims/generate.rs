//! Small patterns in a dialect, over letters few enough to compete, and texts for them.

use std::fmt;

use arbitrary::{Arbitrary, Unstructured};
use glushkov::redos::{Call, Dialect, Options};

pub const DIALECTS: [Dialect; 4] =
    [Dialect::Pcre, Dialect::JavaScript, Dialect::Python, Dialect::Java];
const LEAVES: &[&str] = &["a", "b", "a", ".", "[ab]", "[^a]", r"\w", r"\s", "c", r"[\s\S]", "A"];
const ASSERTIONS: &[&str] = &["$", "^", r"\b", "$", r"\B"];
const QUANTIFIERS: &[&str] = &["*", "+", "?", "*", "+", "{2}", "{0,2}", "{2,}"];
const LETTERS: &[char] = &['a', 'b', 'a', 'b', 'a', 'c', ' ', '\n', 'A'];

#[derive(Clone)]
pub struct Case {
    pub pattern: String,
    pub dialect: Dialect,
    pub flags: &'static str,
    pub call: Call,
    pub texts: Vec<String>,
}

impl Case {
    pub fn options(&self) -> Options {
        Options::new().dialect(self.dialect).flags(self.flags).call(self.call).budget(10_000_000)
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Case { pattern, dialect, flags, call, texts } = self;
        write!(f, "{pattern}  ({dialect}, flags {flags:?}, {call:?}) on {texts:?}")
    }
}

impl<'a> Arbitrary<'a> for Case {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Case> {
        let dialect = *bytes.choose(&DIALECTS)?;
        let flags = *bytes.choose(&["", "", "", "s", "m", "i"])?;
        let call = *bytes.choose(&[Call::Search, Call::Full, Call::Prefix, Call::All])?;
        let mut writer = Writer {
            bytes,
            dialect,
            pattern: String::new(),
            opened: 0,
            closed: Vec::new(),
            atoms: 9,
        };
        writer.alternation(3)?;
        // A pattern is seldom slow unless something after its loops can fail.
        writer.put(&["", "c", "$", "c"])?;
        let Writer { pattern, bytes, .. } = writer;
        let mut text = || (0..bytes.int_in_range(0..=9)?).map(|_| bytes.choose(LETTERS)).collect();
        let texts = (0..6).map(|_| text()).collect::<arbitrary::Result<_>>()?;
        Ok(Case { pattern, dialect, flags, call, texts })
    }
}

struct Writer<'u, 'a> {
    bytes: &'u mut Unstructured<'a>,
    dialect: Dialect,
    pattern: String,
    opened: usize,
    closed: Vec<usize>,
    atoms: usize,
}

impl Writer<'_, '_> {
    fn put(&mut self, choices: &[&str]) -> arbitrary::Result<()> {
        self.pattern += self.bytes.choose(choices)?;
        Ok(())
    }

    fn alternation(&mut self, depth: usize) -> arbitrary::Result<()> {
        for branch in 0..*self.bytes.choose(&[1, 1, 1, 2])? {
            self.pattern += if branch > 0 { "|" } else { "" };
            for _ in 0..self.atoms.min(*self.bytes.choose(&[1, 2, 2, 3, 4, 1, 0])?) {
                self.atoms = self.atoms.saturating_sub(1);
                self.piece(depth)?;
            }
        }
        Ok(())
    }

    fn piece(&mut self, depth: usize) -> arbitrary::Result<()> {
        let is_javascript = self.dialect == Dialect::JavaScript;
        match self.bytes.int_in_range(0..=19)? {
            9..=11 if depth > 0 => {
                self.opened += 1;
                let group = self.opened;
                self.enclose(&["("], depth)?;
                self.closed.push(group);
            }
            12 if depth > 0 => self.enclose(&["(?:"], depth)?,
            13 if depth > 0 && !is_javascript => self.enclose(&["(?>"], depth)?,
            13 if depth > 0 => return self.enclose(&["(?<=", "(?<!"], depth),
            14 if depth > 0 => return self.enclose(&["(?=", "(?!"], depth),
            15 if self.dialect == Dialect::Java && self.bytes.ratio(1, 4)? => {
                return self.put(&["(?<=a+b)", r"(?<!\w{1,3}c)", "(?<=b.*)"]);
            }
            15 => return self.put(&["(?<=a)", "(?<![ab])", r"(?<=\bb)", "(?<!a(?=b))"]),
            16 | 17 => return self.put(ASSERTIONS),
            18 if !self.closed.is_empty() => {
                self.pattern += &format!(r"\{}", self.bytes.choose(&self.closed)?)
            }
            _ => self.put(LEAVES)?,
        }
        if self.bytes.ratio(3, 5)? {
            self.put(QUANTIFIERS)?;
            self.put(&["", "", "", "", "?", if is_javascript { "" } else { "+" }])?;
        }
        Ok(())
    }

    fn enclose(&mut self, openings: &[&str], depth: usize) -> arbitrary::Result<()> {
        self.put(openings)?;
        self.alternation(depth - 1)?;
        self.put(&[")"])
    }
}
