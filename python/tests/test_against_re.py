"""Generated patterns and texts give what they give in `re`."""

import re
import sys
import warnings
from itertools import islice

import glushkov
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strategies import cases, seen

SPANS = st.tuples(st.integers(-1, 5), st.integers(5, 12))


def both(pattern, flags):
    return re.compile(pattern, flags), glushkov.compile(pattern, flags)


def agree(pattern, flags, call):
    theirs, ours = both(pattern, flags)
    assert call(ours) == call(theirs)


@given(cases(), SPANS)
def test_one_search(case, span):
    pattern, flags, text = case
    for name in "match", "fullmatch", "search":
        agree(pattern, flags, lambda p, name=name: seen(getattr(p, name)(text)))
        agree(pattern, flags, lambda p, name=name: seen(getattr(p, name)(text, *span)))


@given(cases(), SPANS)
def test_all_matches(case, span):
    pattern, flags, text = case
    agree(pattern, flags, lambda p: [seen(m) for m in p.finditer(text, *span)])
    agree(pattern, flags, lambda p: p.findall(text, *span))
    agree(pattern, flags, lambda p: (p.split(text), p.split(text, span[0])))
    theirs, ours = both(pattern, flags)
    assert ours.count(text, *span) == len(theirs.findall(text, *span))


@given(
    cases(),
    st.lists(st.sampled_from(["x", "é", "ж", "😀", r"\n", r"\g<0>", r"\1"]), max_size=3),
    st.integers(-1, 2),
)
def test_replacing(case, pieces, count):
    pattern, flags, text = case
    template = "".join(piece for piece in pieces if piece != r"\1" or re.compile(pattern).groups)
    template = template.encode() if isinstance(text, bytes) else template
    agree(pattern, flags, lambda p: p.subn(template, text, count))
    agree(pattern, flags, lambda p: p.subn(lambda m: m.expand(template), text, count))


@given(cases(), st.lists(st.sampled_from(["match", "search"]), max_size=6))
def test_a_scanner(case, calls):
    pattern, flags, text = case

    def steps(p):
        scanner = p.scanner(text)
        return [seen(getattr(scanner, call)()) for call in calls]

    agree(pattern, flags, steps)


@given(cases(lengths=(30, 70, 150)), st.sampled_from([0, 5000]))
def test_windows_on_a_long_text(case, padding):
    """The judge is the same search on all of the text, since `re` could take for ever here."""
    pattern, flags, text = case
    ours, size = glushkov.compile(pattern, flags), len(text)
    text += text[-1:] * padding
    for pos in range(0, size, 11):
        first = next(ours.finditer(text, pos, mode="per-start"), None)
        assert seen(ours.search(text, pos)) == seen(first)
        assert seen(ours.match(text, pos)) == (
            seen(first) if first and first.start() == pos else None
        )
    everything = []
    ours.sub(everything.append, text, 20)
    assert [seen(m) for m in islice(ours.finditer(text), 20)] == [seen(m) for m in everything]


@given(cases(), SPANS)
def test_the_modes(case, span):
    pattern, flags, text = case
    theirs, ours = both(pattern, flags)
    pos, end = (min(max(index, 0), len(text)) for index in span)
    source = pattern.decode("latin-1") if isinstance(pattern, bytes) else pattern

    def exactly(start, stop):
        # A lookahead for the rest of the text holds the end in place without cutting the text there.
        held = rf"(?:{source})(?=(?s:.){{{end - stop}}}\Z)"
        return re.compile(
            held.encode("latin-1") if isinstance(pattern, bytes) else held, flags
        ).match(text, start, end)

    every = [
        m
        for stop in range(pos, end + 1)
        for start in range(pos, stop + 1)
        if (m := exactly(start, stop))
    ]
    longest, at = [], pos
    while later := [m for m in every if m.start() >= at]:
        longest.append(min(later, key=lambda m: (m.start(), -m.end())))
        at = max(longest[-1].end(), longest[-1].start() + 1)
    expected = {
        "all": every,
        "per-start": [m for start in range(pos, end + 1) if (m := theirs.match(text, start, end))],
        "per-end": list({m.end(): m for m in reversed(every)}.values())[::-1],
        "longest": longest,
    }
    for mode, matches in expected.items():
        assert [m.regs for m in ours.finditer(text, *span, mode=mode)] == [
            m.regs for m in matches
        ], mode
        assert (
            ours.count(text, *span, mode=mode)
            == len(ours.findall(text, *span, mode=mode))
            == len(matches)
        )


TOKENS = [
    *"ab1 \n#|()[]{}^$*+?.,-:=!<>&\\é",
    "(?",
    "(?:",
    "(?P<n>",
    "(?P=n)",
    "(?<=",
    "(?<!",
    "(?#",
    "(?i)",
    "(?x)",
]
TOKENS += [
    "(?x:",
    "(?-x:",
    "(?a)",
    "(?u)",
    "(?L)",
    "(?>",
    "{2}",
    "{1,",
    r"\1",
    r"\0",
    r"\z",
    r"\b",
    r"\B",
    r"\x4",
    r"\N{",
    "COLON}",
]
TOKENS += ["{4294967295}", r"\w", "[^", "--", "\ud800", "(a)", "(?=", r"\u0041"]


def outcome(module, pattern, flags):
    module.purge()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            p = module.compile(pattern, flags)
            result = p.flags, p.groups, dict(p.groupindex), p.findall(pattern), repr(p)
        except Exception as error:  # Python 3.10 even lets a private one out.
            result = type(error), str(error), getattr(error, "pos", None)
    return result, [(warning.category, str(warning.message)) for warning in caught]


@given(st.randoms(use_true_random=True))
def test_errors_and_warnings(random):
    for _ in range(20):
        pattern = "".join(random.choices(TOKENS, k=random.randint(1, 7)))
        flags = random.choice([0, 0, re.X, re.A, re.U, re.L])
        if random.random() < 0.2:
            pattern = pattern.encode("latin-1", "replace")
        ours = outcome(glushkov, pattern, flags)
        theirs = outcome(re, pattern, flags)
        if ours[0][0] is glushkov.NotLinear:
            assert isinstance(theirs[0][0], int), pattern
            assert any(word in ours[0][1] for word in ("locale", "size limit", "backreference")), (
                pattern
            )
        else:
            assert ours == theirs, (pattern, flags)


@pytest.mark.parametrize(
    "pattern", [r"\w+", r"\d+", r"\s+", r"\b", r"(?i)[a-zа-я]+", r"[^\W\d]+", r"(?a)\w+"]
)
def test_classes_follow_this_pythons_unicode(pattern):
    text = "".join(map(chr, range(sys.maxunicode + 1)))
    agree(pattern, 0, lambda p: [m.span() for m in p.finditer(text)])
