"""`install` cannot be undone, so each test has an interpreter of its own."""

import itertools
import json
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent


def test_later_imports_get_glushkov_with_the_fallback(python):
    script = r"""
import re as standard, copy, pickle, sys, typing, glushkov
early = standard.compile("(a)")
glushkov.install()
glushkov.install()
import re
from re import *
assert re is glushkov and "count" not in dir()
twice = re.compile(r"(\w+) \1")
assert not twice.is_linear and twice.flags == re.U and re.compile("a+").is_linear
assert twice.sub(r"<\1>", "no no") == "<no>"
assert isinstance(early, re.Pattern) and isinstance(early.match("a"), re.Match) and not isinstance("a", re.Pattern)
assert isinstance(twice, re.Pattern) and isinstance(twice, typing.Pattern)
assert early.sub(r"\1\1", "a") == early.match("a").expand(r"\1\1") == re.sub(early, "aa", "a") == "aa"
assert pickle.loads(pickle.dumps(early)) == copy.deepcopy(early) == early
if sys.version_info < (3, 15):
    import sre_parse, sre_constants
else:
    from re import _parser as sre_parse
assert sre_parse.parse("ab").getwidth() == (2, 2)
print(pickle.dumps(twice).hex())
"""
    stored = python("-W", "ignore", "-c", script).strip()
    load = f"import pickle; print(pickle.loads(bytes.fromhex('{stored}')).findall('no no'))"
    assert python("-c", load) == "['no']\n"


@pytest.mark.parametrize("kind", ["spawn", "joblib", "dask"])
def test_workers_get_the_fallback_too(python, kind):
    assert python(HERE / "in_workers.py", kind) == "done\n"


def test_libraries_give_the_same_output(python):
    """Every lexer of Pygments, and the users of `re` in the standard library."""
    theirs, ours = (
        json.loads(python(HERE / "libraries.py", engine)) for engine in ("re", "glushkov")
    )
    assert (theirs.pop("engine"), ours.pop("engine")) == ("re", "glushkov")
    assert len(theirs) > 500
    assert [name for name in theirs if theirs[name] != ours[name]] == []


# docs/python.md explains these.
NEED_BACKTRACKING = {
    *(
        "test_bug_3629",
        "test_lookahead",
        "test_lookbehind",
        "test_symbolic_groups",
        "test_symbolic_groups_errors",
    ),
    *(
        "test_re_groupref_exists",
        "test_re_groupref_exists_errors",
        "test_re_groupref_exists_validation_bug",
    ),
    *("test_bug_34294", "test_match_repr", "test_look_behind_overflow"),
    *(
        "test_locale_flag",
        "test_special_escapes",
        "test_re_tests",
        "test_locale_caching",
        "test_locale_compiled",
    ),
}
# These pass `count`, `maxsplit` or `flags` by position.
WANT_A_WARNING = [
    *("test_basic_re_sub", "test_misuse_flags", "test_re_subn"),
    *("test_qualified_re_split", "test_qualified_re_sub"),
]


@pytest.mark.cpython
def test_cpythons_own_tests(python):
    strict, lenient = (
        json.loads(python(HERE / "cpython_suite.py", *mode)) for mode in ([], ["fallback"])
    )
    if sys.version_info >= (3, 13):
        for name, outcomes in itertools.product(WANT_A_WARNING, (strict, lenient)):
            assert "DeprecationWarning not triggered" in outcomes["failed"].pop(name)
    assert lenient["failed"] == {}
    assert {
        name: fault for name, fault in strict["failed"].items() if "NotLinear" not in fault
    } == {}
    if sys.version_info[:2] == (3, 11):
        assert set(strict["failed"]) <= NEED_BACKTRACKING
        assert len(strict["passed"]) >= 130
