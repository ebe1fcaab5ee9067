//! From a tree to a verdict: a bound from above that is proved, and one from below that is seen.

use bumpalo::Bump;

use super::ambiguity::{MAX_COUNTED_POWER, Order, Witness};
use super::blame::Blame;
use super::confirm::{Confirmer, Measured, Origin};
use super::guesses::{in_characters, with_other_suffixes};
use crate::redos::attack::family::Attack;
use crate::redos::budget::{Budget, Stages};
use crate::redos::model::Model;
use crate::redos::model::contexts::Precision;
use crate::redos::model::nfa::{OrderedNfa, Outcome};
use crate::redos::pattern::drive::Drive;
use crate::redos::pattern::prepared::Prepared;
use crate::redos::pattern::rewrite::relax_counts;
use crate::redos::pattern::{counts, lookbehinds};
use crate::syntax::{Extension, Kind, Node, Tree};

/// Each stage may spend this part of the budget.
const STAGES: u64 = 5;
/// Liveness is first tried with this part of a stage, which is enough for nearly all patterns.
const QUICK: u64 = 30;
/// With more reads than this it often is not, and liveness near the end of a match comes first.
const LONG: usize = 48;
/// Once this power is seen, more work could only tell a bad polynomial from a worse one.
const BAD_ENOUGH: Order = Order::Power(3);
/// A generous guess at the steps that one path makes on one character.
const STEPS_PER_PATH: f64 = 4.0;

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) measured: Measured,
    pub(crate) attack: Attack,
    pub(crate) blame: Blame,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Verdict {
    /// No text is worse than this.
    pub(crate) bound: Option<Order>,
    pub(crate) worst: Option<Finding>,
    /// Why the two may differ.
    pub(crate) why_unknown: &'static str,
    /// Every path of the backtracker was in the analysis.
    pub(crate) is_covered: bool,
}

impl Prepared<'_> {
    pub(crate) fn verdict(&self, budget: &mut Budget) -> Verdict {
        let mut stages = Stages { share: budget.0 / STAGES, budget };
        let strict = stages.run(|budget| Model::new(&[&self.strict], self.drive, budget));
        let relaxed = self
            .relaxed
            .as_ref()
            .and_then(|tree| stages.run(|budget| Model::new(&[tree], self.drive, budget)));
        let exact_nfa =
            strict.as_ref().map(|model| &model.nfa).filter(|nfa| nfa.exact && self.has_same_steps);
        let mut analysis = Analysis {
            prepared: self,
            stages,
            exact_nfa,
            confirmer: None,
            tried: Vec::new(),
            met_lone_surrogates: false,
            verdict: Verdict::default(),
        };
        let is_covered = !strict
            .as_ref()
            .or(relaxed.as_ref())
            .is_some_and(Model::has_loops_nested_in_lookbehinds);

        // The relaxed copy has the most paths and the fewest nodes, so a linear one settles it.
        let plain = relaxed.as_ref().and_then(|model| analysis.witnesses(model, Precision::Plain));
        analysis.verdict.bound = plain.as_deref().map(order_of);
        if analysis.verdict.bound != Some(Order::LINEAR) {
            strict.iter().for_each(|model| analysis.with_counts_as_written(model));
            if strict.as_ref().is_some_and(|model| model.nfa.exact) {
                analysis.with_rough_backreferences();
            }
            if self.relaxed.is_some()
                && relaxed
                    .as_ref()
                    .and_then(|relaxed| {
                        analysis.with_counts_as_loops(relaxed, strict.as_ref(), plain)
                    })
                    .is_none()
            {
                analysis.verdict.bound = None;
            }
        }
        let lookbehinds = &self.forward_lookbehinds;
        let are_cheap = lookbehinds.iter().all(|body| analysis.is_cheap_forward(body));
        let not_covered = if lookbehinds.iter().any(lookbehinds::is_unbounded) {
            Some(
                "Java tries a lookbehind of unbounded length from each start, and no attack on that was confirmed",
            )
        } else if !are_cheap {
            Some(
                "a lookbehind in it has very many paths from left to right, and no attack on that was confirmed",
            )
        } else if lookbehinds.iter().any(lookbehinds::depends_on_direction) {
            Some(
                "the analysis does not cover a lookbehind whose answer may depend on its direction",
            )
        } else if !is_covered {
            Some("the analysis does not cover a loop in a lookaround in a lookbehind")
        } else if atomic_depth(&self.strict.root) > Outcome::MAX_DEPTH.into() {
            Some("the analysis does not cover more than six nested atomic groups")
        } else if counts::empty_paths(&self.strict.root).is_none() {
            Some("a part of it can match nothing in so many ways that any failing text may be slow")
        } else {
            None
        };
        let why_unknown = not_covered.unwrap_or(match &strict {
            Some(model) if !model.nfa.exact => {
                "it depends on what a backreference holds: no attack was confirmed, and none ruled out"
            }
            _ if analysis.met_lone_surrogates => "it may be slow on a text with lone surrogates",
            _ => "the budget ran out",
        });
        let bound = analysis.verdict.bound.filter(|_| not_covered.is_none());
        Verdict { bound, why_unknown, is_covered, ..analysis.verdict }
    }
}

/// Whether growth of this order can become catastrophic within so many rounds.
fn can_be_catastrophic(order: Order, rounds: u32) -> bool {
    let Order::Power(power) = order else { return true };
    STEPS_PER_PATH * f64::from(rounds).powi(power as i32 - 1) >= counts::CATASTROPHIC
}

fn atomic_depth(node: &Node<'_>) -> usize {
    let own = usize::from(matches!(node.kind, Kind::Extension(Extension::Atomic(_))));
    own + node.children().iter().map(atomic_depth).max().unwrap_or(0)
}

struct Analysis<'t, 'a> {
    prepared: &'t Prepared<'a>,
    stages: Stages<'t>,
    exact_nfa: Option<&'t OrderedNfa>,
    confirmer: Option<Confirmer<'a, 't>>,
    /// Several precisions often suggest the same attack.
    tried: Vec<(Attack, Order, Origin)>,
    met_lone_surrogates: bool,
    verdict: Verdict,
}

fn order_of(witnesses: &[Witness]) -> Order {
    witnesses.first().map_or(Order::LINEAR, |witness| witness.order)
}

impl Analysis<'_, '_> {
    fn witnesses(&mut self, model: &Model, precision: Precision) -> Option<Vec<Witness>> {
        self.stages.run(|budget| model.product(precision, budget)?.witnesses(budget))
    }

    fn quick_witnesses(&mut self, model: &Model, precision: Precision) -> Option<Vec<Witness>> {
        Stages { share: self.stages.share / QUICK, budget: self.stages.budget }
            .run(|budget| model.product(precision, budget)?.witnesses(budget))
    }

    fn measured(&self) -> Order {
        self.verdict.worst.as_ref().map_or(Order::LINEAR, |worst| worst.measured.order)
    }

    fn is_settled(&self) -> bool {
        self.verdict.bound.is_some_and(|bound| bound <= self.measured())
    }

    /// Whether guessed suffixes are not worth their cost, nor liveness that cannot be exact.
    fn has_seen_enough(&self) -> bool {
        self.measured() >= BAD_ENOUGH && self.verdict.bound < Some(Order::Exponential)
    }

    /// Lowers the bound by `witnesses`, which are the worst that some analysis allows.
    fn bound_by(&mut self, witnesses: Option<&[Witness]>) {
        self.verdict.bound = self.verdict.bound.into_iter().chain(witnesses.map(order_of)).min();
    }

    /// Takes in what an analysis found. Returns its precision, unless it ran out of budget.
    fn refine(
        &mut self,
        model: &Model,
        witnesses: Option<Vec<Witness>>,
        precision: Precision,
    ) -> Option<Precision> {
        self.bound_by(witnesses.as_deref());
        let is_exact = precision == Precision::Full && model.nfa.exact;
        self.confirm(
            model,
            &witnesses?,
            if is_exact { Origin::Exact } else { Origin::Approximate },
        );
        Some(precision)
    }

    fn with_counts_as_written(&mut self, model: &Model) {
        let plain = self.witnesses(model, Precision::Plain);
        self.bound_by(plain.as_deref());
        let mut precise = Precision::Plain;
        let is_long = model.nfa.reads().count() > LONG;
        if !self.is_settled() && is_long {
            let near = self.quick_witnesses(model, Precision::Near);
            self.bound_by(near.as_deref());
            self.confirm(model, &near.unwrap_or_default(), Origin::Approximate);
        }
        if !self.is_settled() {
            let quick = self.quick_witnesses(model, Precision::Full);
            precise = self.refine(model, quick, Precision::Full).unwrap_or(precise);
        }
        // Most attacks that the plain automaton suggests are real, and then liveness has nothing to add.
        if !(self.is_settled() || is_long && self.has_seen_enough()) {
            self.confirm(model, &with_other_suffixes(model, plain), Origin::Approximate);
        }
        let partial = self.prepared.relaxed.is_some().then_some(Precision::Partial);
        for precision in partial.into_iter().chain([Precision::Full]) {
            let is_futile = self.exact_nfa.is_none() && self.has_seen_enough();
            if !self.is_settled() && !is_futile && precise != Precision::Full {
                let witnesses = self.witnesses(model, precision);
                precise = self.refine(model, witnesses, precision).unwrap_or(precise);
            }
        }
        // An exponential bound says nothing of the polynomial attacks that may be real.
        if !self.is_settled() && self.verdict.bound == Some(Order::Exponential) {
            let chains =
                self.stages.run(|budget| model.product(precise, budget)?.polynomial(budget));
            self.confirm(model, &with_other_suffixes(model, chains), Origin::Approximate);
        }
    }

    /// Following the 63 texts of the group in `(\w)\1+` can cost more than it tells.
    fn with_rough_backreferences(&mut self) {
        let Prepared { strict, drive, .. } = self.prepared;
        if !self.is_settled() && self.measured() == Order::LINEAR && strict.root.has_backreference()
        {
            let model = self.stages.run(|budget| {
                Model::of(OrderedNfa::unfolded(&[strict], *drive, false, budget)?, budget)
            });
            model.iter().for_each(|model| self.with_counts_as_written(model));
        }
    }

    /// Looks for growth that a large count ends, but only after it has become catastrophic.
    /// `None` if the budget left that open.
    fn with_counts_as_loops(
        &mut self,
        relaxed: &Model,
        strict: Option<&Model>,
        plain: Option<Vec<Witness>>,
    ) -> Option<()> {
        let rounds = counts::rounds(&self.prepared.written.root);
        let matters = |analysis: &Self, order: Order| match analysis.measured() {
            Order::LINEAR => can_be_catastrophic(order, rounds),
            measured => order == Order::Exponential && measured < order,
        };
        if plain.as_deref().is_some_and(|plain| !matters(self, order_of(plain))) {
            return Some(());
        }
        let full = self.witnesses(relaxed, Precision::Full);
        let mut is_decided = full.is_some();
        let mut witnesses = full.unwrap_or_default();
        // `(a|a){50}` fails on a text of 49 letters, on which the loop would succeed.
        let root = &self.prepared.written.root;
        if !is_decided || counts::has_large_minimum(root) && counts::empty_paths(root).is_some() {
            witnesses.extend(with_other_suffixes(relaxed, plain));
        }
        witnesses.retain(|witness| matters(self, witness.order));
        is_decided &= self.confirm(relaxed, &witnesses, Origin::Bounded);
        // In `(a|a)*.{99}`, it is the success of the count that comes too late.
        if let Some(strict) = strict.filter(|_| self.measured() < Order::Exponential) {
            let mut witnesses = self.witnesses(strict, Precision::Partial)?;
            witnesses.retain(|witness| matters(self, witness.order));
            is_decided &= self.confirm(strict, &witnesses, Origin::Bounded);
        }
        is_decided.then_some(())
    }

    /// Whether no count makes this lookbehind catastrophic when it runs left to right, from each of
    /// its starts. If one may, that is tried as an attack.
    fn is_cheap_forward(&mut self, body: &Node<'_>) -> bool {
        if !counts::has_large(body) {
            return true;
        }
        let (arena, width) = (Bump::new(), body.width());
        let root = lookbehinds::failing(&arena, relax_counts(&arena, body));
        let tree = Tree { root, ..self.prepared.written.clone() };
        let drive = Drive { scans: width.min < width.max, iterates: false, is_whole: false };
        let Some(model) = self.stages.run(|budget| Model::new(&[&tree], drive, budget)) else {
            return false;
        };
        let Some(witnesses) = self.witnesses(&model, Precision::Plain) else { return false };
        let is_cheap = matches!(order_of(&witnesses), Order::Power(power)
            if f64::from(counts::rounds(body)).powi(power as i32) < counts::CATASTROPHIC);
        if !is_cheap {
            self.confirm(&model, &witnesses, Origin::Bounded);
        }
        is_cheap
    }

    /// Keeps the worst of `witnesses` that is seen to be real. Returns whether the budget sufficed.
    fn confirm(&mut self, model: &Model, witnesses: &[Witness], origin: Origin) -> bool {
        // The backtracker has to see a steep attack's beginning first. Without an exact NFA it sees
        // only that.
        let (steep, mut in_order): (Vec<&Witness>, Vec<&Witness>) = witnesses.iter().partition(
            |witness| matches!(witness.order, Order::Power(power) if power > MAX_COUNTED_POWER),
        );
        if self.exact_nfa.is_some() {
            in_order.extend(steep);
        }
        let mut sufficed = true;
        for witness in in_order {
            let is_whole = witness.attack.map(|text| model.nfa.units.decode(text)).is_some();
            self.met_lone_surrogates |= !is_whole;
            let origin =
                if origin == Origin::Exact && !is_whole { Origin::Approximate } else { origin };
            for attack in in_characters(model, &witness.attack) {
                sufficed &= self.try_attack(model, witness, attack, origin).is_some();
            }
        }
        sufficed
    }

    /// `None` if the budget ran out.
    fn try_attack(
        &mut self,
        model: &Model,
        witness: &Witness,
        attack: Attack,
        origin: Origin,
    ) -> Option<()> {
        let bounded = origin == Origin::Bounded;
        let most = self.verdict.bound.filter(|_| !bounded).unwrap_or(Order::Exponential);
        let claim = match witness.order.min(most) {
            // From each of its starts, such a lookbehind may read on to the end of the text.
            Order::Power(power)
                if self.prepared.forward_lookbehinds.iter().any(lookbehinds::is_unbounded) =>
            {
                Order::Power(power + 1)
            }
            claim => claim,
        };
        let trial = (attack.clone(), claim, origin);
        if claim <= self.measured() || self.tried.contains(&trial) {
            return Some(());
        } else if self.confirmer.is_none() {
            self.confirmer = Confirmer::new(self.prepared, self.exact_nfa);
        }
        let confirmer = self.confirmer.as_mut()?;
        let found = self.stages.run(|budget| confirmer.confirm(attack, claim, origin, budget))?;
        self.tried.push(trial);
        let Some((measured, attack)) = found else { return Some(()) };
        // `(.*?,){11}x` begins like an exponential, but is no slower than its power of 11 says.
        let is_news = |old: &Finding| {
            let [new_len, old_len] =
                [measured, old.measured].map(|measured| measured.billion.unwrap_or(u64::MAX));
            measured.order > old.measured.order
                && (!measured.is_bounded || old.measured.is_bounded || new_len < old_len / 10)
        };
        if self.verdict.worst.as_ref().is_none_or(is_news) {
            let blame = Blame::new(self.prepared, &model.nfa, witness);
            self.verdict.worst = Some(Finding { measured, attack, blame });
        }
        Some(())
    }
}
