//! The module `glushkov._native`. `docs/python.md` explains how its parts fit together.

mod analyser;
mod arrow;
mod batches;
mod buffer;
mod call;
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

use pyo3::exceptions::PyImportError;
use pyo3::ffi;
use pyo3::prelude::*;

#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    // This comes first, since a class belongs for good to the interpreter that made it.
    check_interpreter(py)?;
    module.add_class::<arrow::Column>()?;
    module.add_class::<arrow::ColumnSearch>()?;
    module.add_class::<matched::Match>()?;
    module.add_class::<pattern::Pattern>()?;
    module.add_class::<scanner::Scanner>()?;
    module.add_function(wrap_pyfunction!(analyser::check, module)?)?;
    module.add_function(wrap_pyfunction!(analyser::fix, module)?)?;
    module.add_function(wrap_pyfunction!(compile::compile, module)?)?;
    module.add_function(wrap_pyfunction!(compile::fall_back, module)?)?;
    module.add_function(wrap_pyfunction!(standard::set_attribute, module)?)?;
    module.add_function(wrap_pyfunction!(standard::set_metaclass, module)?)?;
    module.add_function(wrap_pyfunction!(panic, module)?)?;
    module.add("FALLBACK", flags::FALLBACK)?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    standard::imports(py)?;
    glushkov::bindings::on_progress(gil::progress);
    shortcuts::install(py)
}

/// PyO3 keeps Python objects in statics, and our unsafe code relies on the GIL.
fn check_interpreter(py: Python<'_>) -> PyResult<()> {
    // SAFETY: the thread is attached, so it has an interpreter.
    if unsafe { ffi::PyInterpreterState_Get() != ffi::PyInterpreterState_Main() } {
        return Err(PyImportError::new_err("glushkov cannot be imported in a sub-interpreter"));
    }
    // A free-threaded build turns the GIL on for this module, unless it is told not to.
    if cfg!(Py_GIL_DISABLED) && py.import("sys")?.getattr("flags")?.getattr("gil")?.eq(0)? {
        return Err(PyImportError::new_err(
            "glushkov needs the GIL; run Python without PYTHON_GIL=0 and -X gil=0",
        ));
    }
    Ok(())
}

/// Lets the tests see what becomes of a panic in a long search.
#[pyfunction]
fn panic(py: Python<'_>) -> PyResult<()> {
    gil::release(py, || panic!("asked for"))
}
