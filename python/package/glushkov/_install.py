"""Puts this package in the place of `re`."""

import sys
import typing

from . import _compiling, _native
from ._standard import re


class _AlsoStandard(type):
    """A metaclass under which the patterns and matches of `re` pass for ours."""

    def __subclasscheck__(cls, other: type) -> bool:
        return other is cls or other is getattr(re, cls.__name__)

    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, getattr(re, cls.__name__))


def install() -> None:
    """Make later imports of `re` give this module, with FALLBACK on for every pattern.

    Call it before importing the libraries that should gain. A module that has imported `re` already
    keeps it. There is no way back, and a second call does nothing.
    """
    if _compiling.always_falls_back:
        return
    _compiling.always_falls_back = True
    # Modules that were imported earlier go on making such objects, and hand them to later ones.
    for ours in _native.Pattern, _native.Match:
        _native.set_metaclass(ours, _AlsoStandard)
        getattr(typing, ours.__name__).__origin__ = ours
    sys.modules["re"] = sys.modules["glushkov"]
