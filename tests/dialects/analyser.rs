//! Holds the promises of `fix` and the verdict `linear` to the real engines.

use std::sync::Arc;

use fastrand::Rng;
use glushkov::redos::Dialect::{self, Java, JavaScript, Python};
use glushkov::redos::{Call, Examples, Growth, Keeps, Options, check, fix};

use crate::case::Case;
use crate::judge::report;
use crate::{engine, structures};

const CALLS: [Call; 5] = [Call::All, Call::All, Call::Search, Call::Prefix, Call::Full];
const BUDGET: u64 = 3_000_000;
/// Each is a prefix, a pump and a suffix.
const PUMPED: [[&str; 3]; 10] = [
    ["", "a", ""],
    ["", "a", "\n!"],
    ["b", "a", "c!"],
    ["a", "b", "!"],
    ["", "ab", "\n!"],
    ["", " ", "!"],
    ["", "a ", "c"],
    ["a", "\n", "!"],
    ["", "aac", "b!"],
    ["", "Aé", "!"],
];
/// Eight times the text may cost this many times as much. A square costs 64 times as much.
const MAX_RATIO: f64 = 24.0;
/// Below these nanoseconds, the ratio says nothing.
const MIN_COST: f64 = 5e6;

struct Use {
    case: Case,
    call: Call,
}

impl Use {
    fn new(dialect: Dialect, mut random: Rng) -> Option<Use> {
        let call = random.choice(CALLS)?;
        let mut case = structures::case(dialect, random.fork());
        // Only a loop can be slow, and most slow patterns have one around another.
        match random.usize(..4) {
            0 => case.pattern = format!("(?:{})+{}", case.pattern, random.choice(["c", "$", ""])?),
            1 => case.pattern.insert_str(0, random.choice(["a+", r"\w*", "(.*?)", "(a|ab?)*"])?),
            _ => {}
        }
        (!case.has('b') && case.pattern.contains(['*', '+'])).then_some(Use { case, call })
    }

    fn options(&self) -> Options {
        let Case { dialect, flags, .. } = self.case;
        Options::new().dialect(dialect).flags(flags).call(self.call).budget(BUDGET)
    }

    /// A repair that promises the same matches.
    fn repaired(&self) -> Option<String> {
        let repair =
            fix(&self.case.pattern, &self.options().keep(Keeps::Matches), &Examples::new());
        repair.ok().map(|repair| repair.pattern)
    }

    /// The case in which a search with `pattern` makes this call.
    fn with(&self, pattern: &str, texts: &Arc<[String]>) -> Case {
        let [start, end] = match self.case.dialect {
            JavaScript => ["(?<![^])", "(?![^])"],
            Python => [r"\A", r"\Z"],
            _ => [r"\A", r"\z"],
        };
        let pattern = match self.call {
            Call::Prefix => format!("{start}(?:{pattern})"),
            Call::Full => format!("{start}(?:{pattern}){end}"),
            _ => pattern.to_owned(),
        };
        Case { pattern, texts: texts.clone(), ..self.case }
    }
}

fn pumped(len: usize) -> impl Iterator<Item = String> {
    let text = move |[prefix, pump, suffix]: [&str; 3]| {
        format!("{prefix}{}{suffix}", pump.repeat(len / pump.chars().count()))
    };
    PUMPED.into_iter().map(text)
}

pub fn repairs(dialect: Dialect, randoms: impl Iterator<Item = Rng>) {
    let letters =
        |code: usize| (0..4).map(move |i| ["a", "b", "c", " ", ""][code / 5usize.pow(i) % 5]);
    let mut short: Vec<String> = (0..625).map(|code| letters(code).collect()).collect();
    short.sort();
    short.dedup();
    let (mut cases, mut tried) = (Vec::new(), 0);
    for it in randoms.inspect(|_| tried += 1).filter_map(|random| Use::new(dialect, random)) {
        let original = &it.case.pattern;
        let Some(repaired) = it.repaired().filter(|repaired| repaired != original) else {
            continue;
        };
        // Long texts overflow Java's stack, but only those can be tried on which the original is quick.
        let long = pumped(5000).filter(|_| dialect == Java).take(5);
        let steps = check(
            original,
            &it.options().call(if it.call == Call::Search { Call::All } else { it.call }),
        );
        let others = it.case.texts.iter().cloned().chain(pumped(8)).chain(long);
        let others = others.filter(|text| steps.steps(text).is_some_and(|steps| steps < 100_000));
        let texts = short.iter().cloned().chain(others).collect();
        cases.extend([original, &repaired].map(|pattern| it.with(pattern, &texts)));
    }

    let (answers, mut faults, mut compared) = (engine::ask(&cases), Vec::new(), 0);
    for (pair, answers) in cases.chunks(2).zip(answers.chunks(2)) {
        let fault = |what: String| format!("{} became {}, which {what}", pair[0], pair[1]);
        let Some(before) = &answers[0] else { continue };
        let Some(after) = &answers[1] else {
            faults.push(fault("is invalid".to_owned()));
            continue;
        };
        compared += 1;
        let mut results = pair[0].texts.iter().zip(before.iter().zip(after));
        if let Some((text, (before, after))) = results.find(|(_, (a, b))| a.is_some() && a != b) {
            faults.push(fault(format!(
                "on {:?} finds {after:?}, not {before:?}",
                format!("{text:.20}")
            )));
        }
    }
    println!("{dialect}: {compared} repairs of {tried} patterns");
    report(faults);
    assert!(20 * compared > tried, "only {compared} repairs were compared");
}

/// Tries the patterns that are linear, and the repairs of the others.
pub fn growth(dialect: Dialect, randoms: impl Iterator<Item = Rng>) {
    let linear = |mut it: Use| {
        it.case.pattern = it.repaired()?;
        (check(&it.case.pattern, &it.options()).growth() == Growth::Linear).then_some(it)
    };
    let uses: Vec<Use> = randoms.filter_map(|random| linear(Use::new(dialect, random)?)).collect();
    println!("{dialect}: {} linear patterns", uses.len());
    assert!(uses.len() > 60);

    let mut faults = Vec::new();
    for (call, control) in [(Call::Search, "b[ab]*[de]"), (Call::All, "b(?=[ab]*!)")] {
        // A quadratic pattern, which the measure must catch.
        let pattern = control.to_owned();
        let control = Use { case: Case { dialect, flags: "", pattern, texts: [].into() }, call };
        let alike = uses.iter().filter(|it| (it.call == Call::All) == (call == Call::All));
        let suspects: Vec<&Use> = alike.chain([&control]).collect();
        // Noise does not single out the same pattern twice.
        let mut slow = [1000, 1500].into_iter().fold(suspects, |all, len| growing(all, len, call));
        assert!(
            slow.pop().is_some_and(|last| std::ptr::eq(last, &control)),
            "{} seems linear",
            control.case
        );
        faults.extend(slow.iter().map(|it| format!("{} is slow in {:?}", it.case, it.call)));
    }
    report(faults);
}

/// Those whose cost grows too fast from texts of `len` characters to eight times as many.
fn growing(uses: Vec<&Use>, len: usize, call: Call) -> Vec<&Use> {
    let texts = pumped(len).chain(pumped(8 * len)).collect();
    let cases: Vec<Case> = uses.iter().map(|it| it.with(&it.case.pattern, &texts)).collect();
    let grows = |costs: Vec<Option<f64>>| {
        let (short, long) = costs.split_at(PUMPED.len());
        let mut pairs = short.iter().zip(long).filter_map(|(short, long)| short.zip(*long));
        pairs.any(|(short, long)| long > MIN_COST && long > MAX_RATIO * short)
    };
    let costs = engine::costs(&cases, call == Call::All);
    uses.into_iter().zip(costs).filter_map(|(it, costs)| grows(costs?).then_some(it)).collect()
}
