//! The standard module `re`, which `install` hides from later imports.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

pub fn module(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static RE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    RE.import(py, "glushkov._standard", "re")
}

/// Gives a class of ours a metaclass, for which PyO3 has no option. That lets `isinstance` take the
/// patterns and matches of `re` for ours.
#[pyfunction]
pub fn set_metaclass(class: &Bound<'_, PyType>, metaclass: Bound<'_, PyType>) -> PyResult<()> {
    let plain = class.py().get_type::<PyType>();
    let size = |class: &Bound<'_, PyType>| class.getattr("__basicsize__")?.extract::<usize>();
    if !class.get_type().is(&plain)
        || !metaclass.is_subclass(&plain)?
        || size(&metaclass)? != size(&plain)?
    {
        return Err(PyTypeError::new_err("the metaclass must have the layout of `type`"));
    }
    // SAFETY: the two metaclasses have one layout. The class takes over our reference to the new one,
    // and had none to the old one, which is static.
    unsafe { (*class.as_ptr()).ob_type = metaclass.into_ptr().cast() };
    Ok(())
}
