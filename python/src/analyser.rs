//! The functions behind `glushkov.check` and `glushkov.fix`.

use glushkov::redos::{self, Call, Dialect, Examples, FixError, Growth, Keeps, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::gil;

/// The fields of `glushkov.Report`.
#[derive(IntoPyObject)]
pub struct Report {
    growth: &'static str,
    degree: Option<u32>,
    is_worst_case: bool,
    attack: Option<(Vec<(String, String)>, String)>,
    billion_steps_at: Option<u64>,
    hotspots: Vec<(usize, usize)>,
    explanation: Option<String>,
}

/// The fields of `glushkov.Repair`, or why there is none.
#[derive(IntoPyObject)]
pub enum Fixed {
    Repair { pattern: String, keeps: &'static str, differs_on: Option<String> },
    NotFound(String),
}

fn options(flags: &str, call: &Bound<'_, PyAny>) -> PyResult<Options> {
    // PyO3 would panic on an argument of a wrong type in a `__del__` at exit.
    let call: &str = call.extract()?;
    let call = match call {
        "search" => Call::Search,
        "all" => Call::All,
        "match" | "prefix" => Call::Prefix,
        "fullmatch" | "full" => Call::Full,
        _ => {
            return Err(PyValueError::new_err(format!(
                "call must be 'search', 'match', 'fullmatch' or 'all', not '{call}'"
            )));
        }
    };
    Ok(Options::new().dialect(Dialect::Python).flags(flags).call(call))
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    pattern: &str,
    flags: &str,
    call: &Bound<'_, PyAny>,
) -> PyResult<Report> {
    let options = options(flags, call)?;
    let index = |offset: usize| pattern[..offset].chars().count();
    gil::release(py, || {
        let report = redos::check(pattern, &options);
        let attack = report.attack().map(|attack| {
            let parts = attack.parts().iter().map(|part| (part.prefix.clone(), part.pump.clone()));
            (parts.collect(), attack.suffix().to_owned())
        });
        Ok(Report {
            growth: match report.growth() {
                Growth::Linear => "linear",
                Growth::Polynomial => "polynomial",
                Growth::Exponential => "exponential",
                _ => "unknown",
            },
            degree: report.degree(),
            is_worst_case: report.is_worst_case(),
            attack,
            billion_steps_at: report.billion_steps_at(),
            hotspots: report
                .hotspots()
                .iter()
                .map(|spot| (index(spot.start), index(spot.end)))
                .collect(),
            explanation: report.explanation().or_else(|| report.reason().map(str::to_owned)),
        })
    })
}

#[pyfunction]
pub fn fix(
    py: Python<'_>,
    pattern: &str,
    flags: &str,
    call: &Bound<'_, PyAny>,
    keep: &Bound<'_, PyAny>,
    accept: Vec<String>,
    reject: Vec<String>,
) -> PyResult<Fixed> {
    let keep: &str = keep.extract()?;
    let options = options(flags, call)?.keep(match keep {
        "matches" => Keeps::Matches,
        "language" => Keeps::Language,
        "examples" => Keeps::Examples,
        _ => {
            return Err(PyValueError::new_err(format!(
                "keep must be 'matches', 'language' or 'examples', not '{keep}'"
            )));
        }
    });
    let examples = accept.iter().fold(Examples::new(), |all, text| all.accept(text));
    let examples = reject.iter().fold(examples, |all, text| all.reject(text));
    gil::release(py, || match redos::fix(pattern, &options, &examples) {
        Ok(repair) => Ok(Fixed::Repair {
            pattern: repair.pattern,
            keeps: match repair.keeps {
                Keeps::Matches => "matches",
                Keeps::Language => "language",
                _ => "examples",
            },
            differs_on: repair.differs_on.or(repair.matches_differ_on),
        }),
        Err(error @ FixError::Contradiction(_)) => Err(PyValueError::new_err(error.to_string())),
        Err(error) => Ok(Fixed::NotFound(error.to_string())),
    })
}
