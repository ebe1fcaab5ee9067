"""Puts this package in the place of `re`."""

import copyreg
import sys
import typing
from types import ModuleType
from typing import Any

from . import _compiling, _native, _pickles, _standard


class _Installed(ModuleType):
    """cloudpickle sends a plain module by its name, which would leave the fallback behind."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.load_installed, ()


class _AlsoStandard(type):
    """A metaclass under which the patterns and matches of `re` pass for ours."""

    def __subclasscheck__(cls, other: type) -> bool:
        return other is cls or other is getattr(_standard.re, cls.__name__)

    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, getattr(_standard.re, cls.__name__))


def accept_standard_objects() -> None:
    """Modules that have the real `re` go on making its objects, and hand them to those with ours."""
    for ours in _native.Pattern, _native.Match:
        _native.set_metaclass(ours, _AlsoStandard)
    copyreg.pickle(_AlsoStandard, lambda cls: (_pickles.load_installed, (cls.__name__,)))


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
    package.__class__ = _Installed
    accept_standard_objects()
    for ours in _native.Pattern, _native.Match:
        getattr(typing, ours.__name__).__origin__ = ours
    # A pickle names the module of a function or a class, and must find the very same object there.
    for standard in _standard.re.Pattern, _standard.re.Match:
        _native.set_attribute(standard, "__module__", _standard.__name__)
    for name in _fallback.replacements:
        public = vars(_fallback)[name] = getattr(package, name)
        public.__module__ = _fallback.__name__
        if hasattr(_standard.re, name):
            getattr(_standard.re, name).__module__ = _standard.__name__
