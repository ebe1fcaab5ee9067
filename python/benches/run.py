"""Times glushkov beside re, Polars and pyarrow, and prints Markdown tables.

    python benches/run.py --rebar DIR [SUITE ...]

Each ratio is the peer's time over ours, from the best of several rounds in which the two take turns.
The results of the two are compared first.
"""

import argparse
import importlib
import math
import os
import re
import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import glushkov

Row = tuple[str, float, float]
ROUNDS = 7


def race(name: str, theirs: Callable[[], float], ours: Callable[[], float]) -> Row:
    times = [(theirs(), ours()) for _ in range(ROUNDS)]
    return name, min(pair[0] for pair in times), min(pair[1] for pair in times)


def timer(
    statement: str | Callable[[], object], number: int = 1, **names: Any
) -> Callable[[], float]:
    return lambda: (
        timeit.Timer(statement, "import gc; gc.enable()", globals=names).timeit(number) / number
    )


def plain(result: Any) -> Any:
    return result.regs if isinstance(result, re.Match) else result


def beside_re(name: str, pattern: str, statement: str, number: int, **names: Any) -> Row:
    """`statement` uses the pattern as `p`."""
    spaces = [names | {"p": module.compile(pattern)} for module in (re, glushkov)]
    theirs, ours = (plain(eval(statement, dict(space))) for space in spaces)
    if theirs != ours:
        raise SystemExit(f"{name}: the results differ")
    theirs, ours = (timer(statement, number, **space) for space in spaces)
    return race(name, theirs, ours)


def megabyte(rebar: Path, language: str) -> str:
    data = (rebar / f"benchmarks/haystacks/opensubtitles/{language}-sampled.txt").read_bytes()
    return (data * 2)[: 1 << 20].decode(errors="ignore")


def short(rebar: Path) -> Iterator[Row]:
    for language, text in ("English", "user=alice id=12345;"), ("Russian", "юзер=алиса id=12345;"):
        for name, pattern, statement in [
            ("match that fails at once", r"\d+", "p.match(text, 5)"),
            ("match that fails later", r"\w+:", "p.match(text, 5)"),
            ("match with a group", r"(\w+)=", "p.match(text)"),
            ("the same, with its text", r"(\w+)=", "p.match(text).group(1)"),
            ("search", r"\d+", "p.search(text)"),
            ("search with a group", r"id=(\d+)", "p.search(text)"),
            ("search that fails", r"\w+@\w+", "p.search(text)"),
            ("search for a word", r"id", "p.search(text)"),
        ]:
            yield beside_re(f"{language}: {name}", pattern, statement, 50_000, text=text)


def middle(rebar: Path) -> Iterator[Row]:
    for size in 1, 16:
        text = megabyte(rebar, "ru") * size
        at = re.compile(r"(?<= )\w{6} ").search(text, len(text) // 2).start()  # type: ignore[union-attr]
        for name, pattern in ("a word", r"\w+"), ("a group", r"(\w+)\s"), ("a failure", r"\d+"):
            yield beside_re(
                f"{size} MB: {name}", pattern, "p.match(text, at)", 50_000, text=text, at=at
            )
        yield beside_re(
            f"{size} MB: fullmatch", r"\w+", "p.fullmatch(text, at)", 50_000, text=text, at=at
        )


def bulk(rebar: Path) -> Iterator[Row]:
    for language, name, word, capital in (
        ("en", "English", "the", "[A-Z][a-z]+"),
        ("ru", "Russian", "что", "[А-Я][а-я]+"),
    ):
        text = megabyte(rebar, language)
        for pattern, statement in [
            (r"\w+", "p.findall(text)"),
            (capital, "p.findall(text)"),
            (r"(\w+), (\w+)", "p.findall(text)"),
            (r"\s+", "p.sub(' ', text)"),
            (rf"\b{word}\b", r"p.sub(r'<\g<0>>', text)"),
            (r"(\w+) (\w+)", r"p.sub(r'\2 \1', text)"),
            (r"\s+", "p.split(text)"),
            (r"[.!?]+\s*", "p.split(text)"),
        ]:
            yield beside_re(
                f"{name}: {statement[2:].split('(')[0]} `{pattern}`",
                pattern,
                statement,
                1,
                text=text,
            )


def rare(rebar: Path) -> Iterator[Row]:
    for language, name, words in (
        ("en", "English", "Moriarty|Lestrade"),
        ("ru", "Russian", "Мориарти|Лестрейд"),
    ):
        text = megabyte(rebar, language)
        for pattern in r"\w+@\w+\.com", r"\d{4}-\d\d-\d\d", f"(?i){words}", words.split("|")[1]:
            shown = pattern.replace("|", r"\|")
            yield beside_re(f"{name}: `{shown}`", pattern, "p.findall(text)", 3, text=text)


def child(*arguments: str) -> Callable[[], float]:
    """Runs `benches/pygments_child.py`, since `install` cannot be undone and compiling is cached."""
    command = [sys.executable, str(Path(__file__).with_name("pygments_child.py")), *arguments]
    return lambda: float(subprocess.run(command, check=True, capture_output=True, text=True).stdout)


def pygments(rebar: Path) -> Iterator[Row]:
    for name, task in (
        ("lexing `_pydecimal.py`", "lex"),
        ("compiling every lexer's patterns, and using each once", "compile"),
    ):
        yield race(name, child(task, "re"), child(task, "glushkov"))


def columns(rebar: Path) -> Iterator[Row]:
    threads = os.cpu_count() or 1
    os.environ["POLARS_MAX_THREADS"] = "1"
    pl, pa, pc = (
        importlib.import_module(name) for name in ("polars", "pyarrow", "pyarrow.compute")
    )
    from glushkov import arrow

    lines = megabyte(rebar, "en").splitlines()
    rows = (lines * (10**6 // len(lines) + 1))[: 10**6]
    series, array = pl.Series(rows), pa.array(rows)
    for name, pattern in [
        ("contains", r"\d+"),
        ("contains", r"(?i)holmes|watson"),
        ("contains", r"[A-Z][a-z]+ [A-Z][a-z]+"),
        ("count", r"[a-z]+ing"),
        ("count", r"[A-Za-z]+"),
        ("extract", r"(?P<g>[0-9]+)"),
        ("extract", r"(?P<g>[A-Za-z]+), "),
    ]:
        ours = getattr(arrow, name)
        in_polars = getattr(series.str, {"count": "count_matches"}.get(name, name))
        in_pyarrow = getattr(
            pc,
            {
                "contains": "match_substring_regex",
                "count": "count_substring_regex",
                "extract": "extract_regex",
            }[name],
        )
        if pl.Series(ours(series, pattern)).to_list() != in_polars(pattern).to_list():
            raise SystemExit(f"{name} {pattern}: the results differ")
        names = {
            "ours": ours,
            "pattern": pattern,
            "series": series,
            "array": array,
            "pl": pl,
            "pa": pa,
        }
        shown = f"{name} `{pattern}`".replace("|", r"\|")
        with_polars = timer("pl.Series(ours(series, pattern, threads=1))", **names)
        yield race(f"Polars: {shown}", timer("f(pattern)", f=in_polars, **names), with_polars)
        with_pyarrow = timer("pa.chunked_array(ours(array, pattern, threads=1))", **names)
        yield race(
            f"pyarrow: {shown}", timer("f(array, pattern)", f=in_pyarrow, **names), with_pyarrow
        )
        yield race(
            f"{threads} threads over one: {shown}",
            with_pyarrow,
            timer("pa.chunked_array(ours(array, pattern))", **names),
        )


SUITES = {suite.__name__: suite for suite in (short, middle, bulk, rare, pygments, columns)}


def duration(seconds: float) -> str:
    unit, scale = next(
        pair for pair in (("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)) if seconds >= pair[1]
    )
    return f"{seconds / scale:.{1 if seconds / scale < 100 else 0}f} {unit}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rebar", type=Path, required=True, help="a prepared copy of rebar")
    parser.add_argument("suites", nargs="*", help=f"some of: {', '.join(SUITES)}")
    arguments = parser.parse_args()
    for suite in arguments.suites or SUITES:
        began, ratios = time.monotonic(), dict[str, list[float]]()
        print(f"\n| {suite} | Peer | glushkov | Ratio |\n|---|--:|--:|--:|")
        for name, theirs, ours in SUITES[suite](arguments.rebar):
            print(
                f"| {name} | {duration(theirs)} | {duration(ours)} | {theirs / ours:.2f} |",
                flush=True,
            )
            ratios.setdefault(name.split(":")[0] if suite == "columns" else "all", []).append(
                theirs / ours
            )
        for group, values in ratios.items():
            mean = math.prod(values) ** (1 / len(values))
            print(f"| Geometric mean, {group} | | | {mean:.2f} |")
        print(f"{suite} took {time.monotonic() - began:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
