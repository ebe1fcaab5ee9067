"""A column gives what `re` gives row by row."""

import re

import glushkov
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from glushkov import arrow
from hypothesis import given
from hypothesis import strategies as st

from strategies import ALPHABETS, FLAGS, pattern_of

TYPES = [pa.string(), pa.large_string(), pa.string_view()]


def rows_of(column):
    chunked = pa.chunked_array(column)
    chunked.validate(full=True)
    assert pa.array(column).to_pylist() == chunked.to_pylist()
    assert len(column) == len(chunked)
    return chunked.to_pylist()


def check(column, rows, pattern, flags=0, **options):
    theirs, options = re.compile(pattern, flags), options | {"flags": flags}
    group = min(theirs.groups, 1)

    def each(function):
        return [None if row is None else function(row) for row in rows]

    assert rows_of(arrow.contains(column, pattern, **options)) == each(
        lambda row: bool(theirs.search(row))
    )
    assert rows_of(arrow.count(column, pattern, **options)) == each(
        lambda row: len(theirs.findall(row))
    )
    assert rows_of(arrow.extract(column, pattern, **options)) == each(
        lambda row: (m := theirs.search(row)) and m[group]
    )
    for number in {0, group}:
        template = rf"é\g<{number}>"
        assert rows_of(arrow.replace(column, pattern, template, 2, **options)) == each(
            lambda row, t=template: theirs.sub(t, row, count=2)
        )
        assert rows_of(arrow.extract_all(column, pattern, number, **options)) == each(
            lambda row, n=number: [m[n] for m in theirs.finditer(row)]
        )
    for mode in "all", "per-start":
        assert rows_of(arrow.count(column, pattern, mode=mode, **options)) == each(
            lambda row, m=mode: glushkov.count(pattern, row, flags, mode=m)
        )


@given(st.randoms(use_true_random=True))
def test_generated_columns(random):
    alphabet = random.choice(ALPHABETS[:-1]).replace("\n", random.choice(["", "", "\n"]))
    rows = [
        None
        if random.random() < 0.2
        else "".join(random.choices(alphabet, k=random.choice([0, 2, 5, 13])))
        for _ in range(12)
    ]
    whole, cut = pa.array(rows, random.choice(TYPES)), random.randint(3, 12)
    column = random.choice([whole[3:], pa.chunked_array([whole[3:cut], whole[:0], whole[cut:]])])
    check(column, rows[3:], pattern_of(random, alphabet), random.choice(FLAGS))


@pytest.mark.parametrize("kind", TYPES, ids=str)
@pytest.mark.parametrize("pattern", [r"(?<=id)(\d*7)\b", r"(\w+)"])
def test_threads_keep_the_order(kind, pattern):
    rows = [
        None if n % 11 == 0 else f"id{n} ж" + "-" * (600 if n % 97 == 0 else 150)
        for n in range(15_000)
    ]
    column = pa.array(rows, kind)
    assert pa.chunked_array(arrow.count(column, pattern)).num_chunks > 1
    check(column, rows, pattern, threads=3)


def test_polars_and_pandas():
    rows = ["$5 or $60", None, "7 left, and a row that no view can hold"]
    prices = pl.Series(arrow.extract_all(pl.Series("price", rows), r"(?<=\$)\d+"))
    assert (prices.name, prices.to_list()) == ("price", [["5", "60"], None, []])
    for series in (
        pd.Series(rows),
        pd.Series(rows, dtype=object),
        pd.Series(rows, dtype=pd.ArrowDtype(pa.string())),
    ):
        assert rows_of(arrow.extract(series, r"(?P<n>\d+) left", "n")) == [None, None, "7"]
    assert pa.chunked_array(
        arrow.count(pd.Series(["aaa"]), "aa", overlapped=True)
    ).to_pandas().tolist() == [2]


def test_columns_without_rows_or_a_type():
    assert rows_of(arrow.contains(pa.chunked_array([], pa.string()), "a")) == []
    assert rows_of(arrow.extract(pa.array([None, None]), "a")) == [None, None]
    assert rows_of(arrow.count(arrow.replace(pa.array(["ab"]), "b", "a"), "a")) == [2]


def test_the_input_is_neither_copied_nor_kept():
    before = pa.total_allocated_bytes()
    column = pa.array(["a" * 100] * 10_000)
    size = pa.total_allocated_bytes()
    search = glushkov._native.ColumnSearch(column, glushkov.compile("a"), None)
    del column
    assert size <= pa.total_allocated_bytes() < size + 10_000
    del search
    assert pa.total_allocated_bytes() == before


def test_what_is_refused():
    column = pa.array(["a"])
    for error, call in [
        (TypeError, lambda: arrow.contains(["a"], "a")),
        (TypeError, lambda: arrow.contains(pa.array([1]), "a")),
        (TypeError, lambda: arrow.contains(pa.table({"a": column}), "a")),
        (TypeError, lambda: arrow.contains(column, b"a")),
        (TypeError, lambda: arrow.replace(column, "a", str.upper)),
        (ValueError, lambda: arrow.contains(column, "a", threads=0)),
        (IndexError, lambda: arrow.extract(column, "a", 1)),
        (re.error, lambda: arrow.replace(column, "a", r"\1")),
        (glushkov.NotLinear, lambda: arrow.contains(column, r"(.+)\1", flags=glushkov.FALLBACK)),
    ]:
        with pytest.raises(error):
            call()


def test_it_imports_without_any_of_them(python):
    script = "import sys, glushkov.arrow; print({'pyarrow', 'polars', 'pandas', 'numpy'} & set(sys.modules))"
    assert python("-c", script) == "set()\n"
