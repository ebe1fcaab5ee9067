"""What the release pickled, with `write_pickles.py`."""

import pickle
import re
from pathlib import Path
from typing import Any

import pytest

import glushkov
from glushkov import arrow


@pytest.fixture(params=[0, 2, 5])
def stored(request: pytest.FixtureRequest) -> Any:
    glushkov.purge()
    path = Path(__file__).parent / "pickles" / f"protocol-{request.param}.pickle"
    return pickle.loads(path.read_bytes())


def test_patterns(stored: Any) -> None:
    price = stored["str"]
    assert price == glushkov.compile(r"(?<=\$)(?P<whole>\d+)(é)?") and price.is_linear
    assert price.search("1 $25é").group("whole", 2) == ("25", "é")
    assert stored["bytes"].findall(b"\xffab\xe9") == [b"ab"]
    assert stored["flags"].flags == re.I | re.M | re.S | re.X | re.U
    assert stored["flags"].findall("-\nA\né") == ["A\né"]
    assert stored["ascii"].findall("aé") == ["a"]
    assert stored["surrogate"].search("a\ud800\ud800").span() == (1, 3)
    assert stored["method"]("aab", mode="all") == ["a", "aa", "a"]


def test_fallback(stored: Any) -> None:
    assert stored["flag"] == glushkov.FALLBACK
    assert stored["fallback"].findall("so SO") == stored["installed"].findall("so-so") == ["so"]
    assert not stored["fallback"].is_linear and stored["unused fallback"].is_linear
    assert stored["unused fallback"].findall("aa") == ["aa"]


def test_a_scanner(stored: Any) -> None:
    assert stored["scanner"].scan("12 A!") == (["number", "letter"], "!")


def test_the_results_of_the_analyser(stored: Any) -> None:
    report, repair = stored["report"], stored["repair"]
    assert isinstance(report, glushkov.Report) and isinstance(repair, glushkov.Repair)
    assert (report.growth, report.degree, report.hotspots) == ("polynomial", 2, ((0, 2),))
    assert report.attack and "a" * 9 in report.attack.text(9)
    assert repair.keeps == "matches" and re.match(repair.pattern, "1.5")
    # These read every field, so one that is added later needs a default.
    assert repr(report).startswith("Report(") and repr(repair).startswith("Repair(")


def test_errors(stored: Any) -> None:
    refusal = stored["not linear"]
    assert isinstance(refusal, glushkov.NotLinear)
    assert (refusal.pattern, refusal.pos) == (r"(\w+) \1", 6) and refusal.msg in str(refusal)
    assert isinstance(stored["no repair"], glushkov.NoRepair) and str(stored["no repair"])


def test_functions_and_classes(stored: Any) -> None:
    """A pickle names each by the module that defines it, which may be a private one."""
    assert stored["names"]["sub"]("a", "b", "aa") == "bb"
    for module, names in (glushkov, stored["names"]), (arrow, stored["arrow names"]):
        assert names == {name: getattr(module, name) for name in names}
