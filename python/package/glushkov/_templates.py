"""Has `re` read replacement templates, whose rules and errors differ from version to version."""

import functools
from typing import TYPE_CHECKING, Any, AnyStr

from ._standard import parser

# `_native` imports this module as it loads.
if TYPE_CHECKING:
    from ._native import Pattern


@functools.lru_cache(512, typed=True)
def parse(pattern: "Pattern[Any]", template: AnyStr) -> list[tuple[AnyStr, int | None]]:
    """Each literal text, with the number of the group that follows it."""
    items: list[Any] = _items(pattern, template)
    return list(zip(items[::2], [*items[1::2], None], strict=True))


def _items(pattern: "Pattern[Any]", template: AnyStr) -> list[Any]:
    """Literal texts and numbers of groups in turn, with a text at either end."""
    parsed = parser.parse_template(template, pattern)
    # So it is from Python 3.12 on.
    if isinstance(parsed, list):
        return parsed
    groups, literals = dict(parsed[0]), parsed[1]
    items: list[Any] = [template[:0]]
    for index, literal in enumerate(literals):
        if index in groups:
            items += groups[index], template[:0]
        else:
            items[-1] += literal
    return items
