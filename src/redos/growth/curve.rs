//! The steps on longer and longer texts of an attack, and what their shape says.

use super::polynomial::Polynomial;
use crate::redos::pattern::counts::CATASTROPHIC;

pub(crate) const BILLION: f64 = 1e9;

#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub(crate) pumps: usize,
    pub(crate) len: f64,
    pub(crate) steps: f64,
}

impl Point {
    pub(crate) fn is_catastrophic(&self) -> bool {
        self.steps >= CATASTROPHIC * self.len
    }
}

#[derive(Default)]
pub(crate) struct Curve {
    pub(crate) points: Vec<Point>,
    /// The backtracker has become too slow, so the points are computed from the NFA.
    pub(crate) is_computed: bool,
    /// Once it has been sought, the polynomial that gives the further points, if there is one.
    pub(crate) polynomial: Option<Option<Polynomial>>,
    /// The highest degree that it may have.
    pub(crate) most: Option<u32>,
}

impl Curve {
    /// 1, 2, 3, 4, 6, 8, 12 and so on: every second is twice as many.
    pub(crate) fn next_pumps(&self) -> usize {
        let i = self.points.len() + 1;
        (2 + i % 2) << (i / 2) >> 1
    }

    /// The power by which the steps grew when the pumps were last doubled.
    pub(crate) fn power(&self) -> f64 {
        power(&self.points)
    }

    /// The steps at `pumps`, if they keep their power.
    pub(crate) fn expected(&self, pumps: usize) -> f64 {
        let from =
            |last: &Point| last.steps * (pumps as f64 / last.pumps as f64).powf(self.power());
        self.points.last().map_or(0.0, from)
    }

    /// Whether the last two powers are both about `whole`.
    pub(crate) fn has_power(&self, whole: f64) -> bool {
        let earlier = &self.points[..self.points.len() - 1];
        [self.power(), power(earlier)].iter().all(|power| (power - whole).abs() < 0.15)
    }

    /// The logarithm of what one pump last multiplied the steps by.
    pub(crate) fn rate(&self) -> f64 {
        if let [.., a, b] = *self.points { rate(a, b) } else { 0.0 }
    }

    /// Whether each pump multiplies the steps as much as the one before. A power falls behind, by
    /// a quarter or more from one point to the next.
    pub(crate) fn keeps_its_rate(&self) -> bool {
        let [.., a, b, c, d] = *self.points else { return false };
        let [first, second, third] = [rate(a, b), rate(b, c), rate(c, d)];
        third > 0.02 && third > 0.93 * second && second > 0.93 * first
    }

    /// The length at which the steps reach a billion, if they go on as an exponential or a power.
    pub(crate) fn billion(&self, is_exponential: bool) -> u64 {
        let beyond = self.points.iter().position(|point| point.steps >= BILLION);
        let beyond = beyond.unwrap_or(self.points.len() - 1).max(1);
        let (a, b) = (self.points[beyond - 1], self.points[beyond]);
        let share = ((BILLION / a.steps).ln() / (b.steps / a.steps).ln()).max(0.0);
        let len = match is_exponential {
            true => a.len + share * (b.len - a.len),
            false => a.len * (b.len / a.len).powf(share),
        };
        len as u64
    }

    /// The first point that has about as many steps as any.
    pub(crate) fn peak(&self) -> Option<&Point> {
        let most = self.points.iter().map(|point| point.steps).reduce(f64::max)?;
        self.points.iter().find(|point| point.steps >= 0.9 * most)
    }
}

fn rate(from: Point, to: Point) -> f64 {
    (to.steps / from.steps).ln() / (to.pumps - from.pumps) as f64
}

fn power(points: &[Point]) -> f64 {
    let [.., half, _, last] = *points else { return 0.0 };
    (last.steps / half.steps).ln() / (last.pumps as f64 / half.pumps as f64).ln()
}
