//! The module `glushkov._native`. `docs/python.md` explains how its parts fit together.

mod analyser;
mod arrow;
mod batches;
mod compile;
mod flags;
mod gil;
mod haystack;
mod lists;
mod matched;
mod pattern;
mod program;
mod recycle;
mod scanner;
mod search;
mod shortcuts;
mod spans;
#[cfg(target_arch = "x86_64")]
mod ssse3;
mod standard;
mod substitute;
mod template;
mod text;
mod translate;
mod utf8;

use pyo3::prelude::*;

#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::analyser::{check, fix};
    #[pymodule_export]
    use crate::arrow::{Column, ColumnSearch};
    #[pymodule_export]
    use crate::compile::{compile, fall_back};
    #[pymodule_export]
    use crate::standard::set_metaclass;
    #[pymodule_export]
    use crate::{matched::Match, pattern::Pattern, scanner::Scanner};

    #[pymodule_export]
    const FALLBACK: i64 = crate::flags::FALLBACK;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Lets the tests see what becomes of a panic in a long search.
    #[pyfunction]
    fn panic(py: Python<'_>) -> PyResult<()> {
        crate::gil::run(py, || {
            crate::gil::release();
            panic!("asked for")
        })
    }

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        glushkov::bindings::on_progress(crate::gil::progress);
        crate::shortcuts::install(module.py())
    }
}
