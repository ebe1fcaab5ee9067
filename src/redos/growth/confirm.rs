//! Tries an attack: counts the backtracker's steps on longer and longer texts, and reads off how
//! they grow. Where the backtracker gets too slow, the steps are computed from the NFA instead,
//! once the two counts have agreed, or from the polynomial on which the counts have settled.

use super::ambiguity::{MAX_COUNTED_POWER, Order};
use super::curve::{BILLION, Curve, Point};
use super::polynomial::Polynomial;
use crate::redos::attack::family::Attack;
use crate::redos::budget::{Budget, Budgeted, OutOfBudget};
use crate::redos::model::nfa::OrderedNfa;
use crate::redos::pattern::counts::{self, CATASTROPHIC};
use crate::redos::pattern::matcher::Matcher;
use crate::redos::pattern::prepared::Prepared;

/// The moves of the backtracker on one text, if the NFA can take over and if it cannot.
const SHORT_RUN: u64 = 50_000;
const LONG_RUN: u64 = 3_000_000;
/// The pumps, beyond its degree, within which the counts must settle on a polynomial.
const TO_SETTLE: usize = 7;
const MAX_TEXT: f64 = 200_000.0;
/// The pumps from which a power is believed: the one claimed, a lower one, and any.
const FOR_CLAIM: usize = 32;
const FOR_LESS: usize = 64;
const FOR_ANY: usize = 1024;

/// What an attack was seen to do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measured {
    pub(crate) order: Order,
    /// The characters that take a billion steps, by extrapolation.
    pub(crate) billion: Option<u64>,
    /// The pumps for that, or for the most steps if the growth ends before.
    pub(crate) pumps: usize,
    /// A counted repeat ends the growth, but too late.
    pub(crate) is_bounded: bool,
}

impl Measured {
    fn growing(order: Order, billion: u64, attack: &Attack) -> Measured {
        Measured {
            order,
            billion: Some(billion),
            pumps: attack.pumps_for(billion),
            is_bounded: false,
        }
    }
}

/// Where an attack comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// An exact analysis, so its growth will show in the end.
    Exact,
    /// One that errs toward more steps.
    Approximate,
    /// One that took counts for loops. The growth ends, so it must be catastrophic before then.
    Bounded,
}

pub(crate) struct Confirmer<'a, 'n> {
    matcher: Matcher<'a>,
    /// If the steps that are computed from it are exact.
    nfa: Option<&'n OrderedNfa>,
    /// Growth may still end until this many characters are pumped.
    settled: usize,
    /// The computed steps have been seen to equal the backtracker's count on an attack.
    has_agreed: bool,
}

impl<'a, 'n> Confirmer<'a, 'n> {
    pub(crate) fn new(prepared: &Prepared<'a>, nfa: Option<&'n OrderedNfa>) -> Option<Self> {
        let settled = (counts::rounds(&prepared.written.root) as usize).saturating_mul(8);
        Some(Confirmer { matcher: Matcher::new(prepared)?, nfa, settled, has_agreed: false })
    }

    /// How the steps grow on `attack` or a simpler one, up to `claim`, if faster than linearly.
    pub(crate) fn confirm(
        &mut self,
        attack: Attack,
        claim: Order,
        origin: Origin,
        budget: &mut Budget,
    ) -> Budgeted<Option<(Measured, Attack)>> {
        let simpler = self.simplify(attack.clone(), budget);
        let is_same = simpler == attack;
        let mut measure = |attack: Attack| {
            let measured = match origin {
                Origin::Bounded => self.measure_bounded(&attack, claim, budget)?,
                _ => self.measure(&attack, claim, origin, budget),
            };
            Ok(measured.map(|measured| (measured, attack)))
        };
        let is_whole = |measured: &Measured| {
            measured.order == claim && measured.is_bounded == (origin == Origin::Bounded)
        };
        match measure(simpler)? {
            first if is_same || first.as_ref().is_some_and(|first| is_whole(&first.0)) => Ok(first),
            _ => measure(attack),
        }
    }

    /// The same without its first prefix or its suffix, if that makes no difference.
    fn simplify(&mut self, mut attack: Attack, budget: &mut Budget) -> Attack {
        let mut steps_and_growth = |attack: &Attack| {
            let few = self.matcher.steps(&attack.text(4), SHORT_RUN, budget)?;
            let more = self.matcher.steps(&attack.text(6), SHORT_RUN, budget)?;
            Some((more as f64, more as f64 / few.max(1) as f64))
        };
        for simpler in [Attack::without_prefix, Attack::without_suffix] {
            let candidate = simpler(&attack);
            if candidate != attack
                && let Some((old_steps, old_growth)) = steps_and_growth(&attack)
                && let Some((steps, growth)) = steps_and_growth(&candidate)
                && steps > 0.1 * old_steps
                && growth > 0.97 * old_growth
            {
                attack = candidate;
            }
        }
        attack
    }

    /// Adds the next point to `curve`, unless that costs too much.
    fn extend(&mut self, curve: &mut Curve, attack: &Attack, budget: &mut Budget) -> Option<Point> {
        let (pumps, known) = (curve.next_pumps(), curve.points.len());
        let len = attack.len(pumps);
        if curve.polynomial.is_none() && self.is_ripe(curve, attack) {
            curve.polynomial = Some(self.polynomial(curve, attack, budget));
        }
        if let Some(Some(polynomial)) = &curve.polynomial {
            curve.points.push(Point { pumps, len: len as f64, steps: polynomial.at(pumps) });
            return curve.points.last().copied();
        }
        let text = attack.text(pumps);
        let compute = |nfa: &OrderedNfa| Some(nfa.count_steps(&text, 1.0)?.steps);
        let can_compute = self.nfa.is_some() && (known > 2 || self.has_agreed);
        let most = if can_compute { SHORT_RUN } else { LONG_RUN };
        // A step takes two moves or more, so a run that would be cut short is not begun.
        let is_hopeless = !can_compute && 2.0 * curve.expected(pumps) > LONG_RUN as f64;
        let count = if curve.is_computed || is_hopeless {
            None
        } else {
            self.matcher.steps(&text, most, budget)
        };
        curve.is_computed = count.is_none();
        let steps = if let Some(count) = count {
            if known <= 2 {
                self.has_agreed = self.nfa.and_then(compute) == Some(count as f64);
            }
            count as f64
        } else {
            let nfa = self.nfa.filter(|_| self.has_agreed)?;
            budget.spend(nfa.nodes.len().saturating_mul(len)).ok()?;
            compute(nfa).filter(|steps| steps.is_finite())?
        };
        curve.points.push(Point { pumps, len: len as f64, steps: steps.max(1.0) });
        curve.points.last().copied()
    }

    /// Whether further points would be costly, and no count is left to bend the curve.
    fn is_ripe(&self, curve: &Curve, attack: &Attack) -> bool {
        curve.most.is_some()
            && curve.points.last().is_some_and(|last| {
                let is_costly = match self.nfa {
                    Some(_) => last.pumps >= FOR_CLAIM,
                    None => last.steps >= (SHORT_RUN / 4) as f64,
                };
                is_costly && 4 * last.pumps * attack.shortest_pump() >= self.settled
            })
    }

    /// A polynomial on which the counts settle early, and which gives the last point of `curve` too.
    fn polynomial(
        &mut self,
        curve: &Curve,
        attack: &Attack,
        budget: &mut Budget,
    ) -> Option<Polynomial> {
        let (most, last) = (curve.most?.min(MAX_COUNTED_POWER), curve.points.last()?);
        let mut counts: Vec<u64> = Vec::new();
        for pumps in 1..=most as usize + TO_SETTLE {
            counts.push(match curve.points.iter().find(|point| point.pumps == pumps) {
                Some(known) => known.steps as u64,
                None => self.matcher.steps(&attack.text(pumps), LONG_RUN / 8, budget)?,
            });
            let found = Polynomial::through(&counts, most);
            if found
                .as_ref()
                .is_some_and(|it| pumps >= last.pumps || it.at(last.pumps) == last.steps)
            {
                return found;
            }
        }
        None
    }

    /// Whether every count has had the rounds to end the growth.
    fn is_past_counts(&self, attack: &Attack, point: Point) -> bool {
        point.pumps * attack.shortest_pump() >= self.settled
    }

    /// Whether growth that began as an exponential has stopped on far longer texts, as it does when
    /// they become long enough to match. `None` if their steps cost too much to compute.
    fn levels_off(&self, attack: &Attack, curve: &Curve, budget: &mut Budget) -> Option<bool> {
        let (nfa, last) = (self.nfa.filter(|_| self.has_agreed)?, curve.points.last()?);
        let far = (4 * last.pumps).max(self.settled / attack.shortest_pump().max(1));
        let work = 3.0 * far as f64 / last.pumps as f64 * last.len * nfa.nodes.len() as f64;
        if work > budget.0 as f64 / 8.0 {
            return None;
        }
        budget.spend(work as usize).ok()?;
        let [near, beyond] =
            [far, 2 * far].map(|pumps| nfa.count_steps(&attack.text(pumps), 1.0_f64));
        let growth = (beyond?.steps / near?.steps).ln();
        Some(growth < 0.25 * curve.rate() * far as f64)
    }

    fn measure(
        &mut self,
        attack: &Attack,
        claim: Order,
        origin: Origin,
        budget: &mut Budget,
    ) -> Option<Measured> {
        let most = if let Order::Power(power) = claim { Some(power) } else { None };
        let mut curve = Curve { most, ..Curve::default() };
        while let Some(point) = self.extend(&mut curve, attack, budget) {
            let is_enough = if self.nfa.is_some() {
                point.is_catastrophic()
            } else {
                point.steps >= CATASTROPHIC
            };
            if claim == Order::Exponential && is_enough && curve.keeps_its_rate() {
                return match self.levels_off(attack, &curve, budget) {
                    Some(true) => self.measure_bounded(attack, claim, budget).ok()?,
                    _ => Some(Measured::growing(claim, curve.billion(true), attack)),
                };
            }
            let (power, whole) = (curve.power(), curve.power().round());
            let needed = match claim {
                Order::Power(claim) if curve.has_power(claim.into()) => FOR_CLAIM,
                _ if origin != Origin::Exact && curve.has_power(whole) && power < whole + 0.01 => {
                    FOR_LESS
                }
                _ => FOR_ANY,
            };
            if point.len > MAX_TEXT || point.pumps >= needed && self.is_past_counts(attack, point) {
                break;
            }
        }
        // Lower terms keep a measured power below its limit.
        let order = claim.min(Order::Power((curve.power() + 0.4) as u32));
        (order > Order::LINEAR).then(|| Measured::growing(order, curve.billion(false), attack))
    }

    /// Follows growth that a count will end, to a billion steps or to that end.
    fn measure_bounded(
        &mut self,
        attack: &Attack,
        claim: Order,
        budget: &mut Budget,
    ) -> Budgeted<Option<Measured>> {
        let (mut curve, mut order) = (Curve::default(), Order::Power(2));
        let mut has_ended = false;
        while let Some(point) = self.extend(&mut curve, attack, budget) {
            order = order.max(match point.steps >= CATASTROPHIC && curve.keeps_its_rate() {
                true => Order::Exponential,
                false => Order::Power(curve.power().round() as u32),
            });
            has_ended = point.len > MAX_TEXT
                || point.pumps >= FOR_LESS
                    && self.is_past_counts(attack, point)
                    && curve.power() < 1.5;
            if has_ended || point.steps >= BILLION && point.is_catastrophic() && point.pumps > 4 {
                break;
            }
        }
        let order = order.min(claim);
        let goes_on = order == Order::Exponential && !has_ended;
        if !goes_on && !curve.points.iter().any(Point::is_catastrophic) {
            return if has_ended { Ok(None) } else { Err(OutOfBudget) };
        }
        Ok(match curve.peak() {
            Some(peak) if peak.steps < BILLION && curve.power() < 0.5 => {
                Some(Measured { order, billion: None, pumps: peak.pumps, is_bounded: true })
            }
            _ => Some(Measured {
                is_bounded: true,
                ..Measured::growing(order, curve.billion(goes_on), attack)
            }),
        })
    }
}
