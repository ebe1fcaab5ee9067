//! The value of an expression that gives a string, with where each byte was written.

use std::borrow::Cow;
use std::ops::Range;

use tree_sitter::Node;

use super::escapes::Quoting;

/// Holds the place of a hole until a stand-in is chosen. It means nothing in any pattern or format.
const PLACEHOLDER: u8 = 0x1A;

#[derive(Clone, Default)]
pub struct Constant<'t> {
    /// They are UTF-8, except perhaps in PHP.
    bytes: Vec<u8>,
    /// One for each byte.
    origins: Vec<Origin>,
    /// The values of the names that it was taken from, the outermost first.
    pub definitions: Vec<Node<'t>>,
    /// It is a Python `bytes`.
    pub is_bytes: bool,
}

/// The part of the source that gave a byte.
#[derive(Clone, PartialEq, Eq)]
pub struct Origin {
    pub range: Range<usize>,
    pub way: Way,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// It stands in a literal.
    Written(Quoting),
    Computed,
    /// It stands for a part that is not known. An escaped one is at least known to be plain text.
    Hole {
        is_escaped: bool,
    },
}

impl Origin {
    pub fn is_hole(&self) -> bool {
        matches!(self.way, Way::Hole { .. })
    }
}

impl<'t> Constant<'t> {
    pub fn computed(text: &str, range: Range<usize>) -> Constant<'t> {
        let mut constant = Constant::default();
        constant.push(text.as_bytes(), Origin { range, way: Way::Computed });
        constant
    }

    pub fn hole(range: Range<usize>, is_escaped: bool) -> Constant<'t> {
        let mut constant = Constant::default();
        constant.push(&[PLACEHOLDER], Origin { range, way: Way::Hole { is_escaped } });
        constant
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.bytes)
    }

    pub fn is_exact(&self) -> bool {
        !self.origins.iter().any(Origin::is_hole)
    }

    /// The texts between its holes, with `None` for each hole.
    pub fn pieces(&self) -> Vec<Option<String>> {
        let mut rest = &self.bytes[..];
        let piece = |run: &[Origin]| {
            let bytes = rest.split_off(..run.len()).unwrap_or_default();
            (!run[0].is_hole()).then(|| String::from_utf8_lossy(bytes).into_owned())
        };
        self.origins.chunk_by(|a, b| a.is_hole() == b.is_hole()).map(piece).collect()
    }

    pub fn push(&mut self, bytes: &[u8], origin: Origin) {
        self.bytes.extend(bytes);
        self.origins.resize(self.bytes.len(), origin);
    }

    pub fn append(&mut self, other: Constant<'t>) {
        self.bytes.extend(other.bytes);
        self.origins.extend(other.origins);
        self.definitions.extend(other.definitions);
        self.is_bytes |= other.is_bytes;
    }

    /// Appends these bytes of `other`.
    pub fn copy(&mut self, other: &Constant<'t>, range: Range<usize>) {
        self.bytes.extend(&other.bytes[range.clone()]);
        self.origins.extend_from_slice(&other.origins[range]);
    }

    /// One with no bytes yet, to build an edited copy in.
    pub fn emptied(&self) -> Constant<'t> {
        let (definitions, is_bytes) = (self.definitions.clone(), self.is_bytes);
        Constant { definitions, is_bytes, ..Constant::default() }
    }

    /// Only these bytes.
    pub fn cut(&self, range: Range<usize>) -> Constant<'t> {
        let mut part = self.emptied();
        part.copy(self, range);
        part
    }

    /// Writes each byte beyond ASCII as the pattern `\xHH`.
    pub fn escape_high_bytes(&mut self) {
        let (bytes, origins) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.origins));
        let mut is_escaped = false;
        for (byte, origin) in bytes.into_iter().zip(origins) {
            match (byte.is_ascii(), is_escaped) {
                (true, _) => self.push(&[byte], origin),
                (false, true) => self.push(format!("x{byte:02X}").as_bytes(), origin),
                (false, false) => self.push(format!("\\x{byte:02X}").as_bytes(), origin),
            }
            is_escaped = !is_escaped && byte == b'\\';
        }
    }

    /// The stretches of the source that gave these bytes.
    pub fn stretches(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let origins = self.origins.get(range).unwrap_or_default();
        let runs = origins.chunk_by(|a, b| a.range == b.range || a.range.end == b.range.start);
        runs.map(|run| run[0].range.start..run[run.len() - 1].range.end)
    }
}
