//! Families of slow texts.

/// A family of slow texts: each part's prefix, then its pump `n` times, and last the suffix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attack {
    parts: Vec<Part>,
    suffix: String,
}

/// One stretch of an [`Attack`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Comes once.
    pub prefix: String,
    /// Is repeated.
    pub pump: String,
}

impl Attack {
    /// Leaves out what adds no more than a few rounds of a pump beside it.
    pub(crate) fn new(all: Vec<Part>, suffix: String) -> Attack {
        let mut parts: Vec<Part> = Vec::new();
        for part in all {
            let repeats = |last: &Part| {
                last.pump == part.pump && part.prefix.trim_start_matches(&part.pump).is_empty()
            };
            if !parts.last().is_some_and(repeats) {
                parts.push(Part {
                    prefix: part.prefix.trim_end_matches(&part.pump).to_owned(),
                    ..part
                });
            }
        }
        Attack { parts, suffix }
    }

    /// The stretches that grow.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// What ends the text.
    pub fn suffix(&self) -> &str {
        &self.suffix
    }

    /// The text in which each pump comes `n` times. It is made with [`str::repeat`], and like that
    /// needs an `n` for which there is memory.
    pub fn text(&self, n: usize) -> String {
        let parts = self.parts.iter().map(|part| part.prefix.clone() + &part.pump.repeat(n));
        parts.chain([self.suffix.clone()]).collect()
    }

    /// The characters of `text(n)`.
    pub(crate) fn len(&self, n: usize) -> usize {
        let of = |part: &Part| part.prefix.chars().count() + n * part.pump.chars().count();
        self.parts.iter().map(of).sum::<usize>() + self.suffix.chars().count()
    }

    /// The least `n` whose text has `len` characters.
    pub(crate) fn pumps_for(&self, len: u64) -> usize {
        let [fixed, one] = [0, 1].map(|n| self.len(n) as u64);
        len.saturating_sub(fixed).div_ceil(one - fixed).max(1) as usize
    }

    pub(crate) fn shortest_pump(&self) -> usize {
        self.parts.iter().map(|part| part.pump.chars().count()).min().unwrap_or(1)
    }

    pub(crate) fn without_prefix(&self) -> Attack {
        let mut attack = self.clone();
        attack.parts.iter_mut().take(1).for_each(|part| part.prefix.clear());
        attack
    }

    pub(crate) fn without_suffix(&self) -> Attack {
        Attack { parts: self.parts.clone(), suffix: String::new() }
    }

    pub(crate) fn followed_by(&self, ending: &str) -> Attack {
        Attack { parts: self.parts.clone(), suffix: self.suffix.clone() + ending }
    }

    /// The same with each stretch of text changed, if `change` takes them all.
    pub(crate) fn map(&self, change: impl Fn(&str) -> Option<String>) -> Option<Attack> {
        let parts = self
            .parts
            .iter()
            .map(|part| Some(Part { prefix: change(&part.prefix)?, pump: change(&part.pump)? }));
        Some(Attack { parts: parts.collect::<Option<_>>()?, suffix: change(&self.suffix)? })
    }
}
