//! Needles: short strings of byte sets with which a stretch of a pattern must begin.

use std::cell::{Cell, OnceCell};

use regex_syntax::utf8::Utf8Sequences;

use super::frequency::share;
use super::limits::PrefilterLimits;
use crate::automaton::{ClassId, Expr, Look, Program, Repeat, Unit};
use crate::scan::ByteSet;

pub(super) const MAX_NEEDLE_LEN: usize = 16;
pub(super) const MAX_NEEDLES: usize = 512;

/// A set of bytes and its share of a text.
#[derive(Clone, Copy, Debug)]
pub(super) struct ByteClass {
    pub(super) set: ByteSet,
    pub(super) share: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Needle {
    pub(super) classes: Vec<ByteClass>,
    /// The chance that it stands at a given offset.
    pub(super) rate: f32,
    /// It spells all that has been seen of the pattern, so it can grow.
    open: bool,
}

impl Needle {
    /// The chance that it makes four probes fire. For `[A-Z]{16}` that is far above its rate.
    pub(super) fn firing_rate(&self) -> f32 {
        let mut rarest: [f32; 4] = [1.0; 4];
        for mut share in self.classes.iter().map(|class| class.share) {
            for kept in &mut rarest {
                (*kept, share) = (kept.min(share), kept.max(share));
            }
        }
        rarest[0] * rarest[1] * (rarest[2] * rarest[3]).sqrt()
    }

    fn begins(&self, longer: &Needle) -> bool {
        let mut pairs = self.classes.iter().zip(&longer.classes);
        pairs.all(|(own, other)| other.set.minus(&own.set) == ByteSet::EMPTY)
    }

    fn extend(&mut self, classes: &[ByteClass]) {
        for &class in classes.iter().take(MAX_NEEDLE_LEN - self.classes.len()) {
            // Letters come in words, so each says less than it would on its own.
            self.rate *= if self.classes.len() < 2 { class.share } else { class.share.sqrt() };
            self.classes.push(class);
        }
        self.open = self.classes.len() < MAX_NEEDLE_LEN;
    }
}

/// How the classes of a program are encoded in bytes.
pub(crate) struct Encodings<'p> {
    program: &'p Program,
    pub(super) limits: &'static PrefilterLimits,
    /// For each class, a string for each length that its members have.
    strings: Vec<OnceCell<Vec<Vec<ByteClass>>>>,
    budget: Cell<usize>,
}

impl<'p> Encodings<'p> {
    pub(crate) fn new(program: &'p Program, limits: &'static PrefilterLimits) -> Encodings<'p> {
        let strings = vec![OnceCell::new(); program.classes.len()];
        Encodings { program, limits, strings, budget: Cell::new(limits.budget) }
    }

    pub(super) fn of(&self, class: ClassId) -> &[Vec<ByteClass>] {
        self.strings[class.index()].get_or_init(|| {
            let ranges = self.program.classes.get(class);
            let strings = match self.program.alphabet.unit() {
                Unit::Byte => vec![vec![bytes_below(256, ranges)]],
                Unit::Char => encode(ranges),
            };
            let classes = |sets: Vec<ByteSet>| {
                sets.into_iter().map(|set| ByteClass { set, share: share(&set) }).collect()
            };
            strings.into_iter().map(classes).collect()
        })
    }

    /// The bytes with which a match can begin, unless one can be empty.
    pub(crate) fn first_bytes(&self) -> ByteSet {
        let mut first = ByteSet::EMPTY;
        let mut add = |class| self.of(class).iter().for_each(|s| first = first.union(&s[0].set));
        let forward = crate::automaton::Direction::Forward;
        let nullable = self.program.patterns.iter().any(|expr| expr.first(forward, &mut add));
        if nullable { ByteSet::FULL } else { first }
    }

    /// The bytes with which a member of `class` can end.
    pub(super) fn last_bytes(&self, class: ClassId) -> ByteSet {
        let lasts = self.of(class).iter().filter_map(|string| string.last());
        lasts.fold(ByteSet::EMPTY, |all, last| all.union(&last.set))
    }

    /// The bytes with which a unit that some lookaround reads can end.
    pub(crate) fn last_bytes_in_lookarounds(&self) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        for look in &self.program.looks {
            let Look::Around(look) = look else { continue };
            look.body.for_each_leaf(&mut |leaf| {
                if let &Expr::Class(class) = leaf {
                    bytes = bytes.union(&self.last_bytes(class));
                }
            });
        }
        bytes
    }

    /// Takes `work` from the budget, and returns whether there was that much.
    pub(super) fn spend(&self, work: usize) -> bool {
        self.budget.set(self.budget.get().saturating_sub(work));
        self.budget.get() > 0
    }

    /// Needles, one of which begins every match of `items` in a row.
    pub(super) fn needles(&self, items: &[&Expr]) -> Vec<Needle> {
        let classes = Vec::with_capacity(MAX_NEEDLE_LEN);
        let mut needles = vec![Needle { classes, rate: 1.0, open: true }];
        self.extend_by_each(&mut needles, items.iter().copied());
        if (2..=self.limits.max_variants).contains(&needles.len()) {
            // `"` stands wherever `""` does, and one needle is found faster than two.
            needles.sort_by_key(|needle| needle.classes.len());
            for index in (1..needles.len()).rev() {
                if needles[..index].iter().any(|shorter| shorter.begins(&needles[index])) {
                    needles.remove(index);
                }
            }
        }
        needles
    }

    fn extend_by_each<'e>(&self, needles: &mut Vec<Needle>, items: impl Iterator<Item = &'e Expr>) {
        for item in items {
            if !needles.iter().any(|needle| needle.open) {
                break;
            }
            self.extend(needles, item);
        }
    }

    fn extend(&self, needles: &mut Vec<Needle>, expr: &Expr) {
        if !self.spend(needles.len()) {
            return close(needles);
        }
        match expr {
            Expr::Test(_) => {}
            // A class such as `.` would make a needle for each length of character, none of them rarer.
            Expr::Class(class) if matches!(self.of(*class), [first, _, ..] if first[0].share > 0.5) =>
            {
                close(needles);
            }
            Expr::Class(class) => match self.first_byte_is_enough(needles, *class) {
                // Past `CH`, the digits of other scripts would multiply a needle for little gain.
                Some(lead) => {
                    needles.iter_mut().filter(|n| n.open).for_each(|needle| needle.extend(&[lead]));
                    close(needles);
                }
                None => self.branch(needles, self.of(*class), |open, string| {
                    open.iter_mut().filter(|n| n.open).for_each(|needle| needle.extend(string));
                }),
            },
            Expr::Concat(items) => self.extend_by_each(needles, items.iter()),
            Expr::Alternation(branches) => self.branch(needles, branches, |n, b| self.extend(n, b)),
            Expr::Repeat(repeat) => self.extend_by_repeat(needles, repeat),
            Expr::Group { body, .. } => self.extend(needles, body),
        }
    }

    /// The first bytes of a class of ASCII and of wider characters, if needles that end in those are rare.
    fn first_byte_is_enough(&self, needles: &[Needle], class: ClassId) -> Option<ByteClass> {
        let strings = self.of(class);
        let [ascii, _, _, ..] = strings else { return None };
        let rate: f32 = needles.iter().filter(|needle| needle.open).map(|needle| needle.rate).sum();
        let set = strings.iter().fold(ByteSet::EMPTY, |set, string| set.union(&string[0].set));
        let share = ascii[0].share;
        (ascii.len() == 1 && rate * share < self.limits.rare_with_lead)
            .then_some(ByteClass { set, share })
    }

    fn extend_by_repeat(&self, needles: &mut Vec<Needle>, repeat: &Repeat) {
        let rounds = |needles: &mut Vec<Needle>, count: u32| {
            self.extend_by_each(needles, std::iter::repeat_n(&repeat.body, count as usize));
            if repeat.max != Some(count) {
                close(needles);
            }
        };
        match repeat.min {
            0 => self.branch(needles, &[true, false], |needles, &taken| {
                if taken {
                    rounds(needles, 1);
                }
            }),
            min => rounds(needles, min),
        }
    }

    /// Grows a copy of the open needles for each of `ways`, if that is worth the copies.
    fn branch<T>(
        &self,
        needles: &mut Vec<Needle>,
        ways: &[T],
        grow: impl Fn(&mut Vec<Needle>, &T),
    ) {
        if let [only] = ways {
            return grow(needles, only);
        }
        needles.iter_mut().for_each(|needle| needle.open &= needle.rate > self.limits.rare_enough);
        let open: Vec<Needle> = needles.iter().filter(|needle| needle.open).cloned().collect();
        let most = if open.len() == 1 && open[0].classes.is_empty() {
            MAX_NEEDLES
        } else {
            self.limits.max_variants
        };
        if open.is_empty() || open.len() * ways.len() > most {
            return close(needles);
        }
        let mut grown: Vec<Needle> = Vec::new();
        for way in ways {
            let mut copy = open.clone();
            grow(&mut copy, way);
            grown.append(&mut copy);
            if grown.len() > most {
                return close(needles);
            }
        }
        needles.retain(|needle| !needle.open);
        needles.append(&mut grown);
    }
}

fn close(needles: &mut [Needle]) {
    needles.iter_mut().for_each(|needle| needle.open = false);
}

fn bytes_below(end: u32, ranges: &[(u32, u32)]) -> ByteSet {
    let below = ranges.iter().take_while(|range| range.0 < end);
    below.flat_map(|&(low, high)| low as u8..=high.min(end - 1) as u8).collect()
}

/// For each UTF-8 length, the bytes that members of that length can have in each place.
fn encode(ranges: &[(u32, u32)]) -> Vec<Vec<ByteSet>> {
    let ascii = bytes_below(0x80, ranges);
    let mut strings = Vec::from_iter((ascii != ByteSet::EMPTY).then(|| vec![ascii]));
    for (len, first, last) in [(2, 0x80, 0x7FF), (3, 0x800, 0xFFFF), (4, 0x1_0000, 0x10_FFFF)] {
        let from = ranges.partition_point(|range| range.1 < first);
        let band = &ranges[from..ranges.partition_point(|range| range.0 <= last)];
        if band.is_empty() {
            continue;
        }
        // Many ranges fill every place anyway.
        let hull = [(band[0].0, band[band.len() - 1].1)];
        let mut sets = vec![ByteSet::EMPTY; len];
        for &(low, high) in if band.len() > 8 { &hull } else { band } {
            let bounds = char::from_u32(low.max(first)).zip(char::from_u32(high.min(last)));
            for sequence in bounds.into_iter().flat_map(|(low, high)| Utf8Sequences::new(low, high))
            {
                for (set, range) in sets.iter_mut().zip(&sequence) {
                    *set = set.union(&ByteSet::range(range.start, range.end));
                }
            }
        }
        strings.push(sets);
    }
    strings
}
