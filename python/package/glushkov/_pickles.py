"""Loads pickled patterns. Pickles name this module and its function, so neither may move."""

from typing import Any

from ._compiling import compiled
from ._native import Pattern


def load(version: int, *fields: Any) -> Pattern[Any]:
    """In format 1, the fields are the pattern and its flags."""
    if version != 1:
        from pickle import UnpicklingError

        raise UnpicklingError(f"this pattern was pickled in format {version}; upgrade glushkov")
    pattern, flags = fields
    return compiled(pattern, flags)
