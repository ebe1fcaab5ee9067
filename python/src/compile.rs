//! Makes patterns. `glushkov/_compiling.py` decides between the two ways.

use glushkov::bindings::Refusal;
use pyo3::prelude::*;

use crate::flags::{ASCII, FALLBACK, UNICODE};
use crate::gil;
use crate::pattern::{Engine, Pattern};
use crate::program::Program;
use crate::text::Text;
use crate::translate::Source;

/// Why our engine will not run a pattern, and the index of the construct.
type Reason = (String, usize);

#[derive(IntoPyObject)]
pub enum Compiled {
    /// With whether `re` might refuse it or warn of it.
    Linear(Py<Pattern>, bool),
    Refused(Reason, bool),
}

/// Returns the pattern or the reason for which there is none, and whether `re` has to read it too.
#[pyfunction]
pub fn compile(source: &Bound<'_, PyAny>, flags: i64) -> PyResult<Compiled> {
    let (py, text) = (source.py(), Text::new(source)?);
    let (codes, is_bytes) = (text.codes(py), text.is_bytes());
    let (flags, minor) = (flags & !FALLBACK, py.version_info().minor);
    let lookup = |name: &str| {
        let character =
            py.import("unicodedata").and_then(|module| module.call_method1("lookup", (name,)));
        character.ok()?.extract::<char>().ok().map(u32::from)
    };
    let written = Source { codes: &codes, is_bytes, flags, minor, lookup: &lookup };
    Ok(match gil::catch(|| Ok(Program::new(&written)))? {
        Ok(program) => {
            let (flags, is_doubtful) = (program.translation.flags, program.translation.is_doubtful);
            let flags = if is_bytes || flags & ASCII != 0 { flags } else { flags | UNICODE };
            let pattern = Pattern::new(
                source,
                flags,
                program.translation.groups.len(),
                Engine::Linear(program),
            );
            Compiled::Linear(Py::new(py, pattern)?, is_doubtful)
        }
        Err(Refusal { offset, reason }) => Compiled::Refused((reason, offset), true),
    })
}

/// Wraps a pattern of `re`.
#[pyfunction]
pub fn fall_back(standard: &Bound<'_, PyAny>, flags: i64, reason: Reason) -> PyResult<Pattern> {
    let engine = Engine::Backtracking(
        standard.clone().unbind(),
        Refusal { reason: reason.0, offset: reason.1 },
    );
    Ok(Pattern::new(
        &standard.getattr("pattern")?,
        flags,
        standard.getattr("groups")?.extract()?,
        engine,
    ))
}
