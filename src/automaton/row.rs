//! Which repeats get a counter: those of many rounds whose body is a fixed row of classes.

use super::{ClassId, Counter, Expr, Length, MAX_ROW, Repeat};
use crate::syntax::EmptyRounds;

#[derive(Clone, Copy, Debug)]
pub(crate) struct CounterLimits {
    /// A repeat with no more rounds than this is written out.
    pub(crate) written_rounds: u32,
    /// So are the mandatory rounds of a longer one, if they are no more than this.
    pub(crate) written_min: u32,
}

/// The body of a repeat that gets a counter.
#[derive(Default)]
pub(super) struct Row {
    pub(super) classes: Vec<ClassId>,
    pub(super) has_groups: bool,
}

impl Row {
    pub(super) fn of(repeat: &Repeat, limits: Option<CounterLimits>) -> Option<Row> {
        let mut row = Row::default();
        let is_counted = repeat.max.unwrap_or(repeat.min) > limits?.written_rounds
            && !repeat.is_written
            && repeat.round.fixed().is_some_and(|len| (1..=MAX_ROW).contains(&len));
        (is_counted && row.spell(&repeat.body)).then_some(row)
    }

    fn spell(&mut self, expr: &Expr) -> bool {
        match expr {
            &Expr::Class(class) => {
                self.classes.push(class);
                true
            }
            Expr::Concat(items) => items.iter().all(|item| self.spell(item)),
            Expr::Repeat(repeat) => {
                repeat.max == Some(repeat.min) && (0..repeat.min).all(|_| self.spell(&repeat.body))
            }
            Expr::Group { body, .. } => {
                self.has_groups = true;
                self.spell(body)
            }
            Expr::Test(_) | Expr::Alternation(_) => false,
        }
    }
}

/// The positions in the longest repeat of `expr` that gets a counter, or 0.
pub(super) fn longest(expr: &Expr, limits: Option<CounterLimits>) -> usize {
    match expr {
        Expr::Class(_) | Expr::Test(_) => 0,
        Expr::Concat(parts) | Expr::Alternation(parts) => {
            parts.iter().map(|part| longest(part, limits)).max().unwrap_or(0)
        }
        Expr::Repeat(repeat) => match Row::of(repeat, limits) {
            Some(row) => row.classes.len() * repeat.max.unwrap_or(repeat.min) as usize,
            None => longest(&repeat.body, limits),
        },
        Expr::Group { body, .. } => longest(body, limits),
    }
}

impl Counter {
    /// The repeat that it counts.
    pub(super) fn repeat(&self) -> Repeat {
        Repeat {
            body: Expr::Concat(self.row.iter().copied().map(Expr::Class).collect()),
            min: self.min,
            max: Some(self.max),
            greedy: self.greedy,
            empty_rounds: EmptyRounds::Regex,
            round: Length::exactly(self.row.len()),
            is_written: true,
        }
    }
}
