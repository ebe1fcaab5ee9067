//! The loops that touch every byte: scanners that skip text, and the transition table.
//!
//! A scanner may point at places where no match is, but never misses one.

mod byte_set;
mod factor;
mod frequency;
mod lead;
mod needle;
mod probes;
mod streams;
mod table;
mod vector;
mod words;

pub(crate) use byte_set::{ByteSet, ones};
pub(crate) use needle::Spellings;
pub(crate) use probes::{Probed, Probes};
pub(crate) use streams::{Chunk, Ending, Streams};
pub(crate) use table::{Cell, Cursor, Halt, State, Table};
pub(crate) use vector::Level;
pub(crate) use words::{Word, Words};
