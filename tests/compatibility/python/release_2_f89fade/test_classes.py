"""`Pattern` and `Match`, held to what those of `re` do."""

import copy
import re
import weakref
from collections.abc import Callable
from typing import Any

import pytest

import glushkov

SOURCE, TEXT = r"(?P<letter>[a-zé])(\d)?", "-É1 b c2"


def plain(result: Any) -> Any:
    """The result in a form that is the same for both modules."""
    if isinstance(result, (re.Match, glushkov.Match)):
        return result.regs
    if hasattr(result, "__next__"):
        return [found.regs for found in result]
    return result


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("match", {"string": TEXT, "pos": 1, "endpos": 2}),
        ("fullmatch", {"string": TEXT, "pos": 1, "endpos": 3}),
        ("search", {"string": TEXT, "pos": 5, "endpos": 7}),
        ("findall", {"string": TEXT, "pos": 2, "endpos": 7}),
        ("finditer", {"string": TEXT, "pos": 2, "endpos": 7}),
        ("split", {"string": TEXT, "maxsplit": 1}),
        ("sub", {"repl": r"\2\g<letter>", "string": TEXT, "count": 1}),
        ("subn", {"repl": lambda found: found[1], "string": TEXT, "count": 1}),
    ],
)
def test_a_method_of_a_pattern(name: str, arguments: dict[str, Any]) -> None:
    ours = getattr(glushkov.compile(SOURCE, re.I), name)
    theirs = getattr(re.compile(SOURCE, re.I), name)
    assert plain(ours(**arguments)) == plain(theirs(**arguments))
    values = list(arguments.values())
    for count in range(values.index(TEXT) + 1, len(values) + 1):
        assert plain(ours(*values[:count])) == plain(theirs(*values[:count]))


def test_the_rest_of_a_pattern() -> None:
    pattern = glushkov.compile(SOURCE, re.I)
    assert (pattern.pattern, pattern.flags, pattern.groups) == (SOURCE, re.I | re.U, 2)
    assert dict(pattern.groupindex) == {"letter": 1} and pattern.is_linear is True
    assert pattern.count(TEXT, 2, 5) == pattern.count(string=TEXT, pos=2, endpos=5) == 1
    assert {pattern: 1}[copy.copy(pattern)] == 1 and copy.deepcopy(pattern) == pattern
    assert weakref.ref(pattern)() is pattern and isinstance(pattern, glushkov.Pattern)
    assert getattr(glushkov.Pattern[str], "__origin__") is glushkov.Pattern  # noqa: B009


def test_the_scanner_of_a_pattern() -> None:
    pattern = glushkov.compile(SOURCE, re.I)
    for scanner in pattern.scanner(TEXT, 1, 7), pattern.scanner(string=TEXT, pos=1, endpos=7):
        steps = [scanner.match(), scanner.search(), *scanner]
        assert [found and found[0] for found in steps] == ["É1", "b", "c"]
        assert scanner.pattern is pattern


@pytest.mark.parametrize(
    "read",
    [
        lambda m: (m.re.pattern, m.string, m.pos, m.endpos, m.lastindex, m.lastgroup, m.regs),
        lambda m: (m.group(), m.group(1), m.group("letter", 2), m[0], m["letter"], bool(m)),
        lambda m: (m.groups(), m.groups("-"), m.groups(default="-")),
        lambda m: (m.groupdict(), m.groupdict("-"), m.groupdict(default="-")),
        lambda m: (m.start(), m.start(2), m.end(), m.end("letter"), m.span(), m.span(1)),
        lambda m: (m.expand(r"\1\2"), m.expand(template=r"\g<letter>!")),
        lambda m: (copy.copy(m).span(), copy.deepcopy(m).span(), isinstance(m, re.Match)),
        lambda m: type(m).__class_getitem__(str).__args__,
    ],
)
def test_a_match(read: Callable[[Any], object]) -> None:
    ours = glushkov.compile(SOURCE).search(TEXT, 1, 7)
    assert isinstance(ours, glushkov.Match)
    assert read(ours) == read(re.compile(SOURCE).search(TEXT, 1, 7))
