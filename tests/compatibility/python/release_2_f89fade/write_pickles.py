"""Wrote the files in `pickles/`, with the release installed. Later code must not write them again."""

import pickle
from collections.abc import Callable
from pathlib import Path

import glushkov
from glushkov import arrow


def error_of(call: Callable[[], object]) -> Exception:
    try:
        call()
    except Exception as error:
        return error
    raise AssertionError("the call did not fail")


FUNCTIONS = "compile match fullmatch search findall finditer count split sub subn purge install"

objects = {
    "str": glushkov.compile(r"(?<=\$)(?P<whole>\d+)(é)?"),
    "bytes": glushkov.compile(rb"\xff(\w+)"),
    "flags": glushkov.compile(r"^a . \w", glushkov.I | glushkov.M | glushkov.S | glushkov.X),
    "ascii": glushkov.compile(r"\w+", glushkov.A),
    "surrogate": glushkov.compile("\ud800+"),
    "fallback": glushkov.compile(r"(\w+) \1", glushkov.FALLBACK | glushkov.I),
    "unused fallback": glushkov.compile("(a+)+$", glushkov.FALLBACK),
    "flag": glushkov.FALLBACK,
    "method": glushkov.compile("a+").findall,
    "scanner": glushkov.Scanner([(r"(\d)+", "number"), ("a", "letter"), (" ", None)], glushkov.I),
    "report": glushkov.check("a+b"),
    "repair": glushkov.fix(r"^\d+\.?\d*$"),
    "not linear": error_of(lambda: glushkov.compile(r"(\w+) \1")),
    "no repair": error_of(lambda: glushkov.fix("^(a+)+$", keep="matches", accept=["b"])),
    "names": {
        name: getattr(glushkov, name) for name in f"{FUNCTIONS} check fix Pattern Match".split()
    },
    "arrow names": {name: getattr(arrow, name) for name in arrow.__all__},
}
glushkov.install()
objects["installed"] = glushkov.compile(r"(\w+)-\1")

for protocol in 0, 2, 5:
    path = Path(__file__).parent / "pickles" / f"protocol-{protocol}.pickle"
    path.write_bytes(pickle.dumps(objects, protocol))
