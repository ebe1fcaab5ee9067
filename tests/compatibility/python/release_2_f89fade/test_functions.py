"""The names of the module `glushkov`, with each argument by position and by keyword."""

import re
import subprocess
import sys
from typing import Any

import pytest

import glushkov

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

MODES: dict[Any, list[str]] = {
    None: ["a", "b"],
    "first": ["a", "b"],
    "longest": ["ab"],
    "per-start": ["a", "b"],
    "per-end": ["a", "ab"],
    "all": ["a", "ab", "b"],
}


def test_what_is_shared_with_re() -> None:
    flags = "A ASCII I IGNORECASE L LOCALE M MULTILINE S DOTALL U UNICODE X VERBOSE DEBUG"
    for name in [*flags.split(), "RegexFlag", "error"]:
        assert getattr(glushkov, name) is getattr(re, name)
    assert glushkov.PatternError is re.error and glushkov.NOFLAG == 0
    assert glushkov.escape("a.b") == glushkov.escape(pattern="a.b") == r"a\.b"
    assert isinstance(glushkov.__version__, str)
    assert {"compile", "Pattern", "FALLBACK", "NotLinear"} <= set(vars(glushkov)["__all__"])


def test_compile_and_purge() -> None:
    ours = glushkov.compile("a", glushkov.I)
    glushkov.purge()
    assert ours == glushkov.compile(pattern="a", flags=glushkov.I) != glushkov.compile("a")
    assert glushkov.compile(ours) is ours and glushkov.compile(re.compile("a", re.I)) == ours
    assert isinstance(ours, re.Pattern) and re.findall(ours, "aA") == ["a", "A"]


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="Python has dropped it")
def test_template() -> None:
    template = getattr(glushkov, "template")  # noqa: B009
    assert template("a", re.I).match("A") and template(pattern="a", flags=re.I).match("A")


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("match", {"string": "Aab"}, (0, 2)),
        ("fullmatch", {"string": "Aa"}, (0, 2)),
        ("search", {"string": "bAa"}, (1, 3)),
        ("findall", {"string": "Aaba"}, ["Aa", "a"]),
        ("count", {"string": "Aaba"}, 2),
        ("split", {"string": "1A2a3", "maxsplit": 1}, ["1", "2a3"]),
        ("sub", {"repl": r"<\g<0>>", "string": "Aba", "count": 1}, "<A>ba"),
        ("subn", {"repl": lambda found: found[0] * 2, "string": "Aba", "count": 1}, ("AAba", 1)),
    ],
)
def test_a_function(name: str, arguments: dict[str, Any], expected: object) -> None:
    function, arguments = getattr(glushkov, name), {"pattern": "a+", **arguments, "flags": re.I}
    for result in function(*arguments.values()), function(**arguments):
        assert (result.span() if isinstance(result, glushkov.Match) else result) == expected


def test_the_defaults_and_bytes() -> None:
    assert glushkov.match("a", "A") is glushkov.fullmatch("a", "A") is None
    assert glushkov.search("a", "A") is None
    assert glushkov.split(b",", bytearray(b"a,b,c")) == [b"a", b"b", b"c"]
    assert glushkov.sub(b"a", b"b", memoryview(b"aa")) == b"bb"
    assert glushkov.subn("a", "b", "aa") == ("bb", 2)


@pytest.mark.parametrize("mode", MODES)
def test_a_mode(mode: Any) -> None:
    pattern, expected = glushkov.compile("a|ab|b"), MODES[mode]
    assert glushkov.findall(pattern, "ab", mode=mode) == expected
    assert pattern.findall("ab", mode=mode) == expected
    assert [found[0] for found in glushkov.finditer(pattern, "ab", mode=mode)] == expected
    assert [found[0] for found in pattern.finditer("ab", mode=mode)] == expected
    assert glushkov.count(pattern, "ab", mode=mode) == len(expected)
    assert pattern.count("ab", mode=mode) == len(expected)


def test_overlapped() -> None:
    pattern = glushkov.compile("aa")
    assert glushkov.findall("aa", "aaa", overlapped=True) == ["aa", "aa"]
    assert pattern.findall("aaa", overlapped=True) == ["aa", "aa"]
    assert glushkov.count("aa", "aaa", overlapped=True) == 2
    assert pattern.count("aaa", overlapped=True) == 2
    for matches in (
        glushkov.finditer("AA", "aaa", re.I, overlapped=True),
        glushkov.finditer(pattern="AA", string="aaa", flags=re.I, overlapped=True),
        pattern.finditer("aaa", overlapped=True),
    ):
        assert [found.start() for found in matches] == [0, 1]


def test_a_pattern_that_needs_backtracking() -> None:
    with pytest.raises(glushkov.NotLinear) as raised:
        glushkov.compile(r"(\w+) \1")
    refusal = raised.value
    assert isinstance(refusal, re.error) and refusal.msg
    assert (refusal.pattern, refusal.pos) == (r"(\w+) \1", 6)
    twice = glushkov.compile(r"(\w+) \1", glushkov.FALLBACK)
    assert not twice.is_linear and twice.findall("so so") == ["so"]
    assert glushkov.compile("(a+)+$", glushkov.FALLBACK).is_linear
    with pytest.raises(glushkov.error):
        glushkov.compile("(")


def test_scanner() -> None:
    lexicon = [(r"\d+", lambda own, _: own.match.span()), ("a", "letter"), (" ", None)]
    for scanner in glushkov.Scanner(lexicon, re.I), glushkov.Scanner(lexicon=lexicon, flags=re.I):
        assert scanner.scan("A 12!") == scanner.scan(string="A 12!") == (["letter", (2, 4)], "!")
        assert scanner.lexicon == lexicon and scanner.scanner.match("1")
    assert glushkov.Scanner(lexicon).scan("A") == ([], "A")


def test_install() -> None:
    program = r"""
import glushkov
glushkov.install()
glushkov.install()
import re
assert re is glushkov and re.compile("(a+)+$").is_linear
print(re.findall(r"(\w+) \1", "so so"))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "['so']\n"
