"""The module `glushkov.arrow`."""

from typing import Any

import pyarrow as pa
import pytest

import glushkov
from glushkov import arrow

ROWS = ["A1a2a3", None, "b"]


def values(result: arrow.Column) -> Any:
    return pa.chunked_array(result).to_pylist()


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()], ids=str)
@pytest.mark.parametrize(
    ("name", "arguments", "expected", "result_type"),
    [
        ("contains", {}, [True, None, False], lambda _: pa.bool_()),
        ("count", {}, [3, None, 0], lambda _: pa.int64()),
        ("extract", {"group": "digit"}, ["1", None, None], lambda kind: kind),
        ("extract_all", {"group": 1}, [["1", "2", "3"], None, []], pa.large_list),
        ("replace", {"repl": r"<\1>", "count": 2}, ["<1><2>a3", None, "b"], lambda kind: kind),
    ],
)
def test_a_function(
    name: str, arguments: dict[str, Any], expected: list[Any], result_type: Any, kind: Any
) -> None:
    function = getattr(glushkov.arrow, name)
    arguments = {"column": pa.array(ROWS, kind), "pattern": r"a(?P<digit>\d)", **arguments}
    for result in (
        function(*arguments.values(), flags=glushkov.I, threads=1),
        function(**arguments, flags=glushkov.I, threads=None),
    ):
        assert values(result) == expected and pa.chunked_array(result).type == result_type(kind)


def test_the_defaults() -> None:
    column, pattern = pa.chunked_array([ROWS[:1], ROWS[1:]]), glushkov.compile(r"a(\d)")
    assert values(arrow.extract(column, pattern)) == ["2", None, None]
    assert values(arrow.extract(column, r"a\d")) == ["a2", None, None]
    assert values(arrow.extract_all(column, pattern)) == [["a2", "a3"], None, []]
    assert values(arrow.replace(column, pattern, "-")) == ["A1--", None, "b"]


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ({"overlapped": True}, ["a", "a"]),
        ({"mode": "first"}, ["a", "a"]),
        ({"mode": "longest"}, ["aa"]),
        ({"mode": "per-start"}, ["a", "a"]),
        ({"mode": "per-end"}, ["a", "aa"]),
        ({"mode": "all"}, ["a", "aa", "a"]),
    ],
)
def test_a_mode(choice: dict[str, Any], expected: list[str]) -> None:
    assert values(arrow.extract_all(pa.array(["aa"]), "a|aa", **choice)) == [expected]
    assert values(arrow.count(pa.array(["aa"]), "a|aa", **choice)) == [len(expected)]


def test_a_column() -> None:
    result = arrow.count(pa.array(["aaa", None]), "aa", overlapped=True)
    assert isinstance(result, arrow.Column) and len(result) == 2
    assert pa.array(result).to_pylist() == [2, None] and pa.field(result).type == pa.int64()
    assert result.__arrow_c_stream__(requested_schema=None)
    assert len(result.__arrow_c_array__(requested_schema=None)) == 2


def test_backtracking_is_refused() -> None:
    with pytest.raises(glushkov.NotLinear):
        arrow.contains(pa.array(ROWS), r"(\w+) \1", flags=glushkov.FALLBACK)
