"""Texts that Python code can write to."""

import ctypes
import mmap
import re
import signal
import sys
from itertools import islice
from random import Random

import glushkov
import pytest
from hypothesis import given

from strategies import SLOW, cases

MODES = ["first", "longest", "per-start", "per-end", "all"]


@given(cases(lengths=(0, 5, 40)))
def test_a_writable_text_gives_what_bytes_give(case):
    pattern, flags, text = case
    if isinstance(text, str):
        return
    ours = glushkov.compile(pattern, flags)

    def results(text):
        return [
            [[m.regs for m in ours.finditer(text, 1, mode=mode)] for mode in MODES],
            [
                (m := find(text, 1, 30)) and (m.regs, m.lastindex)
                for find in (ours.match, ours.search)
            ],
            (ours.findall(text), ours.split(text), ours.sub(rb"<\g<0>>", text), ours.count(text)),
        ]

    assert results(bytearray(text)) == results(text)


@pytest.mark.parametrize("mode", MODES)
def test_many_batches_of_a_writable_text(mode):
    pattern, text = glushkov.compile(rb"(?<!c)a?(b?)"), b"abcab" * 250_000
    assert pattern.findall(bytearray(text), mode=mode) == pattern.findall(text, mode=mode)


def test_a_function_may_write_to_the_text():
    text = bytearray(b"word " * 50_000)

    def erase(found):
        text[found.start() : found.end()] = b"\xff" * 4
        return b"w"

    assert glushkov.sub(rb"\w+", erase, text) == b"w " * 50_000


def test_a_long_iteration_goes_on_in_a_copy():
    """Each batch in the text itself starts anew, and so may read all the rest again."""
    text = bytearray(b"a" * 1_000_000 + b"!")
    matches = glushkov.finditer(b"[a!]" + b"()" * 60, text)
    assert next(islice(matches, 950_000, None)).start() == 950_000
    text[-1:] = b"?"
    assert max(found.start() for found in matches) == 1_000_000


def test_a_text_is_free_again_after_its_search():
    text = bytearray(b"ab ab")
    matches = glushkov.finditer(b"a", text)
    next(matches)
    with pytest.raises(BufferError):
        text.clear()
    assert [m.group() for m in matches] == [b"a"]
    text.clear()
    assert glushkov.findall(b"b", (ctypes.c_char * 2)(b"a", b"b")) == [b"b"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no interval timer")
@pytest.mark.parametrize("view", [lambda text: text, lambda text: memoryview(text).toreadonly()])
@pytest.mark.parametrize("call", ["search", "finditer", "count"])
def test_a_search_does_not_see_what_a_handler_writes(view, call):
    pattern = glushkov.compile(SLOW.encode())
    text = bytearray(Random(1).choices(b"ab", k=1_000_000)) + b"a" * 30 + b"!"
    searches = {
        "search": lambda text: pattern.search(text) is not None,
        "finditer": lambda text: len(list(pattern.finditer(text))) == 1,
        "count": lambda text: pattern.count(text) == 1,
    }

    def erase(*_):
        text[-1:] = b"a"

    before = signal.signal(signal.SIGVTALRM, erase)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.08)
    try:
        assert searches[call](view(text))
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def test_a_loop_of_calls_does_not_copy_the_text():
    """A copy for each call would take an hour."""
    word = glushkov.compile(rb"\w+")
    with mmap.mmap(-1, 1 << 29) as text:
        text.write(b"word " * 20_000)
        for pos in range(0, 50_000, 5):
            assert word.search(text, pos).end() == pos + 4
            assert len(word.findall(text, pos, pos + 10)) == 2
            for mode in "first", "per-start":
                assert len(list(islice(word.finditer(text, pos, mode=mode), 12))) == 12


def test_a_file_that_is_mapped_for_reading(tmp_path):
    (path := tmp_path / "text").write_bytes(text := b"a1 b22 " * 200_000)
    with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        assert glushkov.findall(rb"\d+", mapped) == re.findall(rb"\d+", text)
