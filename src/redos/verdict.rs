//! From a tree to a verdict: a bound from above that is proved, and one from below that is seen.

use bumpalo::Bump;

use super::ambiguity::{MAX_COUNTED_POWER, Order, Witness};
use super::blame::Blame;
use super::budget::Stages;
use super::confirm::{Judge, Seen, Trust};
use super::contexts::Precision;
use super::net::{Net, Node};
use super::report::Attack;
use super::rewrite::{LARGE_COUNT, fold_atomic_idiom, largest_count, loosen};
use super::runs::Runs;
use super::symbols::Symbols;
use super::{Budget, Budgeted, Call};
use crate::syntax::Tree;

/// Each stage may spend this part of the budget.
const STAGES: u64 = 5;
/// Liveness is first tried with this part of a stage, which is enough for nearly all patterns.
const QUICK: u64 = 30;

/// A net, with what is needed to explore it.
pub(super) struct Model {
    pub(super) net: Net,
    pub(super) symbols: Symbols,
}

impl Model {
    pub(super) fn new(trees: &[&Tree<'_>], call: Call, budget: &mut Budget) -> Budgeted<Model> {
        let net = Net::new(trees, call, budget)?;
        Ok(Model { symbols: Symbols::new(&net, budget)?, net })
    }

    pub(super) fn runs(&self, precision: Precision, budget: &mut Budget) -> Budgeted<Runs<'_>> {
        Runs::new(&self.net, &self.symbols, precision, budget)
    }

    /// A shadow can follow only one lookbehind, and nothing that branches off it.
    fn has_loops_within_shadows(&self) -> bool {
        let looping = |id: u32| matches!(self.net.node(id), Node::Look { body, .. } if self.net.leads_to_loop[body as usize]);
        self.net.stratum(&self.net.lookbehinds(), true).0.into_iter().any(looping)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub(super) seen: Seen,
    pub(super) attack: Attack,
    pub(super) blame: Blame,
    /// A counted repeat ends the growth, but too late.
    pub(super) bounded: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Verdict {
    /// No text is worse than this.
    pub(super) bound: Option<Order>,
    pub(super) worst: Option<Finding>,
    /// Why the two may differ.
    pub(super) doubt: &'static str,
    /// Every path of the backtracker was in the analysis.
    pub(super) is_covered: bool,
}

/// A tree, and the copies of it that are analysed.
pub(super) struct Subject<'a> {
    pub(super) written: Tree<'a>,
    /// With the same growth as `written`.
    pub(super) strict: Tree<'a>,
    /// With loops for its large counts, if it has any.
    pub(super) loose: Option<Tree<'a>>,
    /// `strict` makes the very same steps.
    pub(super) has_same_steps: bool,
    pub(super) call: Call,
}

impl<'a> Subject<'a> {
    pub(super) fn new(arena: &'a Bump, written: Tree<'a>, call: Call) -> Subject<'a> {
        let folded = fold_atomic_idiom(arena, &written.root);
        let strict = Tree { root: folded.unwrap_or(written.root), ..written.clone() };
        let has_counts = largest_count(&strict.root) >= LARGE_COUNT;
        let loose =
            has_counts.then(|| Tree { root: loosen(arena, &strict.root), ..written.clone() });
        Subject { written, strict, loose, has_same_steps: folded.is_none(), call }
    }

    pub(super) fn verdict(&self, budget: &mut Budget) -> Verdict {
        let mut stages = Stages { share: budget.0 / STAGES, budget };
        let strict = stages.run(|budget| Model::new(&[&self.strict], self.call, budget));
        let loose = self
            .loose
            .as_ref()
            .and_then(|tree| stages.run(|budget| Model::new(&[tree], self.call, budget)));
        let priced =
            strict.as_ref().map(|model| &model.net).filter(|net| net.exact && self.has_same_steps);
        let mut trial =
            Trial { subject: self, stages, priced, judge: None, verdict: Verdict::default() };
        let is_covered =
            !strict.as_ref().or(loose.as_ref()).is_some_and(Model::has_loops_within_shadows);

        // The loose copy has the most paths and the fewest nodes, so a linear one settles it at once.
        let plain = loose.as_ref().and_then(|model| trial.witnesses(model, Precision::Plain));
        trial.verdict.bound = plain.as_deref().map(order_of);
        if trial.verdict.bound != Some(Order::LINEAR) {
            strict.iter().for_each(|model| trial.on_paper(model));
            if let Some(loose) = &loose {
                trial.in_practice(loose, strict.as_ref(), plain);
            }
        }
        let doubt = match &strict {
            _ if !is_covered => {
                "the analysis does not cover a loop in a lookaround in a lookbehind"
            }
            Some(model) if !model.net.exact => {
                "it depends on what a backreference holds: no attack was confirmed, and none ruled out"
            }
            _ => "the budget ran out",
        };
        Verdict {
            bound: trial.verdict.bound.filter(|_| is_covered),
            doubt,
            is_covered,
            ..trial.verdict
        }
    }
}

struct Trial<'t, 'a> {
    subject: &'t Subject<'a>,
    stages: Stages<'t>,
    priced: Option<&'t Net>,
    judge: Option<Judge<'a, 't>>,
    verdict: Verdict,
}

fn order_of(witnesses: &[Witness]) -> Order {
    witnesses.first().map_or(Order::LINEAR, |witness| witness.order)
}

impl Trial<'_, '_> {
    fn witnesses(&mut self, model: &Model, precision: Precision) -> Option<Vec<Witness>> {
        self.stages.run(|budget| model.runs(precision, budget)?.witnesses(budget))
    }

    fn seen(&self) -> Order {
        self.verdict.worst.as_ref().map_or(Order::LINEAR, |worst| worst.seen.order)
    }

    fn is_settled(&self) -> bool {
        self.verdict.bound.is_some_and(|bound| bound <= self.seen())
    }

    /// Without a price, no higher power could be shown.
    fn has_seen_enough(&self) -> bool {
        self.priced.is_none()
            && self.seen() >= Order::Power(MAX_COUNTED_POWER)
            && self.verdict.bound < Some(Order::Exponential)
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
        let is_exact = precision == Precision::Full && model.net.exact;
        self.confirm(model, &witnesses?, if is_exact { Trust::Derived } else { Trust::Guessed });
        Some(precision)
    }

    fn on_paper(&mut self, model: &Model) {
        let plain = self.witnesses(model, Precision::Plain);
        self.bound_by(plain.as_deref());
        let mut precise = Precision::Plain;
        if !self.is_settled() {
            let quick = Stages { share: self.stages.share / QUICK, budget: self.stages.budget }
                .run(|budget| model.runs(Precision::Full, budget)?.witnesses(budget));
            precise = self.refine(model, quick, Precision::Full).unwrap_or(precise);
        }
        // Most attacks that the plain automaton suggests are real, and then liveness has nothing to add.
        if !self.is_settled() {
            self.confirm(model, &with_other_suffixes(model, plain), Trust::Guessed);
        }
        let partial = self.subject.loose.is_some().then_some(Precision::Partial);
        for precision in partial.into_iter().chain([Precision::Full]) {
            if !self.is_settled() && !self.has_seen_enough() && precise != Precision::Full {
                let witnesses = self.witnesses(model, precision);
                precise = self.refine(model, witnesses, precision).unwrap_or(precise);
            }
        }
        // An exponential bound says nothing of the polynomial attacks that may be real.
        if !self.is_settled() && self.verdict.bound == Some(Order::Exponential) {
            let chains = self.stages.run(|budget| model.runs(precise, budget)?.polynomial(budget));
            self.confirm(model, &with_other_suffixes(model, chains), Trust::Guessed);
        }
    }

    /// Looks for growth that a large count ends, but only after it has become ruinous.
    fn in_practice(&mut self, loose: &Model, strict: Option<&Model>, plain: Option<Vec<Witness>>) {
        let is_worse = |trial: &Self, order: Order| {
            order == Order::Exponential && trial.seen() < order || trial.seen() == Order::LINEAR
        };
        if plain.as_deref().is_some_and(|plain| !is_worse(self, order_of(plain))) {
            return;
        }
        let full = self.witnesses(loose, Precision::Full);
        let mut witnesses = full.unwrap_or_else(|| with_other_suffixes(loose, plain));
        witnesses.retain(|witness| is_worse(self, witness.order));
        self.confirm(loose, &witnesses, Trust::Bounded);
        // In `(a|a)*.{99}`, it is the success of the count that comes too late.
        if let Some(strict) = strict.filter(|_| self.seen() < Order::Exponential) {
            let mut witnesses = self.witnesses(strict, Precision::Partial).unwrap_or_default();
            witnesses.retain(|witness| is_worse(self, witness.order));
            self.confirm(strict, &witnesses, Trust::Bounded);
        }
    }

    fn confirm(&mut self, model: &Model, witnesses: &[Witness], trust: Trust) {
        let bounded = trust == Trust::Bounded;
        let written = &self.subject.written;
        // The backtracker has to see a steep attack's beginning first, and without a price only that.
        let is_steep = |witness: &&Witness| matches!(witness.order, Order::Power(power) if power > MAX_COUNTED_POWER);
        let gentle = witnesses.iter().filter(|witness| !is_steep(witness));
        for witness in gentle
            .chain(witnesses.iter().filter(is_steep).filter(|_| self.priced.is_some()))
            .collect::<Vec<_>>()
        {
            let most = self.verdict.bound.filter(|_| !bounded).unwrap_or(Order::Exponential);
            let claim = witness.order.min(most);
            let Some(attack) =
                witness.attack.in_characters(written.reads_units).filter(|_| claim > self.seen())
            else {
                continue;
            };
            if self.judge.is_none() {
                self.judge = self.subject.judge(self.priced);
            }
            let Some(judge) = &mut self.judge else { return };
            let best = self.stages.run(|budget| {
                let simpler = judge.simplify(attack.clone(), budget);
                let mut measure =
                    |attack: Attack| Some((judge.measure(&attack, claim, trust, budget)?, attack));
                let first = measure(simpler.clone());
                let is_enough =
                    simpler == attack || first.as_ref().is_some_and(|first| first.0.order == claim);
                Ok(if is_enough { first } else { measure(attack) })
            });
            if let Some((seen, attack)) = best.flatten().filter(|best| best.0.order > self.seen()) {
                let blame = Blame::new(&written.root, &model.net, witness);
                self.verdict.worst = Some(Finding { seen, attack, blame, bounded });
            }
        }
    }
}

/// Without liveness nothing says how to make the match fail. This tries the likeliest ways.
fn with_other_suffixes(model: &Model, witnesses: Option<Vec<Witness>>) -> Vec<Witness> {
    let Symbols { examples, labels, .. } = &model.symbols;
    let readers = |symbol: &usize| labels.iter().filter(|label| label.contains(*symbol)).count();
    let rarest = (0..examples.len()).min_by_key(readers).map_or('!', |symbol| examples[symbol]);
    let endings = [String::new(), rarest.to_string(), format!("\n{rarest}")];
    let variants = |witness: Witness| {
        endings.clone().map(|ending| Witness {
            attack: witness.attack.followed_by(&ending),
            ..witness.clone()
        })
    };
    witnesses.into_iter().flatten().flat_map(variants).collect()
}
