//! The switches with which tests reach every plan.

#[cfg(feature = "testing")]
use super::meters::Allowance;
use super::meters::Meters;
use super::stage::Stage;
use crate::automaton::CounterLimits;
use crate::scan::Level;

/// Overrides the planner. The default overrides nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    pub(crate) level: Level,
    /// Begin with this scanner, on texts of any length, whether or not it looks useful.
    stage: Option<Stage>,
    pub(crate) meters: Meters,
    /// No repeat gets a counter, which is the yardstick for what counters may cost.
    pub(crate) writes_out: bool,
    /// No scanner runs, which is the yardstick for what short pieces of a text may cost.
    pub(crate) skips_scanners: bool,
}

impl Tuning {
    pub(super) fn stage(self) -> Option<Stage> {
        self.skips_scanners.then_some(Stage::Dfa).or(self.stage)
    }

    pub(crate) fn counter_limits(self) -> Option<CounterLimits> {
        (!self.writes_out).then(|| self.meters.counter_limits())
    }
}

#[cfg(feature = "testing")]
impl Tuning {
    /// No shortcuts: the table matcher and liveness alone.
    pub fn plain() -> Tuning {
        let meters = Meters { allowance: Allowance::Spent, small: false };
        Tuning { stage: Some(Stage::Dfa), meters, ..Tuning::default() }
    }

    /// The same choices, with thresholds and blocks so small that a text of 100 bytes crosses them.
    pub fn small(self) -> Tuning {
        Tuning { meters: Meters { small: true, ..self.meters }, ..self }
    }

    /// The same choices with no counters.
    pub fn written_out(self) -> Tuning {
        Tuning { writes_out: true, ..self }
    }

    /// The same choices with no scanner.
    pub fn without_scanners(self) -> Tuning {
        Tuning { skips_scanners: true, ..self }
    }

    /// Whether the meters are off, so that a search can be quadratic.
    pub fn is_unmetered(self) -> bool {
        self.meters.allowance == Allowance::Endless
    }

    /// Every scanner with every instruction set of this processor, and with meters of every size.
    /// Each is worth trying as it is, and `small`.
    pub fn variants() -> Vec<Tuning> {
        let others = [Stage::Words, Stage::Dfa].map(|stage| (Level::default(), Some(stage)));
        with_each_meter(Level::available().flat_map(|(_, level)| scanners(level)).chain(others))
    }

    /// The names of this processor's instruction sets, from the widest to `"portable"`.
    pub fn levels() -> Vec<&'static str> {
        Level::available().map(|(name, _)| name).collect()
    }

    /// Those of the `variants` that run the kernels of one level.
    pub fn of_level(name: &str) -> Vec<Tuning> {
        let named = Level::available().filter(|level| level.0 == name);
        with_each_meter(named.flat_map(|(_, level)| scanners(level)))
    }

    /// Holds each vector operation of this level against its definition, on inputs made from `random`.
    pub fn check_vectors(self, random: &mut dyn FnMut() -> u64) -> Result<(), String> {
        self.level.check(random)
    }
}

/// The ways to reach the kernels of a level.
#[cfg(feature = "testing")]
fn scanners(level: Level) -> impl Iterator<Item = (Level, Option<Stage>)> {
    let stages = [None, Some(Stage::Prefilter), Some(Stage::BitParallel)];
    let other = level.with_other_packing().map(|level| (level, Some(Stage::BitParallel)));
    stages.map(|stage| (level, stage)).into_iter().chain(other)
}

#[cfg(feature = "testing")]
fn with_each_meter(scanners: impl Iterator<Item = (Level, Option<Stage>)>) -> Vec<Tuning> {
    let meters = [Allowance::Normal, Allowance::Tiny, Allowance::Endless]
        .map(|allowance| Meters { allowance, small: false });
    scanners
        .flat_map(|(level, stage)| {
            meters.map(|meters| Tuning { level, stage, meters, ..Tuning::default() })
        })
        .collect()
}
