//! The ways to make the engine search, and a case's patterns built in one of them.

use std::sync::LazyLock;

use glushkov::testing::Tuning;
use glushkov::{Regex, RegexSet, bytes};

use super::calls::build_ours;
use crate::generate::Case;

/// The longest text for a search that can be quadratic: one of `regex`, or ours without meters.
pub const QUADRATIC_TEXT: usize = 5000;

/// Roomy, tight and all but absent.
const CACHE_LIMITS: [usize; 3] = [2 << 20, 4096, 0];
/// Every scanner, vector width and meter.
static TUNINGS: LazyLock<Vec<Tuning>> =
    LazyLock::new(|| [vec![Tuning::default(), Tuning::plain()], Tuning::variants()].concat());

/// How the engine is made to search.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub tuning: Tuning,
    pub cache_limit: usize,
}

impl Plan {
    /// What a user gets.
    pub fn normal() -> Plan {
        Plan { tuning: Tuning::default(), cache_limit: CACHE_LIMITS[0] }
    }

    /// The table matcher and liveness alone.
    pub fn plain() -> Plan {
        Plan { tuning: Tuning::plain(), ..Plan::normal() }
    }

    /// Every tuning with every cache, and then with small blocks.
    pub fn all() -> Vec<Plan> {
        let with_caches = |&tuning| CACHE_LIMITS.map(|cache_limit| Plan { tuning, cache_limit });
        let small = |tuning: &Tuning| Plan { tuning: tuning.small(), ..Plan::normal() };
        TUNINGS.iter().flat_map(with_caches).chain(TUNINGS.iter().map(small)).collect()
    }

    /// Plans by chance. The one that a user gets is one in four on short texts, and always the
    /// first on long ones.
    pub fn some(case: &Case, count: usize) -> Vec<Plan> {
        let (len, mut random) = (case.text.len(), fastrand::Rng::with_seed(case.seed));
        let normal = (case.scale.long_texts || random.usize(..4) < count).then(Plan::normal);
        // Without a cache, `a{300}` steps 300 groups anew for each byte.
        let needs_cache = case.size * case.size.min(len) * len > 8 * case.scale.work;
        let others = std::iter::repeat_with(|| {
            let tuning = TUNINGS[random.usize(..TUNINGS.len())];
            // Two in three are small on short texts, and one in three on long ones.
            let small = (random.usize(..3) == 0) == case.scale.long_texts;
            let cache_limit = CACHE_LIMITS[if needs_cache { 0 } else { random.usize(..3) }];
            Plan { tuning: if small { tuning.small() } else { tuning }, cache_limit }
        });
        let others = others.filter(|plan| len <= QUADRATIC_TEXT || !plan.tuning.is_unmetered());
        normal.into_iter().chain(others).take(count).collect()
    }

    /// The plans that run the kernels of one level, with normal and small blocks: so many by chance, or
    /// else all those whose scanner never gives up.
    pub fn of_level(case: &Case, level: &str, count: Option<usize>) -> Vec<Plan> {
        let mut tunings = Tuning::of_level(level);
        tunings.retain(|tuning| match tuning.is_unmetered() {
            true => case.text.len() <= QUADRATIC_TEXT,
            false => count.is_some(),
        });
        let mut tunings = Vec::from_iter(tunings.into_iter().flat_map(|one| [one, one.small()]));
        fastrand::Rng::with_seed(case.seed).shuffle(&mut tunings);
        tunings.truncate(count.unwrap_or(usize::MAX));
        tunings.into_iter().map(|tuning| Plan { tuning, ..Plan::normal() }).collect()
    }

    pub fn build(self, case: &Case) -> Result<Built, String> {
        let (options, Plan { tuning, cache_limit }) = (case.options, self);
        macro_rules! built {
            ($builder:expr) => {
                build_ours!($builder, options, tuning(tuning), dfa_size_limit(cache_limit))
                    .map_err(|error| format!("refused: {error}"))?
            };
        }
        let (first, all) = (&case.patterns[0], &case.patterns);
        Ok(match options.utf8 {
            true => Built::Str(
                built!(glushkov::RegexBuilder::new(first)),
                built!(glushkov::RegexSetBuilder::new(all)),
            ),
            false => Built::Bytes(
                built!(bytes::RegexBuilder::new(first)),
                built!(bytes::RegexSetBuilder::new(all)),
            ),
        })
    }
}

/// The first pattern of a case, and the set of all.
pub enum Built {
    Str(Regex, RegexSet),
    Bytes(bytes::Regex, bytes::RegexSet),
}

/// Evaluates `body` on the regex, the set and the text of a case, whichever type they have.
macro_rules! with_built {
    ($built:expr, $case:expr, |$regex:pat_param, $set:pat_param, $text:ident| $body:expr) => {
        match $built {
            Built::Str($regex, $set) => {
                let $text = $case.str();
                $body
            }
            Built::Bytes($regex, $set) => {
                let $text = &$case.text[..];
                $body
            }
        }
    };
}
pub(super) use with_built;
