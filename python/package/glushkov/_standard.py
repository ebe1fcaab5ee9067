"""The standard module `re`. It words our errors, and runs the patterns that fall back."""

import importlib
import re
import sys
from typing import Any

__all__ = ["compiler", "parser", "re"]

_NAMES = (
    ("re._compiler", "re._parser") if sys.version_info >= (3, 11) else ("sre_compile", "sre_parse")
)

# Unlike `re.compile`, these have no cache, so each use gives its warnings.
compiler: Any = importlib.import_module(_NAMES[0])
parser: Any = importlib.import_module(_NAMES[1])


def __getattr__(name: str) -> Any:
    """After `install`, pickles look here for the functions and classes of `re`."""
    if name.startswith("__"):
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(re, name)
