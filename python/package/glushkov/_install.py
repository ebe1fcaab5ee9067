"""Puts this package in the place of `re`."""

import sys
import typing
from types import FunctionType, ModuleType
from typing import Any

from . import _compiling, _native, _pickles, _scanner, _standard


class _Installed(ModuleType):
    """cloudpickle sends a plain module by its name, which would leave the fallback behind."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.load_installed, ()


def install() -> None:
    """Make later imports of `re` give this module, with FALLBACK on for every pattern.

    Call it before importing the libraries that should gain. A module that has imported `re` already
    keeps it. There is no way back, and a second call does nothing.
    """
    if _compiling.is_installed:
        return
    from . import _fallback

    _compiling.is_installed = True
    package = sys.modules["re"] = sys.modules["glushkov"]
    vars(package).update(_fallback.replacements)
    package.__class__ = _Installed
    for ours in _native.Pattern, _native.Match:
        getattr(typing, ours.__name__).__origin__ = ours
    # A pickle finds a function or a class by its module, and these are hidden in theirs.
    _scanner.Scanner.__module__ = _scanner.__name__
    for name in _fallback.replacements:
        hidden = getattr(_standard.re, name, None)
        if isinstance(hidden, (FunctionType, type)):
            hidden.__module__ = _standard.__name__
