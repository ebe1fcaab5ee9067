"""Long searches let other threads run and can be interrupted. No test here compares times."""

import itertools
import random
import re
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import glushkov
import pyarrow as pa
import pytest
from glushkov import arrow

from strategies import SLOW

CALLS = {
    "search": lambda p, text: p.search(text),
    "match": lambda p, text: p.match(text),
    "findall": lambda p, text: p.findall(text),
    "finditer": lambda p, text: next(p.finditer(text), None),
    "sub": lambda p, text: p.sub("", text),
    "count": lambda p, text: p.count(text, mode="all"),
    "beyond ASCII": lambda p, text: p.search("ж" + text),
    "bytearray": lambda p, text: glushkov.search(p.pattern.encode(), bytearray(text.encode())),
    "one column thread": lambda p, text: arrow.count(pa.array([text]), p),
    "column threads": lambda p, text: arrow.count(pa.array([text] * 4), p, threads=2),
}


@pytest.fixture(scope="module")
def noise():
    return "".join(random.Random(1).choices("ab", k=1 << 16))


def other_threads_run_during(work):
    """The GIL never changes hands by force here, so the waiting thread runs only if `work` lets it."""
    ran, start = [], threading.Event()
    waiting = threading.Thread(target=lambda: start.wait() and ran.append(True))
    interval = sys.getswitchinterval()
    waiting.start()
    sys.setswitchinterval(1000)
    try:
        start.set()
        for _ in range(20):
            work()
            if ran:
                break
        return bool(ran)
    finally:
        sys.setswitchinterval(interval)
        waiting.join()


# A writable text goes without the GIL only after a certain time.
@pytest.mark.parametrize("call", [call for call in CALLS if call != "bytearray"])
def test_a_long_search_releases_the_gil(call, noise):
    pattern = glushkov.compile(SLOW)
    assert other_threads_run_during(
        lambda: CALLS[call](pattern, noise + noise[::-1] + "a" * 30 + "!")
    )


def test_a_long_scan_releases_it_and_short_searches_keep_it():
    pattern, text = glushkov.compile(r"\bneedle"), "a needle " + "hay " * 10**7
    assert other_threads_run_during(lambda: pattern.search(text, 9))
    short = [pattern.search, pattern.match, lambda text: pattern.findall(text, 0, 99)]
    assert not other_threads_run_during(lambda: [call(text) for call in short for _ in range(2000)])


class Alarm(Exception):
    pass


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no interval timer")
@pytest.mark.parametrize("call", CALLS)
def test_a_signal_ends_a_long_search(call, noise):
    """A handler runs once after a call however long that was, and again only if the call lets it."""
    pattern, text, calls = glushkov.compile(SLOW), noise * 500 + "!", itertools.count(1)
    searching = CALLS[call].__code__

    def handle(_signal, frame):
        assert pattern.search("b" + "a" * 26 + "!")
        while frame and frame.f_code is not searching:
            frame = frame.f_back
        if frame and next(calls) == 6:
            raise Alarm

    before = signal.signal(signal.SIGALRM, handle)
    signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
    try:
        with pytest.raises(Alarm):
            CALLS[call](pattern, text)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert pattern.search("b" + "a" * 26 + "!").span() == (0, 28)


def test_threads_share_a_pattern():
    pattern = glushkov.compile(r"(?<!\w)(\w+)=(\d+)")
    texts = [f"ключ{n}={n} " * 20_000 for n in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(pattern.findall, texts)) == [
            [(f"ключ{n}", str(n))] * 20_000 for n in range(8)
        ]


def test_a_panic_is_an_ordinary_exception():
    with pytest.raises(RuntimeError, match="a fault in glushkov"):
        glushkov._native.panic()
    assert glushkov.match("a", "a")


@pytest.mark.parametrize(
    "pattern",
    [
        r"([ab]*)(c)",
        r"(a|b)+?c",
        r"(?<=a)(b)(?=([ab]{0,9}c)|a)",
        r"(?=[ab]*c)((?:a|b)+)",
        r"(a[ab]{200,900}?)b(ab){3}",
        r"([ab]{2000})c|(a)b{9}",
        r"\b|(ab)*",
    ],
)
def test_a_search_that_starts_again_without_the_gil(pattern, noise, capfd):
    """The length decides in which of the engine's loops the first attempt is stopped."""
    for length in 50_000, 70_000, 130_000, 200_000:
        for lead in "", "ж":
            text = lead + (noise * 4)[:length] + "c" + noise[:99] + "c"
            glushkov.purge()
            ours, theirs = glushkov.compile(pattern), re.compile(pattern)
            assert [m.regs for m in ours.finditer(text)] == [m.regs for m in theirs.finditer(text)]
            assert ours.search(text).regs == theirs.search(text).regs
            assert ours.findall(text) == theirs.findall(text)
            ends = [m.end() for m in ours.finditer(text, mode="per-end")]
            assert ends == sorted(set(ends)) and len(ends) == ours.count(text, mode="per-end")
    assert "panicked" not in capfd.readouterr().err


@pytest.mark.parametrize("letter", "aж")
def test_a_lexer_is_not_quadratic(letter):
    """Converting the text at each call would take hours."""
    texts, word = (
        [f"{letter * 5} " * (300_000 + n) for n in range(2)],
        glushkov.compile(r"\b(\w+)(?=\s+\S)"),
    )
    for pos in range(0, 600_000, 6):
        text = texts[pos % 12 // 6]
        assert word.match(text, pos).end() == word.search(text, pos - 1).end() == pos + 5
