"""Has `re` read replacement templates, whose rules and errors differ from version to version."""

import functools
import sys
from typing import Any, AnyStr

from ._native import Pattern
from ._standard import parser


@functools.lru_cache(512, typed=True)
def parse(pattern: Pattern[Any], template: AnyStr) -> list[tuple[AnyStr, int | None]]:
    """Each literal text, with the number of the group that follows it."""
    items = _items(pattern, template)
    return list(zip(items[::2], [*items[1::2], None], strict=True))


def _items(pattern: Pattern[Any], template: AnyStr) -> list[Any]:
    """Literal texts and numbers of groups in turn, with a text at either end."""
    parsed = parser.parse_template(template, pattern)
    if sys.version_info >= (3, 12):
        return list(parsed)
    groups, literals = dict(parsed[0]), parsed[1]
    items: list[Any] = [template[:0]]
    for index, literal in enumerate(literals):
        if index in groups:
            items += groups[index], template[:0]
        else:
            items[-1] += literal
    return items
