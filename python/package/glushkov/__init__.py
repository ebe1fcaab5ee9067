"""A drop-in for `re` that takes linear time on every text, and finds overlapping matches too.

    import glushkov as re

    re.findall(r"\\d\\d", "1961", overlapped=True)  # ['19', '96', '61']

Everything public in `re` is here, with the same arguments and results. A pattern that needs
backtracking raises `NotLinear`, unless it has the flag `FALLBACK`. Beyond `re`:

- `count` counts matches, and `findall` and `finditer` take `overlapped` and `mode`.
- `install` makes libraries use this module too.
- `check` tells how slow a pattern can get in `re`, and `fix` repairs it.
- `glushkov.arrow` searches whole columns of pyarrow, Polars or pandas.
"""

import importlib as _importlib
from typing import Any as _Any

from . import _functions, _native
from ._errors import NotLinear
from ._functions import (
    compile,
    count,
    findall,
    finditer,
    fullmatch,
    match,
    purge,
    search,
    split,
    sub,
    subn,
)
from ._install import install
from ._native import Match, Pattern
from ._scanner import Scanner
from ._standard import re as _re

__version__ = _native.VERSION

# These are the very objects of `re`, so flags and `except` clauses work with either module.
RegexFlag = _re.RegexFlag
NOFLAG = RegexFlag(0)
A = ASCII = _re.ASCII
I = IGNORECASE = _re.IGNORECASE  # noqa: E741
L = LOCALE = _re.LOCALE
M = MULTILINE = _re.MULTILINE
S = DOTALL = _re.DOTALL
U = UNICODE = _re.UNICODE
X = VERBOSE = _re.VERBOSE
DEBUG = _re.DEBUG
error = PatternError = _re.error
escape = _re.escape

FALLBACK = RegexFlag(_native.FALLBACK)

if hasattr(_re, "prefixmatch"):
    prefixmatch = match
if hasattr(_re, "template"):
    template = _functions.template

# After `install`, `from re import *` must not bring in a `count` or a `check`.
__all__ = [*_re.__all__, "FALLBACK", "NotLinear"]

_ANALYSER = ("Attack", "NoRepair", "Repair", "Report", "check", "fix")


def __getattr__(name: str) -> _Any:
    # These are imported on first use, since most programs need neither.
    if name == "arrow":
        return _importlib.import_module("glushkov.arrow")
    if name in _ANALYSER:
        return getattr(_importlib.import_module("glushkov._analyser"), name)
    # After `install`, the standard library looks here for the private parts of `re`.
    if not name.startswith("__") and hasattr(_re, name):
        return getattr(_re, name)
    raise AttributeError(f"module 'glushkov' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*globals(), *_ANALYSER]
