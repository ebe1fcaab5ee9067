"""Searches whole columns of strings, on all cores.

A column is any object with Arrow's PyCapsule interface, such as an array of pyarrow or a Series of
Polars or pandas. Its type is string, large_string or string_view, and it is not copied. The result
is a `Column`, which each of those libraries takes:

    import polars as pl
    from glushkov import arrow

    prices = pl.Series(["$5", None, "7 left"])
    pl.Series(arrow.contains(prices, r"(?<=\\$)\\d"))  # true, null, false

A null row gives a null. Patterns and templates are those of `re`, but one that needs backtracking
always raises `NotLinear`. `threads` limits the threads, of which there is one for each core.
"""

import importlib
import sys
from typing import Literal, Protocol

from . import _templates
from ._compiling import compiled
from ._native import Column, ColumnSearch, Pattern

__all__ = ["Column", "contains", "count", "extract", "extract_all", "replace"]


class _Stream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


class _Array(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...


_Strings = _Stream | _Array
_Source = str | Pattern[str]
_Mode = Literal["first", "longest", "per-start", "per-end", "all"]


def _search(column: object, pattern: Pattern[str], threads: int | None) -> ColumnSearch:
    # A Series has the interface only from pandas 3 on, which Python 3.10 cannot run.
    series = getattr(sys.modules.get("pandas"), "Series", ())
    if isinstance(column, series) and not hasattr(column, "__arrow_c_stream__"):
        column = importlib.import_module("pyarrow").array(column)
    return ColumnSearch(column, pattern, threads)


def contains(
    column: _Strings, pattern: _Source, *, flags: int = 0, threads: int | None = None
) -> Column:
    """Whether each row has a match, as booleans."""
    return _search(column, compiled(pattern, flags), threads).contains()


def count(
    column: _Strings,
    pattern: _Source,
    *,
    flags: int = 0,
    overlapped: bool = False,
    mode: _Mode | None = None,
    threads: int | None = None,
) -> Column:
    """The number of matches in each row, as int64. `overlapped` and `mode` are as for `findall`."""
    return _search(column, compiled(pattern, flags), threads).count(overlapped, mode)


def extract(
    column: _Strings,
    pattern: _Source,
    group: int | str | None = None,
    *,
    flags: int = 0,
    threads: int | None = None,
) -> Column:
    """The text of a group in each row's first match, or null if there is none.

    By default that is group 1, or the whole match if the pattern has no groups.
    """
    ready = compiled(pattern, flags)
    search = _search(column, ready, threads)
    return search.extract(min(ready.groups, 1) if group is None else group)


def extract_all(
    column: _Strings,
    pattern: _Source,
    group: int | str = 0,
    *,
    flags: int = 0,
    overlapped: bool = False,
    mode: _Mode | None = None,
    threads: int | None = None,
) -> Column:
    """A list for each row, with the text of each match or of one of its groups.

    `overlapped` and `mode` are as for `findall`.
    """
    search = _search(column, compiled(pattern, flags), threads)
    return search.extract_all(group, overlapped, mode)


def replace(
    column: _Strings,
    pattern: _Source,
    repl: str,
    count: int = 0,
    *,
    flags: int = 0,
    threads: int | None = None,
) -> Column:
    """Each row with its matches replaced by a template, or with a `count` other than 0 only that many."""
    if not isinstance(repl, str):
        raise TypeError(f"the replacement must be a str, not '{type(repl).__name__}'")
    ready = compiled(pattern, flags)
    return _search(column, ready, threads).replace(_templates.parse(ready, repl), count)
