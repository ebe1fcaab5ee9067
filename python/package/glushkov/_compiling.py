"""Compiles patterns, and keeps the latest."""

import operator
import sys
import warnings
from collections.abc import Callable
from typing import Any

from . import _native
from ._errors import NotLinear
from ._native import FALLBACK, Pattern
from ._standard import compiler, re

_MOST = 512
_TEMPLATE = 1

_Cache = dict[tuple[type, object, int], Pattern[Any]]

caches: tuple[_Cache, _Cache] = {}, {}
# Set by `install`.
is_installed = False


def _compiler(patterns: _Cache, falls_back: bool) -> Callable[[Any, int], Pattern[Any]]:
    def compiled(pattern: Any, flags: int) -> Pattern[Any]:
        """The public functions call this directly, so a warning from `re` points at their caller."""
        if type(pattern) is Pattern and not flags & ~FALLBACK:
            return pattern
        key = type(pattern), pattern, flags
        try:
            return patterns[key]
        except KeyError:
            pass

        flags = operator.index(flags)
        if isinstance(pattern, (str, bytes)):
            if flags & _TEMPLATE and (3, 11) <= sys.version_info < (3, 13):
                warnings.warn("The re.TEMPLATE/re.T flag is deprecated.", DeprecationWarning, 3)
        elif not isinstance(pattern, re.Pattern):
            raise TypeError("first argument must be string or compiled pattern")
        elif flags & ~FALLBACK:
            raise ValueError("cannot process flags argument with a compiled pattern")
        else:
            # It may also be a proxy for a pattern, as Django's are.
            pattern, flags = pattern.pattern, pattern.flags | flags

        result, is_doubtful = _native.compile(pattern, flags)
        # `re` raises its own error if it has one, in the words of this version of Python.
        standard = compiler.compile(pattern, flags & ~FALLBACK) if is_doubtful else None
        if isinstance(result, tuple):
            if standard is None or not (flags & FALLBACK or falls_back or is_installed):
                raise NotLinear(result[0], pattern, result[1])
            result = _native.fall_back(standard, standard.flags | flags & FALLBACK, result)

        if not flags & re.DEBUG.value:
            if len(patterns) >= _MOST:
                try:
                    del patterns[next(iter(patterns))]
                except (StopIteration, RuntimeError, KeyError):
                    pass  # Another thread has made room.
            patterns[key] = result
        return result

    return compiled


compiled = _compiler(caches[0], falls_back=False)
compiled_with_fallback = _compiler(caches[1], falls_back=True)
