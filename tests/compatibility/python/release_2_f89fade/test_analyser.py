"""`check` and `fix`. The choice of an attack or a repair may improve, so neither is pinned."""

import re
from typing import Any

import pytest

import glushkov
from glushkov import Attack, NoRepair, Repair, Report


def test_a_report() -> None:
    report = glushkov.check("a+b")
    assert (report.growth, report.degree, report.is_worst_case) == ("polynomial", 2, True)
    assert report.billion_steps_at and report.explanation and report.hotspots[0] == (0, 2)
    assert isinstance(report, Report) and isinstance(report.attack, Attack)
    ((prefix, pump),) = report.attack.parts
    assert report.attack.text(3) == prefix + pump * 3 + report.attack.suffix


@pytest.mark.parametrize(
    ("pattern", "call", "growth"),
    [
        ("A+b", "search", "polynomial"),
        (b"A+b", "match", "linear"),
        ("(a|A)+", "fullmatch", "exponential"),
        ("a*b|A", "all", "polynomial"),
    ],
)
def test_flags_and_calls(pattern: Any, call: Any, growth: str) -> None:
    assert glushkov.check(pattern, re.I, call=call).growth == growth
    assert glushkov.check(pattern=pattern, flags=re.I, call=call).growth == growth
    for ready in re.compile(pattern, re.I), glushkov.compile(pattern, re.I):
        assert glushkov.check(ready, call=call).growth == growth


@pytest.mark.parametrize("keep", ["matches", "language", "examples"])
def test_a_repair(keep: Any) -> None:
    slow = r"\d+\.?\d*x"
    repair = glushkov.fix(
        pattern=slow, flags=re.I, call="fullmatch", keep=keep, accept=["1.X"], reject=["x"]
    )
    assert isinstance(repair, Repair) and (repair.keeps, repair.differs_on) == ("matches", None)
    assert glushkov.check(repair.pattern, re.I, call="fullmatch").growth == "linear"
    assert glushkov.fix(b"a", re.I).pattern == b"a"


def test_no_repair() -> None:
    with pytest.raises(NoRepair) as raised:
        glushkov.fix("^(a+)+$", keep="matches", accept=["b"])
    assert isinstance(raised.value, ValueError)


def test_results_can_be_made_by_hand() -> None:
    attack = Attack(parts=(("x", "a"),), suffix="!")
    assert attack == Attack((("x", "a"),), "!") and attack.text(pumps=2) == "xaa!"
    assert Repair(pattern="a", keeps="matches", differs_on=None) == Repair("a", "matches", None)
    report = Report(
        growth="polynomial",
        degree=2,
        is_worst_case=True,
        attack=attack,
        billion_steps_at=9,
        hotspots=(),
        explanation="why",
    )
    assert {report} == {Report("polynomial", 2, True, attack, 9, (), "why")}
