"""A column gives what `re` gives row by row."""

import ctypes
import re
import struct

import glushkov
import numpy as np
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


FUNCTIONS = {
    "contains": lambda column: arrow.contains(column, r"\d"),
    "count": lambda column: arrow.count(column, r"^.|\d"),
    "extract": lambda column: arrow.extract(column, r"\d"),
    "extract_all": lambda column: arrow.extract_all(column, r"\d"),
    "replace": lambda column: arrow.replace(column, r"\d", "ж"),
}


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    "rows", [["a1", "b", "22"], ["1", "2"], ["1"], ["a1", None, "b"], [None], []]
)
@pytest.mark.parametrize("kind", [object, "string[pyarrow]", pd.ArrowDtype(pa.string())], ids=str)
def test_pandas_and_numpy_get_the_values(function, rows, kind):
    frame = pd.DataFrame({"a": pd.Series(rows, index=[7, 7, 3][: len(rows)], dtype=kind)})
    result = FUNCTIONS[function](frame.a)
    expected = rows_of(result)
    assert list(result) == np.asarray(result).tolist() == pl.Series(result).to_list() == expected
    frame["b"] = result
    for series in frame.b, frame.assign(c=result).c, pd.Series(result):
        assert series.astype(object).where(series.notna(), None).tolist() == expected
    if function == "contains":
        kept = [row for row, is_kept in zip(rows, expected, strict=True) if is_kept]
        assert frame[result].a.tolist() == frame.loc[result].a.tolist() == kept
        assert (frame.a[result].tolist(), list(frame[result])) == (kept, ["a", "b"])
    if function in ("contains", "count") and None not in rows:
        assert frame.b.dtype == {"contains": bool, "count": np.int64}[function]


def unchecked(rows, kind):
    binary = dict(zip(TYPES, [pa.binary(), pa.large_binary(), pa.binary_view()], strict=True))
    return pa.Array.from_buffers(kind, len(rows), pa.array(rows, binary[kind]).buffers())


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("kind", TYPES, ids=str)
def test_invalid_utf8(function, kind):
    halves = [b"1" * 20 + b"\xd0", b"\xb6" + b"1" * 20]
    for bad in [b"aa\x80\x80\xf0"], [b"1" * 600 + b"\xed\xa0\x80"], [b"\xc0\x80"], halves:
        column = unchecked([b"a1", *bad], kind)
        with pytest.raises(ValueError, match="row 3 is not valid UTF-8"):
            FUNCTIONS[function](pa.chunked_array([pa.array(["x", None], kind), column]))
        expected = rows_of(FUNCTIONS[function](pa.array(["a1", None], kind)))
        assert rows_of(FUNCTIONS[function](column[:1])) == expected[:1]
        hidden = pa.Array.from_buffers(kind, 2, [pa.py_buffer(b"\1"), *column.buffers()[1:]])
        assert rows_of(FUNCTIONS[function](hidden)) == expected


def test_invalid_utf8_on_another_thread():
    with pytest.raises(ValueError, match="row 50000 is"):
        arrow.count(unchecked([b"a" * 100] * 50_000 + [b"\xff"], pa.string()), "a", threads=2)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_rows_outside_the_buffers(function):
    text = pa.py_buffer(b"1" * 20)
    views = [(13, 0, 8), (13, 1, 0), (13, -1, 0), (13, 0, -1), (-1, 0, 0)]
    layouts = [(pa.string_view(), 1, struct.pack("i4sii", n, b"1111", *at)) for n, *at in views]
    for kind, code in (pa.string(), "4i"), (pa.large_string(), "4q"):
        for offsets in (0, 9, 2, 9), (0, 99, 99, 9), (0, -5, 2, 9):
            layouts.append((kind, 3, struct.pack(code, *offsets)))
    for kind, length, places in layouts:
        column = pa.Array.from_buffers(kind, length, [None, pa.py_buffer(places), text])
        with pytest.raises(ValueError, match="outside"):
            FUNCTIONS[function](column)
        nulls = [pa.py_buffer(b"\0"), *column.buffers()[1:]]
        assert set(FUNCTIONS[function](pa.Array.from_buffers(kind, length, nulls))) == {None}


def words_of(capsule, name):
    """The fields of the struct in a capsule."""
    signature = ctypes.PYFUNCTYPE(ctypes.POINTER(ctypes.c_int64), ctypes.py_object, ctypes.c_char_p)
    return signature(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name)


def exporter(method, capsules):
    return type("Exporter", (), {method: lambda *_: capsules})()


@pytest.mark.parametrize("kind", TYPES, ids=str)
@pytest.mark.parametrize(("field", "value"), [(0, -1), (2, -1), (3, 0), (3, 2), (3, -1)])
def test_a_wrong_length_offset_or_number_of_buffers(kind, field, value):
    capsules = pa.array(["a"], kind).__arrow_c_array__()
    words_of(capsules[1], b"arrow_array")[field] = value
    with pytest.raises(ValueError, match="layout"):
        arrow.count(exporter("__arrow_c_array__", capsules), "a")


def test_capsules_that_are_used_up():
    column = pa.chunked_array([["a"]])
    stream = exporter("__arrow_c_stream__", column.__arrow_c_stream__())
    arrays = [exporter("__arrow_c_array__", column.chunk(0).__arrow_c_array__()) for _ in "ab"]
    assert list(arrow.count(stream, "a")) == list(arrow.count(arrays[0], "a")) == [1]
    pa.array(arrays[1])
    for used in stream, *arrays:
        with pytest.raises(ValueError, match="used up"):
            arrow.count(used, "a")


@pytest.mark.parametrize("callback", [0, 1], ids=["get_schema", "get_next"])
def test_a_stream_that_fails(callback):
    capsule = pa.chunked_array([["a"]]).__arrow_c_stream__()
    fail = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(lambda *_: 5)
    words_of(capsule, b"arrow_array_stream")[callback] = ctypes.cast(fail, ctypes.c_void_p).value
    with pytest.raises(ValueError, match="error 5"):
        arrow.count(exporter("__arrow_c_stream__", capsule), "a")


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
