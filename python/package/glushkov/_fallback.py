"""What the package is after `install`: the same, but any pattern may fall back to `re`.

Pickles name this module, so it may not move. A worker that loads one gets what its parent called
`re`, though it has never called `install`, and its own `re` and `glushkov` stay as they are.
"""

import sys
from types import FunctionType
from typing import Any

from . import _compiling, _functions, _scanner

_package = sys.modules["glushkov"]


class Scanner(_scanner.Scanner):
    __doc__ = _scanner.Scanner.__doc__
    _falls_back = True


def _with_fallback(function: FunctionType) -> FunctionType:
    """The same code among other globals. A wrapper would slow each call."""
    twin = FunctionType(function.__code__, _globals, None, function.__defaults__)
    twin.__kwdefaults__, twin.__annotations__ = function.__kwdefaults__, function.__annotations__
    return twin


def __getattr__(name: str) -> Any:
    if name.startswith("__") and name not in ("__all__", "__version__"):
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(_package, name)


_globals = vars(_functions) | {"__name__": __name__, "compiled": _compiling.compiled_with_fallback}
_twins = {
    function: _with_fallback(function)
    for function in vars(_functions).values()
    if isinstance(function, FunctionType) and function.__module__ == _functions.__name__
}
# What differs from the package, by name.
replacements: dict[str, Any] = {"Scanner": Scanner} | {
    name: _twins[value]
    for name, value in vars(_package).items()
    if isinstance(value, FunctionType) and value in _twins
}
globals().update(replacements)
