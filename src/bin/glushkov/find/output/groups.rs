//! The names of the patterns' groups, and the columns that they get in a table.

use std::collections::HashSet;

use glushkov::bytes::{Captures, Match};
use glushkov::regex;

use crate::find::patterns::Patterns;

#[derive(Default)]
pub struct Groups {
    /// For each pattern, from group 1.
    names: Vec<Vec<Option<String>>>,
    pub columns: Vec<Key>,
}

/// Groups of several patterns share a column if they have the same name, or none and the same number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Name(String),
    Number(usize),
}

impl Groups {
    pub fn of(patterns: &Patterns) -> Groups {
        let names_in = |text: &String| {
            let regex =
                text.contains('(').then(|| patterns.reading.bare().regex(text).build().ok())??;
            Some(regex.capture_names().skip(1).map(|name| name.map(str::to_owned)).collect())
        };
        let names: Vec<Vec<_>> =
            patterns.texts.iter().map(|text| names_in(text).unwrap_or_default()).collect();
        let key = |(name, number): (&Option<String>, _)| {
            name.clone().map_or(Key::Number(number), Key::Name)
        };
        let mut seen = HashSet::new();
        let keys = names.iter().flat_map(|names| names.iter().zip(1..).map(key));
        let columns = keys.filter(|key| seen.insert(key.clone())).collect();
        Groups { names, columns }
    }

    /// The titles of a table: its `fields`, and then the groups. No two are the same.
    pub fn titles_after<'f>(&self, fields: impl Iterator<Item = &'f str>) -> Vec<String> {
        let plain = |key: &Key| match key {
            Key::Name(name) => name.clone(),
            Key::Number(number) => format!("group_{number}"),
        };
        let mut titles = Vec::from_iter(fields.map(str::to_owned));
        let numbered = self.columns.iter().filter(|key| matches!(key, Key::Number(_))).map(plain);
        let reserved: HashSet<String> = titles.iter().cloned().chain(numbered).collect();
        let mut taken: HashSet<String> =
            self.columns.iter().map(plain).chain(titles.iter().cloned()).collect();
        for key in &self.columns {
            let mut title = plain(key);
            if matches!(key, Key::Name(name) if reserved.contains(name)) {
                while !taken.insert(title.clone()) {
                    title.insert_str(0, "group_");
                }
            }
            titles.push(title);
        }
        titles
    }

    /// The number and the name of each group of a pattern, from 1.
    pub fn of_pattern(&self, pattern: usize) -> impl Iterator<Item = (usize, Option<&str>)> {
        (1..).zip(self.names.get(pattern).into_iter().flatten().map(Option::as_deref))
    }

    pub fn in_column<'h>(
        &self,
        key: &Key,
        pattern: usize,
        found: &Captures<'h>,
    ) -> Option<Match<'h>> {
        match *key {
            Key::Name(ref name) => found.name(name),
            Key::Number(number) => {
                found.get(number).filter(|_| self.names[pattern].get(number - 1) == Some(&None))
            }
        }
    }

    /// A warning for each reference in `template` to a group that no pattern has.
    pub fn check(&self, template: &str) -> Vec<String> {
        let exists = |name: &str| match name.parse::<usize>() {
            Ok(number) => self.names.iter().any(|names| number <= names.len()),
            Err(_) => self.columns.contains(&Key::Name(name.to_owned())),
        };
        let references = regex!(r"\$(?:\$|\{([^}]*)\}|([0-9A-Za-z_]+))").captures_iter(template);
        let unknown = references
            .filter(|it| it.get(1).or(it.get(2)).is_some_and(|name| !exists(name.as_str())));
        let warning = |it: glushkov::Captures| {
            format!(
                "warning: `{}` in the template is no group; to end a name, write `${{1}}x`",
                &it[0]
            )
        };
        unknown.map(warning).collect()
    }
}
