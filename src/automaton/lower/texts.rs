//! The texts that referenced groups can hold, as lists that share their tails.

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::automaton::{Direction, Unit, utf8};
use crate::syntax::Comparison;

/// Equal texts have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TextId(u32);

impl TextId {
    pub(super) const EMPTY: TextId = TextId(0);
}

/// What a backreference has still to read, in the order of reading.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Expected {
    pub(super) text: TextId,
    pub(super) comparison: Comparison,
    /// The bytes that are left of a character whose case has been chosen.
    pub(super) settled: u8,
}

#[derive(Default)]
pub(super) struct Texts {
    /// The first unit, the rest and the length of each text but the empty one.
    cells: Vec<(u32, TextId, u32)>,
    ids: HashMap<(u32, TextId), TextId>,
}

impl Texts {
    pub(super) fn count(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn len(&self, text: TextId) -> u32 {
        self.cell(text).map_or(0, |cell| cell.2)
    }

    fn cell(&self, text: TextId) -> Option<(u32, TextId, u32)> {
        Some(self.cells[text.0.checked_sub(1)? as usize])
    }

    /// `unit`, and then `rest`.
    pub(super) fn prepend(&mut self, unit: u32, rest: TextId) -> TextId {
        let len = self.len(rest) + 1;
        *self.ids.entry((unit, rest)).or_insert_with(|| {
            self.cells.push((unit, rest, len));
            TextId(self.cells.len() as u32)
        })
    }

    pub(super) fn reversed(&mut self, mut text: TextId) -> TextId {
        let mut reversed = TextId::EMPTY;
        while let Some((unit, rest, _)) = self.cell(text) {
            (reversed, text) = (self.prepend(unit, reversed), rest);
        }
        reversed
    }

    /// Each unit that may come next, and what is expected after it.
    pub(super) fn next_units(
        &mut self,
        expected: Expected,
        unit: Unit,
        direction: Direction,
    ) -> Vec<(u32, Expected)> {
        let Some((first, rest, _)) = self.cell(expected.text) else { return Vec::new() };
        let whole =
            (expected.settled == 0).then(|| self.first_char(expected.text, unit, direction));
        let Some((c, rest)) = whole.flatten() else {
            let settled = expected.settled.saturating_sub(1);
            return vec![(first, Expected { text: rest, settled, ..expected })];
        };
        let spelled = |c: char| {
            let units: SmallVec<[u32; 4]> = match unit {
                Unit::Char => [c.into()].into_iter().collect(),
                Unit::Byte => direction
                    .order(c.encode_utf8(&mut [0; 4]).as_bytes())
                    .map(|&b| b.into())
                    .collect(),
            };
            let text = units[1..].iter().rfold(rest, |text, &unit| self.prepend(unit, text));
            (units[0], Expected { text, settled: units.len() as u8 - 1, ..expected })
        };
        expected.comparison.equals(c).map(spelled).collect()
    }

    /// The character with which `text` begins, if it begins with a whole one, and the rest.
    fn first_char(
        &self,
        mut text: TextId,
        unit: Unit,
        direction: Direction,
    ) -> Option<(char, TextId)> {
        let mut bytes: SmallVec<[u8; 4]> = SmallVec::new();
        while bytes.len() < 4 {
            let first;
            (first, text, _) = self.cell(text)?;
            if unit == Unit::Char {
                return Some((char::from_u32(first)?, text));
            }
            bytes
                .insert(if direction == Direction::Forward { bytes.len() } else { 0 }, first as u8);
            if let Some((point, _)) =
                utf8::decode(&bytes).filter(|decoded| decoded.1 == bytes.len())
            {
                return Some((char::from_u32(point)?, text));
            }
        }
        None
    }
}
