"""Loads pickles. They name this module and its functions, so none of them may move."""

import sys
from typing import Any

from . import _compiling
from ._native import Pattern


def load(version: int, *fields: Any) -> Pattern[Any]:
    """In format 1, the fields are the pattern and its flags."""
    _check(version)
    return _compiling.compiled(*fields)


def load_with_fallback(version: int, *fields: Any) -> Pattern[Any]:
    """The same for a pattern that `re` runs because of `install`, and not because of a flag."""
    _check(version)
    return _compiling.compiled_with_fallback(*fields)


def load_installed(name: str | None = None) -> Any:
    """The module that stands for `re` after `install`, or one of its classes."""
    from . import _fallback, _install

    _install.accept_standard_objects()
    module = sys.modules["glushkov"] if _compiling.is_installed else _fallback
    return module if name is None else getattr(module, name)


def _check(version: int) -> None:
    if version != 1:
        from pickle import UnpicklingError

        raise UnpicklingError(f"this pattern was pickled in format {version}; upgrade glushkov")
