//! Finds the patterns in a source file. What they look like is in the file of each language.

pub mod constant;
pub mod escapes;
mod evaluate;
mod flags;
pub mod holes;
mod java;
mod javascript;
mod lexers;
mod lists;
pub mod literal;
mod php;
mod python;
pub mod reader;
pub mod usage;

use super::grammar::Language;
use super::source::descendants;
use reader::{Found, Reader};

impl<'t> Reader<'t> {
    /// In the order of the file.
    pub fn patterns(&self) -> Vec<Found<'t>> {
        let mut found = Vec::new();
        for node in descendants(self.source.root) {
            let here = match self.source.language {
                Language::JavaScript => self.javascript(node),
                Language::Python => self.python(node).or_else(|| self.rules(node)),
                Language::Java => self.java(node),
                Language::Php => self.php(node),
            };
            found.extend(here.into_iter().flatten());
        }
        found.sort_by_key(|found| found.node.start_byte());
        found
    }
}
