//! The few symbols into which a pattern's classes divide all characters or bytes.

use std::ops::Range;
use std::sync::OnceLock;

use super::class::{Classes, EDGE, INVALID};
use super::expr::Assertion;
use super::partition::Partition;
use super::{ClassId, Direction, Unit, utf8};

/// With more symbols than this, table rows grow too wide and the pattern reads bytes instead.
const MAX_CHAR_SYMBOLS: usize = 256;
/// The same when dividing the characters would visit more intervals than this.
const MAX_PARTITION_WORK: usize = 1 << 24;

/// A column of the transition tables.
pub(crate) type Symbol = usize;

/// Has room for 256 symbols and the edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SymbolSet([u64; 5]);

impl SymbolSet {
    pub(crate) fn insert(&mut self, symbol: Symbol) {
        self.0[symbol / 64] |= 1 << (symbol % 64);
    }

    #[inline]
    pub(crate) fn contains(&self, symbol: Symbol) -> bool {
        self.0[symbol / 64] >> (symbol % 64) & 1 != 0
    }

    pub(crate) fn union(&self, other: &SymbolSet) -> SymbolSet {
        SymbolSet(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }

    pub(crate) fn minus(&self, other: &SymbolSet) -> SymbolSet {
        SymbolSet(std::array::from_fn(|i| self.0[i] & !other.0[i]))
    }
}

#[derive(Debug)]
pub(crate) struct Alphabet {
    bytes: [u8; 256],
    /// Bytes from here on have to be decoded: 128 for characters, and 256, so none, for bytes.
    wide_from: u32,
    edge: Symbol,
    /// The symbols of each class.
    members: Vec<SymbolSet>,
    /// For each direction and symbol, the first symbol that no assertion tells from it once it
    /// has been read. Empty if there are no assertions.
    kinds: [Vec<u16>; 2],
    /// The first code point and the symbol of each interval that is not all ASCII.
    intervals: Vec<(u32, u8)>,
    /// Built when the first non-ASCII character is read.
    trie: OnceLock<Trie>,
}

/// The symbols of the code points below `0x10000`, in leaves of 64.
#[derive(Debug)]
struct Trie {
    index: Box<[u16; 1024]>,
    leaves: Vec<[u8; 64]>,
}

impl Alphabet {
    /// Returns `None` if characters would need too many symbols. Bytes never do.
    pub(super) fn new(unit: Unit, classes: &Classes, assertions: &[Assertion]) -> Option<Alphabet> {
        let end = if unit == Unit::Byte { 256 } else { INVALID + 1 };
        let cuts = Cuts::new(classes, end);
        let covered: Vec<Range<usize>> =
            classes.all_ranges().iter().map(|&(a, b)| cuts.rank(a)..cuts.rank(b + 1)).collect();
        if unit == Unit::Char && covered.iter().map(Range::len).sum::<usize>() > MAX_PARTITION_WORK
        {
            return None;
        }
        let intervals_of_classes = || {
            let mut rest = covered.as_slice();
            classes.iter().map(move |ranges| {
                let own;
                (own, rest) = rest.split_at(ranges.len());
                own.iter().cloned().flatten()
            })
        };

        let mut partition = Partition::new(cuts.starts.len());
        intervals_of_classes().for_each(|intervals| partition.refine(intervals));
        let edge = partition.len();
        if edge > MAX_CHAR_SYMBOLS {
            return None;
        }
        let symbols = partition.into_blocks();

        let mut members: Vec<SymbolSet> = Vec::with_capacity(classes.len());
        for (ranges, intervals) in classes.iter().zip(intervals_of_classes()) {
            let mut set = SymbolSet::default();
            intervals.for_each(|interval| set.insert(symbols[interval] as Symbol));
            if ranges.last().is_some_and(|range| range.1 == EDGE) {
                set.insert(edge);
            }
            members.push(set);
        }
        let wide = if unit == Unit::Char { usize::from(cuts.low[128]) } else { symbols.len() };
        let intervals = cuts.starts.iter().zip(&symbols).skip(wide);
        Some(Alphabet {
            bytes: cuts.low.map(|interval| symbols[usize::from(interval)] as u8),
            wide_from: if unit == Unit::Byte { 256 } else { 128 },
            edge,
            kinds: [
                kinds(edge, assertions.iter().flatten().map(|sides| &members[sides.0.index()])),
                kinds(edge, assertions.iter().flatten().map(|sides| &members[sides.1.index()])),
            ],
            members,
            intervals: intervals.map(|(&start, &symbol)| (start, symbol as u8)).collect(),
            trie: OnceLock::new(),
        })
    }

    pub(crate) fn unit(&self) -> Unit {
        if self.wide_from == 256 { Unit::Byte } else { Unit::Char }
    }

    /// The symbol beyond the ends of the text. It comes after those of the units.
    pub(crate) fn edge(&self) -> Symbol {
        self.edge
    }

    /// Stands for the next symbol of a text that goes on, which may be any.
    pub(crate) fn unknown(&self) -> Symbol {
        self.edge + 1
    }

    /// Whether `symbol` is in `class`, or may turn out to be.
    #[inline]
    pub(crate) fn admits(&self, class: ClassId, symbol: Symbol) -> bool {
        symbol > self.edge || self.members(class).contains(symbol)
    }

    #[inline]
    pub(crate) fn members(&self, class: ClassId) -> &SymbolSet {
        &self.members[class.index()]
    }

    /// What an automaton has to remember of `symbol` after reading it in `direction`.
    pub(crate) fn kind(&self, direction: Direction, symbol: Symbol) -> Symbol {
        self.kinds[direction as usize].get(symbol).map_or(0, |&kind| kind.into())
    }

    /// The symbol of a byte that is a whole unit.
    #[inline(always)]
    pub(crate) fn of_byte(&self, byte: u8) -> Option<Symbol> {
        (u32::from(byte) < self.wide_from).then(|| self.bytes[usize::from(byte)].into())
    }

    /// The symbol of a code point beyond ASCII.
    #[inline(always)]
    pub(crate) fn of_wide(&self, point: u32) -> Symbol {
        let trie = self.trie();
        match trie.index.get(point as usize / 64) {
            Some(&leaf) => trie.leaves[usize::from(leaf)][point as usize % 64].into(),
            None => self.beyond_trie(point),
        }
    }

    #[inline(always)]
    fn trie(&self) -> &Trie {
        self.trie.get_or_init(|| Trie::new(&self.bytes, &self.intervals))
    }

    /// For each 64 code points below `0x10000` the index of a leaf, and the symbols in each leaf.
    pub(super) fn leaves(&self) -> (&[u16; 1024], &[[u8; 64]]) {
        (&self.trie().index, &self.trie().leaves)
    }

    #[inline(never)]
    fn beyond_trie(&self, point: u32) -> Symbol {
        self.intervals[self.intervals.partition_point(|i| i.0 <= point) - 1].1.into()
    }

    /// Reads one unit from `at`, and returns its symbol and the offset beyond it. At the end of
    /// the text that is the edge, and the offset stays.
    #[inline(always)]
    pub(crate) fn read(&self, direction: Direction, text: &[u8], at: usize) -> (Symbol, usize) {
        let (index, beyond) = match direction {
            Direction::Forward => (at, at + 1),
            Direction::Backward => (at.wrapping_sub(1), at.wrapping_sub(1)),
        };
        match text.get(index).map(|&byte| self.of_byte(byte)) {
            Some(Some(symbol)) => (symbol, beyond),
            Some(None) => self.read_wide(direction, text, at),
            None => (self.edge, at),
        }
    }

    #[inline(always)]
    pub(crate) fn read_wide(
        &self,
        direction: Direction,
        text: &[u8],
        at: usize,
    ) -> (Symbol, usize) {
        let stretch = |len: usize| match direction {
            Direction::Forward => (text.get(at..at + len), at + len),
            Direction::Backward => (text.get(at.wrapping_sub(len)..at), at.wrapping_sub(len)),
        };
        if let (Some(&[a @ 0xC2..=0xDF, b @ 0x80..=0xBF]), beyond) = stretch(2) {
            (self.of_wide(utf8::of_pair([a, b])), beyond)
        } else if let (Some(&[a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF]), beyond) =
            stretch(3)
            && let Some(point) = utf8::of_triple([a, b, c])
        {
            (self.of_wide(point), beyond)
        } else {
            self.read_any_wide(direction, text, at)
        }
    }

    /// Out of line, which keeps the loops that read text small.
    #[inline(never)]
    fn read_any_wide(&self, direction: Direction, text: &[u8], at: usize) -> (Symbol, usize) {
        let decoded = match direction {
            Direction::Forward => utf8::decode(&text[at..]),
            Direction::Backward => utf8::decode_last(&text[..at]),
        };
        let (point, len) = decoded.unwrap_or((INVALID, 1));
        (self.of_wide(point), if direction == Direction::Forward { at + len } else { at - len })
    }

    /// The last offset between two units that is not after `at`.
    #[inline]
    pub(crate) fn floor(&self, text: &[u8], at: usize) -> usize {
        self.split_by(text, at).map_or(at, |(start, _)| start)
    }

    /// The first offset between two units that is not before `at`.
    #[inline]
    pub(crate) fn ceil(&self, text: &[u8], at: usize) -> usize {
        self.split_by(text, at).map_or(at, |(_, end)| end)
    }

    #[inline]
    fn split_by(&self, text: &[u8], at: usize) -> Option<(usize, usize)> {
        if self.unit() == Unit::Byte { None } else { utf8::split_by(text, at) }
    }
}

/// The code points at which some class starts or stops. They cut the rest into intervals.
struct Cuts {
    starts: Vec<u32>,
    /// The interval of each code point below 256.
    low: [u8; 256],
}

impl Cuts {
    fn new(classes: &Classes, end: u32) -> Cuts {
        let mut is_cut = [false; 256];
        let mut high: Vec<u32> = Vec::new();
        for cut in classes.all_ranges().iter().flat_map(|&(a, b)| [a, b + 1]) {
            match is_cut.get_mut(cut as usize) {
                Some(is_cut) => *is_cut = true,
                None if cut < end => high.push(cut),
                None => {}
            }
        }
        // Each class is sorted already, which the stable sort exploits.
        high.sort();
        high.dedup();
        let mut starts: Vec<u32> = Vec::with_capacity(64 + high.len());
        let low = std::array::from_fn(|point| {
            if is_cut[point] {
                starts.push(point as u32);
            }
            (starts.len() - 1) as u8
        });
        starts.extend(high);
        Cuts { starts, low }
    }

    /// The number of intervals below the cut `point`.
    fn rank(&self, point: u32) -> usize {
        match self.low.get(point as usize) {
            Some(&interval) => interval.into(),
            None => self.starts.partition_point(|&start| start < point),
        }
    }
}

fn kinds<'a>(edge: Symbol, tested: impl Iterator<Item = &'a SymbolSet>) -> Vec<u16> {
    let mut tested = tested.peekable();
    if tested.peek().is_none() {
        return Vec::new();
    }
    let mut partition = Partition::new(edge + 1);
    tested.for_each(|set| partition.refine((0..edge + 1).filter(|&symbol| set.contains(symbol))));
    let mut firsts = [None; 257];
    let blocks = partition.into_blocks().into_iter().zip(0..);
    blocks.map(|(block, symbol)| *firsts[block as usize].get_or_insert(symbol)).collect()
}

impl Trie {
    #[cold]
    fn new(bytes: &[u8; 256], intervals: &[(u32, u8)]) -> Trie {
        let mut trie =
            Trie { index: Box::new([0; 1024]), leaves: bytes.as_chunks().0[..2].to_vec() };
        trie.index[1] = 1;
        let mut rest = intervals;
        for (block, entry) in (0..).zip(trie.index.iter_mut()).skip(2) {
            let mut leaf = [rest[0].1; 64];
            while let Some(&(start, symbol)) = rest.get(1).filter(|next| next.0 / 64 <= block) {
                leaf[start as usize % 64..].fill(symbol);
                rest = &rest[1..];
            }
            if trie.leaves.last() != Some(&leaf) {
                trie.leaves.push(leaf);
            }
            *entry = trie.leaves.len() as u16 - 1;
        }
        trie.leaves.shrink_to_fit();
        trie
    }
}
