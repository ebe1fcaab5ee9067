"""What generated cases do not reach: the objects, the module, and what `re` lacks."""

import array
import copy
import gc
import mmap
import pickle
import re
import sys
import typing
import weakref
from random import Random

import glushkov
import pytest

BACKTRACKING = r"(\w+) \1"


def test_every_public_name_of_re_is_here():
    assert set(re.__all__) <= set(dir(glushkov))
    for ours, theirs in (glushkov.Pattern, re.Pattern), (glushkov.Match, re.Match):
        public = [name for name in dir(theirs) if not name.startswith("_")]
        assert all(getattr(ours, name).__doc__ for name in public)


class Proxy:
    def __init__(self, target):
        self.pattern, self.flags = target.pattern, target.flags

    __class__ = re.Pattern


def test_re_takes_our_patterns_and_we_take_its():
    ours = glushkov.compile("a", re.I)
    assert isinstance(re.search(ours, "bA"), re.Match)
    assert glushkov.compile(re.compile("a", re.I)) == ours
    assert glushkov.sub(re.compile("a"), "b", "aA") == "bA"
    assert glushkov.findall(Proxy(ours), "aA") == ["a", "A"]
    assert typing.get_args(glushkov.Pattern[str] | None) == (glushkov.Pattern[str], type(None))


@pytest.mark.parametrize(
    ("pattern", "construct", "pos"),
    [
        (BACKTRACKING, "backreference", 6),
        ("(?i)é\ud800(a)?(?(1)b)", "conditionals", 10),
        (b"\xe9\xe9(.+)\\1", "backreference", 6),
        ("(?x) # é\n (.+) \\1", "backreference", 15),
        (rb"(?L)a\w", "locale", 5),
    ],
)
def test_a_pattern_that_needs_backtracking_is_refused_at_its_place(pattern, construct, pos):
    with pytest.raises(glushkov.NotLinear, match=construct) as caught:
        glushkov.compile(pattern)
    assert isinstance(caught.value, re.error)
    assert (caught.value.pos, caught.value.pattern) == (pos, pattern)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_the_fallback_takes_only_such_patterns():
    assert glushkov.compile(r"(a+)+$", glushkov.FALLBACK).is_linear
    twice, text = glushkov.compile(r"(?P<w>\w+) \1", glushkov.FALLBACK | re.I), "so So it is is"
    assert not twice.is_linear
    found = twice.search(text, 2)
    assert (type(found), found.re, found.pos) == (glushkov.Match, twice, 2)
    assert (found.span("w"), found.lastgroup) == ((9, 11), "w")
    assert [m["w"] for m in twice.finditer(text)] == twice.findall(text) == ["so", "is"]
    assert (twice.count(text), twice.sub(r"\1", text), twice.split(text)[2]) == (
        2,
        "so it is",
        " it ",
    )
    assert twice.sub(lambda m: str(m.re is twice), text) == "True it True"
    with pytest.raises(glushkov.NotLinear):
        twice.findall(text, overlapped=True)


def test_overlapping_matches():
    assert glushkov.findall(r"(\d)(\d)", "1961", overlapped=True) == [
        ("1", "9"),
        ("9", "6"),
        ("6", "1"),
    ]
    assert glushkov.findall("я+", "яя", mode="all") == ["я", "яя", "я"]
    assert glushkov.count("a+", "a" * 10**6, mode="all") == 10**6 * (10**6 + 1) // 2
    for wrong in {"mode": "every"}, {"mode": "all", "overlapped": True}:
        with pytest.raises(ValueError, match="mode"):
            glushkov.findall("a", "a", **wrong)


def test_a_long_overlapping_match_finds_its_groups_when_asked():
    text = "ж" * 200 + "б!"
    ours = glushkov.finditer(r"(ж+)(?=(б.))", text, overlapped=True)
    theirs = re.compile(r"(ж+)(?=(б.))")
    assert [(m.regs, m.lastindex) for m in ours] == [
        (theirs.match(text, at).regs, 2) for at in range(200)
    ]


def test_bytes_like_texts():
    with mmap.mmap(-1, 4) as mapped:
        mapped.write(b"a1\xe92")
        for text in (
            mapped,
            bytearray(mapped),
            memoryview(bytes(mapped)),
            array.array("H", bytes(mapped)),
        ):
            assert glushkov.findall(rb"\D\d", text) == [b"a1", b"\xe92"]
            assert glushkov.sub(rb"\d", bytearray(rb"<\g<0>>"), text) == b"a<1>\xe9<2>"
    shrinking = bytearray(b"x" * 100)
    found = next(glushkov.finditer(b"(x+)", shrinking, overlapped=True))
    del shrinking[3:]
    assert (found.group(), found.group(1), found.expand(rb"\g<0>")) == (b"xxx", None, b"xxx")


@pytest.mark.parametrize("pattern", [r"(ж+?)(б?)", r"ж{30,500}|(ж+)б", r"(?=.*б$)(ж*).", r"ж*\b"])
def test_a_full_match_is_not_settled_by_its_beginning(pattern):
    theirs, ours = re.compile(pattern), glushkov.compile(pattern)
    for length in 27, 28, 29, 57, 112, 113, 600:
        for tail in "", "б", "б" * 300, " " + "ж" * 300:
            text = "a" + "ж" * length + tail
            found = [each.fullmatch(text, 1) for each in (ours, theirs)]
            assert (found[0] and found[0].regs) == (found[1] and found[1].regs)


@pytest.mark.parametrize("word", ["é", "жук", "€", "😀", "\ud800"])
def test_a_long_text_gives_the_same_each_time(word):
    """The second search may use the UTF-8 that Python keeps."""
    text = (f"{word} a1 " * 3000 + "x" * 5000) * 2 + f"{word}!"
    for pattern in rf"(?<= ){word}\s(\w)", r"(x+)[^x]", r"\S+!$", r"":
        theirs, ours = re.compile(pattern), glushkov.compile(pattern)
        if pattern.startswith("\\S"):
            theirs = re.compile(r"(?<!\S)" + pattern)
        for span in (0, len(text)), (0, len(text)), (7001, len(text) - 9):
            assert [m.regs for m in ours.finditer(text, *span)] == [
                m.regs for m in theirs.finditer(text, *span)
            ]
            assert ours.findall(text, *span) == theirs.findall(text, *span)
        assert (ours.sub(r"\g<0>ж", text), ours.split(text)) == (
            theirs.sub(r"\g<0>ж", text),
            theirs.split(text),
        )


@pytest.mark.parametrize(
    "letters", ["a\x7f\x80\xff", "a\x80\u07ffж\u0800\uffff", "aж\u07ff\U00010000\U0010ffff"]
)
def test_conversion_at_every_length(letters):
    random = Random(1)
    for length in list(range(1, 50)) * 10:
        text = "".join(random.choices(letters, [8, 8, 8, 2, 1, 1][: len(letters)], k=length))
        assert glushkov.fullmatch(re.escape(text), text).span() == (0, length)


def test_the_scanner_class():
    lexicon = [(r"\d+", lambda _, token: int(token)), (r"\w+", "word"), (r"\s+", None)]
    assert glushkov.Scanner(lexicon).scan("12 ab 3é") == ([12, "word", 3], "é")
    assert glushkov.Scanner(lexicon[1:], re.U).scan("aé !") == re.Scanner(lexicon[1:], re.U).scan(
        "aé !"
    )
    assert glushkov.Scanner([(b"a", 1), (b"\xe9", 2)]).scan(b"a\xe9b") == ([1, 2], b"b")
    grouped = [("(a)b", 1), ("c", 2)]
    if sys.version_info >= (3, 15):
        for module in re, glushkov:
            with pytest.raises(ValueError, match="capturing groups"):
                module.Scanner(grouped)
    else:
        assert glushkov.Scanner(grouped).scan("abc") == ([1, 2], "")


def test_prefixmatch_is_here_if_re_has_it():
    def owners(module):
        pattern = module.compile("a")
        return module, pattern, pattern.scanner("ab")

    calls = ("a", "ab"), ("ba", 1), ()
    for ours, theirs, arguments in zip(owners(glushkov), owners(re), calls, strict=True):
        assert hasattr(ours, "prefixmatch") == hasattr(theirs, "prefixmatch")
        if hasattr(theirs, "prefixmatch"):
            assert ours.prefixmatch(*arguments).span() == theirs.prefixmatch(*arguments).span()


@pytest.mark.parametrize("text", ["", "ab c", "aé c", "aж c", "a😀 c"])
def test_a_subclass_of_str(text):
    class Line(str):
        def isascii(self):
            return True

    assert glushkov.findall(r"\S+|\B", Line(text)) == re.findall(r"\S+|\B", text)


def test_the_cache_is_bounded():
    first = glushkov.compile("first")
    assert glushkov.compile("first") is first is copy.deepcopy(first)
    for number in range(600):
        glushkov.compile(str(number))
    assert glushkov.compile("first") is not first


def test_pickles_of_format_1_load():
    stored = b"cglushkov._pickles\nload\np0\n(I1\nV(a+)b\np1\nI34\ntp2\nRp3\n."
    assert pickle.loads(stored) == glushkov.compile("(a+)b", re.I)
    assert pickle.dumps(pickle.loads(stored), 0) == stored
    with pytest.raises(pickle.UnpicklingError, match="format 2"):
        pickle.loads(stored.replace(b"(I1", b"(I2"))
    assert not pickle.loads(
        pickle.dumps(glushkov.compile(BACKTRACKING, glushkov.FALLBACK))
    ).is_linear


def test_nothing_leaks():
    pattern, text = glushkov.compile(r"(\w)(\w)?"), "жук " * 5
    watched = pattern, text, glushkov.Match
    pattern.sub(r"\1", text)  # The cache of templates keeps the pattern.
    gc.collect()
    before = [sys.getrefcount(each) for each in watched]
    for _ in range(100):
        kept = [pattern.match(text), pattern.search(text, pos=1), *pattern.finditer(text)]
        pattern.sub(lambda m: m.expand(r"\1"), text)
    del kept
    gc.collect()  # Only this adds up the counts of a class in a free-threaded Python.
    assert [sys.getrefcount(each) for each in watched] == before


def test_a_text_that_holds_its_own_match_is_collected():
    class Line(str):
        pass

    line = Line("ab")
    line.found, line.rest = glushkov.match("a", line), glushkov.finditer("a", line)
    alive = weakref.ref(line)
    del line
    gc.collect()
    assert alive() is None


def test_check_and_fix():
    report = glushkov.check("é(a+)+$")
    assert (report.growth, report.hotspots) == ("exponential", ((1, 6),))
    assert glushkov.search("é(a+)+$", report.attack.text(100_000)) is None
    assert glushkov.check(glushkov.compile(rb"\s+$")).degree == 2
    assert glushkov.check(r"\s+$", call="match").growth == "linear"
    assert (
        glushkov.check("^(?:a|A)*$").growth
        == "linear"
        != glushkov.check("^(?:a1|A1)*$", re.I).growth
    )
    thousands = r"\d(?=(?:\d\d\d)+(?!\d))"
    assert glushkov.check(thousands, call="all").growth == "polynomial"
    repair = glushkov.fix(r"^\d+\.?\d*$")
    assert (repair.keeps, glushkov.check(repair.pattern).growth) == ("matches", "linear")
    with pytest.raises(glushkov.NoRepair):
        glushkov.fix("<[^>]+>", keep="matches")
    with pytest.raises(re.error, match="unterminated"):
        glushkov.check("(")
    with pytest.raises(ValueError, match="both"):
        glushkov.fix("(a+)+$", accept=["a"], reject=["a"])
