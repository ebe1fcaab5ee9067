"""The functions that take a pattern first. `__init__.pyi` has their exact types."""

from collections.abc import Callable, Iterator
from typing import Any

from . import _compiling, _templates
from ._compiling import compiled
from ._native import Match, Pattern
from ._standard import re

Source = str | bytes | Pattern[Any]
Replacement = str | bytes | Callable[[Match[Any]], Any]


def compile(pattern: Source, flags: int = 0) -> Pattern[Any]:
    """Compile a pattern.

    Raises `error` if it is invalid, and `NotLinear` if it needs backtracking.
    """
    return compiled(pattern, flags)


def match(pattern: Source, string: Any, flags: int = 0) -> Match[Any] | None:
    """The match at the start of the string, or None."""
    return compiled(pattern, flags).match(string)


def fullmatch(pattern: Source, string: Any, flags: int = 0) -> Match[Any] | None:
    """The match of the whole string, or None."""
    return compiled(pattern, flags).fullmatch(string)


def search(pattern: Source, string: Any, flags: int = 0) -> Match[Any] | None:
    """The first match in the string, or None."""
    return compiled(pattern, flags).search(string)


def findall(
    pattern: Source, string: Any, flags: int = 0, *, overlapped: bool = False, mode: Any = None
) -> list[Any]:
    """A list of the matches: their texts, or that of the only group, or a tuple of the groups.

    `overlapped=True` gives the preferred match at each start. `mode` chooses among:

    - "first": ordinary matches, which is the default.
    - "longest": the leftmost and longest matches, which do not overlap either.
    - "per-start": the same as `overlapped=True`.
    - "per-end": the longest match at each end.
    - "all": every stretch that matches, by end and then by start.
    """
    if overlapped or mode is not None:
        return compiled(pattern, flags).findall(string, overlapped=bool(overlapped), mode=mode)
    return compiled(pattern, flags).findall(string)


def finditer(
    pattern: Source, string: Any, flags: int = 0, *, overlapped: bool = False, mode: Any = None
) -> Iterator[Match[Any]]:
    """An iterator over the matches. `overlapped` and `mode` are as for `findall`."""
    if overlapped or mode is not None:
        return compiled(pattern, flags).finditer(string, overlapped=bool(overlapped), mode=mode)
    return compiled(pattern, flags).finditer(string)


def count(
    pattern: Source, string: Any, flags: int = 0, *, overlapped: bool = False, mode: Any = None
) -> int:
    """The number of the matches of `finditer`, in time linear in the string however many they are."""
    return compiled(pattern, flags).count(string, overlapped=bool(overlapped), mode=mode)


def split(pattern: Source, string: Any, maxsplit: int = 0, flags: int = 0) -> list[Any]:
    """The pieces between the matches, with the groups of each match between them.

    A `maxsplit` other than 0 limits the number of cuts.
    """
    return compiled(pattern, flags).split(string, maxsplit)


def sub(pattern: Source, repl: Replacement, string: Any, count: int = 0, flags: int = 0) -> Any:
    r"""The string with each match replaced, or with a `count` other than 0 only that many.

    `repl` is a template, in which `\1` and `\g<name>` stand for groups, or a function of the match.
    """
    return compiled(pattern, flags).sub(repl, string, count)


def subn(
    pattern: Source, repl: Replacement, string: Any, count: int = 0, flags: int = 0
) -> tuple[Any, int]:
    """What `sub` returns, and the number of replacements."""
    return compiled(pattern, flags).subn(repl, string, count)


def template(pattern: Source, flags: int = 0) -> Pattern[Any]:
    """Compile a pattern that has no repeats. Python 3.13 has dropped this function."""
    standard: Any = re
    return compiled(standard.template(pattern, flags), 0)


def purge() -> None:
    """Empty the caches of patterns and templates."""
    for cache in _compiling.caches:
        cache.clear()
    _templates.parse.cache_clear()
