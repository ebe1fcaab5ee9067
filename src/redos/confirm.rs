//! Tries an attack: counts the backtracker's steps on longer and longer texts, and reads off how
//! they grow. Where the backtracker gets too slow, their price carries on, once the two have agreed.

use super::ambiguity::Order;
use super::budget::Stages;
use super::net::Net;
use super::report::Attack;
use super::rewrite::largest_count;
use super::verdict::Subject;
use super::{Budget, Budgeted, Call};
use crate::backtrack::{Backtracker, GroupRanges};
use crate::syntax::to_units;

const BILLION: f64 = 1e9;
/// The steps for each character at which a quadratic attack reaches a billion. Growth that a
/// counted repeat bounds is reported if it gets this far.
const RUINOUS: f64 = 30_000.0;
/// The moves of the backtracker on one text, if the price can carry on and if it cannot.
const SHORT_RUN: u64 = 50_000;
const LONG_RUN: u64 = 3_000_000;
const MAX_TEXT: usize = 200_000;

/// What an attack was seen to do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    pub(super) order: Order,
    /// The characters that take a billion steps, by extrapolation.
    pub(super) billion: u64,
}

/// Where an attack comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trust {
    /// An exact analysis, so its growth will show in the end.
    Derived,
    /// One that errs toward more steps.
    Guessed,
    /// One that took counts for loops. The growth ends, and counts only if it is ruinous before.
    Bounded,
}

#[derive(Clone, Copy)]
struct Point {
    pumps: f64,
    len: f64,
    steps: f64,
}

pub(super) struct Judge<'a, 'n> {
    backtracker: Backtracker<'a>,
    call: Call,
    reads_units: bool,
    /// If it prices a text exactly.
    net: Option<&'n Net>,
    /// Growth may still end until this many characters are pumped.
    settled: usize,
    /// The price has been seen to equal the backtracker's count on an attack.
    has_agreed: bool,
}

impl<'a> Subject<'a> {
    pub(super) fn judge<'n>(&self, net: Option<&'n Net>) -> Option<Judge<'a, 'n>> {
        let Subject { ref written, call, .. } = *self;
        let mut backtracker = Backtracker::new(written, true, LONG_RUN).ok()?;
        if call == Call::Full {
            backtracker.require_whole();
        }
        let settled = 8 * largest_count(&written.root) as usize;
        Some(Judge {
            backtracker,
            call,
            reads_units: written.reads_units,
            net,
            settled,
            has_agreed: false,
        })
    }
}

impl Judge<'_, '_> {
    /// The match in `text`. Its offsets count the bytes of what the pattern reads.
    pub(super) fn find(
        &mut self,
        text: &str,
        budget: &mut Budget,
    ) -> Budgeted<Option<GroupRanges>> {
        let text = if self.reads_units { to_units(text) } else { text.into() };
        self.backtracker.replace_budget(budget.0);
        let found = match self.call {
            Call::Search => self.backtracker.find_at(text.as_bytes(), 0),
            Call::Prefix | Call::Full => self.backtracker.match_at(text.as_bytes(), 0),
        };
        budget.0 = self.backtracker.replace_budget(0);
        found
    }

    /// The steps on `text`, if they take no more than `most` moves.
    pub(super) fn run(&mut self, text: &str, most: u64, budget: &mut Budget) -> Option<u64> {
        let before = self.backtracker.steps();
        Stages { budget, share: most }.run(|left| self.find(text, left))?;
        Some(self.backtracker.steps() - before)
    }

    /// The same without its first prefix or its suffix, if that makes no difference.
    pub(super) fn simplify(&mut self, mut attack: Attack, budget: &mut Budget) -> Attack {
        let mut steps = |attack: &Attack| {
            let counts = [4, 6].map(|pumps| self.run(&attack.text(pumps), SHORT_RUN, budget));
            counts[0]
                .zip(counts[1])
                .map(|(few, more)| (more as f64, more as f64 / few.max(1) as f64))
        };
        for simpler in [Attack::without_prefix, Attack::without_suffix] {
            let candidate = simpler(&attack);
            let is_as_slow =
                |(old, new): ((f64, f64), (f64, f64))| new.0 > 0.1 * old.0 && new.1 > 0.97 * old.1;
            if candidate != attack && steps(&attack).zip(steps(&candidate)).is_some_and(is_as_slow)
            {
                attack = candidate;
            }
        }
        attack
    }

    /// How the steps grow on `attack`, up to `claim`, if faster than linearly.
    pub(super) fn measure(
        &mut self,
        attack: &Attack,
        claim: Order,
        trust: Trust,
        budget: &mut Budget,
    ) -> Option<Seen> {
        let mut points: Vec<Point> = Vec::new();
        let (bounded, mut is_slow) = (trust == Trust::Bounded, false);
        // 1, 2, 3, 4, 6, 8, 12 and so on: every second is twice as many.
        for pumps in (1..).map(|i: usize| (2 + i % 2) << (i / 2) >> 1) {
            let text = attack.text(pumps);
            let len = text.chars().count();
            let most = if self.net.is_some() && (points.len() > 2 || self.has_agreed) {
                SHORT_RUN
            } else {
                LONG_RUN
            };
            let count = if is_slow { None } else { self.run(&text, most, budget) };
            is_slow = count.is_none();
            let steps = match (count, self.net) {
                (Some(count), Some(net)) if points.len() == 2 => {
                    self.has_agreed = net.price(&text, 1.0) == count as f64;
                    count as f64
                }
                (Some(count), _) => count as f64,
                (None, Some(net))
                    if self.has_agreed && budget.spend(net.nodes.len() * len).is_ok() =>
                {
                    net.price(&text, 1.0)
                }
                (None, _) => break,
            };
            if !steps.is_finite() {
                break;
            }
            points.push(Point { pumps: pumps as f64, len: len as f64, steps: steps.max(1.0) });
            let is_ruinous = steps >= RUINOUS * len as f64;
            let is_telling = if self.net.is_some() { is_ruinous } else { steps >= RUINOUS };
            if claim == Order::Exponential && is_telling && keeps_its_rate(&points) {
                return Some(Seen {
                    order: claim,
                    billion: billion(&points, |point| point.len) as u64,
                });
            }
            let (now, before) = (power(&points), power(&points[..points.len() - 1]));
            let is_near = |whole: f64| (now - whole).abs() < 0.15 && (before - whole).abs() < 0.15;
            let shows_claim =
                pumps >= 32 && matches!(claim, Order::Power(claim) if is_near(claim.into()));
            let falls_short = pumps >= 64
                && trust != Trust::Derived
                && is_near(now.round())
                && now < now.round() + 0.01;
            let is_clear = shows_claim || falls_short || pumps >= 1024;
            let has_settled = is_clear && pumps * attack.shortest_pump() >= self.settled;
            if len > MAX_TEXT
                || if bounded && claim != Order::Exponential {
                    is_ruinous || has_settled && now < 1.5
                } else {
                    has_settled
                }
            {
                break;
            }
        }

        let last = points.last()?;
        let order = claim.min(Order::Power((power(&points) + 0.4) as u32));
        let counts = order > Order::LINEAR && (!bounded || last.steps >= RUINOUS * last.len);
        counts
            .then(|| Seen { order, billion: billion(&points, |point| point.len.ln()).exp() as u64 })
    }
}

/// The power by which the steps grew when the pumps were last doubled.
fn power(points: &[Point]) -> f64 {
    let [.., half, _, last] = *points else { return 0.0 };
    (last.steps / half.steps).ln() / (last.pumps / half.pumps).ln()
}

/// Whether each pump multiplies the steps as much as the one before. A power falls behind.
fn keeps_its_rate(points: &[Point]) -> bool {
    let [.., a, b, c, d] = *points else { return false };
    let [first, second, third] =
        [(a, b), (b, c), (c, d)].map(|(x, y)| (y.steps / x.steps).ln() / (y.pumps - x.pumps));
    third > 0.02 && third > 0.93 * second && second > 0.93 * first
}

/// Where the steps reach a billion, on a `scale` against which their logarithm is a line.
fn billion(points: &[Point], scale: impl Fn(&Point) -> f64) -> f64 {
    let beyond =
        points.iter().position(|point| point.steps >= BILLION).unwrap_or(points.len() - 1).max(1);
    let (a, b) = (&points[beyond - 1], &points[beyond]);
    let share = (BILLION / a.steps).ln() / (b.steps / a.steps).ln();
    scale(a) + share.max(0.0) * (scale(b) - scale(a))
}
