//! What the Rust code needs of the standard module `re` and of the Python part of this package.

use pyo3::exceptions::PyTypeError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

pub struct Imports {
    /// The classes of `re`, which `install` hides from later imports.
    pub pattern_class: Py<PyAny>,
    pub match_class: Py<PyAny>,
    pub not_linear: Py<PyAny>,
    pub parse_template: Py<PyAny>,
}

/// The module asks for them as it loads, since a `__del__` at exit can import nothing.
pub fn imports(py: Python<'_>) -> PyResult<&Imports> {
    static IMPORTS: PyOnceLock<Imports> = PyOnceLock::new();
    IMPORTS.get_or_try_init(py, || {
        let re = py.import("glushkov._standard")?.getattr("re")?;
        Ok(Imports {
            pattern_class: re.getattr("Pattern")?.unbind(),
            match_class: re.getattr("Match")?.unbind(),
            not_linear: py.import("glushkov._errors")?.getattr("NotLinear")?.unbind(),
            parse_template: py.import("glushkov._templates")?.getattr("parse")?.unbind(),
        })
    })
}

/// Sets an attribute of a class that Python takes to be immutable.
#[pyfunction]
pub fn set_attribute(
    class: &Bound<'_, PyType>,
    name: &str,
    value: &Bound<'_, PyAny>,
) -> PyResult<()> {
    // SAFETY: a live type has a dictionary, or null in its place.
    let attributes =
        unsafe { Borrowed::from_ptr_or_opt(class.py(), (*class.as_type_ptr()).tp_dict) };
    let attributes = attributes.ok_or_else(|| PyTypeError::new_err("the class is built in"))?;
    // Python's cache of attributes borrows the old value, which must live until that is told.
    let _old = attributes.get_item(name);
    attributes.set_item(name, value)?;
    // SAFETY: it is a live type.
    unsafe { ffi::PyType_Modified(class.as_type_ptr()) };
    Ok(())
}

/// Gives a class of ours a metaclass, for which PyO3 has no option. That lets `isinstance` take the
/// patterns and matches of `re` for ours.
#[pyfunction]
pub fn set_metaclass(class: &Bound<'_, PyType>, metaclass: Bound<'_, PyType>) -> PyResult<()> {
    if class.get_type().is(&metaclass) {
        return Ok(());
    }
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
